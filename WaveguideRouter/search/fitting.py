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
from WaveguideRouter.search.clashes import (
    Hints,
    add_plane,
    heads_right,
    hinted_rows,
    obstacle_clash,
    self_clash,
    waypoint_rows,
)
from WaveguideRouter.search.lengths import (
    PROOF_GIVE,
    ROUTE_GIVE,
    ROW_SIZE,
    copy_state,
    lay_legs,
    port_rows,
    restart,
    rule_rows,
    solve,
)
from WaveguideRouter.search.network import Network
from WaveguideRouter.search.shapes import GAP, SHAPE_SIZE, lay_shapes, parting_planes
from WaveguideRouter.search.task import CUBE_AXES, TOLERANCE, Task
from WaveguideRouter.space.region import Obstacles
from WaveguideRouter.space.vectors import dot, minus, put, row

_DEPTH, _CHOICES, _TRIED, _KEPT = 48, 32, 8, 4
# Columns of `Work.levels`.
_ROWS, _COUNT, _NEXT, _SEGMENT = range(4)
# Columns of the results: the cost found, and a cost that the plan cannot go under.
_FOUND, _FLOOR = range(2)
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


class Work(NamedTuple):
    legs: Array
    shapes: Array
    corners: Array
    rows: Array
    planes: Array
    states: Array
    choices: Array  # per level, planes with the length that each leads to
    levels: Array
    best_rows: Array  # those of the last fit found; the last row holds their count

    @staticmethod
    def sized(task: Task) -> Work:
        segments, depth = task.max_bends + 1, _DEPTH + len(task.waypoints)
        rows = 400 + 24 * segments + 12 * len(task.waypoints)
        return Work(
            np.zeros((segments + 4, 7)),
            np.zeros((2 * segments * SHAPE_SIZE, 3)),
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
    floors: Array  # (plans,): each costs at least this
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
class Fit:
    cost: float
    edges: Array
    corners: Array

    def as_plans(self) -> Plans:
        return Plans.hinted([(self.edges, self.segments)])

    @property
    def segments(self) -> Array:
        return np.repeat(self.corners, 2, axis=0)[1:-1].copy()


@dataclass(frozen=True)
class Patience:
    """Work is counted in rounds of the length program, so that results do not depend on timing."""

    each: int
    total: int = 1 << 40
    min_gap: float = -1e-3
    margin: float = 0.0  # also keep fits that are up to this much dearer than the best
    proving: bool = False  # try every branch, but only against straights of the route itself


def fit_plans(
    network: Network,
    task: Task,
    obstacles: Obstacles,
    work: Work,
    plans: Plans,
    cutoff: float,
    patience: Patience,
    stopped: Callable[[], bool] = never,
) -> tuple[list[Fit], Array]:
    """The fits cheaper than `cutoff`, cheapest first; and, if proving, a floor for each plan."""
    count, most = plans.edges.shape
    follows = np.full((count, most + 1), -1) if plans.follows is None else plans.follows
    segments = np.empty((0, 3)) if plans.hints is None else plans.hints
    known = len(segments) // 2
    hints = Hints(segments, np.empty((known, 6, 4)), np.zeros(known, np.int64), patience.min_gap)
    results = np.column_stack([np.full(count, np.inf), plans.floors])
    corners = np.empty((count, most + 2, 3))
    progress = np.zeros(1, _PROGRESS)
    progress["rounds_left"], progress["cutoff"] = patience.total, cutoff
    for size in slices(_FIRST_SLICE, stopped):
        if _fit_all(
            network, task, obstacles, work, hints, plans.edges, plans.bends, follows, progress,
            float(patience.margin), (size, patience.each, int(patience.proving)), results, corners,
        ):  # fmt: skip
            break
    found = np.flatnonzero(results[:, _FOUND] < np.inf)
    found = found[np.argsort(results[found, _FOUND], kind="stable")]
    fits = [
        Fit(results[k, _FOUND], plans.edges[k, :n].copy(), corners[k, : n + 2].copy())
        for k, n in zip(found, plans.bends[found], strict=True)
    ]
    return fits, results[:, _FLOOR]


@kernel
def _fit_all(
    network: Network,
    task: Task,
    obstacles: Obstacles,
    work: Work,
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
    at, most = progress[0], each + len(task.waypoints)
    while at["plan"] < len(plans) and at["rounds_left"] > 0:
        if size <= 0:
            return False
        k, before = at["plan"], at["rounds"]
        if results[k, _FLOOR] >= at["cutoff"]:
            at["plan"] += 1
            continue
        plan, count = plans[k], bends[k]
        if before == 0:
            at["bend_cost"] = lay_legs(network, task, plan, count, work.legs)
            rows = port_rows(task, count, work.rows)
            rows = rule_rows(network, task, plan, count, work.legs, work.rows, rows)
            at["rows"] = hinted_rows(hints, follows[k], count + 1, work.rows, rows)
            lay_shapes(network, task.section, plan, count, work.legs, work.shapes)
            restart(work.states[0], count + 1, task.spare)
            at["limit"] = (at["cutoff"] - at["bend_cost"]) / task.cost_per_mm
            at["best"], at["complete"], at["depth"] = math.inf, 1, 0
        ended = _branch(
            task, obstacles, network.zones, work, hints, follows[k],
            count + 1, progress, min(before + size, most), proving, corners[k],
        )  # fmt: skip
        size -= at["rounds"] - before
        results[k, _FOUND] = at["bend_cost"] + task.cost_per_mm * at["best"]
        if ended or at["rounds"] >= most:
            if proving and ended and at["complete"]:
                results[k, _FLOOR] = min(results[k, _FOUND], at["cutoff"])
            at["cutoff"] = min(at["cutoff"], results[k, _FOUND] + margin - 1e-6)
            at["rounds_left"] -= at["rounds"] if ended else each
            at["plan"], at["rounds"] = k + 1, 0
    return True


@inner
def _branch(
    task: Task,
    obstacles: Obstacles,
    zones: Array,
    work: Work,
    hints: Hints,
    follows: Array,
    segments: int,
    progress: Array,
    last_round: int,
    proving: int,
    best_corners: Array,
) -> bool:
    """Go on depth first, up to a round. Returns whether no branch is left."""
    legs, shapes, corners, rows, planes, states, choices, levels, best_rows = work
    clearance, stops, at = task.section[2], len(task.waypoints), progress[0]
    limit, depth, count = at["limit"], at["depth"], at["rows"]
    give = PROOF_GIVE if proving else ROUTE_GIVE
    while at["rounds"] < last_round:
        at["rounds"] += 1
        length = solve(states[depth], legs, segments, task.spare, rows, count, corners, limit, give)
        piece, other, listed = -1, -1, 0
        if length < limit and depth < stops:
            listed = _list_segments(task, depth, levels, segments, legs, planes)
        elif length < limit:
            if not proving:
                before = count
                count, piece, other = obstacle_clash(
                    obstacles, zones, clearance, hints, follows, segments,
                    legs, shapes, corners, planes, rows, count,
                )  # fmt: skip
                if count > before:
                    continue
            if piece < 0:
                piece, other = self_clash(obstacles, segments, shapes, corners, planes, 1 + proving)
            if piece < 0:
                at["best"], limit = length, length - 1e-6
                _keep(corners, segments + 1, best_corners)
                _keep(rows, count, best_rows)
                best_rows[-1, 0] = count
            elif depth < len(levels) - 1 and count < len(rows):
                ends = row(corners, piece // 2), row(corners, piece // 2 + 1)
                gap = clearance if other >= 0 else 0.0
                listed, _ = parting_planes(
                    obstacles, shapes, piece, ends, other, corners, gap, math.inf, planes
                )
            else:
                at["complete"] = 0
        if listed:
            wide = proving > 0 or depth < stops
            at["complete"] &= listed <= _CHOICES
            _rank(task, work, segments, depth, count, listed, limit, give, wide)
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
        count = _take(task, work, segments, depth - 1, choices[depth - 1], chosen)
    at["limit"], at["depth"], at["rows"] = limit, depth, count
    return False


@inner
def _keep(source: Array, count: int, target: Array) -> None:
    for i in range(count):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@inner
def _list_segments(
    task: Task, waypoint: int, levels: Array, segments: int, legs: Array, planes: Array
) -> int:
    """The segments that may take a waypoint, listed as if they were planes."""
    first, listed = levels[waypoint - 1, _SEGMENT] if waypoint else 0, 0
    for k in range(first, segments):
        if waypoint and k == first:
            step = minus(row(task.waypoints, waypoint), row(task.waypoints, waypoint - 1))
            slack = task.waypoints[waypoint, TOLERANCE] + task.waypoints[waypoint - 1, TOLERANCE]
            reach = 0.0  # of a unit cube along the segment: more than 1 where that runs aslant
            for axis in range(3):
                reach += abs(dot(row(task.boxes, CUBE_AXES + axis), row(legs, k)))
            if dot(step, row(legs, k)) < -slack * reach - PROOF_GIVE:
                continue
        if heads_right(task, waypoint, row(legs, k)):
            put(planes, listed, (float(k), 0.0, 0.0))
            planes[listed, GAP] = -k
            listed += 1
    return listed


@inner
def _take(task: Task, work: Work, segments: int, depth: int, planes: Array, index: int) -> int:
    """Step from this level to the next with one choice. Returns the count of rows."""
    copy_state(work.states[depth], work.states[depth + 1], segments + task.spare)
    count = work.levels[depth, _ROWS]
    if depth >= len(task.waypoints):
        return add_plane(work.rows, count, planes, index)
    work.levels[depth, _SEGMENT] = k = int(planes[index, 0])
    return waypoint_rows(task, depth, k, work.legs, work.rows, count)


@inner
def _rank(
    task: Task,
    work: Work,
    segments: int,
    depth: int,
    count: int,
    listed: int,
    limit: float,
    give: float,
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
        rows = _take(task, work, segments, depth, planes, index)
        length = solve(
            work.states[depth + 1],
            work.legs,
            segments,
            task.spare,
            work.rows,
            rows,
            work.corners,
            limit,
            give,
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
