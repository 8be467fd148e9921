"""What the task panels share: a form, a message, a preview, picking, and closing once."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.qt import QtCore, QtGui, QtWidgets, borrow, flag_value
from WaveguideRouter.gui.scene.overlay import Overlay
from WaveguideRouter.gui.selection import Pick, PickWatcher

Button = QtWidgets.QDialogButtonBox.StandardButton


class Panel:
    """The document changes only in `apply`, so Cancel has nothing to undo."""

    current: ClassVar[Panel | None] = None

    def __init__(self, doc: Any, title: str, icon_name: str) -> None:
        self.doc = doc
        self.ok: Any = None
        self.discard: Any = None
        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle(title)
        self.form.setWindowIcon(QtGui.QIcon(icon(icon_name)))
        self.rows = QtWidgets.QFormLayout()
        self.message = QtWidgets.QLabel()
        self.message.setWordWrap(True)
        self.message.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        self.column = QtWidgets.QVBoxLayout(self.form)
        self.column.addWidget(self.message)
        self.column.addLayout(self.rows)

    def show(self, picked: Iterable[Pick] = ()) -> None:
        Panel.current = self
        self.overlay = Overlay(self.doc)
        self._watcher = PickWatcher(self.doc, self._pick)
        Gui.Control.showDialog(self)
        for pick in picked:
            self._pick(pick)

    def close(self) -> None:
        if Panel.current is self:
            Panel.current = None
            self._watcher.close()
            self.overlay.close()
            Gui.Control.closeDialog()

    def picked(self, pick: Pick) -> None:
        """Called for what was selected at first, and for each later click."""

    def apply(self) -> None:
        """Called by OK. Closes the panel when its work is done."""

    def say(self, text: str) -> None:
        self.message.setStyleSheet("")
        self.message.setText(text)

    def warn(self, text: str) -> None:
        self.message.setStyleSheet("color: #d9362b")
        self.message.setText(text)

    def _pick(self, pick: Pick) -> None:
        with reporting(self.warn):
            self.picked(pick)

    # FreeCAD calls the methods below.

    def accept(self) -> bool:
        if Panel.current is self:
            with reporting(self.warn):
                self.apply()
        return False

    def reject(self) -> bool:
        self.close()
        return False

    def getStandardButtons(self) -> int:
        return flag_value(Button.Ok | Button.Cancel)

    def modifyStandardButtons(self, box: Any) -> None:
        if borrow(box):
            self.ok, self.discard = box.button(Button.Ok), box.button(Button.Discard)


class _Closer:
    """A panel must not outlive its document."""

    def slotDeletedDocument(self, doc: Any) -> None:
        if Panel.current is not None and Panel.current.doc == doc:
            Panel.current.close()


App.addDocumentObserver(_Closer())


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
        widget.setMinimumWidth(42)
        row.addWidget(widget)
    return row
