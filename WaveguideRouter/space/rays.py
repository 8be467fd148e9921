"""Ray queries on a region: what lies near a segment, and how far a straight can run."""

import math

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.space.bodies import EDGES, EDGES_END, IS_BOX, NORMALS, NORMALS_END, VERTICES
from WaveguideRouter.space.region import ALL_ZONES, FLAGS, THIN, ZONE, Obstacles
from WaveguideRouter.space.vectors import cross, dot, row, unit

# Overlaps up to this are rounding, not collisions (mm). The checker allows more.
TOUCH = 4e-4

Axes = tuple[Vector, Vector, Vector]


@inner
def extent(spans: Array, vectors: Array, piece: int, axis: Vector) -> tuple[float, float]:
    """The lowest and highest value of `axis @ x` on a piece."""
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


@inner
def inverted(direction: Vector) -> Vector:
    x, y, z = direction
    return 1 / (x + 1e-30), 1 / (y + 1e-30), 1 / (z + 1e-30)


@inner
def next_near(
    tree: Array, after: int, origin: Vector, inverse: Vector, length: float, reach: float
) -> int:
    """The next piece whose box comes within `reach` of a segment; -1 to begin, and at the end."""
    leaves = len(tree) // 2
    node = 1 if after < 0 else leaves + after
    skip = after >= 0
    while True:
        if skip:
            while node & 1:
                node >>= 1
            if node == 0:
                return -1
            node += 1
        enter, leave = 0.0, length
        for k in range(3):
            low = (tree[node, k] - reach - origin[k]) * inverse[k]
            high = (tree[node, k + 3] + reach - origin[k]) * inverse[k]
            enter = max(enter, low if inverse[k] > 0 else high)
            leave = min(leave, high if inverse[k] > 0 else low)
        skip = enter > leave
        if not skip:
            if node >= leaves:
                return node - leaves
            node *= 2


@inner
def applies(spans: Array, piece: int, zone: int, exempt: int) -> bool:
    in_zone = spans[piece, ZONE] == ALL_ZONES or spans[piece, ZONE] == zone
    return bool(in_zone and not spans[piece, FLAGS] & exempt)


@inner
def _barred(
    obstacles: Obstacles, piece: int, axis: Vector, origin: Vector, frame: Axes, section: Vector
) -> tuple[float, float]:
    """The offsets from the origin, along an axis, at which the section is too near a piece."""
    low, high = extent(obstacles.spans, obstacles.vectors, piece, axis)
    pad, at = 0.0, dot(axis, origin)
    if not obstacles.spans[piece, FLAGS] & THIN:
        pad = section[0] * abs(dot(axis, frame[0])) + section[1] * abs(dot(axis, frame[1]))
        pad += section[2] + obstacles.margins[piece]
    return low - pad - at, high + pad - at


@inner
def sidestep(
    obstacles: Obstacles,
    piece: int,
    origin: Vector,
    frame: Axes,
    section: Vector,
    slide: Vector,
    least: float,
    most: float,
) -> float:
    """The smallest move along `slide`, within limits, with which a ray just clears a piece."""
    first, best = obstacles.spans[piece, EDGES], math.inf
    for index in range(first - 2, obstacles.spans[piece, EDGES_END]):
        edge = frame[first - 1 - index] if index < first else row(obstacles.vectors, index)
        axis = unit(cross(frame[2], edge))
        rate = dot(axis, slide)
        if abs(rate) > 1e-3:
            for offset in _barred(obstacles, piece, axis, origin, frame, section):
                if least <= offset / rate <= most and abs(offset / rate) < abs(best):
                    best = offset / rate
    return best


@inner
def run_length(
    obstacles: Obstacles,
    origin: Vector,
    frame: Axes,
    section: Vector,
    length: float,
    zone: int,
    exempt: int,
) -> tuple[float, int]:
    """How far a section (half narrow, half broad, clearance) can slide, and what stops it."""
    tree, spans, vectors, _ = obstacles
    z = frame[2]
    inverse = inverted(z)
    reach = math.hypot(section[0], section[1]) + 1.8 * section[2] + TOUCH
    piece = stop = -1
    while True:
        piece = next_near(tree, piece, origin, inverse, length, reach)
        if piece < 0:
            return length, stop
        if not applies(spans, piece, zone, exempt):
            continue
        thin = spans[piece, FLAGS] & THIN
        faces = spans[piece, NORMALS_END] - spans[piece, NORMALS]
        edges = spans[piece, EDGES_END] - spans[piece, EDGES]
        enter, leave = -math.inf, length
        for index in range(faces if thin else faces + 3 + edges):
            if index < faces:
                axis = row(vectors, spans[piece, NORMALS] + index)
            elif index < faces + 3:
                axis = frame[index - faces]
            else:
                axis = unit(cross(z, row(vectors, spans[piece, EDGES] + index - faces - 3)))
                if dot(axis, axis) < 0.5:
                    continue
            low, high = _barred(obstacles, piece, axis, origin, frame, section)
            low, high, rate = low + TOUCH, high - TOUCH, dot(axis, z)
            if abs(rate) > 1e-12:
                enter = max(enter, (low if rate > 0 else high) / rate)
                leave = min(leave, (high if rate > 0 else low) / rate)
            elif low > 0 or high < 0:
                leave = -1.0
            if enter >= leave or leave <= 0:
                break
        else:
            length, stop = max(enter, 0.0), piece


@kernel
def cast(
    obstacles: Obstacles,
    origin: Vector,
    frame: Array,
    section: Vector,
    length: float,
    zone: int,
    exempt: int,
) -> tuple[float, int]:
    """`run_length` for Python; `frame` holds x, y and z as rows."""
    return run_length(obstacles, origin, axes_of(frame, 0), section, length, zone, exempt)
