"""The runs on whole problems, as Markdown tables."""

from __future__ import annotations

from collections.abc import Collection

from benchmarks.harness import GRID, ONE_BY_ONE, Run, Task
from benchmarks.suites import AUTO, references
from benchmarks.tables import copy_name, duration, markdown, percent


def report(runs: list[Run]) -> str:
    harnesses = [run for run in runs if run.file.startswith("harness-")]
    crowded = [r for r in runs if r.witness is not None and r.method in (AUTO, GRID)]
    others = [run for run in runs if run not in harnesses and run not in crowded]
    parts = (_harnesses, harnesses), (_crowded, crowded), (_others, others)
    return "\n\n".join(table(some) for table, some in parts if some)


def _harnesses(runs: list[Run]) -> str:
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
                *(run.file, run.method, str(run.jobs), _routed(run)),
                _excess(run, references()[run.file]),
                _excess(run, run.costs.keys() & other.costs.keys()) if other else "",
                duration(run.seconds),
                ", ".join(map(duration, _each(run))),
                ", ".join(f"{own / theirs:.2f}×" for own, theirs in ratios),
                _peak(run),
            ]
        )
    notes = [
        "Harness targets: all routed, at -5 % or less; at 1000, 2× at most and under 2000 MB.",
        "Cost is the total over the reference's; one left unrouted counts at its reference cost.",
        "Of those both routed, a method that left some out had their room to spare.",
    ]
    return "\n\n".join([markdown(lines), "\n".join(notes)])


def _crowded(runs: list[Run]) -> str:
    lines = [
        [
            *("Problem", "Copy", "Routed", "Cost", "Time", "Witness", "Over the witness"),
            "Grid router: cost, time",
        ]
    ]
    found = {run.task: run for run in runs}
    for run in (run for run in runs if run.method == AUTO and run.witness):
        beside = ""
        if grid := found.get(Task(run.file, GRID)):
            cost = f"{grid.cost:.0f}" if grid.complete else _routed(grid)
            beside = f"{cost}, {duration(grid.seconds)}"
        lines.append(
            [
                *(run.file, copy_name(run.seed), _routed(run), f"{run.cost:.0f}"),
                *(duration(run.seconds), f"{run.witness:.0f}"),
                percent(100 * (run.cost / run.witness - 1)) if run.complete and run.witness else "",
                beside,
            ]
        )
    return markdown(lines)


def _others(runs: list[Run]) -> str:
    lines = [
        ["Problem", "Method", "Jobs", "Routed", "Cost", "Time", "Per waveguide: wall, CPU", "Peak"]
    ]
    for run in runs:
        lines.append(
            [
                *(run.file, run.method, str(run.jobs), _routed(run), f"{run.cost:.0f}"),
                *(duration(run.seconds), ", ".join(map(duration, _each(run))), _peak(run)),
            ]
        )
    return markdown(lines)


def _routed(run: Run) -> str:
    return f"{len(run.costs)}/{run.size}" + (f", {run.invalid} INVALID" if run.invalid else "")


def _peak(run: Run) -> str:
    return "" if run.peak_megabytes is None else f"{run.peak_megabytes:.0f} MB"


def _each(run: Run) -> tuple[float, float]:
    return run.seconds / run.size, run.cpu_seconds / run.size


def _excess(run: Run, names: Collection[str]) -> str:
    reference = references()[run.file]
    total = sum(run.costs.get(name, reference[name]) for name in names)
    return percent(100 * (total / sum(reference[name] for name in names) - 1)) if names else ""
