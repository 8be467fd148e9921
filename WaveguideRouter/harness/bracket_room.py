"""Rerouting a waveguide that has a span in which no bracket fits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from WaveguideRouter.harness import hardware, objective
from WaveguideRouter.harness.rerouting import fits, lay, search
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.control import never
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.hardware import Box, Hardware
from WaveguideRouter.model.places import Places
from WaveguideRouter.search.effort import QUICK
from WaveguideRouter.space.footprints import footprints_near


def make_holdable(state: HarnessState, name: str, fitted: Hardware) -> Change:
    """Take the first other route on which every span gets its bracket."""
    fitting = fitted.fitting(name)
    assert fitting is not None
    present = state.guide(name).route
    for demands in _demands(state, name, fitting.unsupported):
        branch = state.branch()
        branch.release(name)
        route = yield from search(branch, name, QUICK, present, **demands)
        if not route or route == present or not fits(branch, name, route):
            continue
        lay(branch, name, route)
        (own,) = hardware.finish(branch, [name], Hardware(), never).fittings
        is_sound = objective.gain(state, branch, [name]) > -objective.OVER_BUDGET / 2
        if is_sound and not own.unsupported and len(own.faults) <= len(fitting.faults):
            return branch
    return None


def _demands(
    state: HarnessState, name: str, spans: tuple[tuple[float, float], ...]
) -> Iterator[dict[str, Any]]:
    """What a search may be asked for, so that its route has the room; the mildest first."""
    guide, rules, sizes = state.guide(name), state.rules, state.problem.hardware
    places, broad = Places(guide.route), guide.gauge.outer[0]
    middles = [places.pose(_on_straight(places, (start + end) / 2)) for start, end in spans]
    extent = np.array(state.span(name, sizes.max_span))
    units = footprints_near(state.scene, extent, state.asked[name])
    beside_units = [each.box.as_guide(each.unit) for each in units]
    wide = replace(rules, clearance=2 * rules.clearance + sizes.bracket_thickness)
    for size in (broad, 4 * broad):
        elsewhere = [_cube(middle, size).as_guide("a span without room") for middle in middles]
        yield {"also": elsewhere}
        yield {"also": [*elsewhere, *beside_units]}
    yield {"rules": wide}
    yield {"rules": wide, "also": beside_units}


def _on_straight(places: Places, place: float) -> float:
    ranges = zip(places.starts, places.ends, strict=True)
    return min((min(max(place, low), high) for low, high in ranges), key=lambda p: abs(p - place))


def _cube(pose: Pose, size: float) -> Box:
    return Box(pose, (size, size, size))
