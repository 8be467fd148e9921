"""Putting a problem that was built in Python in order, or saying what is wrong with it."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import fields, replace
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Vector, frame_of, vector
from WaveguideRouter.model.gauge import Flange, Gauge
from WaveguideRouter.model.hardware import MATERIALS, Band, HardwareRules, LossRules, Material
from WaveguideRouter.model.inline_rules import refuse_misfits
from WaveguideRouter.model.pieces import Bend, Inline, InlinePart, Taper
from WaveguideRouter.model.problem import (
    Component,
    Connection,
    Group,
    Port,
    Problem,
    Rules,
    Wall,
    Waypoint,
)

Value = TypeVar("Value")
_SQUARE = 1e-9
_ALONG = math.cos(math.radians(1.0))  # how well a field must follow the narrow side
_SIGNED = ("phase_offset", "polarity")
_FLAT = 0.1  # mm that a wall's corners may be out of its plane


def validated(problem: Problem) -> Problem:
    """With tuples for lists and unit vectors for directions. What is in order stays as it is."""
    _expect(problem, Problem, "the problem")
    for key, kind in (("rules", Rules), ("hardware", HardwareRules), ("loss", LossRules)):
        _refuse_bad_numbers(_expect(getattr(problem, key), kind, f"the problem's {key}"))
    if not isinstance(material := problem.loss.material, Material):
        if str(material) not in MATERIALS:
            raise InputError(f"there is no material {material!r}; there are {', '.join(MATERIALS)}")
        problem = replace(problem, loss=replace(problem.loss, material=MATERIALS[material]))
    if (band := _band(problem.loss.band, "the problem's band")) != problem.loss.band:
        problem = replace(problem, loss=replace(problem.loss, band=band))
    groups = tuple(map(_group, _each(problem.groups, Group, "groups")))
    walls = tuple(map(_wall, _each(problem.walls, Wall, "walls")))
    components, cells, cuts = (
        tuple(map(_component, _each(getattr(problem, key), Component, key)))
        for key in ("components", "cells", "cell_cuts")
    )
    seats = {each.name for each in walls} | {each.name for each in components}
    phased = {group.name for group in groups if group.phase_tolerance is not None}
    connections: dict[str, Connection] = {}
    for each in _each(problem.connections, Connection, "connections"):
        if each.name in connections:
            raise InputError(f"two connections are named {each.name!r}")
        connections[each.name] = _connection(each, seats)
        if each.phase_offset and each.group not in phased:
            raise InputError(f"connection {each.name}: a phase offset needs a phase group")
        bare = [gauge.name for gauge in each.gauges if not gauge.flange]
        if problem.hardware.flanges and 0 < len(bare) < len(each.gauges):
            raise InputError(f"connection {each.name}: {bare[0]} needs a flange for its taper")
    lists = {"walls": walls, "components": components, "cells": cells, "cell_cuts": cuts}
    lists |= {"guides": tuple(problem.guides), "groups": groups}  # type: ignore[dict-item]
    return replace(problem, connections=tuple(connections.values()), **lists)  # type: ignore[arg-type]


def _group(group: Group) -> Group:
    place = f"group {group.name}: "
    if _refuse_bad_numbers(group, place).phase_tolerance == 0:
        raise InputError(f"{place}its phase_tolerance must be above zero")
    if group.frequency is not None and group.phase_tolerance is None:
        raise InputError(f"{place}a frequency needs a phase_tolerance")
    return group


def _band(values: Any, place: str) -> Band | None:
    band = None if values is None else _pair(values, place)
    if band and not 0 < band[0] < band[1]:
        raise InputError(f"{place} must be two frequencies above zero, the lower one first")
    return band


def _connection(connection: Connection, seats: Collection[str]) -> Connection:
    place = f"connection {connection.name}"
    if _refuse_bad_numbers(connection, f"{place}: ").length == 0:
        raise InputError(f"{place}: its length must be above zero")
    waypoints = (
        replace(
            _refuse_bad_numbers(each, f"{place}: a waypoint's "),
            point=_vector(each.point, f"{place}: a waypoint"),
            direction=None
            if each.direction is None
            else _vector(each.direction, f"{place}: a waypoint"),
        )
        for each in _each(connection.waypoints, Waypoint, f"{place}: its waypoints")
    )
    taper = connection.taper and _taper(_expect(connection.taper, Taper, f"{place}: its taper"))
    connection = replace(
        connection,
        parts=tuple(map(_part, _each(connection.parts, InlinePart, f"{place}: its parts"))),
        taper=taper,
        gauge=_gauge(_expect(connection.gauge, Gauge, f"{place}: its gauge")),
        start=_port(connection.start, seats, f"{place}: its start"),
        end=_port(connection.end, seats, f"{place}: its end"),
        waypoints=tuple(waypoints),
        band=_band(connection.band, f"{place}: its band"),
    )
    try:
        refuse_misfits(connection)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return connection


def _part(part: InlinePart) -> InlinePart:
    place = f"part {part.name}"
    _refuse_odd_inline(part, place)
    rows = tuple(tuple(row) for row in _each(part.s_parameters, Iterable, f"{place}: its rows"))  # type: ignore[type-abstract]
    if any(len(row) != 9 for row in rows) or [row[0] for row in rows] != sorted(r[0] for r in rows):
        raise InputError(f"{place}: its S-parameters need nine numbers a row, by rising frequency")
    return replace(part, body=_pair(part.body, f"{place}: its body"), s_parameters=rows)


def _taper(taper: Taper) -> Taper:
    _refuse_odd_inline(taper, "a taper")
    gauges = [*map(_gauge, _each(taper.gauges, Gauge, "a taper's gauges"))]
    if len(gauges) != 2:
        raise InputError("a taper needs two gauges")
    return replace(taper, gauges=(gauges[0], gauges[1]))


def _refuse_odd_inline(piece: Inline, place: str) -> None:
    if _refuse_bad_numbers(piece, f"{place}: ").length < 0.01 or piece.angle or piece.leg:
        raise InputError(f"{place} needs a length, and can have no angle and no leg")


def _gauge(gauge: Gauge) -> Gauge:
    place, flange = f"gauge {gauge.name}", gauge.flange
    inner, outer = _pair(gauge.inner, f"{place}: inner"), _pair(gauge.outer, f"{place}: outer")
    if not 0 < inner[1] <= inner[0] <= outer[0] or outer[1] < inner[1]:
        raise InputError(f"{place}: give the broad side first, and the outside larger")
    bends = tuple(_each(gauge.bends, Bend, f"{place}: its bends"))
    gentle = tuple(_each(gauge.gentle_bends, Bend, f"{place}: its gentle bends"))
    for bend in bends + gentle:
        if not (0 < _refuse_bad_numbers(bend, f"{place}: ").angle <= 90 and bend.true_length > 0):
            raise InputError(f"{place}: {bend} needs a size, and an angle of 90° at most")
        if bend.leg and (not flange or bend.leg < bend.half_length + flange.thickness):
            raise InputError(f"{place}: a stock bend needs a flange, and a leg with room for it")
    # A script that replaces the bends of a built-in gauge need not know of its gentle ones.
    gentle = tuple(bend for bend in gentle if any(map(bend.is_gentler, bends)))
    gauge = replace(gauge, gentle_bends=gentle)
    if flange is not None:
        _refuse_bad_numbers(_expect(flange, Flange, f"{place}: its flange"), f"{place}: ")
        holes = (
            _pair(h, f"{place}: a hole") for h in _each(flange.holes, object, f"{place}: holes")
        )
        flange = replace(flange, size=_pair(flange.size, f"{place}: its flange"), holes=(*holes,))
    band = None if gauge.band is None else _pair(gauge.band, f"{place}: its band")
    return replace(gauge, inner=inner, outer=outer, bends=bends, band=band, flange=flange)


def _port(port: Port, seats: Collection[str], place: str) -> Port:
    _expect(port, Port, place)
    vectors = {
        key: _vector(getattr(port, key), f"{place}'s {key}")
        for key in ("point", "direction", "broad", "tolerance")
    }
    direction, broad = np.array([vectors["direction"], vectors["broad"]])
    if (
        max(abs(direction @ direction - 1), abs(broad @ broad - 1), abs(direction @ broad))
        > _SQUARE
    ):
        if (
            np.linalg.norm(np.cross(direction, broad))
            <= 1e-3 * np.linalg.norm([direction, broad], axis=1).prod()
        ):
            raise InputError(f"{place}: its direction and broad side cannot be zero or parallel")
        frame = frame_of(direction, broad)
        vectors |= {"direction": vector(frame[:, 2]), "broad": vector(frame[:, 1])}
    if port.field is not None:
        field = vectors["field"] = _vector(port.field, f"{place}'s field")
        if not abs(frame_of(direction, broad)[:, 0] @ field) > _ALONG * math.hypot(*field):
            raise InputError(f"{place}: its field must run along the narrow side")
    if min(vectors["tolerance"]) < 0:
        raise InputError(f"{place}: its tolerance cannot be negative")
    for name in (port.component, *port.unit):
        if name is not None and name not in seats:
            raise InputError(f"{place} is on {name!r}, which is neither a component nor a wall")
    return replace(port, unit=tuple(port.unit), **vectors)  # type: ignore[arg-type]


def _wall(wall: Wall) -> Wall:
    place = f"wall {wall.name}"
    outline, *holes = (
        tuple(_vector(p, f"{place}: a corner") for p in rim) for rim in (wall.outline, *wall.holes)
    )
    normal = _vector(wall.normal, f"{place}: its normal")
    if len(outline) < 3 or not any(normal) or not 0 < wall.depth < math.inf:
        raise InputError(f"{place} needs three corners, a normal, and a depth above zero")
    if abs((length := math.hypot(*normal)) - 1) > _SQUARE:
        normal = vector(np.divide(normal, length))
    if np.ptp(np.array(outline) @ normal) > _FLAT + 1e-3 * np.ptp(outline, axis=0).max():
        raise InputError(f"{place}: its corners do not lie in a plane square to its normal")
    return replace(wall, outline=outline, normal=normal, holes=tuple(holes))


def _component(component: Component) -> Component:
    try:
        vertices = np.asarray(component.vertices, float)
        triangles = (
            None if component.triangles is None else np.asarray(component.triangles, np.int64)
        )
        sound = vertices.shape[1:] == (3,) and len(vertices) and np.isfinite(vertices).all()
        if triangles is not None:
            sound = (
                sound
                and triangles.shape[1:] == (3,)
                and 0 <= triangles.min() <= triangles.max() < len(vertices)
            )
    except (TypeError, ValueError):
        sound = False
    if not sound:
        raise InputError(
            f"component {component.name} needs points of three numbers, and triangles of them"
        )
    # What is prepared for a component is kept by its identity.
    unchanged = vertices is component.vertices and triangles is component.triangles
    return component if unchanged else replace(component, vertices=vertices, triangles=triangles)


def _vector(values: Any, place: str) -> Vector:
    try:
        if math.isfinite(sum(found := vector(values))):
            return found
    except (TypeError, ValueError):
        pass
    raise InputError(f"{place} must be three numbers, not {values!r}")


def _pair(values: Any, place: str) -> tuple[float, float]:
    try:
        first, second = map(float, values)
        if math.isfinite(first + second):
            return first, second
    except (TypeError, ValueError):
        pass
    raise InputError(f"{place} must be two numbers, not {values!r}")


def _refuse_bad_numbers(record: Value, place: str = "") -> Value:
    """Each field that is declared as a number must be one, and must not be negative."""
    for each in fields(record):  # type: ignore[arg-type]
        value = getattr(record, each.name)
        if each.type in ("int", "float") or (each.type == "float | None" and value is not None):
            kind, noun = (Integral, "a whole number") if each.type == "int" else (Real, "a number")
            if not isinstance(value, kind):
                raise InputError(f"{place}{each.name} must be {noun}, not {value!r}")
            if each.name in _SIGNED and math.isfinite(value):
                continue
            if not 0 <= float(value) < math.inf:
                raise InputError(f"{place}{each.name} must be zero or more, not {value}")
    return record


def _each(values: Any, kind: type[Value], place: str) -> list[Value]:
    if not isinstance(values, Iterable):
        raise InputError(f"{place} must be a list, not {type(values).__name__}")
    return [_expect(each, kind, f"each of {place}") for each in values]


def _expect(value: Any, kind: type[Value], place: str) -> Value:
    if not isinstance(value, kind):
        raise InputError(f"{place} must be a {kind.__name__}, not {type(value).__name__}")
    return value
