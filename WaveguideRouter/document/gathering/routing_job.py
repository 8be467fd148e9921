"""A routing job: some waveguides to route together, while all others stay as they are.

It is gathered and placed on the main thread, and may be searched on any.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from WaveguideRouter.child.solving import time_left
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.gathering.extents import bracket_boxes, route_boxes
from WaveguideRouter.document.gathering.stored_hardware import (
    route_fitted,
    stored_hardware,
    take_fitting,
)
from WaveguideRouter.document.geometry.placements import meeting
from WaveguideRouter.document.objects.waveguide import (
    is_locked,
    keeps_pins,
    mark,
    pins_of,
    route_of,
    set_route,
)
from WaveguideRouter.document.objects.waypoint import waypoints_digest
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.hardware import Bracket
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route, Status


class Neighbourhood(NamedTuple):
    """The part of a document that a job is given, so that its time depends on that part alone."""

    keys: set[str]  # of instances
    guides: list[Any]
    left_out: Array  # the boxes of all else, (n, 2, 3)


class RoutingJob:
    def __init__(
        self,
        contents: DocumentContents,
        connections: Mapping[Any, Connection],
        near: Neighbourhood | None = None,
    ) -> None:
        """With `near`, a new route or bracket is valid only if it `stays_near`."""
        self.contents, self.near, among = contents, near, near.guides if near else None
        self.hardware = stored_hardware(contents.doc, among)
        self.connections = {each.name: each for each in connections.values()}
        self.object_names = {each.name: guide.Name for guide, each in connections.items()}
        routes = ((each.name, route_of(guide)) for guide, each in connections.items())
        self.previous = {name: route for name, route in routes if route}
        self.locked = {each.name for guide, each in connections.items() if is_locked(guide)}
        free = {g: each for g, each in connections.items() if each.name not in self.locked}
        self.pins = {each.name: pins for g, each in free.items() if (pins := pins_of(g))}
        # A route that went round for a waypoint stays valid without it, but is no longer wanted.
        self.steered = {
            each.name
            for guide, each in free.items()
            if guide.WaypointsDigest != waypoints_digest(each.waypoints)
            and each.name not in self.pins
        }
        apart = {g for g, each in connections.items() if contents.is_excluded(g) and not each.group}
        together = [each for guide, each in connections.items() if guide not in apart]
        self.problem = self._problem(together, contents.guides(connections, among))
        self.problems = [self.problem, *(self._problem([connections[g]], ()) for g in apart)]

    @property
    def whole(self) -> Problem:
        """As one problem, in which excluded waveguides keep clear of the others too.

        A problem has no pins, so a pinned waveguide stays as it is.
        """
        others = [guide for guide in self.problem.guides if guide.name not in self.connections]
        others += [Guide(n, self.connections[n].gauge, self.previous[n]) for n in self.pins]
        return self._problem(list(self.connections.values()), others)

    def faults(self) -> dict[str, str]:
        """What is wrong with the routes that its waveguides have now."""
        faults: dict[str, str] = {}
        for problem in self.problems:
            names = (each.name for each in problem.connections if each.name in self.previous)
            faults |= faults_of(problem, {name: self.previous[name] for name in names})
        return faults

    def search(
        self, options: Options, watch: Watch | None = None, anew: bool = False
    ) -> list[Outcome]:
        """Touches no document. Unless `anew`, routes that are still valid are kept."""
        earlier = Earlier(self._kept(anew), self.hardware, pins=self.pins)
        began, outcomes = time.monotonic(), list[Outcome]()
        # Excluded waveguides go first, since the others may take all the time that there is.
        for problem in reversed(self.problems):
            if problem.connections:
                outcomes[:0] = route_fitted(problem, time_left(options, began), watch, earlier)
        return outcomes

    def kept_costs(self, anew: bool) -> dict[str, float]:
        """Of the routes that a search starts with."""
        routes = self._kept(anew) | {name: self.previous[name] for name in self.locked}
        return {name: route.cost(self.problem.rules.cost_per_mm) for name, route in routes.items()}

    def stays_near(
        self, outcomes: Iterable[Outcome] = (), brackets: Iterable[Bracket] = ()
    ) -> bool:
        """Whether they keep clear of all that the job was not given."""
        if self.near is None:
            return True
        boxes = bracket_boxes(brackets)
        for each in outcomes:
            if each.route:
                boxes += list(route_boxes(each.route, self.connections[each.name].gauge))
        return not len(meeting(self.near.left_out, boxes, self.contents.rules.clearance))

    def is_refit(self, outcome: Outcome) -> bool:
        """Whether it has the bends that the waveguide had."""
        old = self.previous.get(outcome.name)
        return bool(old and outcome.route and outcome.route.bends == old.bends)

    def place(self, outcomes: Iterable[Outcome], settled: bool = True) -> dict[str, str]:
        """Returns the reason for each failure. Unless `settled`, the next recompute checks all."""
        contents, failures = self.contents, {}
        for outcome in outcomes:
            guide = contents.doc.getObject(self.object_names[outcome.name])
            if guide is None:
                continue
            connection, old = self.connections[outcome.name], route_of(guide)
            route = outcome.route
            if route and route != old and (is_locked(guide) or not keeps_pins(guide, route)):
                guide.Stamp = ""
                continue
            # After a failure, the stamp saves repeating the search until something nearby changes.
            stamp = contents.stamp(guide, connection, route or old) if settled else ""
            if route is None:
                failures[outcome.name] = outcome.reason
                mark(guide, outcome.reason, stamp, outcome)
                continue
            still = guide.Optimal and route == old and stamp == guide.Stamp
            optimal = still or outcome.status is Status.OPTIMAL
            set_route(guide, route, connection.gauge, contents.rules, optimal)
            guide.Stamp = stamp
            if not is_locked(guide):
                assign(guide, WaypointsDigest=waypoints_digest(connection.waypoints))
            take_fitting(guide, outcome, self.object_names)
        return failures

    def place_unchanged(self, faults: Mapping[str, str]) -> None:
        """Every route stays; those with a fault are marked."""
        self.place(
            Outcome(name, Status.UNSOLVED, reason=self._reason(name, faults[name]))
            if name in faults
            else Outcome(name, Status.FEASIBLE, route)
            for name, route in self.previous.items()
        )

    def _kept(self, anew: bool) -> dict[str, Route]:
        kept = {name: route for name, route in self.previous.items() if name not in self.steered}
        return {name: route for name, route in kept.items() if not anew or name in self.pins}

    def _reason(self, name: str, fault: str) -> str:
        return tr("it is locked, but {fault}", fault=fault) if name in self.locked else fault

    def _problem(self, connections: list[Connection], others: Iterable[Guide]) -> Problem:
        locked = (
            Guide(each.name, each.gauge, self.previous[each.name])
            for each in connections
            if each.name in self.locked
        )
        return self.contents.problem(
            connections, (*others, *locked), self.near.keys if self.near else None
        )


def faults_of(problem: Problem, routes: Mapping[str, Route]) -> dict[str, str]:
    """The first rule that each route breaks, among the others and the problem's own guides."""
    from WaveguideRouter.check.checker import check_routes

    outcomes = [Outcome(name, Status.FEASIBLE, route) for name, route in routes.items()]
    others = tuple(guide for guide in problem.guides if guide.name not in routes)
    faults: dict[str, str] = {}
    for violation in check_routes(replace(problem, guides=others), outcomes):
        if violation.name in routes:
            faults.setdefault(violation.name, violation.message)
            continue
        # A member that stays is the odd one in its group, so those that are judged answer for it.
        for each in problem.connections:
            if each.group == violation.other and each.name in routes:
                faults.setdefault(each.name, f"{violation.name}: {violation.message}")
    return faults
