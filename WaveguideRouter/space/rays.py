"""Ray queries on a region: what lies near a segment, and how far a straight can run."""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.space.bodies import EDGES, EDGES_END, IS_BOX, NORMALS, NORMALS_END, VERTICES
from WaveguideRouter.space.obstacle_tree import (
    ALL_ZONES,
    CENTRELINE_ONLY,
    FLAGS,
    SPLIT,
    ZONE,
    ObstacleTree,
)
from WaveguideRouter.space.vectors import along, cross, dot, minus, row, unit

# Overlaps up to this are rounding, not collisions (mm). The checker allows more.
TOUCH = 4e-4

Axes = tuple[Vector, Vector, Vector]


@inner
def extent(spans: Array, vectors: Array, piece: int, axis: Vector) -> tuple[float, float]:
    """Return the lowest and highest value of `axis @ x` on a piece."""
    first = spans[piece, VERTICES]
    low = high = dot(row(vectors, first), axis)
    if spans[piece, IS_BOX]:
        reach = abs(dot(row(vectors, first + 1), axis)) + abs(dot(row(vectors, first + 2), axis))
        reach += abs(dot(row(vectors, first + 3), axis))
        return low - reach, high + reach
    for vertex in range(first + 1, spans[piece, NORMALS]):
        value = dot(row(vectors, vertex), axis)
        low, high = min(low, value), max(high, value)
    return low, high


@inner
def axes_of(rows: Array, frame: int) -> Axes:
    return row(rows, 3 * frame), row(rows, 3 * frame + 1), row(rows, 3 * frame + 2)


class Probe(NamedTuple):
    """A box along a ray: from `low` to `high` on its own axes, measured from the origin."""

    origin: Vector
    axes: Axes
    low: Vector
    high: Vector


@inner
def next_near(tree: Array, after: int, probe: Probe) -> int:
    """Return the next piece whose box meets the probe, nearer first. -1 begins and ends the row."""
    origin, axes, low, high = probe
    middle, reach = origin, (0.0, 0.0, 0.0)
    for k in range(3):
        middle = along(middle, axes[k], (low[k] + high[k]) / 2)
        reach = along(reach, _unsigned(axes[k]), (high[k] - low[k]) / 2)
    leaves, ahead = len(tree) // 2, axes[2]
    node = 1 if after < 0 else leaves + after
    skip = after >= 0
    while True:
        if skip:
            while node > 1 and (node & 1) != (ahead[int(tree[node >> 1, SPLIT])] < 0):
                node >>= 1
            if node == 1:
                return -1
            node ^= 1
        first = minus(row(tree, node), middle)
        last = minus((tree[node, 3], tree[node, 4], tree[node, 5]), middle)
        skip = max(first[0] - reach[0], first[1] - reach[1], first[2] - reach[2]) > 0
        skip |= min(last[0] + reach[0], last[1] + reach[1], last[2] + reach[2]) < 0
        if skip:
            continue
        centre, size = along(first, last, 1.0), minus(last, first)  # both doubled
        for k in range(3):
            skip |= abs(dot(centre, axes[k])) > dot(size, _unsigned(axes[k])) + high[k] - low[k]
        if not skip:
            if node >= leaves:
                return node - leaves
            node = 2 * node + (ahead[int(tree[node, SPLIT])] < 0)


@inner
def _unsigned(a: Vector) -> Vector:
    return abs(a[0]), abs(a[1]), abs(a[2])


@inner
def applies(spans: Array, piece: int, zone: int, exempt: int) -> bool:
    in_zone = spans[piece, ZONE] == ALL_ZONES or spans[piece, ZONE] == zone
    return bool(in_zone and not spans[piece, FLAGS] & exempt)


