"""Route: pick two ports, watch the best route so far, and accept it or cancel."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import FreeCADGui as Gui

from WaveguideRouter import pipeline
from WaveguideRouter.document.actions import routing
from WaveguideRouter.document.actions.unit_moves import shifts_of
from WaveguideRouter.document.gathering.coverage import warn_of_gaps
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import inform, mention_gaps, reporting
from WaveguideRouter.gui.panels.advanced import Advanced, keywords_of
from WaveguideRouter.gui.panels.ends import NewPorts, Spot, distinct, end_at, require_end
from WaveguideRouter.gui.panels.steering import MoveUnitPanel
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.scene.spotlight import show_blockage, zoom_to
from WaveguideRouter.gui.selection import Pick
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
                box.addItem(name_of(port), port.Name)
            box.activated.connect(lambda _: self._show_ends())
            self.rows.addRow(title, box)
        self._spots: dict[str, Spot] = {}  # by their keys in the lists
        self.new_ports = NewPorts(doc, self.rows, self._show_ends)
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
        self.say(tr("Pick the first port in the 3D view, or a face for a new port."))

    def show(self, picked: Iterable[Pick] = ()) -> None:
        chosen = list(distinct(picked, self.doc).values())
        super().show(chosen if len(chosen) <= 2 else ())
        self.show_state()
        if len(chosen) > 2:
            text = "{count} objects are selected: pick two ports or faces."
            self.warn(tr(text, count=len(chosen)))

    def picked(self, pick: Pick) -> None:
        if self.job is not None:
            return
        obj = end_at(pick, self.doc)
        if Waveguide.describes(obj):
            ends = [obj.From, obj.To]
        else:
            require_end(obj)
            start, end = self._ends()
            ends = [start, obj] if start not in (None, obj) and end is None else [obj, None]
        for box, each in zip(self.ends, ends, strict=True):
            box.setCurrentIndex(self._row_of(each))
        plain = self._show_ends()
        if not all(ends):
            self.say(tr("Pick the second port or face in the 3D view."))
        elif plain:
            self.say(tr("These faces have no standard opening. Choose a gauge, and click Route."))
        else:
            self._start()

    def apply(self) -> None:
        if self.job is None:
            self._start()
        elif self.best is not None:
            self._finish(self.best)

    def _row_of(self, end: Any) -> int:
        """In both lists. What they lack is added."""
        if end is None:
            return 0
        if not isinstance(end, Spot):
            text, key = name_of(end), end.Name
        else:
            text, key = tr("New port on {name}", name=end.name), f"#{len(self._spots)}"
            key = next((k for k, each in self._spots.items() if each == end), key)
            self._spots[key] = end
        for box in self.ends if self.ends[0].findData(key) < 0 else ():
            box.addItem(text, key)
        return int(self.ends[0].findData(key))

    def _ends(self) -> list[Any]:
        keys = (box.currentData() or "" for box in self.ends)
        return [self._spots.get(key) or self.doc.getObject(key) for key in keys]

    def _show_ends(self) -> bool:
        """Draw the ports that will be made. True if their gauge must be chosen."""
        ends = [end for end in self._ends() if end is not None]
        with reporting(self.warn):
            self.overlay.show(self.new_ports.lines(ends))
        return self.new_ports.ask_for(ends)

    def _zoom(self) -> None:
        if self.blocked_at is not None:
            zoom_to(self.doc, self.blocked_at)

    def _allow_custom_bends(self) -> None:
        with reporting(self.warn):
            self._start(custom_bends=True)

    def _start(self, custom_bends: bool = False) -> None:
        self.zoom.hide()
        self.custom.hide()
        self.best = None
        self.prepare(lambda: self._search(custom_bends))

    def _search(self, custom_bends: bool) -> None:
        ends = self._searched = self._ends()
        if not all(ends):
            raise InputError(tr("Pick two ports or faces, in the 3D view or from the lists."))
        if ends[0] == ends[1]:
            raise InputError(tr("A waveguide needs two different ports."))
        start, end = self.new_ports.planned(ends)
        self.request = routing.gather(start, end, custom_bends=custom_bends)
        self.show_gaps(warn_of_gaps(self.request.contents))
        self.options = self.advanced.options()
        problem, options = self.request.problem, self.options
        self._show_ends()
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
        if not all(self._ends()):
            raise InputError(tr("A port was deleted during the search."))
        if outcome.route is None:
            self.blocked_at = outcome.blocked_at
            show_blockage(self.overlay, self.doc, outcome.blocked_at, outcome.blocked_by)
            self.overlay.add(self.new_ports.lines(self._searched))
            self.zoom.setVisible(outcome.blocked_at is not None)
            self.custom.setVisible(pipeline.what_if(request.problem).needs_custom_bends())
            self.warn(outcome.reason)
            return
        with self.new_ports.made(self._searched, tr("Route waveguide")) as ports:
            if any(isinstance(end, Spot) for end in self._searched):
                request = replace(request, start=ports[0], end=ports[1])
            guide = routing.place(request, outcome)
        keywords = keywords_of(self.options) | {"custom_bends": request.custom_bends or None}
        recording.log("route", request.start, request.end, **keywords)
        inform(f"{guide.Label}: {figures_of(outcome.route)}")
        Gui.Selection.clearSelection()
        self.close()
        mention_gaps(self.gaps)
        if shifts_of(guide):  # FreeCAD must be done with this panel first
            QtCore.QTimer.singleShot(0, lambda: _offer_move(guide))

    def show_state(self) -> None:
        super().show_state()
        busy = self.job is not None
        for widget in (*self.ends, self.new_ports.box, self.advanced.body):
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
    text = "{length}, 1 bend" if route.turns == 1 else "{length}, {n} bends"
    return tr(text, length=length_text(route.true_length), n=route.turns)
