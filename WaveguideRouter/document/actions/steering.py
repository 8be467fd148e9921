"""Steering one waveguide: routing it through waypoints, and choosing among its alternatives."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from WaveguideRouter import pipeline
from WaveguideRouter.document.actions import routing
from WaveguideRouter.document.actions.connections import waveguide_between
from WaveguideRouter.document.arguments import whole_number
from WaveguideRouter.document.feature import require
from WaveguideRouter.document.gathering.stored_hardware import hardware_obstacles, route_fitted
from WaveguideRouter.document.objects.piece import piece_number
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.waveguide import Waveguide, pins_of, route_of
from WaveguideRouter.document.objects.waypoint import (
    checked_waypoint,
    store_waypoints,
    waypoints_of,
)
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem, Waypoint
from WaveguideRouter.model.route import Outcome, Route, Status

if TYPE_CHECKING:
    from WaveguideRouter.search.what_if import WhatIf

ALTERNATIVES = 5


@dataclass(frozen=True)
class Alternative:
    length: float
    bends: int
    cost: float
    outcome: Outcome = field(repr=False)


def add_waypoint(
    guide: Any, point: Any, *, tolerance: Any = 0.0, direction: Any = None, index: int | None = None
) -> Any:
    """Route the waveguide through one more waypoint: the last, or the one at `index`."""
    require(Waveguide, guide)
    given = list(guide.Waypoints)
    index = len(given) if index is None else whole_number(index, "index", 0, len(given))
    given.insert(index, {"point": point, "tolerance": tolerance, "direction": direction})
    return set_waypoints(guide, given)[index]


def set_waypoints(guide: Any, waypoints: Iterable[Any]) -> list[Any]:
    """Route the waveguide through these waypoints, in place of those that it has."""
    from WaveguideRouter.files.limits import WAYPOINTS

    if not isinstance(waypoints, Iterable):
        raise InputError(tr("Give the waypoints as a list."))
    values = tuple(map(checked_waypoint, waypoints))
    if len(values) > WAYPOINTS:
        raise InputError(tr("A waveguide can have {count} waypoints at most.", count=WAYPOINTS))
    steering = Steering(guide)
    steering.place(steering.search(values, steering.route), tr("Edit waypoints"), values)
    return list(guide.Waypoints)


def alternatives(guide: Any, count: int = ALTERNATIVES) -> list[Alternative]:
    """The best few really different routes, the cheapest first. Changes nothing."""
    return Steering(guide, keep_pins=False).alternatives(whole_number(count, "count", 1, 100))


def use_alternative(guide: Any, index: int) -> None:
    """Give the waveguide the route that `alternatives` lists at this index."""
    steering = Steering(guide, keep_pins=False)
    found = steering.alternatives(whole_number(index, "index", 0, 99) + 1)
    steering.use(found[whole_number(index, "index", 0, len(found) - 1)])


class Steering:
    """One waveguide among all that stays. Made and placed on the main thread; searched on any."""

    def __init__(self, guide: Any, keep_pins: bool = True) -> None:
        require(Waveguide, guide)
        if not Port.describes(guide.From) or not Port.describes(guide.To):
            raise InputError(tr("{name} has lost a port.", name=guide.Label))
        if waveguide_between(guide.From, guide.To) != guide:
            raise InputError(tr("Another waveguide ends at {port}.", port=guide.From.Label))
        self.request = routing.gather(guide.From, guide.To, keep_pins=keep_pins)
        self.doc, self.object_name, self._ports = guide.Document, guide.Name, (guide.From, guide.To)
        (self.connection,) = self.request.problem.connections
        self.route, self.pins = route_of(guide), pins_of(guide)
        problem, hardware = self.request.problem, self.request.hardware
        fitted = hardware_obstacles(problem, hardware) if hardware else ()
        # In this problem the hardware of the other waveguides never gives way.
        self.problem = replace(problem, components=(*problem.components, *fitted))

    @cached_property
    def what_if(self) -> WhatIf:
        return pipeline.what_if(self.problem)

    def stretched(self, waypoints: Sequence[Waypoint], route: Route) -> Outcome | None:
        """Return the same bends through these waypoints, or None if they do not fit."""
        found = self.what_if.refitted(route, self.pins, waypoints)
        return Outcome(self.connection.name, Status.FEASIBLE, found) if found else None

    def preview(
        self, waypoints: Sequence[Waypoint], seed: Route | None, watch: Watch | None = None
    ) -> Outcome:
        """Find a valid route quickly enough to follow a drag."""
        if self.pins and self.route:
            return self.stretched(waypoints, self.route) or self._refused_by_pins()
        return self.what_if.quick_route(waypoints, seed, watch)

    def search(
        self, waypoints: Sequence[Waypoint], seed: Route | None, watch: Watch | None = None
    ) -> Outcome:
        """Find the route to place, starting from `seed`."""
        problem, name = self._problem(waypoints), self.connection.name
        if self.pins and self.route:
            among = replace(self.problem, connections=problem.connections)
            found = route_with_pins(among, self.route, self.pins)
            return Outcome(name, Status.FEASIBLE, found) if found else self._refused_by_pins()
        hardware = self.request.hardware or Hardware()
        earlier = Earlier(hardware=hardware, seeds={name: seed} if seed else {})
        (outcome,) = route_fitted(problem, Options(), watch, earlier)
        return outcome

    def alternatives(self, count: int, watch: Watch | None = None) -> list[Alternative]:
        outcomes = self.what_if.alternatives(count, watch)
        if outcomes[0].route is None:
            raise RoutingError(outcomes[0].reason, outcomes[0].blocked_at)
        return [
            Alternative(each.route.true_length, each.route.turns, each.cost or 0.0, each)
            for each in outcomes
            if each.route
        ]

    def use(self, alternative: Alternative) -> None:
        self.place(alternative.outcome, tr("Use alternative"))

    def guide(self) -> Any:
        """Raises InputError if it is no longer the waveguide that this was made for."""
        guide = self.doc.getObject(self.object_name)
        if not Waveguide.describes(guide) or (guide.From, guide.To) != self._ports:
            raise InputError(tr("The waveguide or one of its ports was deleted."))
        return guide

    def place(
        self, outcome: Outcome, step: str, waypoints: Sequence[Waypoint] | None = None
    ) -> None:
        guide, request = self.guide(), self.request
        if outcome.route is None:
            raise RoutingError(outcome.reason, outcome.blocked_at)
        with transaction(self.doc, step):
            if waypoints is not None:
                store_waypoints(guide, waypoints)
                request = replace(request, problem=self._problem(waypoints_of(guide)))
            routing.place(request, outcome)

    def _problem(self, waypoints: Sequence[Waypoint]) -> Problem:
        connection = replace(self.connection, waypoints=tuple(waypoints))
        return replace(self.request.problem, connections=(connection,))

    def _refused_by_pins(self) -> Outcome:
        name = self.connection.name
        text = "{name} cannot pass there with its pinned straights ({names}): unpin them first."
        names = ", ".join(piece_number(name, 2 * k) for k in sorted(self.pins))
        return Outcome(name, Status.UNSOLVED, reason=tr(text, name=name, names=names))


def route_with_pins(problem: Problem, route: Route, pins: Mapping[int, float]) -> Route | None:
    """Refit the route of the problem's only connection to these pins, if they can hold."""
    (connection,) = problem.connections
    # The recompute places the brackets.
    bare = replace(problem, hardware=replace(problem.hardware, brackets=False))
    earlier = Earlier({connection.name: route}, pins={connection.name: pins})
    return pipeline.solve(bare, earlier=earlier).outcomes[0].route
