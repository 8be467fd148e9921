"""Trials: a layout counts only once it has been routed, fitted and checked."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace

from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.check.cover import covered_units
from WaveguideRouter.check.layout import layout_faults
from WaveguideRouter.fabrication import parts
from WaveguideRouter.fabrication.inspection import hardware_violations
from WaveguideRouter.harness import objective
from WaveguideRouter.layout.regions import Region
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.hardware import Fitting, Hardware
from WaveguideRouter.model.layout import Figures, Layout, Proposal
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.rf.loss import loss_of, rules_for

Solver = Callable[[Problem, Options, Watch, Earlier], Result]
_FEW_FAULTS, _FAULTY_SHARE = 4, 0.05  # With more faults than both together, a trial is not mended.


class Trials:
    def __init__(self, problem: Problem, solve: Solver, options: Options, watch: Watch) -> None:
        self.problem, self.solve, self.options, self.watch = problem, solve, options, watch
        self.priced = objective.priced_by_loss(problem) if problem.loss.minimise else problem
        self.passed: list[Proposal] = []  # each was better than what it started from
        self._tried: set[object] = set()

    def as_given(self, earlier: Earlier) -> Proposal:
        result = self.solve(self.problem, self.options, self.watch, earlier)
        return self._checked(self._judged(Layout(), self.problem, result))

    def better(self, start: Proposal, layout: Layout, regions: Sequence[Region]) -> Proposal:
        """Try a layout that differs in these regions. Return `start` unless it is better."""
        key = frozenset(layout.places.items()), frozenset(layout.ports.items())
        if layout == start.layout or key in self._tried or self.watch.stop.is_set():
            return start
        self._tried.add(key)
        regions, layout = _without(regions, layout, start, self._misplaced(regions, layout))
        if not regions or layout_faults(self.problem, layout):
            return start
        fresh = {name for region in regions for name in region.connections}
        trial = self._mended(self._routed(layout, start.result, fresh), start)
        worse = [region for region in regions if self._is_worse(trial, start, region)]
        regions, layout = _without(regions, layout, start, worse)
        if worse and regions and not layout_faults(self.problem, layout):
            back = {name for region in worse for name in region.connections}
            old = {name: route for name, route in start.result.routes.items() if name in back}
            mixed = self._mended(self._routed(layout, trial.result, (), old), start)
            trial = mixed if _is_better(mixed, trial) or not _is_better(trial, start) else trial
        if not (_is_better(trial, start) and _is_better(trial := self._checked(trial), start)):
            return start
        self.passed.append(trial)
        return trial

    def costs_of(self, result: Result) -> dict[str, float]:
        """Of each route. Where loss is to be least, they are priced by that."""
        routes, per_mm = result.routes, self.priced.rules.cost_per_mm
        routed = (each for each in self.priced.connections if each.name in routes)
        return {c.name: objective.repriced(routes[c.name], c).cost(per_mm) for c in routed}

    def _misplaced(self, regions: Sequence[Region], layout: Layout) -> list[Region]:
        faults = layout_faults(self.problem, layout)
        return [region for region in regions if any(unit.name in faults for unit in region.units)]

    def _mended(self, trial: Proposal, start: Proposal) -> Proposal:
        """A gain is not given up for the sake of a few waveguides that are in each other's way."""
        failing, outcomes = _failing(trial, start), trial.result.outcomes
        is_few = len(failing) <= _FEW_FAULTS + _FAULTY_SHARE * len(outcomes)
        if not (failing and is_few and trial.figures.objective < start.figures.objective):
            return trial
        failing.update(*(each.blocked_by for each in outcomes if each.name in failing))
        return self._routed(trial.layout, trial.result, failing)

    def _is_worse(self, trial: Proposal, start: Proposal, region: Region) -> bool:
        def cost(proposal: Proposal) -> float:
            costs = self.costs_of(proposal.result)
            return sum(costs.get(name, 0.0) for name in region.connections)

        is_dearer = start.faults.keys().isdisjoint(region.connections) and cost(trial) > cost(start)
        return is_dearer or not _failing(trial, start).isdisjoint(region.connections)

    def _routed(
        self, layout: Layout, earlier: Result, fresh: Collection[str],
        instead: Mapping[str, Route] | None = None,
    ) -> Proposal:  # fmt: skip
        """The other connections keep their earlier routes, where those are still valid."""
        problem = layout.applied_to(self.problem)
        routes = {name: route for name, route in earlier.routes.items() if name not in fresh}
        kept = Earlier(routes | dict(instead or {}), earlier.hardware or Hardware())
        result = self.solve(problem, self.options, Watch(stop=self.watch.stop), kept)
        return self._judged(layout, problem, result)

    def _judged(self, layout: Layout, problem: Problem, result: Result) -> Proposal:
        fittings = result.hardware.fittings if result.hardware else ()
        faults = {each.name: each.faults[0] for each in fittings if each.faults}
        faults |= {each.name: each.reason for each in result.outcomes if not each.route}
        return Proposal(layout, problem, result, self._figures(problem, result), faults)

    def _checked(self, trial: Proposal) -> Proposal:
        problem, result = trial.problem, trial.result
        found = *check_routes(problem, result.outcomes), *hardware_violations(problem, result)
        return replace(
            trial, faults={each.name: each.message for each in found} | dict(trial.faults)
        )

    def _figures(self, problem: Problem, result: Result) -> Figures:
        hardware, routes, rules = result.hardware or Hardware(), result.routes, problem.hardware
        routed = [(c, routes[c.name]) for c in self.priced.connections if c.name in routes]
        fittings, material = {each.name: each for each in hardware.fittings}, problem.loss.material
        cut = [
            p
            for c, r in routed
            for p in parts.parts_of(Guide(c.name, c.gauge, r), fittings.get(c.name))
        ]
        total = sum(self.costs_of(result).values())
        total += rules.bracket_cost * len(hardware.brackets)
        if rules.design_cost:
            designs = *parts.equal_parts(cut), *parts.equal_brackets(hardware.brackets)
            total += rules.design_cost * len(designs)
        if rules.cover_cost:
            total += rules.cover_cost * sum(map(len, covered_units(problem, routes).values()))
        if rules.bundling:
            total += rules.bundling * objective.length_alone(problem, routes)
        mass = sum(parts.part_mass(part, material) for part in cut)
        return Figures(
            total,
            sum(route.true_length for route in routes.values()),
            sum(route.turns for route in routes.values()),
            len(hardware.brackets),
            mass + sum(parts.bracket_mass(bracket, material) for bracket in hardware.brackets),
            _loss(problem, result, fittings),
        )


