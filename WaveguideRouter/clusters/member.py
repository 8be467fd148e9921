"""One connection of a cluster: the plans that it may take, and the routes that did well so far."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from WaveguideRouter.clusters.candidates import Candidates, Sources, draw
from WaveguideRouter.clusters.quiet_candidates import only_quiet, with_mixed_sizes
from WaveguideRouter.clusters.selection import Choice
from WaveguideRouter.clusters.surcharges import Surcharges
from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Guide
from WaveguideRouter.search.connection_graph import TARGET
from WaveguideRouter.search.context import SearchContext, checker_for
from WaveguideRouter.search.effort import IDEAL
from WaveguideRouter.search.free_space_search import FreeSpaceSearch
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.route_search import RouteSearch
from WaveguideRouter.search.tuning import Tuner

# The numbers were chosen on repeaters. These are in detours: how much more than the ideal route a
# plan may cost; and the extra cost that makes a plan, or a route of it, e times rarer.
_DEAREST_PLAN, _PLAN_SPREAD, _ROUTE_SPREAD = 3.0, 0.6, 0.9
_FAR = 1.7  # detours; a member whose route is dearer still gets candidates that are more spread
_PER_BEND = 1.3  # Each bend gives a plan one more spare length, and so more routes.
_SHORT_SHARE = 0.08  # of the plans and candidates, for a short member
_SQUARE_SHARE = 0.3  # of the plans, that are listed once more with right angles alone
_FORBIDDEN = 1e12  # as the cost of a bend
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

    def __init__(
        self, context: SearchContext, ideal: Solution, plans: int, is_short: bool,
        tuner: Tuner | None = None,
    ) -> None:  # fmt: skip
        """With a `tuner`, the searches use `context`, and the routes are plans of the tuner's."""
        self._for_searches, self.tuner = context, tuner
        self.connection = tuner.connection if tuner else context.connection
        self.context, self.ideal, self.is_short = (
            tuner.context if tuner else context,
            ideal,
            is_short,
        )
        self.chosen: Solution | None = None
        self.was_searched, self._has_chosen = False, False
        self._detour, self._most_plans, self._listed = detour_cost(context), plans, 0
        given = context.graph, context.relaxed_query, context.work, context.facets
        self._free_space = FreeSpaceSearch(*given)
        self._known = [_sketch_of(ideal)]
        self._tried: list[Sketch] = []
        self.surcharges = Surcharges(context, not is_short)
        self.place_cost = self.lane_cost = 0.0  # the chosen route's surcharges
        self._square_plans = self._list_square_plans() if self.surcharges.has_lanes else None
        self._for_places = self._for_lanes = np.empty(0)
        self._plans: Plans
        self._drawn: tuple[Sources, Candidates]

    @property
    def excess(self) -> float:
        """How much more its route costs than the ideal one, in detours."""
        return float(self.chosen.cost - self.ideal.cost) / self._detour if self.chosen else math.inf

    def draw(
        self, count: int, faces: Array, straights: Array, random: np.random.Generator
    ) -> Candidates:
        """Draw about so many routes of any plan, and as many near the known ones.

        The chosen route comes first, and alone if `count` is 0. The costs include the
        surcharges beside these `straights`.
        """
        check_stop()
        reach = min(self.excess, _DEAREST_PLAN) if self.chosen or self._has_chosen else 0.0
        share = _SHORT_SHARE if self.is_short and reach < 0.5 else 1.0
        self._list_plans(math.ceil(self._most_plans * share), reach)
        # Where much can be saved, a lane is worth a long way round.
        scale = max(self._detour * max(1.0, reach / _FAR), self.lane_cost / 6)
        fresh = count * share * (1 if self.chosen and self._has_chosen else _AT_FIRST)
        lists = [(self._plans, self._draws(self._plans, self.ideal.cost, scale, fresh, random))]
        if (square := self._square_plans) and len(square.bends):
            least, wide = square.lower_bounds[0], max(scale, self.lane_cost / 2)
            lists.append((square, self._draws(square, least, wide, fresh, random)))
        sources = self._sources(int(count * share), lists)
        sources = with_mixed_sizes(self.tuner, sources, random) if self.tuner else sources
        drawn = draw(self.context, sources, faces, _ROUTE_SPREAD * scale, random)
        drawn = only_quiet(self.tuner, sources, drawn) if self.tuner else drawn
        self._drawn, self._for_places = (sources, drawn), self.surcharges.for_places(drawn)
        self._for_lanes = self.surcharges.for_lanes(drawn, straights)
        return drawn._replace(costs=drawn.costs + self._for_places + self._for_lanes)

    def is_hemmed_in(self) -> bool:
        """Return whether the equipment alone has left the last draw no cheap candidate."""
        least = (self._drawn[1].costs + self._for_places).min(initial=np.inf)
        return bool(least > self.ideal.cost + self._detour * (1 + bool(self._for_places.any())))

    def search(self, neighbours: Iterable[Guide]) -> None:
        """Random routes seldom find the way round many obstacles, but the route search does."""
        guides = [*self.context.guides, *neighbours, *self.surcharges.to_avoid]
        context = self._for_searches.among(guides)
        search = RouteSearch(context, checker_for(context.scene), IDEAL, context.stopped)
        search.free_space = self._free_space
        search.run()
        found = sorted(search.solutions, key=lambda solution: solution.cost)[:_KEPT_OF_SEARCH]
        if tuner := self.tuner and self.tuner.among(guides):
            routes = filter(None, (tuner.tuned(each, is_shortest=True) for each in found))
            found = list(filter(None, map(tuner.context.plan_of, routes)))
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
            self.place_cost = float(self._for_places[choice.best])
            self.lane_cost = float(self._for_lanes[choice.best])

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

    def _list_square_plans(self) -> Plans:
        """Routes of right angles run parallel to each other, so they suit lanes best."""
        context, moves = self._for_searches, self._for_searches.graph.moves.copy()
        angles = np.array([abs(bend.angle) for bend in context.connection_graph.edges.moves])
        moves["cost"][angles != 90] = _FORBIDDEN
        given = context.graph._replace(moves=moves), context.relaxed_query, context.work
        count = math.ceil(self._most_plans * _SQUARE_SHARE)
        cutoff = 1.5 * self.ideal.cost + 2 * _DEAREST_PLAN * self._detour
        search = FreeSpaceSearch(*given, context.facets)
        return search.cheapest(count, cutoff, count * _STEPS_PER_PLAN, context.stopped).plans

    def _draws(
        self, plans: Plans, least: float, scale: float, count: float, random: np.random.Generator
    ) -> Array:
        """Share out so many draws. All plans that cost less than `least` count alike."""
        weights = np.exp(-np.maximum(plans.lower_bounds - least, 0) / (_PLAN_SPREAD * scale))
        weights *= _PER_BEND**plans.bends
        return (count * weights / (weights.sum() or 1) + random.random(len(weights))).astype(int)

    def _sources(self, near: int, lists: list[tuple[Plans, Array]]) -> Sources:
        """Take so many draws near the known routes in all, and the given ones of each plan."""
        chosen = [_sketch_of(self.chosen)] if self.chosen else []
        known = chosen if chosen and not near else [*chosen, *self._known, *self._tried]
        bends = [np.array([len(edges) for edges, _ in known]), *(p.bends[d > 0] for p, d in lists)]
        draws = [np.full(len(known), 1 + near // (len(known) + 2)), *(d[d > 0] for _, d in lists)]
        draws[0][0] += 2 * (draws[0][0] - 1)
        count, most = (
            sum(map(len, bends)),
            max(bends[0].max(), *(p.edges.shape[1] for p, _ in lists)),
        )
        edges, lengths = np.zeros((count, most), np.int64), np.full((count, most + 1), np.nan)
        for k, (own, segments) in enumerate(known):
            edges[k, : len(own)], lengths[k, : len(segments)] = own, segments
        first = len(known)
        for used in (plans.edges[own > 0] for plans, own in lists):
            edges[first : first + len(used), : used.shape[1]], first = used, first + len(used)
        return Sources(edges, np.concatenate(bends), lengths, np.concatenate(draws), len(chosen))

    def _sketches(self, indices: Sequence[int]) -> list[Sketch]:
        (sources, drawn), sketches = self._drawn, []
        for index in indices:
            source = drawn.source[index]
            bends = sources.bends[source]
            sketches.append((sources.edges[source, :bends], drawn.lengths[index, : bends + 1]))
        return sketches


def _sketch_of(solution: Solution) -> Sketch:
    return solution.edges, np.linalg.norm(np.diff(solution.corners, axis=0), axis=1)
