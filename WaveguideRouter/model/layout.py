"""A layout: where the units stand, and which waveguide has which of the interchangeable ports."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from WaveguideRouter.model.frames import Array, Vector, frame_of, rotation, vector
from WaveguideRouter.model.problem import Connection, Movable, Port, Problem, UnitMove, Wall
from WaveguideRouter.model.result import Result


class End(NamedTuple):
    connection: str
    side: int  # 0 at its start, 1 at its end


@dataclass(frozen=True)
class Place:
    """A unit turns about the normal of its wall through `pivot`, and then shifts."""

    wall: Wall
    members: frozenset[str]  # its components
    pivot: Vector
    turn: float  # degrees
    shift: Vector

    @property
    def matrix(self) -> Array:
        normal, matrix = np.array(self.wall.normal), np.eye(4)
        axes = frame_of(normal, np.eye(3)[np.abs(normal).argmin()])
        # Rounded, so that a box stays a box after a quarter turn.
        matrix[:3, :3] = turn = (axes @ rotation(2, self.turn) @ axes.T).round(14) + 0.0
        matrix[:3, 3] = (self.pivot - turn @ self.pivot + self.shift).round(9)
        return matrix

    @property
    def move(self) -> UnitMove:
        return UnitMove(tuple(self.matrix.ravel()), self.members)


@dataclass(frozen=True)
class Layout:
    """It lists only what differs from the problem as given."""

    places: Mapping[str, Place] = field(default_factory=dict)  # by the name of the unit
    ports: Mapping[End, End] = field(default_factory=dict)  # each end, and whose port it takes

    def applied_to(self, problem: Problem) -> Problem:
        moves = {name: p.move for p in self.places.values() for name in p.members}
        given = {each.name: each for each in problem.connections}

        def port(end: End) -> Port:
            own = port_at(given, self.ports.get(end, end))
            return moves[own.component].carried(own) if own.component in moves else own

        return replace(
            problem,
            connections=tuple(
                replace(c, start=port(End(c.name, 0)), end=port(End(c.name, 1)))
                for c in problem.connections
            ),
            components=tuple(
                c.moved(np.reshape(moves[c.name].matrix, (4, 4))) if c.name in moves else c
                for c in problem.components
            ),
            movables=tuple(map(self._after_turning, problem.movables)),
        )

    def changes(self, problem: Problem) -> list[str]:
        """One line for each swapped port and each moved unit."""
        given, lines = {each.name: each for each in problem.connections}, []
        for end in (End(name, side) for name in given for side in (0, 1)):
            if other := self.ports.get(end):
                old, new = (_port_text(port_at(given, each)) for each in (end, other))
                verb = "ends" if end.side else "starts"
                lines.append(
                    f"{end.connection} {verb} at {new}, which {other.connection} had, "
                    f"and not at {old}"
                )
        for name in (each.name for each in problem.movables if each.name in self.places):
            place = self.places[name]
            steps = [f"turns by {place.turn:g}°"] * bool(place.turn)
            steps += [f"moves by {_point_text(place.shift)}"] * any(place.shift)
            lines.append(f"{name} {' and '.join(steps)}")
        return lines

    def _after_turning(self, movable: Movable) -> Movable:
        """Its turns count from the way that it stands."""
        turn = self.places[movable.name].turn if movable.name in self.places else 0.0
        turns = sorted(round(each - turn, 9) % 360 for each in movable.turns)
        return replace(movable, turns=tuple(turns)) if turn else movable


class Figures(NamedTuple):
    objective: float  # with the prices of hardware, and of covered units
    length: float
    bends: int
    brackets: int
    mass: float  # g, with flanges and brackets
    loss: float  # dB, the sum over the waveguides


@dataclass(frozen=True, eq=False)
class Proposal:
    """A layout with its routes."""

    layout: Layout
    problem: Problem  # with the layout applied
    result: Result
    figures: Figures
    faults: Mapping[str, str]  # of each waveguide that has no route, or breaks a rule


class LayoutResult(NamedTuple):
    given: Proposal
    proposals: list[Proposal]  # whole, checked and better than `given`; the cheapest comes first
    notes: list[str]  # on what had to stay as it is

    @property
    def best(self) -> Proposal:
        return self.proposals[0] if self.proposals else self.given


def port_at(connections: Mapping[str, Connection], end: End) -> Port:
    connection = connections[end.connection]
    return connection.end if end.side else connection.start


def _port_text(port: Port) -> str:
    return port.name or " ".join(filter(None, [port.component, _point_text(port.point)]))


def _point_text(point: Vector) -> str:
    return f"({', '.join(f'{round(v, 2) + 0.0:.10g}' for v in vector(point))})"
