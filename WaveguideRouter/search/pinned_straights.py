"""Holds the straights whose length the designer has pinned, and finds how long one can be."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from WaveguideRouter.check.route_rules import straight_name
from WaveguideRouter.model.control import Earlier
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.search.context import checker_for
from WaveguideRouter.search.refit import ENDLESS, refit
from WaveguideRouter.space.scene import Scene

Pins = Mapping[int, float]  # the lengths of straights, by their index

_STEPS = 100  # to the millimetre: the limits of a range are whole steps


def possible_range(
    connection: Connection, route: Route, scene: Scene, pins: Pins, straight: int
) -> tuple[float, float] | None:
    """Return the range round its present length that a straight can have, with the other pins.

    Both limits can be pinned. Beyond an obstacle there may be further ranges. None if these bends
    do not fit at all.
    """
    others = {k: length for k, length in pins.items() if k != straight}
    if (sound := refit(connection, route, scene, pins=others)) is None:
        return None

    def fits(length: float) -> bool:
        return refit(connection, route, scene, pins={**others, straight: length}) is not None

    now = sound.straights[straight]
    low, high = _limit(fits, now, 0.0), _limit(fits, now, max(now, ENDLESS))
    return low, math.inf if high >= ENDLESS else high


def _limit(fits: Callable[[float], bool], now: float, farthest: float) -> float:
    """Take ever longer strides from `now` until one fails, and then bisect."""
    sense = 1 if farthest >= now else -1
    good, last = math.floor(sense * now * _STEPS + 1e-4), round(sense * farthest * _STEPS)
    first, bad, stride = good, last + 1, _STEPS
    while bad - good > 1:
        tried = min(good + stride, last) if bad > last else (good + bad) // 2
        if fits(abs(tried) / _STEPS):
            good, stride = tried, stride * 4
        else:
            bad = tried
    return now if good == first else abs(good) / _STEPS


def with_pins_held(problem: Problem, start: Earlier) -> tuple[Problem, list[Outcome]]:
    """Refit the pinned connections before all others, after which they stay as locked ones do.

    Each spares the earlier routes of its neighbours if it can; if not, they have to make way.
    Those whose pins cannot hold are taken out of the problem, and are returned as failures.
    """
    previous, pins = start.routes, start.pins
    if not any(each.name in pins for each in problem.connections):
        return problem, []
    scene, held, failures = Scene(problem), list[Guide](), []
    earlier = [
        Guide(c.name, c.gauge, previous[c.name]) for c in problem.connections if c.name in previous
    ]
    for connection in (each for each in problem.connections if each.name in pins):
        name = connection.name
        earlier = [guide for guide in earlier if guide.name != name]
        route = refit(connection, previous[name], scene, [*held, *earlier], pins[name])
        if route is None and earlier:
            route = refit(connection, previous[name], scene, held, pins[name])
        if route is None:
            failures.append(_failure(connection, previous[name], scene, held, pins[name]))
        else:
            held.append(Guide(name, connection.gauge, route))
    failed = {each.name for each in failures}
    rest = tuple(each for each in problem.connections if each.name not in failed)
    return replace(problem, connections=rest, guides=(*problem.guides, *held)), failures


def _failure(
    connection: Connection, route: Route, scene: Scene, guides: Sequence[Guide], pins: Pins
) -> Outcome:
    straights = ", ".join(straight_name(connection.name, k) for k in sorted(pins))
    reason = f"the {'pins' if len(pins) > 1 else 'pin'} of {straights} cannot hold"
    for fault in checker_for(scene).check(connection, route, guides):
        reason += f": {fault.message}; unpin it to let it follow"
        culprits = (fault.other,) if fault.other else ()
        return Outcome(
            connection.name,
            Status.UNSOLVED,
            reason=reason,
            blocked_at=fault.point,
            blocked_by=culprits,
        )
    return Outcome(connection.name, Status.UNSOLVED, reason=reason)
