"""The solid of a plan, piece by piece, and the planes that part a piece from something else.

Piece 2k is straight k, and piece 2k + 1 the bend after it, taken as its convex hull. Each piece
hangs on the corners of the centreline, so "beyond this plane" is one row of the length program.
"""

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.connection_graph import AXIS, HALF, MOVE, RADIUS, PackedGraph
from WaveguideRouter.search.length_lp import (
    AFTER,
    BEFORE,
    BOUND,
    FRAME,
    HEAD,
    ORIGIN,
    ROW_SIZE,
    TAIL,
)
from WaveguideRouter.space.bodies import EDGES, EDGES_END, NORMALS, NORMALS_END
from WaveguideRouter.space.obstacle_tree import CENTRELINE_ONLY, FLAGS, ObstacleTree
from WaveguideRouter.space.rays import Axes, Probe, extent
from WaveguideRouter.space.vectors import along, cross, dot, minus, put, row, scaled, unit

# Each piece has these rows of `pieces`: three edge directions, which are normals too; for a bend,
# three more normals; its kind and two half-sizes; and three lengths.
PIECE_ROWS = 8
GAP = ROW_SIZE  # the column of a plane that follows its row
_KIND, _LENGTHS = 6, 7
_STRAIGHT, _ARC, _TWIST = 0.0, 1.0, 2.0


@inner
def set_pieces(
    graph: PackedGraph, section: Vector, plan: Array, bends: int, legs: Array, pieces: Array
) -> None:
    for k in range(bends + 1):
        frame, at = int(legs[k, FRAME]), 2 * k * PIECE_ROWS
        for axis in range(3):
            put(pieces, at + axis, row(graph.axes, 3 * frame + axis))
            put(pieces, at + PIECE_ROWS + axis, row(graph.axes, 3 * frame + axis))
        put(pieces, at + _KIND, (_STRAIGHT, section[0], section[1]))
        put(pieces, at + _LENGTHS, (legs[k, BEFORE], legs[k, AFTER], 0.0))
        if k == bends:
            break
        at += PIECE_ROWS
        move = graph.edges[plan[k], MOVE]
        axis = int(graph.moves[move, AXIS])
        put(pieces, at + _LENGTHS, (graph.moves[move, HALF], graph.moves[move, RADIUS], 0.0))
        if axis == 2:
            put(pieces, at + _KIND, (_TWIST, math.hypot(section[0], section[1]), 0.0))
            continue
        entering, leaving = row(legs, k), row(legs, k + 1)
        cos = dot(entering, leaving)
        first = unit(along(scaled(entering, cos), leaving, -1.0))
        last = unit(along(entering, leaving, -cos))
        put(pieces, at, row(graph.axes, 3 * frame + axis))
        put(pieces, at + 1, entering)
        put(pieces, at + 2, leaving)
        put(pieces, at + 3, first)
        put(pieces, at + 4, last)
        put(pieces, at + 5, unit(along(first, last, 1.0)))
        put(pieces, at + _KIND, (_ARC, section[axis], section[1 - axis]))


@inner
def radius_of(pieces: Array, piece: int) -> float:
    """No point of a piece is farther than this from its segment, or a bend from its corner."""
    kind, first, second = row(pieces, piece * PIECE_ROWS + _KIND)
    return math.hypot(first, second) + (pieces[piece * PIECE_ROWS + _LENGTHS, 0] if kind else 0.0)


@inner
def lowest(pieces: Array, piece: int, normal: Vector, thin: bool) -> tuple[int, float]:
    """The least of `normal @ x` on a piece, as an end (0 or 1) of its segment and an offset."""
    at = piece * PIECE_ROWS
    kind, first, second = row(pieces, at + _KIND)
    before, after, _ = row(pieces, at + _LENGTHS)
    a, b = dot(normal, row(pieces, at)), dot(normal, row(pieces, at + 1))
    c = dot(normal, row(pieces, at + 2))
    if kind == _STRAIGHT:
        end = 0 if c >= 0 else 1
        if thin:
            return end, 0.0
        return end, (before if c >= 0 else -after) * c - first * abs(a) - second * abs(b)
    if kind == _TWIST:
        return 1, -before * abs(c) - first * math.hypot(a, b)
    half, radius = before, after
    entry, leave = dot(normal, row(pieces, at + 3)), dot(normal, row(pieces, at + 4))
    if b <= 0 <= c:  # the lowest point lies on the outer arc
        low = -(radius + second) * math.hypot(entry, b)
    else:
        low = min(entry, leave) * (radius + (second if min(entry, leave) < 0 else -second))
    return 1, low - half * b - radius * entry - first * abs(a)


