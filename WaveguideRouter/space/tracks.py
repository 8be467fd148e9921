"""Tracks: the lines of an uneven grid on which waveguides with right-angled bends can run.

The grid's planes pass through the ports and close by the faces of the obstacles, so a gap that just
fits has its track. More planes lie beside those, a pitch apart, for waveguides that run together.
"""

from __future__ import annotations

import bisect
import itertools
import math
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.space.bodies import IS_BOX
from WaveguideRouter.space.obstacle_tree import CENTRELINE_ONLY, FLAGS, VOID, ObstacleTree
from WaveguideRouter.space.rays import TOUCH, applies, blocked_stretch
from WaveguideRouter.space.vectors import along, scaled

OBSTACLE = 1 << 62  # the bit of `Tracks.blockers` that stands for no waveguide
SAME_PLANE = 0.01  # mm, which covers the rounding of a file
_NEAR_ENOUGH = 0.15  # pitches between a plane and the face that it serves
_CLOSE_PORTS = 4.5  # pitches


class Tracks(NamedTuple):
    """A step joins a node to the next one along an axis.

    Its *lie* is `2 * axis` if the broad side is along the following axis, and one more if not.
    """

    planes: Array  # (3, most): the coordinates on each axis, rising
    counts: Array  # (3,)
    strides: Array  # (3,): from a node to the next one along each axis
    blockers: Array  # (nodes, 6): for each lie of a step, a bit for all that is too close to it
    section: Vector  # half the narrow side, half the broad side, the clearance


def tracks_among(
    obstacles: ObstacleTree, zone: int, ports: Array, extent: Array, section: Vector,
    pitch: float, depth: int, most_nodes: int,
) -> Tracks | None:  # fmt: skip
    """Lay up to `depth` further planes beside each. Return None if there are too many nodes."""
    spans = obstacles.spans
    boxes = obstacles.tree[len(spans) :, :6]
    used = (boxes[:, 0] <= boxes[:, 3]) & ((spans[:, IS_BOX] > 0) | (spans[:, FLAGS] & VOID > 0))
    solid, boxes = spans[used, FLAGS] & CENTRELINE_ONLY == 0, boxes[used]
    needed = [
        _needed_planes(ports[:, k], boxes[:, k::3], solid, extent[k::3], section, pitch)
        for k in range(3)
    ]
    for beside in range(depth, -1, -1):
        planes = [_filled(needed[k], extent[k::3], pitch, beside) for k in range(3)]
        counts = np.array([len(each) for each in planes])
        if counts.prod() <= most_nodes:
            break
    else:
        return None
    table = np.array([np.pad(each, (0, counts.max() - len(each)), "edge") for each in planes])
    strides = np.array([counts[1] * counts[2], counts[2], 1])
    tracks = Tracks(table, counts, strides, np.zeros((counts.prod(), 6), np.int64), section)
    piece = 0
    for size in slices(5000):
        piece = _block(tracks, obstacles, zone, piece, size)
        if piece == len(spans):
            break
    return tracks


def _needed_planes(
    ports: Array, boxes: Array, solid: Array, limits: Array, section: Vector, pitch: float
) -> list[float]:
    """Take one axis: the ports' coordinates, and the two ends of each box."""
    planes = sorted(ports.tolist())
    planes = planes[:1] + [b for a, b in itertools.pairwise(planes) if b - a > SAME_PLANE]
    for a, b in list(itertools.pairwise(planes)):
        planes += _between(a, b, pitch) if b - a < _CLOSE_PORTS * pitch else []
    planes.sort()
    spare = 2 * (section[1] - section[0])
    # The second round adds the gaps through which a waveguide fits only if it lies flat.
    for half, widest in ((section[1], _NEAR_ENOUGH * pitch), (section[0], spare))[
        : 1 + (spare > 0)
    ]:
        pad = (half + section[2]) * solid
        above, below = (
            np.unique(np.round(ends[(limits[0] <= ends) & (ends <= limits[1])], 4)).tolist()
            for ends in (boxes[:, 1] + pad, boxes[:, 0] - pad)
        )
        wanted = []
        for low in above:
            k = bisect.bisect_left(below, low - TOUCH)
            if k < len(below) and below[k] - low < widest:
                wanted.append((low, below[k], (low + below[k]) / 2))
        if half == section[1]:
            wanted += [(low, low + widest, low) for low in above]
            wanted += [(high - widest, high, high) for high in below]
        for low, high, plane in wanted:
            if bisect.bisect_left(planes, low - TOUCH) == bisect.bisect(planes, high + TOUCH):
                bisect.insort(planes, plane)
    return planes


