"""The one way in: the library, the command line and the document all route through `solve`.

The router is imported only when it is needed, so that importing this module is quick.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

from WaveguideRouter.model.control import EFFORTS, Deadline, Earlier, Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Route
from WaveguideRouter.model.validation import validated

if TYPE_CHECKING:
    from WaveguideRouter.check.violation import Violation
    from WaveguideRouter.fabrication.comparison import Change
    from WaveguideRouter.layout.trials import Solver
    from WaveguideRouter.model.layout import LayoutResult
    from WaveguideRouter.search.what_if import WhatIf

COMPILING = "Compiling the router; this happens once, and takes up to a minute"
_STOPPED = "the search was stopped"  # as all reasons word it
_AS_GIVEN = 0.08  # of the progress of a layout, for routing the problem as it is


def solve(
    problem: Problem,
    *,
    effort: str = "normal",
    seconds: float | None = None,
    method: str = "auto",
    heuristic: str | None = None,
    weight: float | None = None,
    beam_width: int | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    independent: bool = False,
    only: Collection[str] | None = None,
    jobs: int | None = None,
    processes: bool = False,
    flanges: bool = False,
    bundling: float | None = None,
    minimise_loss: bool = False,
    frequency: float | None = None,
    material: str | None = None,
    on_progress: Callable[[float, str], None] | None = None,
    on_route: Callable[[Outcome], None] | None = None,
    stop: threading.Event | None = None,
    accept: threading.Event | None = None,
    earlier: Result | Earlier | None = None,
) -> Result:
    """Route the connections of a problem, and fit the hardware that it asks for.

    Every route in the result has passed the checker. A connection without a route has the reason
    in its outcome. Bad input raises InputError.

    Args:
        problem: What to route. It comes from `load_problem`, or is built in Python.
        effort: "quick", "normal" or "thorough". More effort takes longer, and lowers the cost.
        seconds: The limit for the whole run, after which the best harness so far is taken.
        method: "auto", or one of the published methods, such as "milp" or "weighted-astar".
        heuristic: The heuristic of a published search, such as "lazy" or "trail-cost".
        weight: The weight of that heuristic.
        beam_width: The number of plans that a published beam search keeps.
        time_limit: Seconds for each connection, after which its best route so far is taken.
        memory_limit: Megabytes for each connection, for the published methods.
        independent: Treat each connection as if it were the only one.
        only: The names of the connections to route. The others are left out.
        jobs: How many searches run at once; by default, one for each core. The result is the same.
        processes: Use processes for that, which is quicker than threads. The calling script then
            needs an `if __name__ == "__main__":` guard, and cannot be a FreeCAD macro.
        flanges: Fit flanges and brackets, even if the problem does not ask for them.
        bundling: The cost of each millimetre that runs without a parallel neighbour.
        minimise_loss: Route for the least loss, not for the least cost.
        frequency: The frequency in GHz at which loss is worked out; by default, mid-band.
        material: The name of the walls' material, such as "copper".
        on_progress: Is called with the share of the work that is done, and a short text.
        on_route: Is called with the outcome each time that a connection gets a better route.
        stop: Set this event, from any thread, to end the search with what has been found so far.
        accept: Set this event to end the search for a lower cost, but still finish the harness.
        earlier: An earlier result. Its routes and hardware are kept where they are still valid.
    """
    from WaveguideRouter.harness.effort import limited
    from WaveguideRouter.harness.routing import route_harness
    from WaveguideRouter.search.pinned_straights import with_pins_held

    settings = {"bundling": bundling, "frequency": frequency, "material": material}
    problem = adjusted(problem, flanges, minimise=minimise_loss or None, **settings)
    problem = _only(problem, only)
    limits = time_limit, memory_limit, independent, jobs, processes
    options = Options(method, heuristic, weight, beam_width, *limits, effort, seconds)
    _refuse_bad_options(options, problem)
    if not isinstance(earlier, Earlier):
        earlier = Earlier(earlier.routes, earlier.hardware or Hardware()) if earlier else Earlier()
    given = {"on_progress": on_progress, "on_route": on_route, "stop": stop, "accept": accept}
    watch = Watch(**{key: value for key, value in given.items() if value is not None}).rising()  # type: ignore[arg-type]
    began = time.monotonic()
    if method == "auto" and load_router(lambda: watch.on_progress(0.0, COMPILING)):
        began = time.monotonic()
    if seconds is not None:
        watch = limited(watch, problem, seconds, began)
    held, failures = with_pins_held(problem, earlier)
    result = route_harness(held, options, watch, earlier)
    if not watch.stop.is_set():
        watch.on_progress(1.0, "Done")
    outcomes = {outcome.name: outcome for outcome in (*result.outcomes, *failures)}
    if seconds is not None and watch.stop.is_set() and not (stop and stop.is_set()):
        late = f"the limit of {seconds:g} s for the whole run was reached"
        for name, outcome in outcomes.items():
            outcomes[name] = replace(outcome, reason=outcome.reason.replace(_STOPPED, late))
    return result._replace(outcomes=[outcomes[c.name] for c in problem.connections])


def solve_as_set(problem: Problem, options: Options, watch: Watch, earlier: Earlier) -> Result:
    return solve(problem, **vars(options), **vars(watch), earlier=earlier)


def lay_out(
    problem: Problem,
    options: Options,
    watch: Watch,
    earlier: Earlier | None = None,
    *,
    seed: int = 0,
    count: int = 1,
    solver: Solver = solve_as_set,
) -> LayoutResult:
    """Swap ports and move units as the problem allows, and return up to `count` proposals.

    `options.seconds` limits the whole search. After a stop, the proposals so far are returned.
    """
    from WaveguideRouter.layout.search import LayoutSearch
    from WaveguideRouter.layout.trials import Trials
    from WaveguideRouter.layout.units import Freedoms

    _refuse_bad_options(options, problem := validated(problem))
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"the seed must be a whole number, zero or more, not {seed!r}")
    freedoms, watch, began = Freedoms(problem), watch.rising(), time.monotonic()
    if load_router(lambda: watch.on_progress(0.0, COMPILING)):
        began = time.monotonic()
    if freedoms.units and load_layout(lambda: watch.on_progress(0.0, COMPILING)):
        began = time.monotonic()
    first = Trials(problem, solver, options, watch.within(0.0, _AS_GIVEN))
    given = first.as_given(earlier or Earlier())
    stop = Deadline(watch.stop, began + (options.seconds or math.inf))
    watch = replace(watch, stop=stop).within(_AS_GIVEN, 1.0)
    trials = Trials(problem, solver, replace(options, seconds=None), watch)
    return LayoutSearch(freedoms, trials, given, seed).run(count)


def check_result(problem: Problem, result: Result) -> list[Violation]:
    """Test a result against every rule, with code that shares nothing with the router.

    Returns the rules that are broken, so an empty list means that all is well. A connection without
    a route breaks none. If the result lists no hardware, what the problem asks for is fitted first.

    Args:
        problem: The problem that the result is for.
        result: What `solve` or `load_result` returned.
    """
    from WaveguideRouter.check.checker import check_routes
    from WaveguideRouter.fabrication.inspection import hardware_violations
    from WaveguideRouter.rf.limits import refuse_bad_bands

    refuse_bad_bands(problem := validated(problem))
    if not isinstance(result, Result):
        raise InputError(f"the result must be a Result, not {type(result).__name__}")
    known = {connection.name for connection in problem.connections}
    for name in sorted(result.routes.keys() - known):
        raise InputError(f"the result has a route for {name!r}, which the problem does not list")
    routes = check_routes(problem, result.outcomes, result.independent)
    return [*routes, *hardware_violations(problem, with_hardware(problem, result))]


def compare_results(problem: Problem, old: Result, new: Result) -> list[Change]:
    """List the parts and brackets that are new, changed or gone. It checks no rule.

    Args:
        problem: A problem that lists the connections of both results.
        old: The earlier result.
        new: The later result.
    """
    from WaveguideRouter.fabrication.comparison import changes_between

    problem = validated(problem)
    for which, result in (("old", old), ("new", new)):
        if not isinstance(result, Result):
            raise InputError(f"the {which} result must be a Result, not {type(result).__name__}")
        for name in sorted(result.routes.keys() - {each.name for each in problem.connections}):
            raise InputError(f"the {which} result routes {name!r}, which the problem does not list")
    return changes_between(problem, with_hardware(problem, old), with_hardware(problem, new))


def what_if(problem: Problem) -> WhatIf:
    """Return an object that answers quick questions about the problem's only connection."""
    from WaveguideRouter.search.what_if import WhatIf

    return WhatIf(problem)


