"""The commands that fit hardware and make fabrication files."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import FreeCADGui as Gui

from WaveguideRouter.document.actions.figures import hardware_lacks
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.gathering.coverage import gaps_in
from WaveguideRouter.document.objects.hardware import Brackets, Flanges
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.background_routing import when_followed
from WaveguideRouter.gui.commands.progress import Progress, with_progress
from WaveguideRouter.gui.file_dialogs import ask_for_folder
from WaveguideRouter.gui.messages import (
    complain_of,
    inform,
    mention_gaps,
    reporting,
    waiting,
)
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.remedies import wall_offer
from WaveguideRouter.gui.selection import picked_waveguides
from WaveguideRouter.gui.tabs import open_page, open_sheet

if TYPE_CHECKING:
    from WaveguideRouter.fabrication.report import Report


def toggle_hardware(doc: Any) -> None:
    found = find_settings(doc)
    if found and (found.Flanges or found.Brackets):
        recording.call("remove_hardware", doc)
        inform(tr("Flanges and brackets are off."))
        return
    with waiting():
        recording.call("add_hardware", doc)
    inform(tr("Fitting flanges and brackets…"))
    when_followed(doc, lambda: _tell_of_hardware(doc))


def _tell_of_hardware(doc: Any) -> None:
    if not ((found := find_settings(doc)) and found.Flanges):  # switched off again meanwhile
        return
    flanges, brackets = (sum(o.Count for o in kind.all_in(doc)) for kind in (Flanges, Brackets))
    text = "Flanges and brackets are on. Flanges so far: {flanges}; brackets: {brackets}."
    inform(tr(text, flanges=flanges, brackets=brackets))
    with reporting():
        contents = DocumentContents(doc)
        gauges = (contents.port(port)[1] for port in Port.all_in(doc) if not port.Message)
        common = [*hardware_lacks(contents, gauges), *gaps_in(contents).values()]
        own = (
            f"{guide.Label}: {line}"
            for guide in Waveguide.all_in(doc)
            for line in guide.Warnings.splitlines()
            if line not in common
        )
        if lines := [*common, *own]:
            heading = tr("Flanges and brackets are on, with warnings.")
            complain_of(heading, lines, None if contents.walls else wall_offer())


def export_report(doc: Any) -> None:
    from WaveguideRouter.document.outputs.reports import scenery_of
    from WaveguideRouter.files.report import write_report

    def write(report: Report, progress: Progress) -> Any:
        whole, title = replace(report, scenery=scenery_of(doc)), doc.Label
        return progress.save(lambda: write_report(whole, folder, title))

    if (folder := ask_for_folder(tr("Folder for the report"))) and (
        made := _from_report(doc, tr("Export report"), write)
    ):
        recording.log("export_report", doc, folder)
        inform(tr("Saved {path}", path=made[1][0]))
        mention_gaps(list(gaps_in(DocumentContents(doc)).values()))


def parts_list(doc: Any) -> None:
    from WaveguideRouter.document.outputs.reports import fill_parts_list

    if made := _from_report(doc, tr("Parts list"), lambda report, _: fill_parts_list(doc, report)):
        recording.log("parts_list", doc)
        open_sheet(made[1])
        _mention_left_out(doc, made[0])


def export_step(doc: Any) -> None:
    from WaveguideRouter.document.outputs.step import write_step

    def write(report: Report, progress: Progress) -> Any:
        return write_step(doc, folder, progress.making, report, envelope)

    envelope = preference("ExportEnvelope")
    if (folder := ask_for_folder(tr("Folder for the STEP files"))) and (
        made := _from_report(doc, tr("Export STEP"), write)
    ):
        recording.log("export_step", doc, folder, envelope=envelope or None)
        inform(tr("Saved {count} STEP files in {path}", count=len(made[1]), path=folder))
        _mention_left_out(doc, made[0])


def make_drawings(doc: Any) -> None:
    from WaveguideRouter.document.outputs.drawings import draw

    def make(report: Report, progress: Progress) -> Any:
        return draw(doc, guides, progress.making, report)

    guides = picked_waveguides()
    if made := _from_report(doc, tr("Make drawings"), make):
        report, pages = made
        recording.log("make_drawings", doc, *guides)
        inform(tr("Sheets made: {count}.", count=len(pages)))
        open_page(pages[0])
        QtWidgets.QApplication.processEvents()
        Gui.runCommand("Std_ViewFitAll")
        _mention_left_out(doc, report, guides)


def _from_report(
    doc: Any, title: str, make: Callable[[Report, Progress], Any]
) -> tuple[Report, Any] | None:
    """The checked report and what was made of it; None if that is cancelled."""
    from WaveguideRouter.document.outputs.reports import report_maker

    def work(progress: Progress) -> tuple[Report, Any]:
        report = progress.compute(tr("Checking…"), report_maker(doc))
        return report, make(report, progress)

    return with_progress(doc, title, work)


def _mention_left_out(doc: Any, report: Report, guides: Any = ()) -> None:
    from WaveguideRouter.document.outputs.reports import left_out

    mention_gaps(list(gaps_in(DocumentContents(doc)).values()))
    if lines := left_out(report, doc, guides):
        complain_of(tr("{count} of the waveguides were left out.", count=len(lines)), lines)
