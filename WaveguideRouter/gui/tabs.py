"""The tabs of drawings and parts lists. None is opened by a double click, which in FreeCAD 1.x
also leaves this workbench."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.outputs.out_of_date import PAGE
from WaveguideRouter.gui.qt import QtCore, QtWidgets


def open_sheet(sheet: Any) -> None:
    QtWidgets.QApplication.processEvents()  # new objects bring the 3D view to the front
    getattr(sheet.ViewObject, "showSheetMdi", sheet.ViewObject.doubleClicked)()
    _keep_in_front()


def open_page(page: Any) -> None:
    QtWidgets.QApplication.processEvents()
    page.ViewObject.show()
    # FreeCAD 0.20 has opened it already, and does not raise it. The newest tab comes last.
    for tab in _tabs_named_as(page)[-1:]:
        _area().setActiveSubWindow(tab)
    _keep_in_front()


def _keep_in_front() -> None:
    """After a dialog, the window wakes a little later, and raises the tab that has the focus."""
    if tab := _area().currentSubWindow():
        tab.widget().setFocus()


@cache
def close_tabs_with_their_pages() -> None:
    """FreeCAD leaves an empty tab for a page that is replaced, or taken back by Undo."""
    App.addDocumentObserver(_PageWatcher())


class _PageWatcher:
    def slotDeletedObject(self, obj: Any) -> None:
        if obj.TypeId == PAGE and "SnapshotOf" in obj.PropertiesList:
            doc, name, tabs = obj.Document.Name, obj.Name, _tabs_named_as(obj)
            # Later: closing hides the page, and Undo fails to show a page that is half restored.
            QtCore.QTimer.singleShot(0, lambda: _close(tabs, doc, name))


def _close(tabs: list[Any], doc: str, page: str) -> None:
    if doc not in App.listDocuments() or App.getDocument(doc).getObject(page):
        return
    area = _area()
    front = area.activeSubWindow()
    for tab in area.subWindowList():
        if any(tab is each for each in tabs):
            area.setActiveSubWindow(tab)  # only this tells whose page it is
            if Gui.ActiveDocument.Document.Name == doc:
                tab.close()
    with suppress(RuntimeError):  # it was the one in front
        if front is not None and front.isVisible():
            area.setActiveSubWindow(front)


def _tabs_named_as(page: Any) -> list[Any]:
    """Another document may have a page of the same name."""
    tabs = _area().subWindowList()
    return [tab for tab in tabs if tab.windowTitle().removesuffix("[*]").strip() == page.Label]


def _area() -> Any:
    return Gui.getMainWindow().findChild(QtWidgets.QMdiArea)
