"""The commands that take only a few lines."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document.objects.cells import Cells
from WaveguideRouter.document.objects.wall import Wall
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import complain
from WaveguideRouter.gui.panels.cells import CellsPanel
from WaveguideRouter.gui.panels.harness_table import show_table
from WaveguideRouter.gui.remedies import wall_offer
from WaveguideRouter.gui.selection import picked_objects


def toggle_cells(doc: Any) -> None:
    if any(obj.Visibility for obj in Cells.all_in(doc)):
        recording.call("hide_cells", doc)
    elif not Wall.all_in(doc):
        complain(tr("Cells lie in the layers of walls: add a wall first."), wall_offer())
    else:
        CellsPanel(doc).run()


def show_harness_table(doc: Any) -> None:
    show_table()
    recording.log("harness_table", doc)


def edit_settings(doc: Any) -> None:
    settings = recording.call("settings", doc)
    Gui.Selection.clearSelection()
    Gui.Selection.addSelection(settings)


def on_selection(macro_call: str) -> Callable[[Any], object]:
    return lambda doc: recording.call(macro_call, *picked_objects())
