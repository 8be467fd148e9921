"""Components as the checker sees them: convex hulls and meshes, prepared when first needed."""

from __future__ import annotations

from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from WaveguideRouter.check.boxtree import BoxTree, boxes_between
from WaveguideRouter.check.solid import Gap, Solid
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.model.frames import Array, frame_of, vector
from WaveguideRouter.model.problem import Component

_FEW_VERTICES = 64
# Odd directions, which miss the edges of man-made shapes; the three vote in case one does not.
_RAYS = [
    frame_of(direction, (0.0, 0.0, 1.0))
    for direction in (
        (0.8137, 0.4721, 0.3391),
        (-0.3719, 0.7793, -0.5043),
        (0.2903, -0.6131, -0.7349),
    )
]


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
        """Outward normals and offsets, (n, 4); none if the hull has no volume."""
        return self._corners_and_planes[1]

    @cached_property
    def _box(self) -> Array:
        return boxes_between(self.bounds[None, :3], self.bounds[None, 3:])

    def gap(self, solid: Solid, clearance: float) -> Gap | None:
        few = len(self._vertices) <= _FEW_VERTICES
        corners = self._vertices if few else self._corners_and_planes[0]
        return solid.gap_to_hulls(corners, self._box, clearance)

    def holds(self, point: Array, depth: float) -> bool:
        if not _within(self.bounds, point, depth) or not len(self.planes):
            return False
        return bool((self.planes[:, :3] @ point + self.planes[:, 3]).max() < -depth)


class Mesh:
    """Triangles. Only a closed mesh has an inside."""

    def __init__(self, vertices: Array, triangles: Array) -> None:
        self._vertices, self._triangles = np.asarray(vertices, float), np.asarray(triangles)
        self.bounds = np.concatenate([self._vertices.min(axis=0), self._vertices.max(axis=0)])

    @cached_property
    def _tree(self) -> BoxTree:
        return BoxTree(np.hstack(_extremes(self._vertices[self._triangles])), per_leaf=4)

    @cached_property
    def _closed_and_oriented(self) -> tuple[bool, bool]:
        """Closed: each edge is used an even number of times. Oriented: as often each way."""
        grid = np.round(self._vertices * 1e6)  # faces that were meshed apart repeat their vertices
        order = np.lexsort(grid.T)
        welded = np.zeros(len(grid), np.int64)
        welded[order[1:]] = np.cumsum(np.diff(grid[order], axis=0).any(axis=1))
        tails = welded[self._triangles]
        heads = np.roll(tails, 1, axis=1)
        tails, heads = tails[tails != heads], heads[tails != heads]
        edges = np.minimum(tails, heads) * len(grid) + np.maximum(tails, heads)
        if np.array_equal(np.sort(edges[tails < heads]), np.sort(edges[tails > heads])):
            return True, True
        edges.sort()
        return np.array_equal(edges[::2], edges[1::2]), False

    def gap(self, solid: Solid, clearance: float) -> Gap | None:
        if gap := self._surface_gap(solid, clearance):
            return gap
        # Clear of the surface, joined pieces are wholly inside or wholly outside.
        for number, point in solid.inner_points():
            if _within(self.bounds, point, 0.0) and self._encloses(point):
                return Gap(0.0, number, vector(point))
        return None

    def holds(self, point: Array, depth: float) -> bool:
        if not _within(self.bounds, point, depth) or not self._encloses(point):
            return False
        return not self._surface_gap(Solid.of_line(point, np.eye(3), 0.0), depth + 2 * TOLERANCE)

    def _near(self, solid: Solid, reach: float) -> Array:
        return self._vertices[self._triangles[self._tree.near(solid, reach)]]

    def _surface_gap(self, solid: Solid, clearance: float) -> Gap | None:
        corners = self._near(solid, clearance + TOLERANCE)
        if not len(corners):
            return None
        boxes = boxes_between(*_extremes(corners))
        return solid.gap_to_hulls(corners.reshape(-1, 3), boxes, clearance)

    def _encloses(self, point: Array) -> bool:
        first = self._ray_says_inside(point, _RAYS[0])
        if first == self._ray_says_inside(point, _RAYS[1]):
            return first
        return self._ray_says_inside(point, _RAYS[2])

    def _ray_says_inside(self, point: Array, frame: Array) -> bool:
        length = float(np.linalg.norm(self.bounds[3:] - self.bounds[:3]))
        local = (self._near(Solid.of_line(point, frame, length), TOLERANCE) - point) @ frame
        after, before = local[:, [1, 2, 0]], local[:, [2, 0, 1]]
        weights = after[:, :, 0] * before[:, :, 1] - after[:, :, 1] * before[:, :, 0]
        heights = (weights * local[:, :, 2]).sum(axis=1)
        exits = np.count_nonzero((weights > 0).all(axis=1) & (heights > 0))
        entries = np.count_nonzero((weights < 0).all(axis=1) & (heights < 0))
        if exits == entries:
            return False
        closed, oriented = self._closed_and_oriented
        # Counting with signs is right also where the shells of one mesh overlap.
        return closed and (oriented or bool((exits + entries) % 2))


Body = Hull | Mesh
_bodies: WeakKeyDictionary[Component, Body] = WeakKeyDictionary()
_hulls: WeakKeyDictionary[Component, Hull] = WeakKeyDictionary()


def body_of(component: Component) -> Body:
    """Kept for as long as the component lives."""
    if component.triangles is None:
        return hull_of(component)
    if component not in _bodies:
        _bodies[component] = Mesh(component.vertices, component.triangles)
    return _bodies[component]


def hull_of(component: Component) -> Hull:
    if component not in _hulls:
        _hulls[component] = Hull(component.vertices)
    return _hulls[component]


def _within(bounds: Array, point: Array, depth: float) -> bool:
    return bool(((bounds[:3] + depth < point) & (point < bounds[3:] - depth)).all())


def _extremes(corners: Array) -> tuple[Array, Array]:
    a, b, c = corners[:, 0], corners[:, 1], corners[:, 2]
    return np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
