"""Rewiring: plans that differ from a known route in one stretch of bends."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from WaveguideRouter.compiled import kernel
from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.collision_free_lengths import Plans, PlanSolution
from WaveguideRouter.search.connection_graph import COST, MOVE, TARGET, PackedGraph

_MOST_PLANS = 20_000
_FIRST_SLICE = 100_000  # steps


def with_bends_replaced(
    graph: PackedGraph,
    solution: PlanSolution,
    max_bends: int,
    new: int,
    dearer: float = 0.0,
    fresh: Sequence[bool] | None = None,
) -> Plans:
    """Up to `new` bends replace a stretch, and cost at most `dearer` more than its bends did.

    The segments outside the stretch keep the route as their hint. Cheaper bends come first. If
    given, only stretches with a segment that is marked `fresh` are replaced.
    """
    most = min(len(solution.edges) + new, max_bends)
    frames = np.append(graph.start, graph.edges[solution.edges, TARGET])
    spent = np.append(0.0, np.cumsum(graph.moves[graph.edges[solution.edges, MOVE], COST]))
    edges, follows = (
        np.empty((_MOST_PLANS, most), np.int64),
        np.empty((_MOST_PLANS, most + 1), np.int64),
    )
    bends, costs = np.empty(_MOST_PLANS, np.int64), np.empty(_MOST_PLANS)
    path = np.zeros((2, new + 1), np.int64)
    news = np.cumsum([0, *(np.ones(len(frames)) if fresh is None else fresh)], dtype=np.int64)
    place = 0, -1, True, 0
    for size in slices(_FIRST_SLICE):
        place = _list(
            graph, solution.edges, frames, spent, news, float(dearer), place, size,
            path, edges, follows, bends, costs,
        )  # fmt: skip
        if place[0] == len(frames):
            break
    count = place[3]
    order = np.argsort(costs[:count], kind="stable")
    return Plans(edges[order], bends[order], costs[order], follows[order], solution.segments)


@kernel
def _list(
    graph: PackedGraph,
    plan: Array,
    frames: Array,
    spent: Array,
    news: Array,
    dearer: float,
    place: tuple[int, int, bool, int],
    steps: int,
    path: Array,
    edges: Array,
    follows: Array,
    bends: Array,
    costs: Array,
) -> tuple[int, int, bool, int]:
    """Walk every short path from each segment, and list those that come to a later one's frame.

    Goes on from a `place` for so many steps, and returns the place that it has come to.
    """
    first, depth, arrived, count = place
    new = path.shape[1] - 1
    while first < len(frames):
        if depth < 0:
            depth, arrived, path[1, 0] = 0, True, frames[first]
        while depth >= 0:
            if steps <= 0:
                return first, depth, arrived, count
            steps -= 1
            if arrived:
                path[0, depth], cost = graph.first[path[1, depth]] - 1, 0.0
                for k in range(depth):
                    cost += graph.moves[graph.edges[path[0, k], MOVE], COST]
                for last in range(first, min(first + new + 3, len(frames))):
                    total = len(plan) - (last - first) + depth
                    change = cost - (spent[last] - spent[first])
                    if frames[last] != path[1, depth] or change > dearer + 1e-6:
                        continue
                    if news[last + 1] == news[first]:
                        continue
                    # With an old bend at either end, it is listed as a shorter stretch.
                    same = (
                        depth > 0
                        and last > first
                        and (path[0, 0] == plan[first] or path[0, depth - 1] == plan[last - 1])
                    )
                    if (
                        same
                        or depth + last - first == 0
                        or total > edges.shape[1]
                        or count == len(edges)
                    ):
                        continue
                    for k in range(total + 1):
                        old = k if k < first else k - total + len(plan)
                        follows[count, k] = -1 if first <= k <= first + depth else old
                        if k < total:
                            edges[count, k] = (
                                path[0, k - first] if first <= k < first + depth else plan[old]
                            )
                    bends[count], costs[count] = total, spent[-1] + change
                    count += 1
            path[0, depth] += 1
            arrived = depth < new and path[0, depth] < graph.first[path[1, depth] + 1]
            if arrived:
                path[1, depth + 1] = graph.edges[path[0, depth], TARGET]
            depth += 1 if arrived else -1
        first += 1
    return first, depth, arrived, count
