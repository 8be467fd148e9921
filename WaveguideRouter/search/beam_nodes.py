"""The beam's store: its nodes, in bands that each keep their best few."""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.connection_graph import (
    HALF,
    LEAD,
    MOVE,
    PackedGraph,
)
from WaveguideRouter.search.heap import sink
from WaveguideRouter.search.route_query import RouteQuery
from WaveguideRouter.space.vectors import along, put

# Columns of a node, after its corner. EDGE is the bend that began its ray, RUN the ray's length
# up to it and ROOM how long the ray could be; LEG counts the waypoints passed; AIM is the only
# bend to try, or -1; PLAN is a hash of the bends so far and PLACE one of where it is.
SPENT, FRAME, PARENT, EDGE, RUN, ROOM, BENDS, LEG, ONLY_EDGE, PLAN, PLACE = range(3, 14)
NODE_SIZE = 14
# Columns of an arrival: its estimated cost, the node and bend that began its ray, that ray's
# origin, up to two more bends, and the lengths of its last three segments.
ESTIMATE, FROM_NODE, FIRST_EDGE, ORIGIN, TAIL_EDGES, TAIL_RUNS = 0, 1, 2, 3, 6, 8
ARRIVAL_SIZE = 11


class Beam(NamedTuple):
    """Band b holds nodes `b * width` onwards. With waypoints, odd bands hold the aimed nodes."""

    nodes: Array
    scores: Array
    heaps: Array  # (bands, width)
    counts: Array
    seen: Array  # a hash table from places to nodes
    arrivals: Array  # a hash table by plan: exact hits in the even rows, near misses in the odd


class ScaledSettings(NamedTuple):
    step: float  # between corners along a ray
    band: float
    distance: float  # the trail length at the start
    spread: float  # of the corners in one frame that lie this close, only the best is kept
    heuristic_weight: float  # the weight of the bends still needed, far from the end
    bend_penalty: float  # added to the score for each bend, where the limit on bends binds
    cutoff: float
    end_room: float  # how far the end port's straight can run
    end_slack: float
    exempt: int


class Ray(NamedTuple):
    origin: Vector
    direction: Vector
    frame: int
    parent: int
    edge: int
    half: float  # the half-length of the bend that it starts with
    room: float
    spent: float
    bends: int
    plan: int


@inner
def min_segment(graph: PackedGraph, query: RouteQuery, before: int, move: int) -> float:
    """The shortest segment from the edge `before`, or from the port, to a bend."""
    if before < 0:
        return float(graph.moves[move, LEAD] + graph.moves[move, HALF])
    halves = graph.moves[graph.edges[before, MOVE], HALF] + graph.moves[move, HALF]
    return float(halves + query.min_straight)


@inner
def add_node(
    query: RouteQuery, beam: Beam, settings: ScaledSettings, ray: Ray,
    run: float, leg: int, only_edge: int, distance: float, score: float, current: int,
) -> None:  # fmt: skip
    nodes, scores, heaps, counts, seen, _ = beam
    stride, width = 2 if len(query.waypoints) else 1, heaps.shape[1]
    band = int(min(max(settings.distance - distance, 0.0), settings.distance) / settings.band)
    band = max(band, current // stride + 1) * stride + (only_edge >= 0)
    if band >= len(counts) or (counts[band] == width and score >= scores[heaps[band, 0]]):
        return
    point, place = along(ray.origin, ray.direction, run), (ray.frame * 61 + leg) * 8191 + only_edge
    for k in range(3):
        place = (place * 4099 + math.floor(point[k] / settings.spread + 0.37)) % 1_000_000_000_039
    node, heap = seen[place % len(seen)], heaps[band]
    if node > 0 and nodes[node, PLACE] == place and scores[node] <= score + 1e-6:
        return
    if node > 0 and nodes[node, PLACE] == place and node // width == band:
        at = 0
        while heap[at] != node:
            at += 1
    elif counts[band] == width:
        node, at = heap[0], 0
    else:
        node, at = band * width + counts[band], counts[band]
        counts[band] += 1
        while at > 0 and scores[heap[(at - 1) // 2]] < score:
            heap[at], at = heap[(at - 1) // 2], (at - 1) // 2
        heap[at] = node
    scores[node], seen[place % len(seen)] = score, node
    sink(heap, counts[band], at, scores)
    put(nodes, node, point)
    nodes[node, SPENT], nodes[node, FRAME] = ray.spent + query.cost_per_mm * run, ray.frame
    nodes[node, PARENT], nodes[node, EDGE] = ray.parent, ray.edge
    nodes[node, RUN], nodes[node, ROOM], nodes[node, BENDS] = run, ray.room, ray.bends
    nodes[node, LEG], nodes[node, ONLY_EDGE] = leg, only_edge
    nodes[node, PLAN], nodes[node, PLACE] = ray.plan, place
