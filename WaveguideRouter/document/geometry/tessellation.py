"""The surface of a detailed shape, whose faces are meshed one by one as they are asked for."""

from __future__ import annotations

import threading
from functools import cached_property
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.geometry.placements import matrix_at, points_of
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.surface import OUTWARDS, Surface, box_of, corners_of, square_frame

DEFLECTION = 0.1  # mm that a tessellation may cut into a curved face
DEFLECTION_SHARE = 1 / 4000  # of the diagonal, for large shapes
ANGLE = 0.5  # radians between neighbouring triangles; FreeCAD's own 0.1 makes thirty times as many
FINER = 5  # times less deflection, where the usual one leaves a gap in doubt
# OpenCASCADE aims at the deflection, on edges and again inside faces, but does not promise it.
DEVIATION_PER_DEFLECTION = 2.5
# It bounds the other kinds of face by samples, which may miss up to this share of the diagonal.
_BOUNDED = (Part.Plane, Part.Cylinder, Part.Cone, Part.Sphere, Part.BSplineSurface)
_SAMPLING_ERROR = 0.02
_BOX_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))
_BOX_TRIANGLES = np.array([each for a, b, c, d in _BOX_SIDES for each in ((a, b, c), (a, c, d))])

_meshing = threading.Lock()


class ShapeSurface(Surface):
    """Made on the main thread. It owns its copy of the shape, so any thread may mesh that."""

    def __init__(self, shape: Any) -> None:
        import MeshPart

        self._mesher = MeshPart.meshFromShape
        # The copy also drops the view's tessellation, which would change both boxes and meshes.
        self._shape = shape.copy()
        self.placement = np.eye(4)  # from this surface's frame to the shape's
        geometries = self._measure()
        if (frame := square_frame(self._normals(geometries))) is not None:
            before = self.box[3:] - self.box[:3]
            self._turn(frame)
            if (self.box[3:] - self.box[:3]).sum() >= before.sum():
                self._turn(np.eye(3))
        size = float(np.linalg.norm(self.box[3:] - self.box[:3]))
        self._deflection = max(DEFLECTION, size * DEFLECTION_SHARE)
        flat = all(isinstance(geometry, Part.Plane) for geometry in geometries)
        if not (flat and all(map(is_straight, self._shape.Edges))):
            self.deviation = DEVIATION_PER_DEFLECTION * self._deflection
            self.fine_deviation = self.deviation / FINER
        self._meshes: dict[tuple[int, bool], Array] = {}

    def triangles(self, faces: Array, fine: bool = False) -> Array:
        return np.concatenate([np.empty((0, 3, 3)), *(self._mesh(k, fine) for k in faces.tolist())])

    @cached_property
    def closed_faces(self) -> Array:  # type: ignore[override]
        with _meshing:
            shells = (shell for shell in self._shape.Shells if shell.isClosed())
            closed = {face.hashCode() for shell in shells for face in shell.Faces}
            return np.array([face.hashCode() in closed for face in self._shape.Faces])

    def _measure(self) -> list[Any]:
        faces = self._shape.Faces  # not kept: FreeCAD 1.x spends about 10 kB on each of these
        geometries = list(map(geometry_of, faces))
        self.face_boxes = np.array(list(map(_face_box, faces, geometries)))
        self.box = box_of(self.face_boxes.reshape(-1, 3))
        return geometries

    def _turn(self, frame: Array) -> None:
        self.placement[:3, :3] = frame
        self._shape.Placement = App.Placement(matrix_at((0, 0, 0), frame.T))
        self._measure()

    def _normals(self, geometries: list[Any]) -> Array:
        """Of flat faces and of the axes of round ones, each about as long as its face is large."""
        axes = (getattr(geometry, "Axis", App.Vector()) for geometry in geometries)
        sides = np.sort(self.face_boxes[:, 3:] - self.face_boxes[:, :3], axis=1)
        return np.asarray(points_of(axes) * (sides[:, 1] * sides[:, 2])[:, None])

    def _mesh(self, index: int, fine: bool) -> Array:
        if (index, fine) not in self._meshes:
            with _meshing:
                face = self._shape.getElement(f"Face{index + 1}")
                points, triangles = self._tessellate(face, FINER if fine else 1)
            corners = points_of(points)[np.reshape(triangles, (-1, 3)).astype(int)]
            if not len(corners):  # too broken to mesh, but still in the way
                corners = corners_of(self.face_boxes[index])[_BOX_TRIANGLES]
            self._meshes[index, fine] = corners
        return self._meshes[index, fine]

    def _tessellate(self, face: Any, finer: int) -> tuple[Any, Any]:
        try:
            face = face.copy()
            if not self.deviation:  # a mesh has single precision, which needs a margin
                return face.tessellate(self._deflection)  # type: ignore[no-any-return]
            limits = {"LinearDeflection": self._deflection / finer, "AngularDeflection": ANGLE}
            return self._mesher(Shape=face, **limits).Topology  # type: ignore[no-any-return]
        except (Part.OCCError, RuntimeError):
            return (), ()


def geometry_of(face: Any) -> Any | None:
    try:
        return face.Surface
    except TypeError:  # FreeCAD has no class for this kind
        return None


def is_straight(edge: Any) -> bool:
    ends = edge.Vertexes
    return len(ends) == 2 and edge.Length - ends[0].Point.distanceToPoint(ends[1].Point) < 1e-9


def _face_box(face: Any, geometry: Any) -> Array:
    box = face.BoundBox
    square = isinstance(geometry, Part.Toroid) and max(map(abs, geometry.Axis)) > 1 - 1e-12
    doubt = 0.0 if square or isinstance(geometry, _BOUNDED) else _SAMPLING_ERROR
    limits = np.array([box.XMin, box.YMin, box.ZMin, box.XMax, box.YMax, box.ZMax])
    return limits + doubt * box.DiagonalLength * OUTWARDS if doubt else limits
