import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from WaveguideRouter.check import distance
from WaveguideRouter.check.checker import Checker, check_routes, warm_up
from WaveguideRouter.check.obstacles import Obstacles
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.model.problem import Component, Group, Problem, Rules, Wall, Waypoint
from WaveguideRouter.model.route import Guide, Outcome, Status

NARROW, BROAD = 10.79 / 2, 20.32 / 2
SQUARE = ((-500, -500, 0), (500, -500, 0), (500, 500, 0), (-500, 500, 0))


def broken(connection, route, others=(), **problem):
    return [v.rule.value for v in Checker(Problem(**problem)).check(connection, route, others)]


@pytest.fixture
def faults(make):
    return lambda route, **problem: broken(make.connection(route), route, **problem)


def test_ends_meet_the_ports_in_position_and_frame(make):
    route = make.route(100)
    good = make.connection(route)
    for change, expected in [
        ({"point": (0, 0.0009, 100)}, []),
        ({"point": (0, 0.01, 100)}, ["ends"]),
        ({"broad": (0, -1, 0)}, []),
        ({"broad": (0.0015, 1, 0)}, []),
        ({"broad": (0.002, 1, 0)}, ["ends"]),
        ({"broad": (1, 0, 0)}, ["ends"]),
        ({"direction": (0, 0, 1)}, ["ends"]),
        ({"point": (0, 3, 101), "tolerance": (0, 3, 1)}, []),
        ({"point": (3, 0, 100), "tolerance": (0, 3, 1)}, ["ends"]),
    ]:
        assert broken(replace(good, end=replace(good.end, **change)), route) == expected, change
    floating = replace(good.start, point=(2, 0, 0), tolerance=(2, 0, 0))
    assert broken(replace(good, start=floating), route) == []


def test_bends_come_from_the_catalogue(make, faults):
    assert faults(make.route(30, "H-45", 5, "H90", 5, "T-90", 30)) == []
    odd = make.route(30, "H17", 30)
    assert faults(odd, rules=Rules(custom_bends=True)) == ["bends"]
    custom = replace(odd, bends=(replace(odd.bends[0], custom=True),))
    assert faults(custom) == ["bends"]
    assert faults(custom, rules=Rules(custom_bends=True)) == []
    for change in ({"angle": 120}, {"radius": 4}):
        wrong = replace(odd, bends=(replace(custom.bends[0], **change),))
        assert faults(wrong, rules=Rules(custom_bends=True)) == ["bends"]
    assert faults(make.route(30, "H90", 30, "H90", 30), rules=Rules(max_bends=1)) == ["bends"]


def test_straights_leave_room_for_screws(make, faults):
    assert faults(make.route(15, "H90", 5, "E90", 30)) == []
    for lengths in ((14.99, 5, 30), (15, 4.99, 30), (15, 5, 29.99), (15, -5, 30)):
        assert faults(make.route(lengths[0], "H90", lengths[1], "E90", lengths[2])) == ["straights"]
    assert faults(make.route(5)) == []


def test_a_route_with_a_nan_is_invalid(make):
    assert broken(make.connection(make.route(9)), make.route(float("nan"))) == ["straights"]


def test_without_walls_straights_attach_to_a_port_direction(make, faults):
    assert faults(make.route(30, "H45", 20, "E45", 20, "E-45", 30)) == ["attachment"]
    # The last frame is askew to the first port, so the other port gives the axis.
    assert faults(make.route(30, "H45", 20, "T90", 20, "T-90", 20, "H45", 30)) == []
    rolled = make.route(30, "H45", 20, "T30", 30)
    rolled = replace(rolled, bends=(rolled.bends[0], replace(rolled.bends[1], custom=True)))
    assert faults(rolled, rules=Rules(custom_bends=True)) == []


