"""Shadows: what stands on a wall, projected on it and grown; and the room that they leave."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Straight
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.route import Guide
from WaveguideRouter.space.polytope import CUBE
from WaveguideRouter.space.triangulation import polygons_of
from WaveguideRouter.space.walls import WallPlane

Heights = tuple[float, float]

_DIGITS = 6  # rounding to these makes a turned problem cast the same shadows
_GRID = 10.0**-_DIGITS
_MOST_CORNERS = 8  # a judgement: each corner fits a shadow better, but costs a cell
_THINNEST = 0.1  # mm; a lower cell is no room to speak of


@dataclass(frozen=True)
class Shadow:
    """The centreline stays out of this outline between these heights above the wall."""

    outline: shapely.Polygon
    heights: Heights


def reach(gauge: Gauge) -> float:
    """Return the farthest that the solid gets from its centreline: at the inside of a bend."""
    return max(piece.reach(gauge.outer) for piece in (Straight(0.0), *gauge.bends))


def convex_hulls(obstacles: Iterable[Component | Guide]) -> Iterator[tuple[Array, float]]:
    """Return point sets whose hulls, each grown by its margin, cover the obstacles."""
    for obstacle in obstacles:
        if isinstance(obstacle, Component):
            yield obstacle.vertices, obstacle.margin
        else:
            corners, half = obstacle.route.corners, reach(obstacle.gauge)
            for k, frame in enumerate(obstacle.route.frames):
                square = half * CUBE[::2, :2] @ frame[:, :2].T
                yield np.vstack([corners[k] + square, corners[k + 1] + square]), 0.0


def cast(points: Array, plane: WallPlane, growth: float) -> Shadow:
    check_stop()
    local = np.round(plane.local(points), _DIGITS)
    hull = shapely.convex_hull(shapely.multipoints(local[:, :2])).simplify(10 * _GRID)
    sideways = growth
    if shapely.get_num_coordinates(hull) > _MOST_CORNERS + 1:
        coarse = hull.simplify(growth / 8)
        hull, sideways = coarse, growth + hull.hausdorff_distance(coarse)
    heights = float(local[:, 2].min() - growth), float(local[:, 2].max() + growth)
    return Shadow(grown(hull, sideways), heights)


def grown(shape: shapely.Geometry, growth: float) -> shapely.Polygon:
    """Grow with sharp corners, as round ones would cost many cells."""
    return shape.buffer(growth, cap_style="square", join_style="mitre", mitre_limit=1.5)


def room(
    outline: shapely.Polygon, layer: Heights, shadows: Sequence[Shadow]
) -> dict[Heights, shapely.Geometry]:
    """Return the free prisms of a layer, by their heights: beside, above and below the shadows."""
    outline = shapely.set_precision(outline, _GRID)
    shadows = [
        shadow
        for shadow in shadows
        if shadow.heights[0] < layer[1]
        and shadow.heights[1] > layer[0]
        and shadow.outline.intersects(outline)
    ]
    outlines = [shadow.outline for shadow in shadows]
    lines = shapely.union_all(shapely.boundary([outline, *outlines]), grid_size=_GRID)
    index = shapely.STRtree(outlines)
    patches = defaultdict(list)
    for patch in polygons_of(shapely.polygonize(shapely.get_parts(lines))):
        check_stop()
        inside = patch.representative_point()
        if outline.contains(inside):
            taken = [shadows[k].heights for k in index.query(inside, predicate="within")]
            for heights in _gaps(layer, taken):
                patches[heights].append(patch)
    return {
        heights: shapely.union_all(group, grid_size=_GRID).simplify(10 * _GRID)
        for heights, group in sorted(patches.items())
    }


def _gaps(layer: Heights, taken: list[Heights]) -> Iterator[Heights]:
    floor = layer[0]
    for low, high in [*sorted(taken), (layer[1], layer[1])]:
        if low - floor >= _THINNEST:
            yield floor, low
        floor = max(floor, high)
