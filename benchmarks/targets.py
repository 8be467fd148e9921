"""The default router's targets, each beside what was measured."""

from __future__ import annotations

from collections.abc import Callable
from statistics import median

from benchmarks import tables
from benchmarks.rows import Row
from benchmarks.suites import AUTO, LAZY, TRAIL_COST
from benchmarks.tables import Groups, duration, final, first

Lookup = Callable[[str, str], list[Row]]  # by suite and method
Finding = tuple[str, bool | None]  # None where time-outs leave it open
Measure = Callable[[list[Row], Lookup], Finding | None]

_ROUNDING = 1e-3  # the references have three decimals


def proved_optimal(rows: list[Row], _: Lookup) -> Finding:
    good = sum(
        row.status == "optimal" and abs((row.cost or 0) - row.reference) <= _ROUNDING
        for row in rows
    )
    return f"{good}/{len(rows)}", good == len(rows)


def within(share: float) -> Measure:
    def measure(rows: list[Row], _: Lookup) -> Finding:
        good = sum(
            row.cost is not None and row.cost <= row.reference * (1 + share) + _ROUNDING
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


TARGETS: dict[str, tuple[str, dict[str, Measure]]] = {
    "free": (
        "free-b*",
        {
            "proved optimal, equal to the reference": proved_optimal,
            "1000× the MILP to its optimum": faster(1000, "milp", final),
            "faster in total than weighted A* 1.5": faster(1, LAZY, final),
            "median 10 ms": takes(0.01, median, final),
            "worst 0.5 s": takes(0.5, max, final),
        },
    ),
    "cells": (
        "corridor-*, baffles-*",
        {
            "within 1 % of the best known cost": within(0.01),
            "100× trail-cost to a first route": faster(100, TRAIL_COST, first),
            "first route in 0.3 s, at worst": takes(0.3, max, first),
            "final route in 2 s, at worst": takes(2, max, final),
        },
    ),
    "panel": (
        "panel-single",
        {
            "none dearer than its reference": within(0),
            "median 0.1 s": takes(0.1, median, final),
            "worst 1 s": takes(1, max, final),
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


def scorecard(groups: Groups) -> str:
    seeds = list(dict.fromkeys(job.seed for job in groups))
    lines = [["Problems", "Target", *(tables.copy_name(seed).capitalize() for seed in seeds)]]
    for suite, (title, measures) in TARGETS.items():
        for k, (target, measure) in enumerate(measures.items()):
            found = (_finding(groups, suite, seed, measure) for seed in seeds)
            lines.append(["" if k else title, target, *found])
    return tables.markdown(lines)


def _finding(groups: Groups, suite: str, seed: int | None, measure: Measure) -> str:
    def lookup(suite: str, method: str) -> list[Row]:
        return tables.rows_of(groups, suite, seed, method)

    rows = lookup(suite, AUTO)
    finding = measure(rows, lookup) if rows else None
    if finding is None:
        return "not run"
    verdict = {True: "met", False: "MISSED", None: "open"}[finding[1]]
    return f"{verdict}: {finding[0]}"
