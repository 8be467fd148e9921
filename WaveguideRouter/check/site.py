"""A site: the waveguides, flanges and brackets in place, in a grid that can be added to."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from WaveguideRouter.check.obstacles import Obstacles
from WaveguideRouter.check.solid import Solid, layout_of
from WaveguideRouter.model.hardware import Box
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Route

_CELL = 250.0
_MOST_CELLS = 4096  # anything larger is measured against everything
_Cell = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Item:
    kind: Literal["waveguide", "flange", "bracket"]
    owner: str  # the name of its waveguide
    solid: Solid

    def __str__(self) -> str:
        if self.kind == "waveguide":
            return f"waveguide {self.owner}"
        return f"a {self.kind} of {self.owner}"


def solid_of(boxes: Iterable[Box]) -> Solid:
    centres, frames, sizes = zip(
        *((box.pose.point, box.pose.frame, box.size) for box in boxes), strict=True
    )
    return Solid.of_boxes(centres, np.array(frames), np.array(sizes) / 2)


class Site:
    def __init__(self, problem: Problem, obstacles: Obstacles | None = None) -> None:
        self.problem, self.obstacles = problem, obstacles or Obstacles(problem)
        self.connections: dict[str, Connection] = {}  # of the routes that get hardware
        self.guides: dict[str, Guide] = {}  # the locked ones too
        self._tubes: dict[str, Item] = {}
        self._grid: dict[_Cell, set[Item]] = defaultdict(set)
        self._huge: set[Item] = set()
        self._ranks: dict[Item, int] = {}
        self._counter = itertools.count()
        for guide in problem.guides:
            self._lay(guide)

    def lay(self, connection: Connection, route: Route) -> None:
        """In place of any waveguide of the same name."""
        self.connections[connection.name] = connection
        self._lay(Guide(connection.name, connection.gauge, route))

    def add(self, item: Item) -> Item:
        self._ranks[item] = next(self._counter)
        for members in self._homes(item):
            members.add(item)
        return item

    def remove(self, item: Item) -> None:
        del self._ranks[item]
        for members in self._homes(item):
            members.discard(item)

    def near(self, solid: Solid, reach: float) -> list[Item]:
        """Those that may be within reach, in the order in which they came."""
        cells = _cells(solid, reach)
        found: Iterable[Item] = self._ranks
        if cells is not None:
            found = self._huge.union(*(self._grid.get(cell, ()) for cell in cells))
        x0, y0, z0 = (low - reach for low in solid.bounds[:3])
        x1, y1, z1 = (high + reach for high in solid.bounds[3:])

        def meets(item: Item) -> bool:
            b = item.solid.bounds
            return b[0] < x1 and b[3] > x0 and b[1] < y1 and b[4] > y0 and b[2] < z1 and b[5] > z0

        return sorted(filter(meets, found), key=self._ranks.__getitem__)

    def _lay(self, guide: Guide) -> None:
        if guide.name in self._tubes:
            self.remove(self._tubes[guide.name])
        self.guides[guide.name] = guide
        solid = layout_of(guide.route, guide.gauge).solid
        self._tubes[guide.name] = self.add(Item("waveguide", guide.name, solid))

    def _homes(self, item: Item) -> Iterator[set[Item]]:
        cells = _cells(item.solid, 0.0)
        return iter([self._huge]) if cells is None else (self._grid[cell] for cell in cells)


def _cells(solid: Solid, reach: float) -> set[_Cell] | None:
    centres, extents = solid.boxes[:, :3], solid.boxes[:, 3:] + reach
    lows, highs = (centres - extents) // _CELL, (centres + extents) // _CELL + 1
    if (highs - lows).prod(axis=1).max() > _MOST_CELLS:
        return None
    return {
        cell
        for low, high in zip(lows.astype(int).tolist(), highs.astype(int).tolist(), strict=True)
        for cell in itertools.product(*map(range, low, high))
    }
