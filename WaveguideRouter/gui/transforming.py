"""Previewing a unit's waveguides while Transform drags it.

Until the mouse is let go, FreeCAD moves only the unit's picture, and tells nobody.
"""

from __future__ import annotations

from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.actions.dragging import Drag
from WaveguideRouter.document.geometry.placements import (
    array_of,
    container_placement,
    global_placement,
)
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.gui.qt import QtCore
from WaveguideRouter.gui.scene.colours import FAULT
from WaveguideRouter.gui.scene.overlay import Overlay
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.errors import InputError

_POLL_MS = 40


class DragPreview:
    current: DragPreview | None = None

    def __init__(self, view: Any) -> None:
        self._view, self._unit, self.overlay = view, view.Object, Overlay(view.Object.Document)
        self._drag: Drag | None = None
        self._job: Job | None = None
        self._shown: Any = None
        self._timer = QtCore.QTimer()
        self._timer.timeout.connect(self._poll)
        self._timer.start(_POLL_MS)

    def close(self) -> None:
        self._timer.stop()
        self._clear()
        self.overlay.close()

    def _clear(self) -> None:
        if self._job:
            self._job.abandon()
        self._drag = self._job = self._shown = None
        self.overlay.show([])

    def _poll(self) -> None:
        seen = _shown_placement(self._view)
        if seen is None or _is_same(seen, self._unit.Placement):
            if self._drag:
                self._clear()
        elif self._job is None and seen != self._shown:
            self._shown = seen
            with suppress(InputError):  # the waveguides say what is wrong themselves
                self._start(container_placement(self._unit) * seen)

    def _start(self, placement: Any) -> None:
        drag = self._drag = self._drag or Drag(self._unit)
        if drag.problem.connections:
            matrix = array_of((placement * global_placement(self._unit).inverse()).toMatrix())
            job = self._job = Job()
            job.start(lambda: drag.centrelines(matrix, Watch(stop=job.stop)), self._show)

    def _show(self, future: Future[Any]) -> None:
        self._job, (routes, failed) = None, future.result()
        self.overlay.show(routes)
        self.overlay.add(failed, FAULT)


class _Observer:
    def slotInEdit(self, view: Any) -> None:
        self.slotResetEdit(view)
        unit: Any = getattr(view, "Object", None)
        if hasattr(unit, "Placement") and Waveguide.all_in(unit.Document):
            DragPreview.current = DragPreview(view)

    def slotResetEdit(self, view: Any) -> None:
        if DragPreview.current:
            DragPreview.current.close()
        DragPreview.current = None

    slotDeletedDocument = slotResetEdit


@cache
def preview_drags() -> None:
    Gui.addDocumentObserver(_Observer())


def _is_same(seen: Any, placement: Any) -> bool:
    """The picture has single precision."""
    return bool(abs(array_of(seen.toMatrix()) - array_of(placement.toMatrix())).max() < 2e-3)


def _shown_placement(view: Any) -> Any | None:
    root = view.RootNode
    for node in map(root.getChild, range(root.getNumChildren())):
        if node.getField("translation") is not None and node.getField("rotation") is not None:
            shift, turn = (
                node.getField(f).getValue().getValue() for f in ("translation", "rotation")
            )
            return App.Placement(App.Vector(*shift), App.Rotation(*turn))
    return None
