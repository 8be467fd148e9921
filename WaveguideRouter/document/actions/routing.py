"""Routing one connection: gather on the main thread, search on any, and place on the main one."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from WaveguideRouter.document.actions import refusals
from WaveguideRouter.document.actions.connections import waveguide_between, waveguide_joining
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.contents import (
    DocumentContents,
    fresh_contents,
)
from WaveguideRouter.document.gathering.coverage import warn_of_gaps
from WaveguideRouter.document.gathering.stored_hardware import (
    route_fitted,
    stored_hardware,
    take_fitting,
)
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import PlannedPort
from WaveguideRouter.document.objects.settings import ensure_settings
from WaveguideRouter.document.objects.waveguide import (
    Waveguide,
    create_waveguide,
    free_label,
    is_locked,
    keeps_pins,
    pins_of,
    set_route,
)
from WaveguideRouter.document.objects.waypoint import waypoints_digest
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Outcome, Status


@dataclass(frozen=True)
class Request:
    start: Any
    end: Any
    contents: DocumentContents
    problem: Problem
    hardware: Hardware | None = None  # that of the other waveguides
    custom_bends: bool = False  # placing it allows them in the document


def route(
    start: Any,
    end: Any,
    *,
    method: str = "auto",
    heuristic: str | None = None,
    weight: float | None = None,
    time_limit: float | None = None,
    label: str | None = None,
    custom_bends: bool = False,
) -> Any:
    """Route a waveguide between two ports, or route anew the one that joins them already.

    Raises RoutingError, with the reason, and leaves the document as it was if there is no route.
    `custom_bends` switches on the document's rule of that name, in the same step.
    """
    request = gather(start, end, label, custom_bends=custom_bends)
    warn_of_gaps(request.contents)
    options = Options(method, heuristic, weight, time_limit=time_limit)
    return place(request, search(request.problem, options, None, request.hardware), label)


def gather(
    start: Any,
    end: Any,
    label: str | None = None,
    *,
    custom_bends: bool = False,
    keep_pins: bool = False,
) -> Request:
    """An end may be a `PlannedPort`. The request then needs the real one before it is placed."""
    if planned := [port for port in (start, end) if isinstance(port, PlannedPort)]:
        guide = waveguide_joining([port for port in (start, end) if port not in planned])
        doc = planned[0].site.instance.steps[0][0].Document
    else:
        guide, doc = waveguide_between(start, end), start.Document
    _refuse_locked(guide)
    contents = fresh_contents(doc, planned)
    if guide and pins_of(guide) and not keep_pins:
        raise refusals.pinned(guide, pins_of(guide))
    if guide and (guide.Waypoints or guide.Parts):  # their order is from its own start
        start, end = guide.From, guide.To
    if custom_bends:
        contents.rules = replace(contents.rules, custom_bends=True)
    # A port that is lost is bad input; two sound ports of different gauges have no route.
    contents.port(start), contents.port(end)
    try:
        name = label or (name_of(guide) if guide else free_label(doc))
        if not guide and name in map(name_of, Waveguide.all_in(doc)):  # others may have its label
            name = tr("{name} (new)", name=name)
        connection = contents.connection(start, end, name)
    except InputError as error:
        raise RoutingError(str(error)) from None
    if guide:
        connection = contents.with_demands(connection, guide)
    problem = contents.problem([connection], contents.guides([guide]))
    return Request(start, end, contents, problem, stored_hardware(doc), bool(custom_bends))


def search(
    problem: Problem, options: Options, watch: Watch | None = None, hardware: Hardware | None = None
) -> Outcome:
    """Touches no document, so it may run on a worker thread."""
    (outcome,) = route_fitted(problem, options, watch, Earlier(hardware=hardware or Hardware()))
    return outcome


def place(request: Request, outcome: Outcome, label: str | None = None) -> Any:
    if outcome.route is None:
        raise RoutingError(outcome.reason, outcome.blocked_at)
    contents, (connection,) = request.contents, request.problem.connections
    with transaction(contents.doc, tr("Route waveguide")):
        guide = waveguide_between(request.start, request.end)
        _refuse_locked(guide)
        if guide and not keeps_pins(guide, outcome.route):
            raise refusals.pinned(guide, pins_of(guide))
        if request.custom_bends:
            assign(ensure_settings(contents.doc), CustomBends=True)
        undisturbed = contents.guides([guide]) == request.problem.guides
        guide = guide or create_waveguide(request.start, request.end, label)
        guide.From, guide.To, guide.Label = request.start, request.end, label or guide.Label
        optimal = outcome.status is Status.OPTIMAL
        set_route(guide, outcome.route, connection.gauge, contents.rules, optimal)
        # Whatever changed during the search spoils this stamp, and the recompute checks again.
        # It also brings a length group back into agreement.
        settled = undisturbed and not connection.group
        guide.Stamp = contents.stamp(guide, connection, outcome.route) if settled else ""
        assign(guide, WaypointsDigest=waypoints_digest(connection.waypoints))
        take_fitting(guide, outcome, {outcome.name: guide.Name})
    return guide


def _refuse_locked(guide: Any | None) -> None:
    if guide and is_locked(guide):
        raise refusals.locked(guide)
