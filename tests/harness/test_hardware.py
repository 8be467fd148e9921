import itertools
from dataclasses import replace

import numpy as np
import pytest

from WaveguideRouter.check.hardware import check_hardware
from WaveguideRouter.model.frames import rotation, vector
from WaveguideRouter.model.hardware import Hardware, Hold
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.pipeline import fit_hardware


def fitted(problem, routes, keep=None):
    hardware = fit_hardware(problem, routes, keep)
    assert not check_hardware(problem, routes, hardware)
    return hardware


def holds(hardware, name):
    return sorted(h.at for b in hardware.brackets for h in b.holds if h.guide == name)


def test_a_long_run_is_split_evenly_and_held(make):
    routes = {"W": make.route(2400)}
    hardware = fitted(make.problem(routes), routes)
    fitting, held = hardware.fitting("W"), holds(hardware, "W")
    assert fitting.joints == pytest.approx((800, 1600)) and not fitting.unsupported
    assert max(np.diff([0, *held, 2400])) <= 300 and len(held) <= 9
    assert all(min(abs(joint - place) for place in held) < 25 for joint in fitting.joints)


def test_a_joint_keeps_the_leads_and_clear_of_equipment(make):
    routes = {"W": make.route(700, "H-90", 700)}
    problem = make.problem(routes, ((300, 16, 0), (690, 100, 100)))
    (joint,) = fitted(problem, routes).fitting("W").joints
    assert joint == pytest.approx(700 + 15 * np.pi / 2 + 15)


def test_what_has_no_room_is_reported(make):
    routes = {"W": make.route(1500)}
    problem = make.problem(routes, ((100, -300, 0), (1400, 300, 49)))
    hardware = fit_hardware(problem, routes)
    fitting = hardware.fitting("W")
    assert "no room for a flange pair between" in fitting.faults[0]
    ((start, end),) = fitting.unsupported
    assert 50 < start < 90 and 1410 < end < 1450
    (violation,) = check_hardware(problem, routes, hardware)
    assert "the limit is 1000 mm" in violation.message


def test_an_arm_reaches_over_a_narrow_unit_and_a_hole(make):
    routes = {"W": make.route(900, at=(0, 0, 80))}
    hole = ((20, -40, 0), (880, -40, 0), (880, 40, 0), (20, 40, 0))
    over_unit = make.problem(routes, ((20, -40, 0), (880, 40, 50)))
    for problem in (over_unit, make.problem(routes, walls=(replace(make.floor, holes=(hole,)),))):
        hardware = fitted(problem, routes)
        assert not hardware.fitting("W").unsupported
        assert all(abs(bracket.boxes[0].pose.point[1]) >= 50 for bracket in hardware.brackets)


@pytest.mark.parametrize("step", [(0, 45, 0), (0, 0, 45), (0, 45, 10)])
def test_parallel_neighbours_share(make, step):
    routes = {
        f"W{k}": make.route(850, at=np.add(np.multiply(step, k), (0, 0, 60))) for k in range(3)
    }
    hardware = fitted(make.problem(routes), routes)
    assert [len(bracket.holds) for bracket in hardware.brackets] == [3, 3]


def test_sloping_and_upright_straights_on_a_turned_wall_out_of_true(make):
    turn = rotation(0, 33) @ rotation(2, 71)
    askew = turn @ rotation(0, 0.05) @ rotation(1, 0.05)
    pieces = (20, "E90", 500, "E-45", 500, "E-45", 500)
    routes = {
        "W": make.route(*pieces, at=turn @ (0, 0, 60), direction=askew[:, 0], broad=-askew[:, 1])
    }
    wall = Wall(
        "Side", tuple(vector(turn @ p) for p in make.floor.outline), vector(turn[:, 2]), 999
    )
    hardware = fitted(make.problem(routes, walls=(wall,)), routes)
    assert not hardware.fitting("W").unsupported and len(hardware.brackets) >= 5


def test_one_change_leaves_the_rest(make):
    routes = {f"W{k}": make.route(1500, at=(0, y, 60)) for k, y in enumerate((0, 45, 400, 445))}
    before = fitted(make.problem(routes), routes)
    assert before == fit_hardware(make.problem(routes), dict(reversed(routes.items())))
    assert before == fitted(make.problem(routes), routes, keep=before)
    routes["W0"] = make.route(1300, at=(70, -200, 60))
    for keep in (None, before):
        after = fitted(make.problem(routes), routes, keep)
        assert after.brackets_of("W2") == before.brackets_of("W2")
        assert after.fitting("W3") == before.fitting("W3")
    assert after.fitting("W1") == before.fitting("W1")


