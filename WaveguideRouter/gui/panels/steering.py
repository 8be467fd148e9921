"""The task panels of Alternatives, Pin Straight and Move Unit to Fit."""

from __future__ import annotations

from typing import Any

import FreeCADGui as Gui
import numpy as np

from WaveguideRouter.document.actions import pinning, unit_moves
from WaveguideRouter.document.actions.steering import ALTERNATIVES, Alternative, Steering
from WaveguideRouter.document.objects.piece import Piece, piece_label
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import NumberField
from WaveguideRouter.gui.messages import inform, reporting
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.scene.colours import CHOSEN, FAINT
from WaveguideRouter.gui.scene.overlay import cross_lines
from WaveguideRouter.gui.selection import Pick, nearest_on
from WaveguideRouter.gui.widgets import button, note, table_of
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.route import Route


class AlternativesPanel(WorkPanel):
    def __init__(self, guide: Any) -> None:
        super().__init__(
            guide.Document, tr("Alternatives for {name}", name=guide.Label), "alternatives"
        )
        self.steering = Steering(guide, keep_pins=False)
        self.choices: list[Alternative] = []
        self.table = table_of(["", tr("Length"), tr("Bends"), tr("Cost")], self._preview)
        self.table.setMaximumHeight(9 * self.table.fontMetrics().height())
        self.table.header().setStretchLastSection(False)
        self.column.addWidget(self.table)

    def run(self) -> None:
        self.show()
        self.start(lambda watch: self.steering.alternatives(ALTERNATIVES, watch), self._list)

    def apply(self) -> None:
        if self.choices:
            index, guide = self.table.currentIndex().row(), self.steering.guide()
            self.steering.use(self.choices[index])
            recording.log("use_alternative", guide, index)
            self.close()

    def show_state(self) -> None:
        super().show_state()
        if self.ok is not None:
            self.ok.setText(tr("Accept"))
            self.ok.setEnabled(bool(self.choices))

    def _list(self, choices: list[Alternative]) -> None:
        self.choices = choices
        for number, each in enumerate(choices, 1):
            name = (
                tr("{n} (now)", n=number)
                if each.outcome.route == self.steering.route
                else str(number)
            )
            cells = [name, length_text(each.length), str(each.bends), f"{each.cost:.0f}"]
            self.table.addTopLevelItem(QtWidgets.QTreeWidgetItem(cells))
        self.table.setCurrentItem(self.table.topLevelItem(0))
        self.table.setFocus()
        several = tr("Step through the routes with a click or the arrow keys.")
        self.say(
            several
            if len(choices) > 1
            else tr("No other route that is really different was found.")
        )
        self.show_state()

    def _preview(self, row: int) -> None:
        lines = [each.outcome.route.corners for each in self.choices if each.outcome.route]
        self.overlay.show(lines, FAINT, width=1)
        self.overlay.add(lines[row : row + 1], CHOSEN, width=5)


