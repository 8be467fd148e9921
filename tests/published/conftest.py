from dataclasses import replace

import pytest

from benchmarks.suites import FOLDER
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.published.methods import validate
from WaveguideRouter.published.routing import route_published
from WaveguideRouter.search import highs


@pytest.fixture
def load():
    """A benchmark problem with one connection, and with some rules changed."""

    def load(file, name=None, **rules):
        problem = read_problem(FOLDER / f"{file}.json")
        connection = next(c for c in problem.connections if name in (None, c.name))
        return replace(problem, connections=(connection,), rules=replace(problem.rules, **rules))

    return load


@pytest.fixture
def solve():
    """The outcome of a problem's one connection, whose route and bound are checked."""

    def solve(problem, *settings, guides=(), watch=None, **named):
        options, (connection,) = Options(*settings, **named), problem.connections
        validate(options, problem)
        outcome = route_published(connection, problem, guides, options, watch or Watch())
        if outcome.route:
            assert Checker(problem).check(connection, outcome.route, guides) == []
            assert outcome.cost == pytest.approx(outcome.route.cost(problem.rules.cost_per_mm))
            assert outcome.lower_bound <= outcome.cost
        return outcome

    return solve


@pytest.fixture(params=["highspy", "scipy"])
def either_solver(request, monkeypatch):
    if request.param == "scipy":
        monkeypatch.setattr(highs, "highspy", None)
