"""Triangle meshes of the model's values. They are for the eye, and not to measure on."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.model.frames import Array, frame_of
from WaveguideRouter.model.pieces import InlinePart, Taper
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.model.route import Route

_SECTION = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]) / 2
_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))
_BOX = np.array([triangle for a, b, c, d in _SIDES for triangle in ((a, b, c), (a, c, d))])
_SPECK = 0.5  # mm: the size at which a point or a line is shown


@dataclass(frozen=True, eq=False)
class DisplayMesh:
    vertices: Array  # (n, 3)
    triangles: Array  # (m, 3)


def tube_mesh(route: Route, outer: tuple[float, float]) -> DisplayMesh:
    """The outside of the tube, closed at both ends."""
    sections = [(np.array(route.start.point), route.start.frame, outer)]
    for piece, point, frame in route.placed_pieces():
        if isinstance(piece, InlinePart):
            ends = (point, frame), piece.end(point, frame)
            sections += [(*end, piece.envelope(outer)) for end in ends]
        outer = piece.gauges[1].outer if isinstance(piece, Taper) else outer
        steps = max(1, math.ceil(abs(piece.angle) / piece.MESH_STEP))
        shares = np.arange(1, steps + 1) / steps
        sections += [(*piece.end(point, frame, share), outer) for share in shares]
    vertices = np.vstack([at + _SECTION * (b, a, 0) @ frame.T for at, frame, (a, b) in sections])
    here = np.arange(len(vertices) - 4)
    beside = here - here % 4 + (here + 1) % 4
    cap = np.array([(0, 1, 2), (0, 2, 3)])
    walls = np.c_[here, beside, beside + 4], np.c_[here, beside + 4, here + 4]
    return DisplayMesh(vertices, np.vstack([*walls, cap[:, ::-1], cap + len(here)]))


def boxes_mesh(corners: Iterable[Array]) -> DisplayMesh:
    """Each box has eight corners, of which z changes fastest and x slowest."""
    vertices = np.vstack(list(corners))
    return DisplayMesh(
        vertices, (_BOX + np.arange(0, len(vertices), 8)[:, None, None]).reshape(-1, 3)
    )


def hull_mesh(points: Array) -> DisplayMesh:
    from scipy.spatial import ConvexHull, QhullError

    try:
        hull = ConvexHull(points)
    except QhullError:  # flat, or less
        swollen = points[:, None] + np.vstack([np.eye(3), -np.eye(3)]) * _SPECK / 2
        hull = ConvexHull(swollen.reshape(-1, 3), qhull_options="QJ")
    used, triangles = np.unique(hull.simplices.ravel(), return_inverse=True)
    vertices = hull.points[used]
    return DisplayMesh(vertices, _facing(vertices, triangles.reshape(-1, 3), hull.equations[:, :3]))


def wall_frame(wall: Wall) -> Array:
    """z is its normal, and y runs along its longest side."""
    sides = np.diff([*wall.outline, wall.outline[0]], axis=0)
    return frame_of(wall.normal, sides[np.linalg.norm(sides, axis=1).argmax()])


def wall_mesh(wall: Wall) -> DisplayMesh:
    import shapely

    frame, origin = wall_frame(wall), np.array(wall.outline[0])
    outline, *holes = ((ring - origin) @ frame[:, :2] for ring in (wall.outline, *wall.holes))
    area = shapely.make_valid(
        shapely.Polygon(outline, holes), method="structure", keep_collapsed=False
    )
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(area))
    flat, triangles = np.unique(corners, axis=0, return_inverse=True)
    vertices, triangles = origin + flat @ frame[:, :2].T, triangles.reshape(-1, 4)[:, :3]
    return DisplayMesh(vertices, _facing(vertices, triangles, frame[:, 2]))


def _facing(vertices: Array, triangles: Array, normals: Array) -> Array:
    a, b, c = vertices[triangles.T]
    backwards = (np.cross(b - a, c - a) * normals).sum(axis=1) < 0
    return np.where(backwards[:, None], triangles[:, ::-1], triangles)
