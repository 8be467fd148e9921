"""Convex polytopes, held as both their planes and their vertices."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.model.frames import Array, unit

# Files are rounded, so points this near a plane count as lying on it (mm).
FLUSH = 2e-3
CUBE = np.array(list(itertools.product((-1.0, 1.0), repeat=3)))


@dataclass(frozen=True, eq=False)
class Polytope:
    """The points x with `normals @ x <= offsets`. It always has a volume."""

    normals: Array  # (planes, 3), of unit length, outward
    offsets: Array  # (planes,)
    vertices: Array  # (vertices, 3)
    touches: Array  # (vertices, planes): which vertex lies on which plane

    @staticmethod
    def box(centre: Array, axes: Array, halves: Array) -> Polytope:
        """`axes` holds one unit axis per row."""
        normals = np.vstack([axes, -axes])
        offsets = normals @ centre + np.tile(halves, 2)
        vertices = centre + (CUBE * halves) @ axes
        return Polytope(normals, offsets, vertices, np.hstack([CUBE > 0, CUBE < 0]))

    @staticmethod
    def hull(points: Array) -> Polytope | None:
        """Return the convex hull, or None if the points lie in one plane."""
        if (box := as_box(points)) is not None:
            return Polytope.box(*box)
        from scipy.spatial import ConvexHull, QhullError

        centre = points.mean(axis=0)
        try:
            hull = ConvexHull(points - centre)
        except (QhullError, ValueError):
            return None
        vertices = points[hull.vertices]
        normals = hull.equations[:, :3]
        heights = vertices @ normals.T
        offsets = heights.max(axis=0)
        touches = heights > offsets - FLUSH
        if touches.all(axis=0).any():
            return None
        # qhull gives triangles; keep one plane for all those that make up one face.
        kept: list[int] = []
        for plane in np.argsort(-touches.sum(axis=0), kind="stable"):
            if not touches[touches[:, plane]][:, kept].all(axis=0).any():
                kept.append(plane)
        return Polytope(normals[kept], offsets[kept], vertices, touches[:, kept])

    @staticmethod
    def prism(outline: Array, sweep: Array) -> Polytope:
        """Sweep a flat convex outline, (k, 3) in either winding, along a vector."""
        sides = np.cross(np.roll(outline, -1, axis=0) - outline, sweep)
        sides /= np.linalg.norm(sides, axis=1)[:, None]
        if np.einsum("ij,ij", sides, outline - outline.mean(axis=0)) < 0:
            sides = -sides
        normals = np.vstack([sides, -unit(sweep), unit(sweep)])
        vertices = np.vstack([outline, outline + sweep])
        own = np.eye(len(outline), dtype=bool)
        ends = np.repeat(np.eye(2, dtype=bool), len(outline), axis=0)
        touches = np.hstack([np.tile(own | np.roll(own, -1, axis=1), (2, 1)), ends])
        return Polytope(normals, (vertices @ normals.T).max(axis=0), vertices, touches)

    def edges(self) -> tuple[Array, Array]:
        """Return the vertex indices at the two ends of each edge."""
        touches = self.touches.astype(np.float32)
        first, second = np.nonzero(touches @ touches.T >= 2)
        return first[first < second], second[first < second]

    def faces(self) -> list[Array]:
        """Return each plane's vertices, counter-clockwise as seen from outside."""
        loops = []
        for normal, on in zip(self.normals, self.touches.T, strict=True):
            spokes = self.vertices[on] - self.vertices[on].mean(axis=0)
            angles = np.arctan2(spokes @ np.cross(normal, spokes[0]), spokes @ spokes[0])
            loops.append(self.vertices[on][np.argsort(angles)])
        return loops

    def contains(self, points: Array, slack: float = FLUSH) -> Array:
        return np.asarray((points @ self.normals.T <= self.offsets + slack).all(axis=-1))

    def clipped(self, normal: Array, offset: float) -> Polytope | None:
        """Return the part with `normal @ x <= offset`, or None if that has no thickness."""
        heights = self.vertices @ normal - offset
        above, below = heights > FLUSH, heights < -FLUSH
        if not below.any():
            return None
        if not above.any():
            return self
        touches = self.touches.astype(np.float32)
        low, high = np.nonzero(touches[below] @ touches[above].T >= 2)
        low, high = np.flatnonzero(below)[low], np.flatnonzero(above)[high]
        share = (heights[low] / (heights[low] - heights[high]))[:, None]
        cuts = self.vertices[low] + share * (self.vertices[high] - self.vertices[low])
        on_old = np.vstack([self.touches[~above], self.touches[low] & self.touches[high]])
        on_new = np.concatenate([~below[~above], np.ones(len(cuts), dtype=bool)])
        kept = self.touches[below].any(axis=0)
        return Polytope(
            np.vstack([self.normals[kept], normal]),
            np.append(self.offsets[kept], offset),
            np.vstack([self.vertices[~above], cuts]),
            np.column_stack([on_old[:, kept], on_new]),
        )

    def within(self, normals: Array, offsets: Array) -> Polytope | None:
        """Return the part behind all these planes, or None if that has no thickness."""
        heights: Array = self.vertices @ normals.T - offsets
        if (heights.min(axis=0) >= -FLUSH).any():
            return None
        part: Polytope | None = self
        for plane in np.flatnonzero(heights.max(axis=0) > FLUSH):
            if part is not None:
                part = part.clipped(normals[plane], offsets[plane])
        return part


def as_box(points: Array) -> tuple[Array, Array, Array] | None:
    """Return the centre, axes (rows) and half-sizes, if the points are the corners of a box."""
    if len(points) != 8:
        return None
    spokes = points[1:] - points[0]
    spokes = spokes[np.argsort((spokes * spokes).sum(axis=1))]
    # The two shortest spokes are edges; a face's diagonal may be shorter than the third edge.
    lengths = np.sqrt((spokes[:2] ** 2).sum(axis=1))
    if lengths[0] < FLUSH or abs(spokes[0] @ spokes[1]) > FLUSH * lengths[1]:
        return None
    x = spokes[1] / lengths[1]
    y = unit(spokes[0] - x * (x @ spokes[0]))
    axes = np.array([x, y, x[[1, 2, 0]] * y[[2, 0, 1]] - x[[2, 0, 1]] * y[[1, 2, 0]]])
    centre = points.mean(axis=0)
    local = (points - centre) @ axes.T
    halves = np.abs(local).max(axis=0)
    if (halves - np.abs(local)).max() > FLUSH or len(set((local > 0) @ (1, 2, 4))) < 8:
        return None
    return centre, axes, halves
