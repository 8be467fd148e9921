"""The cells and portals in one connection's coordinates, as rows of an LP."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.published.local_query import LocalQuery
from WaveguideRouter.search.highs import solve_lp
from WaveguideRouter.search.orientation_graph import attachable, relative_axes
from WaveguideRouter.space.cells import Cell, CellMap
from WaveguideRouter.space.polytope import FLUSH


@dataclass(frozen=True, eq=False)
class HalfSpaces:
    """The points x with `low <= normals @ x <= high`."""

    normals: Array
    low: Array
    high: Array

    @staticmethod
    def behind(normals: Array, offsets: Array) -> HalfSpaces:
        """Opposite planes share a row, which halves the LP for boxes."""
        low, kept = np.full(len(offsets), -np.inf), np.ones(len(offsets), dtype=bool)
        for first, second in np.argwhere(np.abs(normals[:, None] + normals).max(axis=2) < 1e-10):
            if first < second and kept[first]:
                low[first], kept[second] = min(-offsets[second], offsets[first]), False
        return HalfSpaces(normals[kept], low[kept], offsets[kept])

    @staticmethod
    def box(centre: Array, frame: Array, halves: Array) -> HalfSpaces:
        return HalfSpaces(frame.T, centre @ frame - halves, centre @ frame + halves)

    def contains(self, point: Array, slack: float = 1e-7) -> bool:
        heights = self.normals @ point
        return bool(np.maximum(self.low - heights, heights - self.high).max() <= slack)

    def __and__(self, other: HalfSpaces) -> HalfSpaces:
        return HalfSpaces(
            np.vstack([self.normals, other.normals]),
            np.concatenate([self.low, other.low]),
            np.concatenate([self.high, other.high]),
        )

    def any_point(self) -> Array | None:
        free = np.full(3, np.inf)
        return solve_lp(np.zeros(3), self.normals, self.low, self.high, -free, free)


@dataclass(frozen=True, eq=False)
class LocalPortal:
    """One way through a portal."""

    portal: int
    into: int
    region: HalfSpaces
    normal: Array


@dataclass(frozen=True, eq=False)
class LocalCell:
    region: HalfSpaces
    admits: Array  # for each frame: may a segment run here in it?
    takes_bends: bool
    crossings: dict[int, LocalPortal] = field(default_factory=dict)  # by portal


class LocalCells:
    def __init__(self, query: LocalQuery, cell_map: CellMap) -> None:
        self.query = query
        self._admitted: dict[tuple, Array] = {}
        self.listed = [self._localised(cell) for cell in cell_map.cells]
        self.portals = [(p.cells, query.local(p.outline)) for p in cell_map.portals]
        for k, portal in enumerate(cell_map.portals):
            check_stop()
            sides, offsets = portal.sides()
            level = portal.normal @ portal.outline[0]
            region = self._region(
                np.vstack([portal.normal, -portal.normal, sides]),
                np.concatenate([[level, -level], offsets]),
            )
            first, second = portal.cells
            normal = portal.normal @ query.frame
            self.listed[first].crossings[k] = LocalPortal(k, second, region, normal)
            self.listed[second].crossings[k] = LocalPortal(k, first, region, -normal)
        self.starts = self._holding(np.zeros(3), np.eye(3), query.start_halves)
        self.ends = self._holding(query.end, query.end_frame, query.end_halves)
        corners = [query.local(cell.polytope.vertices) for cell in cell_map.cells]
        self.corners = np.vstack(corners) if corners else np.zeros((1, 3))

    def __getitem__(self, cell: int) -> LocalCell:
        return self.listed[cell]

    def fewest_portals(self, sources: dict[int, HalfSpaces]) -> Array:
        """Count from the nearest of these cells to each cell; infinity means no way."""
        hops = np.full(len(self.listed), np.inf)
        reached = list(sources)
        hops[reached] = 0
        for cell in reached:
            for crossing in self.listed[cell].crossings.values():
                if hops[crossing.into] == np.inf:
                    hops[crossing.into] = hops[cell] + 1
                    reached.append(crossing.into)
        return hops

    def _region(self, normals: Array, offsets: Array) -> HalfSpaces:
        return HalfSpaces.behind(normals @ self.query.frame, offsets - normals @ self.query.origin)

    def _localised(self, cell: Cell) -> LocalCell:
        check_stop()
        key = cell.wall_normals, cell.port
        if key not in self._admitted:
            self._admitted[key] = self._admits(cell)
        region = self._region(cell.polytope.normals, cell.polytope.offsets)
        return LocalCell(region, self._admitted[key], takes_bends=cell.port is None)

    def _admits(self, cell: Cell) -> Array:
        query = self.query
        admits = np.ones(len(query.directions), dtype=bool)
        if cell.wall_normals:
            catalogue, tolerance = query.connection.gauge.bends, query.rules.angle_tolerance
            axes = relative_axes(np.array(cell.wall_normals), query.frame, catalogue, tolerance)
            admits = attachable(query.graph.frames, axes).any(axis=1)
        if cell.port is not None:
            frames = [0] if cell.port is query.connection.start else query.goals
            admits = admits & np.isin(np.arange(len(admits)), frames)
        return admits

    def _holding(self, centre: Array, frame: Array, halves: Array) -> dict[int, HalfSpaces]:
        """Return the cells in which an end may lie, each with where in it."""
        box = HalfSpaces.box(centre, frame, halves)
        near = FLUSH + float(np.linalg.norm(halves))
        found = {}
        for k, local_cell in enumerate(self.listed):
            if local_cell.region.contains(centre, near):
                if not halves.any():
                    found[k] = box
                elif (common := box & local_cell.region).any_point() is not None:
                    found[k] = common
        return found
