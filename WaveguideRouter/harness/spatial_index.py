"""A spatial index of things that come and go, each filed under the box that holds it."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

Extent = tuple[float, ...]  # a box: its lowest corner, then its highest
Key = TypeVar("Key", bound=Hashable)

_MOST_CUBES = 512  # a larger box is not worth filing cube by cube


def overlap(a: Extent, b: Extent) -> bool:
    return (
        a[0] <= b[3] and b[0] <= a[3] and a[1] <= b[4] and b[1] <= a[4]
        and a[2] <= b[5] and b[2] <= a[5]
    )  # fmt: skip


def union(*extents: Extent) -> Extent:
    sides = list(zip(*extents, strict=True))
    return (*map(min, sides[:3]), *map(max, sides[3:]))


class SpatialIndex(Generic[Key]):
    """Files each box under the cubes of a grid that it touches."""

    def __init__(self, spacing: float) -> None:
        self._spacing = spacing
        self._extents: dict[Key, Extent] = {}
        self._cubes: dict[tuple[int, ...], dict[Key, Extent]] = defaultdict(dict)

    def put(self, key: Key, extent: Extent) -> None:
        self.remove(key)
        self._extents[key] = extent
        for cube in self._touched(extent) or [()]:
            self._cubes[cube][key] = extent

    def remove(self, key: Key) -> None:
        if extent := self._extents.pop(key, None):
            for cube in self._touched(extent) or [()]:
                del self._cubes[cube][key]

    def near(self, extent: Extent) -> list[Key]:
        """In an order that depends only on what was put in, and when."""
        lists: Iterable[dict[Key, Extent]] = [self._extents]
        if cubes := self._touched(extent):
            lists = filter(None, map(self._cubes.get, [(), *cubes]))
        filed: dict[Key, Extent] = {}
        for each in lists:
            filed.update(each)
        return [key for key, own in filed.items() if overlap(own, extent)]

    def _touched(self, extent: Extent) -> list[tuple[int, ...]]:
        """None of them for a box that is too large."""
        steps = [math.floor(value / self._spacing) for value in extent]
        sides = [range(steps[k], steps[k + 3] + 1) for k in range(3)]
        return list(itertools.product(*sides)) if math.prod(map(len, sides)) <= _MOST_CUBES else []
