"""The beam: rays and corners, grown from one port towards the other among the obstacles.

A node is a corner at the end of a ray. Nodes are sorted into bands by the trail length left,
so only those that have come equally far compete, and each band keeps its few best. No length
program is solved here: a ray that can nearly be bent into the end port is only noted, and
fitting then finds its exact lengths.
"""

import math

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.aiming import aim, arrive, passing_at
from WaveguideRouter.search.bands import (
    AIM,
    BENDS,
    EDGE,
    FRAME,
    LEG,
    PLAN,
    ROOM,
    RUN,
    SPENT,
    Beam,
    Ray,
    Tuning,
    least_run,
    offer,
)
from WaveguideRouter.search.network import (
    BENDS_LEFT,
    COST,
    COST_LEFT,
    HALF,
    MOVE,
    TARGET,
    Network,
)
from WaveguideRouter.search.task import HIGHEST, LOWEST, Task
from WaveguideRouter.space.rays import axes_of, run_length, sidestep
from WaveguideRouter.space.region import Obstacles
from WaveguideRouter.space.trails import Trails, trail_length
from WaveguideRouter.space.vectors import along, minus, norm, row


@kernel
def grow(
    network: Network,
    task: Task,
    obstacles: Obstacles,
    trails: Trails,
    beam: Beam,
    tuning: Tuning,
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
        edges = range(network.first[frame], network.first[frame + 1])
        if node == 0 or nodes[node, AIM] >= 0:
            edges = range(int(nodes[node, AIM]), int(nodes[node, AIM]) + 1)
        for edge in edges:
            _shoot(network, task, obstacles, trails, beam, tuning, node, edge, band)
        index, most = index + 1, most - 1
    return band, index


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
        least = least_run(network, task, int(nodes[node, EDGE]), move) - nodes[node, RUN]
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
                arrive(network, task, obstacles, beam, tuning, ray)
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
    passing = passing_at(task, ray, leg, earliest)
    if leg < stops and passing == math.inf:
        aim(network, task, trails, beam, tuning, ray, leg, earliest, band)
    while True:
        last = run >= ray.room - 0.01
        run = min(run, ray.room - 0.01)
        while passing <= run + 0.02:
            leg, earliest, trail = leg + 1, passing, math.inf
            passing = passing_at(task, ray, leg, earliest)
            if leg < stops and passing == math.inf:
                aim(network, task, trails, beam, tuning, ray, leg, earliest, band)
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
            offer(task, beam, tuning, ray, run, leg, -1, trail, score, band)
        if last:
            return leg
        run += tuning.step
