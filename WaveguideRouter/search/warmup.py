"""Compiling the router ahead of its first use. Importing this module compiles nothing."""

from __future__ import annotations

import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from WaveguideRouter import kernel_cache

if TYPE_CHECKING:
    from WaveguideRouter.model.problem import Connection
    from WaveguideRouter.space.scene import Scene


class WarmUp:
    """Calling it routes a small problem, which must reach every compiled loop of some packages."""

    def __init__(self, packages: tuple[str, ...], route_sample: Callable[[], None]) -> None:
        self._packages, self._route_sample = packages, route_sample
        self._lock, self._is_loaded = threading.Lock(), False

    def is_compiled(self) -> bool:
        """Return whether the compiled code is in the cache, so that a call only loads it."""
        return self._is_loaded or all(map(kernel_cache.is_sealed, self._folders()))

    def __call__(self) -> None:
        with self._lock:
            if self._is_loaded:
                return
            if self.is_compiled():
                self._route_sample()
            else:
                with kernel_cache.filling(self._folders()):
                    self._route_sample()
            self._is_loaded = True

    def _folders(self) -> list[Path]:
        from WaveguideRouter.compiled import kernel_folder

        return [kernel_folder(package) for package in self._packages]


def sample() -> tuple[Scene, tuple[Connection, ...]]:
    """Return a unit on a wall, and two connections that both want the same way round it."""
    import numpy as np

    from WaveguideRouter.model.gauge import Gauge
    from WaveguideRouter.model.pieces import EBend, HBend
    from WaveguideRouter.model.problem import Component, Connection, Port, Problem, Wall
    from WaveguideRouter.space.polytope import CUBE
    from WaveguideRouter.space.scene import Scene

    bends = HBend(90, radius=15, cost=100), EBend(90, radius=10, cost=100)
    gauge = Gauge("sample", (19, 9), (20, 10), bends)
    start, end = (
        Port((20, 150, 40), (1, 0, 0), (0, 1, 0)),
        Port((380, 150, 40), (-1, 0, 0), (0, 1, 0)),
    )
    wall = Wall("wall", ((0, 0, 0), (400, 0, 0), (400, 300, 0), (0, 300, 0)), (0, 0, 1), 150)
    unit = Component("unit", CUBE * 40 + np.array([200, 150, 40]))
    connections = tuple(Connection(name, gauge, start, end) for name in ("first", "second"))
    return Scene(Problem(walls=(wall,), components=(unit,))), connections


def _route_sample() -> None:
    import numpy as np

    from WaveguideRouter.model.route import Guide
    from WaveguideRouter.search.context import SearchContext, connection_graph_for
    from WaveguideRouter.search.effort import PREVIEW
    from WaveguideRouter.search.router import route_connection
    from WaveguideRouter.search.signal_estimates import BendTable, reflections
    from WaveguideRouter.search.track_routes import TrackRouter
    from WaveguideRouter.space.clipping import boxes_in_cells
    from WaveguideRouter.space.tracks import occupy

    boxes_in_cells(np.zeros((1, 6)), np.zeros((1, 3, 3)), np.zeros(3), np.ones(3), np.ones(3, int))
    (scene, connections), guides = sample(), list[Guide]()
    for each in connections:
        route = route_connection(each, scene, guides, effort=PREVIEW).route
        guides += [Guide(each.name, each.gauge, route)] if route else []
    graph = connection_graph_for(each, scene.problem)
    assert graph is not None
    context = SearchContext(each, scene, (), graph, 0.0)
    # A real table would take longer than all the rest.
    one, waves = np.zeros((1, 1), np.int64), np.zeros((len(context.graph.moves), 1, 2, 2), complex)
    table = BendTable(np.ones((1, 3), complex), waves, waves, np.zeros((1, 1)), np.ones(1))
    reflections(table, context.graph, one, one[0], np.ones((1, 2)), 1.0)
    router = TrackRouter.among(context, [context], PREVIEW.track_nodes)
    assert router is not None
    router.cheapest(0)
    occupy(router.tracks, router.exits(0), 1, True)


warm_up = WarmUp(("search", "space", "check"), _route_sample)
