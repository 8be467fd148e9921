"""The targets for whole problems, each beside what was measured."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from benchmarks.harness import (
    COMMAND,
    FEW_DESIGNS,
    FREE_REPEATER,
    FRESH,
    GIVEN,
    LAYOUT,
    ONE_JOB,
    QUICK,
    RELEASE_COMMAND,
    REPEATER,
    SIGNAL,
    SMALL_CASES,
    TEN_REPEATERS,
    THOROUGH,
    WORKSHOP,
    Run,
    Task,
)
from benchmarks.suites import AUTO, RELEASE
from benchmarks.tables import duration, percent
from benchmarks.targets import ROUNDING, Finding, cheaper_by, no_slower, verdict

# The best cost of `repeater-47` with only gentle bends, when the target was set.
_GENTLE_ALONE = 50_512


class Target(NamedTuple):
    problems: str
    text: str
    measure: Callable[..., Finding]  # takes the run of each task
    tasks: list[Task]


def lines(suite: str, tasks: list[Task], runs: list[Run], no_release: str = "") -> list[list[str]]:
    """Problems, target and verdict. `no_release` says why the release could not be run."""
    found, table = {run.task: run for run in runs}, []
    for problems, text, measure, needed in _TARGETS[suite](tasks):
        missing = [task for task in needed if task not in found]
        finding = measure(*map(found.get, needed)) if needed and not missing else None
        why = no_release if any(task.router == RELEASE for task in missing) else ""
        table.append([problems, text, verdict(finding, why)])
    return table


def _all_routed(*runs: Run) -> Finding:
    good = sum(run.complete for run in runs)
    left = sum(run.size - len(run.costs) for run in runs)
    return f"{good}/{len(runs)}" + (f", {left} without a valid route" if left else ""), not left


def _within_witness(*runs: Run) -> Finding:
    pairs = [(run.cost, run.witness) for run in runs if run.complete and run.witness]
    good = sum(cost <= witness + ROUNDING for cost, witness in pairs)
    over = [100 * (cost / witness - 1) for cost, witness in pairs]
    worst = f", worst {percent(max(over))}" if over else ""
    return f"{good}/{len(runs)}{worst}", good == len(runs)


def _takes(most: float) -> Callable[..., Finding]:
    def measure(*runs: Run) -> Finding:
        worst = max(run.seconds for run in runs)
        good = sum(run.seconds <= most for run in runs)
        return f"{good}/{len(runs)}, worst " * (len(runs) > 1) + duration(worst), worst <= most

    return measure


def _with_hardware(run: Run) -> Finding:
    text = f"{len(run.costs)}/{run.size} valid, {run.fitted} with hardware"
    return text, run.complete and run.fitted == run.size


def _three_times_as_fast(ours: Run, theirs: Run) -> Finding:
    factor = theirs.seconds / ours.seconds
    return f"{factor:.2f}×, {duration(ours.seconds)} for {duration(theirs.seconds)}", factor >= 3


def _under_two_gigabytes(run: Run) -> Finding:
    assert run.peak_megabytes is not None
    return f"{run.peak_megabytes:.0f} MB", run.peak_megabytes < 2000


def _scales(large: Run, small: Run) -> Finding:
    each, usual = large.seconds / large.size, small.seconds / small.size
    return f"{each / usual:.2f}×, {duration(each)} for {duration(usual)}", each <= 1.3 * usual


def _same(one: Run, many: Run) -> Finding:
    if many.jobs == 1:
        return "this machine has one core", None
    text = f"{one.cost:.1f} with 1 job, {many.cost:.1f} with {many.jobs}"
    same = one.digest == many.digest
    return text + ("" if same else "; the results differ"), same


def _falling(*runs: Run) -> Finding:
    """A total says nothing unless all are routed."""
    quick, normal, thorough = (run.cost for run in runs)
    text = ", ".join(f"{r.cost:.0f}" if r.complete else f"{len(r.costs)}/{r.size}" for r in runs)
    never_rises = normal <= quick + ROUNDING and thorough <= normal + ROUNDING
    return text, all(run.complete for run in runs) and never_rises and thorough < quick - ROUNDING


def _crowded(tasks: list[Task]) -> Iterator[Target]:
    ours = [task for task in tasks if task.method == AUTO]
    groups = {
        "crowded/, given": [t for t in ours if t.file.startswith(GIVEN) and t.seed is None],
        "crowded/, fresh": [t for t in ours if t.file.startswith(FRESH) and t.seed is None],
        "crowded/, both turned": [t for t in ours if t.seed is not None],
    }
    for title, group in groups.items():
        yield Target(title, "all routed and valid", _all_routed, group)
        yield Target(title, "none dearer than its witness", _within_witness, group)
        yield Target(title, "each within 10 s", _takes(10), group)


def _repeater(_: list[Task]) -> Iterator[Target]:
    title = f"{REPEATER} --flanges"
    both = [Task(REPEATER, COMMAND), Task(REPEATER, RELEASE_COMMAND)]
    yield Target(title, "all routed, with hardware", _with_hardware, both[:1])
    yield Target(title, "3× as fast as the release", _three_times_as_fast, both)
    yield Target(title, "2 % cheaper", lambda a, b: cheaper_by(0.02, a.costs, b.costs), both)


def _ten_repeaters(_: list[Task]) -> Iterator[Target]:
    title, large = "ten repeaters", Task(TEN_REPEATERS, AUTO)
    yield Target(title, "all routed, with hardware", _with_hardware, [large])
    yield Target(title, "under 2 GB", _under_two_gigabytes, [large])
    yield Target(title, "time per guide 1.3× that at 504", _scales, [large, Task(REPEATER, AUTO)])
    yield Target(title, "the aim of five minutes", _takes(300), [large])


def _workshop(tasks: list[Task]) -> Iterator[Target]:
    for file in dict.fromkeys(task.file for task in tasks):
        both, few = [Task(file, WORKSHOP), Task(file, RELEASE_COMMAND)], [Task(file, FEW_DESIGNS)]
        yield Target(file, "all routed, reached and held", _buildable, both[:1])
        yield Target(file, "a tenth of the units covered", _few_covered, both[:1])
        yield Target(file, "0.6× the release's brackets", _at_most(0.6, "brackets"), both)
        yield Target(file, "1.08× its cost", _at_most(1.08, "cost"), both)
        yield Target(file, "no more than its time", _at_most(1.0, "seconds"), both)
        yield Target(file, "with design_cost: all routed, reached and held", _buildable, few)
        yield Target(file, "with design_cost: 40 bracket designs", _few_designs, few)


def _buildable(run: Run) -> Finding:
    """A waveguide with a screw out of reach fails the checker."""
    text, is_met = _with_hardware(run)
    return f"{text}, {run.unsupported} spans unsupported", is_met and not run.unsupported


def _few_covered(run: Run) -> Finding:
    return f"{100 * run.covered:.1f} %", run.covered <= 0.1


def _few_designs(run: Run) -> Finding:
    return f"{run.designs} for {run.brackets} brackets", run.designs <= 40


def _at_most(share: float, figure: str) -> Callable[..., Finding]:
    def measure(*runs: Run) -> Finding:
        ours, theirs = (getattr(run, figure) for run in runs)
        return f"{ours / theirs:.3f}×, {ours:.0f} for {theirs:.0f}", ours <= share * theirs

    return measure


def _signal(tasks: list[Task]) -> Iterator[Target]:
    """A route that misses its return loss or its phase fails the checker."""
    small, gentle, large, plain = (
        Task(SIGNAL + name, AUTO) for name in ("47-limit", "47-gentle", "504-limit", "504-plain")
    )
    yield Target("repeater-47, 26 dB", "all routed and valid", _all_routed, [small])
    yield Target("repeater-47, 26 dB", f"cheaper than {_GENTLE_ALONE}", _below_gentle, [small])
    both = [small, gentle]
    yield Target("repeater-47, 26 dB", "cheaper than gentle bends", _at_most(1.0, "cost"), both)
    yield Target("repeater-504, 26 dB", "all routed and valid", _all_routed, [large])
    both = [large, plain]
    yield Target("repeater-504, 26 dB", "2× the time without it", _at_most(2.0, "seconds"), both)
    phased = [task for task in tasks if task.file.startswith(f"{SIGNAL}phase")]
    yield Target("harness-40, three groups of four", "all routed, within 2°", _all_routed, phased)


def _below_gentle(run: Run) -> Finding:
    return f"{run.cost:.0f}", run.complete and run.cost < _GENTLE_ALONE


def _layout(tasks: list[Task]) -> Iterator[Target]:
    for file in dict.fromkeys(task.file for task in tasks):
        share, seconds = (0.75, 900) if file == FREE_REPEATER else (0.7, 180)
        both = [Task(file, LAYOUT), Task(file, COMMAND)]
        yield Target(file, f"at most {share:g} of its cost as given", _at_most(share, "cost"), both)
        yield Target(file, "all routed, with every screw in reach", _buildable, both[:1])
        yield Target(file, f"within {seconds // 60} minutes", _takes(seconds), both[:1])


def _harnesses(tasks: list[Task]) -> Iterator[Target]:
    for file in dict.fromkeys(task.file for task in tasks):
        both = [Task(file, AUTO), Task(file, RELEASE)]
        yield Target(file, "no dearer than the release", _no_dearer, both)
        yield Target(file, "no slower", lambda a, b: no_slower(a.seconds, b.seconds), both)


def _no_dearer(ours: Run, theirs: Run) -> Finding:
    return cheaper_by(0, ours.costs, theirs.costs)


def _settings(_: list[Task]) -> Iterator[Target]:
    for file in SMALL_CASES:
        jobs = [Task(file, method) for method in (ONE_JOB, AUTO)]
        efforts = [Task(file, method) for method in (QUICK, AUTO, THOROUGH)]
        yield Target(file, "the same result for any number of jobs", _same, jobs)
        yield Target(file, "quick, normal, thorough: the total falls", _falling, efforts)


_TARGETS: dict[str, Callable[[list[Task]], Iterator[Target]]] = {
    "harness": _harnesses,
    "harness-1000": _harnesses,
    "crowded": _crowded,
    "settings": _settings,
    "repeater": _repeater,
    "ten-repeaters": _ten_repeaters,
    "layout": _layout,
    "workshop": _workshop,
    "signal": _signal,
}
