"""Surfaces: detailed shapes in their own frame, shared by all the components that show them.

A surface is a list of faces. Each has a box, which is cheap to know, and triangles, which are
asked for only where the box does not say enough. A box is six numbers: the lowest corner, then
the highest.
"""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.model.frames import Array, frame_of

_CORNERS = np.array(list(itertools.product((0, 3), repeat=3))) + np.arange(3)


class Surface(ABC):
    box: Array  # (6,): holds the true surface
    face_boxes: Array  # (faces, 6): each holds its face
    deviation: float = 0.0  # how far the true surface may be from its triangles
    fine_deviation: float = 0.0  # the same for its fine triangles

    @abstractmethod
    def triangles(self, faces: Array, fine: bool = False) -> Array:
        """The corners of the triangles of these faces, (triangles, 3, 3). Any thread may ask."""

    @property
    def closed_faces(self) -> Array | None:
        """Which faces enclose a volume, wound outwards; None if only the triangles can tell."""
        return None

    def mesh(self) -> tuple[Array, Array]:
        """All of it, as vertices and the indices of each triangle's corners."""
        corners = self.triangles(np.arange(len(self.face_boxes))).reshape(-1, 3)
        vertices, indices = np.unique(corners, axis=0, return_inverse=True)
        return vertices, indices.reshape(-1, 3)

    def faces_in(self, box: Array) -> Array:
        boxes = self.face_boxes
        return np.flatnonzero(((boxes[:, :3] <= box[3:]) & (boxes[:, 3:] >= box[:3])).all(axis=1))


class MeshSurface(Surface):
    """Each triangle is a face. A mesh that stands for a curved shape may bring that shape's box."""

    def __init__(
        self, vertices: Array, indices: ArrayLike, deviation: float = 0.0, box: Array | None = None
    ) -> None:
        self.vertices, self.indices = np.asarray(vertices, float), np.asarray(indices)
        self.deviation = self.fine_deviation = deviation
        self.box = box_of(self.vertices, deviation) if box is None else box

    @cached_property
    def face_boxes(self) -> Array:  # type: ignore[override]
        return triangle_boxes(self.vertices[self.indices]) + self.deviation * OUTWARDS

    def triangles(self, faces: Array, fine: bool = False) -> Array:
        return np.asarray(self.vertices[self.indices[faces]])

    def mesh(self) -> tuple[Array, Array]:
        return self.vertices, self.indices


class StretchedSurface(Surface):
    """What a link that scales or mirrors shows of a surface."""

    def __init__(self, surface: Surface, stretch: Array) -> None:
        self._surface, self._stretch = surface, stretch
        most = float(np.linalg.norm(stretch, 2))
        self.deviation, self.fine_deviation = (
            most * surface.deviation,
            most * surface.fine_deviation,
        )
        self.box = self._stretched(surface.box)

    @cached_property
    def face_boxes(self) -> Array:  # type: ignore[override]
        return self._stretched(self._surface.face_boxes)

    def triangles(self, faces: Array, fine: bool = False) -> Array:
        corners = self._surface.triangles(faces, fine) @ self._stretch.T
        return np.asarray(corners[:, ::-1] if np.linalg.det(self._stretch) < 0 else corners)

    @property
    def closed_faces(self) -> Array | None:
        return self._surface.closed_faces

    def _stretched(self, boxes: Array) -> Array:
        centres = (boxes[..., :3] + boxes[..., 3:]) / 2 @ self._stretch.T
        halves = (boxes[..., 3:] - boxes[..., :3]) / 2 @ np.abs(self._stretch).T
        return np.concatenate([centres - halves, centres + halves], axis=-1)


OUTWARDS = np.array([-1.0, -1.0, -1.0, 1.0, 1.0, 1.0])


def box_of(points: Array, margin: float = 0.0) -> Array:
    return np.asarray(np.concatenate([points.min(axis=0), points.max(axis=0)]) + margin * OUTWARDS)


def corners_of(box: Array) -> Array:
    return np.asarray(box[_CORNERS])


def triangle_boxes(corners: Array) -> Array:
    a, b, c = corners[:, 0], corners[:, 1], corners[:, 2]
    return np.hstack([np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)])


def squared_mesh(vertices: Array, indices: Array) -> tuple[MeshSurface, Array]:
    """A mesh in a frame that is square to its flat faces, and the matrix that puts it back."""
    corners = vertices[indices]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    placement, frame = np.eye(4), square_frame(normals)
    if (
        frame is not None
        and np.ptp(vertices @ frame, axis=0).sum() < np.ptp(vertices, axis=0).sum()
    ):
        placement[:3, :3], vertices = frame, vertices @ frame
    return MeshSurface(vertices, indices), placement


def square_frame(normals: Array) -> Array | None:
    """The frame of the main directions among normals whose lengths are their faces' areas.

    Boxes fit a shape best in that frame. None if it is the frame that the normals are given in.
    """
    areas = np.linalg.norm(normals, axis=1)
    order = np.argsort(-areas, kind="stable")[: np.count_nonzero(areas)]
    if not len(order):
        return None
    areas, normals = areas[order], normals[order] / areas[order, None]
    # Each direction is that of its largest face, and weighs as much as all its faces.
    keys = np.abs(np.round(normals * 100) @ (1, 256, 65536))
    _, first, members = np.unique(keys, return_index=True, return_inverse=True)
    main, *others = normals[first[np.argsort(-np.bincount(members, areas), kind="stable")]]
    across = (other for other in others if abs(other @ main) < 1e-3)
    frame = frame_of(main, next(across, np.eye(3)[np.abs(main).argmin()]))
    return None if np.abs(frame).max(axis=0).min() > 1 - 1e-9 else frame
