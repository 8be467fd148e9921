"""Keeps the best checked route that a method has found, and the lower bound so far."""

from __future__ import annotations

from dataclasses import replace

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.check.violation import Rule, Violation
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.problem import Connection, Port, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.published.resource_limits import LimitReached, ResourceLimits
from WaveguideRouter.search.port_misalignment import may_tilt_clear

PROVED = 1e-4  # a cost this near its lower bound is the optimum
# Cells cannot tell when a port's own corridor is blocked; then every route fails in the same way.
_MOST_COLLISIONS = 500  # a judgement: fewer give up sooner, also where a route exists


class Incumbent:
    def __init__(
        self,
        connection: Connection,
        problem: Problem,
        guides: tuple[Guide, ...],
        limits: ResourceLimits,
        watch: Watch,
    ) -> None:
        self._connection, self._rules, self._guides = connection, problem.rules, guides
        self._limits, self._watch = limits, watch
        self._checker = Checker(problem)
        self.best: Route | None = None
        self.cost = float("inf")
        self.lower_bound = 0.0
        self.left_out: set[str] = set()  # obstacles that the cells could take in, but have not
        self.in_the_way: set[str] = set()  # those of them that a route has hit
        self.last_fault: Violation | None = None
        self.walls: tuple[str, ...] = ()  # those whose layers leave no way between the ports
        self._collisions = 0

    def offer(self, route: Route | None) -> None:
        if route is None or (cost := route.cost(self._rules.cost_per_mm)) >= self.cost - 1e-9:
            return
        violations = self._checker.check(self._connection, route, self._guides)
        if not violations:
            self.best, self.cost = route, cost
            self._watch.on_route(self.outcome())
            return
        self.last_fault = violations[0]
        self.in_the_way |= self.left_out & {v.other for v in violations}
        self._collisions += any(v.rule is Rule.CLEARANCE for v in violations)
        if self._collisions >= _MOST_COLLISIONS:
            raise LimitReached(f"{self._collisions} routes in turn kept too little clearance")

    def blocked_port(self) -> Violation | None:
        """Return what stands in the way of the shortest straight that a fixed port can have."""
        ports = self._connection.start, self._connection.end
        return next(filter(None, (self.port_fault(port, Rule.CLEARANCE) for port in ports)), None)

    def port_fault(self, port: Port, rule: Rule) -> Violation | None:
        """Return how the shortest straight at a fixed port breaks this rule."""
        connection, length = self._connection, self._rules.min_straight
        if any(port.tolerance) or length <= 0:
            return None
        if port is not connection.start:
            connection = replace(connection, start=connection.end, end=connection.start)
        violations = self._checker.check(connection, Route(port, (length,), ()), self._guides)
        for fault in (violation for violation in violations if violation.rule is rule):
            if not may_tilt_clear(self._connection, self._checker.problem, fault, length):
                return fault
        return None

    def outcome(self, reason: str = "") -> Outcome:
        name, seconds = self._connection.name, self._limits.elapsed
        if self.best is not None:
            if self.cost <= self.lower_bound + PROVED:
                return Outcome(name, Status.OPTIMAL, self.best, self.cost, self.cost, seconds)
            bound = self.lower_bound
            return Outcome(name, Status.FEASIBLE, self.best, self.cost, bound, seconds, reason)
        if self.lower_bound == float("inf"):
            outcome = Outcome(name, Status.INFEASIBLE, seconds=seconds, reason=reason)
        else:
            outcome = Outcome(name, Status.UNSOLVED, None, None, self.lower_bound, seconds, reason)
        if (fault := self.last_fault) is None:
            return replace(outcome, blocked_by=self.walls)
        return replace(
            outcome,
            reason=f"{reason}; in the last route tried, {fault.message}",
            blocked_at=fault.point,
            blocked_by=(fault.other,) if fault.other else (),
        )
