"""Refitting: a route's own bends, with lengths that suit the scene as it is now."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from WaveguideRouter.model.control import Stopped, never, stoppable
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.search.course import Course
from WaveguideRouter.search.detailing import Detailing
from WaveguideRouter.search.fitting import Patience, Plans
from WaveguideRouter.search.preparation import chart_for, checker_for, first_margin
from WaveguideRouter.search.settling import settled
from WaveguideRouter.search.trueing import leaning, loosened
from WaveguideRouter.space.scene import Scene


def refit(
    connection: Connection,
    route: Route,
    scene: Scene,
    guides: Sequence[Guide] = (),
    pins: Mapping[int, float] | None = None,
    stopped: Callable[[], bool] = never,
) -> Route | None:
    """A checked route, or None if these bends no longer fit. `pins` sets straights by index.

    A route that is still valid stays as it is; otherwise it changes as little as its cost allows.
    """
    pins, port = pins or {}, connection.start

    def is_valid(candidate: Route) -> bool:
        pinned = all(abs(candidate.straights[k] - length) < 1e-3 for k, length in pins.items())
        return pinned and not checker_for(scene).check(connection, candidate, guides)

    moved = replace(route, start=Pose(port.point, port.direction, port.broad))

    def candidates() -> Iterator[Route]:
        yield from (route, moved)
        yield from _refitted(connection, route, scene, guides, pins, stopped)
        if loosened(connection, scene.problem):
            yield from _refitted(leaning(connection, moved), route, scene, guides, pins, stopped)

    with suppress(Stopped), stoppable(stopped):
        return next(filter(is_valid, candidates()), None)
    return None


def _refitted(
    connection: Connection,
    route: Route,
    scene: Scene,
    guides: Sequence[Guide],
    pins: Mapping[int, float],
    stopped: Callable[[], bool],
) -> Iterator[Route]:
    chart, port = chart_for(connection, scene.problem), connection.start
    if chart is None:
        return
    moved = replace(route, start=Pose(port.point, port.direction, port.broad))
    reach = np.linalg.norm(moved.corners - port.point, axis=1).max() + sum(pins.values())
    detail = Detailing(connection, scene).needed(route, moved)
    margin = first_margin(connection) + reach
    course = Course(connection, scene, guides, chart, margin, pins, detail, stopped)
    before, after = course.plan(route), course.plan(moved)
    if before is None or after is None:
        return
    # On the old side of everything if that can be; on any side if not.
    for ends in (before.segments, after.segments, before.segments * np.nan):
        for fit in course.fit(Plans.hinted([(before.edges, ends)]), math.inf, Patience(2000)):
            yield from settled(course, fit, route.segments)
