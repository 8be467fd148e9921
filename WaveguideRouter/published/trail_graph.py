"""The trail graph: points sampled in the portals and at the end, and their shortest ways there."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.published.local_cells import HalfSpaces, LocalCells
from WaveguideRouter.space.partition import area

RADIUS = 10.0  # mm between samples, as in the thesis
_MOST_EDGES = 400_000  # a cell joins all its samples, so wide portals need a larger radius
_DARTS = 5  # for each square of the radius


class TrailGraph:
    def __init__(self, local_cells: LocalCells, guard: Callable[[float], None]) -> None:
        random = np.random.default_rng(0)
        radius = _radius(local_cells)
        groups = [_in_polygon(outline, radius, random) for _, outline in local_cells.portals]
        groups += [
            _in_end(local_cells, region, radius, random) for region in local_cells.ends.values()
        ]
        owners = [cells for cells, _ in local_cells.portals] + [
            (cell,) for cell in local_cells.ends
        ]
        self.points = np.vstack(groups)
        # A sample's group is its portal; the groups after the portals are the end.
        group = np.repeat(np.arange(len(groups)), [len(points) for points in groups])
        members: list[list[int]] = [[] for _ in local_cells.listed]
        for sample, k in enumerate(group.tolist()):
            for cell in owners[k]:
                members[cell].append(sample)
        samples = [np.array(cell, dtype=np.int32) for cell in members]
        at_end = group >= len(local_cells.portals)
        lengths, onward = self._shortest_ways(samples, group, np.flatnonzero(at_end), guard)

        self.portal: list[int] = np.where(at_end, -1, group).tolist()
        self.onward: list[int] = onward.tolist()  # negative at the end
        self._exits = []
        for inside in samples:
            leaving = inside[np.isfinite(lengths[inside]) & ~np.isin(onward[inside], inside)]
            self._exits.append((leaving, self.points[leaving], lengths[leaving]))

    def trail(self, tip: Array, cell: int) -> tuple[int, float]:
        """Return the first sample of the shortest way from a point of a cell, and its length."""
        samples, points, lengths = self._exits[cell]
        if not len(samples):
            return -1, math.inf
        legs = points - tip
        totals = np.sqrt(np.einsum("ij,ij->i", legs, legs)) + lengths
        best = totals.argmin()
        return int(samples[best]), float(totals[best])

    def _shortest_ways(
        self, samples: list[Array], group: Array, ends: Array, guard: Callable[[float], None]
    ) -> tuple[Array, Array]:
        edges, count = [], 0
        for inside in samples:
            guard(count * 60)
            first, second = np.nonzero(group[inside][:, None] < group[inside])
            # The small toll keeps a way from touching portals that it does not cross.
            spans = cdist(self.points[inside], self.points[inside])[first, second] + 1e-6
            edges.append((spans, inside[first], inside[second]))
            count += len(spans)
        spans, first, second = map(np.concatenate, zip(*edges, strict=True))
        graph = coo_array((spans, (first, second)), shape=(len(group), len(group))).tocsr()
        lengths, onward, _ = dijkstra(
            graph, directed=False, indices=ends, return_predecessors=True, min_only=True
        )
        return lengths, onward


def _radius(local_cells: LocalCells) -> float:
    areas = [area(outline) for _, outline in local_cells.portals]
    # Disks of radius r put about 0.55 / r² samples on each unit of area.
    pairs = sum(
        (0.55 * sum(areas[k] for k in local_cell.crossings)) ** 2 / 2
        for local_cell in local_cells.listed
    )
    return max(RADIUS, float(pairs / _MOST_EDGES) ** 0.25)


def poisson_disk(darts: Array, radius: float) -> Array:
    """Keep each point, in order, that lies no nearer than the radius to one that was kept."""
    check_stop()
    kept = np.ones(len(darts), dtype=bool)
    for k, neighbours in enumerate(KDTree(darts).query_ball_point(darts, radius)):
        if kept[k]:
            kept[neighbours] = False
            kept[k] = True
    return darts[kept]


def _in_polygon(outline: Array, radius: float, random: np.random.Generator) -> Array:
    fan = np.array([outline[[0, k, k + 1]] for k in range(1, len(outline) - 1)])
    areas = np.array([area(triangle) for triangle in fan])
    count = int(_DARTS * max(areas.sum() / radius**2, np.ptp(outline, axis=0).max() / radius))
    triangles = fan[random.choice(len(fan), count, p=areas / areas.sum())]
    darts = np.einsum("ij,ijk->ik", random.dirichlet(np.ones(3), count), triangles)
    return poisson_disk(np.vstack([outline.mean(axis=0), darts]), radius)


def _in_end(
    local_cells: LocalCells, region: HalfSpaces, radius: float, random: np.random.Generator
) -> Array:
    query = local_cells.query
    darts = query.end + (random.uniform(-1, 1, (200, 3)) * query.end_halves) @ query.end_frame.T
    inside = [dart for dart in (query.end, *darts) if region.contains(dart)]
    return poisson_disk(np.array(inside or [region.any_point()]), radius)
