"""The harness state: the tubes, flanges and brackets, in one spatial index.

Nothing in it is ever in conflict. A move tries its change on a branch, which sees all that the
trunk holds at the time, and which is committed to the trunk if it turns out well.
"""

from __future__ import annotations

import copy
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import median

from numpy.typing import ArrayLike

from WaveguideRouter.check.flanges import flange_faults
from WaveguideRouter.check.obstacles import Obstacles, guides_too_close
from WaveguideRouter.check.placed_items import Item, solid_of
from WaveguideRouter.check.solid import Solid, geometry_of
from WaveguideRouter.harness.port_room import ExitRoom, PortRoom, flange_as_guide
from WaveguideRouter.harness.spatial_index import Extent, SpatialIndex, overlap, union
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.model.hardware import Bracket
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route
from WaveguideRouter.search.context import checker_for, first_margin
from WaveguideRouter.space.scene import Scene


@dataclass(frozen=True, eq=False)
class LaidWaveguide:
    guide: Guide
    flanges: Mapping[float, Item] = field(default_factory=dict)  # by their place along it

    @cached_property
    def places(self) -> Places:
        return Places(self.guide.route)

    @cached_property
    def tube(self) -> Item:
        return Item(
            "waveguide", self.guide.name, geometry_of(self.guide.route, self.guide.gauge).solid
        )

    @cached_property
    def flange_guides(self) -> list[Guide]:
        return [flange_as_guide(self.guide, self.places, place) for place in self.flanges]

    def with_flanges(self, flanges: Mapping[float, Item]) -> LaidWaveguide:
        other = LaidWaveguide(self.guide, flanges)
        vars(other).update(places=self.places, tube=self.tube)  # which take long to work out
        return other


@dataclass
class SearchLog:
    """What the searches have found out. All branches share it."""

    alone: dict[str, Outcome] = field(default_factory=dict)  # of each as if it were the only one
    failures: dict[str, Outcome] = field(default_factory=dict)  # its last, among the others
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    kept: set[str] = field(default_factory=set)  # unchanged from an earlier run
    refitted: set[str] = field(default_factory=set)  # with the bends of an earlier run
    clustered: dict[str, Route | None] = field(default_factory=dict)  # as clusters left them
    crowded: set[str] = field(default_factory=set)  # with many rivals


