"""One look at the whole document, from which every Problem of a command or a recompute is made."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from WaveguideRouter.document.anchors import carrier_of
from WaveguideRouter.document.forms import digest
from WaveguideRouter.document.instances import Instance, obstacles, with_members
from WaveguideRouter.document.objects import assign
from WaveguideRouter.document.placements import box_around, moved_points, overlapping
from WaveguideRouter.document.port import Port, update_port
from WaveguideRouter.document.settings import find_settings, gauge_named, gauges_of, rules_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.wall import Wall, update_wall
from WaveguideRouter.document.waveguide import ROUTED, Waveguide, route_of
from WaveguideRouter.model import problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Component, Connection, Problem
from WaveguideRouter.model.route import Guide, Route

Value = TypeVar("Value")


@dataclass(frozen=True)
class Obstacle:
    name: str  # unique, and in the user's words
    instance: Instance

    @cached_property
    def digest(self) -> str:
        return digest(self.instance.form.digest, self.instance.matrix)

    @cached_property
    def component(self) -> Component:
        own, matrix = self.instance.form.component, self.instance.matrix
        triangles = own.triangles
        if triangles is not None and np.linalg.det(matrix) < 0:
            triangles = triangles[:, ::-1].copy()
        margin = own.margin and own.margin * float(np.linalg.norm(matrix[:3, :3], 2))
        return Component(self.name, moved_points(own.vertices, matrix), triangles, margin)


class Survey:
    """Brings ports and walls up to date as it is made. Nothing is tessellated until needed."""

    def __init__(self, doc: Any) -> None:
        self.doc = doc
        self.rules, self.gauges = rules_of(doc), gauges_of(doc)
        settings = find_settings(doc)
        self._excluded = with_members(settings.Excluded if settings else ())
        self._keep_outs = settings.KeepOuts if settings else ()
        self._ports = _updated(Port.all_in(doc), lambda port: update_port(port, self.gauges))
        self._walls = _updated(Wall.all_in(doc), update_wall)

    @cached_property
    def walls(self) -> tuple[problem.Wall, ...]:
        walls = {obj: _or_raise(wall) for obj, wall in self._walls.items()}
        # A port is exempt towards one name, so the wall that it sits on takes that of its panel.
        for key, obj in self._seats.items():
            if key in self.obstacles:
                walls[obj] = replace(walls[obj], name=self.obstacles[key].name)
        return tuple(walls.values())

    @cached_property
    def _seats(self) -> dict[str, Any]:
        """The walls with a port in their face, by the key of their panel."""
        ports = [port for port in self._ports.values() if not isinstance(port, InputError)]
        seats: dict[str, Any] = {}
        for obj, value in self._walls.items():
            wall, key = _or_raise(value), carrier_of(obj).key
            points = [pose.point for pose, _, instance in ports if instance.key == key]
            if points and min(abs(np.subtract(points, wall.outline[0]) @ wall.normal)) < 1:
                seats.setdefault(key, obj)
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
        return self.connection(guide.From, guide.To, guide.Label)

    def port(self, port: Any) -> tuple[problem.Port, Gauge]:
        pose, gauge, instance = _or_raise(self._ports[port])
        carrier, wall = self.obstacles.get(instance.key), self._seats.get(instance.key)
        component = carrier.name if carrier else wall and wall.Label
        value = problem.Port(pose.point, pose.direction, pose.broad, component, name=port.Label)
        return value, gauge

    def guides(self, without: Collection[Any] = ()) -> tuple[Guide, ...]:
        """The waveguides that others keep clear of; hiding one does not make room."""
        return tuple(
            Guide(guide.Label, gauge_named(self.gauges, guide.Gauge), route)
            for guide in Waveguide.all_in(self.doc)
            if guide.Status == ROUTED and guide not in without and not self.is_excluded(guide)
            if (route := route_of(guide))
        )

    def is_excluded(self, obj: Any) -> bool:
        return obj in self._excluded

    def problem(self, connections: Iterable[Connection], guides: Iterable[Guide] = ()) -> Problem:
        components = tuple(obstacle.component for obstacle in self.obstacles.values())
        return Problem(tuple(connections), self.rules, self.walls, components, guides=tuple(guides))

    def stamp(self, guide: Any, connection: Connection, route: Route | None) -> str:
        """Changes whenever anything changes that the route's validity depends on."""
        ends = connection.start, connection.end
        parts: list[Any] = [guide.Name, repr(connection.gauge), str(self.is_excluded(guide))]
        parts += [(end.point, end.direction, end.broad) for end in ends]
        if route is not None:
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
        instances = (obstacle.instance for obstacle in self.obstacles.values())
        boxes = [box_around(moved_points(each.form.corners, each.matrix)) for each in instances]
        return np.reshape(boxes, (-1, 2, 3))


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
