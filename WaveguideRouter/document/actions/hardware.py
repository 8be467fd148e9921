"""Fitting flanges and brackets to a document's waveguides, keeping them true, and checking them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from WaveguideRouter.document.actions.figures import loss_warnings, show_figures, span_warning
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.contents import DocumentContents, fresh_contents
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.gathering.stored_hardware import (
    room_stamp,
    store_hardware,
    stored_hardware,
)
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
        DocumentContents(doc)  # refuses settings that cannot be used
    return {name_of(g): g.Warnings.splitlines() for g in Waveguide.all_in(doc) if g.Warnings}


def remove_hardware(doc: Any) -> None:
    """The routes stay as they are."""
    if (found := find_settings(doc)) is not None:
        with transaction(doc, tr("Remove flanges and brackets")):
            assign(found, Flanges=False, Brackets=False)


def laid_with_hardware(contents: DocumentContents) -> list[tuple[Problem, dict[str, Route]]]:
    """The routes whose flanges and brackets are to be checked, each set with its problem."""
    if not (contents.hardware.flanges or contents.hardware.brackets):
        return []
    return list(_laid(RoutingJob(contents, routed_connections(contents))))


def hardware_warnings(doc: Any) -> list[Violation]:
    """Unsupported spans, missed loss budgets, and frequencies outside a band."""
    from WaveguideRouter.check.violation import Rule, Violation

    contents, warnings = fresh_contents(doc), []
    hardware = stored_hardware(doc)
    for guide, connection in routed_connections(contents).items():
        route, name = route_of(guide), connection.name
        assert route is not None
        places, fitting = Places(route), hardware.fitting(name)
        for start, end in fitting.unsupported if fitting else ():
            point = _point_near(places, (start + end) / 2)
            warnings.append(Violation.at(point, name, Rule.BRACKETS, span_warning(start, end)))
        for text in loss_warnings(connection, route, contents.loss, fitting):
            warnings.append(Violation(name, Rule.LOSS, text, route.start.point))
    return warnings


def routed_connections(contents: DocumentContents) -> dict[Any, Connection]:
    return {g: each for g, each in contents.connections()[0].items() if g.Status == ROUTED}


def follow_hardware(contents: DocumentContents) -> Task:
    """As a recompute ends, when the routes are final."""
    doc, found, routed = contents.doc, find_settings(contents.doc), routed_connections(contents)
    budgeted = any(each.loss_budget for each in routed.values())
    if found is None or not (contents.hardware.flanges or contents.hardware.brackets or budgeted):
        store_hardware(Waveguide.all_in(doc), Hardware())
    elif routed and found.HardwareStamp != _stamp(contents, routed):
        try:
            yield from _fit(contents, routed)
            if found.Follow and any(room_stamp(g) not in ("", g.RoomStamp) for g in routed):
                yield from _make_room(contents, routed, found.RerouteSeconds)
        except (InputError, ImportError) as error:
            for guide in routed:
                assign(guide, Warnings=tr("Its hardware cannot follow: {why}", why=error))
                guide.FiguresStamp = ""
            return
        found.HardwareStamp = _stamp(contents, routed)
    show_figures(contents, routed)


def _fit(contents: DocumentContents, routed: dict[Any, Connection]) -> Task:
    job, keep = (
        RoutingJob(contents, _with_sound_budgets(contents, routed)),
        stored_hardware(contents.doc),
    )

    def fit(watch: Watch) -> Hardware:
        fitted = [fit_hardware(*each, keep, stopped=watch.stop.is_set) for each in _laid(job)]
        return Hardware.united(fitted, job.problem.hardware.brackets)

    hardware = yield Work(fit)
    store_hardware(Waveguide.all_in(contents.doc), hardware)


def _make_room(contents: DocumentContents, routed: dict[Any, Connection], seconds: float) -> Task:
    """All take part, since it may be a neighbour that has to move."""
    job = RoutingJob(contents, _with_sound_budgets(contents, routed))
    outcomes = yield Work(partial(job.search, Options(time_limit=seconds if seconds > 0 else None)))
    if all(each.route for each in outcomes):
        job.place(outcomes)
        yield from _fit(contents, routed)
    for guide in routed:
        assign(guide, RoomStamp=room_stamp(guide))


def _with_sound_budgets(
    contents: DocumentContents, routed: dict[Any, Connection]
) -> dict[Any, Connection]:
    """One that carries nothing at the frequency says so itself, and must not stop the others."""
    from WaveguideRouter.rf.loss import frequency_for

    sound = dict(routed)
    for guide, each in routed.items():
        try:
            frequency_for(each.gauge, contents.loss)
        except InputError:
            sound[guide] = replace(each, loss_budget=None)
    return sound


def _laid(job: RoutingJob) -> Iterator[tuple[Problem, dict[str, Route]]]:
    for problem in job.problems:
        yield problem, {each.name: job.previous[each.name] for each in problem.connections}


def _stamp(contents: DocumentContents, routed: dict[Any, Connection]) -> str:
    parts = [repr((contents.hardware, contents.loss)), *(wall.name for wall in contents.walls)]
    parts += sorted({each for pair in routed.items() for each in contents.digests_under(*pair)})
    for guide in Waveguide.all_in(contents.doc):
        budget = str(routed[guide].loss_budget) if guide in routed else ""
        parts += [guide.Label, guide.Stamp, guide.SolidsDigest, guide.Fitting, budget]
    return digest(*parts)


def _point_near(places: Places, place: float) -> Any:
    """On the nearest straight."""
    spans = zip(places.starts, places.ends, strict=True)
    nearest = min((min(max(place, a), b) for a, b in spans), key=lambda p: abs(p - place))
    return places.pose(nearest).point
