"""What a layout may change: the units that can move, and the ports that can be swapped."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from WaveguideRouter.check.cover import wall_under
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Vector, vector
from WaveguideRouter.model.layout import End, Place, port_at
from WaveguideRouter.model.problem import Component, Movable, Problem, Wall
from WaveguideRouter.model.units import units_of
from WaveguideRouter.model.wall_axes import wall_axes
from WaveguideRouter.space.walls import WallPlane

_ON_THE_WALL = 1.0  # mm by which the corners of a zone may differ in height


@dataclass(frozen=True, eq=False)
class Unit:
    name: str
    components: tuple[Component, ...]
    wall: Wall
    zone: tuple[Array, ...]  # the outlines of where it may stand, and of the holes in that
    pivot: Vector
    turns: tuple[float, ...]  # the first is 0
    may_shift_unturned: bool
    grid: float

    @property
    def members(self) -> frozenset[str]:
        return frozenset(each.name for each in self.components)

    def place(self, turn: float, shift: Vector) -> Place:
        return Place(self.wall, self.members, self.pivot, turn, shift)


class Freedoms:
    """Raises InputError if the problem asks for what cannot be done."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.notes = problem, list[str]()
        self.connections = {each.name: each for each in problem.connections}
        self.locked = {guide.name for guide in problem.guides} & self.connections.keys()
        self._whole = {c.name: unit for unit in units_of(problem).values() for c in unit}
        self.units = list(self._units())
        self.swaps = self._swaps()

    def components_of(self, name: str) -> tuple[Component, ...]:
        """Those of the unit that a component belongs to."""
        movable = next((unit for unit in self.units if name in unit.members), None)
        return movable.components if movable else tuple(self._whole.get(name, ()))

    def _units(self) -> Iterator[Unit]:
        owners: dict[str, str] = {}
        for movable in self.problem.movables:
            names = movable.name, *movable.along
            members = tuple(dict.fromkeys(c for name in names for c in self._whole.get(name, ())))
            for each in members:
                if (owner := owners.setdefault(each.name, movable.name)) != movable.name:
                    raise InputError(f"{each.name} would move with both {owner} and {movable.name}")
            holders = (
                name
                for name in sorted(self.locked)
                for side in (0, 1)
                if any(port_at(self.connections, End(name, side)).is_on(c.name) for c in members)
            )
            if holder := next(holders, None):
                self.notes.append(f"{movable.name} stays, because {holder} is locked")
            elif members:
                yield self._unit(movable, members)

    def _unit(self, movable: Movable, members: tuple[Component, ...]) -> Unit:
        points = np.vstack([each.vertices for each in members])
        own = np.vstack([each.vertices for each in self._whole[movable.name]])
        walls = [wall for wall in self.problem.walls if _lies_on(movable.zone, wall)]
        if not (wall := wall_under(own, walls)):
            where = "the wall of its zone" if movable.zone else "a wall"
            raise InputError(f"{movable.name} cannot move, because it does not stand on {where}")
        plane = WallPlane.of(wall)
        area: Any = shapely.make_valid(plane.polygon())
        if movable.zone:
            area &= shapely.make_valid(shapely.Polygon(plane.local(movable.zone)[:, :2]))
        footprint = shapely.multipoints(plane.local(points)[:, :2]).convex_hull
        if not area.buffer(0.01).covers(footprint):
            self.notes.append(f"{movable.name} does not stand in its zone, but can move only there")
        parts = (p for p in shapely.get_parts(area) if isinstance(p, shapely.Polygon) and p.area)
        rings = tuple(
            plane.world(shapely.get_coordinates(ring))
            for part in parts
            for ring in shapely.get_rings(part)
        )
        middle = plane.world(shapely.get_coordinates(footprint.centroid))[0].round(6)
        turns = dict.fromkeys(round(each, 9) % 360 for each in movable.turns or (0.0,))
        if movable.grid and any(turn % 90 for turn in turns):
            raise InputError(f"{movable.name} keeps to a grid, so it can take only quarter turns")
        pivot = _nearest_insert(middle, movable, wall)
        every = tuple({0.0: None} | turns)
        return Unit(movable.name, members, wall, rings, pivot, every, 0 in turns, movable.grid)

    def _swaps(self) -> list[tuple[End, ...]]:
        """The ends that may exchange their ports, in groups."""
        groups: dict[str, list[End]] = defaultdict(list)
        for end in (End(name, side) for name in self.connections for side in (0, 1)):
            if (swap := port_at(self.connections, end).swap) and end.connection not in self.locked:
                groups[swap].append(end)
        for name, ends in groups.items():
            gauges = {self.connections[c].gauges[-side].name: c for c, side in ends}
            if len(gauges) > 1:
                listed = " and ".join(f"{gauge} ({c})" for gauge, c in gauges.items())
                raise InputError(f"the ports of {name!r} cannot be swapped: they are {listed}")
        return [tuple(ends) for ends in groups.values() if len(ends) > 1]


def _lies_on(zone: tuple[Vector, ...], wall: Wall) -> bool:
    """A zone need only be parallel to its wall, so that it can be drawn at any height."""
    return not zone or bool(np.ptp(np.array(zone) @ wall.normal) <= _ON_THE_WALL)


def _nearest_insert(middle: Array, movable: Movable, wall: Wall) -> Vector:
    """A quarter turn about an insert takes the grid to itself."""
    if not (movable.grid and movable.insert):
        return vector(middle)
    axes = wall_axes(wall)[1][:, :2]
    steps = (middle - movable.insert) @ axes / movable.grid
    return vector(middle + axes @ (steps.round() - steps) * movable.grid)
