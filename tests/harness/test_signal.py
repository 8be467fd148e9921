"""Limits on the return loss in a crowd, and groups that are matched in phase."""

from dataclasses import replace

import numpy as np
import pytest

from tests.harness.scenes import EAST, WEST, link, panel
from WaveguideRouter.model.hardware import HardwareRules, LossRules
from WaveguideRouter.model.problem import Group, Problem
from WaveguideRouter.model.route import Guide
from WaveguideRouter.pipeline import check_result, solve
from WaveguideRouter.rf.cascade import Sweep
from WaveguideRouter.rf.signal import polarity_of, response_of

KU = LossRules(band=(10.7, 12.75))


def feed(name, row, span, aside, flipped=False, **more):
    found = link(
        name, (0, 400 * row, 0), EAST, (span, 400 * row + aside, 0), WEST, group="G", **more
    )
    return replace(found, end=replace(found.end, field=(0, 0, -1 if flipped else 1)))


def beam(*feeds, **group):
    return Problem(feeds, groups=(Group("G", **group),), loss=KU)


def leads(problem, result, sweep):
    """Of each member over the first, in degrees, from their S21 alone."""
    s21 = [response_of(c, result.routes[c.name], KU, sweep).s21 for c in problem.connections]
    return np.angle(np.divide(s21, s21[0]), deg=True)


def matched(problem, **how):
    result = solve(problem, jobs=1, effort="quick", **how)
    assert len(result.routes) == len(problem.connections) and not check_result(problem, result)
    return result


def test_a_crowd_keeps_its_limit_with_flanges_and_some_tight_bends():
    crossing = [
        link(f"W{k}", (50, 150 + 100 * k, 40), EAST, (650, 450 - 100 * k, 40), WEST)
        for k in range(4)
    ]
    problem = panel(
        *crossing, loss=replace(KU, return_loss=26), hardware=HardwareRules(flanges=True)
    )
    radii = {bend.radius for route in matched(problem).routes.values() for bend in route.bends}
    assert radii & {15, 10.3} and radii & {28.6, 19.05}


def test_a_group_agrees_over_the_band_and_stays_so_when_a_unit_moves():
    feeds = feed("A", 0, 500, 120), feed("B", 1, 300, 90, True), feed("C", 2, 420, 60)
    problem = beam(*feeds, phase_tolerance=2)
    result = matched(problem)
    assert np.ptp(leads(problem, result, Sweep(*KU.band, 801)), axis=0).max() <= 2
    assert matched(problem, earlier=result).routes == result.routes

    moved = beam(*feeds[:2], feed("C", 2, 400, 75), phase_tolerance=2)
    after = matched(moved, earlier=result)
    assert [after.routes[n] is result.routes[n] for n in "ABC"] == [True, True, False]

    # One flipped port is 180 degrees, and the checker names the odd member.
    flipped = beam(feed("A", 0, 500, 120, True), *feeds[1:], phase_tolerance=2)
    (fault,) = check_result(flipped, result)
    assert (fault.name, fault.rule, fault.other) == ("A", "phase", "G")
    assert "its polarity is the opposite" in fault.message


def test_offsets_hold_at_their_frequency():
    feeds = (feed(f"W{k}", k, 400 - 30 * k, 100, k == 1, phase_offset=90 * k) for k in range(3))
    problem = beam(*feeds, phase_tolerance=1, frequency=12)
    found = leads(problem, matched(problem), Sweep(12, 12, 1))
    assert found[:, 0] % 360 == pytest.approx([0, 90, 180], abs=1)


def test_a_locked_member_sets_the_phase_or_the_reason_says_why_not():
    long, short = feed("Long", 0, 600, 120, True), feed("Short", 1, 300, 90)
    alone = solve(Problem((replace(long, group=None), replace(short, group=None))), jobs=1).routes

    def with_locked(each):
        locked = Guide(each.name, each.gauge, alone[each.name])
        return replace(beam(long, short, phase_tolerance=3), guides=(locked,))

    routes = matched(with_locked(long)).routes
    assert routes["Long"] == alone["Long"]
    assert polarity_of(short, routes["Short"]) == polarity_of(long, routes["Long"])
    failed, _ = solve(with_locked(short), jobs=1, effort="quick").outcomes
    assert not failed.route and "from that of Short" in failed.reason
