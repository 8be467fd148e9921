"""Plain objects for the components, walls and ports that a file describes by figures alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.feature import HIDDEN
from WaveguideRouter.document.geometry.forms import (
    MESH_BOUNDS,
    MESH_DEVIATION,
    ShapeForm,
    normal_of,
)
from WaveguideRouter.document.geometry.instances import MARGIN, Instance
from WaveguideRouter.document.geometry.placements import (
    app_matrix,
    app_vector,
    moved_points,
    points_of,
)
from WaveguideRouter.document.geometry.solids import polyline
from WaveguideRouter.document.objects.port import add_port
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Pose, Vector, unit
from WaveguideRouter.model.problem import Component, Wall
from WaveguideRouter.model.surface import Surface, box_of

UNIT_COLOUR, PANEL_COLOUR = (0.62, 0.67, 0.75), (0.93, 0.93, 0.9)


def add_shape(doc: Any, name: str, label: str, shape: Any, colour: Vector = UNIT_COLOUR) -> Any:
    obj = doc.addObject("Part::Feature", name)
    obj.Label = label
    if App.GuiUp:
        obj.ViewObject.ShapeColor = colour
        obj.ViewObject.LineWidth = obj.ViewObject.PointSize = 1
    obj.Shape = shape
    return obj


def add_units(doc: Any, units: Mapping[str, tuple[str, Sequence[Component]]]) -> dict[str, Any]:
    """From each unit's label and parts. Units that place the same mesh are links to the first."""
    added, meshes = {}, dict[Surface, Any]()
    for name, (label, parts) in units.items():
        surface = parts[0].surface if len(parts) == 1 else None
        if surface is None:
            obj = _add_unit(doc, label, parts)
        elif surface in meshes:
            obj = doc.addObject("App::Link", "Unit")
            obj.LinkedObject, obj.Label = meshes[surface], label
        else:
            obj = meshes[surface] = _add_surface(doc, label, surface)
        if surface is not None:
            obj.Placement = App.Placement(app_matrix(parts[0].placed_surface[1]))
        # Parts that are joined into one mesh keep their deviation as a margin.
        joined = [p.margin + p.surface.deviation for p in parts if p.surface and not surface]
        if margin := max([*joined, *(part.margin for part in parts)]):
            obj.addProperty("App::PropertyLength", MARGIN, "Base", "Is added to the clearance")
            setattr(obj, MARGIN, margin)
        added[name] = obj
    return added


def _add_unit(doc: Any, label: str, parts: Sequence[Component]) -> Any:
    """A solid for a box or a hull, and one mesh for anything else."""
    is_hull = len(parts) == 1 and parts[0].triangles is None
    if is_hull and (shape := _convex_solid(parts[0].vertices)) is not None:
        return add_shape(doc, "Unit", label, shape)
    return _add_mesh(doc, label, np.vstack([_facets(part) for part in parts]))


def _add_surface(doc: Any, label: str, surface: Surface) -> Any:
    vertices, triangles = surface.mesh()
    obj = _add_mesh(doc, label, vertices[triangles])
    if surface.deviation:
        tip = "How far the true shape may be from this mesh"
        obj.addProperty("App::PropertyLength", MESH_DEVIATION, "Base", tip)
        obj.addProperty("App::PropertyFloatList", MESH_BOUNDS, "Base", "The true shape's box")
        setattr(obj, MESH_DEVIATION, surface.deviation)
        setattr(obj, MESH_BOUNDS, surface.box.tolist())
        obj.setEditorMode(MESH_BOUNDS, HIDDEN)
    return obj


def _add_mesh(doc: Any, label: str, facets: Array) -> Any:
    import Mesh

    obj = doc.addObject("Mesh::Feature", "Unit")
    obj.Label, obj.Mesh = label, Mesh.Mesh(facets.reshape(-1, 3).tolist())
    return obj


def _facets(part: Component) -> Array:
    if part.surface is None:
        return np.asarray(part.vertices[_triangles(part)])
    vertices, triangles = part.surface.mesh()
    return np.asarray(moved_points(vertices, part.placed_surface[1])[triangles])


