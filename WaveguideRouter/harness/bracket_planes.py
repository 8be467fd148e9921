"""The planes in which combs may stand, and what each of them cuts through.

The planes of a wall are square to its straights, at even stations from the wall's own origin.
Parallel straights therefore meet the same planes, and their brackets fall into rows.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from WaveguideRouter.check.distance import CENTRE, EXTENT, FRAME, HALF
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.harness.bracket_shapes import Plane, foot
from WaveguideRouter.harness.brackets import BracketBuilder, Seat
from WaveguideRouter.harness.comb_shapes import DIGITS, Block, Crossing
from WaveguideRouter.model.frames import Array, frame_of
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.model.wall_axes import wall_axes

_STATIONS = 24  # to the longest span
_PITCHES = 2.0, 12.5  # the least and the most between stations
_TILE = 24  # the surroundings are gathered for squares of so many stations
_STEEPEST = 0.4  # the cosine of a straight's slope


class _Box(NamedTuple):
    """Round a piece or a unit, in the coordinates of a direction."""

    near: float
    far: float
    left: float
    right: float
    low: float
    high: float
    clearance: float
    owner: str | None = None
    piece: int = -1
    slant: tuple[float, ...] = ()  # half of its axis, if that runs askew through the planes


@dataclass
class _Direction:
    wall: Wall
    origin: Array
    frame: Array  # as that of a `Plane`
    tiles: dict[tuple[int, int], list[_Box]] = field(default_factory=dict)


class BracketPlanes:
    def __init__(self, builder: BracketBuilder) -> None:
        self._builder, self._state, self.rules = builder, builder.state, builder.rules
        problem = builder.state.problem
        self._clearance = problem.rules.clearance
        shortest = min((limit.bare for limit in builder.limits.values()), default=0.0)
        self.pitch = min(max(shortest / _STATIONS, _PITCHES[0]), _PITCHES[1])
        widest = max((max(c.gauge.outer) for c in problem.connections), default=0.0)
        toe = foot(self.rules.bracket_thickness).right
        self.reach = self.rules.bracket_arm + widest + toe + self._clearance  # from a post
        self._axes = {wall.name: wall_axes(wall) for wall in problem.walls}
        self._units = {component.name: component for component in problem.components}
        self._directions: list[_Direction] = []
        self._numbers: dict[tuple[str, int], int] = {}
        self._crossings: dict[tuple[int, int, int], list[Crossing]] = defaultdict(list)
        self._neighbours: dict[Crossing, list[Crossing]] = {}

    def add(self, name: str) -> list[Crossing]:
        """Enter a waveguide, and return the places along it where a comb could hold it."""
        places, found = self._builder.places[name], list[Crossing]()
        for low, high in self._builder.ranges(name):
            k = places.straight_at((low + high) / 2) or 0
            for seat in self._builder.seats_of(name, k):
                if abs(places.frames[k, :, 2] @ seat.frame[:, 2]) > _STEEPEST:
                    found += self._along(name, k, seat, low, high)
        for crossing in found:
            direction, station = crossing.plane
            column = int(crossing.x // (2 * self.reach))
            self._crossings[direction, station, column].append(crossing)
        return sorted(found, key=lambda crossing: (crossing.at, crossing.y))

    def neighbours(self, anchor: Crossing) -> list[Crossing]:
        """All that could share a comb with it, itself included, from left to right."""
        if anchor not in self._neighbours:
            reach = 2 * self.reach
            column = int(anchor.x // reach)
            columns = (self._crossings.get((*anchor.plane, column + k), ()) for k in (-1, 0, 1))
            near = [c for each in columns for c in each if abs(c.x - anchor.x) <= reach]
            self._neighbours[anchor] = sorted(near, key=lambda c: (c.x, c.y))
        return self._neighbours[anchor]

    def wall(self, crossing: Crossing) -> Wall:
        return self._directions[crossing.plane[0]].wall

    def plane(self, crossing: Crossing, x: float) -> Plane:
        own = self._directions[crossing.plane[0]]
        origin = own.origin + own.frame @ (x, 0.0, crossing.plane[1] * self.pitch)
        return Plane(origin, own.frame, self.rules.bracket_width)

    def blocks(self, anchor: Crossing) -> list[Block]:
        """All that a comb which holds the anchor might meet. The boxes err on the large side."""
        direction, station = self._directions[anchor.plane[0]], anchor.plane[1]
        key = station // _TILE, int(anchor.x // (_TILE * self.pitch))
        if key not in direction.tiles:
            direction.tiles[key] = self._gather(direction, *key)
        middle, half = station * self.pitch, self.rules.bracket_width / 2
        first, last = anchor.x - 2 * self.reach, anchor.x + 2 * self.reach
        crossings = self.neighbours(anchor)
        # A comb must touch what it holds, even if no clearance is asked for.
        least = max(self._clearance - TOLERANCE / 2, 0.2)
        blocks = [Block(c.left, c.right, c.low, c.high, least, c.guide, True, c) for c in crossings]
        listed = {(c.guide, c.piece) for c in crossings}
        front, back = middle - half, middle + half
        for box in direction.tiles[key]:
            if box[0] - back >= box[6] or front - box[1] >= box[6] or box[7:9] in listed:
                continue
            left, right, low, high = (
                _sliced(box, middle, half + box.clearance) if box.slant else box[2:6]
            )
            if left < last and right > first:
                apart = max(box.near - back, front - box.far)
                needed = math.sqrt(box.clearance**2 - max(apart, 0.0) ** 2) - TOLERANCE / 2
                blocks.append(Block(left, right, low, high, needed, box.owner, apart < -1e-4))
        return blocks

    def _along(self, name: str, k: int, seat: Seat, low: float, high: float) -> Iterator[Crossing]:
        number, places = self._direction(seat), self._builder.places[name]
        own, half = self._directions[number], self.rules.bracket_width / 2
        x0, y0, z0 = ((places.origins[k] - own.origin) @ own.frame).tolist()
        axes, start = own.frame.T @ places.frames[k], places.starts[k]
        dx, dy, dz = axes[:, 2].tolist()
        sizes = np.array(self._builder.outer(name, k)[::-1]) / 2
        # The section as the plate cuts it, which is taller on a slope.
        cut = np.abs(axes[:2, :2] - np.outer(axes[:2, 2], axes[2, :2]) / dz) @ sizes
        wide, tall = (cut + np.abs(axes[:2, 2] / dz) * half).tolist()
        first, last = sorted((z0 + dz * (place - start)) / self.pitch for place in (low, high))
        is_level = abs(dy) <= self._builder.askew
        for station in range(math.ceil(first - 1e-8), math.floor(last + 1e-8) + 1):
            run = (station * self.pitch - z0) / dz
            x, y = x0 + dx * run, y0 + dy * run
            if 0 < y <= own.wall.depth + TOLERANCE:
                at, *sides = (
                    # Sizes often end in a 5, and must not be rounded by their last bits.
                    round(value + 1e-7, DIGITS)
                    for value in (start + run, x, y, x - wide, x + wide, y - tall, y + tall)
                )
                x, y, left, right, bottom, top = sides
                plane = number, station
                yield Crossing(name, at, 2 * k, plane, x, y, left, right, bottom, top, is_level)

    def _direction(self, seat: Seat) -> int:
        origin, axes = self._axes[seat.wall.name]
        along, across, _ = (seat.frame[:, 2] @ axes).tolist()
        tenths = round(10 * math.degrees(math.atan2(across, along))) % 3600
        key = seat.wall.name, tenths % 1800
        if key not in self._numbers:
            self._numbers[key] = len(self._directions)
            frame = frame_of(seat.frame[:, 2] * (1 if tenths < 1800 else -1), axes[:, 2])
            self._directions.append(_Direction(seat.wall, origin, frame))
        return self._numbers[key]

    def _gather(self, own: _Direction, row: int, column: int) -> list[_Box]:
        side, clearance = _TILE * self.pitch, self._clearance
        middle = np.array([(column + 0.5) * side, own.wall.depth / 2, (row + 0.5) * side])
        margin = self.reach - self.rules.bracket_arm
        halves = np.array([side / 2 + 2 * self.reach, own.wall.depth / 2 + margin, side / 2])
        halves[2] += self.rules.bracket_width / 2
        tile = Solid.of_boxes(own.origin + own.frame @ middle, own.frame, halves)
        boxes = list(self._equipment(own, tile))
        solids = [
            (item.solid, clearance, None if item.kind == "bracket" else item.owner, item.kind)
            for item in self._state.near(tile, clearance)
        ]
        solids += [(solid, 0.0, None, "flange") for solid in self._builder.drivers.near(tile)]
        if not solids:
            return boxes
        rows = np.concatenate([solid.pieces for solid, *_ in solids])
        labels = [
            (gap, owner, number if kind == "waveguide" else -1)
            for solid, gap, owner, kind in solids
            for number in solid.numbers.tolist()
        ]
        centres = (rows[:, CENTRE:HALF] - own.origin) @ own.frame
        axes = rows[:, FRAME:CENTRE].reshape(-1, 3, 3) @ own.frame * rows[:, HALF:EXTENT, None]
        extents = np.abs(axes).sum(axis=1)
        inside = np.flatnonzero((np.abs(centres - middle) < halves + extents + clearance).all(1))
        lows, highs = (centres - extents)[inside], (centres + extents)[inside]
        sides = np.stack([lows, highs], axis=2)[:, (2, 0, 1)].reshape(-1, 6) + 1e-7
        for k, (near, far, left, right, low, high), (x, y, z) in zip(
            inside.tolist(), sides.round(DIGITS).tolist(), axes[inside, 2].tolist(), strict=True
        ):
            slant = (x, y, z) if abs(z) > 1 and abs(x) + abs(y) > 1 else ()
            gap, owner, piece = labels[k]
            boxes.append(_Box(near, far, left, right, low, high, gap, owner, piece, slant))
        return boxes

    def _equipment(self, own: _Direction, tile: Solid) -> Iterator[_Box]:
        """Walls and the panels behind them are left to the check of the finished comb."""
        for obstacle in self._state.obstacles.near(tile, self._clearance):
            if not obstacle.is_wall:
                points = (self._units[obstacle.name].vertices - own.origin) @ own.frame + 1e-7
                left, low, near = points.min(axis=0).round(DIGITS).tolist()
                right, high, far = points.max(axis=0).round(DIGITS).tolist()
                if low > -TOLERANCE:
                    yield _Box(near, far, left, right, low, high, self._clearance + obstacle.margin)


def _sliced(box: _Box, middle: float, half: float) -> tuple[float, float, float, float]:
    """The sides of that share of a slanting box which lies within a slab."""
    x, y, z = box.slant
    centre, half = (box.near + box.far) / 2, half + (box.far - box.near) / 2 - abs(z)
    first, last = (min(max((middle + way - centre) / z, -1.0), 1.0) for way in (-half, half))
    (x0, x1), (y0, y1) = sorted((first * x, last * x)), sorted((first * y, last * y))
    left, right = box.left + abs(x) + x0, box.right - abs(x) + x1
    return left, right, box.low + abs(y) + y0, box.high - abs(y) + y1
