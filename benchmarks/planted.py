"""Problems that are built round a valid route, to attack `optimal`, `infeasible` and the bounds.

`python -m benchmarks.planted 5000` solves that many, and lists every claim that a planted route
refutes. The rules are drawn tight round each route, where a proof that is a little wrong shows.
"""

from __future__ import annotations

import argparse
import math
import sys
import threading
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from WaveguideRouter.check.checker import Checker, check_routes
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.frames import Array, Pose, frame_of, rotation, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import (
    Component,
    Connection,
    Group,
    Port,
    Problem,
    Rules,
    Wall,
    Waypoint,
)
from WaveguideRouter.model.route import Outcome, Route, Status
from WaveguideRouter.pipeline import solve
from WaveguideRouter.search.warmup import warm_up
from WaveguideRouter.space.polytope import CUBE

SINGLE, HARNESS, PUBLISHED = "single", "harness", "published"
_KINDS = (*[SINGLE] * 8, HARNESS, PUBLISHED)
_METHODS = ("astar", "astar", "weighted-astar", "milp", "greedy", "beam", "hill-climb", "lss-lrta")
_ANGLES = ((90,), (90,), (90,), (45, 90), (45, 90), (45,), (30, 45, 60, 90), (60, 90), (37, 90))
_ROUNDING = 0.02  # mm: the ports of a planted route may be rounded


@dataclass(frozen=True)
class Planted:
    problem: Problem
    routes: dict[str, Route]  # together they pass the checker
    options: Options


def planted(seed: int, kind: str) -> Planted:
    random = np.random.default_rng([seed, _KINDS.index(kind)])
    while True:
        case = _drawn(random, kind)
        outcomes = [Outcome(name, Status.FEASIBLE, route) for name, route in case.routes.items()]
        if not check_routes(case.problem, outcomes):
            return case


def solved(case: Planted, stop: threading.Event) -> list[Outcome]:
    return solve(case.problem, **vars(case.options), stop=stop).outcomes


def refuted(case: Planted, outcomes: list[Outcome]) -> Iterator[str]:
    """Each false claim, and each fault of the routes that were handed out."""
    for outcome in outcomes:
        rate = case.problem.rules.cost_per_mm
        cost = case.routes[outcome.name].cost(rate)
        claim = outcome.cost if outcome.status is Status.OPTIMAL else outcome.lower_bound
        if outcome.status is Status.INFEASIBLE:
            yield f"{outcome.name} is called infeasible: {outcome.reason}"
        elif claim is not None and claim > cost + _ROUNDING * max(rate, 0.1):
            yield f"{outcome.name} is {outcome.status.value} from {claim:.3f}, above {cost:.3f}"
    yield from map(str, check_routes(case.problem, outcomes))


def _drawn(random: Generator, kind: str) -> Planted:
    """Not yet checked. The published methods get only the demands that they accept."""
    plain = kind == PUBLISHED
    gauge = _gauge(random)
    rules = Rules(
        cost_per_mm=float(random.choice([1, 1, 1, 0, 0.1, 6])),
        min_straight=float(random.choice([5, 5, 0, 40])),
        lead_h=float(random.choice([15, 15, 0, 45])),
        clearance=float(random.choice([5, 5, 0, 12])),
        custom_bends=not plain and random.random() < 0.15,
    )
    # The columns are the axes of the floor, and of the boxes.
    floor = frame_of(*random.normal(size=(2, 3))) if random.random() < 0.5 else np.eye(3)
    has_walls = random.random() < 0.45
    routes = {
        f"W{k + 1}": _route(random, gauge, rules, floor, has_walls)
        for k in range(random.integers(2, 4) if kind == HARNESS else 1)
    }
    connections = [_connection(random, name, gauge, r, plain) for name, r in routes.items()]
    most = max(len(route.bends) for route in routes.values())
    problem = Problem(
        tuple(connections),
        replace(rules, max_bends=most + int(random.choice([0, 0, 0, 1, 2, 10]))),
        loss=LossRules(per_bend=float(random.choice([0, 0.01])), minimise=random.random() < 0.1),
    )
    corners = np.vstack([route.corners for route in routes.values()]) @ floor
    if has_walls:
        problem = replace(problem, walls=_walls(random, corners, floor, gauge, rules))
    elif random.random() < 0.15:
        low, high = corners.min(axis=0) - 0.5, corners.max(axis=0) + 0.5
        cell = Component("Cell", ((low + high) / 2 + CUBE * (high - low) / 2) @ floor.T)
        problem = replace(problem, cells=(cell,))
    if random.random() < 0.4:
        problem = _with_components(random, problem, routes, floor)
    if kind == HARNESS and random.random() < 0.6:
        spread = float(np.ptp([route.true_length for route in routes.values()]))
        members = tuple(replace(connection, group="g") for connection in problem.connections)
        problem = replace(problem, connections=members, groups=(Group("g", spread + 0.01),))
    return Planted(
        problem, routes, Options(str(random.choice(_METHODS)) if plain else "auto", jobs=1)
    )


