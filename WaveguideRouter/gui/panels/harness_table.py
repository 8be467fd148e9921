"""The harness table: a dock with a row for each waveguide of the active document."""

from __future__ import annotations

import html
import re
from functools import cache
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.actions.harness import Row, harness_table, summary
from WaveguideRouter.document.objects.waveguide import ROUTED, Waveguide
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.qt import QtCore, QtGui, QtWidgets, flag_value
from WaveguideRouter.gui.selection import picked_waveguides
from WaveguideRouter.gui.views import waveguide_icon
from WaveguideRouter.gui.widgets import single_shot

COLUMNS = ("Name", "From", "To", "Status", "Length", "Bends", "Cost", "Group", "Reason")
FIGURES = ("Length", "Bends", "Cost")
SHOWN = {*COLUMNS, "Label", "Locked", "LengthGroup", "Message"}  # properties
SORT_KEY = flag_value(QtCore.Qt.ItemDataRole.UserRole)
OBJECT_NAME = SORT_KEY + 1
Flag = QtCore.QItemSelectionModel.SelectionFlag


class HarnessTable:
    def __init__(self) -> None:
        self.model = QtGui.QStandardItemModel(0, len(COLUMNS))
        self.model.setHorizontalHeaderLabels([tr(title) for title in COLUMNS])
        self.model.setSortRole(SORT_KEY)
        view = self.view = QtWidgets.QTableView()
        view.setModel(self.model)
        view.setEditTriggers(QtWidgets.QAbstractItemView.EditTrigger.NoEditTriggers)
        view.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectionBehavior.SelectRows)
        view.setWordWrap(False)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 6)
        view.horizontalHeader().setStretchLastSection(True)
        view.horizontalHeader().setHighlightSections(False)
        view.sortByColumn(0, QtCore.Qt.SortOrder.AscendingOrder)
        view.setSortingEnabled(True)
        view.selectionModel().selectionChanged.connect(self._select_in_document)
        view.doubleClicked.connect(lambda _: Gui.runCommand("Std_ViewFitSelection"))
        self.totals, body = QtWidgets.QLabel(), QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(body)
        column.setContentsMargins(4, 0, 4, 2)
        column.addWidget(view)
        column.addWidget(self.totals)
        self.dock = QtWidgets.QDockWidget(tr("Harness"), Gui.getMainWindow())
        self.dock.setObjectName("WaveguideHarness")
        self.dock.setWidget(body)
        Gui.getMainWindow().addDockWidget(QtCore.Qt.DockWidgetArea.BottomDockWidgetArea, self.dock)
        _share_space(self.dock)
        self._syncing, self._shown = False, list[Any]()
        # One command changes thousands of properties, so the table catches up once, afterwards.
        self._rows_due, self._selection_due = (
            single_shot(self.refresh),
            single_shot(self._select_in_table),
        )
        self.dock.visibilityChanged.connect(lambda _: self._rows_due.start())
        self._observer = _Observer(self._rows_due, self._selection_due)

    def refresh(self) -> None:
        if not self.dock.isVisible():
            return
        doc = App.ActiveDocument
        rows = harness_table(doc) if doc else []
        shown = [(row.waveguide.Name, *list(vars(row).values())[1:]) for row in rows]
        if shown != self._shown:
            self._shown = shown
            self._fill(rows)
        self.totals.setText(_totals(doc, rows) if rows else tr("There are no waveguides."))
        self._select_in_table()

    def _fill(self, rows: list[Row]) -> None:
        header, scrolled = self.view.horizontalHeader(), self.view.verticalScrollBar().value()
        self._syncing = True
        self.model.setRowCount(0)
        for row in rows:
            self.model.appendRow(_items(row))
        self.model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._syncing = False
        for k in range(len(COLUMNS) - 1):
            self.view.resizeColumnToContents(k)
        self.view.verticalScrollBar().setValue(scrolled)

    def _select_in_document(self, *_: Any) -> None:
        if self._syncing or (doc := App.ActiveDocument) is None:
            return
        names = [index.data(OBJECT_NAME) for index in self.view.selectionModel().selectedRows()]
        Gui.Selection.clearSelection()
        for guide in filter(None, map(doc.getObject, names)):
            Gui.Selection.addSelection(guide)

    def _select_in_table(self) -> None:
        if not self.dock.isVisible():
            return
        names, model = {guide.Name for guide in picked_waveguides()}, self.view.selectionModel()
        if names == {index.data(OBJECT_NAME) for index in model.selectedRows()}:
            return
        wanted = QtCore.QItemSelection()
        for k in range(self.model.rowCount()):
            if (index := self.model.index(k, 0)).data(OBJECT_NAME) in names:
                wanted.select(index, index)
                self.view.scrollTo(index)
        self._syncing = True
        model.select(wanted, Flag.ClearAndSelect | Flag.Rows)
        self._syncing = False


