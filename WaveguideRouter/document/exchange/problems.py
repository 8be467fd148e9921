"""Problem and result files, by which a big job leaves the document and comes back."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.actions.movable_units import MovableUnits
from WaveguideRouter.document.exchange.equipment import add_panel, add_port_at, add_shape, add_units
from WaveguideRouter.document.feature import assign, filing_at_once, folder_named
from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.gathering.coverage import warn_of_gaps
from WaveguideRouter.document.gathering.routing_job import RoutingJob, faults_of
from WaveguideRouter.document.gathering.stored_hardware import store_hardware
from WaveguideRouter.document.geometry.instances import resolve
from WaveguideRouter.document.geometry.solids import route_solids
from WaveguideRouter.document.objects.freedoms import Freedoms
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.settings import (
    ensure_settings,
    gauges_of,
    store_gauges,
    store_inline,
    store_section,
)
from WaveguideRouter.document.objects.wall import add_wall
from WaveguideRouter.document.objects.waveguide import ROUTED, create_waveguide, set_route
from WaveguideRouter.document.objects.waypoint import store_waypoints
from WaveguideRouter.document.sections import SECTIONS
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.freedoms import distance_to_data, movable_to_data
from WaveguideRouter.files.inline_parts import parts_as_text
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.files.result import read_result
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Component, Group, Port, Problem
from WaveguideRouter.model.route import Outcome, Route, Status


def import_problem(path: PathLike) -> Any:
    """A new document with the file's rules, gauges, walls, equipment, ports and connections."""
    problem, before = read_problem(path), App.ActiveDocument
    doc = App.newDocument(Path(path).stem)
    doc.Label = Path(path).stem
    try:
        _refuse_what_no_document_holds(problem)
        with transaction(doc, tr("Import problem")), filing_at_once(doc):
            _store_settings(doc, problem)
            seats = _add_equipment(doc, problem)
            _add_waveguides(doc, problem, seats)
            _store_freedoms(doc, problem, seats)
    except Exception as error:
        App.closeDocument(doc.Name)
        if before is not None:
            App.setActiveDocument(before.Name)
        if isinstance(error, InputError):
            raise InputError(f"{path}: {error}") from None
        raise
    doc.clearUndos()
    return doc


def export_problem(doc: Any, path: PathLike) -> None:
    """Locked waveguides go with their routes. Curved or concave units become mesh files."""
    write_problem(problem_of(doc), path)


def problem_of(doc: Any) -> Problem:
    contents = fresh_contents(doc)
    connections, faults = contents.connections()
    for guide, fault in faults.items():
        raise InputError(f"{guide.Label}: {fault}")
    for name, count in Counter(wall.name for wall in contents.walls).items():
        if count > 1:
            text = "{name} has ports in {count} of its walls, which a problem file cannot express."
            raise InputError(tr(text, name=name, count=count))
    warn_of_gaps(contents)
    return MovableUnits(contents, Freedoms.of(doc)).added_to(
        RoutingJob(contents, connections).whole
    )


def import_result(doc: Any, path: PathLike) -> dict[str, str]:
    """Place each route of the file that is valid in the document as it is now.

    Returns the reason for each that was not placed. Locked and pinned waveguides stay.
    """
    contents = fresh_contents(doc)
    connections, _ = contents.connections()
    job = RoutingJob(contents, connections)
    result = read_result(path, job.whole)
    staying = job.locked | job.pins.keys()
    outcomes = [each for each in result.outcomes if each.name not in staying]
    failures = {each.name: each.reason or each.status.value for each in outcomes if not each.route}
    routes = {each.name: each.route for each in outcomes if each.route}
    refused = _weed(job, routes)
    if refused and not routes:
        name, fault = next(iter(refused.items()))
        text = "{path}: no route in it fits this document; {name}: {fault}"
        raise InputError(tr(text, path=path, name=name, fault=fault))
    failures |= {n: tr("the file's route is invalid: {why}", why=w) for n, w in refused.items()}
    routed = {each.name for guide, each in connections.items() if guide.Status == ROUTED}
    with transaction(doc, tr("Import result")):
        job.place(Outcome(name, Status.FEASIBLE, route) for name, route in routes.items())
        if result.hardware:  # the recompute keeps what fits
            store_hardware((g for g in connections if name_of(g) in routes), result.hardware)
        job.place(
            Outcome(name, Status.UNSOLVED, reason=reason)
            for name, reason in failures.items()
            if name not in routed
        )
    return failures


