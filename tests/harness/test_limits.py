"""Stops and time limits while hardware is placed."""

from tests import common
from WaveguideRouter.harness import flanges, workers
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.route import Outcome, Status


def test_a_stop_keeps_the_routes_and_places_no_more_hardware(make, monkeypatch):
    routes = {f"W{k}": make.route(2500, at=(0, 100 * k, 60)) for k in range(3)}
    watch, splits = Watch(), []
    split = flanges.FlangePlacer.split

    def stopping(own):
        splits.append(own.name)
        watch.stop.set()
        split(own)

    monkeypatch.setattr(flanges.FlangePlacer, "split", stopping)
    outcomes, hardware = common.solved(make.problem(routes), Options(jobs=1), watch, routes)[:2]
    assert [outcome.route for outcome in outcomes] == list(routes.values())
    assert splits == ["W0"] and not hardware.brackets
    assert all("was stopped" in fitting.faults[0] for fitting in hardware.fittings)


def test_the_searches_for_room_share_one_time_limit(make, monkeypatch):
    limits = []

    def failing(connection, scene, guides, options, watch, **more):
        limits.append(options.time_limit)
        return Outcome(connection.name, Status.UNSOLVED, seconds=1.0)

    routes = {"W": make.route(1500)}
    problem = make.problem(routes, ((100, -300, 71), (1400, 300, 300)))
    monkeypatch.setattr(workers, "route_connection", failing)
    common.solved(problem, Options(jobs=1, time_limit=1000), previous=routes)[:2]
    assert len(limits) > 1 and limits == sorted(set(limits), reverse=True) and limits[0] < 1000
