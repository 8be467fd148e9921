"""Fields in the user's units and locale that keep their exact value until they are typed in.

FreeCAD's own quantity field rounds its value to what it shows, which would turn 9.525 mm into
9.53 mm or 0.38 in.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.sections import SettingsSection
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.widgets import button, note
from WaveguideRouter.model.errors import InputError

Changed = Callable[[], None]
_OWN_UNITS = {"Length": "mm", "Angle": "°", "Frequency": "GHz", "Time": "s"}


def length_unit() -> str:
    """One unit for all fields, though some unit systems choose by size."""
    unit = App.Units.Quantity(50, App.Units.Length).getUserPreferred()[2]
    return {'"': "in", "'": "ft"}.get(unit, unit or "in")


class NumberField:
    """A Length, Angle, Frequency, Time, Float or Integer. Any fitting unit may be typed."""

    def __init__(self, kind: str, label: str, changed: Changed, optional: bool = False) -> None:
        self.kind, self.label, self.optional = kind, label, optional
        self.own_unit = _OWN_UNITS.get(kind, "")
        self.unit = length_unit() if kind == "Length" else self.own_unit
        self.widget = QtWidgets.QLineEdit()
        self.widget.setMinimumWidth(40)
        self.widget.textEdited.connect(lambda _: changed())
        self.widget.editingFinished.connect(self._tidy)
        self.set(None)

    def set(self, value: float | None) -> None:
        self._exact, self._shown = value, ""
        if value is not None:
            scale = _quantity(f"1 {self.own_unit}").Value / _quantity(f"1 {self.unit}").Value
            number = f"{value * scale:.6g}".replace(".", QtCore.QLocale().decimalPoint())
            self._shown = f"{number} {self.unit}".strip().replace(" °", "°")
        self.widget.setText(self._shown)
        self.widget.setCursorPosition(0)

    def get(self) -> Any:
        text = self.widget.text().strip()
        if text == self._shown and self._exact is not None:
            return self._exact
        if not text and self.optional:
            return None
        value = self._parsed(text) if text else math.nan
        if not math.isfinite(value):
            example = f"12 {self.unit}".strip()
            complaint = "{name}: cannot read “{text}”. Type a value such as {example}."
            raise InputError(tr(complaint, name=self.label, text=text, example=example))
        return int(value) if self.kind == "Integer" and value.is_integer() else value

    def _parsed(self, text: str) -> float:
        own = _quantity(f"1 {self.own_unit}")
        try:
            typed = _quantity(text.replace(",", "."))
        except (ValueError, ArithmeticError, RuntimeError):
            return math.nan
        if typed.Unit == App.Units.Unit():
            typed = _quantity(f"1 {self.unit}") * typed.Value
        return float(f"{typed.Value / own.Value:.12g}") if typed.Unit == own.Unit else math.nan

    def _tidy(self) -> None:
        """Show how the text was understood."""
        try:
            self.set(self.get())
        except InputError:
            return


class FlagField:
    def __init__(self, changed: Changed) -> None:
        self.widget = QtWidgets.QCheckBox()
        self.widget.clicked.connect(lambda *_: changed())
        self.set, self.get = self.widget.setChecked, self.widget.isChecked


class OfferField:
    """A text, with the usual ones to choose from."""

    def __init__(self, offers: tuple[str, ...], changed: Changed) -> None:
        self.widget = QtWidgets.QComboBox()
        self.widget.setEditable(True)
        self.widget.addItems(list(offers))
        self.widget.activated.connect(lambda _: changed())
        self.widget.lineEdit().textEdited.connect(lambda _: changed())
        self.set, self.get = self.widget.setEditText, self.widget.currentText


class TextField:
    def __init__(self, changed: Changed) -> None:
        self.widget = QtWidgets.QLineEdit()
        self.widget.textEdited.connect(lambda _: changed())
        self.set, self.get = self.widget.setText, self.widget.text


class ChoiceField:
    def __init__(self, choices: Mapping[str, str], changed: Changed) -> None:
        """`choices` gives the text for each value."""
        self.widget = QtWidgets.QComboBox()
        for value, text in choices.items():
            self.widget.addItem(text, value)
        self.widget.activated.connect(lambda _: changed())
        self.get = self.widget.currentData

    def set(self, value: str) -> None:
        self.widget.setCurrentIndex(self.widget.findData(value))


def route_all_fields(changed: Changed) -> dict[str, Any]:
    """The effort and the limit for the whole run, by the names of their preferences."""
    efforts = {"quick": tr("Quick"), "normal": tr("Normal"), "thorough": tr("Thorough")}
    effort, limit = ChoiceField(efforts, changed), NumberField("Time", tr("Time limit"), changed)
    effort.widget.setToolTip(tr("More effort takes longer, and lowers the cost"))
    limit.widget.setToolTip(tr("For the whole search, such as 5 min; 0 is no limit"))
    return {"RouteAllEffort": effort, "RouteAllSeconds": limit}


def field_for(kind: str, label: str, changed: Changed) -> Any:
    if kind == "Bool":
        return FlagField(changed)
    return TextField(changed) if kind == "String" else NumberField(kind, label, changed)


class SectionForm:
    """A field for each row of a section of the settings."""

    def __init__(
        self, section: SettingsSection, parent: Any, changed: Changed, explained: bool = False
    ) -> None:
        """With `explained`, each tip stands beside its field."""
        rows = QtWidgets.QFormLayout(parent)
        self.fields = {}
        for row in section.rows:
            offer = OfferField(row.choices, changed) if row.choices else None
            field = self.fields[row.field] = offer or field_for(row.kind, tr(row.label), changed)
            field.widget.setToolTip(tr(row.tip))
            line = QtWidgets.QHBoxLayout()
            line.addWidget(field.widget, 1)
            if explained:
                line.addWidget(note(tr(row.tip)), 4)
            rows.addRow(tr(row.label), line)

    def set(self, data: Mapping[str, Any]) -> None:
        for key, value in data.items():
            self.fields[key].set(value)

    def get(self) -> dict[str, Any]:
        return {key: field.get() for key, field in self.fields.items()}


class Grid:
    """A table of fields, with buttons that add a row and remove the current one."""

    def __init__(
        self,
        titles: list[str],
        make_row: Callable[[], list[Any]],
        fresh: Callable[[], list[Any]],
        changed: Changed,
    ) -> None:
        self._make_row, self._fresh, self._changed = make_row, fresh, changed
        self.cells: list[list[Any]] = []
        self.table = QtWidgets.QTableWidget(0, len(titles))
        self.table.setHorizontalHeaderLabels(titles)
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.Stretch)
        header.setMinimumSectionSize(30)
        self.table.verticalHeader().setDefaultSectionSize(self.table.fontMetrics().height() + 8)
        self.table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.SingleSelection)
        self.add, self.remove = button(tr("Add"), self._add), button(tr("Remove"), self._remove)
        self.widget = QtWidgets.QWidget()
        layout = QtWidgets.QGridLayout(self.widget)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table, 0, 0, 1, 2)
        layout.addWidget(self.add, 1, 0)
        layout.addWidget(self.remove, 1, 1)

    def set(self, rows: list[list[Any]]) -> None:
        self.table.setRowCount(0)
        self.cells = []
        for values in rows:
            self._append(values)

    def get(self) -> list[list[Any]]:
        return [[field.get() for field in row] for row in self.cells]

    def _append(self, values: list[Any]) -> None:
        row, fields = len(self.cells), self._make_row()
        self.table.insertRow(row)
        for column, (field, value) in enumerate(zip(fields, values, strict=True)):
            field.set(value)
            if hasattr(field.widget, "setFrame"):
                field.widget.setFrame(False)
            self.table.setCellWidget(row, column, field.widget)
            if isinstance(field, ChoiceField):  # a theme's padding would cut its text off
                header = self.table.horizontalHeader()
                header.setSectionResizeMode(column, QtWidgets.QHeaderView.ResizeMode.Fixed)
                header.resizeSection(column, field.widget.sizeHint().width())
            elif isinstance(field, FlagField):
                fitted = QtWidgets.QHeaderView.ResizeMode.ResizeToContents
                self.table.horizontalHeader().setSectionResizeMode(column, fitted)
        self.cells.append(fields)

    def _add(self) -> None:
        self._append(self._fresh())
        self.table.setCurrentCell(len(self.cells) - 1, 0)
        self._changed()

    def _remove(self) -> None:
        if (row := self.table.currentRow()) >= 0:
            del self.cells[row]
            self.table.removeRow(row)
            self._changed()


def _quantity(text: str) -> Any:
    return App.Units.Quantity(text.replace("°", " deg"))
