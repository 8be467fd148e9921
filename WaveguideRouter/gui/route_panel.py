"""Route: pick two ports, watch the best route so far, and accept it or cancel."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document import routing
from WaveguideRouter.document.port import Port
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.document.waveguide import Waveguide
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.advanced import Advanced, keywords_of
from WaveguideRouter.gui.messages import inform
from WaveguideRouter.gui.overlay import FAULT, cross_lines
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.selection import Pick, port_near
from WaveguideRouter.gui.work_panel import WorkPanel
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.route import Outcome, Route


class RoutePanel(WorkPanel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Route waveguide"), "route")
        self.best: Outcome | None = None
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

    def _start(self) -> None:
        start, end = self._ports()
        if start is None or end is None:
            raise InputError(tr("Pick two ports, in the 3D view or from the lists."))
        self.announce(tr("Reading the equipment…"))
        self.request, self.options = routing.gather(start, end), self.advanced.options()
        problem, options, self.best = self.request.problem, self.options, None
        self.overlay.show([])
        hardware = self.request.hardware
        self.start(lambda watch: routing.search(problem, options, watch, hardware), self._finish)

    def found(self, outcome: Outcome) -> None:
        if outcome.route is not None:
            self.best = outcome
            self.overlay.show([outcome.route.corners])
            self.summary.setText(tr("Best so far: {route}", route=_figures(outcome.route)))
            self.show_state()

    def _finish(self, outcome: Outcome) -> None:
        if self.job is not None:
            self.job.abandon()
            self.job = None
            self.show_state()
        self.overlay.show(cross_lines(outcome.blocked_at, 25) if outcome.blocked_at else [], FAULT)
        request = self.request
        if self._ports() != [request.start, request.end]:
            raise InputError(tr("A port was deleted during the search."))
        guide = routing.place(request, outcome)
        recording.log("route", request.start, request.end, **keywords_of(self.options))
        assert outcome.route is not None
        inform(f"{guide.Label}: {_figures(outcome.route)}")
        Gui.Selection.clearSelection()
        self.close()

    def show_state(self) -> None:
        super().show_state()
        busy = self.job is not None
        for widget in (*self.ends, self.advanced.body):
            widget.setEnabled(not busy)
        self.summary.setVisible(busy and self.best is not None)
        if self.ok is not None:
            self.ok.setText(tr("Accept") if busy else tr("Route"))
            self.ok.setEnabled(not busy or self.best is not None)


def _figures(route: Route) -> str:
    return tr("{length}, {n} bends", length=length_text(route.true_length), n=len(route.bends))
