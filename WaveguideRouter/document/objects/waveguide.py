"""The Waveguide object: a connection between two ports and, once it has one, its route."""

from __future__ import annotations

import json
from dataclasses import asdict, fields, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import FreeCAD as App
import numpy as np

from WaveguideRouter.document.feature import (
    HIDDEN,
    READ_ONLY,
    Feature,
    Property,
    assign,
    is_edited,
    set_shape,
)
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.geometry.placements import app_vector, container_placement
from WaveguideRouter.document.geometry.solids import compound, polyline, route_solids
from WaveguideRouter.document.objects.gauge_choice import GAUGE_CHOICE, offer_gauges, take_choice
from WaveguideRouter.document.objects.piece import update_pieces
from WaveguideRouter.document.objects.readings import READINGS, SIGNAL, show_readings
from WaveguideRouter.document.objects.settings import ensure_settings, part_ports_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.frames import Array, Pose, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import BEND_KINDS, Bend, InlinePart, Taper
from WaveguideRouter.model.problem import Connection, Rules
from WaveguideRouter.model.route import Outcome, Route

# Stored in documents, so never translated.
UNROUTED, ROUTED, OUT_OF_DATE = "Unrouted", "Routed", "Out of date"
# FreeCAD compares each new object with all others, so thousands of pieces would take minutes.
MANY = 50
_MATCHING: dict[str, Any] = {"group": "Length matching"}
_PHASED: dict[str, Any] = {"group": "Phase matching"}
_LIMITED: dict[str, Any] = {"group": "Signal limits"}
_STEERED: dict[str, Any] = {"group": "Steering", "mode": READ_ONLY}
_FIGURE: dict[str, Any] = {"group": "Loss and mass", "mode": HIDDEN}
_STATE: dict[str, Any] = {"group": "Base", "mode": READ_ONLY}  # at the top of the property editor
_FIGURES = ("Loss", "Frequency", "ElectricalLength", "Mass")


