"""Runs routing methods side by side on the benchmark problems."""

from __future__ import annotations

import argparse
import os
import platform
import sys
import time
from pathlib import Path

from benchmarks import (
    harness,
    harness_tables,
    harness_targets,
    in_freecad,
    release,
    rows,
    tables,
    targets,
)
from benchmarks.harness import Task
from benchmarks.processes import PROJECT
from benchmarks.rows import Job
from benchmarks.suites import (
    AUTO,
    FOLDER,
    FULL_LIMIT,
    RELEASE,
    SUITES,
    WHOLE,
    Case,
    Effort,
    options_of,
    sampled,
)
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.published import methods

_OTHER_EFFORT = Effort(6, 10)  # for a method that is not among a suite's baselines
_EVERY_SUITE = [*SUITES, *harness.SUITES, in_freecad.SUITE]
_LONG_SUITES = ["harness-1000"]
_EVERY_METHOD = [
    AUTO,
    RELEASE,
    "milp",
    *(
        f"{method}:{heuristic}"
        + (f":{methods.default_weight(heuristic):g}" if method == "weighted-astar" else "")
        for method in methods.SEARCHES
        for heuristic in methods.HEURISTICS
    ),
]


def main(argv: list[str] | None = None) -> int:
    """Exit status 1 means an invalid route or a crash; a missed target is only printed."""
    arguments = _parser().parse_args(argv)
    arguments.output = arguments.output.resolve()  # the release runs in another folder
    if not arguments.suites:
        arguments.suites = [s for s in _EVERY_SUITE if arguments.all or s not in _LONG_SUITES]
    jobs, tasks, freecad = plan(arguments), plan_whole(arguments), _wants_freecad(arguments)
    if not (jobs or tasks or freecad):
        sys.exit("Nothing to run: no method fits a chosen case")
    arguments.output.mkdir(parents=True, exist_ok=True)
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{library}_NUM_THREADS"] = "1"

    routers = {job.method for job in jobs} | {t.router for some in tasks.values() for t in some}
    if AUTO in routers:
        PROJECT.compile()
    no_release = _why_no_release() if RELEASE in routers else ""
    jobs = {job: c for job, c in jobs.items() if not (no_release and job.method == RELEASE)}
    parts: list[tuple[str, bool]] = []
    try:
        if jobs:
            parts.append(_single_routes(arguments, jobs, no_release))
        if tasks or freecad:
            parts.append(_whole_problems(arguments, tasks, no_release))
    except KeyboardInterrupt:
        parts.append(("Interrupted; --resume goes on from here", False))
    for report, _ in parts:
        print(f"\n{report}")
    print(f"The reports and the rows are in {arguments.output}")
    return int(not all(sound for _, sound in parts))


def _why_no_release() -> str:
    try:
        release.unpack()
    except release.Unavailable as error:
        return str(error)
    release.CHECKOUT.compile()
    return ""


def _wants_freecad(arguments: argparse.Namespace) -> bool:
    chosen = in_freecad.SUITE in arguments.suites and AUTO in (arguments.methods or [AUTO])
    return chosen and any(text in in_freecad.SUITE for text in arguments.only)


def plan_whole(arguments: argparse.Namespace) -> dict[str, list[Task]]:
    def chosen(task: Task) -> bool:
        named = not arguments.methods or task.router in arguments.methods
        return named and any(text in task.file for text in arguments.only)

    suites = {
        name: list(filter(chosen, harness.SUITES[name](arguments.fresh, arguments.turned)))
        for name in arguments.suites
        if name in harness.SUITES
    }
    return {name: tasks for name, tasks in suites.items() if tasks}


def _whole_problems(
    arguments: argparse.Namespace, suites: dict[str, list[Task]], no_release: str
) -> tuple[str, bool]:
    """The report, and whether all was measured and valid."""
    tasks = dict.fromkeys(task for some in suites.values() for task in some)
    possible = [task for task in tasks if not (no_release and task.router == RELEASE)]
    path = arguments.output / "harness.jsonl"
    runs, sound = harness.run_all(possible, path, arguments.resume, arguments.redo)
    lines = [["Problems", "Target", "Measured"]]
    for name, some in suites.items():
        lines += [n for n in harness_targets.lines(name, some, runs, no_release) if n not in lines]
    if _wants_freecad(arguments):
        inside, finished = in_freecad.measure()
        lines, sound = lines + inside, sound and finished
    notes = f"On: {_machine()}. The release is {release.COMMIT}.\n"
    report = "\n\n".join(filter(None, [harness_tables.report(runs), tables.markdown(lines), notes]))
    (arguments.output / "harness.md").write_text(report, encoding="utf-8")
    return report, sound


