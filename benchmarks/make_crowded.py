"""Makes fresh problems of the kinds in `crowded/`, each with a witness from the grid router.

python -m benchmarks.make_crowded FOLDER [--kinds KIND...] [--seeds N...]
"""

from __future__ import annotations

import argparse
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from benchmarks.grid_router import ORDERS, pitch_of, route_on_grid
from benchmarks.suites import FOLDER
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.files.result import write_result
from WaveguideRouter.model.frames import Array, vector
from WaveguideRouter.model.problem import Component, Connection, Port, Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.pipeline import check_result

_X, _Y, _Z = _AXES = np.eye(3, dtype=int)
_CELL_MARGIN = 0.1  # mm beyond the outermost grid points
_MOST_DRAWS = 200


class Layout(NamedTuple):
    """A problem in grid points. An end is a point and the direction of its port."""

    blocked: Array
    starts: list[tuple[Array, Array]]
    ends: list[tuple[Array, Array]]


class Kind(NamedTuple):
    draw: Callable[[Generator], Layout]
    model: str  # the given problem whose gauge and rules it has
    filling: float = 0.8  # of the pitch, by the box at a blocked point


def clutter(random: Generator) -> Layout:
    """From corner to corner, through points of which more than half are blocked."""
    shape = random.integers(16, 23, 3)
    blocked = random.random(tuple(shape)) < random.uniform(0.52, 0.6)
    blocked[:2, 0, 0] = blocked[-2:, -1, -1] = False
    return Layout(blocked, [(np.zeros(3, int), _X)], [(shape - 1, -_X)])


def crowd(random: Generator) -> Layout:
    """Guides that cross each other between two faces of a small, empty box."""
    shape, guides = random.integers(7, 10, 3), random.integers(12, 21)
    face = list(product(range(shape[1]), range(shape[2])))
    starts, ends = (random.choice(face, guides, replace=False) for _ in range(2))
    return _across(np.zeros(shape, bool), starts, ends)


