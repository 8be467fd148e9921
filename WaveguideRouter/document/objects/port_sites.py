"""Where a port goes: worked out from what was picked, and completed by what is given."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import Part

from WaveguideRouter.document.arguments import checked_vector
from WaveguideRouter.document.geometry.forms import (
    MeshForm,
    ShapeForm,
    is_flat,
    normal_of,
)
from WaveguideRouter.document.geometry.instances import Instance, resolve
from WaveguideRouter.document.geometry.mouths import refined
from WaveguideRouter.document.geometry.openings import (
    Opening,
    face_openings,
    mesh_openings,
    rim_of_boss,
    shape_openings,
)
from WaveguideRouter.document.geometry.placements import (
    app_vector,
    moved_points,
    moved_pose,
    points_of,
)
from WaveguideRouter.document.geometry.tessellation import is_straight
from WaveguideRouter.document.objects.anchors import element_of
from WaveguideRouter.document.objects.settings import gauges_of
from WaveguideRouter.document.texts import size_text, tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Pose, frame_of, unit
from WaveguideRouter.model.gauge import Gauge

REACH = 2.0  # how far from an opening a mesh or an edge may be picked, in broad sides


@dataclass(frozen=True)
class PortSite:
    instance: Instance
    element: str
    pose: Pose  # global; a first guess where there is no opening
    opening: Opening | None = None  # in the coordinates of the form
    gauge: Gauge | None = None
    doubt: str = ""  # why this is not a port yet


def find_site(obj: Any, sub: str = "", near: Any = None) -> PortSite:
    """`near` is a global point, such as where the user clicked."""
    instance, element = resolve(obj, sub)
    gauges = list(gauges_of(obj.Document).values())
    spot = None if near is None else moved_points(checked_vector(near, "near"), instance.inverse)
    place = f"{instance.label} {element}".strip()
    if isinstance(instance.form, MeshForm):
        element = ""
    sizes = [gauge.inner for gauge in gauges]
    openings = [refined(each, instance, sizes) for each in _openings(instance, element, spot)]
    standard = [each for each in openings if each.scaled(instance.matrix).gauge_among(gauges)]
    # Without a face to go by, an odd opening is meant only if it is at the click or the only one.
    if not element and not standard:
        reach = {each: math.dist(spot, each.pose.point) for each in openings if spot is not None}
        unique = spot is None and len(openings) == 1
        openings = openings if unique else [o for o in reach if reach[o] < o.size[0]]
    openings = standard or openings
    if not openings:
        if spot is not None and not element and isinstance(instance.form, ShapeForm):
            element = _nearest_face(instance.form.shape, spot)
        guess = moved_pose(_guess(instance, element, spot), instance.matrix)
        text = "{place} has no rectangular opening: give the port's gauge, and check its frame."
        return PortSite(instance, element, guess, doubt=tr(text, place=place))
    doubt = ""
    if spot is not None:
        openings.sort(key=lambda opening: float(np.linalg.norm(spot - opening.pose.point)))
    elif len(openings) > 1:
        text = "{place} has {count} openings: give a point near the one that you mean."
        raise InputError(tr(text, place=place, count=len(openings)))
    opening = openings[0]
    seen = opening.scaled(instance.matrix)
    if (gauge := seen.gauge_among(gauges)) is None:
        text = "The opening in {place} is {broad} × {narrow}, which is no known gauge: give one."
        broad, narrow = map(size_text, seen.size)
        doubt = tr(text, place=place, broad=broad, narrow=narrow)
    return PortSite(
        instance, element, moved_pose(opening.pose, instance.matrix), opening, gauge, doubt
    )


def flange_beside(obj: Any, sub: str, near: Any) -> str:
    """For a click on an edge or a vertex beside a standard opening, the path to the opening's face.

    From any distance FreeCAD picks a flange's edges rather than its face. Other paths are kept.
    """
    instance, element = resolve(obj, sub)
    form = instance.form
    if near is None or isinstance(form, MeshForm) or not element.startswith(("Edge", "Vertex")):
        return sub
    gauges = list(gauges_of(obj.Document).values())
    spot = moved_points(checked_vector(near, "near"), instance.inverse)
    sizes = [gauge.inner for gauge in gauges]
    gaps = [
        (gap, index)
        for index, face in enumerate(form.shape.Faces, 1)
        for opening in face_openings(face)
        if (gap := np.linalg.norm(spot - opening.pose.point)) < REACH * opening.size[0]
        and refined(opening, instance, sizes).scaled(instance.matrix).gauge_among(gauges)
    ]
    return f"{sub.removesuffix(element)}Face{min(gaps)[1]}" if gaps else sub


def completed(pose: Pose, point: Any = None, direction: Any = None, broad: Any = None) -> Pose:
    """The pose with whichever of its vectors are given replaced."""
    along = checked_vector(pose.direction if direction is None else direction, "direction")
    across = checked_vector(pose.broad if broad is None else broad, "broad")
    if min(np.linalg.norm(along), np.linalg.norm(across)) < 1e-9:
        raise InputError(tr("A port's direction and broad side cannot be zero."))
    if np.linalg.norm(np.cross(unit(along), unit(across))) < 1e-3:
        if broad is not None:
            raise InputError(tr("A port's broad side cannot be parallel to its direction."))
        across = np.array(pose.direction)
    centre = checked_vector(pose.point if point is None else point, "point")
    return Pose.of(centre, frame_of(along, across))


def _openings(instance: Instance, element: str, spot: Array | None) -> list[Opening]:
    form = instance.form
    if isinstance(form, MeshForm):
        return [
            opening
            for opening in (mesh_openings(form, spot) if form.has_bulk else ())
            if spot is None or np.linalg.norm(spot - opening.pose.point) < REACH * opening.size[0]
        ]
    # An opening may also lie between several faces of one plane.
    return [
        opening
        for name, opening in shape_openings(form)
        if not element or name == element or _borders(element_of(instance, element), opening)
        if not rim_of_boss(form.shape, element_of(instance, name), opening.rim)
    ]


def _borders(element: Any, opening: Opening) -> bool:
    if element.ShapeType != "Face" or not is_flat(element):
        return False
    corners = points_of(vertex.Point for vertex in element.OuterWire.Vertexes)
    x, y, z = np.abs((corners - opening.pose.point) @ opening.pose.frame).T
    on_rim = (x < opening.size[1] / 2 + 1e-3) & (y < opening.size[0] / 2 + 1e-3)
    return bool(z.max() < 1e-3 and on_rim.any())


def _nearest_face(shape: Any, spot: Any) -> str:
    gaps = [face.distToShape(Part.Vertex(app_vector(spot)))[0] for face in shape.Faces]
    return f"Face{np.argmin(gaps) + 1}" if gaps else ""


def _guess(instance: Instance, element: str, spot: Array | None) -> Pose:
    form = instance.form
    if isinstance(form, ShapeForm):
        if not element:
            text = "{name} has no standard opening: pick a face, an edge or a vertex."
            raise InputError(tr(text, name=instance.label))
        return _guess_on_shape(form.shape, element_of(instance, element), spot)
    if not form.has_bulk:
        raise InputError(tr("{name} is empty.", name=instance.label))
    corners = form.vertices[form.triangles]
    spot = corners[0].mean(axis=0) if spot is None else spot
    # The spot lies on the triangle that it splits into parts with no more area than the whole.
    spokes = corners - spot
    parts = np.cross(spokes, np.roll(spokes, -1, axis=1))
    whole = np.linalg.norm(parts.sum(axis=1), axis=1)
    excess = np.linalg.norm(parts, axis=2).sum(axis=1) / np.maximum(whole, 1e-30)
    hit = int(np.argmin(np.where(whole > 1e-9, excess, np.inf)))
    return _upright(spot, parts[hit].sum(axis=0), [])


def _guess_on_shape(shape: Any, element: Any, spot: Array | None) -> Pose:
    faces = element.Faces or shape.ancestorsOfType(element, Part.Face)
    centre = centre_of(element)
    if not faces:
        return _upright(centre, np.array([0.0, 0.0, 1.0]), element.Edges)
    face = max(faces, key=lambda face: face.Area)
    if is_flat(face):
        return _upright(centre, np.array(tuple(normal_of(face))), element.Edges or face.Edges)
    where = face.Surface.parameter(app_vector(centre if spot is None else spot))
    point = tuple(face.valueAt(*where)) if element.Faces else centre
    return _upright(point, np.array(tuple(face.normalAt(*where))), face.Edges)


def centre_of(element: Any) -> Array:
    return np.array(tuple(element.Point if element.ShapeType == "Vertex" else element.CenterOfMass))


def _upright(point: Any, normal: Array, edges: list[Any]) -> Pose:
    """The broad side follows the longest straight edge, or else an axis."""
    straight = sorted(filter(is_straight, edges), key=lambda edge: -edge.Length)
    sides = [unit(tuple(edge.Vertexes[1].Point - edge.Vertexes[0].Point)) for edge in straight]
    broad = next(side for side in (*sides, *np.eye(3)) if abs(side @ unit(normal)) < 0.8)
    return Pose.of(point, frame_of(normal, broad))
