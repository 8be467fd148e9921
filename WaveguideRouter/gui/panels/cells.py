"""Show Cells, which can take many seconds on a whole payload."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.actions import cells
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import flag_value
from WaveguideRouter.gui.widgets import Button


class CellsPanel(WorkPanel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Show cells"), "cells")

    def run(self) -> None:
        problem, self.gauge = cells.gather(self.doc)
        self.show()
        self.start(lambda watch: cells.faces_of(problem, self.gauge, watch), self._finish)

    def getStandardButtons(self) -> int:
        return flag_value(Button.Cancel)

    def _finish(self, faces: list[Any]) -> None:
        cells.place(self.doc, self.gauge, faces)
        recording.log("show_cells", self.doc)
        self.close()
