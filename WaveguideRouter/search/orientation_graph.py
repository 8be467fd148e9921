"""The orientation graph: every attachable frame that a catalogue can reach from the start frame.

Frames and axes are relative to the start frame, so one graph serves many connections.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array, Vector, unit, vector
from WaveguideRouter.model.pieces import Bend, Twist
from WaveguideRouter.model.problem import Connection, Problem

# A catalogue with, say, 37° bends reaches new frames for ever.
MAX_FRAMES = 6000  # A judgement: more frames find more routes, but slow every search.
_SQUARE = 1e-6


@dataclass(frozen=True, eq=False)
class OrientationGraph:
    """Frame 0 is the start frame."""

    frames: Array  # (frames, 3, 3)
    moves: tuple[Bend, ...]  # the catalogue's bends, with their signs
    successors: Array  # (frames, moves): the frame after each move, or -1
    axes: tuple[Vector, ...]
    complete: bool  # False if cut off at MAX_FRAMES: then it proves nothing

    @cached_property
    def edges(self) -> tuple[Array, Array, Array]:
        """Return the source frame, move and target frame of each edge, sorted by source."""
        sources, moves = np.nonzero(self.successors >= 0)
        return sources, moves, self.successors[sources, moves]

    def matching(self, frame: Array, tolerance: float) -> Array:
        """Return the frames that give this section within some degrees, the nearest first."""
        errors = section_errors(self.frames, frame)
        near = np.flatnonzero(errors <= min(errors.min(), tolerance) + 1e-4)
        return near[np.argsort(errors[near])]

    def min_bends(self, goals: Array) -> Array:
        return self._to_goals(goals, np.ones(len(self.moves)))

    def min_bend_cost(self, goals: Array) -> Array:
        return self._to_goals(goals, np.array([move.cost for move in self.moves]))

    def _to_goals(self, goals: Array, weights: Array) -> Array:
        sources, moves, targets = self.edges
        return distances_to(goals, len(self.frames), sources, targets, weights[moves])


def distances_to(goals: Array, count: int, sources: Array, targets: Array, weights: Array) -> Array:
    """Find shortest paths by Bellman and Ford, as these graphs are only a few bends across."""
    distances = np.full(count, np.inf)
    distances[goals] = 0
    while True:
        through = distances[targets] + weights
        better = through < distances[sources]
        if not better.any():
            return distances
        np.minimum.at(distances, sources[better], through[better])


def section_errors(frames: Array, frame: Array) -> Array:
    """Return the angle in degrees from each frame to this one or to its half-turn twin."""
    x, y, z = (frames[:, :, k] @ frame[:, k] for k in range(3))
    return np.asarray(np.degrees(np.arccos(np.clip((np.abs(x + y) + z - 1) / 2, -1, 1))))


def attachable(frames: Array, axes: Array, slack: float = _SQUARE) -> Array:
    """Return whether each frame's x or y is perpendicular to each axis, (frames, axes)."""
    return np.asarray(np.abs(axes @ frames[:, :, :2]).min(axis=2) <= slack)


def signed_moves(catalogue: tuple[Bend, ...], polarised: bool = False) -> tuple[Bend, ...]:
    moves = []
    for bend in catalogue:
        moves.append(bend)
        # A quarter twist gives the same section either way, but not the same polarity.
        if polarised or not (isinstance(bend, Twist) and abs(bend.angle) == 90):
            moves.append(replace(bend, angle=-bend.angle))
    return tuple(moves)


@lru_cache(maxsize=64)
def orientation_graph(
    catalogue: tuple[Bend, ...],
    axes: tuple[Vector, ...] = ((0.0, 0.0, 1.0),),
    merge_twins: bool = False,
    polarised: bool = False,
) -> OrientationGraph:
    """With `merge_twins`, frames a half turn apart are one, and a move holds up to its sign."""
    moves = signed_moves(catalogue, polarised)
    rotations = np.array([move.rotation for move in moves]).reshape(-1, 3, 3)
    frames = [np.eye(3)]
    known = {_keys(np.array(frames), merge_twins)[0]: 0}
    successors: list[Array] = []
    done, complete = 0, True
    while done < len(frames):
        check_stop()
        level, done = np.array(frames[done:]), len(frames)
        reached = (level[:, None] @ rotations).reshape(-1, 3, 3)
        held = np.flatnonzero(attachable(reached, np.array(axes)).any(axis=1))
        targets = np.full(len(reached), -1)
        for at, key in zip(held, _keys(reached[held], merge_twins), strict=True):
            if key not in known and len(frames) < MAX_FRAMES:
                known[key] = len(frames)
                frames.append(reached[at])
            targets[at] = known.get(key, -1)
        complete &= bool((targets[held] >= 0).all())
        successors.append(targets.reshape(len(level), len(moves)))
    return OrientationGraph(np.array(frames), moves, np.vstack(successors), axes, complete)


