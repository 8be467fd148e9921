"""The way into this package: returns a checked route for one connection, or why there is none."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from WaveguideRouter.model.control import Options, Stopped, Watch, stoppable
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.rf.limits import has_limits
from WaveguideRouter.search import failure_reasons, wall_failure_reasons
from WaveguideRouter.search.connection_graph import ConnectionGraph
from WaveguideRouter.search.context import (
    SearchContext,
    checker_for,
    connection_graph_for,
    first_margin,
)
from WaveguideRouter.search.effort import FULL, PREVIEW, QUICK, SHORTCUTS, Effort
from WaveguideRouter.search.extra_lower_bounds import extra_lower_bound
from WaveguideRouter.search.lengthening import lengthen
from WaveguideRouter.search.level_of_detail import DetailSelector
from WaveguideRouter.search.plans import Solution
from WaveguideRouter.search.port_misalignment import is_misaligned, with_wider_end
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.route_search import SAME_COST, RouteSearch
from WaveguideRouter.search.signal_routing import SignalRouter
from WaveguideRouter.space.detail import Detail
from WaveguideRouter.space.scene import Scene

_MANY_BENDS = 200  # more than any workshop would build


def route_connection(
    connection: Connection,
    scene: Scene,
    guides: Sequence[Guide] = (),
    options: Options | None = None,
    watch: Watch | None = None,
    *,
    effort: Effort = FULL,
    seed: Route | None = None,
) -> Outcome:
    """Route clear of the scene and of `guides`. A `seed` is a route to keep or improve on."""
    if has_limits(connection, scene.problem.loss):
        return SignalRouter(Router, connection, scene, guides, options, watch, effort).run(seed)
    return Router(connection, scene, guides, options, watch, effort).run(seed)


class Router:
    def __init__(
        self,
        connection: Connection,
        scene: Scene,
        guides: Sequence[Guide],
        options: Options | None,
        watch: Watch | None,
        effort: Effort,
    ) -> None:
        self.connection, self.scene, self.guides, self.effort = connection, scene, guides, effort
        self.checker, self.watch = checker_for(scene), watch or Watch()
        self._selector = DetailSelector(connection, scene)
        self.search: RouteSearch | None = None
        self._best: RouteSearch | None = None  # the one that found the last route
        self._extra_bound = math.inf  # the most that a proof may claim
        self._began, self._time_limit = time.perf_counter(), (options or Options()).time_limit

    @property
    def time_left(self) -> float | None:
        return None if self._time_limit is None else self._time_limit - self._seconds()

    def run(self, seed: Route | None = None) -> Outcome:
        try:
            with stoppable(self._stopped):
                outcome = self._run(seed)
        except Stopped:
            outcome = self._cut_short(seed)
        return replace(outcome, seconds=self._seconds())

    def outcome(self, search: RouteSearch, route: Route) -> Outcome:
        cost = route.cost(self.scene.problem.rules.cost_per_mm)
        proved = search.proved and route is search.route and self._extra_bound >= cost - SAME_COST
        status = Status.OPTIMAL if proved else Status.FEASIBLE
        bound = cost if proved else min(search.lower_bound, self._extra_bound, cost)
        return Outcome(self.connection.name, status, route, cost, bound, self._seconds())

    def _run(self, seed: Route | None) -> Outcome:
        connection, problem = self.connection, self.scene.problem
        failure = (
            failure_reasons.blocked_port(connection, self.checker, self.guides)
            or failure_reasons.blocked_waypoint(connection, self.scene, self.checker)
            or failure_reasons.ports_collide(connection, problem.rules)
            or failure_reasons.too_short(connection)
            or failure_reasons.too_near(connection, problem)
        )
        if failure:
            return failure
        graph = connection_graph_for(connection, problem)
        if graph is None:
            return self._explained(failure_reasons.unreachable_angle(connection, problem))
        if problem.rules.custom_bends or is_misaligned(connection, problem):
            self._extra_bound = extra_lower_bound(self._context(graph, 0.0, Detail()))
        if loose := with_wider_end(connection, problem):
            found = self._easier(loose, seed)
            seed = found.route and refit(
                connection, found.route, self.scene, self.guides, stopped=self._stopped
            )
            if seed and seed.start.direction != connection.start.direction:
                cost = seed.cost(problem.rules.cost_per_mm)
                bound = min(self._extra_bound, cost)
                tilted = Outcome(connection.name, Status.FEASIBLE, seed, cost, bound)
                self.watch.on_route(tilted)
                return tilted
        for search in self._searches(graph, seed):
            self.search = search
            self._start_from(search, seed)
            if not (search.route and self.effort == SHORTCUTS):
                search.run()
            if search.route:
                self.search = search = (
                    self._with_shortcuts(search) if self.effort.shortcuts else search
                )
                assert search.route
                return self.outcome(search, search.route)
            if search.done:
                break
        proved = search.lower_bound == self._extra_bound == math.inf
        failure = failure_reasons.no_route(search, proved, self._stopped_by())
        longer = self._with_more_bends(failure, search.lower_bound)
        return longer or self._without_a_part(failure) or self._explained(failure)

    def _without_a_part(self, failure: Outcome) -> Outcome | None:
        """Name the last part without which there is a route."""
        connection, parts = self.connection, self.connection.parts
        for count in reversed(range(len(parts) if self.effort.explains else 0)):
            options, watch = Options(time_limit=self.time_left), Watch(stop=self.watch.stop)
            fewer = replace(connection, parts=parts[:count])
            if Router(fewer, self.scene, self.guides, options, watch, PREVIEW).run().route:
                return failure_reasons.no_room(failure, connection, parts[count])
        return None

    def _with_more_bends(self, failure: Outcome, lower_bound: float) -> Outcome | None:
        """Search for the fewest bends, however many. Return None if there is no route at all."""
        if not self.effort.explains or self._stopped():
            return None
        connection, rules = self.connection, self.scene.problem.rules
        most, rate = max(_MANY_BENDS, 2 * rules.max_bends), rules.cost_per_mm / 100
        scene = self.scene.under(replace(rules, max_bends=most, cost_per_mm=rate))
        options, watch = Options(time_limit=self.time_left), Watch(stop=self.watch.stop)
        effort = replace(PREVIEW, track_nodes=FULL.track_nodes)
        route = Router(connection, scene, self.guides, options, watch, effort).run().route
        if route is None:
            return None
        if self.checker.check(connection, route, self.guides):
            return failure_reasons.too_many_bends(failure, rules.max_bends, route.turns)
        cost = route.cost(rules.cost_per_mm)
        bound = min(lower_bound, self._extra_bound, cost)
        found = Outcome(connection.name, Status.FEASIBLE, route, cost, bound)
        self.watch.on_route(found)
        return found

    def _cut_short(self, seed: Route | None) -> Outcome:
        connection, problem = self.connection, self.scene.problem
        if self._best and self._best.route:
            self.search = self._best
            return self.outcome(self._best, self._best.route)
        if seed and not self.checker.check(connection, seed, self.guides):
            rate = problem.rules.cost_per_mm
            cost = seed.cost(rate)
            bound = min(rate * connection.least_span, cost)
            return Outcome(connection.name, Status.FEASIBLE, seed, cost, bound)
        return failure_reasons.cut_short(connection, self._stopped_by())

    def _explained(self, failure: Outcome) -> Outcome:
        """Name the walls as the cause, if there would be a route but for their layers."""
        if not self.effort.explains or self._stopped():
            return failure

        def route_in(scene: Scene) -> Route | None:
            options, watch = Options(time_limit=self.time_left), Watch(stop=self.watch.stop)
            return Router(self.connection, scene, self.guides, options, watch, PREVIEW).run().route

        return wall_failure_reasons.explained(failure, self.scene, route_in)

    def _searches(self, graph: ConnectionGraph, seed: Route | None) -> Iterator[RouteSearch]:
        """Search near the ports first, in ever more detail, and then in the whole scene."""
        selector, margin = self._selector, first_margin(self.connection)
        near = self._search(graph, margin, selector.needed(seed), self.effort)
        context = near.context
        goes_on = not (context.covers_all or context.is_free_space)
        near.has_successor = goes_on or len(self.scene.detailed_in(context.loaded)) > 0
        yield near
        detail = selector.in_region(context.detail, context.loaded)
        # A harness fails many searches on purpose, so it goes without the middle and the last step.
        thorough = self.effort.last_resort == FULL.last_resort
        if thorough and goes_on and detail != context.detail:
            near = self._search(graph, margin, detail, self.effort)
            near.has_successor = True
            yield near
        if near.has_successor:
            margin += context.margin_for_all * goes_on
            far = self._search(graph, margin, detail, self.effort)
            far.context.detail = detail = selector.in_region(detail, far.context.loaded)
            yield far
        if thorough and detail.covers:
            tip = far.beam_search.farthest
            exact = selector.around(detail, None if tip is None else self.scene.world(tip))
            if exact != detail:
                yield self._search(graph, margin, exact, QUICK)

    def _search(
        self, graph: ConnectionGraph, margin: float, detail: Detail, effort: Effort
    ) -> RouteSearch:
        context = self._context(graph, margin, detail)
        return RouteSearch(context, self.checker, effort, self._stopped, self._found)

    def _context(self, graph: ConnectionGraph, margin: float, detail: Detail) -> SearchContext:
        given = self.connection, self.scene, self.guides
        return SearchContext(*given, graph, margin, detail=detail, stopped=self._stopped)

    def _with_shortcuts(self, search: RouteSearch) -> RouteSearch:
        """Search again among covers, and then among the triangles that loose covers hide."""
        if not len(self.scene.detailed):
            return search
        if self.effort == SHORTCUTS:
            search.try_free_plans(8, QUICK.steps // 20)  # for the bound
        for widen in (self._selector.near_cheaper_routes, self._selector.beside):
            route, context = search.route, search.context
            if search.done or not route or not search.best:
                break
            if (detail := widen(context.detail, route)) == context.detail:
                continue
            closer = self._search(context.connection_graph, context.margin, detail, SHORTCUTS)
            closer.lower_bound, closer.best, closer.route = search.lower_bound, search.best, route
            closer.offer([closer.improve(search.best, SHORTCUTS.new_bends)])
            closer.run()
            search = closer
        if not search.done:
            search.try_straight_through()
        return search

    def _start_from(self, search: RouteSearch, seed: Route | None) -> None:
        context, connection = search.context, self.connection
        solution = context.plan_of(seed) if seed else None
        if seed and solution and search.is_valid(seed):
            search.accept(solution, seed)
        if solution is None and (connection.waypoints or connection.length is not None):
            solution = self._without_demands(context)
        if solution is not None:
            search.offer(search.solve(solution.as_plans(), search.cost, rounds=200))
            if connection.length is not None and search.best is None:
                lengthen(search, solution)

    def _without_demands(self, context: SearchContext) -> Solution | None:
        """The best route without the set length, or else without the waypoints, may meet them."""
        if self.connection.length is not None:
            easier = replace(self.connection, length=None)
        else:
            easier = replace(self.connection, waypoints=())
        found = self._easier(easier)
        return context.plan_of(found.route) if found.route else None

    def _easier(self, connection: Connection, seed: Route | None = None) -> Outcome:
        """Route a stand-in, unseen by the watcher and in half the time that is left."""
        left, effort = self.time_left, replace(self.effort, explains=False)
        options, watch = Options(time_limit=left and left / 2), Watch(stop=self.watch.stop)
        return Router(connection, self.scene, self.guides, options, watch, effort).run(seed)

    def _found(self, search: RouteSearch) -> None:
        if search.route:
            self._best = search
            self.watch.on_route(self.outcome(search, search.route))

    def _seconds(self) -> float:
        return time.perf_counter() - self._began

    def _stopped_by(self) -> str:
        if self.watch.stop.is_set():
            return "the search was stopped"
        if self._time_limit is not None and self._seconds() >= self._time_limit:
            return f"the time limit of {self._time_limit:g} s was reached"
        return ""

    def _stopped(self) -> bool:
        return bool(self._stopped_by())
