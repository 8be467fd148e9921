import gc
from dataclasses import replace

import pytest

from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Status
from WaveguideRouter.published.methods import validate

HARD = [("free-b30", "astar"), ("free-b30", "milp"), ("baffles-04-b30", "astar")]


@pytest.mark.parametrize(
    ("file", "options", "reason"),
    [
        ("free-b90", Options("dijkstra"), "unknown method 'dijkstra'"),
        ("free-b90", Options("astar", "guess"), "unknown heuristic 'guess'"),
        ("free-b90", Options("auto", "lazy"), "'auto' takes no heuristic"),
        ("free-b90", Options("auto", weight=2), "'auto' takes no weight"),
        ("free-b90", Options("milp", "lazy"), "'milp' takes no heuristic"),
        ("free-b90", Options("astar", weight=2), "'astar' takes no weight"),
        ("free-b90", Options("weighted-astar", weight=0.5), "1 or more"),
        ("free-b90", Options("weighted-astar", weight=float("nan")), "1 or more"),
        ("free-b90", Options("greedy", beam_width=5), "no beam width"),
        ("free-b90", Options("beam", beam_width=0), "more than 0"),
        ("free-b90", Options("astar", "trail-cost"), "needs cells"),
        ("corridor-1-b90", Options("astar", "lazy"), "is for free space"),
        ("panel-single", Options("beam", "attracted"), "is for free space"),
    ],
)
def test_senseless_settings_are_refused(load, file, options, reason):
    with pytest.raises(InputError, match=reason):
        validate(options, load(file))


def test_waypoints_are_for_the_default_router(load):
    problem = load("free-b90")
    connection = replace(problem.connections[0], waypoints=(Waypoint((0, 0, 0)),))
    problem = replace(problem, connections=(connection,))
    validate(Options(), problem)
    with pytest.raises(InputError, match="W001 has waypoints"):
        validate(Options("astar"), problem)


@pytest.mark.parametrize(("file", "method"), [*HARD, ("baffles-04-b90", "milp")])
def test_a_time_limit_ends_the_search(load, solve, file, method):
    outcome = solve(load(file), method, time_limit=0.3)
    assert (outcome.status, outcome.route) == (Status.UNSOLVED, None)
    assert "time limit of 0.3 s" in outcome.reason
    assert gc.isenabled()


@pytest.mark.parametrize(("file", "method"), HARD)
def test_a_memory_limit_ends_the_search(load, solve, file, method):
    outcome = solve(load(file), method, memory_limit=2)
    assert outcome.status is Status.UNSOLVED
    assert "memory limit of 2 MB" in outcome.reason


def test_a_cancelled_milp_keeps_its_best_route(load, solve):
    seen = []
    watch = Watch(on_route=lambda outcome: (seen.append(outcome), watch.stop.set()))
    outcome = solve(load("free-b90", "W002"), "milp", watch=watch)
    assert (outcome.status, outcome.route) == (Status.FEASIBLE, seen[-1].route)
    assert "cancelled" in outcome.reason
