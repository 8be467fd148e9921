"""Expands the nodes of a beam search: casts a ray after each bend, and puts corners along it.

Nodes are sorted into bands by the distance left, so only those that have come equally far
compete. No LP is solved here: a ray that can nearly be bent into the end port is only recorded.
The factors in the steps and scores are judgements, which trade the route's cost against time.
"""

import math

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.search.beam_nodes import (
    HASH_MODULUS,
    Beam,
    Ray,
    ScaledSettings,
    add_node,
)
from WaveguideRouter.search.beam_to_goal import add_waypoint_corners, record_arrivals, run_to
from WaveguideRouter.search.connection_graph import (
    INLINE,
    TARGET,
    PackedGraph,
    direction_of,
    move_of,
    stage_of,
)
from WaveguideRouter.search.length_lp import shortest_segment
from WaveguideRouter.search.route_query import HIGHEST, LOWEST, RouteQuery
from WaveguideRouter.search.stages import body_of, section_of, within_of
from WaveguideRouter.space.distance_field import DistanceField, distance_at
from WaveguideRouter.space.obstacle_tree import ObstacleTree
from WaveguideRouter.space.rays import axes_of, free_length, sidestep
from WaveguideRouter.space.records import Record, load
from WaveguideRouter.space.vectors import along, minus, norm

_LONGEST_PART = 4  # steps from where a part begins to its middle, as far as the beam is concerned


@kernel
def expand_nodes(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, field: DistanceField,
    beam: Beam, settings: ScaledSettings, band: int, rank: int, most: int,
) -> tuple[int, int]:  # fmt: skip
    """Expand `most` nodes from a band and a rank in it on, and return where to go on."""
    while band < len(beam.counts) and most > 0:
        if rank >= beam.counts[band]:
            band, rank = band + 1, 0
            continue
        index = beam.heaps[band, rank]
        node = beam.nodes[index]
        edges = range(graph.first[node.frame], graph.first[node.frame + 1])
        if index == 0 or node.only_edge >= 0:  # Node 0 is the port, which has no bend.
            edges = range(node.only_edge, node.only_edge + 1)
        for edge in edges:
            _expand_edge(graph, query, obstacles, field, beam, settings, index, edge, band)
        rank, most = rank + 1, most - 1
    return band, rank


@inner
def _expand_edge(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, field: DistanceField,
    beam: Beam, settings: ScaledSettings, index: int, edge: int, band: int,
) -> None:  # fmt: skip
    """Cast the ray that leaves a node by a bend.

    Where it only clips an obstacle, slide the corner until it clears. So a gap is found however
    narrow it is, although the corners lie a step apart.
    """
    node, least, most = beam.nodes[index], 0.0, 0.0
    if edge >= 0:
        least = shortest_segment(graph, query, node.edge, edge) - node.run
        most = node.max_run - node.run
        if least > most:
            return
    shift, reached = max(least, 0.0), 0.0
    least, most = max(least, -0.6 * settings.step), min(most, shift + 0.6 * settings.step)
    for _ in range(3 if node.only_edge < 0 else 1):
        ray, piece = _cast(graph, query, obstacles, settings, node, index, edge, shift)
        if ray.max_run > max(reached, ray.half + query.min_straight):
            leg = _add_corners(graph, query, field, beam, settings, ray, reached, band)
            if leg == len(query.waypoints) and graph.to_goal[ray.frame].bends <= 2:
                record_arrivals(graph, query, obstacles, beam, settings, ray)
            reached = ray.max_run + settings.step
        if piece < 0 or edge < 0:
            return
        axes, slide = axes_of(graph.axes, ray.frame), direction_of(graph, node.frame)
        back, ahead, section = least - shift, most - shift, section_of(graph, query, ray.frame)
        more = sidestep(obstacles, piece, ray.origin, axes, section, slide, back, ahead)
        if more == math.inf:
            return
        shift += more
        least, most = (shift, most) if more > 0 else (least, shift)


