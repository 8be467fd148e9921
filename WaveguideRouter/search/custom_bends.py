"""Builds a graph with custom bends, for ports at an angle that the catalogue cannot make.

Each port has its own orientation graph. A custom bend leads from a frame of one to a frame of
another that shares an axis with it. Where one is not enough, the way leads through graphs that
lie square to a bracket axis. Only the ways with the fewest custom bends are kept.
"""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array, frame_of, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Bend, EBend, HBend, Twist
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.search.connection_graph import (
    MOVE,
    SOURCE,
    TARGET,
    ConnectionGraph,
    GraphEdges,
    edges_of,
)
from WaveguideRouter.search.orientation_graph import (
    distances_to,
    goal_frame,
    orientation_graph,
    relative_axes,
)

# A made-to-order piece costs this many catalogue ones. It is a judgement, not a quoted price.
_COST_FACTOR = 2
_MAX_FRAMES = 1500  # per graph, nearest its port first; a judgement, as all pairs are compared


def custom_cost(gauge: Gauge, bend: Bend) -> float:
    """Return a bend's cost if made to order. One of a kind not in the catalogue keeps its own."""
    costs = (_COST_FACTOR * listed.cost for listed in gauge.bends if listed.kind == bend.kind)
    return next(costs, bend.cost)


def graph_with_custom_bends(connection: Connection, problem: Problem) -> ConnectionGraph | None:
    start, catalogue = connection.start.frame, connection.bends
    normals = [wall.normal for wall in problem.walls] or [
        connection.start.direction,
        connection.end.direction,
    ]
    axes = np.array(normals) / np.linalg.norm(normals, axis=1)[:, None]
    axes = relative_axes(axes, start, catalogue, problem.rules.angle_tolerance)
    ends = [np.eye(3), start.T @ goal_frame(connection)]
    for roots in (ends, [*ends, *_square_frames(ends, axes)]):
        frames, edges, firsts = [], [], [0]
        for root in roots:
            own = relative_axes(axes, root, catalogue, problem.rules.angle_tolerance)
            graph = orientation_graph(catalogue, tuple(sorted({vector(a) for a in own})), True)
            frames.append(root @ graph.frames[:_MAX_FRAMES])
            kept = edges_of(graph).table
            kept = kept[kept[:, :MOVE].max(axis=1) < _MAX_FRAMES]
            edges.append(kept + np.array([firsts[-1], firsts[-1], 0]))
            firsts.append(firsts[-1] + len(frames[-1]))
        moves = {move: index for index, move in enumerate(graph.moves)}
        slack = np.radians(problem.rules.angle_tolerance) / 4 + 1e-6
        for i, j in itertools.permutations(range(len(roots)), 2):
            if i != 1 and j != 0:
                found = _bridges(frames[i], frames[j], connection.gauge, slack, moves)
                edges.append(found + np.array([firsts[i], firsts[j], 0]))
        if way := _fewest_custom(GraphEdges(firsts[-1], np.vstack(edges), tuple(moves)), firsts[1]):
            return ConnectionGraph(np.vstack(frames), way, axes, firsts[1], complete=False)
    return None


def _square_frames(ends: list[Array], axes: Array) -> list[Array]:
    """Return the frames along each axis that a port, or another axis, reaches by one turn."""
    frames: list[Array] = []
    lines = np.unique(axes, axis=0)[:3]
    for axis in lines:
        sides = [end[:, k] for end in ends for k in (0, 1) if abs(end[:, k] @ axis) < 1e-2]
        for side in (*sides, *np.cross(lines, axis)):
            if np.linalg.norm(side) > 1e-2:
                frame = frame_of(axis, side)
                # Frames that differ by quarter turns have the same graph.
                if all(
                    np.abs(frame.T @ other).max(axis=1).min() < 1 - 1e-7
                    for other in (*ends, *frames)
                ):
                    frames.append(frame)
    return frames


def _bridges(
    sources: Array, targets: Array, gauge: Gauge, slack: float, moves: dict[Bend, int]
) -> Array:
    """Return the edges of all custom bends between two sets of frames, and add to `moves`."""
    edges = []
    for kind in (HBend, EBend, Twist):
        check_stop()
        model = next((bend for bend in gauge.bends if isinstance(bend, kind)), None)
        if model is None:
            continue
        price = custom_cost(gauge, model)
        shared = sources[:, :, kind.AXIS] @ targets[:, :, kind.AXIS].T
        shared = shared if kind is Twist else np.abs(shared)
        i, j = np.nonzero(shared > np.cos(slack))
        turned = 1 if kind is Twist else 2
        cos = (sources[i, :, turned] * targets[j, :, turned]).sum(axis=1)
        sin = (
            np.cross(sources[i, :, turned], targets[j, :, turned]) * sources[i, :, kind.AXIS]
        ).sum(axis=1)
        angles = np.degrees(np.arctan2(sin, cos))
        if kind is Twist:
            angles = (angles + 90) % 180 - 90
        for source, target, angle in zip(i, j, np.round(angles, 9), strict=True):
            if 0.02 < abs(angle) <= 90:
                bend = replace(model, angle=float(angle), cost=price, custom=True)
                edges.append((source, target, moves.setdefault(bend, len(moves))))
    return np.array(edges, dtype=np.int64).reshape(-1, 3)


def _fewest_custom(edges: GraphEdges, goal: int) -> GraphEdges | None:
    sources, targets, moves = edges.table.T
    custom = np.array([move.custom for move in edges.moves], dtype=float)[moves]
    behind = distances_to(np.array([0]), edges.count, targets, sources, custom)
    ahead = distances_to(np.array([goal]), edges.count, sources, targets, custom)
    if ahead[0] == np.inf:
        return None
    kept = edges.table[behind[sources] + custom + ahead[targets] == ahead[0]]
    return replace(edges, table=kept[np.lexsort((kept[:, TARGET], kept[:, SOURCE]))])
