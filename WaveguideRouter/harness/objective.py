"""The objective: the one sum that every move is judged by.

Its terms are each route's length and bends, its share of the brackets, the units that it covers,
and a penalty for each fault.

Where loss is to be least, length and bends are priced by their loss.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache, partial

import numpy as np

from WaveguideRouter.check.placed_items import solid_of
from WaveguideRouter.check.solid import geometry_of
from WaveguideRouter.harness import parallel_runs
from WaveguideRouter.harness.flanges import FlangePlacer
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Fitting, LossRules
from WaveguideRouter.model.pieces import Bend
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.rf.loss import frequency_for, loss_of, rules_for, wall_loss
from WaveguideRouter.search.custom_bends import custom_cost
from WaveguideRouter.space.footprints import footprints_near
from WaveguideRouter.space.scene import Scene

# Smaller gains are rounding.
LEAST_GAIN = 0.01
# Each penalty outweighs any detour, and any likely number of the next one.
PORT_FLANGE_FAULT, MISSING_FLANGE_PAIR, OVER_BUDGET = 1e11, 1e9, 1e7
# For each mm that a part is too long, so that a flange pair which only shortens it is worth having.
_PART_TOO_LONG = 1e3
# In broad sides of tube. Free bends would be piled up to shave off millimetres.
_CHEAPEST_BEND = 0.5


def gain(before: HarnessState, after: HarnessState, names: Collection[str]) -> float:
    """How far the objective falls. Only these waveguides differ, and they are routed in both."""
    saved = sum(own_cost(before, name) - own_cost(after, name) for name in names)
    if after.problem.hardware.has_lanes:
        states = before, after
        held = [name for name in names if any(parallel_runs.seeks_company(s, name) for s in states)]
        near = {other for s in states for n in held for other in parallel_runs.neighbours(s, n)}
        for name in sorted(n for n in near.union(held) if before.route(n) and after.route(n)):
            saved += _lane_cost(before, name) - _lane_cost(after, name)
    return saved


def _lane_cost(state: HarnessState, name: str) -> float:
    """A waveguide pays for its share of the brackets that it can have with its neighbours."""
    rules, company = state.problem.hardware, parallel_runs.company_of(state, name)
    holds = math.ceil(state.guide(name).route.true_length / rules.max_span) - 1
    brackets = holds * company.share * rules.brackets
    return rules.bundling * company.length_alone + rules.bracket_cost * brackets


def length_alone(problem: Problem, routes: Mapping[str, Route]) -> float:
    """What `bundling` is paid on, over a whole harness."""
    state = HarnessState(Scene(problem), problem.connections)
    for name in filter(state.may_move, routes):
        state.put(name, routes[name])
    return sum(parallel_runs.company_of(state, name).length_alone for name in routes)


def covered_by(state: HarnessState, guide: Guide) -> int:
    """How many units, other than its own, a waveguide passes over."""
    tube, extent = geometry_of(guide.route, guide.gauge).solid, np.array(state.extent_of(guide))
    near = footprints_near(state.scene, extent, state.asked[guide.name])
    return sum(bool(tube.gap_to(solid_of([each.box]), 0.0)) for each in near)


def own_cost(state: HarnessState, name: str) -> float:
    """The terms that belong to one waveguide."""
    cost = route_cost(state, state.guide(name).route)
    if price := state.problem.hardware.cover_cost:
        cost += price * covered_by(state, state.guide(name))
    if not state.has_flanges:
        return cost
    own, limit = FlangePlacer(state, name), state.problem.hardware.max_part
    if own.flange:
        cost += PORT_FLANGE_FAULT * len(own.fixed_faults())
        for length in (end - start for start, end in own.long_parts):
            cost += MISSING_FLANGE_PAIR * (length // limit) + _PART_TOO_LONG * (length - limit)
    if (share := budget_share(state, name)) > 1 + 1e-9:
        cost += OVER_BUDGET * share
    return cost


def route_cost(state: HarnessState, route: Route) -> float:
    return route.cost(state.rules.cost_per_mm)


def budget_share(state: HarnessState, name: str) -> float:
    """How much of its loss budget a waveguide uses; 0 if it has none."""
    guide, budget, own = state.guide(name), state.asked[name].loss_budget, FlangePlacer(state, name)
    if budget is None:
        return 0.0
    fitting = Fitting(name, own.flange, own.joints)
    rules = rules_for(state.asked[name], state.problem.loss)
    return loss_of(guide.gauge, guide.route, rules, fitting).total / max(budget, 1e-9)


def priced_by_loss(problem: Problem) -> Problem:
    """The same problem, in which a route costs the millimetres of tube that lose as much."""
    priced = cache(partial(_priced, problem=problem))

    def connection(own: Connection) -> Connection:
        if own.taper is None:
            return own.with_gauges(priced)
        rules = rules_for(own, problem.loss)
        first, second = (_loss_per_mm(gauge, problem, rules) for gauge in own.gauges)
        unit = min(first, second)
        own = own.with_gauges(partial(_priced, problem=problem, rules=rules, unit=unit))
        return replace(
            own, taper=own.taper and replace(own.taper, rates=(first / unit, second / unit))
        )

    rules = replace(problem.rules, cost_per_mm=1.0)
    return replace(problem, rules=rules, connections=tuple(map(connection, problem.connections)))


def repriced(route: Route, connection: Connection) -> Route:
    """With the costs that this connection's catalogues give its bends, custom ones included."""
    bends = (
        replace(bend, cost=custom_cost(connection.gauge, bend)) if bend.custom else bend
        for bend in connection.priced(route).bends
    )
    return replace(route, bends=tuple(bends))


def restated(outcome: Outcome, connection: Connection, cost_per_mm: float) -> Outcome:
    """In the problem's own costs, about which a search for the least loss proves nothing."""
    if outcome.route is None:
        return replace(outcome, lower_bound=None)
    route = repriced(outcome.route, connection)
    cost = route.cost(cost_per_mm)
    bound = min(cost, cost_per_mm * connection.least_span)
    return replace(outcome, status=Status.FEASIBLE, route=route, cost=cost, lower_bound=bound)


def _loss_per_mm(gauge: Gauge, problem: Problem, rules: LossRules) -> float:
    per_mm = float(wall_loss(gauge, rules, frequency_for(gauge, rules)))
    if problem.hardware.flanges and gauge.flange:
        per_mm += rules.per_flange / problem.hardware.max_part
    return per_mm


def _priced(
    gauge: Gauge, problem: Problem, rules: LossRules | None = None, unit: float | None = None
) -> Gauge:
    """`unit` is the loss that costs 1; by default, that of a millimetre of this gauge."""
    rules = rules or problem.loss
    per_mm = _loss_per_mm(gauge, problem, rules)
    per_bend, rate = rules.per_bend / per_mm, per_mm / (unit or per_mm)

    def cost(bend: Bend) -> float:
        cut_corner = 2 * bend.half_length - bend.true_length
        return rate * max(per_bend - cut_corner, _CHEAPEST_BEND * gauge.outer[0])

    bends = tuple(replace(bend, cost=cost(bend)) for bend in gauge.bends)
    # A gentle bend cuts more off its corner, but the searches rely on its costing no less.
    pairs = list(zip(gauge.bends, bends, strict=True))
    gentle = (
        replace(bend, cost=max(new.cost for old, new in pairs if bend.is_gentler(old)))
        for bend in gauge.gentle_bends
    )
    return replace(gauge, bends=bends, gentle_bends=tuple(gentle))
