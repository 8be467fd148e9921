"""The combs that have been planned so far, and the further ones that have room among them."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from WaveguideRouter.check.brackets import in_the_way, stands_on
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.harness.bracket_planes import BracketPlanes
from WaveguideRouter.harness.bracket_shapes import Rectangle
from WaveguideRouter.harness.brackets import BracketBuilder
from WaveguideRouter.harness.comb_series import CombSeries
from WaveguideRouter.harness.comb_shapes import Block, Comb, Crossing, PostSite, post_places
from WaveguideRouter.harness.spatial_index import SpatialIndex
from WaveguideRouter.harness.support_needs import SupportNeeds
from WaveguideRouter.model.hardware import Bracket, Hold

_MOST_CHECKS = 12  # of finished combs, before their planes are given up
_DEAREST_DESIGN = 20.0  # in brackets
_FIRST_USE = 0.3  # the share of a design's cost that its first comb bears, as others may follow
_FEW = 100  # waveguides
_IDLE_ARM = 0.6  # of a bracket, for one of the greatest length
# These settle ties, as shares of a useful hold.
_PER_MM, _IN_A_ROW = 0.0004, 0.04


@dataclass(eq=False)
class Option:
    """A comb at a place."""

    planes: BracketPlanes
    anchor: Crossing
    x: float
    comb: Comb
    held: dict[str, Crossing]
    idle: float  # the length of post and arms that holds nothing

    @cached_property
    def cost(self) -> float:
        """In brackets. An idle arm is dead mass, and in the way."""
        return 1 + self.comb.complexity() + _IDLE_ARM * self.idle / (self.planes.reach)

    @cached_property
    def rectangles(self) -> list[Rectangle]:
        return self.comb.rectangles(self.planes.rules.bracket_thickness)

    @cached_property
    def solid(self) -> Solid:
        return self.planes.plane(self.anchor, self.x).solid(self.rectangles)

    def bracket(self) -> Bracket:
        holds = tuple(Hold(name, each.at) for name, each in sorted(self.held.items()))
        boxes = self.planes.plane(self.anchor, self.x).boxes(self.rectangles)
        return Bracket(self.planes.wall(self.anchor).name, holds, boxes)


class CombLayout:
    def __init__(self, builder: BracketBuilder) -> None:
        self._builder, self._rules, rules = builder, builder.rules, builder.rules
        self._clearance = builder.state.problem.rules.clearance
        self.planes = BracketPlanes(builder)
        self.design_cost = rules.design_cost and rules.design_cost / max(
            rules.bracket_cost, rules.design_cost / _DEAREST_DESIGN
        )  # in brackets
        self.series = CombSeries(rules.bracket_thickness)
        for bracket in builder.state.brackets():
            self.series.add_bracket(bracket)
        self.needs: dict[str, SupportNeeds] = {}
        self.combs: dict[Option, None] = {}
        self.holding: dict[str, list[Option]] = defaultdict(list)
        self.changes: list[Option] = []
        self._rows: dict[tuple[int, int], list[Option]] = defaultdict(list)
        self._index: SpatialIndex[Option] = SpatialIndex(4 * self.planes.reach)

    def enter(self, name: str) -> None:
        builder = self._builder
        self.needs[name] = SupportNeeds(
            builder.places[name].length,
            builder.limits[name],
            builder.fittings[name].joints,
            self._rules.near_flange,
            builder.held[name],
            self.planes.add(name),
        )

    def toggle(self, option: Option) -> None:
        """Put a comb in, or take it out."""
        self.changes.append(option)
        is_new = option not in self.combs
        self.series.count(option.comb, 1 if is_new else -1)
        for each in (self._rows[option.anchor.plane], *(self.holding[n] for n in option.held)):
            (each.append if is_new else each.remove)(option)
        for name, crossing in option.held.items():
            (self.needs[name].hold if is_new else self.needs[name].release)(crossing.at)
        if is_new:
            self.combs[option] = None
            self._index.put(option, option.solid.bounds)
        else:
            del self.combs[option]
            self._index.remove(option)

    def undo(self, mark: int) -> None:
        """Go back to when there were so many changes."""
        for option in self.changes[mark:][::-1]:
            self.toggle(option)
        del self.changes[mark:]

    def cost_since(self, mark: int) -> float:
        """What the combs cost more than when there were so many changes."""
        changed = (each for each, count in Counter(self.changes[mark:]).items() if count % 2)
        return sum(each.cost * (1 if each in self.combs else -1) for each in changed)

    def gain(self, crossing: Crossing) -> float:
        return self.needs[crossing.guide].gains().get(crossing, 0.0)

    def score(self, option: Option) -> float:
        """What its holds are worth, for its cost."""
        comb, gain = option.comb, sum(map(self.gain, option.held.values()))
        new_design = max(
            self.design_cost * _FIRST_USE, bool(self.design_cost) * self.series.is_long
        )
        cost = option.cost + (0 if comb in self.series else new_design)
        return round((gain + _IN_A_ROW * bool(self._rows.get(option.anchor.plane))) / cost, 6)

    def prospect(self, anchor: Crossing) -> float:
        """The highest score that a comb could have here, if nothing were in its way."""
        needs, width = self.needs, 2 * self._rules.bracket_arm + anchor.right - anchor.left
        window: list[tuple[float, float]] = []
        best = total = 0.0
        first = 0
        for each in self.planes.neighbours(anchor):
            if abs(each.x - anchor.x) <= width and (gain := needs[each.guide].gains().get(each)):
                window.append((each.x, gain))
                total += gain
                while window[first][0] < each.x - width:
                    total -= window[first][1]
                    first += 1
                if total > best:
                    best = total
        return round(best + _IN_A_ROW * bool(self._rows.get(anchor.plane)), 6)

    def options(
        self, anchor: Crossing, gains: dict[Crossing, float], posts: int, may_design: bool
    ) -> Iterator[Option]:
        """Combs that hold the anchor, on the posts that have the most to gain within reach."""
        blocks = [*self.planes.blocks(anchor), *self._combs_near(anchor)]
        reach, arm = self.planes.reach, self._rules.bracket_arm + self._rules.bracket_thickness

        def rank(x: float) -> float:
            away = ((gain, max(c.left - x, x - c.right)) for c, gain in gains.items())
            return -round(sum(gain - _PER_MM * gap for gain, gap in away if gap <= arm), 6)

        places = sorted(post_places(anchor, list(gains), blocks, self._rules), key=rank)
        for x in places[: 10 + posts]:
            near = [b for b in blocks if b[0] < x + reach and b[1] > x - reach]
            site, fits = PostSite(x, near, self._rules, self._clearance), []
            if self.design_cost:
                fits += self.series.fits(site, anchor, gains)
            if may_design:
                wanted = [each for each in site.crossings.values() if each in gains]
                # The farthest first, as its arm may carry the nearer ones too.
                wanted.sort(key=lambda each: (-round(gains[each]), -abs(each.x - site.x)))
                fits += site.tailor(anchor, wanted, bool(self.design_cost))
            if fits := [fit for fit in fits if fit.held.get(anchor.guide) is anchor]:
                for fit in fits:  # A large harness needs its tall posts for more than one height.
                    idle = fit.idle + fit.too_tall * (len(self.needs) <= _FEW)
                    yield Option(self.planes, anchor, x, fit.comb, fit.held, idle)
                if (posts := posts - 1) == 0:
                    return

    def first_with_room(self, options: Iterable[Option]) -> Option | None:
        """By the checker's own rules, which know more than the planes do."""
        failures: Counter[tuple[Crossing, float]] = Counter()
        for option in options:
            if failures.total() == _MOST_CHECKS:
                break
            if failures[option.anchor, option.x] < 2:
                if self.is_apart(option) and self.is_valid(option):
                    return option
                failures[option.anchor, option.x] += 1
        return None

    def is_apart(self, option: Option) -> bool:
        """From the other combs."""
        solid, gap = option.solid, self._clearance
        around = (*(v - gap for v in solid.bounds[:3]), *(v + gap for v in solid.bounds[3:]))
        return not any(solid.gap_to(other.solid, gap) for other in self._index.near(around))

    def is_valid(self, option: Option) -> bool:
        """Among all but the other combs."""
        wall, builder = self.planes.wall(option.anchor), self._builder
        (foot,) = self.planes.plane(option.anchor, option.x).boxes(option.rectangles[:1])
        return (
            not builder.drivers.is_taken_by(option.solid)
            and stands_on(wall, foot)
            and not any(in_the_way(builder.state, option.solid, wall, list(option.held), None))
        )

    def _combs_near(self, anchor: Crossing) -> Iterator[Block]:
        """Those of other directions are left to the check of the finished comb."""
        direction, station = anchor.plane
        steps = math.ceil((self._rules.bracket_width + self._clearance) / self.planes.pitch)
        for row in range(station - steps + 1, station + steps):
            for other in self._rows.get((direction, row), ()):
                if abs((x := other.x) - anchor.x) < 3 * self.planes.reach:
                    for r in other.rectangles:
                        yield Block(x + r.left, x + r.right, r.low, r.high, self._clearance)
