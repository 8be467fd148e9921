"""Giving repeated connections the same route, which saves searches and drawings."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from WaveguideRouter.harness import moves
from WaveguideRouter.harness.objective import LEAST_GAIN
from WaveguideRouter.harness.outcomes import routed
from WaveguideRouter.harness.rerouting import route_alone
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Route
from WaveguideRouter.rf.limits import has_limits
from WaveguideRouter.search.context import checker_for
from WaveguideRouter.search.effort import Effort
from WaveguideRouter.search.extra_lower_bounds import free_space_bound
from WaveguideRouter.search.orientation_graph import bracket_axes
from WaveguideRouter.search.tuning import without_limits

_TRIED = 3  # of the most common designs among a waveguide's repeats
# Of a bend's cost. The bound knows nothing of the room that gentle bends need.
_NEAR_BOUND, _NEAR_BOUND_TUNED = 0.15, 0.6
_HALF_TURN = np.array([-1.0, -1.0, 1.0])

Design = tuple[tuple[float, ...], tuple[Bend, ...]]  # rounded straights, and bends


def repeats_of(state: HarnessState, names: Sequence[str]) -> list[tuple[str, ...]]:
    """Sets of connections whose two ports lie alike to each other, wherever they are."""
    found: dict[Hashable, list[str]] = defaultdict(list)
    for name in sorted(names):
        connection = state.asked[name]
        demands = connection.end.tolerance, connection.band, connection.return_loss
        found[connection.gauge, connection.inline, demands, _relative(connection)[0]].append(name)
    return [tuple(each) for each in found.values() if len(each) > 1]


def find_ideal_once(state: HarnessState, names: tuple[str, ...], effort: Effort) -> Change:
    """Route one of these repeats alone. The others take its route, if that is hard to beat.

    The bound comes from a search without walls, so it holds for all whose walls face the same way.
    """
    first, problem = names[0], state.problem
    route = yield from route_alone(state, first, effort)
    is_limited = has_limits(state.asked[first], problem.loss)
    plain = without_limits(state.asked[first]) if is_limited else state.asked[first]
    bound = free_space_bound(plain, state.scene) if route else None
    bends = state.asked[first].gauge.bends
    if not (route and bound and bends) or problem.rules.custom_bends:
        return None
    near = _NEAR_BOUND_TUNED if is_limited else _NEAR_BOUND
    if route.cost(state.rules.cost_per_mm) > bound + near * min(b.cost for b in bends):
        return None
    model, checker = _seen_alike(state, first, route), checker_for(state.scene)
    for name in names[1:]:
        connection, copied = state.asked[name], _copied(state, name, model)
        if _walls_seen(state, name) == _walls_seen(state, first) and not checker.check(
            connection, copied
        ):
            state.log.alone[name] = routed(connection, copied, state.rules, bound)
    return None


def make_equal(state: HarnessState, names: tuple[str, ...]) -> Change:
    """Let each take a more common design, if that costs no more than the design that it saves."""
    yield from ()
    branch, price = state.branch(), state.problem.hardware.design_cost
    routes = {name: _seen_alike(state, name, state.guide(name).route) for name in names}
    counts = Counter(map(_design, routes.values()))
    models = {_design(route): route for route in routes.values()}
    for name in sorted(names, key=lambda name: counts[_design(routes[name])]):
        own = _design(routes[name])
        for design, count in counts.most_common(_TRIED):
            if design == own or count < counts[own]:
                break
            least = -LEAST_GAIN - price * (counts[own] == 1)
            if better := moves.if_better(branch, name, _copied(state, name, models[design]), least):
                branch, counts[own], counts[design] = better, counts[own] - 1, count + 1
                break
    return branch


def _relative(connection: Connection) -> tuple[tuple[float, ...], bool]:
    """The end as seen from the start, and whether the start is given a half turn for that."""
    start, end = connection.start, connection.end
    rows = np.array([np.subtract(end.point, start.point), end.direction, end.broad]) @ start.frame
    views = []
    for is_turned, seen in ((False, rows), (True, rows * _HALF_TURN)):
        point, direction, broad = np.round(seen * [[1], [100], [100]], 4).tolist()
        views.append(((*point, *direction, *max(broad, [-x for x in broad])), is_turned))
    return min(views)


def _seen_alike(state: HarnessState, name: str, route: Route) -> Route:
    """Convert between a connection's own route and that of its repeats, in either direction."""
    is_turned = _relative(state.asked[name])[1]
    bends = tuple(replace(bend, angle=bend.angle_seen(is_turned, False)) for bend in route.bends)
    return replace(route, bends=bends)


def _copied(state: HarnessState, name: str, model: Route) -> Route:
    port = state.asked[name].start
    moved = replace(model, start=Pose(port.point, port.direction, port.broad))
    return _seen_alike(state, name, moved)


def _walls_seen(state: HarnessState, name: str) -> set[tuple[float, ...]]:
    """The axes that brackets need, as the connection's repeats see them from their start."""
    connection = state.asked[name]
    axes = bracket_axes(connection, state.problem) @ connection.start.frame
    seen = np.round(axes * (_HALF_TURN if _relative(connection)[1] else 1), 6).tolist()
    return {tuple(max(axis, [-x for x in axis])) for axis in seen}


def _design(route: Route) -> Design:
    return tuple(round(length, 2) for length in route.straights), route.bends
