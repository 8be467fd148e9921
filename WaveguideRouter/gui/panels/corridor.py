"""The task panel of Route Along Corridor, which shows the lanes before they are routed."""

from __future__ import annotations

from typing import Any

import numpy as np

from WaveguideRouter.document.actions.corridors import RouteAlong
from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import inform
from WaveguideRouter.gui.panels.work_panel import WorkPanel
from WaveguideRouter.gui.scene.colours import CHOSEN
from WaveguideRouter.gui.selection import picked_objects, picked_waveguides
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.route import Outcome


class CorridorPanel(WorkPanel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Route along a corridor"), "corridor")
        self.guides = picked_waveguides()
        lines = [obj for obj in picked_objects() if not role_of(obj)]
        if len(lines) != 1 or not self.guides:
            raise InputError(tr("Select one sketch or wire, and the waveguides that follow it."))
        self.corridor = lines[0]

    def run(self) -> None:
        self.show()
        self.prepare(self._show_lanes)

    def apply(self) -> None:
        if self.job is None:
            self.prepare(self._search)

    def show_state(self) -> None:
        super().show_state()
        if self.ok:
            self.ok.setEnabled(self.job is None)

    def _show_lanes(self) -> None:
        if not {self.corridor, *self.guides} <= set(self.doc.Objects):
            raise InputError(tr("The corridor or a waveguide was deleted: select them again."))
        self.request = RouteAlong(self.corridor, self.guides)
        lanes = self.request.lanes.values()
        self.overlay.show([np.array([each.point for each in lane]) for lane in lanes], CHOSEN)
        text = "{names} will run on these lanes. Their present waypoints are replaced."
        self.say(tr(text, names=", ".join(guide.Label for guide in self.guides)))

    def _search(self) -> None:
        self._show_lanes()
        job = self.request.job
        self.start(lambda watch: job.search(Options(), watch), self._finish)

    def _finish(self, outcomes: list[Outcome]) -> None:
        self.request.place(outcomes)
        if {self.corridor, *self.guides} <= set(self.doc.Objects):
            recording.log("route_along", self.corridor, *self.guides)
        inform(tr("Waveguides in the corridor: {count}.", count=len(self.guides)))
        self.close()
