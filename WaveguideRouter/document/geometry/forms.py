"""Forms: the geometry of a solid or a mesh in its own coordinates, cached until it is reshaped."""

from __future__ import annotations

import hashlib
from functools import cached_property
from itertools import product
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component

FINEST = 0.1  # mm that a tessellation may cut into a curved face
FINEST_SHARE = 1 / 4000  # of the diagonal, for large shapes
# OpenCASCADE aims at the deflection, on edges and again inside faces, but does not promise it.
MARGIN_PER_DEFLECTION = 2.5


def digest(*parts: Any) -> str:
    """A short name for some numbers and texts that survives saving and rounding errors."""
    hashed = hashlib.sha256()
    for part in parts:
        if isinstance(part, str):
            hashed.update(part.encode() + b"\0")
        else:
            # The odd offset keeps round dimensions away from the steps of the rounding.
            hashed.update(np.floor(np.asarray(part, dtype=float) * 1e7 + 0.377).tobytes())
    return hashed.hexdigest()[:16]


def points_of(vectors: Any) -> Array:
    return np.array([(v.x, v.y, v.z) for v in vectors], dtype=float).reshape(-1, 3)


def is_flat(face: Any) -> bool:
    return isinstance(face.Surface, Part.Plane) or face.findPlane() is not None


def is_straight(edge: Any) -> bool:
    ends = edge.Vertexes
    return len(ends) == 2 and edge.Length - ends[0].Point.distanceToPoint(ends[1].Point) < 1e-9


def normal_of(face: Any) -> Any:
    """Of a flat face, out of its solid."""
    u_low, u_high, v_low, v_high = face.ParameterRange
    return face.normalAt((u_low + u_high) / 2, (v_low + v_high) / 2)


def _corners(box: Any) -> Array:
    spans = (box.XMin, box.XMax), (box.YMin, box.YMax), (box.ZMin, box.ZMax)
    return np.array(list(product(*spans)))


class ShapeForm:
    def __init__(self, shape: Any) -> None:
        self.shape = Part.Shape(shape)  # shares the geometry, but may be moved
        self.shape.Placement = App.Placement()

    def shows(self, shape: Any) -> bool:
        return not shape.isNull() and not self.shape.isNull() and self.shape.isPartner(shape)

    @cached_property
    def has_bulk(self) -> bool:
        return not self.shape.isNull() and self.shape.countElement("Shell") > 0

    @cached_property
    def _bare(self) -> Any:
        """Without the view's tessellation, which would change both boxes and meshes."""
        return self.shape.copy()

    @cached_property
    def corners(self) -> Array:
        return _corners(self._bare.BoundBox)

    @cached_property
    def face_boxes(self) -> Array:
        """The lowest and highest corner of each face, (n, 2, 3)."""
        return np.reshape([_corners(f.BoundBox)[[0, -1]] for f in self._bare.Faces], (-1, 2, 3))

    @cached_property
    def digest(self) -> str:
        vertices = points_of(vertex.Point for vertex in self.shape.Vertexes)
        return digest(vertices, f"{self.shape.countElement('Face')} {self.shape.Area:.7g}")

    @cached_property
    def component(self) -> Component:
        shape = self._bare.copy()
        faceted = all(isinstance(face.Surface, Part.Plane) for face in shape.Faces) and all(
            map(is_straight, shape.Edges)
        )
        if faceted and len(shape.Solids) == len(shape.Shells) == 1:
            vertices = points_of(vertex.Point for vertex in shape.Vertexes)
            if all(_lies_behind(vertices, face) for face in shape.Faces):
                return Component("", vertices)
        deflection = max(FINEST, shape.BoundBox.DiagonalLength * FINEST_SHARE)
        points, triangles = shape.tessellate(deflection)
        if not triangles:  # too broken to mesh, but still in the way
            return Component("", self.corners)
        margin = 0.0 if faceted else MARGIN_PER_DEFLECTION * deflection
        return Component("", points_of(points), np.array(triangles, dtype=np.int64), margin)


def _lies_behind(points: Array, face: Any) -> bool:
    heights = (points - tuple(face.Vertexes[0].Point)) @ tuple(normal_of(face))
    return bool(heights.max() < 1e-6)


class MeshForm:
    def __init__(self, mesh: Any) -> None:
        self._summary = self._summarise(mesh)
        bare = mesh.copy()
        bare.Placement = App.Placement()
        points, triangles = bare.Topology
        self.has_bulk = bool(triangles)
        self.component = Component("", points_of(points), np.array(triangles, dtype=np.int64))
        self.corners = _corners(bare.BoundBox)
        self.digest = digest(self.component.vertices)

    @staticmethod
    def _summarise(mesh: Any) -> tuple[int, int, float]:
        return mesh.CountPoints, mesh.CountFacets, mesh.Area

    def shows(self, mesh: Any) -> bool:
        return self._summary == self._summarise(mesh)


Form = ShapeForm | MeshForm
_forms: dict[str, dict[str, Form]] = {}


def form_of(obj: Any) -> Form | None:
    """None for an object that has neither a shape nor a mesh of its own."""
    kind: type[Form]
    if obj.isDerivedFrom("Part::Feature"):
        kind, geometry = ShapeForm, obj.Shape
    elif obj.isDerivedFrom("Mesh::Feature"):
        kind, geometry = MeshForm, obj.Mesh
    else:
        return None
    known = _forms.setdefault(obj.Document.Name, {})
    form = known.get(obj.Name)
    if not isinstance(form, kind) or not form.shows(geometry):
        # Units of one design often share their shape, and then its mesh and openings too.
        twins = (f for f in known.values() if kind is type(f) is ShapeForm and f.shows(geometry))
        form = known[obj.Name] = next(twins, None) or kind(geometry)
    return form


def forget(doc: Any, name: str | None = None) -> None:
    """Drop the form of one object, or of all in the document."""
    if name is None:
        _forms.pop(doc.Name, None)
    else:
        _forms.get(doc.Name, {}).pop(name, None)
