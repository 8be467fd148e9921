"""The commands that import and export files."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.actions.harness import summary
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import complain, inform, waiting
from WaveguideRouter.gui.panels.harness_table import show_table
from WaveguideRouter.gui.qt import QtWidgets, run_dialog

LISTS = "Lists (*.csv *.xlsx *.tsv *.txt)", "All files (*)"
NEW_LISTS = "CSV (*.csv)", "Excel workbook (*.xlsx)"
JSON = ("JSON (*.json)",)
NAMED_FAILURES = 8
_GENERAL = "User parameter:BaseApp/Preferences/General"


def import_connections(doc: Any) -> None:
    if path := ask_for_file(tr("Import connections"), LISTS):
        guides = _call("import_connections", doc, path)
        inform(tr("{count} connections were imported.", count=len(guides)))


def import_ports(doc: Any) -> None:
    if path := ask_for_file(tr("Import ports"), LISTS):
        inform(tr("{count} ports were imported.", count=len(_call("import_ports", doc, path))))


def import_problem(_: Any) -> None:
    if path := ask_for_file(tr("Import problem"), JSON):
        view = Gui.getDocument(_call("import_problem", path).Name).ActiveView
        view.setCameraOrientation(App.Rotation(35, 0, 50).Q)
        view.fitAll()


def import_result(doc: Any) -> None:
    if path := ask_for_file(tr("Import result"), JSON):
        failures = _call("import_result", doc, path)
        inform(summary(doc))
        if failures:
            show_table()
            lines = [f"{name}: {why}" for name, why in failures.items()][:NAMED_FAILURES]
            heading = tr("No route was placed for {count} of the waveguides.", count=len(failures))
            complain("\n".join([heading, *lines]))


def exporter(macro_call: str, title: str, filters: tuple[str, ...]) -> Callable[[Any], None]:
    def export(doc: Any) -> None:
        name = f"{doc.Label} {macro_call.removeprefix('export_')}"
        if path := ask_for_file(tr(title), filters, save_as=name):
            _call(macro_call, doc, path)
            inform(tr("Saved {path}", path=path))

    return export


def ask_for_file(title: str, filters: tuple[str, ...], save_as: str = "") -> str:
    """An empty text if the user cancels. A name without an ending gets that of its filter."""
    folder = App.ParamGet(_GENERAL).GetString("FileOpenSavePath")
    dialog = QtWidgets.QFileDialog(Gui.getMainWindow(), title, folder)
    dialog.setNameFilters([tr(each) for each in filters])
    if save_as:

        def use_ending(chosen: str) -> None:
            dialog.setDefaultSuffix(chosen.rpartition("*.")[2].rstrip(")"))

        dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
        dialog.filterSelected.connect(use_ending)
        use_ending(filters[0])
        dialog.selectFile(save_as)
    else:
        dialog.setFileMode(QtWidgets.QFileDialog.FileMode.ExistingFile)
    path = str(dialog.selectedFiles()[0]) if run_dialog(dialog) else ""
    dialog.deleteLater()
    if path:
        App.ParamGet(_GENERAL).SetString("FileOpenSavePath", str(Path(path).parent))
    return path


def ask_for_folder(title: str) -> str:
    """An empty text if the user cancels."""
    last = App.ParamGet(_GENERAL).GetString("FileOpenSavePath")
    return str(QtWidgets.QFileDialog.getExistingDirectory(Gui.getMainWindow(), title, last))


def _call(name: str, *arguments: Any) -> Any:
    with waiting():
        return recording.call(name, *arguments)