@inner
def _cast(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, settings: ScaledSettings,
    node: Record, index: int, edge: int, shift: float,
) -> tuple[Ray, int]:  # fmt: skip
    """Return the ray from `shift` past a node, and what stops it. A hopeless one has no length."""
    origin, cost, frame = load(node.corner), node.cost, node.frame
    half, run, bends, piece = 0.0, query.port_reach[0], 0, -1
    if edge >= 0:
        half, bends = move_of(graph, edge).room, node.bends + 1
        origin = along(origin, direction_of(graph, frame), shift)
        cost += move_of(graph, edge).cost + query.cost_per_mm * shift
        frame = graph.edges[edge, TARGET]
        rest = query.cost_per_mm * (norm(minus(query.end, origin)) - settings.end_slack)
        pays = cost + rest + graph.to_goal[frame].cost < settings.cutoff
        run = math.inf if pays and bends + graph.to_goal[frame].bends <= query.max_bends else 0.0
    axes = axes_of(graph.axes, frame)
    for k in range(3):
        if abs(axes[2][k]) > 1e-6:
            bound = query.boxes[HIGHEST if axes[2][k] > 0 else LOWEST, k]
            run = min(run, (bound - origin[k]) / axes[2][k])
    if run > 0 and edge >= 0 and move_of(graph, edge).axis == INLINE:
        narrow, broad, flange = body_of(graph, query, edge)
        start, length = along(origin, axes[2], -half - flange), 2 * (half + flange)
        body = narrow, broad, query.section[2]
        if free_length(obstacles, start, axes, body, length, graph.zones[frame], 0)[1] >= 0:
            run = 0.0
    if run > half + query.min_straight:
        zone, exempt = graph.zones[frame], settings.exempt * (edge < 0)
        section = section_of(graph, query, frame)
        run, piece = free_length(obstacles, origin, axes, section, run, zone, exempt)
    plan_hash = (node.plan_hash * 8191 + edge + 2) % HASH_MODULUS
    return Ray(origin, axes[2], frame, index, edge, half, run, cost, bends, plan_hash), piece


@inner
def _add_corners(
    graph: PackedGraph, query: RouteQuery, field: DistanceField, beam: Beam,
    settings: ScaledSettings, ray: Ray, beyond: float, band: int,
) -> int:  # fmt: skip
    """Add nodes along a ray, a step apart. Return how many waypoints are passed at its end."""
    leg, stops, left = beam.nodes[ray.parent].leg, len(query.waypoints), graph.to_goal[ray.frame]
    run, distance = max(ray.half + query.min_straight + 2.0, beyond), math.inf
    passing = run_to(query, ray, leg, 0.0)
    if leg < stops and passing == math.inf:
        add_waypoint_corners(graph, query, field, beam, settings, ray, leg, 0.0, band)
    # Nodes that have placed their in-line pieces go first, or all would put that off to the end.
    pending = abs(stage_of(graph, graph.goal) - stage_of(graph, ray.frame))
    farthest = within_of(graph, query, ray.frame) + _LONGEST_PART * settings.step
    while True:
        last = run >= ray.max_run - 0.01
        run = min(run, ray.max_run - 0.01)
        if pending and norm(minus(along(ray.origin, ray.direction, run), query.start)) > farthest:
            return int(leg)
        while passing <= run + 0.02:
            leg, earliest, distance = leg + 1, passing, math.inf
            passing = run_to(query, ray, leg, earliest)
            if leg < stops and passing == math.inf:
                add_waypoint_corners(graph, query, field, beam, settings, ray, leg, earliest, band)
        # In a gap that the grid does not see, go by the last distance known.
        known = min(distance, settings.distance - band * settings.band_depth / (2 if stops else 1))
        here = distance_at(field, leg, along(ray.origin, ray.direction, run))
        distance, cost = here if here < math.inf else known, ray.cost + query.cost_per_mm * run
        least_left = 0.88 * distance - field.spacing - settings.end_slack  # The grid overestimates.
        if cost + left.cost + query.cost_per_mm * least_left < settings.cutoff:
            # Far from the end, obstacles will call for bends that turn the frame anyway.
            weight = max(settings.heuristic_weight, 1 - distance / (50 * query.section[1]))
            score = cost + query.cost_per_mm * (distance + pending * settings.step)
            score += weight * left.cost
            score += settings.bend_penalty * (ray.bends + weight * left.bends)
            add_node(query, beam, settings, ray, run, leg, -1, distance, score, band)
        if last:
            return int(leg)
        run += settings.step
