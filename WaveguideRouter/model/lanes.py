"""Lanes: the lines at an even pitch on which waveguides run side by side through a corridor."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, unit, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Connection, Problem, Wall, Waypoint

_PLAY = 0.05  # mm
_TOLERANCE = 0.01  # mm, of a lane's waypoints
_TO_TURN = 3.0  # broad sides, which are left free where a waveguide enters, turns or leaves
_SHARPEST = -0.01  # the cosine of a corner


def lane_gap(gauges: Iterable[Gauge], problem: Problem) -> float:
    """Return the gap between two lanes, in which a flange pair can pass the next waveguide."""
    flanged = (g for g in gauges if problem.hardware.flanges)
    overhangs = [g.flange.size[0] - g.outer[0] for g in flanged if g.flange]
    return problem.rules.clearance + max([0.0, *overhangs]) / 2 + _PLAY


def lanes_along(path: Array, problem: Problem) -> dict[str, tuple[Waypoint, ...]]:
    """Return the waypoints that lead each connection along the path, (n, 3), in its own lane.

    A waveguide uses the stretch between the places that are nearest to its two ports.
    """
    path, connections = _corners(path), problem.connections
    up, gauges = _up(path, problem), {each.gauge for each in connections}
    broad, gap = max(gauge.outer[0] for gauge in gauges), lane_gap(gauges, problem)
    if wall := _wall_under(path, problem.walls):
        path = path + up * max(broad / 2 + gap - _heights(path, wall).min(), 0.0)
    shifts, pitch = _shifts(path, up), broad + gap

    def rank(connection: Connection) -> tuple[float, str]:
        """On each side, the shortest stretch lies outermost, so that few waveguides cross."""
        (start, one), (end, other) = _nearest(path, shifts, connection)
        return round(np.sign(round(one + other, 3)) / (1 + abs(end - start)), 9), connection.name

    lanes = {}
    for number, connection in enumerate(sorted(connections, key=rank)):
        lane = path + shifts * pitch * (number - (len(connections) - 1) / 2)
        if ((np.diff(lane, axis=0) * np.diff(path, axis=0)).sum(axis=1) <= 0).any():
            raise InputError(f"a leg of the corridor is too short for {len(connections)} lanes")
        (start, _), (end, _) = _nearest(lane, shifts, connection)
        lanes[connection.name] = tuple(_waypoints(lane, start, end, _TO_TURN * broad))
        if not lanes[connection.name]:
            raise InputError(f"the corridor does not lead {connection.name} towards its other port")
    return lanes


def _corners(path: Array) -> Array:
    """Without points that are repeated, or that lie on a line."""
    path = path[np.append(True, np.linalg.norm(np.diff(path, axis=0), axis=1) > 1e-6)]
    if len(path) < 2:
        raise InputError("a corridor needs two different points at least")
    ways = _ways(path)
    cosines = (ways[:-1] * ways[1:]).sum(axis=1)
    for index in np.flatnonzero(cosines < _SHARPEST):
        place = ", ".join(f"{value:.0f}" for value in path[index + 1])
        raise InputError(f"the corridor turns by more than 90° at ({place})")
    return np.asarray(path[np.concatenate([[True], cosines < 1 - 1e-10, [True]])])


def _ways(path: Array) -> Array:
    steps = np.diff(path, axis=0)
    return np.asarray(steps / np.linalg.norm(steps, axis=1, keepdims=True))


def _heights(path: Array, wall: Wall) -> Array:
    return np.asarray((path - wall.outline[0]) @ unit(wall.normal))


def _wall_under(path: Array, walls: Sequence[Wall]) -> Wall | None:
    below = [wall for wall in walls if _heights(path[:2], wall).min() > -1]
    return min(below, key=lambda wall: _heights(path[:2], wall).max(), default=None)


def _up(path: Array, problem: Problem) -> Array:
    """Return a direction that is square to the first leg and to the row of lanes."""
    ways, wall = _ways(path), _wall_under(path, problem.walls)
    options = [wall.normal] if wall else [*np.cross(ways[0], ways[1:])]
    options += [*problem.connections[0].start.frame.T]
    return next(unit(way) for way in options if np.linalg.norm(np.cross(way, ways[0])) > 0.1)


def _shifts(path: Array, up: Array) -> Array:
    """Return how each corner moves from one lane to the next. The lanes turn together."""
    ways = _ways(path)
    side = unit(np.cross(up, ways[0]))
    shifts = [side]
    for before, after in pairwise(ways):
        # The lanes meet the plane that halves the corner, and leave it as in a mirror.
        halving = unit(before + after)
        shifts.append(side - before * (side @ halving) / (before @ halving))
        side = side - 2 * (side @ halving) * halving
    return np.array([*shifts, side])


def _nearest(path: Array, shifts: Array, connection: Connection) -> list[tuple[float, float]]:
    """For each port, return how far along the path it lies, and how far to the side."""
    ways, lengths = _ways(path), np.linalg.norm(np.diff(path, axis=0), axis=1)
    found = []
    for port in (connection.start, connection.end):
        runs = np.clip(((port.point - path[:-1]) * ways).sum(axis=1), 0, lengths)
        offsets = port.point - path[:-1] - ways * runs[:, None]
        leg = int(np.linalg.norm(offsets, axis=1).round(6).argmin())
        side = shifts[leg] - ways[leg] * (shifts[leg] @ ways[leg])
        found.append((float(lengths[:leg].sum() + runs[leg]), float(offsets[leg] @ side)))
    return found


def _waypoints(lane: Array, start: float, end: float, to_turn: float) -> Iterator[Waypoint]:
    """Two on each leg between these places, which keep the waveguide on that line."""
    lengths = np.linalg.norm(np.diff(lane, axis=0), axis=1)
    if start > end:
        total = float(lengths.sum())
        lane, lengths, start, end = lane[::-1], lengths[::-1], total - start, total - end
    for corner, way, length in zip(lane, _ways(lane), lengths, strict=False):
        first, last = max(start, 0.0) + to_turn, min(end, length) - to_turn
        for run in (first, last) if first < last else ():
            yield Waypoint(vector(corner + way * run), _TOLERANCE, vector(way))
        start, end = start - length, end - length
