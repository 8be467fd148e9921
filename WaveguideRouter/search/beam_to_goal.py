"""Finds the one or two bends that take a ray of the beam to a waypoint, or into the end port."""

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.search.beam_nodes import Beam, Ray, ScaledSettings, add_node
from WaveguideRouter.search.connection_graph import TARGET, PackedGraph, direction_of, move_of
from WaveguideRouter.search.length_lp import shortest_segment
from WaveguideRouter.search.route_query import RouteQuery
from WaveguideRouter.search.stages import section_of
from WaveguideRouter.search.waypoints import direction_allowed
from WaveguideRouter.space.distance_field import DistanceField, distance_at
from WaveguideRouter.space.obstacle_tree import ObstacleTree
from WaveguideRouter.space.rays import axes_of, free_length
from WaveguideRouter.space.records import Record, load, store
from WaveguideRouter.space.vectors import along, cross, dot, minus, norm


@inner
def run_to(query: RouteQuery, ray: Ray, leg: int, earliest: float) -> float:
    """Return how far along a ray it passes through the next waypoint, or infinity."""
    if leg == len(query.waypoints) or not direction_allowed(query.waypoints[leg], ray.direction):
        return math.inf
    offset = minus(load(query.waypoints[leg].point), ray.origin)
    run = min(max(dot(offset, ray.direction), earliest), ray.max_run)
    miss = norm(along(offset, ray.direction, -run))
    return run if miss <= query.waypoints[leg].tolerance + 1e-4 else math.inf


@inner
def add_waypoint_corners(
    graph: PackedGraph, query: RouteQuery, field: DistanceField, beam: Beam,
    settings: ScaledSettings, ray: Ray, leg: int, earliest: float, band: int,
) -> None:  # fmt: skip
    """Add the corners from which one bend, or two, lead exactly through the next waypoint."""
    waypoint, first, penalty = query.waypoints[leg], ray.direction, settings.bend_penalty
    beyond, spare = distance_at(field, leg + 1, load(waypoint.point)), query.max_bends - ray.bends
    weight = 1.0 if leg + 1 == len(query.waypoints) else settings.heuristic_weight
    for edge in range(graph.first[ray.frame], graph.first[ray.frame + 1]):
        move, middle = move_of(graph, edge), graph.edges[edge, TARGET]
        least = max(shortest_segment(graph, query, ray.edge, edge), earliest)
        rest = along(minus(load(waypoint.point), ray.origin), first, -least)
        second, best = direction_of(graph, middle), math.inf
        run, onward, miss = _two_lengths(rest, first, second, ray.max_run - least, math.inf)
        if miss <= waypoint.tolerance + 1e-4 and direction_allowed(waypoint, second):
            best = query.cost_per_mm * (run + onward)
            best += _score_left(graph.to_goal[middle], spare - 1, weight, penalty)
        for later in range(graph.first[middle], graph.first[middle + 1] * (best == math.inf)):
            turn, frame = move_of(graph, later), graph.edges[later, TARGET]
            third, between = direction_of(graph, frame), shortest_segment(graph, query, edge, later)
            a, b, c = _three_lengths(along(rest, second, -between), first, second, third)
            reaches = min(a, b, c) >= 0 and least + a <= ray.max_run
            if reaches and direction_allowed(waypoint, third):
                cost = turn.cost + query.cost_per_mm * (a + between + b + c)
                cost += penalty + _score_left(graph.to_goal[frame], spare - 2, weight, penalty)
                if cost < best:
                    best, run = cost, a
        if best < math.inf and least <= ray.max_run:
            cost = move.cost + penalty * (ray.bends + 1)
            score = ray.cost + cost + best + query.cost_per_mm * (least + beyond)
            distance = beyond + norm(along(rest, first, -run))
            add_node(query, beam, settings, ray, least + run, leg, edge, distance, score, band)


@inner
def _score_left(to_goal: Record, spare_bends: int, weight: float, penalty: float) -> float:
    """Return the score of the bends needed past a waypoint, or infinity if too few are left."""
    if to_goal.bends > spare_bends:
        return math.inf
    return float(weight * (to_goal.cost + penalty * to_goal.bends))


