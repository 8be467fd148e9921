"""Convex regions given by their planes, and where a polyline runs inside them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from WaveguideRouter.model.frames import Array


class Polytopes:
    def __init__(self, planes: Sequence[Array]) -> None:
        """Each region is (n, 4): outward unit normals and offsets. There is one at least."""
        self.planes = np.concatenate(planes)
        counts = [len(own) for own in planes]
        self.owners = np.repeat(np.arange(len(counts)), counts)
        self._firsts = np.cumsum([0, *counts[:-1]])

    def heights(self, points: Array) -> Array:
        """Return how far each point lies outside each plane, (points, planes)."""
        return points @ self.planes[:, :3].T + self.planes[:, 3]

    def spans(self, corners: Array, grown: float) -> tuple[Array, Array]:
        """Return the shares at which each segment enters and leaves each region.

        A segment that misses a region leaves it before it enters.
        """
        heights = self.heights(corners) - grown
        start, end = heights[:-1], heights[1:]
        crosses = (start > 0) != (end > 0)
        share = np.divide(start, start - end, out=np.full_like(start, np.inf), where=crosses)
        enters = np.where(start > 0, share, 0.0)
        leaves = np.where(crosses & (end > 0), share, 1.0)
        return (
            np.maximum.reduceat(enters, self._firsts, axis=1),
            np.minimum.reduceat(leaves, self._firsts, axis=1),
        )
