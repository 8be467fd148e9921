"""Gives a plan the length, and if need be other bends, with which it meets a phase target.

Length shifts the phase by nearly the same angle over the whole band. The slope that is left comes
from the bends, so a member with much fewer bends than the rest of its group needs more of them.
"""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.rf import limits, loss
from WaveguideRouter.rf.signal import wrapped
from WaveguideRouter.search.bend_replacement import with_bends_replaced
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.connection_graph import MOVE
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.signal_estimates import bend_table

_COUPLING = 0.15  # degrees that close bends may make up for
_CORRECTIONS = 3  # of the length, each from the true phase
_MOST_SOLVED = 1500  # plans with other bends, in one batch
_KEPT = 8


def best_shift(errors: Array, per_mm: Array) -> tuple[Array, Array]:
    """Return the added length that evens out errors of phase, and the largest that is left.

    The last axis is that of the frequencies.
    """
    shift = np.zeros(errors.shape[:-1])
    for _ in range(4):
        left = errors + shift[..., None] * per_mm
        shift -= (left.max(axis=-1) + left.min(axis=-1)) / 2 / per_mm.mean()
    return shift, np.abs(errors + shift[..., None] * per_mm).max(axis=-1)


def length_for(connection: Connection) -> tuple[float, float]:
    """Return about the true length at which a route meets the target, and how closely."""
    assert connection.phase_target is not None
    return connection.phase_target.length, 0.02 * connection.gauge.inner[0]


class PhaseFit:
    def __init__(self, context: SearchContext, connection: Connection) -> None:
        """The context is a widened one, whose graph has only plans of the right polarity."""
        assert connection.phase_target is not None
        self.context, self.connection, self.target = context, connection, connection.phase_target
        target, edges = self.target, context.connection_graph.edges
        table = bend_table(edges, connection.gauges, context.scene.problem.loss, target.band)
        self._lags, self._per_mm = table.lags, loss.phase(connection.gauge, table.frequencies)
        nodes = np.linspace(*target.band, len(target.extra))
        wanted = np.interp(table.frequencies, nodes, target.extra) - 180 * (connection.polarity < 0)
        self._wanted = wanted + (wrapped(wanted[0]) - wanted[0])

    def misfits(self, edges: Array, bends: Array) -> tuple[Array, Array]:
        """Return for each plan its best true length, and the degrees by which it still misses."""
        errors = np.tile(-self._wanted, (len(edges), 1))
        for k in range(edges.shape[1]):
            errors[bends > k] += self._lags[self.context.graph.edges[edges[bends > k, k], MOVE]]
        shifts, left = best_shift(errors, self._per_mm)
        return self.target.length + shifts, np.maximum(left - self.target.tolerance - _COUPLING, 0)

    def solved(self, sketch: Solution) -> Solution | None:
        """Return the plan at its best length, with the same side of everything if that can be."""
        context, connection = self.context, self.connection
        (length,), (misfit,) = self.misfits(sketch.edges[None], np.array([len(sketch.edges)]))
        found, (shortest, longest) = None, connection.length_range
        for _ in range(0 if misfit else _CORRECTIONS):
            length = min(max(length, shortest), longest)
            # A plan at its shortest is still worth a look, as the target has some room.
            spare = self.target.tolerance / self._per_mm.max()
            query = context.query._replace(true_length=(length, min(length + spare, longest)))
            plans = (found or sketch).as_plans()
            if not (solutions := context.solve(plans, math.inf, IterationBudget(200), query)):
                break
            found = solutions[0]
            route = context.route(found.edges, found.corners)
            frequencies, errors = limits.phase_errors(connection, route, context.scene.problem.loss)
            shift, left = best_shift(errors, loss.phase(connection.gauge, frequencies))
            is_shortest = shift < 0 and route.true_length > length + 1e-3
            if is_shortest or np.abs(errors).max() < left + 0.02:
                break
            length = route.true_length + float(shift)
        return found

    def with_other_bends(self, solution: Solution, rounds: int) -> list[Solution]:
        """Return routes of about the right length whose bends suit the target, or do so better."""
        context, graph = self.context, self.context.graph
        (now,) = self.misfits(solution.edges[None], np.array([len(solution.edges)]))[1]
        bend, better = min(graph.cheapest_bend, 1e12), list[Solution]()
        for extra in (0, 2, 4):
            plans = with_bends_replaced(graph, solution, context.query.max_bends, 4, extra * bend)
            lengths, misfits = self.misfits(plans.edges, plans.bends)
            fitting, closer = np.flatnonzero(misfits == 0), np.flatnonzero(misfits < now - 0.1)
            if found := self._some(plans, fitting, lengths, rounds):
                return found
            if extra == 4:
                better = self._some(plans, closer[np.argsort(misfits[closer])], lengths, rounds)
        return better

    def _some(self, plans: Plans, chosen: Array, lengths: Array, rounds: int) -> list[Solution]:
        if not len(chosen := chosen[:_MOST_SOLVED]):
            return []
        middle, give = float(np.median(lengths[chosen])), length_for(self.connection)[1]
        query = self.context.query._replace(true_length=(middle - give, middle + give))
        batch = Plans._make([*(each[chosen] for each in plans[:4]), plans.hints])
        budget = IterationBudget(30, rounds, margin=math.inf)
        return self.context.solve(batch, math.inf, budget, query)[:_KEPT]