def add_panel(doc: Any, wall: Wall) -> Any:
    """A lone face, since a wall in a file has no thickness."""
    normal, origin = unit(wall.normal), np.mean(wall.outline, axis=0)
    rims = (np.array([*rim, rim[0]]) for rim in (wall.outline, *wall.holes))
    wires = [polyline(rim - np.outer((rim - origin) @ normal, normal)) for rim in rims]
    face = Part.Face(wires[0])
    if wall.holes:
        face = face.cut([Part.Face(wire) for wire in wires[1:]])
        if len(face.Faces) != 1:
            raise InputError(tr("The holes of {name} cut it apart.", name=wall.name))
        face = face.Faces[0]
    if normal_of(face).dot(app_vector(normal)) < 0:
        face.reverse()
    obj = add_shape(doc, "Panel", tr("{name} panel", name=wall.name), face, PANEL_COLOUR)
    if App.GuiUp:  # walls often face each other, and would hide what lies between them
        obj.ViewObject.Transparency, obj.ViewObject.Selectable = 70, False
    return obj


def add_port_at(doc: Any, on: Instance | None, pose: Pose, gauge: str | None, label: str) -> Any:
    """A port that sits on nothing gets a point to move it by."""
    if on is None:
        if gauge is None:
            raise InputError(tr("{name} is on no opening, so it needs a gauge", name=label))
        obj = add_shape(doc, "Point", tr("{name} point", name=label), Part.Vertex(0, 0, 0))
        obj.Placement, sub = App.Placement(app_vector(pose.point), App.Rotation()), "Vertex1"
    else:
        obj, sub = on.address
        sub += _face_at(on, pose.point)
    frame: dict[str, Any] = {"point": pose.point, "direction": pose.direction, "broad": pose.broad}
    return add_port(obj, sub, **frame, gauge=gauge, label=label)


def _face_at(instance: Instance, point: Vector) -> str:
    """The one face whose box holds the point; this is far quicker than measuring to each."""
    if not isinstance(instance.form, ShapeForm):
        return ""
    spot, unit = moved_points(np.array(point), instance.inverse), instance.form.component
    if unit.surface is None:
        if "face boxes" not in (found := instance.form.found):
            faces = instance.form.shape.Faces
            corners = (points_of(v.Point for v in face.Vertexes) for face in faces)
            found["face boxes"] = np.reshape([box_of(each) for each in corners], (-1, 6))
        boxes = found["face boxes"]
    else:
        spot, boxes = spot @ unit.placed_surface[1][:3, :3], unit.surface.face_boxes
    holders = np.flatnonzero(((boxes[:, :3] - 1e-3 <= spot) & (spot <= boxes[:, 3:] + 1e-3)).all(1))
    return f"Face{holders[0] + 1}" if len(holders) == 1 else ""


def _convex_solid(points: Array) -> Any | None:
    """None if the points are flat."""
    low, high = points.min(axis=0), points.max(axis=0)
    at_corners = ((points == low) | (points == high)).all() and (high - low).min() > 1e-6
    if at_corners and len(np.unique(points, axis=0)) == 8:
        return Part.makeBox(*(high - low), app_vector(low))
    if len(points) < 4 or np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[2] < 1e-3:
        return None
    corners = points[_triangles(Component("", points))]
    try:
        shell = Part.makeCompound([Part.Face(polyline([*each, each[0]])) for each in corners])
        shell.sewShape()
        solid = Part.Solid(shell.Shells[0]).removeSplitter()
    except (RuntimeError, IndexError):  # slivers
        return None
    return solid if solid.isValid() and solid.Volume > 0 else None


def _triangles(part: Component) -> Array:
    """Its own, or those of its hull, facing outwards."""
    from scipy.spatial import ConvexHull, QhullError

    if part.triangles is not None:
        return part.triangles
    points = part.vertices
    if len(points) < 3 or np.linalg.matrix_rank(points - points[0], tol=1e-6) < 2:
        raise InputError(tr("{name} is only a point or a line.", name=part.name))
    if len(points) == 3:
        return np.array([[0, 1, 2]])
    try:
        hull = ConvexHull(points)
    except QhullError:  # flat
        hull = ConvexHull(points, qhull_options="QJ")
    a, b, c = np.swapaxes(points[hull.simplices], 0, 1)
    inward = (np.cross(b - a, c - a) * hull.equations[:, :3]).sum(axis=1) < 0
    return np.where(inward[:, None], hull.simplices[:, ::-1], hull.simplices)
