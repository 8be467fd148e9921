"""Comb brackets as flat profiles: what one touches, and how one is cut to hold several waveguides.

A comb is a post with level arms. It holds a waveguide on an arm or under one, on a finger
that rises from an arm, or against the post.
All of this is in the plane of the bracket, with x along the wall and y up from it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from WaveguideRouter.check.brackets import CONTACT
from WaveguideRouter.check.violation import TOLERANCE
from WaveguideRouter.harness.bracket_shapes import Rectangle, foot
from WaveguideRouter.model.hardware import HardwareRules

DIGITS = 4  # of all coordinates, so that turning the problem in space changes no choice
SHIM = 0.75 * CONTACT
_SLACK = TOLERANCE / 2
_ARM_SERIES = (0.25, 0.5, 1.0)  # shares of the longest
_OVERHANG = 3  # by which that exceeds `bracket_arm`, in thicknesses, to lie under the waveguide
_POST_STEP = 8  # between the heights of the series, in thicknesses
_PER_ARM, _PER_MM = 0.04, 0.0004
_MOST_TRIES = 16  # to take in one waveguide, with those that it brings too near


@dataclass(eq=False, slots=True)
class Crossing:
    """A straight where it passes through a plane, and can be held."""

    guide: str
    at: float
    piece: int
    plane: tuple[int, int]  # the number of its direction, and its station along that
    x: float
    y: float
    left: float
    right: float
    low: float
    high: float
    is_level: bool


class Block(NamedTuple):
    """Something in or near the plate."""

    left: float
    right: float
    low: float
    high: float
    clearance: float  # that is still needed within the plane
    owner: str | None = None  # a comb that holds this waveguide needs no clearance
    is_cut: bool = True  # by the plate; otherwise it lies before or behind it
    crossing: Crossing | None = None


class Arm(NamedTuple):
    low: float
    side: int  # 1 or -1
    length: float  # from the face of the post
    finger: float = 0.0  # the height of one that rises from its end

    def rectangles(self, thickness: float) -> list[Rectangle]:
        root, top = self.side * thickness / 2, self.low + thickness
        end = root + self.side * self.length
        found = [Rectangle(min(root, end), max(root, end), self.low, top)]
        if self.finger:
            left, right = sorted((end, end - self.side * thickness))
            found.append(Rectangle(left, right, top, top + self.finger))
        return found


class Comb(NamedTuple):
    height: float
    arms: tuple[Arm, ...] = ()  # sorted

    def mirrored(self) -> Comb:
        return Comb(self.height, tuple(sorted(a._replace(side=-a.side) for a in self.arms)))

    def complexity(self) -> float:
        """A small share of a bracket's cost, which settles ties."""
        arms = sum(_PER_ARM * (1 + bool(a.finger)) + _PER_MM * a.length for a in self.arms)
        return round(arms + _PER_MM * self.height, 6)

    def rectangles(self, thickness: float) -> list[Rectangle]:
        post = Rectangle(-thickness / 2, thickness / 2, thickness, self.height)
        return [foot(thickness), post, *(r for arm in self.arms for r in arm.rectangles(thickness))]


class Fit(NamedTuple):
    """A comb in place. It is valid if it holds all the waveguides that are near."""

    comb: Comb
    held: dict[str, Crossing]
    near: frozenset[str]
    idle: float = 0.0  # the length of the arms that hold nothing
    too_tall: float = 0.0  # by how much its post rises above all that it holds


_STANDS_OUT = 30.0  # mm past the middle of its last waveguide, before a post is too tall
_Contact = tuple[dict[str, Crossing], frozenset[str]]


