"""Explains why a connection has no route, in the designer's terms."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.check.route_rules import straight_name
from WaveguideRouter.check.violation import Rule, figure
from WaveguideRouter.model.frames import Pose, Vector, vector
from WaveguideRouter.model.pieces import Inline, InlinePart
from WaveguideRouter.model.problem import Connection, Port, Problem, Rules
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.search.length_lp import PROOF_SLACK
from WaveguideRouter.search.orientation_graph import (
    attachable,
    bracket_axes,
    goal_frame,
    graph_for,
    section_errors,
)
from WaveguideRouter.search.port_misalignment import MAX_TILT, is_misaligned, may_tilt_clear
from WaveguideRouter.search.route_search import RouteSearch
from WaveguideRouter.search.wall_failure_reasons import described, misses_at, names_of
from WaveguideRouter.space.obstacle_tree import AT_END, AT_START, grown, overlapping
from WaveguideRouter.space.polytope import CUBE
from WaveguideRouter.space.scene import Scene

_SQUARE = [
    np.eye(3)[list(order)] * signs
    for order in itertools.permutations(range(3))
    for signs in itertools.product((1, -1), repeat=3)
]
_SQUARE_FRAMES = np.array([frame for frame in _SQUARE if np.linalg.det(frame) > 0])


def blocked_port(
    connection: Connection, checker: Checker, guides: Sequence[Guide]
) -> Outcome | None:
    """Return a failure if even the shortest straight from a port breaks a rule."""
    for port, other in ((connection.start, connection.end), (connection.end, connection.start)):
        if any(port.tolerance):
            continue
        name = _port_name(connection, port)
        if holder := checker.buried_in(port.point):
            text = f"{name} is buried in {holder}, at ({', '.join(map(figure, port.point))})"
            return _failure(connection, Status.INFEASIBLE, text, port.point, holder)
        alone, stub = _stub(connection, port, other, checker.problem.rules)
        for fault in checker.check(alone, stub, guides):
            if fault.rule not in (Rule.CLEARANCE, Rule.ATTACHMENT, Rule.CELLS):
                continue
            if may_tilt_clear(connection, checker.problem, fault, stub.true_length):
                continue
            # There is no route, so the tree has no piece to name.
            message = fault.message.replace(straight_name(connection.name, 0), "its straight")
            culprits: tuple[str | None, ...] = (fault.other,)
            if fault.rule is Rule.CLEARANCE:
                text = f"{name} is blocked by {fault.other}: {message}"
            elif fault.rule is Rule.ATTACHMENT and fault.point and checker.problem.walls:
                misses = misses_at(checker.problem, fault.point, port.frame)
                text = f"no bracket can hold the straight at {name}: it is {described(misses)}"
                culprits = names_of(misses)
            else:
                text = f"no waveguide can leave {name}: {message}"
            return _failure(connection, Status.INFEASIBLE, text, fault.point, *culprits)
    return None


def ports_collide(connection: Connection, rules: Rules) -> Outcome | None:
    """Return a failure if the two ports' shortest straights overlap."""
    start, end = connection.start, connection.end
    near = math.dist(start.point, end.point) < 2 * (
        rules.lead_h + rules.lead_e + connection.gauge.outer[0]
    )
    if not near or any((*start.tolerance, *end.tolerance)):
        return None
    if _in_line(start, end, rules):
        gap = np.dot(np.subtract(end.point, start.point), start.direction)
        if not 1e-2 < gap < rules.min_straight - PROOF_SLACK:
            return None
        text = f"the ports are {gap:.3g} mm apart, less than the shortest straight"
        return _failure(connection, Status.INFEASIBLE, text, end.point)
    far, stub = _stub(connection, end, start, rules)
    other = Guide(f"{connection.name} end", far.gauge, stub)
    checker = Checker(Problem(rules=replace(rules, clearance=0.0)))
    for fault in checker.check(*_stub(connection, start, end, rules), [other]):
        if fault.rule is Rule.CLEARANCE:
            text = "the ports are so close that their straights run into each other"
            return _failure(connection, Status.INFEASIBLE, text, fault.point)
    return None


def _stub(
    connection: Connection, port: Port, other: Port, rules: Rules
) -> tuple[Connection, Route]:
    """Return the part of a port's straight that every route has, as a connection of its own."""
    gauge = connection.gauges[-(port is not connection.start)]
    leads = (rules.lead(bend) for bend in (*gauge.bends, *connection.inline))
    length = min(leads, default=rules.min_straight)
    if gauge.has_stock_bends:
        length = min(length, max(rules.min_straight, rules.lead_h))
    if rules.custom_bends:  # they may be of a kind that the catalogue lacks
        length = max(rules.min_straight, min(rules.lead_h, rules.lead_e))
    also_at, unit = None, tuple[str, ...]()
    if _in_line(port, other, rules):  # one straight may serve both ports
        length = min(length, math.dist(port.point, other.point) - math.hypot(*other.tolerance))
        also_at, unit = other.component, other.unit
    stub = Route(Pose(port.point, port.direction, port.broad), (max(length, 0.01),), ())
    end = Port(stub.end.point, vector(-np.array(port.direction)), port.broad, also_at, unit=unit)
    return Connection(connection.name, gauge, port, end), stub


