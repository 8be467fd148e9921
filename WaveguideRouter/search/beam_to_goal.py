"""Aiming: the one or two bends that take a ray of the beam to a waypoint, or into the end port."""

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.search.beam_nodes import (
    ESTIMATE,
    FIRST_EDGE,
    FROM_NODE,
    ORIGIN,
    TAIL_EDGES,
    TAIL_RUNS,
    Beam,
    Ray,
    ScaledSettings,
    add_node,
    min_segment,
)
from WaveguideRouter.search.collisions import direction_allowed
from WaveguideRouter.search.connection_graph import (
    BENDS_LEFT,
    COST,
    COST_LEFT,
    HALF,
    LEAD,
    MOVE,
    TARGET,
    PackedGraph,
)
from WaveguideRouter.search.route_query import TOLERANCE, RouteQuery
from WaveguideRouter.space.distance_field import DistanceField, distance_at
from WaveguideRouter.space.obstacle_tree import ObstacleTree
from WaveguideRouter.space.rays import axes_of, free_length
from WaveguideRouter.space.vectors import along, cross, dot, minus, norm, row


@inner
def waypoint_crossing(query: RouteQuery, ray: Ray, leg: int, earliest: float) -> float:
    """Where a ray passes through the next waypoint, if it does."""
    if leg == len(query.waypoints) or not direction_allowed(query, leg, ray.direction):
        return math.inf
    offset = minus(row(query.waypoints, leg), ray.origin)
    run = min(max(dot(offset, ray.direction), earliest), ray.room)
    miss = norm(along(offset, ray.direction, -run))
    return run if miss <= query.waypoints[leg, TOLERANCE] + 1e-4 else math.inf


@inner
def add_waypoint_corners(
    graph: PackedGraph, query: RouteQuery, field: DistanceField, beam: Beam,
    settings: ScaledSettings, ray: Ray, leg: int, earliest: float, band: int,
) -> None:  # fmt: skip
    """Offer the corners from which one bend, or two, lead exactly through the next waypoint."""
    point = row(query.waypoints, leg)
    beyond = distance_at(field, leg + 1, point)
    for edge in range(graph.first[ray.frame], graph.first[ray.frame + 1]):
        move, middle = graph.edges[edge, MOVE], graph.edges[edge, TARGET]
        least = max(min_segment(graph, query, ray.edge, move), earliest)
        rest = along(minus(point, ray.origin), ray.direction, -least)
        second = row(graph.axes, 3 * middle + 2)
        run, onward, miss = _two_lengths(rest, ray.direction, second, ray.room - least, math.inf)
        best, spent = math.inf, graph.moves[move, COST] + settings.bend_penalty * (ray.bends + 1)
        if miss <= query.waypoints[leg, TOLERANCE] + 1e-4 and direction_allowed(query, leg, second):
            best = query.cost_per_mm * (run + onward)
            best += _beyond(graph, query, settings, middle, ray.bends + 1, leg + 1)
        for later in range(graph.first[middle], graph.first[middle + 1] * (best == math.inf)):
            turn, frame = graph.edges[later, MOVE], graph.edges[later, TARGET]
            third, between = row(graph.axes, 3 * frame + 2), min_segment(graph, query, edge, turn)
            a, b, c = _three_lengths(along(rest, second, -between), ray.direction, second, third)
            if min(a, b, c) >= 0 and least + a <= ray.room and direction_allowed(query, leg, third):
                cost = graph.moves[turn, COST] + query.cost_per_mm * (a + between + b + c)
                cost += settings.bend_penalty + _beyond(
                    graph, query, settings, frame, ray.bends + 2, leg + 1
                )
                if cost < best:
                    best, run = cost, a
        if best < math.inf and least <= ray.room:
            score = ray.spent + spent + best + query.cost_per_mm * (least + beyond)
            distance = beyond + norm(along(rest, ray.direction, -run))
            add_node(query, beam, settings, ray, least + run, leg, edge, distance, score, band)


@inner
def _beyond(
    graph: PackedGraph,
    query: RouteQuery,
    settings: ScaledSettings,
    frame: int,
    bends: int,
    leg: int,
) -> float:
    """The score of the bends needed past a waypoint; infinite if too few are left."""
    needed = graph.to_goal[frame, BENDS_LEFT]
    if bends + needed > query.max_bends:
        return math.inf
    weight = 1.0 if leg == len(query.waypoints) else settings.heuristic_weight
    return float(weight * (graph.to_goal[frame, COST_LEFT] + settings.bend_penalty * needed))


@inner
def record_arrivals(
    graph: PackedGraph,
    query: RouteQuery,
    obstacles: ObstacleTree,
    beam: Beam,
    settings: ScaledSettings,
    ray: Ray,
) -> None:
    """Note each way in which one more bend, or two, bring a ray near enough to the end port."""
    last = row(graph.axes, 3 * graph.goal + 2)
    offset, near = minus(query.end, ray.origin), settings.step + settings.end_slack
    for edge in range(graph.first[ray.frame], graph.first[ray.frame + 1]):
        move, middle = graph.edges[edge, MOVE], graph.edges[edge, TARGET]
        if graph.to_goal[middle, BENDS_LEFT] > 1:
            continue
        least, second = min_segment(graph, query, ray.edge, move), row(graph.axes, 3 * middle + 2)
        laters = range(graph.first[middle], graph.first[middle + 1])
        for later in range(-1, 0) if middle == graph.goal else laters:
            if later >= 0 and (
                graph.edges[later, TARGET] != graph.goal or ray.bends + 2 > query.max_bends
            ):
                continue
            final = move if later < 0 else graph.edges[later, MOVE]
            between = 0.0 if later < 0 else min_segment(graph, query, edge, final)
            lead = graph.moves[final, HALF] + graph.moves[final, LEAD]
            rest = along(along(along(offset, ray.direction, -least), second, -between), last, -lead)
            room, end_room = ray.room - least, settings.end_room - lead
            if later < 0:
                a, c, miss = _two_lengths(rest, ray.direction, last, room, end_room)
                b, spent = 0.0, graph.moves[move, COST]
            else:
                a, b, c = _three_lengths(rest, ray.direction, second, last)
                a, b, c = max(min(a, room), 0.0), max(b, 0.0), max(min(c, end_room), 0.0)
                miss = norm(along(along(along(rest, ray.direction, -a), second, -b), last, -c))
                spent = graph.moves[move, COST] + graph.moves[final, COST]
            if miss > near or room < -near or end_room < -near or ray.bends >= query.max_bends:
                continue
            a, b, c = a + least, b + between, c + lead
            estimate = ray.spent + spent + query.cost_per_mm * (a + b + c + 2 * miss)
            slot = ((ray.plan * 127 + edge) * 127 + later) % (len(beam.arrivals) // 2)
            slot = 2 * slot + (miss > 1e-4)
            if estimate >= beam.arrivals[slot, ESTIMATE]:
                continue
            if later >= 0:
                corner, axes = along(ray.origin, ray.direction, a), axes_of(graph.axes, middle)
                zone = graph.zones[middle]
                if free_length(obstacles, corner, axes, query.section, b, zone, 0)[0] < b - miss:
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