def load_router(on_compiling: Callable[[], object] = lambda: print(COMPILING, flush=True)) -> bool:
    """Load the compiled code. If it has to be compiled first, call `on_compiling` before that.

    Returns whether it had to.
    """
    from WaveguideRouter.harness import routing, workers  # noqa: F401

    is_needed = not all(each.is_compiled() for each in workers.WARM_UPS)
    if is_needed:
        on_compiling()
    workers.warm_up()
    return is_needed


def load_layout(on_compiling: Callable[[], object] = lambda: None) -> bool:
    """As `load_router`, for the search for a layout."""
    from WaveguideRouter.layout.warmup import warm_up

    if is_needed := not warm_up.is_compiled():
        on_compiling()
    warm_up()
    return is_needed


def with_hardware(problem: Problem, result: Result) -> Result:
    """Return the result, with hardware fitted if the problem asks for it and it lists none."""
    if result.hardware is not None:
        return result
    asked = problem.hardware.flanges or problem.hardware.brackets
    fitted = fit_hardware(problem, result.routes, None, result.independent) if asked else Hardware()
    return result._replace(hardware=fitted)


def fit_hardware(
    problem: Problem, routes: Mapping[str, Route], *arguments: Any, **keywords: Any
) -> Hardware:
    """Fit flanges and brackets to routes that stay as they are."""
    from WaveguideRouter.harness import routing

    return routing.fit_hardware(problem, routes, *arguments, **keywords)


