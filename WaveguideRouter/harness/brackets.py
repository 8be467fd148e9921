"""Brackets: beside each flange pair, then wherever a span is too long; shared where they can be."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from WaveguideRouter.check.brackets import bracket_faults, in_the_way, stands_on
from WaveguideRouter.check.obstacles import Obstacle
from WaveguideRouter.check.placed_items import Item, solid_of
from WaveguideRouter.check.solid import Solid, geometry_of
from WaveguideRouter.check.spans import SpanLimit
from WaveguideRouter.harness import bracket_shapes, even_spacing
from WaveguideRouter.harness.bracket_shapes import Outline, Plane, Rectangle
from WaveguideRouter.harness.driver_room import DriverRoom
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.control import never
from WaveguideRouter.model.frames import Array, frame_of, unit
from WaveguideRouter.model.hardware import Bracket, Fitting, Hold
from WaveguideRouter.model.pieces import InlinePart, Straight
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Wall

_ARMS = (0.15, 0.3, 0.5, 0.75, 0.99)  # shares of the longest


@dataclass(eq=False)
class _Stand:
    """A bracket that may still grow."""

    wall: Wall
    plane: Plane
    rectangles: list[Rectangle]
    holds: list[Hold]
    item: Item | None = None


class Seat(NamedTuple):
    """A way in which a straight can be held from a wall."""

    wall: Wall
    frame: Array  # of the bracket's plane
    side: int  # the section's axis that lies along the wall


class BracketBuilder:
    """Adds brackets to a state whose flanges are in place."""

    def __init__(
        self,
        state: HarnessState,
        fittings: Mapping[str, Fitting],
        stopped: Callable[[], bool] = never,
    ) -> None:
        self.state, self.rules, self._stopped = state, state.problem.hardware, stopped
        self.places = {name: Places(state.guide(name).route) for name in fittings}
        self.limits = {
            name: SpanLimit(state.problem, state.guide(name).gauge, fitting, self.places[name])
            for name, fitting in fittings.items()
        }
        self.fittings, self.drivers = fittings, DriverRoom(state, self.places, fittings)
        self._is_pressed = False  # so that a bracket may take one side of a flange pair
        self._by_item: dict[Item, _Stand] = {}
        self.held: dict[str, list[float]] = {name: [] for name in self.places}
        self.askew = math.sin(math.radians(state.problem.rules.angle_tolerance)) + 1e-9
        self._walls = [(wall, unit(wall.normal), *_reach(wall)) for wall in state.problem.walls]
        self._culprits: deque[Obstacle | Item] = deque(maxlen=6)
        self._seats: dict[tuple[str, int], list[Seat]] = {}

    def unsupported(self, name: str) -> list[tuple[float, float]]:
        return self.limits[name].long_spans(self.places[name].length, self.held[name])

    def outer(self, name: str, straight: int) -> tuple[float, float]:
        guide = self.state.guide(name)
        return geometry_of(guide.route, guide.gauge).outers[straight]

    def needs_more(self, name: str) -> bool:
        return bool(self.unsupported(name) or self.fittings[name].joints)

    def keep(self, bracket: Bracket) -> None:
        """An earlier bracket, if it still does its job."""
        if any(bracket_faults(self.state, bracket, self.places)):
            return
        if not (self.rules.access and self.drivers.is_taken_by(solid_of(bracket.boxes), True)):
            self.add(bracket)

    def add(self, bracket: Bracket) -> None:
        """One that is known to be valid."""
        wall = next(wall for wall in self.state.problem.walls if wall.name == bracket.wall)
        plane, rectangles = bracket_shapes.profile_of(bracket)
        stand = _Stand(wall, plane, [], [])
        self._grow(stand, rectangles, bracket.holds, bracket)

    def hold_joints(self, name: str) -> None:
        if not (joints := self.fittings[name].joints):
            return
        ranges, near = self.ranges(name), self.rules.near_flange
        free = even_spacing.stations(ranges)
        for joint in joints:
            if not any(abs(place - joint) <= near for place in self.held[name]):
                offers = [o for o in self._offers(name, ranges) if abs(o[0] - joint) <= near]
                if self._join(name, sorted(offers, key=lambda o: abs(o[0] - joint))) is None:
                    close = [place for place in free if abs(place - joint) <= near]
                    self._build(name, sorted(close, key=lambda place: abs(place - joint)))

    def hold_parts(self, name: str) -> None:
        """An in-line part is held beside its flanges or, if there is no room, by its body."""
        places, near = self.places[name], self.rules.near_flange
        for k, (start, end) in places.bought.items():
            middle, reach = (start + end) / 2, near + (end - start) / 2
            is_held = any(abs(place - middle) <= reach for place in self.held[name])
            if isinstance(places.route.bends[k], InlinePart) and not is_held:
                free = (
                    p for p in even_spacing.stations(self.ranges(name)) if abs(p - middle) <= reach
                )
                if self._build(name, sorted(free, key=lambda p: abs(p - middle))) is None:
                    self._build(name, [middle])

    def hold_spans(self, name: str) -> None:
        self._hold_spans(name)
        if self.rules.access:
            self._is_pressed = True
            self._hold_spans(name)
            self._is_pressed = False

    def _hold_spans(self, name: str) -> None:
        if not self.unsupported(name):
            return
        ranges, limit = self.ranges(name), self.limits[name].bare
        offers = self._offers(name, ranges)
        for start, end in self.unsupported(name):
            # A neighbour's bracket costs nothing, so those are taken first, in long strides.
            while end - start > limit:
                ahead = [o for o in offers if start + limit / 4 < o[0] < end - limit / 4]
                ahead.sort(key=lambda o: (o[0] > start + limit, abs(o[0] - start - limit)))
                if (taken := self._join(name, ahead)) is None:
                    break
                start = taken
        for start, end in self.unsupported(name):
            even_spacing.fill(start, end, limit, ranges, partial(self._build, name))
        for start, end in self.unsupported(name):
            if (loaded := self.limits[name].safe(start, end)) < limit:
                even_spacing.fill(start, end, loaded, ranges, partial(self._build, name))

    def ranges(self, name: str) -> list[tuple[float, float]]:
        """The stretches of straight that leave the flanges' screws free."""
        places, half = self.places[name], self.rules.bracket_width / 2
        flange, joints = self.fittings[name].flange, self.fittings[name].joints
        screws = half + max(self.state.problem.rules.lead_h, flange.thickness if flange else 0.0)
        ranges = []
        for start, end in zip(places.starts, places.ends, strict=True):
            low, high = max(start + half, screws), min(end - half, places.length - screws)
            for joint in (joint for joint in joints if start - 1e-6 <= joint <= end + 1e-6):
                ranges.append((low, min(high, joint - screws)))
                low = max(low, joint + screws)
            ranges.append((low, high))
        return [(low, high) for low, high in ranges if low <= high]

    def _offers(self, name: str, ranges: list[tuple[float, float]]) -> list[tuple[float, _Stand]]:
        """Where the waveguide passes through the plane of a bracket within an arm's length."""
        guide, places, offers = self.state.guide(name), self.places[name], []
        tube = geometry_of(guide.route, guide.gauge).solid
        for item in self.state.near(tube, self.rules.bracket_arm + self._deepest):
            if stand := self._by_item.get(item):
                through = stand.plane.frame[:, 2]
                slopes = (places.frames[:, :, 2] @ through).tolist()
                to_go = ((stand.plane.origin - places.origins) @ through).tolist()
                for k, slope in enumerate(slopes):
                    place = places.starts[k] + to_go[k] / slope if abs(slope) > 0.4 else -1.0
                    if places.straight_at(place) == k and any(a <= place <= b for a, b in ranges):
                        offers.append((place, stand))
        return offers

    @property
    def _deepest(self) -> float:
        return max((wall.depth for wall, *_ in self._walls), default=0.0)

    def _join(self, name: str, offers: Iterable[tuple[float, _Stand]]) -> float | None:
        for place, stand in offers:
            if self._stopped():
                return None
            for seat in self._seats_at(name, place):
                aligned = abs(seat.frame[:, 0] @ stand.plane.frame[:, 0]) > 1 - self.askew**2
                if seat.wall is stand.wall and aligned and self._carry(stand, name, place, seat):
                    return place
        return None

    def _build(self, name: str, candidates: list[float]) -> float | None:
        """A plain post at any of the places is better than an arm at the best of them."""
        arms = [share * self.rules.bracket_arm for share in _ARMS]
        for lengths in ([0.0], arms) if self.rules.bracket_arm else ([0.0],):
            for place in candidates:
                if self._stopped():
                    return None
                for seat in self._seats_at(name, place):
                    for stand in self._new_stands(name, place, seat, lengths):
                        if self._carry(stand, name, place, seat):
                            return place
        return None

    def _new_stands(
        self, name: str, place: float, seat: Seat, arms: list[float]
    ) -> Iterator[_Stand]:
        places, normal = self.places[name], seat.frame[:, 1]
        point = np.array(places.pose(place).point)
        below = point - normal * ((point - seat.wall.outline[0]) @ normal)
        plane = Plane(below, seat.frame, self.rules.bracket_width)
        section = self._section(plane, name, place, seat)
        beside = section.right + self.rules.bracket_thickness / 2
        offsets = [side * (beside + arm) for arm in arms for side in (1, -1)]
        if arms == [0.0] and section.bottom is not None:
            # A post underneath is the steadiest, but cannot grow to a waveguide overhead.
            offsets.insert(len(offsets) if self._is_overhung(name, plane, section) else 0, 0.0)
        for offset in offsets:
            yield _Stand(seat.wall, plane.moved(offset), [], [])

    def _is_overhung(self, name: str, plane: Plane, section: Outline) -> bool:
        top = section.middle + self.rules.bracket_arm
        above = plane.solid([Rectangle(section.left, section.right, section.middle, top)])
        return any(
            item.kind == "waveguide" and item.owner != name and above.gap_to(item.solid, 0.0)
            for item in self.state.near(above, 0.0)
        )

    def _carry(self, stand: _Stand, name: str, place: float, seat: Seat) -> bool:
        """Make the stand hold the waveguide here, if any shape has room."""
        thickness, plane = self.rules.bracket_thickness, stand.plane
        section = self._section(plane, name, place, seat)
        if max(section.left, -section.right) - thickness / 2 > self.rules.bracket_arm + 1e-6:
            return False
        base = [] if stand.rectangles else [bracket_shapes.foot(thickness)]
        held = [name, *(hold.guide for hold in stand.holds)]
        drop = self.state.guide(name).gauge.outer[0] + self.state.problem.rules.clearance
        for wanted in bracket_shapes.carriers(section, thickness, drop):
            if min(rectangle.low for rectangle in wanted) < 0:
                continue
            new = bracket_shapes.added([*base, *wanted], stand.rectangles)
            if new and self._is_blocked(stand, plane.solid(new), held):
                continue
            if base and not stands_on(stand.wall, plane.boxes(base)[0]):
                return False
            self._grow(stand, new, [Hold(name, place)])
            return True
        return False

    def _is_blocked(self, stand: _Stand, solid: Solid, held: list[str]) -> bool:
        """Shapes are tried by the dozen, and mostly fail on what the last few failed on."""
        for among in (list(self._culprits), None):
            for other, *_ in in_the_way(self.state, solid, stand.wall, held, stand.item, among):
                if among is not None:
                    self._culprits.remove(other)
                self._culprits.appendleft(other)
                return True
        return self.drivers.is_taken_by(solid, self._is_pressed)

    def _grow(
        self,
        stand: _Stand,
        rectangles: list[Rectangle],
        holds: Iterable[Hold],
        bracket: Bracket | None = None,
    ) -> None:
        """`bracket` is an earlier one, which is kept to the last digit for as long as it can be."""
        self._culprits.clear()
        if stand.item:
            self.state.remove_bracket(stand.item)
            del self._by_item[stand.item]
        stand.rectangles = stand.rectangles + rectangles
        for hold in holds:
            stand.holds.append(hold)
            self.held[hold.guide].append(hold.at)
        bracket = bracket or Bracket(
            stand.wall.name, tuple(stand.holds), stand.plane.boxes(stand.rectangles)
        )
        item = Item("bracket", stand.holds[0].guide, stand.plane.solid(stand.rectangles))
        stand.item = self.state.add_bracket(bracket, item)
        self._by_item[item] = stand

    def _section(self, plane: Plane, name: str, place: float, seat: Seat) -> Outline:
        """Grown by the little that a waveguide out of true leans within the plate."""
        places = self.places[name]
        k, piece = places.held_at(place) or (0, Straight(0.0))
        x, y, _ = ((places.point(k, place) - plane.origin) @ plane.frame).tolist()
        axes = np.abs(plane.frame.T @ places.frames[k])
        sizes = piece.envelope(self.outer(name, k))[::-1]
        wide, high = sizes[seat.side] / 2, sizes[1 - seat.side] / 2
        lean = float(axes[1:, seat.side] @ (max(sizes), plane.width / 2))
        bottom = None
        if axes[1, 2] <= self.askew:
            bottom = y - high - float(axes[1, 2] * plane.width / 2 + axes[1, seat.side] * wide)
        return Outline(x - wide - lean, x + wide + lean, y, bottom)

    def _seats_at(self, name: str, place: float) -> list[Seat]:
        """On the walls that reach this place, the nearest first."""
        places = self.places[name]
        if (held := places.held_at(place)) is None:
            return []
        point, seats = places.point(held[0], place), self.seats_of(name, held[0])
        heights = [float((point - s.wall.outline[0]) @ s.frame[:, 1]) for s in seats]
        ranked = sorted(zip(heights, seats, strict=True), key=lambda pair: pair[0])
        return [seat for height, seat in ranked if 0 < height <= seat.wall.depth + 1e-3]

    def seats_of(self, name: str, k: int) -> list[Seat]:
        if (name, k) not in self._seats:
            self._seats[name, k] = list(self._find_seats(self.places[name], k))
        return self._seats[name, k]

    def _find_seats(self, places: Places, k: int) -> Iterator[Seat]:
        ends = np.array([places.origins[k], places.point(k, places.ends[k])])
        arm, frame = self.rules.bracket_arm, places.frames[k]
        for wall, normal, low, high in self._walls:
            if (ends.max(axis=0) > low - arm).all() and (ends.min(axis=0) < high + arm).all():
                for side in (0, 1):
                    if abs(frame[:, side] @ normal) <= self.askew:
                        through = np.cross(frame[:, side], normal)
                        yield Seat(wall, frame_of(through, normal), side)


def _reach(wall: Wall) -> tuple[Array, Array]:
    """The lowest and the highest corner of a wall's layer."""
    outline = np.array(wall.outline)
    layer = np.vstack([outline, outline + unit(wall.normal) * wall.depth])
    return layer.min(axis=0) - 1, layer.max(axis=0) + 1
