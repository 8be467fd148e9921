"""The obstacles in one box of a scene, packed into a tree of bounding boxes for compiled loops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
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
    """Return the order of the leaves, and the tree. Empty leaves make up a power of two."""
    count = 1 << max(len(extents) - 1, 0).bit_length()
    order, tree = np.arange(count), np.zeros((2 * count, 7))
    _fill_tree(np.ascontiguousarray(extents), order, tree)
    return order, tree


@kernel
def _fill_tree(extents: Array, order: Array, tree: Array) -> None:
    """Halve each node at the median of the side that varies most."""
    count, size = len(order), len(order)
    while size > 1:
        for first in range(0, len(extents), size):
            own = order[first : min(first + size, len(extents))]
            widest, side = -1.0, 0
            for k in range(6):
                low, high = np.inf, -np.inf
                for piece in own:
                    low, high = min(low, extents[piece, k]), max(high, extents[piece, k])
                if high - low > widest + 1e-3:
                    widest, side = high - low, k
            tree[(count + first) // size, SPLIT] = side % 3
            _split_at(own, size // 2, extents, side)
        size //= 2
    for node in range(2 * count - 1, 0, -1):
        for k in range(3):
            low, high = np.inf, -np.inf
            if node < count:
                low = min(tree[2 * node, k], tree[2 * node + 1, k])
                high = max(tree[2 * node, k + 3], tree[2 * node + 1, k + 3])
            elif node - count < len(extents):
                low, high = extents[order[node - count], k], extents[order[node - count], k + 3]
            tree[node, k], tree[node, k + 3] = low, high


@inner
def _split_at(pieces: Array, place: int, extents: Array, side: int) -> None:
    """Reorder so that no piece before this place lies higher than any from it on (quickselect)."""
    first, last = 0, len(pieces) - 1
    while first < last and place <= last:
        pivot, i, j = extents[pieces[(first + last) // 2], side], first, last
        while i <= j:
            while extents[pieces[i], side] < pivot - 1e-3:
                i += 1
            while extents[pieces[j], side] > pivot + 1e-3:
                j -= 1
            if i <= j:
                pieces[i], pieces[j] = pieces[j], pieces[i]
                i, j = i + 1, j - 1
        if place <= j:
            last = j
        elif place >= i:
            first = i
        else:
            return
