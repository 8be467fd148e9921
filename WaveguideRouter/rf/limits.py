"""The limits on the signal of one waveguide, and by how much a route misses them."""

from __future__ import annotations

import numpy as np

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.groups import group_band
from WaveguideRouter.rf.signal import bend_return_loss, response_of, sweep_for, wrapped


def return_loss_limit(connection: Connection, rules: LossRules) -> float:
    """In dB; 0 if it has none."""
    return (rules.return_loss if connection.return_loss is None else connection.return_loss) or 0.0


def has_limits(connection: Connection, rules: LossRules) -> bool:
    """Whether the signal decides between routes that are otherwise valid."""
    return bool(return_loss_limit(connection, rules) or connection.phase_target)


def phase_errors(connection: Connection, route: Route, rules: LossRules) -> tuple[Array, Array]:
    """Frequencies, and the degrees by which the route lags behind its `phase_target` at each."""
    target, gauge = connection.phase_target, connection.gauge
    assert target is not None
    sweep = sweep_for(gauge, route, target.band)
    found = response_of(connection, route, loss.rules_for(connection, rules), sweep)
    frequencies, nodes = found.frequencies, np.linspace(*target.band, len(target.extra))
    wanted = loss.phase(gauge, frequencies) * target.length
    errors = found.lag - wanted - np.interp(frequencies, nodes, target.extra)
    middle = errors[len(errors) // 2]
    return frequencies, errors + (wrapped(middle) - middle)


def worst_bends(connection: Connection, route: Route, rules: LossRules) -> list[tuple[int, float]]:
    """Those that reflect at least half as much as the worst: each index, with its return loss."""
    band = loss.band_for(connection.gauge, loss.rules_for(connection, rules))
    own = [bend_return_loss(connection.gauge, bend, band) for bend in route.bends]
    ranked = sorted(enumerate(own), key=lambda each: round(each[1], 6))
    return [each for each in ranked if each[1] < ranked[0][1] + 6]


def refuse_bad_bands(problem: Problem) -> None:
    """Raises InputError where a band is given or needed, and a gauge cannot carry it alone."""
    phased = {g: m for g, m in problem.members().items() if g.phase_tolerance is not None}
    matched = {each.name for members in phased.values() for each in members}
    for each in problem.connections:
        rules = loss.rules_for(each, problem.loss)
        is_limited = rules.return_loss or each.name in matched
        if rules.band or is_limited:
            high = loss.band_for(each.gauge, rules, f"connection {each.name}: ")[1]
            if is_limited and high >= (second := loss.second_cut_off(each.gauge)):
                raise InputError(
                    f"connection {each.name}: its band ends at {high:g} GHz, but {each.gauge.name} "
                    f"carries a second mode from {second:.3f} GHz on, which no limit can allow for"
                )
    for group, members in phased.items():
        group_band(group, members, problem.loss)
