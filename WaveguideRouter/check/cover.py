"""Which waveguides pass over which units, so that those cannot be lifted off their walls?"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from WaveguideRouter.check import route_rules
from WaveguideRouter.check.bodies import Hull
from WaveguideRouter.check.obstacles import GuideIndex
from WaveguideRouter.check.solid import Solid, geometry_of
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.check.walls import wall_geometry
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Problem, Wall
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.model.units import units_of


def own_waveguides(problem: Problem) -> dict[str, list[str]]:
    """Return the connections that end on each unit."""
    units = units_of(problem)
    unit_of = {each.name: name for name, members in units.items() for each in members}
    own: dict[str, list[str]] = {name: [] for name in units}
    for c in problem.connections:
        ends = (c.start.component, *c.start.unit, c.end.component, *c.end.unit)
        for name in {unit_of[end] for end in ends if end in unit_of}:
            own[name].append(c.name)
    return own


def covered_units(problem: Problem, routes: Mapping[str, Route]) -> dict[str, list[str]]:
    """Return, for every unit, the waveguides that pass over it and are not its own."""
    guides = [
        Guide(c.name, c.gauge, route)
        for c in problem.connections
        if (route := routes.get(c.name))
        and route_rules.is_readable(route)
        and route_rules.has_solid(route, c.gauge)
    ]
    guides += [guide for guide in problem.guides if guide.name not in routes]
    own, units = own_waveguides(problem), units_of(problem)
    if not guides:
        return {name: [] for name in units}
    index, covered = GuideIndex(guides), {}
    for name, members in units.items():
        wall = wall_under(np.vstack([each.vertices for each in members]), problem.walls)
        hulls = [_lifted(each.vertices, wall) for each in members] if wall else []
        over = (guide.name for hull in hulls for guide in _crossing(hull, index))
        covered[name] = [each for each in dict.fromkeys(over) if each not in own[name]]
    return covered


def _heights(points: Array, wall: Wall) -> Array:
    return np.asarray((points - wall.outline[0]) @ wall_geometry(wall).normal)


def wall_under(points: Array, walls: Sequence[Wall]) -> Wall | None:
    """Return the nearest wall in whose layer it lies; in a corner, the one that it is flat on."""
    middle, ranks = points.mean(axis=0), {}
    for k, wall in enumerate(walls):
        heights = _heights(points, wall)
        low, high = float(heights.min()), float(heights.max())
        is_in_front = low + high > 0 and low < wall.depth
        if is_in_front and wall_geometry(wall).locate(middle)[0] <= TOLERANCE:
            ranks[k] = round(max(low, 0.0), 2), high
    return walls[min(ranks, key=ranks.__getitem__)] if ranks else None


def _lifted(points: Array, wall: Wall) -> Hull:
    """Return the room that the points sweep on their way out of the wall's layer."""
    rises = np.maximum(wall.depth - _heights(points, wall), 0.0)
    return Hull(np.vstack([points, points + np.outer(rises, wall_geometry(wall).normal)]))


def _crossing(hull: Hull, index: GuideIndex) -> list[Guide]:
    low, high = hull.bounds[:3], hull.bounds[3:]
    near = index.near(Solid.of_boxes((low + high) / 2, np.eye(3), (high - low) / 2), 0.0)
    return [guide for guide in near if hull.gap(geometry_of(guide.route, guide.gauge).solid, 0.0)]
