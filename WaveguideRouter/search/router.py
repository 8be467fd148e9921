"""The default router: a checked route for one connection, or the reason why there is none."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from WaveguideRouter.model.control import Options, Stopped, Watch, stoppable
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.search import reasons, wall_reasons
from WaveguideRouter.search.bounds import unlisted_bound
from WaveguideRouter.search.course import Course
from WaveguideRouter.search.detailing import Detailing
from WaveguideRouter.search.detours import lengthen
from WaveguideRouter.search.effort import FULL, PREVIEW, QUICK, SHORTCUTS, Effort
from WaveguideRouter.search.fitting import Fit
from WaveguideRouter.search.hunt import SAME_COST, Hunt
from WaveguideRouter.search.network import Chart
from WaveguideRouter.search.preparation import chart_for, checker_for, first_margin
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.trueing import is_out_of_true, loosened
from WaveguideRouter.space.detail import Detail
from WaveguideRouter.space.scene import Scene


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
    """Clear of the scene and of `guides`. A `seed` is an earlier route to keep or improve on."""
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
        self._detailing = Detailing(connection, scene)
        self.hunt: Hunt | None = None
        self._best: Hunt | None = None  # the one that found the last route
        self._unlisted = math.inf  # the most that a proof may claim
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

    def outcome(self, hunt: Hunt, route: Route) -> Outcome:
        cost = route.cost(self.scene.problem.rules.cost_per_mm)
        proved = hunt.proved and route is hunt.route and self._unlisted >= cost - SAME_COST
        status = Status.OPTIMAL if proved else Status.FEASIBLE
        bound = cost if proved else min(hunt.floor, self._unlisted, cost)
        return Outcome(self.connection.name, status, route, cost, bound, self._seconds())

    def _run(self, seed: Route | None) -> Outcome:
        connection, problem = self.connection, self.scene.problem
        failure = (
            reasons.blocked_port(connection, self.checker, self.guides)
            or reasons.blocked_waypoint(connection, self.scene, self.checker)
            or reasons.ports_collide(connection, problem.rules)
            or reasons.too_short(connection)
        )
        if failure:
            return failure
        chart = chart_for(connection, problem)
        if chart is None:
            return self._explained(reasons.odd_angle(connection, problem))
        if problem.rules.custom_bends or is_out_of_true(connection, problem):
            self._unlisted = unlisted_bound(self._course(chart, 0.0, Detail()))
        if loose := loosened(connection, problem):
            found = self._easier(loose, seed)
            seed = found.route and refit(
                connection, found.route, self.scene, self.guides, stopped=self._stopped
            )
            if seed and seed.start.direction != connection.start.direction:
                cost = seed.cost(problem.rules.cost_per_mm)
                bound = min(self._unlisted, cost)
                leans = Outcome(connection.name, Status.FEASIBLE, seed, cost, bound)
                self.watch.on_route(leans)
                return leans
        for hunt in self._hunts(chart, seed):
            self.hunt = hunt
            self._start_from(hunt, seed)
            if not (hunt.route and self.effort == SHORTCUTS):
                hunt.run()
            if hunt.route:
                self.hunt = hunt = self._with_shortcuts(hunt) if self.effort.shortcuts else hunt
                assert hunt.route
                return self.outcome(hunt, hunt.route)
            if hunt.done:
                break
        proved = hunt.floor == self._unlisted == math.inf
        return self._explained(reasons.no_route(hunt, proved, self._stopped_by()))

    def _cut_short(self, seed: Route | None) -> Outcome:
        connection, problem = self.connection, self.scene.problem
        if self._best and self._best.route:
            self.hunt = self._best
            return self.outcome(self._best, self._best.route)
        if seed and not self.checker.check(connection, seed, self.guides):
            rate = problem.rules.cost_per_mm
            cost = seed.cost(rate)
            bound = min(rate * connection.least_span, cost)
            return Outcome(connection.name, Status.FEASIBLE, seed, cost, bound)
        return reasons.cut_short(connection, self._stopped_by())

    def _explained(self, failure: Outcome) -> Outcome:
        """With the walls to blame, if there would be a route but for their layers."""
        if not self.effort.explains or self._stopped():
            return failure

        def route_in(scene: Scene) -> Route | None:
            options, watch = Options(time_limit=self.time_left), Watch(stop=self.watch.stop)
            return Router(self.connection, scene, self.guides, options, watch, PREVIEW).run().route

        return wall_reasons.explained(failure, self.scene, route_in)

    def _hunts(self, chart: Chart, seed: Route | None) -> Iterator[Hunt]:
        """Near the ports first, in ever more detail; then, if the scene goes on, in all of it."""
        detailing, margin = self._detailing, first_margin(self.connection)
        near = self._hunt(chart, margin, detailing.needed(seed), self.effort)
        course = near.course
        goes_on = not (course.covers_all or course.is_open)
        near.has_successor = goes_on or len(self.scene.detailed_in(course.loaded)) > 0
        yield near
        detail = detailing.in_region(course.detail, course.loaded)
        # A harness fails many searches on purpose, so it goes without the middle and the last step.
        thorough = self.effort.last_resort == FULL.last_resort
        if thorough and goes_on and detail != course.detail:
            near = self._hunt(chart, margin, detail, self.effort)
            near.has_successor = True
            yield near
        if near.has_successor:
            margin += course.margin_for_all * goes_on
            far = self._hunt(chart, margin, detail, self.effort)
            far.course.detail = detail = detailing.in_region(detail, far.course.loaded)
            yield far
        if thorough and detail.covers:
            tip = far.sweeper.farthest
            exact = detailing.around(detail, None if tip is None else self.scene.world(tip))
            if exact != detail:
                yield self._hunt(chart, margin, exact, QUICK)

    def _hunt(self, chart: Chart, margin: float, detail: Detail, effort: Effort) -> Hunt:
        course = self._course(chart, margin, detail)
        return Hunt(course, self.checker, effort, self._stopped, self._found)

    def _course(self, chart: Chart, margin: float, detail: Detail) -> Course:
        return Course(
            self.connection, self.scene, self.guides, chart, margin, None, detail, self._stopped
        )

    def _with_shortcuts(self, hunt: Hunt) -> Hunt:
        """Search again among covers, and then among the triangles that loose covers hide."""
        if not len(self.scene.detailed):
            return hunt
        if self.effort == SHORTCUTS:
            hunt.try_free_plans(8, QUICK.steps // 20)  # for the bound
        for widen in (self._detailing.near_cheaper_routes, self._detailing.beside):
            route, course = hunt.route, hunt.course
            if hunt.done or not route or not hunt.best:
                break
            if (detail := widen(course.detail, route)) == course.detail:
                continue
            closer = self._hunt(course.chart, course.margin, detail, SHORTCUTS)
            closer.floor, closer.best, closer.route = hunt.floor, hunt.best, route
            closer.offer([closer.polish(hunt.best, SHORTCUTS.rewire)])
            closer.run()
            hunt = closer
        if not hunt.done:
            hunt.try_straight_through()
        return hunt

    def _start_from(self, hunt: Hunt, seed: Route | None) -> None:
        course, connection = hunt.course, self.connection
        fit = course.plan(seed) if seed else None
        if seed and fit and hunt.is_valid(seed):
            hunt.accept(fit, seed)
        if fit is None and (connection.waypoints or connection.length is not None):
            fit = self._without_demands(course)
        if fit is not None:
            hunt.offer(hunt.fit(fit.as_plans(), hunt.cost, each=200))
            if connection.length is not None and hunt.best is None:
                lengthen(hunt, fit)

    def _without_demands(self, course: Course) -> Fit | None:
        """The best route without the set length, or else without the waypoints, may meet them."""
        if self.connection.length is not None:
            easier = replace(self.connection, length=None)
        else:
            easier = replace(self.connection, waypoints=())
        found = self._easier(easier)
        return course.plan(found.route) if found.route else None

    def _easier(self, connection: Connection, seed: Route | None = None) -> Outcome:
        """Route a stand-in, unseen by the watcher and in half the time that is left."""
        left, effort = self.time_left, replace(self.effort, explains=False)
        options, watch = Options(time_limit=left and left / 2), Watch(stop=self.watch.stop)
        return Router(connection, self.scene, self.guides, options, watch, effort).run(seed)

    def _found(self, hunt: Hunt) -> None:
        if hunt.route:
            self._best = hunt
            self.watch.on_route(self.outcome(hunt, hunt.route))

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
