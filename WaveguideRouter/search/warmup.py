"""Compiling the router ahead of its first use. Importing this module compiles nothing."""

from __future__ import annotations

import threading
from pathlib import Path

from WaveguideRouter import kernel_cache

_lock = threading.Lock()
_loaded = threading.Event()


def is_compiled() -> bool:
    """Return whether the compiled code is in the cache, so that `warm_up` only loads it."""
    return _loaded.is_set() or all(map(kernel_cache.is_sealed, _folders()))


def warm_up() -> None:
    """Route a small problem that calls every compiled loop."""
    with _lock:
        if _loaded.is_set():
            return
        if is_compiled():
            _route_sample()
        else:
            with kernel_cache.filling(_folders()):
                _route_sample()
        _loaded.set()


def _folders() -> list[Path]:
    from WaveguideRouter.compiled import kernel_folder

    return [kernel_folder(package) for package in ("search", "space", "check")]


def _route_sample() -> None:
    import numpy as np

    from WaveguideRouter.model.gauge import Gauge
    from WaveguideRouter.model.pieces import EBend, HBend
    from WaveguideRouter.model.problem import Component, Connection, Port, Problem, Wall
    from WaveguideRouter.model.route import Guide
    from WaveguideRouter.search.effort import PREVIEW
    from WaveguideRouter.search.router import route_connection
    from WaveguideRouter.space.clipping import boxes_in_cells
    from WaveguideRouter.space.polytope import CUBE
    from WaveguideRouter.space.scene import Scene

    bends = HBend(90, radius=15, cost=100), EBend(90, radius=10, cost=100)
    gauge = Gauge("sample", (19, 9), (20, 10), bends)
    start, end = (
        Port((20, 150, 40), (1, 0, 0), (0, 1, 0)),
        Port((380, 150, 40), (-1, 0, 0), (0, 1, 0)),
    )
    wall = Wall("wall", ((0, 0, 0), (400, 0, 0), (400, 300, 0), (0, 300, 0)), (0, 0, 1), 150)
    scene = Scene(
        Problem(
            walls=(wall,), components=(Component("unit", CUBE * 40 + np.array([200, 150, 40])),)
        )
    )
    boxes_in_cells(np.zeros((1, 6)), np.zeros((1, 3, 3)), np.zeros(3), np.ones(3), np.ones(3, int))
    guides: list[Guide] = []
    for name in ("first", "second"):
        outcome = route_connection(
            Connection(name, gauge, start, end), scene, guides, effort=PREVIEW
        )
        guides += [Guide(name, gauge, outcome.route)] if outcome.route else []
