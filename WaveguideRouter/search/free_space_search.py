"""Lists the cheapest plans as if nothing were in the way, and proves that no other is cheaper.

The search is depth first, for one count of bends after another. For any vector u with `u @ d <= 1`
for all of the catalogue's directions d, a centreline is at least `u @ (end - start)` long, plus
what each segment's minimum wastes by not running along u. A table of that waste, by frame and by
bends left, bounds every unfinished plan.

The same holds for any u and just the directions that a plan uses. So if `u @ (end - start)` is
more than a better plan may be long, such a plan has a direction with `u @ d > 1`: it enters the
cap round u. A bit for each of 64 caps drops the plans that can no longer enter them all.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array, frame_of
from WaveguideRouter.search import length_lp
from WaveguideRouter.search.collision_free_lengths import Workspace
from WaveguideRouter.search.connection_graph import (
    SOURCE,
    TARGET,
    PackedGraph,
    direction_of,
    move_of,
)
from WaveguideRouter.search.heap import sink
from WaveguideRouter.search.plans import Plans
from WaveguideRouter.search.route_query import END_BOX, START_BOX, RouteQuery
from WaveguideRouter.space.records import INT, VECTOR, load, record_type, store
from WaveguideRouter.space.vectors import along, dot, row

# How many facets serve as vectors u, and how many steps of work one LP counts as. Both are
# judgements: more vectors prune more plans, but make each step slower.
_SLOPES, _LP_STEPS = 6, 30
_FIRST_SLICE = 20_000  # steps
# The caps lie on a golden-angle spiral round the span, more closely near it.
_TILTS, _TURNS = np.radians(86) * np.linspace(0, 1, 64) ** 1.3, np.arange(64) * 2.39996
_CAPS = np.column_stack(
    [np.sin(_TILTS) * np.cos(_TURNS), np.sin(_TILTS) * np.sin(_TURNS), np.cos(_TILTS)]
)


# One segment of the present plan: its frame, a bit for each cap entered so far, and the cost and
# the rest of the span with every length at its minimum.
_SEGMENT = record_type(frame=INT, entered=INT, cost=float, rest=VECTOR)


class _Bounds(NamedTuple):
    slopes: Array  # (vectors, 4): u, and how much the ports' tolerances shorten the span along it
    table: Array  # (bends left, frames, vectors): the least cost of those bends and their waste
    caps: Array  # see `FreeSpaceSearch._caps`


class _Listing(NamedTuple):
    plan: Array  # the edges of the present plan
    segments: Array  # of _SEGMENT
    edges: Array  # (count, most bends): those of the cheapest plans so far
    bends: Array
    costs: Array
    heap: Array  # of those plans, with the most expensive on top


class Shortlist(NamedTuple):
    plans: Plans  # cheapest first
    lower_bound: float  # every plan that is not listed costs at least this


class FreeSpaceSearch:
    def __init__(
        self, graph: PackedGraph, query: RouteQuery, work: Workspace, facets: Array
    ) -> None:
        """`facets` are the vectors u at the faces of the hull of the graph's directions."""
        self._graph, self._query, self._work = graph, query, work
        span = np.subtract(query.end, query.start)
        steepest = facets[np.argsort(-(facets @ span), kind="stable")[:_SLOPES]]
        ports = graph.axes[[3 * graph.start + 2, 3 * graph.goal + 2]]
        slopes = np.vstack([steepest, ports, -ports, np.zeros(3)])
        self._slopes = np.column_stack([slopes, _end_slack(query, slopes)])
        caps = _CAPS @ frame_of(span, np.eye(3)[np.argmin(np.abs(span))]).T if span.any() else _CAPS
        self._cap_spans = caps @ span - _end_slack(query, caps)
        self._cap_rates = graph.axes[2::3] @ caps.T
        self._waste = 1 - graph.axes[2::3] @ slopes.T
        self._table = np.empty((query.max_bends + 1, len(graph.zones), len(slopes)))
        self._table[0] = np.inf
        self._table[0, graph.goal] = 0
        self._levels = 1
        self.straight_line_bound = query.cost_per_mm * straight_line_length(query)

    def cheapest(
        self, count: int, cutoff: float, steps: int, stopped: Callable[[], bool]
    ) -> Shortlist:
        """Return up to `count` plans cheaper than `cutoff`, within so many steps of work."""
        graph, query = self._graph, self._query
        most = query.max_bends
        edges, bends = np.zeros((count, most), np.int64), np.zeros(count, np.int64)
        costs, heap = np.full(count, float(cutoff)), np.arange(count)
        plan, segments = np.zeros(most + 1, INT), np.zeros(most + 1, _SEGMENT)
        listing = _Listing(plan, segments, edges, bends, costs, heap)
        ahead = graph.axes[3 * graph.start + 2]
        rest = np.subtract(query.end, query.start) - ahead * query.min_straight
        first_cost = query.cost_per_mm * query.min_straight
        least_bend, lower_bound = graph.cheapest_bend, math.inf
        for total in range(graph.inline, most + 1):
            for_bends = (total - graph.inline) * least_bend if total > graph.inline else 0.0
            least = max(self._bound(0.0), self.straight_line_bound) + for_bends
            if least >= min(costs[heap[0]], lower_bound):
                break
            if stopped():
                lower_bound = min(lower_bound, least)
                break
            while self._levels <= total:
                _add_level(graph, query, self._waste, self._table[self._levels - 1 :])
                self._levels += 1
            bound = max(least, self._bound(self._table[total, graph.start]))
            if steps > 0 and bound < costs[heap[0]]:
                caps = self._caps(total, costs[heap[0]] - for_bends)
                bounds = _Bounds(self._slopes, self._table, caps)
                segments[0] = graph.start, caps[0, graph.start], first_cost, rest
                depth, plan[0] = 0, graph.first[graph.start] - 1
                for size in slices(_FIRST_SLICE, stopped):
                    depth, taken = _list_plans(
                        graph, query, self._work, bounds, listing, total, depth, min(size, steps)
                    )
                    steps -= taken
                    if depth < 0 or steps <= 0:
                        break
                else:
                    steps = 0
            if steps <= 0:
                lower_bound = min(lower_bound, bound)
        order = np.lexsort((bends, costs))[: np.count_nonzero(costs < cutoff)]
        used = edges[order, : bends[order].max(initial=0)].copy()
        plans = Plans.unhinted(used, bends[order], costs[order])
        return Shortlist(plans, min(lower_bound, costs.max()))

    def _bound(self, waste: Array | float) -> float:
        span = np.subtract(self._query.end, self._query.start)
        lengths = self._slopes[:, :3] @ span - self._slopes[:, 3]
        return float((self._query.cost_per_mm * lengths + waste).max())

    def _caps(self, bends: int, length_cost: float) -> Array:
        """Row 0 has the caps that each frame enters, row k + 1 those in reach with k bends."""
        longest = min(length_cost / self._query.cost_per_mm, 1e12)
        caps = np.zeros((bends + 2, len(self._cap_rates)), np.int64)
        spans = np.where(self._cap_spans > 0, self._cap_spans - 1e-6, -np.inf)
        _reach_caps(self._graph, self._table, self._cap_rates, float(longest), spans, caps)
        return caps


