"""A gauge: one size of waveguide, with its catalogue of bends and its flange."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from WaveguideRouter.model.pieces import Bend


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
    # Larger sizes of `bends`, which only a limit on the signal calls for. Documents store a digest
    # of the repr, which must stay as it was.
    gentle_bends: tuple[Bend, ...] = field(default=(), repr=False)

    @property
    def all_bends(self) -> tuple[Bend, ...]:
        return self.bends + self.gentle_bends

    def priced(self, bend: Bend) -> Bend:
        """At this catalogue's cost. One that is custom, or not listed, keeps its own."""
        costs = [listed.cost for listed in self.all_bends if listed.matches(bend)]
        return bend if bend.custom else replace(bend, cost=min(costs, default=bend.cost))
