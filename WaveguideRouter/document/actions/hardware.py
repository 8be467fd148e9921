"""Fitting flanges and brackets to a document's waveguides, keeping them true, and checking them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from WaveguideRouter.document.actions.figures import loss_warnings, show_figures, span_warning
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.fittings import room_stamp, store_hardware, stored_hardware
from WaveguideRouter.document.gathering.orders import Order
from WaveguideRouter.document.gathering.survey import Survey, fresh_survey
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.settings import (
    ensure_settings,
    find_settings,
    gauges_of,
    store_gauges,
)
from WaveguideRouter.document.objects.waveguide import ROUTED, Waveguide, route_of
from WaveguideRouter.document.tasks import Task, Work
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Route
from WaveguideRouter.pipeline import fit_hardware

if TYPE_CHECKING:
    from WaveguideRouter.check.violation import Violation


def add_hardware(doc: Any, *, flanges: bool = True, brackets: bool = True) -> dict[str, list[str]]:
    """Fit every waveguide, now and from now on. Returns the warnings, by waveguide.

    A gauge without a flange takes that of the built-in gauge of its name.
    """
    from WaveguideRouter.files.catalogue import with_standard_flange

    with transaction(doc, tr("Add flanges and brackets")):
        found = ensure_settings(doc)
        if flanges:
            store_gauges(found, {n: with_standard_flange(g) for n, g in gauges_of(doc).items()})
        assign(found, Flanges=bool(flanges), Brackets=bool(brackets))
        Survey(doc)  # refuses settings that cannot be used
    return {name_of(g): g.Warnings.splitlines() for g in Waveguide.all_in(doc) if g.Warnings}


def remove_hardware(doc: Any) -> None:
    """The routes stay as they are."""
    if (found := find_settings(doc)) is not None:
        with transaction(doc, tr("Remove flanges and brackets")):
            assign(found, Flanges=False, Brackets=False)


def laid_with_hardware(survey: Survey) -> list[tuple[Problem, dict[str, Route]]]:
    """The routes whose flanges and brackets are to be checked, each set with its problem."""
    if not (survey.hardware.flanges or survey.hardware.brackets):
        return []
    return list(_laid(Order(survey, routed_connections(survey))))


def hardware_warnings(doc: Any) -> list[Violation]:
    """Unsupported spans, missed loss budgets, and frequencies outside a band."""
    from WaveguideRouter.check.violation import Rule, Violation

    survey, warnings = fresh_survey(doc), []
    hardware = stored_hardware(doc)
    for guide, connection in routed_connections(survey).items():
        route, name = route_of(guide), connection.name
        assert route is not None
        places, fitting = Places(route), hardware.fitting(name)
        for start, end in fitting.unsupported if fitting else ():
            point = _point_near(places, (start + end) / 2)
            warnings.append(Violation.at(point, name, Rule.BRACKETS, span_warning(start, end)))
        for text in loss_warnings(connection, route, survey.loss, fitting):
            warnings.append(Violation(name, Rule.LOSS, text, route.start.point))
    return warnings


def routed_connections(survey: Survey) -> dict[Any, Connection]:
    return {g: each for g, each in survey.connections()[0].items() if g.Status == ROUTED}


def follow_hardware(survey: Survey) -> Task:
    """As a recompute ends, when the routes are final."""
    doc, found, routed = survey.doc, find_settings(survey.doc), routed_connections(survey)
    budgeted = any(each.loss_budget for each in routed.values())
    if found is None or not (survey.hardware.flanges or survey.hardware.brackets or budgeted):
        store_hardware(Waveguide.all_in(doc), Hardware())
    elif routed and found.HardwareStamp != _stamp(survey, routed):
        try:
            yield from _fit(survey, routed)
            if found.Follow and any(room_stamp(g) not in ("", g.RoomStamp) for g in routed):
                yield from _make_room(survey, routed, found.RerouteSeconds)
        except (InputError, ImportError) as error:
            for guide in routed:
                assign(guide, Warnings=tr("Its hardware cannot follow: {why}", why=error))
                guide.FiguresStamp = ""
            return
        found.HardwareStamp = _stamp(survey, routed)
    show_figures(survey, routed)


def _fit(survey: Survey, routed: dict[Any, Connection]) -> Task:
    order, keep = Order(survey, _with_sound_budgets(survey, routed)), stored_hardware(survey.doc)

    def fit(watch: Watch) -> Hardware:
        fitted = [fit_hardware(*each, keep, stopped=watch.stop.is_set) for each in _laid(order)]
        return Hardware.united(fitted, order.problem.hardware.brackets)

    hardware = yield Work(fit)
    store_hardware(Waveguide.all_in(survey.doc), hardware)


def _make_room(survey: Survey, routed: dict[Any, Connection], seconds: float) -> Task:
    """All take part, since it may be a neighbour that has to move."""
    order = Order(survey, _with_sound_budgets(survey, routed))
    outcomes = yield Work(
        partial(order.search, Options(time_limit=seconds if seconds > 0 else None))
    )
    if all(each.route for each in outcomes):
        order.place(outcomes)
        yield from _fit(survey, routed)
    for guide in routed:
        assign(guide, RoomStamp=room_stamp(guide))


def _with_sound_budgets(survey: Survey, routed: dict[Any, Connection]) -> dict[Any, Connection]:
    """One that carries nothing at the frequency says so itself, and must not stop the others."""
    from WaveguideRouter.rf.loss import frequency_for

    sound = dict(routed)
    for guide, each in routed.items():
        try:
            frequency_for(each.gauge, survey.loss)
        except InputError:
            sound[guide] = replace(each, loss_budget=None)
    return sound


def _laid(order: Order) -> Iterator[tuple[Problem, dict[str, Route]]]:
    for problem in order.problems:
        yield problem, {each.name: order.previous[each.name] for each in problem.connections}


def _stamp(survey: Survey, routed: dict[Any, Connection]) -> str:
    parts = [repr((survey.hardware, survey.loss)), *(wall.name for wall in survey.walls)]
    parts += sorted({each for pair in routed.items() for each in survey.digests_under(*pair)})
    for guide in Waveguide.all_in(survey.doc):
        budget = str(routed[guide].loss_budget) if guide in routed else ""
        parts += [guide.Label, guide.Stamp, guide.SolidsDigest, guide.Fitting, budget]
    return digest(*parts)


def _point_near(places: Places, place: float) -> Any:
    """On the nearest straight."""
    spans = zip(places.starts, places.ends, strict=True)
    nearest = min((min(max(place, a), b) for a, b in spans), key=lambda p: abs(p - place))
    return places.pose(nearest).point
