"""Loss as the router's objective, and loss budgets."""

from __future__ import annotations

from dataclasses import replace

from WaveguideRouter.fabrication.loss import frequency_for, loss_of, wall_loss
from WaveguideRouter.model.gauge import Bend, Gauge
from WaveguideRouter.model.hardware import Fitting, LossRules
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Outcome, Route, Status
from WaveguideRouter.search.custom import custom_cost

# In broad sides of tube. Free bends would be piled up to shave off millimetres.
_CHEAPEST_BEND = 0.5


def overrun(connection: Connection, route: Route, rules: LossRules, fitting: Fitting | None) -> str:
    """By how much the loss budget is missed, in words; empty if it is kept."""
    if connection.loss_budget is None:
        return ""
    loss = loss_of(connection.gauge, route, rules, fitting)
    if loss.total <= connection.loss_budget + 1e-9:
        return ""
    return (
        f"it loses {loss.total:.4f} dB at {loss.frequency:.4g} GHz; "
        f"its budget is {connection.loss_budget:g} dB"
    )


def priced_by_loss(problem: Problem) -> Problem:
    """The same problem, in which a route costs the millimetres of tube that lose as much."""
    gauges = {gauge: _priced(gauge, problem) for gauge in {c.gauge for c in problem.connections}}
    return replace(
        problem,
        rules=replace(problem.rules, cost_per_mm=1.0),
        connections=tuple(replace(c, gauge=gauges[c.gauge]) for c in problem.connections),
    )


def repriced(route: Route, gauge: Gauge) -> Route:
    """With the costs that this catalogue gives its bends, custom ones included."""
    bends = (
        replace(bend, cost=custom_cost(gauge, bend)) if bend.custom else gauge.priced(bend)
        for bend in route.bends
    )
    return replace(route, bends=tuple(bends))


def restated(outcome: Outcome, connection: Connection, cost_per_mm: float) -> Outcome:
    """In the problem's own costs, about which a search for the least loss proves nothing."""
    if outcome.route is None:
        return replace(outcome, lower_bound=None)
    route = repriced(outcome.route, connection.gauge)
    cost = route.cost(cost_per_mm)
    bound = min(cost, cost_per_mm * connection.least_span)
    return replace(outcome, status=Status.FEASIBLE, route=route, cost=cost, lower_bound=bound)


def _priced(gauge: Gauge, problem: Problem) -> Gauge:
    rules = problem.loss
    per_mm = float(wall_loss(gauge, rules, frequency_for(gauge, rules)))
    if problem.hardware.flanges and gauge.flange:
        per_mm += rules.per_flange / problem.hardware.max_part

    def cost(bend: Bend) -> float:
        cut_corner = 2 * bend.half_length - bend.true_length
        return max(rules.per_bend / per_mm - cut_corner, _CHEAPEST_BEND * gauge.outer[0])

    return replace(gauge, bends=tuple(replace(bend, cost=cost(bend)) for bend in gauge.bends))