def _filled(planes: list[float], limits: Array, pitch: float, depth: int) -> list[float]:
    added = []
    for a, b in itertools.pairwise(planes):
        between = _between(a, b, pitch)
        added += between[:depth] + between[max(depth, len(between) - depth) :]
    added += _between(limits[0] - pitch, planes[0], pitch, True)[:depth]
    added += _between(planes[-1], limits[1] + pitch, pitch, False)[:depth]
    return sorted(planes + [plane for plane in added if limits[0] <= plane <= limits[1]])


def _between(a: float, b: float, pitch: float, falling: bool | None = None) -> list[float]:
    """Return as many planes as fit. They are evenly spaced, or else packed against one end."""
    gaps = max(math.floor((b - a + SAME_PLANE) / pitch), 1)
    if falling is None:
        return [a + (b - a) * k / gaps for k in range(1, gaps)]
    return [b - pitch * k if falling else a + pitch * k for k in range(1, gaps)]


@kernel
def _block(tracks: Tracks, obstacles: ObstacleTree, zone: int, first_piece: int, lines: int) -> int:
    """Mark the steps that are too near each piece. Return the piece to go on with after `lines`."""
    tree, spans, section = obstacles.tree, obstacles.spans, tracks.section
    for piece in range(first_piece, len(spans)):
        box = tree[len(spans) + piece]
        if lines <= 0:
            return piece
        if box[0] > box[3] or not applies(spans, piece, zone, 0):
            continue
        # A bend at either end of a step reaches beyond its corner.
        beyond = 0.0 if spans[piece, FLAGS] & CENTRELINE_ONLY else section[1]
        pad = section[1] + section[2]
        for lie in range(6):
            axis, broad, narrow = axes_of_lie(lie)
            frame = _axis(narrow), _axis(broad), _axis(axis)
            start = tracks.planes[axis, 0] - beyond
            length = tracks.planes[axis, -1] + beyond - start
            for i in range(*_within(tracks, broad, box[broad] - pad, box[broad + 3] + pad)):
                for j in range(*_within(tracks, narrow, box[narrow] - pad, box[narrow + 3] + pad)):
                    lines -= 1
                    origin = along(scaled(frame[2], start), frame[1], tracks.planes[broad, i])
                    origin = along(origin, frame[0], tracks.planes[narrow, j])
                    low, high = blocked_stretch(obstacles, piece, origin, frame, section, length)
                    if low < high:
                        first, end = _within(
                            tracks, axis, start + low - beyond, start + high + beyond
                        )
                        line = i * tracks.strides[broad] + j * tracks.strides[narrow]
                        for k in range(max(first - 1, 0), end):
                            tracks.blockers[line + k * tracks.strides[axis], lie] |= OBSTACLE
    return len(spans)


@kernel
def occupy(tracks: Tracks, boxes: Array, bit: int, taken: bool) -> None:
    """Set or clear a waveguide's bit on all steps that are too near its boxes, (n, 6)."""
    section, strides = tracks.section, tracks.strides
    wide, thin = section[1] + section[2] - TOUCH, section[0] + section[2] - TOUCH
    for index in range(len(boxes)):
        box = boxes[index]
        for lie in range(6):
            axis, broad, narrow = axes_of_lie(lie)
            first, end = _within(tracks, axis, box[axis] - wide, box[axis + 3] + wide)
            rows = _within(tracks, narrow, box[narrow] - thin, box[narrow + 3] + thin)
            for i in range(*_within(tracks, broad, box[broad] - wide, box[broad + 3] + wide)):
                for j in range(*rows):
                    for k in range(max(first - 1, 0), end):
                        node = i * strides[broad] + j * strides[narrow] + k * strides[axis]
                        others = tracks.blockers[node, lie] & ~bit
                        tracks.blockers[node, lie] = others | bit if taken else others


@inner
def axes_of_lie(lie: int) -> tuple[int, int, int]:
    """Return the axes along the step, the broad side and the narrow side."""
    axis = lie // 2
    return axis, (axis + 1 + lie % 2) % 3, (axis + 2 - lie % 2) % 3


@inner
def _axis(axis: int) -> Vector:
    return 1.0 * (axis == 0), 1.0 * (axis == 1), 1.0 * (axis == 2)


@inner
def _within(tracks: Tracks, axis: int, low: float, high: float) -> tuple[int, int]:
    """Return the range of the planes that lie strictly between two coordinates."""
    first, count = 0, tracks.counts[axis]
    while first < count and tracks.planes[axis, first] <= low:
        first += 1
    end = first
    while end < count and tracks.planes[axis, end] < high:
        end += 1
    return first, end
