"""Plans in free space: bend sequences, with the lazy and the attracted evaluation."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Route
from WaveguideRouter.published.local_query import MISS_PRICE, MOST_MISS, LocalQuery
from WaveguideRouter.published.resource_limits import LimitReached
from WaveguideRouter.published.strategies import astar
from WaveguideRouter.search.highs import solve_lp

_PLAN_BYTES = 400  # with its numbers and its entry in a queue
_TIE_BREAK = 1e-3  # of equally near tips, the attracted evaluation takes the shortest plan
_MISSES = np.hstack([np.eye(3), -np.eye(3)])


@dataclass(eq=False, slots=True)
class FreePlan:
    spent: float
    estimate: float
    parent: FreePlan | None
    move: int
    frame: int
    bends: int
    x: float = 0.0  # from the lazy tip to the end, along the end's axes
    y: float = 0.0
    z: float = 0.0
    finished: bool = False

    def moves(self) -> list[int]:
        moves, plan = [], self
        while plan.parent is not None:
            moves.append(plan.move)
            plan = plan.parent
        return moves[::-1]


class FreePlans:
    """What both evaluations share: the first plan, and the LP that finishes a plan."""

    def __init__(self, query: LocalQuery, guard: Callable[[float], None]) -> None:
        self.query = query
        self._guard = guard
        self._distance = _distance_to_box(*query.gap_halves().tolist())
        # An end that may float is three more columns of every LP.
        floating = np.concatenate([query.start_halves, query.end_halves]) > 0
        self._play = np.concatenate([query.start_halves, query.end_halves])[floating]
        self._play_axes = np.hstack([np.eye(3), query.end_frame])[:, floating]

    def holding(self, plans: int) -> None:
        self._guard(plans * _PLAN_BYTES)

    def root(self) -> FreePlan:
        query, straight = self.query, self.query.rules.min_straight
        x, y, z = ((query.end - (0, 0, straight)) @ query.end_frame).tolist()
        estimate = query.min_bend_cost[0] + query.rules.cost_per_mm * self._distance(x, y, z)
        return FreePlan(query.rules.cost_per_mm * straight, estimate, None, -1, 0, 0, x, y, z)

    def route(self, plan: FreePlan) -> Route | None:
        return self.route_by(plan.moves())

    def route_by(self, moves: list[int]) -> Route | None:
        """Return the shortest route with these bends."""
        found = self._lengths(moves)
        if found is None:
            return None
        lengths, play = np.split(found, [len(moves) + 1])
        start = np.zeros(3)
        floating = self.query.start_halves > 0
        start[floating] = play[: floating.sum()]
        return self.query.route(start, moves, lengths.tolist())

    def _finished(self, plan: FreePlan) -> list[FreePlan]:
        query, moves = self.query, plan.moves()
        found = self._lengths(moves)
        if found is None:
            return []
        length = float(found[: len(moves) + 1].sum())
        cost = sum(query.costs[move] for move in moves) + query.rules.cost_per_mm * length
        return [FreePlan(cost, 0.0, plan.parent, plan.move, plan.frame, plan.bends, finished=True)]

    def _lengths(self, moves: list[int]) -> Array | None:
        columns, low, high = self._columns(moves)
        costs = np.zeros(len(low))
        costs[: len(moves) + 1] = 1
        found = solve_lp(
            np.append(costs, [MISS_PRICE] * 6),
            np.concatenate([columns, _MISSES], axis=1),
            self.query.end,
            self.query.end,
            np.append(low, [0.0] * 6),
            np.append(high, [MOST_MISS] * 6),
        )
        return None if found is None else found[:-6]

    def _columns(self, moves: list[int]) -> tuple[Array, Array, Array]:
        """Return the directions and length ranges of the segments, then of the ends' play."""
        query, frames = self.query, [0]
        for move in moves:
            frames.append(query.graph.successors[frames[-1], move])
        least = [query.shortest(*pair) for pair in pairwise([None, *moves, None])]
        return (
            np.concatenate([query.directions[frames].T, self._play_axes], axis=1),
            np.concatenate([least, -self._play]),
            np.concatenate([[np.inf] * len(least), self._play]),
        )


