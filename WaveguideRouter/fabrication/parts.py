"""Parts: a waveguide cut at its flange pairs; their mass, and which of them are equal."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterable

import numpy as np

from WaveguideRouter.model.frames import Pose, vector
from WaveguideRouter.model.gauge import Flange, Gauge
from WaveguideRouter.model.hardware import Bracket, Fitting, Material, Part, PlacedFlange
from WaveguideRouter.model.pieces import Piece
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.route import Guide, Route

_DIGITS = 2  # parts that agree to a hundredth of a millimetre are the same


def parts_of(guide: Guide, fitting: Fitting | None = None) -> list[Part]:
    """Without flanges the whole waveguide is one part."""
    if fitting is None or fitting.flange is None:
        return [Part(guide.name, 1, guide.gauge, guide.route)]
    places, parts = Places(guide.route), []
    cuts = [0.0, *sorted(fitting.joints), places.length]
    for number, (start, end) in enumerate(itertools.pairwise(cuts), 1):
        route = _between(places, start, end)
        first = route.start
        backwards = Pose(first.point, vector(np.negative(first.direction)), first.broad)
        flanges = PlacedFlange(fitting.flange, backwards), PlacedFlange(fitting.flange, route.end)
        parts.append(Part(guide.name, number, guide.gauge, route, flanges))
    return parts


def equal_parts(parts: Iterable[Part]) -> list[list[Part]]:
    """Groups that one drawing serves: turned over or end for end, but not mirrored."""
    groups: dict[Hashable, list[Part]] = {}
    for part in parts:
        flange = part.flanges[0].flange if part.flanges else None
        shape = min(
            tuple(_figures(piece, flip, order < 0) for piece in part.route.pieces[::order])
            for flip, order in itertools.product((1, -1), repeat=2)
        )
        gauge = part.gauge
        groups.setdefault((gauge.name, gauge.inner, gauge.outer, flange, shape), []).append(part)
    return list(groups.values())


def equal_brackets(brackets: Iterable[Bracket]) -> list[list[Bracket]]:
    groups: dict[Hashable, list[Bracket]] = {}
    for bracket in brackets:
        foot = bracket.boxes[0].pose
        rows = np.array(
            [[*np.subtract(b.pose.point, foot.point) @ foot.frame, *b.size] for b in bracket.boxes]
        )
        turned = rows * (-1, 1, -1, 1, 1, 1)
        shape = min(sorted(map(tuple, each.round(_DIGITS).tolist())) for each in (rows, turned))
        groups.setdefault(tuple(shape), []).append(bracket)
    return list(groups.values())


def part_volume(part: Part) -> float:
    """In mm³ of metal, flanges included."""
    section = math.prod(part.gauge.outer) - math.prod(part.gauge.inner)
    plates = sum(_flange_volume(placed.flange, part.gauge) for placed in part.flanges)
    return section * part.route.true_length + plates


def part_mass(part: Part, material: Material) -> float:
    """In grams, without screws."""
    return part_volume(part) * material.density / 1000


def bracket_mass(bracket: Bracket, material: Material) -> float:
    return sum(math.prod(box.size) for box in bracket.boxes) * material.density / 1000


def _flange_volume(flange: Flange, gauge: Gauge) -> float:
    holes = len(PlacedFlange(flange, Pose((0, 0, 0), (0, 0, 1), (0, 1, 0))).holes)
    drilled = holes * math.pi * flange.hole_diameter**2 / 4
    return max(0.0, math.prod(flange.size) - math.prod(gauge.outer) - drilled) * flange.thickness


def _between(places: Places, start: float, end: float) -> Route:
    first, last = places.straight_at(start), places.straight_at(end)
    if first is None or last is None:
        raise ValueError("a flange pair is not on a straight")
    straights = tuple(
        min(end, places.ends[k]) - max(start, places.starts[k]) for k in range(first, last + 1)
    )
    return Route(places.pose(start), straights, places.route.bends[first:last])


def _figures(piece: Piece, flip: int, reverse: bool) -> tuple[str, float, float]:
    return (
        piece.kind,
        round(piece.size, _DIGITS),
        round(piece.angle_seen(flip < 0, reverse), _DIGITS),
    )
