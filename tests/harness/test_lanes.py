from dataclasses import replace

import numpy as np
import pytest

from benchmarks.make_repeaters import make as make_repeater
from tests.common import box
from tests.harness.scenes import EAST, WEST, across, link, panel
from WaveguideRouter.check.cover import covered_units
from WaveguideRouter.files.problem import with_flanges
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.lanes import lanes_along
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Outcome, Status
from WaveguideRouter.pipeline import check_result, fit_hardware, solve

PITCH = 20.32 + 5.05


def priced(problem, **prices):
    return replace(problem, hardware=replace(problem.hardware, **prices))


def sound(problem, **settings):
    result = solve(problem, jobs=1, **settings)
    assert len(result.routes) == len(problem.connections) and not check_result(problem, result)
    assert not any(each.faults or each.unsupported for each in result.hardware.fittings)
    return result


@pytest.fixture(scope="module")
def bay():
    """The inputs of a fresh bay, and its amplifiers, which repeat."""
    whole = with_flanges(make_repeater(7, bays=1))
    chosen = tuple(each for each in whole.connections if each.name.startswith(("In", "Amp")))
    plain = replace(whole, connections=chosen)
    careful = priced(plain, access=True, bracket_cost=200, cover_cost=200)
    return careful, sound(careful), solve(plain, jobs=1, effort="quick")


def test_lanes_save_brackets_for_little_cost(bay):
    problem, careful, plain = bay
    assert len(careful.hardware.brackets) <= 0.65 * len(plain.hardware.brackets)
    assert careful.cost <= 1.1 * plain.cost
    assert not any(covered_units(problem, careful.routes).values())
    assert sorted(careful.hardware.order) == sorted(careful.routes)


def test_repeated_connections_get_equal_parts(bay):
    amplifiers = (route for name, route in bay[1].routes.items() if name.startswith("Amp"))
    assert len({tuple(np.round(route.straights, 2)) for route in amplifiers}) == 2


def test_a_short_post_holds_the_waveguides_on_both_sides_of_a_neighbour(bay):
    held = [{hold.guide[:3] for hold in each.holds} for each in bay[1].hardware.brackets]
    assert held.count({"Amp"}) == 4


@pytest.mark.parametrize(("price", "is_covered"), [(0, True), (10, True), (2000, False)])
def test_a_unit_is_left_uncovered_if_that_is_worth_its_price(price, is_covered):
    low = box((230, 280, 0), (270, 320, 20), "Low")
    problem = priced(panel(across("W", 300), components=(low,)), cover_cost=price)
    assert covered_units(problem, sound(problem).routes)["Low"] == ["W"] * is_covered


def test_waveguides_that_block_each_other_s_screws_are_rerouted(make):
    routes = {
        "A": make.route(400),
        "B": make.route(400, at=(140, -140, 78), direction=(0, 1, 0), broad=(1, 0, 0)),
    }
    problem = make.problem(routes, brackets=False, tool_length=160)
    blind, careful = solve(problem, jobs=1), priced(problem, access=True)
    assert {each.name for each in check_result(careful, blind)} == {"A", "B"}
    assert len(sound(careful).hardware.order) == 2
    assert len(sound(careful, earlier=blind).hardware.order) == 2


def test_a_span_without_room_for_a_bracket_is_rerouted(make):
    routes = {"W": make.route(900, at=(0, 0, 100))}
    problem = make.problem(routes, ((150, -130, 0), (750, 130, 60)), flanges=False)
    assert fit_hardware(problem, routes).fittings[0].unsupported
    assert sound(problem).routes["W"].bends


def test_with_hardware_a_waveguide_keeps_the_clearance_from_itself(make):
    loop = make.route(200, "E30", 20, "E-30", 20, "H90", 30, "H90", 100, "H90", 200, at=(0, 0, 100))
    bare = make.problem({"W": loop}, flanges=False, brackets=False)
    built = priced(bare, brackets=True, max_span=5000)
    touching = Result([Outcome("W", Status.FEASIBLE, loop)])
    assert not check_result(bare, touching)
    (fault,) = check_result(built, touching)
    assert "from straight W.1; it needs 5 mm" in fault.message and 0 < fault.gap < 5
    assert sound(built, earlier=touching).routes["W"] != loop


def test_drawn_lanes_lie_at_an_even_pitch_and_turn_together():
    connections = [
        link(f"W{k}", (20, 40 + 60 * k, 60), EAST, (680, 560 - 60 * k, 60), WEST) for k in range(3)
    ]
    connections[2] = replace(connections[2], start=connections[2].end, end=connections[2].start)
    problem = panel(*connections)
    path = np.array([(20, 100, 60), (350, 100, 60), (350, 300, 60), (350, 500, 60), (680, 500, 60)])
    lanes = lanes_along(path, problem)
    steered = tuple(replace(each, waypoints=lanes[each.name]) for each in connections)
    routes = sound(replace(problem, connections=steered)).routes
    trunks = []
    for route in routes.values():
        longest = np.abs(np.diff(route.corners[:, 1])).argmax()
        trunks.append(route.corners[longest : longest + 2])
    trunks.sort(key=lambda ends: ends[0, 0])
    assert [ends[0, 0] for ends in trunks] == pytest.approx(
        [350 - PITCH, 350, 350 + PITCH], abs=0.02
    )
    assert np.diff([ends[:, 1].min() for ends in trunks]) == pytest.approx([-PITCH] * 2, abs=0.03)


def test_a_corridor_on_the_wall_is_lifted():
    lanes = lanes_along(np.array([(0, 200, 0), (700, 200, 0)]), panel(across("W", 300)))
    assert [each.point[2] for each in lanes["W"]] == pytest.approx([15.21] * 2)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ([(0, 0, 50), (0, 0, 50)], "two different points"),
        ([(0, 0, 50), (400, 0, 50), (0, 100, 50)], r"more than 90° at \(400, 0, 50\)"),
        ([(250, 0, 50), (250, 600, 50)], "does not lead W. towards"),
        ([(0, 0, 50), (400, 0, 50), (400, 20, 50), (0, 20, 50)], "too short for 3 lanes"),
    ],
)
def test_a_bad_corridor_is_refused(path, message):
    with pytest.raises(InputError, match=message):
        lanes_along(np.array(path, float), panel(*(across(f"W{k}", 100 * k) for k in (1, 2, 3))))
