"""The frames and bends open to one connection, and the same graph packed for compiled loops."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial import ConvexHull

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.model.pieces import Bend, Inline
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.search.orientation_graph import (
    OrientationGraph,
    attachable,
    bracket_axes,
    distances_to,
    goal_frame,
    graph_for,
    relative_axes,
)
from WaveguideRouter.space.records import INT, Record, record_type
from WaveguideRouter.space.vectors import row

# Columns of `PackedGraph.edges`.
SOURCE, TARGET, MOVE = range(3)
# A move is a bend with its sign. `axis` is 0 for H, 1 for E, 2 for a twist and INLINE for a part or
# a taper. `shortcut` is how much shorter the arc is than the way round the corner. `lead` is the
# straight that it needs before a flange, and `room` is `half` with the stub of a stock bend.
_MOVE = record_type(
    axis=INT, half=float, radius=float, cost=float, lead=float, shortcut=float, room=float,
    is_bought=INT,
)  # fmt: skip
INLINE = 3
# The fewest bends from a frame to the goal, and the least that such bends cost.
_TO_GOAL = record_type(bends=INT, cost=float)
_UNREACHABLE = 1 << 30  # bends


class PackedGraph(NamedTuple):
    """The edges of frame f are `first[f]:first[f + 1]`.

    Frames a half turn apart are one, unless the connection must have a certain polarity. With
    in-line pieces the frames are repeated for each *stage*, which is how many have been passed.
    """

    axes: Array  # (3 * frames, 3): x, y and z of each frame
    first: Array
    edges: Array
    moves: Array  # of _MOVE
    zones: Array  # (frames,): frames of one zone are attachable to the same walls
    to_goal: Array  # (frames,) of _TO_GOAL
    start: int
    goal: int
    inline: int  # pieces, which every plan has

    @property
    def cheapest_bend(self) -> float:
        return float(self.moves["cost"][self.moves["axis"] != INLINE].min(initial=np.inf))

    def costs(self, edges: Array) -> Array:
        return np.asarray(self.moves["cost"][self.edges[edges, MOVE]])


@inner
def move_of(graph: PackedGraph, edge: int) -> Record:
    return graph.moves[graph.edges[edge, MOVE]]


@inner
def stage_of(graph: PackedGraph, frame: int) -> int:
    return frame * (graph.inline + 1) // len(graph.zones) if graph.inline else 0


@inner
def direction_of(graph: PackedGraph, frame: int) -> Vector:
    return row(graph.axes, 3 * frame + 2)


@dataclass(frozen=True, eq=False)
class GraphEdges:
    """The part of a graph that does not depend on where it lies."""

    count: int  # of frames
    table: Array  # (edges, 3), sorted by source
    moves: tuple[Bend, ...]
    inline: int = 0

    def packed(self, axes: Array, zones: Array, start: int, goal: int, moves: Array) -> PackedGraph:
        first = np.searchsorted(self.table[:, SOURCE], np.arange(self.count + 1))
        to_goal = _to_goal(self, goal)
        return PackedGraph(axes, first, self.table, moves, zones, to_goal, start, goal, self.inline)


def packed_moves(bends: tuple[Bend, ...], connection: Connection, problem: Problem) -> Array:
    rules, shortest_cut = problem.rules, problem.shortest_cut(connection)
    moves = np.empty(len(bends), _MOVE)
    for k, bend in enumerate(bends):
        half, is_bought = bend.half_length, bend.is_bought
        moves[k] = (
            *(INLINE if isinstance(bend, Inline) else bend.AXIS, half, bend.radius, bend.cost),
            *(shortest_cut if is_bought else rules.lead(bend), 2 * half - bend.true_length),
            *(max(half, bend.leg), is_bought),
        )
    return moves


@lru_cache(maxsize=64)
def backwards(edges: GraphEdges) -> tuple[GraphEdges, Array]:
    """Return the same edges run the other way, and for each new edge the old one."""
    order = np.argsort(edges.table[:, TARGET], kind="stable")
    table = np.ascontiguousarray(edges.table[order][:, [TARGET, SOURCE, MOVE]])
    return replace(edges, table=table), order


@lru_cache(maxsize=512)
def _to_goal(edges: GraphEdges, goal: int) -> Array:
    sources, targets, moves = edges.table.T
    costs = np.array([move.cost for move in edges.moves], dtype=float)[moves]
    goals, to_goal = np.array([goal]), np.empty(edges.count, _TO_GOAL)
    bends = distances_to(goals, edges.count, sources, targets, np.ones(len(moves)))
    to_goal["bends"] = np.minimum(bends, _UNREACHABLE)
    to_goal["cost"] = distances_to(goals, edges.count, sources, targets, costs)
    return to_goal


@dataclass(frozen=True, eq=False)
class ConnectionGraph:
    """The frames open to a connection, relative to its start frame, and which one it must reach."""

    frames: Array
    edges: GraphEdges
    axes: Array  # the axes of rule 4; with walls, one for each
    goal: int
    complete: bool  # no valid route uses a frame that is not here

    @staticmethod
    def of(connection: Connection, problem: Problem) -> ConnectionGraph | None:
        """Return None if no known chain of catalogue bends leads from one port to the other."""
        graph = graph_for(connection, problem, merge_twins=not connection.polarity)
        start, tolerance = connection.start.frame, problem.rules.angle_tolerance
        goals = graph.matching(start.T @ goal_frame(connection), tolerance)
        if connection.polarity:
            leaves = connection.start.field_direction @ start[:, 0]
            arrives = graph.frames[goals, :, 0] @ (connection.end.field_direction @ start)
            goals = goals[leaves * arrives * connection.polarity > 0]
        if not len(goals):
            return None
        axes = relative_axes(bracket_axes(connection, problem), start, connection.bends, tolerance)
        return ConnectionGraph(graph.frames, edges_of(graph), axes, int(goals[0]), graph.complete)


@lru_cache(maxsize=64)
def edges_of(graph: OrientationGraph) -> GraphEdges:
    sources, moves, targets = graph.edges
    edges = np.column_stack([sources, targets, moves]).astype(np.int64)
    return GraphEdges(len(graph.frames), edges, graph.moves)


def zones_of(graph: ConnectionGraph) -> tuple[Array, list[tuple[int, ...]]]:
    """Return each frame's zone, and for each zone the axes that its frames are attachable to."""
    known, key = _ZONES.setdefault(graph.edges, {}), graph.axes.tobytes()
    if key not in known:
        held = np.packbits(attachable(graph.frames, graph.axes), axis=1)
        kinds, zones = np.unique(held.view(f"V{held.shape[1]}").ravel(), return_inverse=True)
        bits = np.unpackbits(kinds.view(np.uint8).reshape(len(kinds), -1), axis=1)
        known[key] = zones.astype(np.int64), [tuple(np.flatnonzero(row).tolist()) for row in bits]
    return known[key]


_ZONES: WeakKeyDictionary[GraphEdges, dict[bytes, tuple[Array, list[tuple[int, ...]]]]]
_ZONES = WeakKeyDictionary()


def facets(graph: ConnectionGraph) -> Array:
    """Return vectors u with `u @ d <= 1` for every direction d, each as long as that allows.

    The largest `u @ span` is the shortest way to cover a span with the catalogue's directions.
    """
    if graph.edges not in _FACETS:
        _FACETS[graph.edges] = _facets(graph.frames[:, :, 2])
    return _FACETS[graph.edges]


_FACETS: WeakKeyDictionary[GraphEdges, Array] = WeakKeyDictionary()


def _facets(directions: Array) -> Array:
    # The six short spokes give the hull a volume even if all bends lie in one plane.
    points = np.vstack([directions, np.eye(3) / 10, -np.eye(3) / 10])
    planes = ConvexHull(points).equations
    vectors = np.unique(np.round(planes[:, :3] / -planes[:, 3:], 9), axis=0)
    return np.asarray(vectors / (vectors @ points.T).max(axis=1)[:, None])