def _moved(bracket, by, boxes=slice(None)):
    moved = list(bracket.boxes)
    moved[boxes] = [
        replace(b, pose=replace(b.pose, point=vector(np.add(b.pose.point, by))))
        for b in moved[boxes]
    ]
    return replace(bracket, boxes=tuple(moved))


def test_the_check_finds_each_fault(make):
    routes = {"W": make.route(700, "H-90", 700), "V": make.route(250, at=(100, -36, 60))}
    problem = make.problem(routes, ((400, 16, 0), (500, 100, 100)))
    good = fitted(problem, routes)
    own, other = good.fittings
    first, *rest = good.brackets

    def joints(*places):
        return replace(good, fittings=(replace(own, joints=places), other))

    def bracket(changed):
        return replace(good, brackets=(changed, *rest))

    for expected, hardware in {
        "it has no flanges": Hardware(),
        "part 1 is 1423.6 mm long": joints(),
        "is not on a straight": joints(710),
        "5 mm too near the end of straight W.1": joints(690),
        "runs into Unit1": joints(450),
        "runs into a flange of V": joints(100, 800),
        "beyond its ends": joints(800, 2000),
        "nothing holds it": replace(good, brackets=()),
        "does not stand on Floor": bracket(_moved(first, (0, 0, 1))),
        "they do not touch": bracket(_moved(first, (100, 0, 0))),
        "is not in one piece": bracket(_moved(first, (0, 50, 0), slice(1))),
        "boxes that overlap": bracket(replace(first, boxes=first.boxes * 2)),
        "runs into a bracket of W": replace(
            good, brackets=(_moved(first, (0, 0, 0)), first, *rest)
        ),
        "runs into waveguide W": bracket(_moved(first, (0, 0, 2), slice(1, None))),
        "that is not on a straight": bracket(replace(first, holds=(Hold("W", 710),))),
    }.items():
        found = [str(violation) for violation in check_hardware(problem, routes, hardware)]
        assert any(expected in line for line in found), (expected, found)


def test_a_flange_may_not_touch_its_own_waveguide(make):
    routes = {"W": make.route(30, "E90", 0, "E90", 200, broad=(0, -1, 0))}
    (fault,) = fit_hardware(make.problem(routes), routes).fitting("W").faults
    assert "the flange at the 'from' port touches straight W.5" in fault


def test_opencascade_finds_no_overlap(make):
    part = pytest.importorskip("FreeCAD") and pytest.importorskip("Part")
    from WaveguideRouter.document.geometry.placements import matrix_at
    from WaveguideRouter.fabrication.parts import parts_of
    from WaveguideRouter.model.route import Guide

    def solid(point, frame, size):
        box = part.makeBox(*size)
        return box.transformed(matrix_at(point - frame @ size / 2, frame))

    places = ((0, 0, 60), (0, 45, 75), (0, 0, 110))
    routes = {f"W{k}": make.route(1100, at=at) for k, at in enumerate(places)}
    hardware = fitted(make.problem(routes), routes)
    tubes = {
        name: solid(route.corners.mean(axis=0), route.start.frame, (10.79, 20.32, 1100))
        for name, route in routes.items()
    }
    brackets = [
        [solid(box.pose.point, box.pose.frame, box.size) for box in bracket.boxes]
        for bracket in hardware.brackets
    ]
    flanges = [
        solid(f.box.pose.point, f.box.pose.frame, f.box.size).cut(tubes[name])
        for name, route in routes.items()
        for piece in parts_of(Guide(name, make.gauge, route), hardware.fitting(name))
        for f in piece.flanges
    ]
    for a, b in itertools.combinations([*tubes.values(), *flanges, *itertools.chain(*brackets)], 2):
        assert not a.BoundBox.intersect(b.BoundBox) or a.common(b).Volume < 1e-6
    for bracket, boxes in zip(hardware.brackets, brackets, strict=True):
        for hold in bracket.holds:
            assert min(box.distToShape(tubes[hold.guide])[0] for box in boxes) < 1e-6
