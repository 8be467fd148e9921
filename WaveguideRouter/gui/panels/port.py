"""Add Port: at once for a standard opening, and through a panel for anything else."""

from __future__ import annotations

from collections import Counter
from typing import Any

import FreeCADGui as Gui
import numpy as np
import Part

from WaveguideRouter.document.actions.port_finding import find_ports, holds_equipment
from WaveguideRouter.document.geometry.placements import box_edges
from WaveguideRouter.document.objects.port_sites import Site, completed, find_site, flange_beside
from WaveguideRouter.document.objects.settings import gauges_of
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.fields import NumberField
from WaveguideRouter.gui.messages import inform, reporting
from WaveguideRouter.gui.panels.panel import Panel
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.scene.overlay import port_lines
from WaveguideRouter.gui.selection import Pick, picks
from WaveguideRouter.gui.widgets import number_box, side_by_side
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Pose, Vector, rotation, vector


def add_ports(doc: Any) -> None:
    chosen = picks()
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


class PortPanel(Panel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Add port"), "add-port")
        self.pick: Pick | None = None
        self.site: Site | None = None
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
        self.tolerance = [NumberField("Length", tr("Tolerance"), self._preview) for _ in range(3)]
        tips = tr("± along the narrow side"), tr("± along the broad side"), tr("± outward")
        for field, tip in zip(self.tolerance, tips, strict=True):
            field.set(0.0)
            field.widget.setToolTip(tip)
        self.rows.addRow(tr("Tolerance"), side_by_side(*(each.widget for each in self.tolerance)))
        self.say(tr("Pick a face, an edge, a vertex or a mesh in the 3D view."))

    def picked(self, pick: Pick) -> None:
        pick = Pick(pick.root, flange_beside(pick.root, pick.sub, pick.point), pick.point)
        self.site, self.pick = find_site(pick.root, pick.sub, pick.point), pick
        if self.site.gauge:
            self.gauge.setCurrentText(self.site.gauge.name)
        self._fill(self.site.pose)

    def apply(self) -> None:
        if self.pick is None:
            raise InputError(tr("Pick a face, an edge, a vertex or a mesh in the 3D view."))
        pose, pick = self._pose(), self.pick
        frame = {"point": pose.point, "direction": pose.direction, "broad": pose.broad}
        if any(tolerance := self._tolerance()):
            frame["tolerance"] = tolerance
        recording.call("add_port", pick.root, pick.sub, gauge=self.gauge.currentText(), **frame)
        Gui.Selection.clearSelection()
        self.close()

    def _tolerance(self) -> Vector:
        return vector(field.get() for field in self.tolerance)

    def _texts(self) -> list[str]:
        return [box.text() for box in self.axes]

    def _pose(self) -> Pose:
        assert self.site is not None
        typed = [box.value() for box in self.axes]
        # By the text, since Enter makes a field round its value anew.
        untouched = [now == was for now, was in zip(self._texts(), self._shown, strict=True)]
        values = np.where(untouched, self._exact, typed)
        return completed(self.site.pose, [each.get() for each in self.point], *values.reshape(2, 3))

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
        if self.site is not None:
            with reporting(self.warn):
                pose = self._pose()
                self._fill(Pose.of(pose.point, pose.frame @ rotation(axis, degrees)))

    def _preview(self) -> None:
        if self.site is None or self._filling:
            return
        self.overlay.show([])
        with reporting(self.warn):
            pose, gauge = self._pose(), self.gauges[self.gauge.currentText()]
            box = [edge @ pose.frame.T + pose.point for edge in box_edges(self._tolerance())]
            self.overlay.show([*port_lines(pose, gauge), *box])
            found = tr("Found an opening in {name}.", name=self.site.instance.label)
            self.say(self.site.doubt or found)
