"""Frames: 3 × 3 rotations whose columns are x (narrow side), y (broad side) and z (along)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = tuple[float, float, float]
Array = NDArray[Any]


def vector(values: Iterable[float]) -> Vector:
    x, y, z = values
    return float(x), float(y), float(z)


def unit(values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float)
    return array / math.sqrt(array @ array)


def frame_of(direction: Iterable[float], broad: Iterable[float]) -> Array:
    """The frame along `direction` whose y is as near `broad` as it can be."""
    # Without numpy, which takes ten times as long over three numbers.
    a, b, c = _unit(*direction)
    u, v, w = broad
    along = a * u + b * v + c * w
    u, v, w = _unit(u - a * along, v - b * along, w - c * along)
    return np.array([(v * c - w * b, u, a), (w * a - u * c, v, b), (u * b - v * a, w, c)])


def _unit(x: float, y: float, z: float) -> Vector:
    size = math.sqrt(x * x + y * y + z * z) or math.nan
    return x / size, y / size, z / size


def rotation(axis: int, degrees: float) -> Array:
    """A right-handed turn about x (0), y (1) or z (2)."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    i, j = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[i, i], matrix[i, j], matrix[j, i], matrix[j, j] = cos, -sin, sin, cos
    return matrix


@dataclass(frozen=True)
class Pose:
    """A section in space: its centre, the way it faces, and its broad side."""

    point: Vector
    direction: Vector
    broad: Vector

    @property
    def frame(self) -> Array:
        return frame_of(self.direction, self.broad)

    @staticmethod
    def of(point: Iterable[float], frame: Array) -> Pose:
        return Pose(vector(point), vector(frame[:, 2]), vector(frame[:, 1]))
