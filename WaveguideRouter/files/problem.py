"""Problem files."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from WaveguideRouter.files import catalogue, freedoms, hardware, jsonfile, limits
from WaveguideRouter.files.disk import PathLike, ensure_writable
from WaveguideRouter.files.fields import (
    SQUARE,
    Field,
    items_of,
    plain,
    pose_from,
    pose_to_data,
    refuse_repeats,
)
from WaveguideRouter.files.inline_parts import gauge_in, listed_parts, listed_to_data
from WaveguideRouter.files.outlines import wall_from, wall_to_data
from WaveguideRouter.files.result import route_from, route_to_data
from WaveguideRouter.files.shapes import ShapeReader, ShapeWriter
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import HardwareRules, LossRules
from WaveguideRouter.model.inline_rules import refuse_misfits, taper_between
from WaveguideRouter.model.pieces import Inline
from WaveguideRouter.model.problem import (
    Connection,
    Group,
    Port,
    Problem,
    Rules,
    Waypoint,
)
from WaveguideRouter.model.route import Guide

FORMAT = "waveguide-problem/1"


def read_problem(path: PathLike) -> Problem:
    top = jsonfile.load(path, FORMAT).record(
        "format connections",
        "gauges rules walls components cells cell_cuts groups guides hardware loss parts tapers "
        "distances",
    )
    own: dict[str, Gauge] = {}
    if "gauges" in top and top["gauges"].value != []:
        own = catalogue.gauges_from(top["gauges"], catalogue.builtin_gauges())
    gauges = catalogue.beside_builtin(own)
    rules = catalogue.rules_from(top["rules"]) if "rules" in top else Rules()
    shapes = ShapeReader(Path(path).parent)
    sold = catalogue.Catalogue(
        gauges, None, None, None, *catalogue.inline_from(top, gauges, Path(path).parent)
    )

    items = items_of(top, "walls", limits.WALLS)
    walls = tuple(wall_from(item, f"Wall{n}") for n, item in enumerate(items, 1))
    refuse_repeats(items, (wall.name for wall in walls))

    items = items_of(top, "components", limits.COMPONENTS)
    parts = [shapes.components(item, f"Component{n}") for n, item in enumerate(items, 1)]
    refuse_repeats(items, (first.name for first, *_ in parts))
    components = tuple(part for component in parts for part in component)
    names = dict.fromkeys(first.name for first, *_ in parts)
    movables = tuple(
        freedoms.movable_from(field, name, names)
        for item, name in zip(items, names, strict=True)
        for key, field in item.entries()
        if plain(key) == "movable" and field.value not in (None, "", False)
    )
    items = items_of(top, "distances", limits.COMPONENTS)
    distances = tuple(freedoms.distance_from(item, names) for item in items)

    items = items_of(top, "cells", limits.COMPONENTS)
    cells = tuple(shapes.convex(item, f"Cell{n}") for n, item in enumerate(items, 1))
    items = items_of(top, "cell_cuts", limits.COMPONENTS)
    cuts = tuple(shapes.convex(item, f"Cut{n}") for n, item in enumerate(items, 1))

    items = items_of(top, "guides", limits.CONNECTIONS)
    guides = tuple(_guide(item, sold) for item in items)
    refuse_repeats(items, (guide.name for guide in guides))

    items = items_of(top, "groups", limits.CONNECTIONS)
    listed = [_group(item) for item in items]
    refuse_repeats(items, (group.name for group in listed))
    groups = {group.name: group for group in listed}

    seats = {wall.name for wall in walls} | {component.name for component in components}
    items = top["connections"].items(limits.CONNECTIONS)
    connections = tuple(
        _connection(item, f"W{n}", sold, seats, groups) for n, item in enumerate(items, 1)
    )
    refuse_repeats(items, (connection.name for connection in connections))
    for connection in connections:
        if connection.group:
            groups.setdefault(connection.group, Group(connection.group))
    # A flange that the file itself gives is one that its author wants.
    flanged = any(g.flange and g.name in own for c in connections for g in c.gauges)
    nothing = Field({}, str(path))
    return Problem(
        *(connections, rules, walls, components, cells, cuts, guides, tuple(groups.values())),
        hardware=hardware.hardware_rules_from(top.get("hardware", nothing), flanged),
        loss=hardware.loss_rules_from(top.get("loss", nothing)),
        movables=movables,
        distances=distances,
    )


def with_flanges(problem: Problem) -> Problem:
    """Flanges and brackets switched on. A gauge without a flange takes the built-in one."""
    rules = problem.hardware
    return replace(
        problem,
        connections=tuple(
            c.with_gauges(catalogue.with_standard_flange) for c in problem.connections
        ),
        hardware=rules if rules.flanges else replace(rules, flanges=True, brackets=True),
    )


def write_problem(problem: Problem, path: PathLike) -> None:
    """Meshes become files beside the problem file."""
    ensure_writable(path)
    path = Path(path)
    used = [gauge for c in problem.connections for gauge in c.gauges]
    gauges = _gauge_names(
        [*used, *(g for own in problem.guides for g in own.route.gauges(own.gauge))]
    )
    inline = [piece for c in problem.connections for piece in c.inline]
    inline += [b for guide in problem.guides for b in guide.route.bends if isinstance(b, Inline)]
    if inline and any(gauge.name != name for gauge, name in gauges.items()):
        raise InputError("with parts or tapers, two different gauges cannot have the same name")
    seats = {wall.name for wall in problem.walls} | {part.name for part in problem.components}
    groups = {group.name: group for group in problem.groups}
    for connection in problem.connections:
        if connection.group:
            groups.setdefault(connection.group, Group(connection.group))
    writer = ShapeWriter(path)
    lists = {
        "walls": [wall_to_data(wall) for wall in problem.walls],
        "components": _components_to_data(problem, writer),
        "distances": [freedoms.distance_to_data(each) for each in problem.distances],
        "cells": [{"name": c.name} | writer.data_of(c) for c in problem.cells],
        "cell_cuts": [{"name": c.name} | writer.data_of(c) for c in problem.cell_cuts],
        "groups": [_given(group) for group in groups.values()],
        "guides": [
            {"name": guide.name, "gauge": gauges[guide.gauge]} | route_to_data(guide.route)
            for guide in problem.guides
        ],
    }
    data = {
        "format": FORMAT,
        "gauges": {name: catalogue.gauge_to_data(gauge) for gauge, name in gauges.items()},
        **catalogue.inline_to_data(inline),
        "rules": _rules_to_data(problem.rules),
        **_settings_to_data(problem),
        **{key: items for key, items in lists.items() if items},
        "connections": [_connection_to_data(c, gauges, seats) for c in problem.connections],
    }
    jsonfile.save(path, data)


def _rules_to_data(rules: Rules) -> dict[str, Any]:
    """Without the default gap, the first release can still read a plain problem."""
    data = catalogue.rules_to_data(rules)
    return {k: v for k, v in data.items() if (k, v) != ("unit_gap", Rules.unit_gap)}


def _settings_to_data(problem: Problem) -> dict[str, Any]:
    data = {}
    # A written flange would otherwise switch flanges on.
    if problem.hardware != HardwareRules() or any(
        g.flange for c in problem.connections for g in c.gauges
    ):
        data["hardware"] = hardware.hardware_rules_to_data(problem.hardware)
    if problem.loss != LossRules():
        data["loss"] = hardware.loss_rules_to_data(problem.loss)
    return data


def _connection(
    field: Field,
    default_name: str,
    sold: catalogue.Catalogue,
    seats: Collection[str],
    groups: dict[str, Group],
) -> Connection:
    record = field.record(
        "gauge from to",
        "name waypoints group length length_tolerance loss_budget band return_loss phase_offset "
        "parts",
    )
    matching: dict[str, Any] = {}
    if group := record.get("group"):
        # Once some groups are listed, any other name is a slip.
        matching["group"] = group.choice("group", groups) if groups else group.name()
    if "length" in record:
        matching["length"] = record["length"].positive()
    if "length_tolerance" in record:
        matching["length_tolerance"] = record["length_tolerance"].number(0)
    if "loss_budget" in record:
        matching["loss_budget"] = record["loss_budget"].number(0)
    if "band" in record:
        matching["band"] = record["band"].band()
    if "return_loss" in record:
        matching["return_loss"] = record["return_loss"].number(0, limits.RETURN_LOSS)
    if offset := record.get("phase_offset"):
        matching["phase_offset"] = offset.number(-3600, 3600)
        if offset.value and not groups.get(matching.get("group", ""), Group("")).phase_tolerance:
            offset.fail("the connection must be in a group that has a 'phase_tolerance'")
    if "parts" in record:
        matching["parts"] = listed_parts(record["parts"], sold.parts)
    (start, first), (end, last) = (_port(record[key], seats) for key in ("from", "to"))
    gauge = gauge_in(record["gauge"], sold.gauges)
    gauge, other = (gauge_in(own, sold.gauges) if own else gauge for own in (first, last))
    name = record["name"].name() if "name" in record else default_name
    waypoints = tuple(_waypoint(item) for item in items_of(record, "waypoints", limits.WAYPOINTS))
    try:
        taper = None if gauge is other else taper_between(gauge, other, sold.tapers)
        connection = Connection(name, gauge, start, end, waypoints, taper=taper, **matching)
        refuse_misfits(connection)
    except InputError as error:
        field.fail(str(error))
    return connection


def _port(field: Field, seats: Collection[str]) -> tuple[Port, Field | None]:
    """With its own gauge, if it has one."""
    record = field.record("point direction broad", "component tolerance name unit field gauge swap")
    pose = pose_from(record)
    electric = record["field"].direction() if "field" in record else None
    if electric and abs(pose.frame[:, 0] @ electric) <= math.cos(math.radians(SQUARE)):
        record["field"].fail("must run along the narrow side, square to 'direction' and 'broad'")
    port = Port(
        pose.point,
        pose.direction,
        pose.broad,
        record["component"].choice("component", seats) if "component" in record else None,
        vector(record["tolerance"].numbers(3, 0)) if "tolerance" in record else (0.0, 0.0, 0.0),
        record["name"].name() if "name" in record else "",
        tuple(
            each.choice("component", seats) for each in items_of(record, "unit", limits.COMPONENTS)
        ),
        electric,
        record["swap"].name() if "swap" in record else "",
    )
    return port, record.get("gauge")


def _waypoint(field: Field) -> Waypoint:
    record = field.record("point", "tolerance direction")
    return Waypoint(
        record["point"].point(),
        record["tolerance"].number(0) if "tolerance" in record else 0.0,
        record["direction"].direction() if "direction" in record else None,
    )


def _group(field: Field) -> Group:
    record = field.record("name", "tolerance phase_tolerance frequency")
    if "frequency" in record and "phase_tolerance" not in record:
        field.fail("it has a 'frequency', but the key 'phase_tolerance' is missing")
    return Group(
        record["name"].name(),
        record["tolerance"].number(0) if "tolerance" in record else Group.tolerance,
        record["phase_tolerance"].number(0.001, 180) if "phase_tolerance" in record else None,
        record["frequency"].positive() if "frequency" in record else None,
    )


def _given(record: Group | Waypoint) -> dict[str, Any]:
    return {key: value for key, value in vars(record).items() if value is not None}


def _guide(field: Field, sold: catalogue.Catalogue) -> Guide:
    record = field.record("name gauge start pieces")
    gauge, inline = gauge_in(record["gauge"], sold.gauges), sold.inline
    route = route_from(record["start"], record["pieces"], gauge, inline)
    if min(route.straights) < -0.001 or any(abs(bend.angle) > 90.001 for bend in route.bends):
        record["pieces"].fail("no straight can be negative, and no bend can exceed 90 degrees")
    return Guide(record["name"].name(), gauge, route)


def _gauge_names(gauges: Iterable[Gauge]) -> dict[Gauge, str]:
    """Different gauges of one name are told apart by a number."""
    names: dict[Gauge, str] = {}
    for gauge in dict.fromkeys(gauges):
        taken = {plain(name) for name in names.values()}
        numbered = f"{gauge.name} ({len(names) + 1})"
        names[gauge] = numbered if plain(gauge.name) in taken else gauge.name
    return names


def _components_to_data(problem: Problem, writer: ShapeWriter) -> list[dict[str, Any]]:
    shapes: dict[str, list[dict[str, Any]]] = {}
    for component in problem.components:
        shapes.setdefault(component.name, []).append(writer.data_of(component))
    movable = {each.name: {"movable": freedoms.movable_to_data(each)} for each in problem.movables}
    return [
        {"name": name} | (parts[0] if len(parts) == 1 else {"parts": parts}) | movable.get(name, {})
        for name, parts in shapes.items()
    ]


def _connection_to_data(
    connection: Connection, gauges: dict[Gauge, str], seats: Collection[str]
) -> dict[str, Any]:
    data: dict[str, Any] = {
        "name": connection.name,
        "gauge": gauges[connection.gauge],
        "from": _port_to_data(connection.start, seats),
        "to": _port_to_data(connection.end, seats),
    }
    if connection.taper:
        data["to"]["gauge"] = gauges[connection.gauges[1]]
    if connection.parts:
        data["parts"] = listed_to_data(connection.parts)
    if connection.waypoints:
        data["waypoints"] = [_given(waypoint) for waypoint in connection.waypoints]
    if connection.group:
        data["group"] = connection.group
    if connection.length is not None:
        data["length"] = connection.length
    if connection.length_tolerance != Connection.length_tolerance:
        data["length_tolerance"] = connection.length_tolerance
    for key in ("loss_budget", "band", "return_loss"):
        if (value := getattr(connection, key)) is not None:
            data[key] = value
    if connection.phase_offset:
        data["phase_offset"] = connection.phase_offset
    return data


def _port_to_data(port: Port, seats: Collection[str]) -> dict[str, Any]:
    data = pose_to_data(port)
    if port.component in seats:  # its unit may have been left out of the obstacles
        data["component"] = port.component
    if port.unit:
        data["unit"] = list(port.unit)
    if any(port.tolerance):
        data["tolerance"] = port.tolerance
    if port.field:
        data["field"] = port.field
    if port.name:
        data["name"] = port.name
    if port.swap:
        data["swap"] = port.swap
    return data
