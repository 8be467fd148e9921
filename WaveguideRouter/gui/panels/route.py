"""Route: pick two ports, watch the best route so far, and accept it or cancel."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document.actions import routing
from WaveguideRouter.document.actions.unit_moves import shifts_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import inform, reporting
from WaveguideRouter.gui.panels.advanced import Advanced, keywords_of
from WaveguideRouter.gui.panels.steering import MoveUnitPanel
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.scene.spotlight import show_blockage, zoom_to
from WaveguideRouter.gui.selection import Pick, port_near
from WaveguideRouter.gui.widgets import button
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.model.route import Outcome, Route


class RoutePanel(WorkPanel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Route waveguide"), "route")
        self.best: Outcome | None = None
        self.blocked_at: Vector | None = None
        self.options = Options()
        self.ends = QtWidgets.QComboBox(), QtWidgets.QComboBox()
        for title, box in zip((tr("From"), tr("To")), self.ends, strict=True):
            box.addItem("", "")
            for port in Port.all_in(doc):
                box.addItem(port.Label, port.Name)
            self.rows.addRow(title, box)
        self.progress.setTextVisible(False)
        self.summary = QtWidgets.QLabel()
        self.summary.setWordWrap(True)
        self.column.addWidget(self.summary)
        self.zoom = button(tr("Zoom to the blockage"), self._zoom)
        self.custom = button(tr("Route with custom bends"), self._allow_custom_bends)
        self.custom.setToolTip(
            tr("Allow made-to-order angles in this document, and use the fewest")
        )
        for offer in (self.zoom, self.custom):
            self.column.addWidget(offer)
            offer.hide()
        self.advanced = Advanced(self.column)
        self.say(tr("Pick the first port in the 3D view."))

    def show(self, picked: Iterable[Pick] = ()) -> None:
        chosen = list({port_near(pick, self.doc) or pick.obj: pick for pick in picked}.values())
        super().show(chosen if len(chosen) <= 2 else ())
        self.show_state()
        if len(chosen) > 2:
            self.warn(tr("{count} objects are selected: pick two ports.", count=len(chosen)))

    def picked(self, pick: Pick) -> None:
        obj = port_near(pick, self.doc) or pick.obj
        if self.job is not None:
            return
        if Waveguide.describes(obj):
            ports = [obj.From, obj.To]
        elif not Port.describes(obj):
            raise InputError(tr("{name} is not a port: pick a port's arrow.", name=obj.Label))
        else:
            start, end = self._ports()
            ports = [start, obj] if start not in (None, obj) and end is None else [obj, None]
        for box, port in zip(self.ends, ports, strict=True):
            box.setCurrentIndex(max(0, box.findData(port.Name)) if port else 0)
        if all(ports):
            self._start()
        else:
            self.say(tr("Pick the second port in the 3D view."))

    def apply(self) -> None:
        if self.job is None:
            self._start()
        elif self.best is not None:
            self._finish(self.best)

    def _ports(self) -> list[Any]:
        return [self.doc.getObject(box.currentData() or "") for box in self.ends]

    def _zoom(self) -> None:
        if self.blocked_at is not None:
            zoom_to(self.doc, self.blocked_at)

    def _allow_custom_bends(self) -> None:
        with reporting(self.warn):
            self._start(custom_bends=True)

    def _start(self, custom_bends: bool = False) -> None:
        self.zoom.hide()
        self.custom.hide()
        start, end = self._ports()
        if start is None or end is None:
            raise InputError(tr("Pick two ports, in the 3D view or from the lists."))
        self.announce(tr("Reading the equipment…"))
        self.request = routing.gather(start, end, custom_bends=custom_bends)
        self.options = self.advanced.options()
        problem, options, self.best = self.request.problem, self.options, None
        self.overlay.show([])
        hardware = self.request.hardware
        self.start(lambda watch: routing.search(problem, options, watch, hardware), self._finish)

    def found(self, outcome: Outcome) -> None:
        if outcome.route is not None:
            self.best = outcome
            self.overlay.show([outcome.route.corners])
            self.summary.setText(tr("Best so far: {route}", route=figures_of(outcome.route)))
            self.show_state()

    def _finish(self, outcome: Outcome) -> None:
        if self.job is not None:
            self.job.abandon()
            self.job = None
            self.show_state()
        request = self.request
        if set(self._ports()) != {request.start, request.end}:
            raise InputError(tr("A port was deleted during the search."))
        if outcome.route is None:
            self.blocked_at = outcome.blocked_at
            show_blockage(self.overlay, self.doc, outcome.blocked_at, outcome.blocked_by)
            self.zoom.setVisible(outcome.blocked_at is not None)
            self.custom.setVisible(routing.needs_custom_bends(request.problem))
            self.warn(outcome.reason)
            return
        guide = routing.place(request, outcome)
        keywords = keywords_of(self.options) | {"custom_bends": request.custom_bends or None}
        recording.log("route", request.start, request.end, **keywords)
        inform(f"{guide.Label}: {figures_of(outcome.route)}")
        Gui.Selection.clearSelection()
        self.close()
        if shifts_of(guide):  # FreeCAD must be done with this panel first
            QtCore.QTimer.singleShot(0, lambda: _offer_move(guide))

    def show_state(self) -> None:
        super().show_state()
        busy = self.job is not None
        for widget in (*self.ends, self.advanced.body):
            widget.setEnabled(not busy)
        self.summary.setVisible(busy and self.best is not None)
        if self.ok is not None:
            self.ok.setText(tr("Accept") if busy else tr("Route"))
            self.ok.setEnabled(not busy or self.best is not None)


def _offer_move(guide: Any) -> None:
    if not Gui.Control.activeDialog():
        with reporting(inform):
            MoveUnitPanel(guide).run(unasked=True)


def figures_of(route: Route) -> str:
    text = "{length}, 1 bend" if len(route.bends) == 1 else "{length}, {n} bends"
    return tr(text, length=length_text(route.true_length), n=len(route.bends))
