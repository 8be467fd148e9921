"""Spacing things along a waveguide: few, even, and never farther apart than a limit."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence

from WaveguideRouter.check.violation import TOLERANCE

_STEP, _MOST_STATIONS = 8.0, 5000

# Takes the first of these places that has room, and returns it.
Take = Callable[[list[float]], float | None]


def stations(ranges: Iterable[tuple[float, float]]) -> list[float]:
    """Places to try: both ends of each range, and steps between."""
    found = []
    for low, high in ranges:
        if high >= low - TOLERANCE / 2:
            steps = min(max(1, math.ceil((high - low) / _STEP)), _MOST_STATIONS)
            found += [low + (high - low) * k / steps for k in range(steps + 1)]
    return sorted(set(found))


def fill(
    start: float, end: float, limit: float, ranges: Sequence[tuple[float, float]], take: Take
) -> None:
    """Where nothing fits within the limit, go on from the first place beyond it that does."""
    free = [place for place in stations(ranges) if start + 1 < place < end - 1]
    while end - start > limit + TOLERANCE:
        gaps = math.ceil((end - start - TOLERANCE) / limit)
        even, farthest = start + (end - start) / gaps, start + limit
        # Short of this, one more is needed.
        enough = end - (gaps - 1) * limit
        exact = [p for p in (even, farthest) if any(low <= p <= high for low, high in ranges)]
        within = [*exact, *(place for place in free if start < place <= farthest)]
        taken = take(sorted((p for p in within if p >= enough), key=lambda p: abs(p - even)))
        if taken is None:
            taken = take(sorted((p for p in within if start + 1 < p < enough), reverse=True))
        if taken is None:
            taken = next((p for p in free if p > farthest and take([p]) is not None), None)
        if taken is None:
            return
        start = taken