def _in_line(port: Port, other: Port, rules: Rules) -> bool:
    """Whether one straight might join them, if it tilts as far as it may."""
    tilt = MAX_TILT * math.radians(rules.angle_tolerance)
    if np.dot(port.direction, other.direction) > -min(0.999, math.cos(2 * tilt)):
        return False
    span = np.subtract(other.point, port.point)
    slack = PROOF_SLACK + math.hypot(*other.tolerance) + tilt * math.hypot(*span)
    return bool(np.linalg.norm(np.cross(span, port.direction)) <= slack)


def unreachable_angle(connection: Connection, problem: Problem) -> Outcome:
    gauge, rules = connection.gauge, problem.rules
    start, goal = connection.start.frame, goal_frame(connection)
    slack = math.sin(math.radians(rules.angle_tolerance)) + 1e-6
    held = attachable(np.array([start, goal]), bracket_axes(connection, problem), slack).any(axis=1)
    angle = section_errors(_SQUARE_FRAMES, start.T @ goal).min()
    angles = (
        ", ".join(f"{a:g}°" for a in sorted({bend.angle for bend in gauge.bends})) or "no bends"
    )
    odd = (
        f"the ports are {round(angle, 2):g}° out of square to each other"
        if angle > rules.angle_tolerance
        else "the ports differ by a turn"
    )
    text = f"{odd}, which the {gauge.name} catalogue ({angles}) cannot make"
    if not held.all():
        text += " with straights that a bracket can hold"
    text += "; turn a unit" if rules.custom_bends else "; turn a unit, or allow custom bends"
    proved = graph_for(connection, problem, merge_twins=True).complete and not (
        rules.custom_bends or is_misaligned(connection, problem)
    )
    return _failure(
        connection, Status.INFEASIBLE if proved else Status.UNSOLVED, text, connection.end.point
    )


def cut_short(connection: Connection, stopped_by: str) -> Outcome:
    return _failure(connection, Status.UNSOLVED, f"{stopped_by} before a route was found", None)


def no_route(search: RouteSearch, proved: bool, stopped_by: str) -> Outcome:
    context = search.context
    connection, rules = context.connection, context.rules
    if search.lower_bound == math.inf:
        needed = context.graph.to_goal[context.graph.start]["bends"] - context.graph.inline
        text = (
            f"no route of at most {_bends(rules.max_bends)} joins the ports{_demands(connection)}"
        )
        if not proved:
            text += " exactly" if not rules.custom_bends else " with catalogue bends"
        if needed > rules.max_bends:
            text += f"; turning one into the other takes {needed}"
        status = Status.INFEASIBLE if proved else Status.UNSOLVED
        return _failure(connection, status, text, connection.end.point)
    if stopped_by:
        return cut_short(connection, stopped_by)
    turns = [rules.lead(b) + b.half_length for b in connection.gauge.bends if b.radius] or [0.0]
    # If there is a way between the ports, a cramped one is the likely cause.
    connected = search.beam_search.connected(search.effort.beams[0].grid)
    first_bend = max(turns) if connected else min(turns)
    for side, port in ((AT_START, connection.start), (AT_END, connection.end)):
        run, name = context.port_free_length(side)
        if run < first_bend + connection.gauge.outer[0] / 2:
            place = vector(port.point + np.array(port.direction) * run)
            called, culprits = _culprits(context.scene, [name], place)
            text = f"{_port_name(connection, port)} is blocked by {called[0]}"
            text += f": after {run:.1f} mm there is too little room to turn"
            return _failure(connection, Status.UNSOLVED, text, place, *culprits)
    text = f"no route of at most {_bends(rules.max_bends)} was found{_demands(connection)}"
    tip = search.beam_search.farthest
    if tip is None or context.is_free_space:
        return _failure(connection, Status.UNSOLVED, text, None)
    around = grown(np.tile(tip, 2), 2 * connection.gauge.outer[0] + rules.clearance)
    names = dict.fromkeys(
        m.body.name for m in context.members if len(overlapping(m.body.extents, around))
    )
    place = vector(context.scene.world(tip))
    text += "; the way ends at ({:.0f}, {:.0f}, {:.0f})".format(*place)
    called, culprits = _culprits(context.scene, list(names), place)
    if called:
        text += ", against " + ", ".join(called[:4])
    return _failure(connection, Status.UNSOLVED, text, place, *culprits)


