"""Fitting: the shortest lengths with which a plan's bends clear everything.

Solve the length program, find a clash, and branch on the planes that would part the two things.
With a hint the side is known and there is no branch. Waypoints branch on their segment.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import never, slices
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.collisions import (
    Hints,
    add_plane,
    direction_allowed,
    hinted_rows,
    obstacle_collision,
    self_collision,
    waypoint_rows,
)
from WaveguideRouter.search.connection_graph import PackedGraph
from WaveguideRouter.search.length_lp import (
    PROOF_SLACK,
    ROUTE_SLACK,
    ROW_SIZE,
    copy_state,
    port_rows,
    restart,
    rule_rows,
    set_segments,
    solve,
)
from WaveguideRouter.search.route_query import CUBE_AXES, TOLERANCE, RouteQuery
from WaveguideRouter.search.separating_planes import GAP, PIECE_ROWS, separating_planes, set_pieces
from WaveguideRouter.space.obstacle_tree import ObstacleTree
from WaveguideRouter.space.vectors import dot, minus, put, row

_DEPTH, _CHOICES, _TRIED, _KEPT = 48, 32, 8, 4
# Columns of `Workspace.levels`.
_ROWS, _COUNT, _NEXT, _SEGMENT = range(4)
# Columns of the results: the cost found, and a cost that the plan cannot go under.
_FOUND, _LOWER_BOUND = range(2)
_FIRST_SLICE = 64  # rounds
# Where fitting stands between two slices. All from `rounds` on concerns the present plan.
_PROGRESS = np.dtype(
    [
        ("plan", np.int64),
        ("rounds_left", np.int64),
        ("cutoff", float),
        ("rounds", np.int64),
        ("depth", np.int64),
        ("rows", np.int64),
        ("complete", np.int64),  # no branch has been left out
        ("bend_cost", float),
        ("best", float),
        ("limit", float),
    ]
)


class Workspace(NamedTuple):
    legs: Array
    pieces: Array
    corners: Array
    rows: Array
    planes: Array
    states: Array
    choices: Array  # per level, planes with the length that each leads to
    levels: Array
    best_rows: Array  # those of the last fit found; the last row holds their count

    @staticmethod
    def sized(query: RouteQuery) -> Workspace:
        segments, depth = query.max_bends + 1, _DEPTH + len(query.waypoints)
        rows = 400 + 24 * segments + 12 * len(query.waypoints)
        return Workspace(
            np.zeros((segments + 4, 7)),
            np.zeros((2 * segments * PIECE_ROWS, 3)),
            np.zeros((segments + 2, 3)),
            np.zeros((rows, ROW_SIZE)),
            np.zeros((max(320, segments + 1), ROW_SIZE + 1)),
            np.empty((depth + 2, segments + 6, segments + 4)),
            np.empty((depth + 1, _CHOICES + 1, ROW_SIZE + 1)),
            np.zeros((depth + 1, 4), dtype=np.int64),
            np.zeros((rows + 1, ROW_SIZE)),
        )


@dataclass(frozen=True, eq=False)
class Plans:
    """Plans to be fitted, in order."""

    edges: Array  # (plans, most bends)
    bends: Array  # (plans,)
    lower_bounds: Array  # (plans,): each costs at least this
    follows: Array | None = None  # (plans, most bends + 1): the hint of each segment, or -1
    hints: Array | None = None  # (2 * hints, 3)

    @staticmethod
    def hinted(sketches: Sequence[tuple[Array, Array]]) -> Plans:
        """From each plan's edges and the two ends of each of its segments; NaN where unknown."""
        bends = np.array([len(edges) for edges, _ in sketches], dtype=np.int64)
        table = np.zeros((len(bends), bends.max(initial=0)), np.int64)
        for line, (edges, _) in zip(table, sketches, strict=True):
            line[: len(edges)] = edges
        follows = (np.cumsum(bends + 1) - bends - 1)[:, None] + np.arange(table.shape[1] + 1)
        hints = np.vstack([np.empty((0, 3)), *(ends for _, ends in sketches)])
        unknown = np.append(np.isnan(hints[::2, 0]), True)
        follows[unknown[np.minimum(follows, len(unknown) - 1)]] = -1
        return Plans(table, bends, np.zeros(len(bends)), follows, hints)


@dataclass(frozen=True, eq=False)
class PlanSolution:
    cost: float
    edges: Array
    corners: Array

    def as_plans(self) -> Plans:
        return Plans.hinted([(self.edges, self.segments)])

    @property
    def segments(self) -> Array:
        return np.repeat(self.corners, 2, axis=0)[1:-1].copy()


@dataclass(frozen=True)
class IterationBudget:
    """Work is counted in rounds of the length program, so that results do not depend on timing."""

    each: int
    total: int = 1 << 40
    min_gap: float = -1e-3
    margin: float = 0.0  # also keep fits that are up to this much dearer than the best
    proving: bool = False  # try every branch, but only against straights of the route itself


