"""A scene: the geometry of a problem, prepared once for all its connections.

It has coordinates of its own, square to its first wall or cell, so that turning a problem does
not change its routes.
"""

from __future__ import annotations

import copy
import weakref
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.problem import Component, Problem, Rules
from WaveguideRouter.model.route import Guide
from WaveguideRouter.space import bodies
from WaveguideRouter.space.bodies import Body
from WaveguideRouter.space.detail import Detail, DetailedBodies
from WaveguideRouter.space.obstacle_tree import TreeCache, overlapping
from WaveguideRouter.space.polytope import Polytope, as_box
from WaveguideRouter.space.triangulation import convex_parts
from WaveguideRouter.space.voids import SEAL, AllowedVolume, sealed, voids_around
from WaveguideRouter.space.walls import WallPlane

UNBOUNDED = 1e9


class Scene:
    """Threads may share a scene. Bodies are made when a route first comes near them."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.origin, self.frame = _own_coordinates(problem)
        self.trees = TreeCache()
        self._components: dict[int, Body] = {}
        self._detailed: dict[int, DetailedBodies] = {}
        self._guides: dict[int, Body] = {}
        self._variants: dict[Rules, Scene] = {}
        self._voids: dict[tuple[int, ...], Body] = {}

    def under(self, rules: Rules | None) -> Scene:
        """Return the same geometry under other rules."""
        if rules is None or rules == self.problem.rules:
            return self
        if rules not in self._variants:
            other = copy.copy(self)
            other.problem, other._variants, other._guides = (
                replace(self.problem, rules=rules),
                {},
                {},
            )
            self._variants[rules] = other
        return self._variants[rules]

    def local(self, points: ArrayLike) -> Array:
        return np.asarray((np.asarray(points) - self.origin) @ self.frame)

    def world(self, points: ArrayLike) -> Array:
        return np.asarray(self.origin + np.asarray(points) @ self.frame.T)

    @cached_property
    def bounds(self) -> Array:
        """Return the box, (6,), that holds every valid centreline."""
        low, high = np.full(3, -UNBOUNDED), np.full(3, UNBOUNDED)
        for volumes in (self._layers, self._cells):
            if volumes:
                points = np.vstack([volume.hull.vertices for volume in volumes])
                low, high = (
                    np.maximum(low, points.min(axis=0)),
                    np.minimum(high, points.max(axis=0)),
                )
        return np.concatenate([low, high])

    @cached_property
    def component_extents(self) -> Array:
        """Return each component's box, (components, 6), by which a route finds what is near."""
        extents = np.empty((len(self.problem.components), 6))
        for extent, component in zip(extents, self.problem.components, strict=True):
            if component.is_detailed and component.surface is None:
                component = Component.placed("", *component.placed_surface, component.margin)
            points = self.local(component.vertices)
            extent[:3] = points.min(axis=0) - component.margin
            extent[3:] = points.max(axis=0) + component.margin
        return extents

    @cached_property
    def placement(self) -> Array:
        """Return the matrix, (4, 4), from the scene's coordinates to the problem's."""
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:3, 3] = self.frame, self.origin
        return matrix

    @cached_property
    def detailed(self) -> Array:
        """Return the indices of the detailed components."""
        return np.flatnonzero([component.is_detailed for component in self.problem.components])

    def detailed_in(self, extent: Array) -> Array:
        return np.asarray(self.detailed[overlapping(self._detailed_extents, extent)])

    def component(self, index: int, detail: Detail) -> list[Body]:
        component = self.problem.components[index]
        if component.is_detailed:
            return self._detailed_bodies(index).at(index, detail)
        if index not in self._components:
            self._components[index] = self._body(component)
        return [self._components[index]]

    def component_along(self, index: int, start: Array, direction: Array) -> Body:
        """Return a body that a ray meets exactly where it meets the component."""
        if self.problem.components[index].is_detailed:
            return self._detailed_bodies(index).along(start, direction)
        return self.component(index, Detail())[0]

    def guide(self, guide: Guide) -> Body:
        key = id(guide)
        if key not in self._guides:
            start = guide.route.start
            start = Pose.of(self.local(start.point), self.frame.T @ start.frame)
            route = replace(guide.route, start=start)
            self._guides[key] = bodies.guide_body(guide.name, guide.gauge, route)
            weakref.finalize(guide, _forget, weakref.ref(self), key)
        return self._guides[key]

    @cached_property
    def surfaces(self) -> list[Body]:
        """Return the walls themselves."""
        return [
            Body.of(plane.wall.name, [bodies.flat(part, self._normal(plane)) for part in parts])
            for plane, parts in self._wall_parts
        ]

    @cached_property
    def surface_extents(self) -> Array:
        return np.array([surface.extent for surface in self.surfaces]).reshape(-1, 6)

    @cached_property
    def cuts(self) -> Body:
        cuts = [bodies.thick_hull(self.local(cut.vertices)) for cut in self.problem.cell_cuts]
        cuts = sealed(cuts, [volume.hull for volume in self._cells])
        return Body.of("a cell cut", [bodies.solid(cut) for cut in cuts])

    @cached_property
    def cell_voids(self) -> Body:
        return self._void_body("the edge of the cells", self._cells)

    def layer_voids(self, walls: tuple[int, ...]) -> Body:
        """Return what lies outside the layers of these walls."""
        if walls not in self._voids:
            volumes = [self._layers[wall] for wall in walls]
            self._voids[walls] = self._void_body("the edge of the walls' reach", volumes)
        return self._voids[walls]

    @cached_property
    def allowed_space(self) -> Body:
        """These convex pieces together hold every valid centreline. Free space has none."""
        shapes = [volume.hull for volume in self._cells] or [
            Polytope.prism(part, self._normal(plane) * plane.wall.depth)
            for plane, parts in self._wall_parts
            for part in parts
        ]
        return Body.of("", [bodies.solid(shape) for shape in shapes])

    @cached_property
    def _detailed_extents(self) -> Array:
        return np.asarray(self.component_extents[self.detailed])

    def _detailed_bodies(self, index: int) -> DetailedBodies:
        if index not in self._detailed:
            to_scene = np.eye(4)
            to_scene[:3, :3], to_scene[:3, 3] = self.frame.T, self.local(np.zeros(3))
            self._detailed[index] = DetailedBodies(self.problem.components[index], to_scene)
        return self._detailed[index]

    def _body(self, component: Component) -> Body:
        points = self.local(component.vertices)
        if component.triangles is None:
            return bodies.hull_body(component.name, points, component.margin)
        return bodies.mesh_body(component.name, points[component.triangles], component.margin)

    def _void_body(self, name: str, volumes: list[AllowedVolume]) -> Body:
        low, high = self.bounds[:3], self.bounds[3:]
        voids = voids_around(volumes, low, high) if volumes and (low < high).all() else []
        return Body.of(name, [bodies.solid(void) for void in voids])

    def _normal(self, plane: WallPlane) -> Array:
        return np.asarray(plane.frame[:, 2] @ self.frame)

    @cached_property
    def _wall_parts(self) -> list[tuple[WallPlane, list[Array]]]:
        planes = [WallPlane.of(wall) for wall in self.problem.walls]
        return [
            (plane, [self.local(plane.world(part)) for part in convex_parts(plane.polygon())])
            for plane in planes
        ]

    @cached_property
    def _layers(self) -> list[AllowedVolume]:
        return [self._layer(WallPlane.of(wall)) for wall in self.problem.walls]

    def _layer(self, plane: WallPlane) -> AllowedVolume:
        import shapely

        def prism(outline: Array, overhang: float) -> Polytope:
            sweep = self._normal(plane) * (plane.wall.depth + 2 * overhang)
            return Polytope.prism(self.local(plane.world(outline, -overhang)), sweep)

        def corners(area: shapely.Geometry) -> Array:
            return np.array(shapely.get_coordinates(area.simplify(1e-5))[:-1])

        outline = plane.polygon()
        missing = outline.convex_hull.difference(outline).buffer(-SEAL / 4, join_style="mitre")
        holes = [
            shapely.Polygon(part).buffer(SEAL, join_style="mitre").convex_hull
            for part in ([] if missing.is_empty else convex_parts(missing))
        ]
        hull = prism(corners(outline.convex_hull), 0.0)
        return AllowedVolume(hull, tuple(prism(corners(hole), 1.0) for hole in holes))

    @cached_property
    def _cells(self) -> list[AllowedVolume]:
        return [
            AllowedVolume(bodies.thick_hull(self.local(cell.vertices)))
            for cell in self.problem.cells
        ]


def _forget(scene: weakref.ref[Scene], key: int) -> None:
    if (alive := scene()) is not None:
        alive._guides.pop(key, None)


def _own_coordinates(problem: Problem) -> tuple[Array, Array]:
    if problem.walls:
        plane = WallPlane.of(problem.walls[0])
        return plane.origin, plane.frame
    if not problem.connections:
        return np.zeros(3), np.eye(3)
    port = problem.connections[0].start
    frame = port.frame
    for shape in (*problem.cells, *problem.components)[:1]:
        found = as_box(shape.vertices)
        # The port's own frame is the more exact, where the two agree.
        if found is not None and np.abs(found[1] @ frame).max(axis=1).min() < 1 - 1e-6:
            frame = found[1].T
    return np.array(port.point), frame
