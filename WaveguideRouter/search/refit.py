"""Keeps a route's bends, and finds new lengths that suit the scene as it is now."""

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
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.context import (
    SearchContext,
    checker_for,
    connection_graph_for,
    first_margin,
)
from WaveguideRouter.search.exact_lengths import exact_routes
from WaveguideRouter.search.level_of_detail import DetailSelector
from WaveguideRouter.search.plans import Plans
from WaveguideRouter.search.port_misalignment import with_tilted_start, with_wider_end
from WaveguideRouter.space.scene import Scene

ENDLESS = 20_000.0  # mm, more than any satellite: a straight that can be this long has no limit


def refit(
    connection: Connection,
    route: Route,
    scene: Scene,
    guides: Sequence[Guide] = (),
    pins: Mapping[int, float] | None = None,
    stopped: Callable[[], bool] = never,
) -> Route | None:
    """Return a checked route, or None if these bends cannot do. `pins` sets straights by index.

    A route that is still valid stays as it is; otherwise it changes as little as its cost allows.
    """
    pins, port = pins or {}, connection.start
    if not all(0 <= length <= ENDLESS for length in pins.values()):
        return None

    def is_valid(candidate: Route) -> bool:
        pinned = all(abs(candidate.straights[k] - length) < 1e-3 for k, length in pins.items())
        return pinned and not checker_for(scene).check(connection, candidate, guides)

    moved = replace(route, start=Pose(port.point, port.direction, port.broad))

    def candidates() -> Iterator[Route]:
        yield from (route, moved)
        yield from _refitted(connection, route, scene, guides, pins, stopped)
        if with_wider_end(connection, scene.problem):
            tilted = with_tilted_start(connection, moved)
            yield from _refitted(tilted, route, scene, guides, pins, stopped)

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
    graph, port = connection_graph_for(connection, scene.problem), connection.start
    if graph is None:
        return
    moved = replace(route, start=Pose(port.point, port.direction, port.broad))
    reach = np.linalg.norm(moved.corners - port.point, axis=1).max() + sum(pins.values())
    detail = DetailSelector(connection, scene).needed(route, moved)
    margin = first_margin(connection) + reach
    context = SearchContext(connection, scene, guides, graph, margin, pins, detail, stopped)
    before, after = context.plan_of(route), context.plan_of(moved)
    if before is None or after is None:
        return
    # On the old side of everything if that can be; on any side if not.
    for ends in (before.segment_ends, after.segment_ends, before.segment_ends * np.nan):
        plans = Plans.hinted([(before.edges, ends)])
        for solution in context.solve(plans, math.inf, IterationBudget(2000)):
            yield from exact_routes(context, solution, route.segments)
