"""Compiled distances of the true solid.

A slice of a bend or a twist is wrapped in a convex hull that stands out by a known slack at most.
Slices are halved only while that slack leaves the answer open.
"""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.check.gjk import dot, hull_distance, moved, store, triple
from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Vector

PRECISION = 2e-4

# The columns of a piece. A straight is a twist of no angle.
AXIS, SIZE, ANGLE = 0, 1, 2  # the axis that it turns about; its radius or length; radians
NARROW, BROAD = 3, 4  # half the section
TRIM = 5  # two: 1 / length at an open end, else 0
ORIGIN = 7
FRAME = 10  # x, y and z, three columns each
CENTRE, HALF, EXTENT = 19, 22, 25  # its box: half-sizes in its own frame, and along the world's
COLUMNS = 28

_STACK = 128


def work_space() -> tuple[Array, Array, Array, Array]:
    return np.empty((10, 3)), np.empty((10, 3)), np.empty((3, 6)), np.empty((_STACK, 5))


@inner
def _apart(pieces: Array, i: int, centre: Vector, extent: Vector, reach: float) -> bool:
    """Return whether an axis-aligned box is surely further than `reach` from a piece."""
    offset = moved(centre, (pieces[i, CENTRE], pieces[i, CENTRE + 1], pieces[i, CENTRE + 2]), -1.0)
    for k in range(3):
        if abs(offset[k]) > extent[k] + pieces[i, EXTENT + k] + reach:
            return True
    for k in range(3):
        axis = triple(pieces, i, FRAME + 3 * k)
        shadow = dot(extent, (abs(axis[0]), abs(axis[1]), abs(axis[2])))
        if abs(dot(offset, axis)) > shadow + pieces[i, HALF + k] + reach:
            return True
    return False


@inner
def _wrap(
    pieces: Array, i: int, start: float, end: float, shrink: float, hull: Array
) -> tuple[int, float]:
    """Fill `hull` with points around a slice. Return their number and the slack."""
    zero, axis = int(np.intp(0)), int(pieces[i, AXIS])
    origin, z = triple(pieces, i, zero + ORIGIN), triple(pieces, i, zero + FRAME + 6)
    size, angle = pieces[i, SIZE], pieces[i, ANGLE]
    turn = abs(angle) * (end - start)
    if axis == 2:
        x, y = triple(pieces, i, zero + FRAME), triple(pieces, i, zero + FRAME + 3)
        diagonal = math.sqrt(
            pieces[i, NARROW] * pieces[i, NARROW] + pieces[i, BROAD] * pieces[i, BROAD]
        )
        sag = diagonal * turn * turn / 8
        for k in range(8):
            share = start if k < 4 else end
            cos, sin = math.cos(angle * share), math.sin(angle * share)
            u = (pieces[i, NARROW] - shrink + sag) * (1.0 if k & 1 else -1.0)
            v = (pieces[i, BROAD] - shrink + sag) * (1.0 if k & 2 else -1.0)
            point = moved(moved(origin, z, size * share), x, u * cos - v * sin)
            store(hull, k, zero, moved(point, y, u * sin + v * cos))
        return 8, diagonal * turn / 2 + 1.5 * sag
    flat, sideways = triple(pieces, i, FRAME + 3 * axis), triple(pieces, i, FRAME + 3 - 3 * axis)
    inwards = 1.0 if (angle > 0) == (axis == 1) else -1.0
    across = pieces[i, BROAD - axis] - shrink
    tangents_meet = (size + across) / math.cos(turn / 2)
    for k in range(5):
        swept = abs(angle) * (start if k < 2 else end if k < 4 else (start + end) / 2)
        radius = tangents_meet if k == 4 else size + across if k & 1 else size - across
        point = moved(origin, sideways, inwards * (size - radius * math.cos(swept)))
        point = moved(point, z, radius * math.sin(swept))
        store(hull, k, zero, moved(point, flat, pieces[i, NARROW + axis] - shrink))
        store(hull, k + 5, zero, moved(point, flat, shrink - pieces[i, NARROW + axis]))
    return 10, tangents_meet - size - across


@kernel
def set_boxes(rows: Array, centres: Array, frames: Array, halves: Array, shortest: float) -> None:
    """Fill in a row for each box. With one frame, that serves all."""
    for i in range(len(rows)):
        row, frame = rows[i], frames[i if len(frames) > 1 else 0]
        row[AXIS], row[SIZE] = 2, 2 * halves[i, 2]
        row[NARROW], row[BROAD] = halves[i, 0], halves[i, 1]
        row[TRIM] = row[TRIM + 1] = 1 / max(row[SIZE], shortest)
        for k in range(3):
            row[ORIGIN + k] = centres[i, k] - frame[k, 2] * halves[i, 2]
            row[CENTRE + k], row[HALF + k] = centres[i, k], halves[i, k]
            for axis in range(3):
                row[FRAME + 3 * axis + k] = frame[k, axis]
                row[EXTENT + k] += abs(frame[k, axis]) * halves[i, axis]


