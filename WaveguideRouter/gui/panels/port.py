"""Add Port: at once for a standard opening, and through a panel for anything else, or to edit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import FreeCADGui as Gui
import numpy as np
import Part

from WaveguideRouter.document.actions.port_finding import find_ports, holds_equipment
from WaveguideRouter.document.geometry.placements import (
    box_edges,
    global_placement,
    placement_of,
    pose_of,
)
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.gauge_choice import joined_ports
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.port_sites import (
    PortSite,
    completed,
    find_site,
    flange_beside,
)
from WaveguideRouter.document.objects.settings import gauges_of
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import NumberField
from WaveguideRouter.gui.messages import inform, reporting
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.scene.overlay import port_lines
from WaveguideRouter.gui.selection import Pick, picks
from WaveguideRouter.gui.widgets import note, number_box, side_by_side
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Pose, Vector, rotation, vector


def add_ports(doc: Any) -> None:
    chosen = picks()
    if len(chosen) == 1 and Port.describes(chosen[0].obj):
        PortPanel(doc, chosen[0].obj).show()
        return
    if not chosen or not all(map(_is_opening, chosen)):
        PortPanel(doc).show(chosen[-1:])
        return
    with transaction(doc, tr("Add port")):
        for pick in chosen:
            recording.call("add_port", pick.root, pick.sub, near=pick.point)
    Gui.Selection.clearSelection()


def find_all_ports(doc: Any) -> None:
    """A picked face stands for all of its equipment. Walls, ports and the like are passed over."""
    picked = dict.fromkeys((pick.root, Part.splitSubname(pick.sub)[0]) for pick in picks())
    chosen = [each for each in picked if holds_equipment(*each)]
    if not chosen:
        raise InputError(tr("Select the equipment first."))
    with transaction(doc, tr("Find all ports")):
        ports = [port for root, sub in chosen for port in find_ports(root, sub)]
    for root, sub in chosen:
        recording.log("find_ports", root, *([sub] if sub else []))
    if not ports:
        raise InputError(tr("The selection has no free standard opening without a port."))
    Gui.Selection.clearSelection()
    counts = Counter(port.Gauge for port in ports)
    inform(tr("New ports: {list}", list=", ".join(f"{n} × {name}" for name, n in counts.items())))


def _is_opening(pick: Pick) -> bool:
    try:
        site = find_site(pick.root, pick.sub, pick.point)
    except InputError:
        return False
    return site.gauge is not None and site.element.startswith("Face") and "Face" in pick.sub


class PortPanel(TaskPanel):
    def __init__(self, doc: Any, port: Any = None) -> None:
        """With a `port`, it edits that one."""
        title = tr("Edit {name}", name=port.Label) if port else tr("Add port")
        super().__init__(doc, title, "add-port")
        self.edited: str = port.Name if port else ""
        self.base: Pose | None = None  # what the fields were first filled from
        self.pick: Pick | None = None
        self.site: PortSite | None = None
        self._filling = False
        self._exact = np.zeros(6)  # the boxes of the axes round what they show
        self._shown = [""] * 6
        self.gauges = gauges_of(doc)
        self.gauge = QtWidgets.QComboBox()
        self.gauge.addItems(list(self.gauges))
        self.gauge.setCurrentText(preference("Gauge"))
        self.gauge.currentIndexChanged.connect(lambda _: self._preview())
        self.point = [
            NumberField("Length", tr("Centre {axis}", axis=axis), self._preview) for axis in "XYZ"
        ]
        self.axes = [number_box(-1, 1, 3) for _ in range(6)]
        for box in self.axes:
            box.setSingleStep(0.1)
            box.setButtonSymbols(QtWidgets.QAbstractSpinBox.ButtonSymbols.NoButtons)
            box.valueChanged.connect(lambda _: self._preview())
        self.flip = QtWidgets.QPushButton(tr("Flip"))
        self.flip.clicked.connect(lambda: self._turn(1, 180))
        self.turn = QtWidgets.QPushButton(tr("Turn 90°"))
        self.turn.clicked.connect(lambda: self._turn(2, 90))
        self.rows.addRow(tr("Gauge"), self.gauge)
        for field in self.point:
            self.rows.addRow(field.label, field.widget)
        self.rows.addRow(tr("Direction"), side_by_side(*self.axes[:3]))
        self.rows.addRow(tr("Broad side"), side_by_side(*self.axes[3:]))
        self.rows.addRow(side_by_side(self.flip, self.turn))
        self.field = QtWidgets.QCheckBox(tr("Flip the field"))
        self.field.setToolTip(tr("The small arrow shows the electric field at phase zero"))
        self.field.clicked.connect(lambda *_: self._preview())
        self.rows.addRow(self.field)
        self.tolerance = [NumberField("Length", tr("Tolerance"), self._preview) for _ in range(3)]
        tips = tr("± along the narrow side"), tr("± along the broad side"), tr("± outward")
        for field, tip in zip(self.tolerance, tips, strict=True):
            field.set(0.0)
            field.widget.setToolTip(tip)
        self.rows.addRow(tr("Tolerance"), side_by_side(*(each.widget for each in self.tolerance)))
        self.say(tr("Pick a face, an edge, a vertex or a mesh in the 3D view."))

    def show(self, picked: Iterable[Pick] = ()) -> None:
        super().show(picked)
        if self.edited:
            self._load(self._port())

    def picked(self, pick: Pick) -> None:
        if self.edited:
            return
        pick = Pick(pick.root, flange_beside(pick.root, pick.sub, pick.point), pick.point)
        self.site, self.pick = find_site(pick.root, pick.sub, pick.point), pick
        if self.site.gauge:
            self.gauge.setCurrentText(self.site.gauge.name)
        self.base = self.site.pose
        self._fill(self.base)

    def apply(self) -> None:
        if self.edited:
            self._store(self._port())
            self.close()
            return
        if self.pick is None:
            raise InputError(tr("Pick a face, an edge, a vertex or a mesh in the 3D view."))
        pose, pick = self._pose(), self.pick
        frame = {"point": pose.point, "direction": pose.direction, "broad": pose.broad}
        if any(tolerance := self._tolerance()):
            frame["tolerance"] = tolerance
        if self.field.isChecked():  # the half turn reverses the field, and nothing else
            frame["broad"] = vector(np.negative(pose.broad) + 0.0)
        recording.call("add_port", pick.root, pick.sub, gauge=self.gauge.currentText(), **frame)
        Gui.Selection.clearSelection()
        self.close()

    def _port(self) -> Any:
        if not Port.describes(port := self.doc.getObject(self.edited)):
            raise InputError(tr("The port was deleted."))
        return port

    def _load(self, port: Any) -> None:
        self.unit, self._units = QtWidgets.QComboBox(), _unit_choices(port)
        for text, parts in self._units:
            self.unit.addItem(text)
            if parts == port.UnitParts:
                self.unit.setCurrentIndex(self.unit.count() - 1)
        self.unit.setToolTip(tr("What the port's straight and flange may come near"))
        self.rows.addRow(tr("Unit"), self.unit)
        if port.Unit:
            self.rows.addRow(note(tr("Its unit is now {names}.", names=port.Unit)))
        self.gauge.setCurrentText(port.GaugeChoice)
        self.field.setChecked(port.FieldFlipped)
        for field, value in zip(self.tolerance, port.Tolerance, strict=True):
            field.set(value)
        others = ", ".join(each.Label for each in joined_ports(port) if each != port)
        self._hint = tr("A new gauge is given to {name} too.", name=others) if others else ""
        self._fault = port.Message
        self.base = pose_of(global_placement(port))
        self._fill(self.base)
        self._loaded = self._pose()

    def _store(self, port: Any) -> None:
        pose, tolerance, gauge = self._pose(), self._tolerance(), self.gauge.currentText()
        if min(tolerance) < 0:
            raise InputError(tr("The tolerance of {name} cannot be negative.", name=port.Label))
        changes: dict[str, Any] = {}
        if pose != self._loaded:
            move = global_placement(port).inverse().multiply(placement_of(pose))
            changes["Offset"] = port.Offset.multiply(move)
        if self.field.isChecked() != port.FieldFlipped:
            changes["FieldFlipped"] = self.field.isChecked()
        if tolerance != vector(port.Tolerance):
            changes["Tolerance"] = tolerance
        parts = [obj for obj in self._units[self.unit.currentIndex()][1] if obj in self.doc.Objects]
        if parts != port.UnitParts:
            changes["UnitParts"] = parts
        with transaction(self.doc, tr("Edit port")):
            recording.assign(port, **changes)
            for each in joined_ports(port):
                if each.GaugeChoice != gauge:
                    recording.assign(each, GaugeChoice=gauge)

    def _tolerance(self) -> Vector:
        return vector(field.get() for field in self.tolerance)

    def _texts(self) -> list[str]:
        return [box.text() for box in self.axes]

    def _pose(self) -> Pose:
        assert self.base is not None
        typed = [box.value() for box in self.axes]
        # By the text, since Enter makes a field round its value anew.
        untouched = [now == was for now, was in zip(self._texts(), self._shown, strict=True)]
        values = np.where(untouched, self._exact, typed)
        return completed(self.base, [each.get() for each in self.point], *values.reshape(2, 3))

    def _fill(self, pose: Pose) -> None:
        self._filling = True
        self._exact = np.array([*pose.direction, *pose.broad])
        for field, value in zip(self.point, pose.point, strict=True):
            field.set(value)
        for box, value in zip(self.axes, self._exact, strict=True):
            box.setValue(round(float(value), 3) + 0.0)
        self._shown, self._filling = self._texts(), False
        self._preview()

    def _turn(self, axis: int, degrees: float) -> None:
        if self.base is not None:
            with reporting(self.warn):
                pose = self._pose()
                self._fill(Pose.of(pose.point, pose.frame @ rotation(axis, degrees)))

    def _preview(self) -> None:
        if self.base is None or self._filling:
            return
        self.overlay.show([])
        with reporting(self.warn):
            pose, gauge = self._pose(), self.gauges[self.gauge.currentText()]
            box = [edge @ pose.frame.T + pose.point for edge in box_edges(self._tolerance())]
            self.overlay.show([*port_lines(pose, gauge, self.field.isChecked()), *box])
            if self.site is not None:
                found = tr("Found an opening in {name}.", name=self.site.instance.label)
                self.say(self.site.doubt or found)
            elif self._fault:
                self.warn(self._fault)
            else:
                self.say(self._hint)


def _unit_choices(port: Any) -> list[tuple[str, list[Any]]]:
    """Each with its `UnitParts`."""
    choices: list[tuple[str, list[Any]]] = [(tr("Automatic"), [])]
    with suppress(InputError):  # its equipment is gone
        for k, (obj, _) in enumerate(reversed(carrier_of(port).steps)):
            if obj.Document == port.Document:  # the property cannot link into another file
                text = (
                    tr("All of {name}", name=obj.Label) if k else tr("{name} alone", name=obj.Label)
                )
                choices.append((text, [obj]))
    if all(parts != port.UnitParts for _, parts in choices):
        choices.append((", ".join(obj.Label for obj in port.UnitParts), port.UnitParts))
    return choices
