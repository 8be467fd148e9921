"""Runs a beam search round the obstacles from either port, and returns its arrivals as plans."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.beam_expansion import expand_nodes
from WaveguideRouter.search.beam_nodes import ARRIVAL, NODE, Beam, ScaledSettings
from WaveguideRouter.search.connection_graph import TARGET, PackedGraph, backwards, facets
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.plans import Plans
from WaveguideRouter.search.route_query import HIGHEST, LOWEST, RouteQuery
from WaveguideRouter.space.distance_field import STEPS, DistanceField, OccupancyGrid
from WaveguideRouter.space.obstacle_tree import AT_END, AT_START, TaggedBody, pack
from WaveguideRouter.space.records import Record

# Further bands, for the turns that line a route up with its port; and a limit on memory. Both are
# judgements.
_LAST_TURNS, _MAX_NODES = 10, 1_000_000
_FIRST_SLICE = 16  # nodes


@dataclass(frozen=True)
class BeamSettings:
    width: int  # nodes kept in each band
    step: float  # between the corners along a ray, in broad sides of the gauge
    backwards: bool = False
    grid: int = 20_000  # points of the distance field
    spread: float = 0.7  # of the corners in one frame within so many steps, only the best is kept
    heuristic_weight: float = 1.0  # of the cost of the bends still needed, far from the end
    bend_penalty: float = 0.0  # each bend also scores as this share of the whole distance
    plans: int = 6  # how many exact hits to return, and how many near misses


class BeamSearch:
    def __init__(self, context: SearchContext) -> None:
        self._context = context
        self._grids: dict[int, OccupancyGrid] = {}
        self._fields: dict[tuple[int, bool], tuple[DistanceField, float]] = {}
        self.farthest: Array | None = None  # the corner nearest the end, of the last forward run

    def connected(self, grid: int) -> bool:
        """Return whether a grid of so many points sees a way between the ports."""
        return self._field_for(grid, False)[1] < math.inf

    def run(self, settings: BeamSettings, cutoff: float, stopped: Callable[[], bool]) -> Plans:
        context, broad = self._context, self._context.connection.gauge.outer[0]
        if any(part.within is not None for part in context.connection.parts):
            settings = replace(settings, backwards=False)  # That limit counts from the start.
        graph, query = self._reversed if settings.backwards else (context.graph, self._query)
        field, distance = self._field_for(settings.grid, settings.backwards)
        if distance == math.inf:
            field, distance = self._field_for(0, settings.backwards)
        distance = min(distance, 1e6)
        # A long way across open space needs no fine steps.
        step = settings.step * max(broad, field.spacing * (settings.grid / 40_000) ** (1 / 3))
        start, end = (AT_END, AT_START) if settings.backwards else (AT_START, AT_END)
        slack = math.hypot(*context.connection.start.tolerance, *context.connection.end.tolerance)
        scaled = ScaledSettings(
            step, 1.25 * step, distance, settings.spread * step, settings.heuristic_weight,
            settings.bend_penalty * distance * query.cost_per_mm,
            cutoff + query.cost_per_mm * step, context.port_free_length(end)[0], slack, start,
        )  # fmt: skip
        stops = len(query.waypoints)
        bands = (int(distance / scaled.band_depth) + _LAST_TURNS + 4 * stops) * (2 if stops else 1)
        beam = _empty_beam(bands, min(settings.width, _MAX_NODES // bands), graph, query)
        band = index = 0
        for size in slices(_FIRST_SLICE, stopped):
            band, index = expand_nodes(
                graph, query, context.obstacles, field, beam, scaled, band, index, size
            )
            if band == bands:
                break
        if not settings.backwards:
            nodes = beam.nodes[beam.heaps[beam.counts > 0, 0]]
            leg = nodes["leg"].max()
            corners = nodes["corner"][nodes["leg"] == leg]
            gaps = np.linalg.norm(corners - context.stops[leg + 1], axis=1)
            self.farthest = corners[gaps.argmin()]
        traced = [_trace(beam.nodes, graph, query, a) for a in _best_arrivals(beam, settings.plans)]
        if settings.backwards:
            forward = backwards(context.connection_graph.edges)[1]
            traced = [(forward[edges[::-1]], ends[::-1]) for edges, ends in traced]
        return Plans.hinted(traced)

    @cached_property
    def _query(self) -> RouteQuery:
        """This query always has bounds, because rays need an end even in free space."""
        boxes = self._context.query.boxes.copy()
        boxes[[LOWEST, HIGHEST]] = self._context.extent.reshape(2, 3)
        return self._context.query._replace(boxes=boxes)

    @cached_property
    def _reversed(self) -> tuple[PackedGraph, RouteQuery]:
        context, query, graph = self._context, self._query, self._context.graph
        axes = graph.axes * np.tile([-1.0, 1.0, -1.0], len(graph.zones))[:, None]
        edges = backwards(context.connection_graph.edges)[0]
        waypoints, reach = query.waypoints[::-1].copy(), query.port_reach[::-1]
        waypoints["heading"] *= -1
        return (
            edges.packed(axes, graph.zones, graph.goal, graph.start, graph.moves),
            query._replace(start=query.end, end=query.start, waypoints=waypoints, port_reach=reach),
        )

    def _field_for(self, points: int, backwards: bool) -> tuple[DistanceField, float]:
        """Return a field and the start's distance. With 0 points, obstacles are ignored."""
        if (points, backwards) not in self._fields:
            context, grid = self._context, self._grid(points)
            stops, reach = context.stops.copy(), grid.spacing + context.query.section[2]
            for at, side in ((0, AT_START), (-1, AT_END)):
                out = min(context.port_free_length(side)[0], reach)
                stops[at] += context.port_ray(side)[1][2] * out
            stops = stops[::-1] if backwards else stops
            to_start = STEPS @ context.frames[0] * (-1 if not backwards else 1)
            step_lengths = (to_start @ facets(context.connection_graph).T).max(axis=1)
            field = grid.distance_field(list(stops[1:]), step_lengths)
            self._fields[points, backwards] = field, grid.length_from(field.lengths[0], stops[0])
        return self._fields[points, backwards]

    def _grid(self, points: int) -> OccupancyGrid:
        if points not in self._grids:
            context, section = self._context, self._context.query.section
            if not points:
                self._grids[points] = OccupancyGrid.over(context.extent, None, 8000)
                return self._grids[points]
            allowed = context.scene.allowed_space
            tree = pack([TaggedBody(allowed)], context.extent) if len(allowed.spans) else None
            grid = OccupancyGrid.over(context.extent, tree, points)
            # Obstacles grow too little, so that a gap which a flat guide just fits stays open.
            growth = max(section[0] + section[2] - 0.5 * grid.spacing, 0.0)
            self._grids[points] = grid.without(context.obstacles, growth)
        return self._grids[points]