class PostSite:
    """The combs that can stand at one x."""

    def __init__(
        self, x: float, blocks: Iterable[Block], rules: HardwareRules, clearance: float
    ) -> None:
        self._clearance = clearance
        self.x, self._rules, self._thickness = x, rules, rules.bracket_thickness
        toe = foot(self._thickness)
        # By the side of the post whose members can meet them; 0 is the post itself.
        self._blocks: dict[int, list[Block]] = {-1: [], 0: [], 1: []}
        self.crossings: dict[str, Crossing] = {}
        reach = rules.bracket_arm + self._thickness / 2 + _SLACK
        for block in blocks:
            left, right = block[0] - block[4] - x, block[1] + block[4] - x
            if left < 0:
                self._blocks[-1].append(block)
            if right > 0:
                self._blocks[1].append(block)
            if left < toe.right and right > toe.left:
                self._blocks[0].append(block)
            if (c := block[7]) and c.left - x <= reach and x - c.right <= reach:
                self.crossings[c.guide] = c
        self._contacts: dict[Arm | float, _Contact | None] = {}
        self._foot = self._contact([toe], 0)
        self._tries = 0

    def fit(self, comb: Comb) -> Fit | None:
        found = self._touching(comb)
        return found if found and found.held.keys() >= found.near else None

    def tailor(self, first: Crossing, others: Iterable[Crossing], series: bool) -> Iterator[Fit]:
        """Ever larger combs: one for the first waveguide, then for each other that can be added."""
        fit = Fit(Comb(self._thickness), {}, frozenset())
        for crossing in (first, *others):
            if crossing.guide not in fit.held:
                self._tries = _MOST_TRIES
                if larger := self._extended(fit.comb, crossing, series):
                    yield (fit := larger)
                elif crossing is first:
                    return

    def _extended(self, comb: Comb, crossing: Crossing, series: bool) -> Fit | None:
        for larger in self._ways(comb, crossing, series):
            if self._tries <= 0:
                break
            self._tries -= 1
            fit = self._touching(larger)
            if fit is None or crossing.guide not in fit.held:
                continue
            loose = fit.near.difference(fit.held)
            if not loose:
                return fit
            if self.crossings.keys() >= loose and (
                fit := self._extended(larger, self.crossings[min(loose)], series)
            ):
                return fit
        return None

    def _ways(self, comb: Comb, crossing: Crossing, series: bool) -> Iterator[Comb]:
        """The simplest first."""
        thickness, half = self._thickness, self._thickness / 2
        left, right = crossing.left - self.x, crossing.right - self.x
        gap = max(left, -right) - half
        if -_SLACK <= gap <= SHIM:
            least = crossing.y + half
            steps = (_POST_STEP * thickness, 2 * thickness) if series else ()
            for height in (*(math.ceil(least / step) * step for step in steps), least):
                yield Comb(max(comb.height, round(height, DIGITS)), comb.arms)
        side = 1 if left > 0 else -1
        if crossing.is_level and gap < -_SLACK:
            if crossing.low > thickness:
                yield Comb(max(comb.height, crossing.low), comb.arms)
        elif crossing.is_level:
            middle, lengths = abs(crossing.x - self.x) - half, [max(right, -left) - half]
            if series:
                longest = self._rules.bracket_arm + _OVERHANG * thickness
                lengths = [share * longest for share in _ARM_SERIES if share * longest >= middle][
                    :1
                ]
                lengths += [] if comb.arms else [middle + half]
            for length in lengths:
                for low in (crossing.low - thickness, crossing.high):
                    yield from self._with_arm(comb, low, side, length)
            # A lower arm passes under the neighbours that it cannot hold.
            deepest = min(self._clearance + 4 * thickness, crossing.low - 2 * thickness)
            drops = (self._clearance, deepest)[: 1 + (deepest > self._clearance)]
            for drop in drops if gap > thickness else ():
                low = crossing.low - thickness - drop
                yield from self._with_arm(comb, low, side, middle + half, drop)
        if gap > SHIM:
            yield from self._with_arm(comb, crossing.y - half, side, gap)

    def _with_arm(
        self, comb: Comb, low: float, side: int, length: float, finger: float = 0.0
    ) -> Iterator[Comb]:
        """The new arm may take the place of a shorter one, but overlaps no other."""
        new, thickness = (
            Arm(round(low, DIGITS), side, round(length, DIGITS), round(finger, DIGITS)),
            self._thickness,
        )
        arms = [a for a in comb.arms if a[:2] != new[:2] or a.finger or a.length >= length]
        top = low + thickness
        if low >= thickness - _SLACK and not any(
            a.side == side
            and a.low < top + finger - _SLACK
            and low < a.low + thickness + a.finger - _SLACK
            for a in arms
        ):
            yield Comb(max(comb.height, round(top, DIGITS)), tuple(sorted([new, *arms])))

    def _touching(self, comb: Comb) -> Fit | None:
        if self._foot is None:
            return None
        held, near, contacts, thickness = {}, self._foot[1], self._contacts, self._thickness
        members: tuple[Arm | float, ...] = (comb.height, *comb.arms)
        idle = 0.0
        for member in members:
            if member not in contacts:
                if isinstance(member, Arm):
                    contacts[member] = self._contact(member.rectangles(thickness), member.side)
                else:
                    post = Rectangle(-thickness / 2, thickness / 2, thickness, member)
                    contacts[member] = self._contact([post], 0)
            if (contact := contacts[member]) is None:
                return None
            if contact[1]:
                held.update(contact[0])
                near |= contact[1]
            elif isinstance(member, Arm):
                idle += member.length
        top = max((each.y + _STANDS_OUT for each in held.values()), default=0.0)
        return Fit(comb, held, near, idle, max(comb.height - top, 0.0))

    def _contact(self, rectangles: list[Rectangle], side: int) -> _Contact | None:
        """What it holds and what it comes near, or None if it has no room."""
        held, near = {}, []
        for left, right, low, high in rectangles:
            left, right = left + self.x, right + self.x
            for x0, x1, y0, y1, clearance, owner, is_cut, crossing in self._blocks[side]:
                if x0 - right >= clearance or left - x1 >= clearance:
                    continue
                if y0 - high >= clearance or low - y1 >= clearance:
                    continue
                aside, above = max(x0 - right, left - x1), max(y0 - high, low - y1)
                if aside > 0 and above > 0 and math.hypot(aside, above) >= clearance:
                    continue
                if owner is None or (is_cut and aside < -_SLACK and above < -_SLACK):
                    return None
                near.append(owner)
                if crossing and (
                    (aside <= SHIM and low <= crossing.y <= high)
                    or (above <= SHIM and crossing.is_level and left <= crossing.x <= right)
                ):
                    held[owner] = crossing
        return held, frozenset(near)


