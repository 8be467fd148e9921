"""The true solid of a waveguide, or of any set of boxes, and its gaps to other things."""

from __future__ import annotations

import math
import weakref
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.check import distance
from WaveguideRouter.check.distance import CENTRE, COLUMNS, EXTENT, FRAME, HALF, ORIGIN, SIZE, TRIM
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.model.frames import Array, Vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import HBend, Inline, Piece, Size, Straight, Twist
from WaveguideRouter.model.route import Route

# A distance cannot tell touching from overlapping, but that of a slightly smaller solid can.
_SHRINK = 3 * TOLERANCE
_NO_PIECES, _NO_POINTS = np.empty((0, COLUMNS)), np.empty((0, 3))
_BOX_COLUMNS = np.r_[CENTRE:HALF, EXTENT:COLUMNS]
_EVERY_PAIR = -(1 << 30)


@dataclass(frozen=True)
class Gap:
    width: float  # zero where the solids overlap
    piece: int  # counted along the route or the boxes, from 0
    point: Vector  # on that piece
    deviation: float = 0.0  # how far the true surface may be from the triangles that were measured


@dataclass(frozen=True, eq=False)
class Solid:
    pieces: Array  # a row each, as `distance` lays it out
    numbers: Array  # each row's place in the route; an empty first or last straight has no row

    @staticmethod
    def of_boxes(centres: ArrayLike, frames: ArrayLike, halves: ArrayLike) -> Solid:
        """Take (n, 3), (n or 1, 3, 3) and (n, 3). Half-sizes are along the frames' columns."""
        centres = np.array(centres, float, order="C").reshape(-1, 3)
        frames = np.array(frames, float, order="C").reshape(-1, 3, 3)
        halves = np.array(halves, float, order="C").reshape(-1, 3)
        rows = np.zeros((len(centres), COLUMNS))
        distance.set_boxes(rows, centres, frames, halves, 2 * _SHRINK)
        return Solid(rows, np.arange(len(rows)))

    @staticmethod
    def of_line(start: Array, frame: Array, length: float) -> Solid:
        """Return a line of no thickness along the frame's z."""
        return Solid.of_boxes(start + frame[:, 2] * length / 2, frame, (0, 0, length / 2))

    def shifted(self, shift: Array) -> Solid:
        rows = self.pieces.copy()
        rows[:, ORIGIN:FRAME] += shift
        rows[:, CENTRE:HALF] += shift
        return Solid(rows, self.numbers)

    def seen_from(self, placement: Array) -> Solid:
        """Return this solid in the frame that a rigid matrix, (4, 4), places."""
        rows, turn = self.pieces.copy(), placement[:3, :3]
        for point in (slice(ORIGIN, FRAME), slice(CENTRE, HALF)):
            rows[:, point] = (rows[:, point] - placement[:3, 3]) @ turn
        axes = rows[:, FRAME:CENTRE].reshape(-1, 3, 3) @ turn
        rows[:, FRAME:CENTRE] = axes.reshape(-1, 9)
        rows[:, EXTENT:] = (rows[:, None, HALF:EXTENT] @ np.abs(axes))[:, 0]
        return Solid(rows, self.numbers)

    def part(self, first: int, last: int) -> Solid:
        """Return the pieces numbered from `first` to `last`."""
        rows = slice(*self.numbers.searchsorted((first, last + 1)))
        return Solid(self.pieces[rows], self.numbers[rows])

    @cached_property
    def boxes(self) -> Array:
        """Return the centre and the half-sizes of each piece's axis-aligned box, (n, 6)."""
        return self.pieces.take(_BOX_COLUMNS, axis=1)

    @cached_property
    def bounds(self) -> tuple[float, ...]:
        """Return the lowest corner, then the highest."""
        centres, extents = self.boxes[:, :3], self.boxes[:, 3:]
        low = (centres - extents).min(axis=0, initial=math.inf)
        return (*low.tolist(), *(centres + extents).max(axis=0, initial=-math.inf).tolist())

    def inner_points(self) -> Iterator[tuple[int, Array]]:
        """Yield a piece's number and a point inside it, for each run of joined pieces."""
        for number, row in zip(self.numbers.tolist(), self.pieces, strict=True):
            if row[TRIM] or number == self.numbers[0]:
                yield number, row[ORIGIN:FRAME] + row[FRAME + 6 : CENTRE] * min(row[SIZE], _SHRINK)

    def gap_to(self, other: Solid, clearance: float) -> Gap | None:
        """Return the least gap, if below the clearance. At clearance 0, touching is allowed."""
        return self._gap(other.pieces, _NO_POINTS, other.boxes, _EVERY_PAIR, clearance)

    def gap_to_hulls(self, points: Array, boxes: Array, clearance: float) -> Gap | None:
        """Do as `gap_to` for convex hulls, one in each box, of equal runs of the points."""
        return self._gap(_NO_PIECES, points, boxes, _EVERY_PAIR, clearance)

    def crossing(self) -> Gap | None:
        """Return where a route overlaps itself."""
        ahead = 3  # a plane parts a piece from the next two, as no bend exceeds 90°
        if len(self.pieces) <= ahead:
            return None
        return self._gap(self.pieces, _NO_POINTS, self.boxes, ahead, 0.0)

    def _gap(
        self, others: Array, points: Array, boxes: Array, ahead: int, clearance: float
    ) -> Gap | None:
        if not len(boxes):
            return None
        shrink = _SHRINK if clearance < 2 * TOLERANCE else 0.0
        limit = float(clearance) + shrink - TOLERANCE
        width, row, point = distance.least_gap(
            self.pieces, others, points, boxes, ahead, shrink, limit, distance.work_space()
        )
        if row < 0:
            return None
        width -= shrink
        return Gap(width if width > distance.PRECISION else 0.0, int(self.numbers[row]), point)


