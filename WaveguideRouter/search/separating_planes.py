"""The solid of a plan, piece by piece, and the planes that separate a piece from something else.

Piece 2k is straight k, and piece 2k + 1 the bend after it, taken as its convex hull. Each piece
moves with the corners of the centreline, so "beyond this plane" is one row of the length LP.
"""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.connection_graph import INLINE, PackedGraph, move_of
from WaveguideRouter.search.length_lp import NO_CORNER, LengthLp
from WaveguideRouter.search.route_query import RouteQuery
from WaveguideRouter.search.stages import body_of, tube_of
from WaveguideRouter.space.bodies import EDGES, EDGES_END, NORMALS, NORMALS_END
from WaveguideRouter.space.obstacle_tree import CENTRELINE_ONLY, FLAGS, ObstacleTree
from WaveguideRouter.space.rays import Axes, Probe, axes_of, extent
from WaveguideRouter.space.records import INT, VECTOR, Record, load, record_type, store
from WaveguideRouter.space.vectors import along, cross, dot, minus, put, row, scaled, unit

_STRAIGHT, ARC, _TWIST, _BOX = range(4)
# `axes` holds three edge directions, which are normals too; an arc has three more normals.
# `half_x` and `half_y` are half the section: for an arc, along its axis and along its radius.
# A straight has `before` and `after` as its segment does, and a bend has `half` and `radius`.
PIECE = record_type(
    kind=INT, axes=(float, (6, 3)), half_x=float, half_y=float,
    before=float, after=float, half=float, radius=float,
)  # fmt: skip
# A row of the LP, the gap that it leaves now, and the centreline's length once it is added.
PLANE = record_type(normal=VECTOR, bound=float, head=INT, tail=INT, gap=float, length=float)


class PlanSolid(NamedTuple):
    pieces: Array  # of PIECE
    corners: Array  # those of the length LP
    planes: Array  # of PLANE: what `separating_planes` listed last


@inner
def set_pieces(
    pieces: Array, lp: LengthLp, graph: PackedGraph, query: RouteQuery, plan: Array
) -> None:
    for k in range(lp.header[0].segments):
        segment, straight, bend = lp.segments[k], pieces[2 * k], pieces[2 * k + 1]
        for axis in range(3):
            put(straight.axes, axis, row(graph.axes, 3 * segment.frame + axis))
            put(bend.axes, axis, row(graph.axes, 3 * segment.frame + axis))
        section = tube_of(graph, query, segment.frame)
        straight.kind, straight.half_x, straight.half_y = _STRAIGHT, section[0], section[1]
        straight.before, straight.after = segment.before, segment.after
        if k == lp.header[0].segments - 1:
            break
        move = move_of(graph, plan[k])
        bend.half, bend.radius = move.half, move.radius
        if move.axis == INLINE:
            bend.half_x, bend.half_y, flange = body_of(graph, query, plan[k])
            bend.kind, bend.half = _BOX, move.half + flange
            continue
        if move.axis == 2:
            bend.kind, bend.half_x, bend.half_y = _TWIST, math.hypot(section[0], section[1]), 0.0
            continue
        bend.kind, bend.half_x, bend.half_y = ARC, section[move.axis], section[1 - move.axis]
        entering, leaving = load(segment.direction), load(lp.segments[k + 1].direction)
        cos, pivot = dot(entering, leaving), row(straight.axes, move.axis)
        first = unit(along(scaled(entering, cos), leaving, -1.0))
        last = unit(along(entering, leaving, -cos))
        middle = unit(along(first, last, 1.0))
        for index, normal in enumerate((pivot, entering, leaving, first, last, middle)):
            put(bend.axes, index, normal)


@inner
def radius_of(piece: Record) -> float:
    """Return how far a straight reaches from its segment, or a bend from its corner."""
    return math.hypot(piece.half_x, piece.half_y) + (0.0 if piece.kind == _STRAIGHT else piece.half)


