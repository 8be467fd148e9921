"""The page of the catalogue editor that lists the in-line parts and the tapers."""

from __future__ import annotations

from typing import Any

from WaveguideRouter.document.exchange.catalogues import CatalogueDraft, Data
from WaveguideRouter.document.texts import tr
from WaveguideRouter.files.two_ports import read_two_port
from WaveguideRouter.gui.file_dialogs import TOUCHSTONE, ask_for_file
from WaveguideRouter.gui.inputs import Changed, Grid, NumberField, TextField
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.widgets import button, note
from WaveguideRouter.model.errors import InputError


class PartsForm:
    def __init__(self, changed: Changed, warn: Any) -> None:
        self._changed, self._warn = changed, warn
        self.widget = QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(self.widget)
        column.addWidget(self._parts_box(), 3)
        column.addWidget(self._tapers_box(), 2)

    def set(self, draft: CatalogueDraft, gauge: str) -> None:
        """`gauge` is that of a new row."""
        self._gauge = gauge
        self.parts.set(
            [
                [
                    *(name, p["gauge"], p["length"], *p["size"], p.get("loss") or 0.0),
                    *(p.get("mass") or 0.0, p.get("order") or "", p.get("s_parameters") or []),
                ]
                for name, p in draft.parts.items()
            ]
        )
        self.tapers.set([[*t["gauges"], t["length"], t.get("order", "")] for t in draft.tapers])

    def get(self) -> tuple[dict[str, Data], list[Data]]:
        parts: dict[str, Data] = {}
        for name, gauge, length, broad, narrow, loss, mass, order, rows in self.parts.get():
            if not (name := name.strip()) or name in parts:
                raise InputError(tr("Give each in-line part a name of its own."))
            parts[name] = {"gauge": gauge, "length": length, "size": [broad, narrow], "loss": loss}
            more = {"mass": mass, "order": order.strip(), "s_parameters": rows}
            parts[name] |= {key: value for key, value in more.items() if value}
        tapers = [
            {"gauges": [first, last], "length": length} | ({"order": order} if order else {})
            for first, last, length, order in self.tapers.get()
        ]
        return parts, tapers

    def _parts_box(self) -> Any:
        changed, sizes = self._changed, [tr("Length"), tr("Broad"), tr("Narrow")]
        figures = [tr("Loss, dB"), tr("Mass, g")]

        def row() -> list[Any]:
            return [
                *(TextField(changed), TextField(changed)),
                *(NumberField("Length", title, changed) for title in sizes),
                *(NumberField("Float", title, changed) for title in figures),
                *(TextField(changed), _TouchstoneField(changed, self._warn)),
            ]

        def fresh() -> list[Any]:
            name = tr("Part {n}", n=len(self.parts.cells) + 1)
            return [name, self._gauge, 40.0, 40.0, 40.0, 0.0, 0.0, "", []]

        titles = [tr("Name"), tr("Gauge"), *sizes, *figures, tr("Order no."), tr("Touchstone")]
        self.parts = Grid(titles, row, fresh, changed)
        text = (
            "Its body is centred on the guide. A part that is a solid has the sizes of that solid."
        )
        return _box(tr("In-line parts"), self.parts, tr(text))

    def _tapers_box(self) -> Any:
        changed, titles = (
            self._changed,
            [tr("Gauge"), tr("Other gauge"), tr("Length"), tr("Order no.")],
        )

        def row() -> list[Any]:
            length = NumberField("Length", tr("Length"), changed)
            return [TextField(changed), TextField(changed), length, TextField(changed)]

        self.tapers = Grid(titles, row, lambda: ["WR75", "WR90", 60.0, ""], changed)
        return _box(
            tr("Tapers"), self.tapers, tr("A taper joins ports of its two gauges, either way.")
        )


class _TouchstoneField:
    """A button that reads a file. The catalogue keeps the figures, and not the path."""

    def __init__(self, changed: Changed, warn: Any) -> None:
        self._changed, self._warn = changed, warn
        self.widget = button("", self._clicked)

    def set(self, rows: list[list[float]]) -> None:
        self._rows = rows
        self.widget.setText(tr("Remove") if rows else tr("Read…"))
        self.widget.setToolTip(f"{rows[0][0]:g} – {rows[-1][0]:g} GHz" if rows else "")

    def get(self) -> list[list[float]]:
        return self._rows

    def _clicked(self) -> None:
        with reporting(self._warn):
            path = None if self._rows else ask_for_file(tr("Read Touchstone file"), TOUCHSTONE)
            self.set([list(row) for row in read_two_port(path)] if path else [])
            self._changed()


def _box(title: str, grid: Grid, text: str) -> Any:
    page = QtWidgets.QGroupBox(title)
    column = QtWidgets.QVBoxLayout(page)
    column.addWidget(grid.widget)
    column.addWidget(note(text))
    return page
