"""A distance field: how far it still is to the end, round the obstacles, sampled on a grid.

It only guides the search. A gap that the grid misses costs time, not a route.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.control import slices
from WaveguideRouter.model.frames import Array, Vector, vector
from WaveguideRouter.space.bodies import EDGES, EDGES_END, IS_BOX, NORMALS, NORMALS_END
from WaveguideRouter.space.obstacle_tree import CENTRELINE_ONLY, FLAGS, GUIDE, VOID, ObstacleTree
from WaveguideRouter.space.rays import extent
from WaveguideRouter.space.vectors import cross, dot, row

STEPS = np.array([step for step in itertools.product((-1, 0, 1), repeat=3) if any(step)])
_MAX_POINTS = 3_000_000  # A judgement, which limits the memory of one grid.


class DistanceField(NamedTuple):
    lengths: Array  # (legs, nx, ny, nz): one grid for each waypoint, and one for the end
    origin: Vector
    spacing: float


@dataclass(frozen=True, eq=False)
class OccupancyGrid:
    free: Array  # (nx, ny, nz) of 0 and 1; the outermost points are never free
    origin: Vector
    spacing: float

    @staticmethod
    def over(extent: Array, volumes: ObstacleTree | None, points: int) -> OccupancyGrid:
        """Lay about this many free points in the allowed volumes, or else in the whole box."""
        size = np.maximum(extent[3:] - extent[:3], 1.0)
        volume = size.prod()
        if volumes is not None:
            boxes = volumes.tree[len(volumes.spans) :, :6]
            volume = min(volume, np.maximum(boxes[:, 3:] - boxes[:, :3], 0).prod(axis=1).sum())
        spacing = max(volume / points, size.prod() / _MAX_POINTS) ** (1 / 3)
        spacing = float(
            max(spacing, math.sqrt(size.prod() / size.min() / points), size.max() / 600)
        )
        shape = np.ceil(size / spacing).astype(int) + 2
        origin = vector((extent[:3] + extent[3:] - (shape - 1) * spacing) / 2)
        free = np.zeros(shape, np.uint8)
        if volumes is None:
            free[1:-1, 1:-1, 1:-1] = 1
        else:
            _paint(free, origin, spacing, volumes, 0.0, 1)
        return OccupancyGrid(free, origin, spacing)

    def without(self, obstacles: ObstacleTree, growth: float) -> OccupancyGrid:
        """Block the obstacles, but not other waveguides: a grid overrates such thin things."""
        free = self.free.copy()
        _paint(free, self.origin, self.spacing, obstacles, growth, 0)
        return OccupancyGrid(free, self.origin, self.spacing)

    def distance_field(self, stops: Sequence[Array], step_lengths: Array) -> DistanceField:
        """Measure through each stop in turn. `step_lengths` has the length of each of STEPS."""
        shape = self.free.shape
        lengths = np.full((len(stops), *shape), np.inf, dtype=np.float32)
        strides = STEPS @ (shape[1] * shape[2], shape[2], 1)
        weights = (step_lengths * self.spacing).astype(np.float32)
        queue = np.empty(self.free.size + 1, dtype=np.int64)
        rest = 0.0
        for leg in reversed(range(len(stops))):
            seeds, gaps = self._free_near(stops[leg])
            if leg + 1 < len(stops):
                rest = self.length_from(lengths[leg + 1], stops[leg])
            lengths[leg].flat[seeds] = gaps + rest
            queue[: len(seeds)] = seeds
            waiting = self.free.ravel().copy()
            waiting[seeds] = 2
            ends = 0, len(seeds)
            for size in slices(50_000):
                ends = _propagate(
                    lengths[leg].ravel(), waiting, queue, ends, size, strides, weights
                )
                if ends[0] == ends[1]:
                    break
        return DistanceField(lengths, self.origin, self.spacing)

    def length_from(self, lengths: Array, point: Array) -> float:
        near, gaps = self._free_near(point)
        return float((lengths.flat[near] + gaps).min(initial=np.inf))

    def _free_near(self, point: Array) -> tuple[Array, Array]:
        """Return the nearest free grid points, as flat indices, and how far each is."""
        at = (point - self.origin) / self.spacing
        low = np.clip(np.floor(at).astype(int) - 3, 0, None)
        near = np.argwhere(self.free[tuple(slice(k, k + 8) for k in low)]) + low
        gaps = np.linalg.norm(near - at, axis=1)
        nearest = gaps <= gaps.min(initial=np.inf) + 0.6
        return np.ravel_multi_index(near[nearest].T, self.free.shape), gaps[nearest] * self.spacing


def _paint(
    free: Array, origin: Vector, spacing: float, obstacles: ObstacleTree, growth: float, value: int
) -> None:
    piece = 0
    for size in slices(20_000):
        piece = _paint_from(free, origin, spacing, obstacles, growth, value, piece, size)
        if piece == len(obstacles.spans):
            return


@kernel
def _paint_from(
    free: Array, origin: Vector, spacing: float, obstacles: ObstacleTree, growth: float, value: int,
    first_piece: int, lines: int,
) -> int:  # fmt: skip
    """Set the points inside each piece. Flat pieces are widened, so that nothing leaks through.

    Return the piece at which to go on, once it has done so many lines of the grid.
    """
    tree, spans, vectors, _ = obstacles
    for piece in range(first_piece, len(spans)):
        if lines <= 0:
            return piece
        leaf = len(spans) + piece
        if tree[leaf, 0] > tree[leaf, 3] or spans[piece, FLAGS] & (VOID | GUIDE):
            continue
        grow = 0.0 if spans[piece, FLAGS] & CENTRELINE_ONLY else growth
        i0, i1 = _indices(tree, leaf, 0, grow, origin, spacing, free.shape[0])
        j0, j1 = _indices(tree, leaf, 1, grow, origin, spacing, free.shape[1])
        k0, k1 = _indices(tree, leaf, 2, grow, origin, spacing, free.shape[2])
        faces = spans[piece, NORMALS_END] - spans[piece, NORMALS]
        rims = (
            0
            if spans[piece, IS_BOX] or faces > 1
            else spans[piece, EDGES_END] - spans[piece, EDGES]
        )
        lines -= 1 + max(i1 - i0, 0) * max(j1 - j0, 0)
        for i in range(i0, i1):
            for j in range(j0, j1):
                # Along one line of the grid, a convex piece is one interval.
                start = origin[0] + i * spacing, origin[1] + j * spacing, origin[2]
                first, last = float(k0), float(k1 - 1)
                for index in range(faces + rims):
                    axis = row(vectors, spans[piece, NORMALS] + (index if index < faces else 0))
                    if index >= faces:
                        axis = cross(axis, row(vectors, spans[piece, EDGES] + index - faces))
                    low, high = extent(spans, vectors, piece, axis)
                    least = spacing * (abs(axis[0]) + abs(axis[1]) + abs(axis[2]))
                    half = max((high - low) / 2 + grow, least / 2 + 1e-6)
                    middle = (low + high) / 2 - dot(axis, start)
                    rate = axis[2] * spacing + 1e-30
                    first = max(first, middle / rate - half / abs(rate))
                    last = min(last, middle / rate + half / abs(rate))
                if first <= last:
                    for k in range(math.ceil(first), math.floor(last) + 1):
                        free[i, j, k] = value
    return len(spans)


@inner
def _indices(
    tree: Array, leaf: int, axis: int, grow: float, origin: Vector, spacing: float, size: int
) -> tuple[int, int]:
    middle = ((tree[leaf, axis] + tree[leaf, axis + 3]) / 2 - origin[axis]) / spacing
    half = max(((tree[leaf, axis + 3] - tree[leaf, axis]) / 2 + grow) / spacing, 0.500001)
    return math.ceil(max(middle - half, 1.0)), math.floor(min(middle + half, size - 2.0)) + 1


@kernel
def _propagate(
    lengths: Array, state: Array, queue: Array, ends: tuple[int, int], points: int,
    strides: Array, weights: Array,
) -> tuple[int, int]:  # fmt: skip
    """Find shortest paths from the queued points. `state` is 0 blocked, 1 free, 2 queued.

    Takes so many points from between the queue's `ends`, and returns its new ends.
    """
    head, tail = ends
    while head != tail and points > 0:
        points -= 1
        point = queue[head]
        head = head + 1 if head + 1 < len(queue) else 0
        state[point] = 1
        here = lengths[point]
        for step in range(len(strides)):
            other = point + strides[step]
            if state[other] and here + weights[step] < lengths[other] - 0.05:
                lengths[other] = here + weights[step]
                if state[other] == 1:
                    state[other], queue[tail] = 2, other
                    tail = tail + 1 if tail + 1 < len(queue) else 0
    return head, tail


@inner
def distance_at(field: DistanceField, leg: int, point: Vector) -> float:
    """Interpolate between the free grid points around. Return infinity if there are none."""
    lengths, origin, spacing = field
    u = min(max((point[0] - origin[0]) / spacing, 0.0), lengths.shape[1] - 1.001)
    v = min(max((point[1] - origin[1]) / spacing, 0.0), lengths.shape[2] - 1.001)
    w = min(max((point[2] - origin[2]) / spacing, 0.0), lengths.shape[3] - 1.001)
    i, j, k = int(u), int(v), int(w)
    u, v, w = u - i, v - j, w - k
    total = weight = 0.0
    for a in range(2):
        for b in range(2):
            for c in range(2):
                value = lengths[leg, i + a, j + b, k + c]
                if value < math.inf:
                    share = (u if a else 1 - u) * (v if b else 1 - v) * (w if c else 1 - w) + 1e-9
                    total, weight = total + share * value, weight + share
    return total / weight if weight > 0 else math.inf
