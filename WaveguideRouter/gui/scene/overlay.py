"""Previews: lines drawn over the 3D view, which are no part of the document."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
from pivy import coin

from WaveguideRouter.document.geometry.solids import rectangle
from WaveguideRouter.gui.scene.colours import PREVIEW
from WaveguideRouter.model.frames import Array, Pose, Vector
from WaveguideRouter.model.gauge import Gauge

_FACES = (0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)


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
        self._doc, self._node = doc, coin.SoAnnotation()
        views = Gui.getDocument(doc.Name).mdiViewsOfType("Gui::View3DInventor")
        self._scenes = [view.getSceneGraph() for view in views]
        for scene in self._scenes:
            scene.ref()  # the view may close first
            scene.addChild(self._node)
        self.lines: list[Array] = []
        self.labels: list[str] = []

    def show(self, lines: Iterable[Array], colour: Vector = PREVIEW, width: float = 3) -> None:
        """Replace what is shown by these polylines."""
        self.lines, self.labels = [], []
        self._node.removeAllChildren()
        self.add(lines, colour, width)

    def add(self, lines: Iterable[Array], colour: Vector = PREVIEW, width: float = 3) -> None:
        if added := list(lines):
            self.lines += added
            node, strips = flat_style(colour, width), coin.SoLineSet()
            strips.numVertices.setValues(0, len(added), [len(line) for line in added])
            node.addChild(coordinates(np.vstack(added)))
            node.addChild(strips)
            self._node.addChild(node)

    def add_boxes(self, boxes: Iterable[Array], colour: Vector) -> None:
        """See-through boxes, each given by its eight corners as `corners_of` lists them."""
        if faces := [corners[[*face, face[0]]] for corners in boxes for face in _FACES]:
            self.add(faces, colour, 2)
            node, paint, quads = flat_style(colour, 1), coin.SoMaterial(), coin.SoFaceSet()
            paint.diffuseColor, paint.transparency = colour, 0.85
            quads.numVertices.setValues(0, len(faces), [4] * len(faces))
            for child in (paint, coordinates(np.vstack([face[:4] for face in faces])), quads):
                node.addChild(child)
            self._node.addChild(node)

    def label(self, point: Vector, text: str, colour: Vector = (0.75, 0.0, 0.0)) -> None:
        """White on a coloured plate, at the end of a leader so that it does not hide the point."""
        self.labels.append(text)
        node, place = flat_style(colour, 1), coin.SoTranslation()
        views = Gui.getDocument(self._doc.Name).mdiViewsOfType("Gui::View3DInventor")
        turn = views[0].getCameraOrientation() if views else App.Rotation()
        end = np.add(point, tuple(turn.multVec(App.Vector(-25, 25, 0))))
        place.translation = tuple(map(float, end))
        node.addChild(coordinates([point, end]))
        node.addChild(coin.SoLineSet())
        plate = coin.SoType.fromName("SoFrameLabel").createInstance()
        plate.getField("backgroundColor").set(" ".join(map(str, colour)))
        quoted = text.replace("\\", "/").replace('"', '\\"')
        plate.getField("string").set(f'"{quoted}"')
        node.addChild(place)
        node.addChild(plate)
        self._node.addChild(node)

    def close(self) -> None:
        while self._scenes:
            scene = self._scenes.pop()
            scene.removeChild(self._node)
            scene.unref()


def port_lines(pose: Pose, gauge: Gauge, is_flipped: bool = False) -> list[Array]:
    """A rectangle, an arrow out of it, and a smaller one along the electric field."""
    arrow = np.array([(0, 0, 0), (0, 0, 2), (0, 0.3, 1.4), (0, -0.3, 1.4), (0, 0, 2)])
    lines = rectangle(gauge.inner), arrow * gauge.inner[0], arrow[:, [1, 0, 2]] * gauge.inner[0]
    field = arrow[:, ::-1] * (-0.5 if is_flipped else 0.5) * gauge.inner[0]
    return [line @ pose.frame.T + pose.point for line in (*lines, field)]


def cross_lines(point: Vector, size: float) -> list[Array]:
    return [np.array([-axis, axis]) * size + point for axis in np.eye(3)]
