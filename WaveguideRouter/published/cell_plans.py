"""Plans among cells: bends and portal crossings, with the LP that places them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Route
from WaveguideRouter.published.local_cells import HalfSpaces, LocalCells, LocalPortal
from WaveguideRouter.search.highs import Stage, StagedSolver

_PLAN_BYTES = 1500  # with its share of steps, bases and extensions
_LENGTH = np.ones(1), np.zeros(1), np.full(1, np.inf)
_START = np.zeros(3), np.full(3, -np.inf), np.full(3, np.inf)


class PlanStep(Stage):
    """A move along the current direction to a point of a region: one more column of the LP.

    The first step is the start, whose three columns are its coordinates.
    """

    __slots__ = ("directions", "first", "least", "length", "point", "region", "run")
    point: Array  # at the LP's optimum: where this step ends,
    length: float  # the length up to there,
    run: float  # and how much of that is in the current segment

    def __init__(
        self,
        parent: PlanStep | None,
        directions: Array,
        region: HalfSpaces,
        first: int,
        least: float,
    ) -> None:
        super().__init__(parent)
        self.directions = directions  # (3, columns)
        self.region = region
        self.first = first  # the first column of this step's segment
        self.least = least  # the minimum of the segment that ends here, if one does

    def columns(self) -> tuple[Array, Array, Array]:
        return _START if self.parent is None else _LENGTH

    def rows(self) -> tuple[Array, Array, Array]:
        region, rows = self.region, self.region.normals @ self.directions
        if not self.least:
            return rows, region.low, region.high
        segment = np.zeros((1, rows.shape[1]))
        segment[0, self.first :] = 1
        low, high = np.append(region.low, self.least), np.append(region.high, np.inf)
        return np.concatenate([rows, segment]), low, high


@dataclass(eq=False, slots=True)
class CellPlan:
    step: PlanStep
    frame: int
    cell: int
    moves: tuple[int, ...] = ()
    firsts: tuple[int, ...] = (3,)  # the first column of each segment
    passed: tuple[int, ...] = ()  # the cells that the current segment has left
    bend_cost: float = 0.0
    spent: float = 0.0
    estimate: float = 0.0
    finished: bool = False
    tried: dict[int, CellPlan | None] | None = None  # by portal, and -1 for the finish


class Heuristic(Protocol):
    def __call__(self, plan: CellPlan) -> tuple[float, float]:
        """Return the cost so far, and the estimate of the rest."""


class CellPlans:
    def __init__(self, local_cells: LocalCells, guard: Callable[[float], None]) -> None:
        self.local_cells, self.query = local_cells, local_cells.query
        self.heuristic: Heuristic = self.straight_line_estimate
        self._guard = guard
        self._solver = StagedSolver()

    def holding(self, plans: int) -> None:
        self._guard(plans * _PLAN_BYTES)

    def root(self) -> CellPlan:
        """Return a plan that is in no cell yet, as the start may lie in several."""
        region = HalfSpaces.box(np.zeros(3), np.eye(3), self.query.start_halves)
        return CellPlan(PlanStep(None, np.eye(3), region, 3, 0.0), 0, -1)

    def successors(self, plan: CellPlan) -> list[CellPlan]:
        if plan.cell < 0:
            found = [self.started(cell) for cell in self.local_cells.starts]
        else:
            crossings = self.local_cells[plan.cell].crossings.values()
            found = [self.finished(plan), *(self.crossed(plan, crossing) for crossing in crossings)]
            found += self.bent(plan, self.query.turns(plan.frame))
        plans = [successor for successor in found if successor]
        for successor in plans:
            if not successor.finished:
                successor.spent, successor.estimate = self.heuristic(successor)
        return [successor for successor in plans if successor.estimate < math.inf]

    def started(self, cell: int) -> CellPlan | None:
        step = PlanStep(None, np.eye(3), self.local_cells.starts[cell], 3, 0.0)
        return (
            CellPlan(step, 0, cell)
            if self.local_cells[cell].admits[0] and self._solve(step)
            else None
        )

    def bent(self, plan: CellPlan, turns: Iterable[tuple[int, int]]) -> list[CellPlan]:
        """Bends of one half-length share their LP: they differ only beyond the corner."""
        query, local_cell = self.query, self.local_cells[plan.cell]
        if not local_cell.takes_bends:
            return []
        left = query.rules.max_bends - len(plan.moves) - 1
        before = plan.moves[-1] if plan.moves else None
        options = sorted(
            (query.shortest(before, move), move, frame)
            for move, frame in turns
            if query.min_bends[frame] <= left and local_cell.admits[frame]
        )
        plans: list[CellPlan] = []
        step = None
        for least, move, frame in options:
            if step is None or least != step.least:
                step = self._advance(plan, local_cell.region, least, looser=step)
                if step is None:
                    break
            firsts = (*plan.firsts, step.directions.shape[1])
            cost = plan.bend_cost + query.costs[move]
            plans.append(CellPlan(step, frame, plan.cell, (*plan.moves, move), firsts, (), cost))
        return plans

    def crossed(self, plan: CellPlan, crossing: LocalPortal) -> CellPlan | None:
        """Go through a portal, unless that is needless or against the direction."""
        if (
            crossing.normal @ self.query.directions[plan.frame] < -1e-9
            or crossing.into in plan.passed
            or not self.local_cells[crossing.into].admits[plan.frame]
        ):
            return None
        tried = plan.tried = plan.tried or {}
        if crossing.portal not in tried:
            tried[crossing.portal] = self.through(plan, crossing)
        return tried[crossing.portal]

    def through(self, plan: CellPlan, crossing: LocalPortal) -> CellPlan | None:
        step, passed = self._advance(plan, crossing.region, 0.0), (*plan.passed, plan.cell)
        if step is None:
            return None
        return CellPlan(
            step, plan.frame, crossing.into, plan.moves, plan.firsts, passed, plan.bend_cost
        )

    def finished(self, plan: CellPlan) -> CellPlan | None:
        query = self.query
        if query.min_bends[plan.frame] or plan.cell not in self.local_cells.ends:
            return None
        tried = plan.tried = plan.tried or {}
        if -1 not in tried:
            least = query.shortest(plan.moves[-1] if plan.moves else None, None)
            step, tried[-1] = self._advance(plan, self.local_cells.ends[plan.cell], least), None
            if step is not None:
                cost = plan.bend_cost + query.rules.cost_per_mm * step.length
                tried[-1] = CellPlan(
                    step, plan.frame, plan.cell, plan.moves, plan.firsts, spent=cost, finished=True
                )
        return tried[-1]

    def route(self, plan: CellPlan) -> Route | None:
        found = self._solver.solve(plan.step)
        if found is None:
            return None
        return self.query.route(found[:3], plan.moves, np.add.reduceat(found, plan.firsts).tolist())

    def tip(self, plan: CellPlan) -> tuple[float, Array]:
        """Return the plan's cost and its tip, once its open segment has its minimum length."""
        query, step = self.query, plan.step
        run = step.run if plan.passed else 0.0
        least = query.rules.min_straight + (query.halves[plan.moves[-1]] if plan.moves else 0.0)
        tail = max(least - run, 0.0)
        spent = plan.bend_cost + query.rules.cost_per_mm * (step.length + tail)
        return spent, step.point + tail * query.directions[plan.frame]

    def straight_line_estimate(self, plan: CellPlan) -> tuple[float, float]:
        query = self.query
        spent, tip = self.tip(plan)
        gap = np.maximum(np.abs((query.end - tip) @ query.end_frame) - query.end_halves, 0)
        return spent, query.min_bend_cost[plan.frame] + query.rules.cost_per_mm * math.hypot(*gap)

    def _advance(
        self, plan: CellPlan, region: HalfSpaces, least: float, looser: PlanStep | None = None
    ) -> PlanStep | None:
        """Return the plan's next step, or None if its LP is infeasible.

        No LP is solved where the optimum of a `looser` one, or of the plan's own, still fits.
        """
        last, direction = plan.step, self.query.directions[plan.frame]
        directions = np.concatenate([last.directions, direction[:, None]], axis=1)
        step = PlanStep(last, directions, region, plan.firsts[-1], least)
        if looser is not None and looser.run >= least:
            step.point, step.length, step.run = looser.point, looser.length, looser.run
            return step
        if not plan.passed or last.run >= least:
            run, extra = (last.run, 0.0) if plan.passed else (least, least)
            step.point = last.point + extra * direction
            step.length, step.run = last.length + extra, run
            if region.contains(step.point):
                return step
        return step if self._solve(step) else None

    def _solve(self, step: PlanStep) -> bool:
        found = self._solver.solve(step)
        if found is None:
            return False
        values = found.tolist()
        step.point = step.directions @ found
        step.length, step.run = sum(values[3:]), sum(values[step.first :])
        return True