def adjusted(problem: Problem, flanges: bool = False, **settings: Any) -> Problem:
    """Return the problem with flanges, and with each given setting for hardware and loss."""
    from WaveguideRouter.files.fields import Field
    from WaveguideRouter.files.hardware import material_from
    from WaveguideRouter.files.problem import with_flanges

    problem = validated(problem)
    if flanges:
        problem = with_flanges(problem)
        for gauge in (g for c in problem.connections for g in c.gauges if not g.flange):
            raise InputError(f"--flanges: {gauge.name} has no built-in flange; give it a 'flange'")
    given = {key: value for key, value in settings.items() if value is not None}
    for key in given.keys() & {"bundling", "frequency"}:
        _refuse_unless_positive(key, given[key], zero=key == "bundling")
    if "material" in given:
        given["material"] = material_from(Field(given["material"], "", "--material"))

    def chosen(rules: Any) -> Any:
        return replace(rules, **{f.name: given[f.name] for f in fields(rules) if f.name in given})

    return replace(problem, hardware=chosen(problem.hardware), loss=chosen(problem.loss))


def _only(problem: Problem, names: Collection[str] | None) -> Problem:
    from WaveguideRouter.files.fields import Field

    if not names:
        return problem
    known = {connection.name for connection in problem.connections}
    listed = [names] if isinstance(names, str) else names
    chosen = {Field(name, "", "--only").choice("connection", known) for name in listed}
    return replace(problem, connections=tuple(c for c in problem.connections if c.name in chosen))


def _refuse_bad_options(options: Options, problem: Problem) -> None:
    from WaveguideRouter.published.methods import validate
    from WaveguideRouter.rf.limits import refuse_bad_bands
    from WaveguideRouter.rf.loss import frequency_for, rules_for

    if options.jobs is not None and not (isinstance(options.jobs, int) and options.jobs >= 1):
        raise InputError(f"the number of jobs must be 1 or more, not {options.jobs}")
    if options.effort not in EFFORTS:
        raise InputError(f"the effort must be quick, normal or thorough, not {options.effort!r}")
    if options.seconds is not None:
        _refuse_unless_positive("seconds", options.seconds, zero=False)
    validate(options, problem)
    refuse_bad_bands(problem)
    for connection in problem.connections:
        if connection.loss_budget is not None:
            # Refuse now, not after the routing.
            frequency_for(connection.gauge, rules_for(connection, problem.loss))


def _refuse_unless_positive(name: str, value: Any, zero: bool) -> None:
    if not isinstance(value, int | float) or not (0 < value < math.inf or (zero and value == 0)):
        raise InputError(f"{name} must be a number above zero, not {value!r}")
