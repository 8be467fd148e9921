"""The pages of the catalogue editor that show one gauge: its section, bends and flange."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.catalogues import Data
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.fields import Changed, ChoiceField, Grid, NumberField, TextField
from WaveguideRouter.gui.panel import side_by_side
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.model.errors import InputError


class GaugeForm:
    def __init__(self, changed: Changed) -> None:
        self._changed = changed
        self._outer = [1.0, 1.0]
        self.tabs = QtWidgets.QTabWidget()
        self._add_bends()
        self._add_section()
        self._add_flange()

    def set(self, data: Data) -> None:
        self._outer = data["outer"]
        flange = data.get("flange") or {"size": [2 * self._outer[0]] * 2, "thickness": 4.0}
        for pair, values in (
            (self.inner, data["inner"]),
            (self.outer, data["outer"]),
            (self.band, data["band"] or (None, None)),
            (self.flange_size, flange["size"]),
        ):
            for field, value in zip(pair, values, strict=True):
                field.set(value)
        self.bends.set(
            [[b["kind"], b["angle"], b[_size(b["kind"])], b["cost"]] for b in data["bends"]]
        )
        self.has_flange.setChecked("flange" in data)
        self.flange_name.set(flange.get("name", ""))
        self.thickness.set(flange["thickness"])
        self.hole_diameter.set(flange.get("hole_diameter", 0.0))
        self.holes.set(flange.get("holes", []))

    def get(self) -> Data:
        band = _values(self.band)
        if band.count(None) == 1:
            raise InputError(tr("Give both ends of the band, or neither."))
        data: Data = {
            "inner": _values(self.inner),
            "outer": _values(self.outer),
            "band": [] if None in band else band,
            "bends": [
                {"kind": kind, "angle": angle, _size(kind): size, "cost": cost}
                for kind, angle, size, cost in self.bends.get()
            ],
        }
        if self.has_flange.isChecked():
            data["flange"] = {
                "name": self.flange_name.get(),
                "size": _values(self.flange_size),
                "thickness": self.thickness.get(),
                "holes": self.holes.get(),
                "hole_diameter": self.hole_diameter.get(),
            }
        return data

    def _add_bends(self) -> None:
        titles = [tr("Kind"), tr("Angle"), tr("Radius"), tr("Cost")]
        kinds = {"H": "H", "E": "E", "twist": tr("Twist")}

        def row() -> list[Any]:
            columns = zip(("Angle", "Length", "Float"), titles[1:], strict=True)
            numbers = [NumberField(kind, title, self._changed) for kind, title in columns]
            return [ChoiceField(kinds, self._changed), *numbers]

        self.bends = Grid(titles, row, lambda: ["H", 90.0, self._outer[0], 100.0], self._changed)
        header = self.bends.table.horizontalHeader()
        for column, sample in ((0, f"{kinds['twist']}MMM"), (1, "22.5°MM"), (3, "1000M")):
            header.setSectionResizeMode(column, QtWidgets.QHeaderView.ResizeMode.Fixed)
            header.resizeSection(column, header.fontMetrics().horizontalAdvance(sample))
        self.bends.table.setMinimumHeight(290)
        page = QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(page)
        column.addWidget(self.bends.widget)
        column.addWidget(_note(tr("For a twist, give its length in place of a radius.")))
        self.tabs.addTab(page, tr("Bends"))

    def _add_section(self) -> None:
        page = QtWidgets.QWidget()
        rows = QtWidgets.QFormLayout(page)
        self.inner = self._pair(rows, tr("Inner"), "Length")
        self.outer = self._pair(rows, tr("Outer"), "Length")
        self.band = self._pair(rows, tr("Band"), "Frequency")
        rows.addRow(_note(tr("The broad side comes first. The band may be left empty.")))
        self.tabs.addTab(page, tr("Section"))

    def _add_flange(self) -> None:
        self.has_flange = QtWidgets.QGroupBox(tr("Has a flange"))
        self.has_flange.setCheckable(True)
        self.has_flange.setFlat(True)
        self.has_flange.clicked.connect(lambda *_: self._changed())
        rows = QtWidgets.QFormLayout(self.has_flange)
        self.flange_name = TextField(self._changed)
        rows.addRow(tr("Name"), self.flange_name.widget)
        self.flange_size = self._pair(rows, tr("Size"), "Length")
        self.thickness = NumberField("Length", tr("Thickness"), self._changed)
        self.hole_diameter = NumberField("Length", tr("Hole size"), self._changed)
        for field in (self.thickness, self.hole_diameter):
            rows.addRow(field.label, field.widget)
        titles = [tr("± along broad"), tr("± along narrow")]
        self.holes = Grid(
            titles,
            lambda: [NumberField("Length", title, self._changed) for title in titles],
            lambda: [0.7 * self._outer[0]] * 2,
            self._changed,
        )
        self.holes.table.setToolTip(tr("Each row is a hole and its mirror images"))
        rows.addRow(self.holes.widget)
        page = QtWidgets.QWidget()
        QtWidgets.QVBoxLayout(page).addWidget(self.has_flange)
        self.tabs.addTab(page, tr("Flange"))

    def _pair(self, rows: Any, label: str, kind: str) -> list[NumberField]:
        pair = [NumberField(kind, label, self._changed, kind == "Frequency") for _ in range(2)]
        rows.addRow(label, side_by_side(*(field.widget for field in pair)))
        return pair


def _size(kind: str) -> str:
    return "length" if kind == "twist" else "radius"


def _values(fields: list[NumberField]) -> list[Any]:
    return [field.get() for field in fields]


def _note(text: str) -> Any:
    label = QtWidgets.QLabel(text)
    label.setWordWrap(True)
    return label
