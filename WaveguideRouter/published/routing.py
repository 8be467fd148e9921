"""One connection by one published method, with cells round only what turns out to be in the way."""

from __future__ import annotations

import gc
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np

from WaveguideRouter.check.route_rules import port_name
from WaveguideRouter.check.violation import Rule
from WaveguideRouter.model.control import Options, Watch, stoppable
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component, Connection, Problem
from WaveguideRouter.model.route import Guide, Outcome, Status
from WaveguideRouter.published import methods, strategies
from WaveguideRouter.published.cell_milp import CellMilp
from WaveguideRouter.published.cell_plans import CellPlans
from WaveguideRouter.published.free_milp import FreeMilp
from WaveguideRouter.published.free_plans import AttractedPlans, LazyPlans, free_bound
from WaveguideRouter.published.incumbent import PROVED, Incumbent
from WaveguideRouter.published.local_cells import LocalCells
from WaveguideRouter.published.local_query import LocalQuery
from WaveguideRouter.published.resource_limits import LimitReached, ResourceLimits
from WaveguideRouter.published.trail_graph import TrailGraph
from WaveguideRouter.published.trail_heuristics import TrailCost, TrailLength
from WaveguideRouter.search.highs import MilpResult, solve_milp
from WaveguideRouter.search.port_misalignment import is_misaligned
from WaveguideRouter.search.wall_failure_reasons import described, misses_at, names_of
from WaveguideRouter.space.cells import build_cells

# Both are judgements: more give a better route or bound, but take longer.
_LOOKAHEAD = 100  # expansions of LSS-LRTA* between two commitments
_BOUND_PLANS = 3000  # what a look at free space for a lower bound may take


def route_published(
    connection: Connection,
    problem: Problem,
    guides: Iterable[Guide],
    options: Options,
    watch: Watch,
) -> Outcome:
    """Route one connection clear of `guides`, with options that `validate` has passed."""
    return Run(connection, problem, tuple(guides), options, watch).outcome()


