"""The whole message of what is selected, over the 3D view: the property editor cuts it off."""

from __future__ import annotations

from functools import cache
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.objects.waveguide import is_waiting
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.widgets import single_shot

_STYLE = "QLabel { color: #202020; background: #fff3cd; border: 1px solid #b08900; padding: 6px }"
_MOST_LINES = 8
_WIDTH = 34  # in heights of a line, so that it stays between the overlays of FreeCAD 1.1


class _Notice:
    def __init__(self) -> None:
        self.label = QtWidgets.QLabel(Gui.getMainWindow())
        self.label.setObjectName("WaveguideNotice")
        self.label.setStyleSheet(_STYLE)
        self.label.setWordWrap(True)
        self.label.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        self.label.setAttribute(QtCore.Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.label.hide()
        self._due = single_shot(self._refresh)

    def addSelection(self, *_: Any) -> None:
        self._due.start()

    removeSelection = clearSelection = setSelection = addSelection
    slotActivateDocument = slotDeletedDocument = addSelection

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in ("Message", "Warnings", "Status"):
            self._due.start()

    def _refresh(self) -> None:
        selected = Gui.Selection.getSelection() if App.ActiveDocument else []
        lines = list(dict.fromkeys(line for obj in selected for line in _lines_of(obj)))
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES:] = [
                tr("… and {count} more: see Check.", count=len(lines) - _MOST_LINES)
            ]
        label = self.label
        label.setText("\n".join(lines))
        label.setVisible(bool(lines))
        if lines:
            area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea)
            width = min(area.width(), _WIDTH * label.fontMetrics().height())
            corner = QtCore.QPoint((area.width() - width) // 2, 8)
            label.move(area.mapTo(Gui.getMainWindow(), corner))
            label.resize(width, label.heightForWidth(width))
            label.raise_()


@cache
def show_notices() -> _Notice:
    notice = _Notice()
    Gui.Selection.addObserver(notice)
    App.addDocumentObserver(notice)
    return notice


def _lines_of(obj: Any) -> list[str]:
    """With those of the waveguides at a port, or of a piece's own."""
    if not (role := role_of(obj)):
        return []
    texts = [getattr(obj, "Message", ""), *getattr(obj, "Warnings", "").splitlines()]
    if role == "Waveguide" and obj.Message and not is_waiting(obj):
        texts[0] = f"{tr(obj.Status)}: {obj.Message}"
    users = [user for user in obj.InList if role_of(user) == "Waveguide"]
    own = [f"{obj.Label}: {text}" for text in texts if text]
    return [*own, *(line for user in users for line in _lines_of(user))]
