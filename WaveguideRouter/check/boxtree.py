"""A balanced tree of axis-aligned boxes, to find the few things that are near a solid."""

from __future__ import annotations

import numpy as np

from WaveguideRouter.check.distance import near_leaves
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.model.frames import Array

_FAR = 1e30  # an empty box runs from here to minus here


def boxes_between(low: Array, high: Array) -> Array:
    """Return centres and half-sizes, (n, 6)."""
    return np.hstack([(low + high) / 2, (high - low) / 2])


def within(bounds: Array, point: Array, depth: float) -> bool:
    """Return whether a point lies deeper than this in a box, given by its two extreme corners."""
    return bool(((bounds[:3] + depth < point) & (point < bounds[3:] - depth)).all())


class BoxTree:
    """Node k has the children 2k and 2k + 1; the leaves follow a Z-order curve."""

    def __init__(self, bounds: Array, per_leaf: int = 1) -> None:
        """`bounds` is (n, 6): each item's lowest corner, then its highest."""
        bounds = np.clip(np.reshape(bounds, (-1, 6)), -_FAR, _FAR)
        leaves = 1 << max(0, -(-len(bounds) // per_leaf) - 1).bit_length()
        items = np.full(leaves * per_leaf, -1)
        items[: len(bounds)] = _z_order(bounds[:, :3] + bounds[:, 3:])
        self._items = items.reshape(leaves, per_leaf)
        self._nodes = np.zeros((2 * leaves, 6))
        low = np.vstack([bounds[:, :3], [_FAR] * 3])[self._items].min(axis=1)
        high = np.vstack([bounds[:, 3:], [-_FAR] * 3])[self._items].max(axis=1)
        self._nodes[leaves:] = boxes_between(low, high)
        while len(low) > 1:
            low, high = np.minimum(low[::2], low[1::2]), np.maximum(high[::2], high[1::2])
            self._nodes[len(low) : 2 * len(low)] = boxes_between(low, high)

    def near(self, solid: Solid, reach: float) -> Array:
        """Return the items that may be within `reach` of the solid."""
        if self._items[0, 0] < 0:
            return self._items[0, :0]
        found = np.empty(len(self._items), np.int64)
        count = near_leaves(solid.pieces, self._nodes, float(reach), found)
        items = self._items[found[:count]].ravel()
        return items[items >= 0]


def _z_order(points: Array) -> Array:
    if len(points) < 3:
        return np.arange(len(points))
    offsets = points - points.min(axis=0)
    grid = (offsets * (1023 / max(offsets.max(), 1e-9))).astype(np.int64)
    for shift, mask in ((16, 0x030000FF), (8, 0x0300F00F), (4, 0x030C30C3), (2, 0x09249249)):
        grid = (grid | grid << shift) & mask
    return np.argsort(grid[:, 0] | grid[:, 1] << 1 | grid[:, 2] << 2, kind="stable")
