"""Asking for a file or a folder, starting where FreeCAD last was."""

from __future__ import annotations

from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.qt import QtWidgets, run_dialog

JSON = ("JSON (*.json)",)
TOUCHSTONE = ("Touchstone (*.s2p *.ts)",)
_GENERAL = "User parameter:BaseApp/Preferences/General"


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
