"""Trueing: ports that are a hair out of square, as imported ones are.

No route meets such ports exactly, and one that lay in a plane would need three more bends to make
up a few hundredths of a millimetre. So the whole route may lean, within the angle tolerance.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from WaveguideRouter.model.frames import vector
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.orientations import goal_frame, graph_for, section_errors

# Less than this is the rounding of a file (degrees).
_TRUE = 2e-3


def loosened(connection: Connection, problem: Problem) -> Connection | None:
    """With an end box as wide as leaning could make up for; None if the ports are true."""
    frames, tolerance = graph_for(connection, problem, True).frames, problem.rules.angle_tolerance
    error = section_errors(frames, connection.start.frame.T @ goal_frame(connection)).min()
    start, end = connection.start, connection.end
    give = 0.7 * math.radians(tolerance) * math.dist(start.point, end.point)
    if not _TRUE < error <= tolerance or min(end.tolerance) >= give:
        return None
    return replace(connection, end=replace(end, tolerance=vector(np.maximum(end.tolerance, give))))


def leaning(connection: Connection, route: Route) -> Connection:
    """With the start turned so that the plane, or the line, of the route holds the end port."""
    start = connection.start
    span = np.subtract(connection.end.point, start.point)
    _, weights, axes = np.linalg.svd(route.frames[:, :, 2], full_matrices=False)
    reachable = span @ axes[weights > 1e-6].T @ axes[weights > 1e-6]
    turn = np.cross(reachable, span) / (span @ span + 1e-12)
    direction, broad = (vector(v + np.cross(turn, v)) for v in (start.direction, start.broad))
    return replace(connection, start=replace(start, direction=direction, broad=broad))
