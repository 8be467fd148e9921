"""The command line: `python -m WaveguideRouter route|check|report`. It needs no FreeCAD."""

from __future__ import annotations

import argparse
import io
import math
import os
import shutil
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NoReturn

from WaveguideRouter.files.disk import ensure_writable
from WaveguideRouter.files.fields import Field
from WaveguideRouter.files.hardware import material_from
from WaveguideRouter.files.problem import read_problem, with_flanges
from WaveguideRouter.files.result import read_whole_result, write_result
from WaveguideRouter.install.registering import add_commands
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Outcome, Status
from WaveguideRouter.paths import PACKAGE
from WaveguideRouter.published.methods import HEURISTICS, METHODS

ALL_GOOD, NOT_ALL, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
_FAILURES_SHOWN = 20


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name must print in any code page
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = _parser().parse_args(argv)
        return int(arguments.run(arguments))
    except InputError as error:
        print("error:", *str(error).splitlines(), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("Interrupted; nothing was written.", file=sys.stderr)
        return INTERRUPTED


def _route(arguments: argparse.Namespace) -> int:
    problem = _only(_problem(arguments), arguments.only, arguments.problem)
    ensure_writable(arguments.output)
    if os.path.isfile(arguments.output) and os.path.samefile(arguments.output, arguments.problem):
        raise InputError(f"{arguments.output}: the result would overwrite the problem")
    given = vars(arguments)
    options = Options(**{f.name: given[f.name] for f in fields(Options) if f.name in given})
    began, stop = time.monotonic(), threading.Event()
    with _stopping_on_interrupt(stop):
        with _progress(arguments.quiet) as show:
            from WaveguideRouter.fabrication.inspection import summary_of
            from WaveguideRouter.fabrication.planning import route_and_fit

            watch = Watch(on_progress=show, stop=stop)
            outcomes, hardware = route_and_fit(problem, options, watch, processes=True)
        write_result(outcomes, arguments.output, hardware, options.independent)
    faults = [f"{f.name}: {fault}" for f in hardware.fittings for fault in f.faults]
    if not arguments.quiet:
        _say([*_some(faults), *summary_of(hardware, _FAILURES_SHOWN)])
        _say(_summary(outcomes, time.monotonic() - began, arguments.output))
    complete = sum(bool(o.route) for o in outcomes) == len(problem.connections)
    return ALL_GOOD if complete and not faults else NOT_ALL


def _check(arguments: argparse.Namespace) -> int:
    problem = _problem(arguments)
    outcomes, listed, _ = read_whole_result(arguments.result, problem)
    with _progress(arguments.quiet) as show:
        from WaveguideRouter.check.checker import check_result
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
    notes = summary_of(hardware)
    if notes and listed is None:
        notes.insert(0, "The result lists no hardware, so it was fitted for this check.")
    _say(lines if arguments.quiet else [*lines, *notes, summary + "."])
    return NOT_ALL if lines or (absent and not outcomes) else ALL_GOOD


def _report(arguments: argparse.Namespace) -> int:
    problem = _problem(arguments)
    outcomes, hardware, independent = read_whole_result(arguments.result, problem)
    with _progress(arguments.quiet) as show:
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
    _say([*_some(lines, "report"), *([] if arguments.quiet else [summary])])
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


def _say(lines: list[str]) -> None:
    try:
        print("".join(line + "\n" for line in lines), end="", flush=True)
    except BrokenPipeError:  # piped into `head`; the exit status must still be true
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _progress(quiet: bool) -> Iterator[Callable[[float, str], None]]:
    """Shows the latest report on a clock, so that short work is silent and long work never is."""
    latest, began, done = [(0.0, "starting")], time.monotonic(), threading.Event()
    on_terminal = sys.stderr.isatty()

    def tick() -> None:
        pause, width = 0.5 if on_terminal else 2.0, 0
        while not done.wait(pause):
            share, text = latest[0]
            line = f"[{share:4.0%} {time.monotonic() - began:4.0f} s] {text}"
            if on_terminal:
                line = line[: shutil.get_terminal_size().columns - 1]
                print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
                pause, width = 0.2, len(line)
            else:
                print(line, file=sys.stderr, flush=True)
                pause = min(10.0, pause + 1)
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)

    clock = threading.Thread(target=tick, daemon=True)
    if not quiet:
        clock.start()
    try:
        yield lambda share, text: latest.__setitem__(0, (share, text))
    finally:
        done.set()
        if not quiet:
            clock.join()


