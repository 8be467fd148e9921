"""The contents of a document, kept between recomputes and renewed only where it has changed.

Moves and edits of single objects are followed in this way. After anything that may matter
everywhere, such as a new name, a new object or another rule, the whole document is read again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.gathering.contents import DocumentContents, NamedInstance, panel_key
from WaveguideRouter.document.gathering.coverage import gaps_in, has_gaps
from WaveguideRouter.document.gathering.extents import NOWHERE, extent_of
from WaveguideRouter.document.gathering.routing_job import Neighbourhood, RoutingJob
from WaveguideRouter.document.gathering.stored_hardware import stored_on
from WaveguideRouter.document.gathering.units import AROUND_PORT
from WaveguideRouter.document.geometry.instances import Instance, obstacles
from WaveguideRouter.document.geometry.memory import forget, peek_changes, take_changes
from WaveguideRouter.document.geometry.placements import meeting
from WaveguideRouter.document.objects.settings import part_ports_of
from WaveguideRouter.document.objects.waveguide import Waveguide, waveguides_at
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Connection

_REACHES = 150.0, 600.0  # mm round its waveguides, within which a job is first given all
_tracked: dict[str, TrackedContents] = {}


def changed_equipment(doc: Any) -> list[Any] | None:
    """What `tracked_contents` is about to read again; None for all."""
    changes = peek_changes(doc) if doc.Name in _tracked else None
    return None if changes is None else [obj for obj in changes if not role_of(obj)]


def tracked_contents(doc: Any) -> TrackedContents:
    """Up to date with the document. Only a recompute may use it."""
    contents, changes = _tracked.pop(doc.Name, None), take_changes(doc)
    if contents is None or changes is None or not contents.renew(changes):
        contents = TrackedContents(doc)
    _tracked[doc.Name] = contents
    return contents


def stop_tracking(doc: Any) -> None:
    _tracked.pop(doc.Name, None)


class TrackedContents(DocumentContents):
    """What has changed adds up until `settle`, since a recompute may be given up half way."""

    def __init__(self, doc: Any) -> None:
        super().__init__(doc)
        self.waveguides = Waveguide.all_in(doc)
        self.sound: dict[Any, Connection] = {}
        self.is_whole = True  # nothing is known of the state before
        self.relaid: set[Any] = set()  # the waveguides whose route or status has changed
        self.disturbed: list[Array] = []  # the boxes of those, and of moved units, then and now
        self.fitted: set[Any] = set()  # the waveguides that store a fitting
        self.faulty: set[Any] = set()  # the waveguides that lack some of their hardware
        self._concerned = set(self.waveguides)
        self._rank = {guide: k for k, guide in enumerate(self.waveguides)}
        self._extents = np.tile(NOWHERE, (len(self.waveguides), 1, 1))
        self._laid: dict[Any, tuple[str, str]] = {}
        self._sharing: dict[Any, set[Any]] = {}  # the others that a waveguide's brackets hold
        self._shown: dict[Any, list[Instance]] = {}  # by the object at the top of the tree
        for instance in self._instances:
            self._shown.setdefault(instance.steps[0][0], []).append(instance)
        self._unit_names = {port: self._unit_of(port) for port in self._ports}

    @property
    def concerned(self) -> list[Any]:
        """The waveguides that may have to follow, in the order of the document."""
        return self.in_order(self._concerned)

    @cached_property
    def gaps(self) -> list[str]:
        return list(gaps_in(self).values())

    def in_order(self, guides: Iterable[Any]) -> list[Any]:
        return sorted(guides, key=self._rank.__getitem__)

    def concern(self, guides: Iterable[Any]) -> None:
        self._concerned.update(guides)

    def concerned_connections(self) -> tuple[dict[Any, Connection], dict[Any, str]]:
        """As `connections`. The others at their ports and in their length groups are included."""
        waiting = [] if self.is_whole else list(self._concerned)
        while waiting:
            guide = waiting.pop()
            mates = {g for port in (guide.From, guide.To) if port for g in waveguides_at(port)}
            waiting += (new := {g for g in mates if g in self._rank} - self._concerned)
            self._concerned |= new
        sound, faults = self.connections(self.concerned)
        self.sound = {g: each for g, each in (self.sound | sound).items() if g not in faults}
        if groups := {each.group for each in sound.values()} - {None}:
            self.concern(guide for guide, each in self.sound.items() if each.group in groups)
        return {g: self.sound[g] for g in self.concerned if g in self.sound}, faults

    def note_routes(self) -> None:
        """Take note of where the concerned waveguides and their hardware are now."""
        for guide in self._concerned:
            k, extent = self._rank[guide], extent_of(guide, self.sound.get(guide), self.gauges)
            if self._laid.get(guide) != (laid := (guide.SolidsDigest, guide.Status)):
                self._laid[guide] = laid
                self.relaid.add(guide)
                self.disturbed += [self._extents[k].copy(), extent]
            self._extents[k] = extent
            fitting, brackets = stored_on(guide)
            (self.fitted.add if fitting else self.fitted.discard)(guide)
            lacking = fitting and (fitting.faults or fitting.unsupported)
            (self.faulty.add if lacking else self.faulty.discard)(guide)
            held = {hold.guide for each in brackets for hold in each.holds} - {guide.Name}
            self._sharing[guide] = set(
                filter(self._rank.__contains__, map(self.doc.getObject, held))
            )

    def waveguides_near(self, boxes: Collection[Array], reach: float) -> list[Any]:
        """Those that, with their hardware, may come within reach of one of the boxes."""
        return [self.waveguides[k] for k in meeting(self._extents, boxes, reach)]

    def jobs_for(self, connections: Mapping[Any, Connection]) -> Iterator[RoutingJob]:
        """With ever more of the document. The last has all, so whatever it finds `stays_near`."""
        self.concern(connections)
        self.note_routes()
        for reach in _REACHES:
            near = self._around(connections, reach + self.rules.clearance)
            if not np.isfinite(near.left_out).any():
                break
            yield RoutingJob(self, connections, near)
        yield RoutingJob(self, connections)

    def _around(self, guides: Collection[Any], reach: float) -> Neighbourhood:
        boxes = [self._extents[self._rank[guide]] for guide in guides]
        near, others = meeting(self._boxes, boxes, reach), meeting(self._extents, boxes, reach)
        left_out = np.concatenate(
            [np.delete(self._boxes, near, axis=0), np.delete(self._extents, others, axis=0)]
        )
        keys = {self._instances[k].key for k in near}
        return Neighbourhood(keys, [self.waveguides[k] for k in others], left_out)

    def with_bracket_mates(self, guides: Iterable[Any]) -> set[Any]:
        """With all that a chain of shared brackets leads to."""
        found = set(guides)
        shared = [{owner, *held} for owner, held in self._sharing.items() if held]
        while reached := [each for each in shared if not (each <= found or each.isdisjoint(found))]:
            found = found.union(*reached)
        return found

    def settle(self, unfinished: Iterable[Any]) -> None:
        """A recompute has ended. What it has changed itself need not be looked at again."""
        self.note_routes()
        visited, changes = self._concerned, take_changes(self.doc)
        self.is_whole, self.relaid, self.disturbed, self._concerned = False, set(), [], set()
        if changes is None or not self.renew(changes):
            stop_tracking(self.doc)
        elif not self.disturbed:  # as a link that shows the waveguides would be
            self._concerned -= visited
        self._concerned.update(unfinished)

    def renew(self, changes: set[Any]) -> bool:
        """False if the whole document must be read again."""
        by_role: dict[str | None, list[Any]] = {}
        for obj in changes:
            by_role.setdefault(role_of(obj), []).append(obj)
        guides, ports = by_role.get("Waveguide", []), by_role.get("Port", [])
        if "Settings" in by_role or not self._rank.keys() >= set(guides):
            return False
        if ports and any(p in ends for ends in part_ports_of(self.doc).values() for p in ports):
            return False
        self.concern(guides)
        equipment = by_role.get(None, [])
        moved = self._renew_equipment(equipment)
        if moved is None or not self._renew_walls(by_role.get("Wall", [])):
            return False
        if not self._renew_ports(ports):
            return False
        in_doubt = "gaps" in vars(self) and equipment and (self.gaps or has_gaps(self, equipment))
        if in_doubt and self.gaps != list(gaps_in(self).values()):
            return False
        boxes = [instance.box for instance in moved]
        self.disturbed += boxes
        self.concern(self.waveguides_near(boxes, self.rules.clearance))
        for port in {*ports, *self._ports_of_other_units(moved)}:
            before = self._unit_names.get(port)
            self._unit_names[port] = self._unit_of(port)
            if before != self._unit_names[port]:
                self.concern(filter(self._rank.__contains__, waveguides_at(port)))
        return True

    def _renew_equipment(self, objects: list[Any]) -> list[Instance] | None:
        """The instances that have changed, as they were and as they are."""
        moved: list[Instance] = []
        for obj in objects:
            shown = obstacles(self.doc, *self.choice, among=[obj])
            now, before = list(filter(self._is_obstacle, shown)), self._shown.get(obj, [])
            if [each.key for each in now] != [each.key for each in before]:
                return None
            for k, (old, new) in enumerate(zip(before, now, strict=True)):
                if old is not new and (old.form is not new.form or old.digest != new.digest):
                    moved += [old, new]
                    before[k], place = new, self._places[new.key]
                    self._instances[place], self._boxes[place] = new, new.box
                    self.obstacles[new.key] = NamedInstance(self.obstacles[new.key].name, new)
        return moved

    def _renew_walls(self, walls: list[Any]) -> bool:
        now = self._updated_walls(walls)
        return all(_same(value, self._walls.get(wall)) for wall, value in now.items())

    def _renew_ports(self, ports: list[Any]) -> bool:
        for port, now in self._updated_ports(ports).items():
            before = self._ports.get(port)
            if isinstance(now, InputError) or not isinstance(before, tuple):
                if not _same(now, before):
                    return False
                continue
            key = now[2].key
            if key != before[2].key or (key in self._wall_keys and now[0] != before[0]):
                return False
            self._ports[port] = now
            self._port_boxes[self._port_places[port]] = now[0].point
        return True

    def _ports_of_other_units(self, moved: list[Instance]) -> list[Any]:
        """Those whose unit may have gained or lost a solid."""
        if not moved:
            return []
        regrouped = tuple(self._units.renew(moved[1::2]))
        ports = list(self._ports)
        near = meeting(self._port_boxes, [each.box for each in moved], AROUND_PORT)
        found = [ports[k] for k in near]
        if regrouped:
            sound = ((p, each) for p, each in self._ports.items() if isinstance(each, tuple))
            found += [port for port, each in sound if each[2].key.startswith(regrouped)]
        for port in found:
            forget(port, "unit")
        return found

    @cached_property
    def _wall_keys(self) -> set[str]:
        keys = set()
        for wall in self._walls:
            with suppress(InputError):  # it is lost, and says so
                keys.add(panel_key(wall))
        return keys

    @cached_property
    def _places(self) -> dict[str, int]:
        return {each.key: k for k, each in enumerate(self._instances)}

    @cached_property
    def _port_places(self) -> dict[Any, int]:
        return {port: k for k, port in enumerate(self._ports)}

    @cached_property
    def _port_boxes(self) -> Array:
        boxes: list[Any] = [
            NOWHERE if isinstance(each, InputError) else [each[0].point] * 2
            for each in self._ports.values()
        ]
        return np.reshape(boxes, (-1, 2, 3)).astype(float)


def _same(value: Any, other: Any) -> bool:
    if isinstance(value, InputError):
        return isinstance(other, InputError) and str(value) == str(other)
    return bool(value == other)
