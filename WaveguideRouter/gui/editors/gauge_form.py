"""The part of the catalogue editor that shows one gauge: its section, bends and flange."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from WaveguideRouter.document.exchange.catalogues import Data
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.inputs import Changed, ChoiceField, FlagField, Grid, NumberField, TextField
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.widgets import note, side_by_side
from WaveguideRouter.model.errors import InputError


class GaugeForm:
    def __init__(self, changed: Changed) -> None:
        self._changed = changed
        self._outer = [1.0, 1.0]
        self.layout = QtWidgets.QGridLayout()
        self.layout.addWidget(self._section_box(), 0, 0)
        self.layout.addWidget(self._flange_box(), 1, 0)
        self.layout.addWidget(self._bends_box(), 0, 1, 2, 1)
        self.layout.setRowStretch(1, 1)
        self.layout.setColumnStretch(0, 5)
        self.layout.setColumnStretch(1, 11)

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
            [
                [
                    *(b["kind"], b["angle"], b[_size(b["kind"])], b["cost"]),
                    *(b.get("gentle", False), b.get("leg"), b.get("order", "")),
                ]
                for b in data["bends"]
            ]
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
                | {
                    k: v
                    for k, v in (("gentle", gentle), ("leg", leg), ("order", order.strip()))
                    if v
                }
                for kind, angle, size, cost, gentle, leg, order in self.bends.get()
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

    def _bends_box(self) -> Any:
        titles = [tr("Kind"), tr("Angle"), tr("Radius"), tr("Cost"), tr("Gentle")]
        titles += [tr("Leg"), tr("Order no.")]
        kinds = {"H": "H", "E": "E", "twist": tr("Twist")}

        def row() -> list[Any]:
            columns = zip(("Angle", "Length", "Float"), titles[1:4], strict=True)
            numbers = [NumberField(kind, title, self._changed) for kind, title in columns]
            stock = NumberField("Length", tr("Leg"), self._changed, True), TextField(self._changed)
            return [ChoiceField(kinds, self._changed), *numbers, FlagField(self._changed), *stock]

        self.bends = Grid(
            titles, row, lambda: ["H", 90.0, self._outer[0], 100.0, False, None, ""], self._changed
        )
        self.bends.remove.clicked.connect(lambda *_: self._remove_lone_gentle_bends())
        page = QtWidgets.QGroupBox(tr("Bends"))
        column = QtWidgets.QVBoxLayout(page)
        column.addWidget(self.bends.widget)
        column.addWidget(note(tr("For a twist, give its length in place of a radius.")))
        column.addWidget(note(tr("A gentle bend is used only where the signal needs it.")))
        column.addWidget(
            note(tr("A stock bend has a leg, from each of its flanges to the corner."))
        )
        return page

    def _remove_lone_gentle_bends(self) -> None:
        """They go with the last ordinary bend of their kind and angle."""
        with suppress(InputError):  # a field cannot be read, which the editor says
            rows = self.bends.get()
            ordinary = [[kind, angle] for kind, angle, _, _, gentle, *_ in rows if not gentle]
            if (kept := [row for row in rows if row[:2] in ordinary]) != rows:
                self.bends.set(kept)
                self._changed()

    def _section_box(self) -> Any:
        page = QtWidgets.QGroupBox(tr("Section"))
        rows = QtWidgets.QFormLayout(page)
        self.inner = self._pair(rows, tr("Inner"), "Length")
        self.outer = self._pair(rows, tr("Outer"), "Length")
        self.band = self._pair(rows, tr("Band"), "Frequency")
        rows.addRow(note(tr("The broad side comes first. The band may be left empty.")))
        return page

    def _flange_box(self) -> Any:
        self.has_flange = QtWidgets.QGroupBox(tr("Flange"))
        self.has_flange.setCheckable(True)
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
        rows.addRow(note(tr("Each row is a screw hole and its mirror images.")))
        rows.addRow(self.holes.widget)
        return self.has_flange

    def _pair(self, rows: Any, label: str, kind: str) -> list[NumberField]:
        pair = [NumberField(kind, label, self._changed, kind == "Frequency") for _ in range(2)]
        rows.addRow(label, side_by_side(*(field.widget for field in pair)))
        return pair


def _size(kind: str) -> str:
    return "length" if kind == "twist" else "radius"


def _values(fields: list[NumberField]) -> list[Any]:
    return [field.get() for field in fields]
