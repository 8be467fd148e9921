"""The rules that concern a route and its connection alone: ends, pieces, waypoints and length."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from WaveguideRouter.check.polytopes import Polytopes
from WaveguideRouter.check.solid import RouteGeometry
from WaveguideRouter.check.violation import TOLERANCE, Rule, Violation, figure
from WaveguideRouter.model.frames import Array, unit
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Arc, Bend, Inline, InlinePart, Taper
from WaveguideRouter.model.problem import Connection, Port, Problem, Rules
from WaveguideRouter.model.route import Route

_ROUNDING = 1e-4  # degrees
_CUBE = np.vstack([np.eye(3), -np.eye(3)])


def angle_allowed(rules: Rules) -> float:
    return rules.angle_tolerance + _ROUNDING


def piece_name(guide: str, route: Route, index: int) -> str:
    """Number straights and bends together, as the tree does: "straight W1.3", "H bend W1.4"."""
    return f"{route.pieces[index].TITLE} {guide}.{index + 1}"


def straight_name(guide: str, index: int) -> str:
    """`index` counts the straights alone, from 0."""
    return f"straight {guide}.{2 * index + 1}"


def port_name(port: Port, which: str) -> str:
    return f"port {port.name}" if port.name else f"the '{which}' port"


def is_readable(route: Route) -> bool:
    """Return whether the route can be laid out in space at all."""
    start = route.start
    figures = [*start.point, *start.direction, *start.broad, *route.straights]
    figures += [bend.angle + bend.radius + bend.length for bend in route.bends]
    (a, b, c), (x, y, z) = start.direction, start.broad
    return (
        len(route.straights) == len(route.bends) + 1
        and math.isfinite(sum(figures))
        and math.hypot(b * z - c * y, c * x - a * z, a * y - b * x) > 0
    )


def has_solid(route: Route, gauge: Gauge) -> bool:
    """A route without a solid breaks another rule already, and its gaps have no meaning."""
    flaws = map(_flaw, route.bends, route.gauges(gauge))
    return min(route.straights) >= -TOLERANCE and not any(flaws)


def ends(connection: Connection, geometry: RouteGeometry, rules: Rules) -> Iterator[Violation]:
    for port, which, point, frame, sense in (
        (connection.start, "from", geometry.corners[0], geometry.frames[0], 1),
        (connection.end, "to", geometry.corners[-1], geometry.frames[-1], -1),
    ):
        name, own = port_name(port, which), port.frame
        beyond = np.maximum(np.abs((point - port.point) @ own) - port.tolerance, 0).tolist()
        if max(beyond) > TOLERANCE:
            gap, target = math.hypot(*beyond), "the tolerance box of " * any(port.tolerance) + name
            message = f"the end misses {target} by {figure(gap)} mm"
            yield Violation.at(point, connection.name, Rule.ENDS, message, gap, port.component)
        tilt = _degrees(sense * frame[:, 2] @ own[:, 2])
        roll = _degrees(abs(frame[:, 1] @ own[:, 1]))
        if max(tilt, roll) > angle_allowed(rules):
            if tilt > angle_allowed(rules):
                message = f"the end is {figure(tilt)} degrees out of line with {name}"
            else:
                message = f"the broad side is turned by {figure(roll)} degrees against {name}"
            yield Violation.at(point, connection.name, Rule.ENDS, message, other=port.component)


def bends(
    connection: Connection, route: Route, geometry: RouteGeometry, rules: Rules
) -> Iterator[Violation]:
    if route.turns > rules.max_bends:
        message = f"{route.turns} bends are more than the {rules.max_bends} allowed"
        yield Violation.at(
            geometry.corners[rules.max_bends + 1], connection.name, Rule.BENDS, message
        )
    for k, (bend, gauge) in enumerate(
        zip(route.bends, route.gauges(connection.gauge), strict=False)
    ):
        if isinstance(bend, Inline):
            continue
        fault = _flaw(bend, gauge)
        if not fault and bend.custom and not rules.custom_bends:
            fault = "is made to order, which the rules do not allow"
        if not fault and not bend.custom and not any(map(bend.matches, gauge.all_bends)):
            fault = f"is not in the {gauge.name} catalogue"
        if not fault and not bend.custom and gauge.has_stock_bends + bend.is_bought:
            own = gauge.priced(bend)
            fault = "is not the one in stock" * ((own.leg, own.order) != (bend.leg, bend.order))
        if fault:
            size = f"{bend.SIZE} {bend.size:g}"
            piece = piece_name(connection.name, route, 2 * k + 1)
            message = f"{piece} ({bend.angle:g} degrees, {size}) {fault}"
            yield Violation.at(geometry.corners[k + 1], connection.name, Rule.BENDS, message)


def inline_pieces(
    connection: Connection, route: Route, geometry: RouteGeometry
) -> Iterator[Violation]:
    """Its parts and its taper must all be there, in their order, and near enough to the start."""
    found = {k: bend for k, bend in enumerate(route.bends) if isinstance(bend, Inline)}
    for k, wanted in itertools.zip_longest(found, connection.inline):
        if k is None:
            yield Violation(connection.name, Rule.PARTS, f"it lacks its {wanted.called}")
            return
        piece, message = piece_name(connection.name, route, 2 * k + 1), ""
        if wanted is None:
            message = f"{piece} ({found[k].called}) is not asked for"
        elif found[k].called != wanted.called:
            message = f"{piece} is {found[k].called}, where {wanted.called} belongs"
        elif not _is_alike(found[k], wanted):
            message = f"{piece} is not {wanted.called} as the catalogue has it"
        elif isinstance(wanted, InlinePart) and wanted.within is not None:
            start = sum(each.true_length for each in route.pieces[: 2 * k + 1])
            if start > wanted.within + TOLERANCE:
                message = (
                    f"{wanted.called} begins {figure(start)} mm from the start; "
                    f"it must be within {figure(wanted.within)} mm"
                )
        if message:
            yield Violation.at(geometry.corners[k + 1], connection.name, Rule.PARTS, message)


def _is_alike(found: Inline, wanted: Inline) -> bool:
    """Files round lengths, and the bends in a taper's own copy of a gauge do not matter."""
    if isinstance(found, Taper) and isinstance(wanted, Taper):
        found = replace(found, gauges=(wanted.gauges[0], found.gauges[1]))
    elif isinstance(found, InlinePart) and isinstance(wanted, InlinePart):
        found = replace(found, within=wanted.within)
    return found.matches(wanted) and replace(found, length=wanted.length) == wanted


