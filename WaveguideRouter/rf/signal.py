"""What a whole waveguide does to the signal over its band: reflection, loss, phase and delay."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Band, Fitting, LossRules
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.cascade import Sweep, cascade

NO_REFLECTION = 100.0  # dB; the return loss that is stated for a plain straight
_PER_RIPPLE = 8  # frequencies, at least, from one peak of the reflection to the next
_ANYWHERE = Pose((0.0, 0.0, 0.0), (0.0, 0.0, 1.0), (0.0, 1.0, 0.0))
_FEWEST, _MOST = 32, 16_384  # steps of a sweep


@dataclass(frozen=True, eq=False)
class Response:
    """Each end is referred to the tube's own wave, with the field as its port has it."""

    frequencies: Array
    s11: Array
    s21: Array
    lag: Array  # minus the phase of S21 in degrees, with all its whole turns

    @property
    def return_loss(self) -> Array:
        return decibels(np.abs(self.s11))

    @property
    def insertion_loss(self) -> Array:
        return np.asarray(-20 * np.log10(np.maximum(np.abs(self.s21), 1e-300)))

    @property
    def delay(self) -> Array:
        """Of the group, in ns. It needs three frequencies or more."""
        return np.asarray(np.gradient(self.lag, self.frequencies, edge_order=2) / 360)


@dataclass(frozen=True)
class Signal:
    """The figures of one waveguide. Frequencies are in GHz."""

    band: Band
    return_loss: float  # dB, the least in the band
    worst_at: float  # the frequency of that
    insertion_loss: tuple[float, float]  # dB, the least and the most in the band
    delay: tuple[float, float]  # ns, likewise
    phase: float  # of S21 at the working frequency, from -180 to 180 degrees
    polarity: int  # -1 if the field arrives turned over


def signal_of(
    connection: Connection, route: Route, rules: LossRules, fitting: Fitting | None = None
) -> Signal:
    gauge, rules = connection.gauge, loss.rules_for(connection, rules)
    band, working = loss.band_for(gauge, rules), loss.frequency_for(gauge, rules)
    whole = response_of(connection, route, rules, sweep_for(gauge, route, band), fitting)
    (lag,) = response_of(connection, route, rules, Sweep(working, working, 1)).lag
    losses, delays = whole.insertion_loss, whole.delay
    return Signal(
        band,
        *least_return_loss(gauge, route, rules),
        (float(losses.min()), float(losses.max())),
        (float(delays.min()), float(delays.max())),
        float(wrapped(-lag)),
        polarity_of(connection, route),
    )


def response_of(
    connection: Connection,
    route: Route,
    rules: LossRules,
    sweep: Sweep,
    fitting: Fitting | None = None,
    backwards: bool = False,
) -> Response:
    """`backwards` gives S22 and S12. The user's losses for bends and flanges lower S21 alone."""
    gauge, frequencies = connection.gauge, sweep.frequencies
    s11, s21 = _solved(gauge, route.straights, route.bends, rules, sweep, backwards)
    plain, polarity = (
        loss.straight_lag(gauge, route, frequencies),
        polarity_of(connection, route),
    )
    ahead = np.degrees(np.unwrap(np.angle(s21 * np.exp(1j * np.radians(plain)))))
    factor = polarity * 10 ** (-sum(loss.lumped(route, rules, fitting)) / 20)
    return Response(frequencies, s11, s21 * factor, plain - ahead + 180 * (polarity < 0))


def least_return_loss(gauge: Gauge, route: Route, rules: LossRules) -> tuple[float, float]:
    """In dB, with its frequency. A peak between two frequencies is found by a parabola."""
    sweep = sweep_for(gauge, route, loss.band_for(gauge, rules))
    power = np.abs(_solved(gauge, route.straights, route.bends, rules, sweep, False)[0]) ** 2
    before, at, after = power[:-2], power[1:-1], power[2:]
    is_peak = (at > before) & (at >= after)
    power[1:-1][is_peak] += (after - before)[is_peak] ** 2 / (2 * at - before - after)[is_peak] / 8
    worst = int(power.argmax())
    return float(decibels(np.sqrt(power[worst]))), float(sweep.frequencies[worst])


def bend_return_loss(gauge: Gauge, bend: Bend, band: Band) -> float:
    """Of one bend alone between perfect walls: the least in the band, in dB."""
    sweep = Sweep(*band, _FEWEST + 1)
    s11, _ = cascade([(bend, gauge.inner)], sweep, {gauge.inner: np.zeros(sweep.points)})
    return float(decibels(np.abs(s11).max()))


def polarity_of(connection: Connection, route: Route) -> int:
    """1 if the field leaves and arrives as the two ports have it, and -1 if it turns over."""
    first, last = route.frames[[0, -1], :, 0]
    start, end = connection.start.field_direction, connection.end.field_direction
    return 1 if (first @ start) * (last @ end) >= 0 else -1


def sweep_for(gauge: Gauge, route: Route, band: Band) -> Sweep:
    """Fine enough for the ripple between its first and its last bend. The sizes are few."""
    low, high = band
    if low == high:
        return Sweep(low, high, 1)
    span = 1 - (route.straights[0] + route.straights[-1]) / max(route.true_length, 1e-9)
    ripples = 2 * loss.straight_delay(gauge, route, low) * span * (high - low)
    steps = min(max(_PER_RIPPLE * ripples, _FEWEST), _MOST)
    return Sweep(low, high, 2 ** math.ceil(math.log2(steps)) + 1)


def decibels(amplitude: Array) -> Array:
    return np.asarray(-20 * np.log10(np.maximum(amplitude, 10 ** (-NO_REFLECTION / 20))))


def wrapped(degrees: Array) -> Array:
    """Above -180, and up to 180."""
    return np.asarray(180 - (180 - degrees) % 360)


@lru_cache(maxsize=1024)
def _solved(
    gauge: Gauge, straights: tuple[float, ...], bends: tuple[Bend, ...], rules: LossRules,
    sweep: Sweep, backwards: bool,
) -> tuple[Array, Array]:  # fmt: skip
    """Without the start, so that equal routes share it. The arrays must not be changed."""
    route = Route(_ANYWHERE, straights, bends)
    sections = [(piece, own.inner) for piece, own in route.sections(gauge)]
    walls = {
        own.inner: loss.wall_loss(own, rules, sweep.frequencies) / loss.DB_PER_NEPER
        for own, _, _ in loss.lengths_by_gauge(route, gauge)
    }
    return cascade(sections, sweep, walls, backwards)