class LazyPlans(FreePlans):
    """Puts every length at its minimum, with no LP. The estimate is consistent."""

    def __init__(self, query: LocalQuery, guard: Callable[[float], None]) -> None:
        super().__init__(query, guard)
        self.last_total = 0.0  # g + h of the plan expanded last: under A*, a lower bound
        self._steps: dict[int, list[tuple]] = {}

    def successors(self, plan: FreePlan) -> list[FreePlan]:
        query, distance, rate = self.query, self._distance, self.query.rules.cost_per_mm
        spent, bends, x, y, z = plan.spent, plan.bends + 1, plan.x, plan.y, plan.z
        self.last_total = spent + plan.estimate
        key = plan.frame if plan.bends else -1
        steps = self._steps.get(key) or self._steps.setdefault(key, self._steps_from(plan))
        left = query.rules.max_bends - bends
        plans = [] if query.min_bends[plan.frame] else self._finished(plan)
        for needed, move, frame, cost, to_go, dx, dy, dz in steps:
            if needed > left:
                break
            u, v, w = x - dx, y - dy, z - dz
            estimate = to_go + rate * distance(u, v, w)
            plans.append(FreePlan(spent + cost, estimate, plan, move, frame, bends, u, v, w))
        return plans

    def _steps_from(self, plan: FreePlan) -> list[tuple]:
        """Return what each move adds to a plan in this frame, those nearest a goal first."""
        query, steps = self.query, []
        straight = query.rules.min_straight
        for move, frame in query.turns(plan.frame):
            before = query.halves[move] if plan.bends else query.shortest(None, move) - straight
            after = query.halves[move] + straight
            shift = before * query.directions[plan.frame] + after * query.directions[frame]
            cost = query.costs[move] + query.rules.cost_per_mm * (before + after)
            step = query.min_bends[frame], move, frame, cost, query.min_bend_cost[frame]
            steps.append((*step, *(shift @ query.end_frame).tolist()))
        return sorted(steps)


class AttractedPlans(FreePlans):
    """An LP moves the tip as near to the end as it can. The estimate is not admissible."""

    def successors(self, plan: FreePlan) -> list[FreePlan]:
        query, moves = self.query, plan.moves()
        plans = [] if query.min_bends[plan.frame] else self._finished(plan)
        for move, frame in query.turns(plan.frame):
            if plan.bends + 1 + query.min_bends[frame] <= query.rules.max_bends:
                spent, missing = self._attract([*moves, move])
                estimate = query.min_bend_cost[frame] + query.rules.cost_per_mm * missing
                plans.append(FreePlan(spent, estimate, plan, move, frame, plan.bends + 1))
        return plans

    def _attract(self, moves: list[int]) -> tuple[float, float]:
        """Return the plan's cost, and the distance by which its tip misses the end."""
        query, count = self.query, len(moves) + 1
        columns, low, high = self._columns(moves)
        low[count - 1] = query.halves[moves[-1]] + query.rules.min_straight
        found = solve_lp(
            np.array([_TIE_BREAK] * count + [0.0] * len(self._play) + [1.0] * 6),
            np.concatenate([columns, _MISSES], axis=1),
            query.end,
            query.end,
            np.concatenate([low, [0.0] * 6]),
            np.concatenate([high, [np.inf] * 6]),
        )
        if found is None:
            return math.inf, math.inf
        values = found.tolist()
        cost = sum(query.costs[move] for move in moves)
        return cost + query.rules.cost_per_mm * sum(values[:count]), math.hypot(*values[-6:])


def free_bound(query: LocalQuery, most_plans: int) -> float:
    """Return a lower bound for any route, from a short lazy A* with nothing in the way."""

    def guard(held: float) -> None:
        check_stop()
        if held >= most_plans * _PLAN_BYTES:
            raise LimitReached

    plans = LazyPlans(query, guard)
    with suppress(LimitReached):
        return next((plan.spent for plan in astar(plans)), math.inf)
    root = plans.root()
    return max(plans.last_total, root.spent + root.estimate)


def _distance_to_box(a: float, b: float, c: float) -> Callable[[float, float, float], float]:
    if not (a or b or c):
        return math.hypot
    return lambda x, y, z: math.hypot(max(abs(x) - a, 0), max(abs(y) - b, 0), max(abs(z) - c, 0))
