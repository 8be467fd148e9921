"""Checks flanges and brackets, whoever placed them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from WaveguideRouter.check import route_rules
from WaveguideRouter.check.brackets import bracket_faults
from WaveguideRouter.check.flanges import flange_faults, flange_solid, long_parts
from WaveguideRouter.check.obstacles import Obstacles
from WaveguideRouter.check.placed_items import Item, PlacedItems, solid_of
from WaveguideRouter.check.spans import SpanLimit, unlisted_spans
from WaveguideRouter.check.violation import Rule, Violation
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.hardware import Fitting, Hardware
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
    return violations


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
        joints = sorted(joint for joint in fitting.joints if 0 < joint < own.length)
        if len(joints) < len(fitting.joints):
            yield Violation(name, Rule.FLANGES, "a flange pair lies beyond its ends")
        yield from long_parts(name, own, joints, rules.max_part)
        for place in (0.0, *joints, own.length):
            item = placed.add(Item("flange", name, flange_solid(own, flange, place)))
            flanges.append((name, flange, place, item))
    for name, flange, place, item in flanges:
        yield from flange_faults(placed, name, places[name], flange, place, item)


def _brackets(
    placed: PlacedItems, places: dict[str, Places], fittings: list[Fitting], hardware: Hardware
) -> Iterator[Violation]:
    brackets = {id(b): b for name in places for b in hardware.brackets_of(name)}.values()
    items = [placed.add(Item("bracket", b.holds[0].guide, solid_of(b.boxes))) for b in brackets]
    for bracket, item in zip(brackets, items, strict=True):
        yield from bracket_faults(placed, bracket, places, item)
    rules = placed.problem.hardware
    for fitting in fittings if rules.brackets or hardware.bracketed else ():
        name = fitting.name
        holds = [h.at for b in hardware.brackets_of(name) for h in b.holds if h.guide == name]
        limit = SpanLimit(placed.problem, placed.guide(name).gauge, fitting)
        yield from unlisted_spans(name, places[name], holds, fitting.unsupported, limit)
