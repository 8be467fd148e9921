"""The bundled example: the output section of a Ku-band payload, with real WR75 openings.

Four amplifiers feed two switches on the deck. From there the waveguides climb to a multiplexer on
the north wall, and on through a filter to the horn. Unless the example is bare, an isolator follows
each amplifier, and the horn has the next larger gauge, so that its feed needs a taper.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.actions.connections import connect
from WaveguideRouter.document.actions.harness import route_all
from WaveguideRouter.document.exchange.equipment import add_shape
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.geometry.placements import app_vector, matrix_at
from WaveguideRouter.document.geometry.solids import polyline, rectangle
from WaveguideRouter.document.objects.freedoms import Freedoms
from WaveguideRouter.document.objects.port import Port, add_port
from WaveguideRouter.document.objects.settings import ensure_settings, gauges_of, store_inline
from WaveguideRouter.document.objects.wall import add_wall
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.files.catalogue import read_catalogue
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.frames import Pose, Vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.paths import RESOURCES

X, Y, Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
MINUS_X, MINUS_Y, MINUS_Z = (-1.0, 0.0, 0.0), (0.0, -1.0, 0.0), (0.0, 0.0, -1.0)
NOMINAL_CATALOGUE = RESOURCES / "examples" / "nominal-catalogue.json"
COLLAR = 6.0  # how far a port's flange stands off its unit
WIDTH, DEPTH, HEIGHT, THICKNESS = 900, 600, 470, 15  # of the deck, and of the wall behind it
LONGEST_PART = 600.0  # so that the longest waveguides show flange pairs
REACH = 170.0
TOOL_LENGTH = 25.0  # of a hexagon key, since the amplifiers stand close to the switches
ISOLATED = "Isolator within 60"
DARK, SILVER, WHITE = (0.42, 0.45, 0.52), (0.86, 0.88, 0.93), (1.0, 1.0, 0.98)
BLUE, GREEN = (0.45, 0.65, 0.95), (0.5, 0.82, 0.68)


@dataclass(frozen=True)
class ExampleUnit:
    label: str
    corner: Vector
    colour: Vector
    body: Callable[[], list[Any]]  # solids, from the corner
    ports: tuple[Pose, ...] = ()  # likewise


def _box(size: Vector, corner: Vector = (0, 0, 0)) -> Any:
    return Part.makeBox(*size, app_vector(corner))


def _drum(radius: float, length: float, foot: Vector, axis: Vector) -> Any:
    return Part.makeCylinder(radius, length, app_vector(foot), app_vector(axis))


def _amplifier() -> list[Any]:
    """A travelling-wave tube with a finned collector."""
    fins = [_box((3, 66, 66), (9 * k, -3, 0)) for k in range(7)]
    return [_box((200, 60, 56), (1, 0, 0)), *fins]


def _switch() -> list[Any]:
    return [_box((60, 60, 62)), _drum(22, 30, (30, 30, 62), Z)]


def _multiplexer() -> list[Any]:
    """A manifold, from which a cavity filter hangs for each channel."""
    solids = [_box((340, 70, 44), (0, 0, 90))]
    for x in CHANNELS:
        solids += [_drum(24, 80, (x, 35, 10), Z), _box((52, 70, 10), (x - 26, 0, 0))]
        solids += [_drum(29, 5, (x, 35, 48), Z)]
    return solids


def _filter() -> list[Any]:
    return [_box((150, 70, 44)), *(_box((8, 73, 52), (18 + 21 * k, -3, -4)) for k in range(6))]


def _horn() -> list[Any]:
    def flare(wall: float) -> Any:
        (a, b), (c, d) = np.add(((4.8, 9.5), (26.0, 32.0)), wall)  # halves of throat and mouth
        wedge = Part.makeWedge(-a, 0, -b, -d, -c, a, 110, b, d, c)
        wedge.Placement = App.Placement(App.Vector(30, 35, 60), App.Rotation(0, 0, 90))
        return wedge

    return [_box((60, 70, 60)), flare(2).cut(flare(0))]


def _power_supply() -> list[Any]:
    return [_box((110, 170, 80)), *(_box((4, 150, 8), (9 + 22 * k, 10, 80)) for k in range(5))]


CHANNELS = (50, 130, 210, 290)
_OUTPUT = (Pose((201, 30, 32), X, Y),)
_SWITCHED = (
    Pose((0, 30, 32), MINUS_X, Y),
    Pose((30, 0, 32), MINUS_Y, X),
    Pose((30, 60, 32), Y, X),
    Pose((60, 30, 32), X, Y),
)
_MULTIPLEXED = (*(Pose((x, 35, 0), MINUS_Z, X) for x in CHANNELS), Pose((30, 35, 134), Z, Y))
_FILTERED = Pose((150, 35, 22), X, Y), Pose((0, 35, 22), MINUS_X, Y)
UNITS = (
    *(
        ExampleUnit(f"Amplifier {name}", (30, y, 0), DARK, _amplifier, _OUTPUT)
        for name, y in zip("ABCD", (400, 290, 140, 30), strict=True)
    ),
    ExampleUnit("Switch 1", (370, 370, 0), GREEN, _switch, _SWITCHED),
    ExampleUnit("Switch 2", (450, 140, 0), GREEN, _switch, _SWITCHED),
    ExampleUnit("Power supply", (760, 30, 0), BLUE, _power_supply),
    ExampleUnit("Multiplexer", (520, DEPTH - 70, 250), SILVER, _multiplexer, _MULTIPLEXED),
    ExampleUnit("Filter", (200, DEPTH - 70, 240), BLUE, _filter, _FILTERED),
    ExampleUnit("Horn", (50, DEPTH - 70, 380), SILVER, _horn, (Pose((30, 35, 0), MINUS_Z, Y),)),
)
# The labels of the ports to join.
CONNECTIONS = (
    ("Amplifier A J1", "Switch 1 J1"),
    ("Amplifier B J1", "Switch 1 J2"),
    ("Amplifier C J1", "Switch 2 J1"),
    ("Amplifier D J1", "Switch 2 J2"),
    ("Switch 1 J3", "Multiplexer J1"),
    ("Switch 1 J4", "Multiplexer J2"),
    ("Switch 2 J3", "Multiplexer J3"),
    ("Switch 2 J4", "Multiplexer J4"),
    ("Filter J2", "Horn J1"),
)
MOVABLE = ("Switch 1", "Switch 2", "Multiplexer", "Filter")
LEFT_TO_ROUTE = ("Multiplexer J5", "Filter J1")


def open_example(routed: bool = False, *, bare: bool = False) -> Any:
    """A new document with a payload whose ports are connected, but for one pair.

    With `routed`, that pair is connected too, and all are routed. With `bare`, there is only the
    equipment, as the tutorial starts from it.
    """
    if routed and bare:
        raise InputError(tr("A bare example has nothing to route: give routed or bare, not both."))
    doc = App.newDocument("ExamplePayload")
    with transaction(doc, "Example"):
        settings = ensure_settings(doc, factory=True)
        assign(settings, Flanges=not bare, Brackets=not bare, MaxPart=LONGEST_PART)
        units = _add_equipment(doc, "WR75" if bare else "WR90")
        if not bare:
            assign(settings, ToolLength=TOOL_LENGTH)
            store_inline(settings, read_catalogue(NOMINAL_CATALOGUE).inline)
            _wire(doc, units, (*CONNECTIONS, LEFT_TO_ROUTE) if routed else CONNECTIONS)
    doc.clearUndos()
    if routed:
        for name, reason in route_all(doc).items():
            raise RoutingError(f"{name}: {reason}")
    return doc


def _add_equipment(doc: Any, horn_gauge: str) -> list[Any]:
    deck = _box((WIDTH, DEPTH + THICKNESS, THICKNESS), (0, 0, -THICKNESS))
    side = _box((WIDTH, THICKNESS, HEIGHT), (0, DEPTH, 0))
    add_shape(doc, "Deck", "Deck", deck, WHITE)
    add_shape(doc, "NorthPanel", "North panel", side, WHITE)
    housings: dict[Callable[[], list[Any]], Any] = {}
    objects = []
    for unit in UNITS:
        if unit.body not in housings:
            gauge = gauges_of(doc)[horn_gauge if unit.body is _horn else "WR75"]
            housings[unit.body] = _housing(unit, gauge)
        name = unit.label.title().replace(" ", "")
        objects.append(add_shape(doc, name, unit.label, housings[unit.body], unit.colour))
        objects[-1].Placement = App.Placement(app_vector(unit.corner), App.Rotation())
    return objects


def _wire(doc: Any, objects: list[Any], connections: tuple[tuple[str, str], ...]) -> None:
    add_wall(doc.Deck, "Face6", REACH)
    add_wall(doc.NorthPanel, "Face3", REACH)
    for unit, obj in zip(UNITS, objects, strict=True):
        for pose in unit.ports:
            add_port(obj, near=np.add(unit.corner, pose.point))
    ports = {port.Label: port for port in Port.all_in(doc)}
    for start, end in connections:
        connect(ports[start], ports[end]).Parts = ISOLATED * start.startswith("Amplifier")
    channels = [ports[f"Multiplexer J{k}"] for k in range(1, len(CHANNELS) + 1)]
    free = {obj: {"turns": [0, 90, 180, 270]} for obj in objects if obj.Label in MOVABLE}
    Freedoms(free, {"Channels": channels}).store(doc)


def _housing(unit: ExampleUnit, gauge: Gauge) -> Any:
    assert gauge.flange is not None
    first, *others = unit.body()
    shape = first.fuse(
        [*others, *(_prism(pose, gauge.flange.size, 0, COLLAR) for pose in unit.ports)]
    )
    if unit.ports:
        shape = shape.cut([_prism(pose, gauge.inner, -8, COLLAR) for pose in unit.ports])
    return shape.removeSplitter()


def _prism(pose: Pose, size: tuple[float, float], low: float, high: float) -> Any:
    base = Part.Face(polyline(np.add(rectangle(size), (0, 0, low))))
    return base.extrude(App.Vector(0, 0, high - low)).transformed(matrix_at(pose.point, pose.frame))
