"""What the task panels share: a form, a message, a preview, picking, and closing once."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.messages import Offer, reporting
from WaveguideRouter.gui.qt import QtCore, QtGui, QtWidgets, borrow, flag_value
from WaveguideRouter.gui.remedies import remedying
from WaveguideRouter.gui.scene.overlay import Overlay
from WaveguideRouter.gui.selection import Pick, PickWatcher
from WaveguideRouter.gui.widgets import Button, Message, button

# The task overlay of FreeCAD 1.1 does not grow: it cuts off a panel that is too wide. Long names
# and a theme's least widths would make it so, and only a style sheet overrides the latter.
_NARROW = "QPushButton, QRadioButton, QComboBox, QAbstractSpinBox, QLineEdit { min-width: 2em }"
_TITLE_LINES = 13  # the room for a title, in heights of a line


class TaskPanel:
    """The document changes only in `apply`, so Cancel has nothing to undo."""

    current: ClassVar[TaskPanel | None] = None

    def __init__(self, doc: Any, title: str, icon_name: str) -> None:
        self.doc = doc
        self.ok: Any = None
        self.discard: Any = None
        self.form = QtWidgets.QWidget()
        metrics, middle = self.form.fontMetrics(), QtCore.Qt.TextElideMode.ElideMiddle
        self.form.setWindowTitle(metrics.elidedText(title, middle, _TITLE_LINES * metrics.height()))
        self.form.setWindowIcon(QtGui.QIcon(icon(icon_name)))
        self.form.setStyleSheet(_NARROW)
        self.rows = QtWidgets.QFormLayout()
        self._message = Message()
        self.message = self._message.widget
        self.column = QtWidgets.QVBoxLayout(self.form)
        self.column.addWidget(self.message)
        self._offered: Offer | None = None
        self.offer = button("", self._take_offer)
        self.column.addWidget(self.offer)
        self.offer.hide()
        self.column.addLayout(self.rows)

    def show(self, picked: Iterable[Pick] = ()) -> None:
        TaskPanel.current = self
        self.overlay = Overlay(self.doc)
        self._watcher = PickWatcher(self.doc, self._pick)
        Gui.Control.showDialog(self)
        for pick in picked:
            self._pick(pick)

    def close(self) -> None:
        if TaskPanel.current is self:
            TaskPanel.current = None
            self._watcher.close()
            self.overlay.close()
            Gui.Control.closeDialog()

    def picked(self, pick: Pick) -> None:
        """Called for what was selected at first, and for each later click."""

    def apply(self) -> None:
        """Called by OK. Closes the panel when its work is done."""

    def say(self, text: str, offer: Offer | None = None) -> None:
        self._message.say(text)
        self._show_offer(offer)

    def warn(self, text: str, offer: Offer | None = None) -> None:
        self._message.warn(text)
        self._show_offer(offer)

    def attempt(self, work: Callable[[], None]) -> None:
        """If a pin, a lock or another waveguide stops it, a button removes that and tries again."""
        with remedying(self.warn, lambda: self.attempt(work)):
            work()

    def _show_offer(self, offer: Offer | None) -> None:
        self._offered = offer
        self.offer.setText(offer.text if offer else "")
        self.offer.setVisible(offer is not None)

    def _take_offer(self) -> None:
        if self._offered is not None:
            self.attempt(self._offered.take)

    def _pick(self, pick: Pick) -> None:
        with reporting(self.warn):
            self.picked(pick)

    # FreeCAD calls the methods below.

    def accept(self) -> bool:
        if TaskPanel.current is self:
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
        if TaskPanel.current is not None and TaskPanel.current.doc == doc:
            TaskPanel.current.close()


App.addDocumentObserver(_Closer())
