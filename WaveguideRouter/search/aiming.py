"""Aiming: the one or two bends that take a ray of the beam to a waypoint, or into the end port."""

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.search.bands import (
    ESTIMATE,
    FIRST_EDGE,
    FROM_NODE,
    ORIGIN,
    TAIL_EDGES,
    TAIL_RUNS,
    Beam,
    Ray,
    Tuning,
    least_run,
    offer,
)
from WaveguideRouter.search.clashes import heads_right
from WaveguideRouter.search.network import (
    BENDS_LEFT,
    COST,
    COST_LEFT,
    HALF,
    LEAD,
    MOVE,
    TARGET,
    Network,
)
from WaveguideRouter.search.task import TOLERANCE, Task
from WaveguideRouter.space.rays import axes_of, run_length
from WaveguideRouter.space.region import Obstacles
from WaveguideRouter.space.trails import Trails, trail_length
from WaveguideRouter.space.vectors import along, cross, dot, minus, norm, row


@inner
def passing_at(task: Task, ray: Ray, leg: int, earliest: float) -> float:
    """Where a ray passes through the next waypoint, if it does."""
    if leg == len(task.waypoints) or not heads_right(task, leg, ray.direction):
        return math.inf
    offset = minus(row(task.waypoints, leg), ray.origin)
    run = min(max(dot(offset, ray.direction), earliest), ray.room)
    miss = norm(along(offset, ray.direction, -run))
    return run if miss <= task.waypoints[leg, TOLERANCE] + 1e-4 else math.inf


@inner
def aim(
    network: Network, task: Task, trails: Trails, beam: Beam, tuning: Tuning,
    ray: Ray, leg: int, earliest: float, band: int,
) -> None:  # fmt: skip
    """Offer the corners from which one bend, or two, lead exactly through the next waypoint."""
    point = row(task.waypoints, leg)
    beyond = trail_length(trails, leg + 1, point)
    for edge in range(network.first[ray.frame], network.first[ray.frame + 1]):
        move, middle = network.edges[edge, MOVE], network.edges[edge, TARGET]
        least = max(least_run(network, task, ray.edge, move), earliest)
        rest = along(minus(point, ray.origin), ray.direction, -least)
        second = row(network.axes, 3 * middle + 2)
        run, onward, miss = _two_lengths(rest, ray.direction, second, ray.room - least, math.inf)
        best, spent = math.inf, network.moves[move, COST] + tuning.thrift * (ray.bends + 1)
        if miss <= task.waypoints[leg, TOLERANCE] + 1e-4 and heads_right(task, leg, second):
            best = task.cost_per_mm * (run + onward)
            best += _beyond(network, task, tuning, middle, ray.bends + 1, leg + 1)
        for later in range(network.first[middle], network.first[middle + 1] * (best == math.inf)):
            turn, frame = network.edges[later, MOVE], network.edges[later, TARGET]
            third, between = row(network.axes, 3 * frame + 2), least_run(network, task, edge, turn)
            a, b, c = _three_lengths(along(rest, second, -between), ray.direction, second, third)
            if min(a, b, c) >= 0 and least + a <= ray.room and heads_right(task, leg, third):
                cost = network.moves[turn, COST] + task.cost_per_mm * (a + between + b + c)
                cost += tuning.thrift + _beyond(
                    network, task, tuning, frame, ray.bends + 2, leg + 1
                )
                if cost < best:
                    best, run = cost, a
        if best < math.inf and least <= ray.room:
            score = ray.spent + spent + best + task.cost_per_mm * (least + beyond)
            trail = beyond + norm(along(rest, ray.direction, -run))
            offer(task, beam, tuning, ray, least + run, leg, edge, trail, score, band)


@inner
def _beyond(
    network: Network, task: Task, tuning: Tuning, frame: int, bends: int, leg: int
) -> float:
    """The score of the bends needed past a waypoint; infinite if too few are left."""
    needed = network.to_goal[frame, BENDS_LEFT]
    if bends + needed > task.max_bends:
        return math.inf
    weight = 1.0 if leg == len(task.waypoints) else tuning.caution
    return float(weight * (network.to_goal[frame, COST_LEFT] + tuning.thrift * needed))


