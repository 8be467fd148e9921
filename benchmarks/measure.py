"""Measures one method on one suite. It runs in a process of its own, to get its peak memory."""

from __future__ import annotations

import importlib
import time
import zlib
from dataclasses import asdict, replace
from functools import lru_cache
from pathlib import Path

from benchmarks.processes import peak_megabytes
from benchmarks.rows import Job, Row, append
from benchmarks.suites import AUTO, FOLDER, SUITES, Case, options_of, references
from benchmarks.variations import turned
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.pipeline import load_router, solve


def measure_all(job: Job, cases: list[Case], path: Path) -> None:
    load_router()
    solve(Problem())  # it imports some modules on its first call
    if job.method != AUTO:
        importlib.import_module("WaveguideRouter.published.routing")  # start-up is not timed
    for case in cases:
        append(path, [measure(job, case)])


def measure(job: Job, case: Case) -> Row:
    """The clock runs over all that one route needs: its scene or cells, search and check."""
    whole = _problem(job.suite, case.file, job.seed)
    (connection,) = (c for c in whole.connections if c.name == case.connection)
    problem = replace(whole, connections=(connection,))
    moments: list[float] = []
    watch = Watch(on_route=lambda outcome: moments.append(time.perf_counter()))
    options = options_of(job.method, job.limit)
    began = time.perf_counter()
    if job.method == AUTO:
        (outcome,) = solve(problem, **vars(options), **vars(watch)).outcomes
    else:  # directly, so that a baseline is not charged for the default router's scene
        from WaveguideRouter.published.routing import route_published

        outcome = route_published(connection, problem, (), options, watch)
    seconds = time.perf_counter() - began

    status, cost, first = outcome.status.value, None, None
    if outcome.route is not None and Checker(problem).check(connection, outcome.route):
        status = "invalid"
    elif outcome.route is not None:
        cost = outcome.route.cost(problem.rules.cost_per_mm)
        first = moments[0] - began if moments else seconds
    return Row(
        **asdict(job),
        **case._asdict(),
        status=status,
        cost=cost,
        reference=references()[case.file][case.connection],
        seconds=seconds,
        first_seconds=first,
        peak_megabytes=peak_megabytes(),
    )


@lru_cache(maxsize=1)
def _problem(suite: str, file: str, seed: int | None) -> Problem:
    problem = SUITES[suite].vary(read_problem(FOLDER / f"{file}.json"))
    return problem if seed is None else turned(problem, seed + zlib.crc32(file.encode()))
