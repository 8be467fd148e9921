"""The moves that place a waveguide, improve it, or let it follow a unit.

A move works on a branch of the state. It returns that branch to have it committed, or None.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from WaveguideRouter.harness import objective
from WaveguideRouter.harness.clustering import is_plain
from WaveguideRouter.harness.effort import AMONG_BOXES
from WaveguideRouter.harness.objective import LEAST_GAIN, route_cost
from WaveguideRouter.harness.port_room import ExitRoom
from WaveguideRouter.harness.rerouting import (
    REFIT,
    TENTATIVE,
    FailureBudget,
    fit_in,
    fits,
    lay,
    make_way,
    push_aside,
    route_alone,
    search,
)
from WaveguideRouter.harness.schedule import Change
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.effort import QUICK, Effort

_MOST_TRADED = 3  # neighbours; a trade with more hardly ever gains


def refit(state: HarnessState, name: str, earlier: Mapping[str, Route]) -> Change:
    branch = state.branch(ExitRoom.ROOMY)
    return branch if (yield from fit_in(branch, name, earlier[name], [REFIT])) else None


def find_ideal(state: HarnessState, name: str, effort: Effort) -> Change:
    """`effort` is for one that may join a cluster, where it gets many more routes."""
    yield from route_alone(state, name, effort if is_plain(state, name) else AMONG_BOXES)
    return None


def place(
    state: HarnessState,
    name: str,
    exit_room: ExitRoom = ExitRoom.ROOMY,
    effort: Effort | None = QUICK,
) -> Change:
    branch, alone = state.branch(exit_room), (yield from route_alone(state, name))
    return branch if alone and (yield from fit_in(branch, name, alone, [effort])) else None


def place_by_force(state: HarnessState, name: str, exit_room: ExitRoom, spare_kept: bool) -> Change:
    """Place a waveguide by pushing its neighbours aside."""
    if state.route(name):
        return None
    firm = set(state.log.kept) if spare_kept else set()
    return (yield from make_way(state.branch(exit_room), name, firm, FailureBudget()))


def trade(state: HarnessState, name: str) -> Change:
    """Give a waveguide the route that it would take alone, if that gains more than others lose."""
    branch, alone = state.branch(ExitRoom.NONE), _cheaper_alone(state, name)
    own = state.connection(name)
    if not alone or own.polarity or own.length_range != state.asked[name].length_range:
        return None
    others = set(branch.in_the_way(name, alone))
    if len(others) > _MOST_TRADED or not others.isdisjoint(state.log.kept | state.log.refitted):
        return None
    branch.exit_room = ExitRoom.LEAST
    if branch.in_the_way(name, alone, only=set()):  # the room at a port cannot move
        return None
    pushed, placed = push_aside(branch, name, alone), [name]
    for other, old in pushed.items():
        route = yield from search(branch, other, TENTATIVE, old)
        if not route:
            return None
        lay(branch, other, route)
        placed.append(other)
        # The rest cannot do better than they would alone.
        hope = sum(_excess(state, each) for each in pushed if each not in placed)
        if objective.gain(state, branch, placed) + hope < LEAST_GAIN:
            return None
    return branch if pushed or objective.gain(state, branch, placed) > LEAST_GAIN else None


def shorten(state: HarnessState, name: str, effort: Effort) -> Change:
    """Search again, and harder, in the room that is left."""
    return (yield from improve(state, name, effort)) if _cheaper_alone(state, name) else None


def meet_budget(state: HarnessState, name: str) -> Change:
    """Search for the route that loses least."""
    if objective.budget_share(state, name) <= 1 + 1e-9:
        return None
    priced = objective.priced_by_loss(replace(state.problem, connections=(state.connection(name),)))
    (connection,), own = priced.connections, state.guide(name)
    branch, seed = state.branch(), objective.repriced(own.route, connection)
    route = yield from search(branch, name, QUICK, seed, connection=connection, rules=priced.rules)
    return if_better(state, name, route and objective.repriced(route, state.asked[name]))


def improve(state: HarnessState, name: str, effort: Effort) -> Change:
    branch = state.branch()
    route = yield from search(branch, name, effort, branch.rip_up(name))
    return if_better(state, name, route)


def if_better(
    state: HarnessState, name: str, route: Route | None, least_gain: float = LEAST_GAIN
) -> HarnessState | None:
    """A branch with this route for the waveguide, if it is valid and lowers the objective."""
    branch = state.branch()
    if not (route and state.route(name) and fits(branch, name, route)):
        return None
    lay(branch, name, route)
    return branch if objective.gain(state, branch, [name]) > least_gain else None


def by_excess(state: HarnessState) -> list[str]:
    """The waveguides that cost more than they would alone, the worst first."""
    names = [name for name in state.routed() if _cheaper_alone(state, name)]
    return sorted(names, key=lambda name: (-round(_excess(state, name), 3), name))


def unproved(state: HarnessState) -> list[str]:
    """The waveguides that were routed in this run, and are not proved to be the cheapest."""
    names = (name for name in state.routed() if state.is_new(name))
    bounds = {name: state.log.alone[name].lower_bound or 0.0 for name in names}
    return sorted(
        n for n in bounds if route_cost(state, state.guide(n).route) > bounds[n] + LEAST_GAIN
    )


def _excess(state: HarnessState, name: str) -> float:
    alone, route = state.log.alone.get(name), state.route(name)
    return route_cost(state, route) - alone.cost if route and alone and alone.cost else 0.0


def _cheaper_alone(state: HarnessState, name: str) -> Route | None:
    is_dearer = state.is_new(name) and _excess(state, name) > LEAST_GAIN
    return state.log.alone[name].route if is_dearer else None
