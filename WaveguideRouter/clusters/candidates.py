"""Draws many routes for one connection, each clear of the equipment but blind to its neighbours.

A plan with more than three segments has lengths to spare. The length LP gives the cheapest, and
one way to move away from it for each spare length. Random steps along those ways give routes that
run higher, or turn later. Cheap routes are drawn more often than dear ones.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from WaveguideRouter.clusters.boxes import BOX, ROUNDING, SHAPE, set_boxes, set_shapes
from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search import length_lp
from WaveguideRouter.search.collision_free_lengths import Workspace
from WaveguideRouter.search.collisions import self_collision
from WaveguideRouter.search.connection_graph import TARGET, PackedGraph
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.length_lp import EXCESS, REDUCED, ROUTE_SLACK, LengthLp
from WaveguideRouter.search.plans import Solution
from WaveguideRouter.search.route_query import RouteQuery
from WaveguideRouter.search.separating_planes import (
    probe_of,
    segment_ends,
    separating_planes,
    set_pieces,
)
from WaveguideRouter.space.obstacle_tree import AT_END, AT_START, CENTRELINE_ONLY, ObstacleTree
from WaveguideRouter.space.rays import TOUCH, applies, next_near
from WaveguideRouter.space.records import load
from WaveguideRouter.space.vectors import along, dot, minus, norm, put, row

# The share of the spare lengths that stay as they are, since the best routes have many at a limit.
_UNMOVED = 0.35
# A plan is given up after so many draws in a row that hit equipment.
_MOST_MISSES = 12
_CHANCES = 4099  # random numbers for one draw, which are used round and round
_PLAY = 2 * ROUNDING


class Sources(NamedTuple):
    """The plans to draw from."""

    edges: Array  # (plans, most bends)
    bends: Array
    lengths: Array  # (plans, most bends + 1): a route to stay near, or NaN for anywhere
    draws: Array
    trusted: int  # So many routes at the start are valid, though the test here may be too strict.


class Candidates(NamedTuple):
    source: Array
    costs: Array
    lengths: Array  # (candidates, most bends + 1): of the segments
    spans: Array  # (candidates, 2): the range of each one's boxes
    boxes: Array  # of BOX
    shapes: Array  # of SHAPE


def draw(
    context: SearchContext,
    sources: Sources,
    faces: Array,
    spread: float,
    random: np.random.Generator,
) -> Candidates:
    """`spread` is the extra cost at which a route is drawn e times less often."""
    most, total = sources.edges.shape[1], int(sources.draws.sum())
    drawn = Candidates(
        np.empty(total, np.int64),
        np.empty(total),
        np.empty((total, most + 1)),
        np.empty((total, 2), np.int64),
        np.empty(total * (2 * most + 1), BOX),
        np.empty(int((2 * sources.bends + 1).sum()), SHAPE),
    )
    given = context.graph, context.query, context.obstacles, context.work
    count, boxes = _draw(*given, sources, faces, float(spread), random.random(_CHANCES), drawn)
    source, costs, lengths, spans = (array[:count] for array in drawn[:4])
    return Candidates(source, costs, lengths, spans, drawn.boxes[:boxes], drawn.shapes)


@kernel
def _draw(
    graph: PackedGraph, query: RouteQuery, obstacles: ObstacleTree, work: Workspace,
    sources: Sources, faces: Array, spread: float, chances: Array, drawn: Candidates,
) -> tuple[int, int]:  # fmt: skip
    """Return how many candidates and boxes there are."""
    lp, tableau = work.lp, work.tableaus[0]
    count = used = boxes = shapes = 0
    for source in range(len(sources.bends)):
        plan, segments = sources.edges[source], sources.bends[source] + 1
        bend_cost = length_lp.set_plan(lp, graph, query, plan, segments - 1)
        length_lp.reset_tableau(lp, tableau)
        is_trusted = source < sources.trusted
        if length_lp.solve(lp, tableau, math.inf, ROUTE_SLACK) == math.inf and not is_trusted:
            continue
        _pair_up_ways(lp, tableau)
        length_lp.add_rule_rows(lp, graph, query, plan)
        set_pieces(work.solid.pieces, lp, graph, query, plan)
        first_shape, shapes, misses, hit = shapes, shapes + 2 * segments - 1, 0, 0
        set_shapes(drawn.shapes[first_shape:], work.solid.pieces, segments)
        is_known = not math.isnan(sources.lengths[source, 0])
        for attempt in range(sources.draws[source]):
            lengths, total = drawn.lengths[count], 0.0
            put(lp.corners, 0, query.start)
            for k in range(segments):
                cheapest = lp.segments[k].minimum + tableau[EXCESS, k]
                lengths[k] = sources.lengths[source, k] if is_known else cheapest
            if attempt > 0:
                used = (used + 3 * segments + 1) % (len(chances) - 3 * segments - 1)
                scale = spread / query.cost_per_mm
                if not _move(work, query.section, faces, lengths, scale, is_known, chances[used:]):
                    continue
            for k in range(segments):
                ahead = along(row(lp.corners, k), load(lp.segments[k].direction), lengths[k])
                put(lp.corners, k + 1, ahead)
                total += lengths[k]
            if attempt > 0 or not is_trusted:
                if not _meets_rows(lp):
                    continue
                piece = _piece_in_collision(obstacles, work, query, hit)
                if piece >= 0:
                    misses, hit = misses + 1, piece
                    if misses >= _MOST_MISSES and not is_known:
                        break
                    continue
            set_boxes(drawn.boxes[boxes:], drawn.shapes, first_shape, lp.corners, segments)
            drawn.source[count], drawn.costs[count] = source, bend_cost + query.cost_per_mm * total
            drawn.spans[count, 0], boxes = boxes, boxes + 2 * segments - 1
            drawn.spans[count, 1], count, misses = boxes, count + 1, 0
    return count, boxes


@inner
def _pair_up_ways(lp: LengthLp, tableau: Array) -> None:
    """Combine the rows that move the end, so that as few as possible do.

    Between ports at one height, the LP never ties the rise to the fall, as both are at their least.
    """
    segments = lp.header[0].segments
    for first in range(segments):
        drift = _drift(lp, tableau, first)
        for later in range(first + 1, segments if norm(drift) > 1e-7 else 0):
            share = dot(_drift(lp, tableau, later), drift) / dot(drift, drift)
            for k in range(segments):
                tableau[later, k] -= share * tableau[first, k]
    for way in range(segments):
        rate = 0.0
        for k in range(segments):
            rate += tableau[way, k]
        for k in range(segments if rate < -1e-7 else 0):
            tableau[way, k] = -tableau[way, k]
        tableau[REDUCED, way] = abs(rate)


@inner
def _drift(lp: LengthLp, tableau: Array, way: int) -> Vector:
    """Return how the end moves along a row of the tableau."""
    drift = 0.0, 0.0, 0.0
    for k in range(lp.header[0].segments):
        drift = along(drift, load(lp.segments[k].direction), tableau[way, k])
    return drift


@inner
def _move(
    work: Workspace, section: Vector, faces: Array, lengths: Array, scale: float,
    stays_near: bool, chances: Array,
) -> bool:  # fmt: skip
    """Step along each row of the tableau that keeps the end in place. False if nothing moved."""
    lp, tableau = work.lp, work.tableaus[0]
    segments, moved = lp.header[0].segments, False
    for turn in range(segments):
        way = (turn + int(chances[3 * segments] * segments)) % segments
        least, most = -math.inf, math.inf
        for k in range(segments):
            rate, room = tableau[way, k], max(lengths[k] - lp.segments[k].minimum, 0.0)
            if rate > 1e-6:
                least = max(least, -room / rate)
            elif rate < -1e-6:
                most = min(most, -room / rate)
        is_idle = most - least < 1e-3 or chances[3 * turn] < _UNMOVED
        if is_idle or norm(_drift(lp, tableau, way)) > 1e-7:
            continue
        chance, mean = chances[3 * turn + 1], scale / max(tableau[REDUCED, way], 1e-3)
        if stays_near:
            step = math.copysign(math.log(abs(2 * chance - 1) + 1e-9), chance - 0.5)
            step = min(max(step * min(mean / 3, scale), least), most)
        else:
            step = least - mean * math.log(1 - chance * (1 - math.exp((least - most) / mean)))
        stacked = _stacked(work, section, faces, lengths, way, step, chances[3 * turn + 2])
        step = stacked if least - 1e-6 <= stacked <= most else step
        for k in range(segments):
            lengths[k] += step * tableau[way, k]
        moved |= abs(step) > 1e-3
    return moved


@inner
def _stacked(
    work: Workspace, section: Vector, faces: Array, lengths: Array, way: int, step: float,
    chance: float,
) -> float:  # fmt: skip
    """Return the nearest step that lays a long straight flat on a neighbour, or whole tiers above.

    Waveguides in a stack have no play, so no random step would fit between two of them.
    """
    lp, rates = work.lp, work.tableaus[0][way]
    point, drift = row(lp.corners, 0), (0.0, 0.0, 0.0)
    longest, stacked = 0.0, step
    for k in range(lp.header[0].segments):
        for side in range(2 if lengths[k] > longest else 0):
            axis = row(work.solid.pieces[2 * k].axes, side)
            for turn in range(len(faces) if abs(dot(axis, drift)) > 0.1 else 0):
                face = (turn + int(chance * len(faces))) % len(faces)
                normal = row(faces, face)
                if abs(dot(axis, normal)) > 1 - 1e-9:
                    rate = dot(normal, drift)
                    gap, pitch = dot(normal, point) - section[side] - faces[face, 3], faces[face, 4]
                    tiers = math.floor((gap + step * rate) / pitch + 0.5)
                    longest, stacked = lengths[k], (tiers * pitch - gap) / rate
                    break
        point = along(point, load(lp.segments[k].direction), lengths[k])
        drift = along(drift, load(lp.segments[k].direction), rates[k])
    return stacked


def faces_of(context: SearchContext, solution: Solution, lane_gap: float | None = None) -> Array:
    """Return the sides of a route's long straights, (n, 5).

    Each has its outward normal, the offset at which a neighbour begins, and the pitch of further
    ones. With a `lane_gap`, neighbours on the narrow walls lie that far apart, and lie flat too.
    """
    graph, (narrow, broad, clearance) = context.graph, context.query.section
    frames = np.append(graph.start, graph.edges[solution.edges, TARGET])
    long = np.linalg.norm(np.diff(solution.corners, axis=0), axis=1) > 10 * broad
    normals = graph.axes.reshape(-1, 3, 3)[frames[long], :2]
    normals = np.concatenate([normals, -normals], axis=1)
    gap, tier = clearance + _PLAY, 2 * narrow + clearance + _PLAY
    beside, pitch = (gap, tier) if lane_gap is None else (lane_gap, 2 * broad + lane_gap)
    offsets = (normals * solution.corners[:-1][long, None]).sum(axis=2)
    offsets += np.tile([narrow + gap, broad + beside], 2)
    pitches = np.tile([tier, pitch], 2 * len(normals))
    return np.column_stack([normals.reshape(-1, 3), offsets.ravel(), pitches])


@inner
def _meets_rows(lp: LengthLp) -> bool:
    for index in range(lp.header[0].rows):
        each = lp.rows[index]
        offset = minus(row(lp.corners, each.head), row(lp.corners, each.tail))
        if dot(load(each.normal), offset) < each.bound - ROUTE_SLACK:
            return False
    return True


@inner
def _piece_in_collision(
    obstacles: ObstacleTree, work: Workspace, query: RouteQuery, likely: int
) -> int:
    """Return any piece that hits an obstacle or the route itself, or -1."""
    solid, segments, clearance = work.solid, work.lp.header[0].segments, query.section[2]
    for turn in range(2 * segments - 1):
        piece = (likely + turn) % (2 * segments - 1)
        k, ends = piece // 2, segment_ends(solid, piece)
        exempt = AT_START * (k == 0) + AT_END * (k == segments - 1)
        exempt = CENTRELINE_ONLY if piece % 2 else exempt
        probe = probe_of(solid.pieces, piece, ends, clearance + TOUCH)
        other = next_near(obstacles.tree, -1, probe)
        while other >= 0:
            if applies(obstacles.spans, other, work.lp.segments[k].zone, exempt):
                _, best = separating_planes(obstacles, solid, piece, ends, other, clearance, -TOUCH)
                if solid.planes[best].gap < -TOUCH:
                    return piece
            other = next_near(obstacles.tree, other, probe)
    return self_collision(obstacles, solid, segments, 1, query.own_gap)[0]
