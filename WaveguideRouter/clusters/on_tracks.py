"""Routes a whole cluster on tracks, by ripping up a few members at a time and trying other orders.

Tracks lie a pitch apart, so no route wastes the room of a neighbour. That is what fills a window
to its last place.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.search.context import SearchContext, checker_for
from WaveguideRouter.search.track_routes import Path, TrackRouter, suits_tracks
from WaveguideRouter.space.tracks import occupy

# Chosen on generated windows and crowds: the members that are ripped up at once; the random part of
# a bend's cost on one plane, and the temperature at the start, both as shares of a bend's cost.
_MOST_RIPPED, _NOISE, _TEMPERATURE = 4, 0.03, 0.1
_UNROUTED = 4  # times the dearest member's cost
_MOST_NODES = 40_000
_SEARCH_WORK = 500  # states that take as long as the rest of one search


def least_square_cost(context: SearchContext) -> float:
    """Return a lower bound for a route of right angles."""
    span = np.abs(context.stops[-1] - context.stops[0]).sum()
    return float(context.query.cost_per_mm * span + context.graph.to_goal[0]["cost"])


def routes_on_tracks(
    members: Sequence[SearchContext], guides: Sequence[Guide], to_beat: float, work: int,
    random: np.random.Generator, is_accepted: Callable[[], bool],
) -> dict[str, Route]:  # fmt: skip
    """Return checked routes; none if tracks do not suit, or cannot cost less than `to_beat`."""
    if len({each.connection.gauge for each in members}) > 1 or not all(map(suits_tracks, members)):
        return {}
    router = TrackRouter.among(_region_of(members, guides), members, _MOST_NODES)
    if router is None or (cluster := _TrackCluster(router, random)).least_total > to_beat:
        return {}
    laid: list[Guide] = []
    for index, path in enumerate(cluster.solve(work, is_accepted)):
        connection, checker = members[index].connection, checker_for(members[index].scene)
        route = router.route(index, path) if path else None
        if route and not checker.check(connection, route, [*guides, *laid]):
            laid.append(Guide(connection.name, connection.gauge, route))
    return {guide.name: guide.route for guide in laid}


def _region_of(members: Sequence[SearchContext], guides: Sequence[Guide]) -> SearchContext:
    """Return a context that has loaded what is near any member, and belongs to none."""
    first, corners = members[0], np.array([each.extent for each in members]).reshape(-1, 3)
    beyond = np.maximum(first.stops.min(axis=0) - corners, corners - first.stops.max(axis=0))
    given = replace(first.connection, name=""), first.scene, guides, first.connection_graph
    return SearchContext(*given, float(beyond.max()), None, first.detail, first.stopped)


class _TrackCluster:
    def __init__(self, router: TrackRouter, random: np.random.Generator) -> None:
        self._router, self._random, count = router, random, len(router.members)
        self._exits = [router.exits(k) for k in range(count)]
        self._paths: list[Path | None] = [None] * count
        self._bend_cost, self._searches = max(float(router.turns["cost"].min()), 1e-3), 0
        self._least = []
        for k in range(count):
            occupy(router.tracks, self._exits[k], 1 << k, True)
        for k in range(count):
            router.learn_bounds(k)
            path = router.cheapest(k, ~(1 << k))
            self._least.append(path.cost if path else math.inf)
        self._open = [k for k in range(count) if self._least[k] < math.inf]
        self._unrouted = _UNROUTED * max((self._least[k] for k in self._open), default=0.0)

    @property
    def least_total(self) -> float:
        """No paths on these tracks cost less."""
        return sum(self._least)

    def solve(self, work: int, is_accepted: Callable[[], bool]) -> list[Path | None]:
        """Return the best paths that so many expanded states lead to."""
        random, best, least, began = self._random, list(self._paths), math.inf, self._work
        stopped = self._router.members[0].stopped
        self._reroute(sorted(self._open, key=self._least.__getitem__), math.inf)
        while True:
            excess = np.array([self._excess(k) for k in self._open])
            if excess.sum() < least - 1e-6:
                best, least = list(self._paths), excess.sum()
            left = 1 - (self._work - began) / work
            if left <= 0 or least < 1e-3 or stopped() or (all(best) and is_accepted()):
                return best
            weights = np.minimum(excess, 4 * self._bend_cost) + self._bend_cost / 3
            first = self._open[np.searchsorted(weights.cumsum(), random.random() * weights.sum())]
            others = [k for k in random.permutation(self._open).tolist() if k != first]
            ripped = [first, *others[: random.integers(1, _MOST_RIPPED)]]
            heat = _TEMPERATURE * self._bend_cost * left
            self._reroute(ripped, -heat * math.log(1 - random.random()) + 1e-3)

    @property
    def _work(self) -> int:
        return self._router.expanded + _SEARCH_WORK * self._searches

    def _excess(self, index: int) -> float:
        path = self._paths[index]
        return (path.cost if path else self._unrouted) - self._least[index]

    def _reroute(self, ripped: list[int], allowed: float) -> None:
        """Route these again in this order. Undo it if their cost rises by more than is allowed."""
        before = [self._paths[k] for k in ripped]
        allowed += sum(map(self._excess, ripped))
        for k in ripped:
            self._put(k, None)
        for k in ripped:
            # Equally cheap paths are many, and only some leave room for the next member.
            noise = self._random.random(self._router.tracks.planes.shape)
            noise *= _NOISE * self._bend_cost
            cutoff = self._least[k] + allowed + 10 * _NOISE * self._bend_cost
            path = self._router.cheapest(k, ~(1 << k), cutoff, noise)
            self._searches += 1
            self._put(k, None if path is None or path.crosses_itself else path)
            allowed -= self._excess(k)
            if allowed < 0:
                for member, old in zip(ripped, before, strict=True):
                    self._put(member, old)
                return

    def _put(self, index: int, path: Path | None) -> None:
        tracks, old = self._router.tracks, self._paths[index]
        if old:
            occupy(tracks, old.boxes, 1 << index, False)
        if old or path:
            occupy(tracks, path.boxes if path else self._exits[index], 1 << index, True)
        self._paths[index] = path
