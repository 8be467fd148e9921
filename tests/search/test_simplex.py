"""The compiled dual simplex against HiGHS, on length programs that are written down afresh here."""

import math
from dataclasses import replace

import numpy as np
from scipy.optimize import linprog

from benchmarks.planted import SINGLE, planted
from tests import common
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.search.collision_free_lengths import IterationBudget, solve_plans
from WaveguideRouter.search.connection_graph import ConnectionGraph
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.plans import Plans
from WaveguideRouter.search.route_query import LOWEST, STAGES
from WaveguideRouter.space.scene import Scene


def cheapest_by_highs(connection, route, rules, bounds):
    """The variables are the segments and the start's place in its box."""
    count, start, end = len(route.straights), connection.start, connection.end
    least = [rules.min_straight] * count
    if route.bends:
        least[0], least[-1] = rules.lead(route.bends[0]), rules.lead(route.bends[-1])
    shortest = replace(route, straights=tuple(least))

    def corner(k):
        return np.hstack([route.frames[:, :, 2].T * (np.arange(count) < k), start.frame])

    span = np.subtract(end.point, start.point) @ end.frame
    ranges = [(end.frame.T @ corner(count), span - end.tolerance, span + end.tolerance)]
    if bounds is not None:
        ranges += [(corner(k), *(bounds - start.point)) for k in range(1, count)]
    total = np.append(np.ones(count), np.zeros(3))
    if connection.length is not None:
        middle = np.array([connection.length + sum(route.segments) - route.true_length])
        give = connection.length_tolerance
        ranges.append((total[None], middle - give, middle + give))
    rows, low, high = map(np.concatenate, zip(*ranges, strict=True))
    limits = [(s, None) for s in shortest.segments] + [(-t, t) for t in start.tolerance]
    found = linprog(total, np.vstack([rows, -rows]), np.append(high, -low), bounds=limits)
    assert found.status in (0, 2)
    return sum(bend.cost for bend in route.bends) + found.fun if found.status == 0 else math.inf


def test_the_simplex_agrees_with_highs():
    random, costs = np.random.default_rng(0), []
    for seed in range(150):
        case = planted(seed, SINGLE)
        asked, route = case.problem.connections[0], case.routes["W1"]
        # Exact ports, as HiGHS forgives no rounding.
        exact = common.connection(route)
        start = replace(exact.start, tolerance=asked.start.tolerance)
        end = replace(exact.end, tolerance=asked.end.tolerance)
        connection = replace(asked, start=start, end=end, waypoints=())
        rules = replace(case.problem.rules, cost_per_mm=1.0)
        if seed % 2:  # often out of this plan's reach
            point = tuple(connection.end.point + random.normal(0, 30, 3))
            connection = replace(connection, end=replace(connection.end, point=point))
        problem = Problem(rules=rules)
        connection_graph = ConnectionGraph.of(connection, problem)
        context = connection_graph and SearchContext(
            connection, Scene(problem), (), connection_graph, 1000.0
        )
        solution = (
            context and not any(bend.custom for bend in route.bends) and context.plan_of(route)
        )
        if not solution:
            continue
        query, bounds = context.relaxed_query, None
        if seed % 3:
            bounds = np.array([route.corners.min(axis=0) - 5, route.corners.max(axis=0) + 5])
            query = query._replace(
                boxes=np.vstack([query.boxes[:LOWEST], bounds, query.boxes[STAGES:]])
            )
        # With no section the route cannot run into itself, so only the length LP is solved.
        query = query._replace(section=(0.0, 0.0, 0.0))
        plans = Plans.unhinted(solution.edges[None], np.array([len(solution.edges)]), np.zeros(1))
        solutions, _ = solve_plans(
            context.graph, query, context.obstacles, context.work, plans, math.inf,
            IterationBudget(1, proving=True),
        )  # fmt: skip
        ours = solutions[0].cost if solutions else math.inf
        costs.append((ours, cheapest_by_highs(connection, route, rules, bounds)))
    ours, theirs = np.array(costs).T
    assert np.isfinite(theirs).sum() >= 50 and np.isinf(theirs).sum() >= 20
    np.testing.assert_allclose(ours, theirs, atol=1e-4)