class Waveguide(Feature):
    ROLE = "Waveguide"
    FOLDER = "Waveguides"
    REARRANGED = ("Gauge", "Status", "Message", "Warnings", "LossBudget", *_FIGURES)
    PROPERTIES = (
        Property("From", "LinkGlobal", "The port at which it starts"),
        Property("To", "LinkGlobal", "The port at which it ends"),
        Property("Locked", "Bool", "Keep its route whatever moves", False),
        Property("Parts", "String", "Its in-line parts, such as: Isolator within 80; Coupler"),
        Property("ListPieces", "Bool", "List its straights and bends in the tree", True),
        Property(
            "LengthGroup", "String", "Those of one group agree in length or phase", **_MATCHING
        ),
        Property("SetLength", "Length", "The length that it must have; 0 for any", **_MATCHING),
        Property(
            "LengthTolerance",
            "Length",
            "How far it may be from its set length, and from the others in its group",
            Connection.length_tolerance,
            **_MATCHING,
        ),
        Property("PhaseTolerance", "Angle", "Above 0, its group is matched in phase", **_PHASED),
        Property("PhaseOffset", "Angle", "By how much it leads in its phase group", **_PHASED),
        Property("PhaseFrequency", "Float", "In GHz: match only there; 0 for the band", **_PHASED),
        Property("BandLow", "Float", "In GHz; 0 takes the document's band", **_LIMITED),
        Property("BandHigh", "Float", "In GHz; 0 takes the document's band", **_LIMITED),
        Property("MinReturnLoss", "Float", "In dB; 0 takes the document's, -1 is none", **_LIMITED),
        Property("Gauge", "String", "That of its route", mode=HIDDEN),
        replace(GAUGE_CHOICE, group="Base"),
        Property("Status", "String", "Unrouted, Routed or Out of date", UNROUTED, **_STATE),
        Property("Message", "String", "What is wrong, if anything", **_STATE),
        Property("Length", "Length", "Along the middle of the guide", mode=READ_ONLY),
        Property("Bends", "Integer", "The number of bends and twists", mode=READ_ONLY),
        Property("Cost", "Float", "The cost of its bends and its centreline", mode=READ_ONLY),
        Property("Optimal", "Bool", "No valid route is cheaper", mode=READ_ONLY),
        Property(
            "LossBudget",
            "Float",
            "The most it may lose, in dB; 0 for any",
            group="Limit in decibels",
        ),
        Property("Loss", "Float", "In dB: of its walls, bends and flanges", **_FIGURE),
        Property("Frequency", "Float", "In GHz: that of its loss and its phase", **_FIGURE),
        Property("ElectricalLength", "Float", "In degrees of phase", **_FIGURE),
        Property("Mass", "Float", "In grams, with its flanges and without brackets", **_FIGURE),
        Property(
            "Warnings", "String", "Warnings about its hardware, loss budget and band", **_STATE
        ),
        Property("CustomBends", "Integer", "How many of its bends are made to order", **_STEERED),
        Property("FromShift", "VectorDistance", "From its first port to its start", **_STEERED),
        Property("ToShift", "VectorDistance", "From its second port to its end", **_STEERED),
        Property("Waypoints", "LinkList", "What it passes through, in order", mode=HIDDEN),
        Property("WaypointsDigest", "String", "Those that it was routed through", mode=HIDDEN),
        Property("Pins", "String", "The set lengths of straights, as JSON", mode=HIDDEN),
        Property("BlockedAt", "VectorList", "Where its last search failed", mode=HIDDEN),
        Property("BlockedBy", "StringList", "What was in the way there", mode=HIDDEN),
        Property("Hardware", "LinkList", "Its flanges and its brackets", mode=HIDDEN),
        Property("PartLinks", "LinkListHidden", "What shows its in-line parts", mode=HIDDEN),
        Property("Fitting", "String", "Where its hardware is, as JSON", mode=HIDDEN),
        Property("FiguresStamp", "String", "Tells when to show its hardware anew", mode=HIDDEN),
        Property("RoomStamp", "String", "The faults that no route could mend", mode=HIDDEN),
        Property("Pieces", "LinkList", "Its straights, bends and twists", mode=HIDDEN),
        Property("Spares", "LinkList", "Pieces of an earlier, longer route", mode=HIDDEN),
        Property("Route", "String", "The route in global coordinates, as JSON", mode=HIDDEN),
        Property("SolidsDigest", "String", "Tells when to build it anew", mode=HIDDEN),
        Property("Stamp", "String", "The surroundings that it was last checked in", mode=HIDDEN),
        Property("SignalStamp", "String", "Tells when to work its signal out anew", mode=HIDDEN),
        *SIGNAL,
        *READINGS,
    )

    def set_up(self, obj: Any) -> None:
        super().set_up(obj)
        obj.setPropertyStatus(GAUGE_CHOICE.name, "Transient")
        offer_gauges(obj)
        show_readings(obj, obj.Status == ROUTED)

    def onChanged(self, obj: Any, name: str) -> None:
        if name not in (GAUGE_CHOICE.name, "From", "Status", *_FIGURES):
            return
        if not is_edited(obj) or not hasattr(obj, READINGS[-1].name):
            return
        if name == GAUGE_CHOICE.name:
            take_choice(obj)
        elif name == "From":
            offer_gauges(obj)
        else:
            show_readings(obj, obj.Status == ROUTED)


def create_waveguide(start: Any, end: Any, label: str | None = None, one_of: int = 1) -> Any:
    """An unrouted waveguide, and `one_of` so many that are made at once. Needs a transaction."""
    doc = start.Document
    ensure_settings(doc)
    guide = Waveguide.create(doc, label or free_label(doc))
    guide.From, guide.To, guide.ListPieces = start, end, one_of <= MANY
    return guide


def free_label(doc: Any) -> str:
    taken = {guide.Label for guide in Waveguide.all_in(doc)}
    return next(name for k in range(1, len(taken) + 2) if (name := f"W{k}") not in taken)


def has_routes(doc: Any) -> bool:
    objects = reversed(doc.findObjects(Waveguide.TYPE))  # ports come before their waveguides
    return any(Waveguide.describes(obj) and obj.Route for obj in objects)


def waveguides_at(port: Any) -> list[Any]:
    return [obj for obj in dict.fromkeys(port.InList) if Waveguide.describes(obj)]


def is_locked(guide: Any) -> bool:
    """Until it has a route, there is nothing to keep."""
    return bool(guide.Locked and guide.Route)


def pins_of(guide: Any) -> dict[int, float]:
    """The set lengths of straights, by their index in its route."""
    return dict(json.loads(guide.Pins)) if guide.Pins and guide.Route else {}


def set_pins(guide: Any, pins: dict[int, float]) -> None:
    assign(guide, Pins=json.dumps(sorted(pins.items())) if pins else "")
    for k, piece in enumerate(guide.Pieces[::2]):
        if piece.Waveguide == guide:
            assign(piece, Pinned=k in pins, Message="")


def keeps_pins(guide: Any, route: Route) -> bool:
    pins, old = pins_of(guide), route_of(guide)
    if not pins or old is None:
        return True
    lengths = route.straights
    return len(lengths) == len(old.straights) and all(
        abs(lengths[k] - pins[k]) < 1e-3 for k in pins
    )


