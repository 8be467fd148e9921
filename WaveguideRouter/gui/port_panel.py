"""Add Port: at once for a standard opening, and through a panel for anything else."""

from __future__ import annotations

from typing import Any

import FreeCADGui as Gui
import numpy as np

from WaveguideRouter.document.port_sites import Site, completed, find_site
from WaveguideRouter.document.settings import gauges_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.overlay import port_lines
from WaveguideRouter.gui.panel import Panel, length_box, length_in, number_box, side_by_side
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.selection import Pick, picks
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Pose, rotation


def add_ports(doc: Any) -> None:
    chosen = picks()
    if not chosen or not all(map(_is_opening, chosen)):
        PortPanel(doc).show(chosen[-1:])
        return
    with transaction(doc, tr("Add port")):
        for pick in chosen:
            recording.call("add_port", pick.root, pick.sub, near=pick.point)
    Gui.Selection.clearSelection()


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
        self._exact = np.zeros(9)  # the fields round what they show
        self._shown = np.zeros(9)
        self.gauges = gauges_of(doc)
        self.gauge = QtWidgets.QComboBox()
        self.gauge.addItems(list(self.gauges))
        self.gauge.setCurrentText("WR75")
        self.gauge.currentIndexChanged.connect(lambda _: self._preview())
        self.point = [length_box(0, self._preview) for _ in range(3)]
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
        for axis, box in zip("XYZ", self.point, strict=True):
            self.rows.addRow(tr("Centre {axis}", axis=axis), box)
        self.rows.addRow(tr("Direction"), side_by_side(*self.axes[:3]))
        self.rows.addRow(tr("Broad side"), side_by_side(*self.axes[3:]))
        self.rows.addRow(side_by_side(self.flip, self.turn))
        self.say(tr("Pick a face, an edge, a vertex or a mesh in the 3D view."))

    def picked(self, pick: Pick) -> None:
        self.site, self.pick = find_site(pick.root, pick.sub, pick.point), pick
        if self.site.gauge:
            self.gauge.setCurrentText(self.site.gauge.name)
        self._fill(self.site.pose)

    def apply(self) -> None:
        if self.pick is None:
            raise InputError(tr("Pick a face, an edge, a vertex or a mesh in the 3D view."))
        pose, pick = self._pose(), self.pick
        frame = {"point": pose.point, "direction": pose.direction, "broad": pose.broad}
        recording.call("add_port", pick.root, pick.sub, gauge=self.gauge.currentText(), **frame)
        Gui.Selection.clearSelection()
        self.close()

    def _typed(self) -> Any:
        return np.array([*map(length_in, self.point), *(box.value() for box in self.axes)])

    def _pose(self) -> Pose:
        assert self.site is not None
        typed = self._typed()
        values = np.where(typed == self._shown, self._exact, typed)
        return completed(self.site.pose, *values.reshape(3, 3))

    def _fill(self, pose: Pose) -> None:
        self._filling = True
        self._exact = np.array([*pose.point, *pose.direction, *pose.broad])
        for box, value in zip(self.point, pose.point, strict=True):
            box.setProperty("rawValue", value)
        for box, value in zip(self.axes, self._exact[3:], strict=True):
            box.setValue(round(float(value), 3) + 0.0)
        self._shown, self._filling = self._typed(), False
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
            self.overlay.show(port_lines(self._pose(), self.gauges[self.gauge.currentText()]))
            found = tr("Found an opening in {name}.", name=self.site.instance.label)
            self.say(self.site.doubt or found)
