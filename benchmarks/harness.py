"""The suites whose problems are routed as a whole, and the running of them."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import NamedTuple

from benchmarks import release
from benchmarks.make_crowded import KINDS
from benchmarks.processes import PROJECT
from benchmarks.suites import AUTO, FOLDER, RELEASE, references
from benchmarks.tables import copy_name

ONE_BY_ONE, GRID = "one-by-one", "grid"
# After the colon stands how the router is run, where that is not `solve` with its defaults.
COMMAND, RELEASE_COMMAND = f"{AUTO}:command", f"{RELEASE}:command"
ONE_JOB, QUICK, THOROUGH = f"{AUTO}:1-job", f"{AUTO}:quick", f"{AUTO}:thorough"
# On the command line, with access and with prices for brackets and covered units; and for designs.
WORKSHOP, FEW_DESIGNS = f"{AUTO}:workshop", f"{AUTO}:few-designs"
LAYOUT = f"{AUTO}:layout"  # the command of that name

GIVEN, FRESH = "crowded/", "fresh/"  # how the names of their files begin
REPEATER, TEN_REPEATERS = "repeater-504", "made/repeater-5040"
FRESH_REPEATER = "made/repeater-504-"  # and its seed
SIGNAL = "signal/"  # and a name that `signal_limits.write` knows
FREE_BAY, FREE_REPEATER = "repeater-47-free", "made/repeater-504-free"
FRESH_BAY = "made/repeater-47-free-"  # and its seed
SMALL_CASES = "harness-40", "repeater-47"


class Task(NamedTuple):
    file: str
    method: str
    seed: int | None = None  # of the turned copy

    @property
    def router(self) -> str:
        return self.method.partition(":")[0]

    @property
    def flanges(self) -> bool:
        return "repeater" in self.file


@dataclass(frozen=True)
class Run:
    file: str
    method: str
    jobs: int
    costs: dict[str, float]  # of the valid routes
    invalid: int
    seconds: float
    cpu_seconds: float  # of all its processes
    peak_megabytes: float | None  # each worker process counts as the largest
    size: int  # the number of connections
    seed: int | None = None
    witness: float | None = None  # its total cost
    fitted: int = 0  # the guides that have their flanges and brackets without a fault
    digest: str = ""  # of the routes and the hardware
    brackets: int = 0
    designs: int = 0  # of the brackets
    unsupported: int = 0  # spans
    covered: float = 0.0  # the share of the units

    @property
    def task(self) -> Task:
        return Task(self.file, self.method, self.seed)

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    @property
    def complete(self) -> bool:
        return len(self.costs) == self.size


def _each(files: Collection[str], *methods: str) -> list[Task]:
    return [Task(file, method) for file in files for method in methods]


def _crowded(fresh: int, turned: int) -> list[Task]:
    witnesses = sorted(FOLDER.glob(f"{GIVEN}*.witness.json"))
    files = [GIVEN + path.name.removesuffix(".witness.json") for path in witnesses]
    files += [f"{FRESH}{kind}-{seed}" for kind in KINDS for seed in range(1, fresh + 1)]
    copies = [(GRID, None), *((AUTO, seed) for seed in (None, *range(1, turned + 1)))]
    return [Task(file, *copy) for file in files for copy in copies]


def _workshop(fresh: int, _: int) -> list[Task]:
    files = [REPEATER, *(f"{FRESH_REPEATER}{seed}" for seed in range(1, fresh + 1))]
    return _each(files, WORKSHOP, FEW_DESIGNS, RELEASE_COMMAND)


def _signal(fresh: int, _: int) -> list[Task]:
    names = ["47-limit", "47-gentle", "504-limit", "504-plain"]
    names += [f"phase-{seed}" for seed in range(1, fresh + 2)]
    return _each([SIGNAL + name for name in names], AUTO)


def _layout(fresh: int, _: int) -> list[Task]:
    bays = [FREE_BAY, *(f"{FRESH_BAY}{seed}" for seed in range(1, fresh + 1))]
    return _each([*bays, FREE_REPEATER], COMMAND, LAYOUT)


# Each takes the number of fresh problems of a kind, and the number of turned copies.
SUITES: dict[str, Callable[[int, int], list[Task]]] = {
    "harness": lambda *_: _each(("harness-40", "harness-200"), AUTO, RELEASE, ONE_BY_ONE),
    "harness-1000": lambda *_: _each(("harness-40", "harness-1000"), AUTO, RELEASE, ONE_BY_ONE),
    "crowded": _crowded,
    "settings": lambda *_: _each(SMALL_CASES, AUTO, ONE_JOB, QUICK, THOROUGH),
    "repeater": lambda *_: _each([REPEATER], COMMAND, RELEASE_COMMAND),
    "ten-repeaters": lambda *_: _each([REPEATER, TEN_REPEATERS], AUTO),
    "workshop": _workshop,
    "signal": _signal,
    "layout": _layout,
}


def run_all(
    tasks: list[Task], path: Path, resume: bool, redo: Collection[str]
) -> tuple[list[Run], bool]:
    """Each in a fresh process. Also says whether every one was measured, and valid."""
    kept = [run for run in load(path) if run.task.router not in redo] if resume or redo else []
    path.write_text("".join(map(_line, kept)))
    done, problems = {run.task for run in kept}, {}
    for task in (task for task in tasks if task not in done):
        print(f"{task.file}, {copy_name(task.seed)}, {task.method}", end="", flush=True)
        try:
            if task.file not in problems:
                problems[task.file] = _problem_file(task.file, path.parent)
            run = _measured(task, problems[task.file])
        except ChildProcessError as error:
            print(f" FAILED: {error}")
            continue
        print(f": {len(run.costs)}/{run.size} at {run.cost:.0f}, {run.seconds:.1f} s", flush=True)
        with path.open("a") as saved:
            saved.write(_line(run))
    runs = [run for run in load(path) if run.task in tasks]
    return runs, len(runs) == len(tasks) and not any(run.invalid for run in runs)


def load(path: Path) -> list[Run]:
    lines = path.read_text().splitlines(keepends=True) if path.exists() else []
    return [Run(**json.loads(line)) for line in lines if line.endswith("\n")]


def _line(run: Run) -> str:
    return json.dumps(asdict(run)) + "\n"


def _problem_file(file: str, output: Path) -> Path:
    """One that is not given is made, and left in the output folder."""
    made = output / f"{file}.json"
    if file == TEN_REPEATERS:
        PROJECT.call("benchmarks.make_repeaters:write", made, 1, 8, 10)
    elif file == FREE_REPEATER or file.startswith(FRESH_BAY):
        seed = file.rpartition("-")[2]
        PROJECT.call(
            "benchmarks.make_repeaters:write_free", made, int(seed) if seed.isdigit() else None
        )
    elif file.startswith(FRESH_REPEATER):
        PROJECT.call("benchmarks.make_repeaters:write", made, int(file.rpartition("-")[2]))
    elif file.startswith(SIGNAL):
        PROJECT.call("benchmarks.signal_limits:write", file.removeprefix(SIGNAL), made)
    elif file.startswith(FRESH):
        kind, _, seed = file.removeprefix(FRESH).rpartition("-")
        PROJECT.call("benchmarks.make_crowded:write", kind, int(seed), made)
    else:
        return FOLDER / f"{file}.json"
    return made


def _measured(task: Task, problem: Path) -> Run:
    if task.method == RELEASE:
        fields = release.measure_harness(task.file)
        fields.update(method=RELEASE, size=len(references()[task.file]))
        return Run(**fields)
    run: Run = PROJECT.call("benchmarks.measure_harness:measure", task, problem)
    return run
