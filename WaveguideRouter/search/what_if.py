"""Quick questions about one connection, whose answers are shown to the designer but not placed."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.problem import Connection, Problem, Waypoint
from WaveguideRouter.model.route import Outcome, Route
from WaveguideRouter.search.alternatives import alternatives
from WaveguideRouter.search.context import connection_graph_for
from WaveguideRouter.search.effort import PREVIEW
from WaveguideRouter.search.pinned_straights import Pins, possible_range
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.scene import Scene

PREVIEW_SECONDS = 0.5  # chosen so that a place without a route does not hold up a drag


class WhatIf:
    """Answers questions about the only connection of a problem, on any thread.

    The scene is kept between questions, so that the answers can follow the mouse. Every route that
    is returned has passed the checker.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem, (self._connection,) = problem, problem.connections
        self._lock = threading.Lock()  # an abandoned search may still be using the scene

    @cached_property
    def _scene(self) -> Scene:
        return Scene(self._problem)

    def refitted(
        self, route: Route, pins: Pins, waypoints: Sequence[Waypoint] | None = None
    ) -> Route | None:
        """Return the same bends with these pins and waypoints, or None if they do not fit."""
        with self._lock:
            return refit(self._through(waypoints), route, self._scene, pins=pins)

    def quick_route(
        self, waypoints: Sequence[Waypoint], seed: Route | None, watch: Watch | None
    ) -> Outcome:
        """Search for a route through these waypoints, quickly enough to follow a drag."""
        connection, options = self._through(waypoints), Options(time_limit=PREVIEW_SECONDS)
        with self._lock:
            return route_connection(
                connection, self._scene, (), options, watch, effort=PREVIEW, seed=seed
            )

    def alternatives(self, count: int, watch: Watch | None) -> list[Outcome]:
        """Return the best few different routes, or one outcome that says why there is none."""
        with self._lock:
            return alternatives(self._connection, self._scene, (), count, None, watch)

    def pin_range(self, route: Route, pins: Pins, straight: int) -> tuple[float, float] | None:
        """Return the shortest and the longest length that a straight can be pinned to."""
        with self._lock:
            return possible_range(self._connection, route, self._scene, pins, straight)

    def needs_custom_bends(self) -> bool:
        """Tell whether only custom bends, which are not allowed, can make the ports' angle."""
        problem = self._problem
        allowing = replace(problem, rules=replace(problem.rules, custom_bends=True))
        return (
            connection_graph_for(self._connection, problem) is None
            and connection_graph_for(self._connection, allowing) is not None
        )

    def _through(self, waypoints: Sequence[Waypoint] | None) -> Connection:
        given = self._connection.waypoints if waypoints is None else waypoints
        return replace(self._connection, waypoints=tuple(given))
