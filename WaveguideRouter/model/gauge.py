"""A gauge: one size of waveguide, with its catalogue of bends and its flange."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import Enum

from WaveguideRouter.model.frames import Array, rotation


class Kind(str, Enum):
    H = "H"
    E = "E"
    TWIST = "twist"

    @property
    def axis(self) -> int:
        """The frame's own axis that this kind turns about."""
        return {"H": 0, "E": 1, "twist": 2}[self.value]


@dataclass(frozen=True)
class Bend:
    """A bend or a twist. In a catalogue the angle is positive; in a route it has a sign."""

    kind: Kind
    angle: float
    radius: float = 0.0  # H and E only
    length: float = 0.0  # twists only
    cost: float = 0.0
    custom: bool = False  # made to order: not from the catalogue

    @property
    def half_length(self) -> float:
        """From either face to the corner of the centreline."""
        if self.kind is Kind.TWIST:
            return self.length / 2
        return self.radius * math.tan(math.radians(abs(self.angle)) / 2)

    @property
    def true_length(self) -> float:
        if self.kind is Kind.TWIST:
            return self.length
        return self.radius * math.radians(abs(self.angle))

    @property
    def rotation(self) -> Array:
        return rotation(self.kind.axis, self.angle)

    def matches(self, other: Bend) -> bool:
        """The same part, turned either way, allowing for rounded figures."""
        size = self.length - other.length if self.kind is Kind.TWIST else self.radius - other.radius
        angle = abs(self.angle) - abs(other.angle)
        return self.kind is other.kind and abs(size) <= 1e-3 and abs(angle) <= 1e-3


@dataclass(frozen=True)
class Flange:
    name: str
    size: tuple[float, float]  # along the broad side, along the narrow side
    thickness: float
    holes: tuple[tuple[float, float], ...]  # each (u, v) stands for (±u, ±v); u is along the broad
    hole_diameter: float


@dataclass(frozen=True)
class Gauge:
    name: str
    inner: tuple[float, float]  # broad, narrow
    outer: tuple[float, float]
    bends: tuple[Bend, ...]
    band: tuple[float, float] | None = None  # GHz
    flange: Flange | None = None

    def priced(self, bend: Bend) -> Bend:
        """At this catalogue's cost. One that is custom, or not listed, keeps its own."""
        costs = [listed.cost for listed in self.bends if listed.matches(bend)]
        return bend if bend.custom else replace(bend, cost=min(costs, default=bend.cost))
