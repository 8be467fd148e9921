"""Handles ports that are very slightly out of square, as imported ones often are.

No route meets such ports exactly, and one that lay in a plane would need three more bends to make
up a few hundredths of a millimetre. So the whole route may tilt, within the angle tolerance.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from WaveguideRouter.check.violation import Rule, Violation
from WaveguideRouter.model.frames import vector
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.orientation_graph import misalignment
from WaveguideRouter.search.wall_failure_reasons import misses_at

# Less than this is the rounding of a file (degrees).
_ALIGNED = 2e-3
# At each end a route may tilt and roll, which adds up to less than so many angle tolerances.
MAX_TILT = 1.5


def is_misaligned(connection: Connection, problem: Problem) -> bool:
    """Return whether no route meets both ports exactly, though a tilted one may pass."""
    return (
        _ALIGNED < misalignment(connection, problem) <= 2 * MAX_TILT * problem.rules.angle_tolerance
    )


def may_tilt_clear(connection: Connection, problem: Problem, fault: Violation, run: float) -> bool:
    """Return whether a tilt might avoid this fault of a port's straight, which is `run` long."""
    if not is_misaligned(connection, problem):
        return False
    slack = (
        MAX_TILT * math.radians(problem.rules.angle_tolerance) * (run + connection.gauge.outer[0])
    )
    if fault.rule is Rule.CLEARANCE:
        return (fault.gap or 0.0) + slack >= problem.rules.clearance
    if fault.rule is Rule.ATTACHMENT and fault.point and problem.walls:
        return misses_at(problem, fault.point)[0].distance <= slack
    return True


def with_wider_end(connection: Connection, problem: Problem) -> Connection | None:
    """Widen the end's tolerance by what a tilt can make up. Return None if there is no need."""
    start, end, tolerance = connection.start, connection.end, problem.rules.angle_tolerance
    slack = 0.7 * math.radians(tolerance) * math.dist(start.point, end.point)
    if not _ALIGNED < misalignment(connection, problem) <= tolerance or min(end.tolerance) >= slack:
        return None
    return replace(connection, end=replace(end, tolerance=vector(np.maximum(end.tolerance, slack))))


def with_tilted_start(connection: Connection, route: Route) -> Connection:
    """Turn the start so that the plane, or the line, of the route holds the end port."""
    start = connection.start
    span = np.subtract(connection.end.point, start.point)
    _, weights, axes = np.linalg.svd(route.frames[:, :, 2], full_matrices=False)
    reachable = span @ axes[weights > 1e-6].T @ axes[weights > 1e-6]
    turn = np.cross(reachable, span) / (span @ span + 1e-12)
    direction, broad = (vector(v + np.cross(turn, v)) for v in (start.direction, start.broad))
    return replace(connection, start=replace(start, direction=direction, broad=broad))