@inner
def _lowest(piece: Record, normal: Vector, centreline_only: bool) -> tuple[int, float]:
    """Return the least `normal @ x` on a piece, as an end (0 or 1) of its segment and an offset."""
    x, y, z = axes_of(piece.axes, 0)
    a, b, c = dot(normal, x), dot(normal, y), dot(normal, z)
    if piece.kind == _STRAIGHT:
        end, inset = (0, piece.before) if c >= 0 else (1, -piece.after)
        if centreline_only:
            return end, 0.0
        return end, inset * c - piece.half_x * abs(a) - piece.half_y * abs(b)
    if piece.kind == _BOX:
        return 1, -piece.half * abs(c) - piece.half_x * abs(a) - piece.half_y * abs(b)
    if piece.kind == _TWIST:
        return 1, -piece.half * abs(c) - piece.half_x * math.hypot(a, b)
    radius, width = piece.radius, piece.half_y
    entry, leave = dot(normal, row(piece.axes, 3)), dot(normal, row(piece.axes, 4))
    if b <= 0 <= c:  # the lowest point lies on the outer arc
        low = -(radius + width) * math.hypot(entry, b)
    else:
        low = min(entry, leave) * (radius + (width if min(entry, leave) < 0 else -width))
    return 1, low - piece.half * b - radius * entry - piece.half_x * abs(a)


@inner
def probe_of(pieces: Array, piece: int, ends: tuple[Vector, Vector], pad: float) -> Probe:
    """Return a box round a piece, square to its straight. A straight's spans the whole segment."""
    straight = pieces[piece // 2 * 2]
    axes, narrow, broad = axes_of(straight.axes, 0), straight.half_x, straight.half_y
    low, high = (-narrow, -broad, 0.0), (narrow, broad, dot(minus(ends[1], ends[0]), axes[2]))
    if piece % 2:
        low, high = _box_corner(pieces[piece], axes, 1.0), _box_corner(pieces[piece], axes, -1.0)
    ones = 1.0, 1.0, 1.0
    return Probe(ends[piece % 2], axes, along(low, ones, -pad), along(high, ones, pad))


@inner
def _box_corner(piece: Record, axes: Axes, sign: float) -> Vector:
    x = _lowest(piece, scaled(axes[0], sign), False)[1]
    y = _lowest(piece, scaled(axes[1], sign), False)[1]
    return scaled((x, y, _lowest(piece, scaled(axes[2], sign), False)[1]), sign)


@inner
def segment_ends(solid: PlanSolid, piece: int) -> tuple[Vector, Vector]:
    return row(solid.corners, piece // 2), row(solid.corners, piece // 2 + 1)


@inner
def separating_planes(
    obstacles: ObstacleTree, solid: PlanSolid, piece: int, ends: tuple[Vector, Vector],
    other: int, clearance: float, enough: float,
) -> tuple[int, int]:  # fmt: skip
    """List the planes that could separate a piece from an obstacle, or from piece `-other - 1`.

    Stop at the first whose gap is `enough`. Return their count, and which has the widest gap.
    """
    (_, spans, vectors, margins), (pieces, corners, planes) = obstacles, solid
    ours, theirs = pieces[piece], pieces[max(-other - 1, 0)]
    normals, edges, faces, sides, thin = 0, 0, 6 if theirs.kind == ARC else 3, 3, False
    if other >= 0:
        normals, edges = spans[other, NORMALS], spans[other, EDGES]
        faces, sides = spans[other, NORMALS_END] - normals, spans[other, EDGES_END] - edges
        thin = bool(spans[other, FLAGS] & CENTRELINE_ONLY)
        clearance = 0.0 if thin else clearance + margins[other]
    own = 0 if thin else 6 if ours.kind == ARC else 3
    count = best = 0
    for index in range(faces + own + sides * (1 if thin else 3)):
        if index < faces:
            axis = row(vectors, normals + index) if other >= 0 else row(theirs.axes, index)
        elif index < faces + own:
            axis = row(ours.axes, index - faces)
        else:
            i, j = divmod(index - faces - own, sides)
            edge = row(vectors, edges + j) if other >= 0 else row(theirs.axes, j)
            axis = unit(cross(row(ours.axes, 2 - i), edge))
        if dot(axis, axis) < 0.5:
            continue
        low, high = extent(spans, vectors, other, axis) if other >= 0 else (0.0, 0.0)
        for side in range(2):
            normal = scaled(axis, -1.0 if side else 1.0)
            end, offset = _lowest(ours, normal, thin)
            bound, tail = clearance - offset + (-low if side else high), NO_CORNER
            if other < 0:
                far, reach = _lowest(theirs, scaled(normal, -1.0), thin)
                bound, tail = bound - reach, (-other - 1) // 2 + far
            gap = dot(normal, ends[end]) - dot(normal, row(corners, tail)) - bound
            if count < len(planes) - 1:
                count += 1
            elif gap <= planes[best].gap:
                continue
            plane = planes[count - 1]
            store(plane.normal, normal)
            plane.bound, plane.head, plane.tail, plane.gap = bound, piece // 2 + end, tail, gap
            if gap > planes[best].gap:
                best = count - 1
            if gap >= enough:
                return count, count - 1
    return count, best
