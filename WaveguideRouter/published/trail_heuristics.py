"""The two heuristics that follow the trail graph. Neither is admissible."""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.published.cell_plans import CellPlan, CellPlans
from WaveguideRouter.published.trail_graph import TrailGraph


class TrailLength:
    def __init__(self, plans: CellPlans, trails: TrailGraph) -> None:
        self._plans, self._trails, self._query = plans, trails, plans.query

    def __call__(self, plan: CellPlan) -> tuple[float, float]:
        """Judges the plan by its extension: straight on through as many portals as it can."""
        plans, trails = self._plans, self._trails
        while True:
            if finished := plans.finished(plan):
                return finished.spent, 0.0
            spent, tip = plans.tip(plan)
            sample, length = trails.trail(tip, plan.cell)
            if sample < 0:
                return spent, math.inf
            portal = trails.portal[sample]
            further = portal >= 0 and plans.crossed(
                plan, plans.local_cells[plan.cell].crossings[portal]
            )
            if not further:
                bends = self._bend_cost(plan.frame, tip, sample)
                return spent, bends + self._query.rules.cost_per_mm * length
            plan = further

    def _bend_cost(self, frame: int, tip: Array, sample: int) -> float:
        return self._query.min_bend_cost[frame]


class TrailCost(TrailLength):
    """Also counts the bends that following the trail would take."""

    def __init__(self, plans: CellPlans, trails: TrailGraph) -> None:
        super().__init__(plans, trails)
        self._from_sample: dict[tuple[int, int], float] = {}
        self._turns: dict[int, tuple[Array, list[tuple[int, int]]]] = {}

    def _bend_cost(self, frame: int, tip: Array, sample: int) -> float:
        points, onward, known = self._trails.points, self._trails.onward, self._from_sample
        first, frame = self._align(frame, points[sample] - tip)
        legs = []
        while (frame, sample) not in known and onward[sample] >= 0:
            cost, turned = self._align(frame, points[onward[sample]] - points[sample])
            legs.append((frame, sample, cost))
            frame, sample = turned, onward[sample]
        rest = known.get((frame, sample), self._query.min_bend_cost[frame])
        for frame, sample, cost in reversed(legs):
            rest = known[frame, sample] = rest + cost
        return first + rest

    def _align(self, frame: int, leg: Array) -> tuple[float, int]:
        """Take the best-aligned bend while one improves. Return their cost and the last frame."""
        query, cost = self._query, 0.0
        while True:
            if frame not in self._turns:
                turns = query.turns(frame)
                gains = query.directions[[target for _, target in turns]] - query.directions[frame]
                self._turns[frame] = np.vstack([gains, np.zeros(3)]), turns
            gains, turns = self._turns[frame]
            along = gains @ leg
            best = along.argmax()
            if along[best] <= 1e-6:
                return cost, frame
            move, frame = turns[best]
            cost += query.costs[move]
