"""Ray queries on a region: what lies near a segment, and how far a straight can run."""

import math

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.space.bodies import EDGES, EDGES_END, IS_BOX, NORMALS, NORMALS_END, VERTICES
from WaveguideRouter.space.region import ALL_ZONES, FLAGS, THIN, ZONE, Obstacles
from WaveguideRouter.space.vectors import cross, dot, norm, row, scaled

# Overlaps up to this are rounding, not collisions (mm). The checker allows more.
TOUCH = 4e-4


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
def run_length(
    obstacles: Obstacles,
    origin: Vector,
    frame: tuple[Vector, Vector, Vector],
    section: Vector,
    softness: float,
    length: float,
    zone: int,
    exempt: int,
) -> tuple[float, int]:
    """How far a section (half narrow, half broad, clearance) can slide, and what stops it."""
    tree, spans, vectors, margins = obstacles
    x, y, z = frame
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
                axis = cross(z, row(vectors, spans[piece, EDGES] + index - faces - 3))
                size = norm(axis)
                if size < 1e-4:
                    continue
                axis = scaled(axis, 1 / size)
            low, high = extent(spans, vectors, piece, axis)
            pad = -TOUCH - min(softness, 0.25 * (high - low) if thin else section[0])
            if not thin:
                pad += section[0] * abs(dot(axis, x)) + section[1] * abs(dot(axis, y))
                pad += section[2] + margins[piece]
            at, rate = dot(axis, origin), dot(axis, z)
            low, high = low - pad - at, high + pad - at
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
    axes = row(frame, 0), row(frame, 1), row(frame, 2)
    return run_length(obstacles, origin, axes, section, 0.0, length, zone, exempt)
