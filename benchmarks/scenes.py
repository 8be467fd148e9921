"""Random awkward scenes: components that touch, overlap, are slivers, or lie far from the origin.

`python -m benchmarks.scenes 2000` routes that many, each also turned, and lists what went wrong.
"""

from __future__ import annotations

import sys
import time
from collections import Counter

import numpy as np

from benchmarks.variations import moved, turned
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.frames import Array, rotation, vector
from WaveguideRouter.model.problem import Component, Connection, Port, Problem, Rules, Wall
from WaveguideRouter.model.route import Outcome
from WaveguideRouter.search.effort import FULL, Effort
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.polytope import CUBE
from WaveguideRouter.space.scene import Scene

_OUTLINES = (
    [(0, 0), (1000, 0), (1000, 800), (0, 800)],
    [(0, 0), (1000, 0), (1000, 800), (650, 800), (650, 450), (350, 450), (350, 800), (0, 800)],
    [(0, 0), (1000, -90), (1100, 500), (1000, 800), (0, 800)],
)
_QUADS = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
_FACES = np.array([face for a, b, c, d in _QUADS for face in ((a, b, c), (a, c, d))])


def random_scene(seed: int) -> Problem:
    random = np.random.default_rng(seed)
    gauge = builtin_gauges()[random.choice(["WR75", "WR75", "WR28", "WR112"])]
    units, ports = zip(*(_unit(random, x) for x in (170, 830)), strict=True)
    walls = []
    if random.random() < 0.8:
        outline = tuple(vector((*point, 0)) for point in _OUTLINES[random.integers(3)])
        walls.append(Wall("Floor", outline, (0, 0, 1), float(random.choice([130, 220]))))
    if walls and random.random() < 0.3:
        side = ((0, 0, 0), (1000, 0, 0), (1000, 0, 600), (0, 0, 600))
        walls.append(Wall("Side", side, (0, 1, 0), 150))
    problem = Problem(
        (Connection("W", gauge, *ports),),
        Rules(clearance=float(random.choice([0, 5, 5, 12]))),
        tuple(walls),
        (*units, *_clutter(random)),
    )
    return moved(problem, np.eye(3), random.choice([0, 0, 1e4, 1e6]) * random.normal(size=3))


def _unit(random: np.random.Generator, x: float) -> tuple[Component, Port]:
    """A box with a port on its top or on a side."""
    halves = random.uniform(30, 45, 3)
    centre = np.array([x, random.uniform(170, 650), halves[2]])
    axis = random.integers(3)
    direction = np.eye(3)[axis] * (1 if axis == 2 else random.choice([-1, 1]))
    broad = np.eye(3)[(axis + random.integers(1, 3)) % 3]
    port = Port(vector(centre + direction * halves), vector(direction), vector(broad), f"Unit{x}")
    return Component(f"Unit{x}", centre + CUBE * halves), port


def _clutter(random: np.random.Generator) -> list[Component]:
    components: list[Component] = []
    centre, halves = np.zeros(3), np.zeros(3)
    for index in range(random.integers(2, 16)):
        kind, before = random.integers(7), halves
        halves = random.uniform(10, [70, 130, 130])
        if kind == 0 and index:  # touches the one before
            centre = centre + np.array([0, before[1] + halves[1], halves[2] - before[2]])
        elif kind == 1 and index:  # overlaps it
            centre = centre + random.uniform(-0.5, 0.5, 3) * before
        else:
            centre = np.array([*random.uniform([270, 0], [730, 800]), halves[2]])
        points: Array = CUBE * halves
        if kind == 2:  # a sliver
            points[:, random.integers(3)] *= random.choice([0, 1e-9, 1e-5, 1e-2])
        elif kind == 3:
            points = random.normal(size=(random.choice([4, 12, 200]), 3)) * halves / 2
        if kind in (2, 4, 5):
            points = (
                points @ rotation(2, random.uniform(0, 90)) @ rotation(0, random.choice([0, 20]))
            )
        # An open mesh lacks some of the box's faces.
        triangles = _FACES[: random.choice([12, 8])] if kind == 5 else None
        components.append(Component(f"Part{index}", centre + points, triangles))
    return components


def trial(seed: int, effort: Effort = FULL) -> tuple[Outcome, list[str]]:
    """The outcome of one scene, and what is wrong with it or with a turned copy's."""
    problem, outcomes, faults = random_scene(seed), [], []
    for copy in (problem, turned(problem, seed)):
        outcome = route_connection(copy.connections[0], Scene(copy), effort=effort)
        if outcome.route:
            faults += map(str, Checker(copy).check(copy.connections[0], outcome.route))
        outcomes.append(outcome)
    for one, other in (outcomes, outcomes[::-1]):
        if one.route and not other.route:
            faults.append(f"solved only one way round: {other.reason}")
        if one.cost and other.lower_bound and one.cost < other.lower_bound - 1e-2:
            faults.append(f"a cost of {one.cost} is under the bound of {other.lower_bound}")
    return outcomes[0], faults


def main(count: int, first: int = 0) -> int:
    tally, began = Counter[str](), time.perf_counter()
    for seed in range(first, first + count):
        outcome, faults = trial(seed)
        tally.update([outcome.status.value, *(["faults"] * len(faults))])
        for text in faults or [outcome.reason] * (outcome.status == "unsolved"):
            print(f"scene {seed}: {text}", flush=True)
    print(f"{count} scenes in {time.perf_counter() - began:.0f} s: {dict(tally)}")
    return min(tally["faults"], 1)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:] or [200])))
