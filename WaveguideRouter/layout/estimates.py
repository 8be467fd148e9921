"""What a connection is likely to cost: the cheapest free-space route that clears the units' boxes.

Other waveguides are left out, so every gain has to be confirmed by real routing.
"""

from __future__ import annotations

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.layout.cones import cheapest_of, excess_of, list_fitting
from WaveguideRouter.layout.floor_plan import FIXED, NO_ROUTE, TURN, FloorPlan, State, X, Y
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.space.records import Record
from WaveguideRouter.space.vectors import along, cross, dot, minus, norm, put, row, scaled

_TRIES = 8  # routes, before the connection is taken to need a detour
# Of a detour, for passing in front of another port. That takes room from its tube and its drivers.
_IN_FRONT = 0.3
_SELF_GAP = 0.75  # of a link's radius, which is about the narrow side of its tube


@inner
def port_of(plan: FloorPlan, state: State, link: int, side: int) -> tuple[Vector, int]:
    """Return its point and its pose."""
    port = state.ports[link, side]
    owner, turn, x, y = plan.owners[port], 0, 0.0, 0.0
    if owner != FIXED:
        turn, x, y = int(state.places[owner, TURN]), state.places[owner, X], state.places[owner, Y]
    points = plan.points
    point = points[port, turn, 0] + x, points[port, turn, 1] + y, points[port, turn, 2]
    return point, plan.poses[port, turn]


@inner
def seen_from(plan: FloorPlan, pose: int, span: Vector) -> Vector:
    x, y, z = row(plan.axes, 3 * pose), row(plan.axes, 3 * pose + 1), row(plan.axes, 3 * pose + 2)
    return dot(x, span), dot(y, span), dot(z, span)


@inner
def in_plan(plan: FloorPlan, pose: int, own: Vector) -> Vector:
    x, y, z = row(plan.axes, 3 * pose), row(plan.axes, 3 * pose + 1), row(plan.axes, 3 * pose + 2)
    return along(along(scaled(x, own[0]), y, own[1]), z, own[2])


@inner
def estimate(
    plan: FloorPlan, state: State, index: int, found: Record, costs: Array, indices: Array
) -> None:
    link = plan.links[index]
    (start, pose), (end, other) = port_of(plan, state, index, 0), port_of(plan, state, index, 1)
    first, last = plan.ranges[link.kind, pose, other, 0], plan.ranges[link.kind, pose, other, 1]
    found.cost, found.rank, found.blockers, found.count = NO_ROUTE, 3, 0, 0
    if first < 0:
        return
    cones, span = plan.cones[first:last], seen_from(plan, pose, minus(end, start))
    if link.has_waypoints:
        length = norm(minus(row(link.via, 0), start)) + norm(minus(row(link.via, 1), end))
        found.cost = link.rate * length + (cones[0].bend_cost if len(cones) else 0.0)
        return
    count, best = list_fitting(cones, span, link.rate, link.detour, costs, indices)
    cost, chosen = min(best + link.detour, link.rate * norm(span) + 5 * link.detour), -1
    for _ in range(min(count, _TRIES)):
        least = cheapest_of(costs, count)
        if costs[least] >= cost:
            break
        _trace(plan, cones[indices[least]], start, pose, span, found)
        total = costs[least] + _surcharge(plan, state, index, found)
        if total < cost:
            cost, chosen = total, indices[least]
        costs[least] = math.inf
    found.count = 0
    if chosen >= 0:
        _trace(plan, cones[chosen], start, pose, span, found)
        found.rank = cones[chosen].rank
    if link.longest < math.inf:  # its length is set, so it can only save bends
        length = norm(span)
        if chosen >= 0:
            length = (cost - cones[chosen].bend_cost) / link.rate
        cost += link.rate * max(link.shortest - length, 10 * (length - link.longest), 0.0)
    found.cost = cost


@inner
def _trace(
    plan: FloorPlan, cone: Record, point: Vector, pose: int, span: Vector, found: Record
) -> None:
    found.count = cone.count + 1
    for axis in range(3):
        found.box[axis] = found.box[axis + 3] = point[axis]
    put(found.corners, 0, point)
    for k in range(cone.count):
        length = cone.segments[k, 3]
        for grown in range(cone.rank):
            length += excess_of(cone, grown, span) if cone.grown[grown] == k else 0.0
        point = along(point, in_plan(plan, pose, row(cone.segments, k)), length)
        put(found.corners, k + 1, point)
        for axis in range(3):
            found.box[axis] = min(found.box[axis], point[axis])
            found.box[axis + 3] = max(found.box[axis + 3], point[axis])


