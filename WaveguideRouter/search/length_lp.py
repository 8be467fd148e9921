"""The linear program (LP) for the lengths of a plan, and a dual simplex that solves it.

Its variables are how much each segment exceeds its minimum, and, if the start has a tolerance,
three more that move the start. The search solves thousands of these per route. Each takes a few
pivots, far less than one call into HiGHS, so only the winner goes to HiGHS (`exact_lengths`).
"""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.connection_graph import (
    INLINE,
    TARGET,
    PackedGraph,
    direction_of,
    move_of,
)
from WaveguideRouter.search.route_query import END_BOX, HIGHEST, LOWEST, START_BOX, RouteQuery
from WaveguideRouter.search.stages import tube_of, within_of
from WaveguideRouter.space.records import INT, VECTOR, Record, load, record_type, store
from WaveguideRouter.space.vectors import along, dot, put, row, scaled

# `before` and `after` are the half-lengths of the bends at a segment's two ends. A millimetre of it
# counts for `rate`, and `reached` is the centreline's length up to its start.
SEGMENT = record_type(
    direction=VECTOR, minimum=float, before=float, after=float, frame=INT, zone=INT, rate=float,
    reached=float,
)  # fmt: skip
# A row says: normal @ (corner `head` - corner `tail`) + total * the length up to `head` >= bound.
ROW = record_type(normal=VECTOR, bound=float, head=INT, tail=INT, total=float)
NO_CORNER = -1  # as the tail of a row that bounds one corner alone
# The counts of what is in use, and where the start lies if its variables are zero.
HEADER = record_type(segments=INT, start_freedoms=INT, rows=INT, origin=VECTOR)
# The last rows of a tableau, after one per variable: the solution, reduced costs and scratch.
EXCESS, REDUCED, _SCRATCH = -1, -2, -3
# Rounded input leaves coplanar ports slightly apart. A route may miss a row by a little less than
# the checker allows. A proof must forgive more, as the miss can be shared among several rows (mm).
ROUTE_SLACK, PROOF_SLACK = 9e-4, 0.02


class LengthLp(NamedTuple):
    header: Array  # one HEADER
    segments: Array  # of SEGMENT; the directions in which the start may move follow the plan's
    rows: Array  # of ROW
    corners: Array  # (n, 3) as last solved; the last stays zero, and serves as NO_CORNER


@inner
def shortest_segment(graph: PackedGraph, query: RouteQuery, before: int, after: int) -> float:
    """Between two edges, of which -1 stands for a port."""
    straight, room = query.min_straight, 0.0
    for own, other in ((before, after), (after, before)):
        if own >= 0:
            room += move_of(graph, own).room
            if other < 0 or move_of(graph, other).is_bought:
                straight = max(straight, move_of(graph, own).lead)
    return float(room + straight)


@inner
def set_plan(lp: LengthLp, graph: PackedGraph, query: RouteQuery, plan: Array, bends: int) -> float:
    """Set up the LP of a plan, with only the rows for its ports. Return the cost of its bends."""
    frame, before, cost = graph.start, 0.0, 0.0
    for k in range(bends + 1):
        segment, after = lp.segments[k], 0.0
        if k < bends:
            after, cost = move_of(graph, plan[k]).half, cost + move_of(graph, plan[k]).cost
        entering, leaving = plan[k - 1] if k else -1, plan[k] if k < bends else -1
        store(segment.direction, direction_of(graph, frame))
        segment.minimum = shortest_segment(graph, query, entering, leaving)
        segment.before, segment.after, segment.rate = before, after, tube_of(graph, query, frame)[2]
        segment.frame, segment.zone = frame, graph.zones[frame]
        if k < bends:
            frame, before = graph.edges[plan[k], TARGET], after
    header, origin, boxes = lp.header[0], query.start, query.boxes
    for k in range(query.start_freedoms):
        store(lp.segments[bends + 1 + k].direction, row(boxes, START_BOX + k))
        origin = along(origin, row(boxes, START_BOX + k), -boxes[START_BOX + 3, k])
    store(header.origin, origin)
    header.segments, header.start_freedoms, header.rows = bends + 1, query.start_freedoms, 0
    for k in range(3 + query.start_freedoms):
        box, point, head = (END_BOX, query.end, bends + 1) if k < 3 else (START_BOX, query.start, 0)
        axis, half = row(boxes, box + k % 3), boxes[box + 3, k % 3]
        add_range(lp, axis, dot(axis, point) - half, dot(axis, point) + half, head, NO_CORNER)
    return cost


@inner
def add_row(lp: LengthLp, normal: Vector, bound: float, head: int, tail: int) -> None:
    """Add a row, unless the table is full. Callers see that from the count of rows."""
    if lp.header[0].rows < len(lp.rows):
        new = lp.rows[lp.header[0].rows]
        store(new.normal, normal)
        new.bound, new.head, new.tail, new.total = bound, head, tail, 0.0
        lp.header[0].rows += 1


@inner
def add_range(lp: LengthLp, normal: Vector, low: float, high: float, head: int, tail: int) -> None:
    add_row(lp, normal, low, head, tail)
    add_row(lp, scaled(normal, -1.0), -high, head, tail)