class _Observer:
    def __init__(self, rows_due: Any, selection_due: Any) -> None:
        self._rows_due, self._selection_due = rows_due, selection_due
        App.addDocumentObserver(self)
        Gui.Selection.addObserver(self)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in SHOWN:
            self._rows_due.start()

    def slotDeletedObject(self, obj: Any) -> None:
        if Waveguide.describes(obj):
            self._rows_due.start()

    def slotActivateDocument(self, doc: Any) -> None:
        self._rows_due.start()

    slotDeletedDocument = slotUndoDocument = slotRedoDocument = slotActivateDocument

    def addSelection(self, *_: Any) -> None:
        self._selection_due.start()

    removeSelection = clearSelection = setSelection = addSelection


def show_table() -> HarnessTable:
    table = _table()
    table.dock.show()
    table.dock.raise_()
    table.refresh()
    return table


@cache
def _table() -> HarnessTable:
    return HarnessTable()


def _share_space(dock: Any) -> None:
    """As a tab over the console or the report view; beside them it would be too narrow."""
    window = Gui.getMainWindow()
    for other in window.findChildren(QtWidgets.QDockWidget):
        beside = other is not dock and window.dockWidgetArea(other) == window.dockWidgetArea(dock)
        if beside and other.isVisible() and not other.isFloating():
            window.tabifyDockWidget(other, dock)
            return


def _items(row: Row) -> list[Any]:
    status = tr("{status}, locked", status=tr(row.status)) if row.locked else tr(row.status)
    locale, figures = QtCore.QLocale(), [("", -1.0)] * len(FIGURES)
    if row.length is not None and row.bends is not None and row.cost is not None:
        texts = length_text(row.length), str(row.bends), locale.toString(row.cost, "f", 0)
        figures = list(zip(texts, map(float, (row.length, row.bends, row.cost)), strict=True))
    before, after = (row.name, row.start, row.end, status), (row.group, row.reason)
    cells: list[tuple[str, Any]] = [*map(_worded, before), *figures, *map(_worded, after)]
    items = []
    for title, (text, key) in zip(COLUMNS, cells, strict=True):
        items.append(item := QtGui.QStandardItem(text))
        item.setData(key, SORT_KEY)
        if title in FIGURES:
            align = QtCore.Qt.AlignmentFlag
            item.setTextAlignment(QtCore.Qt.Alignment(align.AlignRight | align.AlignVCenter))
    items[0].setData(row.waveguide.Name, OBJECT_NAME)
    items[0].setIcon(_icon(waveguide_icon(row.waveguide)))
    items[-1].setToolTip(html.escape(row.reason) and f"<p>{html.escape(row.reason)}</p>")
    return items


def _worded(text: str) -> tuple[str, str]:
    """With a key by which W2 comes before W10."""
    return text, re.sub(r"\d+", lambda digits: digits[0].zfill(12), text.casefold())


@cache
def _icon(name: str) -> Any:
    return QtGui.QIcon(icon(name))


def _totals(doc: Any, rows: list[Row]) -> str:
    routed = [row for row in rows if row.status == ROUTED]
    return summary(doc) + tr(
        " In all: {length}, {bends} bends, cost {cost}.",
        length=length_text(sum(row.length or 0.0 for row in routed)),
        bends=sum(row.bends or 0 for row in routed),
        cost=QtCore.QLocale().toString(float(sum(row.cost or 0.0 for row in routed)), "f", 0),
    )
