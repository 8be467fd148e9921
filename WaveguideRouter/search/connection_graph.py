"""A connection's orientation graph, placed in the scene and packed for compiled loops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from scipy.spatial import ConvexHull

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import Connection, Problem, Rules
from WaveguideRouter.search.orientation_graph import (
    OrientationGraph,
    bracket_axes,
    distances_to,
    goal_frame,
    graph_for,
    relative_axes,
)

# Columns of `PackedGraph.edges`.
SOURCE, TARGET, MOVE = range(3)
# Columns of `PackedGraph.moves`. AXIS is 0 for H, 1 for E and 2 for a twist; SHORTCUT is how much
# shorter the arc is than the way round the corner.
AXIS, HALF, RADIUS, COST, LEAD, SHORTCUT = range(6)
# Columns of `PackedGraph.to_goal`.
BENDS_LEFT, COST_LEFT = range(2)


class PackedGraph(NamedTuple):
    """Frames a half turn apart are one. The edges of frame f are `first[f]:first[f + 1]`."""

    axes: Array  # (3 * frames, 3): x, y and z of each frame
    first: Array
    edges: Array
    moves: Array
    zones: Array  # (frames,): frames of one zone are attachable to the same walls
    to_goal: Array
    start: int
    goal: int


@dataclass(frozen=True, eq=False)
class GraphEdges:
    """The part of a network that does not depend on where it lies."""

    count: int
    edges: Array  # sorted by source
    moves: tuple[Bend, ...]

    def packed(self, axes: Array, zones: Array, start: int, goal: int, rules: Rules) -> PackedGraph:
        first = np.searchsorted(self.edges[:, SOURCE], np.arange(self.count + 1))
        moves = _move_table(self.moves, rules)
        return PackedGraph(axes, first, self.edges, moves, zones, _to_goal(self, goal), start, goal)


@lru_cache(maxsize=64)
def backwards(graph_edges: GraphEdges) -> tuple[GraphEdges, Array]:
    """The same links run the other way, and for each new edge the old one."""
    order = np.argsort(graph_edges.edges[:, TARGET], kind="stable")
    edges = np.ascontiguousarray(graph_edges.edges[order][:, [TARGET, SOURCE, MOVE]])
    return GraphEdges(graph_edges.count, edges, graph_edges.moves), order


@lru_cache(maxsize=512)
def _to_goal(graph_edges: GraphEdges, goal: int) -> Array:
    sources, targets, moves = graph_edges.edges.T
    costs = np.array([move.cost for move in graph_edges.moves], dtype=float)[moves]
    goals = np.array([goal])
    return np.column_stack(
        [
            distances_to(goals, graph_edges.count, sources, targets, w)
            for w in (np.ones(len(moves)), costs)
        ]
    )


def _move_table(moves: Sequence[Bend], rules: Rules) -> Array:
    rows = [
        (
            m.AXIS,
            m.half_length,
            m.radius,
            m.cost,
            rules.lead(m),
            2 * m.half_length - m.true_length,
        )
        for m in moves
    ]
    return np.array(rows, dtype=float).reshape(-1, 6)


@dataclass(frozen=True, eq=False)
class ConnectionGraph:
    """The frames open to a connection, relative to its start frame, and which one it must reach."""

    frames: Array
    graph_edges: GraphEdges
    axes: Array  # the axes of rule 4; with walls, one for each
    goal: int
    complete: bool  # no valid route uses a frame that is not here

    @staticmethod
    def of(connection: Connection, problem: Problem) -> ConnectionGraph | None:
        """None if no chain of catalogue bends that we know of leads from one port to the other."""
        graph = graph_for(connection, problem, merge_twins=True)
        start, tolerance = connection.start.frame, problem.rules.angle_tolerance
        goals = graph.matching(start.T @ goal_frame(connection), tolerance)
        if not len(goals):
            return None
        axes = relative_axes(
            bracket_axes(connection, problem), start, connection.gauge.bends, tolerance
        )
        return ConnectionGraph(graph.frames, edges_of(graph), axes, int(goals[0]), graph.complete)


@lru_cache(maxsize=64)
def edges_of(graph: OrientationGraph) -> GraphEdges:
    sources, moves, targets = graph.edges
    edges = np.column_stack([sources, targets, moves]).astype(np.int64)
    return GraphEdges(len(graph.frames), edges, graph.moves)


def facets(connection_graph: ConnectionGraph) -> Array:
    """Vectors u with `u @ d <= 1` for every direction d, each as long as that allows.

    The largest `u @ span` is the shortest way to cover a span with the catalogue's directions.
    """
    if connection_graph.graph_edges not in _FACETS:
        _FACETS[connection_graph.graph_edges] = _facets(connection_graph.frames[:, :, 2])
    return _FACETS[connection_graph.graph_edges]


_FACETS: WeakKeyDictionary[GraphEdges, Array] = WeakKeyDictionary()


def _facets(directions: Array) -> Array:
    # The six short spokes give the hull a volume even if all bends lie in one plane.
    points = np.vstack([directions, np.eye(3) / 10, -np.eye(3) / 10])
    planes = ConvexHull(points).equations
    vectors = np.unique(np.round(planes[:, :3] / -planes[:, 3:], 9), axis=0)
    return np.asarray(vectors / (vectors @ points.T).max(axis=1)[:, None])
