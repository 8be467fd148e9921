"""Waveguides over a floor, most of them running along x."""

from functools import partial
from types import SimpleNamespace

import pytest

from tests import common
from tests.common import WR75, box, connection
from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.fabrication.inspection import hardware_violations
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.hardware import HardwareRules
from WaveguideRouter.model.problem import Problem, Wall
from WaveguideRouter.model.result import Result

OUTLINE = ((-200, -600, 0), (3000, -600, 0), (3000, 900, 0), (-200, 900, 0))
FLOOR = Wall("Floor", OUTLINE, (0, 0, 1), 220)
route = partial(common.route, at=(0, 0, 60), direction=(1, 0, 0))


def problem(routes, *boxes, walls=(FLOOR,), **settings):
    """The problem that these routes solve, with flanges and brackets on."""
    connections = [connection(way, name) for name, way in routes.items()]
    components = tuple(box(*corners, f"Unit{n}") for n, corners in enumerate(boxes, 1))
    rules = HardwareRules(**{"flanges": True, "brackets": True} | settings)
    return Problem(tuple(connections), walls=walls, components=components, hardware=rules)


def solved(problem, previous=None):
    """Outcomes by name, and the hardware; all of it valid."""
    outcomes, hardware = common.solved(problem, Options(jobs=1), previous=previous)[:2]
    routes = {outcome.name: outcome.route for outcome in outcomes}
    assert all(routes.values()) and not check_routes(problem, outcomes)
    assert not [fault for fitting in hardware.fittings for fault in fitting.faults]
    assert not hardware_violations(problem, Result(outcomes, hardware))
    return {outcome.name: outcome for outcome in outcomes}, hardware


@pytest.fixture(scope="session")
def make():
    return SimpleNamespace(route=route, problem=problem, solved=solved, gauge=WR75, floor=FLOOR)
