"""The beam's store: its nodes, in bands that each keep their best few."""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.heap import sink
from WaveguideRouter.search.network import (
    HALF,
    LEAD,
    MOVE,
    Network,
)
from WaveguideRouter.search.task import Task
from WaveguideRouter.space.vectors import along, put

# Columns of a node, after its corner. EDGE is the bend that began its ray, RUN the ray's length
# up to it and ROOM how long the ray could be; LEG counts the waypoints passed; AIM is the only
# bend to try, or -1; PLAN is a hash of the bends so far and PLACE one of where it is.
SPENT, FRAME, PARENT, EDGE, RUN, ROOM, BENDS, LEG, AIM, PLAN, PLACE = range(3, 14)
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


class Tuning(NamedTuple):
    step: float  # between corners along a ray
    band: float
    trail: float  # the trail length at the start
    spread: float  # of the corners in one frame that lie this close, only the best is kept
    caution: float  # the weight of the bends still needed, far from the end
    thrift: float  # added to the score for each bend, where the limit on bends binds
    cutoff: float
    end_room: float  # how far the end port's straight can run
    end_give: float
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
def least_run(network: Network, task: Task, before: int, move: int) -> float:
    """The shortest segment from the edge `before`, or from the port, to a bend."""
    if before < 0:
        return float(network.moves[move, LEAD] + network.moves[move, HALF])
    halves = network.moves[network.edges[before, MOVE], HALF] + network.moves[move, HALF]
    return float(halves + task.min_straight)


@inner
def offer(
    task: Task, beam: Beam, tuning: Tuning, ray: Ray,
    run: float, leg: int, aim: int, trail: float, score: float, current: int,
) -> None:  # fmt: skip
    nodes, scores, heaps, counts, seen, _ = beam
    stride, width = 2 if len(task.waypoints) else 1, heaps.shape[1]
    band = int(min(max(tuning.trail - trail, 0.0), tuning.trail) / tuning.band)
    band = max(band, current // stride + 1) * stride + (aim >= 0)
    if band >= len(counts) or (counts[band] == width and score >= scores[heaps[band, 0]]):
        return
    point, place = along(ray.origin, ray.direction, run), (ray.frame * 61 + leg) * 8191 + aim
    for k in range(3):
        place = (place * 4099 + math.floor(point[k] / tuning.spread + 0.37)) % 1_000_000_000_039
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
    nodes[node, SPENT], nodes[node, FRAME] = ray.spent + task.cost_per_mm * run, ray.frame
    nodes[node, PARENT], nodes[node, EDGE] = ray.parent, ray.edge
    nodes[node, RUN], nodes[node, ROOM], nodes[node, BENDS] = run, ray.room, ray.bends
    nodes[node, LEG], nodes[node, AIM] = leg, aim
    nodes[node, PLAN], nodes[node, PLACE] = ray.plan, place
