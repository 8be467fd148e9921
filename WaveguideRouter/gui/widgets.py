"""Small widgets and timers that panels and editors share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from WaveguideRouter.gui.qt import QtCore, QtWidgets

Button = QtWidgets.QDialogButtonBox.StandardButton
_NARROWEST = 42  # pixels; without a width of its own, a widget asks for that of its text
# With a background of its own: no red can be read on those of both a light and a dark theme.
_WARNING = "QLabel { color: #8c1209; background: #fde4e1; border-radius: 3px; padding: 4px }"


class Message:
    def __init__(self) -> None:
        self.widget = note("")

    def say(self, text: str) -> None:
        self.widget.setStyleSheet("")
        self.widget.setText(text)

    def warn(self, text: str) -> None:
        self.widget.setStyleSheet(_WARNING)
        self.widget.setText(text)


def note(text: str) -> Any:
    label = QtWidgets.QLabel(text)
    label.setWordWrap(True)
    label.setMinimumWidth(_NARROWEST)
    label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    return label


def cost_text(cost: float) -> str:
    return str(QtCore.QLocale().toString(float(cost), "f", 0))


def button(text: str, clicked: Callable[[], None]) -> Any:
    widget = QtWidgets.QPushButton(text)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda *_: clicked())
    return widget


def table_of(titles: list[str], on_row: Callable[[int], None]) -> Any:
    """A flat list with columns. `on_row` is called for a click, also on the current row."""
    table = QtWidgets.QTreeWidget()
    table.setHeaderLabels(titles)
    table.setRootIsDecorated(False)
    table.header().setMinimumSectionSize(20)
    table.header().setDefaultSectionSize(20)
    table.header().setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.ResizeToContents)

    def chosen(item: Any, *_: Any) -> None:
        if item is not None:
            on_row(table.indexOfTopLevelItem(item))

    table.currentItemChanged.connect(chosen)
    table.itemClicked.connect(chosen)
    return table


def number_box(low: float, high: float, decimals: int, unset: str = "") -> Any:
    """With `unset`, the lowest value shows as that text."""
    box = QtWidgets.QDoubleSpinBox()
    box.setDecimals(decimals)
    box.setRange(low, high)
    box.setSpecialValueText(unset)
    return box


def side_by_side(*widgets: Any) -> Any:
    row = QtWidgets.QHBoxLayout()
    for widget in widgets:
        widget.setMinimumWidth(_NARROWEST)
        row.addWidget(widget)
    return row


def single_shot(callback: Callable[[], None]) -> Any:
    """A timer that calls back once, however often it is started before that."""
    timer = QtCore.QTimer()
    timer.setSingleShot(True)
    timer.timeout.connect(callback)
    return timer
