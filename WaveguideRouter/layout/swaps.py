"""Dealing out interchangeable ports while the units stay, by what each route would cost alone."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from WaveguideRouter.harness.objective import LEAST_GAIN
from WaveguideRouter.layout.regions import Region
from WaveguideRouter.layout.trials import Trials
from WaveguideRouter.model.control import Earlier, Watch
from WaveguideRouter.model.layout import End, Layout, Proposal, port_at

# Up to so many deals are compared one by one, and the best are routed, up to so many routes in all.
_FEW_DEALS, _MOST_ROUTES = 720, 300
_FEWEST_TRIALS = 3  # and no more where units move, since annealing has dealt the ports already
_NEAREST = 16  # ports that an end of a larger group tries
_SPARED = 0.2  # of the price of the hardware, which a deal is taken to save at most
_NO_ROUTE = 1e9

Deal = Mapping[End, End]  # whose port each end takes, in the problem as given
Pair = tuple[str, End, End]  # a connection with the ports of these two ends


def swapped(trials: Trials, start: Proposal, regions: Sequence[Region]) -> Proposal:
    """A region with few deals gets the best of them. Other groups are assigned one by one."""
    costs, deal, large = _Costs(trials, start.layout), dict(start.layout.ports), list[Region]()
    for region in regions:
        if math.prod(math.factorial(len(group)) for group in region.swaps) > _FEW_DEALS:
            large.append(region)
    groups = [*dict.fromkeys(group for region in large for group in region.swaps)]
    costs.find((pair for group in groups for pair in costs.worth_trying(deal, group)), "quick")
    for group in groups:
        deal |= costs.assigned(deal, group)
    layout = _with(start.layout, deal)
    changed = [
        r
        for r in large
        if any(layout.ports.get(e) != start.layout.ports.get(e) for g in r.swaps for e in g)
    ]
    best = trials.better(start, layout, changed)
    for region in (region for region in regions if region.swaps and region not in large):
        best = _best_deal(trials, best, replace(region, units=()), costs)
    return best


def _best_deal(trials: Trials, start: Proposal, region: Region, costs: _Costs) -> Proposal:
    deals = [{**start.layout.ports, **deal} for deal in _every_deal(region.swaps)]
    costs.find((pair for deal in deals for pair in _pairs(deal, region.connections)), "normal")
    # No route gets cheaper for having neighbours. The others stay, as does most of the hardware.
    present = trials.costs_of(start.result)
    own = sum(present.get(name, 0.0) for name in region.connections)
    hardware = start.figures.objective - sum(present.values())
    rest, best = start.figures.objective - own - _SPARED * hardware, start
    bounds = [rest + sum(map(costs.of, _pairs(deal, region.connections))) for deal in deals]
    most = 0 if trials.problem.movables else _MOST_ROUTES // len(start.result.outcomes)
    for k in np.argsort(bounds, kind="stable")[: max(most, _FEWEST_TRIALS)]:
        if bounds[k] < (_NO_ROUTE if best.faults else best.figures.objective - LEAST_GAIN):
            best = trials.better(best, _with(start.layout, deals[k]), [region])
    return best


class _Costs:
    def __init__(self, trials: Trials, layout: Layout) -> None:
        self._trials, self._known = trials, dict[Pair, float]()
        self._problem = Layout(layout.places).applied_to(trials.priced)
        self._given = {each.name: each for each in self._problem.connections}

    def of(self, pair: Pair) -> float:
        return self._known.get(pair, _NO_ROUTE)

    def find(self, pairs: Iterable[Pair], effort: str) -> None:
        new, trials = (
            [pair for pair in dict.fromkeys(pairs) if pair not in self._known],
            self._trials,
        )
        problem, given = self._problem, self._given
        if not new:
            return
        connections = tuple(
            replace(given[name], name=f"{name} {k}", start=port_at(given, a), end=port_at(given, b))
            for k, (name, a, b) in enumerate(new)
        )
        problem = replace(
            problem, connections=connections, loss=replace(problem.loss, minimise=False)
        )
        options, watch = replace(trials.options, independent=True, effort=effort), trials.watch
        result = trials.solve(problem.tubes_only(), options, Watch(stop=watch.stop), Earlier())
        for pair, outcome in zip(new, result.outcomes, strict=True):
            self._known[pair] = outcome.cost or _NO_ROUTE

    def worth_trying(self, deal: Deal, group: tuple[End, ...]) -> Iterator[Pair]:
        yield from _pairs(deal, [end.connection for end in group])
        for row in _table(deal, group):
            yield from sorted(row, key=self._span)[:_NEAREST]

    def assigned(self, deal: Deal, group: tuple[End, ...]) -> Deal:
        """Return the cheapest deal of one group, while the other ends keep their ports."""
        self.find(self.worth_trying(deal, group), "quick")
        costs = np.array([[*map(self.of, row)] for row in _table(deal, group)])
        costs -= LEAST_GAIN * np.array([[deal.get(e, e) == port for port in group] for e in group])
        return {
            group[k]: group[port] for k, port in zip(*linear_sum_assignment(costs), strict=True)
        }

    def _span(self, pair: Pair) -> float:
        return math.dist(*(port_at(self._given, end).point for end in pair[1:]))


def _table(deal: Deal, group: tuple[End, ...]) -> list[list[Pair]]:
    return [[next(_pairs({**deal, e: port}, [e.connection])) for port in group] for e in group]


def _every_deal(groups: tuple[tuple[End, ...], ...]) -> Iterator[Deal]:
    ends = [*itertools.chain(*groups)]
    for ports in itertools.product(*map(itertools.permutations, groups)):
        yield dict(zip(ends, itertools.chain(*ports), strict=True))


def _pairs(deal: Deal, names: Iterable[str]) -> Iterator[Pair]:
    for name in names:
        start, end = End(name, 0), End(name, 1)
        yield name, deal.get(start, start), deal.get(end, end)


def _with(layout: Layout, deal: Deal) -> Layout:
    return Layout(layout.places, {end: port for end, port in deal.items() if end != port})
