"""Cells: convex pieces of the space in which a centreline keeps its waveguide clear."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array, Vector, unit, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Component, Port, Problem, Wall
from WaveguideRouter.model.route import Guide
from WaveguideRouter.space import shadows
from WaveguideRouter.space.partition import Portal, find_portals, may_overlap, without
from WaveguideRouter.space.polytope import FLUSH, Polytope
from WaveguideRouter.space.triangulation import convex_parts
from WaveguideRouter.space.walls import WallPlane

_CORRIDOR_HALF_WIDTH = 2.0  # mm; a judgement: a wider one lets in more routes that collide


@dataclass(frozen=True, eq=False)
class Cell:
    polytope: Polytope
    wall_normals: tuple[Vector, ...] = ()  # a segment here is attachable to one; none: no walls
    port: Port | None = None  # marks a corridor: only the straight at this port may be in it


@dataclass(frozen=True, eq=False)
class CellMap:
    cells: tuple[Cell, ...]
    portals: tuple[Portal, ...]


def build_cells(
    problem: Problem,
    gauge: Gauge,
    components: Iterable[Component | Guide] | None = None,
    ports: Sequence[Port] = (),
) -> CellMap:
    """Build the cells round these obstacles, by default all components and guides."""
    obstacles: list[Component | Guide] = (
        [*problem.components, *problem.guides] if components is None else list(components)
    )
    growth = shadows.reach(gauge) + problem.rules.clearance
    given = _united(Cell(polytope) for polytope in _polytopes(problem.cells))
    if problem.walls:
        cells = _layers(problem.walls, obstacles, growth)
    elif obstacles or not given:
        box = _box_round(problem, gauge, obstacles, ports)
        cells = [Cell(part) for part in _free_prisms(box, 0.0, obstacles, growth)]
    else:
        cells, given = given, []
    if given:
        cells = _common(cells, given)
    cells = _cut(cells, _polytopes(problem.cell_cuts))
    if problem.walls or obstacles:
        cells += [corridor for port in ports if (corridor := _corridor(port, cells))]
    return CellMap(tuple(cells), tuple(find_portals([cell.polytope for cell in cells])))


def _layers(walls: Sequence[Wall], obstacles: list[Component | Guide], growth: float) -> list[Cell]:
    planes = [WallPlane.of(wall) for wall in walls]
    # A leaning wall's shadow would hide most of a layer, so walls are cut out as they stand.
    surfaces = [
        list(_prisms(plane, shadows.grown(plane.polygon(), growth), (-growth, growth)))
        for plane in (planes if len(planes) > 1 else ())
    ]
    cells: list[Cell] = []
    for k, plane in enumerate(planes):
        normals = (vector(unit(plane.wall.normal)),)
        layer = [Cell(part, normals) for part in _free_prisms(plane, growth, obstacles, growth)]
        others = [part for j, surface in enumerate(surfaces) if j != k for part in surface]
        cells = _joined(cells, _cut(layer, others))
    return cells


def _free_prisms(
    plane: WallPlane, floor: float, obstacles: list[Component | Guide], growth: float
) -> Iterator[Polytope]:
    cast = [
        shadows.cast(points, plane, growth + margin)
        for points, margin in shadows.convex_hulls(obstacles)
    ]
    for heights, area in shadows.room(plane.polygon(), (floor, plane.wall.depth), cast).items():
        yield from _prisms(plane, area, heights)


def _prisms(
    plane: WallPlane, area: shapely.Geometry, heights: shadows.Heights
) -> Iterator[Polytope]:
    sweep = plane.frame[:, 2] * (heights[1] - heights[0])
    for outline in convex_parts(area):
        check_stop()
        prism = Polytope.prism(plane.world(outline, heights[0]), sweep)
        if (prism.offsets - (prism.vertices @ prism.normals.T).min(axis=0)).min() > 2 * FLUSH:
            yield prism


def _box_round(
    problem: Problem, gauge: Gauge, obstacles: list[Component | Guide], ports: Sequence[Port]
) -> WallPlane:
    """Return an imaginary wall whose layer holds everything, with room to turn outside it."""
    ends = [*ports, *(port for c in problem.connections for port in (c.start, c.end))]
    frame = ends[0].frame if ends else np.eye(3)
    everything = (*problem.components, *problem.cells, *problem.cell_cuts, *obstacles)
    clouds = [points for points, _ in shadows.convex_hulls(everything)]
    local = np.vstack([*clouds, *(port.point for port in ends)] or [np.zeros(3)]) @ frame
    rules = problem.rules
    spare = (
        max(rules.lead_e, rules.lead_h, rules.min_straight)
        + 4 * max((bend.half_length for bend in gauge.bends), default=0.0)
        + 2 * (shadows.reach(gauge) + rules.clearance + rules.min_straight)
        + max((max(port.tolerance) for port in ends), default=0.0)
    )
    (left, front, bottom), (right, back, top) = local.min(axis=0) - spare, local.max(axis=0) + spare
    corners = ((left, front), (right, front), (right, back), (left, back))
    outline = tuple(vector(frame @ (x, y, bottom)) for x, y in corners)
    return WallPlane.of(Wall("", outline, vector(frame[:, 2]), top - bottom))


def _polytopes(shapes: Iterable[Component]) -> list[Polytope]:
    return [hull for shape in shapes if (hull := Polytope.hull(shape.vertices))]


def _cut(cells: list[Cell], cuts: list[Polytope]) -> list[Cell]:
    nearby = may_overlap([cell.polytope for cell in cells], cuts)
    return [
        replace(cell, polytope=part)
        for cell, near in zip(cells, nearby, strict=True)
        for part in without(cell.polytope, [cuts[k] for k in near])
    ]


def _common(first: list[Cell], second: list[Cell]) -> list[Cell]:
    """Return the space that lies in both, with the normals of both."""
    nearby = may_overlap([cell.polytope for cell in first], [cell.polytope for cell in second])
    return [
        Cell(part, tuple(dict.fromkeys(cell.wall_normals + other.wall_normals)))
        for cell, near in zip(first, nearby, strict=True)
        for other in (second[k] for k in near)
        if (part := cell.polytope.within(other.polytope.normals, other.polytope.offsets))
    ]


def _united(cells: Iterable[Cell]) -> list[Cell]:
    """Return the same space, without overlaps."""
    united: list[Cell] = []
    for cell in cells:
        united += _cut([cell], [other.polytope for other in united])
    return united


def _joined(first: list[Cell], second: list[Cell]) -> list[Cell]:
    """Return the cells of two layers, without overlaps."""
    shared = _common(first, second)
    cuts = [cell.polytope for cell in shared]
    return _cut(first, cuts) + _cut(second, cuts) + shared


def _corridor(port: Port, cells: list[Cell]) -> Cell | None:
    """Lead from a port, which lies in its component's grown shadow, to the nearest cell."""
    point, frame = np.array(port.point), port.frame
    entries = [(entry, cell) for cell in cells if (entry := _entry(cell.polytope, point, frame))]
    if not entries:
        return None
    (distance, face), cell = min(entries, key=lambda pair: pair[0][0])
    if distance <= FLUSH:
        return None
    normal, offset = cell.polytope.normals[face], cell.polytope.offsets[face]
    halves = np.add(port.tolerance, _CORRIDOR_HALF_WIDTH)
    overshoot = halves[:2].sum() / abs(normal @ frame[:, 2])  # the face may be aslant
    half_length = (halves[2] + distance + overshoot) / 2
    centre = point + frame[:, 2] * (half_length - halves[2])
    tube = Polytope.box(centre, frame.T, np.array([*halves[:2], half_length]))
    part = tube.clipped(-normal, -offset)
    return Cell(part, cell.wall_normals, port) if part else None


def _entry(polytope: Polytope, point: Array, frame: Array) -> tuple[float, int] | None:
    """Return how far along the frame's z, and through which face, a ray enters the polytope."""
    rates = polytope.normals @ frame[:, 2]
    room: Array = polytope.offsets - polytope.normals @ point
    inward = rates < -1e-9
    distances = np.where(inward, room / np.where(inward, rates, 1), -np.inf)
    face = int(distances.argmax())
    distance = max(float(distances[face]), 0.0)
    return (distance, face) if (rates * distance <= room + 1e-6).all() else None
