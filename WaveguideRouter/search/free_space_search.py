"""The cheapest plans if nothing were in the way, and a proof that no other is cheaper.

Depth first, one count of bends after another. For any vector u with `u @ d <= 1` for all of the
catalogue's directions d, a centreline is at least `u @ (end - start)` long, plus what each
segment's minimum wastes by not running along u. A table of that waste, by frame and by bends
left, bounds every open plan.

The same holds for any u and just the directions that a plan uses. So if `u @ (end - start)` is
more than a better plan may be long, such a plan has a direction with `u @ d > 1`: it enters the
cap round u. A bit for each of 64 caps drops the plans that can no longer enter them all.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array, frame_of
from WaveguideRouter.search.collision_free_lengths import Plans, Workspace
from WaveguideRouter.search.connection_graph import COST, HALF, MOVE, SOURCE, TARGET, PackedGraph
from WaveguideRouter.search.heap import sink
from WaveguideRouter.search.length_lp import (
    PROOF_SLACK,
    port_rows,
    restart,
    rule_rows,
    set_segments,
    solve,
)
from WaveguideRouter.search.route_query import END_BOX, START_BOX, TOLERANCE, RouteQuery
from WaveguideRouter.space.vectors import along, dot, put, row

_SLOPES = 6
# The work of a whole length program, in steps of the walk.
_LEAF = 30
_FIRST_SLICE = 20_000  # steps
# The caps lie on a spiral round the span, more closely near it.
_TILTS, _TURNS = np.radians(86) * np.linspace(0, 1, 64) ** 1.3, np.arange(64) * 2.39996
_CAPS = np.column_stack(
    [np.sin(_TILTS) * np.cos(_TURNS), np.sin(_TILTS) * np.sin(_TURNS), np.cos(_TILTS)]
)


@dataclass(frozen=True)
class Shortlist:
    plans: Plans  # cheapest first
    lower_bound: float  # every plan that is not listed costs at least this


class FreeSpaceSearch:
    def __init__(
        self, graph: PackedGraph, query: RouteQuery, work: Workspace, facets: Array
    ) -> None:
        """`facets` are the vectors u at the faces of the hull of the network's directions."""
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
        self.straight_line_bound = query.cost_per_mm * straight_line_length(
            query
        )  # true for any catalogue

    def cheapest(
        self, count: int, cutoff: float, steps: int, stopped: Callable[[], bool]
    ) -> Shortlist:
        """Up to `count` plans cheaper than `cutoff`, within so many steps of work."""
        graph, query = self._graph, self._query
        most = query.max_bends
        edges, bends = np.zeros((count, most), np.int64), np.zeros(count, np.int64)
        costs, heap = np.full(count, float(cutoff)), np.arange(count)
        path, tips = np.zeros((3, most + 1), np.int64), np.zeros((most + 1, 4))
        least_bend = graph.moves[:, COST].min(initial=np.inf)
        lower_bound = math.inf
        for total in range(most + 1):
            least = max(self._bound(0.0), self.straight_line_bound) + (total and total * least_bend)
            if least >= min(costs[heap[0]], lower_bound):
                break
            if stopped():
                lower_bound = min(lower_bound, least)
                break
            self._extend(total)
            bound = max(least, self._bound(self._table[total, graph.start]))
            if steps > 0 and bound < costs[heap[0]]:
                caps = self._caps(total, costs[heap[0]] - (total and total * least_bend))
                depth = self._set_out(caps, path, tips)
                for size in slices(_FIRST_SLICE, stopped):
                    depth, taken = _list_plans(
                        graph, query, self._work, self._slopes, self._table, caps, total,
                        depth, min(size, steps), path, tips, edges, bends, costs, heap,
                    )  # fmt: skip
                    steps -= taken
                    if depth < 0 or steps <= 0:
                        break
                else:
                    steps = 0
            if steps <= 0:
                lower_bound = min(lower_bound, bound)
        order = np.lexsort((bends, costs))[: np.count_nonzero(costs < cutoff)]
        used = edges[order, : bends[order].max(initial=0)].copy()
        return Shortlist(Plans(used, bends[order], costs[order]), min(lower_bound, costs.max()))

    def _set_out(self, caps: Array, path: Array, tips: Array) -> int:
        """Put the walk at the start port. Returns its depth."""
        query, start = self._query, self._graph.start
        ahead = self._graph.axes[3 * start + 2]
        tips[0, :3] = np.subtract(query.end, query.start) - ahead * query.min_straight
        tips[0, 3] = query.cost_per_mm * query.min_straight
        path[:, 0] = self._graph.first[start] - 1, start, caps[0, start]
        return 0

    def _bound(self, waste: Array | float) -> float:
        span = np.subtract(self._query.end, self._query.start)
        lengths = self._slopes[:, :3] @ span - self._slopes[:, 3]
        return float((self._query.cost_per_mm * lengths + waste).max())

    def _caps(self, bends: int, length_cost: float) -> Array:
        """Row 0: the caps that each frame enters. Row k + 1: those in reach with k bends left."""
        longest = min(length_cost / self._query.cost_per_mm, 1e12)
        entered = (self._cap_rates * longest > self._cap_spans - 1e-6) | (self._cap_spans <= 0)
        caps = np.zeros((bends + 2, len(entered)), np.int64)
        caps[0] = np.packbits(entered, axis=1).view(np.int64)[:, 0]
        _reach_caps(self._graph, self._table, caps)
        return caps

    def _extend(self, bends: int) -> None:
        while self._levels <= bends:
            table = self._table[self._levels - 1 : self._levels + 1]
            _add_level(
                self._graph, self._query.min_straight, self._query.cost_per_mm, self._waste, table
            )
            self._levels += 1


