"""Turning a region into a floor plan, and a state of that plan back into a layout."""

from __future__ import annotations

import math

import numpy as np
import shapely

from WaveguideRouter.harness.port_room import length_to_turn
from WaveguideRouter.layout import floor_plan as plan
from WaveguideRouter.layout.floor_plan import (
    BEND_ROOM,
    FIXED,
    FLANGE_ROOM,
    NO_ROOM,
    FloorPlan,
    State,
)
from WaveguideRouter.layout.links import Links
from WaveguideRouter.layout.outlines import boxes_along, boxes_of_faces, merged
from WaveguideRouter.layout.regions import Region
from WaveguideRouter.layout.units import Freedoms
from WaveguideRouter.model.frames import Array, frame_of, rotation, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.layout import End, Layout, port_at
from WaveguideRouter.model.problem import Component, Connection, Port, Problem
from WaveguideRouter.model.surface import OUTWARDS, box_of, corners_of
from WaveguideRouter.model.wall_axes import wall_axes

_BEHIND = 1.0  # mm; what rises no higher above the wall is its panel, or lies behind it


class Packing:
    """All that lies outside the region stands as `layout` has it."""

    def __init__(
        self, freedoms: Freedoms, problem: Problem, region: Region, layout: Layout
    ) -> None:
        """`problem` is that of `freedoms`, with the prices to go by."""
        self._freedoms, self._region, self._layout = freedoms, region, layout
        self._units, self.wall = region.units, region.units[0].wall
        others = {n: p for n, p in layout.places.items() if n not in {u.name for u in self._units}}
        self._elsewhere = {name for place in others.values() for name in place.members}
        self._ends = [End(name, side) for name in region.connections for side in (0, 1)]
        self._numbers = {end: k for k, end in enumerate(self._ends)}
        own = {end for group in region.swaps for end in group}
        dealt = {end: other for end, other in layout.ports.items() if end not in own}
        self._problem = Layout(others, dealt).applied_to(problem)
        self._given = {each.name: each for each in self._problem.connections}
        self._owners = {name: k for k, unit in enumerate(self._units) for name in unit.members}
        self._origin, self.frame = np.array(self.wall.outline[0]), self._square_frame()
        self._turns = max(len(unit.turns) for unit in self._units)
        self._boxes: list[tuple[tuple[float, ...], Array]] = []
        self._ranges: dict[str, tuple[int, int]] = {}  # of the boxes of each component's unit
        self.plan = self._packed()

    def state_of(self, layout: Layout) -> State:
        places = np.zeros((len(self._units), 3))
        for row, unit in zip(places, self._units, strict=True):
            if place := layout.places.get(unit.name):
                row[:] = unit.turns.index(place.turn), *(place.shift @ self.frame)[:2]
        ports, number = np.arange(len(self._ends)), self._numbers
        for end in (end for group in self._region.swaps for end in group):
            ports[number[end]] = number[layout.ports.get(end, end)]
        estimates = np.zeros(len(self.plan.links), plan.ESTIMATE)
        return State(places, ports.reshape(-1, 2), self.plan.shapes[:, 0].copy(), estimates)

    def layout_of(self, state: State) -> Layout:
        places, ports = dict(self._layout.places), dict(self._layout.ports)
        for (turn, x, y), unit in zip(state.places.tolist(), self._units, strict=True):
            places.pop(unit.name, None)
            if turn or x or y:
                shift = vector((self.frame @ (x, y, 0.0)).round(9) + 0.0)
                places[unit.name] = unit.place(unit.turns[int(turn)], shift)
        taken = dict(zip(self._ends, state.ports.ravel().tolist(), strict=True))
        ports |= {end: self._ends[taken[end]] for group in self._region.swaps for end in group}
        return Layout(places, {end: other for end, other in ports.items() if end != other})

    def _local(self, points: Array) -> Array:
        return np.asarray((points - self._origin) @ self.frame)

    def _square_frame(self) -> Array:
        """The frame of the wall in which boxes fit the units best."""
        frames = [wall_axes(self.wall)[1]]
        clouds = [np.vstack([c.vertices for c in unit.components]) for unit in self._units]
        for cloud in clouds:
            outline = shapely.oriented_envelope(shapely.multipoints(cloud @ frames[0][:, :2]))
            if outline.area:
                edge = np.diff(shapely.get_coordinates(outline)[:2], axis=0)[0]
                frames.append(frame_of(self.wall.normal, frames[0][:, :2] @ edge))
        areas = [sum(np.ptp(c @ f[:, :2], axis=0).prod() for c in clouds) for f in frames]
        return frames[int(np.argmax(np.array(areas) <= min(areas) * (1 + 1e-6)))]

    def _turned(self, points: Array, owner: int) -> Array:
        """Return the points in the plan's frame after each turn of their owner, (turns, n, 3)."""
        turned = np.repeat(self._local(points)[None], self._turns, axis=0)
        for k, turn in enumerate(self._units[owner].turns if owner != FIXED else ()):
            pivot = self._local(np.array(self._units[owner].pivot))
            turned[k] = (turned[k] - pivot) @ rotation(2, turn).round(14).T + pivot
        return turned

    def _packed(self) -> FloorPlan:
        units, edges = np.zeros(len(self._units), plan.UNIT), [np.zeros((0, 4))]
        for k, (record, unit) in enumerate(zip(units, self._units, strict=True)):
            first, rings = len(self._boxes), [self._local(ring) for ring in unit.zone]
            clouds = merged([c.vertices for c in unit.components], self.frame)
            margin = max(each.margin for each in unit.components)
            for cloud in clouds:
                self._add(self._turned(cloud, k), k, self._problem.rules.unit_gap, margin)
            self._ranges |= dict.fromkeys(unit.members, (first, len(self._boxes)))
            self._add_rooms(k)
            before = sum(map(len, edges))
            edges += [np.hstack([ring[:-1, :2], ring[1:, :2]]) for ring in rings]
            record["turns"], record["grid"] = len(unit.turns), unit.grid
            record["may_shift_unturned"] = unit.may_shift_unturned
            record["boxes"], record["edges"] = (
                (first, len(self._boxes)),
                (before, sum(map(len, edges))),
            )
            record["pivot"] = self._local(np.array(unit.pivot))
            record["low"], record["high"] = box_of(np.vstack([*rings, record["pivot"]])).reshape(
                2, 3
            )
        ports = [port_at(self._given, end) for end in self._ends]
        owners = np.array([self._owners.get(port.component or "", FIXED) for port in ports])
        tips = np.array([
            self._turned(np.vstack([port.point, port.point + port.frame.T]), owner)
            for port, owner in zip(ports, owners, strict=True)
        ])  # fmt: skip
        points, axes = tips[:, :, 0].copy(), tips[:, :, 1:] - tips[:, :, :1]
        self._add_fixed(np.vstack([units["low"], units["high"], points[:, 0]]))
        keys = np.dstack([axes.reshape(*points.shape[:2], 9), points[..., 2:]]).reshape(-1, 10)
        _, firsts, poses = np.unique(keys.round(6) + 0.0, True, True, axis=0)
        poses, swaps = poses.reshape(points.shape[:2]), self._swaps()
        links, ranges, cones = Links(self._problem, self.wall, self.frame, keys[firsts]).packed(
            [self._given[name] for name in self._region.connections], poses, swaps
        )
        return FloorPlan(
            *(units, np.vstack(edges), np.array([box for box, _ in self._boxes], plan.BOX)),
            *(np.array([shape for _, shape in self._boxes]), self._distances(), owners, points),
            *(poses, keys[firsts, :9].reshape(-1, 3), links, ranges, cones, swaps),
            vector(wall_axes(self.wall)[1][:, 0] @ self.frame)[:2],
            float(self._problem.hardware.cover_cost),
        )

    def _add(
        self, turned: Array, owner: int, gap: float, margin: float = 0.0, *, room: int = NO_ROOM,
        has_moved: bool = False, is_unit: bool = True, port: int = -1,
    ) -> None:  # fmt: skip
        shapes = np.hstack([turned.min(axis=1), turned.max(axis=1)]) + margin * OUTWARDS
        self._boxes.append(((owner, room, gap, has_moved, is_unit, port), shapes))

    def _add_rooms(self, owner: int, region: Array | None = None) -> None:
        for connection in self._problem.connections:
            for side, (port, gauge) in enumerate(zip(*_sides(connection), strict=True)):
                if self._owners.get(port.component or "", FIXED) != owner:
                    continue
                has_moved = port.component in self._elsewhere
                number = self._numbers.get(End(connection.name, side), -1)
                for kind, corners in _rooms(port, gauge, self._problem).items():
                    room = self._turned(corners, owner)
                    if region is None or _meet(box_of(room[0]), region):
                        self._add(room, owner, 0.0, room=kind, has_moved=has_moved, port=number)

    def _add_fixed(self, points: Array) -> None:
        """Add what lies in the layer near these points, or has a distance to keep."""
        problem, depth, rules = self._problem, self.wall.depth, self._problem.rules
        own = np.array([shapes[0] for box, shapes in self._boxes if not box[1]])
        region = box_of(np.vstack([points, own.reshape(-1, 3)]), depth + rules.unit_gap)
        region[2] = _BEHIND
        named = [self._freedoms.components_of(n) for d in problem.distances for n in d.units]
        placed = {c.name for unit in named for c in unit} - self._owners.keys()
        for names in ({c.name for c in unit} for unit in named):
            first = len(self._boxes)
            if names <= placed and names.isdisjoint(self._ranges):
                for each in (each for each in problem.components if each.name in names):
                    self._add_component(each, own[:0])
                self._ranges |= dict.fromkeys(names, (first, len(self._boxes)))
        for each in problem.components:
            is_new = len(each.vertices) and each.name not in self._ranges
            if is_new and _meet(box_of(self._local(each.vertices)), region):
                self._add_component(each, own)
        for guide in problem.guides:
            reach = guide.route.reach(guide.gauge)
            for box in boxes_along(self._local(guide.route.corners), reach):
                if _meet(box, region):
                    self._add_box(box, rules.clearance)
        for wall in problem.walls:
            if _meet(box := box_of(self._local(np.array(wall.outline))), region):
                self._add_box(box, 0.0)
        self._add_rooms(FIXED, region)

    def _add_component(self, component: Component, units: Array) -> None:
        """One whose box takes in a unit, such as a panel with ribs, is seen face by face."""
        gap, turned = self._problem.rules.unit_gap, self._turned(component.vertices, FIXED)
        has_faces = component.is_detailed or component.triangles is not None
        if has_faces and any(_meet(box_of(turned[0]), unit) for unit in units):
            for box in boxes_of_faces(component, self._local, _BEHIND):
                self._add_box(box, gap)
        else:
            has_moved = component.name in self._elsewhere
            self._add(turned, FIXED, gap, component.margin, has_moved=has_moved)

    def _add_box(self, box: Array, gap: float) -> None:
        self._add(np.tile(box.reshape(2, 3), (self._turns, 1, 1)), FIXED, gap, is_unit=False)

    def _distances(self) -> Array:
        rows = [
            (*map(self._ranges.get, each.units), each.least, each.most or math.inf)
            for each in self._problem.distances
            if self._owners.keys() & each.units and self._ranges.keys() >= set(each.units)
        ]
        return np.array(rows, plan.DISTANCE)

    def _swaps(self) -> Array:
        rows: list[tuple[int, ...]] = []
        for group in self._region.swaps:
            span = len(rows), len(rows) + len(group)
            rows += [(*divmod(self._numbers[end], 2), *span) for end in group]
        return np.array(rows, np.int64).reshape(-1, 4)


