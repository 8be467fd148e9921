"""Where a waveguide ends off its port, within the tolerance: moving the unit to meet it."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import Part

from WaveguideRouter import pipeline
from WaveguideRouter.document.actions.placing_units import move_units, objections_to_moving
from WaveguideRouter.document.feature import assign, require
from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.geometry.forms import ShapeForm
from WaveguideRouter.document.geometry.instances import Instance
from WaveguideRouter.document.geometry.placements import (
    app_matrix,
    app_vector,
    global_placement,
)
from WaveguideRouter.document.geometry.solids import polyline
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.waveguide import (
    ROUTED,
    Waveguide,
    is_locked,
    pins_of,
    route_of,
)
from WaveguideRouter.document.texts import length_text, tr
from WaveguideRouter.model.control import Earlier, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Vector, unit, vector
from WaveguideRouter.model.problem import Connection, UnitMove

ON_THE_PORT = 1e-3  # mm
OVERLAP = 1e-3  # mm³: less is touching
SECONDS = 10.0  # for each route that is tried


@dataclass(frozen=True)
class PortMove:
    port: Any
    shift: Vector  # global, from the port to the end of the waveguide
    bends_saved: int | None  # None if there is no route without the move
    objection: str  # empty if the unit can be moved


def port_moves(guide: Any) -> list[PortMove]:
    """One for each end that lies off its port. Changes nothing."""
    return [trial.judge() for trial in trials_of(guide)]


def move_unit(guide: Any, port: Any) -> None:
    """Move the port's equipment to the waveguide's end, if that saves bends and hits nothing."""
    for trial in trials_of(guide):
        if trial.port == port:
            return place_move(guide, trial.judge())
    name = getattr(port, "Label", repr(port))
    raise InputError(tr("{name} does not end off {port}.", name=guide.Label, port=name))


def place_move(guide: Any, move: PortMove) -> None:
    if move.objection:
        raise InputError(move.objection)
    move_units(guide.Document, {move.port.Equipment: _matrix_of(move.shift)}, tr("Move unit"))


def _matrix_of(shift: Vector) -> Array:
    matrix = np.eye(4)
    matrix[:3, 3] = shift
    return matrix


def show_shifts(connections: dict[Any, Connection]) -> None:
    for guide, each in connections.items():
        floats = any((*each.start.tolerance, *each.end.tolerance)) and guide.Status == ROUTED
        shifts = np.zeros((2, 3))
        if floats and (route := route_of(guide)):
            shifts = route.corners[[0, -1]] - (each.start.point, each.end.point)
            shifts[np.linalg.norm(shifts, axis=1) <= ON_THE_PORT] = 0
        assign(guide, FromShift=app_vector(shifts[0]), ToShift=app_vector(shifts[1]))


def shifts_of(guide: Any) -> list[tuple[Any, Vector]]:
    ends = (guide.From, guide.FromShift), (guide.To, guide.ToShift)
    return [
        (port, vector(shift)) for port, shift in ends if shift.Length and guide.Status == ROUTED
    ]


def shift_text(port: Any, shift: Vector) -> str:
    x, y, z = (length_text(round(value, 6) + 0.0) for value in shift)
    text = "{port} would have to move by {distance}: X {x}, Y {y}, Z {z}."
    return tr(text, port=port.Label, distance=length_text(app_vector(shift).Length), x=x, y=y, z=z)


def trials_of(guide: Any) -> list[MoveTrial]:
    require(Waveguide, guide)
    contents = fresh_contents(guide.Document)
    if guide.Status != ROUTED:
        raise InputError(tr("{name} has no valid route.", name=guide.Label))
    return [MoveTrial(contents, guide, port, shift) for port, shift in shifts_of(guide)]


class MoveTrial:
    """One move, tried without changing the document. Made on the main thread; judged on any."""

    def __init__(self, contents: Any, guide: Any, port: Any, shift: Vector) -> None:
        self.port, self.shift, self.name, self.unit = (
            port,
            shift,
            name_of(guide),
            port.Equipment.Label,
        )
        self.text, self.origin = shift_text(port, shift), vector(global_placement(port).Base)
        obj, everything = port.Equipment, contents.obstacles.values()
        self.moving = {
            each.name: each.instance for each in everything if obj in dict(each.instance.steps)
        }
        routed = {g: c for g, c in contents.connections()[0].items() if g.Status == ROUTED}
        self.problem = contents.problem(routed.values(), contents.guides()).tubes_only()
        self.routes = {name_of(g): route for g in routed if (route := route_of(g))}
        self.pins = {name_of(g): pins_of(g) for g in routed if pins_of(g) and not is_locked(g)}
        self.locked = {name_of(g) for g in routed if is_locked(g)}
        self.carried = {name_of(p) for g in routed for p in (g.From, g.To) if p.Equipment == obj}
        self.side = "start" if port == guide.From else "end"
        self.objection = next(self._objections(contents, guide, obj), "")

    def judge(self, watch: Watch | None = None) -> PortMove:
        stop, own = (
            watch.stop if watch else None,
            next(c for c in self.problem.connections if c.name == self.name),
        )
        exact = replace(getattr(own, self.side), tolerance=(0.0, 0.0, 0.0))
        others = tuple(guide for guide in self.problem.guides if guide.name != self.name)
        unmoved = replace(
            self.problem, connections=(replace(own, **{self.side: exact}),), guides=others
        )  # type: ignore[arg-type]
        route = pipeline.solve(unmoved, time_limit=SECONDS, stop=stop).routes.get(self.name)
        saved = len(route.bends) - len(self.routes[self.name].bends) if route else None
        objection = self.objection
        if not objection:
            objection, lost = self._effect_on_others(stop)
            saved = None if saved is None else saved - lost
        if not objection and saved is not None and saved <= 0:
            objection = tr("Moving {unit} would save no bend.", unit=self.unit)
        return PortMove(self.port, self.shift, saved, objection)

    def _objections(self, contents: Any, guide: Any, obj: Any) -> Iterator[str]:
        if guide.From.Equipment == guide.To.Equipment:
            yield tr("Both ports are on {unit}.", unit=self.unit)
        yield from objections_to_moving(contents.doc, [obj]).values()
        shift = app_vector(self.shift)
        others = [
            (o.name, _solid(o.instance))
            for o in contents.obstacles.values()
            if o.name not in self.moving
        ]
        for wall in contents.walls:  # one that is a lone face is no obstacle
            face = Part.Face(polyline([*wall.outline, wall.outline[0]]))
            others.append((wall.name, face.extrude(app_vector(-unit(wall.normal)) * shift.Length)))
        for before in map(_solid, self.moving.values()):
            after = before.translated(shift)
            for name, other in others:
                if (
                    _overlap(after, other) > OVERLAP
                    and _overlap(after, other) > _overlap(before, other) + OVERLAP
                ):
                    yield tr("{unit} would run into {other}.", unit=self.unit, other=name)

    def _effect_on_others(self, stop: threading.Event | None) -> tuple[str, int]:
        """An objection, and the bends that the other waveguides on the unit would gain."""
        matrix = tuple(_matrix_of(self.shift).ravel())
        move = UnitMove(matrix, frozenset(self.moving), frozenset(self.carried))
        following = {c.name for c in self.problem.connections if move.carry(c) != c}
        # The rest stay as locked ones do, and so fail if the unit comes too close.
        staying = (
            g for g in self.problem.guides if g.name in self.locked or g.name not in following
        )
        problem = move.applied_to(replace(self.problem, guides=tuple(staying)))
        earlier = Earlier(self.routes, pins=self.pins)
        result = pipeline.solve(problem, time_limit=SECONDS, stop=stop, earlier=earlier)
        for each in (each for each in result.outcomes if not each.route):
            if each.name in following:
                return tr("{name} could not follow.", name=each.name), 0
            if self.moving.keys() & each.blocked_by:
                return tr(
                    "{unit} would come too close to {name}.", unit=self.unit, name=each.name
                ), 0
        return "", sum(len(result.routes[n].bends) - len(self.routes[n].bends) for n in following)


def _solid(instance: Instance) -> Any:
    """A mesh or an open shell counts as its box, which errs on the safe side."""
    form, matrix = instance.form, app_matrix(instance.matrix)
    if isinstance(form, ShapeForm) and form.shape.Solids:
        return form.shape.transformed(matrix, False, True)
    low, high = form.corners.min(axis=0), form.corners.max(axis=0)
    return Part.makeBox(*np.maximum(high - low, 0.01), app_vector(low)).transformed(
        matrix, False, True
    )


def _overlap(first: Any, second: Any) -> float:
    if not first.BoundBox.intersect(second.BoundBox):
        return 0.0
    return float(
        sum(
            _common_volume(a, b)
            for a in first.Solids
            for b in second.Solids
            if a.BoundBox.intersect(b.BoundBox)
        )
    )


def _common_volume(first: Any, second: Any) -> float:
    try:
        return float(first.common(second).Volume)
    except RuntimeError:  # newer FreeCADs refuse a faulty solid, so its box stands in
        box = first.BoundBox.intersected(second.BoundBox)
        return float(box.XLength * box.YLength * box.ZLength)
