"""Giving repeated connections the same route, so that their parts share one drawing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from WaveguideRouter.harness import moves
from WaveguideRouter.harness.objective import LEAST_GAIN
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Route

_TRIED = 3  # of the most common designs among a waveguide's repeats
_HALF_TURN = np.array([-1.0, -1.0, 1.0])

Design = tuple[tuple[float, ...], tuple[Bend, ...]]  # rounded straights, and bends


def repeats_of(state: HarnessState, names: Sequence[str]) -> list[tuple[str, ...]]:
    """Sets of connections whose two ports lie alike to each other, wherever they are."""
    found: dict[Hashable, list[str]] = defaultdict(list)
    for name in sorted(names):
        found[state.asked[name].gauge, _relative(state.asked[name])[0]].append(name)
    return [tuple(each) for each in found.values() if len(each) > 1]


def make_equal(state: HarnessState, names: tuple[str, ...]) -> Change:
    """Let each take a more common design, if that costs no more than the design that it saves."""
    yield from ()
    branch, price = state.branch(), state.problem.hardware.design_cost
    routes = {name: _seen_alike(state, name, state.guide(name).route) for name in names}
    counts = Counter(map(_design, routes.values()))
    models = {_design(route): route for route in routes.values()}
    for name in sorted(names, key=lambda name: counts[_design(routes[name])]):
        own, port = _design(routes[name]), state.asked[name].start
        for design, count in counts.most_common(_TRIED):
            if design == own or count < counts[own]:
                break
            copied = replace(models[design], start=Pose(port.point, port.direction, port.broad))
            least = -LEAST_GAIN - price * (counts[own] == 1)
            if better := moves.if_better(branch, name, _seen_alike(state, name, copied), least):
                branch, counts[own], counts[design] = better, counts[own] - 1, count + 1
                break
    return branch


def _relative(connection: Connection) -> tuple[tuple[float, ...], bool]:
    """The end as seen from the start, and whether the start is given a half turn for that."""
    start, end = connection.start, connection.end
    rows = np.array([np.subtract(end.point, start.point), end.direction, end.broad]) @ start.frame
    views = []
    for is_turned, seen in ((False, rows), (True, rows * _HALF_TURN)):
        point, direction, broad = np.round(seen * [[1], [100], [100]], 2).tolist()
        views.append(((*point, *direction, *max(broad, [-x for x in broad])), is_turned))
    return min(views)


def _seen_alike(state: HarnessState, name: str, route: Route) -> Route:
    """Convert between a connection's own route and that of its repeats, in either direction."""
    is_turned = _relative(state.asked[name])[1]
    bends = tuple(replace(bend, angle=bend.angle_seen(is_turned, False)) for bend in route.bends)
    return replace(route, bends=bends)


def _design(route: Route) -> Design:
    return tuple(round(length, 2) for length in route.straights), route.bends
