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
from WaveguideRouter.rf.limits import has_limits
from WaveguideRouter.search.bend_sizes import widened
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
from WaveguideRouter.search.tuning import Tuner, without_limits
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
    Limits on its signal may change the sizes of its bends.
    """
    pins = pins or {}
    if not all(0 <= length <= ENDLESS for length in pins.values()):
        return None

    def is_valid(candidate: Route) -> bool:
        pinned = all(abs(candidate.straights[k] - length) < 1e-3 for k, length in pins.items())
        return pinned and not checker_for(scene).check(connection, candidate, guides)

    moved = _from_its_port(connection, route)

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
    is_limited = has_limits(connection, scene.problem.loss)
    plain = without_limits(connection) if is_limited else connection
    if (context := context_around(plain, route, scene, guides, pins, stopped)) is None:
        return
    tuner = Tuner(context, connection) if is_limited else None
    if any(bend.matches(each) for each in plain.gauge.gentle_bends for bend in route.bends):
        context = widened(context)
    context = tuner.context if tuner else context
    before, after = context.plan_of(route), context.plan_of(_from_its_port(connection, route))
    if before is None or after is None:
        return
    if tuner and connection.phase_target:
        yield from filter(None, (tuner.tuned(each) for each in (before, after)))
        return
    # On the old side of everything if that can be; on any side if not.
    for ends in (before.segment_ends, after.segment_ends, before.segment_ends * np.nan):
        plans = Plans.hinted([(before.edges, ends)])
        for solution in context.solve(plans, math.inf, IterationBudget(2000)):
            yield from exact_routes(context, solution, route.segments)
            if tuner and (tuned := tuner.tuned(solution)):
                yield tuned
    if tuner:  # Tighter bends may fit where the old ones do not.
        plans = Plans.hinted(
            [(before.edges % max(context.graph.first[-1], 1), before.segment_ends)]
        )
        yield from filter(
            None, map(tuner.tuned, context.solve(plans, math.inf, IterationBudget(200)))
        )


def context_around(
    connection: Connection,
    route: Route,
    scene: Scene,
    guides: Sequence[Guide],
    pins: Mapping[int, float],
    stopped: Callable[[], bool],
) -> SearchContext | None:
    """Return one that has loaded all that is near a route, or None if there is no graph."""
    if (graph := connection_graph_for(connection, scene.problem)) is None:
        return None
    moved = _from_its_port(connection, route)
    reach = np.linalg.norm(moved.corners - moved.start.point, axis=1).max() + sum(pins.values())
    detail = DetailSelector(connection, scene).needed(route, moved)
    margin = first_margin(connection) + reach
    return SearchContext(connection, scene, guides, graph, margin, pins, detail, stopped)


def _from_its_port(connection: Connection, route: Route) -> Route:
    port = connection.start
    return replace(route, start=Pose(port.point, port.direction, port.broad))
