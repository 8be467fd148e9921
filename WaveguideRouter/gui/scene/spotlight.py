"""Directing the eye: to a place where something is wrong, or to a measured gap."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCADGui as Gui
import numpy as np
import Part

from WaveguideRouter.document.geometry.forms import ShapeForm
from WaveguideRouter.document.geometry.instances import obstacles
from WaveguideRouter.document.geometry.placements import (
    app_matrix,
    app_vector,
    box_edges,
    moved_points,
    points_of,
)
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.objects.wall import Wall
from WaveguideRouter.document.objects.waveguide import Waveguide, route_of
from WaveguideRouter.gui.scene.colours import FAULT
from WaveguideRouter.gui.scene.overlay import Overlay, cross_lines
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.model.hardware import Driver

CROSS, CLOSE_UP = 25.0, 160.0  # mm: the arms of the cross, and the height of the view


def show_blockage(
    overlay: Overlay, doc: Any, point: Vector | None, culprits: Iterable[str] = ()
) -> None:
    culprits = list(culprits)
    lines = [] if point is None else cross_lines(point, CROSS)
    overlay.show([*lines, *_outlines(doc, culprits)], FAULT)
    if point is not None and culprits:
        overlay.label(point, ", ".join(culprits[:4]))


def show_driver(overlay: Overlay, driver: Driver, point: Vector, text: str) -> None:
    """The cylinder that a screwdriver needs, and a cross where it is blocked."""
    near, far = driver.rims(16)
    rims = [np.vstack([rim, rim[:1]]) for rim in (near, far)]
    overlay.show([*rims, *np.stack([near, far], axis=1)[::2]], FAULT, 2)
    overlay.add(cross_lines(point, driver.diameter), FAULT)
    overlay.label(point, text)


def show_gap(overlay: Overlay, doc: Any, names: Iterable[str], point: Vector, text: str) -> None:
    """A line across the gap between two solids, with a cross at each end."""
    names, spot = list(names), Part.Vertex(app_vector(point))
    shapes = [g.Shape for g in Waveguide.all_in(doc) if name_of(g) in names and g.Shape.Solids]
    for instance in _instances(doc, names):
        if isinstance(instance.form, ShapeForm):
            matrix = app_matrix(instance.matrix)
            shapes.append(instance.form.shape.transformed(matrix, False, True))
    lines = cross_lines(point, CROSS / 2)
    if len(shapes) == 2:
        far = shapes[1].distToShape(spot)[1][0][0]
        ends = points_of(shapes[0].distToShape(Part.Vertex(far))[1][0])
        lines = [ends, *(line for end in ends for line in cross_lines(end, 1.0))]
    overlay.show([*lines, *_outlines(doc, names[1:])], FAULT)
    overlay.label(point, text)


def zoom_to(doc: Any, point: Vector, height: float = CLOSE_UP) -> None:
    """Without turning the view."""
    view = view_of(doc)
    if view is None:
        return
    camera = view.getCameraNode()
    if hasattr(camera, "heightAngle"):
        distance = height / 2 / np.tan(camera.heightAngle.getValue() / 2)
    else:
        distance = max(camera.focalDistance.getValue(), height)
        camera.height.setValue(height)
    camera.position.setValue(*(app_vector(point) - view.getViewDirection() * float(distance)))
    camera.focalDistance.setValue(float(distance))


def view_of(doc: Any) -> Any | None:
    """The active 3D view of a document, or else its first."""
    shown = Gui.getDocument(doc.Name)
    if hasattr(shown.ActiveView, "getCameraNode"):
        return shown.ActiveView
    return next(iter(shown.mdiViewsOfType("Gui::View3DInventor")), None)


def _outlines(doc: Any, names: list[str]) -> list[Array]:
    """The boxes of equipment, the layers of walls, and the centrelines of waveguides."""
    routes = (route_of(guide) for guide in Waveguide.all_in(doc) if name_of(guide) in names)
    lines = [route.corners for route in routes if route]
    edges = (e for wall in Wall.all_in(doc) if name_of(wall) in names for e in wall.Shape.Edges)
    lines += [points_of(vertex.Point for vertex in edge.Vertexes) for edge in edges]
    for instance in _instances(doc, names):
        low, high = instance.form.corners.min(axis=0), instance.form.corners.max(axis=0)
        sides = box_edges(tuple((high - low) / 2))
        lines += [moved_points(edge + (low + high) / 2, instance.matrix) for edge in sides]
    return lines


def _instances(doc: Any, names: list[str]) -> list[Any]:
    """By the names that the router has for them: a label, a path of labels, or one with a key."""
    settings = find_settings(doc)
    found = obstacles(doc, settings.Excluded, settings.KeepOuts) if settings and names else ()
    return [
        each
        for each in found
        if each.label in names
        or "/".join(obj.Label for obj, _ in each.steps) in names
        or any(name.endswith(f" ({each.key.rstrip('.')})") for name in names)
    ]
