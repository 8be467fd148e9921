"""Lists the plans that differ from a known route in one stretch of bends."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.connection_graph import TARGET, PackedGraph, move_of
from WaveguideRouter.search.plans import Plans, Solution

_MOST_PLANS = 20_000  # A judgement, which limits memory and time with a large catalogue.
_FIRST_SLICE = 100_000  # steps


class _Original(NamedTuple):
    edges: Array
    frames: Array  # of each segment
    costs: Array  # of the bends before each segment
    fresh: Array  # how many of the segments before each are fresh


class _Path(NamedTuple):
    edges: Array  # the new bends
    frames: Array  # the frame before each, and after the last


def with_bends_replaced(
    graph: PackedGraph,
    solution: Solution,
    max_bends: int,
    new: int,
    extra_cost: float = 0.0,
    fresh: Sequence[bool] | None = None,
) -> Plans:
    """Replace a stretch by up to `new` bends that cost at most `extra_cost` more than its own.

    The segments outside the stretch keep the route as their hint. Cheaper bends come first. If
    given, only stretches with a segment that is marked `fresh` are replaced.
    """
    most = min(len(solution.edges) + new, max_bends)
    frames = np.append(graph.start, graph.edges[solution.edges, TARGET])
    costs = np.append(0.0, np.cumsum(graph.costs(solution.edges)))
    counts = np.cumsum([0, *(np.ones(len(frames)) if fresh is None else fresh)], dtype=np.int64)
    old = _Original(solution.edges, frames, costs, counts)
    edges, follows = (np.empty((_MOST_PLANS, n), np.int64) for n in (most, most + 1))
    bends, bounds = np.empty(_MOST_PLANS, np.int64), np.empty(_MOST_PLANS)
    plans = Plans(edges, bends, bounds, follows, solution.segment_ends)
    path, place = _Path(*np.zeros((2, new + 1), np.int64)), (0, -1, True, 0)
    for size in slices(_FIRST_SLICE):
        place = _list_replacements(graph, old, path, plans, float(extra_cost), place, size)
        if place[0] == len(frames):
            break
    order = np.argsort(bounds[: place[3]], kind="stable")
    return Plans(edges[order], bends[order], bounds[order], follows[order], plans.hints)


@kernel
def _list_replacements(
    graph: PackedGraph, old: _Original, path: _Path, plans: Plans, extra_cost: float,
    place: tuple[int, int, bool, int], steps: int,
) -> tuple[int, int, bool, int]:  # fmt: skip
    """Walk every short path from each segment, and list those that come to a later one's frame.

    Go on from a `place` for so many steps, and return the place that is reached.
    """
    (first, depth, arrived, count), new = place, len(path.edges) - 1
    while first < len(old.frames):
        if depth < 0:
            depth, arrived, path.frames[0] = 0, True, old.frames[first]
        while depth >= 0:
            if steps <= 0:
                return first, depth, arrived, count
            steps -= 1
            if arrived:
                path.edges[depth], cost = graph.first[path.frames[depth]] - 1, 0.0
                for k in range(depth):
                    cost += move_of(graph, path.edges[k]).cost
                for last in range(first, min(first + new + 3, len(old.frames))):
                    change = cost - (old.costs[last] - old.costs[first])
                    if old.frames[last] == path.frames[depth] and change <= extra_cost + 1e-6:
                        count += _add_plan(
                            plans, count, old, path.edges[:depth], first, last, change
                        )
            path.edges[depth] += 1
            arrived = depth < new and path.edges[depth] < graph.first[path.frames[depth] + 1]
            if arrived:
                path.frames[depth + 1] = graph.edges[path.edges[depth], TARGET]
            depth += 1 if arrived else -1
        first += 1
    return first, depth, arrived, count


@inner
def _add_plan(
    plans: Plans, index: int, old: _Original, new: Array, first: int, last: int, change: float
) -> bool:
    """Put the `new` edges between the segments `first` and `last`, if that is worth a try."""
    total, end = len(old.edges) - (last - first) + len(new), first + len(new)
    if old.fresh[last + 1] == old.fresh[first] or first == last == end:
        return False
    if total > plans.edges.shape[1] or index == len(plans.edges):
        return False
    # With an old bend at either end, it is listed as a shorter stretch.
    if min(last, end) > first and (new[0] == old.edges[first] or new[-1] == old.edges[last - 1]):
        return False
    for k in range(total + 1):
        kept = k if k < first else k - total + len(old.edges)
        plans.follows[index, k] = -1 if first <= k <= end else kept
        if k < total:
            plans.edges[index, k] = new[k - first] if first <= k < end else old.edges[kept]
    plans.bends[index], plans.lower_bounds[index] = total, old.costs[-1] + change
    return True
