"""Waypoints, tolerances, set lengths, custom bends, alternatives and refitting."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.frames import rotation, vector
from WaveguideRouter.model.problem import Port, Waypoint
from WaveguideRouter.model.route import Status
from WaveguideRouter.search.alternatives import alternatives
from WaveguideRouter.search.effort import PREVIEW
from WaveguideRouter.search.refit import refit
from WaveguideRouter.space.scene import Scene


def with_connection(problem, **changes):
    return replace(problem, connections=(replace(problem.connections[0], **changes),))


@pytest.fixture
def hurdle(make):
    unit = make.box((400, 200, 0), (500, 400, 90))
    return make.problem(make.across((100, 300, 40), (800, 300, 40)), unit, walls=(make.floor(),))


@pytest.mark.parametrize(
    ("name", "index"), [("free-b30", 2), ("free-b45", 7), ("panel-single", 1), ("panel-single", 6)]
)
def test_waypoints_on_the_best_route_add_nothing(make, name, index):
    problem = make.benchmark(name, index)
    best = make.outcome(problem)
    corners = best.route.corners
    waypoints = tuple(Waypoint(vector((corners[k] + corners[k + 1]) / 2)) for k in (1, 2))
    assert make.outcome(with_connection(problem, waypoints=waypoints)).cost <= best.cost + 1e-3


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("catalogue", ["B90", "B30"])
def test_scattered_waypoints_are_met_in_free_space(make, catalogue, seed):
    points = np.random.default_rng(seed).uniform(-400, 900, (1 + seed % 4, 3))
    waypoints = tuple(Waypoint(vector(point), 10.0 * (seed % 2)) for point in points)
    connection = make.across(
        (0, 0, 0), (600, 100, 50), getattr(make, catalogue), waypoints=waypoints
    )
    assert make.outcome(make.problem(connection), effort=PREVIEW).route


def test_waypoints_steer_round_an_obstacle(make, hurdle):
    waypoints = Waypoint((300, 520, 150), 5.0), Waypoint((600, 80, 60), 0.0, (1, 0, 0))
    assert make.outcome(with_connection(hurdle, waypoints=waypoints)).route


def test_a_waypoint_inside_a_unit_is_named(make, hurdle):
    found = make.outcome(with_connection(hurdle, waypoints=(Waypoint((450, 300, 40)),)))
    assert not found.route
    assert "waypoint 1" in found.reason
    assert found.blocked_by == ("Unit",)


@pytest.mark.parametrize("side", ["start", "end"])
def test_a_floating_end_saves_its_bends(make, side):
    problem = make.problem(make.across((0, 0, 0), (500, 8, 0)))
    port = replace(getattr(problem.connections[0], side), tolerance=(0.0, 10.0, 2.0))
    found = make.outcome(with_connection(problem, **{side: port}))
    assert (found.status, found.cost) == (Status.OPTIMAL, pytest.approx(498))


def test_floating_ends_among_obstacles(make, hurdle):
    start, end = (
        replace(port, tolerance=(70.0, 0.0, 0.0))
        for port in (hurdle.connections[0].start, hurdle.connections[0].end)
    )
    assert make.outcome(with_connection(hurdle, start=start, end=end)).cost == pytest.approx(700)


@pytest.mark.parametrize("length", [760, 1100, 2600])
def test_a_set_length_is_met(make, hurdle, length):
    route = make.outcome(with_connection(hurdle, length=length)).route
    assert route.true_length == pytest.approx(length - 0.1, abs=1e-3)  # the least allowed


def turned_end(problem, turn):
    end = problem.connections[0].end
    return with_connection(
        problem, end=Port(end.point, vector(turn @ end.direction), vector(turn @ end.broad))
    )


def test_a_port_a_hair_out_of_true_is_absorbed(make, hurdle):
    skewed = turned_end(hurdle, rotation(0, 0.03) @ rotation(1, 0.04))
    assert make.outcome(skewed).cost == pytest.approx(make.outcome(hurdle).cost, abs=0.1)


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize("side", ["start", "end"])
def test_a_flat_route_leans_rather_than_gaining_bends(make, side, axis):
    problem = make.problem(make.across((100, 100, 40), (600, 300, 40)), walls=(make.floor(),))
    port, turn = getattr(problem.connections[0], side), rotation(axis, 0.03)
    skewed = Port(
        vector(np.add(port.point, 0.02)), vector(turn @ port.direction), vector(turn @ port.broad)
    )
    assert len(make.outcome(with_connection(problem, **{side: skewed})).route.bends) == 2


@pytest.mark.parametrize(
    ("turn", "count"),
    [(rotation(2, 17), 1), (rotation(1, 17), 1), (rotation(2, 17) @ rotation(1, 8), 2)],
)
def test_the_fewest_custom_bends_make_an_odd_angle(make, hurdle, turn, count):
    problem = replace(turned_end(hurdle, turn), rules=replace(hurdle.rules, custom_bends=True))
    found = make.outcome(problem)
    assert sum(bend.custom for bend in found.route.bends) == count


@pytest.mark.parametrize("seed", range(3))
def test_custom_bends_join_any_two_ports_in_free_space(make, seed):
    problem = make.problem(
        make.across((0, 0, 0), (500, 200, 100), make.B90), rules={"custom_bends": True}
    )
    found = make.outcome(turned_end(problem, Rotation.random(random_state=seed).as_matrix()))
    assert sum(bend.custom for bend in found.route.bends) == 3


def test_alternatives_go_different_ways(make, hurdle):
    connection = hurdle.connections[0]
    found = alternatives(connection, Scene(hurdle), count=4)
    assert len(found) == 4
    costs = [outcome.cost for outcome in found]
    assert costs == pytest.approx(sorted(costs))
    assert not any(Checker(hurdle).check(connection, outcome.route) for outcome in found)
    sides = [outcome.route.corners[:, 1] for outcome in found]
    assert min(map(min, sides)) < 200 < 400 < max(map(max, sides))


def test_refitting_keeps_the_bends_and_the_clearance(make, hurdle):
    route, connection = make.outcome(hurdle).route, hurdle.connections[0]
    assert refit(connection, route, Scene(hurdle)) is route
    taller = replace(hurdle, components=(make.box((400, 200, 0), (500, 400, 120)),))
    refitted = refit(connection, route, Scene(taller))
    assert refitted.bends == route.bends
    assert not Checker(taller).check(connection, refitted)
    closed = replace(hurdle, components=(make.box((400, -50, 0), (500, 650, 300)),))
    assert refit(connection, route, Scene(closed)) is None


def test_a_pinned_straight_moves_the_others(make, hurdle):
    route, connection, scene = make.outcome(hurdle).route, hurdle.connections[0], Scene(hurdle)
    assert refit(connection, route, scene, pins={0: 77.0}).straights[0] == pytest.approx(77)
    assert refit(connection, route, scene, pins={0: 690.0}) is None


def test_the_same_bends_on_the_far_side_are_an_alternative(make):
    tower = make.box((400, 200, 0), (500, 400, 400))
    connection = make.across((100, 300, 40), (800, 300, 40), make.B90)
    found = alternatives(connection, Scene(make.problem(connection, tower, walls=(make.floor(),))))
    assert found[1].cost == pytest.approx(found[0].cost)
    assert sorted(np.sign(o.route.corners[:, 1].mean() - 300) for o in found[:2]) == [-1, 1]
