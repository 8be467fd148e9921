"""One connection of a cluster: the plans that it may take, and the routes that did well so far."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from WaveguideRouter.clusters.candidates import Candidates, Sources, draw
from WaveguideRouter.clusters.selection import Choice
from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Guide
from WaveguideRouter.search.connection_graph import TARGET
from WaveguideRouter.search.context import SearchContext, checker_for
from WaveguideRouter.search.effort import IDEAL
from WaveguideRouter.search.free_space_search import FreeSpaceSearch
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.route_search import RouteSearch

# The numbers were chosen on repeaters. These are in detours: how much more than the ideal route a
# plan may cost; and the extra cost that makes a plan, or a route of it, e times rarer.
_DEAREST_PLAN, _PLAN_SPREAD, _ROUTE_SPREAD = 3.0, 0.6, 0.9
_FAR = 1.7  # detours; a member whose route is dearer still gets candidates that are more spread
_PER_BEND = 1.3  # Each bend gives a plan one more spare length, and so more routes.
_SHORT_SHARE = 0.08  # of the plans and candidates, for a short member
_AT_FIRST = 3  # times as many new candidates while there is little to go by
_MORE_PLANS = 4  # times as many, for a member whose route is dearer than all of them
_KEPT, _KEPT_OF_SEARCH = 20, 4  # routes that go on to the next round
_STEPS_PER_PLAN = 5000  # of the free-space search

Sketch = tuple[Array, Array]  # a route's edges, and the lengths of its segments


def detour_cost(context: SearchContext) -> float:
    """Return about what it costs to get past one neighbour: a bend, or a rise and a fall."""
    bend = float(context.graph.moves["cost"].min(initial=np.inf))
    rise = 5 * context.query.section[1] * context.query.cost_per_mm
    return max(bend, rise) if bend < np.inf else rise


class Member:
    """One that `is_short` mostly keeps a route as cheap as its ideal, so it gets few candidates."""

    def __init__(self, context: SearchContext, ideal: Solution, plans: int, is_short: bool) -> None:
        self.context, self.ideal, self.is_short = context, ideal, is_short
        self.chosen: Solution | None = None
        self.was_searched, self._has_chosen = False, False
        self._detour, self._most_plans, self._listed = detour_cost(context), plans, 0
        given = context.graph, context.relaxed_query, context.work, context.facets
        self._free_space = FreeSpaceSearch(*given)
        self._known = [_sketch_of(ideal)]
        self._tried: list[Sketch] = []
        self._plans: Plans
        self._drawn: tuple[Sources, Candidates]

    @property
    def excess(self) -> float:
        """How much more its route costs than the ideal one, in detours."""
        return float(self.chosen.cost - self.ideal.cost) / self._detour if self.chosen else math.inf

    def draw(self, count: int, faces: Array, random: np.random.Generator) -> Candidates:
        """Draw about so many routes of any plan, and as many near the known ones.

        The chosen route comes first.
        """
        check_stop()
        reach = min(self.excess, _DEAREST_PLAN) if self.chosen or self._has_chosen else 0.0
        share = _SHORT_SHARE if self.is_short and reach < 0.5 else 1.0
        self._list_plans(math.ceil(self._most_plans * share), reach)
        plans, scale = self._plans, self._detour * max(1.0, reach / _FAR)
        extra = np.maximum(plans.lower_bounds - self.ideal.cost, 0)
        weights = np.exp(-extra / (_PLAN_SPREAD * scale)) * _PER_BEND**plans.bends
        fresh = count * share * (1 if self.chosen and self._has_chosen else _AT_FIRST)
        draws = fresh * weights / (weights.sum() or 1) + random.random(len(weights))
        sources = self._sources(int(count * share), draws.astype(np.int64))
        self._drawn = sources, draw(self.context, sources, faces, _ROUTE_SPREAD * scale, random)
        return self._drawn[1]

    def is_hemmed_in(self) -> bool:
        """Return whether the obstacles alone have left the last draw no cheap candidate."""
        return bool(self._drawn[1].costs.min(initial=np.inf) > self.ideal.cost + self._detour)

    def search(self, neighbours: Iterable[Guide]) -> None:
        """Random routes seldom find the way round many obstacles, but the route search does."""
        context = self.context.among([*self.context.guides, *neighbours])
        search = RouteSearch(context, checker_for(context.scene), IDEAL, context.stopped)
        search.free_space = self._free_space
        search.run()
        found = sorted(search.solutions, key=lambda solution: solution.cost)[:_KEPT_OF_SEARCH]
        self._known += map(_sketch_of, found)
        self.was_searched = True

    def take(self, choice: Choice) -> None:
        """Take what has been chosen among the last draw."""
        graph, costs = self.context.graph, self._drawn[1].costs
        self._tried = self._sketches(choice.tried[:_KEPT].tolist())
        self.chosen, self._has_chosen = None, True
        if choice.best is not None:
            ((edges, lengths),) = self._sketches([choice.best])
            directions = graph.axes[3 * np.append(graph.start, graph.edges[edges, TARGET]) + 2]
            steps = np.vstack([self.context.query.start, directions * lengths[:, None]])
            self.chosen = Solution(costs[choice.best], edges, steps.cumsum(axis=0))

    def _list_plans(self, count: int, reach: float) -> None:
        if self._listed >= count and len(self._plans.bends) == self._listed:
            dearest = (self._plans.lower_bounds[-1] - self.ideal.cost) / self._detour
            count *= _MORE_PLANS if reach > dearest + 1 else 1
        if count > self._listed:
            cutoff, steps = self.ideal.cost + _DEAREST_PLAN * self._detour, count * _STEPS_PER_PLAN
            self._plans = self._free_space.cheapest(
                count, cutoff, steps, self.context.stopped
            ).plans
            self._listed = count

    def _sources(self, near: int, draws: Array) -> Sources:
        """Take so many draws near the known routes in all, and these for each plan."""
        chosen = [_sketch_of(self.chosen)] if self.chosen else []
        known, plans, used = [*chosen, *self._known, *self._tried], self._plans, draws > 0
        bends = np.append([len(edges) for edges, _ in known], plans.bends[used])
        most = max(bends.max(), plans.edges.shape[1])
        edges = np.zeros((len(bends), most), np.int64)
        lengths = np.full((len(bends), most + 1), np.nan)
        edges[len(known) :, : plans.edges.shape[1]] = plans.edges[used]
        for k, (own, segments) in enumerate(known):
            edges[k, : len(own)], lengths[k, : len(segments)] = own, segments
        draws = np.append(np.full(len(known), 1 + near // (len(known) + 2)), draws[used])
        draws[0] *= 3
        return Sources(edges, bends, lengths, draws, len(chosen))

    def _sketches(self, indices: Sequence[int]) -> list[Sketch]:
        (sources, drawn), sketches = self._drawn, []
        for index in indices:
            source = drawn.source[index]
            bends = sources.bends[source]
            sketches.append((sources.edges[source, :bends], drawn.lengths[index, : bends + 1]))
        return sketches


def _sketch_of(solution: Solution) -> Sketch:
    return solution.edges, np.linalg.norm(np.diff(solution.corners, axis=0), axis=1)
