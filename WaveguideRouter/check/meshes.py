"""Meshes and detailed surfaces as the checker sees them. Only a closed one has an inside.

A solid is taken into the surface's own frame, so that all the components of one shape share one
tree, and only the faces near the solid are ever meshed.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary, proxy

import numpy as np

from WaveguideRouter.check.boxtree import BoxTree, boxes_between, within
from WaveguideRouter.check.solid import Gap, Solid
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.model.frames import Array, frame_of, vector
from WaveguideRouter.model.surface import Surface, box_of, corners_of, triangle_boxes

_FIRST_BATCH = 16  # faces
# Odd directions, which miss the edges of man-made shapes; the three vote in case one does not.
_RAYS = [
    frame_of(direction, (0.0, 0.0, 1.0))
    for direction in (
        (0.8137, 0.4721, 0.3391),
        (-0.3719, 0.7793, -0.5043),
        (0.2903, -0.6131, -0.7349),
    )
]


class Mesh:
    def __init__(self, surface: Surface, placement: Array | None = None) -> None:
        """A simple mesh has no placement, and is measured where it is."""
        self._surface, self._placement = surface, placement
        self._faces = _prepared.setdefault(surface, _Faces(proxy(surface)))
        self.bounds = box_of(self._to_world(corners_of(surface.box)))

    def gap(self, solid: Solid, clearance: float, cautious: bool = True) -> Gap | None:
        """If `cautious`, the surface's deviation from its triangles adds to the clearance."""
        if self._placement is not None:
            solid, box = solid.seen_from(self._placement), self._surface.box
            if not solid.gap_to_hulls(corners_of(box), _as_centres(box[None]), clearance):
                return None
        gap = self._faces.gap(solid, clearance, cautious)
        return gap and replace(gap, point=vector(self._to_world(np.array(gap.point))))

    def holds(self, point: Array, depth: float) -> bool:
        if self._placement is not None:
            point = (point - self._placement[:3, 3]) @ self._placement[:3, :3]
        if not within(self._surface.box, point, depth) or not self._faces.encloses(point):
            return False
        dot = Solid.of_line(point, np.eye(3), 0.0)
        return not self._faces.surface_gap(dot, depth + 2 * TOLERANCE, cautious=True)

    def _to_world(self, points: Array) -> Array:
        if self._placement is None:
            return points
        return np.asarray(points @ self._placement[:3, :3].T + self._placement[:3, 3])


class _Faces:
    """One surface, in its own frame."""

    def __init__(self, surface: Surface) -> None:
        self._surface = surface

    def gap(self, solid: Solid, clearance: float, cautious: bool) -> Gap | None:
        if gap := self.surface_gap(solid, clearance, cautious):
            return gap
        # Clear of the surface, joined pieces are wholly inside or wholly outside.
        for number, point in solid.inner_points():
            if within(self._surface.box, point, 0.0) and self.encloses(point):
                return Gap(0.0, number, vector(point))
        return None

    def surface_gap(self, solid: Solid, clearance: float, cautious: bool) -> Gap | None:
        surface, near = self._surface, self._tree.near(solid, clearance + TOLERANCE)
        if not len(near):
            return None
        gap = self._least_gap(solid, clearance, near, False, cautious * surface.deviation)
        in_doubt = gap and gap.width > max(clearance - surface.deviation, 0.0)
        if in_doubt and surface.fine_deviation < surface.deviation:
            return self._least_gap(solid, clearance, near, True, cautious * surface.fine_deviation)
        return gap

    def encloses(self, point: Array) -> bool:
        first = self._ray_says_inside(point, _RAYS[0])
        if first == self._ray_says_inside(point, _RAYS[1]):
            return first
        return self._ray_says_inside(point, _RAYS[2])

    def _least_gap(
        self, solid: Solid, clearance: float, faces: Array, fine: bool, deviation: float
    ) -> Gap | None:
        least = None
        for batch in self._batches(faces):
            corners = self._surface.triangles(batch, fine)
            boxes = _as_centres(triangle_boxes(corners))
            gap = solid.gap_to_hulls(corners.reshape(-1, 3), boxes, clearance + deviation)
            if gap and (least is None or gap.width < least.width):
                least = replace(gap, deviation=deviation)
                if not gap.width:
                    break
        return least

    def _batches(self, faces: Array) -> Iterator[Array]:
        """Take the largest first: if the solid runs into one of those, the rest need no meshing."""
        if self._surface.closed_faces is None:  # it is a mesh already
            yield faces
            return
        boxes = self._surface.face_boxes[faces]
        faces = faces[np.argsort((boxes[:, :3] - boxes[:, 3:]).sum(axis=1), kind="stable")]
        done = 0
        while done < len(faces):
            yield faces[done : (done := 4 * done + _FIRST_BATCH)]

    def _ray_says_inside(self, point: Array, frame: Array) -> bool:
        surface = self._surface
        length = float(np.linalg.norm(surface.box[3:] - surface.box[:3]))
        faces = self._tree.near(Solid.of_line(point, frame, length), surface.deviation + TOLERANCE)
        if (known := surface.closed_faces) is not None:
            faces = faces[known[faces]]
        local = (surface.triangles(faces) - point) @ frame
        after, before = local[:, [1, 2, 0]], local[:, [2, 0, 1]]
        weights = after[:, :, 0] * before[:, :, 1] - after[:, :, 1] * before[:, :, 0]
        heights = (weights * local[:, :, 2]).sum(axis=1)
        exits = np.count_nonzero((weights > 0).all(axis=1) & (heights > 0))
        entries = np.count_nonzero((weights < 0).all(axis=1) & (heights < 0))
        if exits == entries:
            return False
        closed, oriented = self._closed_and_oriented if known is None else (True, True)
        # Counting with signs is right also where the shells of one mesh overlap.
        return closed and (oriented or bool((exits + entries) % 2))

    @cached_property
    def _tree(self) -> BoxTree:
        boxes = self._surface.face_boxes
        # A face of a shape is slow to mesh, so it gets a leaf of its own.
        return BoxTree(boxes, per_leaf=4 if self._surface.closed_faces is None else 1)

    @cached_property
    def _closed_and_oriented(self) -> tuple[bool, bool]:
        """Closed means each edge is used an even number of times; oriented, as often each way."""
        vertices, triangles = self._surface.mesh()
        grid = np.round(vertices * 1e6)  # faces that were meshed apart repeat their vertices
        order = np.lexsort(grid.T)
        welded = np.zeros(len(grid), np.int64)
        welded[order[1:]] = np.cumsum(np.diff(grid[order], axis=0).any(axis=1))
        tails = welded[triangles]
        heads = np.roll(tails, 1, axis=1)
        tails, heads = tails[tails != heads], heads[tails != heads]
        edges = np.minimum(tails, heads) * len(grid) + np.maximum(tails, heads)
        if np.array_equal(np.sort(edges[tails < heads]), np.sort(edges[tails > heads])):
            return True, True
        edges.sort()
        return np.array_equal(edges[::2], edges[1::2]), False


_prepared: WeakKeyDictionary[Surface, _Faces] = WeakKeyDictionary()


def _as_centres(boxes: Array) -> Array:
    return boxes_between(boxes[:, :3], boxes[:, 3:])
