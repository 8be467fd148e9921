"""A widget that draws one plot of the signal, in the colours of the theme."""

from __future__ import annotations

from typing import Any

import numpy as np

from WaveguideRouter.fabrication.curves import Plot, colour, ticks
from WaveguideRouter.gui.qt import QtCore, QtGui, QtWidgets

_NAMED = 8  # curves in the legend
_LIMIT = "#e53935"


class PlotView(QtWidgets.QWidget):  # type: ignore[misc,name-defined]
    def __init__(self) -> None:
        super().__init__()
        self.plot: Plot | None = None
        self.setMinimumSize(120, 16 * self.fontMetrics().height())

    def show_plot(self, plot: Plot) -> None:
        self.plot = plot
        self.update()

    def paintEvent(self, event: Any) -> None:
        if self.plot is not None:
            painter = QtGui.QPainter(self)
            try:
                painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
                self._paint(painter, self.plot)
            finally:
                painter.end()

    def _paint(self, painter: Any, plot: Plot) -> None:
        (low, high), (least, most), metrics = plot.band, plot.extent, self.fontMetrics()
        line, width = metrics.height(), metrics.horizontalAdvance
        ink, levels = self.palette().color(self.foregroundRole()), list(ticks(least, most))
        faint = QtGui.QColor(ink.red(), ink.green(), ink.blue(), 45)
        left, right = max(width(f"{each:g}") for each in levels) + 6, self.width() - line
        top = self._legend(painter, plot, ink) + line / 2
        bottom = self.height() - 2.3 * line

        def x_of(frequency: Any) -> Any:
            return left + (frequency - low) / (high - low) * (right - left)

        def y_of(value: Any) -> Any:
            return bottom - (np.clip(value, least, most) - least) / (most - least) * (bottom - top)

        def write(x: float, y: float, text: str) -> None:
            painter.setPen(ink)
            painter.drawText(QtCore.QPointF(x, y), text)

        def draw(pen: Any, xs: Any, ys: Any) -> None:
            painter.setPen(pen)
            points = [QtCore.QPointF(float(x), float(y)) for x, y in zip(xs, ys, strict=True)]
            painter.drawPolyline(QtGui.QPolygonF(points))

        for level in levels:
            draw(faint, (left, right), [y_of(level)] * 2)
            write(left - 4 - width(f"{level:g}"), float(y_of(level)) + line / 3, f"{level:g}")
        for tick in ticks(low, high):
            draw(faint, [x_of(tick)] * 2, (top, bottom))
            write(x_of(tick) - width(f"{tick:g}") / 2, bottom + line, f"{tick:g}")
        write((left + right - width("GHz")) / 2, bottom + 2 * line, "GHz")
        for curve in plot.curves:
            pen = QtGui.QPen(_shade(curve.number, ink), 2 if len(plot.curves) <= _NAMED else 1)
            draw(pen, x_of(curve.frequencies), y_of(curve.values))
        for limit in plot.limits:
            pen = QtGui.QPen(QtGui.QColor(_LIMIT), 1.5)
            pen.setStyle(QtCore.Qt.PenStyle.DashLine)
            draw(pen, (left, right), [y_of(limit)] * 2)

    def _legend(self, painter: Any, plot: Plot, ink: Any) -> float:
        """Returns the height that it takes."""
        metrics, x, y = self.fontMetrics(), 0.0, 0.0
        line = metrics.height()
        for curve in plot.curves if len(plot.curves) <= _NAMED else ():
            name = metrics.elidedText(curve.name, QtCore.Qt.TextElideMode.ElideRight, 8 * line)
            width = metrics.horizontalAdvance(name) + 1.6 * line
            x, y = (0.0, y + line) if x and x + width > self.width() else (x, y)
            painter.fillRect(
                QtCore.QRectF(x, y + line / 2, 0.7 * line, 3), _shade(curve.number, ink)
            )
            painter.setPen(ink)
            painter.drawText(QtCore.QPointF(x + line, y + metrics.ascent()), name)
            x += width
        return float(y + line * bool(x))


def _shade(number: int, ink: Any) -> Any:
    """The report's colours are too dark for a dark theme."""
    return QtGui.QColor(colour(number)).lighter(150 if ink.lightness() > 128 else 100)
