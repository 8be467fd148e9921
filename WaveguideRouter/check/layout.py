"""Does each unit that a layout has moved stand where it may?"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from WaveguideRouter.check.bodies import body_of
from WaveguideRouter.check.obstacles import Obstacles
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.check.violation import TOLERANCE, figure
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.layout import Layout, Place
from WaveguideRouter.model.problem import Component, Movable, Problem, Wall
from WaveguideRouter.model.units import units_of
from WaveguideRouter.model.wall_axes import wall_axes

_BEHIND = 1.0  # mm; what reaches no farther through a wall stays on its own side


def layout_faults(given: Problem, layout: Layout) -> dict[str, str]:
    """Return the first rule that each moved unit breaks. Each counts as a box that holds it."""
    problem, faults = layout.applied_to(given), dict[str, str]()
    obstacles, movables = Obstacles(problem), {each.name: each for each in given.movables}
    whole = {c.name: members for members in units_of(problem).values() for c in members}
    for place in layout.places.values():
        members = [each for each in problem.components if each.name in place.members]
        whole |= dict.fromkeys(place.members, members)
    for name, place in layout.places.items():
        found = (
            *_freedom_faults(movables[name], place, whole[name]),
            *_gap_faults(problem, obstacles, place, whole[name]),
            *_distance_faults(problem, place, whole),
        )
        if found:
            faults[name] = found[0]
    return faults


def _freedom_faults(movable: Movable, place: Place, members: Sequence[Component]) -> Iterator[str]:
    import shapely

    wall, axes = place.wall, wall_axes(place.wall)[1]

    def polygon(points: Sequence[Sequence[float]]) -> shapely.Geometry:
        return shapely.make_valid(shapely.Polygon(np.array(points) @ axes[:, :2]))

    area = polygon(wall.outline).difference(shapely.union_all([*map(polygon, wall.holes)]))
    area = (area.intersection(polygon(movable.zone)) if movable.zone else area).buffer(TOLERANCE)
    hulls = (shapely.multipoints(each.vertices @ axes[:, :2]).convex_hull for each in members)
    if not all(map(area.covers, hulls)):
        yield "it leaves its zone, or stands over a cut-out"
    if not any(abs((turn - place.turn + 180) % 360 - 180) < 1e-6 for turn in movable.turns):
        yield f"it may not turn by {place.turn:g}°"
    shift = np.array(place.shift) @ axes
    if abs(shift[2]) > TOLERANCE:
        yield "it leaves its wall"
    if (
        movable.grid
        and abs(shift - (shift / movable.grid).round() * movable.grid).max() > TOLERANCE
    ):
        yield "it leaves its grid"


def _gap_faults(
    problem: Problem, obstacles: Obstacles, place: Place, members: Sequence[Component]
) -> Iterator[str]:
    gap, wall = problem.rules.unit_gap, place.wall
    lows = {c.name: np.inf for c in problem.components}
    highs = dict.fromkeys(lows, -np.inf)
    for each in (each for each in problem.components if len(each.vertices)):
        heights = (each.vertices - wall.outline[0]) @ wall.normal
        lows[each.name] = min(lows[each.name], heights.min())
        highs[each.name] = max(highs[each.name], heights.max())
    for member in members:
        for other in obstacles.near(solid := _box(member, wall), gap):
            if other.is_wall:
                is_close = other.name != wall.name and other.gap(
                    _box(member, wall, 2 * _BEHIND), 0.0
                )
            elif other.name in place.members or highs[other.name] <= _BEHIND:
                continue
            elif lows[other.name] < -_BEHIND:  # It stands on this panel, so only ribs count.
                is_close = other.body.gap(_box(member, wall, gap + 2 * _BEHIND), gap, False)
            else:
                is_close = other.body.gap(solid, gap, False)
            if is_close:
                yield f"it is less than {figure(gap)} mm from {other.name}"


def _distance_faults(
    problem: Problem, place: Place, whole: dict[str, list[Component]]
) -> Iterator[str]:
    for rule in problem.distances:
        for own, other in (rule.units, rule.units[::-1]):
            if own not in place.members or other in place.members:
                continue
            pairs = [(_box(a, place.wall), b) for a in whole[own] for b in whole.get(other, ())]
            if rule.least and any(body_of(b).gap(a, rule.least, False) for a, b in pairs):
                yield f"it is less than {figure(rule.least)} mm from {other}"
            reach = (rule.most or 0.0) + 3 * TOLERANCE
            if rule.most and not any(a.gap_to(_box(b, place.wall), reach) for a, b in pairs):
                yield f"it is more than {figure(rule.most)} mm from {other}"


def _box(component: Component, wall: Wall, above: float = -np.inf) -> Solid:
    """Return the least box square to the wall round a component, or its part above a height."""
    import shapely

    origin, axes = wall_axes(wall)
    outline = shapely.oriented_envelope(shapely.multipoints(component.vertices @ axes[:, :2]))
    if outline.area:
        x, y = np.diff(shapely.get_coordinates(outline)[:2], axis=0)[0]
        along = axes[:, :2] @ (x, y) / np.hypot(x, y)
        axes = np.column_stack([along, np.cross(axes[:, 2], along), axes[:, 2]])
    points: Array = (component.vertices - origin) @ axes
    points[:, 2] = np.maximum(points[:, 2], above)
    low, high = points.min(axis=0), points.max(axis=0)
    return Solid.of_boxes(origin + axes @ (low + high) / 2, axes, (high - low) / 2)
