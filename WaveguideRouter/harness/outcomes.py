"""What became of each connection, with only those claims that hold wherever its neighbours lie."""

from __future__ import annotations

from dataclasses import replace

from WaveguideRouter.harness.board import Board, Draft, Exits
from WaveguideRouter.harness.schedule import STOPPED
from WaveguideRouter.model.problem import Connection, Rules
from WaveguideRouter.model.route import Outcome, Route, Status
from WaveguideRouter.search.hunt import SAME_COST

_NAMED = 4


def routed(connection: Connection, route: Route, rules: Rules, bound: float = 0.0) -> Outcome:
    """No valid route may cost less than `bound`."""
    cost = route.cost(rules.cost_per_mm)
    bound = max(bound, connection.least_span * rules.cost_per_mm)
    if bound >= cost - SAME_COST:
        return Outcome(connection.name, Status.OPTIMAL, route, cost, cost)
    return Outcome(connection.name, Status.FEASIBLE, route, cost, bound)


def outcome_of(board: Board, name: str, stopped: bool = False) -> Outcome:
    ideal = board.ideals.get(name)
    if guide := board.guides.get(name):
        bound = ideal.lower_bound if ideal else None
        outcome = routed(board.asked[name], guide.route, board.rules, bound or 0.0)
    elif ideal and not ideal.route:
        outcome = ideal
    elif ideal and ideal.route and not stopped:
        outcome = _crowded_out(board, name, ideal.route)
    else:
        outcome = Outcome(name, Status.UNSOLVED, reason=STOPPED)
    return replace(outcome, seconds=board.seconds[name])


def _crowded_out(board: Board, name: str, ideal: Route) -> Outcome:
    """Never `infeasible`: other routes for its neighbours might have left room."""
    last = board.failures.get(name, Outcome(name, Status.UNSOLVED))
    others = Draft(board, Exits.NONE).in_the_way(name, ideal)
    names = ", ".join(list(others)[:_NAMED]) + ", ..." * (len(others) > _NAMED)
    reasons = [last.reason, others and f"the route that it would take alone is blocked by {names}"]
    return Outcome(
        name,
        Status.UNSOLVED,
        reason="; ".join(text for text in reasons if text) or "no room was found for it",
        blocked_at=last.blocked_at or next(iter(others.values()), None),
        blocked_by=tuple(dict.fromkeys((*last.blocked_by, *others))),
    )
