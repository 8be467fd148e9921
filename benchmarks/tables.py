"""The methods side by side, as Markdown tables and as a plot."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from benchmarks.rows import Job, Row
from benchmarks.suites import AUTO

Groups = dict[Job, list[Row]]


class Ratio(NamedTuple):
    """How many times longer one method took than another, in total over the cases of both."""

    value: float
    cases: int
    cut_short: int  # time-outs of the slower method: with any, the true ratio is higher

    def __str__(self) -> str:
        return f"{'≥ ' if self.cut_short else ''}{self.value:.{1 if self.value < 100 else 0}f}×"


def grouped(rows: Sequence[Row]) -> Groups:
    groups = defaultdict(list)
    for row in rows:
        groups[row.job].append(row)
    return groups


def rows_of(groups: Groups, suite: str, seed: int | None, method: str) -> list[Row]:
    wanted = suite, seed, method
    return next((r for job, r in groups.items() if (job.suite, job.seed, job.method) == wanted), [])


def ratio(slow: list[Row], fast: list[Row], time: Callable[[Row], float]) -> Ratio | None:
    """Cases that `fast` did not solve are left out: failing early is not speed."""
    theirs = {row.case: row for row in fast if row.cost is not None}
    both = [row for row in slow if row.case in theirs]
    if not both:
        return None
    value = sum(map(time, both)) / sum(time(theirs[row.case]) for row in both)
    return Ratio(value, len(both), sum(r.timed_out and time(r) == r.final for r in both))


def excesses(rows: list[Row]) -> list[float]:
    """Each route's cost over its reference, in per cent."""
    return [100 * (row.cost / row.reference - 1) for row in rows if row.cost is not None]


def percent(value: float) -> str:
    return f"{round(value, 2) + 0.0:+.2f} %"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def copy_name(seed: int | None) -> str:
    return "given" if seed is None else f"turned {seed}"


def markdown(lines: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    ruled = [lines[0], ["-" * width for width in widths], *lines[1:]]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in ruled)


def comparison(groups: Groups) -> str:
    lines = [
        [
            *("Suite", "Copy", "Method", "Limit", "Solved", "Proved", "Cost: mean, worst"),
            *("First: median, worst", "Final: median, worst", "Peak", "First, final / auto"),
        ]
    ]
    for job, rows in groups.items():
        over, auto = excesses(rows), rows_of(groups, job.suite, job.seed, AUTO)
        ratios = [ratio(rows, auto, time) for time in (first, final)]
        invalid = sum(row.status == "invalid" for row in rows)
        lines.append(
            [
                *(job.suite, copy_name(job.seed), job.method),
                "none" if job.limit is None else f"{job.limit:g} s",
                f"{len(over)}/{len(rows)}" + (f", {invalid} INVALID" if invalid else ""),
                str(sum(row.status == "optimal" for row in rows)),
                f"{percent(mean(over))}, {percent(max(over))}" if over else "",
                _spread(list(map(first, rows))),
                _spread(list(map(final, rows))),
                f"{max(row.peak_megabytes for row in rows):.0f} MB",
                ", ".join(str(r) for r in ratios if r and job.method != AUTO),
            ]
        )
    return markdown(lines)


def first(row: Row) -> float:
    return row.first


def final(row: Row) -> float:
    return row.final


def _spread(times: list[float]) -> str:
    return f"{duration(median(times))}, {duration(max(times))}"


def plot(groups: Groups, path: Path) -> None:
    """The share of cases with a valid route, over time. A line ends at its method's limit."""
    from matplotlib.figure import Figure

    suites = list(dict.fromkeys(job.suite for job in groups))
    methods = list(dict.fromkeys(job.method for job in groups))
    figure = Figure(figsize=(4.5 * len(suites), 4.5), layout="constrained")
    panels = dict(zip(suites, figure.subplots(1, len(suites), squeeze=False)[0], strict=True))
    longest = max(row.final for rows in groups.values() for row in rows)
    for job, rows in groups.items():
        times = sorted(row.first for row in rows if row.cost is not None)
        shares = [100 * k / len(rows) for k in range(len(times) + 1)]
        panels[job.suite].step(
            [1e-4, *times, job.limit or longest],
            [*shares, shares[-1]],
            where="post",
            color=f"C{methods.index(job.method)}",
            linestyle="-" if job.seed is None else "--",
            label=f"{job.method}, {copy_name(job.seed)} ({len(rows)})",
        )
    for suite, panel in panels.items():
        panel.set(title=suite, xscale="log", xlabel="seconds", ylabel="solved, %", ylim=(-2, 102))
        panel.grid(alpha=0.3)
        panel.legend(fontsize="x-small", loc="upper center", bbox_to_anchor=(0.5, -0.17))
    figure.savefig(path, dpi=110)
