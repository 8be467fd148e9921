"""A route: straight, bend, straight, ..., straight; and the outcome of looking for one."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from WaveguideRouter.model.frames import Array, Pose, Vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Bend, Inline, Piece, Straight, Taper


@dataclass(frozen=True)
class Route:
    start: Pose
    straights: tuple[float, ...]
    bends: tuple[Bend, ...]  # one fewer than the straights

    @staticmethod
    def from_segments(start: Pose, segments: Sequence[float], bends: Sequence[Bend]) -> Route:
        """The route whose centreline has these corner-to-corner lengths."""
        halves = [0.0, *(bend.half_length for bend in bends), 0.0]
        straights = (float(s) - halves[k] - halves[k + 1] for k, s in enumerate(segments))
        return Route(start, tuple(straights), tuple(bends))

    @property
    def pieces(self) -> list[Piece]:
        return self.joined(self.straights, self.bends)

    @staticmethod
    def joined(straights: Sequence[float], bends: Sequence[Bend]) -> list[Piece]:
        pieces: list[Piece] = [Straight(straights[0])]
        for bend, length in zip(bends, straights[1:], strict=True):
            pieces += [bend, Straight(length)]
        return pieces

    @property
    def segments(self) -> list[float]:
        """The centreline's lengths from corner to corner."""
        halves = [0.0, *(bend.half_length for bend in self.bends), 0.0]
        return [halves[k] + s + halves[k + 1] for k, s in enumerate(self.straights)]

    @property
    def frames(self) -> Array:
        """The frame of each straight, (straights, 3, 3)."""
        frames = [self.start.frame]
        for bend in self.bends:
            frames.append(frames[-1] @ bend.rotation)
        return np.array(frames)

    @property
    def corners(self) -> Array:
        """The centreline, both ends included, (straights + 1, 3)."""
        steps = self.frames[:, :, 2] * np.array(self.segments)[:, None]
        return np.cumsum(np.vstack([self.start.point, steps]), axis=0)

    @property
    def end(self) -> Pose:
        """The far end, facing the way the route runs."""
        return Pose.of(self.corners[-1], self.frames[-1])

    @property
    def true_length(self) -> float:
        """Along the arcs, which cut inside the centreline's corners."""
        return sum(self.straights) + sum(bend.true_length for bend in self.bends)

    @property
    def turns(self) -> int:
        """How many bends and twists it has. In-line parts and tapers do not count."""
        return sum(not isinstance(bend, Inline) for bend in self.bends)

    def gauges(self, first: Gauge) -> list[Gauge]:
        """The gauge of each straight, which is also that of the bend after it."""
        return [*itertools.accumulate(self.bends, lambda g, b: b.gauge_after(g), initial=first)]

    def sections(self, first: Gauge) -> list[tuple[Piece, Gauge]]:
        """Each piece with the gauge in which it begins."""
        gauges = self.gauges(first)
        return [(piece, gauges[k // 2]) for k, piece in enumerate(self.pieces)]

    def reach(self, first: Gauge) -> float:
        """How far its section reaches from the middle of the tube, at most."""
        inline = (bend.reach(first.outer) for bend in self.bends if isinstance(bend, Inline))
        return max([math.hypot(*first.outer) / 2, *inline])

    def cost(self, cost_per_mm: float) -> float:
        segments = self.segments
        length = sum(segments)
        for k, bend in enumerate(self.bends, 1):
            if isinstance(bend, Taper):
                length = bend.rates[0] * sum(segments[:k]) + bend.rates[1] * sum(segments[k:])
        return sum(bend.cost for bend in self.bends) + cost_per_mm * length

    def placed_pieces(self) -> Iterator[tuple[Piece, Array, Array]]:
        """Each piece with the point and the frame at which it begins."""
        point, frame = np.array(self.start.point), self.start.frame
        for piece in self.pieces:
            yield piece, point, frame
            point, frame = piece.end(point, frame)


@dataclass(frozen=True)
class Guide:
    """A waveguide in place, which others must keep clear of."""

    name: str
    gauge: Gauge
    route: Route


class Status(str, Enum):
    OPTIMAL = "optimal"  # proved: no valid route is cheaper
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"  # proved impossible
    UNSOLVED = "unsolved"


@dataclass(frozen=True)
class Outcome:
    """What became of one connection."""

    name: str
    status: Status
    route: Route | None = None
    cost: float | None = None
    lower_bound: float | None = None
    seconds: float = 0.0
    reason: str = ""
    blocked_at: Vector | None = None
    blocked_by: tuple[str, ...] = ()  # names of components, walls or waveguides
