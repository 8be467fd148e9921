"""A waveguide's own route must leave its screws in reach."""

from dataclasses import replace

import pytest

import WaveguideRouter as wr
from benchmarks.scenes import random_scene
from WaveguideRouter.files.problem import with_flanges


def with_access(seed, has_part):
    problem = with_flanges(random_scene(seed))
    (connection,) = problem.connections
    gauge = connection.gauge
    part = wr.InlinePart(name="Isolator", gauge=gauge.name, length=30, body=gauge.flange.size)
    return replace(
        problem,
        connections=(replace(connection, parts=(part,) * has_part),),
        hardware=wr.HardwareRules(flanges=True, access=True),
    )


@pytest.mark.parametrize(
    ("seed", "has_part", "blocked"),
    [
        (7, False, "the 'from' port: it runs into its own waveguide"),
        (16, False, "the 'from' port: it runs into its own waveguide"),
        (1, True, "either side: it runs into its own waveguide"),
        (37, True, "either side: it runs into Part"),
    ],
)
def test_the_route_gives_way_to_its_own_drivers(seed, has_part, blocked, monkeypatch):
    problem = with_access(seed, has_part)
    result = wr.solve(problem, jobs=1)
    assert result.routes and wr.check_result(problem, result) == []
    # The scene is only a test while its cheapest route has the fault.
    monkeypatch.setattr("WaveguideRouter.harness.screw_access._demands", lambda *_: ())
    found = wr.check_result(problem, wr.solve(problem, jobs=1))
    assert any(blocked in each.message for each in found)
