"""The report's plots of loss over the band, as inline SVG."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from html import escape

import numpy as np

from WaveguideRouter.fabrication.report import Entry
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.rf import loss

COLOURS = ("#c2571a", "#1f6fb5", "#2e8b57", "#a23b72", "#b8860b", "#5b4bb7", "#0f8b8d", "#7a5230")
_WIDTH = 1000
_FEW = 12  # with more waveguides, the curves are thinner


def loss_plot(entries: Sequence[tuple[int, Entry]], rules: LossRules) -> str:
    """Waveguides of one gauge, each with its place in the report."""
    gauge, working = entries[0][1].connection.gauge, entries[0][1].loss.frequency
    low, high = loss.band(gauge)
    frequencies = np.linspace(low, high, 31)
    curves = [loss.sweep(gauge, e.route, rules, e.fitting, frequencies)[0] for _, e in entries]
    top = max(1e-6, max(float(curve.max()) for curve in curves)) * 1.05
    left, right, upper, bottom = 64, _WIDTH - 170, 22, 300

    def x_of(frequency: Array | float) -> Array:
        return np.asarray(left + (frequency - low) / (high - low) * (right - left))

    def y_of(decibels: Array | float) -> Array:
        return np.asarray(bottom - decibels / top * (bottom - upper))

    shapes = [_text((left + right) / 2, bottom + 40, "Frequency, GHz", "middle")]
    shapes.append(_text(left - 8, upper - 8, "Loss, dB", "end"))
    for tick in _ticks(low, high):
        shapes.append(f'<path class="grid" d="M{x_of(tick):.1f} {upper}V{bottom}"/>')
        shapes.append(_text(float(x_of(tick)), bottom + 18, f"{tick:g}", "middle"))
    for tick in _ticks(0.0, top):
        shapes.append(f'<path class="grid" d="M{left} {y_of(tick):.1f}H{right}"/>')
        shapes.append(_text(left - 8, float(y_of(tick)) + 4, f"{tick:g}", "end"))
    if low <= working <= high:
        shapes.append(f'<path class="working" d="M{x_of(working):.1f} {upper}V{bottom}"/>')
        shapes.append(_text(float(x_of(working)), upper - 8, f"{working:.4g} GHz", "middle"))
    width, free_from = 2 if len(entries) <= _FEW else 0.8, 0.0
    for (k, entry), curve in sorted(zip(entries, curves, strict=True), key=lambda p: -p[1][-1]):
        path = _path(np.c_[x_of(frequencies), y_of(curve)])
        shapes.append(
            f'<a href="#w{k}" class="curve"><title>{escape(entry.name)}</title>'
            f'<path d="{path}" stroke="{colour(k)}" stroke-width="{width}"/></a>'
        )
        if (y := float(y_of(curve[-1])) + 4) >= free_from:
            shapes.append(_text(right + 8, y, _short(entry.name), "start"))
            free_from = y + 14
    return _svg(_WIDTH, bottom + 50, f"Loss of the {gauge.name} waveguides", shapes)


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def _ticks(low: float, high: float) -> Iterator[float]:
    power = 10 ** math.floor(math.log10((high - low) / 5))
    step = next(power * k for k in (1, 2, 5, 10) if (high - low) / (power * k) <= 8)
    for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1):
        yield k * step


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
