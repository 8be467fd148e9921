"""A route as one box for each piece, so that two routes are compared in under a microsecond.

The boxes together hold the true solid. That of a straight reaches into the bends at its ends, and
that of a bend lies along the bend's chord.
"""

import math

import numpy as np

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.separating_planes import ARC
from WaveguideRouter.space.records import VECTOR, Record, load, record_type, store
from WaveguideRouter.space.vectors import along, cross, dot, minus, put, row, scaled

# What all routes of one plan share. A straight's box ends `inset` short of its two corners; that
# of a bend has its centre at `shift` from its corner.
SHAPE = record_type(axes=(float, (3, 3)), half=VECTOR, shift=VECTOR, inset=(float, 2))
# The centre, the half-sizes of the upright box round it, and half its own length. These are many,
# and small ones stay in the processor's cache.
BOX = record_type(centre=(np.float32, 3), reach=(np.float32, 3), half=np.float32, shape=np.int32)
ROUNDING = 0.005  # mm, of those single-precision numbers


@inner
def set_shapes(shapes: Array, pieces: Array, segments: int) -> None:
    for k in range(segments):
        piece, shape = pieces[2 * k], shapes[2 * k]
        for axis in range(3):
            put(shape.axes, axis, row(piece.axes, axis))
        store(shape.half, (piece.half_x, piece.half_y, 0.0))
        shape.inset[0], shape.inset[1] = piece.before, piece.after
    for k in range(segments - 1):
        piece, shape = pieces[2 * k + 1], shapes[2 * k + 1]
        if piece.kind != ARC:
            for axis in range(3):
                put(shape.axes, axis, row(piece.axes, axis))
            store(shape.half, (piece.half_x, piece.half_x, piece.half))
            store(shape.shift, (0.0, 0.0, 0.0))
            continue
        pivot, outward = row(piece.axes, 0), row(piece.axes, 5)
        put(shape.axes, 0, pivot)
        put(shape.axes, 1, outward)
        put(shape.axes, 2, cross(pivot, outward))
        angle = math.atan2(piece.half, piece.radius)  # half of the bend's
        inside, outside = max(piece.radius - piece.half_y, 0.0), piece.radius + piece.half_y
        overlap, chord = outside * math.tan(angle / 2), inside * math.cos(angle)
        length = max(overlap, inside * math.sin(angle))
        store(shape.half, (piece.half_x, (outside - chord) / 2, length))
        store(shape.shift, scaled(outward, (outside + chord) / 2 - piece.radius / math.cos(angle)))
        shapes[2 * k].inset[1] -= overlap
        shapes[2 * k + 2].inset[0] -= overlap


@inner
def set_boxes(boxes: Array, shapes: Array, first_shape: int, corners: Array, segments: int) -> None:
    for piece in range(2 * segments - 1):
        box, shape, end = boxes[piece], shapes[first_shape + piece], row(corners, piece // 2 + 1)
        if piece % 2:
            centre, half = along(end, load(shape.shift), 1.0), shape.half[2]
        else:
            direction, start = row(shape.axes, 2), row(corners, piece // 2)
            half = (dot(minus(end, start), direction) - shape.inset[0] - shape.inset[1]) / 2
            centre = along(start, direction, shape.inset[0] + half)
        box.half, box.shape = half, first_shape + piece
        for k in range(3):
            box.centre[k] = centre[k]
            box.reach[k] = (
                abs(shape.axes[0, k]) * shape.half[0]
                + abs(shape.axes[1, k]) * shape.half[1]
                + abs(shape.axes[2, k]) * half
            )


@inner
def are_too_close(
    ours: Array, our_shapes: Array, theirs: Array, their_shapes: Array, clearance: float
) -> bool:
    """Compare two routes, each given by its boxes."""
    gap = np.float32(clearance + ROUNDING)
    for i in range(len(ours)):
        a = ours[i]
        x, y, z = a.centre[0], a.centre[1], a.centre[2]
        wide, deep, high = a.reach[0] + gap, a.reach[1] + gap, a.reach[2] + gap
        for j in range(len(theirs)):
            b = theirs[j]
            near = (
                (abs(b.centre[0] - x) < wide + b.reach[0])
                & (abs(b.centre[1] - y) < deep + b.reach[1])
                & (abs(b.centre[2] - z) < high + b.reach[2])
            )
            if near and not _are_apart(
                a, our_shapes[a.shape], b, their_shapes[b.shape], clearance + ROUNDING
            ):
                return True
    return False


@inner
def _are_apart(a: Record, first: Record, b: Record, second: Record, gap: float) -> bool:
    """Look for a separating axis, first among those that most often part two long boxes."""
    offset = minus(load(b.centre), load(a.centre))
    for index in range(15):
        if index < 6:
            axis = row(second.axes if index % 2 else first.axes, index // 2)
        else:
            i, j = divmod(14 - index, 3)
            axis = cross(row(first.axes, i), row(second.axes, j))
        room = abs(dot(offset, axis)) - _reach(first, a.half, axis) - _reach(second, b.half, axis)
        if room > 1e-6 and room * room >= gap * gap * dot(axis, axis):
            return True
    return False


@inner
def _reach(shape: Record, half_length: float, axis: Vector) -> float:
    across = abs(dot(row(shape.axes, 0), axis)) * shape.half[0]
    across += abs(dot(row(shape.axes, 1), axis)) * shape.half[1]
    return float(across + abs(dot(row(shape.axes, 2), axis)) * half_length)