def test_the_centreline_stays_in_a_layer(make, faults):
    floor = Wall("Floor", SQUARE, (0, 0, 1), 100)

    def across(height, y=0, broad=(0, 1, 0)):
        return make.route(800, at=(-400, y, height), direction=(1, 0, 0), broad=broad)

    assert faults(across(100), walls=(floor,)) == []
    assert faults(across(100.01), walls=(floor,)) == ["attachment"]
    assert faults(across(50, broad=(0, 1, 1)), walls=(floor,)) == ["attachment"]
    assert faults(across(NARROW + 5), walls=(floor,)) == []
    assert faults(across(NARROW + 4.99), walls=(floor,)) == ["clearance"]
    hole = ((-50, -50, 0), (50, -50, 0), (50, 50, 0), (-50, 50, 0))
    holed = replace(floor, holes=(hole,))
    assert faults(across(50, y=50), walls=(holed,)) == []
    assert faults(across(50, y=49.99), walls=(holed,)) == ["attachment"]
    assert faults(across(50), walls=(holed, Wall("Lid", hole, (0, 0, 1), 60))) == []
    notched = replace(floor, outline=(*SQUARE[:3], (0, -10, 0), SQUARE[3]))
    assert faults(across(50, y=-10), walls=(notched,)) == []
    assert faults(across(50), walls=(notched,)) == ["attachment"]
    assert "clearance" not in faults(make.route(100, at=(0, 0, -50)), walls=(holed,))


@pytest.mark.parametrize("mesh", [False, True])
@pytest.mark.parametrize("clearance", [0, 5])
def test_exactly_at_the_clearance_passes(make, faults, mesh, clearance):
    bent, twisted = make.route(30, "H90", 30), make.route(30, "T90", 30)
    for route, reach in ((bent, NARROW), (twisted, np.hypot(NARROW, BROAD))):
        for nearer, expected in ((0, []), (0.0009, []), (0.01, ["clearance"])):
            unit = make.box((reach + clearance - nearer, -99, -9), (99, 99, 999), mesh=mesh)
            assert faults(route, components=(unit,), rules=Rules(clearance=clearance)) == expected


def test_a_violation_tells_the_place_and_the_gap(make):
    route = make.route(100)
    unit = make.box((NARROW + 3, BROAD + 4, 40), (50, 50, 41), margin=0.5)
    (found,) = Checker(Problem(components=(unit,))).check(make.connection(route), route)
    assert (found.other, found.gap) == ("Unit", pytest.approx(5, abs=1e-3))
    assert found.point == pytest.approx((NARROW, BROAD, 40.5), abs=0.51)
    assert str(found).startswith("W: straight W.1 is 5 mm from Unit; it needs 5.5 mm, at (5.395, ")


def test_the_solid_cuts_inside_its_corners(make, faults):
    route = make.route(30, "H90", 30)  # about the line y = -15, z = 30
    for radius, expected in ((15 + BROAD + 5, []), (15 + BROAD + 4.99, ["clearance"])):
        speck = Component("Speck", np.array([[0, -15 + radius * 0.6, 30 + radius * 0.8]]))
        assert faults(route, components=(speck,)) == expected
    for radius, expected in ((15 - BROAD - 1, []), (15 - BROAD - 0.99, ["clearance"])):
        speck = Component("Speck", np.array([[0, -15 + radius * 0.6, 30 + radius * 0.8]]))
        assert faults(route, components=(speck,), rules=Rules(clearance=1)) == expected


@pytest.mark.parametrize("height", [10, 30, 40])
def test_a_plate_of_no_thickness_blocks(make, faults, height):
    plate = make.box((-99, -99, height), (99, 99, height))
    route = make.route(30, "T90", 30)
    assert faults(route, components=(plate,), rules=Rules(clearance=0)) == ["clearance"]


