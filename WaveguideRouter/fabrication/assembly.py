"""The order of assembly, and the waveguides that must come off to replace each unit."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from WaveguideRouter.check.access import assembly_order
from WaveguideRouter.check.cover import covered_units, own_waveguides
from WaveguideRouter.check.hardware import all_screws
from WaveguideRouter.model.hardware import Driver, Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result


class Step(NamedTuple):
    """The fitting of one waveguide."""

    name: str
    drivers: tuple[Driver, ...]  # one for each screw, on its better side
    before: tuple[str, ...]  # the later waveguides that will be in the way of those drivers
    blocked_by: tuple[str, ...]  # what is in their way already


class Removal(NamedTuple):
    """What must come off to replace one unit."""

    unit: str
    own: tuple[str, ...]
    over: tuple[str, ...]
    blocking: tuple[str, ...]  # in the way of the screws of any that must come off
    order: tuple[str, ...]  # all of these, as they are taken off


@dataclass(frozen=True)
class AssemblyPlan:
    steps: tuple[Step, ...] = ()
    removals: tuple[Removal, ...] = ()

    @property
    def covered(self) -> int:
        return sum(bool(removal.over) for removal in self.removals)


def assembly_plan(problem: Problem, result: Result) -> AssemblyPlan:
    """It follows the order that the result lists, and else finds one."""
    import networkx as nx

    hardware = result.hardware or Hardware()
    screws = all_screws(problem, result.routes, hardware, result.independent)
    listed = [name for name in hardware.order if name in screws]
    order = listed if len(listed) == len(screws) else assembly_order(screws).order
    ranks = {name: rank for rank, name in enumerate(order)}
    steps, fitted, blocks = [], set[str](), nx.DiGraph()
    for name in order:
        sides = [screw.best_side(fitted) for screw in screws[name]]
        others = {each.name for side in sides for each in side.blockers if not each.lasting}
        later = sorted(others & ranks.keys() - fitted, key=ranks.__getitem__)
        now = {each.called: None for side in sides for each in side.blockers_among(fitted)}
        steps.append(Step(name, tuple(side.driver for side in sides), tuple(later), tuple(now)))
        blocks.add_node(name)
        blocks.add_edges_from((name, other) for other in others)
        fitted.add(name)
    ends, removals = own_waveguides(problem), []
    for unit, over in covered_units(problem, result.routes).items():
        own = [name for name in ends[unit] if name in ranks]
        first = {*own, *over}
        every = first.union(*(nx.descendants(blocks, name) for name in first if name in ranks))
        # Locked waveguides are in no order of assembly: they were there before all others.
        last_first = sorted(every, key=lambda name: (-ranks.get(name, -1), name))
        blocking = tuple(name for name in last_first if name not in first)
        removals.append(Removal(unit, tuple(own), tuple(over), blocking, tuple(last_first)))
    return AssemblyPlan(tuple(steps), tuple(removals))
