"""One look at the whole document, from which every Problem of a command or a recompute is made."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.geometry.instances import Instance, obstacles, resolve, with_members
from WaveguideRouter.document.geometry.placements import box_around, moved_points, overlapping
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.port import Port, tolerance_of, update_port
from WaveguideRouter.document.objects.settings import (
    find_settings,
    gauge_named,
    gauges_of,
    rules_of,
    section_of,
)
from WaveguideRouter.document.objects.wall import Wall, update_wall
from WaveguideRouter.document.objects.waveguide import (
    ROUTED,
    Waveguide,
    group_of,
    is_locked,
    route_of,
)
from WaveguideRouter.document.objects.waypoint import waypoints_digest, waypoints_of
from WaveguideRouter.document.sections import HARDWARE, LOSS
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model import problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Component, Connection, Group, Problem
from WaveguideRouter.model.route import Guide, Route

Value = TypeVar("Value")
MARGIN = "RoutingMargin"  # a length that a unit may have, which adds to the clearance


@dataclass(frozen=True)
class Obstacle:
    name: str  # unique, and in the user's words
    instance: Instance

    @cached_property
    def digest(self) -> str:
        margin = [self.margin] if self.margin else []
        return digest(self.instance.form.digest, self.instance.matrix, *margin)

    @cached_property
    def margin(self) -> float:
        return float(getattr(self.instance.steps[-1][0], MARGIN, 0.0))

    @cached_property
    def component(self) -> Component:
        own, matrix = self.instance.form.component, self.instance.matrix
        triangles = own.triangles
        if triangles is not None and np.linalg.det(matrix) < 0:
            triangles = triangles[:, ::-1].copy()
        margin = own.margin and own.margin * float(np.linalg.norm(matrix[:3, :3], 2))
        vertices = moved_points(own.vertices, matrix)
        return Component(self.name, vertices, triangles, margin + self.margin)


class Survey:
    """Brings ports and walls up to date as it is made. Nothing is tessellated until needed."""

    def __init__(self, doc: Any) -> None:
        self.doc = doc
        self.rules, self.gauges = rules_of(doc), gauges_of(doc)
        self.hardware, self.loss = section_of(doc, HARDWARE), section_of(doc, LOSS)
        settings = find_settings(doc)
        self._excluded = with_members(settings.Excluded if settings else ())
        self._follows = not settings or settings.Follow
        self._keep_outs = settings.KeepOuts if settings else ()
        self._ports = _updated(Port.all_in(doc), lambda port: update_port(port, self.gauges))
        self._walls = _updated(Wall.all_in(doc), update_wall)

    @cached_property
    def walls(self) -> tuple[problem.Wall, ...]:
        walls = {obj: _or_raise(wall) for obj, wall in self._walls.items()}
        # A port is exempt towards one name, so a wall that it sits on takes that of its panel.
        for key, seats in self._seats.items():
            for obj in seats if key in self.obstacles else ():
                walls[obj] = replace(walls[obj], name=self.obstacles[key].name)
        return tuple(walls.values())

    @cached_property
    def _seats(self) -> dict[str, list[Any]]:
        """The walls with a port in their face, by the key of their panel."""
        points: dict[str, list[Vector]] = {}
        for port in self._ports.values():
            if not isinstance(port, InputError):
                points.setdefault(port[2].key, []).append(port[0].point)
        seats: dict[str, list[Any]] = {}
        for obj, value in self._walls.items():
            wall = _or_raise(value)
            key = (resolve(obj.Backing)[0] if obj.Backing else carrier_of(obj)).key
            if (
                key in points
                and min(abs(np.subtract(points[key], wall.outline[0]) @ wall.normal)) < 1
            ):
                seats.setdefault(key, []).append(obj)
        return seats

    @cached_property
    def obstacles(self) -> dict[str, Obstacle]:
        """By the key of their instance."""
        found = list(obstacles(self.doc, self._excluded, self._keep_outs))
        labels = Counter(instance.label for instance in found)
        taken = {obj.Label for obj in (*self._walls, *Waveguide.all_in(self.doc))}
        named = {}
        for instance in found:
            name = instance.label
            if labels[name] > 1:
                name = "/".join(obj.Label for obj, _ in instance.steps)
            if name in taken:
                name = f"{name} ({instance.key.rstrip('.')})"
            taken.add(name)
            named[instance.key] = Obstacle(name, instance)
        return named

    def connection(self, start: Any, end: Any, name: str) -> Connection:
        if not Port.describes(start) or not Port.describes(end):
            raise InputError(tr("{name} has lost a port.", name=name))
        if start == end:
            raise InputError(tr("A waveguide needs two different ports."))
        (first, gauge), (last, other) = self.port(start), self.port(end)
        if gauge != other:
            text = "The gauges differ: {start} is {gauge} and {end} is {other}."
            raise InputError(
                tr(text, start=first.name, gauge=gauge.name, end=last.name, other=other.name)
            )
        return Connection(name, gauge, first, last)

    def connection_of(self, guide: Any) -> Connection:
        return with_demands(self.connection(guide.From, guide.To, guide.Label), guide)

    def connections(self) -> tuple[dict[Any, Connection], dict[Any, str]]:
        """Those of all waveguides, and why the rest have none."""
        guides = Waveguide.all_in(self.doc)
        sound, faults, taken = {}, {}, set[Any]()
        # Of two on one port, a routed one stays, and else the older.
        for guide in sorted(guides, key=lambda guide: guide.Status != ROUTED):
            try:
                connection, ports = self.connection_of(guide), (guide.From, guide.To)
                for port in filter(taken.__contains__, ports):
                    raise InputError(tr("Another waveguide ends at {port}.", port=port.Label))
            except InputError as error:
                faults[guide] = str(error)
            else:
                sound[guide] = connection
                taken.update(ports)
        return {guide: sound[guide] for guide in guides if guide in sound}, faults

    def port(self, port: Any) -> tuple[problem.Port, Gauge]:
        pose, gauge, instance = _or_raise(self._ports[port])
        carrier, walls = self.obstacles.get(instance.key), self._seats.get(instance.key)
        component = carrier.name if carrier else walls[0].Label if walls else None
        give = tolerance_of(port)
        value = problem.Port(pose.point, pose.direction, pose.broad, component, give, port.Label)
        return value, gauge

    def guides(self, without: Collection[Any] = ()) -> tuple[Guide, ...]:
        """The waveguides that others keep clear of; hiding one does not make room."""
        return tuple(
            Guide(guide.Label, gauge_named(self.gauges, guide.Gauge), route)
            for guide in Waveguide.all_in(self.doc)
            # A locked one that is out of date has a stamp, unless it has lost its ports.
            if guide.Status == ROUTED or (is_locked(guide) and guide.Stamp)
            if guide not in without and not self.is_excluded(guide)
            if (route := route_of(guide))
        )

    def unit_around(self, point: Vector, reach: float) -> Instance | None:
        """The obstacle with the smallest box that comes within `reach` of the point."""
        near = overlapping(self._boxes, box_around(np.array([point]), reach))
        if not len(near):
            return None
        smallest = near[np.ptp(self._boxes[near], axis=1).prod(axis=1).argmin()]
        return list(self.obstacles.values())[smallest].instance

    def is_excluded(self, obj: Any) -> bool:
        return obj in self._excluded

    def problem(self, connections: Iterable[Connection], guides: Iterable[Guide] = ()) -> Problem:
        components = tuple(obstacle.component for obstacle in self.obstacles.values())
        connections, limits = tuple(connections), dict[str, float]()
        for each in connections:
            if each.group:
                limits[each.group] = min(each.length_tolerance, limits.get(each.group, np.inf))
        groups = tuple(Group(name, limit) for name, limit in limits.items())
        scene = self.rules, self.walls, components
        fitted = {"hardware": self.hardware, "loss": self.loss}
        return Problem(connections, *scene, guides=tuple(guides), groups=groups, **fitted)

    def stamp(self, guide: Any, connection: Connection, route: Route | None) -> str:
        """Changes whenever anything changes that the route's validity depends on."""
        ends = connection.start, connection.end
        parts: list[Any] = [guide.Name, repr(connection.gauge), str(self.is_excluded(guide))]
        parts += [(end.point, end.direction, end.broad) for end in ends]
        if any(any(end.tolerance) for end in ends):
            parts += [end.tolerance for end in ends]
        if connection.group or connection.length:
            parts += [connection.group or "", (connection.length or 0, connection.length_tolerance)]
        if connection.waypoints:
            parts += [waypoints_digest(connection.waypoints)]
        if route is not None:
            # Switching these on or off may free a waveguide that is out of date.
            parts += ["locked"] * guide.Locked + ["not following"] * (not self._follows)
            parts += [guide.Pins] * bool(guide.Pins)
            reach = self.rules.clearance + sum(connection.gauge.outer)
            corners = route.corners
            box = box_around(np.vstack([corners, *(end.point for end in ends)]), reach)
            everything = list(self.obstacles.values())
            parts += [corners, self._common_stamp]
            parts += sorted(everything[k].digest for k in overlapping(self._boxes, box))
        return digest(*parts)

    @cached_property
    def _common_stamp(self) -> str:
        layers = (part for w in self.walls for part in (w.outline, w.normal, w.depth, *w.holes))
        return digest(repr(self.rules), *layers)

    @cached_property
    def _boxes(self) -> Array:
        boxes = [
            box_around(moved_points(each.instance.form.corners, each.instance.matrix), each.margin)
            for each in self.obstacles.values()
        ]
        return np.reshape(boxes, (-1, 2, 3))


def fresh_survey(doc: Any) -> Survey:
    if doc.isTouched():
        doc.recompute()
    return Survey(doc)


def with_demands(connection: Connection, guide: Any) -> Connection:
    """With the waveguide's waypoints, length group, set length and loss budget."""
    connection = replace(connection, waypoints=waypoints_of(guide))
    connection = replace(connection, loss_budget=guide.LossBudget if guide.LossBudget > 0 else None)
    length, tolerance = guide.SetLength.Value or None, guide.LengthTolerance.Value
    return replace(connection, group=group_of(guide), length=length, length_tolerance=tolerance)


def _updated(objects: list[Any], update: Callable[[Any], Value]) -> dict[Any, Value | InputError]:
    """A port or wall that is lost says so itself, and fails only what needs it."""
    values: dict[Any, Value | InputError] = {}
    for obj in objects:
        try:
            values[obj] = update(obj)
            assign(obj, Message="")
        except InputError as error:
            values[obj] = error
            assign(obj, Message=str(error))
    return values


def _or_raise(value: Value | InputError) -> Value:
    if isinstance(value, InputError):
        raise InputError(str(value))
    return value
