"""Waveguides over a floor, most of them running along x."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from WaveguideRouter.check.checker import check_result
from WaveguideRouter.fabrication.inspection import inspect
from WaveguideRouter.fabrication.planning import route_and_fit
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.frames import Pose, vector
from WaveguideRouter.model.gauge import Bend, Kind
from WaveguideRouter.model.hardware import HardwareRules
from WaveguideRouter.model.problem import Component, Connection, Port, Problem, Wall
from WaveguideRouter.model.route import Route

WR75 = builtin_gauges()["WR75"]
OUTLINE = ((-200, -600, 0), (3000, -600, 0), (3000, 900, 0), (-200, 900, 0))
FLOOR = Wall("Floor", OUTLINE, (0, 0, 1), 220)
SIZES = {"H": (Kind.H, 15, 0, 100), "E": (Kind.E, 10.3, 0, 100), "T": (Kind.TWIST, 0, 100, 1000)}


def route(*pieces, at=(0, 0, 60), direction=(1, 0, 0), broad=(0, 1, 0)):
    """From lengths and bends such as "H90" and "T-90"."""
    bends = [Bend(SIZES[b[0]][0], float(b[1:]), *SIZES[b[0]][1:]) for b in pieces[1::2]]
    return Route(Pose(vector(at), vector(direction), vector(broad)), pieces[::2], tuple(bends))


def problem(routes, *boxes, walls=(FLOOR,), **settings):
    """The problem that these routes solve, with flanges and brackets on."""
    connections = []
    for name, way in routes.items():
        near, far = way.start, way.end
        end = Port(far.point, vector(-np.array(far.direction)), far.broad)
        connections.append(
            Connection(name, WR75, Port(near.point, near.direction, near.broad), end)
        )
    components = tuple(
        Component(f"Unit{n}", np.array(list(itertools.product(*zip(*box, strict=True))), float))
        for n, box in enumerate(boxes, 1)
    )
    rules = HardwareRules(**{"flanges": True, "brackets": True} | settings)
    return Problem(tuple(connections), walls=walls, components=components, hardware=rules)


def solved(problem, previous=None):
    """Outcomes by name, and the hardware; all of it valid."""
    outcomes, hardware = route_and_fit(problem, Options(jobs=1), previous=previous)
    routes = {outcome.name: outcome.route for outcome in outcomes}
    assert all(routes.values()) and not check_result(problem, outcomes)
    assert not [fault for fitting in hardware.fittings for fault in fitting.faults]
    assert not inspect(problem, routes, hardware)[1]
    return {outcome.name: outcome for outcome in outcomes}, hardware


@pytest.fixture(scope="session")
def make():
    return SimpleNamespace(route=route, problem=problem, solved=solved, gauge=WR75, floor=FLOOR)
