"""The commands that fit hardware and make fabrication files."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document.objects.hardware import Brackets, Flanges
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.file_dialogs import ask_for_folder
from WaveguideRouter.gui.messages import complain_of, inform, waiting
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.selection import picked_waveguides
from WaveguideRouter.gui.tabs import open_page, open_sheet


class _CancelledError(Exception):
    pass


def toggle_hardware(doc: Any) -> None:
    found = find_settings(doc)
    if found and (found.Flanges or found.Brackets):
        recording.call("remove_hardware", doc)
        inform(tr("Flanges and brackets are off."))
        return
    with waiting():
        warnings = recording.call("add_hardware", doc)
    flanges, brackets = (sum(o.Count for o in kind.all_in(doc)) for kind in (Flanges, Brackets))
    text = "Flanges and brackets are on: {flanges} flanges and {brackets} brackets so far."
    inform(tr(text, flanges=flanges, brackets=brackets))
    if warnings:
        lines = [f"{name}: {texts[0]}" for name, texts in warnings.items()]
        heading = tr("{count} of the waveguides have warnings.", count=len(warnings))
        complain_of(heading, lines)


def export_report(doc: Any) -> None:
    if folder := ask_for_folder(tr("Folder for the report")):
        with waiting():
            page, *_ = recording.call("export_report", doc, folder)
        inform(tr("Saved {path}", path=page))


def parts_list(doc: Any) -> None:
    with waiting():
        sheet = recording.call("parts_list", doc)
    open_sheet(sheet)
    _mention_left_out(doc)


def export_step(doc: Any) -> None:
    from WaveguideRouter.document.outputs.step import write_step

    if folder := ask_for_folder(tr("Folder for the STEP files")):
        paths = _with_progress(tr("Export STEP"), lambda show: write_step(doc, folder, show))
        if paths:
            recording.log("export_step", doc, folder)
            inform(tr("Saved {count} STEP files in {path}", count=len(paths), path=folder))
            _mention_left_out(doc)


def make_drawings(doc: Any) -> None:
    from WaveguideRouter.document.outputs.drawings import draw

    guides = picked_waveguides()
    if pages := _with_progress(tr("Make drawings"), lambda show: draw(doc, guides, show)):
        recording.log("make_drawings", doc, *guides)
        inform(tr("Sheets made: {count}.", count=len(pages)))
        open_page(pages[0])
        QtWidgets.QApplication.processEvents()
        Gui.runCommand("Std_ViewFitAll")
        _mention_left_out(doc, guides)


def _mention_left_out(doc: Any, guides: Any = ()) -> None:
    from WaveguideRouter.document.outputs.reports import checked_report, left_out

    if lines := left_out(checked_report(doc), doc, guides):
        heading = tr("{count} of the waveguides were left out.", count=len(lines))
        complain_of(heading, lines)


def _with_progress(title: str, work: Callable[[Callable[[float, str], None]], Any]) -> Any:
    """None if it is cancelled. The work is on the main thread, since it makes objects."""
    dialog = QtWidgets.QProgressDialog(tr("Checking…"), tr("Cancel"), 0, 101, Gui.getMainWindow())
    dialog.setWindowTitle(title)
    dialog.setWindowModality(QtCore.Qt.WindowModality.ApplicationModal)
    dialog.findChild(QtWidgets.QLabel).setTextFormat(QtCore.Qt.TextFormat.PlainText)
    dialog.setMinimumWidth(22 * dialog.fontMetrics().height())
    dialog.show()

    def show(share: float, name: str) -> None:
        dialog.setLabelText(tr("Making {name}…", name=name) if name else tr("Saving…"))
        if not dialog.wasCanceled():
            dialog.setValue(round(100 * share))
        QtWidgets.QApplication.processEvents()
        if dialog.wasCanceled():
            raise _CancelledError

    try:
        with suppress(_CancelledError):
            return work(show)
        return None
    finally:
        dialog.close()
        dialog.deleteLater()
