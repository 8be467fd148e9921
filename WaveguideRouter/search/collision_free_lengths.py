"""Finds the shortest lengths with which a plan clears everything, by branch and bound.

Solve the length LP, find a collision, and branch on the planes that would separate the two things.
With a hint the side is known and there is no branch. A waypoint branches on its segment.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import never, slices
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search import length_lp
from WaveguideRouter.search.collisions import (
    Hints,
    add_hinted_rows,
    gap_between,
    obstacle_collision,
    self_collision,
)
from WaveguideRouter.search.connection_graph import PackedGraph
from WaveguideRouter.search.length_lp import HEADER, PROOF_SLACK, ROUTE_SLACK, ROW, SEGMENT
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.route_query import RouteQuery
from WaveguideRouter.search.separating_planes import (
    PIECE,
    PLANE,
    PlanSolid,
    segment_ends,
    separating_planes,
    set_pieces,
)
from WaveguideRouter.search.waypoints import add_waypoint_rows, list_segments
from WaveguideRouter.space.obstacle_tree import ObstacleTree
from WaveguideRouter.space.records import INT, Record, load, record_type
from WaveguideRouter.space.vectors import dot, put, row

# The depth of the tree, and the planes that one branching tries and keeps; a proof or a waypoint
# tries all and keeps _MAX_CHOICES. These are judgements: more find tighter routes, but take longer.
_MAX_DEPTH, _TRIED, _KEPT, _MAX_CHOICES = 48, 8, 4, 32
_FIRST_SLICE = 64  # rounds
# One branching: the LP's rows before it, its choices, the next to take, and a waypoint's segment.
_LEVEL = record_type(rows=INT, choices=INT, next_choice=INT, segment=INT)
# The budget, and where the work stands between two slices. The second line is about the present
# plan, which is `complete` while no branch has been left out.
_PROGRESS = record_type(
    per_plan=INT, proving=INT, margin=float, plan=INT, rounds_left=INT, cutoff=float,
    rounds=INT, depth=INT, complete=INT, bend_cost=float, best=float, limit=float,
)  # fmt: skip


class Workspace(NamedTuple):
    lp: length_lp.LengthLp
    solid: PlanSolid
    tableaus: Array  # one for each level of the tree
    levels: Array  # of _LEVEL
    choices: Array  # (levels, choices) of PLANE, the shortest first
    best_rows: Array  # of ROW: those of the last solution found
    best_row_count: Array  # (1,)

    @staticmethod
    def sized(query: RouteQuery) -> Workspace:
        segments, depth = query.max_bends + 1, _MAX_DEPTH + len(query.waypoints)
        rows = np.zeros(400 + 24 * segments + 12 * len(query.waypoints), ROW)
        corners, planes = np.zeros((segments + 2, 3)), np.zeros(max(320, segments + 1), PLANE)
        return Workspace(
            length_lp.LengthLp(np.zeros(1, HEADER), np.zeros(segments + 3, SEGMENT), rows, corners),
            PlanSolid(np.zeros(2 * segments, PIECE), corners, planes),
            np.empty((depth + 2, segments + 6, segments + 4)),
            np.zeros(depth + 1, _LEVEL),
            np.empty((depth + 1, _MAX_CHOICES + 1), PLANE),
            np.zeros(len(rows), ROW),
            np.zeros(1, INT),
        )


@dataclass(frozen=True)
class IterationBudget:
    """Work is counted in rounds of the length LP, so that results do not depend on timing."""

    per_plan: int
    total: int = 1 << 40
    min_gap: float = -1e-3  # as in `Hints`
    margin: float = 0.0  # also keep solutions that cost up to this much more than the best
    proving: bool = False  # try every branch, but only against straights of the route itself


class _Results(NamedTuple):
    costs: Array  # (plans,): infinite where there is no solution
    lower_bounds: Array  # (plans,)
    corners: Array  # (plans, most bends + 2, 3)
    progress: Array  # one _PROGRESS


def solve_plans(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, work: Workspace, plans: Plans,
    cutoff: float, budget: IterationBudget, stopped: Callable[[], bool] = never,
) -> tuple[list[Solution], Array]:  # fmt: skip
    """Return the solutions below `cutoff`, cheapest first, and a lower bound for each plan."""
    (count, most), known = plans.edges.shape, len(plans.hints) // 2
    hints = Hints(plans.hints, np.empty((known, 6), PLANE), np.zeros(known, INT), budget.min_gap)
    costs, corners = np.full(count, np.inf), np.empty((count, most + 2, 3))
    at = np.zeros(1, _PROGRESS)
    at["per_plan"], at["proving"], at["margin"] = budget.per_plan, budget.proving, budget.margin
    at["rounds_left"], at["cutoff"] = budget.total, cutoff
    results = _Results(costs, plans.lower_bounds.copy(), corners, at)
    for size in slices(_FIRST_SLICE, stopped):
        if _solve_slice(graph, query, obstacles, work, plans, hints, results, size):
            break
    found = np.flatnonzero(costs < np.inf)
    found = found[np.argsort(costs[found], kind="stable")]
    solutions = [
        Solution(costs[k], plans.edges[k, :n].copy(), corners[k, : n + 2].copy())
        for k, n in zip(found, plans.bends[found], strict=True)
    ]
    return solutions, results.lower_bounds


@kernel
def _solve_slice(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, work: Workspace, plans: Plans,
    hints: Hints, results: _Results, rounds: int,
) -> bool:  # fmt: skip
    """Go on for so many rounds. Return whether the work is over."""
    lp, at = work.lp, results.progress[0]
    most = at.per_plan + len(query.waypoints)
    while at.plan < len(plans.edges) and at.rounds_left > 0:
        if rounds <= 0:
            return False
        k, before = at.plan, at.rounds
        if results.lower_bounds[k] >= at.cutoff:
            at.plan += 1
            continue
        plan, follows = plans.edges[k], plans.follows[k]
        if before == 0:
            at.bend_cost = length_lp.set_plan(lp, graph, query, plan, plans.bends[k])
            length_lp.add_rule_rows(lp, graph, query, plan)
            add_hinted_rows(lp, hints, follows)
            set_pieces(work.solid.pieces, lp, graph, query, plan)
            length_lp.reset_tableau(lp, work.tableaus[0])
            at.limit = (at.cutoff - at.bend_cost) / query.cost_per_mm
            at.best, at.complete, at.depth = math.inf, 1, 0
        last = min(before + rounds, most)
        ended = _branch(query, obstacles, work, hints, follows, at, last, results.corners[k])
        rounds -= at.rounds - before
        results.costs[k] = at.bend_cost + query.cost_per_mm * at.best
        if ended or at.rounds >= most:
            if at.proving and ended and at.complete:
                results.lower_bounds[k] = min(results.costs[k], at.cutoff)
            at.cutoff = min(at.cutoff, results.costs[k] + at.margin - 1e-6)
            at.rounds_left -= at.rounds if ended else at.per_plan
            at.plan, at.rounds = k + 1, 0
    return True


@inner
def _branch(
    query: RouteQuery, obstacles: ObstacleTree, work: Workspace, hints: Hints, follows: Array,
    at: Record, last_round: int, best_corners: Array,
) -> bool:  # fmt: skip
    """Go on depth first, up to a round. Return whether no branch is left."""
    lp, solid, levels, header = work.lp, work.solid, work.levels, work.lp.header[0]
    clearance, slack = query.section[2], PROOF_SLACK if at.proving else ROUTE_SLACK
    own_gap = (0.0, 0.0) if at.proving else query.own_gap
    while at.rounds < last_round:
        at.rounds += 1
        length = length_lp.solve(lp, work.tableaus[at.depth], at.limit, slack)
        piece, other, listed, rows = -1, -1, 0, header.rows
        if length < at.limit and at.depth < len(query.waypoints):
            first = levels[at.depth - 1].segment if at.depth else 0
            listed = list_segments(lp, query, at.depth, first, solid.planes)
        elif length < at.limit:
            if not at.proving:
                piece, other = obstacle_collision(obstacles, lp, solid, hints, follows, clearance)
                if header.rows > rows:
                    continue
            if piece < 0:
                stride = 1 + at.proving
                piece, other = self_collision(obstacles, solid, header.segments, stride, own_gap)
            if piece < 0:
                at.best, at.limit, work.best_row_count[0] = length, length - 1e-6, rows
                for k in range(header.segments + 1):
                    put(best_corners, k, row(lp.corners, k))
                for k in range(rows):
                    work.best_rows[k] = lp.rows[k]
            elif at.depth < len(levels) - 1 and rows < len(lp.rows):
                ends = segment_ends(solid, piece)
                gap = clearance if other >= 0 else gap_between(solid, piece, -other - 1, own_gap)
                listed, _ = separating_planes(obstacles, solid, piece, ends, other, gap, math.inf)
            else:
                at.complete = 0
        if listed:
            at.complete &= listed <= _MAX_CHOICES
            _rank_choices(query, work, at, listed, slack)
            at.depth += 1
        while at.depth > 0:
            level = levels[at.depth - 1]
            choice = work.choices[at.depth - 1, level.next_choice]
            if level.next_choice < level.choices and choice.length < at.limit:
                level.next_choice += 1
                _take_choice(query, work, at.depth - 1, choice)
                break
            at.depth -= 1
        if at.depth == 0:
            return True
    return False


@inner
def _take_choice(query: RouteQuery, work: Workspace, depth: int, choice: Record) -> None:
    """Set up the LP of the next level as that of this level with one choice added."""
    lp, level = work.lp, work.levels[depth]
    length_lp.copy_tableau(lp.header[0], work.tableaus[depth], work.tableaus[depth + 1])
    lp.header[0].rows = level.rows
    if depth < len(query.waypoints):
        level.segment = choice.head
        add_waypoint_rows(lp, query, query.waypoints[depth], choice.head)
    else:
        length_lp.add_row(lp, load(choice.normal), choice.bound, choice.head, choice.tail)


@inner
def _rank_choices(
    query: RouteQuery, work: Workspace, at: Record, listed: int, slack: float
) -> None:
    """Try the planes that are nearest to holding, and keep those that lead to the least length."""
    planes, choices, level = work.solid.planes, work.choices[at.depth], work.levels[at.depth]
    level.rows, level.choices, level.next_choice = work.lp.header[0].rows, 0, 0
    try_all = at.proving > 0 or at.depth < len(query.waypoints)
    for _ in range(listed if try_all else _TRIED):
        index = 0
        for other in range(listed):
            if planes[other].gap > planes[index].gap:
                index = other
        plane, gap = planes[index], planes[index].gap
        if gap == -math.inf:
            break
        for other in range(listed):  # Strike out this plane and its duplicates.
            same = dot(load(planes[other].normal), load(plane.normal)) > 1 - 1e-9
            if other == index or (same and abs(planes[other].gap - gap) < 1e-6):
                planes[other].gap = -math.inf
        _take_choice(query, work, at.depth, plane)
        plane.length = length_lp.solve(work.lp, work.tableaus[at.depth + 1], at.limit, slack)
        if plane.length < at.limit:
            rank = level.choices
            while rank > 0 and choices[rank - 1].length > plane.length + 1e-6:
                choices[rank] = choices[rank - 1]
                rank -= 1
            choices[rank] = plane
            level.choices = min(level.choices + 1, _MAX_CHOICES if try_all else _KEPT)
