"""The baseline for crowded problems: exact routing on a grid, one guide after another.

It takes problems like those in `crowded/`: one gauge, one cell, and boxes and ports along the axes.
It shares no search code with the product.
"""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from benchmarks.grid_search import (
    DIRECTIONS,
    FRAMES,
    GridPath,
    Moves,
    cheapest_path,
    costs_to_goal,
    frame_number,
)
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import Connection, Port, Problem, Rules
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Route, Status

ORDERS = 200
_ROUNDING = 1e-6
_TOLL = 1e-7  # so small that it only chooses among paths of equal cost
_LEAST_GAIN = 0.01  # more than all tolls together


def route_on_grid(problem: Problem, orders: int = ORDERS, seed: int = 0) -> Result:
    """The best of that many orders, the file's own first. Either all are routed, or none."""
    grid = Grid(problem)
    ends = [grid.ends(connection) for connection in problem.connections]
    free = grid.free.copy()
    for start, goal in ends:  # a port and the point before it belong to its guide
        free[grid.points_of_step(start)] = free[grid.points_of_step(goal)] = False
    guides = [_Guide(grid, free, start, goal) for start, goal in ends]

    best: dict[_Guide, GridPath] = {}
    order, random, total = list(guides), np.random.default_rng(seed), math.inf
    for _ in range(orders if len(guides) > 1 else 1):
        if paths := _in_order(order, free, total - _LEAST_GAIN, random):
            best, total = paths, sum(path.cost for path in paths.values())
        order = [guides[k] for k in random.permutation(len(guides))]

    outcomes = []
    for connection, guide in zip(problem.connections, guides, strict=True):
        if best:
            route = grid.route(connection, best[guide].states)
            cost = route.cost(problem.rules.cost_per_mm)
            outcomes.append(Outcome(connection.name, Status.FEASIBLE, route, cost, 0.0))
        else:
            reason = "no order routes every guide on the grid"
            outcomes.append(Outcome(connection.name, Status.UNSOLVED, reason=reason))
    return Result(outcomes)


def pitch_of(gauge: Gauge, rules: Rules) -> int:
    """The least whole pitch at which any two paths that share no point obey the rules."""
    bends = _right_angles(gauge)
    body = max(*gauge.outer, *(2 * bend.radius for bend in bends))
    leads = (bend.radius + rules.lead(bend) for bend in bends)
    return math.ceil(max(body + max(rules.clearance, rules.min_straight), *leads))


class Grid:
    """The points of the cell, in line with the first port, inside a border of blocked points."""

    def __init__(self, problem: Problem) -> None:
        gauges = {connection.gauge for connection in problem.connections}
        if len(gauges) != 1 or len(problem.cells) != 1 or problem.walls or problem.cell_cuts:
            raise ValueError("the grid router needs one gauge and one cell, without walls or cuts")
        gauge, rules, cell = gauges.pop(), problem.rules, problem.cells[0].vertices
        self.bends, self.pitch = _right_angles(gauge), pitch_of(gauge, rules)
        self.max_bends = rules.max_bends
        first = np.array(problem.connections[0].start.point)
        self.origin = first - self.pitch * ((first - cell.min(axis=0)) // self.pitch + 1)
        self.shape = tuple(int(n) + 2 for n in (cell.max(axis=0) - self.origin) // self.pitch)

        free = np.zeros(self.shape, bool)
        free[1:-1, 1:-1, 1:-1] = True
        reach = max(self.pitch / 2, max(gauge.outer) / 2 + rules.clearance) - _ROUNDING
        for component in problem.components:
            corners = component.vertices - self.origin
            low = np.ceil((corners.min(axis=0) - reach) / self.pitch).clip(0).astype(int)
            high = np.ceil((corners.max(axis=0) + reach) / self.pitch).clip(0).astype(int)
            free[tuple(map(slice, low, high))] = False
        self.free = free.ravel()
        step = self.pitch * rules.cost_per_mm
        self.moves = Moves.on(self.shape, step, *(bend.cost for bend in self.bends))

    def ends(self, connection: Connection) -> tuple[int, int]:
        """The states of its first and its last step."""
        point, frame = self._place(connection.start, 1)
        last_point, last_frame = self._place(connection.end, -1)
        first_point = point + int(self.moves.strides[frame])
        return first_point * FRAMES + frame, last_point * FRAMES + last_frame

    def points_of_step(self, state: int) -> list[int]:
        point, frame = divmod(state, FRAMES)
        return [point - int(self.moves.strides[frame]), point]

    def route(self, connection: Connection, states: Array) -> Route:
        frame, segments, bends = connection.start.frame, [self.pitch], []
        turns = [replace(bend, angle=angle) for bend in self.bends for angle in (90, -90)]
        for before, after in pairwise(states % FRAMES):
            if before != after:
                bend = max(turns, key=lambda b: frame @ b.rotation[:, 2] @ DIRECTIONS[after])
                frame = frame @ bend.rotation
                bends.append(bend)
                segments.append(0)
            segments[-1] += self.pitch
        port = connection.start
        return Route.from_segments(Pose(port.point, port.direction, port.broad), segments, bends)

    def _place(self, port: Port, sense: int) -> tuple[int, int]:
        index = (port.point - self.origin) / self.pitch
        values = np.array([index, port.direction, port.broad])
        if np.abs(values - values.round()).max() > _ROUNDING:
            raise ValueError(f"the port at {port.point} is not on a grid of {self.pitch} mm")
        point = np.ravel_multi_index(tuple(index.round().astype(int)), self.shape)
        return int(point), frame_number(sense * values[1], values[2])


class _Guide:
    def __init__(self, grid: Grid, free: Array, start: int, goal: int) -> None:
        self.grid, self.start, self.goal = grid, start, goal
        self.ports = grid.points_of_step(start) + grid.points_of_step(goal)
        tolls = np.where(free, 0.0, np.inf)
        tolls[self.ports] = 0.0
        self.estimates = costs_to_goal(tolls, grid.moves, goal)
        self.lower_bound = float(self.estimates[start])

    def path(self, tolls: Array, below: float) -> GridPath | None:
        if not self.grid.free[self.ports].all():
            return None
        tolls = tolls.copy()
        tolls[self.ports[1:3]] = 0.0  # the points before its ports
        path = cheapest_path(tolls, self.grid.moves, self.start, self.goal, self.estimates, below)
        if path and np.count_nonzero(np.diff(path.states % FRAMES)) > self.grid.max_bends:
            return None
        return path


def _in_order(
    order: list[_Guide], free: Array, below: float, random: Generator
) -> dict[_Guide, GridPath] | None:
    """Gives up as soon as the total can no longer be less than `below`.

    Ties are broken at random. With a fixed rule, few orders get through a full window.
    """
    paths, least = {}, sum(guide.lower_bound for guide in order)
    tolls = np.where(free, _TOLL * random.random(len(free)), np.inf)
    for guide in order:
        path = guide.path(tolls, below - least + guide.lower_bound) if least < below else None
        if path is None:
            return None
        paths[guide], tolls[path.states // FRAMES] = path, np.inf
        least += path.cost - guide.lower_bound
    return paths


def _right_angles(gauge: Gauge) -> list[Bend]:
    """The cheapest H bend and the cheapest E bend."""
    found = [[b for b in gauge.bends if (b.kind, b.angle) == (kind, 90)] for kind in "HE"]
    if not all(found):
        raise ValueError(f"the grid router needs H and E bends of 90°, which {gauge.name} lacks")
    return [min(bends, key=lambda bend: bend.cost) for bends in found]
