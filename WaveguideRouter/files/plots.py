"""Plots over the band, as inline SVG."""

from __future__ import annotations

from html import escape

import numpy as np

from WaveguideRouter.fabrication.curves import Plot, colour, ticks
from WaveguideRouter.model.frames import Array

_WIDTH = 1000
_FEW = 12  # with more waveguides, the curves are thinner


def svg_plot(plot: Plot) -> str:
    """Each curve is a link to the row of its waveguide."""
    (low, high), (least, most) = plot.band, plot.extent
    left, right, upper, bottom = 64, _WIDTH - 170, 26, 250

    def x_of(frequency: Array | float) -> Array:
        return np.asarray(left + (frequency - low) / (high - low) * (right - left))

    def y_of(value: Array | float) -> Array:
        share = (np.clip(value, least, most) - least) / (most - least)
        return np.asarray(bottom - share * (bottom - upper))

    shapes = [_text((left + right) / 2, bottom + 40, "Frequency, GHz", "middle")]
    shapes.append(_text(left, upper - 10, plot.title, "start"))
    for tick in ticks(low, high):
        shapes.append(f'<path class="grid" d="M{x_of(tick):.1f} {upper}V{bottom}"/>')
        shapes.append(_text(float(x_of(tick)), bottom + 18, f"{tick:g}", "middle"))
    for tick in ticks(least, most):
        shapes.append(f'<path class="grid" d="M{left} {y_of(tick):.1f}H{right}"/>')
        shapes.append(_text(left - 8, float(y_of(tick)) + 4, f"{tick:g}", "end"))
    width, free_from = 2 if len(plot.curves) <= _FEW else 0.8, 0.0
    for curve in sorted(plot.curves, key=lambda each: -each.values[-1]):
        path, k = _path(np.c_[x_of(curve.frequencies), y_of(curve.values)]), curve.number
        shapes.append(
            f'<a href="#w{k}" class="curve"><title>{escape(curve.name)}</title>'
            f'<path d="{path}" stroke="{colour(k)}" stroke-width="{width}"/></a>'
        )
        y = float(y_of(curve.values[-1])) + 4
        if y >= free_from or len(plot.curves) <= _FEW // 2:
            shapes.append(_text(right + 8, y := max(y, free_from), _short(curve.name), "start"))
            free_from = y + 14
    for limit in plot.limits:
        shapes.append(f'<path class="limit" d="M{left} {y_of(limit):.1f}H{right}"/>')
    if plot.working and low <= plot.working <= high:
        shapes.append(f'<path class="working" d="M{x_of(plot.working):.1f} {upper}V{bottom}"/>')
    return _svg(_WIDTH, max(bottom + 50, free_from), plot.title, shapes)


def _short(name: str) -> str:
    return name if len(name) <= 22 else name[:21] + "…"


def _path(points: Array) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())


def _text(x: float, y: float, text: str, anchor: str) -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f"<text {place}>{escape(text)}</text>"


def _svg(width: float, height: float, label: str, shapes: list[str]) -> str:
    opening = (
        f'<svg viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(label)}">'
    )
    return "\n".join([opening, *shapes, "</svg>"])
