"""What one waveguide still needs from brackets, and what a hold at each place is worth to it."""

from __future__ import annotations

from collections.abc import Sequence

from WaveguideRouter.check.spans import SpanLimit
from WaveguideRouter.harness.comb_shapes import Crossing

# A hold that spares a bracket is worth 1. These are shares of that.
_SHORTENS = 0.5  # at most, for one that only shortens a span
_UNEVEN = 0.1  # off, at most, for uneven spacing, or for the distance from a flange pair


class SupportNeeds:
    def __init__(
        self,
        length: float,
        limit: SpanLimit,
        joints: Sequence[float],
        near: float,
        held: Sequence[float],
        crossings: list[Crossing],
    ) -> None:
        self._length, self._limit, self._joints, self._near = length, limit, joints, near
        self._held, self._crossings = list(held), crossings
        self._gains: dict[Crossing, float] | None = None

    def hold(self, place: float) -> None:
        self._held.append(place)
        self._gains = None

    def release(self, place: float) -> None:
        self._held.remove(place)
        self._gains = None

    def rule_out(self, crossings: Sequence[Crossing]) -> None:
        """No comb has room there."""
        if crossings:
            self._crossings = [each for each in self._crossings if each not in crossings]
            self._gains = None

    def shortfall(self, without: float | None = None) -> tuple[float, int]:
        """By how much the spans are too long, and how many flange pairs have no bracket."""
        held = list(self._held)
        if without is not None:
            held.remove(without)
        spans = self._limit.long_spans(self._length, held)
        return sum(self._limit.usage(*span) for span in spans), len(self._bare_joints(held))

    def gains(self) -> dict[Crossing, float]:
        """Of the places where a hold is of any use."""
        if self._gains is None:
            gains: dict[Crossing, float] = {}
            for start, end in self._limit.long_spans(self._length, self._held):
                gains.update(self._in_span(start, end))
            for joint in self._bare_joints(self._held):
                for each in self._crossings:
                    if (away := abs(each.at - joint)) < self._near:
                        gains[each] = gains.get(each, 0.0) + 1 - _UNEVEN * away / self._near
            self._gains = gains
        return self._gains

    def windows(self, offers: list[tuple[float, int]]) -> list[set[int]]:
        """Sets of these numbered places, each of which needs a hold. Empty ones are left out."""
        found = [
            {number for at, number in offers if abs(at - joint) < self._near}
            for joint in self._bare_joints(self._held)
        ]
        for start, end in self._limit.long_spans(self._length, self._held):
            inside = sorted(offer for offer in offers if start + 1 < offer[0] < end - 1)
            windows, last = {}, 0
            for first, behind in enumerate([start, *(at for at, _ in inside)]):
                if first < len(inside) and inside[first][0] == behind:
                    continue
                if self._limit.usage(behind, end) <= 1:
                    break
                while last < len(inside) and (
                    last < first or self._limit.usage(behind, inside[last][0]) <= 1
                ):
                    last += 1
                if first < last:
                    windows[last] = first  # of those that end alike, the shortest says it all
            found += [{n for _, n in inside[first:last]} for last, first in windows.items()]
        return [window for window in found if window]

    def _bare_joints(self, held: list[float]) -> list[float]:
        return [j for j in self._joints if all(abs(place - j) > self._near for place in held)]

    def _in_span(self, start: float, end: float) -> dict[Crossing, float]:
        inside = [each for each in self._crossings if start + 1 < each.at < end - 1]
        places = [each.at for each in inside]
        before, fewest = self._strides(start, places, end)
        after, _ = self._strides(end, places[::-1], start)
        gains, step = {}, (end - start) / (fewest + 1)
        for each, behind, ahead in zip(inside, before, reversed(after), strict=True):
            if behind + ahead < fewest:
                uneven = abs((each.at - start) / step - behind - 1)
                gains[each] = 1 - _UNEVEN * min(2 * uneven, 1.0)
            else:
                stride = min(each.at - start, end - each.at) / self._limit.bare
                gains[each] = _SHORTENS * min(stride, 1.0)
        return gains

    def _strides(self, start: float, places: list[float], end: float) -> tuple[list[int], int]:
        """The fewest holds between the start and each place, and between the start and the end."""
        usage, counts, count, last = self._limit.usage, [], 0, start
        for place in (*places, end):
            span = (start, place) if start < place else (place, start)
            if last != start and usage(*span) > 1:
                start, count = last, count + 1
            counts.append(count)
            last = place
        return counts[:-1], count
