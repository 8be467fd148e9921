"""Places along a route, as true distances from its start."""

from __future__ import annotations

import bisect
import itertools

import numpy as np

from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.route import Route


class Places:
    def __init__(self, route: Route) -> None:
        self.route = route
        marks = [0.0, *itertools.accumulate(piece.true_length for piece in route.pieces)]
        self.starts, self.ends, self.length = marks[:-1:2], marks[1::2], marks[-1]  # of straights
        _, origins, frames = zip(*list(route.placed_pieces())[::2], strict=True)
        self.origins, self.frames = np.array(origins), np.array(frames)

    def straight_at(self, place: float, slack: float = 1e-6) -> int | None:
        """None on a bend, or beyond the ends."""
        k = bisect.bisect_right(self.starts, place + slack) - 1
        return k if k >= 0 and place <= self.ends[k] + slack else None

    def point(self, straight: int, place: float) -> Array:
        ahead = self.frames[straight, :, 2] * (place - self.starts[straight])
        return np.asarray(self.origins[straight] + ahead)

    def pose(self, place: float) -> Pose:
        """The section at a place on a straight; on a bend, that of the straight before it."""
        k = max(0, bisect.bisect_right(self.starts, place + 1e-6) - 1)
        return Pose.of(self.point(k, place), self.frames[k])
