"""The board holds the waveguides placed so far, never in conflict. Drafts try out changes to it."""

from __future__ import annotations

import copy
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from enum import Enum
from statistics import median

from numpy.typing import ArrayLike

from WaveguideRouter.check.obstacles import guides_too_close
from WaveguideRouter.check.solid import layout_of
from WaveguideRouter.harness.index import Box, BoxIndex, union
from WaveguideRouter.model.frames import Pose, Vector
from WaveguideRouter.model.problem import Connection, Rules
from WaveguideRouter.model.route import Guide, Outcome, Route
from WaveguideRouter.search.preparation import first_margin
from WaveguideRouter.space.scene import Scene


class Exits(Enum):
    """How much is kept free at the ports of a connection that has no route."""

    ROOMY = "room for any first bend"
    LEAST = "the straight that every route has"
    NONE = "nothing"


class Board:
    def __init__(self, scene: Scene, reserved: Mapping[str, Sequence[Guide]]) -> None:
        self.scene, self.rules = scene, scene.problem.rules
        self.asked = {c.name: c for c in scene.problem.connections}
        self.connections = dict(self.asked)  # with the lengths that their groups have agreed on
        self.reserved = reserved
        self.guides: dict[str, Guide] = {}
        self.locked = {g.name: g for g in scene.problem.guides if g.name in self.asked}
        self.kept: set[str] = set()  # unchanged from an earlier run
        self.refitted: set[str] = set()
        self.ideals: dict[str, Outcome] = {}  # of each connection as if it were the only one
        self.failures: dict[str, Outcome] = {}  # of its last search among the others
        self.seconds: dict[str, float] = defaultdict(float)
        self.versions: Counter[str] = Counter()
        self._exits: dict[tuple[str, Exits], list[Guide]] = {}
        self._fixtures = {name: self._fixture(name) for name in (*self.asked, *reserved)}
        self.index = BoxIndex(median([first_margin(c) for c in self.asked.values()] or [1.0]))
        for name, box in self._fixtures.items():
            self.index.put(name, box)

    def place(self, name: str, guide: Guide | None) -> None:
        self.versions[name] += 1
        self.kept.discard(name)
        self.refitted.discard(name)
        if guide:
            self.guides[name] = guide
            self.index.put(name, union(self._fixtures[name], self.box_of(guide)))
        else:
            self.guides.pop(name, None)

    def is_closed(self, name: str) -> bool:
        """It is locked, or has no route even when it is alone."""
        return name in self.locked or (name in self.ideals and not self.ideals[name].route)

    def exits(self, name: str, size: Exits) -> list[Guide]:
        if size is Exits.NONE or name not in self.asked or self.is_closed(name):
            return []
        if (name, size) not in self._exits:
            self._exits[name, size] = _exits(self.asked[name], self.rules, size)
        return self._exits[name, size]

    def cost(self, route: Route) -> float:
        return route.cost(self.rules.cost_per_mm)

    def box_of(self, guide: Guide) -> Box:
        """With its clearance, in the scene's coordinates."""
        reach = math.hypot(*guide.gauge.outer) / 2 + self.rules.clearance
        return self._around(layout_of(guide.route, guide.gauge).corners, reach)

    def span(self, name: str, margin: float = 0.0) -> Box:
        connection = self.connections[name]
        between = [waypoint.point for waypoint in connection.waypoints]
        return self._around([connection.start.point, *between, connection.end.point], margin)

    def window(self, connection: Connection) -> Box:
        """Where the router looks first."""
        give = max(*connection.start.tolerance, *connection.end.tolerance)
        reach = connection.gauge.outer[0] + self.rules.clearance
        return self.span(connection.name, first_margin(connection) + give + reach)

    def _fixture(self, name: str) -> Box:
        """Holds what a connection occupies whatever its route."""
        boxes = [self.box_of(guide) for guide in self.reserved.get(name, ())]
        if connection := self.asked.get(name):
            reach = _exit_length(connection, self.rules, Exits.ROOMY) + connection.gauge.outer[0]
            boxes.append(self.span(name, reach + self.rules.clearance))
        return union(*boxes)

    def _around(self, points: ArrayLike, margin: float) -> Box:
        local = self.scene.local(points)
        return (*(local.min(axis=0) - margin).tolist(), *(local.max(axis=0) + margin).tolist())


