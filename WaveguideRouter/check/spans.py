"""How long a span may be: at most `max_span`, and stiff enough for the least natural frequency.

A span counts as a straight tube, pinned at both ends, that swings about its weak axis.
Dunkerley's sum adds the flange pairs and the in-line parts, and errs towards a lower frequency.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterable, Iterator

from WaveguideRouter.check.violation import TOLERANCE, Rule, Violation
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Fitting, flange_volume
from WaveguideRouter.model.pieces import InlinePart
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Problem


class SpanLimit:
    """For one waveguide. Without a fitting it has no flange pairs. Its weakest gauge counts."""

    def __init__(
        self, problem: Problem, gauge: Gauge, fitting: Fitting | None = None,
        places: Places | None = None,
    ) -> None:  # fmt: skip
        self._rules = rules = problem.hardware
        own = min(places.route.gauges(gauge) if places else [gauge], key=lambda g: g.outer[1])
        area = math.prod(own.outer) - math.prod(own.inner)
        moment = (_weak_moment(own.outer) - _weak_moment(own.inner)) / area if area > 0 else 0
        # A bare span's frequency is this over its length squared.
        self._stiffness = math.pi / 2 * problem.loss.material.sound_speed * math.sqrt(moment)
        self.bare = rules.max_span  # the longest span without a load
        # Each load's place, and the length of tube that weighs as much.
        self._loads: list[tuple[float, float]] = []
        if rules.natural_frequency and moment > 0:
            self._swinging = math.sqrt(self._stiffness / rules.natural_frequency)
            self.bare = min(self.bare, self._swinging)
            if fitting and fitting.flange:
                pair = 2 * flange_volume(fitting.flange, gauge) / area
                self._loads += [(joint, pair) for joint in fitting.joints]
            per_gram = 1000 / (area * problem.loss.material.density or math.inf)
            for k, ends in places.bought.items() if places else ():
                if places and isinstance(part := places.route.bends[k], InlinePart):
                    self._loads.append((sum(ends) / 2, part.mass * per_gram))

    def usage(self, start: float, end: float) -> float:
        """A span as a share of what is allowed."""
        share = (end - start - TOLERANCE) / self.bare
        if self._loads:
            return max(share, (self._as_bare(start, end) - TOLERANCE) / self._swinging)
        return share

    def frequency(self, start: float, end: float) -> float:
        """In Hz. Flange pairs count only where a natural frequency is asked for."""
        return self._stiffness / self._as_bare(start, end) ** 2

    def safe(self, start: float, end: float) -> float:
        """A length that is allowed anywhere in this stretch, even with its loads in the middle."""
        weight = sum(each for at, each in self._loads if start < at < end)
        if not weight:
            return self.bare
        load, length = weight * math.pi**4 / 48, self._swinging
        for _ in range(40):  # Newton's method
            excess = length**4 + load * length**3 - self._swinging**4
            length -= excess / (4 * length**3 + 3 * load * length**2)
        return min(length, self.bare)

    def long_spans(self, length: float, holds: Iterable[float]) -> list[tuple[float, float]]:
        """The equipment holds both ends."""
        spans = itertools.pairwise([0.0, *sorted(holds), length])
        return [(start, end) for start, end in spans if self.usage(start, end) > 1]

    def reason(self, start: float, end: float) -> str:
        """Why a span is too long."""
        if end - start > self._rules.max_span + TOLERANCE:
            return f"the limit is {self._rules.max_span:g} mm"
        found, least = self.frequency(start, end), self._rules.natural_frequency
        return f"its natural frequency is {math.floor(found)} Hz, and the least is {least:g} Hz"

    def _as_bare(self, start: float, end: float) -> float:
        """The length of the bare span that has the same frequency."""
        loads = [w * ((at - start) * (end - at)) ** 2 for at, w in self._loads if start < at < end]
        if not loads:
            return end - start
        added = math.pi**4 / 3 * sum(loads) / (end - start)
        return float(((end - start) ** 4 + added) ** 0.25)


def unlisted_spans(
    name: str,
    places: Places,
    holds: Iterable[float],
    listed: Collection[tuple[float, float]],
    limit: SpanLimit,
) -> Iterator[Violation]:
    for start, end in limit.long_spans(places.length, holds):
        if not any(a - TOLERANCE <= start and end <= b + TOLERANCE for a, b in listed):
            message = (
                f"nothing holds it from {start:.1f} to {end:.1f} mm; {limit.reason(start, end)}"
            )
            yield Violation(name, Rule.BRACKETS, message, places.pose(start).point, end - start)


def _weak_moment(section: tuple[float, float]) -> float:
    return max(section) * min(section) ** 3 / 12