@inner
def probe_of(pieces: Array, piece: int, ends: tuple[Vector, Vector], pad: float) -> Probe:
    """A box round a piece, square to its straight. A straight's runs from corner to corner."""
    at = piece // 2 * 2 * PIECE_ROWS
    x, y, z = row(pieces, at), row(pieces, at + 1), row(pieces, at + 2)
    _, narrow, broad = row(pieces, at + _KIND)
    low, high = (-narrow, -broad, 0.0), (narrow, broad, dot(minus(ends[1], ends[0]), z))
    if piece % 2:
        low, high = _least(pieces, piece, (x, y, z), 1.0), _least(pieces, piece, (x, y, z), -1.0)
    ones = 1.0, 1.0, 1.0
    return Probe(ends[piece % 2], (x, y, z), along(low, ones, -pad), along(high, ones, pad))


@inner
def _least(pieces: Array, piece: int, axes: Axes, sign: float) -> Vector:
    x = lowest(pieces, piece, scaled(axes[0], sign), False)[1]
    y = lowest(pieces, piece, scaled(axes[1], sign), False)[1]
    return scaled((x, y, lowest(pieces, piece, scaled(axes[2], sign), False)[1]), sign)


@inner
def separating_planes(
    obstacles: ObstacleTree,
    pieces: Array,
    piece: int,
    ends: tuple[Vector, Vector],
    other: int,
    corners: Array,
    clearance: float,
    enough: float,
    planes: Array,
) -> tuple[int, int]:
    """List the planes that could part a piece from an obstacle, or from the piece `-other - 1`.

    Each is a row of the length program followed by the gap that it has now. Stops at the first
    whose gap is `enough`. Returns how many there are, and which has the widest gap.
    """
    _, spans, vectors, margins = obstacles
    at, thin = piece * PIECE_ROWS, False
    own = 6 if pieces[at + _KIND, 0] == _ARC else 3
    if other >= 0:
        lines, normals, edges = vectors, spans[other, NORMALS], spans[other, EDGES]
        faces, sides = spans[other, NORMALS_END] - normals, spans[other, EDGES_END] - edges
        thin = bool(spans[other, FLAGS] & CENTRELINE_ONLY)
        clearance = 0.0 if thin else clearance + margins[other]
    else:
        lines, normals = pieces, (-other - 1) * PIECE_ROWS
        edges, faces, sides = normals, 6 if pieces[normals + _KIND, 0] == _ARC else 3, 3
    own = 0 if thin else own
    count = best = 0
    for index in range(faces + own + sides * (1 if thin else 3)):
        if index < faces:
            axis = row(lines, normals + index)
        elif index < faces + own:
            axis = row(pieces, at + index - faces)
        else:
            mine, theirs = divmod(index - faces - own, sides)
            axis = unit(cross(row(pieces, at + 2 - mine), row(lines, edges + theirs)))
        if dot(axis, axis) < 0.5:
            continue
        low, high = extent(spans, vectors, other, axis) if other >= 0 else (0.0, 0.0)
        for side in range(2):
            normal = scaled(axis, -1.0 if side else 1.0)
            end, offset = lowest(pieces, piece, normal, thin)
            bound, tail = clearance - offset + (-low if side else high), ORIGIN
            if other < 0:
                far, reach = lowest(pieces, -other - 1, scaled(normal, -1.0), thin)
                bound, tail = bound - reach, (-other - 1) // 2 + far
            gap = dot(normal, ends[end]) - dot(normal, row(corners, tail)) - bound
            if count < len(planes) - 1:
                count += 1
            elif gap <= planes[best, GAP]:
                continue
            put(planes, count - 1, normal)
            planes[count - 1, BOUND], planes[count - 1, HEAD] = bound, piece // 2 + end
            planes[count - 1, TAIL], planes[count - 1, GAP] = tail, gap
            if gap > planes[best, GAP]:
                best = count - 1
            if gap >= enough:
                return count, count - 1
    return count, best
