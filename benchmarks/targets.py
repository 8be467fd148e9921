"""The default router's targets, each beside what was measured."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from statistics import median
from typing import Any

from benchmarks import tables
from benchmarks.rows import Row
from benchmarks.suites import AUTO, LAZY, RELEASE, TRAIL_COST, Case
from benchmarks.tables import Groups, duration, final, first

Lookup = Callable[[str, str], list[Row]]  # by suite and method
Finding = tuple[str, bool | None]  # None where time-outs or noise leave it open
Measure = Callable[[list[Row], Lookup], Finding | None]

ROUNDING = 1e-3  # the references have three decimals
_NOISE = 1.05  # two timings of the same code can differ by this factor


def verdict(finding: Finding | None, why_not: str = "") -> str:
    if finding is None:
        return f"not run: {why_not}" if why_not else "not run"
    word = {True: "met", False: "MISSED", None: "open"}[finding[1]]
    return f"{word}: {finding[0]}"


def cheaper_by(share: float, ours: Mapping[Any, float], theirs: Mapping[Any, float]) -> Finding:
    """In total, over all that they routed. Leaving one of those out is a miss."""
    if left := theirs.keys() - ours.keys():
        return f"{len(left)} left without a valid route", False
    if not theirs:
        return "the other routed nothing", None
    total, other = sum(ours[key] for key in theirs), sum(theirs.values())
    text = f"{tables.percent(100 * (total / other - 1))}, {total:.0f} for {other:.0f}"
    return text, total <= other * (1 - share) + ROUNDING


def no_slower(ours: float, theirs: float) -> Finding:
    met = ours <= theirs or (None if ours <= _NOISE * theirs else False)
    return f"{ours / theirs:.2f}× the time, {duration(ours)} for {duration(theirs)}", met


def proved_optimal(rows: list[Row], _: Lookup) -> Finding:
    good = sum(
        row.status == "optimal" and abs((row.cost or 0) - row.reference) <= ROUNDING for row in rows
    )
    return f"{good}/{len(rows)}", good == len(rows)


def within(share: float) -> Measure:
    def measure(rows: list[Row], _: Lookup) -> Finding:
        good = sum(
            row.cost is not None and row.cost <= row.reference * (1 + share) + ROUNDING
            for row in rows
        )
        over = tables.excesses(rows)
        worst = f", worst {tables.percent(max(over))}" if over else ""
        return f"{good}/{len(rows)}{worst}", good == len(rows)

    return measure


def faster(factor: float, method: str, time: Callable[[Row], float]) -> Measure:
    def measure(rows: list[Row], lookup: Lookup) -> Finding | None:
        baseline = lookup(rows[0].suite, method)
        if not (found := tables.ratio(baseline, rows, time)):
            return None
        stops = f", {found.cut_short} stopped at {baseline[0].limit:g} s" if found.cut_short else ""
        met = found.value >= factor or (None if found.cut_short else False)
        return f"{found} on {found.cases}{stops}", met

    return measure


def takes(most: float, of: Callable[[list[float]], float], time: Callable[[Row], float]) -> Measure:
    def measure(rows: list[Row], _: Lookup) -> Finding:
        seconds = of([time(row) for row in rows])
        return duration(seconds), seconds <= most

    return measure


def at_most_twice(rows: list[Row], lookup: Lookup) -> Finding | None:
    found = tables.ratio(rows, lookup("panel", AUTO), final)
    return (f"{found.value:.2f}×", found.value <= 2) if found else None


def beside_release(compare: Callable[[list[Row], list[Row]], Finding]) -> Measure:
    def measure(rows: list[Row], lookup: Lookup) -> Finding | None:
        theirs = lookup(rows[0].suite, RELEASE)
        same_cases = {row.case for row in rows} == {row.case for row in theirs}
        return compare(rows, theirs) if same_cases else None

    return measure


def _costs(rows: list[Row]) -> dict[Case, float]:
    return {row.case: row.cost for row in rows if row.cost is not None}


_RELEASE_TARGETS = {
    "no dearer than the release": beside_release(lambda a, b: cheaper_by(0, _costs(a), _costs(b))),
    "no slower than the release": beside_release(
        lambda a, b: no_slower(sum(map(final, a)), sum(map(final, b)))
    ),
}
TARGETS: dict[str, tuple[str, dict[str, Measure]]] = {
    "free": (
        "free-b*",
        {
            "proved optimal, equal to the reference": proved_optimal,
            "1000× the MILP to its optimum": faster(1000, "milp", final),
            "faster in total than weighted A* 1.5": faster(1, LAZY, final),
            "median 10 ms": takes(0.01, median, final),
            "worst 0.5 s": takes(0.5, max, final),
            **_RELEASE_TARGETS,
        },
    ),
    "cells": (
        "corridor-*, baffles-*",
        {
            "within 1 % of the best known cost": within(0.01),
            "100× trail-cost to a first route": faster(100, TRAIL_COST, first),
            "first route in 0.3 s, at worst": takes(0.3, max, first),
            "final route in 2 s, at worst": takes(2, max, final),
            **_RELEASE_TARGETS,
        },
    ),
    "panel": (
        "panel-single",
        {
            "none dearer than its reference": within(0),
            "median 0.1 s": takes(0.1, median, final),
            "worst 1 s": takes(1, max, final),
            **_RELEASE_TARGETS,
        },
    ),
    "tenfold": (
        "panel-single, ten times as large",
        {
            "none dearer than its reference": within(0),
            "at most twice the time in total": at_most_twice,
        },
    ),
}


def scorecard(groups: Groups, no_release: str = "") -> str:
    """`no_release` says why the release could not be run."""
    seeds = list(dict.fromkeys(job.seed for job in groups))
    lines = [["Problems", "Target", *(tables.copy_name(seed).capitalize() for seed in seeds)]]
    for suite, (title, measures) in TARGETS.items():
        for k, (target, measure) in enumerate(measures.items()):
            why = no_release if target in _RELEASE_TARGETS else ""
            found = (verdict(_finding(groups, suite, seed, measure), why) for seed in seeds)
            lines.append(["" if k else title, target, *found])
    return tables.markdown(lines)


def _finding(groups: Groups, suite: str, seed: int | None, measure: Measure) -> Finding | None:
    def lookup(suite: str, method: str) -> list[Row]:
        return tables.rows_of(groups, suite, seed, method)

    rows = lookup(suite, AUTO)
    return measure(rows, lookup) if rows else None
