"""How long a search runs on after its time limit, and after Cancel.

`python -m benchmarks.stopping` interrupts each kind of long work at several moments.
"""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.suites import FOLDER
from benchmarks.tables import markdown
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.frames import frame_of, vector
from WaveguideRouter.model.hardware import HardwareRules
from WaveguideRouter.model.problem import Component, Connection, Port, Problem, Rules, Wall
from WaveguideRouter.pipeline import solve
from WaveguideRouter.search.warmup import warm_up
from WaveguideRouter.space.polytope import CUBE

_MOMENTS = (0.15, 0.5, 1.1, 2.0)  # seconds


def cases() -> Iterator[tuple[str, Problem, str]]:
    """Each with its method."""
    start, end = (
        Port((100, 300, 40), (1, 0, 0), (0, 1, 0)),
        Port((500, 300, 40), (-1, 0, 0), (0, 1, 0)),
    )
    facing = Connection("W", builtin_gauges()["WR75"], start, end)
    floor = Wall("Floor", ((0, 0, 0), (900, 0, 0), (900, 600, 0), (0, 600, 0)), (0, 0, 1), 220)
    too_little = replace(facing, length=400.05, length_tolerance=0.01)
    yield "A length that no plan has", Problem((too_little,)), "auto"
    yield "The same over a wall", Problem((too_little,), walls=(floor,)), "auto"
    bulkhead = Component("Bulkhead", CUBE * (10, 400, 300) + (300, 300, 0))
    yield "A closed bulkhead", Problem((facing,), walls=(floor,), components=(bulkhead,)), "auto"
    frame = frame_of((-3, 1, 2), (1, 5, 1))
    odd = replace(facing, end=Port((500, 500, 200), vector(frame[:, 2]), vector(frame[:, 1])))
    yield "Custom bends", Problem((odd,), Rules(custom_bends=True)), "auto"
    harness = read_problem(FOLDER / "harness-40.json")
    yield "A harness of 40", harness, "auto"
    hardware = HardwareRules(flanges=True, brackets=True, max_part=200, max_span=100)
    few = replace(harness, connections=harness.connections[:4], hardware=hardware)
    yield "Flanges and brackets", few, "auto"
    panel = read_problem(FOLDER / "panel-single.json")
    yield "Cells on a panel", replace(panel, connections=panel.connections[1:2]), "astar"
    free = read_problem(FOLDER / "free-b30.json")
    for method in ("astar", "milp"):
        yield "Free space", replace(free, connections=free.connections[2:3]), method


def after_limit(problem: Problem, method: str, limit: float) -> float:
    outcomes = solve(problem, method=method, time_limit=limit, jobs=1).outcomes
    return max(outcome.seconds for outcome in outcomes) - limit


def after_cancel(problem: Problem, method: str, moment: float) -> float:
    watch = Watch()
    timer = threading.Timer(moment, watch.stop.set)
    began = time.perf_counter()
    timer.start()
    solve(problem, method=method, jobs=1, **vars(watch))
    timer.cancel()
    return time.perf_counter() - began - moment


def main() -> int:
    warm_up()
    lines = [["Work", "Method", "Past the limit", "Past Cancel"]]
    for name, problem, method in cases():
        # Each connection of a harness has the whole limit, so only a short one is reached.
        limits = _MOMENTS[:1] if len(problem.connections) > 1 else _MOMENTS
        late = (
            max(after_limit(problem, method, limit) for limit in limits),
            max(after_cancel(problem, method, moment) for moment in _MOMENTS),
        )
        lines.append([name, method, *(f"{max(seconds, 0):.2f} s" for seconds in late)])
    print(markdown(lines))
    return 0


if __name__ == "__main__":
    sys.exit(main())
