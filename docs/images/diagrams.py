"""Draws the glossary's pictures: `python docs/images/diagrams.py`, or `make pictures`.

It needs matplotlib, which comes with FreeCAD. The tubes are laid out by the model's own pieces,
in the size of WR75.
"""

from __future__ import annotations

import io
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from numpy.typing import ArrayLike
from PIL import Image

from WaveguideRouter.model.frames import Array, frame_of, unit
from WaveguideRouter.model.pieces import EBend, HBend, Piece, Straight, Twist
from WaveguideRouter.model.problem import Rules

BROAD, NARROW = 20.32, 10.79
BROAD_WALL, NARROW_WALL, EQUIPMENT, LAYER = "#f5c763", "#9cc3e6", "#cfd3d9", "#fde9d6"
INK, RED, ORANGE = "#222222", "#c01818", "#d96a00"
CORNERS = np.array([(1, 1, 0), (1, -1, 0), (-1, -1, 0), (-1, 1, 0)]) * (NARROW / 2, BROAD / 2, 0)
# The rows of a view are the page's right, the page's up, and the way to the reader.
FROM_ABOVE = np.eye(3)
FROM_THE_SIDE = np.array([(1, 0, 0), (0, 0, 1), (0, -1, 0)])


def view_from(eye: ArrayLike) -> Array:
    return frame_of(eye, np.array([0, 0, 1])).T


def sheet(title: str, xs: tuple[float, float], ys: tuple[float, float]) -> Axes:
    figure = Figure(figsize=(7.6, 7.6 * (ys[1] - ys[0]) / (xs[1] - xs[0])), dpi=100)
    axes = figure.add_axes((0, 0, 1, 1), xlim=xs, ylim=ys)
    axes.set_axis_off()
    axes.text(0.02, 0.97, title, transform=axes.transAxes, va="top", size=13, weight="bold")
    return axes


def lay_out(pieces: Sequence[Piece], start: ArrayLike) -> list[list[tuple[Array, Array]]]:
    """Points and frames along each piece. The tube starts along x, with a broad wall on top."""
    point, frame = np.array(start, float), frame_of((1, 0, 0), np.array([0, -1, 0]))
    laid = []
    for piece in pieces:
        shares = np.linspace(0, 1, 41 if piece.angle else 2)
        laid.append([piece.end(point, frame, share) for share in shares])
        point, frame = laid[-1][-1]
    return laid


def tube(axes: Axes, pieces: Sequence[Piece], view: Array, start: ArrayLike = (0, 0, 0)) -> None:
    """Paint the faces that look at the reader, the farthest first."""
    faces = []
    for poses in lay_out(pieces, start):
        rings = [(point + CORNERS @ frame.T) @ view.T for point, frame in poses]
        for step, (before, after) in enumerate(pairwise(rings)):
            for side in range(4):
                quad = np.array([before[side - 1], after[side - 1], after[side], before[side]])
                edges = [quad[:2], quad[2:]]
                edges += [quad[[0, 3]]] * (step == 0) + [quad[1:3]] * (step == len(rings) - 2)
                if np.cross(quad[2] - quad[0], quad[3] - quad[1])[2] > 1e-6:
                    faces.append((quad, BROAD_WALL if side % 2 else NARROW_WALL, edges))
    for order, (quad, colour, edges) in enumerate(sorted(faces, key=lambda f: f[0][:, 2].mean())):
        height = 2 + order / len(faces)
        axes.fill(*quad[:, :2].T, color=colour, lw=0.6, zorder=height)
        for edge in edges:
            axes.plot(*edge[:, :2].T, color=INK, lw=1.2, zorder=height + 0.02)
    laid = lay_out(pieces, start)
    for (point, frame), outward in ((laid[0][0], -1), (laid[-1][-1], 1)):
        if outward * frame[:, 2] @ view[2] > 1e-6:
            for scale, colour in ((1, "white"), ((0.8, 0.89, 0), "#555555")):
                ring = (point + (CORNERS * scale) @ frame.T) @ view[:2].T
                axes.fill(*ring.T, fc=colour, ec=INK, lw=1, zorder=4)


def centreline(axes: Axes, pieces: Sequence[Piece], view: Array, start: ArrayLike) -> None:
    points = np.array([point for poses in lay_out(pieces, start) for point, _ in poses])
    axes.plot(*(points @ view[:2].T).T, color=INK, lw=1, ls="-.", zorder=5)


def write(axes: Axes, text: str, at: ArrayLike, colour: str = INK) -> None:
    axes.text(*np.array(at), text, ha="center", va="center", size=11, color=colour, zorder=7)


def label(axes: Axes, text: str, at: ArrayLike, target: ArrayLike) -> None:
    line = {"arrowstyle": "-", "color": INK, "lw": 0.8, "shrinkB": 0}
    axes.annotate(text, target, at, ha="center", va="center", size=11, arrowprops=line, zorder=7)
    axes.plot(*np.array(target), ".", color=INK, zorder=7)


def measure(axes: Axes, start: ArrayLike, end: ArrayLike, style: str = "<->") -> None:
    arrow = {"arrowstyle": style, "color": RED, "lw": 1.5, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=arrow, zorder=6)


def name_the_walls(axes: Axes) -> None:
    walls = (BROAD_WALL, "broad wall"), (NARROW_WALL, "narrow wall")
    keys = [Patch(fc=colour, ec=INK, label=text) for colour, text in walls]
    axes.legend(handles=keys, loc="upper right", frameon=False, fontsize=11)


