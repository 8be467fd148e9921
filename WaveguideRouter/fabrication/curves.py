"""The plots of the signal, as numbers. The report and the workbench each draw them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.hardware import Band, Fitting, LossRules
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.groups import GroupPhase
from WaveguideRouter.rf.signal import polarity_of, response_of, sweep_for, wrapped

COLOURS = ("#c2571a", "#1f6fb5", "#2e8b57", "#a23b72", "#b8860b", "#5b4bb7", "#0f8b8d", "#7a5230")
TITLES = (
    "Return loss, dB",
    "Insertion loss, dB",
    "Phase beside a straight tube of the same length, °",
    "Group delay, ns",
)
_POINTS = 16_384  # in one plot, shared among its curves
_RETURN_LOSS_SHOWN = 25.0  # dB above the least; the nulls beyond that tell nothing


class Trace(NamedTuple):
    number: int  # which gives it its colour
    connection: Connection
    route: Route
    fitting: Fitting | None = None


class Curve(NamedTuple):
    number: int
    name: str
    frequencies: Array
    values: Array


@dataclass(frozen=True)
class Plot:
    title: str
    curves: tuple[Curve, ...]
    limits: tuple[float, ...] = ()
    working: float | None = None  # the frequency to mark
    tallest: float = math.inf  # the most that the value axis spans

    @property
    def band(self) -> Band:
        ends = np.array([curve.frequencies[[0, -1]] for curve in self.curves])
        return float(ends.min()), float(ends.max())

    @property
    def extent(self) -> tuple[float, float]:
        values = np.concatenate([curve.values for curve in self.curves])
        least = float(values.min())
        marks = least, min(float(values.max()), least + self.tallest), *self.limits
        margin = max(0.05 * (max(marks) - min(marks)), 1e-3)
        return min(marks) - margin, max(marks) + margin


def signal_plots(traces: Sequence[Trace], rules: LossRules) -> list[Plot]:
    """One for each of TITLES."""
    steps = 2 ** int(math.log2(min(max(_POINTS / len(traces), 32), 1024)))
    own = [loss.rules_for(each.connection, rules) for each in traces]
    curves = [list(_curves(*each, steps)) for each in zip(traces, own, strict=True)]
    first, *others = zip(TITLES, zip(*curves, strict=True), strict=True)
    limits = tuple(sorted({each.return_loss for each in own if each.return_loss}))
    working = loss.frequency_for(traces[0].connection.gauge, own[0])
    return [
        Plot(*first, limits, working, _RETURN_LOSS_SHOWN),
        *(Plot(*each, (), working) for each in others),
    ]


def group_plot(phase: GroupPhase, numbers: Mapping[str, int]) -> Plot | None:
    """None for a group that is matched at one frequency."""
    if len(phase.frequencies) < 2:
        return None
    leads = phase.lags[0] - phase.lags
    middles = leads[:, leads.shape[1] // 2, None]
    leads += wrapped(middles) - middles
    leads -= (leads.min(axis=0) + leads.max(axis=0)) / 2
    step, tolerance = max(1, leads.shape[1] // 256), phase.group.phase_tolerance
    curves = (
        Curve(numbers[name], name, phase.frequencies[::step], own[::step])
        for name, own in zip(phase.names, leads, strict=True)
    )
    limits = (-tolerance / 2, tolerance / 2) if tolerance else ()
    return Plot(f"Phase in group {phase.group.name}, from its middle, °", tuple(curves), limits)


def colour(number: int) -> str:
    return COLOURS[number % len(COLOURS)]


def ticks(low: float, high: float) -> Iterator[float]:
    power = 10 ** math.floor(math.log10((high - low) / 5))
    step = next(power * k for k in (1, 2, 5, 10) if (high - low) / (power * k) <= 8)
    for k in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1):
        yield k * step


def _curves(trace: Trace, rules: LossRules, steps: int) -> Iterator[Curve]:
    number, connection, route, fitting = trace
    gauge = connection.gauge
    sweep = sweep_for(gauge, route, loss.band_for(gauge, rules))
    sweep = sweep._replace(points=max(sweep.points, steps + 1))
    found = response_of(connection, route, rules, sweep, fitting)
    plain = loss.straight_lag(gauge, route, found.frequencies)
    lead = plain - found.lag + 180 * (polarity_of(connection, route) < 0)
    # Where points are left out, the worst of them stands for them all.
    stride = (sweep.points - 1) // steps
    worst = np.minimum.reduceat(found.return_loss, np.arange(0, sweep.points, stride))
    for values in (worst, found.insertion_loss[::stride], lead[::stride], found.delay[::stride]):
        yield Curve(number, connection.name, found.frequencies[::stride], values)
