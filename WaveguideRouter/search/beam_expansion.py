"""The beam: rays and corners, grown from one port towards the other among the obstacles.

A node is a corner at the end of a ray. Nodes are sorted into bands by the trail length left,
so only those that have come equally far compete, and each band keeps its few best. No length
program is solved here: a ray that can nearly be bent into the end port is only noted, and
fitting then finds its exact lengths.
"""

import math

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.beam_nodes import (
    BENDS,
    EDGE,
    FRAME,
    LEG,
    ONLY_EDGE,
    PLAN,
    ROOM,
    RUN,
    SPENT,
    Beam,
    Ray,
    ScaledSettings,
    add_node,
    min_segment,
)
from WaveguideRouter.search.beam_to_goal import (
    add_waypoint_corners,
    record_arrivals,
    waypoint_crossing,
)
from WaveguideRouter.search.connection_graph import (
    BENDS_LEFT,
    COST,
    COST_LEFT,
    HALF,
    MOVE,
    TARGET,
    PackedGraph,
)
from WaveguideRouter.search.route_query import HIGHEST, LOWEST, RouteQuery
from WaveguideRouter.space.distance_field import DistanceField, distance_at
from WaveguideRouter.space.obstacle_tree import ObstacleTree
from WaveguideRouter.space.rays import axes_of, free_length, sidestep
from WaveguideRouter.space.vectors import along, minus, norm, row


@kernel
def expand_nodes(
    graph: PackedGraph,
    query: RouteQuery,
    obstacles: ObstacleTree,
    field: DistanceField,
    beam: Beam,
    settings: ScaledSettings,
    band: int,
    index: int,
    most: int,
) -> tuple[int, int]:
    """Cast every ray from so many nodes, starting at one of a band. Node 0 is the port.

    Returns the band and the index in it at which to go on.
    """
    nodes = beam.nodes
    while band < len(beam.counts) and most > 0:
        if index >= beam.counts[band]:
            band, index = band + 1, 0
            continue
        node = beam.heaps[band, index]
        frame = int(nodes[node, FRAME])
        edges = range(graph.first[frame], graph.first[frame + 1])
        if node == 0 or nodes[node, ONLY_EDGE] >= 0:
            edges = range(int(nodes[node, ONLY_EDGE]), int(nodes[node, ONLY_EDGE]) + 1)
        for edge in edges:
            _expand_edge(graph, query, obstacles, field, beam, settings, node, edge, band)
        index, most = index + 1, most - 1
    return band, index


@inner
def _expand_edge(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, field: DistanceField,
    beam: Beam, settings: ScaledSettings, node: int, edge: int, band: int,
) -> None:  # fmt: skip
    """Cast the ray that leaves a node by a bend.

    Where it only clips an obstacle, slide the corner until it clears. So a gap is found however
    narrow it is, although the corners lie a step apart.
    """
    nodes, least, most = beam.nodes, 0.0, 0.0
    if edge >= 0:
        move = graph.edges[edge, MOVE]
        least = min_segment(graph, query, int(nodes[node, EDGE]), move) - nodes[node, RUN]
        most = nodes[node, ROOM] - nodes[node, RUN]
        if least > most:
            return
    push, reached = max(least, 0.0), 0.0
    least, most = max(least, -0.6 * settings.step), min(most, push + 0.6 * settings.step)
    for _ in range(3 if nodes[node, ONLY_EDGE] < 0 else 1):
        ray, piece = _cast(graph, query, obstacles, settings, nodes, node, edge, push)
        if ray.room > max(reached, ray.half + query.min_straight):
            leg = _add_corners(graph, query, field, beam, settings, ray, reached, band)
            if leg == len(query.waypoints) and graph.to_goal[ray.frame, BENDS_LEFT] <= 2:
                record_arrivals(graph, query, obstacles, beam, settings, ray)
            reached = ray.room + settings.step
        if piece < 0 or edge < 0:
            return
        axes, slide = (
            axes_of(graph.axes, ray.frame),
            row(graph.axes, 3 * int(nodes[node, FRAME]) + 2),
        )
        move_by = sidestep(
            obstacles, piece, ray.origin, axes, query.section, slide, least - push, most - push
        )
        if move_by == math.inf:
            return
        push += move_by
        least, most = (push, most) if move_by > 0 else (least, push)


