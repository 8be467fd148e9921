"""Routing one connection: gather on the main thread, search on any, and place on the main one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from WaveguideRouter.document.connections import waveguide_between
from WaveguideRouter.document.fittings import route_fitted, stored_hardware, take_fitting
from WaveguideRouter.document.survey import Survey, fresh_survey, with_demands
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.document.waveguide import (
    create_waveguide,
    free_label,
    is_locked,
    set_route,
)
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Outcome, Status


@dataclass(frozen=True)
class Request:
    start: Any
    end: Any
    survey: Survey
    problem: Problem
    hardware: Hardware | None = None  # that of the other waveguides


def route(
    start: Any,
    end: Any,
    *,
    method: str = "auto",
    heuristic: str | None = None,
    weight: float | None = None,
    time_limit: float | None = None,
    label: str | None = None,
) -> Any:
    """Route a waveguide between two ports, or route anew the one that joins them already.

    Raises RoutingError, with the reason, and leaves the document as it was if there is no route.
    """
    request = gather(start, end, label)
    options = Options(method, heuristic, weight, time_limit=time_limit)
    return place(request, search(request.problem, options, None, request.hardware), label)


def gather(start: Any, end: Any, label: str | None = None) -> Request:
    guide, doc = waveguide_between(start, end), start.Document
    _refuse_locked(guide)
    survey = fresh_survey(doc)
    # A port that is lost is bad input; two sound ports of different gauges have no route.
    survey.port(start), survey.port(end)
    try:
        name = label or (guide.Label if guide else free_label(doc))
        connection = survey.connection(start, end, name)
    except InputError as error:
        raise RoutingError(str(error)) from None
    if guide:
        connection = with_demands(connection, guide)
    problem = survey.problem([connection], survey.guides([guide]))
    return Request(start, end, survey, problem, stored_hardware(doc))


def search(
    problem: Problem, options: Options, watch: Watch | None = None, hardware: Hardware | None = None
) -> Outcome:
    """Touches no document, so it may run on a worker thread."""
    (outcome,) = route_fitted(problem, options, watch, None, hardware)
    return outcome


def place(request: Request, outcome: Outcome, label: str | None = None) -> Any:
    if outcome.route is None:
        raise RoutingError(outcome.reason, outcome.blocked_at)
    survey, (connection,) = request.survey, request.problem.connections
    with transaction(survey.doc, tr("Route waveguide")):
        guide = waveguide_between(request.start, request.end)
        _refuse_locked(guide)
        undisturbed = survey.guides([guide]) == request.problem.guides
        guide = guide or create_waveguide(request.start, request.end, label)
        guide.From, guide.To, guide.Label = request.start, request.end, label or guide.Label
        optimal = outcome.status is Status.OPTIMAL
        set_route(guide, outcome.route, connection.gauge, survey.rules, optimal)
        # Whatever changed during the search spoils this stamp, and the recompute checks again.
        # It also brings a length group back into agreement.
        settled = undisturbed and not connection.group
        guide.Stamp = survey.stamp(guide, connection, outcome.route) if settled else ""
        take_fitting(guide, outcome)
    return guide


def _refuse_locked(guide: Any | None) -> None:
    if guide and is_locked(guide):
        raise InputError(tr("{name} is locked: unlock it first.", name=guide.Label))