def _weed(job: RoutingJob, routes: dict[str, Route]) -> dict[str, str]:
    """Take out the invalid routes. Each leaves an old one in place, which may be in others' way."""
    refused: dict[str, str] = {}
    staying = job.contents.guides()
    while routes:
        faults: dict[str, str] = {}
        for problem in job.problems:
            among = replace(problem, guides=staying) if problem is job.problem else problem
            own = {c.name: routes[c.name] for c in problem.connections if c.name in routes}
            faults |= faults_of(among, own)
        if not faults:
            break
        refused |= faults
        for name in faults:
            del routes[name]
    return refused


def _refuse_what_no_document_holds(problem: Problem) -> None:
    if problem.cells or problem.cell_cuts:
        raise InputError(tr("a document has no given cells: route this on the command line"))


def _store_settings(doc: Any, problem: Problem) -> None:
    settings = ensure_settings(doc, factory=True)
    used = {gauge.name: gauge for each in problem.connections for gauge in each.gauges}
    store_gauges(settings, gauges_of(doc) | used)
    store_inline(settings, (piece for each in problem.connections for piece in each.inline))
    for section in SECTIONS:
        store_section(settings, section, getattr(problem, section.key))


def _store_freedoms(doc: Any, problem: Problem, seats: dict[str, Any]) -> None:
    units = {
        seats[each.name]: movable_to_data(each) | {"with": [seats[name] for name in each.along]}
        for each in problem.movables
    }
    distances = [
        distance_to_data(each) | {"units": [seats[name] for name in each.units]}
        for each in problem.distances
    ]
    replace(Freedoms.of(doc), units=units, distances=distances).store(doc)


def _add_equipment(doc: Any, problem: Problem) -> dict[str, Any]:
    """Returns what ports may sit on, by its name in the file."""
    names = {each.name for each in problem.connections}

    def label(name: str) -> str:
        """Labels are unique, and a result file needs those of the waveguides."""
        return f"{name} (unit)" if name in names else name

    parts: dict[str, list[Component]] = {}
    for component in problem.components:
        parts.setdefault(component.name, []).append(component)
    units = add_units(doc, {name: (label(name), each) for name, each in parts.items()})
    panels = {wall.name: add_panel(doc, wall) for wall in problem.walls}
    fixed = [
        add_shape(doc, "Unit", guide.name, route_solids(guide.route, guide.gauge))
        for guide in problem.guides
        if guide.name not in names
    ]
    folder_named(doc, "Equipment").Group = [*panels.values(), *units.values(), *fixed]
    for wall in problem.walls:
        backing = units.get(wall.name)
        name = tr("{name} wall", name=wall.name) if backing else label(wall.name)
        obj = add_wall(panels[wall.name], "Face1", wall.depth, label=name)
        obj.SmallestCutOut, obj.Backing = 0, backing
    return panels | units


def _add_waveguides(doc: Any, problem: Problem, seats: dict[str, Any]) -> None:
    instances = {name: resolve(obj)[0] for name, obj in seats.items()}
    names, counts = {each.name for each in problem.connections}, Counter[str]()
    locked = {guide.name: guide.route for guide in problem.guides}
    groups = {group.name: group for group in problem.groups}

    def add(port: Port, gauge: str, otherwise: str) -> Any:
        unit = port.component or otherwise
        counts[unit] += 1
        label = port.name if port.name and port.name not in names else f"{unit} J{counts[unit]}"
        obj = add_port_at(doc, instances.get(port.component or ""), port, gauge, label)
        assign(
            obj, Tolerance=App.Vector(*port.tolerance), FieldFlipped=port.is_flipped, Swap=port.swap
        )
        # The file says what its unit is, so nothing is left to guess.
        obj.UnitParts = [seats[name] for name in (port.component, *port.unit) if name]
        return obj

    for each in problem.connections:
        start = add(each.start, each.gauge.name, each.name)
        end = add(each.end, each.gauges[-1].name, each.name)
        guide = create_waveguide(start, end, each.name, len(names))
        store_waypoints(guide, each.waypoints)
        # A waveguide has one tolerance, so the tighter one holds for both demands.
        group, (low, high) = groups.get(each.group or "", Group("")), each.band or (0.0, 0.0)
        limits = [group.tolerance] if each.group and not group.phase_tolerance else []
        limits += [each.length_tolerance] if each.length or not limits else []
        assign(
            guide,
            Parts=parts_as_text(each.parts),
            LengthGroup=each.group or "",
            SetLength=each.length or 0.0,
            LossBudget=each.loss_budget or 0.0,
            LengthTolerance=min(limits),
            PhaseTolerance=group.phase_tolerance or 0.0,
            PhaseFrequency=group.frequency or 0.0,
            PhaseOffset=each.phase_offset,
            BandLow=low,
            BandHigh=high,
            MinReturnLoss=0.0 if each.return_loss is None else each.return_loss or -1.0,
        )
        if each.name in locked:  # it has no stamp, so the recompute checks it
            set_route(guide, locked[each.name], each.gauge, problem.rules)
            guide.Locked = True
