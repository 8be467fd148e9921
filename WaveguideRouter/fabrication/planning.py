"""From a problem to routes that can be built: route, make room for the flanges, add brackets."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from WaveguideRouter.check.hardware import sites_of
from WaveguideRouter.check.site import Item, Site
from WaveguideRouter.check.solid import layout_of
from WaveguideRouter.fabrication import budgets, fitting
from WaveguideRouter.fabrication.bundling import bundle
from WaveguideRouter.fabrication.flanging import as_obstacle
from WaveguideRouter.fabrication.loss import frequency_for
from WaveguideRouter.fabrication.rerouting import Rerouter, Scenes
from WaveguideRouter.fabrication.room import make_room
from WaveguideRouter.harness.batch import route_problem
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Guide, Outcome, Route, Status

_ROUTING_SHARE = 0.8  # of the progress shown


def route_and_fit(
    problem: Problem,
    options: Options | None = None,
    watch: Watch | None = None,
    previous: Mapping[str, Route] | None = None,
    keep: Hardware | None = None,
    *,
    processes: bool = False,
) -> tuple[list[Outcome], Hardware]:
    """As `route_problem`, and then the hardware; that in `keep` stays where it still fits.

    A waveguide that has no room for a flange, or is over its budget, keeps its route, and its
    fitting has the fault.
    """
    options, watch, rules = options or Options(), watch or Watch(), problem.hardware
    budgeted = [c for c in problem.connections if c.loss_budget is not None]
    if not (rules.flanges or rules.brackets or rules.bundling or budgeted):
        return _route(problem, options, watch, previous, processes), Hardware()
    for connection in budgeted:
        frequency_for(connection.gauge, problem.loss)  # refuse now, not after the routing

    def routing(share: float, text: str) -> None:
        watch.on_progress(share * _ROUTING_SHARE, text)

    routed = _route(problem, options, replace(watch, on_progress=routing), previous, processes)
    outcomes = {outcome.name: outcome for outcome in routed}
    routes = {outcome.name: outcome.route for outcome in routed if outcome.route}
    scenes, fitted = Scenes(problem), []
    for site in sites_of(problem, routes, options.independent):
        flanges = fitting.port_flanges(site)
        fitting.split(flanges, keep, watch.stop.is_set)
        settled = {name for name in routes if previous and previous.get(name) == routes[name]}
        seconds = {name: outcomes[name].seconds for name in site.connections}
        _improve(Rerouter(site, flanges, scenes, options, watch), watch, settled, seconds)
        watch.on_progress(0.95, "Placing brackets")
        fitted.append(fitting.finish(site, flanges, keep, watch.stop.is_set))
        for name in site.connections:
            outcomes[name] = _updated(outcomes[name], site, seconds[name])
            if outcomes[name].route is not routes[name]:
                watch.on_route(outcomes[name])
    if not watch.stop.is_set():
        watch.on_progress(1.0, "Done")
    return list(outcomes.values()), fitting.united(problem, fitted)


def _route(
    problem: Problem,
    options: Options,
    watch: Watch,
    previous: Mapping[str, Route] | None,
    processes: bool,
) -> list[Outcome]:
    reserved = None if options.independent else _port_flanges(problem)
    route = partial(route_problem, reserved=reserved, processes=processes)
    if not problem.loss.minimise:
        return route(problem, options, watch, previous)
    priced = budgets.priced_by_loss(problem)
    connections = {connection.name: connection for connection in problem.connections}

    def restated(outcome: Outcome) -> Outcome:
        outcome = budgets.restated(outcome, connections[outcome.name], problem.rules.cost_per_mm)
        before = (previous or {}).get(outcome.name)
        return replace(outcome, route=before) if before == outcome.route else outcome

    earlier = previous and {
        c.name: budgets.repriced(previous[c.name], c.gauge)
        for c in priced.connections
        if c.name in previous
    }
    watched = replace(watch, on_route=lambda outcome: watch.on_route(restated(outcome)))
    return [*map(restated, route(priced, options, watched, earlier))]


def _port_flanges(problem: Problem) -> dict[str, list[Guide]] | None:
    """The room that other waveguides must leave at each port.

    Flanges that clash with each other are left out: no routing helps them, and both waveguides
    should still be shown with that fault.
    """
    if not problem.hardware.flanges:
        return None
    site, rooms = Site(Problem()), {}
    for c in problem.connections:
        for port in (c.start, c.end):
            if (flange := c.gauge.flange) and not any(port.tolerance):
                room = as_obstacle(c.name, flange, port, 0.0, flange.thickness)
                solid = layout_of(room.route, room.gauge).solid
                rooms[site.add(Item("flange", c.name, solid))] = room
    reserved: dict[str, list[Guide]] = {}
    clearance = problem.rules.clearance
    for item, room in rooms.items():
        others = (other for other in site.near(item.solid, clearance) if other.owner != item.owner)
        if not any(item.solid.gap_to(other.solid, clearance) for other in others):
            reserved.setdefault(item.owner, []).append(room)
    return reserved


def _improve(
    rerouter: Rerouter, watch: Watch, settled: set[str], seconds: dict[str, float]
) -> None:
    """Adds the time spent on each waveguide. `settled` ones move only to mend a fault."""
    names = sorted(rerouter.site.connections)
    passes: list[tuple[str, Callable[[Rerouter, str], None], list[str]]] = []
    if rerouter.problem.hardware.bundling:
        passes.append(("Bundling", bundle, [name for name in names if name not in settled]))
    passes.append(("Meeting the loss budget of", _meet_budget, names))
    passes.append(("Placing the flanges of", make_room, list(rerouter.flanges)))
    steps = [(text, work, name) for text, work, chosen in passes for name in chosen]
    for done, (text, work, name) in enumerate(steps):
        if watch.stop.is_set():
            return
        watch.on_progress(_ROUTING_SHARE + 0.15 * done / len(steps), f"{text} {name}")
        began = time.perf_counter()
        rerouter.begin(seconds[name])
        work(rerouter, name)
        seconds[name] += time.perf_counter() - began


def _meet_budget(rerouter: Rerouter, name: str) -> None:
    if not rerouter.over_budget(name) or not rerouter.may_move(name):
        return
    route = rerouter.rerouted(name, for_loss=True)
    if route and rerouter.is_valid(name, route):
        before = rerouter.loss(name)
        with rerouter.trying(name, route) as trial:
            trial.kept = rerouter.loss(name) < before


def _updated(outcome: Outcome, site: Site, seconds: float) -> Outcome:
    """The first search's bound still holds, since hardware only takes routes away."""
    route = site.guides[outcome.name].route
    outcome = replace(outcome, seconds=seconds)
    if route is outcome.route:
        return outcome
    cost = route.cost(site.problem.rules.cost_per_mm)
    bound = min(outcome.lower_bound or 0.0, cost)
    return replace(outcome, status=Status.FEASIBLE, route=route, cost=cost, lower_bound=bound)
