"""Planning shared comb brackets for all waveguides together, as a set cover.

The cover is solved exactly over many candidate combs, and a greedy one adds what that leaves open.
Where designs have a cost, the greedy cover also chooses the series of designs.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable

from WaveguideRouter.harness.brackets import BracketBuilder
from WaveguideRouter.harness.comb_layout import CombLayout, Option
from WaveguideRouter.harness.comb_shapes import Comb, Crossing
from WaveguideRouter.harness.set_cover import groups_of, smallest_cover
from WaveguideRouter.model.hardware import Bracket

_PLANES, _POSTS = 3, 3  # how many are compared for one comb of the greedy cover
_CANDIDATE_POSTS = 3
_GROUP = 48  # the most waveguides in one exact cover
_ROUNDS = 3  # of the exact cover, whose combs may be in each other's way
_TIDYING = 2  # rounds, since each comb moves towards the middle between its neighbours
_TO_SHORTEN = 2.5, 5.0, 12.0  # brackets that may be added to drop a design from a long series
_AS_GOOD = 0.05  # prospects that differ by less need no new turn in the queue

_Shortfalls = dict[str, tuple[float, int]]


def plan_combs(builder: BracketBuilder, stopped: Callable[[], bool]) -> list[Bracket]:
    """Brackets for what those of the builder leave open. They are not yet in the state."""
    if not any(builder.needs_more(name) for name in builder.places):
        return []
    layout = CombLayout(builder)
    for name in sorted(builder.places):
        if stopped():
            return []
        layout.enter(name)
    _Planner(layout, stopped).run()
    return [] if stopped() else [option.bracket() for option in layout.combs]


class _Planner:
    def __init__(self, layout: CombLayout, stopped: Callable[[], bool]) -> None:
        self._layout, self._needs, self._stopped = layout, layout.needs, stopped

    def run(self) -> None:
        layout = self._layout
        designs = self._choose_designs() if layout.design_cost else []
        self._cover_exactly(may_design=not designs)
        self._cover(self._needs)
        self._prune(layout.combs)
        for design in designs:
            layout.series.count(design, -1)
        names = list(self._needs)
        for _ in range(_TIDYING):
            mark = len(layout.changes)
            for option in dict.fromkeys(each for name in names for each in layout.holding[name]):
                if not self._stopped():
                    self._tidy(option)
            names = sorted({name for each in layout.changes[mark:] for name in each.held})
        if layout.design_cost:
            self._drop_designs()

    def _choose_designs(self) -> list[Comb]:
        """Those of a greedy cover. They stay in the series, but its combs are taken out again."""
        layout = self._layout
        self._cover(self._needs)
        self._drop_designs()
        designs = layout.series.rarest_first()
        for design in designs:
            layout.series.count(design, 1)
        for option in list(layout.combs):
            layout.toggle(option)
        return designs

    # The exact cover

    def _cover_exactly(self, may_design: bool) -> None:
        candidates = self._candidates(may_design)
        holding = defaultdict(list)
        for option in candidates:
            for name in option.held:
                holding[name].append(option)
        needy = [name for name, own in self._needs.items() if own.gains()]
        for group in groups_of(needy, (option.held for option in candidates), _GROUP):
            options = list(dict.fromkeys(each for name in group for each in holding[name]))
            for _ in range(_ROUNDS):
                if self._stopped() or not (failed := self._place_cover(group, options)):
                    break
                useful = (o for o in options if any(map(self._layout.gain, o.held.values())))
                options = [o for o in useful if o not in failed and self._layout.is_apart(o)]

    def _candidates(self, may_design: bool) -> list[Option]:
        """Of each plane, the combs whose holds no other one includes."""
        layout = self._layout
        planes: dict[tuple[int, int], dict[frozenset[Crossing], Option]] = defaultdict(dict)
        shared: set[Crossing] = set()
        for own in self._needs.values():
            if self._stopped():
                return []
            for anchor in own.gains():
                if anchor in shared:
                    continue
                near = layout.planes.neighbours(anchor)
                wanted = {each: 1.0 for each in near if layout.gain(each)}
                for option in layout.options(anchor, wanted, _CANDIDATE_POSTS, may_design):
                    useful = frozenset(each for each in option.held.values() if each in wanted)
                    planes[anchor.plane].setdefault(useful, option)
                    shared |= useful
                    if len(useful) == len(wanted):
                        break
        return [
            option
            for found in planes.values()
            for useful, option in found.items()
            if not any(useful < other for other in found)
        ]

    def _place_cover(self, group: list[str], options: list[Option]) -> list[Option]:
        """Return the chosen combs that had no room after all."""
        layout, places = self._layout, defaultdict(list)
        for number, option in enumerate(options):
            for name, crossing in option.held.items():
                places[name].append((crossing.at, number))
        rows = [row for name in group for row in self._needs[name].windows(places[name])]
        chosen = [options[number] for number in smallest_cover(rows, self._stopped)]
        failed = []
        for option in sorted(chosen, key=lambda each: -len(each.held)):
            if layout.is_apart(option) and layout.is_valid(option):
                layout.toggle(option)
            else:
                failed.append(option)
        return failed

    # The greedy cover

    def _cover(self, names: Iterable[str], most: float = math.inf, may_design: bool = True) -> None:
        """The waveguide with the best prospect goes first. A trial adds at most so many combs."""
        layout, is_trial = self._layout, most < math.inf
        queue = [(-math.inf, name) for name in sorted(names)]
        while queue and most > 0 and not self._stopped():
            _, name = heapq.heappop(queue)
            if not (sites := self._sites(name)):
                continue
            entry = -sites[0][0], name
            if not queue or entry[0] <= queue[0][0] + _AS_GOOD:
                option, barren = self._best(sites, may_design)
                if not is_trial:
                    self._needs[name].rule_out(barren)
                if option:
                    layout.toggle(option)
                    most -= 1
                elif is_trial:
                    return
            heapq.heappush(queue, entry)

    def _sites(self, name: str) -> list[tuple[float, Crossing]]:
        """Where a hold would help a waveguide, with the best prospect first."""
        sites = ((self._layout.prospect(each), each) for each in self._needs[name].gains())
        return sorted(sites, key=lambda site: -site[0])

    def _best(
        self, sites: list[tuple[float, Crossing]], may_design: bool
    ) -> tuple[Option | None, list[Crossing]]:
        """The best comb, and the sites at which none was found to have room."""
        layout, scores = self._layout, dict[Option, float]()
        tried: list[Crossing] = []
        barren: list[Crossing] = []
        for prospect, anchor in sites:
            if (
                len(tried) == _PLANES
                or prospect <= max(scores.values(), default=0.0)
                or self._stopped()
            ):
                break
            # The next station seldom offers anything else.
            if any(abs(anchor.at - other.at) < 1.5 * layout.planes.pitch for other in tried):
                continue
            gains = {c: gain for c in layout.planes.neighbours(anchor) if (gain := layout.gain(c))}
            found = {o: layout.score(o) for o in layout.options(anchor, gains, _POSTS, may_design)}
            scores |= found
            (tried if found else barren).append(anchor)
        option = layout.first_with_room(sorted(scores, key=lambda each: -scores[each]))
        return option, barren if option else barren + tried

    # Improving

    def _prune(self, combs: Iterable[Option]) -> None:
        """Remove those that have become needless."""
        for option in sorted(combs, key=lambda each: len(each.held)):
            holds = ((self._needs[name], each.at) for name, each in option.held.items())
            if not any(_is_worse(own.shortfall(at), own.shortfall()) for own, at in holds):
                self._layout.toggle(option)

    def _tidy(self, option: Option) -> None:
        """Exchange a comb for one that is simpler, or more evenly spaced."""
        layout = self._layout
        before, mark = self._shortfalls([option]), len(layout.changes)
        layout.toggle(option)
        score, short = layout.score(option), self._short_of(before)
        if not short:
            return
        sites = [site for site in self._sites(short[0]) if site[0] > score]
        other, _ = self._best(sites, may_design=not layout.design_cost)
        if other and layout.score(other) > score:
            layout.toggle(other)
        if self._short_of(before):
            layout.undo(mark)

    def _drop_designs(self) -> None:
        """First those that cost more than they save; then others, until the series is short."""
        layout = self._layout
        self._prune(layout.combs)
        for allowed in (layout.design_cost, *(n for n in _TO_SHORTEN if n > layout.design_cost)):
            for design in layout.series.rarest_first():
                if not self._stopped() and (allowed == layout.design_cost or layout.series.is_long):
                    layout.series.bar(design)
                    self._drop_design(design, allowed)
        layout.series.bar(None)

    def _drop_design(self, design: Comb, allowed: float) -> None:
        """Hold the same with the other designs, unless that adds more than so many brackets."""
        layout, images = self._layout, (design, design.mirrored())
        start = len(layout.changes)
        for option in [each for each in layout.combs if each.comb in images]:
            if option not in layout.combs:
                continue
            before, mark = self._shortfalls([option]), len(layout.changes)
            layout.toggle(option)
            self._cover(self._short_of(before), math.floor(allowed) + 2, may_design=False)
            touched = [name for each in layout.changes[mark:] for name in each.held]
            self._prune(dict.fromkeys(each for name in touched for each in layout.holding[name]))
            allowed -= layout.cost_since(mark)
            if self._short_of(before) or allowed < 0:
                layout.undo(start)
                return

    def _shortfalls(self, combs: Iterable[Option]) -> _Shortfalls:
        return {name: self._needs[name].shortfall() for each in combs for name in each.held}

    def _short_of(self, before: _Shortfalls) -> list[str]:
        """The waveguides that are held worse than they were."""
        return [n for n, was in before.items() if _is_worse(self._needs[n].shortfall(), was)]


def _is_worse(after: tuple[float, int], before: tuple[float, int]) -> bool:
    return after[0] > before[0] + 1e-9 or after[1] > before[1]