@kernel
def near_leaves(pieces: Array, nodes: Array, reach: float, found: Array) -> int:
    """List the leaves of a box tree that may be within `reach` of a piece, and count them."""
    leaves, count, node, zero = len(nodes) // 2, 0, 1, int(np.intp(0))
    while node:
        centre, extent = triple(nodes, node, zero), triple(nodes, node, zero + 3)
        near = False
        for i in range(len(pieces)):
            near = near or not _apart(pieces, i, centre, extent, reach)
        if near and node < leaves:
            node *= 2
            continue
        if near:
            found[count] = node - leaves
            count += 1
        while node & 1:
            node >>= 1
        if node:
            node += 1
    return count


@kernel
def least_gap(
    pieces: Array,
    others: Array,
    points: Array,
    boxes: Array,
    ahead: int,
    shrink: float,
    limit: float,
    work: tuple[Array, Array, Array, Array],
) -> tuple[float, int, Vector]:
    """Return the least gap below `limit`, its piece (or -1), and that piece's nearest point.

    The gap is measured from `pieces`, shrunk by `shrink`, to each of `boxes`, (n, 6). These hold
    the pieces `others` or, if there are none, equal runs of `points` that are convex hulls.
    Piece i is compared with box i + `ahead` and the later ones.
    """
    ours, theirs, simplex, stack = work
    best, culprit, place = limit, -1, (0.0, 0.0, 0.0)
    zero, run = int(np.intp(0)), len(points) // len(boxes)
    for j in range(len(boxes)):
        centre, extent = triple(boxes, j, zero), triple(boxes, j, zero + 3)
        for i in range(len(pieces)):
            if j < i + ahead or _apart(pieces, i, centre, extent, best):
                continue
            # A row is a slice of ours, a slice of theirs, and a bound on their gap.
            stack[0, 0], stack[0, 1] = shrink * pieces[i, TRIM], 1 - shrink * pieces[i, TRIM + 1]
            stack[0, 2], stack[0, 3], stack[0, 4] = 0.0, 1.0, 0.0
            top = 1
            while top:
                top -= 1
                if stack[top, 4] >= best - PRECISION:
                    continue
                count, slack = _wrap(pieces, i, stack[top, 0], stack[top, 1], shrink, ours)
                hull, first, last, their_slack = points, j * run, j * run + run, 0.0
                if len(others):
                    last, their_slack = _wrap(others, j, stack[top, 2], stack[top, 3], 0.0, theirs)
                    hull, first = theirs, zero
                gap, point = hull_distance(ours, count, hull, first, last, best, simplex)
                if gap + slack + their_slack < best:
                    best, culprit, place = gap + slack + their_slack, i, point
                if gap >= best - PRECISION:
                    continue
                if top + 2 > _STACK:  # unreachable at any real size; errs on the safe side
                    best, culprit, place = gap, i, point
                    continue
                stack[top, 4] = gap
                for column in range(5):
                    stack[top + 1, column] = stack[top, column]
                halved = 0 if slack >= their_slack else 2
                middle = (stack[top, halved] + stack[top, halved + 1]) / 2
                # The half that holds the nearest point goes first, so `best` falls quickly.
                if halved:
                    later = _beyond(others, j, middle, point)
                else:
                    later = _beyond(pieces, i, middle, point)
                stack[top + later, halved] = stack[top + 1 - later, halved + 1] = middle
                top += 2
    return best, culprit, place


@inner
def _beyond(pieces: Array, i: int, share: float, point: Vector) -> int:
    """Return 1 if the point lies past the section at this share of a piece, else 0."""
    zero, axis = int(np.intp(0)), int(pieces[i, AXIS])
    offset = moved(point, triple(pieces, i, zero + ORIGIN), -1.0)
    along = dot(offset, triple(pieces, i, zero + FRAME + 6))
    if axis == 2:
        return 1 if along > share * pieces[i, SIZE] else 0
    inwards = 1.0 if (pieces[i, ANGLE] > 0) == (axis == 1) else -1.0
    radial = pieces[i, SIZE] - inwards * dot(offset, triple(pieces, i, FRAME + 3 - 3 * axis))
    swept = share * abs(pieces[i, ANGLE])
    return 1 if along * math.cos(swept) > radial * math.sin(swept) else 0
