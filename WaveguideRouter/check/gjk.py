"""The distance between the convex hulls of two point sets (Gilbert, Johnson and Keerthi)."""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector

_CONVERGED = 1e-5
_STEPS = 64
# Ties go to the larger simplex: beside a long edge, progress can be smaller than rounding.
_TIE = 1 + 1e-9


@inner
def triple(table: Array, row: int, column: int) -> Vector:
    return table[row, column], table[row, column + 1], table[row, column + 2]


@inner
def store(table: Array, row: int, column: int, v: Vector) -> None:
    table[row, column], table[row, column + 1], table[row, column + 2] = v


@inner
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner
def moved(a: Vector, b: Vector, times: float) -> Vector:
    return a[0] + b[0] * times, a[1] + b[1] * times, a[2] + b[2] * times


@inner
def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inner
def _extreme(points: Array, first: int, last: int, v: Vector, sign: float) -> Vector:
    best, furthest = first, -math.inf
    for k in range(first, last):
        reach = sign * (points[k, 0] * v[0] + points[k, 1] * v[1] + points[k, 2] * v[2])
        if reach > furthest:
            best, furthest = k, reach
    return points[best, 0], points[best, 1], points[best, 2]


@inner
def _nearest(simplex: Array, size: int, w: Vector, x: int) -> tuple[Vector, Vector]:
    """Return the simplex's point nearest the origin once `w` joins, and the old weights."""
    v, least, weights = w, dot(w, w), (0.0, 0.0, 0.0)
    for i in range(size):
        edge = moved(triple(simplex, i, x), w, -1.0)
        s = -dot(w, edge) / dot(edge, edge)
        foot = moved(w, edge, s)
        if 0 < s <= 1 and dot(foot, foot) < least * _TIE:
            v, least, weights = foot, dot(foot, foot), (s * (i == 0), s * (i == 1), s * (i == 2))
    for j in range(size):
        for i in range(j):
            e, f = moved(triple(simplex, i, x), w, -1.0), moved(triple(simplex, j, x), w, -1.0)
            normal = _cross(e, f)
            area = dot(normal, normal)
            s, t = dot(_cross(f, w), normal) / area, dot(_cross(w, e), normal) / area
            foot = moved((0.0, 0.0, 0.0), normal, dot(w, normal) / area)
            if s > 0 and t > 0 and s + t <= 1 and dot(foot, foot) < least * _TIE:
                v, least = foot, dot(foot, foot)
                weights = (s * (i == 0), s * (i == 1) + t * (j == 1), t * (j == 2))
    if size == 3:
        e = moved(triple(simplex, size - 3, x), w, -1.0)
        f = moved(triple(simplex, size - 2, x), w, -1.0)
        g = moved(triple(simplex, size - 1, x), w, -1.0)
        volume = -dot(e, _cross(f, g))
        s, t = dot(w, _cross(f, g)) / volume, dot(w, _cross(g, e)) / volume
        u = dot(w, _cross(e, f)) / volume
        if s >= 0 and t >= 0 and u >= 0 and s + t + u <= 1:
            return (0.0, 0.0, 0.0), (s, t, u)
    return v, weights


@inner
def hull_distance(
    a: Array, a_count: int, b: Array, b_first: int, b_last: int, enough: float, simplex: Array
) -> tuple[float, Vector]:
    """Return a lower bound, tight unless it reaches `enough`, and the nearest point of `a`.

    `simplex` is work space, (3, 6): each corner of the difference, and its point of `a`.
    """
    size = x = int(np.intp(0))  # a literal would compile each callee once more
    place = triple(a, x, x)
    v = moved(place, triple(b, b_first, x), -1.0)
    bound = 0.0
    for _ in range(_STEPS):
        length = math.sqrt(dot(v, v))
        if length - bound < _CONVERGED:
            break
        corner = _extreme(a, x, a_count, v, -1.0)
        w = moved(corner, _extreme(b, b_first, b_last, v, 1.0), -1.0)
        reach = dot(v, w) / length
        if reach > bound:
            bound = reach
        if bound >= enough or (size > 0 and length - bound < _CONVERGED):
            break
        v, weights = _nearest(simplex, size, w, x)
        place, kept = corner, x
        for i in range(size):
            if weights[i] > 0:
                place = moved(place, moved(triple(simplex, i, x + 3), corner, -1.0), weights[i])
                for column in range(6):
                    simplex[kept, column] = simplex[i, column]
                kept += 1
        if kept == 3:  # the origin is enclosed
            break
        store(simplex, kept, x, w)
        store(simplex, kept, x + 3, corner)
        size = kept + 1
    return bound, place
