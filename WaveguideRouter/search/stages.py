"""Lets plans hold in-line parts and a taper.

The graph is repeated once for each *stage*: before the first such piece, between two, and after the
last. The piece itself is an edge from any frame of one stage to the same frame of the next. Every
plan therefore has all of them in their order, and the searches place them as they place bends.
"""

from __future__ import annotations

import itertools
import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Inline, InlinePart
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.search.connection_graph import (
    MOVE,
    SOURCE,
    TARGET,
    ConnectionGraph,
    GraphEdges,
    PackedGraph,
    stage_of,
)
from WaveguideRouter.search.orientation_graph import distances_to
from WaveguideRouter.search.route_query import STAGES, RouteQuery
from WaveguideRouter.space.vectors import row

# The rows of each stage in `RouteQuery.boxes`. The tube: half its narrow side, half its broad side,
# and what a millimetre counts for. The piece that ends the stage: the same two half-sizes, and how
# far its flanges stand out at either end. Last, how far from the start that piece may begin.
_TUBE, _BODY, _WITHIN, _ROWS = range(4)
# These settle ties: the smaller gauge loses more, and a part is best held near its port.
_SMALLER, _EARLIER = 2e-8, 2e-9


def staged(graph: ConnectionGraph, connection: Connection) -> ConnectionGraph | None:
    """Return None if the bends of neither side can turn the one port into the other."""
    if not (pieces := connection.inline):
        return graph
    edges = _staged_edges(graph.edges, pieces, connection.gauge)
    goal = graph.goal + len(pieces) * graph.edges.count
    if connection.taper:
        sources, targets, _ = edges.table.T
        steps = distances_to(np.array([goal]), edges.count, sources, targets, np.ones(len(sources)))
        if steps[0] == math.inf:
            return None
    frames = np.tile(graph.frames, (len(pieces) + 1, 1, 1))
    return replace(graph, frames=frames, edges=edges, goal=goal)


@lru_cache(maxsize=64)
def _staged_edges(edges: GraphEdges, pieces: tuple[Inline, ...], first: Gauge) -> GraphEdges:
    frames, tables = np.arange(edges.count), []
    for stage, gauge in enumerate(_gauges(pieces, first)):
        is_own = [
            gauge is first if move.custom else replace(move, angle=abs(move.angle)) in gauge.bends
            for move in edges.moves
        ]
        table = edges.table[np.array(is_own, bool)[edges.table[:, MOVE]]]
        if stage < len(pieces):
            move = np.full(edges.count, len(edges.moves) + stage)
            table = np.vstack([np.column_stack([frames, frames + edges.count, move]), table])
        table[:, [SOURCE, TARGET]] += stage * edges.count
        tables.append(table[np.argsort(table[:, SOURCE], kind="stable")])
    count = edges.count * (len(pieces) + 1)
    return GraphEdges(count, np.vstack(tables), (*edges.moves, *pieces), len(pieces))


def _gauges(pieces: tuple[Inline, ...], first: Gauge) -> list[Gauge]:
    return [*itertools.accumulate(pieces, lambda gauge, p: p.gauge_after(gauge), initial=first)]


def stage_rows(connection: Connection, problem: Problem) -> list[Vector]:
    pieces, taper, rows = connection.inline, connection.taper, []
    gauges = _gauges(pieces, connection.gauge)
    for stage, gauge in enumerate(gauges):
        rate = taper.rates[gauge is not gauges[0]] if taper else 1.0
        rate += _SMALLER * (gauge.inner < max(g.inner for g in gauges))
        rate += _EARLIER * (len(pieces) - stage)
        body, within = (0.0, 0.0, 0.0), math.inf
        if stage < len(pieces):
            piece, ends = pieces[stage], gauges[stage : stage + 2]
            flanges = [each.flange for each in ends if each.flange and problem.hardware.flanges]
            broad, narrow = np.max(
                [piece.envelope(gauge.outer), *(f.size for f in flanges)], axis=0
            )
            body = narrow / 2, broad / 2, max((each.thickness for each in flanges), default=0.0)
            limits = (p.within for p in pieces[stage:] if isinstance(p, InlinePart))
            within = min((limit for limit in limits if limit is not None), default=math.inf)
        rows += [(gauge.outer[1] / 2, gauge.outer[0] / 2, rate), body, (within, 0.0, 0.0)]
    return rows


@inner
def tube_of(graph: PackedGraph, query: RouteQuery, frame: int) -> Vector:
    return row(query.boxes, STAGES + _ROWS * stage_of(graph, frame) + _TUBE)


@inner
def section_of(graph: PackedGraph, query: RouteQuery, frame: int) -> Vector:
    """Return what `RouteQuery.section` is for the start."""
    tube = tube_of(graph, query, frame)
    return tube[0], tube[1], query.section[2]


@inner
def body_of(graph: PackedGraph, query: RouteQuery, edge: int) -> Vector:
    """Of an in-line edge, whichever way it runs."""
    earlier = min(graph.edges[edge, SOURCE], graph.edges[edge, TARGET])
    return row(query.boxes, STAGES + _ROWS * stage_of(graph, earlier) + _BODY)


@inner
def within_of(graph: PackedGraph, query: RouteQuery, frame: int) -> float:
    """Return the true length from the start by which this frame's stage must end."""
    return float(query.boxes[STAGES + _ROWS * stage_of(graph, frame) + _WITHIN, 0])
