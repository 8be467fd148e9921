"""Stores the nodes of a beam search, in bands that each keep their best few."""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.heap import sink
from WaveguideRouter.search.route_query import RouteQuery
from WaveguideRouter.space.records import INT, VECTOR, record_type, store
from WaveguideRouter.space.vectors import along

# A node is a corner that lies `run` along a `Ray`, and it keeps that ray's fields. `leg` counts the
# waypoints passed, and `only_edge` is the one bend that leads on to the next waypoint, or -1.
NODE = record_type(
    corner=VECTOR, cost=float, frame=INT, parent=INT, edge=INT, run=float, max_run=float,
    bends=INT, leg=INT, only_edge=INT, plan_hash=INT, place_hash=INT,
)  # fmt: skip
# An arrival is a `Ray` with the one or two bends that bring it to the end port, and the lengths
# of its last three segments. With one bend, `second_edge` is -1.
ARRIVAL = record_type(
    estimate=float, parent=INT, edge=INT, origin=VECTOR,
    first_edge=INT, second_edge=INT, runs=VECTOR,
)  # fmt: skip
HASH_MODULUS = 1_000_000_000_039


class Beam(NamedTuple):
    """Band b holds nodes `b * width` onwards. With waypoints, odd bands hold `only_edge` nodes."""

    nodes: Array  # of NODE
    scores: Array
    heaps: Array  # (bands, width)
    counts: Array
    seen: Array  # a hash table from places to nodes
    arrivals: Array  # a hash table by plan: exact hits in the even rows, near misses in the odd


class ScaledSettings(NamedTuple):
    """`BeamSettings` in the millimetres and costs of one connection."""

    step: float
    band_depth: float  # the range of distances that one band holds
    distance: float  # from the start to the end, round the obstacles
    spread: float
    heuristic_weight: float
    bend_penalty: float
    cutoff: float
    end_run: float  # how far the end port's straight can run
    end_slack: float  # by how much the ports' tolerances let a route miss the end
    exempt: int  # the flag of the obstacles that the first straight may touch


class Ray(NamedTuple):
    origin: Vector
    direction: Vector
    frame: int
    parent: int  # the node that it leaves
    edge: int  # the bend that it starts with, or -1 at the port
    half: float  # that bend's half-length
    max_run: float  # how far it is clear
    cost: float  # up to its origin
    bends: int
    plan_hash: int


@inner
def add_node(
    query: RouteQuery, beam: Beam, settings: ScaledSettings, ray: Ray,
    run: float, leg: int, only_edge: int, distance: float, score: float, current_band: int,
) -> None:  # fmt: skip
    """Store a corner in a later band, unless that band or that place holds better ones."""
    nodes, scores, heaps, counts, seen, _ = beam
    stride, width = 2 if len(query.waypoints) else 1, heaps.shape[1]
    band = int(min(max(settings.distance - distance, 0.0), settings.distance) / settings.band_depth)
    band = max(band, current_band // stride + 1) * stride + (only_edge >= 0)
    if band >= len(counts) or (counts[band] == width and score >= scores[heaps[band, 0]]):
        return
    point, place = along(ray.origin, ray.direction, run), (ray.frame * 61 + leg) * 8191 + only_edge
    for k in range(3):
        place = (place * 4099 + math.floor(point[k] / settings.spread + 0.37)) % HASH_MODULUS
    index, heap = seen[place % len(seen)], heaps[band]
    taken = index > 0 and nodes[index].place_hash == place
    if taken and scores[index] <= score + 1e-6:
        return
    if taken and index // width == band:
        at = 0
        while heap[at] != index:
            at += 1
    elif counts[band] == width:
        index, at = heap[0], 0
    else:
        index, at = band * width + counts[band], counts[band]
        counts[band] += 1
        while at > 0 and scores[heap[(at - 1) // 2]] < score:
            heap[at], at = heap[(at - 1) // 2], (at - 1) // 2
        heap[at] = index
    node, scores[index], seen[place % len(seen)] = nodes[index], score, index
    sink(heap, counts[band], at, scores)
    store(node.corner, point)
    node.cost, node.run, node.max_run = ray.cost + query.cost_per_mm * run, run, ray.max_run
    node.frame, node.parent, node.edge, node.bends = ray.frame, ray.parent, ray.edge, ray.bends
    node.leg, node.only_edge, node.plan_hash, node.place_hash = leg, only_edge, ray.plan_hash, place
