"""Covers: a few boxes that together hold a detailed surface, and leave its usable room open.

A grid tells where a waveguide could be. The surface's box is then split, the worst part first,
until no part hides such room. The grid only guides: each box is measured on the faces themselves.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary, proxy

import numpy as np

from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.surface import OUTWARDS, Surface, triangle_boxes
from WaveguideRouter.space.clipping import boxes_in_cells
from WaveguideRouter.space.obstacle_tree import overlapping

# These sizes and counts are judgements: a finer cover opens more room, but takes longer to make.
_CELL = 2.5  # mm, or more where that would give more than so many cells
_MOST_CELLS = 250_000
# A face that is narrower than this (mm) hides no way for a waveguide, so its box will do.
_NARROW_FACE = 12.0
# Of a shape with fewer faces than this, meshing all costs less than sorting them out.
_FEW_FACES = 40
# Boxes for following a shape's outline, and for opening every way through it.
_USUAL, _MOST = 32, 192
_HAIR = 1e-6


@dataclass(frozen=True, eq=False)
class Block:
    box: Array  # (6,), in the surface's frame
    waste: float  # how far into usable room it reaches (mm)


@dataclass(frozen=True, eq=False)
class _Part:
    """What a region holds of the surface."""

    box: Array
    cells: tuple[slice, ...]
    boxes: Array
    triangles: Array


def cover_of(surface: Surface, radius: float, visited: Array | None = None) -> tuple[Block, ...]:
    """Room is usable if a ball of this radius fits. A closed room counts if it is `visited`.

    `visited` holds points, (n, 3), in the surface's frame.
    """
    check_stop()
    grid = _grids.get(surface) or _grids.setdefault(surface, _Grid(proxy(surface)))
    return grid.cover(math.floor(radius), visited is not None and grid.encloses(visited))


class _Grid:
    def __init__(self, surface: Surface) -> None:
        self._surface = surface
        self._covers: dict[tuple[int, bool], tuple[Block, ...]] = {}
        size = surface.box[3:] - surface.box[:3]
        self.step = _CELL
        while np.prod(size // self.step + 3) > _MOST_CELLS:
            self.step *= 1.1
        self.shape = (size // self.step).astype(int) + 1
        self.origin = surface.box[:3] - (self.shape * self.step - size) / 2
        boxes = surface.face_boxes
        sides = np.sort(boxes[:, 3:] - boxes[:, :3], axis=1)
        # A mesh's faces are triangles already, so only the tiny ones gain from being boxes.
        limit = _NARROW_FACE if surface.closed_faces is not None else _CELL / 4
        narrow = (sides[:, 1] < limit) & (len(boxes) > _FEW_FACES)
        self.boxes, self.triangles = boxes[narrow], surface.triangles(np.flatnonzero(~narrow))
        steps = np.full(3, self.step)
        self.held = boxes_in_cells(self.boxes, self.triangles, self.origin, steps, self.shape)
        self.taken = self.held[..., 0] < np.inf

    def cover(self, radius: int, hollow: bool) -> tuple[Block, ...]:
        if (radius, hollow) not in self._covers:
            self._covers[radius, hollow] = tuple(self._blocks(radius, hollow))
        return self._covers[radius, hollow]

    def encloses(self, points: Array) -> bool:
        cells = ((points - self.origin) // self.step).astype(int)
        cells = cells[((cells >= 0) & (cells < self.shape)).all(axis=1)]
        return bool((self._filled & ~self.taken)[tuple(cells.T)].any())

    @cached_property
    def _filled(self) -> Array:
        from scipy import ndimage

        rooms = ndimage.label(np.pad(~self.taken, 1, constant_values=True))[0]
        return np.asarray(rooms != rooms[0, 0, 0])[1:-1, 1:-1, 1:-1]

    def _depths(self, radius: int, hollow: bool) -> Array:
        """Return each usable cell's distance from the surface, and 0 for the others."""
        from scipy.ndimage import distance_transform_edt

        # The grid thickens the surface by up to a cell, so a smaller ball is asked for.
        ball = max(radius / self.step - 0.5, 1.0)
        rim = math.ceil(ball)
        free = np.pad(~(self.taken if hollow else self._filled), rim, constant_values=True)
        depths = distance_transform_edt(free)
        depths[distance_transform_edt(depths < ball) >= ball] = 0
        return np.asarray(depths[rim:-rim, rim:-rim, rim:-rim] * self.step)

    def _blocks(self, radius: int, hollow: bool) -> Iterator[Block]:
        depths, order = self._depths(radius, hollow), itertools.count()
        cells = tuple(slice(0, size) for size in self.shape)
        region = self._surface.box + (self._surface.deviation + 1) * OUTWARDS
        queue: list[tuple[float, int, _Part]] = []
        parts = [self._part(_Part(region, cells, self.boxes, self.triangles), region, cells)]
        while True:
            check_stop()
            for part in filter(None, parts):
                waste = float(depths[part.cells].max(initial=0.0))
                heapq.heappush(queue, (-waste, next(order), part))
            waste = -queue[0][0] if queue else 0.0
            if not waste or len(queue) >= (_MOST if waste >= radius else _USUAL):
                break
            worst = heapq.heappop(queue)[2]
            parts = list(self._halves(worst, depths[worst.cells] > 0))
        for waste, _, part in queue:
            yield Block(part.box + self._surface.deviation * OUTWARDS, -waste)

    def _halves(self, part: _Part, usable: Array) -> Iterator[_Part | None]:
        """Split where the usable room changes most, right at the face that makes it change."""
        best, axis, layer = -1.0, 0, 0
        for each in np.flatnonzero(np.array(usable.shape) > 1):
            layers = np.moveaxis(usable, each, 0)
            share = np.arange(1, len(layers)) / len(layers)
            changes = (layers[1:] != layers[:-1]).sum(axis=(1, 2)) + 0.1
            # Round shapes change everywhere, and are best halved.
            scores = changes * np.minimum(share, 1 - share) ** 0.3
            if scores.max() > best:
                best, axis, layer = scores.max(), int(each), int(scores.argmax()) + 1
        if best < 0:  # a single cell
            yield _Part(part.box, (slice(0),) * 3, part.boxes, part.triangles)
            return
        first = part.cells[axis].start
        cut = self._cut(part, usable, axis, layer)
        for side, span in ((3, slice(first, first + layer)), (0, slice(first + layer, None))):
            region, cells = part.box.copy(), list(part.cells)
            region[axis + side] = cut
            cells[axis] = slice(span.start, span.stop or part.cells[axis].stop)
            yield self._part(part, region, tuple(cells))

    def _cut(self, part: _Part, usable: Array, axis: int, layer: int) -> float:
        before, after = (usable.take(k, axis) for k in (layer - 1, layer))
        held = self.held[part.cells]
        ending = held.take(layer - 1, axis)[~before & after][:, axis + 3]
        starting = held.take(layer, axis)[before & ~after][:, axis]
        ending, starting = ending[np.isfinite(ending)], starting[np.isfinite(starting)]
        cut = self.origin[axis] + (part.cells[axis].start + layer) * self.step
        if len(ending) > len(starting):
            cut = ending.max() + _HAIR
        elif len(starting):
            cut = starting.min() - _HAIR
        return float(np.clip(cut, part.box[axis], part.box[axis + 3]))

    def _part(self, whole: _Part, region: Array, cells: tuple[slice, ...]) -> _Part | None:
        boxes = whole.boxes[overlapping(whole.boxes, region)]
        triangles = whole.triangles[overlapping(triangle_boxes(whole.triangles), region)]
        size = np.maximum(region[3:] - region[:3], _HAIR)
        box = boxes_in_cells(boxes, triangles, region[:3], size, np.ones(3, int))[0, 0, 0]
        if box[0] == np.inf:
            return None
        low, high = ((box.reshape(2, 3) - self.origin) // self.step).astype(int).tolist()
        cells = tuple(
            slice(max(span.start, first), max(min(span.stop, last + 1), 0))
            for span, first, last in zip(cells, low, high, strict=True)
        )
        return _Part(box, cells, boxes, triangles)


_grids: WeakKeyDictionary[Surface, _Grid] = WeakKeyDictionary()