def _end_slack(query: RouteQuery, vectors: Array) -> Array:
    """Return by how much the ends' boxes can shorten the span, along each vector."""
    start, end = (
        np.abs(vectors @ query.boxes[k : k + 3].T) @ query.boxes[k + 3]
        for k in (START_BOX, END_BOX)
    )
    return np.asarray(start + end)


def straight_line_length(query: RouteQuery) -> float:
    """Return the least length through the ports and waypoints, or the set length if more."""
    stops = np.vstack([query.start, query.waypoints["point"], query.end])
    slack = np.linalg.norm(query.boxes[[START_BOX + 3, END_BOX + 3]], axis=1).sum()
    slack += 2 * math.sqrt(3) * query.waypoints["tolerance"].sum()
    length = np.linalg.norm(np.diff(stops, axis=0), axis=1).sum() - slack
    return float(max(length, query.true_length[0], 0.0))


@kernel
def _add_level(graph: PackedGraph, query: RouteQuery, waste: Array, table: Array) -> None:
    """Fill level 1 of the table from level 0, which has one bend fewer."""
    for frame in range(table.shape[1]):
        for u in range(table.shape[2]):
            table[1, frame, u] = math.inf
    for edge in range(len(graph.edges)):
        source, target = graph.edges[edge, SOURCE], graph.edges[edge, TARGET]
        if table[0, target, 0] < math.inf:
            room, cost = move_of(graph, edge).room, move_of(graph, edge).cost
            for u in range(table.shape[2]):
                wasted = room * waste[source, u] + (room + query.min_straight) * waste[target, u]
                through = cost + query.cost_per_mm * wasted + table[0, target, u]
                table[1, source, u] = min(table[1, source, u], through)