def post_places(
    anchor: Crossing, wanted: Sequence[Crossing], blocks: Sequence[Block], rules: HardwareRules
) -> list[float]:
    """Where a post can rise to the anchor: by or between waveguides, or next to an obstacle."""
    thickness, half = rules.bracket_thickness, rules.bracket_thickness / 2
    holdable, toe = {b.owner for b in blocks if b.crossing}, foot(thickness).right
    taken = []
    for left, right, low, _, clearance, owner, is_cut, _ in blocks:
        gap = 0.0 if owner in holdable else clearance
        if low - gap < anchor.low - _SLACK and (is_cut or gap):
            gap += toe if low - gap < thickness else half
            taken.append((left - gap, right + gap))
    first = anchor.left - half - rules.bracket_arm - _SLACK
    last = anchor.right + half + rules.bracket_arm + _SLACK
    beside = [x for c in wanted for x in (c.left - half, c.x, c.right + half)]
    between = [(a.x + b.x) / 2 for a in wanted for b in wanted if b.x - a.x > rules.bracket_arm]
    beside += between
    # A short post may stand under a neighbour, and reach the waveguides on both sides with fingers.
    grounded = [b for b in blocks if b.low - b.clearance < 2 * thickness]
    places = [
        x
        for x in between
        if first <= x <= last and not any(b.left - toe < x < b.right + toe for b in grounded)
    ]
    for start, end in _gaps(taken, first, last):
        inside = [x for x in beside if start - _SLACK <= x <= end + _SLACK]
        places += [*inside, *(x for x in (start, end) if first < x < last)]
    return sorted({round(x, DIGITS) for x in places})


def _gaps(
    taken: list[tuple[float, float]], low: float, high: float
) -> Iterator[tuple[float, float]]:
    for start, end in (*sorted(taken), (high, math.inf)):
        if low <= min(start, high) + _SLACK:
            yield low, min(start, high)
        low = max(low, end)