def solve_plans(
    graph: PackedGraph,
    query: RouteQuery,
    obstacles: ObstacleTree,
    work: Workspace,
    plans: Plans,
    cutoff: float,
    budget: IterationBudget,
    stopped: Callable[[], bool] = never,
) -> tuple[list[PlanSolution], Array]:
    """The fits cheaper than `cutoff`, cheapest first; and, if proving, a floor for each plan."""
    count, most = plans.edges.shape
    follows = np.full((count, most + 1), -1) if plans.follows is None else plans.follows
    segments = np.empty((0, 3)) if plans.hints is None else plans.hints
    known = len(segments) // 2
    hints = Hints(segments, np.empty((known, 6, 4)), np.zeros(known, np.int64), budget.min_gap)
    results = np.column_stack([np.full(count, np.inf), plans.lower_bounds])
    corners = np.empty((count, most + 2, 3))
    progress = np.zeros(1, _PROGRESS)
    progress["rounds_left"], progress["cutoff"] = budget.total, cutoff
    for size in slices(_FIRST_SLICE, stopped):
        if _solve_slice(
            graph, query, obstacles, work, hints, plans.edges, plans.bends, follows, progress,
            float(budget.margin), (size, budget.each, int(budget.proving)), results, corners,
        ):  # fmt: skip
            break
    found = np.flatnonzero(results[:, _FOUND] < np.inf)
    found = found[np.argsort(results[found, _FOUND], kind="stable")]
    solutions = [
        PlanSolution(results[k, _FOUND], plans.edges[k, :n].copy(), corners[k, : n + 2].copy())
        for k, n in zip(found, plans.bends[found], strict=True)
    ]
    return solutions, results[:, _LOWER_BOUND]


@kernel
def _solve_slice(
    graph: PackedGraph,
    query: RouteQuery,
    obstacles: ObstacleTree,
    work: Workspace,
    hints: Hints,
    plans: Array,
    bends: Array,
    follows: Array,
    progress: Array,
    margin: float,
    limits: tuple[int, int, int],
    results: Array,
    corners: Array,
) -> bool:
    """Go on for one slice of rounds. Returns whether the work is over."""
    size, each, proving = limits
    at, most = progress[0], each + len(query.waypoints)
    while at["plan"] < len(plans) and at["rounds_left"] > 0:
        if size <= 0:
            return False
        k, before = at["plan"], at["rounds"]
        if results[k, _LOWER_BOUND] >= at["cutoff"]:
            at["plan"] += 1
            continue
        plan, count = plans[k], bends[k]
        if before == 0:
            at["bend_cost"] = set_segments(graph, query, plan, count, work.legs)
            rows = port_rows(query, count, work.rows)
            rows = rule_rows(graph, query, plan, count, work.legs, work.rows, rows)
            at["rows"] = hinted_rows(hints, follows[k], count + 1, work.rows, rows)
            set_pieces(graph, query.section, plan, count, work.legs, work.pieces)
            restart(work.states[0], count + 1, query.start_freedoms)
            at["limit"] = (at["cutoff"] - at["bend_cost"]) / query.cost_per_mm
            at["best"], at["complete"], at["depth"] = math.inf, 1, 0
        ended = _branch(
            query, obstacles, graph.zones, work, hints, follows[k],
            count + 1, progress, min(before + size, most), proving, corners[k],
        )  # fmt: skip
        size -= at["rounds"] - before
        results[k, _FOUND] = at["bend_cost"] + query.cost_per_mm * at["best"]
        if ended or at["rounds"] >= most:
            if proving and ended and at["complete"]:
                results[k, _LOWER_BOUND] = min(results[k, _FOUND], at["cutoff"])
            at["cutoff"] = min(at["cutoff"], results[k, _FOUND] + margin - 1e-6)
            at["rounds_left"] -= at["rounds"] if ended else each
            at["plan"], at["rounds"] = k + 1, 0
    return True


