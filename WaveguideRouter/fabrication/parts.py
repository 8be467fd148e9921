"""Parts: a waveguide cut at its flange pairs; their mass, and which of them are equal."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterable

import numpy as np

from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.model.frames import Pose, vector
from WaveguideRouter.model.hardware import (
    Bracket,
    Fitting,
    Material,
    Part,
    PlacedFlange,
    flange_volume,
)
from WaveguideRouter.model.pieces import InlinePart, Piece, Taper
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.route import Guide, Route

_DIGITS = 2  # parts that agree to a hundredth of a millimetre are the same


def parts_of(guide: Guide, fitting: Fitting | None = None) -> list[Part]:
    """Without flanges it is cut only where a bought piece begins or ends."""
    flange = fitting and fitting.flange
    if not (flange or any(bend.is_bought for bend in guide.route.bends)):
        return [Part(guide.name, 1, guide.gauge, guide.route)]
    places, gauges, parts = Places(guide.route), guide.route.gauges(guide.gauge), []
    fixed = [place for place in places.fixed_joints if places.straight_at(place) is not None]
    joints = fitting.joints if fitting and flange else ()
    free = (joint for joint in joints if all(abs(joint - place) > TOLERANCE for place in fixed))
    cuts = [0.0, *sorted([*fixed, *free]), places.length]
    for number, (start, end) in enumerate(itertools.pairwise(cuts), 1):
        route, flanges = _between(places, start, end), tuple[PlacedFlange, ...]()
        first = route.start
        # The body of an in-line part includes its flanges.
        if flange and not any(isinstance(bend, InlinePart) for bend in route.bends):
            backwards = Pose(first.point, vector(np.negative(first.direction)), first.broad)
            own, other = (places.flange_at(place, flange) for place in (start, end))
            flanges = PlacedFlange(own, backwards), PlacedFlange(other, route.end)
        parts.append(
            Part(guide.name, number, gauges[places.straight_at(start) or 0], route, flanges)
        )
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
        gauge, bought = part.gauge, part.bought
        design: Hashable = gauge.name, gauge.inner, gauge.outer, flange, bought and bought.order
        if isinstance(bought, Taper):
            design = frozenset(each.name for each in bought.gauges)
        elif isinstance(bought, InlinePart):
            design = bought.name
        groups.setdefault((design, shape), []).append(part)
    return list(groups.values())


def equal_brackets(brackets: Iterable[Bracket]) -> list[list[Bracket]]:
    groups: dict[Hashable, list[Bracket]] = {}
    for bracket in brackets:
        groups.setdefault(min(_profiles(bracket)), []).append(bracket)
    return list(groups.values())


def bracket_designs(brackets: Iterable[Bracket]) -> dict[str, list[Bracket]]:
    """The groups of equal brackets, by their names in the report."""
    return {f"B{number}": group for number, group in enumerate(equal_brackets(brackets), 1)}


def is_turned(bracket: Bracket) -> bool | None:
    """Whether its design's x runs against its foot's. None if the design is symmetric.

    A design's x points to the side that reaches farther.
    """
    own, turned = _profiles(bracket)
    return None if own == turned else own < turned


def part_volume(part: Part) -> float:
    """In mm³ of metal, flanges included."""
    gauges = part.route.gauges(part.gauge)
    section = sum(math.prod(g.outer) - math.prod(g.inner) for g in (gauges[0], gauges[-1])) / 2
    plates = sum(flange_volume(placed.flange, gauge) for placed, gauge in part.flanges_with_gauges)
    return section * part.route.true_length + plates


def part_mass(part: Part, material: Material) -> float:
    """In grams, without screws."""
    if isinstance(part.bought, InlinePart):
        return part.bought.mass
    return part_volume(part) * material.density / 1000


def bracket_mass(bracket: Bracket, material: Material) -> float:
    return sum(math.prod(box.size) for box in bracket.boxes) * material.density / 1000


def _profiles(bracket: Bracket) -> list[tuple[tuple[float, ...], ...]]:
    """Its boxes as seen from its foot, and the same after half a turn about its post."""
    foot = bracket.boxes[0].pose
    rows = np.array(
        [[*np.subtract(b.pose.point, foot.point) @ foot.frame, *b.size] for b in bracket.boxes]
    )
    # Sizes often end in a 5, which the last bits must not round one way here and another there.
    both = (each.round(6).round(_DIGITS) for each in (rows, rows * (-1, 1, -1, 1, 1, 1)))
    return [tuple(sorted(map(tuple, each.tolist()))) for each in both]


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
