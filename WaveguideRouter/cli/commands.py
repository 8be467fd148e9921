"""What `route`, `layout`, `check`, `report` and `compare` do. Each returns its exit status."""

from __future__ import annotations

import argparse
import math
import os
import sys
import threading
import time
from collections import Counter
from pathlib import Path

from WaveguideRouter.cli.terminal import progress, say, stopping_on_interrupt
from WaveguideRouter.files.disk import ensure_writable
from WaveguideRouter.files.fields import Field
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.files.result import read_result
from WaveguideRouter.library import save_result
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.layout import LayoutResult
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Status
from WaveguideRouter.pipeline import (
    adjusted,
    check_result,
    compare_results,
    lay_out,
    solve,
    with_hardware,
)

ALL_GOOD, NOT_ALL = 0, 1
_FAILURES_SHOWN = 20


def route(arguments: argparse.Namespace) -> int:
    problem = _problem(arguments)
    _ensure_new(arguments.output, "result", arguments.problem)
    names = {connection.name for connection in problem.connections}
    only = [
        Field(n, arguments.problem, "--only").choice("connection", names)
        for n in arguments.only or ()
    ]
    given = {key: value for key, value in vars(arguments).items() if key in vars(Options())}
    began, stop = time.monotonic(), threading.Event()
    with stopping_on_interrupt(stop):
        with progress(arguments.quiet) as show:
            result = solve(problem, **given, only=only, processes=True, on_progress=show, stop=stop)
        save_result(result, arguments.output)
    return _concluded(problem, result, began, arguments.output, arguments.quiet)


def layout(arguments: argparse.Namespace) -> int:
    given = read_problem(arguments.problem)
    problem = _problem(arguments, given)
    _ensure_new(arguments.output, "new problem", arguments.problem)
    _ensure_new(arguments.result, "result", arguments.problem)
    if os.path.realpath(arguments.output) == os.path.realpath(arguments.result):
        raise InputError(f"{arguments.result}: the result would overwrite the new problem")
    options = Options(jobs=arguments.jobs, processes=True, seconds=arguments.seconds)
    began, stop = time.monotonic(), threading.Event()
    with stopping_on_interrupt(stop):
        with progress(arguments.quiet) as show:
            found = lay_out(problem, options, Watch(show, stop=stop), seed=arguments.seed)
        best = found.best
        write_problem(best.layout.applied_to(given), arguments.output)
        save_result(best.result, arguments.result)
    say(best.layout.changes(problem))
    if not arguments.quiet:
        say([*(f"Note: {note}." for note in _some(found.notes)), _gain(found, arguments.output)])
    return _concluded(best.problem, best.result, began, arguments.result, arguments.quiet)


def _gain(found: LayoutResult, path: str) -> str:
    layout, (old, new) = found.best.layout, (p.figures.objective for p in (found.given, found.best))
    if not found.proposals:
        problem = found.given.problem
        is_free = problem.movables or any(c.start.swap or c.end.swap for c in problem.connections)
        why = "No better layout was found" if is_free else "Nothing has 'movable' or 'swap'"
        return f"{why}. Wrote the problem as it was to {path}"
    units, ports = _count(len(layout.places), "unit"), _count(len(layout.ports), "port")
    gain = (
        f"the objective falls from {old:.1f} to {new:.1f}, by {100 - 100 * new / (old or 1):.1f} %"
    )
    if found.given.faults:
        gain = f"that mends {_count(len(found.given.faults), 'waveguide')}"
    return f"Moved {units} and swapped {ports}: {gain}. Wrote {path}"


def _ensure_new(path: str, what: str, problem: str) -> None:
    ensure_writable(path)
    if os.path.isfile(path) and os.path.samefile(path, problem):
        raise InputError(f"{path}: the {what} would overwrite the problem")


def _concluded(problem: Problem, result: Result, began: float, path: str, quiet: bool) -> int:
    """Say what was routed, and return the exit status."""
    from WaveguideRouter.fabrication.inspection import (
        assembly_summary,
        signal_summary,
        summary_of,
        wall_warnings,
    )

    outcomes, hardware = result.outcomes, result.hardware or Hardware()
    faults = [f"{f.name}: {fault}" for f in hardware.fittings for fault in f.faults]
    if not quiet:
        say([*_some(faults), *wall_warnings(problem), *summary_of(hardware, _FAILURES_SHOWN)])
        say(assembly_summary(problem, result, _FAILURES_SHOWN))
        say(signal_summary(problem, result, _FAILURES_SHOWN))
        say(_summary(result, time.monotonic() - began, path))
    complete = len(result.routes) == len(outcomes)
    return ALL_GOOD if complete and not faults else NOT_ALL


