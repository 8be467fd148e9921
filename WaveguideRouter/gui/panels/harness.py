"""The task panel of Connect, and locking."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document.actions.connections import connect
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import Offer, reporting
from WaveguideRouter.gui.panels.ends import NewPorts, Spot, distinct, end_at, label_of, require_end
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import flag_value
from WaveguideRouter.gui.selection import Pick, picked_waveguides
from WaveguideRouter.gui.widgets import Button
from WaveguideRouter.model.errors import InputError


class ConnectPanel(TaskPanel):
    """Stays open, so that one pair after another can be clicked, unless it is for one pair only."""

    def __init__(self, doc: Any, one_pair: bool = False) -> None:
        super().__init__(doc, tr("Connect ports"), "connect")
        self.ends: list[Any] = []
        self.one_pair = one_pair
        self.new_ports = NewPorts(doc, self.rows, self._show_ends)
        self.say(tr("Pick the first port in the 3D view, or a face for a new port."))

    def picked(self, pick: Pick) -> None:
        require_end(end := end_at(pick, self.doc))
        self._forget_deleted()
        self.ends = [*self.ends, end] if len(self.ends) == 1 and end not in self.ends else [end]
        plain = self._show_ends()
        if len(self.ends) == 1:
            self.say(tr("From {name}: pick the second port or face.", name=label_of(end)))
        elif plain:
            text = tr("These faces have no standard opening. Choose a gauge, and click Connect.")
            self.say(text, Offer(tr("Connect"), self._connect))
        else:
            self.attempt(self._connect)

    def getStandardButtons(self) -> int:
        return flag_value(Button.Close)

    def _forget_deleted(self) -> None:
        self.ends = [end for end in self.ends if isinstance(end, Spot) or end in self.doc.Objects]

    def _show_ends(self) -> bool:
        self._forget_deleted()
        with reporting(self.warn):
            self.overlay.show(self.new_ports.lines(self.ends))
        return self.new_ports.ask_for(self.ends)

    def _connect(self) -> None:
        self._forget_deleted()
        if len(self.ends) < 2:
            raise InputError(tr("A port was deleted: pick another."))
        with self.new_ports.made(self.ends, tr("Connect ports")) as (start, end):
            guide = connect(start, end)
        recording.log("connect", start, end)
        self.ends = []
        self._show_ends()
        text = "{name} joins {start} to {end}. Pick the next two ports."
        self.say(tr(text, name=guide.Label, start=start.Label, end=end.Label))
        if self.one_pair:
            Gui.Selection.clearSelection()
            self.close()


def connect_ports(doc: Any, picked: Iterable[Pick]) -> None:
    chosen = distinct(picked, doc)
    if len(chosen) == 2 and all(map(Port.describes, chosen)):
        recording.call("connect", *chosen)
        Gui.Selection.clearSelection()
    else:
        ConnectPanel(doc, len(chosen) == 2).show(chosen.values() if len(chosen) <= 2 else ())


def toggle_lock(doc: Any) -> None:
    guides = picked_waveguides()
    unlock = guides and all(guide.Locked for guide in guides)
    recording.call("lock", *guides, locked=False if unlock else None)
