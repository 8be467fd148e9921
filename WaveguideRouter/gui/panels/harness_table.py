"""The harness table: a dock with a row for each waveguide of the active document."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.actions.harness import Row, harness_table, row_of, summary_of
from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.objects.waveguide import ROUTED
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.qt import QtCore, QtGui, QtWidgets, flag_value
from WaveguideRouter.gui.selection import picked_waveguides
from WaveguideRouter.gui.views import waveguide_icon
from WaveguideRouter.gui.widgets import cost_text, single_shot

COLUMNS = (
    "Name", "From", "To", "Status", "Length", "Bends", "Cost",
    "Return loss", "Loss", "Phase", "Delay", "Spread", "Group", "Reason",
)  # fmt: skip
FIGURES = COLUMNS[4:-2]
SHOWN = {*COLUMNS, "Label", "Locked", "LengthGroup", "Message", "SignalStamp"}  # properties
SORT_KEY = flag_value(QtCore.Qt.ItemDataRole.UserRole)
OBJECT_NAME = SORT_KEY + 1
_FEW = 100  # changed rows; more are quicker to fill anew
Flag = QtCore.QItemSelectionModel.SelectionFlag


class HarnessTable:
    def __init__(self) -> None:
        self.model = QtGui.QStandardItemModel(0, len(COLUMNS))
        self.model.setHorizontalHeaderLabels([tr(title) for title in COLUMNS])
        for title, tip in (
            ("Return loss", tr("The least in the band")),
            ("Loss", tr("The most insertion loss in the band")),
            ("Phase", tr("Of S21 at the working frequency, polarity included")),
            ("Delay", tr("The most group delay in the band")),
            ("Spread", tr("The most that two members of its group differ in phase")),
        ):
            self.model.horizontalHeaderItem(COLUMNS.index(title)).setToolTip(tip)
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
        self._syncing = False
        self._rows: dict[str, Row] = {}  # by the names of their objects, as are the first cells
        self._first_cells: dict[str, Any] = {}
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
        doc, changed = App.ActiveDocument, self._observer.take_changed()
        if doc and changed is not None and len(changed) <= _FEW and changed <= self._rows.keys():
            self._update([row_of(doc.getObject(name)) for name in changed])
        else:
            self._fill(harness_table(doc) if doc else [])
        rows = list(self._rows.values())
        self.totals.setText(_totals(rows) if rows else tr("There are no waveguides."))
        self._select_in_table()

    def _fill(self, rows: list[Row]) -> None:
        before, self._rows = self._rows, {row.waveguide.Name: row for row in rows}
        if self._rows == before:
            return
        scrolled = self.view.verticalScrollBar().value()
        self._syncing, self._first_cells = True, {}
        self.model.setRowCount(0)
        for name, row in self._rows.items():
            self.model.appendRow(items := _items(row))
            self._first_cells[name] = items[0]
        self._syncing = False
        self._arrange()
        self.view.verticalScrollBar().setValue(scrolled)

    def _update(self, rows: list[Row]) -> None:
        """Only these rows, since filling a large table takes longer than a move."""
        rows = [row for row in rows if row != self._rows[row.waveguide.Name]]
        for row in rows:
            name, items = row.waveguide.Name, _items(row)
            place = self._first_cells[name].row()
            self._rows[name], self._first_cells[name] = row, items[0]
            for column, item in enumerate(items):
                self.model.setItem(place, column, item)
        if rows:
            self._arrange([self._first_cells[row.waveguide.Name] for row in rows])

    def _arrange(self, changed: Sequence[Any] = ()) -> None:
        """Sort the rows, and fit the columns to all of them or widen them for those changed."""
        header, self._syncing = self.view.horizontalHeader(), True
        self.model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._syncing = False
        for k in range(len(COLUMNS) - 1):
            cells = (self.model.index(first.row(), k) for first in changed)
            widths = [self.view.sizeHintForIndex(cell).width() + 1 for cell in cells]
            if widths:
                self.view.setColumnWidth(k, max(self.view.columnWidth(k), *widths))
            else:
                self.view.resizeColumnToContents(k)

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
        self._changed: set[str] | None = None
        App.addDocumentObserver(self)
        Gui.Selection.addObserver(self)

    def take_changed(self) -> set[str] | None:
        """The names of the waveguides that have changed since; None if any row may have."""
        changed, self._changed = self._changed, set()
        return changed

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name not in SHOWN or obj.Document != App.ActiveDocument:
            return
        role = role_of(obj)
        if name == "Label" and role in ("Waveguide", "Port", "Wall"):  # it may name others anew
            self._changed = None
        elif role != "Waveguide":
            return
        elif self._changed is not None:
            self._changed.add(obj.Name)
        self._rows_due.start()

    def slotCreatedObject(self, obj: Any) -> None:
        if role_of(obj) in ("Waveguide", "Port", "Wall"):
            self.slotActivateDocument(obj.Document)

    slotDeletedObject = slotCreatedObject

    def slotActivateDocument(self, doc: Any) -> None:
        self._changed = None
        self._rows_due.start()

    slotDeletedDocument = slotActivateDocument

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
    figures = [("", -1.0)] * 3
    if row.length is not None and row.bends is not None and row.cost is not None:
        texts = length_text(row.length), str(row.bends), cost_text(row.cost)
        figures = list(zip(texts, map(float, (row.length, row.bends, row.cost)), strict=True))
    for value, decimals, unit in (
        (row.return_loss, 1, " dB"),
        (row.insertion_loss, 3, " dB"),
        (row.phase, 1, "°"),
        (row.delay, 3, " ns"),
        (row.phase_spread, 2, "°"),
    ):
        text = "" if value is None else QtCore.QLocale().toString(value, "f", decimals) + unit
        figures.append((text, -1e3 if value is None else value))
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


def _totals(rows: list[Row]) -> str:
    routed = [row for row in rows if row.status == ROUTED]
    return summary_of([row.status for row in rows]) + tr(
        " In all: {length}, {bends} bends, cost {cost}.",
        length=length_text(sum(row.length or 0.0 for row in routed)),
        bends=sum(row.bends or 0 for row in routed),
        cost=cost_text(sum(row.cost or 0.0 for row in routed)),
    )
