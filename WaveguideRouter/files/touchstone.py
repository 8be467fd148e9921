"""Touchstone files: a waveguide as a two-port."""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.fabrication.report import Entry
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.model.inline_rules import shared_band
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.cascade import Sweep
from WaveguideRouter.rf.signal import response_of

FIRST_LINE = "! Written by WaveguideRouter"
_FEWEST, _MOST = 201, 10_001
_LINE = "%.9g %.6f %.3f %.9g %.5f %.9g %.5f %.6f %.3f"


def touchstone(entry: Entry, rules: LossRules) -> str:
    """Over its bands and the working frequency, in steps fine enough to unwrap the phase."""
    connection, gauge, route = entry.connection, entry.connection.gauge, entry.route
    own = shared_band(*connection.gauges) if connection.taper else loss.band(gauge)
    wanted = *own, *entry.signal.band, entry.loss.frequency
    low, high = min(wanted), max(wanted)
    turned = float(np.ptp(loss.straight_lag(gauge, route, [low, high])))
    sweep = Sweep(low, high, min(max(_FEWEST, 200 * math.ceil(turned / 40 / 200) + 1), _MOST))
    there, back = (
        response_of(connection, route, rules, sweep, entry.fitting, backwards)
        for backwards in (False, True)
    )
    lines = [
        FIRST_LINE,
        f"! Waveguide {entry.name!a}, {gauge.name!a}, {route.true_length:.3f} mm, "
        f"{rules.material.name!a}",
        "! TE10, simulated without flange misalignment and tolerances. Port 1 is the 'from' port.",
        "! Both ends are referred to the guide's own wave; the 50 ohms below are nominal.",
        "! The field arrives " + ("turned over." if entry.signal.polarity < 0 else "upright."),
        "# GHz S MA R 50",
    ]
    s = np.array([there.s11, there.s21, back.s21, back.s11]).T
    pairs = np.stack([np.abs(s), np.degrees(np.angle(s))], axis=2).reshape(-1, 8)
    lines += [_LINE % tuple(row) for row in np.c_[sweep.frequencies, pairs].tolist()]
    return "\n".join(lines) + "\n"
