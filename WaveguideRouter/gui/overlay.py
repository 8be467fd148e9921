"""Previews: lines drawn over the 3D view, which are no part of the document."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCADGui as Gui
import numpy as np
from pivy import coin

from WaveguideRouter.document.solids import rectangle
from WaveguideRouter.model.frames import Array, Pose, Vector
from WaveguideRouter.model.gauge import Gauge

PREVIEW, FAULT = (1.0, 0.55, 0.0), (1.0, 0.1, 0.1)


def flat_style(colour: Vector, width: float) -> Any:
    """A node for things that are unlit and cannot be picked."""
    node = coin.SoSeparator()
    pick, light = coin.SoPickStyle(), coin.SoLightModel()
    style, paint = coin.SoDrawStyle(), coin.SoBaseColor()
    pick.style, light.model = coin.SoPickStyle.UNPICKABLE, coin.SoLightModel.BASE_COLOR
    style.lineWidth, paint.rgb = width, colour
    for child in (pick, light, style, paint):
        node.addChild(child)
    return node


def coordinates(points: Iterable[Any]) -> Any:
    node, values = coin.SoCoordinate3(), [tuple(map(float, point)) for point in points]
    node.point.setValues(0, len(values), values)
    return node


class Overlay:
    def __init__(self, doc: Any) -> None:
        self._node = coin.SoAnnotation()
        views = Gui.getDocument(doc.Name).mdiViewsOfType("Gui::View3DInventor")
        self._scenes = [view.getSceneGraph() for view in views]
        for scene in self._scenes:
            scene.ref()  # the view may close first
            scene.addChild(self._node)
        self.lines: list[Array] = []

    def show(self, lines: Iterable[Array], colour: Vector = PREVIEW) -> None:
        """Replace what is shown by these polylines."""
        self.lines = list(lines)
        self._node.removeAllChildren()
        if self.lines:
            node, strips = flat_style(colour, 3), coin.SoLineSet()
            strips.numVertices.setValues(0, len(self.lines), [len(line) for line in self.lines])
            node.addChild(coordinates(np.vstack(self.lines)))
            node.addChild(strips)
            self._node.addChild(node)

    def close(self) -> None:
        while self._scenes:
            scene = self._scenes.pop()
            scene.removeChild(self._node)
            scene.unref()


def port_lines(pose: Pose, gauge: Gauge) -> list[Array]:
    """A rectangle and an arrow."""
    arrow = np.array([(0, 0, 0), (0, 0, 2), (0, 0.3, 1.4), (0, -0.3, 1.4), (0, 0, 2)])
    lines = rectangle(gauge.inner), arrow * gauge.inner[0], arrow[:, [1, 0, 2]] * gauge.inner[0]
    return [line @ pose.frame.T + pose.point for line in lines]


def cross_lines(point: Vector, size: float) -> list[Array]:
    return [np.array([-axis, axis]) * size + point for axis in np.eye(3)]
