"""Detours: lengthening a route to a set true length, with as few more bends as will do."""

from __future__ import annotations

import math

from WaveguideRouter.search.fitting import Fit, Patience, fit_plans
from WaveguideRouter.search.hunt import Hunt
from WaveguideRouter.search.network import COST
from WaveguideRouter.search.rewiring import rewired

_ATTEMPTS = 12


def lengthen(hunt: Hunt, shortest: Fit) -> None:
    """Where no one detour has room for it all, add the length a part at a time."""
    course = hunt.course
    goal, longest = course.task.true_length
    fit, reached, aim = shortest, course.route(shortest.edges, shortest.corners).true_length, goal
    for _ in range(_ATTEMPTS):
        if hunt.stopped():
            return
        longer = _at_length(hunt, fit, (aim, longest if aim == goal else aim))
        if longer and aim == goal:
            return hunt.offer(longer)
        if longer:
            fit, reached, aim = longer[0], aim, goal
        elif reached < goal:
            aim = (reached + aim) / 2
        else:
            return  # too long already: another attempt would be the same one


def _at_length(hunt: Hunt, fit: Fit, lengths: tuple[float, float]) -> list[Fit]:
    course = hunt.course
    task = course.task._replace(true_length=lengths)
    bend = sorted(course.network.moves[:, COST])[:1]
    patience = Patience(60, hunt.effort.rounds)
    for extra in (None, 0, 2, 4):
        plans = (
            fit.as_plans()
            if extra is None
            else rewired(course.network, fit, task.max_bends, 4, extra * sum(bend))
        )
        fits, _ = fit_plans(
            course.network,
            task,
            course.obstacles,
            course.work,
            plans,
            math.inf,
            patience,
            hunt.stopped,
        )
        if fits:
            return fits
    return []