def bend_picture(title: str, bend: Piece, flat: Array, seen: str) -> Axes:
    """The bend in space, and beside it the plane in which it turns."""
    axes = sheet(title, (-22, 178), (-30, 72))
    pieces = Straight(28), bend, Straight(24)
    tube(axes, pieces, view_from((-0.6, -1, 0.8)))
    start = np.array([100, 2]) @ flat[:2]
    tube(axes, pieces, flat, start)
    centreline(axes, pieces, flat, start)
    centre = np.array([128, 2 + bend.radius])
    measure(axes, centre, centre + bend.radius * unit((1, -1)), "->")
    axes.plot(*centre, "+", color=RED, ms=9)
    write(axes, "radius", centre + np.array([-9, 3]), RED)
    label(axes, "centreline", (112, 38), centre + np.array([bend.radius, 14]))
    write(axes, "Seen in 3D", (25, -23))
    write(axes, seen, (128, -23))
    name_the_walls(axes)
    return axes


def h_bend() -> Axes:
    title = "H bend: the broad walls stay flat"
    return bend_picture(title, HBend(90, 22), FROM_ABOVE, "Seen from above")


def e_bend() -> Axes:
    title = "E bend: the narrow walls stay flat"
    return bend_picture(title, EBend(90, 18), FROM_THE_SIDE, "Seen from the side")


def twist() -> Axes:
    axes = sheet("Twist: the tube turns about its centreline", (-25, 165), (-32, 62))
    view = view_from((-0.5, -1, 0.35))
    tube(axes, (Straight(28), Twist(90, length=100), Straight(28)), view)
    lowest = (28, -BROAD / 2, -NARROW / 2), (128, -NARROW / 2, -BROAD / 2)
    ends = [view[:2] @ corner for corner in lowest]
    for x, y in ends:
        axes.plot((x, x), (y, y - 12), color=RED, lw=0.8)
    measure(axes, *(end - (0, 10) for end in ends))
    write(axes, "length of the twist", (80, -16), RED)
    write(axes, "The broad side\nis horizontal.", (3, 20))
    write(axes, "After 90°, the broad\nside is vertical.", (139, -14))
    name_the_walls(axes)
    return axes


def leads() -> Axes:
    axes = sheet("Lead: the straight between a flange and a bend", (-36, 194), (-46, 72))
    cases = (
        (0, HBend(90, 15), FROM_ABOVE, "LeadH"),
        (115, EBend(90, 10.3), FROM_THE_SIDE, "LeadE"),
    )
    for x, bend, view, rule in cases:
        lead = Rules().lead(bend)
        tube(axes, (Straight(lead), bend, Straight(38 - bend.radius)), view, (x, 0, 0))
        axes.add_patch(Rectangle((x - 26, -22), 26, 48, fc=EQUIPMENT, ec=INK))
        axes.add_patch(Rectangle((x, -19), 5, 38, fc="#8d939c", ec=INK, zorder=5))
        for at in (x, x + lead):
            axes.plot((at, at), (0, -31), color=RED, lw=0.8, zorder=5)
        measure(axes, (x, -28), (x + lead, -28))
        write(axes, f"at least {rule} ({lead:g} mm by default)", (x + 15, -37), RED)
        write(axes, "unit", (x - 13, 15))
        label(axes, "port", (x - 15, -8), (x, 0))
        label(axes, "flange", (x + 3, 36), (x + 2.5, 16))
        middle = (x + lead + 0.8 * bend.radius, 0.3 * bend.radius)
        label(axes, bend.TITLE, (x + lead + 30, -14), middle)
    name_the_walls(axes)
    return axes


def wall_layer() -> Axes:
    axes = sheet("The layer of a wall, seen from the side", (-30, 400), (-48, 205))
    depth, height = 120, 85
    for x, width in ((0, 290), (330, 40)):
        axes.add_patch(Rectangle((x, 0), width, depth, fc=LAYER, ec=ORANGE, ls="--"))
        axes.add_patch(Rectangle((x, -10), width, 10, fc=EQUIPMENT, ec=INK))
        axes.plot((x, x + width), (0, 0), color=ORANGE, lw=3, solid_capstyle="butt", zorder=4)
    for x in (15, 215):
        axes.add_patch(Rectangle((x, 0), 45, 40 if x > 100 else 100, fc=EQUIPMENT, ec=INK))
        write(axes, "unit", (x + 22, 20))
    pieces = Straight(162.5), EBend(-90, 15), Straight(30)
    tube(axes, pieces, FROM_THE_SIDE, (60, 0, height))
    centreline(axes, pieces, FROM_THE_SIDE, (60, 0, height))
    for corner, *size in (((127, 0), 6, height - NARROW / 2), ((116, 0), 28, 5)):
        axes.add_patch(Rectangle(corner, *size, color="#666c75"))
    label(axes, "bracket", (170, 45), (130, 45))
    text = "The centreline must stay inside the layer."
    label(axes, text, (150, 150), (170, height))
    write(axes, "layer", (262, 107), ORANGE)
    measure(axes, (380, 0), (380, depth))
    write(axes, "depth", (378, 131), RED)
    label(axes, "wall: a flat face of the panel", (75, -32), (90, 0))
    label(axes, "There is no layer above a large hole.", (285, -32), (310, -5))
    return axes


def save(axes: Axes, name: str) -> None:
    """With a palette, which makes the file much smaller."""
    buffer = io.BytesIO()
    axes.figure.savefig(buffer, format="png")
    image = Image.open(buffer).convert("RGB").quantize(256)
    image.save(Path(__file__).with_name(name), optimize=True)


if __name__ == "__main__":
    for draw in (h_bend, e_bend, twist, leads, wall_layer):
        save(draw(), draw.__name__.replace("_", "-") + ".png")
