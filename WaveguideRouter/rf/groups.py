"""How far the members of a group differ in phase, and how that drifts with temperature."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.hardware import Band, LossRules
from WaveguideRouter.model.problem import Connection, Group, Problem
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.cascade import Sweep
from WaveguideRouter.rf.signal import polarity_of, response_of, sweep_for, wrapped


@dataclass(frozen=True, eq=False)
class GroupPhase:
    """Angles are in degrees."""

    group: Group
    names: tuple[str, ...]
    frequencies: Array
    lags: Array  # (members, frequencies), with the set offsets taken out
    turned_over: tuple[str, ...]  # the smaller side, if the polarities differ
    drift: float  # if one member is warmer than the rest by the stated difference
    common_drift: float  # between members, if all become warmer by it

    @property
    def differences(self) -> Array:
        """The most by which each two members differ anywhere, (members, members)."""
        return np.array([np.abs(wrapped(self.lags - own)).max(axis=1) for own in self.lags])

    @property
    def spread(self) -> float:
        return float(self.differences.max())

    @property
    def warning(self) -> str:
        """A length group says nothing of polarity, so its members may cancel each other."""
        if self.group.phase_tolerance is not None or not self.turned_over:
            return ""
        return (
            f"group {self.group.name} has mixed polarity: the field of "
            f"{', '.join(self.turned_over)} arrives turned over against the others, which is 180 "
            "degrees; match the group in phase, or check the field directions of its ports"
        )


def phases_of(problem: Problem, routes: Mapping[str, Route]) -> list[GroupPhase]:
    groups = problem.members().items()
    return [found for g, own in groups if (found := group_phase(g, own, routes, problem.loss))]


def group_phase(
    group: Group, connections: Sequence[Connection], routes: Mapping[str, Route], rules: LossRules
) -> GroupPhase | None:
    """None unless two members or more have a route, and all have a band in common."""
    members = [(each, routes[each.name]) for each in connections if each.name in routes]
    if len(members) < 2 or not (band := group_band(group, connections, rules)):
        return None
    sweep = max(sweep_for(each.gauge, route, band) for each, route in members)
    lags = np.array([lag_of(group, each, route, rules, sweep) for each, route in members])
    sides = [[c.name for c, route in members if polarity_of(c, route) == side] for side in (-1, 1)]
    # A tube that grows by some share behaves as it did at a frequency higher by that share.
    growth = rules.material.expansion_per_kelvin * rules.temperature_difference
    periods = [[f * loss.straight_delay(c.gauge, route, f) for f in band] for c, route in members]
    drifts = 360 * growth * np.array(periods)
    return GroupPhase(
        group,
        tuple(each.name for each, _ in members),
        sweep.frequencies,
        lags,
        tuple(sides[len(sides[1]) < len(sides[0])]),
        float(drifts.max()),
        float(np.ptp(drifts, axis=0).max()),
    )


def lag_of(
    group: Group, connection: Connection, route: Route, rules: LossRules, sweep: Sweep
) -> Array:
    """What the members of a phase group must agree in."""
    offset = connection.phase_offset * (group.phase_tolerance is not None)
    return response_of(connection, route, loss.rules_for(connection, rules), sweep).lag + offset


def group_band(group: Group, members: Sequence[Connection], rules: LossRules) -> Band | None:
    """Where its members are compared: what their bands share, or one frequency.

    No length of tube gives the same offset at two frequencies, so offsets hold at just one.
    """
    bands = [loss.band_for(each.gauge, loss.rules_for(each, rules)) for each in members]
    low, high = max(low for low, _ in bands), min(high for _, high in bands)
    if group.phase_tolerance is None:
        return (low, high) if low < high else None
    if group.frequency is not None:
        for each in members:
            loss.refuse_cut_off(each.gauge, group.frequency, f"group {group.name}: ")
        return group.frequency, group.frequency
    if low >= high:
        raise InputError(f"group {group.name}: its members have no band in common")
    has_offsets = len({each.phase_offset % 360 for each in members}) > 1
    return ((low + high) / 2,) * 2 if has_offsets else (low, high)
