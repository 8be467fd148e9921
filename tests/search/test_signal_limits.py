import random
from dataclasses import replace

import numpy as np
import pytest

from tests import common
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.hardware import LossRules
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Status
from WaveguideRouter.pipeline import solve
from WaveguideRouter.rf.signal import least_return_loss, polarity_of
from WaveguideRouter.search.alternatives import alternatives
from WaveguideRouter.search.context import SearchContext, connection_graph_for
from WaveguideRouter.search.effort import QUICK
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.tuning import Tuner
from WaveguideRouter.space.scene import Scene

BAND = 10.7, 12.75


@pytest.fixture
def limited(make):
    def problem(decibels, gauge=make.B30, end=(300, 90, 70), **more):
        connection = make.across((0, 0, 0), end, gauge, **more)
        return make.problem(connection, loss=LossRules(band=BAND, return_loss=decibels))

    return problem


def least(problem, route):
    return least_return_loss(problem.connections[0].gauge, route, problem.loss)[0]


def gentle(route):
    return [k for k, bend in enumerate(route.bends) if bend.radius > 15]


def test_a_limit_that_is_met_anyway_changes_nothing(make, limited):
    free, lax = (make.outcome(limited(each)) for each in (None, 15))
    assert (lax.route, lax.status) == (free.route, Status.OPTIMAL) and not gentle(free.route)


@pytest.mark.parametrize("listed", [False, True], ids=["gentle", "two radii"])
def test_gentle_bends_are_used_only_as_far_as_the_limit_needs(make, limited, listed):
    gauge = replace(make.B30, bends=make.B30.all_bends, gentle_bends=()) if listed else make.B30
    free, problem = make.outcome(limited(None)), limited(28, gauge)
    found = make.outcome(problem, effort=QUICK)
    assert least(problem, free.route) < 28 <= least(problem, found.route)
    assert found.lower_bound == pytest.approx(free.cost) and found.cost < free.cost + 30
    assert len(gentle(found.route)) > 0
    for k in gentle(found.route):
        bends = list(found.route.bends)
        bends[k] = replace(bends[k], radius={"H": 15, "E": 10.3}[bends[k].kind])
        tighter = found.route.from_segments(found.route.start, found.route.segments, bends)
        assert least(problem, tighter) < 28.3


def test_without_gentle_bends_the_spacing_meets_the_limit(make, limited):
    tight = replace(make.B90, gentle_bends=())
    free, problem = make.outcome(limited(None, tight)), limited(24, tight)
    found = make.outcome(problem, effort=QUICK)
    assert least(problem, free.route) < 24 <= least(problem, found.route)
    assert found.cost == pytest.approx(free.cost)


def test_a_limit_out_of_reach_says_what_can_be_had_and_why(make, limited):
    effort = replace(QUICK, explains=True)
    found = make.outcome(limited(60, make.B90, (300, 0, 200)), effort=effort)
    assert found.status is Status.UNSOLVED and found.blocked_at is not None
    assert "most is reflected by E bend W.2 (90 degrees, radius 19.05" in found.reason
    best = float(found.reason.split("the best has ")[1].split()[0])
    assert (
        32 < best < 60 and make.outcome(limited(best, make.B90, (300, 0, 200)), effort=effort).route
    )


def test_a_refit_and_the_alternatives_keep_the_limit(make, limited):
    before, after = limited(28, make.B90), limited(28, make.B90, (330, 62, 55))
    route, (connection,) = make.outcome(before, effort=QUICK).route, after.connections
    refitted = refit(connection, route, Scene(after))
    assert [b.angle for b in refitted.bends] == [b.angle for b in route.bends]
    others = [each.route for each in alternatives(connection, Scene(after), count=3)]
    assert len(others) == 3 and min(least(after, each) for each in (refitted, *others)) >= 28


@pytest.mark.parametrize("polarity", [1, -1])
def test_either_polarity_can_be_had(make, limited, polarity):
    problem = limited(None, make.B90, (300, 90, 0), polarity=polarity)
    assert polarity_of(problem.connections[0], make.outcome(problem).route) == polarity


def test_the_estimate_is_close_to_the_true_reflection(make, limited):
    problem, chance = limited(26), random.Random(1)
    (connection,) = problem.connections
    graph = connection_graph_for(connection, problem)
    tuner = Tuner(SearchContext(connection, Scene(problem), (), graph, 0.0), connection)
    moves, of_edge = tuner.context.connection_graph.edges.moves, tuner.context.graph.edges[:, 2]
    for _ in range(40):
        edges = np.array([chance.choices(range(len(of_edge)), k=5)])
        straights = (30, *(chance.choice((5, chance.uniform(5, 900))) for _ in range(4)), 30)
        bends = tuple(moves[k] for k in of_edge[edges[0]])
        route = replace(common.route(1), straights=straights, bends=bends)
        (found,) = tuner.reflections(edges, np.array([5]), np.array([route.segments]), np.inf)
        assert found == pytest.approx(10 ** (-least(problem, route) / 20), rel=0.04)


def test_the_checker_names_the_bends_and_a_connection_has_its_own_limit(limited):
    route = common.route(40, "H90", 50, "E45", 60)
    connection, checker = common.connection(route), Checker(limited(30))
    (fault,) = (each for each in checker.check(connection, route) if each.rule == "return loss")
    assert "must be 30 dB; most is reflected by E bend W.4 (45 degrees" in fault.message
    assert fault.point == pytest.approx(route.corners[2])
    for own in ({"return_loss": 0}, {"return_loss": 20}):
        assert all(
            f.rule != "return loss" for f in checker.check(replace(connection, **own), route)
        )


@pytest.mark.parametrize(
    ("band", "how", "words"),
    [
        ((7, 9), {}, "connection W: WR75 carries nothing at 7 GHz"),
        ((12, 16), {}, "a second mode from 15.737 GHz"),
        ((12, 11), {}, "the lower one first"),
        (None, {"method": "astar"}, "has a limit on its return loss"),
    ],
)
def test_refusals(limited, band, how, words):
    with pytest.raises(InputError, match=words):
        solve(limited(20, band=band), **how)


@pytest.mark.parametrize("demand", [{"length": 600}, {"waypoints": (Waypoint((150, 80, 30), 2),)}])
def test_the_limit_holds_with_other_demands(make, limited, demand):
    problem = limited(27, make.B90, (300, 0, 120), **demand)
    assert least(problem, make.outcome(problem, effort=QUICK).route) >= 27
