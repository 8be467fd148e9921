"""Routes a connection that has limits on its signal.

The router first searches as if there were no limits, which gives the bound and the proofs. If that
route misses a limit, the cheapest plans are tuned. Further searches use only the gentlest bends.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

from WaveguideRouter.check.signal_rules import blame, rounded_down
from WaveguideRouter.model.control import Options, Stopped, Watch, check_stop, stoppable
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Band
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.rf import limits, loss, signal
from WaveguideRouter.search import failure_reasons
from WaveguideRouter.search.bend_sizes import sizes_of, tightened
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.context import checker_for
from WaveguideRouter.search.effort import Effort
from WaveguideRouter.search.phase_fitting import PhaseFit
from WaveguideRouter.search.plans import Solution
from WaveguideRouter.search.port_misalignment import is_misaligned
from WaveguideRouter.search.refit import context_around, refit
from WaveguideRouter.search.route_search import SAME_COST, RouteSearch
from WaveguideRouter.search.tuning import Tuner, without_limits
from WaveguideRouter.space.scene import Scene

if TYPE_CHECKING:
    from WaveguideRouter.search.router import Router

_REPAIRS = 4  # times that bends are replaced to bring the slope of the phase nearer its target


class SignalRouter:
    def __init__(
        self,
        router: type[Router],
        connection: Connection,
        scene: Scene,
        guides: Sequence[Guide],
        options: Options | None,
        watch: Watch | None,
        effort: Effort,
    ) -> None:
        self.connection, self.scene, self.guides, self.effort = connection, scene, guides, effort
        self.plain, self.watch = without_limits(connection), watch or Watch()
        self.rules = loss.rules_for(connection, scene.problem.loss)
        self._began, self._time_limit = time.perf_counter(), (options or Options()).time_limit
        self._router_type = router
        self._best: Outcome | None = None
        self._bound = connection.least_span * scene.problem.rules.cost_per_mm
        self._tried: list[tuple[Tuner, Solution]] = []

    def run(self, seed: Route | None = None) -> Outcome:
        if seed and self._is_valid(seed):
            self._take(seed)
        first = self._router(self.plain, self.effort)
        found = first.run(seed and tightened(seed, self.plain.gauge))
        # A gentle bend cuts more off its corner, so it may meet a length that no tight one can.
        is_relaxed = self.plain.length is None or not (
            self.plain.gauge.gentle_bends or self.connection.phase_target
        )
        if found.route is None:
            status = found.status if is_relaxed else Status.UNSOLVED
            return self._timed(self._best or replace(found, status=status, lower_bound=None))
        self._bound = max(self._bound, (found.lower_bound or 0.0) * is_relaxed)
        if self._is_valid(found.route):
            self._take(found.route)
        else:
            with suppress(Stopped), stoppable(self._stopped):
                self._meet_limits(found.route, first.search)
        return self._timed(self._best or self._failure(found.route))

    @property
    def _cost(self) -> float:
        return self._best.cost if self._best and self._best.cost is not None else math.inf

    def _meet_limits(self, route: Route, search: RouteSearch | None) -> None:
        least = route.cost(self.scene.problem.rules.cost_per_mm)
        if search and search.best and search.route is route:
            tuner = Tuner(search.context, self.connection)
            self._tune(tuner, search.best)
            for solution in self._other_plans(search, tuner):
                self._tune(tuner, solution)
        else:
            self._tune_route(route)
        bend = min((each.cost for each in self.plain.gauge.bends), default=0.0)
        for gauge in self._quieter_gauges():
            if self._cost <= least + bend:
                return
            effort = replace(self.effort, explains=False)
            if other := self._router(replace(self.plain, gauge=gauge), effort).run().route:
                self._tune_route(self.connection.priced(other))
            bend = math.inf  # the next gauges are only for want of any route

    def _other_plans(self, search: RouteSearch, tuner: Tuner) -> Iterator[Solution]:
        """Those that might be cheaper than the best tuned route, the cheapest first."""
        assert search.best is not None
        if self.connection.phase_target:
            yield from self._repaired(tuner, search.best)
            return
        context, count = search.context, self.effort.tuned_plans
        if self._cost < search.cost + 1 or not count:
            return
        cutoff = min(self._cost, 1.5 * search.cost)
        plans = search.free_space.cheapest(
            6 * count, cutoff, self.effort.steps // 10, self._stopped
        )
        budget = IterationBudget(30, self.effort.rounds, margin=math.inf)
        found = [*search.solutions, *context.solve(plans.plans, cutoff, budget)]
        seen = {search.best.edges.tobytes()}
        for solution in sorted(found, key=lambda each: each.cost):
            if solution.cost > self._cost - 1 or len(seen) > count:
                return
            if solution.edges.tobytes() not in seen:
                seen.add(solution.edges.tobytes())
                yield solution

    def _repaired(self, tuner: Tuner, solution: Solution) -> Iterator[Solution]:
        fit = PhaseFit(tuner.context, self.connection)
        for _ in range(_REPAIRS):
            others = [] if self._best else fit.with_other_bends(solution, self.effort.rounds)
            if not others:
                return
            yield from (each for each in others if not self._best)
            solution = others[0]

    def _quieter_gauges(self) -> list[Gauge]:
        """With the gentlest bends alone; and with those, each priced by what it reflects."""
        if not (limit := limits.return_loss_limit(self.connection, self.rules)):
            return []
        gauge, band = self.plain.gauge, loss.band_for(self.plain.gauge, self.rules)
        span = self.connection.least_span * self.scene.problem.rules.cost_per_mm
        price = 2.0 ** round(math.log2(span + 1000))  # few values, as each makes a graph
        prices = (0.0, price, 16 * price) if self.effort.explains else (0.0, price)
        gauges = [_gentlest(gauge, band, limit, each) for each in prices]
        return gauges[not gauge.gentle_bends :]

    def _tune_route(self, route: Route) -> None:
        context = context_around(self.plain, route, self.scene, self.guides, {}, self._stopped)
        tuner = context and Tuner(context, self.connection)
        if tuner and (solution := tuner.context.plan_of(route)):
            self._tune(tuner, solution, is_shortest=False)
            if self.connection.phase_target:
                for other in self._repaired(tuner, solution):
                    self._tune(tuner, other)
        if self._best is None and is_misaligned(self.connection, self.scene.problem):
            given = self.connection, route, self.scene, self.guides
            if tilted := refit(*given, stopped=self._stopped):
                self._take(tilted)

    def _tune(self, tuner: Tuner, solution: Solution, is_shortest: bool = True) -> None:
        check_stop()
        self._tried.append((tuner, solution))
        if route := tuner.tuned(solution, self._cost - SAME_COST, is_shortest):
            self._take(route)

    def _take(self, route: Route) -> None:
        cost = route.cost(self.scene.problem.rules.cost_per_mm)
        if cost < self._cost - SAME_COST:
            self._best = Outcome(self.connection.name, Status.FEASIBLE, route, cost)
            self.watch.on_route(self._timed(self._best))

    def _timed(self, outcome: Outcome) -> Outcome:
        """With its seconds, and with what the search without limits has proved."""
        outcome = replace(outcome, seconds=time.perf_counter() - self._began)
        if outcome.cost is None:
            return outcome
        if self._bound >= outcome.cost - SAME_COST:
            return replace(outcome, status=Status.OPTIMAL, lower_bound=outcome.cost)
        return replace(outcome, lower_bound=self._bound)

    def _failure(self, route: Route) -> Outcome:
        """Say what return loss can be had, and which bends keep it from being better."""
        connection, rules = self.connection, self.rules
        if why := self._stopped_by():
            return failure_reasons.cut_short(connection, why)

        def least(each: Route) -> tuple[float, float]:
            return signal.least_return_loss(connection.gauge, each, rules)

        limit = limits.return_loss_limit(connection, rules)
        tried = self._tried if limit and self.effort.explains else []
        routes = [route, *filter(None, (tuner.quietest(solution) for tuner, solution in tried))]
        best = max(routes, key=least)
        (decibels, frequency), name = least(best), connection.name
        if decibels >= limit:
            if self._is_valid(best):  # the estimates were too cautious for it
                self._take(best)
            reason = "no route was found that has the phase of its group"
            return self._best or Outcome(name, Status.UNSOLVED, reason=reason)
        reason = (
            f"no route was found with a return loss of {limit:g} dB; the best has "
            f"{rounded_down(decibels)} dB at {frequency:.4g} GHz, and "
            f"{blame(connection, best, rules)}; "
            "lower the limit, narrow the band, or add gentler bends to the catalogue"
        )
        x, y, z = best.corners[limits.worst_bends(connection, best, rules)[0][0] + 1].tolist()
        return Outcome(name, Status.UNSOLVED, reason=reason, blocked_at=(x, y, z))

    def _is_valid(self, route: Route) -> bool:
        return not checker_for(self.scene).check(self.connection, route, self.guides)

    def _router(self, connection: Connection, effort: Effort) -> Router:
        """Unseen by the watcher, and in a share of the time that is left."""
        left = self._time_limit and 0.6 * (self._time_limit - (time.perf_counter() - self._began))
        options, watch = Options(time_limit=left), Watch(stop=self.watch.stop)
        return self._router_type(connection, self.scene, self.guides, options, watch, effort)

    def _stopped_by(self) -> str:
        if self.watch.stop.is_set():
            return "the search was stopped"
        if self._time_limit is not None and time.perf_counter() - self._began >= self._time_limit:
            return f"the time limit of {self._time_limit:g} s was reached"
        return ""

    def _stopped(self) -> bool:
        return bool(self._stopped_by())


@lru_cache(maxsize=64)
def _gentlest(gauge: Gauge, band: Band, limit: float, price: float) -> Gauge:
    """A bend costs `price` more if it alone reflects as much as the limit allows."""
    bends = []
    for tight in gauge.bends:
        own = {bend: signal.bend_return_loss(gauge, bend, band) for bend in sizes_of(gauge, tight)}
        bend = max(own, key=own.__getitem__)
        bends.append(
            replace(bend, cost=bend.cost + round(price * 10 ** ((limit - own[bend]) / 20)))
        )
    return replace(gauge, bends=tuple(bends), gentle_bends=())