class Run:
    """Each private step returns why it ended, for the outcome's reason."""

    def __init__(
        self,
        connection: Connection,
        problem: Problem,
        guides: tuple[Guide, ...],
        options: Options,
        watch: Watch,
    ) -> None:
        self._problem, self._options = problem, options
        self._obstacles: list[Component | Guide] = [*problem.components, *problem.guides, *guides]
        self._limits = ResourceLimits(options, watch, f"{connection.name} by {options.method}")
        self._incumbent = Incumbent(connection, problem, guides, self._limits, watch)
        self._query = LocalQuery(connection, problem)
        self._can_prove = self._query.graph.complete and not is_misaligned(connection, problem)
        self._incumbent.lower_bound = problem.rules.cost_per_mm * connection.least_span

    def outcome(self) -> Outcome:
        incumbent, query = self._incumbent, self._query
        if (self._obstacles or self._problem.walls) and (blocked := incumbent.blocked_port()):
            by = (blocked.other,) if blocked.other else ()
            return Outcome(
                query.connection.name,
                Status.INFEASIBLE,
                seconds=self._limits.elapsed,
                reason=f"A port is blocked by {blocked.other}",
                blocked_at=blocked.point,
                blocked_by=by,
            )
        if self._problem.walls and (failure := self._out_of_reach()):
            return failure
        if query.min_bends[0] > query.rules.max_bends:
            self._prove(math.inf)
            if query.min_bends[0] == math.inf:
                return incumbent.outcome(
                    "The ports differ by an angle that the catalogue cannot make"
                )
            return incumbent.outcome(
                f"The ports' angle takes more than {query.rules.max_bends} bends"
            )
        self._prove(free_bound(query, 0))
        with _no_cycle_collection(), stoppable(self._limits.check):
            try:
                reason = self._lazily()
            except LimitReached as limit:
                reason = str(limit)
        return incumbent.outcome(reason)

    def _out_of_reach(self) -> Outcome | None:
        """Ask the checker whether any wall can hold the straight at each port."""
        connection = self._query.connection
        for port, which in ((connection.start, "from"), (connection.end, "to")):
            if (fault := self._incumbent.port_fault(port, Rule.ATTACHMENT)) and fault.point:
                misses = misses_at(self._problem, fault.point, port.frame)
                return Outcome(
                    connection.name,
                    Status.INFEASIBLE,
                    seconds=self._limits.elapsed,
                    reason=f"The straight at {port_name(port, which)} is {described(misses)}",
                    blocked_at=fault.point,
                    blocked_by=names_of(misses),
                )
        return None

    def _lazily(self) -> str:
        incumbent, heuristic = self._incumbent, self._options.heuristic
        if heuristic not in methods.FREE_HEURISTICS:
            incumbent.left_out = {obstacle.name for obstacle in self._obstacles}
        in_cells = methods.is_confined(self._problem) or heuristic in methods.CELL_HEURISTICS
        while True:
            self._limits.check()
            reason = self._in_cells() if in_cells else self._in_free_space()
            if not incumbent.in_the_way:
                break
            incumbent.left_out -= incumbent.in_the_way
            incumbent.in_the_way, in_cells = set(), True
        if (in_cells or incumbent.best is None) and incumbent.lower_bound < math.inf:
            bound = free_bound(self._query, _BOUND_PLANS)
            self._prove(bound)
            return self._too_few_bends() if bound == math.inf else reason
        return reason

    def _in_free_space(self) -> str:
        query, guard, method = self._query, self._limits.check, self._options.method
        if method == "milp":
            self._solve(FreeMilp(query, guard))
            return "" if self._incumbent.best else "The MILP has no solution that keeps the rules"
        heuristic = self._options.heuristic or methods.default_heuristic(method, in_cells=False)
        if heuristic == "attracted":
            return self._search(AttractedPlans(query, guard), heuristic)
        plans = LazyPlans(query, guard)
        if method not in ("astar", "weighted-astar"):
            return self._search(plans, heuristic)
        weight = self._weight(heuristic)
        try:
            return self._search(plans, heuristic, within=weight)
        except LimitReached:
            if weight == 1 and self._incumbent.last_fault is None:
                self._prove(plans.last_total)
            raise

    def _in_cells(self) -> str:
        query, problem, guard = self._query, self._problem, self._limits.check
        connection, method = query.connection, self._options.method
        obstacles = [o for o in self._obstacles if o.name not in self._incumbent.left_out]
        ports = connection.start, connection.end
        local_cells = LocalCells(query, build_cells(problem, connection.gauge, obstacles, ports))
        if reason := _no_way(local_cells):
            if not (problem.walls or obstacles):  # nothing was grown, so the cells are exact
                self._incumbent.lower_bound = math.inf
            elif problem.walls:
                self._incumbent.walls = tuple(wall.name for wall in problem.walls)
                reason += f"; check the depth and the outline of {', '.join(self._incumbent.walls)}"
            return reason
        if method == "milp":
            milp = CellMilp(local_cells, guard)
            return milp.finding(self._solve(milp))
        plans = CellPlans(local_cells, guard)
        heuristic = self._options.heuristic or methods.default_heuristic(method, in_cells=True)
        if heuristic != "crow":
            kind = TrailCost if heuristic == "trail-cost" else TrailLength
            plans.heuristic = kind(plans, TrailGraph(local_cells, guard))
        return self._search(plans, heuristic)

    def _search(self, plans: Any, heuristic: str, within: float | None = None) -> str:
        """`within` is the factor by which the first finished plan can exceed the optimum."""
        incumbent = self._incumbent
        for plan in self._strategy(plans, heuristic):
            if within:
                # Only the first: once a route is dropped, its bends might do with other lengths.
                self._prove(plan.spent / within)
                within = None
            incumbent.offer(plans.route(plan))
            if incumbent.best or incumbent.in_the_way:
                return ""
        if within:
            self._prove(math.inf)
            return self._too_few_bends()
        return f"The search ran out of plans of {self._query.rules.max_bends} bends or fewer"

    def _strategy(self, plans: strategies.Tree[Any], heuristic: str) -> Iterator[Any]:
        match self._options.method:
            case "astar":
                return strategies.astar(plans)
            case "weighted-astar":
                return strategies.weighted_astar(plans, self._weight(heuristic))
            case "greedy":
                return strategies.greedy(plans)
            case "beam":
                width = self._options.beam_width or methods.default_beam_width(heuristic)
                return strategies.beam(plans, width)
            case "hill-climb":
                return strategies.hill_climb(plans)
            case _:
                return strategies.lss_lrta(plans, _LOOKAHEAD)

    def _weight(self, heuristic: str) -> float:
        if self._options.method == "astar":
            return 1.0
        return self._options.weight or methods.default_weight(heuristic)

    def _solve(self, milp: FreeMilp | CellMilp) -> float:
        """Solve, and cut off each optimum that the checker refuses. Returns the model's bound."""
        incumbent, cheapest_cut = self._incumbent, math.inf
        while True:
            result = self._solve_once(milp)
            route = None if result.solution is None else milp.route(result.solution)
            bound = min(result.bound, cheapest_cut)
            self._prove(min(bound, milp.bound_outside))
            incumbent.offer(route)
            if incumbent.best and result.bound >= incumbent.cost - PROVED:
                incumbent.in_the_way = set()
                return bound
            if incumbent.in_the_way or (result.closed and result.solution is None):
                return bound
            if result.solution is None or not result.closed:
                finding = f". {milp.finding(bound)}" if isinstance(milp, CellMilp) else ""
                raise LimitReached(self._why_stopped(milp) + finding)
            if route is not None:
                cheapest_cut = min(cheapest_cut, route.cost(self._query.rules.cost_per_mm))
            taken = [layer.chosen[layer.taken(result.solution)] for layer in milp.layers]
            milp.program.row((1, np.array(taken)), high=len(taken) - 1)

    def _solve_once(self, milp: FreeMilp | CellMilp) -> MilpResult:
        """No limit is raised through the solver: `_solve` meets it again."""
        incumbent = self._incumbent

        def on_solution(solution: Array) -> None:
            with suppress(LimitReached):
                incumbent.offer(milp.route(solution))

        def should_stop(nodes: int) -> bool:
            milp.program.nodes = nodes
            try:
                milp.program.check_limits()
            except LimitReached:
                return True
            return bool(incumbent.in_the_way) and incumbent.best is None

        return solve_milp(milp.program.milp(), self._limits.remaining, on_solution, should_stop)

    def _why_stopped(self, milp: FreeMilp | CellMilp) -> str:
        try:
            milp.program.check_limits()
        except LimitReached as limit:
            return str(limit)
        # The solver has a clock of its own.
        return str(self._limits.out_of_time()) if self._limits.remaining < 1 else "HiGHS gave up"

    def _prove(self, bound: float) -> None:
        """A bound over the orientation graph holds only if the graph has every valid route."""
        if self._can_prove:
            self._incumbent.lower_bound = max(self._incumbent.lower_bound, bound)

    def _too_few_bends(self) -> str:
        return f"No route of {self._query.rules.max_bends} bends or fewer joins the ports"


def _no_way(local_cells: LocalCells) -> str:
    for end, cells in (("from", local_cells.starts), ("to", local_cells.ends)):
        if not cells:
            return f"The '{end}' port lies outside the cells"
    starts = [cell for cell in local_cells.starts if local_cells[cell].admits[0]]
    if not starts:
        return "No wall can hold the straight at the 'from' port"
    if local_cells.fewest_portals(local_cells.ends)[starts].min() == math.inf:
        return "No chain of cells joins the ports"
    return ""


@contextmanager
def _no_cycle_collection() -> Iterator[None]:
    """Python would scan millions of plans again and again, to find no garbage among them."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