def _single_routes(
    arguments: argparse.Namespace, jobs: dict[Job, list[Case]], no_release: str
) -> tuple[str, bool]:
    """The report, and whether all was measured and valid."""
    path = arguments.output / "rows.jsonl"
    kept = [row for row in rows.load(path) if row.method not in arguments.redo]
    kept = kept if arguments.resume or arguments.redo else []
    if path.exists():
        path.replace(path.with_name("previous.jsonl"))
    rows.append(path, kept)

    done = {(row.job, row.case) for row in kept}
    whole = _run({j: [c for c in cases if (j, c) not in done] for j, cases in jobs.items()}, path)
    saved = {(row.job, row.case): row for row in rows.load(path)}
    wanted = [(job, case) for job, cases in jobs.items() for case in cases]
    measured = [saved[key] for key in wanted if key in saved]
    if not measured:
        return "No single route was measured.", False
    groups = tables.grouped(measured)
    report = _report(groups, len(done.intersection(wanted)), no_release)
    (arguments.output / "report.md").write_text(report, encoding="utf-8")
    tables.plot(groups, arguments.output / "solved.png")
    return report, whole and not any(row.status == "invalid" for row in measured)


def plan(arguments: argparse.Namespace) -> dict[Job, list[Case]]:
    jobs = {}
    for name in filter(SUITES.__contains__, arguments.suites):
        suite = SUITES[name]
        cases = [c for c in suite.cases() if any(text in "/".join(c) for text in arguments.only)]
        chosen = arguments.methods or (_EVERY_METHOD if arguments.all else [AUTO, *suite.baselines])
        for method in chosen if cases else ():
            if method in (harness.GRID, harness.ONE_BY_ONE):
                continue
            effort = _effort(arguments, method, suite.baselines.get(method, _OTHER_EFFORT))
            try:
                problem = read_problem(FOLDER / f"{cases[0].file}.json")
                if method != RELEASE:
                    methods.validate(options_of(method, effort.limit), problem)
            except ValueError as error:
                if arguments.methods:
                    print(f"Not on {name}: {error}", file=sys.stderr)
                continue
            for seed in (None, *range(1, arguments.turned + 1)):
                jobs[Job(name, seed, method, effort.limit)] = sampled(cases, effort.sample)
    return jobs


def _effort(arguments: argparse.Namespace, method: str, usual: Effort) -> Effort:
    if method in (AUTO, RELEASE):
        return WHOLE
    if arguments.all:
        usual = Effort(None, FULL_LIMIT)
    sample = usual.sample if arguments.sample is None else arguments.sample or None
    return Effort(sample, arguments.time_limit or usual.limit)


def _run(jobs: dict[Job, list[Case]], path: Path) -> bool:
    """One after the other, each in a fresh process with one thread. False if any fell short."""
    whole = True
    for job, cases in jobs.items():
        if not cases:
            continue
        label = f"{job.suite}, {tables.copy_name(job.seed)}, {job.method}"
        print(f"{label}: {len(cases)} cases", end="", flush=True)
        began = time.perf_counter()
        try:
            if job.method == RELEASE:
                release.measure_all(job, cases, path)
            else:
                PROJECT.call("benchmarks.measure:measure_all", job, cases, path)
            print(f", {time.perf_counter() - began:.0f} s")
        except ChildProcessError as error:
            print(f" FAILED: {error}")
            whole = False
    return whole


def _report(groups: tables.Groups, resumed: int, no_release: str) -> str:
    notes = [
        f"One core of: {_machine()}.",
        "Each method ran on the number of cases under Solved, which may be a sample.",
        "Cost is over the reference. A time-out counts as its limit, which makes a ratio '≥'.",
        "Ratios are of total times on the same cases; 'open' needs a longer --time-limit.",
        "Beside the release, 'open' means slower by no more than timings vary.",
    ]
    if resumed:
        notes.append(f"{resumed} rows come from an earlier run.")
    scorecard = targets.scorecard(groups, no_release)
    return "\n\n".join([tables.comparison(groups), scorecard, "\n".join(notes), ""])


def _machine() -> str:
    return f"{platform.platform()}, {_processor()}, Python {platform.python_version()}"


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.run", description=__doc__)
    add = parser.add_argument
    add("--suites", nargs="+", choices=_EVERY_SUITE)
    add("--methods", nargs="+", metavar="METHOD[:HEURISTIC[:WEIGHT]]")
    add("--only", nargs="+", default=[""], metavar="TEXT", help="in a case's FILE/CONNECTION")
    add("--sample", type=int, metavar="N", help="cases for a published method; 0 for all")
    add("--time-limit", type=float, metavar="S", help="per case, for a published method")
    add("--turned", type=int, default=1, metavar="N", help="turned and shifted copies (1)")
    add("--fresh", type=int, default=1, metavar="N", help="fresh problems of each kind (1)")
    add("--all", action="store_true", help="every method on every case, with a limit of 180 s")
    add("--resume", action="store_true", help="keep the rows that earlier runs saved")
    add("--redo", nargs="+", default=[], metavar="METHOD", help="resume, but measure these again")
    add("--output", type=Path, default=FOLDER.parent / "build" / "bench", metavar="FOLDER")
    return parser


if __name__ == "__main__":
    sys.exit(main())
