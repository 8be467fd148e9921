"""The beam: rays and corners, grown from one port towards the other among the obstacles.

A node is a corner at the end of a ray. Nodes are sorted into bands by the trail length left,
so only those that have come equally far compete, and each band keeps its few best. No length
program is solved here: a ray that can nearly be bent into the end port is only noted, and
fitting then finds its exact lengths.
"""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.aiming import three_lengths, two_lengths
from WaveguideRouter.search.clashes import heads_right
from WaveguideRouter.search.free_space import sink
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
from WaveguideRouter.search.task import HIGHEST, LOWEST, TOLERANCE, Task
from WaveguideRouter.space.rays import axes_of, run_length, sidestep
from WaveguideRouter.space.region import Obstacles
from WaveguideRouter.space.trails import Trails, trail_length
from WaveguideRouter.space.vectors import along, dot, minus, norm, put, row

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


@kernel
def grow(
    network: Network,
    task: Task,
    obstacles: Obstacles,
    trails: Trails,
    beam: Beam,
    tuning: Tuning,
    first_band: int,
    last_band: int,
) -> None:
    """Cast every ray from the nodes of these bands. Node 0 is the port."""
    nodes = beam.nodes
    for band in range(first_band, last_band):
        for index in range(beam.counts[band]):
            node = beam.heaps[band, index]
            frame = int(nodes[node, FRAME])
            edges = range(network.first[frame], network.first[frame + 1])
            if node == 0 or nodes[node, AIM] >= 0:
                edges = range(int(nodes[node, AIM]), int(nodes[node, AIM]) + 1)
            for edge in edges:
                _shoot(network, task, obstacles, trails, beam, tuning, node, edge, band)


@inner
def _shoot(
    network: Network, task: Task, obstacles: Obstacles, trails: Trails, beam: Beam,
    tuning: Tuning, node: int, edge: int, band: int,
) -> None:  # fmt: skip
    """Cast the ray that leaves a node by a bend.

    Where it only clips an obstacle, slide the corner until it clears. So a gap is found however
    narrow it is, although the corners lie a step apart.
    """
    nodes, least, most = beam.nodes, 0.0, 0.0
    if edge >= 0:
        move = network.edges[edge, MOVE]
        least = _least_run(network, task, int(nodes[node, EDGE]), move) - nodes[node, RUN]
        most = nodes[node, ROOM] - nodes[node, RUN]
        if least > most:
            return
    push, reached = max(least, 0.0), 0.0
    least, most = max(least, -0.6 * tuning.step), min(most, push + 0.6 * tuning.step)
    for _ in range(3 if nodes[node, AIM] < 0 else 1):
        ray, piece = _cast(network, task, obstacles, tuning, nodes, node, edge, push)
        if ray.room > max(reached, ray.half + task.min_straight):
            leg = _sow(network, task, trails, beam, tuning, ray, reached, band)
            if leg == len(task.waypoints) and network.to_goal[ray.frame, BENDS_LEFT] <= 2:
                _arrive(network, task, obstacles, beam, tuning, ray)
            reached = ray.room + tuning.step
        if piece < 0 or edge < 0:
            return
        axes, slide = (
            axes_of(network.axes, ray.frame),
            row(network.axes, 3 * int(nodes[node, FRAME]) + 2),
        )
        move_by = sidestep(
            obstacles, piece, ray.origin, axes, task.section, slide, least - push, most - push
        )
        if move_by == math.inf:
            return
        push += move_by
        least, most = (push, most) if move_by > 0 else (least, push)


@inner
def _cast(
    network: Network, task: Task, obstacles: Obstacles, tuning: Tuning,
    nodes: Array, node: int, edge: int, push: float,
) -> tuple[Ray, int]:  # fmt: skip
    """The ray from a corner `push` past the node, and what stops it. No room if it cannot pay."""
    origin, spent, frame = row(nodes, node), nodes[node, SPENT], int(nodes[node, FRAME])
    half, room, bends, piece = 0.0, task.exits[0], 0, -1
    if edge >= 0:
        move = network.edges[edge, MOVE]
        half, bends = network.moves[move, HALF], int(nodes[node, BENDS]) + 1
        origin = along(origin, row(network.axes, 3 * frame + 2), push)
        spent += network.moves[move, COST] + task.cost_per_mm * push
        frame = network.edges[edge, TARGET]
        rest = task.cost_per_mm * (norm(minus(task.end, origin)) - tuning.end_give)
        pays = spent + rest + network.to_goal[frame, COST_LEFT] < tuning.cutoff
        room = (
            math.inf
            if pays and bends + network.to_goal[frame, BENDS_LEFT] <= task.max_bends
            else 0.0
        )
    axes = axes_of(network.axes, frame)
    for k in range(3):
        if abs(axes[2][k]) > 1e-6:
            wall = task.boxes[HIGHEST if axes[2][k] > 0 else LOWEST, k]
            room = min(room, (wall - origin[k]) / axes[2][k])
    if room > half + task.min_straight:
        zone, exempt = network.zones[frame], tuning.exempt * (edge < 0)
        room, piece = run_length(obstacles, origin, axes, task.section, room, zone, exempt)
    plan = (int(nodes[node, PLAN]) * 8191 + edge + 2) % 1_000_000_000_039
    return Ray(origin, axes[2], frame, node, edge, half, room, spent, bends, plan), piece


@inner
def _least_run(network: Network, task: Task, before: int, move: int) -> float:
    """The shortest segment from the edge `before`, or from the port, to a bend."""
    if before < 0:
        return float(network.moves[move, LEAD] + network.moves[move, HALF])
    halves = network.moves[network.edges[before, MOVE], HALF] + network.moves[move, HALF]
    return float(halves + task.min_straight)


