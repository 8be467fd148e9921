"""Small scenes for the router's tests."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from tests.common import BENCHMARKS, BOX_FACES, box
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.problem import Component, Connection, Port, Problem, Rules, Wall
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.scene import Scene

B30 = builtin_gauges()["WR75"]
B90 = replace(B30, bends=tuple(bend for bend in B30.bends if bend.angle == 90))


def mesh(name, *boxes):
    """One concave component from several boxes."""
    vertices = np.vstack([box(*corners).vertices for corners in boxes])
    return Component(name, vertices, np.vstack([BOX_FACES + 8 * k for k in range(len(boxes))]))


def floor(width=900, height=600, depth=220, **more):
    outline = ((0, 0, 0), (width, 0, 0), (width, height, 0), (0, height, 0))
    return Wall("Floor", outline, (0, 0, 1), depth, **more)


def across(start, end, gauge=B30, **more):
    """Between two ports that face each other along x, their broad sides along y."""
    ports = Port(start, (1, 0, 0), (0, 1, 0)), Port(end, (-1, 0, 0), (0, 1, 0))
    return Connection("W", gauge, *ports, **more)


def problem(connection, *components, rules=None, **more):
    return Problem((connection,), Rules(**(rules or {})), components=components, **more)


def outcome(problem, **how):
    """Of the first connection. A route, if there is one, is valid and costs what it says."""
    connection = problem.connections[0]
    found = route_connection(connection, Scene(problem), **how)
    if found.route:
        assert not Checker(problem).check(connection, found.route, how.get("guides", ()))
        assert found.cost == pytest.approx(found.route.cost(problem.rules.cost_per_mm))
        assert found.lower_bound <= found.cost
    return found


def benchmark(name, index=0):
    whole = read_problem(BENCHMARKS / f"{name}.json")
    return replace(whole, connections=whole.connections[index : index + 1])


@pytest.fixture(scope="session")
def make():
    helpers = (box, mesh, floor, across, problem, outcome, benchmark)
    return SimpleNamespace(B30=B30, B90=B90, **{helper.__name__: helper for helper in helpers})
