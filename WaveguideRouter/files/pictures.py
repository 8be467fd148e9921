"""The report's drawings, as inline SVG: the harness, and loss over the band."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape

import numpy as np

from WaveguideRouter.fabrication import loss
from WaveguideRouter.fabrication.report import Entry, Report
from WaveguideRouter.model.frames import Array, frame_of, unit
from WaveguideRouter.model.gauge import Bend, Kind
from WaveguideRouter.model.hardware import Hardware, LossRules
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.model.route import Route

COLOURS = ("#c2571a", "#1f6fb5", "#2e8b57", "#a23b72", "#b8860b", "#5b4bb7", "#0f8b8d", "#7a5230")
_WIDTH, _TALLEST, _MARGIN = 1000, 760, 24
_LABELLED = 12  # with more waveguides, names show on pointing only


def harness_picture(report: Report, only: Wall | None = None) -> str:
    """From above the first wall, at a slant; or only what is within the reach of one wall."""
    lines = {k: _centreline(entry.route) for k, entry in enumerate(report.entries)}
    if only:
        lines = {k: line for k, line in lines.items() if _within(only, line.mean(axis=0))}
        units = (c for c in report.problem.components if _within(only, c.vertices.mean(axis=0)))
        brackets = (
            b
            for b in report.hardware.brackets
            if b.wall == only.name
            and any(report.entries[k].name == b.holds[0].guide for k in lines)
        )
        report = replace(
            report,
            problem=replace(report.problem, walls=(only,), components=tuple(units)),
            hardware=Hardware(brackets=tuple(brackets)),
        )
    problem = report.problem
    if not lines:
        return ""
    everything = [*lines.values(), *(np.array(wall.outline) for wall in problem.walls)]
    view = _view(report)
    if problem.walls:
        everything += [c.vertices for c in problem.components]
    flat = np.vstack(everything) @ view[:, :2]
    widest = max((entry.connection.gauge.outer[0] for entry in report.entries), default=10.0)
    low, size = flat.min(axis=0) - 2 * widest, np.ptp(flat, axis=0) + 4 * widest
    scale = min((_WIDTH - 2 * _MARGIN) / size[0], (_TALLEST - 2 * _MARGIN) / size[1])
    shift = np.array([(_WIDTH - size[0] * scale) / 2, _MARGIN]) - low * scale

    def drawn(points: Array) -> Array:
        return np.asarray(points @ view[:, :2] * scale + shift)

    def outline(points: Array) -> str:
        return _path(_hull(drawn(points))) + "Z"

    shapes = []
    for wall in problem.walls:
        rings = "".join(_path(drawn(np.array(ring))) + "Z" for ring in (wall.outline, *wall.holes))
        shapes.append(_shape("wall", rings, wall.name))
    solids = [c for c in problem.components if len(c.vertices)]
    for component in sorted(solids, key=lambda c: float(c.vertices.mean(axis=0) @ view[:, 2])):
        heights = component.vertices @ _up(report)
        lid = component.vertices[heights > heights.max() - 1e-3]
        shapes.append(_shape("unit", outline(component.vertices), component.name))
        shapes.append(_shape("lid", outline(lid), component.name) if len(lid) > 2 else "")
    for bracket in report.hardware.brackets:
        boxes = "".join(outline(box.corners) for box in bracket.boxes)
        shapes.append(_shape("bracket", boxes, ", ".join(hold.guide for hold in bracket.holds)))
    for k in sorted(lines, key=lambda k: float(lines[k].mean(axis=0) @ _up(report))):
        entry, path = report.entries[k], _path(drawn(lines[k]))
        width = max(1.2, sum(entry.connection.gauge.outer) / 2.6 * scale)
        flanges = "".join(outline(f.box.corners) for part in entry.parts for f in part.flanges)
        shapes.append(
            f'<a href="#w{k}" class="guide"><title>{escape(entry.name)}</title>'
            f'<path d="{path}" stroke="#fff" stroke-width="{width + 1.2:.1f}"/>'
            f'<path d="{path}" stroke="{colour(k) if entry.valid else "#e00"}" '
            f'stroke-width="{width:.1f}"/><path class="flange" d="{flanges}"/></a>'
        )
    for k, line in lines.items() if len(lines) <= _LABELLED else ():
        longest = int(np.linalg.norm(np.diff(line, axis=0), axis=1).argmax())
        x, y = drawn(line[longest : longest + 2]).mean(axis=0)
        shapes.append(_text(x, y - 10, _short(report.entries[k].name), "middle", "label"))
    return _svg(_WIDTH, size[1] * scale + 2 * _MARGIN, "The harness", shapes)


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
    width, free_from = 2 if len(entries) <= _LABELLED else 0.8, 0.0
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


def _within(wall: Wall, point: Array) -> bool:
    normal, outline = unit(wall.normal), np.array(wall.outline)
    height = float((point - outline[0]) @ normal)
    below = point - normal * height
    over = (outline.min(axis=0) - 1 <= below) & (below <= outline.max(axis=0) + 1)
    return 0 <= height <= wall.depth and bool(over.all())


def _up(report: Report) -> Array:
    walls = report.problem.walls
    return unit(walls[0].normal) if walls else np.array([0.0, 0.0, 1.0])


def _view(report: Report) -> Array:
    """Columns: to the right, down the page, and towards the viewer."""
    up, along = _up(report), np.array([1.0, 0.0, 0.0])
    if walls := report.problem.walls:
        edges = np.diff([*walls[0].outline, walls[0].outline[0]], axis=0)
        along = edges[np.linalg.norm(edges, axis=1).argmax()]
    front, along, up = frame_of(up, along).T
    towards = unit(front + 0.3 * along + 1.8 * up)
    right = unit(np.cross(up, towards))
    return np.array([right, np.cross(right, towards), towards]).T


def _centreline(route: Route) -> Array:
    points = []
    for piece, point, frame in route.placed_pieces():
        points.append(point)
        if isinstance(piece, Bend) and piece.kind is not Kind.TWIST:
            for share in (1 / 3, 2 / 3):
                arc = replace(piece, angle=piece.angle * share)
                points.append(point + (frame + frame @ arc.rotation)[:, 2] * arc.half_length)
    return np.array([*points, route.end.point])


def _hull(points: Array) -> Array:
    import shapely

    return np.asarray(shapely.get_coordinates(shapely.multipoints(points).convex_hull))


def _ticks(low: float, high: float) -> Iterator[float]:
    power = 10 ** math.floor(math.log10((high - low) / 5))
    step = next(power * k for k in (1, 2, 5, 10) if (high - low) / (power * k) <= 8)
    for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1):
        yield k * step


def _short(name: str) -> str:
    return name if len(name) <= 22 else name[:21] + "…"


def _path(points: Array) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points.tolist())


def _shape(kind: str, path: str, name: str) -> str:
    return f'<path class="{kind}" d="{path}"><title>{escape(name)}</title></path>'


def _text(x: float, y: float, text: str, anchor: str, kind: str = "") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"'
    return f'<text class="{kind}" {place}>{escape(text)}</text>'


def _svg(width: float, height: float, label: str, shapes: list[str]) -> str:
    opening = (
        f'<svg viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(label)}">'
    )
    return "\n".join([opening, *shapes, "</svg>"])