@inner
def _surcharge(plan: FloorPlan, state: State, index: int, found: Record) -> float:
    """Return what it pays for units and ports that it passes, or infinity if it is blocked."""
    link, corners, total = plan.links[index], found.corners, 0.0
    for k in range(1, found.count - 1):
        if link.top < math.inf and not link.radius - 1e-6 <= corners[k, 2] <= link.top:
            return math.inf
    if _crosses_itself(corners, found.count, _SELF_GAP * link.radius):
        return math.inf
    for number in range(len(plan.boxes)):
        if is_near(state.boxes, number, found, link.radius):
            price, owner = price_of(plan, state, index, found, number), plan.boxes[number].owner
            if price > 0 and owner != FIXED:
                found.blockers |= 1 << owner
            total += price
            if total == math.inf:
                break
    return total


@inner
def _crosses_itself(corners: Array, count: int, gap: float) -> bool:
    """Between ports that are very close, the cheapest cone is often a loop through itself."""
    for first in range(count - 4):
        tail = row(corners, first)
        own = minus(row(corners, first + 1), tail)
        for second in range(first + 3, count - 1):
            other = minus(row(corners, second + 1), row(corners, second))
            normal, offset = cross(own, other), minus(row(corners, second), tail)
            square = dot(normal, normal)
            if dot(offset, normal) ** 2 < gap * gap * square and square > 1e-6:
                on_own, on_other = (
                    dot(cross(offset, other), normal),
                    dot(cross(offset, own), normal),
                )
                if 0 <= on_own <= square and 0 <= on_other <= square:
                    return True
    return False


@inner
def is_near(boxes: Array, number: int, found: Record, radius: float) -> bool:
    """Seen from above."""
    own = found.box
    is_near = (own[0] < boxes[number, 3] + radius) & (own[3] > boxes[number, 0] - radius)
    return bool(
        is_near & (own[1] < boxes[number, 4] + radius) & (own[4] > boxes[number, 1] - radius)
    )


@inner
def price_of(plan: FloorPlan, state: State, index: int, found: Record, number: int) -> float:
    """Return what one box adds to the cost of a traced route."""
    boxes, radius, last = state.boxes, plan.links[index].radius - 1e-6, found.count - 1
    starts_on = _crosses(boxes, number, row(found.corners, 0), row(found.corners, 0), radius, 3)
    ends_on = _crosses(boxes, number, row(found.corners, last), row(found.corners, last), radius, 3)
    if plan.boxes[number].room:
        for k in range(0 if starts_on or ends_on else last):
            tail, head = row(found.corners, k), row(found.corners, k + 1)
            if _crosses(boxes, number, tail, head, radius / 2, 3):
                return float(_IN_FRONT * plan.links[index].detour)
        return 0.0
    price, may_cover = 0.0, plan.boxes[number].is_unit and not (starts_on or ends_on)
    for k in range(int(starts_on), last - int(ends_on)):
        tail, head = row(found.corners, k), row(found.corners, k + 1)
        if _crosses(boxes, number, tail, head, radius, 3):
            return math.inf
        if plan.cover_cost and may_cover and _crosses(boxes, number, tail, head, radius / 2, 2):
            price = plan.cover_cost
    return price


@inner
def _crosses(
    boxes: Array, number: int, tail: Vector, head: Vector, radius: float, axes: int
) -> bool:
    """Whether a segment meets a box that is larger by the radius. With two axes, from above."""
    enters, leaves = 0.0, 1.0
    for axis in range(axes):
        low = boxes[number, axis] - radius - tail[axis]
        high, step = boxes[number, axis + 3] + radius - tail[axis], head[axis] - tail[axis]
        if low >= max(step, 0.0) or high <= min(step, 0.0):
            return False
        if abs(step) > 1e-9:
            enters = max(enters, min(low / step, high / step))
            leaves = min(leaves, max(low / step, high / step))
    return enters < leaves