def check(arguments: argparse.Namespace) -> int:
    problem = _problem(arguments)
    listed = read_result(arguments.result, problem)._replace(independent=arguments.independent)
    with progress(arguments.quiet) as show:
        from WaveguideRouter.fabrication.inspection import (
            assembly_summary,
            signal_summary,
            summary_of,
            wall_warnings,
        )

        show(0.0, "checking")
        result = with_hardware(problem, listed)
        violations = check_result(problem, result)
    outcomes, hardware = result.outcomes, result.hardware or Hardware()
    unrouted = [outcome for outcome in outcomes if not outcome.route]
    routes, invalid = len(outcomes) - len(unrouted), len({v.name for v in violations})
    absent = len(problem.connections) - len(outcomes)
    summary = f"{routes - invalid} of {_count(routes, 'route')} valid"
    if unrouted:
        summary += f"; {_count(len(unrouted), 'connection')} without a route"
    if absent:
        summary += f"; {_count(absent, 'connection')} absent from the result"
    lines = [*map(str, violations), *map(_failure, unrouted)]
    notes = [*wall_warnings(problem), *summary_of(hardware)]
    if notes and listed.hardware is None:
        notes.insert(0, "The result lists no hardware, so it was fitted for this check.")
    if not arguments.quiet:
        notes += assembly_summary(problem, result, _FAILURES_SHOWN)
        notes += signal_summary(problem, result, _FAILURES_SHOWN)
    say(lines if arguments.quiet else [*lines, *notes, summary + "."])
    return NOT_ALL if lines or (absent and not outcomes) else ALL_GOOD


def report(arguments: argparse.Namespace) -> int:
    problem = _problem(arguments)
    result = read_result(arguments.result, problem)
    result = result._replace(independent=result.independent or arguments.independent)
    outcomes = result.outcomes
    with progress(arguments.quiet) as show:
        from WaveguideRouter.fabrication.report import report_of
        from WaveguideRouter.files.report import write_report

        show(0.0, "checking")
        report = report_of(problem, with_hardware(problem, result))
        show(0.5, "writing")
        files = write_report(report, arguments.output, Path(arguments.problem).stem)
    for warning in _some(list(report.warnings), "report"):
        print("warning:", warning, file=sys.stderr)
    lines = [*map(str, report.violations), *map(_failure, report.unrouted)]
    valid = sum(entry.valid for entry in report.entries)
    summary = (
        f"{valid} of {_count(len(outcomes), 'waveguide')} valid. "
        f"Wrote {_count(len(files), 'file')}; open {files[0]}"
    )
    say([*_some(lines, "report"), *([] if arguments.quiet else [summary])])
    return NOT_ALL if lines or (problem.connections and not outcomes) else ALL_GOOD


def compare(arguments: argparse.Namespace) -> int:
    from WaveguideRouter.fabrication.comparison import STATES

    problem = _problem(arguments)
    old, new = (read_result(path, problem) for path in (arguments.old, arguments.new))
    changes = compare_results(problem, old, new)
    counts = Counter((change.kind, change.state) for change in changes)
    summary = " ".join(
        f"{kind.capitalize()}s: {', '.join(f'{counts[kind, s]} {s}' for s in STATES)}."
        for kind in ("part", "bracket")
    )
    say([*map(str, changes), *([] if arguments.quiet else [summary])])
    return ALL_GOOD


def _problem(arguments: argparse.Namespace, given: Problem | None = None) -> Problem:
    """The file's problem, with the fabrication flags applied."""
    keys = "bundling", "minimise", "frequency", "material"
    settings = {key: getattr(arguments, key, None) for key in keys}
    return adjusted(given or read_problem(arguments.problem), arguments.flanges, **settings)


def _some(lines: list[str], holder: str = "result") -> list[str]:
    more = len(lines) - _FAILURES_SHOWN
    return [*lines[:_FAILURES_SHOWN], *([f"The {holder} names {more} more."] if more > 0 else [])]


def _summary(result: Result, seconds: float, path: str) -> list[str]:
    outcomes, cost, bound = result.outcomes, result.cost, result.lower_bound
    failures = [_failure(outcome) for outcome in outcomes if not outcome.route]
    counts = Counter(outcome.status for outcome in outcomes)
    kinds = ", ".join(f"{counts[status]} {status.value}" for status in Status if counts[status])
    # Rounded outwards, so that what is printed is true as well.
    least, most = (
        math.floor(bound * 10 + 1e-6) / 10,
        math.ceil((1 - bound / (cost or 1)) * 1e3) / 10,
    )
    gap = f"The optimum is at least {least:.1f}, so at most {most:.1f} % could be saved."
    return [
        *_some(failures),
        *([gap] if cost - bound > 0.05 else []),
        f"Routed {len(outcomes) - len(failures)} of {_count(len(outcomes), 'connection')} "
        f"in {seconds:.1f} s{f' ({kinds})' if kinds else ''}; total cost {cost:.1f}. Wrote {path}",
    ]


def _failure(outcome: Outcome) -> str:
    return ": ".join(filter(None, (outcome.name, outcome.status.value, outcome.reason)))


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
