"""Convex parts of a flat area: constrained Delaunay triangles, merged while they stay convex."""

from __future__ import annotations

import itertools

import numpy as np
import shapely
from shapely.geometry import MultiPolygon, Polygon

from WaveguideRouter.model.frames import Array

try:
    import triangle
except ImportError:  # it has no wheel for some platforms
    triangle = None

_GRID = 2.0**-24  # mm; points nearer than this become one
_SMALLEST_AREA = 1e-9
_STRAIGHT = 1e-7  # mm by which a corner may stand inside a line and still count as on it


def convex_parts(area: Polygon | MultiPolygon) -> list[Array]:
    """Return counter-clockwise (k, 2) outlines that tile the area."""
    if area.is_empty:
        return []
    if not np.isfinite(shapely.get_coordinates(area)).all():
        raise ValueError("An outline has a point that is not finite")
    origin = np.round(area.bounds[:2])
    parts = []
    for polygon in _cleaned(shapely.transform(area, lambda points: points - origin)):
        points, triangles = _triangulate(polygon)
        for ring in _merge(points, triangles):
            outline = _corners(points[ring])
            if len(outline) >= 3:
                parts.append(outline + origin)
    return parts


def polygons_of(shape: shapely.Geometry) -> list[Polygon]:
    """Return the polygons in any geometry, without its lines, points and specks."""
    if isinstance(shape, Polygon):
        return [shape] if shape.area > _SMALLEST_AREA else []
    return [polygon for part in getattr(shape, "geoms", ()) for polygon in polygons_of(part)]


def _cleaned(area: Polygon | MultiPolygon) -> list[Polygon]:
    """Return valid polygons on a grid, whose rings meet only at shared points.

    Triangle ends the process on repeated points and on segments that all but cross.
    """
    valid = shapely.make_valid(area, method="structure", keep_collapsed=False)
    return polygons_of(shapely.set_precision(valid, _GRID))


def _triangulate(polygon: Polygon) -> tuple[Array, Array]:
    """Return points (n, 2), and counter-clockwise triangles (m, 3) of their indices."""
    if triangle is None:
        corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygon))
        points, index = np.unique(corners, axis=0, return_inverse=True)
        triangles = index.reshape(-1, 4)[:, :3]
    else:
        points, triangles = _by_triangle(polygon)
    a, b, c = points[triangles.T]
    turn = _cross(b - a, c - a)
    triangles = np.where(turn[:, None] < 0, triangles[:, ::-1], triangles)
    return points, triangles[turn != 0]


def _by_triangle(polygon: Polygon) -> tuple[Array, Array]:
    rings = [np.array(ring.coords) for ring in (polygon.exterior, *polygon.interiors)]
    ends = np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    points, index = np.unique(ends.reshape(-1, 2), axis=0, return_inverse=True)
    segments = np.unique(np.sort(index.reshape(-1, 2), axis=1), axis=0)
    mesh = triangle.triangulate(
        {"vertices": points, "segments": segments[segments[:, 0] != segments[:, 1]]}, "pQ"
    )
    points, triangles = mesh["vertices"], mesh.get("triangles", np.empty((0, 3), int))
    # Holes go by their triangles' centres: a seed point in a sliver can empty the whole area.
    return points, triangles[shapely.contains_xy(polygon, *points[triangles].mean(axis=1).T)]


def _merge(points: Array, triangles: Array) -> list[list[int]]:
    """Drop each diagonal, longest first, that leaves both of its ends convex."""
    at = points.tolist()
    rings: dict[int, list[int]] = dict(enumerate(triangles.tolist()))
    owner = {(ring[k - 1], ring[k]): name for name, ring in rings.items() for k in range(3)}

    def span(edge: tuple[int, int]) -> float:
        (x, y), (u, v) = at[edge[0]], at[edge[1]]
        return float(((x - u) ** 2 + (y - v) ** 2) ** 0.5)

    def convex(before: int, corner: int, after: int) -> bool:
        (a, b), (x, y), (u, v) = at[before], at[corner], at[after]
        turn = (x - a) * (v - y) - (y - b) * (u - x)
        onward = (x - a) * (u - x) + (y - b) * (v - y) > 0
        return turn > 0 or (onward and turn >= -_STRAIGHT * min(span((before, corner)), 1e3))

    diagonals = [(a, b) for a, b in owner if a < b and (b, a) in owner]
    for a, b in sorted(diagonals, key=span, reverse=True):
        kept, dropped = owner[a, b], owner[b, a]
        if kept == dropped:
            continue
        left, right = _from(rings[kept], b), _from(rings[dropped], a)
        if convex(left[-2], a, right[1]) and convex(right[-2], b, left[1]):
            rings[kept] = left[:-1] + right[:-1]
            del rings[dropped]
            owner.update(dict.fromkeys(itertools.pairwise(right), kept))
    return list(rings.values())


def _from(ring: list[int], first: int) -> list[int]:
    k = ring.index(first)
    return ring[k:] + ring[:k]


def _corners(outline: Array) -> Array:
    """Return the outline without the points that lie along its sides."""
    while len(outline) >= 3:
        before, after = np.roll(outline, 1, axis=0), np.roll(outline, -1, axis=0)
        height = _cross(outline - before, after - before) / np.linalg.norm(after - before, axis=1)
        if height.min() > _STRAIGHT:
            break
        between = np.einsum("ij,ij->i", outline - before, after - outline) > 0
        outline = np.delete(outline, np.where(between, height, height + _STRAIGHT).argmin(), axis=0)
    return outline


def _cross(a: Array, b: Array) -> Array:
    return a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