class Draft:
    """The board as it would be after some changes. Other drafts may be committed meanwhile."""

    def __init__(self, board: Board, exits: Exits = Exits.ROOMY) -> None:
        self.board, self.exits = board, exits
        self.changes: dict[str, Guide | None] = {}
        self._connections: dict[str, Connection] = {}
        self._versions: dict[str, int] = {}

    def branch(self) -> Draft:
        other = copy.copy(self)
        other.changes, other._versions = dict(self.changes), dict(self._versions)
        other._connections = dict(self._connections)
        return other

    def guide(self, name: str) -> Guide | None:
        return self.changes[name] if name in self.changes else self.board.guides.get(name)

    def connection(self, name: str) -> Connection:
        return self._connections.get(name) or self.board.connections[name]

    def rip_up(self, name: str) -> Route | None:
        guide = self.guide(name)
        self._versions.setdefault(name, self.board.versions[name])
        self.changes[name] = None
        return guide.route if guide else None

    def put(self, name: str, route: Route) -> None:
        self.rip_up(name)
        self.changes[name] = Guide(name, self.connection(name).gauge, route)

    def set_length(self, name: str, length: float, tolerance: float) -> bool:
        """Within the connection's own set length. False if the two have nothing in common."""
        asked = self.board.asked[name]
        low, high = asked.length_range
        low, high = max(low, length - tolerance), min(high, length + tolerance)
        if low > high + 1e-9:
            return False
        self._versions.setdefault(name, self.board.versions[name])
        self._connections[name] = replace(
            asked, length=(low + high) / 2, length_tolerance=max(high - low, 0.0) / 2
        )
        return True

    def around(self, name: str, box: Box, only: set[str] | None = None) -> tuple[Guide, ...]:
        """What a connection must avoid in a box. Routes other than `only` count as ripped up."""
        guides: list[Guide] = []
        for other in sorted((self.board.index.near(box) | set(self.changes)) - {name}):
            guide = self.guide(other) if only is None or other in only else None
            guides += [guide] if guide else self.board.exits(other, self.exits)
            guides += self.board.reserved.get(other, ())
        return tuple(guides)

    def in_the_way(
        self, name: str, route: Route, only: set[str] | None = None
    ) -> dict[str, Vector]:
        """The owners of all that is too close to this route, each with a place."""
        gauge = self.connection(name).gauge
        near = self.around(name, self.board.box_of(Guide(name, gauge, route)), only)
        close = guides_too_close(layout_of(route, gauge).solid, near, self.board.rules.clearance)
        return {guide.name: gap.point for guide, gap in close}

    def commit(self) -> bool:
        """False, with the board untouched, if it has changed in a way that spoils this draft."""
        board, bare = self.board, self.branch()
        bare.exits = Exits.NONE
        if any(board.versions[name] != seen for name, seen in self._versions.items()):
            return False
        if any(bare.in_the_way(guide.name, guide.route) for guide in self.placed()):
            return False
        board.connections.update(self._connections)
        board.versions.update(self._connections.keys())
        for name, guide in self.changes.items():
            if not (guide and name in board.guides and guide.route is board.guides[name].route):
                board.place(name, guide)
        return True

    def placed(self) -> Iterable[Guide]:
        return filter(None, self.changes.values())


def _exits(connection: Connection, rules: Rules, size: Exits) -> list[Guide]:
    straight = (_exit_length(connection, rules, size),)
    return [
        Guide(
            connection.name,
            connection.gauge,
            Route(Pose(p.point, p.direction, p.broad), straight, ()),
        )
        for p in (connection.start, connection.end)
    ]


def _exit_length(connection: Connection, rules: Rules, size: Exits) -> float:
    bends = connection.gauge.bends
    span = math.dist(connection.start.point, connection.end.point)
    if size is Exits.LEAST:
        length = min(map(rules.lead, bends), default=span)
    else:
        turns = (rules.lead(b) + b.half_length for b in bends if b.radius)
        length = max(turns, default=span) + connection.gauge.outer[1] / 2
    return max(min(length, span), 0.01)