def _gauge(random: Generator) -> Gauge:
    whole = builtin_gauges()[random.choice(["WR75", "WR75", "WR28", "WR112"])]
    models = {bend.kind: bend for bend in whole.bends}
    angles = _ANGLES[random.integers(len(_ANGLES))]
    bends = [replace(models[kind], angle=float(a)) for kind in ("H", "E") for a in angles]
    if random.random() < 0.7:
        bends.append(models["twist"])
    if random.random() < 0.2:  # cheap twists, and E bends that are dear
        costs = {"H": 20.0, "E": 300.0, "twist": 0.0}
        bends = [replace(bend, cost=costs[bend.kind]) for bend in bends]
    return replace(whole, bends=tuple(bends))


def _route(random: Generator, gauge: Gauge, rules: Rules, floor: Array, has_walls: bool) -> Route:
    """A walk through frames that a bracket can hold, with many straights at their shortest."""
    along, broad = np.eye(3)[random.permutation(3)[:2]] * random.choice([-1, 1])
    start = frame = floor @ frame_of(along, broad)
    axis = floor[:, 2] if has_walls else start[:, 2]
    bends: list[Bend] = []
    for _ in range(random.choice([0, 1, 2, 2, 3, 3, 4, 5, 7])):
        bend = gauge.bends[random.integers(len(gauge.bends))]
        if rules.custom_bends and random.random() < 0.5:
            # The second of two often undoes the first, so that the ports stay square.
            undone = bends[-1] if bends and bends[-1].custom else None
            bend = undone or replace(bend, angle=random.uniform(2, 88), cost=2 * bend.cost)
            bend = replace(bend, angle=-bend.angle, custom=True)
        else:
            bend = replace(bend, angle=bend.angle * float(random.choice([-1, 1])))
        if np.abs(axis @ frame @ bend.rotation)[:2].min() < 1e-9:
            bends.append(bend)
            frame = frame @ bend.rotation
    least = [rules.min_straight] * (len(bends) + 1)
    if bends:
        least[0], least[-1] = rules.lead(bends[0]), rules.lead(bends[-1])
    more = random.uniform(0, 1, len(least)) * random.choice([0, 20, 300, 300], len(least))
    straights = np.maximum(least + more, 0.0 if bends else 1.0)
    point = random.uniform(-120, 120, 3)
    return Route(Pose.of(point, start), tuple(straights.tolist()), tuple(bends))


def _connection(
    random: Generator, name: str, gauge: Gauge, route: Route, plain: bool
) -> Connection:
    end = route.end
    ports = _port(random, route.start), _port(random, Pose.of(end.point, end.frame * (-1, 1, -1)))
    connection = Connection(name, gauge, *ports)
    if not plain and random.random() < 0.35:
        tolerance = float(random.choice([0, 0.1, 0.1, 10, 150]))
        length = max(route.true_length + tolerance * _share(random, 1)[0], 1.0)
        connection = replace(connection, length=length, length_tolerance=tolerance)
    if not plain and random.random() < 0.35:
        connection = replace(connection, waypoints=_waypoints(random, route))
    return connection


def _share(random: Generator, count: int) -> Array:
    """Of a tolerance: all of it, either way, as often as not."""
    return np.clip(random.uniform(-2, 2, count), -1, 1)


def _port(random: Generator, end: Pose) -> Port:
    frame, tolerance = end.frame, np.zeros(3)
    if random.random() < 0.25:
        tolerance = random.choice([0.0, 0.5, 10.0, 60.0], 3)
    if random.random() < 0.05:  # out of true, as imported ports are
        frame = frame @ rotation(int(random.integers(3)), random.uniform(0.02, 0.095))
    pose = Pose.of(end.point + frame @ (tolerance * _share(random, 3)), frame)
    if random.random() < 0.1:  # as a file may give it
        point = np.round(pose.point, random.choice([3, 4, 6]))
        pose = Pose(*map(vector, (point, np.round(pose.direction, 6), np.round(pose.broad, 6))))
    return Port(pose.point, pose.direction, pose.broad, tolerance=vector(tolerance))


