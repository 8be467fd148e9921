"""Checks routes against every rule of a problem."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.check import route_rules
from WaveguideRouter.check.boxtree import BoxTree
from WaveguideRouter.check.cells import CellSpace
from WaveguideRouter.check.obstacles import (
    GuideIndex,
    Obstacle,
    Obstacles,
    guides_too_close,
    too_close,
)
from WaveguideRouter.check.signal_rules import out_of_phase, signal_faults
from WaveguideRouter.check.solid import Gap, RouteGeometry, Solid, geometry_of
from WaveguideRouter.check.violation import TOLERANCE, Rule, Violation, figure
from WaveguideRouter.check.walls import Layers
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route

PORT_DEPTH = 0.1  # how far a port may lie under its component's surface
_COST_TOLERANCE = 0.01


class Checker:
    """Prepares a problem's geometry once. Several threads may share one."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.obstacles = Obstacles(problem)
        self.guides = GuideIndex(problem.guides)
        self._layers = Layers(problem.walls) if problem.walls else None
        has_cells = problem.cells or problem.cell_cuts
        self._cells = CellSpace(problem.cells, problem.cell_cuts) if has_cells else None

    def check(
        self, connection: Connection, route: Route, others: Iterable[Guide] = ()
    ) -> list[Violation]:
        """Return every rule that the route breaks. A guide of the same name is passed over."""
        if not route_rules.is_readable(route):
            return [Violation(connection.name, Rule.STRAIGHTS, "the route's figures are not valid")]
        rules, geometry = self.problem.rules, geometry_of(route, connection.gauge)
        violations = [
            *route_rules.ends(connection, geometry, rules),
            *route_rules.bends(connection, route, geometry, rules),
            *route_rules.inline_pieces(connection, route, geometry),
            *route_rules.straights(connection, route, geometry, self.problem),
            *route_rules.set_length(connection, route),
        ]
        if route_rules.has_solid(route, connection.gauge):
            violations += [
                *route_rules.waypoints(connection, geometry, rules),
                *self._attachment(connection, route, geometry),
                *self._within_cells(connection, geometry),
                *self._clear_of_obstacles(connection, route, geometry),
                *self._clear_of_guides(connection, route, geometry, others),
                *signal_faults(connection, route, self.problem.loss),
            ]
        return violations

    def buried_in(self, point: ArrayLike) -> str | None:
        """Return the component that holds this point deeper than PORT_DEPTH."""
        point = np.asarray(point, float)
        for obstacle in self.obstacles.near(Solid.of_line(point, np.eye(3), 0.0), 0.0):
            if not obstacle.is_wall and obstacle.body.holds(point, PORT_DEPTH + 1e-6):
                return obstacle.name
        return None

    def _attachment(
        self, connection: Connection, route: Route, geometry: RouteGeometry
    ) -> Iterator[Violation]:
        rules, name = self.problem.rules, connection.name
        if self._layers:
            usable = route_rules.attachable(geometry.frames, self._layers.normals, rules)
            for k, point in self._layers.strays(geometry.corners, usable):
                miss = self._layers.misses(point, usable[k])[0]
                message = f"no bracket can hold {route_rules.straight_name(name, k)}: it is {miss}"
                yield Violation.at(point, name, Rule.ATTACHMENT, message, other=miss.wall.name)
            return
        port, which, end_frame = connection.start, "from", connection.end.frame
        axis = port.frame[None, :, 2]
        if not route_rules.attachable(end_frame[None], axis, rules).all():
            port, which, axis = connection.end, "to", end_frame[None, :, 2]
        if rules.custom_bends and any(bend.custom for bend in route.bends):
            # No one axis suits two ports at an odd angle; custom bends lead from one to the other.
            axis = np.array([connection.start.frame[:, 2], end_frame[:, 2]])
        for k in np.flatnonzero(~route_rules.attachable(geometry.frames, axis, rules).any(axis=1)):
            why = f"it is askew to the direction of {route_rules.port_name(port, which)}"
            message = f"no bracket can hold {route_rules.straight_name(name, k)}: {why}"
            yield Violation.at(geometry.corners[k : k + 2].mean(0), name, Rule.ATTACHMENT, message)

    def _within_cells(self, connection: Connection, geometry: RouteGeometry) -> Iterator[Violation]:
        if self._cells and (blockage := self._cells.blockage(geometry.corners)):
            cut = blockage.cut
            if blockage.pinched:
                what = "passes through a gap of no thickness" + (f" beside {cut}" if cut else "")
            else:
                what = f"enters {cut}" if cut else "leaves the cells"
            message = f"the centreline {what}"
            yield Violation.at(blockage.point, connection.name, Rule.CELLS, message, other=cut)

    def _clear_of_obstacles(
        self, connection: Connection, route: Route, geometry: RouteGeometry
    ) -> Iterator[Violation]:
        clearance, last = self.problem.rules.clearance, 2 * len(route.bends)
        for obstacle in self.obstacles.near(geometry.solid, clearance):
            at_start = connection.start.is_on(obstacle.name)
            at_end = connection.end.is_on(obstacle.name)
            solid = (
                geometry.solid.part(at_start, last - at_end)
                if at_start or at_end
                else geometry.solid
            )
            if gap := obstacle.gap(solid, clearance):
                needed = obstacle.needs(gap, clearance)
                yield _too_close(connection, route, gap, obstacle.name, obstacle.name, needed)
            for k in {k for k, exempt in ((0, at_start), (last // 2, at_end)) if exempt}:
                yield from _pierced(connection, route, geometry, k, obstacle)

    def _clear_of_guides(
        self, connection: Connection, route: Route, geometry: RouteGeometry, others: Iterable[Guide]
    ) -> Iterator[Violation]:
        clearance, solid = self.problem.rules.clearance, geometry.solid
        guides = itertools.chain(self.guides.near(solid, clearance), others)
        foreign = (guide for guide in guides if guide.name != connection.name)
        for guide, gap in guides_too_close(solid, foreign, clearance):
            yield _too_close(
                connection, route, gap, guide.name, f"waveguide {guide.name}", clearance
            )
        if crossing := solid.crossing():
            piece = route_rules.piece_name(connection.name, route, crossing.piece)
            message = f"{piece} runs into the waveguide itself"
            yield Violation(connection.name, Rule.SELF_CROSSING, message, crossing.point, 0.0)
        elif (needed := own_gap(connection.gauge, self.problem))[0]:
            yield from _rattling(connection, route, solid, *needed)


def own_gap(gauge: Gauge, problem: Problem) -> tuple[float, float]:
    """Return the gap between a waveguide's own pieces, and the length of tube from which it holds.

    A waveguide that is really built vibrates, so with hardware it keeps the clearance from itself.
    """
    clearance = float(problem.rules.clearance)
    is_built = problem.hardware.flanges or problem.hardware.brackets
    return clearance * is_built, 2 * (gauge.outer[0] + clearance)


def check_routes(
    problem: Problem, outcomes: Iterable[Outcome], independent: bool = False
) -> list[Violation]:
    """Return the violations of all routes. Outcomes without a route have none."""
    checker = Checker(problem)
    connections = {connection.name: connection for connection in problem.connections}
    routed = [(connections[o.name], o.route, o) for o in outcomes if o.route]
    guides = {
        c.name: Guide(c.name, c.gauge, route)
        for c, route, _ in routed
        if not independent
        and route_rules.is_readable(route)
        and route_rules.has_solid(route, c.gauge)
    }
    index = GuideIndex(list(guides.values()))
    violations = []
    for connection, route, outcome in routed:
        others = []
        if connection.name in guides:
            others = index.near(geometry_of(route, connection.gauge).solid, problem.rules.clearance)
        violations += checker.check(connection, route, others)
        if route_rules.is_readable(route):
            violations += _stated_cost(outcome, route.cost(problem.rules.cost_per_mm))
    return violations + list(_unmatched(problem, guides))


def warm_up() -> None:
    """Compile the checker's loops, or load them from the cache."""
    cube = Solid.of_boxes((0, 0, 0), np.eye(3), (1, 1, 1))
    cube.gap_to(cube, 0.0)
    BoxTree(np.array(cube.bounds)).near(cube, 0.0)


def _rattling(
    connection: Connection, route: Route, solid: Solid, needed: float, apart: float
) -> Iterator[Violation]:
    ends = list(itertools.accumulate(piece.true_length for piece in route.pieces))
    for k, end in enumerate(ends):
        later = solid.part(max(bisect.bisect_left(ends, end + apart) + 1, k + 3), len(ends))
        if len(later.pieces) and (gap := later.gap_to(solid.part(k, k), needed)):
            name, own = connection.name, route_rules.piece_name(connection.name, route, k)
            piece = route_rules.piece_name(name, route, gap.piece)
            yield too_close(name, Rule.SELF_CROSSING, piece, gap, own, name, needed)
            return


def _too_close(
    connection: Connection, route: Route, gap: Gap, other: str, called: str, needed: float
) -> Violation:
    piece = route_rules.piece_name(connection.name, route, gap.piece)
    return too_close(connection.name, Rule.CLEARANCE, piece, gap, called, other, needed)


def _pierced(
    connection: Connection, route: Route, geometry: RouteGeometry, k: int, obstacle: Obstacle
) -> Iterator[Violation]:
    """The straight at a port may touch its unit.

    But its centreline may not go through the port's component, nor its tube through the others.
    """
    origin, frame = geometry.origins[2 * k], geometry.frames[k]
    start, end = 0.0, route.straights[k]
    reach = 2 * TOLERANCE  # the least clearance at which the line is measured as it is
    # An end that floats in its tolerance box may lie behind the port.
    if k == 0:
        start = max(start, (connection.start.point - origin) @ frame[:, 2]) + PORT_DEPTH + reach
    if k == len(route.bends):
        end = min(end, (connection.end.point - origin) @ frame[:, 2]) - PORT_DEPTH - reach
    if start < end:
        probe = Solid.of_line(origin + frame[:, 2] * start, frame, end - start)
        what = "on which its port sits"
        if obstacle.name not in (connection.start.component, connection.end.component):
            halves = (
                *(side / 2 - PORT_DEPTH for side in reversed(geometry.outers[k])),
                (end - start) / 2,
            )
            probe, what = Solid.of_boxes(probe.boxes[0, :3], frame, halves), "a part of its unit"
        if gap := obstacle.body.gap(probe, reach, cautious=False):
            piece = route_rules.straight_name(connection.name, k)
            message = f"{piece} passes through {obstacle.name}, {what}"
            yield Violation(connection.name, Rule.CLEARANCE, message, gap.point, 0.0, obstacle.name)


def _stated_cost(outcome: Outcome, cost: float) -> Iterator[Violation]:
    allowed = _COST_TOLERANCE + 1e-9 * abs(cost)
    if outcome.cost is not None and not abs(outcome.cost - cost) <= allowed:
        message = f"the stated cost is {figure(outcome.cost)}, but the route costs {figure(cost)}"
        yield Violation(outcome.name, Rule.COST, message)


def _unmatched(problem: Problem, routed: dict[str, Guide]) -> Iterator[Violation]:
    """Find groups whose lengths or phases disagree. A member that stays as it is counts too."""
    guides = {guide.name: guide for guide in problem.guides} | routed
    for group, members in problem.members().items():
        if not any(each.name in routed for each in members):
            continue
        routes = {each.name: guides[each.name].route for each in members if each.name in guides}
        if group.phase_tolerance is not None:
            yield from out_of_phase(group, members, routes, problem.loss)
            continue
        lengths = [(route.true_length, name) for name, route in routes.items()]
        (shortest, short), (longest, long) = min(lengths), max(lengths)
        name, tolerance = group.name, group.tolerance
        if longest - shortest > tolerance + TOLERANCE:
            message = (
                f"it is {figure(longest - shortest)} mm shorter than {long}; "
                f"group {name} allows {figure(tolerance)} mm"
            )
            yield Violation(short, Rule.LENGTH, message, gap=longest - shortest, other=name)