@inner
def _sow(
    network: Network,
    task: Task,
    trails: Trails,
    beam: Beam,
    tuning: Tuning,
    ray: Ray,
    beyond: float,
    band: int,
) -> int:
    """Offer corners along a ray to their bands. Returns the waypoints passed by its end."""
    leg, stops = int(beam.nodes[ray.parent, LEG]), len(task.waypoints)
    bends_left = network.to_goal[ray.frame, COST_LEFT]
    run, trail, earliest = max(ray.half + task.min_straight + 2.0, beyond), math.inf, 0.0
    passing = _passing(task, ray, leg, earliest)
    if leg < stops and passing == math.inf:
        _aim(network, task, trails, beam, tuning, ray, leg, earliest, band)
    while True:
        last = run >= ray.room - 0.01
        run = min(run, ray.room - 0.01)
        while passing <= run + 0.02:
            leg, earliest, trail = leg + 1, passing, math.inf
            passing = _passing(task, ray, leg, earliest)
            if leg < stops and passing == math.inf:
                _aim(network, task, trails, beam, tuning, ray, leg, earliest, band)
        # In a gap that the grid does not see, go by the last length known.
        here = trail_length(trails, leg, along(ray.origin, ray.direction, run))
        trail = (
            here
            if here < math.inf
            else min(trail, tuning.trail - band * tuning.band / (2 if stops else 1))
        )
        spent = ray.spent + task.cost_per_mm * run
        if (
            spent
            + bends_left
            + task.cost_per_mm * (0.88 * trail - trails.spacing - tuning.end_give)
            < tuning.cutoff
        ):
            # Far from the end, obstacles will call for bends that turn the frame anyway.
            caution = max(tuning.caution, 1 - trail / (50 * task.section[1]))
            score = spent + task.cost_per_mm * trail + caution * bends_left
            score += tuning.thrift * (ray.bends + caution * network.to_goal[ray.frame, BENDS_LEFT])
            _offer(task, beam, tuning, ray, run, leg, -1, trail, score, band)
        if last:
            return leg
        run += tuning.step


@inner
def _passing(task: Task, ray: Ray, leg: int, earliest: float) -> float:
    """Where a ray passes through the next waypoint, if it does."""
    if leg == len(task.waypoints) or not heads_right(task, leg, ray.direction):
        return math.inf
    offset = minus(row(task.waypoints, leg), ray.origin)
    run = min(max(dot(offset, ray.direction), earliest), ray.room)
    miss = norm(along(offset, ray.direction, -run))
    return run if miss <= task.waypoints[leg, TOLERANCE] + 1e-4 else math.inf


@inner
def _aim(
    network: Network, task: Task, trails: Trails, beam: Beam, tuning: Tuning,
    ray: Ray, leg: int, earliest: float, band: int,
) -> None:  # fmt: skip
    """Offer the corners from which one bend, or two, lead exactly through the next waypoint."""
    point = row(task.waypoints, leg)
    beyond = trail_length(trails, leg + 1, point)
    for edge in range(network.first[ray.frame], network.first[ray.frame + 1]):
        move, middle = network.edges[edge, MOVE], network.edges[edge, TARGET]
        least = max(_least_run(network, task, ray.edge, move), earliest)
        rest = along(minus(point, ray.origin), ray.direction, -least)
        second = row(network.axes, 3 * middle + 2)
        run, onward, miss = two_lengths(rest, ray.direction, second, ray.room - least, math.inf)
        best, spent = math.inf, network.moves[move, COST] + tuning.thrift * (ray.bends + 1)
        if miss <= task.waypoints[leg, TOLERANCE] + 1e-4 and heads_right(task, leg, second):
            best = task.cost_per_mm * (run + onward)
            best += _beyond(network, task, tuning, middle, ray.bends + 1, leg + 1)
        for later in range(network.first[middle], network.first[middle + 1] * (best == math.inf)):
            turn, frame = network.edges[later, MOVE], network.edges[later, TARGET]
            third, between = row(network.axes, 3 * frame + 2), _least_run(network, task, edge, turn)
            a, b, c = three_lengths(along(rest, second, -between), ray.direction, second, third)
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
            _offer(task, beam, tuning, ray, least + run, leg, edge, trail, score, band)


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
def _offer(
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


@inner
def _arrive(
    network: Network, task: Task, obstacles: Obstacles, beam: Beam, tuning: Tuning, ray: Ray
) -> None:
    """Note each way in which one more bend, or two, bring a ray near enough to the end port."""
    last = row(network.axes, 3 * network.goal + 2)
    offset, near = minus(task.end, ray.origin), tuning.step + tuning.end_give
    for edge in range(network.first[ray.frame], network.first[ray.frame + 1]):
        move, middle = network.edges[edge, MOVE], network.edges[edge, TARGET]
        if network.to_goal[middle, BENDS_LEFT] > 1:
            continue
        least, second = _least_run(network, task, ray.edge, move), row(network.axes, 3 * middle + 2)
        laters = range(network.first[middle], network.first[middle + 1])
        for later in range(-1, 0) if middle == network.goal else laters:
            if later >= 0 and (
                network.edges[later, TARGET] != network.goal or ray.bends + 2 > task.max_bends
            ):
                continue
            final = move if later < 0 else network.edges[later, MOVE]
            between = 0.0 if later < 0 else _least_run(network, task, edge, final)
            lead = network.moves[final, HALF] + network.moves[final, LEAD]
            rest = along(along(along(offset, ray.direction, -least), second, -between), last, -lead)
            room, end_room = ray.room - least, tuning.end_room - lead
            if later < 0:
                a, c, miss = two_lengths(rest, ray.direction, last, room, end_room)
                b, spent = 0.0, network.moves[move, COST]
            else:
                a, b, c = three_lengths(rest, ray.direction, second, last)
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
