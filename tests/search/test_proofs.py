"""`optimal`, `infeasible` and the bounds, against routes that are known to be valid."""

import threading
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.planted import HARNESS, PUBLISHED, SINGLE, Planted, planted, refuted, solved
from tests.common import connection, route
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.frames import rotation, vector
from WaveguideRouter.model.problem import Problem, Rules, Wall, Waypoint
from WaveguideRouter.model.route import Status


class Impatient(threading.Event):
    """Stops a search after so many looks, so that the claims of one cut short are tested too."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    def is_set(self):
        self.looks -= 1
        return self.looks < 0


@pytest.mark.parametrize(
    ("kind", "count", "looks"), [(SINGLE, 60, 90), (HARNESS, 8, 300), (PUBLISHED, 8, 300)]
)
def test_no_planted_route_refutes_a_claim(kind, count, looks):
    statuses, false = Counter(), []
    for seed in range(count):
        case = planted(seed, kind)
        if case.options.method == "milp" and case.problem.rules.max_bends > 3:
            continue  # HiGHS would take seconds
        outcomes = solved(case, Impatient(looks))
        statuses.update(outcome.status for outcome in outcomes)
        false += [f"seed {seed}: {text}" for text in refuted(case, outcomes)]
    assert false == []
    assert statuses[Status.OPTIMAL] >= count / 4


def claims_against(way, link, method="auto", walls=(), **rules):
    problem = Problem((link,), Rules(**rules), walls)
    assert Checker(problem).check(link, way) == []
    case = Planted(problem, {link.name: way}, Options(method, jobs=1))
    return list(refuted(case, solved(case, Impatient(2000))))


@pytest.mark.parametrize(("length", "tolerance"), [(405, 10), (400.05, 0.1), (399.95, 0.1)])
@pytest.mark.parametrize("max_bends", [3, 5])
def test_a_set_length_may_use_its_whole_tolerance(make, length, tolerance, max_bends):
    link = make.across((0, 0, 0), (400, 0, 0), make.B90, length=length, length_tolerance=tolerance)
    found = make.outcome(make.problem(link, rules={"max_bends": max_bends}))
    assert (found.status, found.cost) == (Status.OPTIMAL, pytest.approx(400))


def test_cubes_that_overlap_may_be_passed_aslant_against_the_order_of_their_centres():
    way = route(400, direction=vector(np.ones(3) / 3**0.5), broad=(0.5**0.5, -(0.5**0.5), 0))
    middle = way.corners.mean(axis=0)
    waypoints = Waypoint(vector(middle + 20), 25), Waypoint(vector(middle - 20), 25)
    assert claims_against(way, connection(way, waypoints=waypoints), max_bends=0) == []


@pytest.mark.parametrize("max_bends", [2, 4])
def test_proofs_allow_for_custom_bends_between_square_ports(max_bends):
    way = route(15, "H3", 50, "H-3", 15)
    way = replace(way, bends=tuple(replace(b, cost=200, custom=True) for b in way.bends))
    assert claims_against(way, connection(way), max_bends=max_bends, custom_bends=True) == []


@pytest.mark.parametrize("method", ["auto", "astar"])
@pytest.mark.parametrize("angles", [(0.09, 0.0), (0.09, -0.09)])
@pytest.mark.parametrize("span", [20, 400])
def test_proofs_allow_for_ports_that_are_out_of_true(method, angles, span):
    way = route(span)
    link = connection(way)
    start, end = (
        replace(port, direction=vector(rotation(1, angle) @ port.direction))
        for port, angle in zip((link.start, link.end), angles, strict=True)
    )
    assert claims_against(way, replace(link, start=start, end=end), method, max_bends=1) == []


@pytest.mark.parametrize("method", ["auto", "astar"])
def test_a_port_that_points_a_hair_out_of_its_layer_is_not_called_impossible(method):
    way = route(400, at=(0, 0, 50), direction=(1, 0, 0))
    link = connection(way)
    start = replace(link.start, direction=vector(rotation(1, -0.09) @ link.start.direction))
    wall = Wall("Floor", ((0, -99, 0), (400, -99, 0), (400, 99, 0), (0, 99, 0)), (0, 0, 1), 50)
    assert claims_against(way, replace(link, start=start), method, (wall,), max_bends=1) == []


@pytest.mark.parametrize("method", ["auto", "astar", "milp"])
def test_a_port_that_is_rounded_out_of_its_plane_is_still_reached(method):
    way = route(100, "H90", 100)
    link = connection(way)
    end = replace(link.end, point=vector(np.add(link.end.point, (8e-4, 0, 0))))
    problem = Problem((replace(link, end=end),), Rules(max_bends=1))
    (found,) = solved(Planted(problem, {"W": way}, Options(method, jobs=1)), threading.Event())
    assert (found.status, found.cost) == (Status.OPTIMAL, pytest.approx(way.cost(1)))
