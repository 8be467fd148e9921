"""Lengthens a route to a set true length, with as few more bends as will do."""

from __future__ import annotations

import math

from WaveguideRouter.search.bend_replacement import with_bends_replaced
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.plans import Solution
from WaveguideRouter.search.route_search import RouteSearch

_ATTEMPTS = 12  # A judgement: more add the length in smaller parts, but make a failure slower.


def lengthen(search: RouteSearch, shortest: Solution) -> None:
    """Where no one detour has room for it all, add the length a part at a time."""
    context = search.context
    goal, longest = context.query.true_length
    solution, target = shortest, goal
    reached = context.route(shortest.edges, shortest.corners).true_length
    for _ in range(_ATTEMPTS):
        if search.stopped():
            return
        longer = _at_length(search, solution, (target, longest if target == goal else target))
        if longer and target == goal:
            return search.offer(longer)
        if longer:
            solution, reached, target = longer[0], target, goal
        elif reached < goal:
            target = (reached + target) / 2
        else:
            return  # too long already: another attempt would be the same one


def _at_length(
    search: RouteSearch, solution: Solution, lengths: tuple[float, float]
) -> list[Solution]:
    context = search.context
    query = context.query._replace(true_length=lengths)
    bend = min(context.graph.cheapest_bend, 1e12)
    budget = IterationBudget(60, search.effort.rounds)
    for extra in (None, 0, 2, 4):
        plans = (
            solution.as_plans()
            if extra is None
            else with_bends_replaced(context.graph, solution, query.max_bends, 4, extra * bend)
        )
        if solutions := context.solve(plans, math.inf, budget, query):
            return solutions
    return []