@inner
def _cast(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, settings: ScaledSettings,
    nodes: Array, node: int, edge: int, push: float,
) -> tuple[Ray, int]:  # fmt: skip
    """The ray from a corner `push` past the node, and what stops it. No room if it cannot pay."""
    origin, spent, frame = row(nodes, node), nodes[node, SPENT], int(nodes[node, FRAME])
    half, room, bends, piece = 0.0, query.port_reach[0], 0, -1
    if edge >= 0:
        move = graph.edges[edge, MOVE]
        half, bends = graph.moves[move, HALF], int(nodes[node, BENDS]) + 1
        origin = along(origin, row(graph.axes, 3 * frame + 2), push)
        spent += graph.moves[move, COST] + query.cost_per_mm * push
        frame = graph.edges[edge, TARGET]
        rest = query.cost_per_mm * (norm(minus(query.end, origin)) - settings.end_slack)
        pays = spent + rest + graph.to_goal[frame, COST_LEFT] < settings.cutoff
        room = (
            math.inf
            if pays and bends + graph.to_goal[frame, BENDS_LEFT] <= query.max_bends
            else 0.0
        )
    axes = axes_of(graph.axes, frame)
    for k in range(3):
        if abs(axes[2][k]) > 1e-6:
            wall = query.boxes[HIGHEST if axes[2][k] > 0 else LOWEST, k]
            room = min(room, (wall - origin[k]) / axes[2][k])
    if room > half + query.min_straight:
        zone, exempt = graph.zones[frame], settings.exempt * (edge < 0)
        room, piece = free_length(obstacles, origin, axes, query.section, room, zone, exempt)
    plan = (int(nodes[node, PLAN]) * 8191 + edge + 2) % 1_000_000_000_039
    return Ray(origin, axes[2], frame, node, edge, half, room, spent, bends, plan), piece


@inner
def _add_corners(
    graph: PackedGraph,
    query: RouteQuery,
    field: DistanceField,
    beam: Beam,
    settings: ScaledSettings,
    ray: Ray,
    beyond: float,
    band: int,
) -> int:
    """Offer corners along a ray to their bands. Returns the waypoints passed by its end."""
    leg, stops = int(beam.nodes[ray.parent, LEG]), len(query.waypoints)
    bends_left = graph.to_goal[ray.frame, COST_LEFT]
    run, distance, earliest = max(ray.half + query.min_straight + 2.0, beyond), math.inf, 0.0
    passing = waypoint_crossing(query, ray, leg, earliest)
    if leg < stops and passing == math.inf:
        add_waypoint_corners(graph, query, field, beam, settings, ray, leg, earliest, band)
    while True:
        last = run >= ray.room - 0.01
        run = min(run, ray.room - 0.01)
        while passing <= run + 0.02:
            leg, earliest, distance = leg + 1, passing, math.inf
            passing = waypoint_crossing(query, ray, leg, earliest)
            if leg < stops and passing == math.inf:
                add_waypoint_corners(graph, query, field, beam, settings, ray, leg, earliest, band)
        # In a gap that the grid does not see, go by the last length known.
        here = distance_at(field, leg, along(ray.origin, ray.direction, run))
        distance = (
            here
            if here < math.inf
            else min(distance, settings.distance - band * settings.band / (2 if stops else 1))
        )
        spent = ray.spent + query.cost_per_mm * run
        if (
            spent
            + bends_left
            + query.cost_per_mm * (0.88 * distance - field.spacing - settings.end_slack)
            < settings.cutoff
        ):
            # Far from the end, obstacles will call for bends that turn the frame anyway.
            heuristic_weight = max(
                settings.heuristic_weight, 1 - distance / (50 * query.section[1])
            )
            score = spent + query.cost_per_mm * distance + heuristic_weight * bends_left
            score += settings.bend_penalty * (
                ray.bends + heuristic_weight * graph.to_goal[ray.frame, BENDS_LEFT]
            )
            add_node(query, beam, settings, ray, run, leg, -1, distance, score, band)
        if last:
            return leg
        run += settings.step
