"""Where a unit may stand: in its zone, clear of the others, and at the distances that are asked."""

from __future__ import annotations

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.layout.estimates import port_of, seen_from
from WaveguideRouter.layout.floor_plan import BEND_ROOM, FIXED, TURN, FloorPlan, State, X, Y
from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.vectors import dot, minus, row

CLEAR = -2  # from `first_in_the_way`
_TOUCHING, _ASIDE = 1e-6, 1e-3  # mm


@inner
def has_moved(places: Array, unit: int) -> bool:
    return bool(places[unit, TURN] != 0 or places[unit, X] != 0 or places[unit, Y] != 0)


@inner
def place_boxes(plan: FloorPlan, state: State, unit: int) -> None:
    turn = int(state.places[unit, TURN])
    for number in range(plan.units[unit].boxes[0], plan.units[unit].boxes[1]):
        for k in range(6):
            shift = state.places[unit, X + k % 3] if k % 3 < 2 else 0.0
            state.boxes[number, k] = plan.shapes[number, turn, k] + shift


@inner
def _is_bound(plan: FloorPlan, state: State, number: int) -> bool:
    """The rules bind only what has moved, so the layout as given is always allowed."""
    owner = plan.boxes[number].owner
    return bool(plan.boxes[number].has_moved) if owner == FIXED else has_moved(state.places, owner)


@inner
def first_in_the_way(plan: FloorPlan, state: State, unit: int) -> int:
    """Return the owner of a box that is too close to the unit, or CLEAR."""
    boxes, is_bound = state.boxes, has_moved(state.places, unit)
    for own in range(plan.units[unit].boxes[0], plan.units[unit].boxes[1]):
        for number in range(len(boxes)):
            other = plan.boxes[number]
            gap = min(other.gap, plan.boxes[own].gap) - _TOUCHING
            for axis in range(3):
                ahead = boxes[number, axis] - boxes[own, axis + 3]
                if max(ahead, boxes[own, axis] - boxes[number, axis + 3]) >= gap:
                    break
            else:
                is_exempt = other.owner == unit or _may_overlap(plan, state, own, number)
                if not is_exempt and (is_bound or _is_bound(plan, state, number)):
                    return int(other.owner)
    return CLEAR


@inner
def _may_overlap(plan: FloorPlan, state: State, first: int, second: int) -> bool:
    """Ports that face each other share their rooms. In line, they need none for a bend."""
    own, other = plan.boxes[first], plan.boxes[second]
    if own.room < other.room:
        own, other = other, own
    if other.room and (own.room == BEND_ROOM or plan.shares_room):
        return True
    if own.port < 0 or not (other.room or own.room == BEND_ROOM):
        return False
    for link in range(len(plan.links)):
        for side in range(2):
            if state.ports[link, side] == own.port:
                partner = state.ports[link, 1 - side]
                if other.room:
                    return bool(partner == other.port and _face(plan, state, link))
                return bool(plan.owners[partner] == other.owner and _are_in_line(plan, state, link))
    return False


@inner
def _face(plan: FloorPlan, state: State, link: int) -> bool:
    first, last = port_of(plan, state, link, 0)[1], port_of(plan, state, link, 1)[1]
    return dot(row(plan.axes, 3 * first + 2), row(plan.axes, 3 * last + 2)) < -0.9


@inner
def _are_in_line(plan: FloorPlan, state: State, link: int) -> bool:
    """Whether one straight joins its ports."""
    (start, first), (end, last) = port_of(plan, state, link, 0), port_of(plan, state, link, 1)
    x, y, _ = seen_from(plan, first, minus(end, start))
    is_square = abs(dot(row(plan.axes, 3 * first), row(plan.axes, 3 * last))) > 1 - _TOUCHING
    return math.hypot(x, y) < _ASIDE and is_square and _face(plan, state, link)


@inner
def is_in_zone(plan: FloorPlan, state: State, unit: int) -> bool:
    own = plan.units[unit]
    if not has_moved(state.places, unit):
        return True
    if state.places[unit, TURN] == 0 and not own.may_shift_unturned:
        return False
    for number in range(own.boxes[0], own.boxes[1]):
        edges = plan.edges[own.edges[0] : own.edges[1]]
        if not (plan.boxes[number].room or _is_inside(edges, state.boxes, number)):
            return False
    return True


@inner
def _is_inside(edges: Array, boxes: Array, number: int) -> bool:
    """No edge meets the box, and a ray from its middle crosses an odd number of them."""
    x, y = (boxes[number, 0] + boxes[number, 3]) / 2, (boxes[number, 1] + boxes[number, 4]) / 2
    wide, long = boxes[number, 3] - x - _TOUCHING, boxes[number, 4] - y - _TOUCHING
    is_inside = False
    for k in range(len(edges)):
        ax, ay, bx, by = edges[k, 0] - x, edges[k, 1] - y, edges[k, 2] - x, edges[k, 3] - y
        side = ax * by - ay * bx
        is_near = min(ax, bx) < wide and max(ax, bx) > -wide
        is_near = is_near and min(ay, by) < long and max(ay, by) > -long
        if is_near and abs(side) < wide * abs(by - ay) + long * abs(bx - ax):
            return False
        if (ay > 0) != (by > 0) and side * (by - ay) > 0:
            is_inside = not is_inside
    return is_inside


@inner
def keeps_distances(plan: FloorPlan, state: State) -> bool:
    boxes = state.boxes
    for index in range(len(plan.distances)):
        rule, least = plan.distances[index], math.inf
        for own in range(rule.first[0], rule.first[1]):
            for other in range(rule.second[0], rule.second[1]):
                square = 0.0
                for axis in range(3):
                    ahead = boxes[other, axis] - boxes[own, axis + 3]
                    square += max(ahead, boxes[own, axis] - boxes[other, axis + 3], 0.0) ** 2
                least = min(least, math.sqrt(square))
        is_bound = _is_bound(plan, state, rule.first[0]) or _is_bound(plan, state, rule.second[0])
        if is_bound and not rule.least - _TOUCHING <= least <= rule.most + _TOUCHING:
            return False
    return True
