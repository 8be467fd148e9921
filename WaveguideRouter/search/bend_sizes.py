"""Lets a plan choose among the sizes in which the catalogue has each of its bends.

The searches see only the tightest size, so more radii make them no slower. A *widened* context has
one copy of the graph's edges for each further size, behind those that the searches walk.
"""

from __future__ import annotations

import copy
import itertools
from dataclasses import replace
from functools import lru_cache

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import Gauge, gauge_with
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.connection_graph import MOVE, GraphEdges, packed_moves
from WaveguideRouter.search.context import SearchContext

_MOST_CHOICES = 128  # of sizes for one plan; if there are more, these are drawn at random


@lru_cache(maxsize=64)
def with_tightest_bends(gauge: Gauge) -> Gauge:
    """The same catalogue, in which every bend that has a tighter one counts as gentle."""
    tight = tuple(bend for bend in gauge.bends if not any(map(bend.is_gentler, gauge.bends)))
    rest = tuple(bend for bend in gauge.all_bends if bend not in tight)
    return replace(gauge, bends=tight, gentle_bends=rest)


def sizes_of(gauge: Gauge, bend: Bend) -> list[Bend]:
    """This bend, and then the ever gentler ones that can stand in for it."""
    if bend.custom:
        sizes = {each.size for each in gauge.all_bends if each.kind == bend.kind}
        larger = (size for size in sorted(sizes) if size > bend.size)
        return [bend, *(replace(bend, **{bend.SIZE: size}) for size in larger)]  # type: ignore[arg-type]
    gentler = sorted((b for b in gauge.all_bends if b.is_gentler(bend)), key=lambda b: b.size)
    return [bend, *(replace(each, angle=bend.angle) for each in gentler)]


def tightened(route: Route, gauge: Gauge) -> Route:
    """With the same corners, and the tightest bends of a gauge from `with_tightest_bends`."""

    def tightest(bend: Bend) -> Bend:
        own = (replace(each, angle=bend.angle) for each in gauge.bends if bend.is_gentler(each))
        return bend if bend.custom else next(own, bend)

    bends = tuple(map(tightest, route.bends))
    return (
        route if bends == route.bends else Route.from_segments(route.start, route.segments, bends)
    )


def widened(context: SearchContext) -> SearchContext:
    """Edge e has its k-th gentler size at `e + k * graph.first[-1]`. The gentlest repeats."""
    edges = _with_all_sizes(context.connection_graph.edges, context.connection.gauges)
    other = copy.copy(context)
    other.connection_graph = replace(context.connection_graph, edges=edges)
    other.graph = context.graph._replace(
        edges=edges.table,
        moves=packed_moves(edges.moves, context.connection, context.scene.problem),
    )
    return other


def size_choices(context: SearchContext, edges: Array) -> Array:
    """Return every mix of sizes for a plan of a widened context, its own first."""
    graph = context.graph
    step = max(int(graph.first[-1]), 1)
    layers = edges % step + step * np.arange(max(len(graph.edges) // step, 1))[:, None]
    counts = 1 + (np.diff(graph.edges[layers, MOVE], axis=0) != 0).sum(axis=0)
    choices = edges % step + step * _mixes(tuple(counts.tolist()))
    return np.vstack([edges, choices[(choices != edges).any(axis=1)]])


@lru_cache(maxsize=256)
def _mixes(counts: tuple[int, ...]) -> Array:
    if np.prod(counts, dtype=float) <= _MOST_CHOICES:
        return np.array(list(itertools.product(*map(range, counts))), np.int64)
    gentle = np.linspace(0, 1, _MOST_CHOICES)[:, None] ** 0.5
    drawn = np.random.default_rng(0).binomial(np.subtract(counts, 1), gentle)
    return np.asarray(np.unique(drawn, axis=0), np.int64)


@lru_cache(maxsize=64)
def _with_all_sizes(edges: GraphEdges, gauges: tuple[Gauge, ...]) -> GraphEdges:
    moves, numbers, used = list(edges.moves), [], set(edges.table[:, MOVE].tolist())
    for number, bend in enumerate(edges.moves):
        gentler = sizes_of(gauge_with(gauges, bend), bend)[1:] if number in used else []
        numbers.append([number, *range(len(moves), len(moves) + len(gentler))])
        moves += gentler
    layers = []
    for k in range(max(map(len, numbers), default=1)):
        own = np.array([each[min(k, len(each) - 1)] for each in numbers], np.int64)
        layers.append(np.column_stack([edges.table[:, :MOVE], own[edges.table[:, MOVE]]]))
    return replace(edges, table=np.vstack(layers), moves=tuple(moves))