@inner
def _blocked_interval(
    obstacles: ObstacleTree, piece: int, axis: Vector, origin: Vector, frame: Axes, section: Vector
) -> tuple[float, float]:
    """Return the offsets along an axis at which the section is too near a piece."""
    low, high = extent(obstacles.spans, obstacles.vectors, piece, axis)
    pad, at = 0.0, dot(axis, origin)
    if not obstacles.spans[piece, FLAGS] & CENTRELINE_ONLY:
        pad = section[0] * abs(dot(axis, frame[0])) + section[1] * abs(dot(axis, frame[1]))
        pad += section[2] + obstacles.margins[piece]
    return low - pad - at, high + pad - at


@inner
def sidestep(
    obstacles: ObstacleTree,
    piece: int,
    origin: Vector,
    frame: Axes,
    section: Vector,
    slide: Vector,
    least: float,
    most: float,
) -> float:
    """Return the least move along `slide`, within limits, with which a ray clears a piece."""
    first, best = obstacles.spans[piece, EDGES], math.inf
    for index in range(first - 2, obstacles.spans[piece, EDGES_END]):
        edge = frame[first - 1 - index] if index < first else row(obstacles.vectors, index)
        axis = unit(cross(frame[2], edge))
        rate = dot(axis, slide)
        if abs(rate) > 1e-3:
            for offset in _blocked_interval(obstacles, piece, axis, origin, frame, section):
                if least <= offset / rate <= most and abs(offset / rate) < abs(best):
                    best = offset / rate
    return best


@inner
def blocked_stretch(
    obstacles: ObstacleTree, piece: int, origin: Vector, frame: Axes, section: Vector, length: float
) -> tuple[float, float]:
    """Return from where to where along a ray its section is too near a piece; may be empty."""
    _, spans, vectors, _ = obstacles
    z, thin = frame[2], spans[piece, FLAGS] & CENTRELINE_ONLY
    faces = spans[piece, NORMALS_END] - spans[piece, NORMALS]
    edges = spans[piece, EDGES_END] - spans[piece, EDGES]
    enter, leave = 0.0, length
    for index in range(faces if thin else faces + 3 + edges):
        if index < faces:
            axis = row(vectors, spans[piece, NORMALS] + index)
        elif index < faces + 3:
            axis = frame[index - faces]
        else:
            axis = unit(cross(z, row(vectors, spans[piece, EDGES] + index - faces - 3)))
            if dot(axis, axis) < 0.5:
                continue
        low, high = _blocked_interval(obstacles, piece, axis, origin, frame, section)
        low, high, rate = low + TOUCH, high - TOUCH, dot(axis, z)
        if abs(rate) > 1e-12:
            enter = max(enter, (low if rate > 0 else high) / rate)
            leave = min(leave, (high if rate > 0 else low) / rate)
        elif low > 0 or high < 0:
            leave = -1.0
        if enter >= leave:
            break
    return enter, leave


@inner
def free_length(
    obstacles: ObstacleTree,
    origin: Vector,
    frame: Axes,
    section: Vector,
    length: float,
    zone: int,
    exempt: int,
) -> tuple[float, int]:
    """Return how far a section (half narrow, half broad, clearance) can go, and what stops it."""
    pad = section[2] + TOUCH
    low_corner = -section[0] - pad, -section[1] - pad, -pad
    piece = stop = -1
    while True:
        high_corner = section[0] + pad, section[1] + pad, length + pad
        piece = next_near(obstacles.tree, piece, Probe(origin, frame, low_corner, high_corner))
        if piece < 0:
            return length, stop
        if applies(obstacles.spans, piece, zone, exempt):
            enter, leave = blocked_stretch(obstacles, piece, origin, frame, section, length)
            if enter < leave:
                length, stop = enter, piece


@kernel
def cast(
    obstacles: ObstacleTree,
    origin: Vector,
    frame: Array,
    section: Vector,
    length: float,
    zone: int,
    exempt: int,
) -> tuple[float, int]:
    """Call `free_length` from Python. `frame` holds x, y and z as rows."""
    return free_length(obstacles, origin, axes_of(frame, 0), section, length, zone, exempt)
