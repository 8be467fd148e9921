"""Forms: the geometry of a solid or a mesh in its own coordinates, cached until it is reshaped."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.geometry.memory import mesh_edits
from WaveguideRouter.document.geometry.placements import moved_points, points_of
from WaveguideRouter.document.geometry.tessellation import ShapeSurface, geometry_of, is_straight
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.surface import MeshSurface, StretchedSurface, Surface, box_of, corners_of

_FEW_FACES = 60  # a shape of flat faces alone is meshed whole up to this many
_MANY_FACES = 500  # past this, working out a shape's area, or testing it, takes a while
# A mesh that stands for a curved shape, as in a problem file, may have these properties.
MESH_DEVIATION, MESH_BOUNDS = "MeshDeviation", "MeshBounds"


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


def is_flat(face: Any) -> bool:
    geometry = geometry_of(face)
    if isinstance(geometry, Part.Plane | Part.Cylinder | Part.Cone | Part.Sphere | Part.Toroid):
        return isinstance(geometry, Part.Plane)
    return face.findPlane() is not None


def normal_of(face: Any) -> Any:
    """Of a flat face, out of its solid."""
    u_low, u_high, v_low, v_high = face.ParameterRange
    return face.normalAt((u_low + u_high) / 2, (v_low + v_high) / 2)


class _Form:
    has_faces: bool
    has_bulk: bool  # it is more than a lone face
    component: Component  # in the form's own coordinates
    digest: str  # stored in documents, to tell when it is reshaped

    def __init__(self) -> None:
        self.found: dict[str, Any] = {}  # what others have worked out about it, by their name
        self._stretched: dict[str, Surface] = {}

    @property
    def is_read(self) -> bool:
        return "component" in vars(self)

    @cached_property
    def corners(self) -> Array:
        """Of a box that holds it."""
        return corners_of(box_of(self.component.vertices))

    def placed(self, name: str, matrix: Array, margin: float) -> Component:
        """Where an instance shows it. The matrix may scale and mirror."""
        own = self.component
        if not own.is_detailed:
            triangles = own.triangles
            if triangles is not None and np.linalg.det(matrix) < 0:
                triangles = triangles[:, ::-1].copy()
            return Component(name, moved_points(own.vertices, matrix), triangles, margin)
        surface, placement = own.placed_surface
        placement = matrix @ placement
        linear = placement[:3, :3].copy()
        if np.abs(linear.T @ linear - np.eye(3)).max() > 1e-9 or np.linalg.det(linear) < 0:
            turn = np.linalg.qr(linear)[0]
            turn[:, 2] *= np.sign(np.linalg.det(turn))
            placement[:3, :3], stretch = turn, turn.T @ linear
            surface = self._stretched.setdefault(
                digest(stretch), StretchedSurface(surface, stretch)
            )
        return Component.placed(name, surface, placement, margin)


class ShapeForm(_Form):
    def __init__(self, shape: Any) -> None:
        """The shape has no placement."""
        super().__init__()
        self.shape, self._faces = shape, 0 if shape.isNull() else shape.countElement("Face")
        self.has_faces, self.is_simple = self._faces > 0, self._faces <= _MANY_FACES
        self.has_bulk = self._faces > 1 or (self.has_faces and shape.countElement("Shell") > 0)

    @cached_property
    def is_valid(self) -> bool:
        return bool(self.shape.isValid())

    @cached_property
    def fingerprint(self) -> str:
        """The same for a copy, and for a feature that FreeCAD has built anew after a move."""
        if self.shape.isNull():
            return ""
        size = self.shape.Area if self.is_simple else 0.0
        middles = points_of(map(_middle, self.shape.Faces))
        return digest(self._vertices, middles, f"{self.shape.countElement('Solid')} {size:.7g}")

    @cached_property
    def digest(self) -> str:  # type: ignore[override]
        if not self.is_simple:
            return self.fingerprint
        return digest(self._vertices, f"{self._faces} {self.shape.Area:.7g}")

    @cached_property
    def component(self) -> Component:  # type: ignore[override]
        shape = self.shape
        faces = shape.Faces if self._faces <= _FEW_FACES else None
        faceted = faces is not None and all(isinstance(geometry_of(f), Part.Plane) for f in faces)
        if not (faceted and all(map(is_straight, shape.Edges))) and self._faces:
            surface = ShapeSurface(shape)
            return Component.placed("", surface, surface.placement)
        convex = len(shape.Solids) == len(shape.Shells) == 1
        if convex and all(_lies_behind(self._vertices, face) for face in shape.Faces):
            return Component("", self._vertices)
        points, triangles = shape.copy().tessellate(1.0)
        if not triangles:  # too broken to mesh, but still in the way
            return Component("", self._vertices)
        return Component("", points_of(points), np.array(triangles, dtype=np.int64))

    @cached_property
    def _vertices(self) -> Array:
        return points_of(vertex.Point for vertex in self.shape.Vertexes)


def _middle(face: Any) -> Any:
    u_low, u_high, v_low, v_high = face.ParameterRange
    return face.valueAt((u_low + u_high) / 2, (v_low + v_high) / 2)


def _lies_behind(points: Array, face: Any) -> bool:
    heights = (points - tuple(face.Vertexes[0].Point)) @ tuple(normal_of(face))
    return bool(heights.max() < 1e-6)


class MeshForm(_Form):
    def __init__(self, mesh: Any, deviation: float, bounds: Any) -> None:
        super().__init__()
        bare = mesh.copy()
        bare.Placement = App.Placement()
        points, triangles = bare.Topology
        self.has_faces = self.has_bulk = bool(triangles)
        self.vertices, self.triangles = points_of(points), np.array(triangles, dtype=np.int64)
        self.component = Component("", self.vertices, self.triangles)
        self.digest = digest(self.vertices, *[deviation] * bool(deviation))
        if deviation and triangles:
            box = np.array(bounds) if len(bounds) == 6 else None
            surface = MeshSurface(self.vertices, self.triangles, deviation, box)
            self.component = Component.placed("", surface, np.eye(4))


Form = ShapeForm | MeshForm


@dataclass(eq=False)
class _Shown:
    """The form of one object, with what tells whether it still shows that."""

    form: Form
    source: Any


_by_object: dict[str, dict[str, _Shown]] = {}
# Units of one design often share their shape, or are copies, and then share their form too.
_by_shape: WeakValueDictionary[int, _Shown] = WeakValueDictionary()
_by_fingerprint: WeakValueDictionary[str, ShapeForm] = WeakValueDictionary()


def form_of(obj: Any) -> Form | None:
    """None for an object that has neither a shape nor a mesh of its own."""
    known = _by_object.setdefault(obj.Document.Name, {})
    if obj.isDerivedFrom("Part::Feature"):
        known[obj.Name] = _shown_shape(obj.Shape, known.get(obj.Name))
    elif obj.isDerivedFrom("Mesh::Feature"):
        known[obj.Name] = _shown_mesh(obj, known.get(obj.Name))
    else:
        return None
    return known[obj.Name].form


def _shown_shape(placed: Any, before: _Shown | None) -> _Shown:
    if before and _is_partner(before, placed):
        return before
    shape = Part.Shape(placed)  # shares the geometry, but may be moved
    if shape.isNull():
        return _Shown(ShapeForm(shape), shape)
    shape.Placement = App.Placement()
    if hasattr(shape, "ElementMap"):  # its names would be looked up for every face and vertex
        shape.ElementMap = {}
    if (twin := _by_shape.get(shape.hashCode())) and _is_partner(twin, shape):
        return twin
    form = ShapeForm(shape)
    shown = _by_shape[shape.hashCode()] = _Shown(
        _by_fingerprint.setdefault(form.fingerprint, form), shape
    )
    return shown


def _is_partner(shown: _Shown, shape: Any) -> bool:
    if not isinstance(shown.form, ShapeForm) or shape.isNull() or shown.source.isNull():
        return False
    return bool(shown.source.isPartner(shape) and shown.source.Orientation == shape.Orientation)


def _shown_mesh(obj: Any, before: _Shown | None) -> _Shown:
    mesh, deviation = obj.Mesh, float(getattr(obj, MESH_DEVIATION, 0.0))
    bounds = getattr(obj, MESH_BOUNDS, [])
    state = obj.ID, mesh_edits(obj), mesh.CountPoints, mesh.CountFacets, deviation, bounds
    if before and isinstance(before.form, MeshForm) and before.source == state:
        return before
    form = MeshForm(mesh, deviation, bounds)
    if before and isinstance(before.form, MeshForm) and before.form.digest == form.digest:
        form = before.form if np.array_equal(before.form.triangles, form.triangles) else form
    return _Shown(form, state)


def forget(doc: Any, name: str | None = None) -> None:
    """Drop the form of one object, or of all in the document."""
    if name is None:
        _by_object.pop(doc.Name, None)
    else:
        _by_object.get(doc.Name, {}).pop(name, None)
