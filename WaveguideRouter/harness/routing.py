"""Routing every connection of a problem by the method asked for, and fitting its hardware."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace

from WaveguideRouter.check import route_rules
from WaveguideRouter.harness import hardware, objective, passes
from WaveguideRouter.harness.one_by_one import route_one_by_one
from WaveguideRouter.harness.outcomes import routed
from WaveguideRouter.harness.schedule import AT_ONCE, Schedule
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.harness.workers import Workers, cores
from WaveguideRouter.model.control import Earlier, Options, Watch, never
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Guide, Outcome, Route
from WaveguideRouter.space.scene import Scene

_ROUTING_SHARE = 0.8  # of the progress, where there is hardware to fit


def route_harness(problem: Problem, options: Options, watch: Watch, earlier: Earlier) -> Result:
    """One outcome for each connection, in their order. The routes are never in conflict.

    An earlier route that is still valid comes back as the same object, unless another connection
    cannot do without its room. A waveguide that has no room for a flange, or is over its loss
    budget, keeps its route, and its fitting has the fault.
    """
    if not problem.loss.minimise:
        return _route(problem, options, watch, earlier)
    connections, priced = (
        {c.name: c for c in problem.connections},
        objective.priced_by_loss(problem),
    )

    def repriced(routes: Mapping[str, Route]) -> dict[str, Route]:
        known = (c for c in priced.connections if c.name in routes)
        return {c.name: objective.repriced(routes[c.name], c) for c in known}

    def restated(outcome: Outcome) -> Outcome:
        outcome = objective.restated(outcome, connections[outcome.name], problem.rules.cost_per_mm)
        before = earlier.routes.get(outcome.name)
        return replace(outcome, route=before) if before == outcome.route else outcome

    watched = replace(watch, on_route=lambda outcome: watch.on_route(restated(outcome)))
    start = replace(earlier, routes=repriced(earlier.routes), seeds=repriced(earlier.seeds))
    result = _route(priced, options, watched, start)
    return result._replace(outcomes=[*map(restated, result.outcomes)])


def fit_hardware(
    problem: Problem,
    routes: Mapping[str, Route],
    earlier: Hardware | None = None,
    independent: bool = False,
    stopped: Callable[[], bool] = never,
) -> Hardware:
    """Fit what the problem asks for to routes that stay as they are.

    Earlier hardware that still fits stays where it is. Each fitting names what found no room.
    """
    fitted, earlier = [], earlier or Hardware()
    whole = HarnessState(Scene(problem), problem.connections)
    for state, names in _states_with(whole, routes, independent):
        hardware.place_flanges(state, sorted(names), earlier, stopped)
        fitted.append(hardware.finish(state, names, earlier, stopped))
    return Hardware.united(fitted, problem.hardware.brackets)


def _route(problem: Problem, options: Options, watch: Watch, earlier: Earlier) -> Result:
    rules, state = problem.hardware, HarnessState(Scene(problem), problem.connections)
    budgeted = any(c.loss_budget is not None for c in problem.connections)
    is_fitted = rules.flanges or rules.brackets or budgeted
    jobs = (
        min(options.jobs or cores(), AT_ONCE, len(state.asked)) if options.method == "auto" else 1
    )
    with closing(Workers(state.scene, jobs, options.processes, watch)) as workers:
        routing = watch.within(0.0, _ROUTING_SHARE if is_fitted else 1.0)
        outcomes = _route_tubes(Schedule(state, workers, options, routing), earlier)
        if not is_fitted:
            return Result(outcomes, Hardware(), options.independent)
        fitted, final = [], {outcome.name: outcome for outcome in outcomes}
        routes = {outcome.name: outcome.route for outcome in outcomes if outcome.route}
        settled = {name for name, route in routes.items() if earlier.routes.get(name) == route}
        fitting, stopped = watch.within(_ROUTING_SHARE, 0.9), watch.stop.is_set
        for own, names in _states_with(state, routes, options.independent):
            own.log.seconds.update((name, final[name].seconds) for name in names)
            hardware.place_flanges(own, sorted(names), earlier.hardware, stopped)
            schedule = Schedule(own, workers, options, fitting)
            passes.make_buildable(schedule, sorted(names))
            schedule = replace(schedule, watch=watch.within(0.9, 1.0))
            fitted.append(passes.hold_all(schedule, names, earlier.hardware, settled))
            final |= {name: _updated(final[name], own) for name in names}
    return Result([*final.values()], Hardware.united(fitted, rules.brackets), options.independent)


def _route_tubes(schedule: Schedule, earlier: Earlier) -> list[Outcome]:
    state, options = schedule.state, schedule.options
    if options.method != "auto":
        from WaveguideRouter.published.routing import route_published  # loads scipy

        def router(connection: Connection, guides: Sequence[Guide], watch: Watch) -> Outcome:
            return route_published(connection, state.problem, guides, options, watch)

        return route_one_by_one(state.problem, router, options, schedule.watch, earlier.routes)
    is_single = len(state.asked) <= 1 and state.asked.keys().isdisjoint(state.fixed)
    is_single &= bool(earlier.seeds) or not state.problem.hardware.has_surcharges
    if options.independent or is_single:
        return passes.route_each_alone(schedule, earlier)
    return passes.route_together(schedule, earlier)


def _states_with(
    whole: HarnessState, routes: Mapping[str, Route], independent: bool
) -> Iterator[tuple[HarnessState, list[str]]]:
    """The state with just these routes, or a state for each. One without a solid is left out."""
    laid = {
        name: route
        for name, connection in whole.asked.items()
        if (route := routes.get(name)) and route_rules.is_readable(route)
        if route_rules.has_solid(route, connection.gauge)
    }
    for names in [[name] for name in laid] if independent else [[*laid]]:
        state = HarnessState(whole.scene, [whole.asked[names[0]]]) if independent else whole
        for name in state.asked:
            if name in laid and state.route(name) is not laid[name]:
                state.put(name, laid[name])
            elif name not in laid and state.may_move(name):
                state.rip_up(name)
        yield state, names


def _updated(outcome: Outcome, state: HarnessState) -> Outcome:
    """The first search's bound still holds, since hardware only takes routes away."""
    name, route = outcome.name, state.guide(outcome.name).route
    if route is not outcome.route:
        outcome = routed(state.asked[name], route, state.rules, outcome.lower_bound or 0.0)
    return replace(outcome, seconds=state.log.seconds[name])
