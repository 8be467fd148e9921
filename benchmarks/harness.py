"""Whole harnesses: the default router beside plain one-by-one routing."""

from __future__ import annotations

import json
import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Collection
from dataclasses import asdict, dataclass
from pathlib import Path

from benchmarks.suites import AUTO, FOLDER, references
from benchmarks.tables import duration, markdown, percent

SUITES = {"harness": ("harness-40", "harness-200"), "harness-1000": ("harness-40", "harness-1000")}
ONE_BY_ONE = "one-by-one"


@dataclass(frozen=True)
class Run:
    file: str
    method: str
    jobs: int
    costs: dict[str, float]  # of the valid routes
    invalid: int
    seconds: float
    cpu_seconds: float  # of all its processes
    peak_megabytes: float  # each worker process counts as the largest

    @property
    def size(self) -> int:
        return len(references()[self.file])


def run_all(
    files: list[str], path: Path, resume: bool, redo: Collection[str]
) -> tuple[list[Run], bool]:
    """Each in a fresh process. Also says whether every one was measured, and valid."""
    kept = [run for run in load(path) if run.method not in redo] if resume or redo else []
    path.write_text("".join(map(_line, kept)))
    wanted = [(file, method) for file in files for method in (AUTO, ONE_BY_ONE)]
    for file, method in wanted:
        if not any((run.file, run.method) == (file, method) for run in kept):
            print(f"{file}, {method}", flush=True)
            spawn = multiprocessing.get_context("spawn")
            process = spawn.Process(target=_measure, args=(file, method, path))
            process.start()
            try:
                process.join()
            except KeyboardInterrupt:
                process.kill()
                print("Interrupted; --resume goes on from here")
                break
    runs = [run for run in load(path) if (run.file, run.method) in wanted]
    return runs, len(runs) == len(wanted) and not any(run.invalid for run in runs)


def load(path: Path) -> list[Run]:
    lines = path.read_text().splitlines(keepends=True) if path.exists() else []
    return [Run(**json.loads(line)) for line in lines if line.endswith("\n")]


def report(runs: list[Run]) -> str:
    lines = [
        [
            *("Harness", "Method", "Jobs", "Routed", "Cost", "Cost of those both routed"),
            *("Time", "Per waveguide: wall, CPU", "Against 40: wall, CPU", "Peak"),
        ]
    ]
    found = {(run.file, run.method): run for run in runs}
    for run in sorted(runs, key=lambda run: (run.size, run.method)):
        other = found.get((run.file, ONE_BY_ONE if run.method == AUTO else AUTO))
        small = found.get(("harness-40", run.method))
        ratios = zip(_each(run), _each(small), strict=True) if small else ()
        lines.append(
            [
                *(run.file, run.method, str(run.jobs)),
                f"{len(run.costs)}/{run.size}" + (f", {run.invalid} INVALID" * bool(run.invalid)),
                _excess(run, references()[run.file]),
                _excess(run, run.costs.keys() & other.costs.keys()) if other else "",
                duration(run.seconds),
                ", ".join(map(duration, _each(run))),
                ", ".join(f"{own / theirs:.2f}×" for own, theirs in ratios),
                f"{run.peak_megabytes:.0f} MB",
            ]
        )
    notes = [
        "Harness targets: all routed, at -5 % or less; at 1000, 2× at most and under 2000 MB.",
        "Cost is the total over the reference's; one left unrouted counts at its reference cost.",
        "Of those both routed, a method that left some out had their room to spare.",
    ]
    return "\n\n".join([markdown(lines), "\n".join(notes), ""])


def _each(run: Run) -> tuple[float, float]:
    return run.seconds / run.size, run.cpu_seconds / run.size


def _excess(run: Run, names: Collection[str]) -> str:
    reference = references()[run.file]
    total = sum(run.costs.get(name, reference[name]) for name in names)
    return percent(100 * (total / sum(reference[name] for name in names) - 1)) if names else ""


def _line(run: Run) -> str:
    return json.dumps(asdict(run)) + "\n"


def _measure(file: str, method: str, path: Path) -> None:
    # Imported here, so that the parent stays small.
    from WaveguideRouter.check.checker import check_routes
    from WaveguideRouter.files.problem import read_problem
    from WaveguideRouter.harness.one_by_one import route_one_by_one
    from WaveguideRouter.harness.workers import cores
    from WaveguideRouter.model.control import Options, Watch
    from WaveguideRouter.pipeline import solve
    from WaveguideRouter.search.router import route_connection
    from WaveguideRouter.search.warmup import warm_up
    from WaveguideRouter.space.scene import Scene

    problem, jobs = read_problem(FOLDER / f"{file}.json"), cores() if method == AUTO else 1
    warm_up()
    began, spent = time.perf_counter(), sum(os.times()[:4])
    if method == AUTO:
        outcomes = solve(problem, processes=True).outcomes
    else:
        scene = Scene(problem)
        outcomes = route_one_by_one(
            problem,
            lambda c, guides, _: route_connection(c, scene, guides),
            Options(),
            Watch(),
            {},
        )
    seconds, cpu = time.perf_counter() - began, sum(os.times()[:4]) - spent
    own, worker = (
        resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    invalid = {violation.name for violation in check_routes(problem, outcomes)}
    costs = {o.name: o.cost for o in outcomes if o.route and o.name not in invalid}
    peak = own + worker * jobs * (jobs > 1)
    with path.open("a") as saved:
        saved.write(_line(Run(file, method, jobs, costs, len(invalid), seconds, cpu, peak)))
