"""What became of each connection, with only those claims that hold wherever its neighbours lie."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.problem import Connection, Rules
from WaveguideRouter.model.route import Outcome, Route, Status
from WaveguideRouter.search.context import checker_for
from WaveguideRouter.search.route_search import SAME_COST

STOPPED = "the search was stopped before a route was found"
_NAMED = 4  # neighbours in one reason


def routed(connection: Connection, route: Route, rules: Rules, bound: float = 0.0) -> Outcome:
    """No valid route may cost less than `bound`."""
    cost = route.cost(rules.cost_per_mm)
    bound = max(bound, connection.least_span * rules.cost_per_mm)
    if bound >= cost - SAME_COST:
        return Outcome(connection.name, Status.OPTIMAL, route, cost, cost)
    return Outcome(connection.name, Status.FEASIBLE, route, cost, bound)


def outcomes_of(state: HarnessState, unmatched: Mapping[str, str], stopped: bool) -> list[Outcome]:
    """`unmatched` gives the reason for each waveguide that its length group must do without."""
    outcomes = {name: outcome_of(state, name, stopped) for name in state.asked}
    for name, reason in unmatched.items():
        last = state.log.failures.get(name, outcomes[name])
        reason += "; the search was stopped" if stopped else ""
        failure = Outcome(name, Status.UNSOLVED, seconds=state.log.seconds[name], reason=reason)
        outcomes[name] = replace(failure, blocked_at=last.blocked_at, blocked_by=last.blocked_by)
    return list(outcomes.values())


def outcome_of(state: HarnessState, name: str, stopped: bool = False) -> Outcome:
    alone = state.log.alone.get(name)
    if name in state.fixed:
        return _locked(state, name)
    if route := state.route(name):
        bound = alone.lower_bound if alone else None
        outcome = routed(state.asked[name], route, state.rules, bound or 0.0)
    elif alone and not alone.route:
        outcome = alone
    elif alone and alone.route and not stopped:
        outcome = _crowded_out(state, name, alone.route)
    else:
        outcome = Outcome(name, Status.UNSOLVED, reason=STOPPED)
    return replace(outcome, seconds=state.log.seconds[name])


def _crowded_out(state: HarnessState, name: str, alone: Route) -> Outcome:
    """Never `infeasible`: other routes for its neighbours might have left room."""
    last = state.log.failures.get(name, Outcome(name, Status.UNSOLVED))
    others = state.in_the_way(name, alone)
    names = ", ".join(list(others)[:_NAMED]) + ", ..." * (len(others) > _NAMED)
    reasons = [last.reason, others and f"the route that it would take alone is blocked by {names}"]
    return Outcome(
        name,
        Status.UNSOLVED,
        reason="; ".join(text for text in reasons if text) or "no room was found for it",
        blocked_at=last.blocked_at or next(iter(others.values()), None),
        blocked_by=tuple(dict.fromkeys((*last.blocked_by, *others))),
    )


def _locked(state: HarnessState, name: str) -> Outcome:
    connection, route = state.asked[name], state.fixed[name].route
    for fault in checker_for(state.scene).check(connection, route):
        failure = Outcome(name, Status.UNSOLVED, reason=f"it is locked, but {fault.message}")
        others = (fault.other,) if fault.other else ()
        return replace(failure, blocked_at=fault.point, blocked_by=others)
    return routed(connection, route, state.rules)
