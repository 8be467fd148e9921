"""A gauge: one size of waveguide, with its catalogue of bends and its flange."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from WaveguideRouter.model.pieces import Bend

LIGHT = 299.792458  # mm per ns
_USUAL_BAND = (1.25, 1.89)  # times the cut-off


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

    @property
    def cut_off(self) -> float:
        """In GHz."""
        return LIGHT / (2 * self.inner[0])

    @property
    def usual_band(self) -> tuple[float, float]:
        """Its own, or else the usual one for its cut-off."""
        return self.band or (self.cut_off * _USUAL_BAND[0], self.cut_off * _USUAL_BAND[1])

    @property
    def has_stock_bends(self) -> bool:
        return any(bend.is_bought for bend in self.bends)

    def priced(self, bend: Bend) -> Bend:
        """As this catalogue sells it. One that is custom, or not listed, stays as it is."""
        listed = [each for each in self.all_bends if each.matches(bend) and not bend.custom]
        own = min(listed, key=lambda each: each.cost, default=bend)
        return replace(bend, cost=own.cost, leg=own.leg, order=own.order)


def gauge_with(gauges: Sequence[Gauge], bend: Bend) -> Gauge:
    """Return the first gauge whose catalogue lists a bend, or else the first of all."""
    return next((g for g in gauges if any(map(bend.matches, g.all_bends))), gauges[0])
