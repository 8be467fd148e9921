"""Drawing waveguides together, so that they can share brackets.

Each millimetre that runs without a parallel neighbour within an arm's length costs `bundling`.
A waveguide is led along a neighbour's straight wherever that lowers the total cost.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from WaveguideRouter.harness import moves, objective, parallel_runs
from WaveguideRouter.harness.rerouting import search
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.frames import Array, unit, vector
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Guide
from WaveguideRouter.search.effort import QUICK

_TRIES = 4
_FARTHEST = 400.0  # mm that a waveguide is drawn sideways; a longer detour does not pay
_PLAY = 2.0  # mm


def bundle(state: HarnessState, name: str) -> Change:
    connection, present = state.connection(name), state.guide(name).route
    if connection.waypoints or present.true_length <= state.problem.hardware.max_span:
        return None
    neighbours = map(state.guide, parallel_runs.neighbours(state, name, _FARTHEST))
    routes = []
    for _, waypoints in sorted(_lanes(state, name, neighbours), key=lambda lane: -lane[0])[:_TRIES]:
        along = replace(connection, waypoints=waypoints)
        routes.append((yield from search(state, name, QUICK, present, connection=along)))
    better = filter(None, (moves.if_better(state, name, route) for route in routes))
    return max(better, key=lambda branch: objective.gain(state, branch, [name]), default=None)


def _lanes(
    state: HarnessState, name: str, neighbours: Iterable[Guide]
) -> Iterator[tuple[float, tuple[Waypoint, ...]]]:
    """Stretches beside the neighbours' long straights, with a guess at what each would gain."""
    problem, own = state.problem, state.guide(name)
    start, end = own.route.corners[[0, -1]]
    margin = 4 * own.gauge.outer[0]  # to turn in and out
    for guide in neighbours:
        runs, pitch = parallel_runs.straights_of(guide.route), _pitch(state, own, guide)
        for origin, direction, length in zip(*runs, guide.route.straights, strict=True):
            first, last = float((start - origin) @ direction), float((end - origin) @ direction)
            low, high = max(0.0, min(first, last) + margin), min(length, max(first, last) - margin)
            if high - low < problem.hardware.max_span / 3:
                continue
            heading = direction if first < last else -direction
            ends = origin + np.outer((low, high) if first < last else (high, low), direction)
            for sideways, sign in itertools.product(_sides(state, ends[0], direction), (1, -1)):
                a, b = ends + sideways * sign * pitch
                way = math.dist(start, a) + high - low + math.dist(b, end)
                detour = max(0.0, way - sum(own.route.segments)) + way / 100
                gain = 2 * problem.hardware.bundling * (high - low)
                if (gain := gain - problem.rules.cost_per_mm * detour) > 0:
                    yield gain, tuple(Waypoint(vector(p), _PLAY, vector(heading)) for p in (a, b))


def _sides(state: HarnessState, point: Array, direction: Array) -> list[Array]:
    """The way sideways along the nearest wall, if a straight is level with it."""
    level = [
        (height, k)
        for k, wall in enumerate(state.problem.walls)
        if abs(direction @ unit(wall.normal)) < 1e-2
        and 0 < (height := (point - wall.outline[0]) @ unit(wall.normal)) <= wall.depth
    ]
    return [unit(np.cross(direction, state.problem.walls[min(level)[1]].normal))] if level else []


def _pitch(state: HarnessState, *guides: Guide) -> float:
    """Far enough apart for either's flanges to pass the other."""
    tubes = [guide.gauge.outer[0] / 2 for guide in guides]
    flanges = [g.gauge.flange for g in guides if state.problem.hardware.flanges]
    overhang = max((max(f.size) / 2 - min(tubes) for f in flanges if f), default=0.0)
    return sum(tubes) + max(0.0, overhang) + state.problem.rules.clearance + 2 * _PLAY
