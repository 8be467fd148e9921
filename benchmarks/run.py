"""Runs routing methods side by side on the benchmark problems."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import platform
import sys
import time
from pathlib import Path

from benchmarks import harness, rows, tables, targets
from benchmarks.rows import Job
from benchmarks.suites import AUTO, FOLDER, FULL_LIMIT, SUITES, Case, Effort, options_of, sampled
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.published import methods

_OTHER_EFFORT = Effort(6, 10)  # for a method that is not among a suite's baselines
_EVERY_METHOD = [
    AUTO,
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
    if not arguments.suites:
        arguments.suites = [*SUITES, *(harness.SUITES if arguments.all else ["harness"])]
    jobs, files = plan(arguments), _harnesses(arguments)
    if not jobs and not files:
        sys.exit("Nothing to run: no method fits a chosen case")
    arguments.output.mkdir(parents=True, exist_ok=True)
    for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
        os.environ[f"{library}_NUM_THREADS"] = "1"
    status = _single_routes(arguments, jobs) if jobs else 0
    return status or (_whole_harnesses(arguments, files) if files else 0)


def _whole_harnesses(arguments: argparse.Namespace, files: list[str]) -> int:
    path = arguments.output / "harness.jsonl"
    runs, whole = harness.run_all(files, path, arguments.resume, arguments.redo)
    report = f"{harness.report(runs)}On: {_machine()}.\n"
    (arguments.output / "harness.md").write_text(report, encoding="utf-8")
    print(f"\n{report}")
    return int(not whole)


def _harnesses(arguments: argparse.Namespace) -> list[str]:
    if AUTO not in (arguments.methods or [AUTO]):
        return []
    files = dict.fromkeys(f for name in arguments.suites for f in harness.SUITES.get(name, ()))
    return [file for file in files if any(text in file for text in arguments.only)]


def _single_routes(arguments: argparse.Namespace, jobs: dict[Job, list[Case]]) -> int:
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
    if measured:
        groups = tables.grouped(measured)
        report = _report(groups, resumed=len(done.intersection(wanted)))
        (arguments.output / "report.md").write_text(report, encoding="utf-8")
        tables.plot(groups, arguments.output / "solved.png")
        print(f"\n{report}\nThe report, the plot and the rows are in {arguments.output}")
    return int(not whole or any(row.status == "invalid" for row in measured))


def plan(arguments: argparse.Namespace) -> dict[Job, list[Case]]:
    jobs = {}
    for name in filter(SUITES.__contains__, arguments.suites):
        suite = SUITES[name]
        cases = [c for c in suite.cases() if any(text in "/".join(c) for text in arguments.only)]
        chosen = arguments.methods or (_EVERY_METHOD if arguments.all else [AUTO, *suite.baselines])
        for method in chosen if cases else ():
            effort = _effort(arguments, method, suite.baselines.get(method, _OTHER_EFFORT))
            try:
                problem = read_problem(FOLDER / f"{cases[0].file}.json")
                methods.validate(options_of(method, effort.limit), problem)
            except ValueError as error:
                if arguments.methods:
                    print(f"Not on {name}: {error}", file=sys.stderr)
                continue
            for seed in (None, *range(1, arguments.turned + 1)):
                jobs[Job(name, seed, method, effort.limit)] = sampled(cases, effort.sample)
    return jobs


def _effort(arguments: argparse.Namespace, method: str, usual: Effort) -> Effort:
    if method == AUTO:
        return Effort(None, None)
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
        spawn = multiprocessing.get_context("spawn")
        process = spawn.Process(target=_measure, args=(job, cases, path), daemon=True)
        process.start()
        try:
            process.join()
        except KeyboardInterrupt:
            process.kill()
            print("\nInterrupted; --resume goes on from here")
            return False
        print(" FAILED" if process.exitcode else f", {time.perf_counter() - began:.0f} s")
        whole &= not process.exitcode
    return whole


def _measure(job: Job, cases: list[Case], path: Path) -> None:
    from benchmarks.measure import measure_all  # the parent stays small

    measure_all(job, cases, path)


def _report(groups: tables.Groups, resumed: int) -> str:
    notes = [
        f"One core of: {_machine()}.",
        "Each method ran on the number of cases under Solved, which may be a sample.",
        "Cost is over the reference. A time-out counts as its limit, which makes a ratio '≥'.",
        "Ratios are of total times on the same cases; 'open' needs a longer --time-limit.",
    ]
    if resumed:
        notes.append(f"{resumed} rows come from an earlier run.")
    return "\n\n".join([tables.comparison(groups), targets.scorecard(groups), "\n".join(notes), ""])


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
    add("--suites", nargs="+", choices=[*SUITES, *harness.SUITES])
    add("--methods", nargs="+", metavar="METHOD[:HEURISTIC[:WEIGHT]]")
    add("--only", nargs="+", default=[""], metavar="TEXT", help="in a case's FILE/CONNECTION")
    add("--sample", type=int, metavar="N", help="cases for a published method; 0 for all")
    add("--time-limit", type=float, metavar="S", help="per case, for a published method")
    add("--turned", type=int, default=1, metavar="N", help="turned and shifted copies (1)")
    add("--all", action="store_true", help="every method on every case, with a limit of 180 s")
    add("--resume", action="store_true", help="keep the rows that earlier runs saved")
    add("--redo", nargs="+", default=[], metavar="METHOD", help="resume, but measure these again")
    add("--output", type=Path, default=FOLDER.parent / "build" / "bench", metavar="FOLDER")
    return parser


if __name__ == "__main__":
    sys.exit(main())
