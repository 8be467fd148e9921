import itertools
import math
import os

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from WaveguideRouter.check.cells import CellSpace
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.problem import Component, Problem

ROOM = ((0, 0, 0), (100, 100, 100))
LEFT, RIGHT = ((0, 0, 40), (50, 100, 60)), ((50, 0, 40), (100, 100, 60))
LOW, HIGH = ((0, 0, 0), (50, 50, 60)), ((50, 50, 40), (100, 100, 100))


def upright(x, y):
    return [(x, y, 0), (x, y, 100)]


CASES = {
    "along a face": ([ROOM], [], upright(0, 50), True),
    "along an edge": ([ROOM], [], [(0, 0, 0), (0, 0, 100), (100, 0, 100)], True),
    "just outside": ([ROOM], [], upright(-0.01, 50), False),
    "from cell to cell": ([LEFT, RIGHT], [], [(0, 0, 40), (100, 100, 60)], True),
    "between two cells": ([LEFT, RIGHT], [], [(50, 0, 50), (50, 100, 50)], True),
    "over a crack": ([LEFT, ((50.01, 0, 40), RIGHT[1])], [], [(0, 9, 50), (99, 9, 50)], False),
    "along a cut": ([ROOM], [LEFT], upright(50, 50), True),
    "round a cut": ([ROOM], [LEFT], [(9, 9, 40), (50, 9, 40), (50, 9, 60), (9, 9, 60)], True),
    "past a cut's edge": ([ROOM], [LEFT], [(40, 9, 30), (60, 9, 50)], True),
    "just inside a cut": ([ROOM], [LEFT], upright(49.99, 50), False),
    "between abutting cuts": ([ROOM], [LEFT, RIGHT], upright(50, 50), False),
    "through a slot": ([ROOM], [LEFT, ((50.01, 0, 40), RIGHT[1])], upright(50, 50), True),
    "between a cut and a flush face": ([ROOM], [LEFT], upright(0, 50), False),
    "along a cut and a face": ([ROOM], [LEFT], upright(50, 0), True),
    "across a shared edge": ([LOW, HIGH], [], [(9, 9, 50), (91, 91, 50)], False),
    "along a shared edge": ([LOW, HIGH], [], upright(50, 50), False),
    "turning on a shared edge": ([LOW, HIGH], [], [(9, 50, 50), (50, 50, 50), (50, 91, 50)], False),
    "touching a shared edge": ([LOW, HIGH], [], [(9, 50, 50), (50, 50, 50), (50, 9, 50)], True),
    "between cuts that share an edge": ([ROOM], [LOW, HIGH], [(9, 91, 50), (91, 9, 50)], False),
    "along that edge": ([ROOM], [LOW, HIGH], upright(50, 50), True),
    "between staggered cuts": (
        [ROOM],
        [LEFT, ((50, 0, 60), (100, 100, 80))],
        upright(50, 9),
        False,
    ),
    "cuts alone, beside": ([], [LEFT], upright(50, 50), True),
    "cuts alone, through": ([], [LEFT], upright(9, 50), False),
}


@pytest.mark.parametrize("case", CASES)
def test_faces_may_be_touched_but_not_slipped_between(make, case):
    cells, cuts, line, free = CASES[case]
    for seed in range(6):
        turn = Rotation.random(random_state=seed).as_matrix() if seed else np.eye(3)

        def moved(points, turn=turn, seed=seed):
            return (np.array(points) @ turn.T + 1000 * seed).round(4)

        space = CellSpace(
            *(
                [Component("C", moved(make.box(*b).vertices)) for b in boxes]
                for boxes in (cells, cuts)
            )
        )
        assert (space.blockage(moved(line)) is None) == free, seed
        assert (space.blockage(moved(line[::-1])) is None) == free, seed


def test_wedges_that_fill_the_room_around_a_line_close_it():
    def wedge(a, b):
        rim = [(0, 0), *((50 * np.cos(t), 50 * np.sin(t)) for t in np.radians([a, b]))]
        return Component("Wedge", np.array([(x, y, z) for x, y in rim for z in (40, 60)]))

    cuts = [wedge(0, 100), wedge(100, 230), wedge(230, 350)]
    assert CellSpace([], cuts).blockage(np.array(upright(0, 0))) is None
    assert CellSpace([], [*cuts, wedge(350, 360)]).blockage(np.array(upright(0, 0)))


@pytest.mark.parametrize(
    ("x", "message"),
    [(-1, "leaves the cells"), (9, "enters Baffle"), (0, "no thickness beside Baffle")],
)
def test_the_message_says_what_is_wrong(make, x, message):
    route = make.route(100, at=(x, 50, 0))
    problem = Problem(cells=(make.box(*ROOM),), cell_cuts=(make.box(*LEFT, "Baffle"),))
    (found,) = Checker(problem).check(make.connection(route), route)
    assert found.message.endswith(message)


def thread_fits(free, line):
    """On a grid, a thread hops between free cubes that touch the line and share a face."""

    def around(point):
        cubes = itertools.product(*({math.floor(x - 0.01), math.floor(x + 0.01)} for x in point))
        return {cube for cube in cubes if cube in free}

    reached = around(line[0])
    for start, end in itertools.pairwise(line):
        for share in (0.25, 0.5, 0.75, 1):
            here = around(start + share * (end - start))
            reached &= here
            for _ in range(7):
                reached |= {a for a in here if any(math.dist(a, b) == 1 for b in reached)}
    return bool(reached)


def test_random_grids_agree_with_a_search_over_cubes(make):
    verdicts = []
    for seed in range(int(os.environ.get("WAVEGUIDE_ROUTER_SCENES", 8))):
        rng = np.random.default_rng(seed)
        turn = Rotation.random(random_state=rng).as_matrix() * 40
        cells, cuts = (
            [c for c in itertools.product(range(3), repeat=3) if rng.random() < share]
            for share in (0.8, 0.3)
        )
        space = CellSpace(
            *(
                [
                    Component("C", (make.box(c, np.add(c, 1)).vertices @ turn).round(4))
                    for c in cubes
                ]
                for cubes in (cells, cuts)
            )
        )
        for _ in range(25):
            steps = rng.integers(-1, 2, (3, 3)) * (rng.random((3, 3)) < 0.6)
            line = np.cumsum([rng.integers(1, 3, 3), *steps[steps.any(axis=1)]], axis=0)
            if len(line) > 1:
                verdicts.append(thread_fits(set(cells) - set(cuts), line))
                assert (space.blockage(line @ turn) is None) == verdicts[-1], (seed, line)
    assert 0.2 < np.mean(verdicts) < 0.8
