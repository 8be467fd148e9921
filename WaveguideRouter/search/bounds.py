"""Bounds for the valid routes that the search does not list. No proof may claim more than these."""

from __future__ import annotations

import math

from WaveguideRouter.search.course import Course
from WaveguideRouter.search.custom import custom_cost
from WaveguideRouter.search.free_space import FreeSpace, crow_length
from WaveguideRouter.search.network import facets
from WaveguideRouter.search.task import END_BOX, HIGHEST, LOWEST
from WaveguideRouter.search.trueing import LEAN, is_out_of_true
from WaveguideRouter.space.scene import UNBOUNDED

_STEPS = 200_000


def unlisted_bound(course: Course) -> float:
    """Infinite if every valid route is made of catalogue bends and meets its ports exactly."""
    return min(_with_a_custom_bend(course), _leaning(course))


def _with_a_custom_bend(course: Course) -> float:
    rules, gauge = course.rules, course.connection.gauge
    if not (rules.custom_bends and rules.max_bends):
        return math.inf
    cheapest = min((custom_cost(gauge, bend) for bend in gauge.bends), default=0.0)
    return cheapest + rules.cost_per_mm * crow_length(course.open_task)


def _leaning(course: Course) -> float:
    """Set upright, a route that leans ends near its port, though it may leave the walls' layers."""
    connection, task = course.connection, course.open_task
    if not is_out_of_true(connection, course.scene.problem):
        return math.inf
    least = course.rules.cost_per_mm * crow_length(task)
    if not course.chart.complete:
        return least
    start, end = connection.start, connection.end
    span = math.dist(start.point, end.point) + math.hypot(*start.tolerance)
    span += math.hypot(*end.tolerance)
    boxes = task.boxes.copy()
    boxes[END_BOX + 3] += LEAN * math.radians(course.rules.angle_tolerance) * span
    boxes[LOWEST], boxes[HIGHEST] = -UNBOUNDED, UNBOUNDED
    slopes = facets(course.chart) @ course.frames[0].T
    wide = FreeSpace(course.network, task._replace(boxes=boxes), course.work, slopes)
    return max(least, wide.cheapest(1, math.inf, _STEPS, course.stopped).floor)