def group_of(guide: Any) -> str | None:
    return guide.LengthGroup.strip() or None


def route_of(guide: Any) -> Route | None:
    return _read_route(guide.Route) if guide.Route else None


@lru_cache(maxsize=4096)
def _read_route(text: str) -> Route:
    data = json.loads(text)
    start = Pose(**{name: vector(values) for name, values in data["start"].items()})
    return Route(start, tuple(data["straights"]), tuple(map(_read_bend, data["bends"])))


def _read_bend(data: dict[str, Any]) -> Bend:
    kind = data.pop("kind")
    if kind == Taper.kind:
        from WaveguideRouter.files.catalogue import gauge_from_data

        first, last = (gauge_from_data(*each) for each in data.pop("gauges"))
        return Taper(gauges=(first, last), **data)
    if kind == InlinePart.kind:
        rows = tuple(map(tuple, data.pop("s_parameters")))
        return InlinePart(body=tuple(data.pop("body")), s_parameters=rows, **data)
    return BEND_KINDS[kind](**data)


def _route_text(route: Route) -> str:
    """A bend that is not from stock is written as the first release wrote it."""
    values = ({f.name: getattr(bend, f.name) for f in fields(bend)} for bend in route.bends)
    bends = [{k: v for k, v in each.items() if v or k not in ("leg", "order")} for each in values]
    for data, bend in zip(bends, route.bends, strict=True):
        if isinstance(bend, Taper):
            from WaveguideRouter.files.catalogue import gauge_to_data

            data["gauges"] = [(gauge.name, gauge_to_data(gauge)) for gauge in bend.gauges]
            del data["rates"]
    own = {"start": asdict(route.start), "straights": route.straights, "bends": bends}
    return json.dumps(own, default=float)


@lru_cache(maxsize=4096)
def corners_of(route: Route) -> Array:
    """Each stamp and each box of a waveguide needs them. They must not be changed."""
    return route.corners


def set_route(guide: Any, route: Route, gauge: Gauge, rules: Rules, optimal: bool = False) -> None:
    """Give the waveguide a route that has passed the checker, and build its solids."""
    hold_in_place(guide)
    text, parts = _route_text(route), {b.name for b in route.bends if isinstance(b, InlinePart)}
    linked = sorted(parts.intersection(part_ports_of(guide.Document))) if parts else []
    if guide.SolidsDigest != (built := digest(text, gauge.inner, gauge.outer, *linked)):
        set_shape(guide, route_solids(route, gauge, linked))
        update_pieces(guide, route)
    assign(
        guide,
        Route=text,
        SolidsDigest=built,
        Gauge=gauge.name,
        Status=ROUTED,
        Message="",
        Length=float(route.true_length),
        Bends=route.turns,
        Cost=float(route.cost(rules.cost_per_mm)),
        Optimal=optimal,
        CustomBends=sum(bend.custom for bend in route.bends),
        BlockedAt=[],
        BlockedBy=[],
    )


def show_unrouted(guide: Any, connection: Connection) -> None:
    """A thin line from port to port, by way of its waypoints."""
    stops = [connection.start.point, *(w.point for w in connection.waypoints), connection.end.point]
    lines = [polyline(ends) for ends in pairwise(stops) if not np.allclose(*ends)]
    set_shape(guide, compound(lines))
    assign(guide, BlockedAt=[], BlockedBy=[])
    assign(guide, Gauge=connection.gauge.name, Status=UNROUTED, Message="", SolidsDigest="")


def mark(guide: Any, reason: str, stamp: str = "", failure: Outcome | None = None) -> None:
    """The waveguide keeps its last good shape, and says why that is wrong now."""
    if guide.Message != reason:
        App.Console.PrintWarning(f"{guide.Label}: {reason}\n")
    status = OUT_OF_DATE if guide.Route else UNROUTED
    assign(guide, Status=status, Message=reason, Stamp=stamp, Optimal=False)
    places = [app_vector(failure.blocked_at)] if failure and failure.blocked_at else []
    assign(guide, BlockedAt=places, BlockedBy=list(failure.blocked_by) if failure else [])


def mark_as_waiting(guide: Any) -> None:
    """While its new route is searched for in the background."""
    assign(guide, Message=tr("Searching for a new route…"), Status=OUT_OF_DATE, Stamp="")
    assign(guide, Optimal=False)


def is_waiting(guide: Any) -> bool:
    return bool(guide.Message == tr("Searching for a new route…"))


def hold_in_place(guide: Any) -> None:
    """Its route is global, whichever Part it is dragged into."""
    assign(guide, Placement=container_placement(guide).inverse())
