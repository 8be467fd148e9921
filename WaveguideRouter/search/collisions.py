"""Clashes: where the current lengths of a plan break a rule, and the rows that would mend them."""

import math
from typing import NamedTuple

from WaveguideRouter.compiled import inner
from WaveguideRouter.model.frames import Array
from WaveguideRouter.search.length_lp import BOUND, FRAME, HEAD, ORIGIN, TAIL, add_range, add_row
from WaveguideRouter.search.route_query import CUBE_AXES, HEADING, TOLERANCE, RouteQuery
from WaveguideRouter.search.separating_planes import GAP, probe_of, radius_of, separating_planes
from WaveguideRouter.space.obstacle_tree import AT_END, AT_START, CENTRELINE_ONLY, ObstacleTree
from WaveguideRouter.space.rays import TOUCH, applies, next_near
from WaveguideRouter.space.vectors import cross, dot, norm, put, row, scaled

# Of a mesh, a few triangles at a time say enough.
_PER_PIECE = 4


class Hints(NamedTuple):
    """Segments known to be clear. One that follows a hint passes each obstacle on its side."""

    segments: Array  # (2 * hints, 3): the two ends of each
    planes: Array  # (hints, k, 4): the planes along each that have been needed so far
    counts: Array  # (hints,)
    min_gap: float  # a hint nearer an obstacle than this does not decide the side


@inner
def add_plane(rows: Array, count: int, planes: Array, index: int) -> int:
    head, tail = int(planes[index, HEAD]), int(planes[index, TAIL])
    return add_row(rows, count, row(planes, index), planes[index, BOUND], head, tail)


@inner
def hinted_rows(hints: Hints, follows: Array, segments: int, rows: Array, count: int) -> int:
    for k in range(segments):
        hint = follows[k]
        if hint >= 0:
            planes = hints.planes[hint]
            for index in range(hints.counts[hint]):
                count = add_row(rows, count, row(planes, index), planes[index, BOUND], k, ORIGIN)
    return count


@inner
def obstacle_collision(
    obstacles: ObstacleTree,
    zones: Array,
    clearance: float,
    hints: Hints,
    follows: Array,
    segments: int,
    legs: Array,
    pieces: Array,
    corners: Array,
    planes: Array,
    rows: Array,
    count: int,
) -> tuple[int, int, int]:
    """Add the rows that hints decide. Of the other clashes, return the deepest: piece, obstacle."""
    deepest, worst_piece, worst_other = 0.0, -1, -1
    for piece in range(2 * segments - 1):
        k, is_bend = piece // 2, piece % 2
        ends = row(corners, k), row(corners, k + 1)
        exempt = CENTRELINE_ONLY if is_bend else AT_START * (k == 0) + AT_END * (k == segments - 1)
        hint = follows[k] if follows[k + is_bend] >= 0 else -1
        probe, zone = probe_of(pieces, piece, ends, clearance + TOUCH), zones[int(legs[k, FRAME])]
        other, found = -1, 0
        while found < _PER_PIECE:
            other = next_near(obstacles.tree, other, probe)
            if other < 0:
                break
            if not applies(obstacles.spans, other, zone, exempt):
                continue
            _, best = separating_planes(
                obstacles, pieces, piece, ends, other, corners, clearance, -TOUCH, planes
            )
            gap = planes[best, GAP]
            if gap >= -TOUCH:
                continue
            found += 1
            if hint >= 0:
                known = row(hints.segments, 2 * hint), row(hints.segments, 2 * hint + 1)
                _, best = separating_planes(
                    obstacles, pieces, piece, known, other, corners, clearance, math.inf, planes
                )
                if planes[best, GAP] >= hints.min_gap and count < len(rows):
                    count = add_plane(rows, count, planes, best)
                    runs_along = not is_bend and abs(dot(row(planes, best), row(legs, k))) < 1e-9
                    kept = hints.counts[hint]
                    if runs_along and kept < hints.planes.shape[1]:
                        put(hints.planes[hint], kept, row(planes, best))
                        hints.planes[hint, kept, BOUND] = planes[best, BOUND]
                        hints.counts[hint] += 1
                    continue
            if gap < deepest:
                deepest, worst_piece, worst_other = gap, piece, other
    return count, worst_piece, worst_other


@inner
def self_collision(
    obstacles: ObstacleTree,
    segments: int,
    pieces: Array,
    corners: Array,
    planes: Array,
    stride: int,
) -> tuple[int, int]:
    """Two pieces that cross, as for `separating_planes`. A stride of 2 looks at straights alone."""
    # No bend exceeds 90°, so pieces closer than four in the sequence cannot meet.
    for piece in range(4, 2 * segments - 1, stride):
        ends = row(corners, piece // 2), row(corners, piece // 2 + 1)
        a, b, radius = ends[piece % 2], ends[1], radius_of(pieces, piece)
        for other in range(0, piece - 3, stride):
            c, d = row(corners, (other + 1) // 2), row(corners, other // 2 + 1)
            reach = radius + radius_of(pieces, other)
            for k in range(3):
                if min(a[k], b[k]) - max(c[k], d[k]) > reach:
                    break
                if min(c[k], d[k]) - max(a[k], b[k]) > reach:
                    break
            else:
                _, best = separating_planes(
                    obstacles, pieces, piece, ends, -other - 1, corners, 0.0, -TOUCH, planes
                )
                if planes[best, GAP] < -TOUCH:
                    return piece, -other - 1
    return -1, -1


@inner
def waypoint_rows(
    query: RouteQuery, waypoint: int, k: int, legs: Array, rows: Array, count: int
) -> int:
    """Segment k passes through the waypoint's cube: no axis separates the two."""
    point, half = row(query.waypoints, waypoint), query.waypoints[waypoint, TOLERANCE]
    direction = row(legs, k)
    for index in range(3):
        axis = row(query.boxes, CUBE_AXES + index)
        axis = scaled(axis, 1.0 if dot(axis, direction) >= 0 else -1.0)
        count = add_row(rows, count, axis, dot(axis, point) - half, k + 1, ORIGIN)
        count = add_row(rows, count, scaled(axis, -1.0), -dot(axis, point) - half, k, ORIGIN)
        across = cross(axis, direction)
        size = norm(across)
        if size > 1e-5:
            across, reach = scaled(across, 1 / size), 0.0
            for other in range(3):
                reach += half * abs(dot(across, row(query.boxes, CUBE_AXES + other)))
            at = dot(across, point)
            count = add_range(rows, count, across, at - reach, at + reach, k, ORIGIN)
    return count


@inner
def direction_allowed(
    query: RouteQuery, waypoint: int, direction: tuple[float, float, float]
) -> bool:
    """A heading's length is the cosine of the angle by which it may be missed, inverted."""
    x, y = query.waypoints[waypoint, HEADING], query.waypoints[waypoint, HEADING + 1]
    heading = x, y, query.waypoints[waypoint, HEADING + 2]
    return dot(heading, heading) == 0 or dot(heading, direction) >= 1
