"""Rerouting where a screw cannot be reached in any order of assembly."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping

import numpy as np

from WaveguideRouter.check.access import Screw, assembly_order
from WaveguideRouter.harness import objective
from WaveguideRouter.harness.flanges import FlangePlacer
from WaveguideRouter.harness.rerouting import REFIT, fits, lay, search
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.frames import Pose, frame_of
from WaveguideRouter.model.hardware import Box, Driver
from WaveguideRouter.model.route import Guide
from WaveguideRouter.search.effort import QUICK


def deadlocks(
    state: HarnessState, names: Iterable[str], tried: Container[str]
) -> dict[str, frozenset[str]]:
    """One waveguide of each set that is stuck, with what blocks it. To free it frees the set.

    One that has been `tried` is taken only if its set has no other.
    """
    screws = {name: FlangePlacer(state, name).screws() for name in names}
    found: dict[str, frozenset[str]] = {}
    for name, blockers in sorted(assembly_order(screws).stuck.items(), key=lambda s: s[0] in tried):
        if name in blockers or blockers.isdisjoint(found):
            found[name] = blockers
    return found


def make_reachable(state: HarnessState, name: str, stuck: Mapping[str, frozenset[str]]) -> Change:
    """Lead the waveguides that block its screws round the drivers; itself too, if it does."""
    branch, blockers = state.branch(), stuck[name]
    for other in sorted(each for each in blockers if state.may_move(each) and state.route(each)):
        screws = FlangePlacer(branch, name).screws()
        if not any(_is_blocked_by(screw, other) for screw in screws):
            continue
        sides = (
            screw.best_side(blockers) for screw in screws if other != name or len(screw.sides) == 1
        )
        drivers = [_as_guide(side.driver, state.rules.clearance) for side in sides]
        for effort in (REFIT, QUICK):
            trial = branch.branch()
            route = yield from search(trial, other, effort, trial.rip_up(other), also=drivers)
            if route and fits(trial, other, route):
                lay(trial, other, route)
                if objective.gain(branch, trial, [other]) > -objective.OVER_BUDGET / 2:
                    branch = trial
                    break
    return branch


def _is_blocked_by(screw: Screw, name: str) -> bool:
    return any(blocker.name == name for side in screw.sides for blocker in side.blockers)


def _as_guide(driver: Driver, clearance: float) -> Guide:
    """A driver needs no clearance, but the router keeps that from every waveguide."""
    way = np.subtract(driver.end, driver.start)
    pose = Pose.of(driver.start + way / 2, frame_of(way, np.eye(3)[np.abs(way).argmin()]))
    size = driver.diameter, driver.diameter, float(np.linalg.norm(way))
    return Box(pose, size).as_guide("a screwdriver", -clearance)
