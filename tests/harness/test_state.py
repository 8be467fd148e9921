"""Branching and committing, and the objective that moves are judged by."""

from dataclasses import replace

import numpy as np
import pytest

from tests import floor
from WaveguideRouter.check.solid import geometry_of
from WaveguideRouter.harness import hardware, objective
from WaveguideRouter.harness.flanges import FlangePlacer
from WaveguideRouter.harness.rerouting import lay
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.control import Earlier, never
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import UnitMove
from WaveguideRouter.pipeline import check_result, solve
from WaveguideRouter.space.scene import Scene

ROUTES = {"A": floor.route(1500), "B": floor.route(900, at=(0, 400, 60))}
ACROSS = floor.route(700, at=(750, -300, 60), direction=(0, 1, 0), broad=(1, 0, 0))


def state_of(routes=ROUTES, fitted=True, **settings):
    problem = floor.problem(routes, **settings)
    state = HarnessState(Scene(problem), problem.connections)
    for name, route in routes.items() if fitted else ():
        state.put(name, route)
    if fitted:
        hardware.place_flanges(state, [*routes], Hardware(), never)
        hardware.finish(state, [*routes], Hardware(), never)
    return state


def kinds_along(state, name):
    solid = geometry_of(ROUTES[name], floor.WR75).solid
    return {item.kind for item in state.near(solid, 1.0)}


def test_a_branch_changes_tubes_flanges_and_brackets_only_once_it_is_committed():
    state = state_of()
    branch = state.branch()
    assert branch.rip_up("A") is ROUTES["A"]
    assert kinds_along(branch, "A") == set()
    assert kinds_along(state, "A") == kinds_along(branch, "B") == {"waveguide", "flange", "bracket"}
    assert branch.commit() and kinds_along(state, "A") == set()
    assert {hold.guide for bracket in state.brackets() for hold in bracket.holds} == {"B"}


def test_a_branch_is_refused_if_another_has_taken_its_room_or_its_waveguide():
    state = state_of({"A": ROUTES["A"], "X": ACROSS}, fitted=False)
    first, crossing, rival = state.branch(), state.branch(), state.branch()
    first.put("A", ROUTES["A"])
    crossing.put("X", ACROSS)
    rival.rip_up("A")
    assert first.commit() and not crossing.commit() and not rival.commit()
    assert state.routed() == ["A"]


def test_a_route_must_avoid_the_flanges_and_brackets_of_others():
    state = state_of()
    (joint,) = FlangePlacer(state, "A").joints
    post = next(b for b in state.brackets() if b.holds[0].guide == "A").boxes[0].pose.point
    for x, z in ((joint, 82), (post[0], 20)):
        past = replace(ACROSS, start=replace(ACROSS.start, point=(x, -300, z)))
        assert set(state.in_the_way("B", past)) == {"A"}


def test_the_objective_adds_up_length_bends_company_and_faults():
    state = state_of(bundling=0.5)
    beside = state.branch()
    lay(beside, "B", floor.route(900, at=(0, 80, 60)))
    assert objective.gain(state, beside, ["B"]) == pytest.approx(0.5 * 2 * 900, rel=0.02)
    unsplit = state.branch()
    FlangePlacer(unsplit, "A").remove(FlangePlacer(unsplit, "A").joints[0])
    assert objective.gain(unsplit, state, ["A"]) > objective.MISSING_FLANGE_PAIR


def test_moving_a_unit_carries_its_ports_and_spares_other_routes():
    problem = floor.problem(ROUTES, ((900, 370, 0), (960, 430, 90)), flanges=False, brackets=False)
    a, b = problem.connections
    problem = replace(problem, connections=(a, replace(b, end=replace(b.end, component="Unit1"))))
    matrix = np.eye(4)
    matrix[:3, 3] = 50, 120, 0
    move = UnitMove(tuple(matrix.ravel()), frozenset({"Unit1"}))
    result = solve(move.applied_to(problem), earlier=Earlier(ROUTES))
    assert result.routes["A"] is ROUTES["A"]
    assert result.routes["B"].end.point == pytest.approx((950, 520, 60))
    assert not check_result(move.applied_to(problem), result) and check_result(problem, result)
