"""The task panel of Plot Signal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from WaveguideRouter.document.actions.signal_figures import plots_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtWidgets, flag_value
from WaveguideRouter.gui.selection import Pick, picked_waveguides
from WaveguideRouter.gui.widgets import Button, note

_GROUPS_NAMED = 4


class SignalPanel(TaskPanel):
    """It follows the selection, so that one waveguide after another can be clicked."""

    def __init__(self, doc: Any, guides: Sequence[Any]) -> None:
        from WaveguideRouter.gui.plot_view import PlotView

        super().__init__(doc, tr("Signal"), "signal")
        self.kind, self.view = QtWidgets.QComboBox(), PlotView()
        self.kind.setSizeAdjustPolicy(
            QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.kind.activated.connect(lambda index: self.view.show_plot(self.plots[index]))
        text = tr("Simulated without flange misalignment and tolerances. Red dashes are limits.")
        for widget in (self.kind, self.view, note(text)):
            self.column.addWidget(widget)
        self._load(guides)

    def picked(self, pick: Pick) -> None:
        if guides := picked_waveguides():
            self._load(guides)

    def getStandardButtons(self) -> int:
        return flag_value(Button.Close)

    def _load(self, guides: Sequence[Any]) -> None:
        before, (self.plots, phases) = self.kind.currentText(), plots_of(self.doc, guides)
        self.kind.clear()
        self.kind.addItems([tr(plot.title) for plot in self.plots])
        self.kind.setCurrentIndex(max(self.kind.findText(before), 0))
        self.view.show_plot(self.plots[self.kind.currentIndex()])
        text, phases = "Group {name} agrees within {spread}°.", phases[:_GROUPS_NAMED]
        lines = [tr(text, name=each.group.name, spread=f"{each.spread:.2f}") for each in phases]
        if warnings := [each.warning for each in phases if each.warning]:
            self.warn("\n".join([*lines, *(each[0].upper() + each[1:] + "." for each in warnings)]))
        else:
            self.say("\n".join(lines) or tr("Click a waveguide to see its signal."))