@inner
def add_rule_rows(lp: LengthLp, graph: PackedGraph, query: RouteQuery, plan: Array) -> None:
    """Keep the corners in bounds, and hold pinned straights, a set length and the parts' places."""
    bends = lp.header[0].segments - 1
    for k in range(3):
        low, high = query.boxes[LOWEST, k], query.boxes[HIGHEST, k]
        if high - low < 1e8:
            axis = 1.0 * (k == 0), 1.0 * (k == 1), 1.0 * (k == 2)
            for corner in range(1, bends + 1):
                add_range(lp, axis, low, high, corner, NO_CORNER)
    for k in range(bends + 1):
        segment, low, high = lp.segments[k], 0.0, math.inf
        if k < len(query.pins) and not math.isnan(query.pins[k]):
            low = high = query.pins[k]
        if k == 0:
            high = min(high, query.port_reach[0])
        if k == bends:
            high = min(high, query.port_reach[1])
        if high < math.inf:
            ends = segment.before + segment.after
            add_range(lp, load(segment.direction), low + ends, high + ends, k + 1, k)
    cut = 0.0
    for k in range(bends if graph.inline or query.true_length[1] < math.inf else 0):
        move, within = move_of(graph, plan[k]), within_of(graph, query, lp.segments[k].frame)
        if move.axis == INLINE and within < math.inf:
            _add_length_row(lp, -1.0, within + move.half + cut, k + 1)
        cut += move.shortcut
    if query.true_length[1] < math.inf:
        _add_length_row(lp, 1.0, query.true_length[0] + cut, bends + 1)
        _add_length_row(lp, -1.0, query.true_length[1] + cut, bends + 1)


@inner
def _add_length_row(lp: LengthLp, sense: float, length: float, corner: int) -> None:
    """The centreline up to a corner is at least so long, or with a `sense` of -1 at most."""
    add_row(lp, (0.0, 0.0, 0.0), sense * length, corner, corner)
    lp.rows[lp.header[0].rows - 1].total = sense


@inner
def reset_tableau(lp: LengthLp, tableau: Array) -> None:
    """Put every length at its minimum, which is the optimum while no row counts."""
    segments = lp.header[0].segments
    size = segments + lp.header[0].start_freedoms
    for i in range(size):
        for j in range(size):
            tableau[i, j] = 0.0
        tableau[i, i], tableau[EXCESS, i] = 1.0, 0.0
        # Unequal costs keep the simplex from cycling among ties.
        tableau[REDUCED, i] = 1e-10 * (1 + (i * 0.618) % 1.0)
        tableau[REDUCED, i] += lp.segments[i].rate if i < segments else 0.0


@inner
def copy_tableau(header: Record, source: Array, target: Array) -> None:
    size = header.segments + header.start_freedoms
    for i in range(REDUCED, size):
        for j in range(size):
            target[i, j] = source[i, j]


@inner
def solve(lp: LengthLp, tableau: Array, limit: float, slack: float) -> float:
    """Pivot on to the shortest centreline. Return its length, or infinity if not below `limit`.

    Row i of the tableau says how the variables change as the i-th tight constraint is loosened.
    A row of the LP that cannot be met may be missed by `slack`.
    """
    header, corners, total = lp.header[0], lp.corners, 0.0
    segments, size = header.segments, header.segments + header.start_freedoms
    for _ in range(40 + 12 * size):
        point, total, reached = load(header.origin), 0.0, 0.0
        for k in range(segments, size):
            point = along(point, load(lp.segments[k].direction), tableau[EXCESS, k])
        put(corners, 0, point)
        for k in range(segments):
            length = lp.segments[k].minimum + tableau[EXCESS, k]
            point = along(point, load(lp.segments[k].direction), length)
            total, reached = total + lp.segments[k].rate * length, reached + length
            lp.segments[k + 1].reached = reached
            put(corners, k + 1, point)
        if total >= limit:
            return math.inf
        worst, violation, variable = -1, 1e-9, -1
        for r in range(header.rows):
            each = lp.rows[r]
            value = each.total * lp.segments[each.head].reached if each.total else 0.0
            for k in range(3):
                value += each.normal[k] * (corners[each.head, k] - corners[each.tail, k])
            if each.bound - value > violation:
                worst, violation = r, each.bound - value
        for k in range(size):
            if -tableau[EXCESS, k] > violation:
                variable, violation = k, -tableau[EXCESS, k]
        if worst < 0 and variable < 0:
            return total
        for k in range(size):
            if variable >= 0:
                tableau[_SCRATCH, k] = k == variable
            else:
                tableau[_SCRATCH, k] = _coefficient(lp.rows[worst], lp.segments[k], k, segments)
        if not _pivot(tableau, size, violation):
            return total if violation < slack else math.inf
    return total  # It cycled. This is still a bound, and the checker refuses a wrong route.


@inner
def _coefficient(lp_row: Record, segment: Record, k: int, segments: int) -> float:
    rate = dot(load(lp_row.normal), load(segment.direction))
    if k >= segments:
        return rate if lp_row.tail < 0 else 0.0
    return float(rate * ((k < lp_row.head) - (k < lp_row.tail)) + lp_row.total * (k < lp_row.head))


@inner
def _pivot(tableau: Array, size: int, violation: float) -> bool:
    """Make the scratch row tight, in place of the constraint that is cheapest to let go."""
    entering, pivot, best = -1, 0.0, math.inf
    for i in range(size):
        rate = 0.0
        for k in range(size):
            rate += tableau[_SCRATCH, k] * tableau[i, k]
        tableau[i, -1] = rate
        if rate > 1e-5 and tableau[REDUCED, i] < best * rate:
            entering, pivot, best = i, rate, tableau[REDUCED, i] / rate
    if entering < 0:
        return False
    for k in range(size):
        tableau[entering, k] /= pivot
        tableau[EXCESS, k] += violation * tableau[entering, k]
    for i in range(size):
        rate = tableau[i, -1]
        if i != entering and rate != 0.0:
            for k in range(size):
                tableau[i, k] -= rate * tableau[entering, k]
            tableau[REDUCED, i] = max(tableau[REDUCED, i] - rate * best, 0.0)
    tableau[REDUCED, entering] = best
    return True
