"""The room that is kept free at ports, so that early routes do not wall in later ones."""

from __future__ import annotations

import math
from collections.abc import Iterable
from enum import Enum

import numpy as np

from WaveguideRouter.check.obstacles import GuideIndex, guides_too_close
from WaveguideRouter.check.solid import geometry_of
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.gauge import Flange, Gauge
from WaveguideRouter.model.hardware import Box
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Connection, Port, Problem, Rules
from WaveguideRouter.model.route import Guide, Route


class ExitRoom(Enum):
    """How much is kept free in front of the ports of a connection that has no route."""

    ROOMY = "room for any first bend"
    LEAST = "the straight that every route has"
    NONE = "nothing"


class PortRoom:
    """Each room is given as a straight waveguide, since that is what the router keeps clear of."""

    def __init__(self, problem: Problem, connections: Iterable[Connection]) -> None:
        self._rules, self._connections = problem.rules, {c.name: c for c in connections}
        self._exits: dict[tuple[str, ExitRoom], list[Guide]] = {}
        self._flanges: dict[str, list[Guide]] = {}
        rooms = [
            _plate(c.name, gauge.flange, port)
            for c in self._connections.values()
            for port, gauge in _ends(c)
            if problem.hardware.flanges and gauge.flange and not any(port.tolerance)
        ]
        index, clearance = GuideIndex(rooms), problem.rules.clearance
        for room in rooms:
            # No routing helps two flanges that clash, and both should be shown with that fault.
            solid = geometry_of(room.route, room.gauge).solid
            others = (other for other in index.near(solid, clearance) if other.name != room.name)
            if not any(guides_too_close(solid, others, clearance)):
                self._flanges.setdefault(room.name, []).append(room)

    def flanges(self, name: str) -> list[Guide]:
        return self._flanges.get(name, [])

    def exits(self, name: str, room: ExitRoom) -> list[Guide]:
        if room is not ExitRoom.NONE and (name, room) not in self._exits:
            c, straight = self._connections[name], (self._exit_length(name, room),)
            self._exits[name, room] = [
                Guide(
                    name, gauge, Route(Pose(port.point, port.direction, port.broad), straight, ())
                )
                for port, gauge in _ends(c)
            ]
        return self._exits.get((name, room), [])

    def reach(self, name: str) -> float:
        """How far from its ports a connection's exits keep others away."""
        broad = max(gauge.outer[0] for gauge in self._connections[name].gauges)
        return self._exit_length(name, ExitRoom.ROOMY) + broad + self._rules.clearance

    def _exit_length(self, name: str, room: ExitRoom) -> float:
        connection, rules = self._connections[name], self._rules
        span = math.dist(connection.start.point, connection.end.point)
        if room is ExitRoom.LEAST:
            length = min(map(rules.lead, connection.gauge.bends), default=span)
        else:
            length = length_to_turn(connection.gauge, rules) or span
        return max(min(length, span), 0.01)


def length_to_turn(gauge: Gauge, rules: Rules) -> float | None:
    """How far from a port any first bend reaches; None if the gauge has no bends."""
    turns = [rules.lead(bend) + bend.half_length for bend in gauge.bends if bend.radius]
    return max(turns) + gauge.outer[1] / 2 if turns else None


def flange_as_guide(guide: Guide, places: Places, place: float) -> Guide:
    flange = guide.gauge.flange
    assert flange is not None
    return places.flange_box(place, flange).as_guide(guide.name)


def _ends(connection: Connection) -> list[tuple[Port, Gauge]]:
    return [(connection.start, connection.gauge), (connection.end, connection.gauges[-1])]


def _plate(name: str, flange: Flange, port: Port) -> Guide:
    centre = port.point + np.multiply(port.direction, flange.thickness / 2)
    size = flange.size[1], flange.size[0], flange.thickness
    return Box(Pose.of(centre, port.frame), size).as_guide(name)
