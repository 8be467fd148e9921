"""Dragging points in the 3D view: along one of three arrows, or by the point across the view.

It takes the mouse from Qt before FreeCAD sees it, so it works alike in every navigation style.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import permutations
from typing import Any

import FreeCADGui as Gui
import numpy as np
from pivy import coin

from WaveguideRouter.gui.qt import QtCore, QtWidgets, mouse_position
from WaveguideRouter.gui.scene.colours import X_AXIS, Y_AXIS, Z_AXIS
from WaveguideRouter.gui.scene.overlay import Overlay
from WaveguideRouter.gui.scene.spotlight import view_of
from WaveguideRouter.model.frames import Array, Vector, vector

Event = QtCore.QEvent.Type
COLOURS = X_AXIS, Y_AXIS, Z_AXIS
ARROW, GRIP, JITTER = 90, 12, 3  # pixels


class Dragger(QtCore.QObject):  # type: ignore[misc]
    def __init__(
        self,
        doc: Any,
        frame: Array,
        *,
        chosen: Callable[[int], None],
        moved: Callable[[Vector], None],
        released: Callable[[], None],
        deleted: Callable[[], None],
    ) -> None:
        """The arrows lie along the axes of `frame`, each coloured as the nearest global one."""
        super().__init__()
        self._chosen, self._moved, self._released, self._deleted = chosen, moved, released, deleted
        order = max(permutations(range(3)), key=lambda o: np.abs(frame[range(3), o]).sum())
        self.axes = np.array(
            [frame[:, j] * np.copysign(1, frame[i, j]) for i, j in enumerate(order)]
        )
        self.points: list[Vector] = []
        self.current = -1
        self.dragging = False
        self._grip: tuple[Array, Array, int | None] | None = None  # the pixel, point and axis
        self._doc, self._arrows = doc, [Overlay(doc) for _ in COLOURS]
        self._area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea)
        self._watched = self._area.findChildren(QtWidgets.QGraphicsView)
        for widget in self._watched:
            widget.installEventFilter(self)
            widget.viewport().installEventFilter(self)

    def show(self, points: Sequence[Vector], current: int) -> None:
        self.points, self.current = list(points), current
        self._draw()

    def close(self) -> None:
        for widget in self._area.findChildren(QtWidgets.QGraphicsView):
            widget.removeEventFilter(self)
            widget.viewport().removeEventFilter(self)
        self.current = -1
        for arrow in self._arrows:
            arrow.close()

    def tip(self, axis: int) -> Array:
        point = np.array(self.points[self.current])
        return np.asarray(point + self.axes[axis] * ARROW * self._pixel_size(point))

    def eventFilter(self, widget: Any, event: Any) -> bool:
        kind = event.type()
        if kind in (Event.ShortcutOverride, Event.KeyPress):
            if event.key() != QtCore.Qt.Key.Key_Delete or self.current < 0 or self._grip:
                return False
            event.accept()
            if kind == Event.KeyPress:
                self._deleted()
            return True
        if kind == Event.Wheel:
            QtCore.QTimer.singleShot(0, self._draw)
        if kind not in (Event.MouseButtonPress, Event.MouseMove, Event.MouseButtonRelease):
            return False
        left = event.button() == QtCore.Qt.MouseButton.LeftButton
        if self._grip is None:
            if kind == Event.MouseButtonRelease:
                self._draw()
            alone = left and event.buttons() == event.button() and kind == Event.MouseButtonPress
            return alone and self._is_ours(widget) and self._grab(self._pixel(widget, event))
        if kind == Event.MouseMove:
            self._drag(self._pixel(widget, event))
        elif left and kind == Event.MouseButtonRelease:
            dragged, self._grip, self.dragging = self.dragging, None, False
            if dragged:
                self._released()
        return True

    def _is_ours(self, widget: Any) -> bool:
        window, shown = self._area.activeSubWindow(), Gui.ActiveDocument
        active = window is not None and window.isAncestorOf(widget)
        return bool(active and shown and shown.Document == self._doc and self._view())

    def _grab(self, pixel: Array) -> bool:
        gaps = [np.linalg.norm(self._project(point) - pixel) for point in self.points]
        axis = None
        if gaps and min(gaps) <= GRIP:
            self._chosen(int(np.argmin(gaps)))
        elif self.current >= 0:
            start = self._project(self.points[self.current])
            ends = np.array([self._project(self.tip(k)) for k in range(3)]) - start
            shares = np.clip(ends @ (pixel - start) / ((ends**2).sum(axis=1) + 1e-9), 0, 1)
            misses = np.linalg.norm(start + shares[:, None] * ends - pixel, axis=1)
            if misses.min() > GRIP / 1.5:
                return False
            axis = int(misses.argmin())
        else:
            return False
        self._grip = pixel, np.array(self.points[self.current]), axis
        return True

    def _drag(self, pixel: Array) -> None:
        assert self._grip is not None
        began, point, axis = self._grip
        if not self.dragging and np.linalg.norm(pixel - began) < JITTER:
            return
        self.dragging = True
        size, moved = self._pixel_size(point), pixel - began
        if axis is None:
            shift = moved @ self._camera_axes()[:2] * size
        else:
            step = self.axes[axis] * ARROW * size
            along = self._project(point + step) - self._project(point)
            shift = step * (moved @ along) / (along @ along + 1e-9)
        self._moved(vector(point + shift))

    def _draw(self) -> None:
        for k, (arrow, colour) in enumerate(zip(self._arrows, COLOURS, strict=True)):
            lines = []
            if self.current >= 0 and self._view():
                point, tip = np.array(self.points[self.current]), self.tip(k)
                neck, width = tip + (point - tip) / 5, np.linalg.norm(tip - point) / 16
                sides = np.delete(self.axes, k, axis=0) * width
                lines = [
                    np.array([point, tip]),
                    *(np.array([neck + s, tip, neck - s, neck + s]) for s in sides),
                ]
            arrow.show(lines, colour)

    def _view(self) -> Any:
        return view_of(self._doc)

    def _pixel(self, widget: Any, event: Any) -> Array:
        """Upwards from the lower left corner, in the view's own pixels."""
        (width, height), spot = self._view().getSize(), mouse_position(event)
        return np.array(
            [spot.x() / widget.width() * width, (1 - spot.y() / widget.height()) * height]
        )

    def _project(self, point: Any) -> Array:
        width, height = self._view().getSize()
        volume = self._view().getCameraNode().getViewVolume(width / height)
        if width < height:  # as Coin does to fit an upright view
            volume.scale(height / width)
        x, y, _ = volume.projectToScreen(coin.SbVec3f(*map(float, point))).getValue()
        return np.array([x * width, y * height])

    def _camera_axes(self) -> Array:
        return np.reshape(self._view().getCameraOrientation().toMatrix().A, (4, 4))[:3, :3].T

    def _pixel_size(self, point: Array) -> float:
        """In mm, at this point."""
        aside = self._project(point + 100 * self._camera_axes()[0]) - self._project(point)
        return 100 / max(float(np.linalg.norm(aside)), 1e-6)