def maze(random: Generator, rooms: tuple[int, int], widths: tuple[int, int]) -> Layout:
    """Cubic rooms with one way between any two, from a depth-first walk. The ranges are closed."""
    counts = random.integers(*rooms, 3, endpoint=True)
    width = random.integers(*widths, endpoint=True)
    blocked = np.ones(counts * (width + 1) - 1, bool)
    unseen, walk = set(np.ndindex(*counts)) - {(0, 0, 0)}, [np.zeros(3, int)]
    while walk:
        here = walk[-1]
        onward = [here + step for step in (*_AXES, *-_AXES) if tuple(here + step) in unseen]
        if not onward:
            walk.pop()
            continue
        there = random.choice(onward)
        low, high = np.sort([here, there], axis=0) * (width + 1)
        blocked[tuple(map(slice, low, high + width))] = False
        unseen.remove(tuple(there))
        walk.append(there)
    middle = np.full(3, width // 2)
    start, end = middle, np.array(blocked.shape) - 1 - middle
    return Layout(blocked, [(start, random.choice(_AXES))], [(end, -random.choice(_AXES))])


def window(random: Generator, spare: int) -> Layout:
    """A block of ports, shuffled through a window that has `spare` more rows and columns."""
    shape = random.integers((25, 17, 17), (36, 24, 24))
    block = random.permutation(random.choice([(2, 3), (2, 4), (3, 3), (3, 3), (2, 5), (3, 4)]))
    middle = shape[1:] // 2
    low = middle - (block + spare) // 2 + random.integers(-2, 3, 2)
    wall = shape[0] // 2 + random.integers(-4, 5)
    blocked = np.zeros(shape, bool)
    blocked[wall] = True
    blocked[wall][tuple(map(slice, low, low + block + spare))] = False
    ports = middle - (block - 1) + 2 * np.array(list(np.ndindex(*block)))
    return _across(blocked, ports, random.permutation(ports))


KINDS = {
    "clutter": Kind(clutter, "clutter"),
    "crowd-wr75": Kind(crowd, "crowd-16-wr75"),
    "crowd-square": Kind(crowd, "window-roomy"),
    "maze-narrow": Kind(partial(maze, rooms=(4, 6), widths=(3, 3)), "maze-79-bends"),
    "maze-wide": Kind(partial(maze, rooms=(4, 5), widths=(8, 12)), "maze-wide-1"),
    "window-full": Kind(partial(window, spare=0), "window-full-1"),
    "window-roomy": Kind(partial(window, spare=1), "window-roomy"),
    "window-wr75": Kind(partial(window, spare=0), "window-wr75", 1.0),
}


def make(kind: str, seed: int, orders: int = ORDERS) -> tuple[Problem, Result]:
    """A problem and its witness. One that the grid router cannot finish is drawn again."""
    random = np.random.default_rng([seed, zlib.crc32(kind.encode())])
    draw, model, filling = KINDS[kind]
    given = read_problem(FOLDER / "crowded" / f"{model}.json")
    for _ in range(_MOST_DRAWS):
        problem = problem_of(draw(random), given, filling, random)
        witness = route_on_grid(problem, orders)
        if witness.routes:
            for violation in check_result(problem, witness):
                raise RuntimeError(f"the witness of {kind}-{seed} is invalid: {violation}")
            return problem, witness
    raise RuntimeError(f"the grid router finished none of {_MOST_DRAWS} draws of {kind}-{seed}")


def write(kind: str, seed: int, path: Path) -> Result:
    """The witness goes beside the problem, and is returned."""
    problem, witness = make(kind, seed)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_problem(problem, path)
    write_result(witness.outcomes, path.with_suffix(".witness.json"))
    return witness


def problem_of(layout: Layout, given: Problem, filling: float, random: Generator) -> Problem:
    """With the gauge and rules of the given problem, and each port's broad side drawn at random."""
    gauge = given.connections[0].gauge
    pitch = pitch_of(gauge, given.rules)

    def port(point: Array, direction: Array) -> Port:
        broad = random.choice([axis for axis in (*_AXES, *-_AXES) if not axis @ direction])
        return Port(vector(point * pitch), vector(direction), vector(broad))

    pairs = enumerate(zip(layout.starts, layout.ends, strict=True), 1)
    connections = tuple(Connection(f"W{n}", gauge, port(*a), port(*b)) for n, (a, b) in pairs)
    half = filling * pitch / 2
    components = tuple(
        Component.box(f"O{n}", low * pitch - half, high * pitch + half)
        for n, (low, high) in enumerate(_boxes(layout.blocked))
    )
    far = (np.array(layout.blocked.shape) - 1) * pitch
    cell = Component.box("Cell", np.full(3, -_CELL_MARGIN), far + _CELL_MARGIN)
    return replace(given, connections=connections, components=components, cells=(cell,))


def _across(blocked: Array, starts: Array, ends: Array) -> Layout:
    """From points on the first face along x to points on the last."""
    last = len(blocked) - 1
    return Layout(
        blocked, [(np.r_[0, at], _X) for at in starts], [(np.r_[last, at], -_X) for at in ends]
    )


def _boxes(blocked: Array) -> list[tuple[Array, Array]]:
    """The first and last points of boxes that cover the blocked points, each grown greedily."""
    left, boxes = np.pad(blocked, (0, 1)), []
    for low in np.argwhere(blocked):
        if not left[tuple(low)]:
            continue
        beyond = low + 1
        for axis in (_Z, _Y, _X):
            while left[tuple(map(slice, low, beyond + axis))].all():
                beyond += axis
        left[tuple(map(slice, low, beyond))] = False
        boxes.append((low, beyond - 1))
    return boxes


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.make_crowded", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    parser.add_argument("--seeds", nargs="+", type=int, default=[1], metavar="N")
    arguments = parser.parse_args(argv)
    for kind, seed in product(arguments.kinds, arguments.seeds):
        path = arguments.folder / f"{kind}-{seed}.json"
        witness = write(kind, seed, path)
        print(f"{path}: {len(witness.routes)} routed, at a cost of {witness.cost:.0f}", flush=True)


if __name__ == "__main__":
    main()
