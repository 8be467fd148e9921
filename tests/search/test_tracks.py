"""Routes on tracks: mazes, clutter, and the number of bends that a route needs."""

from dataclasses import replace

import pytest

from benchmarks.variations import turned
from tests.common import BENCHMARKS
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.files.result import read_result
from WaveguideRouter.model.problem import Connection, Port
from WaveguideRouter.model.route import Status
from WaveguideRouter.search.context import SearchContext, connection_graph_for
from WaveguideRouter.search.effort import QUICK
from WaveguideRouter.search.track_routes import TrackRouter, suits_tracks
from WaveguideRouter.space.scene import Scene


def crowded(name):
    problem = read_problem(BENCHMARKS / "crowded" / f"{name}.json")
    return problem, read_result(BENCHMARKS / "crowded" / f"{name}.witness.json", problem).cost


def context_of(problem):
    (connection,) = problem.connections
    graph = connection_graph_for(connection, problem)
    return SearchContext(connection, Scene(problem), (), graph, 1e4)


def on_tracks(problem, most_nodes=250_000):
    context = context_of(problem)
    router = TrackRouter.among(context, [context], most_nodes)
    path = router and router.cheapest(0)
    if path is None:
        return None
    route = router.route(0, path)
    assert Checker(problem).check(context.connection, route) == []
    assert route.cost(1) == pytest.approx(path.cost)
    return route


def with_bends(problem, most):
    return replace(problem, rules=replace(problem.rules, max_bends=most))


@pytest.mark.parametrize("name", ["clutter", "maze-79-bends", "maze-wide-1", "maze-wide-2"])
def test_tracks_do_as_well_as_the_exact_grid_router(name):
    problem, witness = crowded(name)
    assert on_tracks(turned(problem, 5)).cost(1) <= witness + 1e-3


def test_the_router_spends_no_needless_bend_in_a_wide_maze(make):
    problem, witness = crowded("maze-wide-1")
    assert make.outcome(problem).cost < witness


def test_a_slot_that_fits_only_a_flat_waveguide_has_a_track(make):
    fence = [((400, -50, low), (420, 650, high)) for low, high in ((-5, 93), (114.5, 300))]
    link = make.across((100, 300, 40), (800, 300, 40), make.B90)
    problem = make.problem(link, *(make.box(*corners) for corners in fence), walls=(make.floor(),))
    assert 93 < on_tracks(problem).corners[:, 2].max() < 114.5


def test_a_port_leaves_its_own_unit_and_no_other_straight_comes_as_close(make):
    ports = (
        Port((200, 300, 60), (0, 0, 1), (1, 0, 0), "Unit"),
        Port((300, 300, 30), (1, 0, 0), (0, 1, 0), "Unit"),
    )
    unit = make.box((100, 250, 0), (300, 350, 60))
    problem = make.problem(Connection("W", make.B90, *ports), unit, walls=(make.floor(),))
    assert on_tracks(problem) is not None


def test_tracks_are_not_laid_beyond_the_limit_or_for_a_skew_port(make):
    assert on_tracks(crowded("maze-wide-1")[0], most_nodes=100) is None
    link = make.across((100, 300, 40), (800, 300, 40))
    skew = replace(link, end=replace(link.end, direction=(-(0.5**0.5), 0, 0.5**0.5)))
    assert not suits_tracks(context_of(make.problem(skew, walls=(make.floor(),))))


def test_a_maze_with_too_few_bends_allowed_says_how_many_it_needs(make):
    problem = with_bends(crowded("maze-wide-1")[0], 16)
    found = make.outcome(problem, effort=replace(QUICK, explains=True))
    assert found.status is Status.UNSOLVED
    assert found.reason.endswith("but there is one with 32 bends; raise max_bends to 32")
    assert len(make.outcome(with_bends(problem, 32)).route.bends) == 32


def test_a_proof_that_there_are_too_few_bends_says_how_many_would_do(make):
    link = make.across((0, 0, 0), (400, 200, 100), make.B90)
    found = make.outcome(make.problem(link, rules={"max_bends": 2}))
    needed = int(found.reason.rpartition(" ")[2])
    assert found.status is Status.INFEASIBLE and "raise max_bends to" in found.reason
    assert make.outcome(make.problem(link, rules={"max_bends": needed})).route
    assert not make.outcome(make.problem(link, rules={"max_bends": needed - 1})).route


def test_a_closed_bulkhead_is_not_blamed_on_the_bends(make):
    link, bulkhead = make.across((100, 300, 40), (800, 300, 40)), ((400, -50, -5), (420, 650, 300))
    problem = make.problem(link, make.box(*bulkhead), walls=(make.floor(),))
    found = make.outcome(problem, effort=replace(QUICK, explains=True))
    assert found.route is None and "max_bends" not in found.reason
