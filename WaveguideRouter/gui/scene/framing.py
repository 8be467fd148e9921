"""Bringing the whole of a new document into view."""

from __future__ import annotations

from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.gui.qt import QtWidgets

EXAMPLE_VIEW = App.Rotation(App.Vector(0, 0, 1), 27).multiply(App.Rotation(App.Vector(1, 0, 0), 54))
_OVERLAY_WIDTH = 400  # pixels; it is laid out only once a first document shows


def show_whole(doc: Any, turn: Any, margin: float = 1.0) -> Any:
    """At once: an animated turn would go on after the fit, and leave a part out of sight."""
    view = Gui.getDocument(doc.Name).ActiveView
    animated = view.isAnimationEnabled()
    view.setAnimationEnabled(False)
    view.setCameraOrientation(turn.Q)
    view.fitAll()
    view.setAnimationEnabled(animated)
    if hasattr(camera := view.getCameraNode(), "height"):
        camera.height.setValue(camera.height.getValue() * margin)
    return view


def frame_example(doc: Any, beside_tasks: bool = True) -> Any:
    """FreeCAD fits the sphere round a model, which this one does not fill."""
    view = show_whole(doc, EXAMPLE_VIEW, margin=0.9)
    if beside_tasks and hasattr(camera := view.getCameraNode(), "height"):
        aside = EXAMPLE_VIEW.multVec(App.Vector(_covered() / 2 * camera.height.getValue(), 0, 0))
        camera.position.setValue(*(App.Vector(*camera.position.getValue().getValue()) + aside))
    return view


def _covered() -> float:
    """How much of the view's right side the task overlay of FreeCAD 1.1 takes, in heights."""
    window = Gui.getMainWindow()
    area = window.findChild(QtWidgets.QMdiArea)
    overlay = window.findChild(QtWidgets.QTabWidget, "OverlayRight")
    if overlay is None or not overlay.count():
        return 0.0
    width = overlay.width() if overlay.isVisible() else _OVERLAY_WIDTH
    return float(min(width, max(area.width() - area.height(), 0)) / area.height())
