"""The tabs of Optimise Layout: the units that may move, the ports to swap, and the distances."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from WaveguideRouter.document.actions.movable_units import closed_wire
from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.objects.freedoms import Entry, Freedoms
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.waveguide import waveguides_at
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.inputs import ChoiceField, Grid, NumberField, TextField
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.selection import Pick
from WaveguideRouter.gui.widgets import note, table_of
from WaveguideRouter.model.errors import InputError

_TURNS = {"none": [0.0], "half": [0.0, 180.0], "quarter": [0.0, 90.0, 180.0, 270.0]}
_AS_SET = "as set"  # by a macro or a file, in a way that the field cannot show
_ROWS = 8
Check = QtCore.Qt.CheckState


class FreedomsForm:
    def __init__(
        self, contents: DocumentContents, given: Freedoms, warn: Callable[[str], None]
    ) -> None:
        self._doc, self._warn = contents.doc, warn
        self._entries: dict[Any, Entry] = {obj: dict(entry) for obj, entry in given.units.items()}
        self.ports = [port for port in Port.all_in(self._doc) if waveguides_at(port) or port.Swap]
        named = (
            obj
            for entry in (*given.units.values(), *given.distances)
            for key in ("with", "units")
            for obj in entry.get(key, ())
        )
        self.units = sorted(
            {*contents.unit_objects(), *given.units, *named}, key=lambda obj: obj.Label
        )
        self._leaders = {obj: lead for lead, e in given.units.items() for obj in e.get("with", ())}
        self.widget = QtWidgets.QTabWidget()
        self.widget.addTab(self._units_page(given), tr("Units"))
        self.widget.addTab(self._ports_page(given), tr("Ports"))
        self.widget.addTab(self._distances_page(given), tr("Distances"))

    def get(self) -> Freedoms:
        moving = [obj for obj, item in self._unit_items() if item.checkState(0) == Check.Checked]
        units = {
            obj: {k: v for k, v in self._entries.get(obj, {}).items() if k != "with"}
            for obj in moving
            if obj not in self._leaders
        }
        for obj in (obj for obj in moving if obj in self._leaders):
            if (lead := self._leaders[obj]) not in units:
                text = "{unit} moves with {other}, so that one must be free to move by itself."
                raise InputError(tr(text, unit=obj.Label, other=lead.Label))
            units[lead].setdefault("with", []).append(obj)
        swaps: dict[str, list[Any]] = {}
        for k, port in enumerate(self.ports):
            if name := self.port_list.topLevelItem(k).text(1).strip():
                swaps.setdefault(name, []).append(port)
        distances = []
        for first, second, least, most in self.distances.get():
            if first == second or (most and most < (least or 0)) or min(least or 0, most or 0) < 0:
                raise InputError(
                    tr("A distance needs two units, and its least must be below its most.")
                )
            pair = [self._doc.getObject(name) for name in (first, second)]
            distances.append(
                {"units": pair, "least": least or 0.0} | ({"most": most} if most else {})
            )
        return Freedoms(units, swaps, distances)

    def pick(self, pick: Pick) -> None:
        """A click in the 3D view or the tree selects the row."""
        path = pick.root.getSubObjectList(pick.sub)
        for tab, (table, objects) in enumerate(
            [(self.unit_list, self.units), (self.port_list, self.ports)]
        ):
            for obj in (obj for obj in objects if obj in path):
                item = table.topLevelItem(objects.index(obj))
                self.widget.setCurrentIndex(tab)
                item.setSelected(True)
                table.scrollToItem(item)

    def _unit_items(self) -> list[tuple[Any, Any]]:
        return [(obj, self.unit_list.topLevelItem(k)) for k, obj in enumerate(self.units)]

    def _units_page(self, given: Freedoms) -> Any:
        self.unit_list = _list(
            [tr("May move")], [[obj.Label] for obj in self.units], self._show_unit
        )
        for obj, item in self._unit_items():
            is_free = obj in given.units or obj in self._leaders
            item.setCheckState(0, Check.Checked if is_free else Check.Unchecked)
        drawn = (
            o for o in self._doc.findObjects("Part::Feature") if not role_of(o) and closed_wire(o)
        )
        as_set, units = {_AS_SET: tr("As set")}, {obj.Name: obj.Label for obj in self.units}
        turns = {"none": tr("None"), "half": tr("Half turns"), "quarter": tr("Quarter turns")}
        zones = {"": tr("Whole wall"), **{obj.Name: obj.Label for obj in drawn}}
        self.fields: dict[str, Any] = {
            "turns": ChoiceField(turns | as_set, lambda: self._edited("turns")),
            "zone": ChoiceField(zones | as_set, lambda: self._edited("zone")),
            "grid": NumberField("Length", tr("Grid"), lambda: None, optional=True),
            "with": ChoiceField({"": tr("Nothing"), **units}, lambda: self._edited("with")),
        }
        self.fields["grid"].widget.editingFinished.connect(lambda: self._edited("grid"))
        titles = tr("Turns"), tr("Zone"), tr("Grid"), tr("Moves with")
        page = _page(self.unit_list, dict(zip(titles, self.fields.values(), strict=True)))
        self._show_unit()
        return page

    def _show_unit(self) -> None:
        chosen = [obj for obj, item in self._unit_items() if item.isSelected()]
        entry = self._entries.get(chosen[0], {}) if chosen else {}
        turns, zone = sorted(entry.get("turns", [0.0])), entry.get("zone")
        lead = self._leaders.get(chosen[0]) if chosen else None
        self.fields["turns"].set(next((k for k, v in _TURNS.items() if v == turns), _AS_SET))
        self.fields["zone"].set(getattr(zone, "Name", _AS_SET) if zone else "")
        self.fields["grid"].set(entry.get("grid") or None)
        self.fields["with"].set(lead.Name if lead else "")
        for key, field in self.fields.items():
            field.widget.setEnabled(bool(chosen) and (key == "with" or not lead))

    def _edited(self, key: str) -> None:
        """A field applies to all the selected units, and frees them."""
        with reporting(self._warn):
            value = self.fields[key].get()
            if key == "grid" and (value or 0) < 0:
                raise InputError(tr("The pitch of a grid cannot be negative."))
            for obj, item in self._unit_items() if value != _AS_SET else ():
                if item.isSelected():
                    self._set(obj, key, value)
                    if value:
                        item.setCheckState(0, Check.Checked)
            self._show_unit()

    def _set(self, obj: Any, key: str, value: Any) -> None:
        entry = self._entries.setdefault(obj, {})
        if key == "with":
            self._leaders.pop(obj, None)
            self._leaders |= (
                {obj: self._doc.getObject(value)} if value not in ("", obj.Name) else {}
            )
        elif not value:
            entry.pop(key, None)
        else:
            entry[key] = (
                _TURNS[value]
                if key == "turns"
                else self._doc.getObject(value)
                if key == "zone"
                else value
            )

    def _ports_page(self, given: Freedoms) -> Any:
        groups = {port: name for name, ports in given.swaps.items() for port in ports}
        rows = [[port.Label, groups.get(port, "")] for port in self.ports]

        def show() -> None:
            chosen = self.port_list.selectedItems()
            self.group.set(chosen[0].text(1) if chosen else "")
            self.group.widget.setEnabled(bool(chosen))

        def edited() -> None:
            for item in self.port_list.selectedItems():
                item.setText(1, self.group.get())

        self.port_list, self.group = _list([tr("Port"), tr("Group")], rows, show), TextField(edited)
        show()
        text = tr("Select ports, and name their group. Those of one group may be swapped.")
        return _page(self.port_list, {tr("Group"): self.group}, text)

    def _distances_page(self, given: Freedoms) -> Any:
        units, titles = {obj.Name: obj.Label for obj in self.units}, [tr("Least"), tr("Most")]

        def row() -> list[Any]:
            gaps = (NumberField("Length", title, lambda: None, optional=True) for title in titles)
            return [*(ChoiceField(units, lambda: None) for _ in range(2)), *gaps]

        fresh = [*[*units, "", ""][:2], None, None]
        self.distances = Grid([tr("Unit"), tr("Other"), *titles], row, lambda: fresh, lambda: None)
        self.distances.set(
            [
                [*(o.Name for o in e["units"]), e.get("least") or None, e.get("most")]
                for e in given.distances
            ]
        )
        self.distances.table.setMaximumHeight(self.unit_list.maximumHeight())
        return _page(self.distances.widget, {}, tr("Each row limits the gap between two units."))


def _list(titles: list[str], rows: list[list[str]], selected: Callable[[], None]) -> Any:
    table = table_of(titles, lambda _: None)
    table.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.ExtendedSelection)
    table.addTopLevelItems([QtWidgets.QTreeWidgetItem(cells) for cells in rows])
    table.setMaximumHeight((_ROWS + 3) * table.fontMetrics().height())
    table.itemSelectionChanged.connect(selected)
    return table


def _page(table: Any, fields: dict[str, Any], text: str = "") -> Any:
    page = QtWidgets.QWidget()
    rows = QtWidgets.QFormLayout(page)
    rows.setContentsMargins(2, 4, 2, 2)
    rows.addRow(table)
    for title, field in fields.items():
        rows.addRow(title, field.widget)
    if text:
        rows.addRow(note(text))
    return page
