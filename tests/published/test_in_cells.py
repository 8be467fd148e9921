from dataclasses import replace

import numpy as np
import pytest

from benchmarks.suites import references
from benchmarks.variations import turned
from tests.common import box
from WaveguideRouter.model.problem import Port, Wall
from WaveguideRouter.model.route import Guide, Route, Status
from WaveguideRouter.published.methods import CELL_HEURISTICS, SEARCHES
from WaveguideRouter.published.trail_graph import poisson_disk

FLOOR = Wall("Floor", ((0, 0, 0), (600, 0, 0), (600, 400, 0), (0, 400, 0)), (0, 0, 1), 150)
SIDE = Wall("Side", ((0, 0, 0), (0, 400, 0), (0, 400, 700), (0, 0, 700)), (1, 0, 0), 150)
BOTH = ["weighted-astar", "milp"]


@pytest.fixture
def layout(load):
    def layout(start, end, max_bends=8, **parts):
        problem = load("free-b90", clearance=5, lead_h=15, lead_e=30, max_bends=max_bends)
        connection = replace(problem.connections[0], start=start, end=end)
        return replace(problem, connections=(connection,), **parts)

    return layout


@pytest.fixture
def facing(layout):
    """Two units that face each other along x."""
    start = Port((100, 200, 40), (1, 0, 0), (0, 1, 0), "Left")
    end = Port((500, 200, 40), (-1, 0, 0), (0, 1, 0), "Right")
    units = box((40, 170, 0), (100, 230, 60), "Left"), box((500, 170, 0), (560, 230, 60), "Right")
    return lambda *others, **parts: layout(start, end, components=(*units, *others), **parts)


@pytest.mark.usefixtures("either_solver")
@pytest.mark.parametrize("method", BOTH)
def test_the_first_corridor_costs_925(load, solve, method):
    outcome = solve(turned(load("corridor-1-b90", max_bends=3), 1), method)
    assert (outcome.status, outcome.cost) == (Status.OPTIMAL, pytest.approx(925))


def test_the_milp_claims_no_more_than_it_proved(load, solve):
    outcome = solve(load("corridor-2-b90", max_bends=2), "milp")
    assert (outcome.status, outcome.cost) == (Status.FEASIBLE, pytest.approx(1800))
    assert outcome.reason == "No route of 4 steps or fewer through the cells is under 1800.0"


@pytest.mark.parametrize("file", ["baffles-02-b90", "baffles-03-b90", "baffles-07-b90"])
def test_trail_cost_solves_baffles(load, solve, file):
    outcome = solve(load(file), "weighted-astar", "trail-cost")
    assert outcome.status is Status.FEASIBLE
    assert outcome.cost < 1.25 * references()[file]["W1"]


@pytest.mark.parametrize("heuristic", CELL_HEURISTICS)
@pytest.mark.parametrize("method", SEARCHES)
def test_every_search_finds_a_route(load, solve, method, heuristic):
    outcome = solve(load("corridor-1-b90", max_bends=2), method, heuristic)
    assert outcome.cost == pytest.approx(925)


@pytest.mark.parametrize("method", BOTH)
def test_an_end_region_is_used_only_within_the_cells(load, solve, method):
    problem = load("corridor-1-b90", max_bends=2)
    (connection,) = problem.connections
    end = replace(connection.end, tolerance=(100, 10, 30))
    outcome = solve(replace(problem, connections=(replace(connection, end=end),)), method)
    assert outcome.cost == pytest.approx(925 - 25 - 30)


@pytest.mark.parametrize("walls", [(), (FLOOR,)])
def test_a_component_in_the_way_is_added(facing, solve, walls):
    assert solve(facing(walls=walls), "weighted-astar").cost == pytest.approx(400)
    problem = turned(facing(box((280, 150, 0), (320, 250, 70), "Block"), walls=walls), 5)
    outcome = solve(problem, "weighted-astar")
    assert outcome.status is Status.FEASIBLE
    assert 800 < outcome.cost < 1300


def test_a_guide_in_the_way_is_added(facing, solve):
    problem = facing(walls=(FLOOR,))
    across = Route(Port((300, 0, 40), (0, 1, 0), (1, 0, 0)), (400.0,), ())
    guide = Guide("Old", problem.connections[0].gauge, across)
    assert len(solve(problem, "weighted-astar", guides=[guide]).route.bends) >= 4


def test_a_route_over_the_panel(load, solve):
    assert solve(turned(load("panel-single", "W0007"), 1), "weighted-astar").route


@pytest.mark.parametrize("method", BOTH)
def test_a_route_passes_from_wall_to_wall(layout, solve, method):
    start = Port((550, 200, 0), (0, 0, 1), (0, 1, 0), "Floor")
    end = Port((0, 200, 600), (1, 0, 0), (0, 1, 0), "Side")
    outcome = solve(turned(layout(start, end, 3, walls=(FLOOR, SIDE)), 2), method)
    assert outcome.cost == pytest.approx(300 + 550 + 600)


def test_a_blocked_port_is_named(facing, solve):
    outcome = solve(facing(box((107, 150, 0), (120, 250, 70), "Lid"), walls=(FLOOR,)), "greedy")
    assert (outcome.status, outcome.blocked_by) == (Status.INFEASIBLE, ("Lid",))


def test_only_given_cells_can_prove_that_there_is_no_way(load, facing, solve):
    barrier = box((200, -500, -500), (220, 500, 500), "Barrier")
    given = solve(replace(load("corridor-1-b90"), cell_cuts=(barrier,)), "astar")
    grown = solve(facing(barrier, walls=(FLOOR,)), "astar")
    assert (given.status, grown.status) == (Status.INFEASIBLE, Status.UNSOLVED)
    assert grown.blocked_by == ("Barrier",)


def test_poisson_disks_neither_crowd_nor_leave_holes():
    darts = np.random.default_rng(0).uniform(0, 100, (500, 2))
    kept = poisson_disk(darts, 10)
    distances = np.sort(np.linalg.norm(kept[:, None] - kept, axis=2))
    assert distances[:, 1].min() > 10
    assert np.linalg.norm(darts[:, None] - kept, axis=2).min(axis=1).max() <= 10
