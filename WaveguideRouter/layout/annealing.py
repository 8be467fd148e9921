"""Simulated annealing of a floor plan, on the estimates of its connections.

Ports that are in line save bends, and a random step would never find that. So a step can also shift
a unit just so far that one of its connections fits a cheap cone, and units that are in line can
move together.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.layout.cones import into_cone
from WaveguideRouter.layout.estimates import (
    estimate,
    in_plan,
    is_near,
    port_of,
    price_of,
    seen_from,
)
from WaveguideRouter.layout.floor_plan import FIXED, TURN, FloorPlan, State, X, Y
from WaveguideRouter.layout.standing import (
    CLEAR,
    first_in_the_way,
    has_moved,
    is_in_zone,
    keeps_distances,
    place_boxes,
)
from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.vectors import minus

# The random numbers of one step.
_KIND, _UNIT, _OTHER, _A, _B, _C, _TOGETHER, _ACCEPT, _DRAWS = range(9)
# A step is of the first kind whose share is above its draw. The rest go home.
_SWAP, _SHIFT, _ALIGN, _TURN, _EXCHANGE, _JUMP = 0.2, 0.55, 0.8, 0.88, 0.93, 0.98
_WITH_OTHERS = 0.3  # of the shifts
_STAGES, _COLD_STAGES = 100, 5  # of the cooling; and after it, to close the last millimetres
_COLDEST = 0.01  # times the cost of a detour
_SWAP_PRICE = 0.5  # so that ports stay as given unless that costs something


class Cooling(NamedTuple):
    steps: int
    heat: float  # at first, in times the cost of a detour
    is_tight: bool = False  # Ports may share their room. That saves more, but often fails.
    unit_price: float = 0.0  # for each unit that has moved


class _Work(NamedTuple):
    places: Array  # before the step
    ports: Array
    is_changed: Array  # of each unit
    estimates: Array  # after the step
    is_renewed: Array  # of each link
    costs: Array
    indices: Array


def anneal(
    plan: FloorPlan, state: State, cooling: Cooling, seed: list[int], stopped: Callable[[], bool]
) -> float:
    """Change the state in place. Return its estimate, with the price of the units that moved."""
    plan, cones = plan._replace(shares_room=cooling.is_tight), max(len(plan.cones), 1)
    work = _Work(
        *(state.places.copy(), state.ports.copy(), np.zeros(len(plan.units), np.bool_)),
        *(state.estimates.copy(), np.zeros(len(plan.links), np.bool_)),
        *(np.empty(cones), np.empty(cones, np.int64)),
    )
    random, detour = np.random.default_rng(seed), float(np.median(plan.links["detour"]))
    heats = np.geomspace(max(cooling.heat, _COLDEST), _COLDEST, _STAGES).tolist()
    total = math.inf
    for heat in (*heats, *[0.0] * _COLD_STAGES) if cooling.steps else (0.0,):
        draws = random.random((cooling.steps // _STAGES, _DRAWS))
        total = _take_steps(plan, state, work, draws, heat * detour, float(cooling.unit_price))
        if stopped():
            break
    return total


@kernel
def _take_steps(
    plan: FloorPlan, state: State, work: _Work, draws: Array, heat: float, unit_price: float
) -> float:
    for unit in range(len(plan.units)):
        place_boxes(plan, state, unit)
    for link in range(len(plan.links)):
        estimate(plan, state, link, state.estimates[link], work.costs, work.indices)
    for step in range(len(draws)):
        _copy(state.places, state.ports, work.places, work.ports)
        for unit in range(len(plan.units)):
            work.is_changed[unit] = False
        allowed = -heat * math.log(1 - draws[step, _ACCEPT])
        if _step(plan, state, work, draws[step]) and _is_cheaper(
            plan, state, work, allowed, unit_price
        ):
            for link in range(len(plan.links)):
                if work.is_renewed[link]:
                    state.estimates[link] = work.estimates[link]
            continue
        _copy(work.places, work.ports, state.places, state.ports)
        for unit in range(len(plan.units)):
            if work.is_changed[unit]:
                place_boxes(plan, state, unit)
    total = _price(state.places, state.ports, unit_price)
    for link in range(len(plan.links)):
        total += state.estimates[link].cost
    return total


@inner
def _copy(places: Array, ports: Array, to_places: Array, to_ports: Array) -> None:
    for unit in range(len(places)):
        for k in range(3):
            to_places[unit, k] = places[unit, k]
    for link in range(len(ports)):
        to_ports[link, 0], to_ports[link, 1] = ports[link, 0], ports[link, 1]


@inner
def _price(places: Array, ports: Array, unit_price: float) -> float:
    total = 0.0
    for unit in range(len(places)):
        total += unit_price * has_moved(places, unit)
    for link in range(len(ports)):
        total += _SWAP_PRICE * ((ports[link, 0] != 2 * link) + (ports[link, 1] != 2 * link + 1))
    return total


@inner
def _is_cheaper(
    plan: FloorPlan, state: State, work: _Work, allowed: float, unit_price: float
) -> bool:
    """Whether the step costs less than `allowed`. Its own links come first, as most steps fail."""
    rise = _price(state.places, state.ports, unit_price) - _price(
        work.places, work.ports, unit_price
    )
    for link in range(len(plan.links)):
        work.is_renewed[link] = False
    for is_own in (True, False):
        for link in range(len(plan.links)):
            if (
                _is_on_changed(plan, state, work, link)
                if is_own
                else _is_passed(plan, state, work, link)
            ):
                estimate(plan, state, link, work.estimates[link], work.costs, work.indices)
                rise += work.estimates[link].cost - state.estimates[link].cost
                work.is_renewed[link] = True
        if rise >= allowed:
            return False
    return True


@inner
def _is_on_changed(plan: FloorPlan, state: State, work: _Work, link: int) -> bool:
    for side in range(2):
        port = state.ports[link, side]
        owner = plan.owners[port]
        if port != work.ports[link, side] or (owner != FIXED and work.is_changed[owner]):
            return True
    return False


@inner
def _is_passed(plan: FloorPlan, state: State, work: _Work, link: int) -> bool:
    """Whether a unit that has changed was in the way of a link, or is now."""
    found, radius = state.estimates[link], plan.links[link].radius
    for unit in range(0 if work.is_renewed[link] else len(plan.units)):
        if work.is_changed[unit]:
            if found.blockers >> unit & 1:
                return True
            for number in range(plan.units[unit].boxes[0], plan.units[unit].boxes[1]):
                is_close = found.count and is_near(state.boxes, number, found, radius)
                if is_close and price_of(plan, state, link, found, number) > 0:
                    return True
    return False


@inner
def _step(plan: FloorPlan, state: State, work: _Work, draw: Array) -> bool:
    """Change the state at random. Return whether all may stand so."""
    kind, places = draw[_KIND], state.places
    if kind < _SWAP and len(plan.swaps):
        return _swap(plan.swaps, state.ports, draw)
    unit, other = int(draw[_UNIT] * len(places)), int(draw[_OTHER] * len(places))
    own, x, y, link = plan.units[unit], 0.0, 0.0, -1
    work.is_changed[unit] = True
    if kind < _SHIFT:
        size = max(own.high[0] - own.low[0], own.high[1] - own.low[1], 2.0) / 2
        length = max(round(2 * size ** draw[_A] - 1.5) / 2, own.grid, 0.5)
        angle = math.pi * (int(draw[_B] * 4) / 2 if draw[_C] < 0.7 else 2 * draw[_B])
        x, y = round(2 * length * math.cos(angle)) / 2, round(2 * length * math.sin(angle)) / 2
    elif kind < _TURN:
        if kind >= _ALIGN:
            places[unit, TURN] = int(draw[_C] * own.turns)
        if kind < _ALIGN or draw[_TOGETHER] < 0.7:
            link, x, y = _into_line(plan, state, unit, draw)
    elif kind < _EXCHANGE:
        x = plan.units[other].pivot[0] + places[other, X] - own.pivot[0] - places[unit, X]
        y = plan.units[other].pivot[1] + places[other, Y] - own.pivot[1] - places[unit, Y]
        work.is_changed[other] = True
        _shift(plan, state, other, -x, -y)
    elif kind < _JUMP:
        places[unit, TURN] = int(draw[_C] * own.turns)
        x = (
            round(own.low[0] + draw[_A] * (own.high[0] - own.low[0]) - own.pivot[0])
            - places[unit, X]
        )
        y = (
            round(own.low[1] + draw[_B] * (own.high[1] - own.low[1]) - own.pivot[1])
            - places[unit, Y]
        )
    else:
        places[unit, TURN], x, y = 0, -places[unit, X], -places[unit, Y]
    _shift(plan, state, unit, x, y)
    with_others = kind < _ALIGN and draw[_TOGETHER] < _WITH_OTHERS
    if with_others and draw[_TOGETHER] < 0.6 * _WITH_OTHERS:
        _take_along(plan, state, work, link, x, y)
    return _settle(plan, state, work, with_others, x, y)


@inner
def _swap(swaps: Array, ports: Array, draw: Array) -> bool:
    own = int(draw[_UNIT] * len(swaps))
    other = swaps[own, 2] + int(draw[_OTHER] * (swaps[own, 3] - swaps[own, 2]))
    first, second = (swaps[own, 0], swaps[own, 1]), (swaps[other, 0], swaps[other, 1])
    ports[first], ports[second] = ports[second], ports[first]
    return bool(own != other)


@inner
def _shift(plan: FloorPlan, state: State, unit: int, x: float, y: float) -> None:
    x, y, grid = state.places[unit, X] + x, state.places[unit, Y] + y, plan.units[unit].grid
    if grid:
        cos, sin = plan.grid_axis
        u, v = grid * round((x * cos + y * sin) / grid), grid * round((y * cos - x * sin) / grid)
        x, y = u * cos - v * sin, u * sin + v * cos
    state.places[unit, X], state.places[unit, Y] = x * (abs(x) > 1e-7), y * (abs(y) > 1e-7)
    place_boxes(plan, state, unit)


@inner
def _into_line(plan: FloorPlan, state: State, unit: int, draw: Array) -> tuple[int, float, float]:
    """Choose one of the unit's links and a cheap cone. Return the link and the shift into that."""
    count = 0
    for end in range(2 * len(plan.links)):
        count += plan.owners[state.ports[end // 2, end % 2]] == unit
    left = int(draw[_OTHER] * count)
    for end in range(2 * len(plan.links)):
        link = end // 2
        left -= plan.owners[state.ports[link, end % 2]] == unit
        if left < 0:
            (start, pose), (goal, other) = (
                port_of(plan, state, link, 0),
                port_of(plan, state, link, 1),
            )
            first, last = (
                plan.ranges[plan.links[link].kind, pose, other, 0],
                plan.ranges[plan.links[link].kind, pose, other, 1],
            )
            if last <= first:
                break
            cone = plan.cones[first + int((last - first + 1) ** draw[_A]) - 1]
            span, up = (
                seen_from(plan, pose, minus(goal, start)),
                seen_from(plan, pose, (0.0, 0.0, 1.0)),
            )
            x, y, _ = in_plan(plan, pose, minus(into_cone(cone, span, up), span))
            return (link, x, y) if end % 2 else (link, -x, -y)
    return -1, 0.0, 0.0


@inner
def _take_along(plan: FloorPlan, state: State, work: _Work, but: int, x: float, y: float) -> None:
    """Shift the units that are in line with those that have been shifted, except by one link."""
    is_growing = True
    while is_growing:
        is_growing = False
        for end in range(2 * len(plan.links)):
            link, side = end // 2, end % 2
            own, other = (
                plan.owners[state.ports[link, side]],
                plan.owners[state.ports[link, 1 - side]],
            )
            is_tie = link != but and state.estimates[link].rank < 3 and FIXED not in (own, other)
            if is_tie and work.is_changed[own] and not work.is_changed[other]:
                work.is_changed[other] = is_growing = True
                _shift(plan, state, other, x, y)


@inner
def _settle(plan: FloorPlan, state: State, work: _Work, pushes: bool, x: float, y: float) -> bool:
    """If it `pushes`, the units that are in the way shift too."""
    unit = 0
    while unit < len(plan.units):
        if work.is_changed[unit]:
            if not is_in_zone(plan, state, unit):
                return False
            other = first_in_the_way(plan, state, unit)
            if other != CLEAR:
                if not pushes or other == FIXED or work.is_changed[other]:
                    return False
                work.is_changed[other] = True
                _shift(plan, state, other, x, y)
                unit = -1
        unit += 1
    return keeps_distances(plan, state)
