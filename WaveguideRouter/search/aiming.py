"""Aiming: the lengths along two or three directions that add up to a given offset."""

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.space.vectors import along, cross, dot, norm


@inner
def two_lengths(
    offset: Vector, first: Vector, second: Vector, most_first: float, most_second: float
) -> Vector:
    """The two lengths, within their limits, that come nearest; and by how much they miss."""
    cos, on_first, on_second = dot(first, second), dot(offset, first), dot(offset, second)
    a = (on_first - cos * on_second) / (1 - cos * cos) if abs(cos) < 1 - 1e-9 else 0.0
    a = max(min(a, most_first), 0.0)
    b = max(min(on_second - cos * a, most_second), 0.0)
    a = max(min(on_first - cos * b, most_first), 0.0)
    return a, b, norm(along(along(offset, first, -a), second, -b))


@inner
def three_lengths(offset: Vector, first: Vector, second: Vector, third: Vector) -> Vector:
    """By Cramer's rule; all negative if the directions lie in one plane."""
    normal = cross(second, third)
    volume = dot(first, normal)
    if abs(volume) < 1e-4:
        return -1.0, -1.0, -1.0
    return (
        dot(offset, normal) / volume,
        dot(offset, cross(third, first)) / volume,
        dot(offset, cross(first, second)) / volume,
    )