def too_many_bends(failure: Outcome, allowed: int, needed: int) -> Outcome:
    """`needed` is the number of bends of a route that breaks no other rule."""
    verb = "joins the ports" if failure.status is Status.INFEASIBLE else "was found"
    text = f"no route of at most {_bends(allowed)} {verb}, but there is one with {_bends(needed)}"
    return replace(failure, reason=f"{text}; raise max_bends to {needed}", blocked_by=())


def _culprits(scene: Scene, names: list[str], place: Vector) -> tuple[list[str], list[str]]:
    """Return what to call these bodies, and whom to blame: for a layer's edge, its wall."""
    edge = scene.layer_voids(()).name
    if edge not in names:
        return names, names
    walls = names_of(misses_at(scene.problem, place))
    others = [name for name in names if name != edge]
    return [*others, f"the edge of the layer of {' and '.join(walls)}"], [*others, *walls]


def blocked_waypoint(connection: Connection, scene: Scene, checker: Checker) -> Outcome | None:
    for number, waypoint in enumerate(connection.waypoints, 1):
        cube = waypoint.point + np.vstack([np.zeros(3), CUBE]) * waypoint.tolerance
        corners, bounds = scene.local(cube), grown(scene.bounds, 1e-3)
        if (corners.max(axis=0) < bounds[:3]).any() or (corners.min(axis=0) > bounds[3:]).any():
            misses = misses_at(scene.problem, waypoint.point) if scene.problem.walls else []
            misses = [miss for miss in misses if miss.distance > 0]
            text = f"waypoint {number} lies outside the cells"
            if misses:
                text = f"waypoint {number} lies {described(misses)}, or move the waypoint"
            return _failure(connection, Status.INFEASIBLE, text, waypoint.point, *names_of(misses))
        holder = checker.buried_in(waypoint.point)
        if holder and all(checker.buried_in(corner) == holder for corner in cube):
            # Short of a proof: the corner of a wide bend lies outside its solid.
            text = f"waypoint {number} lies inside {holder}"
            return _failure(connection, Status.UNSOLVED, text, waypoint.point, holder)
    return None


def too_short(connection: Connection) -> Outcome | None:
    span = connection.least_span
    if connection.length_range[1] >= span - PROOF_SLACK:
        return None
    text = f"the set length is {connection.length:g} mm, but the ports are {span:.1f} mm apart"
    return _failure(connection, Status.INFEASIBLE, text, connection.end.point)


def too_near(connection: Connection, problem: Problem) -> Outcome | None:
    """Return a failure if what must come before a part is longer than its `within`."""
    least = problem.shortest_cut(connection)
    bends = (problem.rules.lead(b) for b in connection.bends)
    cut, start = min(least, 2 * min(bends, default=least)), 0.0
    for piece in connection.inline:
        start += cut
        within = piece.within if isinstance(piece, InlinePart) else None
        if within is not None and within < start - PROOF_SLACK and not problem.rules.custom_bends:
            text = f"there is no room for {piece.called} within {within:g} mm of "
            text += (
                f"{_port_name(connection, connection.start)}: it cannot begin before {start:g} mm"
            )
            return _failure(connection, Status.INFEASIBLE, text, connection.start.point)
        start += piece.length
    return None


def no_room(failure: Outcome, connection: Connection, piece: Inline) -> Outcome:
    """There is a route without this piece."""
    broad, narrow = piece.envelope(connection.gauge.outer)
    size = f"{piece.length:g} by {broad:g} by {narrow:g} mm"
    text = f"no room was found for {piece.called} ({size})"
    if isinstance(piece, InlinePart) and piece.within is not None:
        text += f" within {piece.within:g} mm of {_port_name(connection, connection.start)}"
    return replace(failure, reason=f"{text}; there is a route without it")


def _bends(count: int) -> str:
    return f"{count} bend{'' if count == 1 else 's'}"


def _demands(connection: Connection) -> str:
    through = " through the waypoints" if connection.waypoints else ""
    return through + (
        "" if connection.length is None else f" at a length of {connection.length:g} mm"
    )


def _port_name(connection: Connection, port: Port) -> str:
    if port.name:
        return f"port {port.name}"
    side = "the 'from' port" if port is connection.start else "the 'to' port"
    return f"{side} on {port.component}" if port.component else side


def _failure(
    connection: Connection,
    status: Status,
    reason: str,
    place: Vector | None,
    *culprits: str | None,
) -> Outcome:
    return Outcome(
        connection.name,
        status,
        reason=reason,
        blocked_at=place,
        blocked_by=tuple(dict.fromkeys(filter(None, culprits))),
    )
