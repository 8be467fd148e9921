"""Touchstone files: a waveguide as a matched two-port."""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.fabrication.report import Entry
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.rf import loss

FIRST_LINE = "! Written by WaveguideRouter"
_FEWEST, _MOST = 201, 10_001


def touchstone(entry: Entry, rules: LossRules) -> str:
    """Over the band and the working frequency, in steps fine enough to unwrap the phase."""
    gauge, route = entry.connection.gauge, entry.route
    low, high = loss.band(gauge)
    low, high = min(low, entry.loss.frequency), max(high, entry.loss.frequency)
    turned = float(np.ptp(loss.phase(gauge, [low, high]))) * route.true_length
    count = min(max(_FEWEST, 200 * math.ceil(turned / 60 / 200) + 1), _MOST)
    frequencies = np.linspace(low, high, count)
    losses, phases = loss.sweep(gauge, route, rules, entry.fitting, frequencies)
    lines = [
        FIRST_LINE,
        f"! Waveguide {entry.name!a}, {gauge.name!a}, {route.true_length:.3f} mm, "
        f"{rules.material.name!a}",
        "! TE10 only, without reflections. Both ends are referred to the guide's own wave;",
        "! the 50 ohms below are nominal.",
        "# GHz S MA R 50",
    ]
    for frequency, decibels, degrees in zip(frequencies, losses, phases, strict=True):
        through = f"{10 ** (-decibels / 20):.9g} {(180 - degrees) % 360 - 180:.5f}"
        lines.append(f"{frequency:.9g} 0 0 {through} {through} 0 0")
    return "\n".join(lines) + "\n"