class HarnessState:
    def __init__(self, scene: Scene, connections: Iterable[Connection]) -> None:
        self.trunk, self.log, self.exit_room = self, SearchLog(), ExitRoom.NONE
        self.scene, self.rules = scene, scene.problem.rules
        self.asked = {c.name: c for c in connections}
        self.fixed = {guide.name: guide for guide in scene.problem.guides}
        self.has_flanges = False  # until then, only the room for those at the ports is kept
        # A branch holds only its changes. None stands for something that it has taken out.
        self._waveguides: dict[str, LaidWaveguide | None] = {}
        self._brackets: dict[Item, Bracket | None] = {}
        self._connections: dict[str, Connection] = {}  # with what their groups have agreed on
        self._versions: Counter[str] = Counter()  # in a branch, those that it started from
        self._port_room = PortRoom(scene.problem, self.asked.values())
        spacing = median([first_margin(c) for c in self.asked.values()] or [1000.0])
        self._index: SpatialIndex[str | Item] = SpatialIndex(spacing)
        for name in {**self.asked, **self.fixed}:
            self._set(name, LaidWaveguide(self.fixed[name]) if name in self.fixed else None)

    # Reading

    @property
    def problem(self) -> Problem:
        return self.scene.problem

    @property
    def obstacles(self) -> Obstacles:
        return checker_for(self.scene).obstacles

    def waveguide(self, name: str) -> LaidWaveguide | None:
        return self._waveguides.get(name, self.trunk._waveguides.get(name))

    def guide(self, name: str) -> Guide:
        waveguide = self.waveguide(name)
        assert waveguide is not None
        return waveguide.guide

    def route(self, name: str) -> Route | None:
        waveguide = self.waveguide(name)
        return waveguide.guide.route if waveguide else None

    def connection(self, name: str) -> Connection:
        return self._connections.get(name) or self.trunk._connections.get(name) or self.asked[name]

    def may_move(self, name: str | None) -> bool:
        return name in self.asked and name not in self.fixed

    def routed(self) -> list[str]:
        """The connections that have a route which may still change."""
        return [name for name in self.asked if self.may_move(name) and self.waveguide(name)]

    def is_closed(self, name: str) -> bool:
        """Whether a connection is locked, or has no route even when it is alone."""
        return name in self.fixed or (name in self.log.alone and not self.log.alone[name].route)

    def is_new(self, name: str) -> bool:
        """Whether a connection is routed afresh in this run."""
        log = self.log
        return name in log.alone and name not in log.kept and name not in log.refitted

    def changed(self) -> list[str]:
        """The waveguides that a branch has changed."""
        return list(self._waveguides)

    def brackets(self) -> list[Bracket]:
        return list(filter(None, {**self.trunk._brackets, **self._brackets}.values()))

    def to_avoid(
        self, own: Collection[str], extent: Extent, only: set[str] | None = None
    ) -> tuple[Guide, ...]:
        """What some connections must keep clear of there. Tubes but `only` count as ripped up.

        The fixed waveguides are not listed, since the scene holds them.
        """
        names, brackets = self._in(extent)
        guides: list[Guide] = []
        for other in names:
            is_there = other not in own and (only is None or other in only)
            waveguide = self.waveguide(other) if is_there else None
            if waveguide and other not in self.fixed:
                guides.append(waveguide.guide)
            elif not (self.is_closed(other) or other in own):
                guides += self._port_room.exits(other, self.exit_room)
            flanges = waveguide.flange_guides if waveguide else []
            guides += flanges or self._port_room.flanges(other)
        for bracket in filter(None, map(self._bracket, brackets)):
            if all(hold.guide not in own for hold in bracket.holds):
                guides += [box.as_guide(bracket.holds[0].guide) for box in bracket.boxes]
        return tuple(guide for guide in guides if len(own) > 1 or guide.name not in own)

    def exits(self, name: str, room: ExitRoom) -> list[Guide]:
        return self._port_room.exits(name, room)

    def in_the_way(
        self, name: str, route: Route, only: set[str] | None = None
    ) -> dict[str, Vector]:
        """The owners of all that is too close to this route, each with a place."""
        gauge = self.connection(name).gauge
        near = self.to_avoid([name], self.extent_of(Guide(name, gauge, route)), only)
        close = guides_too_close(geometry_of(route, gauge).solid, near, self.rules.clearance)
        return {guide.name: gap.point for guide, gap in close}

    def near(self, solid: Solid, reach: float) -> list[Item]:
        """The tubes, flanges and brackets that may be within reach of a solid."""
        boxes = solid.seen_from(self.scene.placement).bounds
        names, items = self._in(_grown(boxes, reach))
        for waveguide in filter(None, map(self.waveguide, names)):
            items += [waveguide.tube, *waveguide.flanges.values()]
        bounds = _grown(solid.bounds, reach)
        return [item for item in items if overlap(item.solid.bounds, bounds)]

    def extent_of(self, guide: Guide) -> Extent:
        """With its clearance, in the scene's coordinates."""
        reach = guide.route.reach(guide.gauge) + self.rules.clearance
        return self._around(geometry_of(guide.route, guide.gauge).corners, reach)

    def span(self, name: str, margin: float = 0.0) -> Extent:
        """The box round a connection's ports and waypoints."""
        connection = self.connection(name)
        between = [waypoint.point for waypoint in connection.waypoints]
        return self._around([connection.start.point, *between, connection.end.point], margin)

    # Changing

    def put(self, name: str, route: Route) -> None:
        """Give a connection a route, without flanges."""
        self.rip_up(name)
        self._set(name, LaidWaveguide(Guide(name, self.connection(name).gauge, route)))

    def rip_up(self, name: str) -> Route | None:
        """Take out a waveguide, with its flanges and the brackets that hold it."""
        route = self.route(name)
        for item, bracket in {**self.trunk._brackets, **self._brackets}.items():
            if bracket and any(hold.guide == name for hold in bracket.holds):
                self.remove_bracket(item)
        self._set(name, None)
        return route

    def set_flanges(self, name: str, flanges: Mapping[float, Item]) -> None:
        before = self.waveguide(name)
        assert before is not None
        self._set(name, before.with_flanges(flanges))

    def add_bracket(self, bracket: Bracket, item: Item | None = None) -> Item:
        item = item or Item("bracket", bracket.holds[0].guide, solid_of(bracket.boxes))
        self._brackets[item] = bracket
        if self is self.trunk:
            self._index.put(item, item.solid.seen_from(self.scene.placement).bounds)
        return item

    def remove_bracket(self, item: Item) -> None:
        self._brackets[item] = None
        if self is self.trunk:
            del self._brackets[item]
            self._index.remove(item)

    def release(self, name: str) -> None:
        """Take a waveguide off its brackets. Those that hold others too keep their room."""
        for item, bracket in {**self.trunk._brackets, **self._brackets}.items():
            if bracket and any(hold.guide == name for hold in bracket.holds):
                self.remove_bracket(item)
                if holds := tuple(hold for hold in bracket.holds if hold.guide != name):
                    self.add_bracket(replace(bracket, holds=holds))

    def take_brackets(self) -> tuple[Bracket, ...]:
        """Take all out of the trunk."""
        taken = tuple(self.brackets())
        for item in list(self._brackets):
            self.remove_bracket(item)
        return taken

    def set_length(self, name: str, length: float, tolerance: float) -> bool:
        """Narrow a connection's length. False if that does not agree with its own set length."""
        low, high = self.asked[name].length_range
        low, high = max(low, length - tolerance), min(high, length + tolerance)
        if low > high + 1e-9:
            return False
        middle, half = (low + high) / 2, max(high - low, 0.0) / 2
        self.demand(replace(self.asked[name], length=middle, length_tolerance=half))
        return True

    def demand(self, connection: Connection) -> None:
        """From now on, every route of this connection must meet what its group has agreed on."""
        self._note(connection.name)
        self._connections[connection.name] = connection

    # Branching

    def branch(self, exit_room: ExitRoom | None = None) -> HarnessState:
        other, is_trunk = copy.copy(self), self is self.trunk
        other.exit_room = exit_room or self.exit_room
        other._waveguides = {} if is_trunk else dict(self._waveguides)
        other._brackets = {} if is_trunk else dict(self._brackets)
        other._connections = {} if is_trunk else dict(self._connections)
        other._versions = Counter() if is_trunk else Counter(self._versions)
        return other

    def commit(self) -> bool:
        """False, with the trunk untouched, if that has changed in a way that spoils this branch."""
        trunk = self.trunk
        if any(trunk._versions[name] != seen for name, seen in self._versions.items()):
            return False
        if any(self.branch(ExitRoom.NONE)._conflicts()):
            return False
        trunk._connections.update(self._connections)
        trunk._versions.update(self._connections.keys())
        for name, waveguide in self._waveguides.items():
            trunk._set(name, waveguide)
        for item, bracket in self._brackets.items():
            if bracket:
                trunk.add_bracket(bracket, item)
            elif item in trunk._brackets:
                trunk.remove_bracket(item)
        return True

    def _conflicts(self) -> Iterator[object]:
        """With what other branches have committed meanwhile."""
        for waveguide in filter(None, self._waveguides.values()):
            name, flange = waveguide.guide.name, waveguide.guide.gauge.flange
            if waveguide.guide.route is not self.trunk.route(name):
                yield from self.in_the_way(name, waveguide.guide.route)
            for place, item in sorted(waveguide.flanges.items())[1:-1]:
                assert flange is not None
                if waveguide.places.is_fixed(place):  # The objective prices its faults.
                    continue
                yield from flange_faults(self, name, waveguide.places, flange, place, item)

    def _note(self, name: str) -> None:
        if self is not self.trunk:
            self._versions.setdefault(name, self.trunk._versions[name])

    def _set(self, name: str, waveguide: LaidWaveguide | None) -> None:
        self._note(name)
        before, self._waveguides[name] = self.waveguide(name), waveguide
        if self is not self.trunk:
            return
        if not (before and waveguide and before.guide.route is waveguide.guide.route):
            self.log.kept.discard(name)
            self.log.refitted.discard(name)
        elif before.flanges == waveguide.flanges and name not in self._connections:
            return
        self._versions[name] += 1
        extents = [self.extent_of(guide) for guide in self._port_room.flanges(name)]
        if name in self.asked:
            extents.append(self.span(name, self._port_room.reach(name)))
        if waveguide:
            extents += map(self.extent_of, (waveguide.guide, *waveguide.flange_guides))
        self._index.put(name, union(*extents))

    def _in(self, extent: Extent) -> tuple[list[str], list[Item]]:
        """The names of the waveguides and the brackets that may reach into a box."""
        found = self._index.near(extent)
        if self is not self.trunk:
            found = list(dict.fromkeys([*found, *self._waveguides, *self._brackets]))
        brackets = [each for each in found if isinstance(each, Item) and self._bracket(each)]
        return sorted(each for each in found if isinstance(each, str)), brackets

    def _bracket(self, item: Item) -> Bracket | None:
        return self._brackets.get(item, self.trunk._brackets.get(item))

    def _around(self, points: ArrayLike, margin: float) -> Extent:
        local = self.scene.local(points)
        return (*(local.min(axis=0) - margin).tolist(), *(local.max(axis=0) + margin).tolist())


def _grown(extent: Extent, reach: float) -> Extent:
    x0, y0, z0, x1, y1, z1 = extent
    return x0 - reach, y0 - reach, z0 - reach, x1 + reach, y1 + reach, z1 + reach
