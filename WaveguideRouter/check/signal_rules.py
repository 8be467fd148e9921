"""The rules on the signal: return loss, polarity and phase."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from WaveguideRouter.check.route_rules import piece_name
from WaveguideRouter.check.violation import Rule, Violation
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.model.pieces import Inline
from WaveguideRouter.model.problem import Connection, Group
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf import groups, limits, loss, signal

DECIBELS, DEGREES = 1e-3, 1e-3  # by which a return loss and a phase may miss
_NAMED = 3  # bends in one message


def signal_faults(connection: Connection, route: Route, rules: LossRules) -> Iterator[Violation]:
    name, target = connection.name, connection.phase_target
    if limit := limits.return_loss_limit(connection, rules):
        own = loss.rules_for(connection, rules)
        least, frequency = signal.least_return_loss(connection.gauge, route, own)
        if least < limit - DECIBELS and route.bends:
            message = (
                f"its return loss is {rounded_down(least)} dB at {frequency:.4g} GHz, and must be "
                f"{limit:g} dB; {blame(connection, route, rules)}"
            )
            worst = limits.worst_bends(connection, route, rules)[0][0]
            yield Violation.at(route.corners[worst + 1], name, Rule.RETURN_LOSS, message)
    # The router sets these two, to hold a member to what its group has agreed on.
    if connection.polarity and signal.polarity_of(connection, route) != connection.polarity:
        yield Violation(name, Rule.PHASE, "its polarity is not that of its group")
    elif target:
        miss = np.abs(limits.phase_errors(connection, route, rules)[1]).max()
        if miss > target.tolerance:
            yield Violation(
                name, Rule.PHASE, f"its phase is {miss:.2f} degrees from that of its group"
            )


def blame(connection: Connection, route: Route, rules: LossRules) -> str:
    """Name the bends that reflect most."""
    words = []
    for k, own in limits.worst_bends(connection, route, rules)[:_NAMED]:
        bend, piece = route.bends[k], piece_name(connection.name, route, 2 * k + 1)
        figures = f"{abs(bend.angle):.4g} degrees, {bend.SIZE} {bend.size:g}"
        words.append(
            f"{piece} ({bend.called if isinstance(bend, Inline) else figures}: {own:.1f} dB)"
        )
    return f"most is reflected by {', '.join(words)}"


def out_of_phase(
    group: Group, members: Sequence[Connection], routes: Mapping[str, Route], rules: LossRules
) -> Iterator[Violation]:
    """If a phase group disagrees, name the member that is farthest from the rest."""
    phase = groups.group_phase(group, members, routes, rules)
    if phase and group.phase_tolerance is not None:
        differences = phase.differences
        beyond = np.maximum(differences - group.phase_tolerance - DEGREES, 0).sum(axis=1)
        if beyond.any():
            odd = len(beyond) - 1 - int(beyond[::-1].argmax())
            message = disagreement(phase, odd, int(differences[odd].argmax()))
            yield Violation(phase.names[odd], Rule.PHASE, message, other=group.name)


def disagreement(phase: groups.GroupPhase, member: int, other: int) -> str:
    """Say how two members of a phase group differ."""
    apart, group = np.abs(signal.wrapped(phase.lags[member] - phase.lags[other])), phase.group
    is_turned = len({phase.names[k] in phase.turned_over for k in (member, other)}) > 1
    return (
        f"its phase is {apart.max():.2f} degrees from that of {phase.names[other]} at "
        f"{phase.frequencies[apart.argmax()]:.4g} GHz"
        + ", and its polarity is the opposite" * (is_turned and len(apart) > 1)
        + f"; group {group.name} allows {group.phase_tolerance:g}"
    )


def rounded_down(decibels: float) -> str:
    return f"{np.floor(decibels * 100) / 100:.2f}"
