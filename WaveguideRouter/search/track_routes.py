"""Routes on tracks: lays the tracks for some connections, and turns paths on them into routes.

Tracks know neither the true shape of a bend nor waypoints, so such a route has yet to be checked.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.pieces import Bend, EBend, HBend
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.track_search import TURN, TrackQuery, TrackWork, search_tracks
from WaveguideRouter.space.obstacle_tree import AT_END, AT_START
from WaveguideRouter.space.tracks import OBSTACLE, Tracks, tracks_among

_NO_BOUNDS = np.empty(0, np.float32)
_FIRST_SLICE = 20_000  # states


@dataclass(frozen=True, eq=False)
class Path:
    cost: float
    corners: Array  # both ports included
    boxes: Array  # (segments, 6): each holds a straight and the bends at its ends

    @property
    def crosses_itself(self) -> bool:
        lows, highs = self.boxes[:, :3], self.boxes[:, 3:]
        meet = ((lows[:, None] < highs - 1e-6) & (highs[:, None] > lows + 1e-6)).all(axis=2)
        return bool(np.triu(meet, 3).any())


def right_angles(context: SearchContext) -> list[Bend | None]:
    """Return the cheapest H bend and E bend of 90°."""
    square = [bend for bend in context.connection.gauge.bends if bend.angle == 90]
    return [
        min(
            (b for b in square if isinstance(b, kind)),
            key=lambda b: (b.cost, b.radius),
            default=None,
        )
        for kind in (HBend, EBend)
    ]


def suits_tracks(context: SearchContext) -> bool:
    """Return whether both ports are square to the scene, and the route has nothing else to meet."""
    ports, connection = (
        context.frames[[context.graph.start, context.graph.goal]],
        context.connection,
    )
    is_square = np.abs(ports).max(axis=1).min() > 1 - 1e-9
    is_free = connection.length is None and not connection.waypoints
    is_free &= not connection.has_bought_pieces
    return bool(is_square and is_free and any(right_angles(context)))


class TrackRouter:
    """For connections of one gauge. Member k has the bit `1 << k` among the blockers."""

    def __init__(self, tracks: Tracks, members: Sequence[SearchContext], turns: Array) -> None:
        self.tracks, self.members, self.turns = tracks, members, turns
        self.work, self._no_noise = TrackWork.sized(tracks), np.zeros_like(tracks.planes)
        self._ends = [(self._state(m, AT_START), self._state(m, AT_END) ^ 1) for m in members]
        self._to_go: list[Array] = [_NO_BOUNDS] * len(members)
        for member in members:
            for side in (AT_START, AT_END):
                self._open_port(member, side)

    @staticmethod
    def among(
        region: SearchContext, members: Sequence[SearchContext], most_nodes: int
    ) -> TrackRouter | None:
        """`region` has loaded the obstacles of all. Return None if that takes too many nodes."""
        rules, section, bends = region.rules, region.query.section, right_angles(region)
        longest, turns = max(bend.half_length for bend in bends if bend), np.zeros(2, TURN)
        for k, bend in enumerate(bends):
            half = bend.half_length if bend else 0.0
            lead = max(rules.lead(bend), rules.min_straight) if bend else math.inf
            turns[k] = (
                bend.cost if bend else math.inf,
                half + lead,
                half + rules.min_straight + longest,
            )
        pitch = max(2 * section[1] + section[2], 2 * longest + rules.min_straight)
        ports, depth = np.vstack([m.stops for m in members]), 1 + math.isqrt(2 * len(members))
        zone = int(region.graph.zones[region.graph.start])
        tracks = tracks_among(
            region.obstacles, zone, ports, region.extent, section, pitch, depth, most_nodes
        )
        return tracks and TrackRouter(tracks, members, turns)

    @property
    def expanded(self) -> int:
        """The work of all searches so far, in states."""
        return int(self.work.progress["expanded"][0])

    def cheapest(
        self, index: int, avoided: int = 0, cutoff: float = math.inf, noise: Array | None = None
    ) -> Path | None:
        """Return a member's cheapest path that keeps clear of the `avoided` members."""
        rate, (start, end) = self.members[index].query.cost_per_mm, self._ends[index]
        noise = self._no_noise if noise is None else noise
        given = avoided | OBSTACLE, float(cutoff), noise, self._to_go[index]
        self._search(TrackQuery(start, end, self.turns, rate, *given))
        states = self.work.states
        if states["visit"][-1] != self.work.progress["visit"][0]:
            return None
        parents, trail = states["parent"], [end]
        state = int(parents[-1])
        while state >= 0:
            if state % 12 != trail[-1] % 12:
                trail.append(state)
            state = int(parents[state])
        # Each state of the trail is the far end of a segment.
        nodes, headings = np.divmod(np.array([start, *trail[::-1]]), 12)
        return self._path(index, self._points(nodes), headings[1:])

    def within_bend_limit(self, index: int) -> Path | None:
        """Return the cheapest path; or, if that has too many bends, one with the fewest."""
        path, limit = self.cheapest(index), self.members[index].rules.max_bends
        if path and len(path.boxes) - 1 > limit:
            return self.cheapest(index, noise=self._no_noise + path.cost / 3)
        return path

    def learn_bounds(self, index: int) -> None:
        """Search from the end to everywhere, which makes all later searches of a member quick."""
        turns, rate = self.turns.copy(), self.members[index].query.cost_per_mm
        turns["to_bend"] = turns["to_port"] = 0
        given = OBSTACLE, math.inf, self._no_noise, _NO_BOUNDS
        self._search(TrackQuery(self._ends[index][1] ^ 1, -1, turns, rate, *given))
        states = self.work.states[:-1]
        costs = np.where(states["visit"] == self.work.progress["visit"][0], states["cost"], np.inf)
        self._to_go[index] = costs.reshape(-1, 2)[:, ::-1].astype(np.float32).ravel()

    def exits(self, index: int) -> Array:
        """Return the boxes of the two straights that every path of a member has."""
        lead, boxes = self.turns["to_port"].min(), []
        for state in (self._ends[index][0], self._ends[index][1] ^ 1):
            corners = self._points(np.array([state // 12] * 2))
            corners[1, state % 12 // 4] += lead * (1 - 2 * (state % 2))
            boxes.append(self._path(index, corners, np.array([state % 12])).boxes)
        return np.vstack(boxes)

    def route(self, index: int, path: Path) -> Route:
        context = self.members[index]
        port, (h_bend, e_bend) = context.connection.start, right_angles(context)
        steps, frame, bends = np.diff(path.corners, axis=0), context.frames[0], []
        for step in steps[1:]:
            bend = h_bend if abs(step @ frame[:, 1]) > abs(step @ frame[:, 0]) else e_bend
            assert bend is not None
            bends.append(
                bend if step @ frame @ bend.rotation[:, 2] > 0 else replace(bend, angle=-90.0)
            )
            frame = frame @ bends[-1].rotation
        start = Pose(port.point, port.direction, port.broad)
        return Route.from_segments(start, np.abs(steps).sum(axis=1).tolist(), bends)

    def _search(self, query: TrackQuery) -> None:
        for count, size in enumerate(slices(_FIRST_SLICE)):
            if search_tracks(self.tracks, query, self.work, count == 0, size):
                return

    def _path(self, index: int, corners: Array, headings: Array) -> Path:
        narrow, broad, _ = self.tracks.section
        halves, axes = np.full((len(headings), 3), broad), headings // 4
        thin = (axes + 2 - headings // 2 % 2) % 3
        halves[np.arange(len(headings)), thin] = narrow
        lows, highs = np.minimum(corners[:-1], corners[1:]), np.maximum(corners[:-1], corners[1:])
        cost = self.turns["cost"][(thin[:-1] == axes[1:]).astype(int)].sum()
        cost += self.members[index].query.cost_per_mm * (highs - lows).sum()
        return Path(float(cost), corners, np.concatenate([lows - halves, highs + halves], axis=1))

    def _points(self, nodes: Array) -> Array:
        tracks = self.tracks
        return np.asarray(
            tracks.planes[(0, 1, 2), nodes[:, None] // tracks.strides % tracks.counts]
        )

    def _state(self, member: SearchContext, side: int) -> int:
        """Return the state in which a straight leaves a port."""
        point, axes, _ = member.port_ray(side)
        node = np.abs(self.tracks.planes - point[:, None]).argmin(axis=1) @ self.tracks.strides
        broad, axis = np.abs(axes[1:]).argmax(axis=1)
        return int(12 * node + 4 * axis + 2 * (broad != (axis + 1) % 3) + (axes[2, axis] < 0))

    def _open_port(self, member: SearchContext, side: int) -> None:
        """A port's straight may come close to its own unit."""
        tracks, (node, heading) = self.tracks, divmod(self._state(member, side), 12)
        axis, sign = heading // 4, 1 - 2 * (heading % 2)
        planes = tracks.planes[axis, : tracks.counts[axis]]
        here = node // tracks.strides[axis] % len(planes)
        ahead = (planes - planes[here]) * sign
        reached = np.flatnonzero((ahead >= 0) & (ahead <= member.port_free_length(side)[0]))
        tracks.blockers[
            node + (reached[:-1] - here) * tracks.strides[axis], heading // 2
        ] &= ~OBSTACLE
