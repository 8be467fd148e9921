"""The length program of a plan, and a dual simplex for it.

A plan is a sequence of network edges. Its variables are how much each segment exceeds its
minimum, and, if the start may float, three more that move the start. Every row bounds a corner,
or the difference of two, along a normal. The search screens thousands of plans per route, each
a few pivots of work, far less than one call into HiGHS; `settling` hands the winner to HiGHS.
"""

import math

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.connection_graph import (
    COST,
    HALF,
    LEAD,
    MOVE,
    SHORTCUT,
    TARGET,
    PackedGraph,
)
from WaveguideRouter.search.route_query import END_BOX, HIGHEST, LOWEST, START_BOX, RouteQuery
from WaveguideRouter.space.vectors import along, dot, put, row, scaled

# Columns of `legs`, after the direction. Its last row holds the point that they start from.
MINIMUM, BEFORE, AFTER, FRAME = 3, 4, 5, 6
# Columns of `rows`, after the normal: normal @ (corner HEAD - corner TAIL) + TOTAL * the length
# of the centreline >= BOUND.
BOUND, HEAD, TAIL, TOTAL = 3, 4, 5, 6
ROW_SIZE = 7
ORIGIN = -1  # as a TAIL
# Rows of `state`, after one per variable: the solution, the reduced costs, and room to work.
EXCESS, REDUCED, WORK = -1, -2, -3
# Rounded input leaves coplanar ports a hair apart. A route may miss a row by a little less than
# the checker allows. A proof must forgive more, as the miss can be shared among several rows (mm).
ROUTE_SLACK, PROOF_SLACK = 9e-4, 0.02


@inner
def set_segments(
    graph: PackedGraph, query: RouteQuery, plan: Array, bends: int, legs: Array
) -> float:
    """Fill in the direction and the minimum of each segment. Returns the cost of the bends."""
    frame, before, lead, cost = graph.start, 0.0, 0.0, 0.0
    for k in range(bends + 1):
        after, straight = 0.0, query.min_straight
        if k < bends:
            move = graph.edges[plan[k], MOVE]
            after, lead = graph.moves[move, HALF], graph.moves[move, LEAD]
            cost += graph.moves[move, COST]
        if k == 0 or k == bends:
            straight = max(straight, lead)
        put(legs, k, row(graph.axes, 3 * frame + 2))
        legs[k, MINIMUM], legs[k, FRAME] = before + straight + after, frame
        legs[k, BEFORE], legs[k, AFTER] = before, after
        if k < bends:
            frame, before = graph.edges[plan[k], TARGET], after
    origin = query.start
    for k in range(query.start_freedoms):
        put(legs, bends + 1 + k, row(query.boxes, START_BOX + k))
        origin = along(origin, row(query.boxes, START_BOX + k), -query.boxes[START_BOX + 3, k])
    put(legs, len(legs) - 1, origin)
    return cost


@inner
def add_row(rows: Array, count: int, normal: Vector, bound: float, head: int, tail: int) -> int:
    """A full table drops the row; callers see that from the count."""
    if count >= len(rows):
        return count
    put(rows, count, normal)
    rows[count, BOUND], rows[count, HEAD], rows[count, TAIL] = bound, head, tail
    rows[count, TOTAL] = 0.0
    return count + 1


@inner
def add_range(
    rows: Array, count: int, normal: Vector, low: float, high: float, head: int, tail: int
) -> int:
    count = add_row(rows, count, normal, low, head, tail)
    return add_row(rows, count, scaled(normal, -1.0), -high, head, tail)


@inner
def port_rows(query: RouteQuery, bends: int, rows: Array) -> int:
    """The first rows: each end lies in its box."""
    count = 0
    for k in range(3 + query.start_freedoms):
        box, point, head = (END_BOX, query.end, bends + 1) if k < 3 else (START_BOX, query.start, 0)
        axis, half = row(query.boxes, box + k % 3), query.boxes[box + 3, k % 3]
        at = dot(axis, point)
        count = add_range(rows, count, axis, at - half, at + half, head, ORIGIN)
    return count


@inner
def rule_rows(
    graph: PackedGraph,
    query: RouteQuery,
    plan: Array,
    bends: int,
    legs: Array,
    rows: Array,
    count: int,
) -> int:
    """The corners stay in bounds, and pinned and set lengths hold."""
    for k in range(3):
        low, high = query.boxes[LOWEST, k], query.boxes[HIGHEST, k]
        if high - low < 1e8:
            axis = 1.0 * (k == 0), 1.0 * (k == 1), 1.0 * (k == 2)
            for corner in range(1, bends + 1):
                count = add_range(rows, count, axis, low, high, corner, ORIGIN)
    for k in range(bends + 1):
        low, high = 0.0, math.inf
        if k < len(query.pins) and not math.isnan(query.pins[k]):
            low = high = query.pins[k]
        if k == 0:
            high = min(high, query.port_reach[0])
        if k == bends:
            high = min(high, query.port_reach[1])
        if high < math.inf:
            ends = legs[k, BEFORE] + legs[k, AFTER]
            count = add_range(rows, count, row(legs, k), low + ends, high + ends, k + 1, k)
    if query.true_length[1] < math.inf:
        cut = 0.0
        for k in range(bends):
            cut += graph.moves[graph.edges[plan[k], MOVE], SHORTCUT]
        low, high = query.true_length[0] + cut, query.true_length[1] + cut
        count = add_range(rows, count, (0.0, 0.0, 0.0), low, high, 0, 0)
        rows[count - 2, TOTAL], rows[count - 1, TOTAL] = 1.0, -1.0
    return count