@inner
def _branch(
    query: RouteQuery,
    obstacles: ObstacleTree,
    zones: Array,
    work: Workspace,
    hints: Hints,
    follows: Array,
    segments: int,
    progress: Array,
    last_round: int,
    proving: int,
    best_corners: Array,
) -> bool:
    """Go on depth first, up to a round. Returns whether no branch is left."""
    legs, pieces, corners, rows, planes, states, choices, levels, best_rows = work
    clearance, stops, at = query.section[2], len(query.waypoints), progress[0]
    limit, depth, count = at["limit"], at["depth"], at["rows"]
    slack = PROOF_SLACK if proving else ROUTE_SLACK
    while at["rounds"] < last_round:
        at["rounds"] += 1
        length = solve(
            states[depth], legs, segments, query.start_freedoms, rows, count, corners, limit, slack
        )
        piece, other, listed = -1, -1, 0
        if length < limit and depth < stops:
            listed = _list_segments(query, depth, levels, segments, legs, planes)
        elif length < limit:
            if not proving:
                before = count
                count, piece, other = obstacle_collision(
                    obstacles, zones, clearance, hints, follows, segments,
                    legs, pieces, corners, planes, rows, count,
                )  # fmt: skip
                if count > before:
                    continue
            if piece < 0:
                piece, other = self_collision(
                    obstacles, segments, pieces, corners, planes, 1 + proving
                )
            if piece < 0:
                at["best"], limit = length, length - 1e-6
                _keep(corners, segments + 1, best_corners)
                _keep(rows, count, best_rows)
                best_rows[-1, 0] = count
            elif depth < len(levels) - 1 and count < len(rows):
                ends = row(corners, piece // 2), row(corners, piece // 2 + 1)
                gap = clearance if other >= 0 else 0.0
                listed, _ = separating_planes(
                    obstacles, pieces, piece, ends, other, corners, gap, math.inf, planes
                )
            else:
                at["complete"] = 0
        if listed:
            wide = proving > 0 or depth < stops
            at["complete"] &= listed <= _CHOICES
            _rank(query, work, segments, depth, count, listed, limit, slack, wide)
            depth += 1
        while depth > 0:
            chosen = levels[depth - 1, _NEXT]
            if chosen < levels[depth - 1, _COUNT] and choices[depth - 1, chosen, GAP] < limit:
                break
            depth -= 1
        if depth == 0:
            return True
        chosen = levels[depth - 1, _NEXT]
        levels[depth - 1, _NEXT] += 1
        count = _take(query, work, segments, depth - 1, choices[depth - 1], chosen)
    at["limit"], at["depth"], at["rows"] = limit, depth, count
    return False


@inner
def _keep(source: Array, count: int, target: Array) -> None:
    for i in range(count):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@inner
def _list_segments(
    query: RouteQuery, waypoint: int, levels: Array, segments: int, legs: Array, planes: Array
) -> int:
    """The segments that may take a waypoint, listed as if they were planes."""
    first, listed = levels[waypoint - 1, _SEGMENT] if waypoint else 0, 0
    for k in range(first, segments):
        if waypoint and k == first:
            step = minus(row(query.waypoints, waypoint), row(query.waypoints, waypoint - 1))
            slack = query.waypoints[waypoint, TOLERANCE] + query.waypoints[waypoint - 1, TOLERANCE]
            reach = 0.0  # of a unit cube along the segment: more than 1 where that runs aslant
            for axis in range(3):
                reach += abs(dot(row(query.boxes, CUBE_AXES + axis), row(legs, k)))
            if dot(step, row(legs, k)) < -slack * reach - PROOF_SLACK:
                continue
        if direction_allowed(query, waypoint, row(legs, k)):
            put(planes, listed, (float(k), 0.0, 0.0))
            planes[listed, GAP] = -k
            listed += 1
    return listed


@inner
def _take(
    query: RouteQuery, work: Workspace, segments: int, depth: int, planes: Array, index: int
) -> int:
    """Step from this level to the next with one choice. Returns the count of rows."""
    copy_state(work.states[depth], work.states[depth + 1], segments + query.start_freedoms)
    count = work.levels[depth, _ROWS]
    if depth >= len(query.waypoints):
        return add_plane(work.rows, count, planes, index)
    work.levels[depth, _SEGMENT] = k = int(planes[index, 0])
    return waypoint_rows(query, depth, k, work.legs, work.rows, count)


@inner
def _rank(
    query: RouteQuery,
    work: Workspace,
    segments: int,
    depth: int,
    count: int,
    listed: int,
    limit: float,
    slack: float,
    wide: bool,
) -> None:
    """Try the planes that are nearest to holding, and keep those that lead to the least length."""
    planes, choices = work.planes, work.choices[depth]
    work.levels[depth, _ROWS], kept = count, 0
    for _ in range(listed if wide else _TRIED):
        index = 0
        for other in range(listed):
            if planes[other, GAP] > planes[index, GAP]:
                index = other
        gap = planes[index, GAP]
        if gap == -math.inf:
            break
        for other in range(listed):  # it and its doubles
            same = dot(row(planes, other), row(planes, index)) > 1 - 1e-9
            if other == index or (same and abs(planes[other, GAP] - gap) < 1e-6):
                planes[other, GAP] = -math.inf
        rows = _take(query, work, segments, depth, planes, index)
        length = solve(
            work.states[depth + 1],
            work.legs,
            segments,
            query.start_freedoms,
            work.rows,
            rows,
            work.corners,
            limit,
            slack,
        )
        if length < limit:
            at = kept
            while at > 0 and choices[at - 1, GAP] > length + 1e-6:
                for column in range(GAP + 1):
                    choices[at, column] = choices[at - 1, column]
                at -= 1
            for column in range(GAP):
                choices[at, column] = planes[index, column]
            choices[at, GAP] = length
            kept = min(kept + 1, _CHOICES if wide else _KEPT)
    work.levels[depth, _COUNT], work.levels[depth, _NEXT] = kept, 0
