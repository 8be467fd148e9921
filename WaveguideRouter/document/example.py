"""The bundled example: a Ku-band output panel whose units have real WR75 openings."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.placements import matrix_at
from WaveguideRouter.document.port import Port, add_port
from WaveguideRouter.document.settings import gauges_of
from WaveguideRouter.document.solids import polyline, rectangle
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.document.wall import add_wall
from WaveguideRouter.model.frames import Pose, Vector
from WaveguideRouter.model.gauge import Gauge

X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
MINUS_X, MINUS_Y = (-1.0, 0.0, 0.0), (0.0, -1.0, 0.0)
COLLAR = 6.0  # how far a port's flange stands off its unit
DARK, SILVER = (0.5, 0.53, 0.6), (0.92, 0.93, 0.97)
BLUE, GREEN = (0.45, 0.65, 0.95), (0.5, 0.82, 0.68)


@dataclass(frozen=True)
class Unit:
    label: str
    corner: Vector
    size: Vector
    colour: Vector
    ports: tuple[Pose, ...] = ()  # on the box, from its corner
    fins: int = 0


def _amplifier(label: str, y: float) -> Unit:
    return Unit(label, (30, y, 0), (170, 70, 55), DARK, (Pose((170, 35, 30), X, Y),), fins=6)


UNITS = (
    _amplifier("Amplifier A", 40),
    _amplifier("Amplifier B", 150),
    _amplifier("Amplifier C", 380),
    Unit("Power supply", (290, 30, 0), (90, 200, 85), BLUE),
    Unit(
        "Switch",
        (330, 340, 0),
        (70, 70, 60),
        GREEN,
        (Pose((0, 35, 30), MINUS_X, Y), Pose((35, 35, 60), Z, Y)),
    ),
    Unit(
        "Multiplexer",
        (620, 60, 0),
        (80, 270, 70),
        SILVER,
        (Pose((0, 40, 35), MINUS_X, Y), Pose((0, 140, 35), MINUS_X, Y), Pose((40, 230, 70), Z, Y)),
    ),
)
# The labels of the ports to join.
CONNECTIONS = (
    ("Amplifier A J1", "Multiplexer J1"),
    ("Amplifier B J1", "Multiplexer J2"),
    ("Amplifier C J1", "Switch J1"),
    ("Switch J2", "Multiplexer J3"),
)


def open_example(routed: bool = False) -> Any:
    """A new document with a panel, its equipment, a wall and ports; with waveguides if `routed`."""
    doc = App.newDocument("ExamplePanel")
    gauge = gauges_of(doc)["WR75"]
    with transaction(doc, "Example"):
        panel = Part.makeBox(740, 490, 15, App.Vector(0, 0, -15))
        _add(doc, "Panel", panel, (1.0, 1.0, 0.98))
        wheel = Part.makeCylinder(48, 100).fuse(Part.makeCylinder(18, 112)).removeSplitter()
        _add(doc, "Reaction wheel", wheel, SILVER, (510, 300, 0))
        housings = [_add(doc, u.label, _housing(u, gauge), u.colour, u.corner) for u in UNITS]
        add_wall(doc.Panel, "Face6", depth=160)
        for unit, obj in zip(UNITS, housings, strict=True):
            for pose in unit.ports:
                add_port(obj, near=np.add(unit.corner, pose.point))
    doc.clearUndos()
    if routed:
        from WaveguideRouter.document.routing import route

        ports = {port.Label: port for port in Port.all_in(doc)}
        for start, end in CONNECTIONS:
            route(ports[start], ports[end])
    return doc


def _add(doc: Any, label: str, shape: Any, colour: Vector, corner: Vector = (0, 0, 0)) -> Any:
    obj = doc.addObject("Part::Feature", label.title().replace(" ", ""))
    obj.Label, obj.Shape = label, shape
    obj.Placement = App.Placement(App.Vector(*corner), App.Rotation())
    if App.GuiUp:
        obj.ViewObject.ShapeColor = colour
        obj.ViewObject.LineWidth = obj.ViewObject.PointSize = 1
    return obj


def _housing(unit: Unit, gauge: Gauge) -> Any:
    length, width, height = unit.size
    pitch = (width - 3) / max(unit.fins - 1, 1)
    added = [
        Part.makeBox(length - 20, 3, 10, App.Vector(10, k * pitch, height))
        for k in range(unit.fins)
    ]
    added += [_prism(pose, (38.1, 38.1), 0, COLLAR) for pose in unit.ports]
    shape = Part.makeBox(length, width, height)
    if added:
        bores = [_prism(pose, gauge.inner, -15, COLLAR) for pose in unit.ports]
        shape = shape.fuse(added).cut(bores).removeSplitter()
    return shape


def _prism(pose: Pose, size: tuple[float, float], low: float, high: float) -> Any:
    base = Part.Face(polyline(np.add(rectangle(size), (0, 0, low))))
    return base.extrude(App.Vector(0, 0, high - low)).transformed(matrix_at(pose.point, pose.frame))
