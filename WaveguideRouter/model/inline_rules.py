"""Which in-line parts and tapers a connection can have."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Taper
from WaveguideRouter.model.problem import Connection


def taper_between(first: Gauge, second: Gauge, tapers: Iterable[Taper]) -> Taper:
    """Return the shortest that joins two gauges, turned to lead from the first to the second."""
    shared_band(first, second)
    names = {first.name, second.name}
    listed = [each for each in tapers if {gauge.name for gauge in each.gauges} == names]
    if not listed:
        raise InputError(
            f"its ports are {first.name} and {second.name}, and the catalogue has no taper for "
            "that pair"
        )
    return replace(min(listed, key=lambda each: each.length), gauges=(first, second))


def shared_band(first: Gauge, second: Gauge) -> tuple[float, float]:
    (a, b), (c, d) = first.usual_band, second.usual_band
    if max(a, c) >= min(b, d):
        raise InputError(
            f"no taper can join {first.name} ({a:.4g} to {b:.4g} GHz) and {second.name} "
            f"({c:.4g} to {d:.4g} GHz), because their bands do not overlap"
        )
    return max(a, c), min(b, d)


def refuse_misfits(connection: Connection) -> None:
    """Raises InputError unless each part has the gauge of the tube at its place."""
    names = [gauge.name for gauge in connection.gauges]
    if taper := connection.taper:
        if taper.gauges[0].name != names[0] or names[0] == names[1]:
            raise InputError(f"its taper must lead from {names[0]} to another gauge")
        shared_band(*connection.gauges)
    for part in connection.parts:
        if part.gauge not in names:
            raise InputError(
                f"the part {part.name} is {part.gauge}, but the waveguide is {' and '.join(names)}"
            )
    for part, later in pairwise(connection.parts):
        if names.index(part.gauge) > names.index(later.gauge):
            raise InputError(
                f"the part {later.name} is {later.gauge}, so it must come before the taper and "
                f"before {part.name}"
            )
