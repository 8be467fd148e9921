"""Does a centreline stay inside the cells and outside the cuts?

Faces may be touched, but a gap of no thickness is no way through. So the line counts as free only
if a thread could follow it without touching anything. The faces that the line touches at a place
divide the room around it into sectors; the thread needs a free sector all the way, and can change
sector only through a face that two free ones share.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.check.bodies import hull_of
from WaveguideRouter.check.polytopes import Polytopes
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component

_PARALLEL = 1 - 2e-6  # the cosine of 2 mrad: faces that rounding has tilted are still one face
_FLUSH = 3 * TOLERANCE  # within this, a face is touched if a parallel one is
_REMEMBERED = 20_000  # a judgement, of memory against repeated work

Sector = int  # a bit for each plane, set on its outer side


@dataclass(frozen=True)
class Blockage:
    point: Array
    cut: str | None  # the cut that the line is in or against
    pinched: (
        bool  # it is in a gap of no thickness, rather than plainly in a cut or out of the cells
    )


@dataclass(frozen=True)
class _Place:
    regions: tuple[int, ...]  # the cells and cuts that hold or touch it
    touched: int  # a bit for each of their planes that it touches
    rooms: tuple[frozenset[Sector], ...]  # the free sectors, gathered where they connect
    flush: bool  # two of those planes coincide


@dataclass(frozen=True)
class _Stretch:
    place: _Place
    outside: int  # the planes that it is clearly outside of
    inside: int

    def admits(self, sector: Sector, of: _Place) -> bool:
        """Return whether a sector of the neighbouring stretch reaches into this one."""
        return not (sector & self.inside or ~sector & of.touched & self.outside)


class CellSpace:
    def __init__(self, cells: Sequence[Component], cuts: Sequence[Component]) -> None:
        self._unbounded = not cells
        cells, cuts = ([c for c in shapes if len(hull_of(c).planes)] for shapes in (cells, cuts))
        self._names = [shape.name for shape in (*cells, *cuts)]
        self._first_cut = len(cells)
        nowhere = np.array([[0.0, 0.0, 0.0, 1.0]])
        self._regions = Polytopes([hull_of(c).planes for c in (*cells, *cuts)] or [nowhere])
        self._places: dict[tuple[tuple[int, ...], tuple[int, ...]], _Place] = {}

    def blockage(self, corners: Array) -> Blockage | None:
        """Return the first place where the polyline is not free."""
        enters, leaves = self._regions.spans(corners, _FLUSH)
        before: _Stretch | None = None
        reachable: list[Sector] = []
        for k, (start, end) in enumerate(itertools.pairwise(corners)):
            planes = np.flatnonzero((enters[k] <= leaves[k])[self._regions.owners])
            owners = self._regions.owners[planes].tolist()
            for share, heights in self._heights(planes, start, end):
                here = self._stretch(list(zip(planes.tolist(), owners, heights, strict=True)))
                rooms = here.place.rooms
                if before:
                    shared = here.place.touched & before.place.touched
                    open_to = {s & shared for s in reachable if here.admits(s, before.place)}
                    rooms = tuple(
                        room
                        for room in rooms
                        if any(s & shared in open_to and before.admits(s, here.place) for s in room)
                    )
                if not rooms:
                    return self._explain(start + share * (end - start), here.place)
                before, reachable = here, [sector for room in rooms for sector in room]
        return None

    def _heights(self, planes: Array, start: Array, end: Array) -> list[tuple[float, list[float]]]:
        """Return the middle of each stretch in which no plane comes or goes, and its heights."""
        equations = self._regions.planes[planes]
        heights, rise = equations[:, :3] @ start + equations[:, 3], equations[:, :3] @ (end - start)
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = (np.array([[-_FLUSH], [-TOLERANCE], [TOLERANCE], [_FLUSH]]) - heights) / rise
        marks = np.array(
            sorted({0.0, 1.0, *shares[(shares > 0) & (shares < 1)].round(12).tolist()})
        )
        middles = (marks[:-1] + marks[1:]) / 2
        return list(
            zip(middles.tolist(), (heights + np.outer(middles, rise)).tolist(), strict=True)
        )

    def _stretch(self, rows: list[tuple[int, int, float]]) -> _Stretch:
        """Build a stretch from each plane, its region, and the height above it."""
        away = {region for _, region, height in rows if height > _FLUSH}
        close = [(p, abs(h)) for p, region, h in rows if h >= -_FLUSH and region not in away]
        met = {plane for plane, distance in close if distance <= TOLERANCE}
        if 0 < len(met) < len(close):
            normals = self._regions.planes[:, :3]
            cosines = np.abs(normals[[plane for plane, _ in close]] @ normals[list(met)].T)
            met = {p for (p, _), row in zip(close, cosines, strict=True) if row.max() > _PARALLEL}
        away = {region for plane, region, height in rows if height > 0 and plane not in met}
        near = tuple(dict.fromkeys(region for _, region, _ in rows if region not in away))
        touched = tuple(plane for plane, region, _ in rows if plane in met and region not in away)
        outside = sum(1 << p for p, _, height in rows if height > TOLERANCE and p not in met)
        inside = sum(1 << p for p, _, height in rows if height < -TOLERANCE and p not in met)
        return _Stretch(self._place(near, touched), outside, inside)

    def _place(self, near: tuple[int, ...], touched: tuple[int, ...]) -> _Place:
        place = self._places.get((near, touched))
        if place is None:
            if len(self._places) > _REMEMBERED:
                self._places.clear()
            place = self._places[near, touched] = self._contents(near, touched)
        return place

    def _contents(self, near: tuple[int, ...], touched: tuple[int, ...]) -> _Place:
        normals = self._regions.planes[list(touched), :3]
        faces: list[Array] = []
        members = []  # for each plane: its face, and whether it looks the same way
        for normal in normals:
            face = next((k for k, f in enumerate(faces) if abs(f @ normal) > _PARALLEL), len(faces))
            if face == len(faces):
                faces.append(normal)
            members.append((face, bool(faces[face] @ normal > 0)))
        own = dict.fromkeys(near, 0)
        for plane in touched:
            own[int(self._regions.owners[plane])] |= 1 << plane
        free = {}
        for sides in _sectors(faces):
            sector = sum(
                1 << plane
                for plane, (face, alike) in zip(touched, members, strict=True)
                if sides[face] == alike
            )
            within = [region for region in near if not sector & own[region]]
            if (within or self._unbounded) and all(r < self._first_cut for r in within):
                free[sides] = sector
        rooms = tuple(frozenset(free[sides] for sides in room) for room in _connected(list(free)))
        return _Place(near, sum(own.values()), rooms, len(faces) < len(touched))

    def _explain(self, point: Array, place: _Place) -> Blockage:
        cuts = [region for region in place.regions if region >= self._first_cut]
        if len(cuts) == len(place.regions) and not self._unbounded:
            return Blockage(point, None, False)
        pinched = bool(place.rooms) or place.flush
        return Blockage(point, self._names[cuts[0]] if cuts else None, pinched)


def _sectors(faces: list[Array]) -> set[tuple[bool, ...]]:
    """Return on which side of each face each sector lies."""
    normals = np.reshape(faces, (-1, 3))
    if len(faces) < 3 or (len(faces) == 3 and abs(np.linalg.det(normals)) > 0.01):
        return set(itertools.product((False, True), repeat=len(faces)))
    # Every sector has an edge where two faces meet: look just beside each such line.
    a, b = (normals[index] for index in np.triu_indices(len(faces), 1))
    lines, *bisectors = (
        v / np.linalg.norm(v, axis=1, keepdims=True) for v in (np.cross(a, b), a + b, a - b)
    )
    looks = [end * lines + step * v for end in (-1, 1) for step in (-0.05, 0.05) for v in bisectors]
    return set(map(tuple, (np.concatenate(looks) @ normals.T > 0).tolist()))


def _connected(sectors: list[tuple[bool, ...]]) -> list[list[tuple[bool, ...]]]:
    """Two sectors are neighbours if just one face parts them."""
    left, rooms = set(sectors), []
    while left:
        room = [left.pop()]
        for sides in room:
            flipped = {(*sides[:k], not side, *sides[k + 1 :]) for k, side in enumerate(sides)}
            room += flipped & left
            left -= flipped
        rooms.append(room)
    return rooms