@inner
def arrive(
    network: Network, task: Task, obstacles: Obstacles, beam: Beam, tuning: Tuning, ray: Ray
) -> None:
    """Note each way in which one more bend, or two, bring a ray near enough to the end port."""
    last = row(network.axes, 3 * network.goal + 2)
    offset, near = minus(task.end, ray.origin), tuning.step + tuning.end_give
    for edge in range(network.first[ray.frame], network.first[ray.frame + 1]):
        move, middle = network.edges[edge, MOVE], network.edges[edge, TARGET]
        if network.to_goal[middle, BENDS_LEFT] > 1:
            continue
        least, second = least_run(network, task, ray.edge, move), row(network.axes, 3 * middle + 2)
        laters = range(network.first[middle], network.first[middle + 1])
        for later in range(-1, 0) if middle == network.goal else laters:
            if later >= 0 and (
                network.edges[later, TARGET] != network.goal or ray.bends + 2 > task.max_bends
            ):
                continue
            final = move if later < 0 else network.edges[later, MOVE]
            between = 0.0 if later < 0 else least_run(network, task, edge, final)
            lead = network.moves[final, HALF] + network.moves[final, LEAD]
            rest = along(along(along(offset, ray.direction, -least), second, -between), last, -lead)
            room, end_room = ray.room - least, tuning.end_room - lead
            if later < 0:
                a, c, miss = _two_lengths(rest, ray.direction, last, room, end_room)
                b, spent = 0.0, network.moves[move, COST]
            else:
                a, b, c = _three_lengths(rest, ray.direction, second, last)
                a, b, c = max(min(a, room), 0.0), max(b, 0.0), max(min(c, end_room), 0.0)
                miss = norm(along(along(along(rest, ray.direction, -a), second, -b), last, -c))
                spent = network.moves[move, COST] + network.moves[final, COST]
            if miss > near or room < -near or end_room < -near or ray.bends >= task.max_bends:
                continue
            a, b, c = a + least, b + between, c + lead
            estimate = ray.spent + spent + task.cost_per_mm * (a + b + c + 2 * miss)
            slot = ((ray.plan * 127 + edge) * 127 + later) % (len(beam.arrivals) // 2)
            slot = 2 * slot + (miss > 1e-4)
            if estimate >= beam.arrivals[slot, ESTIMATE]:
                continue
            if later >= 0:
                corner, axes = along(ray.origin, ray.direction, a), axes_of(network.axes, middle)
                zone = network.zones[middle]
                if run_length(obstacles, corner, axes, task.section, b, zone, 0)[0] < b - miss:
                    continue
            arrival = beam.arrivals[slot]
            arrival[ESTIMATE], arrival[FROM_NODE], arrival[FIRST_EDGE] = (
                estimate,
                ray.parent,
                ray.edge,
            )
            arrival[ORIGIN], arrival[ORIGIN + 1], arrival[ORIGIN + 2] = ray.origin
            arrival[TAIL_EDGES], arrival[TAIL_EDGES + 1] = edge, later
            arrival[TAIL_RUNS], arrival[TAIL_RUNS + 1], arrival[TAIL_RUNS + 2] = a, b, c


@inner
def _two_lengths(
    offset: Vector, first: Vector, second: Vector, most_first: float, most_second: float
) -> Vector:
    """The two lengths, within their limits, that come nearest; and by how much they miss."""
    cos, on_first, on_second = dot(first, second), dot(offset, first), dot(offset, second)
    a = (on_first - cos * on_second) / (1 - cos * cos) if abs(cos) < 1 - 1e-9 else 0.0
    a = max(min(a, most_first), 0.0)
    b = max(min(on_second - cos * a, most_second), 0.0)
    a = max(min(on_first - cos * b, most_first), 0.0)
    return a, b, norm(along(along(offset, first, -a), second, -b))


@inner
def _three_lengths(offset: Vector, first: Vector, second: Vector, third: Vector) -> Vector:
    """By Cramer's rule; all negative if the directions lie in one plane."""
    normal = cross(second, third)
    volume = dot(first, normal)
    if abs(volume) < 1e-4:
        return -1.0, -1.0, -1.0
    return (
        dot(offset, normal) / volume,
        dot(offset, cross(third, first)) / volume,
        dot(offset, cross(first, second)) / volume,
    )
