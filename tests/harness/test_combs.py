from dataclasses import replace

import numpy as np
import pytest

from tests.harness.test_hardware import fitted, holds
from WaveguideRouter.check.access import driver_solids
from WaveguideRouter.check.placed_items import solid_of
from WaveguideRouter.fabrication.parts import equal_brackets
from WaveguideRouter.model.frames import Pose, rotation, vector
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.pipeline import fit_hardware

SHARED = {"bracket_cost": 200}
SERIES = {"bracket_cost": 200, "design_cost": 200}


def lanes(make, seed, rows=(-400, 0, 400)):
    """Bundles in two tiers, whose members begin and end at different places."""
    random = np.random.default_rng(seed)
    routes = {}
    for row in rows:
        for k in range(8):
            at = random.uniform(0, 300), row + 45 * (k // 2), 60 + 45 * (k % 2)
            routes[f"W{row}-{k}"] = make.route(random.uniform(500, 1500), at=at)
    return routes


def is_held(hardware):
    return not any(fitting.unsupported for fitting in hardware.fittings)


@pytest.mark.parametrize("seed", [1, 2])
def test_planning_saves_brackets_and_the_series_saves_designs(make, seed):
    routes = lanes(make, seed)
    plain, shared, series = (
        fitted(make.problem(routes, **settings), routes) for settings in ({}, SHARED, SERIES)
    )
    assert is_held(shared) and is_held(series)
    assert len(shared.brackets) < len(plain.brackets)
    assert len(equal_brackets(series.brackets)) <= len(equal_brackets(shared.brackets)) / 2
    joints = [(fitting.name, joint) for fitting in shared.fittings for joint in fitting.joints]
    assert joints
    for hardware in (shared, series):
        for name, joint in joints:
            assert min(abs(joint - place) for place in holds(hardware, name)) <= 100


@pytest.mark.parametrize("settings", [SHARED, SERIES, {"design_cost": 1}, {"bundling": 1}])
def test_tight_tiers_share_evenly_spaced_combs(make, settings):
    routes = {
        f"W{i}{j}": make.route(750, at=(0, 25.33 * i, 60 + 15.8 * j))
        for i in range(3)
        for j in range(3)
    }
    hardware = fitted(make.problem(routes, flanges=False, **settings), routes)
    assert [len(bracket.holds) for bracket in hardware.brackets] == [9, 9]
    assert holds(hardware, "W00") == pytest.approx([250, 500], abs=13)
    assert len(equal_brackets(hardware.brackets)) == 1


def test_one_design_holds_waveguides_at_different_heights(make):
    routes = {f"W{k}": make.route(500, at=(0, 250 * k - 400, 40 + 7 * k)) for k in range(5)}
    hardware = fitted(make.problem(routes, **SERIES), routes)
    assert len(hardware.brackets) == 5 and len(equal_brackets(hardware.brackets)) == 1


@pytest.mark.parametrize("settings", [SHARED, SERIES])
def test_the_plan_turns_with_the_problem(make, settings):
    routes = lanes(make, 3, rows=(0, 300))
    turn, shift = rotation(0, 33) @ rotation(2, 71), np.array([17.3, -400, 90])
    turned = {
        name: replace(way, start=Pose.of(turn @ way.start.point + shift, turn @ way.start.frame))
        for name, way in reversed(routes.items())
    }
    outline = tuple(vector(turn @ point + shift) for point in make.floor.outline)
    wall = Wall("Floor", outline, vector(turn[:, 2]), make.floor.depth)
    here = fitted(make.problem(routes, **settings), routes)
    there = fitted(make.problem(turned, walls=(wall,), **settings), turned)
    for a, b in zip(here.brackets, there.brackets, strict=True):
        assert [hold.guide for hold in a.holds] == [hold.guide for hold in b.holds]
        for own, other in zip(a.boxes, b.boxes, strict=True):
            assert own.corners @ turn.T + shift == pytest.approx(other.corners, abs=1e-3)


def test_earlier_brackets_stay_and_lend_their_designs(make):
    routes = {"A": make.route(800, at=(0, 0, 60)), "B": make.route(800, at=(0, 45, 60))}
    before = fitted(make.problem(routes, **SERIES), routes)
    assert before == fitted(make.problem(routes, **SERIES), routes, keep=before)
    routes["C"] = make.route(500, at=(0, 500, 60))
    after = fitted(make.problem(routes, **SERIES), routes, keep=before)
    assert after.brackets[:-1] == before.brackets and is_held(after)
    assert len(equal_brackets(after.brackets)) == len(equal_brackets(before.brackets))


@pytest.mark.parametrize("settings", [SHARED, SERIES])
def test_units_holes_slopes_and_risers(make, settings):
    routes = {
        "Over": make.route(900, at=(0, 0, 80)),
        "Hole": make.route(900, at=(0, -300, 80)),
        "Riser": make.route(20, "E90", 500, "E-45", 500, at=(0, 400, 60), broad=(0, -1, 0)),
    }
    hole = ((20, -340, 0), (880, -340, 0), (880, -260, 0), (20, -260, 0))
    wall = replace(make.floor, holes=(hole,), depth=999)
    problem = make.problem(routes, ((20, -40, 0), (880, 40, 50)), walls=(wall,), **settings)
    assert is_held(fitted(problem, routes))


def test_a_span_without_room_is_listed(make):
    routes = {"W": make.route(950)}
    problem = make.problem(routes, ((100, -300, 0), (850, 300, 49)), **SERIES)
    ((start, end),) = fitted(problem, routes).fitting("W").unsupported
    assert 50 < start < 90 and 860 < end < 900


def test_a_stop_at_any_time_leaves_the_spans_listed(make):
    routes = lanes(make, 1, rows=(0,))
    problem = make.problem(routes, flanges=False, **SERIES)
    for calls in (10, 25, 60):
        answers = iter([False] * calls)
        hardware = fit_hardware(problem, routes, stopped=lambda a=answers: next(a, True))
        assert not hardware.brackets
        assert all(f.unsupported and "stopped" in f.faults[0] for f in hardware.fittings)


@pytest.mark.parametrize("settings", [{}, SHARED])
def test_brackets_leave_room_for_the_drivers(make, settings):
    routes = {f"W{k}": make.route(1500, at=(0, 45 * k, 60 + 12 * k)) for k in range(3)}
    problem = make.problem(routes, access=True, **settings)

    def blocked(hardware):
        solids = [solid_of(bracket.boxes) for bracket in hardware.brackets]
        return any(
            side.gap_to(solid, 0.0)
            for f in hardware.fittings
            for place in (0.0, *f.joints, 1500.0)
            for side in driver_solids(Places(routes[f.name]), f.flange, place, problem.hardware)
            for solid in solids
        )

    careless = fit_hardware(make.problem(routes), routes)
    assert blocked(careless)
    hardware = fitted(problem, routes)
    assert is_held(hardware) and not blocked(hardware)


def test_one_side_of_a_flange_pair_gives_way_to_a_span(make):
    routes = {"W": make.route(1100)}
    problem = make.problem(routes, access=True, max_span=120, **SHARED)
    hardware = fitted(problem, routes)
    (joint,) = hardware.fitting("W").joints
    assert is_held(hardware)
    assert sum(abs(joint - place) < 70 for place in holds(hardware, "W")) == 1
