"""Rerouting where a screw cannot be reached in any order of assembly."""

from __future__ import annotations

import math
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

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
from WaveguideRouter.search.effort import QUICK, Effort

_SPARE = 0.5  # mm more than a driver needs, so that a remedy does not hang on rounding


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
            if trial := (yield from _rerouted(branch, other, effort, also=drivers)):
                branch = trial
                break
    while better := (yield from _straighten(FlangePlacer(branch, name))):
        branch = better
    return branch


def _straighten(own: FlangePlacer) -> Change:
    """Take the first other route that frees one of its own screws that no order can reach."""
    state, name, lost = own.state, own.name, _lost(own)
    for stricter in _demands(own, lost) if lost and state.may_move(name) else ():
        effort = REFIT if "pins" in stricter else QUICK
        trial = yield from _rerouted(state, name, effort, **stricter)
        if trial and len(_lost(FlangePlacer(trial, name))) < len(lost):
            return trial
    return None


def _rerouted(state: HarnessState, name: str, effort: Effort | None, **demands: Any) -> Change:
    """The new route may cost more, but it must bring no new fault."""
    trial = state.branch()
    route = yield from search(trial, name, effort, trial.rip_up(name), **demands)
    if not (route and fits(trial, name, route)):
        return None
    lay(trial, name, route)
    return trial if objective.gain(state, trial, [name]) > -objective.OVER_BUDGET / 2 else None


def _lost(own: FlangePlacer) -> list[Screw]:
    """Of those that another route can free. What stands beside a port stays there."""
    return [
        screw
        for screw in own.screws()
        if screw.is_lost and (len(screw.sides) > 1 or _is_blocked_by(screw, own.name))
    ]


def _demands(own: FlangePlacer, lost: list[Screw]) -> Iterator[dict[str, Any]]:
    """Straights as long as a driver, and room beside them; the mildest demand first."""
    rules, tool, places = own.state.rules, own.state.problem.hardware, own.places
    flanges = [(g.flange, g.outer) for g in own.state.connection(own.name).gauges if g.flange]
    long = tool.tool_length + max(flange.thickness for flange, _ in flanges) + _SPARE
    for k in sorted({places.straight_at(screw.place) or 0 for screw in lost}):
        if places.route.straights[k] < long:
            yield {"pins": {k: long}}
    overhang = max(
        math.hypot(*np.maximum(np.abs(hole) - np.divide(outer, 2), 0.0))
        for flange, outer in flanges
        for hole in flange.holes
    )
    wide = max(rules.clearance, overhang + tool.tool_diameter / 2 + _SPARE)
    for clearance in sorted({rules.clearance, wide}):
        for lead in (0.0, long / 2, long):
            lead_e, lead_h = max(rules.lead_e, lead), max(rules.lead_h, lead)
            stricter = replace(rules, clearance=clearance, lead_e=lead_e, lead_h=lead_h)
            if stricter != rules:
                yield {"rules": stricter}


def _is_blocked_by(screw: Screw, name: str) -> bool:
    return any(blocker.name == name for side in screw.sides for blocker in side.blockers)


def _as_guide(driver: Driver, clearance: float) -> Guide:
    """A driver needs no clearance, but the router keeps that from every waveguide."""
    way = np.subtract(driver.end, driver.start)
    pose = Pose.of(driver.start + way / 2, frame_of(way, np.eye(3)[np.abs(way).argmin()]))
    size = driver.diameter, driver.diameter, float(np.linalg.norm(way))
    return Box(pose, size).as_guide("a screwdriver", -clearance)
