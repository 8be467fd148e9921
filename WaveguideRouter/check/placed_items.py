"""The waveguides, flanges and brackets that are being checked, filed in a grid."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from WaveguideRouter.check.obstacles import Obstacles
from WaveguideRouter.check.solid import Solid, geometry_of
from WaveguideRouter.model.hardware import Box
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Route

_CELL = 250.0  # mm; a judgement, of cells per item against items per cell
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


class Surroundings(Protocol):
    """What the rules for flanges and brackets need to know. The router can ask about its own."""

    @property
    def problem(self) -> Problem: ...

    @property
    def obstacles(self) -> Obstacles: ...

    def connection(self, name: str) -> Connection: ...

    def guide(self, name: str) -> Guide: ...

    def near(self, solid: Solid, reach: float) -> list[Item]: ...


class PlacedItems:
    def __init__(
        self, problem: Problem, obstacles: Obstacles, laid: Iterable[tuple[Connection, Route]]
    ) -> None:
        self.problem, self.obstacles = problem, obstacles
        self.connections: dict[str, Connection] = {}  # of the routes that get hardware
        self._guides = {guide.name: guide for guide in problem.guides}
        for connection, route in laid:
            self.connections[connection.name] = connection
            self._guides[connection.name] = Guide(connection.name, connection.gauge, route)
        self._grid: dict[_Cell, set[Item]] = defaultdict(set)
        self._huge: set[Item] = set()
        self._ranks: dict[Item, int] = {}
        for name, guide in self._guides.items():
            self.add(Item("waveguide", name, geometry_of(guide.route, guide.gauge).solid))

    def connection(self, name: str) -> Connection:
        return self.connections[name]

    def guide(self, name: str) -> Guide:
        return self._guides[name]

    def add(self, item: Item) -> Item:
        self._ranks[item], cells = len(self._ranks), _cells(item.solid, 0.0)
        for members in [self._huge] if cells is None else map(self._grid.__getitem__, cells):
            members.add(item)
        return item

    def near(self, solid: Solid, reach: float) -> list[Item]:
        """Return those that may be within reach, in the order in which they came."""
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