@contextmanager
def _stopping_on_interrupt(stop: threading.Event) -> Iterator[None]:
    """The first Ctrl-C ends the search and keeps its routes; the second ends the program."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def handle(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()
        os.write(2, b"\nStopping, to write what is routed. Ctrl-C again writes nothing.\n")

    previous = signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Version(argparse.Action):
    """Looks the version up only when asked, which keeps the start quick."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib import metadata
        from xml.etree import ElementTree

        try:
            version = metadata.version("WaveguideRouter")
        except metadata.PackageNotFoundError:  # a clone, as in FreeCAD's Mod folder
            version = ElementTree.parse(PACKAGE.parent / "package.xml").findtext("{*}version", "")
        print("WaveguideRouter", version)
        parser.exit()


def _positive(kind: type[int] | type[float]) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = kind(text)
        except ValueError:
            value = 0
        if not 0 < value < math.inf:
            what = "a whole number" if kind is int else "a number"
            raise argparse.ArgumentTypeError(f"expected {what} above 0, found {text!r}")
        return value

    return parse


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="python -m WaveguideRouter",
        description="Route rigid rectangular waveguides.",
        epilog="Exit status: 0 all routed or valid, 1 not all, 2 bad input.",
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Callable[..., int], text: str) -> Callable[..., object]:
        own = commands.add_parser(name, help=text, description=text.capitalize() + ".")
        own.set_defaults(run=run)
        add = own.add_argument
        add("problem", metavar="PROBLEM", help="a problem file")
        add("--independent", action="store_true", help="treat each connection as the only one")
        add("-q", "--quiet", action="store_true", help="show no progress and no summary")
        add("--flanges", action="store_true", help="with flanges and brackets on every waveguide")
        add("--frequency", type=_positive(float), metavar="GHZ", help="default: mid-band")
        add("--material", metavar="NAME", help="of the walls (default: aluminium)")
        return add

    add = command("route", _route, "route the connections of a problem")
    add("-o", "--output", required=True, metavar="RESULT", help="the result file to write")
    add("--only", nargs="+", action="extend", metavar="NAME", help="route just these connections")
    add("--time-limit", type=_positive(float), metavar="S", help="seconds per connection")
    add("--memory-limit", type=_positive(float), metavar="MB", help="megabytes per connection")
    add("--jobs", type=_positive(int), metavar="N", help="cores to use (default: all)")
    add(
        "--method", type=str.lower, choices=METHODS, default="auto", metavar="M", help="%(choices)s"
    )
    add("--heuristic", type=str.lower, choices=HEURISTICS, metavar="H", help="%(choices)s")
    add("--weight", type=_positive(float), metavar="W", help="the heuristic's weight")
    add("--beam-width", type=_positive(int), metavar="N", help="plans kept by a beam search")
    add("--bundling", type=_positive(float), metavar="COST", help="per mm without a neighbour")
    add(
        *("--minimise-loss", "--minimize-loss"),
        action="store_const",
        const=True,
        dest="minimise",
        help="route for the least loss, not the least cost",
    )

    add = command("check", _check, "check the routes of a result against the rules")
    add("result", metavar="RESULT", help="a result file")

    add = command("report", _report, "write the parts list, bending tables, losses and a report")
    add("result", metavar="RESULT", help="a result file")
    add("-o", "--output", required=True, metavar="FOLDER", help="the folder to write into")
    add_commands(commands)
    return parser
