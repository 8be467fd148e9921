"""Fitting flanges and brackets to a document's waveguides, keeping them true, and checking them."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from WaveguideRouter.document.actions.figures import loss_warnings, show_figures, span_warning
from WaveguideRouter.document.actions.signal_figures import group_phases
from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.contents import DocumentContents, fresh_contents
from WaveguideRouter.document.gathering.extents import bracket_boxes, route_boxes
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.gathering.stored_hardware import (
    hardware_obstacles,
    room_stamp,
    store_hardware,
    stored_hardware,
    stored_on,
)
from WaveguideRouter.document.gathering.tracking import TrackedContents, stop_tracking
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.geometry.memory import remembered
from WaveguideRouter.document.geometry.placements import meeting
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
from WaveguideRouter.model.frames import Array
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
    """Unsupported spans, missed loss budgets, frequencies outside a band, and mixed polarity."""
    from WaveguideRouter.check.violation import Rule, Violation

    contents, warnings = fresh_contents(doc), []
    hardware, routed = stored_hardware(doc), routed_connections(contents)
    ends = {each.name: each.end.point for each in routed.values()}
    for phase in group_phases(contents, routed).values():
        for name in phase.turned_over[:1] if phase.warning else ():
            warnings.append(Violation(name, Rule.PHASE, phase.warning, ends[name]))
    for guide, connection in routed.items():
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


def follow_hardware(contents: TrackedContents) -> Generator[Work, Any, bool]:
    """As a recompute ends, when the routes are final. False if the hardware could not follow."""
    found, rules = find_settings(contents.doc), contents.hardware
    contents.note_routes()
    budgeted = any(each.loss_budget and g.Status == ROUTED for g, each in contents.sound.items())
    is_asked = rules.flanges or rules.brackets or budgeted
    routed = _routed(contents, contents.waveguides) if is_asked else {}
    if found is None or not is_asked:
        contents.concern(contents.fitted)
        store_hardware(contents.concerned, Hardware())
    elif routed and found.HardwareStamp != _stamp(contents, routed):
        try:
            fitted = yield from _fit(contents, _to_fit(contents))
            cramped = [guide for guide in fitted if room_stamp(guide) not in ("", guide.RoomStamp)]
            if found.Follow and cramped:
                yield from _make_room(contents, cramped, found.RerouteSeconds)
        except (InputError, ImportError) as error:
            for guide in routed:
                assign(guide, Warnings=tr("Its hardware cannot follow: {why}", why=error))
                guide.FiguresStamp = ""
            stop_tracking(contents.doc)
            return False
        found.HardwareStamp = _stamp(contents, routed)
    show_figures(contents, _routed(contents, contents.concerned))
    return True


def _routed(contents: TrackedContents, guides: Iterable[Any]) -> dict[Any, Connection]:
    sound = (guide for guide in guides if guide in contents.sound)
    return {
        g: contents.sound[g]
        for g in sound
        if remembered(g, "status", partial(getattr, g, "Status")) == ROUTED
    }


def _to_fit(contents: TrackedContents) -> set[Any]:
    """Those that have changed, those whose hardware is in their way, and those that may gain."""
    if contents.is_whole or not contents.fitted:  # the first loss budget gives each a fitting
        return set(contents.waveguides)
    guides = set(contents.concerned)
    relaid, clearance = _routed(contents, contents.relaid), contents.rules.clearance
    tubes = [box for pair in relaid.items() for box in _tube_boxes(*pair)]
    for guide, each in _routed(contents, contents.waveguides_near(tubes, clearance)).items():
        own = [*_tube_boxes(guide, each), *bracket_boxes(stored_on(guide)[1])]
        if len(meeting(np.array(own), tubes, clearance)):
            guides.add(guide)
    freed = contents.waveguides_near(contents.disturbed, contents.bracket_reach)
    return guides | contents.faulty.intersection(freed)


def _tube_boxes(guide: Any, connection: Connection) -> Array:
    route = route_of(guide)
    assert route is not None
    return route_boxes(route, connection.gauge)


def _fit(contents: TrackedContents, guides: Iterable[Any]) -> Generator[Work, Any, list[Any]]:
    """The hardware of all others stays as it is. Returns the waveguides that were fitted."""

    def fit(job: RoutingJob, watch: Watch) -> Hardware:
        fitted = []
        for problem, routes in _laid(job):
            in_place = hardware_obstacles(problem, job.hardware)
            among = replace(problem, components=(*problem.components, *in_place))
            fitted.append(fit_hardware(among, routes, job.hardware, stopped=watch.stop.is_set))
        return Hardware.united(fitted, job.problem.hardware.brackets)

    guides = contents.in_order(contents.with_bracket_mates(guides))
    contents.concern(guides)
    routed, hardware = _routed(contents, guides), Hardware()
    for job in contents.jobs_for(_with_sound_budgets(contents, routed)) if routed else ():
        hardware = yield Work(partial(fit, job))
        if job.stays_near(brackets=hardware.brackets):
            break
    store_hardware(guides, hardware)
    return list(routed)


def _make_room(contents: TrackedContents, cramped: list[Any], seconds: float) -> Task:
    """Their neighbours take part, since it may be one of those that has to move."""
    tubes = [box for pair in _routed(contents, cramped).items() for box in _tube_boxes(*pair)]
    near = _routed(contents, contents.waveguides_near(tubes, contents.rules.clearance))
    groups = {each.group for each in near.values()} - {None}
    members = (guide for guide, each in contents.sound.items() if each.group in groups)
    routed = _routed(contents, contents.in_order({*near, *members}))
    options = Options(time_limit=seconds if seconds > 0 else None)
    for job in contents.jobs_for(_with_sound_budgets(contents, routed)):
        outcomes = yield Work(partial(job.search, options))
        if job.stays_near(outcomes):
            break
    if all(each.route for each in outcomes):
        job.place(outcomes)
        contents.note_routes()
        yield from _fit(contents, _to_fit(contents))
    for guide in _routed(contents, contents.concerned):
        assign(guide, RoomStamp=room_stamp(guide))


def _with_sound_budgets(
    contents: DocumentContents, routed: dict[Any, Connection]
) -> dict[Any, Connection]:
    """One that carries nothing at the frequency says so itself, and must not stop the others."""
    from WaveguideRouter.rf.loss import frequency_for, rules_for

    sound = dict(routed)
    for guide, each in routed.items():
        try:
            frequency_for(each.gauge, rules_for(each, contents.loss))
        except InputError:
            sound[guide] = replace(each, loss_budget=None)
    return sound


def _laid(job: RoutingJob) -> Iterator[tuple[Problem, dict[str, Route]]]:
    for problem in job.problems:
        yield problem, {each.name: job.previous[each.name] for each in problem.connections}


def _stamp(contents: TrackedContents, routed: dict[Any, Connection]) -> str:
    def state_of(guide: Any) -> str:
        return "\0".join([guide.Label, guide.Stamp, guide.SolidsDigest, guide.Fitting])

    parts = [repr((contents.hardware, contents.loss)), *(wall.name for wall in contents.walls)]
    parts += sorted(contents.digests_under(routed))
    bands = (each.band or contents.loss.band for each in routed.values() if each.loss_budget)
    parts += [str(band) for band in bands if band]  # a budget holds in the middle of its band
    for guide in contents.waveguides:
        budget = str(routed[guide].loss_budget) if guide in routed else ""
        parts += [remembered(guide, "fitted to", partial(state_of, guide)), budget]
    return digest(*parts)


def _point_near(places: Places, place: float) -> Any:
    """On the nearest straight."""
    spans = zip(places.starts, places.ends, strict=True)
    nearest = min((min(max(place, a), b) for a, b in spans), key=lambda p: abs(p - place))
    return places.pose(nearest).point
