"""The designs of comb that are in use, and which of them could hold a given waveguide."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from WaveguideRouter.harness.bracket_shapes import Rectangle, profile_of
from WaveguideRouter.harness.comb_shapes import DIGITS, SHIM, Arm, Comb, Crossing, Fit, PostSite
from WaveguideRouter.model.hardware import Bracket

_SHORT = 30  # designs, which a workshop can still keep in stock
_MOST = 300  # images of designs on offer, so that a large harness takes no longer for each comb


class CombSeries:
    """A comb and its mirror image are one design, since a flat bracket can be turned round."""

    def __init__(self, thickness: float) -> None:
        self._thickness = thickness
        self._uses: Counter[Comb] = Counter()  # under both images
        self._barred: tuple[Comb, ...] = ()
        self._offered: list[Comb] | None = None  # the simplest first
        self._is_long: bool | None = None
        self._members: dict[Comb, list[Rectangle]] = {}
        self._by_height: dict[tuple[float, float], list[tuple[Comb, float, float]]] = {}

    def __contains__(self, comb: Comb) -> bool:
        return comb in self._uses

    @property
    def is_long(self) -> bool:
        if self._is_long is None:
            self._is_long = sum(comb <= comb.mirrored() for comb in self._uses) > _SHORT
        return self._is_long

    def count(self, comb: Comb, change: int) -> None:
        for image in dict.fromkeys((comb, comb.mirrored())):
            self._uses[image] += change
            if self._uses[image] in (0, change):
                self._offered = self._is_long = None
            if not self._uses[image]:
                del self._uses[image]

    def add_bracket(self, bracket: Bracket) -> None:
        """An earlier one, if it has the shape of a comb."""
        rectangles = profile_of(bracket)[1]
        if len(rectangles) > 1:
            arms: list[Arm] = []
            for left, right, low, high in rectangles[2:]:
                if arms and min(abs(left), abs(right)) > self._thickness / 2 + 1e-3:
                    arms[-1] = arms[-1]._replace(finger=round(high - low, DIGITS))
                else:
                    side = 1 if left > 0 else -1
                    arms.append(Arm(round(low, DIGITS), side, round(right - left, DIGITS)))
            comb = Comb(round(rectangles[1].high, DIGITS), tuple(sorted(arms)))
            own, given = (
                sorted(tuple(round(side, 2) for side in r) for r in each)
                for each in (comb.rectangles(self._thickness), rectangles)
            )
            if own == given:
                self.count(comb, 1)

    def bar(self, design: Comb | None) -> None:
        """Keep one design from being offered."""
        self._barred = (design, design.mirrored()) if design else ()
        self._offered = None

    def rarest_first(self) -> list[Comb]:
        designs = (comb for comb in self._uses if comb <= comb.mirrored())
        return sorted(designs, key=lambda comb: (self._uses[comb], -len(comb.arms), comb))

    def fits(self, site: PostSite, anchor: Crossing, gains: Mapping[Crossing, float]) -> list[Fit]:
        """The simplest design for each set of the wanted holds that no other design outdoes."""
        reached = {comb: [anchor] for comb in self._reaching(anchor, site.x)}
        for crossing in site.crossings.values() if reached else ():
            if crossing is not anchor and crossing in gains:
                for comb in self._reaching(crossing, site.x):
                    if comb in reached:
                        reached[comb].append(crossing)
        found: list[Fit] = []
        held: list[set[Crossing]] = []
        for comb in sorted(reached, key=lambda comb: -len(reached[comb])):
            if not any(each.issuperset(reached[comb]) for each in held) and (fit := site.fit(comb)):
                found.append(fit)
                held.append(set(fit.held.values()))
        return found

    def _reaching(self, crossing: Crossing, x: float) -> list[Comb]:
        """Those that may touch a waveguide from a post at x."""
        if self._offered is None:
            common = [comb for comb, _ in self._uses.most_common(_MOST) if comb not in self._barred]
            self._offered = sorted(common, key=lambda comb: (comb.complexity(), comb))
            self._by_height.clear()
        if -SHIM <= max(crossing.left - x, x - crossing.right) - self._thickness / 2 <= SHIM:
            return [comb for comb in self._offered if comb.height >= crossing.y]
        key, aside = (crossing.low, crossing.high), crossing.x - x
        if key not in self._by_height:
            self._by_height[key] = self._level_with(self._offered, *key)
        return [comb for comb, left, right in self._by_height[key] if left <= aside <= right]

    def _level_with(
        self, combs: list[Comb], low: float, high: float
    ) -> list[tuple[Comb, float, float]]:
        """Each design that has a face at one of these heights, and how far those faces reach."""
        found = []
        for comb in combs:
            if comb not in self._members:
                self._members[comb] = comb.rectangles(self._thickness)[1:]
            members = self._members[comb]
            if level := [r for r in members if min(abs(r.high - low), abs(r.low - high)) <= SHIM]:
                found.append((comb, min(r.left for r in level), max(r.right for r in level)))
        return found
