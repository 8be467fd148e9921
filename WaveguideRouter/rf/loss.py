"""Loss and electrical length of the TE10 mode. Frequencies are in GHz."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import LIGHT, Gauge
from WaveguideRouter.model.hardware import Band, Fitting, LossRules
from WaveguideRouter.model.inline_rules import shared_band
from WaveguideRouter.model.pieces import InlinePart, Taper
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf.inline import part_loss

_MU = 4e-7 * math.pi
_IMPEDANCE = _MU * LIGHT * 1e6
DB_PER_NEPER = 20 / math.log(10)


@dataclass(frozen=True)
class Loss:
    """Of one waveguide at one frequency; in dB unless stated."""

    frequency: float
    wall: float
    bends: float
    flanges: float
    electrical_length: float  # degrees
    delay: float  # ns, of the group
    parts: float = 0.0  # in-line ones

    @property
    def total(self) -> float:
        return self.wall + self.bends + self.flanges + self.parts


def second_cut_off(gauge: Gauge) -> float:
    return min(2 * gauge.cut_off, LIGHT / (2 * gauge.inner[1]))


def rules_for(connection: Connection, rules: LossRules) -> LossRules:
    """With the band and the return loss that a connection has of its own.

    With a taper, the default band is what its two gauges share.
    """
    if connection.taper and rules.band is None:
        rules = replace(rules, band=shared_band(*connection.gauges))
    if connection.band is not None:
        rules = replace(rules, band=connection.band)
    own = connection.return_loss
    return rules if own is None else replace(rules, return_loss=own)


def band_for(gauge: Gauge, rules: LossRules, place: str = "") -> Band:
    """Where limits and matching apply. Refuses a band that the gauge does not carry."""
    if rules.band is None:
        return band(gauge)
    refuse_cut_off(gauge, rules.band[0], place)
    return rules.band


def band(gauge: Gauge) -> tuple[float, float]:
    """The gauge's own, or else the usual one for its cut-off."""
    low, high = gauge.usual_band
    if low <= gauge.cut_off:
        raise InputError(
            f"the band of {gauge.name} begins at {low:g} GHz, "
            f"below its cut-off of {gauge.cut_off:.3f} GHz"
        )
    return low, high


def frequency_for(gauge: Gauge, rules: LossRules) -> float:
    """Refuses one that the gauge does not carry."""
    if rules.frequency is None:
        return sum(band_for(gauge, rules)) / 2
    refuse_cut_off(gauge, rules.frequency)
    return rules.frequency


def band_warning(gauge: Gauge, rules: LossRules) -> str:
    (low, high), frequency = band(gauge), frequency_for(gauge, rules)
    outside = [each for each in (frequency, *(rules.band or ())) if not low <= each <= high]
    if not outside:
        return ""
    frequency = max(outside)
    warning = f"{frequency:g} GHz is outside the band of {gauge.name}, {low:.4g} to {high:.4g} GHz"
    return warning + "; higher modes propagate, which the figures leave out" * (
        frequency > second_cut_off(gauge)
    )


def wall_loss(gauge: Gauge, rules: LossRules, frequency: ArrayLike) -> Array:
    """In dB per mm. Roughness follows Hammerstad's correction."""
    frequency = np.asarray(frequency, float)
    refuse_cut_off(gauge, float(frequency.min()))
    (broad, narrow), resistivity = gauge.inner, rules.material.resistivity
    below = (gauge.cut_off / frequency) ** 2
    skin_depth = np.sqrt(resistivity / (math.pi * frequency * 1e9 * _MU))
    rough = 1 + 2 / math.pi * np.arctan(1.4 * (rules.roughness * 1e-6 / skin_depth) ** 2)
    surface = rough * resistivity / skin_depth
    nepers = surface / (_IMPEDANCE * narrow) * (1 + 2 * narrow / broad * below) / np.sqrt(1 - below)
    return np.asarray(nepers * DB_PER_NEPER)


def phase(gauge: Gauge, frequency: ArrayLike) -> Array:
    """In degrees per mm."""
    return np.asarray(360 / LIGHT * np.sqrt(np.square(frequency) - gauge.cut_off**2))


def delay(gauge: Gauge, frequency: float) -> float:
    """Of the group in a straight tube, in ns per mm."""
    return 1 / LIGHT / math.sqrt(1 - (gauge.cut_off / frequency) ** 2)


def lumped(route: Route, rules: LossRules, fitting: Fitting | None) -> tuple[float, float]:
    """The dB of its bends and of its flanges. Both ports count, modelled with flanges or not."""
    faces = 2 + (len(fitting.joints) if fitting else 0)
    return rules.per_bend * route.turns, rules.per_flange * faces


def lengths_by_gauge(route: Route, first: Gauge) -> list[tuple[Gauge, float, float]]:
    """For each gauge, its true length, and how much of that lies in in-line parts.

    Half of a taper counts for either side.
    """
    gauge, found = first, []
    length, in_parts = route.straights[0], 0.0
    for bend, straight in zip(route.bends, route.straights[1:], strict=True):
        length += bend.true_length + straight
        if isinstance(bend, InlinePart):
            in_parts += bend.length
        elif isinstance(bend, Taper):
            beyond = bend.length / 2 + straight
            found.append((gauge, length - beyond, in_parts))
            gauge, length, in_parts = bend.gauges[1], beyond, 0.0
    return [*found, (gauge, length, in_parts)]


def straight_lag(gauge: Gauge, route: Route, frequency: ArrayLike) -> Array:
    """In degrees: that of straight tube, as long as the route and of its gauges."""
    lengths = lengths_by_gauge(route, gauge)
    return np.asarray(sum(phase(own, frequency) * length for own, length, _ in lengths))


def straight_delay(gauge: Gauge, route: Route, frequency: float) -> float:
    """Likewise its group delay, in ns."""
    return sum(delay(own, frequency) * length for own, length, _ in lengths_by_gauge(route, gauge))


def loss_of(gauge: Gauge, route: Route, rules: LossRules, fitting: Fitting | None = None) -> Loss:
    frequency, lengths = frequency_for(gauge, rules), lengths_by_gauge(route, gauge)
    return Loss(
        frequency,
        sum(float(wall_loss(g, rules, frequency)) * (whole - parts) for g, whole, parts in lengths),
        *lumped(route, rules, fitting),
        float(straight_lag(gauge, route, frequency)),
        straight_delay(gauge, route, frequency),
        sum(part_loss(bend, frequency) for bend in route.bends if isinstance(bend, InlinePart)),
    )


def overrun(connection: Connection, route: Route, rules: LossRules, fitting: Fitting | None) -> str:
    """By how much the loss budget is missed, in words; empty if it is kept."""
    if connection.loss_budget is None:
        return ""
    loss = loss_of(connection.gauge, route, rules_for(connection, rules), fitting)
    if loss.total <= connection.loss_budget + 1e-9:
        return ""
    return (
        f"it loses {loss.total:.4f} dB at {loss.frequency:.4g} GHz; "
        f"its budget is {connection.loss_budget:g} dB"
    )


def refuse_cut_off(gauge: Gauge, frequency: float, place: str = "") -> None:
    if not frequency > gauge.cut_off:
        raise InputError(
            f"{place}{gauge.name} carries nothing at {frequency:g} GHz: "
            f"its cut-off is {gauge.cut_off:.3f} GHz"
        )
