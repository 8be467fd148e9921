"""A hunt: the search for one connection's route, with the best route and the bound so far."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.course import Course
from WaveguideRouter.search.effort import Effort
from WaveguideRouter.search.fitting import Fit, Patience, Plans, fit_plans
from WaveguideRouter.search.free_space import FreeSpace, Shortlist
from WaveguideRouter.search.network import facets
from WaveguideRouter.search.rewiring import rewired
from WaveguideRouter.search.settling import settled
from WaveguideRouter.search.splicing import spliced
from WaveguideRouter.search.sweeps import Sweep, Sweeper
from WaveguideRouter.space.region import pack

# Costs this close are equal.
SAME_COST = 1e-4
_SPLICED_WITH = 4
# On a route of more bends than this, the deepest polish costs more than it gains.
_SHORT = 8


class Hunt:
    """`route` has always passed the checker, and no route of catalogue bends that meets the ports
    exactly costs less than `floor`.
    """

    def __init__(
        self,
        course: Course,
        checker: Checker,
        effort: Effort,
        stopped: Callable[[], bool],
        on_route: Callable[[Hunt], None] = lambda hunt: None,
    ) -> None:
        self.course, self.checker, self.effort = course, checker, effort
        self.stopped, self._on_route = stopped, on_route
        self.sweeper = Sweeper(course)
        self.route: Route | None = None
        self.best: Fit | None = None
        self.floor = 0.0
        self.has_successor = False  # a hunt in more of the scene follows if this one fails
        self.fits: list[Fit] = []  # the good ones that were met on the way; not checked
        self._rewired: set[tuple[float, ...]] = set()

    @property
    def cost(self) -> float:
        return self.best.cost if self.best else math.inf

    @property
    def proved(self) -> bool:
        return self.floor >= self.cost - SAME_COST

    @property
    def done(self) -> bool:
        return self.proved or self.stopped()

    def run(self) -> None:
        """The cheapest free-space plans often fit as they are. If not, go round the obstacles."""
        effort, course = self.effort, self.course
        if course.is_open and not course.connection.waypoints:
            for count in (1, 32, 1024, 16384):
                if not self.done:
                    self.try_free_plans(count, effort.open_steps)
        else:
            self.try_free_plans(8, effort.steps // 20)
        if self.done:
            return
        if self.best or not self.has_successor or self.sweeper.connected(effort.sweeps[0].grid):
            self._sweep_until_agreed()
            for sweep in effort.last_resort[: 3 if self.has_successor else None]:
                if not self.done and self.best is None:
                    self.sweep(sweep)
        if self.best and not self.done and len(self.best.edges) <= _SHORT:
            self.offer([self.polish(self.best, effort.rewire)])

    def _sweep_until_agreed(self) -> None:
        effort, agreeing, listed = self.effort, 0, False
        for sweep in effort.sweeps:
            if self.done or agreeing >= effort.agreement:
                return
            before, found = self.cost, self.sweep(sweep)
            # The long list is far quicker to make once there is a cost to beat.
            if not listed and not self.done and (self.best or sweep is effort.sweeps[-1]):
                listed = True
                if self.try_free_plans(effort.shortlist, effort.steps):
                    return
            agreeing = (agreeing if self.cost > before - 1 else 0) + (found < self.cost + 1)

    def try_free_plans(self, count: int, steps: int) -> bool:
        """Fit the cheapest free-space plans. True if they were all those cheaper than the best."""
        shortlist = self.free_space.cheapest(count, self.cost - SAME_COST / 2, steps, self.stopped)
        self._raise_floor(shortlist, shortlist.plans.floors)
        self.offer(self.fit(shortlist.plans, self.cost, each=60))
        if self.course.is_open and not self.done:
            course, patience = self.course, Patience(2000, 10 * self.effort.rounds, proving=True)
            task, plans = course.open_task, shortlist.plans
            hopeful, floors = fit_plans(
                course.network, task, course.obstacles, course.work, plans, self.cost, patience,
                self.stopped,
            )  # fmt: skip
            self._raise_floor(shortlist, floors)
            # Fitting gives bends a little more room than they need; the checker decides.
            self.offer(hopeful)
        return self.best is not None and shortlist.floor >= self.cost - SAME_COST

    def try_straight_through(self) -> None:
        """Offer the cheapest plans as if nothing were there: a cover may hide a hole that fits."""
        course, cutoff = self.course, self.cost - SAME_COST
        plans = self.free_space.cheapest(2, cutoff, self.effort.steps // 20, self.stopped).plans
        nothing, patience = pack([], course.loaded), Patience(60, margin=cutoff)
        fits, _ = fit_plans(
            course.network, course.task, nothing, course.work, plans, cutoff, patience, self.stopped
        )
        for fit in fits:
            route = course.route(fit.edges, fit.corners)
            if fit.cost < self.cost - SAME_COST and self.is_valid(route):
                self.accept(fit, route)

    def sweep(self, sweep: Sweep) -> float:
        """Run the beam, polish what it finds, and splice that with the others. Returns its cost."""
        cutoff = self.cost * 1.03
        fits = self.fit(self.sweeper.run(sweep, cutoff, self.stopped), cutoff, each=60)
        if not fits:
            return math.inf
        others = sorted(self.fits, key=lambda fit: fit.cost)[:_SPLICED_WITH]
        if self.best is None:
            self.offer(fits)
        found = self.polish(fits[0], min(self.effort.rewire, 3))
        self.offer([found])
        for other in others:
            self.splice(found, other)
        return found.cost

    def splice(self, first: Fit, second: Fit) -> None:
        """Offer a route that beats both, and see whether that one goes with the best in turn."""
        network, task = self.course.network, self.course.task
        for head, tail in ((first, second), (second, first)):
            if self.done or np.array_equal(head.edges, tail.edges):
                return
            cutoff = min(head.cost, tail.cost) - 0.01
            if fits := self.fit(spliced(network, task, head, tail, cutoff), cutoff):
                better, best = self.polish(fits[0], min(self.effort.rewire, 3)), self.best
                self.offer([better])
                return self.splice(better, best or head)

    def polish(self, fit: Fit, new_bends: int) -> Fit:
        """Pull the route tight, and swap stretches of bends, while that pays."""
        while fit.cost > self.floor + SAME_COST and not self.stopped():
            better = self.course.fit(fit.as_plans(), fit.cost - 1e-3, Patience(100, min_gap=0.5))
            for size in range(2, new_bends + 1):
                better = better or self._rewire(fit, size)
            if not better:
                break
            fit = better[0]
        return fit

    def _rewire(self, fit: Fit, size: int) -> list[Fit]:
        """Routes share most of their stretches; one that gained nothing is not tried again."""
        course, edges = self.course, [-1, *fit.edges.tolist(), -1]
        places = np.round(fit.corners / (2 * course.task.section[1])).tolist()
        keys = [
            (size, *edges[k : k + 2], *places[k], *places[k + 1]) for k in range(len(edges) - 1)
        ]
        fresh = [key not in self._rewired for key in keys]
        if not any(fresh):
            return []
        plans = rewired(course.network, fit, course.task.max_bends, size, fresh=fresh)
        better = self.fit(plans, fit.cost - 0.01)
        if not better:
            self._rewired.update(keys)
        return better

    def fit(self, plans: Plans, cutoff: float, each: int = 30) -> list[Fit]:
        if self.stopped() or not len(plans.bends):
            return []
        each += 4 * len(self.course.connection.waypoints)
        return self.course.fit(plans, cutoff - SAME_COST / 2, Patience(each, self.effort.rounds))

    def offer(self, fits: Iterable[Fit]) -> None:
        """Take the first fit that is cheaper than the best and passes the checker."""
        for fit in fits:
            if not any(
                abs(fit.cost - known.cost) < 1e-3 and np.array_equal(fit.edges, known.edges)
                for known in self.fits
            ):
                self.fits.append(fit)
            if fit.cost < self.cost - SAME_COST / 2 and (route := self.valid_route(fit)):
                self.accept(fit, route)
            if self.stopped():
                return

    def accept(self, fit: Fit, route: Route) -> None:
        cost = route.cost(self.course.task.cost_per_mm)
        self.best, self.route = Fit(cost, fit.edges, self.course.scene.local(route.corners)), route
        self._on_route(self)

    def valid_route(self, fit: Fit) -> Route | None:
        return next(filter(self.is_valid, settled(self.course, fit)), None)

    def is_valid(self, route: Route) -> bool:
        # Against all guides: a seed may run outside the region that was loaded.
        return not self.checker.check(self.course.connection, route, self.course.guides)

    @cached_property
    def free_space(self) -> FreeSpace:
        course = self.course
        slopes = facets(course.chart) @ course.frames[0].T
        return FreeSpace(course.network, course.open_task, course.work, slopes)

    def _raise_floor(self, shortlist: Shortlist, floors: np.ndarray) -> None:
        floor = min(shortlist.floor, floors.min(initial=math.inf))
        self.floor = max(self.floor, floor if self.course.chart.complete else self.free_space.crow)
