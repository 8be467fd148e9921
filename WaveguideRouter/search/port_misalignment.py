"""Trueing: ports that are a hair out of square, as imported ones are.

No route meets such ports exactly, and one that lay in a plane would need three more bends to make
up a few hundredths of a millimetre. So the whole route may lean, within the angle tolerance.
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
    """No route meets both ports exactly, but the angle tolerance may let one pass."""
    return (
        _ALIGNED < misalignment(connection, problem) <= 2 * MAX_TILT * problem.rules.angle_tolerance
    )


def may_tilt_clear(connection: Connection, problem: Problem, fault: Violation, run: float) -> bool:
    """Might a route that leans escape this fault of a port's straight, which is `run` long?"""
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
    """With an end box as wide as leaning could make up for; None if the ports are true."""
    start, end, tolerance = connection.start, connection.end, problem.rules.angle_tolerance
    slack = 0.7 * math.radians(tolerance) * math.dist(start.point, end.point)
    if not _ALIGNED < misalignment(connection, problem) <= tolerance or min(end.tolerance) >= slack:
        return None
    return replace(connection, end=replace(end, tolerance=vector(np.maximum(end.tolerance, slack))))


def with_tilted_start(connection: Connection, route: Route) -> Connection:
    """With the start turned so that the plane, or the line, of the route holds the end port."""
    start = connection.start
    span = np.subtract(connection.end.point, start.point)
    _, weights, axes = np.linalg.svd(route.frames[:, :, 2], full_matrices=False)
    reachable = span @ axes[weights > 1e-6].T @ axes[weights > 1e-6]
    turn = np.cross(reachable, span) / (span @ span + 1e-12)
    direction, broad = (vector(v + np.cross(turn, v)) for v in (start.direction, start.broad))
    return replace(connection, start=replace(start, direction=direction, broad=broad))
