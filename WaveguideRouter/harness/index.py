"""A spatial index of named boxes that come and go. A box is its lowest corner, then its highest."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable

Box = tuple[float, ...]

_MOST_CUBES = 512  # a larger box is not worth filing cube by cube


def overlap(a: Box, b: Box) -> bool:
    return all(a[k] <= b[k + 3] and b[k] <= a[k + 3] for k in range(3))


def union(*boxes: Box) -> Box:
    sides = list(zip(*boxes, strict=True))
    return (*map(min, sides[:3]), *map(max, sides[3:]))


class BoxIndex:
    """Files each box under the cubes of a grid that it touches."""

    def __init__(self, spacing: float) -> None:
        self._spacing = spacing
        self._boxes: dict[str, Box] = {}
        self._cubes: dict[tuple[int, ...], set[str]] = defaultdict(set)

    def put(self, name: str, box: Box) -> None:
        if name in self._boxes:
            for cube in self._touched(self._boxes[name]) or [()]:
                self._cubes[cube].discard(name)
        self._boxes[name] = box
        for cube in self._touched(box) or [()]:
            self._cubes[cube].add(name)

    def near(self, box: Box) -> set[str]:
        names: Iterable[str] = self._boxes
        if cubes := self._touched(box):
            names = set().union(*(self._cubes.get(cube, ()) for cube in [(), *cubes]))
        return {name for name in names if overlap(self._boxes[name], box)}

    def _touched(self, box: Box) -> list[tuple[int, ...]]:
        """None of them for a box that is too large."""
        steps = [math.floor(value / self._spacing) for value in box]
        sides = [range(steps[k], steps[k + 3] + 1) for k in range(3)]
        return list(itertools.product(*sides)) if math.prod(map(len, sides)) <= _MOST_CUBES else []
