"""Finds the best few routes that a designer would call different from each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from WaveguideRouter.model.control import Options, Stopped, Watch, stoppable
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.rf.limits import has_limits
from WaveguideRouter.search.bend_replacement import with_bends_replaced
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.effort import FULL, QUICK
from WaveguideRouter.search.plans import Solution
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.route_search import RouteSearch
from WaveguideRouter.search.router import Router, route_connection
from WaveguideRouter.search.tuning import without_limits
from WaveguideRouter.space.scene import Scene

# An alternative costs at most this many times the best, and somewhere runs at least this many
# broad sides away from every better one. Both are judgements of what a designer wants to be shown.
_MAX_COST_RATIO, _APART = 1.5, 2.5
_DIVERTING = replace(QUICK, last_resort=())


def alternatives(
    connection: Connection,
    scene: Scene,
    guides: Sequence[Guide] = (),
    count: int = 5,
    options: Options | None = None,
    watch: Watch | None = None,
) -> list[Outcome]:
    """Return checked routes, the router's own first, or else one outcome with the reason."""
    if has_limits(connection, scene.problem.loss):
        return _tuned(connection, scene, guides, count, options, watch)
    router = Router(connection, scene, guides, options, watch, FULL)
    outcomes = [router.run()]
    search = router.search
    if search is None or search.best is None or count <= 1:
        return outcomes
    chosen, apart = [search.best.corners], _APART * connection.gauge.outer[0]

    def is_new(corners: Array) -> bool:
        return all(_distance(corners, other) >= apart for other in chosen)

    others = []
    candidates = [each for each in search.solutions if each.cost < search.cost * _MAX_COST_RATIO]
    with suppress(Stopped), stoppable(search.stopped):
        candidates += _candidates(search, search.best)
        candidates += _diverted(search, count, router)
    for solution in sorted(candidates, key=lambda solution: solution.cost):
        wanted = len(chosen) < count and is_new(solution.corners)
        route = search.valid_route(solution) if wanted else None
        # The exact lengths may pull it back onto a route that is listed already.
        if route and is_new(scene.local(route.corners)):
            chosen.append(scene.local(route.corners))
            others.append(router.outcome(search, route))
    return outcomes + sorted(others, key=lambda outcome: outcome.cost or 0.0)


def _tuned(
    connection: Connection, scene: Scene, guides: Sequence[Guide], count: int,
    options: Options | None, watch: Watch | None,
) -> list[Outcome]:  # fmt: skip
    """Return the router's own route, and those without the limits that can be tuned to them."""
    first = route_connection(connection, scene, guides, options, watch)
    if first.route is None:
        return [first]
    chosen, apart = [first.route], _APART * connection.gauge.outer[0]
    unseen = Watch(stop=(watch or Watch()).stop)
    for each in alternatives(without_limits(connection), scene, guides, count + 1, options, unseen):
        route = each.route and refit(connection, each.route, scene, guides)
        if route and all(_distance(route.corners, other.corners) >= apart for other in chosen):
            chosen.append(route)
    rate = scene.problem.rules.cost_per_mm
    others = (
        replace(first, status=Status.FEASIBLE, route=r, cost=r.cost(rate)) for r in chosen[1:]
    )
    return [first, *sorted(others, key=lambda outcome: outcome.cost or 0.0)][:count]


def _candidates(search: RouteSearch, best: Solution) -> list[Solution]:
    context, cutoff = search.context, best.cost * _MAX_COST_RATIO
    batches = [
        search.free_space.cheapest(600, cutoff, FULL.steps, search.stopped).plans,
        with_bends_replaced(
            context.graph, best, context.query.max_bends, 3, (cutoff - best.cost) / 2
        ),
        *(search.beam_search.run(settings, cutoff, search.stopped) for settings in FULL.beams[:2]),
    ]
    budget = IterationBudget(30, FULL.rounds, margin=cutoff)
    found = [solution for plans in batches for solution in context.solve(plans, cutoff, budget)]
    return [solution for solution in found if solution.cost < cutoff]


def _diverted(search: RouteSearch, count: int, router: Router) -> Iterator[Solution]:
    """Block the middle of each route in turn, to find a way on an obstacle's far side."""
    context, route = search.context, search.route
    connection, guides = context.connection, list(context.guides)
    size = 2 * _APART * connection.gauge.outer[0]
    for _ in range(count):
        if route is None or search.stopped():
            return
        reached = np.append(0.0, np.cumsum(route.segments))
        middle = np.array([np.interp(reached[-1] / 2, reached, axis) for axis in route.corners.T])
        frame = route.frames[np.searchsorted(reached, reached[-1] / 2) - 1]
        bar = Route(Pose.of(middle - frame[:, 2] * size / 2, frame), (size,), ())
        guides.append(
            Guide(f"{connection.name} bar", replace(connection.gauge, outer=(size, size)), bar)
        )
        options, watch = Options(time_limit=router.time_left), Watch(stop=router.watch.stop)
        route = route_connection(
            connection, context.scene, guides, options, watch, effort=_DIVERTING
        ).route
        solution = context.plan_of(route) if route else None
        if solution and solution.cost < search.cost * _MAX_COST_RATIO:
            yield search.improve(solution, 0)


def _distance(first: Array, second: Array) -> float:
    """Return the farthest that either centreline strays from the other."""
    return max(_stray(first, second), _stray(second, first))


def _stray(corners: Array, other: Array) -> float:
    points = np.vstack([corners, (corners[1:] + corners[:-1]) / 2])[:, None] - other[:-1]
    steps = np.diff(other, axis=0)
    shares = np.clip((points * steps).sum(axis=2) / ((steps * steps).sum(axis=1) + 1e-12), 0, 1)
    return float(np.linalg.norm(points - shares[:, :, None] * steps, axis=2).min(axis=1).max())