def _sides(connection: Connection) -> tuple[tuple[Port, Port], tuple[Gauge, Gauge]]:
    return (connection.start, connection.end), (connection.gauge, connection.gauges[-1])


def _rooms(port: Port, gauge: Gauge, problem: Problem) -> dict[int, Array]:
    """Return the corners of what a port needs in front of it. A facing flange counts too."""
    rules, clearance = problem.hardware, problem.rules.clearance

    def corners(broad: float, narrow: float, length: float) -> Array:
        box = np.array([-narrow / 2, -broad / 2, 0.01, narrow / 2, broad / 2, length])
        return np.asarray(port.point + corners_of(box) @ port.frame.T)

    flange = gauge.flange if rules.flanges else None
    size, length = flange.size if flange else gauge.outer, problem.rules.min_straight
    if flange:
        length = 2 * flange.thickness + max(clearance, (rules.tool_length + 0.5) * rules.access)
    rooms = {FLANGE_ROOM: corners(*size, length)}
    if (to_turn := (length_to_turn(gauge, problem.rules) or 0.0) + clearance) > length:
        broad, narrow = (side + 2 * clearance for side in gauge.outer)
        rooms[BEND_ROOM] = corners(broad, narrow, to_turn)
    return rooms


def _meet(first: Array, second: Array) -> bool:
    return bool((first[:3] < second[3:]).all() and (first[3:] > second[:3]).all())
