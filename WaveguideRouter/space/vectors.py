"""Vector arithmetic for compiled loops, on tuples so that nothing is allocated."""

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector


@inner
def row(array: Array, index: int) -> Vector:
    return array[index, 0], array[index, 1], array[index, 2]


@inner
def put(array: Array, index: int, a: Vector) -> None:
    array[index, 0], array[index, 1], array[index, 2] = a


@inner
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inner
def scaled(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


@inner
def along(a: Vector, direction: Vector, distance: float) -> Vector:
    return (
        a[0] + direction[0] * distance,
        a[1] + direction[1] * distance,
        a[2] + direction[2] * distance,
    )


@inner
def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inner
def norm(a: Vector) -> float:
    return math.sqrt(dot(a, a))


@inner
def unit(a: Vector) -> Vector:
    """Return zero if the vector is too short to have a direction."""
    size = norm(a)
    return scaled(a, 1 / size if size > 1e-5 else 0.0)
