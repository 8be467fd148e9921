import json
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks.variations import turned
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.pieces import EBend, HBend
from WaveguideRouter.model.problem import Connection, Port, Wall, Waypoint
from WaveguideRouter.model.route import Guide, Route, Status
from WaveguideRouter.search.connection_graph import ConnectionGraph
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.effort import QUICK
from WaveguideRouter.search.route_search import RouteSearch
from WaveguideRouter.space.scene import Scene

REFERENCE = json.loads((Path(__file__).parents[2] / "benchmarks/reference.json").read_text())


def reference(name, problem):
    return REFERENCE[name]["costs"][problem.connections[0].name]


@pytest.mark.parametrize("name", ["free-b90", "free-b45", "free-b30"])
def test_free_space_routes_are_proved_optimal(make, name):
    for index in range(0, 100, 5):
        problem = turned(make.benchmark(name, index), index)
        found = make.outcome(problem)
        assert found.status is Status.OPTIMAL
        assert found.cost == pytest.approx(reference(name, problem), abs=2e-3)


@pytest.mark.parametrize("catalogue", ["b90", "b45", "b30"])
@pytest.mark.parametrize(("corridor", "cost"), [(1, 925), (2, 1800), (3, 2200), (4, 3400)])
def test_corridors_cost_the_best_known(make, corridor, cost, catalogue):
    problem = make.benchmark(f"corridor-{corridor}-{catalogue}")
    assert make.outcome(problem, effort=QUICK).cost == pytest.approx(cost)


@pytest.mark.parametrize("name", ["baffles-04-b90", "baffles-07-b45", "baffles-10-b30"])
def test_turned_baffles_come_within_a_percent(make, name):
    problem = turned(make.benchmark(name), 3)
    assert make.outcome(problem).cost <= 1.01 * reference(name, problem)


@pytest.mark.parametrize("index", range(0, 40, 5))
def test_turning_a_panel_changes_nothing(make, index):
    problem = make.benchmark("panel-single", index)
    cost = make.outcome(problem).cost
    assert cost <= reference("panel-single", problem) + 1e-3
    assert make.outcome(turned(problem, index)).cost == pytest.approx(cost, abs=1e-2)


def test_better_routes_are_reported_as_they_come_and_the_last_is_repeatable(make):
    problem, seen = make.benchmark("baffles-09-b45"), []
    found = make.outcome(problem, watch=Watch(on_route=seen.append))
    costs = [outcome.cost for outcome in seen]
    assert len(costs) > 1
    assert costs == sorted(costs, reverse=True)
    assert all(0 < outcome.lower_bound <= found.cost for outcome in seen)
    assert make.outcome(problem).route == found.route == seen[-1].route


def test_stopping_keeps_the_best_so_far(make):
    stop, seen = threading.Event(), []
    watch = Watch(on_route=lambda outcome: (seen.append(outcome), stop.set()), stop=stop)
    found = make.outcome(make.benchmark("baffles-06-b45"), watch=watch)
    assert (found.status, found.route) == (Status.FEASIBLE, seen[-1].route)


def test_a_time_limit_ends_as_unsolved(make):
    found = make.outcome(make.benchmark("baffles-06-b45"), options=Options(time_limit=1e-6))
    assert found.status is Status.UNSOLVED
    assert "time limit" in found.reason


def test_a_relaxed_optimum_that_crosses_itself_is_passed_over(make):
    problem = make.benchmark("free-b90")
    ports = Port((0, 0, 0), (0, 0, 1), (0, 1, 0)), Port((-19, -31.3, 38.6), (0, 1, 0), (1, 0, 0))
    problem = replace(problem, connections=(Connection("W", make.B90, *ports),))
    connection = problem.connections[0]
    context = SearchContext(
        connection, Scene(problem), (), ConnectionGraph.of(connection, problem), 400
    )
    search = RouteSearch(context, Checker(problem), QUICK, lambda: False)
    relaxed = search.free_space.cheapest(1, np.inf, 10**8, search.stopped).plans.lower_bounds[0]
    uncrossed = make.outcome(problem)
    assert uncrossed.status is Status.OPTIMAL
    assert uncrossed.cost > relaxed + 1


@pytest.mark.parametrize("as_mesh", [False, True])
def test_a_slot_that_only_a_flat_guide_fits_is_found(make, as_mesh):
    # 10.79 of guide and twice 5 of clearance; the broad side would need 30.32.
    below, above = ((400, -50, 0), (450, 650, 120)), ((400, -50, 141), (450, 650, 400))
    parts = (
        [make.mesh("Bulkhead", below, above)]
        if as_mesh
        else [make.box(*below, "A"), make.box(*above, "B")]
    )
    connection = make.across((100, 200, 40), (800, 400, 40))
    found = make.outcome(make.problem(connection, *parts, walls=(make.floor(),)))
    assert found.route


