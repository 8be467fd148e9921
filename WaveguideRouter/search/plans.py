"""Plans and their solutions. A plan is a sequence of bends, given as edges of the graph."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from WaveguideRouter.model.frames import Array


class Plans(NamedTuple):
    """A batch of plans, in the order in which they are to be solved.

    A hint is a segment that is known to be clear. A segment that follows a hint passes each
    obstacle on the same side as the hint does.
    """

    edges: Array  # (plans, most bends)
    bends: Array  # (plans,)
    lower_bounds: Array  # (plans,)
    follows: Array  # (plans, most bends + 1): the hint of each segment, or -1
    hints: Array  # (2 * hints, 3): the two ends of each

    @staticmethod
    def unhinted(edges: Array, bends: Array, lower_bounds: Array) -> Plans:
        follows = np.full((len(edges), edges.shape[1] + 1), -1, np.int64)
        return Plans(edges, bends, lower_bounds, follows, np.empty((0, 3)))

    @staticmethod
    def hinted(sketches: Sequence[tuple[Array, Array]]) -> Plans:
        """Build a batch from each plan's edges and its segments' ends, which are NaN if unknown."""
        bends = np.array([len(edges) for edges, _ in sketches], dtype=np.int64)
        table = np.zeros((len(bends), bends.max(initial=0)), np.int64)
        for line, (edges, _) in zip(table, sketches, strict=True):
            line[: len(edges)] = edges
        follows = (np.cumsum(bends + 1) - bends - 1)[:, None] + np.arange(table.shape[1] + 1)
        hints = np.vstack([np.empty((0, 3)), *(ends for _, ends in sketches)])
        unknown = np.append(np.isnan(hints[::2, 0]), True)
        follows[unknown[np.minimum(follows, len(unknown) - 1)]] = -1
        return Plans(table, bends, np.zeros(len(bends)), follows, hints)


@dataclass(frozen=True, eq=False)
class Solution:
    """A plan with the places of its corners. The checker has not necessarily seen it."""

    cost: float
    edges: Array
    corners: Array

    def as_plans(self) -> Plans:
        return Plans.hinted([(self.edges, self.segment_ends)])

    @property
    def segment_ends(self) -> Array:
        return np.repeat(self.corners, 2, axis=0)[1:-1].copy()