def _keys(frames: Array, merge_twins: bool) -> list[bytes]:
    broad = frames[:, :, 1]
    if merge_twins:
        broad = broad * np.sign(broad @ (1.0, math.e, math.pi**2))[:, None]
    # The odd offset keeps round values away from where the rounding flips.
    digits = np.floor(np.hstack([broad, frames[:, :, 2]]) * 1e5 + 0.3719).astype(np.int32)
    return [row.tobytes() for row in digits]


def goal_frame(connection: Connection) -> Array:
    """Return the frame in which a route arrives."""
    return np.asarray(connection.end.frame * (-1, 1, -1))


def misalignment(connection: Connection, problem: Problem) -> float:
    """Return by how many degrees the nearest reachable frame misses the end port."""
    graph = graph_for(connection, problem, merge_twins=True)
    return _least_error(graph, (connection.start.frame.T @ goal_frame(connection)).tobytes())


@lru_cache(maxsize=1024)
def _least_error(graph: OrientationGraph, frame: bytes) -> float:
    return float(section_errors(graph.frames, np.frombuffer(frame).reshape(3, 3)).min())


def bracket_axes(connection: Connection, problem: Problem) -> Array:
    """Return the axes, (k, 3), that brackets need: the walls' normals, or a port's direction."""
    if problem.walls:
        normals = np.array([wall.normal for wall in problem.walls], dtype=float)
        return np.asarray(normals / np.linalg.norm(normals, axis=1, keepdims=True))
    own = unit(connection.start.direction)[None]
    slack = math.sin(math.radians(problem.rules.angle_tolerance)) + _SQUARE
    if attachable(goal_frame(connection)[None], own, slack)[0, 0]:
        return own
    return unit(connection.end.direction)[None]


def relative_axes(
    axes: Array, start: Array, catalogue: tuple[Bend, ...], tolerance: float
) -> Array:
    """Return the axes in the start frame, snapped to regular directions within `tolerance`."""
    return _snapped((axes @ start).tobytes(), catalogue, tolerance)


@lru_cache(maxsize=1024)
def _snapped(axes: bytes, catalogue: tuple[Bend, ...], tolerance: float) -> Array:
    slack = math.sin(math.radians(tolerance)) + _SQUARE
    regular = orientation_graph(catalogue, merge_twins=True).frames
    directions = np.vstack([np.eye(3), regular[:, :, 2]])
    trued = []
    for axis in np.frombuffer(axes).reshape(-1, 3):
        nearest = directions[np.argmax(np.abs(directions @ axis))]
        if np.linalg.norm(axis - nearest * (nearest @ axis)) <= slack:
            axis = nearest
        else:
            axis = unit(np.where(np.abs(axis) <= slack, 0.0, axis))
        trued.append(axis * np.sign(axis @ (1.0, math.e, math.pi**2)))
    return np.round(trued, 10) + 0.0


def graph_for(
    connection: Connection, problem: Problem, merge_twins: bool = False
) -> OrientationGraph:
    """Return a connection's graph. In space, its frames are `connection.start.frame @ frames`."""
    catalogue = connection.bends
    axes = relative_axes(
        bracket_axes(connection, problem),
        connection.start.frame,
        catalogue,
        problem.rules.angle_tolerance,
    )
    own = tuple(sorted({vector(axis) for axis in axes}))
    if connection.polarity and not merge_twins:
        return orientation_graph(catalogue, own, polarised=True)
    return orientation_graph(catalogue, own, merge_twins)