class PinPanel(WorkPanel):
    def __init__(self, guide: Any) -> None:
        super().__init__(guide.Document, tr("Pin a straight of {name}", name=guide.Label), "pin")
        self.steering = pinning.steering_for(guide)
        assert self.steering.route is not None
        self.route, self._ranges = self.steering.route, dict[int, Any]()
        self.straight = QtWidgets.QComboBox()
        for k in range(len(self.route.straights)):
            name = piece_label(guide.Label, 2 * k, self.route.pieces[2 * k])
            pinned = k in self.steering.pins
            self.straight.addItem(tr("{name} (pinned)", name=name) if pinned else name)
        self.straight.currentIndexChanged.connect(lambda _: self._choose())
        self.length = NumberField("Length", tr("Length"), self._look)
        self.range, self.unpin = note(""), button(tr("Unpin"), self._unpin)
        self.rows.addRow(self.straight)
        self.rows.addRow(tr("Length"), self.length.widget)
        self.rows.addRow(self.range)
        self.rows.addRow(self.unpin)
        self.progress.setTextVisible(False)

    def run(self, picked: list[Pick]) -> None:
        self.show(picked)
        self._choose()

    def picked(self, pick: Pick) -> None:
        guide = self.steering.guide()
        if Piece.describes(pick.obj) and pick.obj in guide.Pieces:
            self.straight.setCurrentIndex(guide.Pieces.index(pick.obj) // 2)
        elif pick.obj == guide and pick.point is not None:
            place = nearest_on(self.route.corners, pick.point)[0]
            self.straight.setCurrentIndex(min(int(place), len(self.route.bends)))

    def apply(self) -> None:
        number = self.straight.currentIndex() + 1
        recording.call("pin", self.steering.guide(), number, self.length.get())
        self.close()

    def _unpin(self) -> None:
        with reporting(self.warn):
            recording.call("unpin", self.steering.guide(), self.straight.currentIndex() + 1)
            self.close()

    def _choose(self) -> None:
        index = self.straight.currentIndex()
        self.length.set(self.route.straights[index])
        self.unpin.setEnabled(index in self.steering.pins)
        self.range.setText("")
        self._look()

    def _look(self) -> None:
        if self.job is not None:
            self.job.abandon()
        self.job, steering, index = None, self.steering, self.straight.currentIndex()
        self.show_state()

        def work(watch: Watch) -> Route | None:
            if index not in self._ranges:
                self._ranges[index] = steering.what_if.pin_range(self.route, steering.pins, index)
            if watch.stop.is_set():
                return None
            return steering.what_if.refitted(self.route, {**steering.pins, index: length})

        with reporting(self.warn):
            length = self.length.get()
            self.start(work, self._preview)

    def _preview(self, route: Route | None) -> None:
        index = self.straight.currentIndex()
        self.range.setText(pinning.range_text(self._ranges[index]))
        self.overlay.show([route.corners] if route else [], CHOSEN, width=2)
        self.overlay.add([(route or self.route).corners[index : index + 2]], CHOSEN, width=6)
        if route is None:
            self.warn(tr("The other straights cannot make up for this length."))
        else:
            self.say(
                tr("The waveguide will be {length} long.", length=length_text(route.true_length))
            )


class MoveUnitPanel(WorkPanel):
    def __init__(self, guide: Any) -> None:
        super().__init__(
            guide.Document, tr("Move a unit to fit {name}", name=guide.Label), "move-unit"
        )
        self.trials, self.object_name = unit_moves.trials_of(guide), guide.Name
        if not self.trials:
            text = "{name} ends right on both ports. Give a port a Tolerance to let its end float."
            raise InputError(tr(text, name=guide.Label))
        self.offers: dict[Any, unit_moves.PortMove] = {}  # by their buttons

    def run(self, unasked: bool = False) -> None:
        """`unasked`, it stays open only with an offer, and else reports in the status bar."""
        self.unasked = unasked
        self.show()
        self.start(lambda watch: [trial.judge(watch) for trial in self.trials], self._list)

    def apply(self) -> None:
        for choice, move in self.offers.items():
            if choice.isChecked():
                guide = self.doc.getObject(self.object_name)
                if not Waveguide.describes(guide) or move.port not in (guide.From, guide.To):
                    raise InputError(tr("The waveguide or one of its ports was deleted."))
                recording.call("move_unit", guide, move.port)
                Gui.Selection.clearSelection()
                self.close()

    def show_state(self) -> None:
        super().show_state()
        if self.ok is not None:
            self.ok.setText(tr("Move"))
            self.ok.setEnabled(bool(self.offers))

    def _list(self, moves: list[unit_moves.PortMove]) -> None:
        if self.unasked and all(move.objection for move in moves):
            pairs = zip(self.trials, moves, strict=True)
            inform(" ".join(f"{trial.text} {move.objection}" for trial, move in pairs))
            self.close()
            return
        self.say(tr("The waveguide ends within the port's tolerance, but not on the port."))
        for trial, move in zip(self.trials, moves, strict=True):
            verdict = move.objection or (
                tr("Without the move there is no route.")
                if move.bends_saved is None
                else tr("That saves {n} bends and collides with nothing.", n=move.bends_saved)
            )
            self.rows.addRow(note(f"{trial.text} {verdict}"))
            ends = np.array([trial.origin, np.add(trial.origin, move.shift)])
            self.overlay.add([ends, *cross_lines(ends[1], 3)], CHOSEN)
            if not move.objection:
                choice = QtWidgets.QRadioButton(
                    tr("Move {unit}", unit=trial.unit.replace("&", "&&"))
                )
                self.rows.addRow(choice)
                choice.setChecked(not self.offers)
                self.offers[choice] = move
        self.show_state()
