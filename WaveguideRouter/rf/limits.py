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
    gauges = route.gauges(connection.gauge)
    own = [bend_return_loss(g, bend, band) for bend, g in zip(route.bends, gauges, strict=False)]
    ranked = sorted(enumerate(own), key=lambda each: round(each[1], 6))
    return [each for each in ranked if each[1] < ranked[0][1] + 6]


def refuse_bad_bands(problem: Problem) -> None:
    """Raises InputError where a band is given or needed, and a gauge cannot carry it alone."""
    phased = {g: m for g, m in problem.members().items() if g.phase_tolerance is not None}
    matched = {each.name for members in phased.values() for each in members}
    for each in problem.connections:
        rules = loss.rules_for(each, problem.loss)
        is_limited = rules.return_loss or each.name in matched
        place = f"connection {each.name}: "
        for gauge in each.gauges if rules.band or is_limited else ():
            low, high = loss.band_for(gauge, rules, place)
            if is_limited and high >= (second := loss.second_cut_off(gauge)):
                raise InputError(
                    f"{place}its band ends at {high:g} GHz, but {gauge.name} carries a second "
                    f"mode from {second:.3f} GHz on, which no limit can allow for"
                )
            for part in (part for part in each.parts if part.s_parameters and is_limited):
                first, last = part.s_parameters[0][0], part.s_parameters[-1][0]
                if first > low + 1e-6 or last < high - 1e-6:
                    raise InputError(
                        f"{place}its band is {low:g} to {high:g} GHz, but the S-parameters of "
                        f"{part.name} are known only from {first:g} to {last:g} GHz"
                    )
    for group, members in phased.items():
        group_band(group, members, problem.loss)