def _empty_beam(bands: int, width: int, graph: PackedGraph, query: RouteQuery) -> Beam:
    beam = Beam(
        np.empty(bands * width, NODE),
        np.empty(bands * width),
        np.zeros((bands, width), np.int64),
        np.zeros(bands, np.int64),
        np.zeros(4 * bands * width + 1, np.int64),
        np.zeros(2 * 251, ARRIVAL),
    )
    beam.nodes[:1], beam.counts[0], beam.arrivals["estimate"] = 0, 1, np.inf
    port = beam.nodes[0]
    port.corner, port.frame, port.edge, port.only_edge = query.start, graph.start, -1, -1
    return beam


def _best_arrivals(beam: Beam, count: int) -> Array:
    """A near miss may have no room to close, so the best exact hits are always included."""
    best = [k + 2 * np.argsort(beam.arrivals["estimate"][k::2])[:count] for k in (0, 1)]
    arrivals = beam.arrivals[np.concatenate(best)]
    arrivals = arrivals[np.argsort(arrivals["estimate"], kind="stable")]
    return np.asarray(arrivals[arrivals["estimate"] < np.inf])


def _trace(
    nodes: Array, graph: PackedGraph, query: RouteQuery, arrival: Record
) -> tuple[Array, Array]:
    """Return an arrival's edges, and the two ends of each segment. They need not quite join."""

    def direction(edge: int) -> Array:
        frame = graph.start if edge < 0 else graph.edges[edge, TARGET]
        return np.asarray(graph.axes[3 * frame + 2])

    (run, between, lead), first, second = arrival.runs, arrival.first_edge, arrival.second_edge
    corner = arrival.origin + direction(arrival.edge) * run
    edges, ends = [arrival.edge, first], [arrival.origin, corner]
    if second >= 0:
        edges.append(second)
        ends += [corner, corner + direction(first) * between]
    ends += [query.end - direction(edges[-1]) * lead, np.array(query.end)]
    index = arrival.parent
    while index > 0:
        edges.insert(0, nodes["edge"][index])
        ends[:0] = [nodes["corner"][index] - direction(edges[0]) * nodes["run"][index], ends[0]]
        index = nodes["parent"][index]
    return np.array(edges[1:], dtype=np.int64), np.array(ends)
