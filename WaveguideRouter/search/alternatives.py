"""Alternatives: the best few routes that a designer would call different."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from WaveguideRouter.model.control import Options, Stopped, Watch, stoppable
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Outcome, Route
from WaveguideRouter.search.effort import FULL, QUICK
from WaveguideRouter.search.fitting import Fit, Patience
from WaveguideRouter.search.hunt import Hunt
from WaveguideRouter.search.rewiring import rewired
from WaveguideRouter.search.router import Router, route_connection
from WaveguideRouter.space.scene import Scene

# An alternative costs at most this many times the best, and somewhere runs at least this many
# broad sides away from every better one.
_DEAREST, _APART = 1.5, 2.5
_DIVERTING = replace(QUICK, last_resort=())


def alternatives(
    connection: Connection,
    scene: Scene,
    guides: Sequence[Guide] = (),
    count: int = 5,
    options: Options | None = None,
    watch: Watch | None = None,
) -> list[Outcome]:
    """Checked routes, the router's own first and then by cost; or one outcome with the reason."""
    router = Router(connection, scene, guides, options, watch, FULL)
    outcomes = [router.run()]
    hunt = router.hunt
    if hunt is None or hunt.best is None or count <= 1:
        return outcomes
    chosen, apart = [hunt.best.corners], _APART * connection.gauge.outer[0]

    def is_new(corners: Array) -> bool:
        return all(_distance(corners, other) >= apart for other in chosen)

    others = []
    candidates = [fit for fit in hunt.fits if fit.cost < hunt.cost * _DEAREST]
    with suppress(Stopped), stoppable(hunt.stopped):
        candidates += _candidates(hunt, hunt.best)
        candidates += _diverted(hunt, count, router)
    for fit in sorted(candidates, key=lambda fit: fit.cost):
        route = hunt.valid_route(fit) if len(chosen) < count and is_new(fit.corners) else None
        # Settling may pull it back onto a route that is listed already.
        if route and is_new(scene.local(route.corners)):
            chosen.append(scene.local(route.corners))
            others.append(router.outcome(hunt, route))
    return outcomes + sorted(others, key=lambda outcome: outcome.cost or 0.0)


def _candidates(hunt: Hunt, best: Fit) -> list[Fit]:
    course, cutoff = hunt.course, best.cost * _DEAREST
    batches = [
        hunt.free_space.cheapest(600, cutoff, FULL.steps, hunt.stopped).plans,
        rewired(course.network, best, course.task.max_bends, 3, (cutoff - best.cost) / 2),
        *(hunt.sweeper.run(sweep, cutoff, hunt.stopped) for sweep in FULL.sweeps[:2]),
    ]
    patience = Patience(30, FULL.rounds, margin=cutoff)
    found = [fit for plans in batches for fit in course.fit(plans, cutoff, patience)]
    return [fit for fit in found if fit.cost < cutoff]


def _diverted(hunt: Hunt, count: int, router: Router) -> Iterator[Fit]:
    """Bar the middle of each route in turn: that finds the same bends on an obstacle's far side."""
    course, route = hunt.course, hunt.route
    connection, guides = course.connection, list(course.guides)
    size = 2 * _APART * connection.gauge.outer[0]
    for _ in range(count):
        if route is None or hunt.stopped():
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
            connection, course.scene, guides, options, watch, effort=_DIVERTING
        ).route
        fit = course.plan(route) if route else None
        if fit and fit.cost < hunt.cost * _DEAREST:
            yield hunt.polish(fit, 0)


def _distance(first: Array, second: Array) -> float:
    """The farthest that either centreline strays from the other."""
    return max(_stray(first, second), _stray(second, first))


def _stray(corners: Array, other: Array) -> float:
    points = np.vstack([corners, (corners[1:] + corners[:-1]) / 2])[:, None] - other[:-1]
    steps = np.diff(other, axis=0)
    shares = np.clip((points * steps).sum(axis=2) / ((steps * steps).sum(axis=1) + 1e-12), 0, 1)
    return float(np.linalg.norm(points - shares[:, :, None] * steps, axis=2).min(axis=1).max())
