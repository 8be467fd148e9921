"""The envelope: the room that a harness and its tools need, for others to keep out of."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from WaveguideRouter.fabrication.report import Report
from WaveguideRouter.model.frames import Pose, vector
from WaveguideRouter.model.hardware import Box, Driver, Fitting
from WaveguideRouter.model.pieces import Taper
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.route import Route

_ARC_STEP = 45.0  # degrees of a bend in one box
_SECTION = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]) / 2


class Envelope(NamedTuple):
    """It is the union of these, which overlap."""

    boxes: list[Box]  # round tubes, flanges and brackets, grown by the clearance
    drivers: list[Driver]


def envelope_of(report: Report) -> Envelope:
    """Invalid and locked waveguides count too, since they take room all the same."""
    tubes = {guide.name: (guide.route, guide.gauge.outer) for guide in report.problem.guides}
    tubes |= {e.name: (e.route, e.connection.gauge.outer) for e in report.entries}
    boxes = [box for tube in tubes.values() for box in _tube_boxes(*tube)]
    boxes += [box for e in report.entries for box in _flange_boxes(e.route, e.fitting)]
    boxes += [box for bracket in report.hardware.brackets for box in bracket.boxes]
    growth = 2 * report.problem.rules.clearance
    grown = [Box(box.pose, vector(np.add(box.size, growth))) for box in boxes]
    drivers = [each for step in report.assembly.steps for each in step.drivers if each.diameter]
    return Envelope([box for box in grown if min(box.size) > 1e-6], drivers)


def _tube_boxes(route: Route, outer: tuple[float, float]) -> Iterator[Box]:
    for piece, point, frame in route.placed_pieces():
        broad, narrow = piece.envelope(outer)
        outer = piece.gauges[1].outer if isinstance(piece, Taper) else outer
        if not piece.radius:
            middle = point + frame[:, 2] * piece.length / 2
            yield Box(Pose.of(middle, frame), (narrow, broad, piece.length))
            continue
        steps = math.ceil(abs(piece.angle) / _ARC_STEP)
        for step in range(steps):
            # Seen from its middle, an arc reaches farthest there and at its two ends.
            sections = [piece.end(point, frame, (step + share) / steps) for share in (0, 0.5, 1)]
            corners = [at + _SECTION * (narrow, broad, 0) @ turn.T for at, turn in sections]
            axes = sections[1][1]
            seen = np.vstack(corners) @ axes
            low, high = seen.min(axis=0), seen.max(axis=0)
            yield Box(Pose.of(axes @ (low + high) / 2, axes), vector(high - low))


def _flange_boxes(route: Route, fitting: Fitting) -> Iterator[Box]:
    places = Places(route)
    for place in (0.0, *fitting.joints, places.length) if fitting.flange else ():
        assert fitting.flange is not None
        yield places.flange_box(place, fitting.flange)
