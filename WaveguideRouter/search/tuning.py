"""Tunes a plan to the limits on its signal: the sizes of its bends, and the spaces between them.

Of the routes that meet the limits it takes the cheapest, and of those the one with the fewest
gentle bends. A gentle bend is free where its straights can spare the room.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.rf import limits, loss
from WaveguideRouter.search.bend_sizes import size_choices, widened, with_tightest_bends
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.connection_graph import MOVE
from WaveguideRouter.search.context import SearchContext, checker_for
from WaveguideRouter.search.phase_fitting import PhaseFit, length_for
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.signal_estimates import bend_table, reflections

# Shares of the limit: below the first the checker nearly always agrees with an estimate, and above
# the second hardly ever.
_SAFE, _HOPEFUL = 0.975, 1.02
# These are judgements of gain against time: how many mixes of sizes get their lengths solved, and
# of those how many are spaced anew, in how many ways each; and how many routes are checked.
_SOLVED, _SPACED, _SPACINGS, _CHECKED = 32, 6, 48, 6
_SOLVED_FOR_PHASE = 6
_CLIMBS = 4  # times that the quietest route is spaced anew


def without_limits(connection: Connection) -> Connection:
    """Return a stand-in for the searches, which know nothing of the signal but its polarity."""
    plain = replace(
        connection, gauge=with_tightest_bends(connection.gauge), return_loss=0.0, phase_target=None
    )
    if connection.phase_target is None or connection.length is not None:
        return plain
    length, tolerance = length_for(connection)
    return replace(plain, length=length, length_tolerance=tolerance)


class _Variants(NamedTuple):
    """Routes of one plan."""

    edges: Array  # (routes, bends)
    corners: Array  # (routes, bends + 2, 3)

    @property
    def segments(self) -> Array:
        return np.asarray(np.linalg.norm(np.diff(self.corners, axis=1), axis=2))

    def taken(self, which: Array) -> _Variants:
        return _Variants(self.edges[which], self.corners[which])

    def __add__(self, other: _Variants) -> _Variants:  # type: ignore[override]
        return _Variants(*map(np.concatenate, zip(self, other, strict=True)))


class Tuner:
    def __init__(self, context: SearchContext, connection: Connection) -> None:
        """`context` is that of `without_limits(connection)`. The tuner's own is widened."""
        self.context, self.connection = widened(context), connection
        rules: LossRules = loss.rules_for(connection, context.scene.problem.loss)
        limit, gauge = limits.return_loss_limit(connection, rules), connection.gauge
        self.allowed = _SAFE * 10 ** (-limit / 20) if limit else math.inf
        edges, band = self.context.connection_graph.edges, loss.band_for(gauge, rules)
        self._table = bend_table(edges, connection.gauges, rules, band)
        self._quarter = 90 / float(loss.phase(gauge, sum(band) / 2))  # of a wavelength

    def among(self, guides: Sequence[Guide]) -> Tuner:
        other = copy.copy(self)
        other.context = self.context.among(guides)
        return other

    def reflections(self, edges: Array, bends: Array, segments: Array, enough: float) -> Array:
        return reflections(self._table, self.context.graph, edges, bends, segments, enough)

    def lacks(self, edges: Array, bends: Array, segments: Array) -> Array:
        """Return for each plan by how much these segments are too short for its bends, in all."""
        graph, places = self.context.graph, np.arange(edges.shape[1] + 1)
        moves, is_bend = graph.edges[edges, MOVE], places[:-1] < bends[:, None]
        halves, leads = (graph.moves[key][moves] * is_bend for key in ("half", "lead"))
        least = np.full(segments.shape, self.context.query.min_straight)
        least[:, 1:] = np.where(places[1:] == bends[:, None], leads, least[:, 1:])
        least[:, :1] = np.maximum(least[:, :1], leads[:, :1].sum(axis=1, keepdims=True))
        least[:, :-1] += halves
        least[:, 1:] += halves
        lacks = np.maximum(least - np.where(places <= bends[:, None], segments, np.inf), 0)
        return np.asarray(lacks.sum(axis=1))

    @cached_property
    def shares(self) -> Array:
        """How much of the limit each move reflects by itself."""
        return np.asarray(np.abs(self._table.back[:, :, 0, 0]).max(axis=1) / self.allowed)

    def tuned(
        self, solution: Solution, cutoff: float = math.inf, is_shortest: bool = False
    ) -> Route | None:
        """Return a checked route that costs less than `cutoff`.

        With `is_shortest`, no other corners of this plan are cheaper than the given ones.
        """
        unmoved = self._unmoved(solution)
        if is_shortest and (route := self._cheapest(unmoved, cutoff)):
            return route
        solved = self._solved(solution, cutoff)
        variants = solved if is_shortest else unmoved + solved
        costs, passes = self._costs(variants), self._estimates(variants) <= self.allowed
        cheaper = self._costs(solved) < costs[passes].min(initial=cutoff) - 1
        spaced = self._spaced(solved.taken(cheaper))
        route = self._cheapest(variants + spaced, cutoff)
        if route is None and passes.any():  # they were blocked, or the estimate was too kind
            route = self._cheapest(self._spaced(solved), cutoff)
        # Only some mixes were solved and spaced, so these corners may do with a tighter one.
        if route and (found := self.context.plan_of(route)):
            others = self._unmoved(found)
            tighter = others.taken(self._gentleness(others.edges) < self._gentleness(found.edges))
            route = self._cheapest(tighter, cutoff) or route
        return route

    def tightened(self, solution: Solution) -> Route | None:
        """Return a checked route with the same corners, and as few gentle bends as will do."""
        return self._cheapest(self._unmoved(solution), math.inf)

    def quietest(self, solution: Solution) -> Route | None:
        """Return the route that reflects least. It keeps every rule but the limits."""
        solved = self._solved(solution, math.inf)
        variants, best = self._unmoved(solution) + solved + self._spaced(solved), None
        for _ in range(_CLIMBS):
            ranked = variants.taken(np.argsort(self._estimates(variants, math.inf), kind="stable"))
            route = next(self._checked(ranked, self.context.connection), None)
            if route is None or route == best or not (found := self.context.plan_of(route)):
                break
            best, own = route, _Variants(found.edges[None], found.corners[None])
            variants = own + self._spaced(own)
        return best

    def _cheapest(self, variants: _Variants, cutoff: float) -> Route | None:
        variants = variants.taken(self._costs(variants) < cutoff)
        costs, estimates = self._costs(variants), self._estimates(variants)
        gentle = self._gentleness(variants.edges)
        safe = np.flatnonzero(estimates <= self.allowed)
        safe = safe[np.lexsort((gentle[safe], costs[safe].round(2)))]
        # A blocked route has many near copies, so the later tries reach ever further down the list.
        if len(safe) > _CHECKED:
            places = np.geomspace(3, len(safe), _CHECKED - 2).astype(int) - 1
            safe = safe[np.union1d(places, (0, 1))]
        # A close call is left to the checker, if it would save something.
        is_close = (estimates > self.allowed) & (estimates <= _HOPEFUL / _SAFE * self.allowed)
        close = np.flatnonzero(
            is_close & (costs < costs[safe].min(initial=math.inf) - self._quarter)
        )
        chosen = np.append(close[np.argsort(estimates[close])[:2]], safe)
        return next(self._checked(variants.taken(chosen), self.connection), None)

    def _checked(self, variants: _Variants, connection: Connection) -> Iterator[Route]:
        context, checker = self.context, checker_for(self.context.scene)
        for edges, corners in islice(zip(*variants, strict=True), 2 * _CHECKED):
            route = context.route(edges, corners)
            if not checker.check(connection, route, context.guides):
                yield route

    def _unmoved(self, solution: Solution) -> _Variants:
        """The mixes of sizes that fit between the same corners."""
        query, choices = self.context.query, size_choices(self.context, solution.edges)
        if self.connection.phase_target:
            choices = choices[:0]
        elif len(query.pins) or query.true_length[1] < math.inf:  # other sizes would break these
            choices = choices[:1]
        variants = _Variants(
            choices, np.broadcast_to(solution.corners, (len(choices), *solution.corners.shape))
        )
        return variants.taken(self._lack(variants) < 1e-4)

    def _solved(self, solution: Solution, cutoff: float) -> _Variants:
        """The most promising mixes of sizes, each as short as it can be."""
        context, count = self.context, len(solution.edges)
        choices = size_choices(context, solution.edges)
        fit = PhaseFit(context, self.connection) if self.connection.phase_target else None
        if fit:
            choices = choices[fit.misfits(choices, np.full(len(choices), count))[1] == 0]
        guess = _Variants(choices, np.broadcast_to(solution.corners, (len(choices), count + 2, 3)))
        most = _SOLVED_FOR_PHASE if fit else _SOLVED
        if len(choices) > most:
            # Half are those that reflect least, and the rest those that need the least more room.
            estimates = self._estimates(guess, math.inf)
            need = self._lack(guess) + 1e3 * np.maximum(estimates / self.allowed - 1.1, 0)
            need[np.argsort(estimates, kind="stable")[: most // 2]] = -1
            need[0] = -2
            choices = choices[np.sort(np.argsort(need, kind="stable")[:most])]
        if fit:
            found = [s for edges in choices if (s := fit.solved(replace(solution, edges=edges)))]
        else:
            one, size = solution.as_plans(), len(choices)
            follows = np.repeat(one.follows, size, axis=0)
            plans = Plans(choices, np.full(size, count), np.zeros(size), follows, one.hints)
            found = context.solve(plans, cutoff, IterationBudget(60, min_gap=0.5, margin=math.inf))
        edges = np.array([each.edges for each in found], np.int64).reshape(len(found), count)
        return _Variants(edges, np.reshape([each.corners for each in found], (-1, count + 2, 3)))

    def _spaced(self, solved: _Variants) -> _Variants:
        """The same routes with their bends further apart, so that their reflections may cancel."""
        if not len(solved.edges) or self.allowed == math.inf:
            return solved.taken(np.arange(0))
        excess = np.maximum(self._estimates(solved, math.inf) / self.allowed - 1, 0)
        costs = self._costs(solved)
        promise = costs + 4 * self._quarter * self.context.query.cost_per_mm * excess
        best = solved.taken(np.argsort(promise, kind="stable")[:_SPACED])
        steps = self._steps(Solution(0.0, best.edges[0], best.corners[0]))
        if not len(steps):
            return solved.taken(np.arange(0))
        random = np.random.default_rng(0)
        shares = 2 * random.random((_SPACINGS, len(steps))) ** 2
        shares *= random.random(shares.shape) < 2 / len(steps)
        corners = best.corners[:, None] + np.tensordot(shares, steps, 1)
        spaced = _Variants(
            np.repeat(best.edges, _SPACINGS, axis=0), corners.reshape(-1, *corners.shape[2:])
        )
        # A step may have shortened a segment until it runs backwards.
        ways = np.repeat(np.diff(best.corners, axis=1), _SPACINGS, axis=0)
        is_forward = ((np.diff(spaced.corners, axis=1) * ways).sum(axis=2) > 0).all(axis=1)
        return spaced.taken(is_forward & (self._lack(spaced) < 1e-4))

    def _steps(self, solution: Solution) -> Array:
        """How the corners move if one inner straight becomes a quarter wavelength longer."""
        context, query = self.context, self.context.query
        straights, steps = context.route(solution.edges, solution.corners).straights, []
        pins = np.full(len(straights), np.nan)
        pins[: len(query.pins)] = query.pins
        if self.connection.phase_target:
            length = context.route(solution.edges, solution.corners).true_length
            query = query._replace(true_length=(length, length))
        for k in np.flatnonzero(np.isnan(pins[1:-1])) + 1:
            own = pins.copy()
            own[k] = straights[k] + self._quarter
            budget = IterationBudget(30, min_gap=0.5)
            found = context.solve(solution.as_plans(), math.inf, budget, query._replace(pins=own))
            steps += [each.corners - solution.corners for each in found]
        return np.array(steps)

    def _gentleness(self, edges: Array) -> Array:
        return np.asarray((edges // max(self.context.graph.first[-1], 1)).sum(axis=-1))

    def _lack(self, variants: _Variants) -> Array:
        bends = np.full(len(variants.edges), variants.edges.shape[1])
        return self.lacks(variants.edges, bends, variants.segments)

    def _costs(self, variants: _Variants) -> Array:
        lengths = variants.segments.sum(axis=1) * self.context.query.cost_per_mm
        return np.asarray(self.context.graph.costs(variants.edges).sum(axis=1) + lengths)

    def _estimates(self, variants: _Variants, enough: float | None = None) -> Array:
        if self.allowed == math.inf:
            return np.zeros(len(variants.edges))
        bends = np.full(len(variants.edges), variants.edges.shape[1])
        return self.reflections(
            variants.edges, bends, variants.segments, enough or _HOPEFUL / _SAFE * self.allowed
        )
