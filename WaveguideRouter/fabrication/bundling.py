"""Drawing waveguides together, so that they can share brackets.

Each millimetre that runs without a parallel neighbour within an arm's length costs `bundling`.
A waveguide is led along a neighbour's straight wherever that lowers the total cost.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np

from WaveguideRouter.check.site import Site
from WaveguideRouter.check.solid import layout_of
from WaveguideRouter.fabrication.rerouting import Rerouter
from WaveguideRouter.model.frames import Array, unit, vector
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Guide, Route

_TRIES = 4
_FARTHEST = 400.0  # that a waveguide is drawn sideways
_PLAY = 2.0


def bundle(rerouter: Rerouter, name: str) -> None:
    site, problem = rerouter.site, rerouter.problem
    if not rerouter.may_move(name) or site.connections[name].waypoints:
        return
    present = rerouter.route_of(name)
    if present.true_length <= problem.hardware.max_span:
        return
    neighbours = _neighbours(site, name)
    lone = [_lone(site, guide, name) for guide in neighbours]

    def cost(route: Route) -> float:
        """Its own, less what it saves the neighbours that have no other company."""
        own = _Runs(route)
        accompanied = own.beside([_Runs(guide.route) for guide in neighbours], reach)
        saved = sum(float(runs.beside([own], reach) @ free) for runs, free in lone)
        alone = route.true_length - float(accompanied @ own.weights)
        return route.cost(problem.rules.cost_per_mm) + problem.hardware.bundling * (alone - saved)

    reach = problem.hardware.bracket_arm
    lanes = sorted(_lanes(site, name, neighbours), key=lambda lane: -lane[0])
    found = [rerouter.rerouted(name, waypoints=waypoints) for _, waypoints in lanes[:_TRIES]]
    now, troubles = cost(present), rerouter.troubles(name)
    for price, route in sorted(((cost(r), r) for r in found if r), key=lambda pair: pair[0]):
        if price >= now - 1e-6 or rerouter.adopt(name, route, troubles):
            return


class _Runs:
    """Samples along the straights of a route, each standing for a length."""

    def __init__(self, route: Route) -> None:
        places = Places(route)
        self.origins, self.directions = places.origins, places.frames[:, :, 2]
        self.lengths = np.array(route.straights)
        counts = np.clip(np.ceil(self.lengths / 20), 1, 200).astype(int)
        self.straights = np.repeat(np.arange(len(counts)), counts)
        self.weights = (self.lengths / counts)[self.straights]
        along = np.concatenate([np.arange(count) + 0.5 for count in counts]) * self.weights
        self.points = (
            self.origins[self.straights] + self.directions[self.straights] * along[:, None]
        )

    def beside(self, others: list[_Runs], reach: float) -> Array:
        """Which samples have a parallel straight within reach."""
        found = np.zeros(len(self.points), bool)
        for other in others:
            parallel = np.abs(self.directions @ other.directions.T)[self.straights] > 1 - 1e-6
            offsets = self.points[:, None] - other.origins
            along = (offsets * other.directions).sum(axis=2)
            near = (offsets**2).sum(axis=2) - along**2 <= reach**2
            found |= (parallel & near & (along >= 0) & (along <= other.lengths)).any(axis=1)
        return found


def _neighbours(site: Site, name: str, reach: float = _FARTHEST) -> list[Guide]:
    own = site.guides[name]
    items = site.near(layout_of(own.route, own.gauge).solid, reach)
    names = {item.owner for item in items if item.owner in site.connections} - {name}
    return [site.guides[other] for other in sorted(names)]


def _lone(site: Site, guide: Guide, without: str) -> tuple[_Runs, Array]:
    """The length of each sample that has no company, leaving one waveguide out."""
    reach, runs = site.problem.hardware.bracket_arm, _Runs(guide.route)
    others = [_Runs(g.route) for g in _neighbours(site, guide.name, reach) if g.name != without]
    return runs, runs.weights * ~runs.beside(others, reach)


def _lanes(
    site: Site, name: str, neighbours: list[Guide]
) -> Iterator[tuple[float, tuple[Waypoint, ...]]]:
    """Stretches beside the neighbours' long straights, with a guess at what each would gain."""
    problem, own = site.problem, site.guides[name]
    start, end = own.route.corners[[0, -1]]
    margin = 4 * own.gauge.outer[0]  # to turn in and out
    for guide in neighbours:
        runs, pitch = _Runs(guide.route), _pitch(site, own, guide)
        for origin, direction, length in zip(
            runs.origins, runs.directions, runs.lengths.tolist(), strict=True
        ):
            first, last = float((start - origin) @ direction), float((end - origin) @ direction)
            low, high = max(0.0, min(first, last) + margin), min(length, max(first, last) - margin)
            if high - low < problem.hardware.max_span / 3:
                continue
            heading = direction if first < last else -direction
            ends = origin + np.outer((low, high) if first < last else (high, low), direction)
            for sideways, sign in itertools.product(_sides(site, ends[0], direction), (1, -1)):
                a, b = ends + sideways * sign * pitch
                way = math.dist(start, a) + high - low + math.dist(b, end)
                detour = max(0.0, way - sum(own.route.segments)) + way / 100
                gain = 2 * problem.hardware.bundling * (high - low)
                if (gain := gain - problem.rules.cost_per_mm * detour) > 0:
                    yield gain, tuple(Waypoint(vector(p), _PLAY, vector(heading)) for p in (a, b))


def _sides(site: Site, point: Array, direction: Array) -> list[Array]:
    """The way sideways along the nearest wall, if a straight is level with it."""
    level = [
        (height, k)
        for k, wall in enumerate(site.problem.walls)
        if abs(direction @ unit(wall.normal)) < 1e-2
        and 0 < (height := (point - wall.outline[0]) @ unit(wall.normal)) <= wall.depth
    ]
    return [unit(np.cross(direction, site.problem.walls[min(level)[1]].normal))] if level else []


def _pitch(site: Site, *guides: Guide) -> float:
    """Far enough apart for either's flanges to pass the other."""
    tubes = [guide.gauge.outer[0] / 2 for guide in guides]
    flanges = [g.gauge.flange for g in guides if site.problem.hardware.flanges]
    overhang = max((max(f.size) / 2 - min(tubes) for f in flanges if f), default=0.0)
    return sum(tubes) + max(0.0, overhang) + site.problem.rules.clearance + 2 * _PLAY