def _end_slack(query: RouteQuery, vectors: Array) -> Array:
    """By how much the ends' boxes can shorten the span, along each vector."""
    start, end = (
        np.abs(vectors @ query.boxes[k : k + 3].T) @ query.boxes[k + 3]
        for k in (START_BOX, END_BOX)
    )
    return np.asarray(start + end)


def straight_line_length(query: RouteQuery) -> float:
    """From box to box through the waypoints' cubes, or the set length if that is more."""
    stops = np.vstack([query.start, query.waypoints[:, :3], query.end])
    slack = np.linalg.norm(query.boxes[[START_BOX + 3, END_BOX + 3]], axis=1).sum()
    slack += 2 * math.sqrt(3) * query.waypoints[:, TOLERANCE].sum()
    length = np.linalg.norm(np.diff(stops, axis=0), axis=1).sum() - slack
    return float(max(length, query.true_length[0], 0.0))


@kernel
def _add_level(
    graph: PackedGraph, min_straight: float, cost_per_mm: float, waste: Array, table: Array
) -> None:
    for frame in range(table.shape[1]):
        for u in range(table.shape[2]):
            table[1, frame, u] = math.inf
    for edge in range(len(graph.edges)):
        source, target = graph.edges[edge, SOURCE], graph.edges[edge, TARGET]
        if table[0, target, 0] < math.inf:
            move = graph.edges[edge, MOVE]
            half, cost = graph.moves[move, HALF], graph.moves[move, COST]
            for u in range(table.shape[2]):
                wasted = half * waste[source, u] + (half + min_straight) * waste[target, u]
                through = cost + cost_per_mm * wasted + table[0, target, u]
                table[1, source, u] = min(table[1, source, u], through)


@kernel
def _reach_caps(graph: PackedGraph, table: Array, caps: Array) -> None:
    for left in range(len(caps) - 2):
        for edge in range(len(graph.edges)):
            source, target = graph.edges[edge, SOURCE], graph.edges[edge, TARGET]
            if table[left, target, 0] < math.inf:
                caps[left + 2, source] |= caps[0, target] | caps[left + 1, target]


@kernel
def _list_plans(
    graph: PackedGraph,
    query: RouteQuery,
    work: Workspace,
    slopes: Array,
    table: Array,
    caps: Array,
    total: int,
    depth: int,
    steps: int,
    path: Array,
    tips: Array,
    edges: Array,
    bends: Array,
    costs: Array,
    heap: Array,
) -> tuple[int, int]:
    """Go on listing the plans of `total` bends that beat the dearest on the heap.

    `tips` holds, per bend, what is left of the span with all lengths at their minimum, and the
    cost so far. Returns the depth, which is negative at the end, and the steps taken.
    """
    plan, frames, entered, per_mm = path[0], path[1], path[2], query.cost_per_mm
    taken = 0
    while depth >= 0 and taken < steps:
        if depth == total:
            taken += _LEAF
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
        edge = plan[depth]
        if edge >= graph.first[frames[depth] + 1]:
            depth -= 1
            continue
        taken += 1
        target, left = graph.edges[edge, TARGET], total - depth - 1
        entered[depth + 1] = entered[depth] | caps[0, target]
        if entered[depth + 1] | caps[left + 1, target] != -1 or table[left, target, 0] == math.inf:
            continue
        move = graph.edges[edge, MOVE]
        half = graph.moves[move, HALF]
        rest = along(row(tips, depth), row(graph.axes, 3 * frames[depth] + 2), -half)
        rest = along(rest, row(graph.axes, 3 * target + 2), -half - query.min_straight)
        cost = tips[depth, 3] + graph.moves[move, COST] + per_mm * (2 * half + query.min_straight)
        room = costs[heap[0]] - cost - 1e-7
        for u in range(len(slopes)):
            if per_mm * (dot(row(slopes, u), rest) - slopes[u, 3]) + table[left, target, u] >= room:
                break
        else:
            depth += 1
            put(tips, depth, rest)
            tips[depth, 3], frames[depth], plan[depth] = cost, target, graph.first[target] - 1
    return depth, taken


@inner
def _relaxed_cost(
    graph: PackedGraph, query: RouteQuery, work: Workspace, plan: Array, bends: int, cutoff: float
) -> float:
    legs, rows, state = work.legs, work.rows, work.states[0]
    fixed = set_segments(graph, query, plan, bends, legs)
    limit = (cutoff - fixed) / query.cost_per_mm
    restart(state, bends + 1, query.start_freedoms)
    count = port_rows(query, bends, rows)
    length = solve(
        state, legs, bends + 1, query.start_freedoms, rows, count, work.corners, limit, PROOF_SLACK
    )
    if length < limit:
        count = rule_rows(graph, query, plan, bends, legs, rows, count)
        length = solve(
            state,
            legs,
            bends + 1,
            query.start_freedoms,
            rows,
            count,
            work.corners,
            limit,
            PROOF_SLACK,
        )
    return fixed + query.cost_per_mm * length
