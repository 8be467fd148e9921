"""The report folder and the parts list of a document."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.gathering.coverage import warn_of_gaps
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.gathering.stored_hardware import stored_hardware
from WaveguideRouter.document.geometry.instances import obstacles
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.objects.waveguide import ROUTED, Waveguide, route_of
from WaveguideRouter.document.outputs.out_of_date import SHEET, snapshots, take_snapshot
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.fabrication.report import Report, parts_table, report_of
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.report import write_report
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Status

# Is given the share that is done and the name of what comes next. It raises to cancel.
Progress = Callable[[float, str], None]
_PIXELS_PER_LETTER, _WIDEST = 9, 480


def export_report(doc: Any, folder: PathLike) -> list[Path]:
    """Write the report, its tables and the Touchstone files. Returns them, the HTML page first."""
    report = replace(checked_report(doc), scenery=scenery_of(doc))
    return write_report(report, folder, doc.Label)


def assembly_order(doc: Any) -> list[str]:
    """The names of the routed waveguides, in an order in which a driver reaches every screw."""
    steps = checked_report(doc).assembly.steps
    for step in (step for step in steps if step.blocked_by):
        text = "No order of assembly works: a driver for {name} runs into {blocker}."
        raise InputError(tr(text, name=step.name, blocker=step.blocked_by[0]))
    return [step.name for step in steps]


def parts_list(doc: Any) -> Any:
    """A spreadsheet of equal parts and brackets. One made earlier is filled anew."""
    return fill_parts_list(doc, checked_report(doc))


def fill_parts_list(doc: Any, report: Report) -> Any:
    require_buildable(report, doc)
    header, rows = parts_table(report)
    with transaction(doc, tr("Parts list")):
        sheet = next(iter(snapshots(doc, SHEET)), None) or doc.addObject(SHEET, "WaveguideParts")
        sheet.clearAll()
        columns = zip(ascii_uppercase, zip(header, *rows, strict=True), strict=False)
        for letter, cells in columns:
            for number, cell in enumerate(cells, 1):
                if cell is not None:
                    sheet.set(f"{letter}{number}", _content(cell))
            letters = max(len(str(cell)) for cell in cells) + 2
            sheet.setColumnWidth(letter, min(_WIDEST, _PIXELS_PER_LETTER * letters))
            sheet.setStyle(f"{letter}1", "bold")
        take_snapshot(sheet, tr("Parts list"))
    return sheet


def checked_report(doc: Any) -> Report:
    return report_maker(doc)()


def report_maker(doc: Any) -> Callable[[], Report]:
    """What it returns checks and meshes, but touches no document: it may run on any thread."""
    contents = fresh_contents(doc)
    connections, faults = contents.connections()
    if not any(guide.Status == ROUTED for guide in connections):
        raise InputError(tr("No waveguide is routed yet."))
    outcomes = [_outcome(guide) for guide in connections]
    hardware = replace(stored_hardware(doc), bracketed=contents.hardware.brackets)
    problem, gaps = RoutingJob(contents, connections).whole, warn_of_gaps(contents)
    lost = [Outcome(name_of(guide), Status.UNSOLVED, reason=why) for guide, why in faults.items()]

    def make() -> Report:
        report = report_of(problem, Result(outcomes, hardware))
        warnings = (*gaps, *report.warnings)
        return replace(report, unrouted=(*report.unrouted, *lost), warnings=warnings)

    return make


def require_buildable(report: Report, doc: Any, guides: Any = ()) -> None:
    """Names each of these waveguides, or of all, that gets no parts. Refuses if none gets any."""
    lines = left_out(report, doc, guides)
    if len(lines) == len(guides or Waveguide.all_in(doc)):
        raise InputError(tr("Nothing can be built. {fault}", fault=lines[0]))
    for line in lines:
        App.Console.PrintWarning(tr("Left out. {fault}", fault=line) + "\n")


def left_out(report: Report, doc: Any, guides: Any = ()) -> list[str]:
    reasons = {each.name: each.reason for each in report.unrouted}
    reasons |= {each.name: each.message for each in reversed(report.violations)}
    names = (name_of(guide) for guide in guides or Waveguide.all_in(doc))
    return [f"{name}: {reasons[name]}" for name in names if name in reasons]


def scenery_of(doc: Any) -> tuple[Component, ...]:
    """What is visible but excluded, and hidden units at which waveguides would end in the air."""
    found = [carrier_of(port) for port in Port.all_in(doc) if not port.Message]
    if (settings := find_settings(doc)) and settings.Excluded:
        found += obstacles(doc, (), ())
    shown = fresh_contents(doc).obstacles
    rest = {each.key: each for each in found if each.key not in shown and each.form.has_bulk}
    return tuple(each.component(each.label) for each in rest.values())


def _outcome(guide: Any) -> Outcome:
    if guide.Status == ROUTED:
        return Outcome(name_of(guide), Status.FEASIBLE, route_of(guide))
    return Outcome(name_of(guide), Status.UNSOLVED, reason=guide.Message or tr("it is not routed"))


def _content(cell: str | float) -> str:
    """FreeCAD 0.20 reopens a plain text such as "1 mm" as a length, but not a sum of texts."""
    if not isinstance(cell, str):
        return str(cell)
    if ">" in cell:  # no formula can hold that
        return "'" + " " * (not cell[0].isalpha()) + cell
    if cell.isidentifier():
        return "'" + cell
    escaped = cell.replace("\\", "\\\\").replace("\n", "\\n")
    return f"=<<{escaped}>> + <<>>"