def test_only_hulls_and_closed_meshes_have_an_inside(make, faults):
    route, closed = make.route(50), make.box((-99, -99, -99), (99, 99, 99), mesh=True)
    mixed = closed.triangles.copy()
    mixed[::3] = mixed[::3, ::-1]
    soup = Component("Unit", closed.vertices[mixed].reshape(-1, 3), np.arange(36).reshape(-1, 3))
    for unit in (closed, replace(closed, triangles=None), soup):
        assert faults(route, components=(unit,)) == ["clearance"]
        checker = Checker(Problem(components=(unit,)))
        assert [checker.buried_in((0, 0, z)) for z in (0, 98.89, 98.9, 100)] == [
            *("Unit", "Unit", None, None)
        ]
    assert faults(route, components=(replace(closed, triangles=closed.triangles[2:]),)) == []
    hollow = Component(
        "Case",
        np.vstack([closed.vertices * 2, closed.vertices]),
        np.vstack([closed.triangles, closed.triangles[:, ::-1] + 8]),
    )
    assert faults(route, components=(hollow,)) == []
    assert faults(make.route(50, at=(150, 0, 0)), components=(hollow,)) == ["clearance"]


@pytest.mark.parametrize("mesh", [False, True])
def test_only_the_straight_at_a_port_is_exempt(make, mesh):
    def at_unit(route, top=0.0, start="Unit", **problem):
        unit = make.box((-99, -99, -50), (99, 99, top), mesh=mesh)
        return broken(make.connection(route, start=start), route, components=(unit,), **problem)

    route = make.route(15, "H90", 30)
    assert at_unit(route) == at_unit(route, top=0.1) == []
    assert at_unit(route, start=None) == at_unit(route, top=0.12) == ["clearance"]
    assert at_unit(route, rules=Rules(clearance=15.01)) == ["clearance"]
    assert at_unit(make.route(200, direction=(0, 0, -1))) == ["clearance"]


def test_a_port_may_sit_on_a_wall_and_float(make):
    route, walls = make.route(50), (Wall("Floor", SQUARE, (0, 0, 1), 100),)
    assert broken(make.connection(route, start="Floor"), route, walls=walls) == []
    assert broken(make.connection(route), route, walls=walls) == ["clearance"]
    sunk = make.connection(route, end="Unit")
    sunk = replace(sunk, end=replace(sunk.end, point=(0, 0, 47), tolerance=(0, 0, 3)))
    assert broken(sunk, route, components=(make.box((-30, -30, 47), (30, 30, 99)),)) == []


@pytest.mark.parametrize("clearance", [0, 5])
def test_waveguides_keep_clear_of_each_other(make, faults, clearance):
    route, rules = make.route(30, "H90", 30), Rules(clearance=clearance)
    for nearer, expected in ((0, []), (0.01, ["clearance"])):
        step = 2 * BROAD + clearance - nearer
        around = make.route(30, "H90", 30, at=(0, step, 0))
        around = replace(around, bends=(replace(around.bends[0], radius=15 + step),))
        beside = make.route(30, "H90", 30, at=(2 * NARROW + clearance - nearer, 0, 0))
        for other in (around, beside):
            guide = Guide("Other", make.gauge, other)
            assert faults(route, others=[guide], rules=rules) == expected
            assert faults(route, guides=(guide,), rules=rules) == expected
    assert faults(route, guides=(Guide("W", make.gauge, route),)) == []


def test_the_solid_may_touch_itself_but_not_overlap(make, faults):
    for last, expected in ((35 - BROAD - 15, []), (35 - BROAD - 14.99, ["self-crossing"])):
        loop = make.route(99, "H90", 5, "H90", 5, "H90", last)
        assert faults(loop, rules=Rules(lead_h=5)) == expected
    tight = make.route(0, "H90", 0, "E90", 0, "E-90", 0, "H-30", 0)
    assert faults(tight, rules=Rules(min_straight=0, lead_h=0, lead_e=0)) == []


