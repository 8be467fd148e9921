"""The obstacles in one box of a scene, packed into a tree of bounding boxes for compiled loops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.bodies import IS_BOX, Body

# Further columns of `ObstacleTree.spans`, after those of `Body.spans`.
FLAGS, ZONE, OWNER = 6, 7, 8
# Flags: only the centreline must stay out; the start or the end port sits on it; it is a void;
# it is another waveguide.
CENTRELINE_ONLY, AT_START, AT_END, VOID, GUIDE = 1, 2, 4, 8, 16
ALL_ZONES = -1
SPLIT = 6


class ObstacleTree(NamedTuple):
    """Node n of the tree has children 2n and 2n + 1; piece k is the leaf `len(spans) + k`."""

    tree: Array  # (2 * pieces, 7): a box, and the axis along which the node is SPLIT
    spans: Array  # (pieces, 9)
    vectors: Array
    margins: Array  # (pieces,)


@dataclass(frozen=True)
class TaggedBody:
    body: Body
    flags: int = 0
    zone: int = ALL_ZONES  # only frames of this zone must avoid it


class TreeCache:
    """Keeps the last few trees, as a drag or a row of refits asks for the same one each time."""

    def __init__(self) -> None:
        self._packed = lru_cache(maxsize=3)(lambda members, extent: pack(members, np.array(extent)))

    def packed(self, members: Sequence[TaggedBody], extent: Array) -> ObstacleTree:
        return self._packed(tuple(members), tuple(extent))


def overlapping(extents: Array, extent: Array) -> Array:
    """Return the indices of the boxes (n, 6) that reach into a box."""
    return np.flatnonzero(((extents[:, :3] <= extent[3:]) & (extents[:, 3:] >= extent[:3])).all(1))


def grown(extent: Array, distance: float) -> Array:
    return np.asarray(extent + distance * np.array([-1, -1, -1, 1, 1, 1]))


def pack(members: Sequence[TaggedBody], extent: Array) -> ObstacleTree:
    """Pack the pieces that reach into a box. Each one's OWNER is its index in `members`."""
    bodies = [member.body for member in members]
    counts = [len(body.spans) for body in bodies]
    sizes = np.array([len(body.vectors) for body in bodies], dtype=np.int64)
    tags = [(member.flags, member.zone, owner) for owner, member in enumerate(members)]
    spans = np.hstack(
        [
            np.concatenate([np.empty((0, 6), np.int64), *(body.spans for body in bodies)]),
            np.repeat(np.array(tags, dtype=np.int64).reshape(-1, 3), counts, axis=0),
        ]
    )
    spans[:, :IS_BOX] += np.repeat(np.cumsum(sizes) - sizes, counts)[:, None]
    margins = np.repeat(np.array([body.margin for body in bodies], dtype=float), counts)
    extents = np.concatenate([np.empty((0, 6)), *(body.extents for body in bodies)])
    extents += margins[:, None] * (-1, -1, -1, 1, 1, 1)
    near = overlapping(extents, extent)
    # Clipped, or one long void would swell every box above it.
    order, tree = _tree(np.clip(extents[near], np.tile(extent[:3], 2), np.tile(extent[3:], 2)))
    leaves = np.append(near, np.full(len(order) - len(near), -1))[order]
    return ObstacleTree(
        tree,
        np.vstack([spans, np.zeros(9, np.int64)])[leaves],
        np.concatenate([np.empty((0, 3)), *(body.vectors for body in bodies)]),
        np.append(margins, 0.0)[leaves],
    )


def _tree(extents: Array) -> tuple[Array, Array]:
    """Halve at the median, a whole level at a time. Empty leaves make up a power of two."""
    count = 1 << max(len(extents) - 1, 0).bit_length()
    keys = np.full((count, 6), np.nan, dtype=np.float32)
    keys[: len(extents)] = extents
    order, size, tree = np.arange(count), count, np.zeros((2 * count, 7))
    while size > 1:
        groups = keys[order].reshape(-1, size, 6)
        spread = np.nan_to_num(np.fmax.reduce(groups, axis=1) - np.fmin.reduce(groups, axis=1))
        key = groups[np.arange(len(groups)), :, spread.argmax(axis=1)]
        order = np.take_along_axis(
            order.reshape(-1, size), np.argsort(key, axis=1, kind="stable"), 1
        ).ravel()
        tree[len(groups) : 2 * len(groups), SPLIT] = spread.argmax(axis=1) % 3
        size //= 2
    tree[:, :3], tree[:, 3:6] = np.inf, -np.inf
    tree[count:, :6][order < len(extents)] = extents[order[order < len(extents)]]
    while (count := count // 2) >= 1:
        children = tree[2 * count : 4 * count]
        tree[count : 2 * count, :3] = np.minimum(children[::2, :3], children[1::2, :3])
        tree[count : 2 * count, 3:6] = np.maximum(children[::2, 3:6], children[1::2, 3:6])
    return order, tree
