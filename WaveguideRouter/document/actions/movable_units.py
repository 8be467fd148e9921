"""From the objects that the designer lets move, to the components of a problem."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import Part

from WaveguideRouter.document.actions.placing_units import objections_to_moving
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.geometry.instances import Instance
from WaveguideRouter.document.geometry.placements import (
    array_of,
    container_placement,
    moved_points,
    points_of,
)
from WaveguideRouter.document.objects.freedoms import Freedoms
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Vector, vector
from WaveguideRouter.model.problem import Movable, Port, Problem, UnitDistance
from WaveguideRouter.model.units import units_of

_DEFLECTION = 0.1  # mm, of a curved edge of a zone


class MovableUnits:
    """Tells which components and which objects stand for each unit that may move."""

    def __init__(self, contents: DocumentContents, freedoms: Freedoms) -> None:
        self._contents, self._freedoms, self.notes = contents, freedoms, list[str]()
        self.instances = dict(contents.obstacles.values())
        self.moving: dict[str, list[Any]] = {}  # by the name of the unit's first component
        self._chosen: dict[str, Any] = {}
        self._under: dict[Any, list[str]] = {}
        for name, instance in self.instances.items():
            for obj, _ in instance.steps:
                self._under.setdefault(obj, []).append(name)

    def added_to(self, problem: Problem) -> Problem:
        whole = {
            c.name: [m.name for m in unit] for unit in units_of(problem).values() for c in unit
        }
        movables, entries = [], self._freedoms.units
        tied = {obj for entry in entries.values() for obj in entry.get("with", ())}
        for obj, entry in ((obj, entry) for obj, entry in entries.items() if obj not in tied):
            chosen = [obj, *entry.get("with", ())]
            own = (name for each in chosen for name in self._under.get(each, ()))
            names = [*dict.fromkeys(name for each in own for name in (each, *whole.get(each, ())))]
            objects = [
                *dict.fromkeys(self._mover(self.instances[n], {*names}, chosen) for n in names)
            ]
            if objection := self._objection(obj, objects):
                self.notes.append(tr("{why} It is left alone.", why=objection))
                continue
            self.moving[names[0]], self._chosen[names[0]] = objects, obj
            insert = vector(entry["insert"]) if "insert" in entry else None
            turns, grid = tuple(entry.get("turns", Movable.turns)), entry.get("grid", 0.0)
            movables.append(
                Movable(
                    names[0], _outline(entry.get("zone")), turns, tuple(names[1:]), grid, insert
                )
            )
        groups = {name_of(p): name for name, ports in self._freedoms.swaps.items() for p in ports}

        def marked(port: Port) -> Port:
            return replace(port, swap=groups.get(port.name, ""))

        connections = (
            replace(c, start=marked(c.start), end=marked(c.end)) for c in problem.connections
        )
        return replace(
            problem,
            connections=(*connections,),
            movables=(*movables,),
            distances=(*self._distances(),),
        )

    def after(self, problem: Problem) -> Freedoms:
        """Turns count from the way that a unit stands."""
        turns = {self._chosen[each.name]: {"turns": each.turns} for each in problem.movables}
        units = {obj: entry | turns.get(obj, {}) for obj, entry in self._freedoms.units.items()}
        return replace(self._freedoms, units=units)

    def _mover(self, instance: Instance, names: set[str], chosen: list[Any]) -> Any | None:
        """The object whose placement moves a solid and nothing else. A link ends the search."""
        reached = []
        for obj, _ in instance.steps:
            reached += [obj] * (hasattr(obj, "Placement") and names.issuperset(self._under[obj]))
            if obj.getLinkedObject(True) != obj:
                break
        return next((obj for obj in reached if obj in chosen), next(iter(reached), None))

    def _objection(self, obj: Any, objects: list[Any]) -> str:
        if obj not in self._under:
            return tr("{unit} is hidden, or is no obstacle.", unit=obj.Label)
        if None in objects:
            return tr("{unit} cannot move by itself, because a link shows it.", unit=obj.Label)
        return next(iter(objections_to_moving(self._contents.doc, objects).values()), "")

    def _distances(self) -> Iterator[UnitDistance]:
        for entry in self._freedoms.distances:
            first, second = (self._under.get(obj, [""])[0] for obj in entry["units"])
            if first and second:
                yield UnitDistance((first, second), entry.get("least", 0.0), entry.get("most"))


def _outline(zone: Any) -> tuple[Vector, ...]:
    """Of a sketch, a wire, a face or a list of points, in global coordinates."""
    if not hasattr(zone, "Document"):
        return tuple(map(vector, zone or ()))
    if (wire := closed_wire(zone)) is None:
        raise InputError(tr("{name} is no zone: draw one closed outline.", name=zone.Label))
    points = points_of(wire.discretize(Deflection=_DEFLECTION))[:-1]
    return tuple(map(vector, moved_points(points, array_of(container_placement(zone).toMatrix()))))


def closed_wire(obj: Any) -> Any | None:
    """That of an object which is one flat outline and nothing else."""
    shape = Part.getShape(obj)
    if shape.isNull() or shape.countElement("Face") > 1 or shape.countElement("Wire") != 1:
        return None
    return shape.Wires[0] if shape.Wires[0].isClosed() else None