def straights(
    connection: Connection, route: Route, geometry: RouteGeometry, problem: Problem
) -> Iterator[Violation]:
    rules, ends = problem.rules, [None, *route.bends, None]
    for k, length in enumerate(route.straights):
        least, why = rules.min_straight, "the minimum is"
        bends = [bend for bend in ends[k : k + 2] if bend]
        brazed = [bend for bend in bends if not bend.is_bought]
        if len(brazed) == 1 and rules.lead(brazed[0]) > least:
            least, why = rules.lead(brazed[0]), "the flange's screws need"
        elif bends and not brazed:
            least, why = problem.shortest_cut(connection), "its two flanges need"
        if legs := sum(bend.stub for bend in bends):
            least, why = least + legs, f"with the legs of the stock bends, {why}"
        if length < least - TOLERANCE:
            piece = straight_name(connection.name, k)
            message = f"{piece} is {figure(length)} mm long; {why} {figure(least)} mm"
            middle = geometry.origins[2 * k] + geometry.frames[k, :, 2] * length / 2
            yield Violation.at(middle, connection.name, Rule.STRAIGHTS, message, length)


def waypoints(connection: Connection, geometry: RouteGeometry, rules: Rules) -> Iterator[Violation]:
    if not connection.waypoints:
        return
    cubes = [np.c_[_CUBE, -_CUBE @ w.point - w.tolerance] for w in connection.waypoints]
    enters, leaves = Polytopes(cubes).spans(geometry.corners, TOLERANCE)
    segments = np.arange(len(enters))
    reached = 0.0  # segments done, and the share of the next
    for k, waypoint in enumerate(connection.waypoints):
        hits = enters[:, k] <= leaves[:, k]
        aligned = hits
        if waypoint.direction is not None:
            cosines = geometry.frames[:, :, 2] @ unit(waypoint.direction)
            aligned = hits & (cosines >= math.cos(math.radians(angle_allowed(rules))))
        in_turn = aligned & (segments + leaves[:, k] >= reached)
        if in_turn.any():
            reached = max(reached, (segments + enters[:, k])[in_turn][0])
            continue
        if aligned.any():
            message = f"the centreline passes waypoint {k + 1} out of order"
        elif hits.any():
            message = f"the centreline passes waypoint {k + 1} in another direction"
        else:
            message = f"the centreline misses waypoint {k + 1}"
        yield Violation.at(waypoint.point, connection.name, Rule.WAYPOINTS, message)


def set_length(connection: Connection, route: Route) -> Iterator[Violation]:
    if connection.length is None:
        return
    miss = abs(route.true_length - connection.length)
    if miss > connection.length_tolerance + TOLERANCE:
        message = (
            f"the length is {figure(route.true_length)} mm; it must be within "
            f"{figure(connection.length_tolerance)} of {figure(connection.length)} mm"
        )
        yield Violation(connection.name, Rule.LENGTH, message, gap=miss)


def attachable(frames: Array, axes: Array, rules: Rules) -> Array:
    """Return whether each frame's x or y is perpendicular to each axis, (frames, axes)."""
    return np.abs(axes @ frames[:, :, :2]).min(axis=2) <= math.sin(
        math.radians(angle_allowed(rules))
    )


def _flaw(bend: Bend, gauge: Gauge) -> str:
    """Return why no shop could make this bend."""
    if abs(bend.angle) > 90.001:
        return "turns by more than 90 degrees"
    if not isinstance(bend, Arc):
        return "" if bend.length > 0 else "has no length"
    return "folds into itself" if bend.radius < gauge.outer[bend.AXIS] / 2 - TOLERANCE else ""


def _degrees(cosine: float) -> float:
    return math.degrees(math.acos(max(-1.0, min(1.0, cosine))))