def _waypoints(random: Generator, route: Route) -> tuple[Waypoint, ...]:
    corners, directions, waypoints = route.corners, route.frames[:, :, 2], []
    places = np.sort(random.uniform(0, len(directions), random.integers(1, 4)))
    if random.random() < 0.4:  # cubes that overlap, so that their order is in doubt
        places[:] = places[0]
    tolerance = float(random.choice([0, 2, 25, 25]))
    for place in places:
        k = int(place)
        point = corners[k] + (place - k) * (corners[k + 1] - corners[k])
        heading = vector(directions[k]) if random.random() < 0.3 else None
        waypoints.append(
            Waypoint(vector(point + tolerance * _share(random, 3)), tolerance, heading)
        )
    return tuple(waypoints)


def _walls(
    random: Generator, corners: Array, floor: Array, gauge: Gauge, rules: Rules
) -> tuple[Wall, ...]:
    """A floor whose layer just holds the corners, in one piece or two; at times a side wall too."""
    spare = random.choice([0.01, 30.0, 400.0], (2, 3))
    low, high = corners.min(axis=0) - spare[0], corners.max(axis=0) + spare[1]
    room = math.hypot(*gauge.outer) / 2 + rules.clearance
    low[2] -= room

    def wall(name: str, axis: int, low: Array, high: Array) -> Wall:
        ring = np.roll([(0, 0, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1)], axis, axis=1)
        outline = tuple(vector(floor @ point) for point in low + ring * (high - low))
        return Wall(name, outline, vector(floor[:, axis]), float(high[axis] - low[axis]))

    walls = [wall("Floor", 2, low, high)]
    if random.random() < 0.25:
        joint = (low[0] + high[0]) / 2
        left, right = np.array([joint, *high[1:]]), np.array([joint, *low[1:]])
        walls = [wall("Left", 2, low, left), wall("Right", 2, right, high)]
    if random.random() < 0.25:
        walls.append(wall("Side", 1, low - (0, room, 0), high))
    return tuple(walls)


def _with_components(
    random: Generator, problem: Problem, routes: dict[str, Route], floor: Array
) -> Problem:
    """A unit behind each fixed start, and boxes nearby that leave the routes clear."""
    boxes, connections = [], []
    for connection in problem.connections:
        port, corners = connection.start, routes[connection.name].corners
        if not any(port.tolerance):
            unit = port.point + (CUBE * (20, 20, 10) - (0, 0, 10)) @ port.frame.T
            boxes.append(Component(f"Unit of {connection.name}", unit))
            connection = replace(connection, start=replace(port, component=boxes[-1].name))
        connections.append(connection)
        for _ in range(6):
            centre = random.dirichlet(np.ones(len(corners))) @ corners + random.normal(0, 30, 3)
            box = centre + (CUBE * random.uniform(3, 50, 3)) @ floor.T
            boxes.append(Component(f"Box {len(boxes)}", box))
    problem = replace(problem, connections=tuple(connections), components=tuple(boxes))
    checker = Checker(problem)
    hit = {fault.other for c in connections for fault in checker.check(c, routes[c.name])}
    return replace(problem, components=tuple(box for box in boxes if box.name not in hit))


class _Allowance(threading.Event):
    """A stop after so much processor time, which a busy machine does not shorten."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self._end = time.process_time() + seconds

    def is_set(self) -> bool:
        return time.process_time() > self._end


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seconds", type=float, default=0.3, help="of CPU for each connection")
    arguments = parser.parse_args()
    warm_up()
    tallies, false, began = {kind: Counter[str]() for kind in _KINDS}, 0, time.process_time()
    for seed in range(arguments.first, arguments.first + arguments.count):
        kind = _KINDS[seed % len(_KINDS)]
        case = planted(seed, kind)
        outcomes = solved(case, _Allowance(arguments.seconds * len(case.routes)))
        tallies[kind].update(outcome.status.value for outcome in outcomes)
        for text in refuted(case, outcomes):
            false += 1
            print(f"seed {seed}, {kind}, {case.options.method}: {text}", flush=True)
    for kind, tally in tallies.items():
        print(f"{kind}: " + ", ".join(f"{tally[s.value]} {s.value}" for s in Status))
    seconds = time.process_time() - began
    print(f"{arguments.count} problems in {seconds:.0f} s of CPU: {false} false claims")
    return min(false, 1)


if __name__ == "__main__":
    sys.exit(main())
