"""Between FreeCAD's vectors, placements and boxes, and the model's arrays."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from itertools import combinations, product
from typing import Any

import FreeCAD as App
import numpy as np

from WaveguideRouter.model.frames import Array, Pose, Vector, frame_of


def app_vector(values: Iterable[float]) -> Any:
    return App.Vector(*map(float, values))


def points_of(vectors: Iterable[Any]) -> Array:
    return np.array([(v.x, v.y, v.z) for v in vectors], dtype=float).reshape(-1, 3)


def array_of(matrix: Any) -> Array:
    return np.array(matrix.A).reshape(4, 4)


def app_matrix(matrix: Array) -> Any:
    return App.Matrix(*matrix.ravel().tolist())


def matrix_at(point: Iterable[float], frame: Array) -> Any:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = frame, tuple(point)
    return app_matrix(matrix)


def placement_of(pose: Pose) -> Any:
    return App.Placement(matrix_at(pose.point, pose.frame))


def pose_of(placement: Any) -> Pose:
    matrix = array_of(placement.toMatrix())
    return Pose.of(matrix[:3, 3], matrix[:3, :3])


def moved_points(points: Array, matrix: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def moved_pose(pose: Pose, matrix: Array) -> Pose:
    """Also right for the scaling and mirroring matrices of links."""
    x, y, z = map(app_vector, (matrix[:3, :3] @ pose.frame).T)
    normal = x.cross(y)
    frame = frame_of(tuple(normal if normal.dot(z) > 0 else -normal), tuple(y))
    return Pose.of(moved_points(np.array(pose.point), matrix), frame)


def container_placement(obj: Any) -> Any:
    """The global placement of the Part that holds the object, if one does."""
    container = obj.getParentGeoFeatureGroup()
    return global_placement(container) if container else App.Placement()


def global_placement(obj: Any) -> Any:
    """FreeCAD's own `getGlobalPlacement` is deprecated, and is to be removed."""
    return container_placement(obj).multiply(obj.Placement)


def box_around(points: Array, margin: float = 0.0) -> Array:
    """The lowest and the highest corner, (2, 3)."""
    return np.array([points.min(axis=0) - margin, points.max(axis=0) + margin])


def overlapping(boxes: Array, box: Array) -> Array:
    """The indices of the boxes, (n, 2, 3), that meet `box`."""
    return np.flatnonzero(((boxes[:, 0] <= box[1]) & (boxes[:, 1] >= box[0])).all(axis=1))


def meeting(boxes: Array, others: Collection[Array], reach: float = 0.0) -> Array:
    """The indices of the boxes, (n, 2, 3), that come within reach of any of the others."""
    grown = np.reshape(list(others), (-1, 2, 3))
    met = np.ones((len(boxes), len(grown)), bool)
    for axis in range(3):
        met &= boxes[:, 0, axis, None] <= grown[:, 1, axis] + reach
        met &= boxes[:, 1, axis, None] >= grown[:, 0, axis] - reach
    return np.flatnonzero(met.any(axis=1))


def box_edges(half_sizes: Vector) -> list[Array]:
    """Of a box about the origin, each (2, 3). A flat box has four, and a point none."""
    corners = sorted(set(product(*((-half, half) for half in half_sizes))))
    pairs = map(np.array, combinations(corners, 2))
    return [pair for pair in pairs if np.count_nonzero(pair[1] - pair[0]) == 1]
