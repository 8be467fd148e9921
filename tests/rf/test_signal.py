"""The tables hold simulated values: 2D and 3D finite elements, in WR75 with perfect walls."""

from dataclasses import replace

import numpy as np
import pytest

from tests import common
from WaveguideRouter.model.hardware import MATERIALS, LossRules, Material
from WaveguideRouter.model.pieces import EBend, HBend, Twist
from WaveguideRouter.model.problem import Group
from WaveguideRouter.rf import loss
from WaveguideRouter.rf.cascade import Sweep
from WaveguideRouter.rf.groups import group_phase
from WaveguideRouter.rf.signal import least_return_loss, polarity_of, response_of, signal_of

PERFECT = LossRules(Material("perfect", 1e-30, 1))
BAND = 10.7, 12.75
BENDS = {
    HBend(90, 15): [(-31.85, 3.76), (-37.67, 3.51), (-36.06, -7.16)],
    HBend(45, 15): [(-29.06, 1.33), (-33.33, 1.76), (-31.02, -3.13)],
    EBend(90, 10.3): [(-27.57, 1.86), (-32.72, -1.91), (-32.89, -11.78)],
    EBend(45, 10.3): [(-31.87, 0.84), (-27.47, -0.33), (-23.59, -4.21)],
    HBend(90, 38.1): [(-46.42, 1.56), (-51.26, 1.35), (-51.96, -2.86)],
    EBend(90, 19.05): [(-49.18, 0.94), (-40.13, -1.43), (-37.22, -6.95)],
    Twist(90, length=100): [(-69.9, 1.15), (-53.8, -2.45), (-56.6, -5.0)],
}
# fmt: off
ROUTES = {
    "50.07 H45 76.74 E30 47.08 E-30 5 H-45 5 E-90 5 H-90 15":
        [(-23.19, 9.47), (-35.49, 5.07), (-24.51, -14.31)],
    "51.07 E45 55.07 H-30 137.96 H30 5 E-45 5 H90 15":
        [(-22.64, 6.90), (-34.49, 5.00), (-38.48, -8.12)],
    "27.64 H45 36.36 H-45 5 E45 54.82 E-45 5 E-90 30":
        [(-24.91, 6.16), (-24.55, 0.54), (-22.32, -14.83)],
    "110.88 H-30 47.56 H60 5 H60 5 E-90 41.8":
        [(-25.53, 7.16), (-26.06, 3.64), (-39.89, -10.83)],
}
# fmt: on


def written(text):
    return common.route(*(w if w[0].isalpha() else float(w) for w in text.split()))


def upright(route, name="W", **more):
    """A connection whose ports have the field as the route carries it."""
    connection = common.connection(route, name, **more)
    return replace(connection, end=replace(connection.end, field=tuple(route.frames[-1][:, 0])))


def assert_agrees(route, places, expected):
    found = response_of(upright(route), route, PERFECT, Sweep(10, 15, 21))
    decibels, degrees = np.transpose(expected)
    ahead = loss.phase(common.WR75, found.frequencies) * route.true_length - found.lag
    assert np.abs(found.s11[places]) == pytest.approx(10 ** (decibels / 20), abs=3e-4)
    assert ahead[places] == pytest.approx(degrees, abs=0.03)


@pytest.mark.parametrize("bend", BENDS, ids=str)
def test_single_bends(bend):
    assert_agrees(replace(written("20 H90 20"), bends=(bend,)), [0, 10, 20], BENDS[bend])


@pytest.mark.parametrize("text", ROUTES)
def test_whole_routes(text):
    assert_agrees(written(text), [0, 10, 17], ROUTES[text])


def test_no_power_is_lost_and_both_ways_agree():
    route, sweep = written("9 T90 1 T-90 3 H37 2 E30 2 H-90 0 H45 9"), Sweep(10, 15, 41)
    there, back = (response_of(upright(route), route, PERFECT, sweep, None, b) for b in (0, 1))
    assert abs(there.s11) ** 2 + abs(there.s21) ** 2 == pytest.approx(1, abs=1e-4)
    assert there.s21 == pytest.approx(back.s21, abs=1e-5)
    assert there.s11 * there.s21.conj() == pytest.approx(-back.s11.conj() * there.s21, abs=1e-4)


def test_the_least_return_loss_misses_no_peak():
    route, rules = written("30 E45 1800 E-45 5 H45 700 H30 30"), LossRules(band=BAND)
    fine = response_of(upright(route), route, rules, Sweep(*BAND, 8001)).return_loss
    assert least_return_loss(common.WR75, route, rules)[0] == pytest.approx(fine.min(), abs=0.01)


def test_a_straight_is_the_plain_line():
    route, rules = written("1000"), LossRules(MATERIALS["copper"], frequency=10, per_flange=0.01)
    found, plain = signal_of(upright(route), route, rules), loss.loss_of(common.WR75, route, rules)
    assert found.return_loss == 100
    assert found.insertion_loss == pytest.approx((0.1158 + 0.02, 0.1657 + 0.02), abs=1e-4)
    assert found.delay[1] == pytest.approx(plain.delay, rel=1e-3)
    assert (found.phase + plain.electrical_length + 1) % 360 == pytest.approx(1)


def test_polarity_follows_the_field_through_bends_and_twists():
    left, right = written("20 T90 20"), written("20 T-90 20")
    connection = upright(left)
    assert [polarity_of(connection, route) for route in (left, right)] == [1, -1]
    flipped = replace(connection, start=replace(connection.start, field=(-1, 0, 0)))
    assert polarity_of(flipped, left) == -1
    phases = [signal_of(each, left, PERFECT).phase for each in (connection, flipped)]
    assert abs(phases[0] - phases[1]) == pytest.approx(180)
    # Two ports that face each other have opposite default fields, if their broad sides agree.
    assert polarity_of(common.connection(written("50")), written("50")) == -1


def test_drift_is_that_of_a_tube_that_has_grown():
    routes = {"A": written("900"), "B": written("600")}
    members = [upright(route, name) for name, route in routes.items()]
    rules = LossRules(MATERIALS["aluminium 6061"], band=BAND, temperature_difference=20)
    found, grown = group_phase(Group("G"), members, routes, rules), 1 + 20 * 23.2e-6
    warm = replace(common.WR75, inner=(19.05 * grown, 9.525 * grown))
    per_mm = (loss.phase(warm, BAND) * grown - loss.phase(common.WR75, BAND)).max()
    assert (found.drift, found.common_drift) == pytest.approx((900 * per_mm, 300 * per_mm), 1e-3)