@kernel
def _reach_caps(
    graph: PackedGraph, table: Array, rates: Array, longest: float, spans: Array, caps: Array
) -> None:
    for frame in range(len(rates)):
        entered = 0
        for cap in range(64):
            entered |= (rates[frame, cap] * longest > spans[cap]) << cap
        caps[0, frame] = entered
    for left in range(len(caps) - 2):
        for edge in range(len(graph.edges)):
            source, target = graph.edges[edge, SOURCE], graph.edges[edge, TARGET]
            if table[left, target, 0] < math.inf:
                caps[left + 2, source] |= caps[0, target] | caps[left + 1, target]


@kernel
def _list_plans(
    graph: PackedGraph, query: RouteQuery, work: Workspace, bounds: _Bounds, listing: _Listing,
    total: int, depth: int, steps: int,
) -> tuple[int, int]:  # fmt: skip
    """Go on with plans of `total` bends. Return the depth (-1 at the end) and the steps taken."""
    (slopes, table, caps), (plan, segments, edges, bends, costs, heap) = bounds, listing
    taken, per_mm = 0, query.cost_per_mm
    while depth >= 0 and taken < steps:
        if depth == total:
            taken += _LP_STEPS
            cost = _relaxed_cost(graph, query, work, plan, total, costs[heap[0]])
            if cost < costs[heap[0]] - 1e-7:
                slot = heap[0]
                costs[slot], bends[slot] = cost, total
                for k in range(total):
                    edges[slot, k] = plan[k]
                sink(heap, len(heap), 0, costs)
            depth -= 1
            continue
        plan[depth] += 1
        edge, here = plan[depth], segments[depth]
        if edge >= graph.first[here.frame + 1]:
            depth -= 1
            continue
        taken += 1
        target, left = graph.edges[edge, TARGET], total - depth - 1
        entered = here.entered | caps[0, target]
        if entered | caps[left + 1, target] != -1 or table[left, target, 0] == math.inf:
            continue
        move = move_of(graph, edge)
        rest = along(load(here.rest), direction_of(graph, here.frame), -move.room)
        rest = along(rest, direction_of(graph, target), -move.room - query.min_straight)
        cost = here.cost + move.cost + per_mm * (2 * move.room + query.min_straight)
        room = costs[heap[0]] - cost - 1e-7
        for u in range(len(slopes)):
            if per_mm * (dot(row(slopes, u), rest) - slopes[u, 3]) + table[left, target, u] >= room:
                break
        else:
            depth += 1
            here, plan[depth] = segments[depth], graph.first[target] - 1
            here.frame, here.entered, here.cost = target, entered, cost
            store(here.rest, rest)
    return depth, taken


@inner
def _relaxed_cost(
    graph: PackedGraph, query: RouteQuery, work: Workspace, plan: Array, bends: int, cutoff: float
) -> float:
    lp, tableau = work.lp, work.tableaus[0]
    fixed = length_lp.set_plan(lp, graph, query, plan, bends)
    limit = (cutoff - fixed) / query.cost_per_mm
    length_lp.reset_tableau(lp, tableau)
    length = length_lp.solve(lp, tableau, limit, length_lp.PROOF_SLACK)
    if length < limit:
        length_lp.add_rule_rows(lp, graph, query, plan)
        length = length_lp.solve(lp, tableau, limit, length_lp.PROOF_SLACK)
    return fixed + query.cost_per_mm * length
