"""Clipping triangles and boxes to the cells of a grid, to find the box of what each cell holds."""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array

# A triangle that six planes have cut has nine corners at most; rounding may add some.
_CORNERS = 24
_ROUNDING = 1e-9  # mm by which cells overlap, so that nothing falls between two


def boxes_in_cells(
    boxes: Array, triangles: Array, origin: Array, steps: Array, shape: Array
) -> Array:
    """Return the box of what lies in each cell, (nx, ny, nz, 6). Empty ones start at infinity.

    `boxes` is (n, 6), `triangles` (m, 3, 3), and `steps` holds a cell's three sides.
    """
    held = np.empty((*shape, 6))
    held[..., :3], held[..., 3:] = np.inf, -np.inf
    grid, polygons = np.array([origin, steps], float), np.empty((7, _CORNERS, 3))
    _add_boxes(np.array(boxes, float, order="C"), grid, held)
    _add_triangles(np.array(triangles, float, order="C"), grid, held, polygons)
    return held


@inner
def _span(grid: Array, held: Array, axis: int, low: float, high: float) -> tuple[int, int]:
    """Return the cells along an axis that an interval touches."""
    first = math.floor((low - _ROUNDING - grid[0, axis]) / grid[1, axis])
    last = math.floor((high + _ROUNDING - grid[0, axis]) / grid[1, axis])
    return max(first, 0), min(last + 1, held.shape[axis])


@kernel
def _add_boxes(boxes: Array, grid: Array, held: Array) -> None:
    for n in range(len(boxes)):
        i0, i1 = _span(grid, held, 0, boxes[n, 0], boxes[n, 3])
        j0, j1 = _span(grid, held, 1, boxes[n, 1], boxes[n, 4])
        k0, k1 = _span(grid, held, 2, boxes[n, 2], boxes[n, 5])
        for i in range(i0, i1):
            for j in range(j0, j1):
                for k in range(k0, k1):
                    for axis, index in enumerate((i, j, k)):
                        low = grid[0, axis] + index * grid[1, axis]
                        high = min(boxes[n, axis + 3], low + grid[1, axis])
                        low = max(boxes[n, axis], low)
                        held[i, j, k, axis] = min(held[i, j, k, axis], low, high)
                        held[i, j, k, axis + 3] = max(held[i, j, k, axis + 3], low, high)


@kernel
def _add_triangles(triangles: Array, grid: Array, held: Array, polygons: Array) -> None:
    """Row 2 × axis of `polygons` is cut along that axis into the row two further on."""
    for n in range(len(triangles)):
        for corner in range(3):
            for axis in range(3):
                polygons[0, corner, axis] = triangles[n, corner, axis]
        i0, i1 = _reach(polygons, 3, grid, held, 0)
        for i in range(i0, i1):
            in_slab = _slab(polygons, 3, grid, 0, i)
            j0, j1 = _reach(polygons, in_slab, grid, held, 1)
            for j in range(j0, j1):
                in_row = _slab(polygons, in_slab, grid, 1, j)
                k0, k1 = _reach(polygons, in_row, grid, held, 2)
                for k in range(k0, k1):
                    for corner in range(_slab(polygons, in_row, grid, 2, k)):
                        for axis in range(3):
                            value = polygons[6, corner, axis]
                            held[i, j, k, axis] = min(held[i, j, k, axis], value)
                            held[i, j, k, axis + 3] = max(held[i, j, k, axis + 3], value)


@inner
def _reach(polygons: Array, count: int, grid: Array, held: Array, axis: int) -> tuple[int, int]:
    if not count:
        return 0, 0
    low, high = math.inf, -math.inf
    for corner in range(count):
        value = polygons[2 * axis, corner, axis]
        low, high = min(low, value), max(high, value)
    return _span(grid, held, axis, low, high)


@inner
def _slab(polygons: Array, count: int, grid: Array, axis: int, index: int) -> int:
    low = grid[0, axis] + index * grid[1, axis]
    count = _behind(polygons, 2 * axis, count, axis, -1.0, _ROUNDING - low)
    return _behind(polygons, 2 * axis + 1, count, axis, 1.0, low + grid[1, axis] + _ROUNDING)


@inner
def _behind(polygons: Array, row: int, count: int, axis: int, sign: float, limit: float) -> int:
    """Put the part with `sign * x <= limit` into the next row. Return its number of corners."""
    kept = 0
    for corner in range(count):
        before = corner - 1 if corner else count - 1
        start = sign * polygons[row, before, axis] - limit
        end = sign * polygons[row, corner, axis] - limit
        if (start > 0) != (end > 0) and kept < _CORNERS:
            for k in range(3):
                step = polygons[row, corner, k] - polygons[row, before, k]
                polygons[row + 1, kept, k] = polygons[row, before, k] + step * start / (start - end)
            kept += 1
        if end <= 0 and kept < _CORNERS:
            for k in range(3):
                polygons[row + 1, kept, k] = polygons[row, corner, k]
            kept += 1
    return kept
