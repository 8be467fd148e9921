from dataclasses import replace

import numpy as np
import pytest

from benchmarks.suites import references
from benchmarks.variations import turned
from tests import common
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.frames import Pose, rotation, vector
from WaveguideRouter.model.problem import Port
from WaveguideRouter.model.route import Status
from WaveguideRouter.published.methods import FREE_HEURISTICS, SEARCHES

EXACT = ["astar", "milp"]
START = Port((0, 0, 0), (0, 0, 1), (0, 1, 0))
ALONG_X = (-1, 0, 0), (0, 1, 0)


def between(problem, start, end):
    return replace(problem, connections=(replace(problem.connections[0], start=start, end=end),))


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize(
    ("name", "bends"), [("W001", 4), ("W021", 3), ("W041", 5), ("W081", 4), ("W094", 5)]
)
def test_exact_methods_prove_the_reference(load, solve, method, name, bends):
    outcome = solve(turned(load("free-b90", name, max_bends=bends), 1), method)
    assert outcome.status is Status.OPTIMAL
    assert outcome.cost == pytest.approx(references()["free-b90"][name], abs=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_exact_methods_agree_with_the_default_router(load, solve, seed):
    random = np.random.default_rng(seed)
    problem = load(["free-b90", "free-b45"][seed % 2], max_bends=4 - seed % 2, lead_h=15, lead_e=30)
    frame = rotation(2, 90 * random.integers(4)) @ rotation(seed // 2 % 2, 90 * random.integers(4))
    end = Port(**vars(Pose.of(random.uniform(-400, 400, 3), frame)))
    problem = between(problem, START, end)
    (default,) = common.solved(problem, Options(), Watch()).outcomes
    for method in EXACT:
        outcome = solve(problem, method)
        assert outcome.status is default.status
        assert outcome.cost == pytest.approx(default.cost, abs=1e-4)


@pytest.mark.parametrize("weight", [1.2, 1.5, 3])
def test_weighted_astar_stays_within_its_weight(load, solve, weight):
    for name in ("W002", "W004", "W085", "W099"):
        outcome = solve(load("free-b45", name, max_bends=6), "weighted-astar", "lazy", weight)
        optimum = references()["free-b45"][name]
        assert outcome.lower_bound - 1e-3 <= optimum <= outcome.cost + 1e-3
        assert outcome.cost <= weight * optimum


@pytest.mark.parametrize("heuristic", FREE_HEURISTICS)
@pytest.mark.parametrize("method", SEARCHES)
def test_every_search_finds_a_route(load, solve, method, heuristic):
    problem = between(load("free-b90", max_bends=3), START, Port((300, 0, 400), *ALONG_X))
    outcome = solve(problem, method, heuristic)
    assert outcome.lower_bound <= 800 <= outcome.cost


@pytest.mark.usefixtures("either_solver")
@pytest.mark.parametrize("method", EXACT)
def test_ends_that_float_shorten_the_route(load, solve, method):
    start = replace(START, tolerance=(0, 4, 10))
    end = Port((300, 7, 400), *ALONG_X, tolerance=(20, 3, 5))
    outcome = solve(turned(between(load("free-b90", max_bends=3), start, end), 2), method)
    assert (outcome.status, outcome.cost) == (Status.OPTIMAL, pytest.approx(800 - 10 - 20 - 5))


@pytest.mark.parametrize("method", EXACT)
def test_a_route_that_crosses_itself_is_dropped(load, solve, method):
    """With three bends, the only way is a loop through the first straight."""
    end = Port((-100, 0, 50), (1, 0, 0), (0, 1, 0))
    problem = load("free-b90", max_bends=3, lead_e=120)
    outcome = solve(between(problem, START, end), method)
    assert (outcome.status, outcome.route) == (Status.UNSOLVED, None)
    assert "itself" in outcome.reason


@pytest.mark.parametrize("method", [*EXACT, "greedy"])
def test_too_few_bends_are_proved_so(load, solve, method):
    end = Port((100, 100, 400), (0, 0, -1), (0, 1, 0))
    outcome = solve(between(load("free-b90", max_bends=2), START, end), method)
    assert outcome.status is Status.INFEASIBLE
    assert "2 bends" in outcome.reason


def test_an_angle_outside_the_catalogue_is_named(load, solve):
    end = Port((0, 0, 400), (0, 0, -1), vector(rotation(2, 17)[:, 1]))
    outcome = solve(between(load("free-b90"), START, end), "milp")
    assert outcome.status is Status.INFEASIBLE
    assert "angle" in outcome.reason


@pytest.mark.parametrize("method", EXACT)
@pytest.mark.parametrize("bends", [0, 2])
def test_facing_ports_take_one_straight(load, solve, method, bends):
    end = Port((0, 0, 8), (0, 0, -1), (0, 1, 0))
    outcome = solve(between(load("free-b90", max_bends=bends, lead_h=15), START, end), method)
    assert (outcome.status, outcome.cost) == (Status.OPTIMAL, pytest.approx(8))
