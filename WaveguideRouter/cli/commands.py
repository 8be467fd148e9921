"""What `route`, `check` and `report` do. Each returns its exit status."""

from __future__ import annotations

import argparse
import os
import sys
import threading
import time
from collections import Counter
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from WaveguideRouter.cli.terminal import progress, say, stopping_on_interrupt
from WaveguideRouter.files.disk import ensure_writable
from WaveguideRouter.files.fields import Field
from WaveguideRouter.files.hardware import material_from
from WaveguideRouter.files.problem import read_problem, with_flanges
from WaveguideRouter.files.result import read_result, write_result
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Outcome, Status

ALL_GOOD, NOT_ALL = 0, 1
_FAILURES_SHOWN = 20


def route(arguments: argparse.Namespace) -> int:
    problem = _only(_problem(arguments), arguments.only, arguments.problem)
    ensure_writable(arguments.output)
    if os.path.isfile(arguments.output) and os.path.samefile(arguments.output, arguments.problem):
        raise InputError(f"{arguments.output}: the result would overwrite the problem")
    given = vars(arguments)
    options = Options(**{f.name: given[f.name] for f in fields(Options) if f.name in given})
    began, stop = time.monotonic(), threading.Event()
    with stopping_on_interrupt(stop):
        with progress(arguments.quiet) as show:
            from WaveguideRouter.fabrication.fitting import wall_warnings
            from WaveguideRouter.fabrication.inspection import summary_of
            from WaveguideRouter.fabrication.planning import route_and_fit

            watch = Watch(on_progress=show, stop=stop)
            outcomes, hardware = route_and_fit(problem, options, watch, processes=True)
        write_result(outcomes, arguments.output, hardware, options.independent)
    faults = [f"{f.name}: {fault}" for f in hardware.fittings for fault in f.faults]
    if not arguments.quiet:
        say([*_some(faults), *wall_warnings(problem), *summary_of(hardware, _FAILURES_SHOWN)])
        say(_summary(outcomes, time.monotonic() - began, arguments.output))
    complete = sum(bool(o.route) for o in outcomes) == len(problem.connections)
    return ALL_GOOD if complete and not faults else NOT_ALL


def check(arguments: argparse.Namespace) -> int:
    problem = _problem(arguments)
    outcomes, listed, _ = read_result(arguments.result, problem)
    with progress(arguments.quiet) as show:
        from WaveguideRouter.check.checker import check_result
        from WaveguideRouter.fabrication.fitting import wall_warnings
        from WaveguideRouter.fabrication.inspection import inspect, summary_of

        show(0.0, "checking")
        violations = check_result(problem, outcomes, arguments.independent)
        found = {outcome.name: outcome.route for outcome in outcomes if outcome.route}
        hardware, faults = inspect(problem, found, listed, arguments.independent)
        violations += faults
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
    if notes and listed is None:
        notes.insert(0, "The result lists no hardware, so it was fitted for this check.")
    say(lines if arguments.quiet else [*lines, *notes, summary + "."])
    return NOT_ALL if lines or (absent and not outcomes) else ALL_GOOD


def report(arguments: argparse.Namespace) -> int:
    problem = _problem(arguments)
    outcomes, hardware, independent = read_result(arguments.result, problem)
    with progress(arguments.quiet) as show:
        from WaveguideRouter.fabrication.report import report_of
        from WaveguideRouter.files.report import write_report

        show(0.0, "checking")
        report = report_of(problem, outcomes, hardware, independent or arguments.independent)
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


def _problem(arguments: argparse.Namespace) -> Problem:
    """The file's problem, with the fabrication flags applied."""
    problem = read_problem(arguments.problem)
    if arguments.flanges:
        problem = with_flanges(problem)
        for gauge in (c.gauge for c in problem.connections if not c.gauge.flange):
            raise InputError(f"--flanges: {gauge.name} has no built-in flange; give it a 'flange'")
    given = {key: value for key, value in vars(arguments).items() if value is not None}
    if "material" in given:
        given["material"] = material_from(Field(given["material"], "", "--material"))

    def chosen(settings: Any) -> Any:
        keys = {field.name for field in fields(settings)} - {"flanges"}
        return replace(settings, **{key: given[key] for key in keys & given.keys()})

    return replace(problem, hardware=chosen(problem.hardware), loss=chosen(problem.loss))


def _some(lines: list[str], holder: str = "result") -> list[str]:
    more = len(lines) - _FAILURES_SHOWN
    return [*lines[:_FAILURES_SHOWN], *([f"The {holder} names {more} more."] if more > 0 else [])]


def _only(problem: Problem, names: list[str] | None, source: str) -> Problem:
    if not names:
        return problem
    known = {connection.name for connection in problem.connections}
    chosen = {Field(name, source, "--only").choice("connection", known) for name in names}
    return replace(problem, connections=tuple(c for c in problem.connections if c.name in chosen))


def _summary(outcomes: list[Outcome], seconds: float, path: str) -> list[str]:
    failures = [_failure(outcome) for outcome in outcomes if not outcome.route]
    counts = Counter(outcome.status for outcome in outcomes)
    kinds = ", ".join(f"{counts[status]} {status.value}" for status in Status if counts[status])
    cost = sum(outcome.cost or 0.0 for outcome in outcomes if outcome.route)
    return [
        *_some(failures),
        f"Routed {len(outcomes) - len(failures)} of {_count(len(outcomes), 'connection')} "
        f"in {seconds:.1f} s{f' ({kinds})' if kinds else ''}; total cost {cost:.1f}. Wrote {path}",
    ]


def _failure(outcome: Outcome) -> str:
    return ": ".join(filter(None, (outcome.name, outcome.status.value, outcome.reason)))


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