@inner
def record_arrivals(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, beam: Beam,
    settings: ScaledSettings, ray: Ray,
) -> None:  # fmt: skip
    """Record each way in which one more bend, or two, bring a ray near enough to the end port."""
    first, last, spare = ray.direction, direction_of(graph, graph.goal), query.max_bends - ray.bends
    offset, near = minus(query.end, ray.origin), settings.step + settings.end_slack
    for edge in range(graph.first[ray.frame], graph.first[ray.frame + 1]):
        move, middle = move_of(graph, edge), graph.edges[edge, TARGET]
        if graph.to_goal[middle].bends > 1:
            continue
        least, second = shortest_segment(graph, query, ray.edge, edge), direction_of(graph, middle)
        laters = range(graph.first[middle], graph.first[middle + 1])
        for later in range(-1, 0) if middle == graph.goal else laters:
            if later >= 0 and (graph.edges[later, TARGET] != graph.goal or spare < 2):
                continue
            final = move_of(graph, edge if later < 0 else later)
            between = 0.0 if later < 0 else shortest_segment(graph, query, edge, later)
            lead = final.room + final.lead
            rest = along(along(along(offset, first, -least), second, -between), last, -lead)
            most_a, most_c = ray.max_run - least, settings.end_run - lead
            if later < 0:
                a, c, miss = _two_lengths(rest, first, last, most_a, most_c)
                b, cost = 0.0, move.cost
            else:
                a, b, c = _three_lengths(rest, first, second, last)
                a, b, c = max(min(a, most_a), 0.0), max(b, 0.0), max(min(c, most_c), 0.0)
                miss = norm(along(along(along(rest, first, -a), second, -b), last, -c))
                cost = move.cost + final.cost
            if miss > near or most_a < -near or most_c < -near or spare < 1:
                continue
            a, b, c = a + least, b + between, c + lead
            estimate = ray.cost + cost + query.cost_per_mm * (a + b + c + 2 * miss)
            slot = ((ray.plan_hash * 127 + edge) * 127 + later) % (len(beam.arrivals) // 2)
            arrival = beam.arrivals[2 * slot + (miss > 1e-4)]
            if estimate >= arrival.estimate:
                continue
            if later >= 0:
                corner, axes = along(ray.origin, first, a), axes_of(graph.axes, middle)
                zone, section = graph.zones[middle], section_of(graph, query, middle)
                if free_length(obstacles, corner, axes, section, b, zone, 0)[0] < b - miss:
                    continue
            arrival.estimate, arrival.parent, arrival.edge = estimate, ray.parent, ray.edge
            arrival.first_edge, arrival.second_edge = edge, later
            store(arrival.origin, ray.origin)
            store(arrival.runs, (a, b, c))


@inner
def _two_lengths(
    offset: Vector, first: Vector, second: Vector, most_first: float, most_second: float
) -> Vector:
    """Return the two lengths, within their limits, that come nearest, and their miss."""
    cos, on_first, on_second = dot(first, second), dot(offset, first), dot(offset, second)
    a = (on_first - cos * on_second) / (1 - cos * cos) if abs(cos) < 1 - 1e-9 else 0.0
    a = max(min(a, most_first), 0.0)
    b = max(min(on_second - cos * a, most_second), 0.0)
    a = max(min(on_first - cos * b, most_first), 0.0)
    return a, b, norm(along(along(offset, first, -a), second, -b))


@inner
def _three_lengths(offset: Vector, first: Vector, second: Vector, third: Vector) -> Vector:
    """Solve by Cramer's rule. All three are negative if the directions lie in one plane."""
    normal = cross(second, third)
    volume = dot(first, normal)
    if abs(volume) < 1e-4:
        return -1.0, -1.0, -1.0
    return (
        dot(offset, normal) / volume,
        dot(offset, cross(third, first)) / volume,
        dot(offset, cross(first, second)) / volume,
    )
