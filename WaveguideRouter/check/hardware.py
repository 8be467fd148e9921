"""Checks flanges and brackets, whoever placed them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from WaveguideRouter.check import route_rules
from WaveguideRouter.check.access import Screw, access_faults, screws_of
from WaveguideRouter.check.brackets import bracket_faults
from WaveguideRouter.check.flanges import flange_faults, flange_solid, long_parts
from WaveguideRouter.check.obstacles import Obstacles
from WaveguideRouter.check.placed_items import Item, PlacedItems, solid_of
from WaveguideRouter.check.spans import SpanLimit, unlisted_spans
from WaveguideRouter.check.violation import TOLERANCE, Rule, Violation
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.hardware import Bracket, Fitting, Hardware
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Route


def _placed_items(
    problem: Problem, routes: Mapping[str, Route], independent: bool = False
) -> Iterator[PlacedItems]:
    """Place all routes together, or each alone. A route that has no solid is left out."""
    obstacles = Obstacles(problem)
    laid = [
        (c, route)
        for c in problem.connections
        if (route := routes.get(c.name))
        and route_rules.is_readable(route)
        and route_rules.has_solid(route, c.gauge)
    ]
    for members in ([one] for one in laid) if independent else [laid]:
        yield PlacedItems(problem, obstacles, members)


def check_hardware(
    problem: Problem, routes: Mapping[str, Route], hardware: Hardware, independent: bool = False
) -> list[Violation]:
    """Check what is listed and what is asked for. A span listed as unsupported is no fault."""
    violations: list[Violation] = []
    for placed in _placed_items(problem, routes, independent):
        places = {name: Places(placed.guide(name).route) for name in placed.connections}
        fittings = [hardware.fitting(name) or Fitting(name) for name in places]
        violations += _flanges(placed, places, fittings)
        violations += _brackets(placed, places, fittings, hardware)
        if problem.hardware.access:
            screws = _screws(placed, places, fittings)
            violations += access_faults(placed, screws, () if independent else hardware.order)
    return violations


def all_screws(
    problem: Problem, routes: Mapping[str, Route], hardware: Hardware, independent: bool = False
) -> dict[str, list[Screw]]:
    """Return the screws of each waveguide, with what is in the way of their drivers."""
    screws: dict[str, list[Screw]] = {}
    for placed in _placed_items(problem, routes, independent):
        places = {name: Places(placed.guide(name).route) for name in placed.connections}
        fittings = [hardware.fitting(name) or Fitting(name) for name in places]
        for fitting in fittings:
            _add_flanges(placed, places[fitting.name], fitting)
        _add_brackets(placed, hardware)
        screws |= _screws(placed, places, fittings)
    return screws


def _screws(
    placed: PlacedItems, places: dict[str, Places], fittings: list[Fitting]
) -> dict[str, list[Screw]]:
    screws: dict[str, list[Screw]] = {}
    for fitting in fittings:
        name, own, flange = fitting.name, places[fitting.name], fitting.flange
        screws[name] = screws_of(placed, name, own, flange, _joints(own, fitting)) if flange else []
    return screws


def _joints(places: Places, fitting: Fitting) -> list[float]:
    """One that a file has rounded is put where its bought piece ends."""
    fixed = places.fixed_joints
    inside = (joint for joint in fitting.joints if 0 < joint < places.length)
    return sorted(next((f for f in fixed if abs(f - j) <= TOLERANCE), j) for j in inside)


def _add_flanges(placed: PlacedItems, places: Places, fitting: Fitting) -> list[tuple[float, Item]]:
    if (flange := fitting.flange) is None:
        return []
    return [
        (place, placed.add(Item("flange", fitting.name, flange_solid(places, flange, place))))
        for place in (0.0, *_joints(places, fitting), places.length)
    ]


def _add_brackets(placed: PlacedItems, hardware: Hardware) -> list[tuple[Bracket, Item]]:
    brackets = {id(b): b for name in placed.connections for b in hardware.brackets_of(name)}
    return [
        (b, placed.add(Item("bracket", b.holds[0].guide, solid_of(b.boxes))))
        for b in brackets.values()
    ]


def _flanges(
    placed: PlacedItems, places: dict[str, Places], fittings: list[Fitting]
) -> Iterator[Violation]:
    rules = placed.problem.hardware
    flanges: list[tuple[str, Flange, float, Item]] = []
    for fitting in fittings:
        name, own, flange = fitting.name, places[fitting.name], fitting.flange
        wanted = placed.connections[name].gauge.flange if rules.flanges else None
        if wanted and flange != wanted:
            message = "its flanges are not those of its gauge" if flange else "it has no flanges"
            yield Violation(name, Rule.FLANGES, message, own.route.start.point)
        if flange is None:
            continue
        joints = _joints(own, fitting)
        if len(joints) < len(fitting.joints):
            yield Violation(name, Rule.FLANGES, "a flange pair lies beyond its ends")
        for place in own.fixed_joints:
            if not any(abs(place - joint) <= TOLERANCE for joint in joints):
                message = f"a bought piece ends at {place:.1f} mm, but no flange pair is there"
                yield Violation(name, Rule.FLANGES, message, own.pose(place).point)
        yield from long_parts(name, own, joints, rules.max_part)
        flanges += [(name, flange, *each) for each in _add_flanges(placed, own, fitting)]
    for name, flange, place, item in flanges:
        yield from flange_faults(placed, name, places[name], flange, place, item)


def _brackets(
    placed: PlacedItems, places: dict[str, Places], fittings: list[Fitting], hardware: Hardware
) -> Iterator[Violation]:
    for bracket, item in _add_brackets(placed, hardware):
        yield from bracket_faults(placed, bracket, places, item)
    rules = placed.problem.hardware
    for fitting in fittings if rules.brackets or hardware.bracketed else ():
        name = fitting.name
        holds = [h.at for b in hardware.brackets_of(name) for h in b.holds if h.guide == name]
        limit = SpanLimit(placed.problem, placed.guide(name).gauge, fitting, places[name])
        yield from unlisted_spans(name, places[name], holds, fitting.unsupported, limit)
