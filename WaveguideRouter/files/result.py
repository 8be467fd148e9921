"""Result files, and the routes in them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from WaveguideRouter.files import jsonfile, limits
from WaveguideRouter.files.catalogue import bend_from, piece_to_data
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.fields import (
    Field,
    Pairs,
    items_of,
    plain,
    pose_from,
    pose_to_data,
    refuse_repeats,
)
from WaveguideRouter.files.hardware import hardware_from, hardware_to_data
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.pieces import BEND_KINDS, Bend, Inline, InlinePart, Taper
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Route, Status

FORMAT = "waveguide-result/1"
_PIECE_KINDS = ("straight", *BEND_KINDS, InlinePart.kind, Taper.kind)


def read_result(path: PathLike, problem: Problem) -> Result:
    """A route that breaks a rule is read all the same: judging it is the checker's job."""
    top = jsonfile.load(path, FORMAT).record("format routes", "hardware independent", foreign=True)
    connections = {connection.name: connection for connection in problem.connections}
    items = top["routes"].items(limits.CONNECTIONS)
    outcomes = [_outcome(item, connections) for item in items]
    refuse_repeats(items, (outcome.name for outcome in outcomes))
    hardware = None
    # Other programs may note under this key what machine they ran on.
    if "hardware" in top and "waveguides" in _keys(top["hardware"]):
        hardware = hardware_from(top["hardware"], connections)
    return Result(outcomes, hardware, "independent" in top and top["independent"].value is True)


def write_result(
    outcomes: Iterable[Outcome],
    path: PathLike,
    hardware: Hardware | None = None,
    independent: bool = False,
) -> None:
    data: dict[str, Any] = {"format": FORMAT, **({"independent": True} if independent else {})}
    data["routes"] = [_outcome_to_data(outcome) for outcome in outcomes]
    if hardware and hardware.fittings:
        data["hardware"] = hardware_to_data(hardware)
    jsonfile.save(path, data)


def route_from(start: Field, pieces: Field, gauge: Gauge, inline: Sequence[Inline] = ()) -> Route:
    """A part or a taper is one of `inline`: the first of its name, or else the next of its kind."""
    straights, bends, unused = [], [], list(inline)
    items = pieces.items(10 * limits.ROUTE_BENDS)
    for index, item in enumerate(items):
        record = item.record("kind", "length angle radius custom cost name gauges", foreign=True)
        kind = record["kind"].choice("kind", _PIECE_KINDS)
        if (kind == "straight") != (index % 2 == 0):
            item.fail("pieces must alternate: straight, bend, straight")
        if kind in BEND_KINDS:
            bends.append(_bend(item, record, gauge))
        elif "length" in record and kind != "straight":
            bends.append(piece := _inline(item, record, kind, gauge, unused, inline))
            gauge = piece.gauge_after(gauge)
        elif "length" in record:
            straights.append(record["length"].number())
        else:
            item.fail("the key 'length' is missing")
    if len(items) % 2 == 0:
        pieces.fail("the first and the last piece must be straights")
    pose = pose_from(start.record("point direction broad", foreign=True))
    return Route(pose, tuple(straights), tuple(bends))


def route_to_data(route: Route) -> dict[str, Any]:
    pieces = [
        piece_to_data(piece) | ({"custom": True, "cost": piece.cost} if piece.custom else {})
        for piece in route.pieces
    ]
    return {"start": pose_to_data(route.start), "pieces": pieces}


def _keys(field: Field) -> set[str]:
    return {plain(key) for key, _ in field.value} if isinstance(field.value, Pairs) else set()


def _bend(field: Field, record: dict[str, Field], gauge: Gauge) -> Bend:
    bend = bend_from(field, record, 360)
    if "custom" in record and record["custom"].flag():
        return replace(bend, custom=True)
    return gauge.priced(bend)


def _inline(
    field: Field, record: dict[str, Field], kind: str, gauge: Gauge, unused: list[Inline],
    known: Sequence[Inline],
) -> Bend:  # fmt: skip
    names = [each.name() for each in items_of(record, "gauges", 2)]
    names += [record["name"].name()] if "name" in record else []
    for piece in (each for each in (*unused, *known) if each.kind == kind):
        if isinstance(piece, Taper) and piece.gauges[1].name == gauge.name:
            piece = replace(piece, gauges=(piece.gauges[1], piece.gauges[0]))
        own = [g.name for g in piece.gauges] if isinstance(piece, Taper) else [piece.called]
        if names in ([], own):
            if piece in unused:
                unused.remove(piece)
            return replace(piece, length=record["length"].positive())
    field.fail(f"the problem gives this waveguide no {kind} {' to '.join(names)}".rstrip())


def _outcome(field: Field, connections: dict[str, Connection]) -> Outcome:
    optional = "cost lower_bound seconds start pieces reason blocked_at blocked_by"
    record = field.record("name status", optional, foreign=True)
    connection = connections[record["name"].choice("connection", connections)]
    status = Status(record["status"].choice("status", [status.value for status in Status]))
    route = None
    if status in (Status.OPTIMAL, Status.FEASIBLE):
        for key in ("start", "pieces"):
            if key not in record:
                field.fail(f"the status is {status.value}, but the key {key!r} is missing")
        route = route_from(record["start"], record["pieces"], connection.gauge, connection.inline)
    elif "pieces" in record and record["pieces"].value != []:
        field.fail(f"an {status.value} connection cannot have pieces")
    figures = {
        key: record[key].number(-1e30, 1e30)
        for key in ("cost", "lower_bound", "seconds")
        if key in record
    }
    return Outcome(
        connection.name,
        status,
        route,
        figures.get("cost"),
        figures.get("lower_bound"),
        figures.get("seconds", 0.0),
        record["reason"].text() if "reason" in record else "",
        record["blocked_at"].point() if "blocked_at" in record else None,
        tuple(item.name() for item in items_of(record, "blocked_by", limits.COMPONENTS)),
    )


def _outcome_to_data(outcome: Outcome) -> dict[str, Any]:
    data: dict[str, Any] = {"name": outcome.name, "status": outcome.status.value}
    for key, figure in (("cost", outcome.cost), ("lower_bound", outcome.lower_bound)):
        if figure is not None and math.isfinite(figure):
            data[key] = figure
    data["seconds"] = outcome.seconds
    for key in ("reason", "blocked_at", "blocked_by"):
        if value := getattr(outcome, key):
            data[key] = value
    return data | (route_to_data(outcome.route) if outcome.route else {})
