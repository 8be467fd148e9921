"""One look at the whole document, from which every Problem of a command or a recompute is made."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from WaveguideRouter.document.feature import assign
from WaveguideRouter.document.gathering.units import Unit, Units
from WaveguideRouter.document.geometry.forms import digest
from WaveguideRouter.document.geometry.instances import Instance, obstacles, resolve, with_members
from WaveguideRouter.document.geometry.memory import remembered
from WaveguideRouter.document.geometry.part_solids import PartSolid, measured
from WaveguideRouter.document.geometry.placements import box_around, meeting, overlapping
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import PlannedPort, Port, tolerance_of, update_port
from WaveguideRouter.document.objects.port_sites import completed
from WaveguideRouter.document.objects.settings import (
    find_settings,
    gauge_named,
    gauges_of,
    inline_of,
    part_ports_of,
    rules_of,
    section_of,
    taper_for,
)
from WaveguideRouter.document.objects.wall import Wall, update_wall
from WaveguideRouter.document.objects.waveguide import (
    ROUTED,
    Waveguide,
    corners_of,
    group_of,
    is_locked,
    is_waiting,
    route_of,
)
from WaveguideRouter.document.objects.waypoint import waypoints_digest, waypoints_of
from WaveguideRouter.document.sections import HARDWARE, LOSS
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model import problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Pose, Vector, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.inline_rules import refuse_misfits
from WaveguideRouter.model.pieces import InlinePart
from WaveguideRouter.model.problem import Connection, Group, Problem
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.rf.limits import refuse_bad_bands, return_loss_limit

Value = TypeVar("Value")
_BRACKET_SPREAD = 300.0  # mm; more than any flange, arm or foot stands out sideways


class NamedInstance(NamedTuple):
    name: str  # unique, and in the user's words
    instance: Instance


class DocumentContents:
    """Brings ports and walls up to date as it is made. Nothing is tessellated until needed."""

    planned_group: Group | None = None  # one that is being matched, and is not stored yet

    def __init__(self, doc: Any, planned: Iterable[PlannedPort] = ()) -> None:
        self.doc = doc
        self.rules, self.gauges = rules_of(doc), gauges_of(doc)
        self.hardware, self.loss = section_of(doc, HARDWARE), section_of(doc, LOSS)
        settings = find_settings(doc)
        self.choice = _choice_of(settings)
        self._excluded, self._settings = with_members(self.choice[0]), settings
        self._follows = not settings or settings.Follow
        self._ports = self._updated_ports(Port.all_in(doc))
        for each in planned:
            self._ports[each] = completed(each.site.pose), each.gauge, each.site.instance
        self._walls = self._updated_walls(Wall.all_in(doc))

    def _updated_ports(
        self, ports: list[Any]
    ) -> dict[Any, tuple[Pose, Gauge, Instance] | InputError]:
        return _updated(ports, lambda port: update_port(port, self.gauges))

    def _updated_walls(self, walls: list[Any]) -> dict[Any, problem.Wall | InputError]:
        return _updated(walls, update_wall)

    @cached_property
    def walls(self) -> tuple[problem.Wall, ...]:
        walls = {
            obj: replace(_or_raise(wall), name=name_of(obj)) for obj, wall in self._walls.items()
        }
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
            key = panel_key(obj)
            if (
                key in points
                and min(abs(np.subtract(points[key], wall.outline[0]) @ wall.normal)) < 1
            ):
                seats.setdefault(key, []).append(obj)
        return seats

    @cached_property
    def panels(self) -> set[str]:
        """The keys of the instances that walls are on."""
        sound = (obj for obj, wall in self._walls.items() if not isinstance(wall, InputError))
        return {carrier_of(obj).key for obj in sound}

    @cached_property
    def obstacles(self) -> dict[str, NamedInstance]:
        """By the key of their instance."""
        found = list(filter(self._is_obstacle, obstacles(self.doc, *self.choice)))
        labels = Counter(instance.label for instance in found)
        taken = {name_of(obj) for obj in (*self._walls, *Waveguide.all_in(self.doc))}
        named = {}
        for instance in found:
            name = instance.label
            if labels[name] > 1:
                name = "/".join(obj.Label for obj, _ in instance.steps)
            if name in taken:
                name = f"{name} ({instance.key.rstrip('.')})"
            taken.add(name)
            named[instance.key] = NamedInstance(name, instance)
        return named

    def _is_obstacle(self, instance: Instance) -> bool:
        """A wall stands for the lone face that it is on."""
        return instance.form.has_bulk or instance.key not in self.panels

    def connection(self, start: Any, end: Any, name: str) -> Connection:
        if start not in self._ports or end not in self._ports:
            raise InputError(tr("{name} has lost a port.", name=name))
        if start == end:
            raise InputError(tr("A waveguide needs two different ports."))
        (first, gauge), (last, other) = self.port(start), self.port(end)
        taper = taper_for(self.doc, [(first.name, gauge), (last.name, other)])
        return Connection(name, gauge, first, last, taper=taper)

    @cached_property
    def part_solids(self) -> dict[str, PartSolid | InputError]:
        """Of the in-line parts that solids stand for, as those are now."""
        found: dict[str, PartSolid | InputError] = {}
        for name, ports in part_ports_of(self.doc).items():
            try:
                ends = [_or_raise(self._ports[port]) for port in ports]
                given = [(pose, gauge, instance.digest) for pose, gauge, instance in ends]
                found[name] = remembered(ports[0], "part", partial(measured, *ends), given)
            except InputError as error:
                found[name] = error
        return found

    def parts_listed(self, text: str) -> tuple[InlinePart, ...]:
        """Those that a waveguide's `Parts` names."""
        from WaveguideRouter.files.inline_parts import parts_in_text

        parts = list(parts_in_text(text, inline_of(self.doc)[0]))
        for k, part in enumerate(parts):
            if part.name in self.part_solids:
                _, gauge, length, body, _ = _or_raise(self.part_solids[part.name])
                parts[k] = replace(part, gauge=gauge.name, length=length, body=body)
        return tuple(parts)

    def with_demands(
        self, connection: Connection, guide: Any, parts: str | None = None
    ) -> Connection:
        """With all that the waveguide asks for. `parts` may stand in for its `Parts`."""
        connection = _with_demands(connection, guide)
        if parts := guide.Parts if parts is None else parts:
            refuse_misfits(connection := replace(connection, parts=self.parts_listed(parts)))
        return connection

    def connection_of(self, guide: Any) -> Connection:
        def work_out() -> Connection:
            found = self.with_demands(self.connection(guide.From, guide.To, name_of(guide)), guide)
            if found.band or found.return_loss or self.loss.band or self.loss.return_loss:
                refuse_bad_bands(Problem((found,), loss=self.loss))
            return found

        ports = [port for port in (guide.From, guide.To) if port in self._ports]
        seats = [(name_of(port), self._seat_of(port), self._unit_of(port)) for port in ports]
        given = name_of(guide), seats, self.loss, self._inline_stamp
        return remembered(guide, "connection", work_out, given)

    @cached_property
    def _inline_stamp(self) -> str:
        if not (self._settings and self._settings.InlineParts):
            return ""
        solids = (
            repr(s if isinstance(s, InputError) else s[1:4]) for s in self.part_solids.values()
        )
        return digest(self._settings.InlineParts, *solids)

    def connections(
        self, among: list[Any] | None = None
    ) -> tuple[dict[Any, Connection], dict[Any, str]]:
        """Those of all waveguides, or of some, and why the rest have none."""
        guides = Waveguide.all_in(self.doc) if among is None else among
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
        pose, gauge, _ = _or_raise(self._ports[port])
        component = self._seat_of(port)
        planned = isinstance(port, PlannedPort)
        give, name = (
            ((0.0, 0.0, 0.0), port.name) if planned else (tolerance_of(port), name_of(port))
        )
        frame, unit = (pose.point, pose.direction, pose.broad), self._unit_of(port)
        field = vector(-pose.frame[:, 0]) if not planned and port.FieldFlipped else None
        return problem.Port(*frame, component, give, name, unit, field), gauge

    def _unit_of(self, port: Any) -> tuple[str, ...]:
        """The names of the other solids of a port's unit. The port is told which it is."""
        if isinstance(found := self._ports[port], InputError):
            return ()
        pose, _, carrier = found

        def work_out() -> Unit:
            chosen = port.UnitParts
            return (
                self._units.chosen(carrier, chosen) if chosen else self._units.found(carrier, pose)
            )

        if isinstance(port, PlannedPort):
            unit = self._units.found(carrier, pose)
        else:
            unit = remembered(port, "unit", work_out, self._units)
            assign(port, Unit=", ".join(obj.Label for obj in unit.named))
        return tuple(
            self.obstacles[each.key].name for each in unit.members if each.key != carrier.key
        )

    @cached_property
    def _units(self) -> Units:
        """The same one for as long as no equipment, port or wall comes, goes or moves."""
        sound = (each for each in self._ports.values() if not isinstance(each, InputError))
        given = list(self._instances), {each[2].key for each in sound}, self.panels
        units = partial(Units, *given, list(self.gauges.values()))
        return remembered(self._settings, "units", units, given) if self._settings else units()

    def _seat_of(self, port: Any) -> str | None:
        """The name of the component or the wall that a port sits on."""
        if isinstance(found := self._ports[port], InputError):
            return None
        carrier, walls = self.obstacles.get(found[2].key), self._seats.get(found[2].key)
        return carrier.name if carrier else name_of(walls[0]) if walls else None

    def guides(
        self, without: Collection[Any] = (), among: list[Any] | None = None
    ) -> tuple[Guide, ...]:
        """The waveguides that others keep clear of; hiding one does not make room."""
        return tuple(
            Guide(name_of(guide), gauge_named(self.gauges, guide.Gauge), route)
            for guide in (Waveguide.all_in(self.doc) if among is None else among)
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
        return self._instances[smallest]

    def unit_objects(self) -> list[Any]:
        """One object for each unit that has a port, and for each other obstacle beside them."""
        objects, taken = dict[Any, None](), set(self.panels)
        for port, found in self._ports.items():
            if not isinstance(found, InputError) and found[2].key not in self.panels:
                unit = self._units.found(found[2], found[0])
                objects[unit.named[0] if len(unit.named) == 1 else port.Equipment] = None
                taken.update(each.key for each in unit.members)
        loose = (each.address[0] for each in self._instances if each.key not in taken)
        return [*objects, *(obj for obj in dict.fromkeys(loose) if obj not in objects)]

    def is_excluded(self, obj: Any) -> bool:
        return obj in self._excluded

    def problem(
        self,
        connections: Iterable[Connection],
        guides: Iterable[Guide] = (),
        keys: Collection[str] | None = None,
    ) -> Problem:
        """With `keys`, the obstacles are only those instances, and the units of the ports."""
        connections = tuple(connections)
        groups = self.groups(connections)
        phased = {group.name for group in groups if group.phase_tolerance}
        connections = tuple(
            replace(c, phase_offset=0.0) if c.phase_offset and c.group not in phased else c
            for c in connections
        )
        ports = (port for each in connections for port in (each.start, each.end))
        own = {name for port in ports for name in (port.component, *port.unit)}
        components = tuple(
            instance.component(name)
            for key, (name, instance) in self.obstacles.items()
            if keys is None or key in keys or name in own
        )
        scene = self.rules, self.walls, components
        fitted = {"hardware": self.hardware, "loss": self.loss}
        return Problem(connections, *scene, guides=tuple(guides), groups=groups, **fitted)

    def groups(self, connections: Iterable[Connection]) -> tuple[Group, ...]:
        """The tightest tolerance of any member holds, and the lowest frequency."""
        limits: dict[str, float] = {}
        for each in connections:
            if each.group:
                limits[each.group] = min(each.length_tolerance, limits.get(each.group, np.inf))
        phased: dict[str | None, list[Any]] = {}
        for guide in Waveguide.all_in(self.doc) if limits else ():
            phased.setdefault(group_of(guide), []).append(guide)
        groups = {}
        for name, limit in limits.items():
            members = phased.get(name, [])
            degrees = min((d for g in members if (d := g.PhaseTolerance.Value) > 0), default=None)
            frequency = min((f for g in members if (f := g.PhaseFrequency) > 0), default=None)
            groups[name] = Group(name, limit, degrees, degrees and frequency)
        if self.planned_group and self.planned_group.name in groups:
            groups[self.planned_group.name] = self.planned_group
        return tuple(groups.values())

    def stamp(self, guide: Any, connection: Connection, route: Route | None) -> str:
        """Changes whenever anything changes that the route's validity depends on."""
        ends = connection.start, connection.end
        parts: list[Any] = [guide.Name, _gauge_text(connection.gauge), str(self.is_excluded(guide))]
        parts += [(end.point, end.direction, end.broad) for end in ends]
        if any(any(end.tolerance) for end in ends):
            parts += [end.tolerance for end in ends]
        if connection.group or connection.length:
            parts += [connection.group or "", (connection.length or 0, connection.length_tolerance)]
        parts += self._signal_stamp(guide, connection)
        if connection.has_bought_pieces:
            parts += self._bought_stamp(connection)
        if connection.waypoints:
            parts += [waypoints_digest(connection.waypoints)]
        if route is not None:
            # Switching these on or off may free a waveguide that is out of date.
            parts += ["locked"] * guide.Locked + ["not following"] * (not self._follows)
            parts += [guide.Pins] * bool(guide.Pins)
            parts += [name for end in ends for name in end.unit]
            parts += [corners_of(route), self._common_stamp]
            parts += self._digests_near(_box_of(connection, route), self.rules.clearance)
        return digest(*parts)

    def _bought_stamp(self, connection: Connection) -> list[Any]:
        bends = (bend for gauge in connection.gauges for bend in gauge.all_bends)
        parts = [(p, p.order, p.s_parameters, p.name in self.part_solids) for p in connection.parts]
        facts = [(b.leg, b.order) for b in bends], parts, connection.taper
        cut = Problem(rules=self.rules, hardware=self.hardware).shortest_cut(connection)
        return [repr(facts), connection.taper.order if connection.taper else "", cut]

    def _signal_stamp(self, guide: Any, connection: Connection) -> list[str]:
        """Empty unless something is set that earlier releases did not have."""
        band, limit = connection.band or self.loss.band, return_loss_limit(connection, self.loss)
        parts = [repr((limit, band, self.loss.material, self.loss.roughness))] * bool(limit)
        if connection.group:
            phase = guide.PhaseTolerance.Value, connection.phase_offset, guide.PhaseFrequency
            facts = *phase, band, connection.start.is_flipped, connection.end.is_flipped
            parts += [repr(facts)] * any(facts)
        return parts

    def present_stamp(self, guide: Any, connection: Connection) -> str:
        """That of the route that it has. Quick, unless something has changed near it."""
        route = route_of(guide)
        given: list[Any] = [self.is_excluded(guide), connection.start.unit, connection.end.unit]
        given += [self.loss, self.hardware, self._inline_stamp]
        if route is not None:
            box = remembered(guide, "box", partial(_present_box, guide, connection))
            given += [
                self._follows,
                self._common_stamp,
                self._digests_near(box, self.rules.clearance),
            ]
        return remembered(guide, "stamp", lambda: self.stamp(guide, connection, route), given)

    def digests_under(self, routed: Mapping[Any, Connection]) -> set[str]:
        """Of all the obstacles that the brackets of these waveguides could reach."""
        boxes = [remembered(g, "box", partial(_present_box, g, each)) for g, each in routed.items()]
        return {self._instances[k].digest for k in meeting(self._boxes, boxes, self.bracket_reach)}

    @property
    def bracket_reach(self) -> float:
        """No bracket has anything further from its waveguide in its way."""
        depth = max((wall.depth for wall in self.walls), default=0.0)
        return depth + self.rules.clearance + _BRACKET_SPREAD

    def _digests_near(self, box: Array, reach: float) -> list[str]:
        near = overlapping(self._boxes, box_around(box, reach))
        return sorted(self._instances[k].digest for k in near)

    @cached_property
    def _common_stamp(self) -> str:
        layers = (part for w in self.walls for part in (w.outline, w.normal, w.depth, *w.holes))
        return digest(repr(self.rules), *layers)

    @cached_property
    def _boxes(self) -> Array:
        return np.reshape([instance.box for instance in self._instances], (-1, 2, 3))

    @cached_property
    def _instances(self) -> list[Instance]:
        return [obstacle.instance for obstacle in self.obstacles.values()]


def read_equipment(doc: Any, among: Collection[Any] | None = None) -> Iterator[Instance]:
    """Measure the shapes that are new, and yield each detailed one: those take a moment."""
    for instance in list(obstacles(doc, *_choice_of(find_settings(doc)), among=among)):
        if not instance.form.is_read and instance.form.component.is_detailed:
            yield instance


def fresh_contents(doc: Any, planned: Iterable[PlannedPort] = ()) -> DocumentContents:
    refresh(doc)
    return DocumentContents(doc, planned)


def refresh(doc: Any) -> None:
    if doc.isTouched() or any(map(is_waiting, Waveguide.all_in(doc))):
        doc.recompute()


def _with_demands(connection: Connection, guide: Any) -> Connection:
    """With the waveguide's waypoints, its group, and its limits on length and signal."""
    band, least = (guide.BandLow, guide.BandHigh), guide.MinReturnLoss
    if any(band) and not 0 < band[0] < band[1]:
        raise InputError(
            tr("BandLow of {name} must be above 0 and below BandHigh.", name=guide.Label)
        )
    connection = replace(
        connection,
        band=band if any(band) else None,
        return_loss=max(least, 0.0) if least else None,
        phase_offset=guide.PhaseOffset.Value,
    )
    connection = replace(connection, waypoints=waypoints_of(guide))
    connection = replace(connection, loss_budget=guide.LossBudget if guide.LossBudget > 0 else None)
    length, tolerance = guide.SetLength.Value or None, guide.LengthTolerance.Value
    return replace(connection, group=group_of(guide), length=length, length_tolerance=tolerance)


def panel_key(wall: Any) -> str:
    """That of the instance on which the ports in a wall's face sit."""
    return (resolve(wall.Backing)[0] if wall.Backing else carrier_of(wall)).key


def _choice_of(settings: Any | None) -> tuple[list[Any], list[Any]]:
    """What is excluded from the obstacles, and what is one even while hidden."""
    return (settings.Excluded, settings.KeepOuts) if settings else ([], [])


@lru_cache(maxsize=64)
def _gauge_text(gauge: Gauge) -> str:
    """As stored stamps have it, so that they stay valid."""
    bend = re.compile(r"\w+\(kind='(\w+)'")
    return bend.sub(lambda found: f"Bend(kind=<Kind.{found[1].upper()}: '{found[1]}'>", repr(gauge))


def _present_box(guide: Any, connection: Connection) -> Array:
    route = route_of(guide)
    assert route is not None
    return _box_of(connection, route)


def _box_of(connection: Connection, route: Route) -> Array:
    points = np.vstack([corners_of(route), connection.start.point, connection.end.point])
    return box_around(points, max(sum(connection.gauge.outer), route.reach(connection.gauge)))


def _updated(objects: list[Any], update: Callable[[Any], Value]) -> dict[Any, Value | InputError]:
    """A port or wall that is lost says so itself, and fails only what needs it."""

    def updated(obj: Any) -> Value | InputError:
        try:
            value = update(obj)
        except InputError as error:
            assign(obj, Message=str(error))
            return InputError(str(error))
        assign(obj, Message="")
        return value

    # A message names other objects, whose labels may change unnoticed.
    return {
        obj: updated(obj) if obj.Message else remembered(obj, "updated", partial(updated, obj))
        for obj in objects
    }


def _or_raise(value: Value | InputError) -> Value:
    if isinstance(value, InputError):
        raise InputError(str(value))
    return value
