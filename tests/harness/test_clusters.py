"""Crowds, and what effort, time and Accept do to a harness."""

import threading
from dataclasses import replace

import pytest

from benchmarks import make_repeaters
from benchmarks.variations import turned
from tests.common import BENCHMARKS
from tests.harness.scenes import NORTH, SOUTH, across, link, panel
from WaveguideRouter.clusters import cluster
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.files.result import read_result
from WaveguideRouter.harness import effort, workers
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.pipeline import adjusted, check_result, solve

BAY = make_repeaters.make(1, bays=1)
FAN = replace(BAY, connections=tuple(c for c in BAY.connections if c.name.startswith("In"))[:11])


def whole(problem, **settings):
    result = solve(problem, **settings)
    assert len(result.routes) == len(problem.connections)
    assert check_result(adjusted(problem, settings.get("flanges", False)), result) == []
    return result


@pytest.fixture(scope="module")
def fan():
    return whole(FAN, jobs=1)


@pytest.fixture
def clusters(monkeypatch):
    """The clusters that get routed."""
    seen = []

    def route_cluster(own, *more):
        seen.append(own)
        return cluster.route_cluster(own, *more)

    monkeypatch.setattr(workers, "route_cluster", route_cluster)
    return seen


@pytest.mark.parametrize("name", ["window-full-1", "crowd-16-wr75"])
def test_a_crowd_costs_no_more_than_its_witness(name):
    problem = read_problem(BENCHMARKS / "crowded" / f"{name}.json")
    witness = read_result(BENCHMARKS / "crowded" / f"{name}.witness.json", problem)
    result = whole(turned(problem, 4))
    assert result.lower_bound < result.cost <= witness.cost + 1e-3


def test_neither_the_jobs_nor_a_generous_limit_change_the_routes(fan):
    assert whole(FAN, jobs=3, seconds=1e4).routes == fan.routes


def test_more_effort_gives_a_cheaper_harness():
    bay = read_problem(BENCHMARKS / "repeater-47.json")
    bay = replace(bay, connections=bay.connections[:16])
    quick, normal = (whole(bay, effort=each) for each in ("quick", "normal"))
    assert max(quick.lower_bound, normal.lower_bound) <= normal.cost < quick.cost


def test_an_accepted_harness_is_whole_and_has_its_hardware(clusters):
    accept = threading.Event()
    accept.set()
    result = whole(FAN, flanges=True, effort="thorough", accept=accept)
    assert len(clusters) == 1 and result.hardware.brackets
    assert not any(fitting.faults for fitting in result.hardware.fittings)


def test_a_stop_inside_a_cluster_keeps_what_has_been_chosen(monkeypatch):
    stop, choose = threading.Event(), cluster.Negotiation.choose

    def stopping(*arguments):
        choices = choose(*arguments)
        stop.set()
        return choices

    monkeypatch.setattr(cluster.Negotiation, "choose", stopping)
    whole(FAN, jobs=1, stop=stop)


def test_with_little_time_a_whole_harness_comes_before_a_cheap_one(clusters, monkeypatch):
    monkeypatch.setattr(effort, "_TO_ROUTE", 1e6)
    whole(FAN, seconds=1e4)
    assert [each.effort for each in clusters] == [
        effort.EFFORTS[name].cluster for name in ("quick", "normal")
    ]


def test_a_limit_that_has_passed_ends_the_run_and_leaves_the_callers_events_alone():
    stop = threading.Event()
    result = solve(FAN, seconds=1e-9, stop=stop)
    assert not result.routes and not stop.is_set()
    assert all("limit of 1e-09 s for the whole run" in each.reason for each in result.outcomes)


def test_earlier_routes_and_steered_ones_stay_out_of_clusters(fan, clusters):
    first, second, *_ = FAN.connections
    kept = [each for each in fan.outcomes if each.name == first.name]
    steered = replace(second, waypoints=(Waypoint(tuple(fan.routes[second.name].corners[2]), 30),))
    problem = replace(FAN, connections=(first, steered, *FAN.connections[2:]))
    result = whole(problem, earlier=fan._replace(outcomes=kept))
    assert result.routes[first.name] is fan.routes[first.name]
    assert clusters and not any({first.name, second.name} & {*c.ideal} for c in clusters)


def test_a_cluster_may_mix_gauges(clusters):
    others = (link(f"B{x}", (x, 50, 40), NORTH, (x, 550, 40), SOUTH, "WR42") for x in (200, 300))
    whole(panel(across("A", 300), *others))
    assert [len(each.connections) for each in clusters] == [3]


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"effort": "hard"}, "quick, normal or thorough, not 'hard'"), ({"seconds": 0}, "seconds")],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        solve(FAN, **settings)