@inner
def restart(state: Array, segments: int, start_freedoms: int) -> None:
    """Every length at its minimum: the optimum before any row is added."""
    size = segments + start_freedoms
    for i in range(size):
        for j in range(size):
            state[i, j] = 0.0
        state[i, i], state[EXCESS, i] = 1.0, 0.0
        # Unequal costs keep the simplex from circling among ties.
        state[REDUCED, i] = (1.0 if i < segments else 0.0) + 1e-10 * (1 + (i * 0.618) % 1.0)


@inner
def copy_state(source: Array, target: Array, size: int) -> None:
    for i in range(REDUCED, size):
        for j in range(size):
            target[i, j] = source[i, j]


@inner
def place_corners(
    state: Array, legs: Array, segments: int, start_freedoms: int, corners: Array
) -> float:
    """Returns the centreline's length. The last row of `corners` stays at the origin."""
    point, total = row(legs, len(legs) - 1), 0.0
    for k in range(segments, segments + start_freedoms):
        point = along(point, row(legs, k), state[EXCESS, k])
    put(corners, 0, point)
    for k in range(segments):
        length = legs[k, MINIMUM] + state[EXCESS, k]
        point, total = along(point, row(legs, k), length), total + length
        put(corners, k + 1, point)
    return total


@inner
def solve(
    state: Array,
    legs: Array,
    segments: int,
    start_freedoms: int,
    rows: Array,
    count: int,
    corners: Array,
    limit: float,
    slack: float,
) -> float:
    """Go on from `state` to the shortest centreline; infinite if none is shorter than `limit`.

    Row i of `state` says how the variables change with the slack of the i-th tight constraint.
    A row that cannot be met may be missed by `slack`.
    """
    size = segments + start_freedoms
    total = 0.0
    for _ in range(40 + 12 * size):
        total = place_corners(state, legs, segments, start_freedoms, corners)
        if total >= limit:
            return math.inf
        worst, short, variable = -1, 1e-9, -1
        for r in range(count):
            head, tail = int(rows[r, HEAD]), int(rows[r, TAIL])
            value = rows[r, TOTAL] * total
            for k in range(3):
                value += rows[r, k] * (corners[head, k] - corners[tail, k])
            if rows[r, BOUND] - value > short:
                worst, short = r, rows[r, BOUND] - value
        for k in range(size):
            if -state[EXCESS, k] > short:
                variable, short = k, -state[EXCESS, k]
        if worst < 0 and variable < 0:
            return total
        for k in range(size):
            if variable >= 0:
                state[WORK, k] = k == variable
            else:
                state[WORK, k] = _coefficient(rows, worst, legs, k, segments)
        if not _pivot(state, size, short):
            return total if short < slack else math.inf
    return total  # it circled: still a bound, and the checker refuses the route if it is wrong


@inner
def _coefficient(rows: Array, r: int, legs: Array, k: int, segments: int) -> float:
    rate = dot(row(rows, r), row(legs, k))
    head, tail = rows[r, HEAD], rows[r, TAIL]
    if k >= segments:
        return rate if tail < 0 else 0.0
    return rate * ((k < head) - (k < tail)) + rows[r, TOTAL]


@inner
def _pivot(state: Array, size: int, short: float) -> bool:
    """Make the row in WORK tight, in place of the constraint that is cheapest to let go."""
    entering, pivot, best = -1, 0.0, math.inf
    for i in range(size):
        rate = 0.0
        for k in range(size):
            rate += state[WORK, k] * state[i, k]
        state[i, -1] = rate
        if rate > 1e-5 and state[REDUCED, i] < best * rate:
            entering, pivot, best = i, rate, state[REDUCED, i] / rate
    if entering < 0:
        return False
    for k in range(size):
        state[entering, k] /= pivot
        state[EXCESS, k] += short * state[entering, k]
    for i in range(size):
        rate = state[i, -1]
        if i != entering and rate != 0.0:
            for k in range(size):
                state[i, k] -= rate * state[entering, k]
            state[REDUCED, i] = max(state[REDUCED, i] - rate * best, 0.0)
    state[REDUCED, entering] = best
    return True