class RouteGeometry:
    """A route in space: where each piece begins, the centreline, and the solid."""

    def __init__(self, route: Route, gauge: Gauge) -> None:
        self.outers = [each.outer for each in route.gauges(gauge)]  # of the straights
        pieces, origins, frames = zip(*route.placed_pieces(), strict=True)
        self.origins, all_frames = np.array(origins), np.array(frames)
        self.frames = all_frames[::2]  # of the straights
        beyond = np.add(route.straights, [*(bend.half_length for bend in route.bends), 0.0])
        corners = self.origins[::2] + self.frames[:, :, 2] * beyond[:, None]
        self.corners = np.concatenate([self.origins[:1], corners])

        rows = np.zeros((len(pieces), COLUMNS))
        shapes = np.array([_shape(piece, self.outers[k // 2]) for k, piece in enumerate(pieces)])
        rows[:, :TRIM], rows[:, CENTRE:EXTENT] = shapes[:, :TRIM], shapes[:, TRIM:]
        first, last = 0, len(pieces) - 1
        if route.bends:
            first, last = (
                first + int(route.straights[0] < _SHRINK),
                last - int(route.straights[-1] < _SHRINK),
            )
        for number, column in ((first, TRIM), (last, TRIM + 1)):
            rows[number, column] = 1 / max(pieces[number].true_length, 2 * _SHRINK)
        numbers = np.arange(first, last + 1)
        self.solid = Solid(_placed(rows, self.origins, all_frames)[numbers], numbers)


# By identity: hashing a route costs more than most checks against it.
_geometries: dict[int, RouteGeometry] = {}


def geometry_of(route: Route, gauge: Gauge) -> RouteGeometry:
    """Return a route's geometry, which is kept for as long as the route lives."""
    geometry = _geometries.get(id(route))
    if geometry is None:
        weakref.finalize(route, _geometries.pop, id(route), None)
    if geometry is None or geometry.outers[0] != gauge.outer:
        geometry = _geometries[id(route)] = RouteGeometry(route, gauge)
    return geometry


def _shape(piece: Piece, outer: Size) -> tuple[float, ...]:
    """Return a row's columns up to TRIM, then its box's centre and half-sizes in its own frame."""
    narrow, broad = outer[1] / 2, outer[0] / 2
    if isinstance(piece, Inline):  # a taper counts as the box round it
        broad, narrow = (side / 2 for side in piece.envelope(outer))
    if isinstance(piece, Straight | Inline):
        half = piece.length / 2
        return 2, piece.length, 0, narrow, broad, 0, 0, half, narrow, broad, half
    angle = math.radians(piece.angle)
    if isinstance(piece, Twist):
        half, diagonal = piece.length / 2, math.hypot(narrow, broad)
        return 2, piece.length, angle, narrow, broad, 0, 0, half, diagonal, diagonal, half
    across = broad if isinstance(piece, HBend) else narrow
    inmost = piece.radius - (piece.radius - across) * math.cos(angle)
    middle, wide = math.copysign(1, angle) * (inmost - across) / 2, (inmost + across) / 2
    half = (piece.radius + across) * abs(math.sin(angle)) / 2
    if isinstance(piece, HBend):
        return 0, piece.radius, angle, narrow, broad, 0, -middle, half, narrow, wide, half
    return 1, piece.radius, angle, narrow, broad, middle, 0, half, wide, broad, half


def _placed(rows: Array, origins: Array, frames: Array) -> Array:
    """Fill in where the rows are; their boxes come in their own frames."""
    rows[:, ORIGIN:FRAME] = origins
    rows[:, FRAME:CENTRE] = frames.transpose(0, 2, 1).reshape(-1, 9)
    rows[:, CENTRE:HALF] = origins + (frames @ rows[:, CENTRE:HALF, None])[:, :, 0]
    rows[:, EXTENT:] = (np.abs(frames) @ rows[:, HALF:EXTENT, None])[:, :, 0]
    return rows
