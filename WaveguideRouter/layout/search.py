"""The search for a layout: anneal each region in turn, and keep what real routing confirms."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor

from WaveguideRouter.harness.workers import cores
from WaveguideRouter.layout.annealing import Cooling, anneal
from WaveguideRouter.layout.packing import Packing
from WaveguideRouter.layout.regions import Region, regions_of
from WaveguideRouter.layout.swaps import swapped
from WaveguideRouter.layout.trials import Trials
from WaveguideRouter.layout.units import Freedoms
from WaveguideRouter.model.control import Stopped, never, stoppable
from WaveguideRouter.model.layout import Layout, LayoutResult, Proposal

# The steps are for each unit. The first round is short, so that a search that is stopped early has
# something to show. A hot round forgets the layout so far, and a warm one refines it.
_ROUNDS = (
    Cooling(2000, 1.2),
    Cooling(22_000, 1.2),
    Cooling(6000, 0.2, is_tight=True),
    Cooling(22_000, 1.2),
    Cooling(22_000, 1.2, is_tight=True),
    Cooling(6000, 0.2),
    Cooling(4000, 0.06, is_tight=True),
)
_FEWEST_UNITS, _MOST_UNITS = 3, 14  # that a region gets steps for
_CHAINS = 2  # that are annealed side by side, whatever the number of cores
# For the proposals that move fewer units: the price of a move, in times the mean gain of one.
_PRICES = (0.4, 1.0, 2.5)
_FOR_FEWER = Cooling(5000, 0.8)
_LEAST_PRICE = 0.01  # of the mean cost of a waveguide; a unit stays unless its move saves that
_MOST_ROUTES, _FEWEST_ROUNDS = 1600, 2  # A large harness gets fewer rounds.


class LayoutSearch:
    def __init__(self, freedoms: Freedoms, trials: Trials, given: Proposal, seed: int) -> None:
        self._freedoms, self._trials, self._given, self._seed = freedoms, trials, given, seed
        self._watch, self._done, self._planned = trials.watch, 0, 1

    def run(self, count: int) -> LayoutResult:
        """Look for up to `count` proposals, which differ in how many units they move."""
        freedoms, given = self._freedoms, self._given
        most = max(_MOST_ROUTES // max(len(freedoms.connections), 1), _FEWEST_ROUNDS)
        rounds = _ROUNDS[:most] if freedoms.units else ()
        prices = _PRICES[: max(count - 2, 0)] if len(freedoms.units) > 1 else ()
        deals_first = count > 1 and bool(rounds)
        self._planned = len(rounds) + len(prices) + 1 + deals_first
        best = given
        for number, cooling in enumerate(rounds):
            best = self._round(best, number, cooling)
        best = self._dealt(best)
        unmoved = self._dealt(given) if deals_first else given
        gain = (unmoved.figures.objective - best.figures.objective) / (len(best.layout.places) or 1)
        for number, price in enumerate(prices if gain > 0 else (), len(rounds)):
            self._round(unmoved, number, _FOR_FEWER._replace(unit_price=price * gain))
        whole = [each for each in self._trials.passed if not each.faults]
        return LayoutResult(given, _choice(whole, count), self._notes(best))

    def _round(self, start: Proposal, number: int, cooling: Cooling) -> Proposal:
        layout, changed, regions = start.layout, [], regions_of(self._freedoms, number)
        for index, region in enumerate(regions):
            self._report("Moving units", index / len(regions) / 2)
            if region.units and not self._watch.stop.is_set():
                new = self._annealed(start, layout, region, cooling, [self._seed, number, index])
                changed += [region] * (new != layout)
                layout = new
        self._report("Routing the new layout", 0.5)
        self._done += 1
        return self._trials.better(start, layout, changed)

    def _dealt(self, start: Proposal) -> Proposal:
        self._report("Swapping ports", 0.0)
        self._done += 1
        return swapped(self._trials, start, regions_of(self._freedoms))

    def _annealed(
        self, start: Proposal, layout: Layout, region: Region, cooling: Cooling, seed: list[int]
    ) -> Layout:
        try:
            with stoppable(self._watch.stop.is_set):
                packing = Packing(self._freedoms, self._trials.priced, region, layout)
        except Stopped:
            return layout
        mean = start.figures.objective / len(self._freedoms.connections)
        price = max(cooling.unit_price, _LEAST_PRICE * mean)
        cooling = cooling._replace(
            steps=cooling.steps * min(max(len(region.units), _FEWEST_UNITS), _MOST_UNITS),
            unit_price=price,
        )
        states = [packing.state_of(layout) for _ in range(_CHAINS)]
        before = anneal(packing.plan, states[0], cooling._replace(steps=0), seed, never)

        def chain(k: int) -> float:
            return anneal(packing.plan, states[k], cooling, [*seed, k], self._watch.stop.is_set)

        with ThreadPoolExecutor(min(self._trials.options.jobs or cores(), _CHAINS)) as pool:
            totals = list(pool.map(chain, range(_CHAINS)))
        if min(totals) >= before and start.faults.keys().isdisjoint(region.connections):
            return layout
        return packing.layout_of(states[totals.index(min(totals))])

    def _report(self, text: str, share: float) -> None:
        whole = [each.figures.objective for each in self._trials.passed if not each.faults]
        if whole and not self._given.faults:
            text += f": {1 - min(whole) / self._given.figures.objective:.1%} saved so far"
        self._watch.on_progress((self._done + share) / self._planned, text)

    def _notes(self, best: Proposal) -> list[str]:
        faults = (f"no layout counts while {n} fails: {why}" for n, why in best.faults.items())
        return [*self._freedoms.notes, *list(faults)[:1]]


def _choice(proposals: list[Proposal], count: int) -> list[Proposal]:
    """Return the cheapest, and then those that move fewer units, spread as evenly as can be."""
    front: list[Proposal] = []
    for each in sorted(proposals, key=lambda p: (p.figures.objective, len(p.layout.places))):
        if not front or len(each.layout.places) < len(front[-1].layout.places):
            front.append(each)
    while len(front) > count:
        moved = [len(each.layout.places) for each in front]
        inner = range(1, len(front) - 1)
        del front[min(inner, key=lambda k: moved[k - 1] - moved[k + 1], default=-1)]
    return front
