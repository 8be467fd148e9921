"""Rip-up and reroute, which every move is made of.

Each function here is a generator. It yields the searches that it needs and is sent their outcomes,
so that the schedule can run those of many moves at once.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from WaveguideRouter.harness.effort import AMONG_BOXES
from WaveguideRouter.harness.flanges import FlangePlacer
from WaveguideRouter.harness.objective import covered_by
from WaveguideRouter.harness.schedule import Steps
from WaveguideRouter.harness.spatial_index import union
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.harness.workers import Search
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.search.context import checker_for, first_margin
from WaveguideRouter.search.effort import IDEAL, QUICK, Effort
from WaveguideRouter.space.footprints import footprints_near

# In place of an effort: keep the bends of the earlier route, and change only its lengths.
REFIT = None
# For a try that may well fail, which is dearer than success.
TENTATIVE = replace(QUICK, last_resort=QUICK.last_resort[:2])

# These four limits were chosen on the harness benchmarks, where more found no further routes.
_WIDENINGS = 3  # of the box whose neighbours a search is shown
_WAYS = 3  # tried for one connection, each round a neighbour that would not move
_DEPTH = 3  # of a chain of waveguides that push each other aside
_DEAD_ENDS = 12


@dataclass
class FailureBudget:
    """How many more searches of one chain may fail."""

    left: int = _DEAD_ENDS


def search(
    state: HarnessState,
    name: str,
    effort: Effort | None,
    seed: Route | None = None,
    only: set[str] | None = None,
    also: Sequence[Guide] = (),
    **stricter: Any,
) -> Steps[Route | None]:
    """A route clear of everything in the state, or of just the waveguides `only`; and of `also`.

    `stricter` may give the search another `connection`, other `rules`, or `pins`.
    """
    route = yield from _search(state, name, effort, seed, only, also, **stricter)
    price, gauge = state.problem.hardware.cover_cost, state.asked[name].gauge
    if not (route and price and (covered := covered_by(state, Guide(name, gauge, route)))):
        return route
    extent, rules = np.array(state.span(name, first_margin(state.asked[name]))), state.rules
    units = footprints_near(state.scene, extent, state.asked[name])
    also = [*also, *(each.box.as_guide(each.unit, -rules.clearance) for each in units)]
    other = yield from _search(
        state, name, effort and IDEAL, route if effort else seed, only, also, **stricter
    )
    dearest = route.cost(rules.cost_per_mm) + price * covered
    if other and other.cost(rules.cost_per_mm) < dearest:
        return other
    # A search may find a way round, so a refit that slides over units is no answer yet.
    is_worse = seed and not effort and covered > covered_by(state, Guide(name, gauge, seed))
    return None if is_worse else route


def _search(
    state: HarnessState,
    name: str,
    effort: Effort | None,
    seed: Route | None,
    only: set[str] | None,
    also: Sequence[Guide],
    **stricter: Any,
) -> Steps[Route | None]:
    connection = stricter.pop("connection", state.connection(name))
    slack = max(*connection.start.tolerance, *connection.end.tolerance)
    reach = max(connection.gauge.outer[0], connection.reach) + state.rules.clearance
    extent = state.span(name, first_margin(connection) + slack + reach)
    for _ in range(_WIDENINGS):
        if seed:
            extent = union(extent, state.extent_of(Guide(name, connection.gauge, seed)))
        avoided = (*state.to_avoid([name], extent, only), *also)
        outcome = yield Search(connection, avoided, effort, seed, **stricter)
        if not outcome.route:
            if effort and only is None and not also:
                state.log.failures[name] = outcome
            return None
        if not state.in_the_way(name, outcome.route, only):
            return outcome.route
        seed = outcome.route  # it left the box, or a neighbour has just been placed
    return None


def route_alone(
    state: HarnessState, name: str, effort: Effort = AMONG_BOXES
) -> Steps[Route | None]:
    """The route with no movable neighbours. Only its bound and its proofs hold for the harness."""
    if name not in state.log.alone:
        task = Search(state.asked[name], (), effort)
        outcome = yield task
        if not (outcome.route or effort.explains):
            outcome = yield replace(task, effort=AMONG_BOXES)
        state.log.alone[name] = outcome
    return state.log.alone[name].route


def lay(state: HarnessState, name: str, route: Route) -> None:
    """Put a route in, with its flanges if the others have theirs."""
    state.put(name, route)
    if state.has_flanges:
        FlangePlacer(state, name).place_all()


def fit_in(
    state: HarnessState,
    name: str,
    seed: Route | None,
    efforts: Sequence[Effort | None] = (TENTATIVE,),
) -> Steps[bool]:
    """Put a connection in without moving any other: as the seed runs, or by each effort in turn."""
    route = seed if seed and fits(state, name, seed) else None
    for effort in efforts:
        route = route or (yield from search(state, name, effort, seed))
    if route:
        lay(state, name, route)
    return route is not None


def fits(state: HarnessState, name: str, route: Route, only: set[str] | None = None) -> bool:
    return not (
        state.in_the_way(name, route, only)
        or checker_for(state.scene).check(state.connection(name), route)
    )


def rip_up(state: HarnessState, names: Iterable[str]) -> dict[str, Route]:
    """Take out those of these waveguides that are routed and may move. Returns their routes."""
    movable = (name for name in list(names) if state.may_move(name))
    return {name: route for name in movable if state.route(name) and (route := state.rip_up(name))}


def push_aside(state: HarnessState, name: str, route: Route) -> dict[str, Route]:
    """Put a route in, and return those that were ripped up for it."""
    pushed = rip_up(state, state.in_the_way(name, route))
    lay(state, name, route)
    return pushed


def make_way(
    state: HarnessState, name: str, firm: set[str], budget: FailureBudget, depth: int = _DEPTH
) -> Steps[HarnessState | None]:
    """Route through all but the `firm` waveguides, and find new routes for those in the way.

    Each one that is placed is firm for the rest of the chain, so the chain cannot run in a circle.
    """
    avoided = set(firm)
    for _ in range(_WAYS):
        if budget.left <= 0:
            break
        route = yield from route_alone(state, name)
        if not (route and fits(state, name, route, avoided)):
            route = yield from search(state, name, QUICK, route, avoided)
        if not route:
            budget.left -= 1
            break
        route = yield from _sparing_kept(state, name, route, avoided)
        branch: HarnessState | None = state.branch()
        assert branch
        for other, old in push_aside(branch, name, route).items():
            if not (yield from fit_in(branch, other, old)):
                budget.left -= 1
                deeper = make_way(branch, other, firm | {name}, budget, depth - 1)
                if not (branch := (yield from deeper) if depth > 1 else None):
                    avoided.add(other)
                    break
        else:
            return branch
    return None


def _sparing_kept(state: HarnessState, name: str, route: Route, avoided: set[str]) -> Steps[Route]:
    """Go round each unchanged waveguide that need not be ripped up."""
    avoided, tried = set(avoided), set[str]()
    while needless := sorted(state.log.kept.intersection(state.in_the_way(name, route)) - tried):
        tried.add(needless[0])
        if other := (yield from search(state, name, TENTATIVE, route, avoided | {needless[0]})):
            route = other
            avoided.add(needless[0])
    return route
