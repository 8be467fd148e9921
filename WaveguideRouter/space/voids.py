"""Voids: where the centreline may not go, as convex pieces.

The pieces overlap, so staying out of their interiors is exactly staying inside the allowed
volumes (the walls' layers, or the given cells). So the search can treat those as obstacles too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.polytope import FLUSH, Polytope

# How far flush faces are made to overlap, so that no route slips between them (mm).
SEAL = 0.01
# Up to this many, each void is as large as it can be, which leaves the search fewer choices.
_MAXIMAL = 48  # A judgement: large voids multiply with each further volume.


@dataclass(frozen=True, eq=False)
class AllowedVolume:
    hull: Polytope
    holes: tuple[Polytope, ...] = ()


def voids_around(volumes: Sequence[AllowedVolume], low: Array, high: Array) -> list[Polytope]:
    """Return what the allowed volumes leave of a box."""
    inside = Polytope.box((low + high) / 2, np.eye(3), (high - low) / 2)
    voids = [Polytope.box((low + high) / 2, np.eye(3), (high - low) / 2 + 100)]
    for volume in volumes:
        kept, parts = [], []
        for void in voids:
            if _apart(void, volume.hull):
                kept.append(void)
            else:
                parts += _outside(void, volume, len(voids) <= _MAXIMAL)
        parts.sort(key=lambda part: -np.ptp(part.vertices, axis=0).prod())
        for part in parts:
            if not (_apart(part, inside) or any(v.contains(part.vertices).all() for v in kept)):
                kept.append(part)
        voids = kept
    return voids


def _apart(first: Polytope, second: Polytope) -> bool:
    """Test by faces alone. To miss a pair that only edges separate costs just a needless void."""
    return any(
        ((one.vertices @ other.normals.T).min(axis=0) >= other.offsets - FLUSH).any()
        for one, other in ((first, second), (second, first))
    )


def _outside(void: Polytope, volume: AllowedVolume, maximal: bool) -> list[Polytope]:
    parts = [void.within(hole.normals, hole.offsets) for hole in volume.holes]
    rest = void
    for normal, offset in zip(volume.hull.normals, volume.hull.offsets, strict=True):
        parts.append(rest.clipped(-normal, -offset))
        if not maximal:
            rest = rest.clipped(normal, offset + 1.0) or rest
    return [part for part in parts if part is not None]


def sealed(cuts: Sequence[Polytope], cells: Sequence[Polytope]) -> list[Polytope]:
    """Push each cut out by SEAL where it is flush with a cell's face or another cut's."""
    shapes = [*cuts, *cells]
    if not cuts:
        return []
    lows = np.array([shape.vertices.min(axis=0) for shape in shapes]) - FLUSH
    highs = np.array([shape.vertices.max(axis=0) for shape in shapes]) + FLUSH
    result = []
    for index, cut in enumerate(cuts):
        flush = np.zeros(len(cut.normals), dtype=bool)
        for other in np.flatnonzero(((lows <= highs[index]) & (highs >= lows[index])).all(axis=1)):
            heights = shapes[other].vertices @ cut.normals.T - cut.offsets
            edge = heights.min(axis=0) if other < len(cuts) else heights.max(axis=0)
            flush |= np.abs(edge) <= FLUSH
        result.append(_pushed(cut, flush) if flush.any() else cut)
    return result


def _pushed(cut: Polytope, faces: Array) -> Polytope:
    offsets = cut.offsets + SEAL * faces
    if len(cut.normals) == 6 and (cut.touches.sum(axis=1) == 3).all():
        planes = np.nonzero(cut.touches)[1].reshape(-1, 3)
        vertices = np.linalg.solve(cut.normals[planes], offsets[planes, None])[:, :, 0]
        return Polytope(cut.normals, offsets, vertices, cut.touches)
    low, high = cut.vertices.min(axis=0), cut.vertices.max(axis=0)
    around = Polytope.box((low + high) / 2, np.eye(3), (high - low) / 2 + 1)
    return around.within(cut.normals, offsets) or cut
