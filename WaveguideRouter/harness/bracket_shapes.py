"""The shape of a bracket: a flat profile, square to its wall, cut from rectangles.

A post stands on a foot. It carries a waveguide on its top or its side, on an arm, on a shelf, or
against a finger that rises from a lower shelf.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from WaveguideRouter.check.solid import Solid
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.hardware import Box, Bracket

_SLIVER = 0.02
_FOOT = 5  # its length, in thicknesses


class Rectangle(NamedTuple):
    left: float
    right: float
    low: float
    high: float


class Outline(NamedTuple):
    """A waveguide where it passes through a bracket's plane."""

    left: float
    right: float
    middle: float  # the height of its centreline
    bottom: float | None  # of its underside, if that is level


@dataclass(frozen=True, eq=False)
class Plane:
    """x runs along the wall from the post, y up from the wall, and z through the plate."""

    origin: Array
    frame: Array
    width: float

    def moved(self, sideways: float) -> Plane:
        return Plane(self.origin + self.frame[:, 0] * sideways, self.frame, self.width)

    def solid(self, rectangles: Iterable[Rectangle]) -> Solid:
        centres, sizes = self._centres_and_sizes(rectangles)
        return Solid.of_boxes(centres, self.frame, sizes / 2)

    def boxes(self, rectangles: Iterable[Rectangle]) -> tuple[Box, ...]:
        centres, sizes = self._centres_and_sizes(rectangles)
        return tuple(
            Box(Pose.of(centre, self.frame), (x, y, z))
            for centre, (x, y, z) in zip(centres, sizes.tolist(), strict=True)
        )

    def rectangle(self, box: Box) -> Rectangle:
        x, y, _ = ((box.pose.point - self.origin) @ self.frame).tolist()
        wide, high = box.size[0] / 2, box.size[1] / 2
        return Rectangle(x - wide, x + wide, y - high, y + high)

    def _centres_and_sizes(self, rectangles: Iterable[Rectangle]) -> tuple[Array, Array]:
        sides = list(rectangles)
        middles = np.array([((r.left + r.right) / 2, (r.low + r.high) / 2, 0.0) for r in sides])
        sizes = np.array([(r.right - r.left, r.high - r.low, self.width) for r in sides])
        return self.origin + middles @ self.frame.T, sizes


def profile_of(bracket: Bracket) -> tuple[Plane, list[Rectangle]]:
    """Its plane has its origin under the middle of the foot."""
    base = bracket.boxes[0]
    frame = base.pose.frame
    plane = Plane(base.pose.point - frame[:, 1] * base.size[1] / 2, frame, base.size[2])
    return plane, [plane.rectangle(box) for box in bracket.boxes]


def foot(thickness: float) -> Rectangle:
    return Rectangle(-_FOOT * thickness / 2, _FOOT * thickness / 2, 0.0, thickness)


def carriers(section: Outline, thickness: float, drop: float) -> Iterator[list[Rectangle]]:
    """Ways to carry a section from the post, the simplest first. A finger is `drop` long."""
    half = thickness / 2
    left, right, middle, bottom = section

    def post(top: float) -> Rectangle:
        return Rectangle(-half, half, 0.0, top)

    def shelf(top: float, start: float, end: float) -> list[Rectangle]:
        return [post(top), Rectangle(min(start, -half), max(end, half), top - thickness, top)]

    if bottom is not None and bottom >= thickness:
        yield shelf(bottom, left, right)
    if left < half - _SLIVER and right > _SLIVER - half:
        return
    face, outwards = (left, -thickness) if left > 0 else (right, thickness)
    yield shelf(middle + half, face, face)
    if bottom is not None and bottom - drop >= thickness:
        near, far = sorted((face, face + outwards))
        yield [*shelf(bottom - drop, near, far), Rectangle(near, far, bottom - drop, middle + half)]


def added(wanted: Iterable[Rectangle], present: Iterable[Rectangle]) -> list[Rectangle]:
    """The share of the wanted rectangles that is not there yet, without overlaps."""
    taken = list(present)
    before = len(taken)
    for rectangle in wanted:
        pieces = [rectangle]
        for other in taken:
            pieces = [rest for piece in pieces for rest in _less(piece, other)]
        taken += [r for r in pieces if min(r.right - r.left, r.high - r.low) > _SLIVER]
    return taken[before:]


def _less(a: Rectangle, b: Rectangle) -> list[Rectangle]:
    left, right = max(a.left, b.left), min(a.right, b.right)
    low, high = max(a.low, b.low), min(a.high, b.high)
    if min(right - left, high - low) <= 1e-9:
        return [a]
    around = (
        Rectangle(a.left, a.right, a.low, low),
        Rectangle(a.left, a.right, high, a.high),
        Rectangle(a.left, left, low, high),
        Rectangle(right, a.right, low, high),
    )
    return [r for r in around if r.left < r.right and r.low < r.high]
