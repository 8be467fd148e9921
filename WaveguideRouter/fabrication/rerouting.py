"""Changing single routes of a finished harness, among the others and their flanges."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.check.site import Site
from WaveguideRouter.check.solid import layout_of
from WaveguideRouter.fabrication import budgets
from WaveguideRouter.fabrication.flanging import Flanges, obstacle_at
from WaveguideRouter.fabrication.loss import loss_of
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.hardware import Fitting
from WaveguideRouter.model.problem import Connection, Group, Problem, Rules, Waypoint
from WaveguideRouter.model.route import Guide, Route
from WaveguideRouter.search.effort import QUICK
from WaveguideRouter.search.preparation import checker_for
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.scene import Scene

_SURROUNDINGS = 400.0  # how far round a route its neighbours are shown to the router


class Scenes:
    """The problem under its own rules and under others, each prepared once."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._scenes: dict[Rules, Scene] = {}

    def under(self, rules: Rules) -> Scene:
        if rules not in self._scenes:
            self._scenes[rules] = Scene(replace(self.problem, rules=rules))
        return self._scenes[rules]

    @cached_property
    def checker(self) -> Checker:
        return checker_for(self.under(self.problem.rules))


class Trial:
    """A change that is undone unless it is kept."""

    kept = False


class Rerouter:
    def __init__(
        self,
        site: Site,
        flanges: dict[str, Flanges],
        scenes: Scenes,
        options: Options,
        watch: Watch,
    ) -> None:
        self.site, self.flanges, self.problem = site, flanges, site.problem
        self._scenes = scenes
        self._watch, self._deadline = Watch(stop=watch.stop), math.inf
        self._limit = options.time_limit or math.inf
        self._locked = {guide.name for guide in self.problem.guides}

    def begin(self, spent: float) -> None:
        """Start on a waveguide that has had so many seconds of its time limit already."""
        self._deadline = time.perf_counter() + self._limit - spent

    def stopped(self) -> bool:
        return self._watch.stop.is_set() or time.perf_counter() >= self._deadline

    def route_of(self, name: str) -> Route:
        return self.site.guides[name].route

    def may_move(self, name: str | None) -> bool:
        return name in self.site.connections and name not in self._locked and not self.stopped()

    def loss(self, name: str) -> float:
        guide = self.site.guides[name]
        return loss_of(guide.gauge, guide.route, self.problem.loss, self._fitting(name)).total

    def over_budget(self, name: str) -> bool:
        connection, route = self.site.connections[name], self.route_of(name)
        return bool(budgets.overrun(connection, route, self.problem.loss, self._fitting(name)))

    def troubles(self, name: str) -> int:
        own = self.flanges.get(name)
        return (len(own.faults()) if own else 0) + self.over_budget(name)

    def refitted(
        self, name: str, pins: Mapping[int, float] | None = None, avoid: Sequence[Guide] = ()
    ) -> Route | None:
        if self.stopped():
            return None
        scene, guides = self._scenes.under(self.problem.rules), [*self._surroundings(name), *avoid]
        return refit(self._demands(name), self.route_of(name), scene, guides, pins, self.stopped)

    def rerouted(
        self,
        name: str,
        avoid: Sequence[Guide] = (),
        rules: Rules | None = None,
        waypoints: tuple[Waypoint, ...] = (),
        for_loss: bool = False,
    ) -> Route | None:
        if self.stopped():
            return None
        connection, rules = self._demands(name), rules or self.problem.rules
        gauge = connection.gauge
        if waypoints:
            if connection.waypoints:
                return None
            connection = replace(connection, waypoints=waypoints)
        if for_loss or self.problem.loss.minimise:
            priced = budgets.priced_by_loss(replace(self.problem, connections=(connection,)))
            connection, rules = priced.connections[0], replace(rules, cost_per_mm=1.0)
        found = route_connection(
            connection,
            self._scenes.under(rules),
            [*self._surroundings(name), *avoid],
            Options(time_limit=self._deadline - time.perf_counter()),
            self._watch,
            effort=QUICK,
            seed=budgets.repriced(self.route_of(name), connection.gauge),
        )
        return budgets.repriced(found.route, gauge) if found.route else None

    def is_valid(self, name: str, route: Route) -> bool:
        """Under the problem's own rules, among all that is on the site."""
        connection, clearance = self._demands(name), self.problem.rules.clearance
        tube = layout_of(route, connection.gauge).solid
        return not self._scenes.checker.check(connection, route) and not any(
            item.owner != name and tube.gap_to(item.solid, clearance)
            for item in self.site.near(tube, clearance)
        )

    @contextmanager
    def trying(self, name: str, route: Route) -> Iterator[Trial]:
        """Lay a valid route in place of the present one, with flanges of its own."""
        connection, before = self.site.connections[name], self.route_of(name)
        old, trial = self.flanges.get(name), Trial()
        self.site.lay(connection, route)
        if old:
            old.remove()
            self.flanges[name] = Flanges(self.site, name, old.flange)
            self.flanges[name].split()
        yield trial
        if not trial.kept:
            self.site.lay(connection, before)
            if old:
                self.flanges[name].remove()
                self.flanges[name] = old
                old.restore()

    def adopt(self, name: str, route: Route | None, most_troubles: int) -> bool:
        """Take a route that is valid and leaves no more troubles than this."""
        if route is None or not self.is_valid(name, route):
            return False
        with self.trying(name, route) as trial:
            trial.kept = self.troubles(name) <= most_troubles
        return trial.kept

    def _fitting(self, name: str) -> Fitting | None:
        own = self.flanges.get(name)
        return Fitting(name, own.flange, own.joints) if own else None

    def _demands(self, name: str) -> Connection:
        """The connection, with the length that its group leaves it."""
        connection, guides = self.site.connections[name], self.site.guides
        if not connection.group:
            return connection
        lengths = [
            guides[c.name].route.true_length
            for c in self.problem.connections
            if c.group == connection.group and c.name != name and c.name in guides
        ]
        if not lengths:
            return connection
        group = next((g for g in self.problem.groups if g.name == connection.group), Group(""))
        low, high = max(lengths) - group.tolerance, min(lengths) + group.tolerance
        if connection.length is not None:
            low = max(low, connection.length - connection.length_tolerance)
            high = min(high, connection.length + connection.length_tolerance)
        give = max(0.0, high - low) / 2
        return replace(connection, length=(low + high) / 2, length_tolerance=give)

    def _surroundings(self, name: str) -> list[Guide]:
        own = self.site.guides[name]
        items = self.site.near(layout_of(own.route, own.gauge).solid, _SURROUNDINGS)
        others = sorted({item.owner for item in items} - {name})
        guides = [self.site.guides[other] for other in others if other not in self._locked]
        flanges = [self.flanges[other] for other in others if other in self.flanges]
        return guides + [obstacle_at(theirs, place) for theirs in flanges for place in theirs.items]
