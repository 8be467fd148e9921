"""Components as the checker sees them: convex hulls and meshes, prepared when first needed."""

from __future__ import annotations

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from WaveguideRouter.check.boxtree import boxes_between, within
from WaveguideRouter.check.meshes import Mesh
from WaveguideRouter.check.solid import Gap, Solid
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.surface import MeshSurface

_FEW_VERTICES = 64  # a judgement: so few points are quicker to use than to reduce to their hull


class Hull:
    """The convex hull of some points. It may be flat, a line or a point."""

    def __init__(self, vertices: Array) -> None:
        self._vertices = np.array(vertices, float, order="C")
        self.bounds = np.concatenate([self._vertices.min(axis=0), self._vertices.max(axis=0)])

    @cached_property
    def _corners_and_planes(self) -> tuple[Array, Array]:
        from scipy.spatial import ConvexHull, QhullError

        centre = self._vertices.mean(axis=0)
        try:
            hull = ConvexHull(self._vertices - centre)
        except QhullError:
            return self._vertices, np.empty((0, 4))
        planes = np.array(list(dict.fromkeys(map(tuple, hull.equations.tolist()))))
        planes[:, 3] -= planes[:, :3] @ centre
        return self._vertices[hull.vertices], planes

    @property
    def planes(self) -> Array:
        """Return outward normals and offsets, (n, 4), or none if the hull has no volume."""
        return self._corners_and_planes[1]

    @cached_property
    def _box(self) -> Array:
        return boxes_between(self.bounds[None, :3], self.bounds[None, 3:])

    def gap(self, solid: Solid, clearance: float, cautious: bool = True) -> Gap | None:
        few = len(self._vertices) <= _FEW_VERTICES
        corners = self._vertices if few else self._corners_and_planes[0]
        return solid.gap_to_hulls(corners, self._box, clearance)

    def holds(self, point: Array, depth: float) -> bool:
        if not within(self.bounds, point, depth) or not len(self.planes):
            return False
        return bool((self.planes[:, :3] @ point + self.planes[:, 3]).max() < -depth)


Body = Hull | Mesh
_bodies: WeakKeyDictionary[Component, Body] = WeakKeyDictionary()
_hulls: WeakKeyDictionary[Component, Hull] = WeakKeyDictionary()


def body_of(component: Component) -> Body:
    """Return a component's body, which is kept for as long as the component lives."""
    if component not in _bodies:
        if component.is_detailed:
            _bodies[component] = Mesh(*component.placed_surface)
        elif component.triangles is None:
            return hull_of(component)
        else:
            _bodies[component] = Mesh(MeshSurface(component.vertices, component.triangles))
    return _bodies[component]


def hull_of(component: Component) -> Hull:
    if component not in _hulls:
        _hulls[component] = Hull(component.vertices)
    return _hulls[component]
