"""Which segments of a plan may pass a waypoint, and the rows of the LP that make one do so."""

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.search.length_lp import NO_CORNER, PROOF_SLACK, LengthLp, add_range, add_row
from WaveguideRouter.search.route_query import CUBE_AXES, RouteQuery
from WaveguideRouter.space.records import Record, load
from WaveguideRouter.space.vectors import cross, dot, minus, norm, row, scaled


@inner
def direction_allowed(waypoint: Record, direction: Vector) -> bool:
    heading = load(waypoint.heading)
    return dot(heading, heading) == 0 or dot(heading, direction) >= 1


@inner
def list_segments(lp: LengthLp, query: RouteQuery, index: int, first: int, choices: Array) -> int:
    """List the segments from `first` on that may pass a waypoint, and return their count.

    Each is a PLANE whose head is the segment, and whose gap ranks the earlier segments first.
    """
    waypoint, listed = query.waypoints[index], 0
    for k in range(first, lp.header[0].segments):
        direction = load(lp.segments[k].direction)
        if index and k == first:
            before = query.waypoints[index - 1]
            step = minus(load(waypoint.point), load(before.point))
            reach = 0.0  # of a unit cube along the segment: more than 1 where that runs aslant
            for axis in range(3):
                reach += abs(dot(row(query.boxes, CUBE_AXES + axis), direction))
            slack = waypoint.tolerance + before.tolerance
            if dot(step, direction) < -slack * reach - PROOF_SLACK:
                continue
        if direction_allowed(waypoint, direction):
            choices[listed].head, choices[listed].gap = k, -k
            listed += 1
    return listed


@inner
def add_waypoint_rows(lp: LengthLp, query: RouteQuery, waypoint: Record, k: int) -> None:
    """Make segment k pass through the waypoint's cube, so that no axis separates the two."""
    point, half = load(waypoint.point), waypoint.tolerance
    direction = load(lp.segments[k].direction)
    for index in range(3):
        axis = row(query.boxes, CUBE_AXES + index)
        axis = scaled(axis, 1.0 if dot(axis, direction) >= 0 else -1.0)
        add_row(lp, axis, dot(axis, point) - half, k + 1, NO_CORNER)
        add_row(lp, scaled(axis, -1.0), -dot(axis, point) - half, k, NO_CORNER)
        across = cross(axis, direction)
        if norm(across) > 1e-5:
            across, reach = scaled(across, 1 / norm(across)), 0.0
            for other in range(3):
                reach += half * abs(dot(across, row(query.boxes, CUBE_AXES + other)))
            at = dot(across, point)
            add_range(lp, across, at - reach, at + reach, k, NO_CORNER)
