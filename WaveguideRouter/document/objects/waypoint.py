"""The Waypoint object: a place that its waveguide passes through.

It is a global point that holds on to nothing, so it outlives whatever it was placed on.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.arguments import checked_vector
from WaveguideRouter.document.feature import HIDDEN, Feature, Property, assign, set_shape
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.geometry.placements import app_vector, box_edges, container_placement
from WaveguideRouter.document.geometry.solids import polyline
from WaveguideRouter.document.texts import millimetres, tr
from WaveguideRouter.model import problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, frame_of, unit, vector

FARTHEST = 1e7  # mm from the origin


class Waypoint(Feature):
    ROLE = "Waypoint"
    PROPERTIES = (
        Property("Point", "VectorDistance", "Where it is, in global coordinates"),
        Property("Tolerance", "Length", "Half the side of the cube that the centreline must meet"),
        Property("Direction", "Vector", "The way that the waveguide runs here; zero for any"),
        Property("DrawnDigest", "String", "Tells when to draw it anew", mode=HIDDEN),
    )


def checked_waypoint(given: Any) -> problem.Waypoint:
    """From a point, a Waypoint object, or a mapping with the keys of a problem file."""
    if Waypoint.describes(given):
        direction = given.Direction if given.Direction.Length else None
        given = {"point": given.Point, "tolerance": given.Tolerance, "direction": direction}
    data = dict(given) if isinstance(given, Mapping) else {"point": given}
    point = checked_vector(data.pop("point", None), "point")
    tolerance, direction = data.pop("tolerance", 0.0), data.pop("direction", None)
    for key in data:
        raise InputError(
            tr("A waypoint has a point, a tolerance and a direction, but no {key}.", key=key)
        )
    if not 0 <= millimetres(tolerance) < math.inf:
        raise InputError(tr("A tolerance must be zero or more, not {given}.", given=tolerance))
    if np.abs(point).max() + millimetres(tolerance) > FARTHEST:
        raise InputError(tr("A waypoint cannot be more than 10 km from the origin."))
    if direction is not None:
        direction = checked_vector(direction, "direction")
        if np.linalg.norm(direction) < 1e-9:
            raise InputError(tr("The direction of a waypoint cannot be zero."))
        direction = vector(unit(direction))
    return problem.Waypoint(vector(point), millimetres(tolerance), direction)


def waypoints_of(guide: Any) -> tuple[problem.Waypoint, ...]:
    return tuple(map(checked_waypoint, _objects(guide)))


def waypoints_digest(waypoints: Sequence[problem.Waypoint]) -> str:
    rows = [(*each.point, each.tolerance, *(each.direction or (0, 0, 0))) for each in waypoints]
    return digest(rows) if rows else ""


def store_waypoints(guide: Any, waypoints: Sequence[problem.Waypoint]) -> None:
    """One that only changes its place in the order keeps its object. Needs a transaction."""
    pool, objects = own_waypoints(guide), {}
    for k, each in enumerate(waypoints):
        if same := [obj for obj in pool if obj.Point == app_vector(each.point)]:
            objects[k] = pool.pop(pool.index(same[0]))
    for k, each in enumerate(waypoints):
        if k not in objects:
            objects[k] = pool.pop(0) if pool else Waypoint.create(guide.Document)
        point, direction = app_vector(each.point), app_vector(each.direction or (0, 0, 0))
        assign(objects[k], Point=point, Tolerance=each.tolerance, Direction=direction)
    assign(guide, Waypoints=[objects[k] for k in sorted(objects)])
    for obj in pool:
        guide.Document.removeObject(obj.Name)


def own_waypoints(guide: Any) -> list[Any]:
    """A copy of a waveguide may still list the waypoints of the original."""
    return [obj for obj in _objects(guide) if _owners(obj) == {guide}]


def show_waypoints(guide: Any, size: float) -> None:
    """Name them by their order, and draw each as a diamond that reaches `size` from its point."""
    objects = [(k, obj) for k, obj in enumerate(_objects(guide), 1) if len(_owners(obj)) == 1]
    labels = {obj: tr("{name} waypoint {n}", name=guide.Label, n=k) for k, obj in objects}
    renamed = [obj for obj, label in labels.items() if obj.Label != label]
    for obj in renamed:  # labels are unique, so two cannot swap directly
        obj.Label = obj.Name
    for obj in renamed:
        obj.Label = labels[obj]
    for obj in _objects(guide):
        each = checked_waypoint(obj)
        placement = App.Placement(obj.Point, App.Rotation())
        assign(obj, Placement=container_placement(obj).inverse().multiply(placement))
        if obj.DrawnDigest != (drawn := digest(size, each.tolerance, each.direction or "")):
            lines = (polyline(line - each.point) for line in waypoint_lines(each, size))
            set_shape(obj, Part.makeCompound([*_diamond(size), *lines]))
            obj.DrawnDigest = drawn


def waypoint_lines(waypoint: problem.Waypoint, size: float) -> list[Array]:
    """Its cube, and an arrow for its direction."""
    lines = box_edges(vector([waypoint.tolerance] * 3)) if waypoint.tolerance > 1e-3 else []
    if waypoint.direction is not None:
        frame = frame_of(waypoint.direction, np.eye(3)[np.abs(waypoint.direction).argmin()])
        arrow = np.array([(0, 0, 0), (0, 0, 3), (0.7, 0.7, 2), (-0.7, -0.7, 2), (0, 0, 3)])
        lines.append(size * arrow @ frame.T)
    return [line + waypoint.point for line in lines]


def remove_orphaned_waypoints(doc: Any) -> None:
    for obj in Waypoint.all_in(doc):
        if not _owners(obj):
            doc.removeObject(obj.Name)


def _objects(guide: Any) -> list[Any]:
    return list(dict.fromkeys(filter(Waypoint.describes, guide.Waypoints)))


def _owners(obj: Any) -> set[Any]:
    return {user for user in obj.InList if obj in getattr(user, "Waypoints", ())}


def _diamond(size: float) -> list[Any]:
    corners = (np.diag(signs) for signs in product((-size, size), repeat=3))
    return [Part.Face(polyline([*each, each[0]])) for each in corners]
