"""Walls: flat outlines, cleaned so that one panel reads the same however it was written."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from WaveguideRouter.files import limits
from WaveguideRouter.files.fields import SQUARE, Field, items_of
from WaveguideRouter.model.frames import Array, Vector, frame_of, vector
from WaveguideRouter.model.problem import Wall

_FLAT = 0.1  # how far a rounded corner may lie off its plane
_SAME = 1e-6  # corners this near are one


def wall_from(field: Field, default_name: str) -> Wall:
    record = field.record("outline normal depth", "name holes")
    corners = _corners(record["outline"])
    normal = _true_normal(record["outline"], corners, record["normal"])
    plane = _Plane.through(corners, normal)
    outline, area = _ring(record["outline"], corners, plane)
    holes = []
    for item in items_of(record, "holes", limits.HOLES):
        hole, opening = _ring(item, _corners(item), plane)
        if not area.intersects(opening):
            item.fail("the hole lies outside the outline")
        holes.append(hole)
    name = record["name"].name() if "name" in record else default_name
    return Wall(name, outline, normal, record["depth"].positive(), tuple(holes))


def flat_outline(field: Field) -> tuple[Vector, ...]:
    """An outline that gives its own plane."""
    corners = _corners(field)
    fitted = np.linalg.svd(corners - corners.mean(axis=0), full_matrices=False)[2][-1]
    fitted *= np.sign(fitted[np.abs(fitted).argmax()])
    normal = _true_normal(field, corners, Field(fitted.tolist(), field.source, field.place))
    return _ring(field, corners, _Plane.through(corners, normal))[0]


def wall_to_data(wall: Wall) -> dict[str, Any]:
    data = {"name": wall.name, "outline": list(wall.outline), "normal": wall.normal}
    holes = {"holes": [list(hole) for hole in wall.holes]} if wall.holes else {}
    return {**data, "depth": wall.depth, **holes}


@dataclass(frozen=True)
class _Plane:
    origin: Array
    frame: Array

    @staticmethod
    def through(corners: Array, normal: Vector) -> _Plane:
        return _Plane(corners.mean(axis=0), frame_of(normal, np.eye(3)[np.abs(normal).argmin()]))


def _corners(field: Field) -> Array:
    points = np.array([item.point() for item in field.items(limits.OUTLINE_POINTS)]).reshape(-1, 3)
    points = points[np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1) > _SAME]
    if len(points) < 3:
        field.fail("an outline needs three different points at least")
    return np.roll(points, -np.lexsort(points.T[::-1])[0], axis=0)


def _true_normal(outline: Field, corners: Array, field: Field) -> Vector:
    """The given normal, unless it is rounded so coarsely that the corners tell it better."""
    given = field.direction()
    spread = corners - corners.mean(axis=0)
    _, across, fitted = np.linalg.svd(spread, full_matrices=False)[2]
    if np.ptp(spread @ across) < 0.001:
        outline.fail("the points lie on one line")
    if np.abs(spread @ given).max() <= 0.002:
        return given
    if (worst := np.abs(spread @ fitted).max()) > _FLAT:
        outline.fail(f"the points are not in one plane: they lie up to {worst:.3g} mm off it")
    cosine = float(fitted @ given)
    if (angle := math.degrees(math.acos(min(1.0, abs(cosine))))) > SQUARE:
        field.fail(f"is {angle:.3g} degrees from being perpendicular to the outline")
    return vector(fitted * math.copysign(1, cosine))


def _ring(field: Field, corners: Array, plane: _Plane) -> tuple[tuple[Vector, ...], Any]:
    """The corners in the plane and anticlockwise about its normal, and their polygon."""
    import shapely

    local = (corners - plane.origin) @ plane.frame
    if (worst := np.abs(local[:, 2]).max()) > _FLAT:
        field.fail(f"the points lie up to {worst:.3g} mm off the wall's plane")
    if worst > _SAME:
        corners = corners - np.outer(local[:, 2], plane.frame[:, 2])
    polygon = shapely.Polygon(local[:, :2])
    if not polygon.is_valid:
        where = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon))
        flat = [float(where[1]), float(where[2]), 0.0] if where else local[0]
        x, y, z = (plane.origin + plane.frame @ flat).round(3) + 0.0
        field.fail(f"the outline crosses or touches itself at ({x:g}, {y:g}, {z:g})")
    if not polygon.exterior.is_ccw:
        corners = np.roll(corners[::-1], 1, axis=0)
    return tuple(map(vector, corners)), polygon