def _loss(problem: Problem, result: Result, fittings: Mapping[str, Fitting]) -> float:
    routes = result.routes
    return math.fsum(
        loss_of(c.gauge, routes[c.name], rules_for(c, problem.loss), fittings.get(c.name)).total
        for c in problem.connections
        if c.name in routes
    )


def _without(
    regions: Sequence[Region], layout: Layout, start: Proposal, dropped: Sequence[Region]
) -> tuple[list[Region], Layout]:
    """Return the other regions, and the layout with the dropped ones as they were."""
    units = {unit.name for region in dropped for unit in region.units}
    ends = {end for region in dropped for group in region.swaps for end in group}
    places = {name: place for name, place in layout.places.items() if name not in units}
    places |= {name: place for name, place in start.layout.places.items() if name in units}
    ports = {end: port for end, port in layout.ports.items() if end not in ends}
    ports |= {end: port for end, port in start.layout.ports.items() if end in ends}
    return [region for region in regions if region not in dropped], Layout(places, ports)


def _failing(trial: Proposal, start: Proposal) -> set[str]:
    """Those with a new fault; and those with a new loose span, if there are more of these."""
    new, old = _loose(trial), _loose(start)
    return {
        *(trial.faults.keys() - start.faults.keys()),
        *(new - old if new.total() > old.total() else ()),
    }


def _is_better(trial: Proposal, start: Proposal) -> bool:
    gain = start.figures.objective - trial.figures.objective
    mends = len(trial.faults) < len(start.faults)
    return not _failing(trial, start) and (mends or gain > objective.LEAST_GAIN)


def _loose(proposal: Proposal) -> Counter[str]:
    hardware = proposal.result.hardware or Hardware()
    return Counter(fitting.name for fitting in hardware.fittings for _ in fitting.unsupported)