def test_the_way_through_a_hollow_component_is_taken(make):
    frame = make.mesh(
        "Frame",
        ((300, -900, -900), (400, 900, 60)),
        ((300, -900, 100), (400, 900, 900)),
        ((300, -900, 60), (400, 80, 100)),
        ((300, 130, 60), (400, 900, 100)),
    )
    found = make.outcome(make.problem(make.across((0, 0, 0), (700, 0, 0)), frame))
    assert found.route.true_length < 1000


def test_a_route_leaves_a_port_in_a_recess(make):
    cup = make.mesh(
        "Cup",
        ((-20, -40, -40), (0, 40, 40)),
        ((0, -40, -40), (80, -12, 40)),
        ((0, 12, -40), (80, 40, 40)),
        ((150, -40, -40), (170, 40, 40)),
    )
    connection = make.across((0, 0, 0), (400, 0, 0))
    connection = replace(connection, start=replace(connection.start, component="Cup"))
    route = make.outcome(make.problem(connection, cup)).route
    assert 80 < route.straights[0] < 150


def test_a_route_follows_a_concave_wall_round_a_hole(make):
    outline = [
        (0, 0),
        (900, 0),
        (900, 900),
        (600, 900),
        (600, 300),
        (300, 300),
        (300, 900),
        (0, 900),
    ]
    hole = [(400, 120), (500, 120), (500, 290), (400, 290)]
    wall = Wall(
        "U", tuple((*p, 0) for p in outline), (0, 0, 1), 100, (tuple((*p, 0) for p in hole),)
    )
    problem = make.problem(make.across((100, 800, 50), (800, 800, 50)), walls=(wall,))
    for copy in (problem, turned(problem, 1)):
        assert make.outcome(copy).route
    assert make.outcome(problem).route.corners[:, 1].min() < 300


@pytest.mark.parametrize("lean", [90, 60, 135])
def test_a_route_passes_from_one_wall_to_the_next(make, lean):
    up = np.array([0, np.cos(np.radians(lean)), np.sin(np.radians(lean))])
    normal, along = np.cross(up, [1, 0, 0]), np.array([900, 0, 0])
    side = Wall(
        "Side", tuple(map(tuple, [up * 0, along, along + 900 * up, 900 * up])), tuple(normal), 120
    )
    start = Port((200, 500, 30), (0, 0, 1), (1, 0, 0))
    end = Port(tuple(800 * up + 30 * normal + (700, 0, 0)), tuple(normal), (1, 0, 0))
    problem = make.problem(
        Connection("W", make.B30, start, end), walls=(make.floor(depth=120), side)
    )
    assert make.outcome(problem).route
    assert make.outcome(turned(problem, 2)).route


def test_a_long_way_round_is_found(make):
    fence = make.box((1000, -100, 0), (1010, 2800, 400))
    connection = make.across((800, 100, 50), (1200, 100, 50))
    found = make.outcome(make.problem(connection, fence, walls=(make.floor(2000, 3000),)))
    assert found.route.corners[:, 1].max() > 2800


def test_other_waveguides_are_avoided(make):
    ports = Port((300, -200, 0), (0, 1, 0), (1, 0, 0)), Port((300, 200, 0), (0, -1, 0), (1, 0, 0))
    crossing = make.outcome(make.problem(Connection("X", make.B30, *ports))).route
    problem = make.problem(make.across((0, 0, 0), (600, 0, 0)))
    assert make.outcome(problem, guides=[Guide("X", make.B30, crossing)]).route.bends


def test_cuts_may_be_touched_but_not_slipped_between(make):
    connection, cell = make.across((0, 0, 0), (600, 0, 0)), make.box((0, -200, -50), (600, 200, 50))
    left, right = make.box((250, 0, -50), (350, 99, 50)), make.box((250, -99, -50), (350, 0, 50))
    assert make.outcome(
        make.problem(connection, cells=(cell,), cell_cuts=(left,))
    ).cost == pytest.approx(600)
    around = make.outcome(make.problem(connection, cells=(cell,), cell_cuts=(left, right)))
    assert np.abs(around.route.corners[:, 1]).max() >= 99 - 1e-3


def test_an_endless_catalogue_gives_a_route_but_no_proof(make):
    odd = replace(
        make.B90,
        bends=(*make.B90.bends, HBend(37, 15, cost=100), EBend(37, 11, cost=100)),
    )
    found = make.outcome(make.problem(make.across((0, 0, 0), (600, 200, 0), odd)))
    assert found.status is Status.FEASIBLE
    assert [abs(bend.angle) for bend in found.route.bends] == [37, 37]


def test_a_seed_that_strays_far_is_checked_against_the_guides_there(make):
    connection = make.across((0, 0, 0), (600, 0, 0), make.B90)
    far = replace(connection, waypoints=(Waypoint((300, 2000, 0)),))
    seed = make.outcome(make.problem(far)).route
    crossing = Route(Pose((300, 2000, -200), (0, 0, 1), (0, 1, 0)), (400.0,), ())
    guides, stop = [Guide("X", make.B90, crossing)], threading.Event()
    stop.set()  # so that nothing better can replace the seed
    found = make.outcome(make.problem(connection), guides=guides, seed=seed, watch=Watch(stop=stop))
    assert found.route != seed
