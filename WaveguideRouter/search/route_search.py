"""Runs the steps of one search for a route, and keeps the best route and the lower bound."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.beam_search import BeamSearch, BeamSettings
from WaveguideRouter.search.bend_replacement import with_bends_replaced
from WaveguideRouter.search.collision_free_lengths import IterationBudget, solve_plans
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.effort import Effort
from WaveguideRouter.search.exact_lengths import exact_routes
from WaveguideRouter.search.free_space_search import FreeSpaceSearch, Shortlist
from WaveguideRouter.search.plans import Plans, Solution
from WaveguideRouter.search.splicing import spliced
from WaveguideRouter.search.track_routes import TrackRouter, suits_tracks
from WaveguideRouter.space.obstacle_tree import pack

# Costs this close are equal.
SAME_COST = 1e-4
# A new route is spliced with so many earlier ones, and only a route of up to _SHORT bends gets the
# last and deepest improvement. These and the budgets below are judgements of gain against time.
_SPLICED_WITH, _SHORT = 4, 8
_LONG = 40  # bends, above which only the shortest stretches are replaced, as each LP is slow
_SQUARE_FRAMES = 12  # those of a catalogue of right angles


class RouteSearch:
    """`route` has always passed the checker, and no route of catalogue bends that meets the ports
    exactly costs less than `lower_bound`.
    """

    def __init__(
        self,
        context: SearchContext,
        checker: Checker,
        effort: Effort,
        stopped: Callable[[], bool],
        on_route: Callable[[RouteSearch], None] = lambda search: None,
    ) -> None:
        self.context, self.checker, self.effort = context, checker, effort
        self.stopped, self._on_route = stopped, on_route
        self.beam_search = BeamSearch(context)
        self.route: Route | None = None
        self.best: Solution | None = None
        self.lower_bound = 0.0
        self.has_successor = False  # a search in more of the scene follows if this one fails
        self.solutions: list[Solution] = []  # the good ones met on the way; not checked
        self._is_exhausted = False  # every cheaper plan has been tried
        self._tried_stretches: set[tuple[float, ...]] = set()

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    @property
    def proved(self) -> bool:
        return self.lower_bound >= self.cost - SAME_COST

    @property
    def done(self) -> bool:
        return self.proved or self.stopped()

    def run(self) -> None:
        """Try the cheapest free-space plans, which often do. If not, go round the obstacles."""
        effort, context = self.effort, self.context
        if context.is_free_space and not context.connection.waypoints:
            for count in (1, 32, 1024, 16384):
                if not self.done:
                    self.try_free_plans(count, effort.free_space_steps)
        else:
            self.try_free_plans(8, effort.steps // 20)
            if effort.early_plans and self.best is None:
                self.try_free_plans(effort.early_plans, effort.steps // 4)
        if self.done:
            return
        if self.best or not self.has_successor or self.beam_search.connected(effort.beams[0].grid):
            self._go_round_obstacles()
            for settings in effort.last_resort[: 3 if self.has_successor else None]:
                if not self.done and self.best is None:
                    self.run_beam(settings)
        if self.best and not (self.done or self._is_exhausted) and len(self.best.edges) <= _SHORT:
            self.offer([self.improve(self.best, effort.new_bends)])

    def _go_round_obstacles(self) -> None:
        """Run beams until enough of them agree."""
        effort, graph, agreeing = self.effort, self.context.graph, 0
        listed = self.cost < self.lower_bound + graph.cheapest_bend
        if listed and self.try_free_plans(effort.shortlist, effort.steps):
            self._is_exhausted = True
            return
        # Beams lose their way in a maze. Tracks do not, but they have only right angles.
        beams, is_square = effort.beams, len(graph.zones) <= _SQUARE_FRAMES
        if is_square and self.best is None and self.try_tracks():
            bends = len(self.route.bends) if self.route else 0
            beams = beams[: 0 if bends > _LONG else 2 if bends > _SHORT else None]
        for count, settings in enumerate(beams, 1):
            if self.done or agreeing >= effort.agreement:
                return
            before, found = self.cost, self.run_beam(settings)
            if self.best is None and not is_square and count == min(2, len(beams)):
                self.try_tracks()
            # The long list is far quicker to make once there is a cost to beat.
            if not listed and not self.done and (self.best or settings is beams[-1]):
                listed = True
                if self.try_free_plans(effort.shortlist, effort.steps):
                    return
            agreeing = (agreeing if self.cost > before - 1 else 0) + (found < self.cost + 1)

    def try_tracks(self) -> bool:
        """Offer the cheapest route on tracks. Return whether the best route is now as cheap."""
        context = self.context
        if self.done or not suits_tracks(context):
            return False
        router = TrackRouter.among(context, [context], self.effort.track_nodes)
        path = router and router.within_bend_limit(0)
        route = router and path and router.route(0, path)
        if not (route and (solution := context.plan_of(route))):
            return False
        if solution.cost < self.cost - SAME_COST and self.is_valid(route):
            self.accept(solution, route)
        for shorter in self.solve(solution.as_plans(), self.cost * 1.03, rounds=200):
            self.offer([self.improve(shorter, min(self.effort.new_bends, 3))])
        return self.cost < solution.cost + 1

    def try_free_plans(self, count: int, steps: int) -> bool:
        """Solve the cheapest free-space plans. Return whether no cheaper one is left untried."""
        shortlist = self.free_space.cheapest(count, self.cost - SAME_COST / 2, steps, self.stopped)
        self._raise_lower_bound(shortlist, shortlist.plans.lower_bounds)
        self.offer(self.solve(shortlist.plans, self.cost, rounds=60))
        if self.context.is_free_space and not self.done:
            context = self.context
            budget = IterationBudget(2000, 10 * self.effort.rounds, proving=True)
            query, plans = context.relaxed_query, shortlist.plans
            hopeful, lower_bounds = solve_plans(
                context.graph, query, context.obstacles, context.work, plans, self.cost, budget,
                self.stopped,
            )  # fmt: skip
            self._raise_lower_bound(shortlist, lower_bounds)
            # Separating planes give bends more room than they need; the checker decides.
            self.offer(hopeful)
        return self.best is not None and shortlist.lower_bound >= self.cost - SAME_COST

    def try_straight_through(self) -> None:
        """Offer the cheapest plans as if nothing were there: a cover may hide a hole that fits."""
        context, cutoff = self.context, self.cost - SAME_COST
        plans = self.free_space.cheapest(2, cutoff, self.effort.steps // 20, self.stopped).plans
        nothing, budget = pack([], context.loaded), IterationBudget(60, margin=cutoff)
        solutions, _ = solve_plans(
            context.graph, context.query, nothing, context.work, plans, cutoff, budget, self.stopped
        )
        for solution in solutions:
            route = context.route(solution.edges, solution.corners)
            if solution.cost < self.cost - SAME_COST and self.is_valid(route):
                self.accept(solution, route)

    def run_beam(self, settings: BeamSettings) -> float:
        """Run one beam, improve its route and splice that with the others. Return its cost."""
        cutoff = self.cost * 1.03
        plans = self.beam_search.run(settings, cutoff, self.stopped)
        solutions = self.solve(plans, cutoff, rounds=60)
        if not solutions:
            return math.inf
        others = sorted(self.solutions, key=lambda solution: solution.cost)[:_SPLICED_WITH]
        if self.best is None:
            self.offer(solutions)
        found = self.improve(solutions[0], min(self.effort.new_bends, 3))
        self.offer([found])
        for other in others:
            self.splice(found, other)
        return found.cost

    def splice(self, first: Solution, second: Solution) -> None:
        """Offer a route that beats both, and see whether that one goes with the best in turn."""
        graph, query = self.context.graph, self.context.query
        for head, tail in ((first, second), (second, first)):
            if self.done or np.array_equal(head.edges, tail.edges):
                return
            cutoff = min(head.cost, tail.cost) - 0.01
            if solutions := self.solve(spliced(graph, query, head, tail, cutoff), cutoff):
                better, best = self.improve(solutions[0], min(self.effort.new_bends, 3)), self.best
                self.offer([better])
                return self.splice(better, best or head)

    def improve(self, solution: Solution, new_bends: int) -> Solution:
        """Shorten the route, and replace stretches of bends, for as long as that pays."""
        while solution.cost > self.lower_bound + SAME_COST and not self.stopped():
            budget = IterationBudget(100, min_gap=0.5)
            better = self.context.solve(solution.as_plans(), solution.cost - 1e-3, budget)
            for size in range(2, 1 + (new_bends if len(solution.edges) <= _LONG else 2)):
                better = better or self._replace_bends(solution, size)
            if not better:
                break
            solution = better[0]
        return solution

    def _replace_bends(self, solution: Solution, size: int) -> list[Solution]:
        """Routes share most of their stretches; one that gained nothing is not tried again."""
        context, edges = self.context, [-1, *solution.edges.tolist(), -1]
        places = np.round(solution.corners / (2 * context.query.section[1])).tolist()
        keys = [
            (size, *edges[k : k + 2], *places[k], *places[k + 1]) for k in range(len(edges) - 1)
        ]
        fresh = [key not in self._tried_stretches for key in keys]
        if not any(fresh):
            return []
        plans = with_bends_replaced(
            context.graph, solution, context.query.max_bends, size, fresh=fresh
        )
        better = self.solve(plans, solution.cost - 0.01)
        if not better:
            self._tried_stretches.update(keys)
        return better

    def solve(self, plans: Plans, cutoff: float, rounds: int = 30) -> list[Solution]:
        if self.stopped() or not len(plans.bends):
            return []
        rounds += 4 * len(self.context.connection.waypoints)
        budget = IterationBudget(rounds, self.effort.rounds)
        return self.context.solve(plans, cutoff - SAME_COST / 2, budget)

    def offer(self, solutions: Iterable[Solution]) -> None:
        """Take the first solution that is cheaper than the best and passes the checker."""
        for solution in solutions:
            if not any(
                abs(solution.cost - known.cost) < 1e-3
                and np.array_equal(solution.edges, known.edges)
                for known in self.solutions
            ):
                self.solutions.append(solution)
            if solution.cost < self.cost - SAME_COST / 2 and (route := self.valid_route(solution)):
                self.accept(solution, route)
            if self.stopped():
                return

    def accept(self, solution: Solution, route: Route) -> None:
        cost = route.cost(self.context.query.cost_per_mm)
        corners = self.context.scene.local(route.corners)
        self.best, self.route = Solution(cost, solution.edges, corners), route
        self._on_route(self)

    def valid_route(self, solution: Solution) -> Route | None:
        return next(filter(self.is_valid, exact_routes(self.context, solution)), None)

    def is_valid(self, route: Route) -> bool:
        # Against all guides: a seed may run outside the region that was loaded.
        return not self.checker.check(self.context.connection, route, self.context.guides)

    @cached_property
    def free_space(self) -> FreeSpaceSearch:
        context = self.context
        return FreeSpaceSearch(context.graph, context.relaxed_query, context.work, context.facets)

    def _raise_lower_bound(self, shortlist: Shortlist, lower_bounds: np.ndarray) -> None:
        bound = min(shortlist.lower_bound, lower_bounds.min(initial=math.inf))
        if not self.context.connection_graph.complete:
            bound = self.free_space.straight_line_bound
        self.lower_bound = max(self.lower_bound, bound)
