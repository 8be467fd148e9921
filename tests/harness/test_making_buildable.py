from dataclasses import replace

import pytest

from tests import common
from tests.common import BENCHMARKS
from WaveguideRouter.files.problem import read_problem, with_flanges
from WaveguideRouter.model.hardware import Hardware, LossRules
from WaveguideRouter.model.route import Guide, Status
from WaveguideRouter.pipeline import fit_hardware
from WaveguideRouter.rf.loss import loss_of


def faults(problem, routes):
    return [fault for f in fit_hardware(problem, routes).fittings for fault in f.faults]


def test_without_hardware_it_only_routes(make):
    problem = make.problem({"W": make.route(700, "H90", 500)}, flanges=False, brackets=False)
    (outcome,), hardware = common.solved(problem)[:2]
    assert hardware == Hardware() and outcome.route == common.solved(problem).outcomes[0].route
    assert outcome.status is Status.OPTIMAL


def test_a_route_that_hugs_a_unit_steps_aside_for_a_pair(make):
    routes = {"W": make.route(1500)}
    problem = make.problem(routes, ((100, -300, 0), (1400, 300, 49)), brackets=False)
    assert faults(problem, routes)
    outcomes, hardware = make.solved(problem)
    assert len(hardware.fitting("W").joints) == 1
    assert outcomes["W"].status is Status.FEASIBLE and outcomes["W"].lower_bound == 1500
    assert outcomes["W"].cost < 1500 * 1.3


def test_a_short_straight_is_lengthened(make):
    routes = {"W": make.route(40, "H90", 20, "H90", 20, "H-90", 20, "H-90", 40)}
    problem = make.problem(routes, max_part=150)
    assert faults(problem, routes)
    outcomes, hardware = make.solved(problem, routes)
    assert hardware.fitting("W").joints and outcomes["W"].route != routes["W"]


def test_a_neighbour_gives_way(make):
    routes = {"A": make.route(1300)}
    routes["B"] = make.route(
        60, "H-90", 900, "H-90", 60, at=(185, 101, 60), direction=(0, -1, 0), broad=(1, 0, 0)
    )
    problem = make.problem(routes, max_part=600)
    locked = replace(problem, guides=(Guide("A", make.gauge, routes["A"]),))
    assert faults(locked, routes)
    outcomes, _ = make.solved(locked, routes)
    assert outcomes["A"].route == routes["A"] and outcomes["B"].route != routes["B"]


def test_others_keep_clear_of_a_port_flange(make):
    routes = {"A": make.route(200, at=(300, 27, 60)), "B": make.route(900)}
    problem = make.problem(routes)
    assert faults(problem, routes)
    assert make.solved(problem)[0]["B"].route.bends


def test_it_says_when_nothing_helps(make):
    problem = make.problem({"W": make.route(500, at=(0, 0, 15))})
    (outcome,), hardware = common.solved(problem)[:2]
    assert outcome.route and "'from' port runs into Floor" in hardware.fitting("W").faults[0]


def test_bundling_saves_brackets(make):
    routes = {f"W{k}": make.route(2400, at=(0, 230 * k, 60)) for k in range(3)}
    apart, alone = make.solved(make.problem(routes))
    drawn, shared = make.solved(make.problem(routes, bundling=0.5))
    assert len(shared.brackets) <= 0.7 * len(alone.brackets)
    assert sum(o.cost for o in drawn.values()) > sum(o.cost for o in apart.values())
    assert not any(fitting.unsupported for fitting in shared.fittings)


@pytest.fixture
def corner(make):
    """The cheapest way has one bend; cutting the corner with two loses less."""
    return make.problem({"W": make.route(150, "H90", 150)}, flanges=False, brackets=False)


def test_least_loss_is_stated_at_its_true_cost(make, corner):
    cheap = make.solved(corner)[0]["W"]
    quiet = make.solved(replace(corner, loss=LossRules(minimise=True)))[0]["W"]
    assert quiet.route.true_length < 0.85 * cheap.route.true_length
    assert quiet.cost == quiet.route.cost(1) > cheap.cost >= quiet.lower_bound
    assert quiet.status is Status.FEASIBLE
    lossy_bends = replace(corner, loss=LossRules(per_bend=0.05, minimise=True))
    assert len(make.solved(lossy_bends)[0]["W"].route.bends) == 1


def test_a_budget_is_met_or_reported(make, corner):
    def budgeted(decibels):
        return replace(corner, connections=(replace(corner.connections[0], loss_budget=decibels),))

    assert make.solved(budgeted(0.06))[0]["W"].status is Status.OPTIMAL
    route = make.solved(budgeted(0.045))[0]["W"].route
    assert loss_of(make.gauge, route, LossRules()).total <= 0.045
    assert "its budget is 0.01 dB" in common.solved(budgeted(0.01)).hardware.fitting("W").faults[0]


def test_a_matched_length_survives_making_room(make):
    routes = {"A": make.route(1500), "B": make.route(1560, at=(0, 500, 60))}
    problem = make.problem(routes, ((100, -300, 0), (1400, 300, 49)))
    grouped = tuple(replace(c, group="G") for c in problem.connections)
    outcomes, _ = make.solved(replace(problem, connections=grouped))
    assert outcomes["A"].route.true_length == pytest.approx(1560, abs=0.101)


def test_harness_40_with_flanges(make):
    problem = with_flanges(read_problem(BENCHMARKS / "harness-40.json"))
    _, hardware = make.solved(problem)
    assert len(hardware.fittings) == 40 and all(f.flange for f in hardware.fittings)
    assert any(len(bracket.holds) > 1 for bracket in hardware.brackets)


def test_a_custom_bend_costs_the_same_when_loss_is_minimised(make):
    plain = make.problem({"W": make.route(200, "H17", 200)}, flanges=False, brackets=False)
    plain = replace(plain, rules=replace(plain.rules, custom_bends=True))
    for problem in (plain, replace(plain, loss=replace(plain.loss, minimise=True))):
        found = make.solved(problem)[0]["W"]
        assert [bend.cost for bend in found.route.bends] == [200]
        assert found.cost == pytest.approx(200 + sum(found.route.segments))


def test_waveguides_may_trade_places_while_bundling_is_priced(make):
    whole = with_flanges(read_problem(BENCHMARKS / "harness-40.json"))
    hardware = replace(whole.hardware, bundling=0.01)
    outcomes, _ = make.solved(replace(whole, connections=whole.connections[:14], hardware=hardware))
    assert sum(o.cost > o.lower_bound for o in outcomes.values()) > 1
