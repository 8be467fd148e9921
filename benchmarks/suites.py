"""The suites of problems, and the methods that run on each."""

from __future__ import annotations

import json
import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from benchmarks.variations import tenfold
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.problem import Problem

FOLDER = Path(__file__).parent
AUTO = "auto"
RELEASE = "release"  # the default router of an earlier commit
LAZY = "weighted-astar:lazy:1.5"
TRAIL_COST = "weighted-astar:trail-cost:2"
FULL_LIMIT = 180.0  # seconds, as in the thesis


class Case(NamedTuple):
    file: str
    connection: str


@dataclass(frozen=True)
class Effort:
    """How much of a suite a method gets."""

    sample: int | None  # None: every case
    limit: float | None  # seconds per case


WHOLE = Effort(None, None)


@dataclass(frozen=True)
class Suite:
    patterns: tuple[str, ...]
    baselines: dict[str, Effort]  # those of the default run, cut down to a few minutes
    vary: Callable[[Problem], Problem] = lambda problem: problem

    def cases(self) -> list[Case]:
        files = [path.stem for p in self.patterns for path in sorted(FOLDER.glob(f"{p}.json"))]
        return [Case(file, name) for file in files for name in references()[file]]


SUITES = {
    "free": Suite(("free-*",), {RELEASE: WHOLE, LAZY: Effort(None, 5), "milp": Effort(3, 15)}),
    "cells": Suite(("corridor-*", "baffles-*"), {RELEASE: WHOLE, TRAIL_COST: Effort(7, 8)}),
    "panel": Suite(("panel-single",), {RELEASE: WHOLE, TRAIL_COST: Effort(4, 3)}),
    "tenfold": Suite(("panel-single",), {}, tenfold),
}


@cache
def references() -> dict[str, dict[str, float]]:
    files = json.loads((FOLDER / "reference.json").read_text())
    return {file: entry["costs"] for file, entry in files.items()}


def sampled(cases: list[Case], size: int | None) -> list[Case]:
    """One case from each of `size` equal stretches of the list, the same in every run."""
    if size is None or size >= len(cases):
        return cases
    choice, ends = random.Random(0), [k * len(cases) // size for k in range(size + 1)]
    return [choice.choice(cases[first:last]) for first, last in pairwise(ends)]


def options_of(method: str, limit: float | None) -> Options:
    """A method is written METHOD[:HEURISTIC[:WEIGHT]]."""
    name, _, rest = method.partition(":")
    heuristic, _, weight = rest.partition(":")
    return Options(
        name,
        heuristic or None,
        float(weight) if weight else None,
        time_limit=limit,
        independent=True,
        jobs=1,
    )
