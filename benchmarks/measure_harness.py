"""Measures one method on one whole problem. It runs in a process of its own."""

from __future__ import annotations

import hashlib
import os
import tempfile
import time
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from benchmarks import release
from benchmarks.grid_router import route_on_grid
from benchmarks.harness import (
    COMMAND,
    FEW_DESIGNS,
    GRID,
    LAYOUT,
    ONE_BY_ONE,
    ONE_JOB,
    QUICK,
    RELEASE_COMMAND,
    THOROUGH,
    WORKSHOP,
    Run,
    Task,
)
from benchmarks.processes import PROJECT, peak_megabytes
from benchmarks.variations import turned
from WaveguideRouter.check.cover import covered_units
from WaveguideRouter.fabrication.parts import equal_brackets
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.files.result import read_result
from WaveguideRouter.harness.one_by_one import route_one_by_one
from WaveguideRouter.harness.workers import cores
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.pipeline import adjusted, check_result, load_layout, load_router, solve
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.scene import Scene

Value = TypeVar("Value")
_HARDWARE: dict[str, Any] = {WORKSHOP: {"access": True, "bracket_cost": 200.0, "cover_cost": 200.0}}
_HARDWARE[FEW_DESIGNS] = _HARDWARE[WORKSHOP] | {"design_cost": 200.0}
_CHECKOUTS = dict.fromkeys((COMMAND, *_HARDWARE), PROJECT) | {RELEASE_COMMAND: release.CHECKOUT}
_SETTINGS: dict[str, dict[str, Any]] = {
    ONE_JOB: {"jobs": 1},
    QUICK: {"effort": "quick"},
    THOROUGH: {"effort": "thorough"},
}


def measure(task: Task, path: Path) -> Run:
    """Loading the compiled code comes before the clock starts, and checking after it stops."""
    given = adjusted(read_problem(path), task.flanges)
    problem = replace(given, hardware=replace(given.hardware, **_HARDWARE.get(task.method, {})))
    if task.seed is not None:
        problem = turned(given, task.seed + zlib.crc32(task.file.encode()))
    jobs = 1 if task.method in (ONE_BY_ONE, GRID, ONE_JOB) else cores()
    if task.method == LAYOUT:
        problem, result, seconds, cpu = _laid_out(path)
        peak = None
    elif task.method in _CHECKOUTS:
        result, seconds, cpu = _on_command_line(task, path, problem)
        peak = None
    else:
        result, seconds, cpu = _timed(_router(task.method, problem))
        peak = peak_megabytes(workers=jobs if jobs > 1 else 0)

    invalid = {violation.name for violation in check_result(problem, result)}
    valid = {name: route for name, route in result.routes.items() if name not in invalid}
    hardware, witness = result.hardware, path.with_suffix(".witness.json")
    fittings = hardware.fittings if hardware and hardware.bracketed else ()
    brackets = hardware.brackets if hardware else ()
    covered = covered_units(problem, result.routes) if brackets else {}
    return Run(
        **task._asdict(),
        jobs=jobs,
        costs={name: route.cost(problem.rules.cost_per_mm) for name, route in valid.items()},
        invalid=len(invalid),
        seconds=seconds,
        cpu_seconds=cpu,
        peak_megabytes=peak,
        size=len(problem.connections),
        witness=read_result(witness, given).cost if witness.exists() else None,
        fitted=sum(bool(fitting.flange and not fitting.faults) for fitting in fittings),
        digest=hashlib.sha256(repr((result.routes, hardware)).encode()).hexdigest(),
        brackets=len(brackets),
        designs=len(equal_brackets(brackets)),
        unsupported=sum(len(fitting.unsupported) for fitting in fittings),
        covered=sum(map(bool, covered.values())) / max(len(covered), 1),
    )


def _router(method: str, problem: Problem) -> Callable[[], Result]:
    """Loads the compiled code, and returns the call to time."""
    if method == GRID:
        route_on_grid(problem, orders=1)
        return partial(route_on_grid, problem)
    load_router()
    if method == ONE_BY_ONE:
        return partial(_one_by_one, problem)
    return partial(solve, problem, processes=True, **_SETTINGS.get(method, {}))


def _one_by_one(problem: Problem) -> Result:
    scene = Scene(problem)
    outcomes = route_one_by_one(
        problem, lambda c, guides, _: route_connection(c, scene, guides), Options(), Watch(), {}
    )
    return Result(outcomes)


def _on_command_line(task: Task, path: Path, problem: Problem) -> tuple[Result, float, float]:
    """The clock runs over the whole command, from starting Python to writing the result."""
    checkout = _CHECKOUTS[task.method]
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "result.json"
        if task.method in _HARDWARE:
            write_problem(problem, path := Path(folder) / "problem.json")
        command = "-m", "WaveguideRouter", "route", path, "-o", output, "--quiet"
        flags = ["--flanges"] * task.flanges
        _, seconds, cpu = _timed(partial(checkout.python, *command, *flags))
        return read_result(output, problem), seconds, cpu


def _laid_out(path: Path) -> tuple[Problem, Result, float, float]:
    load_router()
    load_layout()
    with tempfile.TemporaryDirectory() as folder:
        new, output = Path(folder) / "problem.json", Path(folder) / "result.json"
        command = "-m", "WaveguideRouter", "layout", path, "-o", new, "--result", output
        _, seconds, cpu = _timed(
            partial(PROJECT.python, *command, "--flanges", "--quiet", quiet=True)
        )
        problem = adjusted(read_problem(new), flanges=True)
        return problem, read_result(output, problem), seconds, cpu


def _timed(work: Callable[[], Value]) -> tuple[Value, float, float]:
    """With the seconds on the clock, and the processor time of this process and its children."""
    began, spent = time.perf_counter(), sum(os.times()[:4])
    value = work()
    return value, time.perf_counter() - began, sum(os.times()[:4]) - spent