def test_waypoints_are_passed_in_order(make):
    route = make.route(85, "H-90", 85)
    corner, early, late = Waypoint((0, 0, 100)), Waypoint((2, 2, 20), 2), Waypoint((0, 50, 100))
    for waypoints, expected in [
        ((early, corner, late), []),
        ((late, early), ["waypoints"]),
        ((Waypoint((0, 0, 60)), early), ["waypoints"]),
        ((replace(early, tolerance=1.99),), ["waypoints"]),
        ((replace(late, direction=(0, 1, 0)),), []),
        ((replace(late, direction=(0, -1, 0)),), ["waypoints"]),
    ]:
        assert broken(make.connection(route, waypoints=waypoints), route) == expected


def test_a_set_length_is_the_true_length(make):
    route = make.route(30, "H90", 30)
    assert broken(make.connection(route, length=83.5), route) == []
    assert broken(make.connection(route, length=90), route) == ["length"]


def test_a_result_is_checked_as_a_whole(make):
    routes = {"A": make.route(100), "B": make.route(100.3, at=(12, 0, 0))}
    connections = tuple(make.connection(r, name, group="G") for name, r in routes.items())
    outcomes = [Outcome(name, Status.FEASIBLE, route, 100) for name, route in routes.items()]

    def found(problem, independent=False):
        return [(v.name, v.rule.value) for v in check_routes(problem, outcomes, independent)]

    assert found(Problem(connections), independent=True) == [("B", "cost")]
    assert found(Problem(connections)) == [
        *(("A", "clearance"), ("B", "clearance"), ("B", "cost"), ("A", "length"))
    ]
    relaxed = Problem(connections, Rules(clearance=1), groups=(Group("G", 0.3),))
    assert found(relaxed) == [("B", "cost")]


def test_boxes_are_measured_like_routes(make):
    obstacles = Obstacles(Problem(components=(make.box((10, -9, -9), (99, 9, 9), mesh=True),)))
    for x, width in ((5, 3), (50, 0)):
        boxes = Solid.of_boxes([(-50, 0, 0), (x, 0, 0)], [np.eye(3)] * 2, [(2, 2, 2)] * 2)
        ((obstacle, gap),) = obstacles.too_close(boxes, 5)
        assert (obstacle.name, gap.piece, gap.width) == ("Unit", 1, pytest.approx(width, abs=1e-3))


def test_threads_share_a_checker_and_each_kernel_compiles_once(make):
    warm_up()
    unit = make.box((20, -99, 0), (99, 99, 99), mesh=True)
    checker = Checker(Problem(components=(unit,)))
    routes = [make.route(30, "T90", 30, at=(x / 10, 0, 0)) for x in range(80)]
    with ThreadPoolExecutor(4) as pool:
        counts = list(pool.map(lambda r: len(checker.check(make.connection(r), r)), routes))
    assert counts == [0] * 35 + [1] * 45
    assert len(distance.least_gap.signatures) == len(distance.near_leaves.signatures) == 1


@pytest.mark.parametrize("clearance", [0, 0.003, 5])
def test_long_contacts_are_decided_when_turned_and_far_away(make, clearance):
    for seed in range(int(os.environ.get("WAVEGUIDE_ROUTER_SCENES", 20))):
        rng = np.random.default_rng(seed)
        turn, shift = Rotation.random(random_state=rng).as_matrix(), rng.normal(size=3) * 1e6
        route = make.route(6000, "H90", 3000, at=shift, direction=turn[:, 2], broad=turn[:, 1])
        low, size = rng.uniform((-9, 0), (9, 5000)), 10 ** rng.uniform(-2, 4, 3)
        for nearer, expected in ((0, []), (0.01, ["clearance"])):
            corner = np.array([NARROW + clearance - nearer, *low])
            unit = make.box(corner, corner + size, mesh=seed % 2)
            unit = replace(unit, vertices=unit.vertices @ turn.T + shift)
            scene = {"components": (unit,), "rules": Rules(clearance=clearance)}
            assert broken(make.connection(route), route, **scene) == expected, seed
