"""The folding "Advanced" section: how the search is run."""

from __future__ import annotations

from typing import Any, ClassVar

from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.widgets import number_box
from WaveguideRouter.model.control import Options
from WaveguideRouter.published.methods import HEURISTICS, METHODS


class Advanced:
    last: ClassVar[Options] = Options()  # kept until FreeCAD closes

    def __init__(self, column: Any) -> None:
        last = Advanced.last
        self.method, self.heuristic = QtWidgets.QComboBox(), QtWidgets.QComboBox()
        self.method.addItems(list(METHODS))
        self.method.setCurrentText(last.method)
        self.heuristic.addItems([tr("Default"), *HEURISTICS])
        self.heuristic.setCurrentText(last.heuristic or "")
        self.weight = number_box(0, 100, 2, tr("Default"))
        self.weight.setValue(last.weight or 0)
        self.time_limit = number_box(0, 86_400, 1, tr("Default"))
        self.time_limit.setSuffix(" s")
        self.time_limit.setValue(last.time_limit or 0)
        self.body = QtWidgets.QWidget()
        rows = QtWidgets.QFormLayout(self.body)
        rows.addRow(tr("Method"), self.method)
        rows.addRow(tr("Heuristic"), self.heuristic)
        rows.addRow(tr("Weight"), self.weight)
        rows.addRow(tr("Time limit"), self.time_limit)
        self.toggle = QtWidgets.QToolButton()
        self.toggle.setText(tr("Advanced"))
        self.toggle.setCheckable(True)
        self.toggle.setAutoRaise(True)
        self.toggle.setToolButtonStyle(QtCore.Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.toggled.connect(self._unfold)
        column.addWidget(self.toggle)
        column.addWidget(self.body)
        self._unfold(False)
        self.toggle.setChecked(last != Options())

    def options(self) -> Options:
        Advanced.last = Options(
            method=self.method.currentText(),
            heuristic=self.heuristic.currentText() if self.heuristic.currentIndex() else None,
            weight=self.weight.value() or None,
            time_limit=self.time_limit.value() or None,
        )
        return Advanced.last

    def _unfold(self, unfolded: bool) -> None:
        arrows = QtCore.Qt.ArrowType
        self.toggle.setArrowType(arrows.DownArrow if unfolded else arrows.RightArrow)
        self.body.setVisible(unfolded)


def keywords_of(options: Options) -> dict[str, Any]:
    """For the macro call: only what differs from the defaults."""
    names = ("method", "heuristic", "weight", "time_limit")
    return {n: getattr(options, n) for n in names if getattr(options, n) != getattr(Options(), n)}
