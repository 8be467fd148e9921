"""Places along a route, as true distances from its start."""

from __future__ import annotations

import bisect
import itertools
from collections.abc import Iterable

import numpy as np

from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.hardware import Box
from WaveguideRouter.model.pieces import Inline, InlinePart, Piece, Straight, Taper
from WaveguideRouter.model.route import Route

_SAME = 1e-6  # mm


class Places:
    def __init__(self, route: Route) -> None:
        self.route = route
        marks = [0.0, *itertools.accumulate(piece.true_length for piece in route.pieces)]
        self.starts, self.ends, self.length = marks[:-1:2], marks[1::2], marks[-1]  # of straights
        _, origins, frames = zip(*list(route.placed_pieces())[::2], strict=True)
        self.origins, self.frames = np.array(origins), np.array(frames)
        # From flange to flange, by the index of the bend.
        self.bought = {
            k: (self.ends[k] - bend.stub, self.starts[k + 1] + bend.stub)
            for k, bend in enumerate(route.bends)
            if bend.is_bought
        }

    @property
    def fixed_joints(self) -> list[float]:
        """Where a bought piece meets a cut one. These flange pairs have no choice of place."""
        return [place for ends in self.bought.values() for place in ends]

    def is_fixed(self, place: float) -> bool:
        return any(abs(place - joint) <= _SAME for joint in self.fixed_joints)

    def made(self, joints: Iterable[float]) -> list[tuple[float, float]]:
        """Return the stretches from flange to flange that are not bought."""
        stretches = itertools.pairwise([0.0, *sorted(joints), self.length])
        bought = self.bought.values()
        return [(a, b) for a, b in stretches if not any(c < (a + b) / 2 < d for c, d in bought)]

    def flange_at(self, place: float, first: Flange) -> Flange:
        """`first` is the flange at the start. Beyond a taper, it is that of the other gauge."""
        for k, (start, _) in self.bought.items():
            if isinstance(taper := self.route.bends[k], Taper) and place > start + _SAME:
                return taper.gauges[1].flange or first
        return first

    def flange_box(self, place: float, first: Flange) -> Box:
        """Return one plate at either port, and two anywhere between.

        A thin in-line part has less room for its own two.
        """
        flange, pose = self.flange_at(place, first), self.pose(place)
        behind, ahead = flange.thickness * (place > 0), flange.thickness * (place < self.length)
        for k, (start, end) in self.bought.items():
            if isinstance(self.route.bends[k], Inline) and abs(place - start) <= _SAME:
                ahead = min(ahead, (end - start) / 2)
            elif isinstance(self.route.bends[k], Inline) and abs(place - end) <= _SAME:
                behind = min(behind, (end - start) / 2)
        centre = pose.point + np.multiply(pose.direction, (ahead - behind) / 2)
        return Box(Pose.of(centre, pose.frame), (flange.size[1], flange.size[0], behind + ahead))

    def straight_at(self, place: float, slack: float = 1e-6) -> int | None:
        """None on a bend, or beyond the ends."""
        k = bisect.bisect_right(self.starts, place + slack) - 1
        return k if k >= 0 and place <= self.ends[k] + slack else None

    def held_at(self, place: float) -> tuple[int, Piece] | None:
        """Return the straight in line with a place that a bracket can hold, and the piece there."""
        if (k := self.straight_at(place)) is not None:
            return k, Straight(self.route.straights[k])
        for k, (start, end) in self.bought.items():
            if start < place < end and isinstance(self.route.bends[k], InlinePart):
                return k, self.route.bends[k]
        return None

    def point(self, straight: int, place: float) -> Array:
        ahead = self.frames[straight, :, 2] * (place - self.starts[straight])
        return np.asarray(self.origins[straight] + ahead)

    def pose(self, place: float) -> Pose:
        """The section at a place on a straight; on a bend, that of the straight before it."""
        k = max(0, bisect.bisect_right(self.starts, place + 1e-6) - 1)
        return Pose.of(self.point(k, place), self.frames[k])
