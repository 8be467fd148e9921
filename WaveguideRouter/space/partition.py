"""Cutting convex polytopes into convex pieces, and finding the polygons that the pieces share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.polytope import FLUSH, Polytope

_PARALLEL = 1 - 1e-7


@dataclass(frozen=True, eq=False)
class Portal:
    """A convex polygon, of some width, that two cells share."""

    cells: tuple[int, int]
    normal: Array  # from the first cell into the second
    outline: Array  # (k, 3), counter-clockwise about the normal

    def sides(self) -> tuple[Array, Array]:
        """Return outward normals and offsets that bound the polygon within its plane."""
        normals = np.cross(np.roll(self.outline, -1, axis=0) - self.outline, self.normal)
        normals /= np.linalg.norm(normals, axis=1)[:, None]
        return normals, (self.outline @ normals.T).max(axis=0)


def without(whole: Polytope, cuts: Sequence[Polytope]) -> list[Polytope]:
    """Return convex pieces that fill what the cuts leave of a polytope."""
    pieces = []
    waiting = [(whole, list(cuts))]
    while waiting:
        check_stop()
        part, nearby = waiting.pop()
        inside = [p for cut in nearby if (p := cut.within(part.normals, part.offsets))]
        if not inside:
            pieces.append(part)
        elif not any(cut.contains(part.vertices).all() for cut in inside):
            normal, offset = _best_plane(part, inside)
            for half in (part.clipped(normal, offset), part.clipped(-normal, -offset)):
                if half is not None:
                    waiting.append((half, inside))
    return pieces


def _best_plane(part: Polytope, cuts: list[Polytope]) -> tuple[Array, float]:
    """Choose the plane with most of the cuts' surface on it, so a row of cuts makes one slab."""
    normals = np.vstack([cut.normals for cut in cuts])
    offsets = np.concatenate([cut.offsets for cut in cuts])
    areas = np.array([area(face) for cut in cuts for face in cut.faces()])
    heights = part.vertices @ normals.T - offsets
    useful = heights.max(axis=0) > FLUSH
    normals, offsets, areas = normals[useful], offsets[useful], areas[useful]
    same = (normals @ normals.T > _PARALLEL) & (np.abs(offsets - offsets[:, None]) < FLUSH)
    covered = same @ areas
    best = np.argmax(covered >= 0.9999 * covered.max())  # the first of equals, however it is turned
    return normals[best], offsets[best]


def area(outline: Array) -> float:
    """Return the area of a flat convex polygon, (k, 3)."""
    spokes = outline[1:] - outline[0]
    a, b = spokes[:-1], spokes[1:]
    twice = (a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]]).sum(axis=0)
    return float(np.sqrt(twice @ twice)) / 2


def near_pairs(polytopes: Sequence[Polytope]) -> Iterator[tuple[int, int]]:
    """Return the pairs whose bounding boxes meet, in axes that turn with the first polytope."""
    if not polytopes:
        return
    axes = polytopes[0].normals.T
    low = np.array([(polytope.vertices @ axes).min(axis=0) for polytope in polytopes]) - FLUSH
    high = np.array([(polytope.vertices @ axes).max(axis=0) for polytope in polytopes]) + FLUSH
    for first in range(len(polytopes)):
        meets = ((low[first + 1 :] <= high[first]) & (high[first + 1 :] >= low[first])).all(axis=1)
        for second in np.flatnonzero(meets) + first + 1:
            yield first, int(second)


def may_overlap(polytopes: Sequence[Polytope], others: Sequence[Polytope]) -> list[list[int]]:
    """Return, for each polytope, the others that none of its planes shuts out."""
    if not others:
        return [[] for _ in polytopes]
    vertices = np.vstack([other.vertices for other in others]).T.copy()
    starts = np.cumsum([0, *(len(other.vertices) for other in others[:-1])])
    found = []
    for polytope in polytopes:
        lowest = np.minimum.reduceat(polytope.normals @ vertices, starts, axis=1)
        reaches_in = (lowest < polytope.offsets[:, None] - FLUSH).all(axis=0)
        found.append(np.flatnonzero(reaches_in).tolist())
    return found


def find_portals(polytopes: Sequence[Polytope]) -> list[Portal]:
    faces = [polytope.faces() for polytope in polytopes]
    portals = []
    for first, second in near_pairs(polytopes):
        check_stop()
        a, b = polytopes[first], polytopes[second]
        for mine, theirs in np.argwhere(a.normals @ b.normals.T < -_PARALLEL):
            # Seen from a short face, a long one that it lies on stays within FLUSH; not so back.
            gap = min(
                np.abs(faces[first][mine] @ b.normals[theirs] - b.offsets[theirs]).max(),
                np.abs(faces[second][theirs] @ a.normals[mine] - a.offsets[mine]).max(),
            )
            if gap <= FLUSH:
                others = np.arange(len(b.normals)) != theirs
                outline = _clipped(faces[first][mine], b.normals[others], b.offsets[others])
                if outline is not None:
                    portals.append(Portal((first, second), a.normals[mine], outline))
                    break
    return portals


def _clipped(outline: Array, normals: Array, offsets: Array) -> Array | None:
    """Return the part of a convex polygon behind the planes, or None if that has no width."""
    heights: Array = outline @ normals.T - offsets
    if (heights.min(axis=0) > -FLUSH).any():
        return None
    for plane in np.flatnonzero(heights.max(axis=0) > 1e-7):
        height = outline @ normals[plane] - offsets[plane]
        kept = []
        for k in range(len(outline)):
            if (height[k - 1] > 0) != (height[k] > 0):
                share = height[k - 1] / (height[k - 1] - height[k])
                kept.append(outline[k - 1] + share * (outline[k] - outline[k - 1]))
            if height[k] <= 0:
                kept.append(outline[k])
        if len(kept) < 3:
            return None
        outline = np.array(kept)
    edges = np.linalg.norm(outline - np.roll(outline, 1, axis=0), axis=1)
    outline = outline[edges > FLUSH]
    return outline if len(outline) >= 3 and area(outline) > FLUSH * edges.sum() / 2 else None
