"""The parts and brackets that are new, changed or gone from one result to the next."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.check import route_rules
from WaveguideRouter.fabrication.parts import equal_brackets, equal_parts, parts_of
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.model.hardware import Bracket, Hardware, Part
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Guide

STATES = NEW, CHANGED, GONE = "new", "changed", "gone"


@dataclass(frozen=True)
class Change:
    kind: str  # part or bracket
    name: str  # in the new result, unless it is gone
    state: str
    detail: str = ""  # how it has changed

    def __str__(self) -> str:
        return f"{self.state}: {self.kind} {self.name}" + f" ({self.detail})" * bool(self.detail)


class _Item(NamedTuple):
    name: str
    design: int
    place: Hashable
    point: Vector
    guides: frozenset[str]
    role: Hashable  # what it shares with the item that replaces it


def changes_between(problem: Problem, old: Result, new: Result) -> list[Change]:
    """Parts come first. What keeps its design and its place is not listed."""
    parts = _parts(problem, old, "old"), _parts(problem, new, "new")
    designs = _numbered(equal_parts([*parts[0], *parts[1]]))
    before, after = ([_part_item(part, designs[id(part)]) for part in own] for own in parts)
    changes = list(_changes("part", before, after))
    brackets = [(result.hardware or Hardware()).brackets for result in (old, new)]
    designs = _numbered(equal_brackets([*brackets[0], *brackets[1]]))
    before, after = ([_bracket_item(each, designs[id(each)]) for each in own] for own in brackets)
    return [*changes, *_changes("bracket", before, after)]


def _parts(problem: Problem, result: Result, which: str) -> list[Part]:
    gauges = {each.name: each.gauge for each in problem.connections}
    hardware, parts = result.hardware or Hardware(), []
    for name, route in result.routes.items():
        if not route_rules.is_readable(route):
            raise InputError(f"the {which} result: the route of {name} has impossible figures")
        try:
            parts += parts_of(Guide(name, gauges[name], route), hardware.fitting(name))
        except ValueError as error:
            raise InputError(f"the {which} result: {name}: {error}") from None
    return parts


def _numbered(groups: Sequence[Sequence[object]]) -> dict[int, int]:
    return {id(member): number for number, group in enumerate(groups) for member in group}


def _place(points: ArrayLike) -> Hashable:
    """To a hundredth of a millimetre, as designs are."""
    return frozenset(map(tuple, np.array(points, float).round(6).round(2).tolist()))


def _part_item(part: Part, design: int) -> _Item:
    route = part.route
    place = _place(route.corners), _place(np.abs([route.start.broad, route.end.broad]))
    return _Item(part.name, design, place, route.start.point, frozenset([part.guide]), part.name)


def _bracket_item(bracket: Bracket, design: int) -> _Item:
    held = " + ".join(f"{hold.guide} at {hold.at:.0f}" for hold in bracket.holds)
    place, foot = _place(np.vstack([box.corners for box in bracket.boxes])), bracket.boxes[0].pose
    guides = frozenset(hold.guide for hold in bracket.holds)
    name = f"of {held}, on {bracket.wall}"
    return _Item(name, design, place, foot.point, guides, _place([foot.point]))


def _changes(kind: str, old: list[_Item], new: list[_Item]) -> Iterator[Change]:
    """Pairs the items off, the most alike first. The rest are new or gone."""
    likenesses: list[Callable[[_Item], Hashable]] = [
        lambda item: (item.design, item.place),
        lambda item: (item.design, item.guides),
        lambda item: item.role,
        lambda item: item.guides,
    ]
    left, earlier = dict(enumerate(old)), dict[int, _Item]()
    for likeness in likenesses:
        alike = defaultdict(list)
        for j, item in left.items():
            alike[likeness(item)].append(j)
        pairs = [
            (math.dist(item.point, old[j].point), k, j)
            for k, item in enumerate(new)
            for j in alike[likeness(item)]
        ]
        for _, k, j in sorted(pairs):
            if k not in earlier and j in left:
                earlier[k] = left.pop(j)
    for k, item in enumerate(new):
        if (was := earlier.get(k)) is None:
            yield Change(kind, item.name, NEW)
        elif (was.design, was.place) != (item.design, item.place):
            detail = "the same design, moved" if was.design == item.design else "another design"
            detail += f"; it was {kind} {was.name}" * (was.name != item.name)
            yield Change(kind, item.name, CHANGED, detail)
    yield from (Change(kind, item.name, GONE) for item in left.values())
