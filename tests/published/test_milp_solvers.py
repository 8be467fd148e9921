"""The MILP through highspy and through scipy. `make test-oldest` runs these on old releases."""

import json
from dataclasses import replace

import pytest

from WaveguideRouter.cli import main
from WaveguideRouter.model.route import Status

CORNER = {
    "format": "waveguide-problem/1",
    "rules": {"max_bends": 2},
    "connections": [
        {
            "gauge": "WR75",
            "from": {"point": [0, 0, 0], "direction": [1, 0, 0], "broad": [0, 1, 0]},
            "to": {"point": [240, 130, 0], "direction": [0, -1, 0], "broad": [1, 0, 0]},
        }
    ],
}


def test_the_command_line_finds_the_optimum(either_solver, tmp_path):
    problem, result = tmp_path / "problem.json", tmp_path / "result.json"
    only_square = {"WR75": {"bends": [{"kind": "H", "angle": 90, "radius": 15}]}}
    problem.write_text(json.dumps(CORNER | {"gauges": only_square}))
    assert main(["route", str(problem), "-o", str(result), "--method", "milp", "--jobs", "1"]) == 0
    (route,) = json.loads(result.read_text("utf-8"))["routes"]
    assert (route["status"], route["cost"]) == ("optimal", pytest.approx(240 + 130 + 100))


def test_it_agrees_with_the_search_inside_cells(either_solver, load, solve):
    problem = load("corridor-1-b90", max_bends=2)
    assert solve(problem, "milp").cost == pytest.approx(solve(problem, "astar").cost)


def test_it_proves_that_too_few_bends_cannot_do(either_solver, load, solve):
    problem = load("corridor-1-b90", max_bends=0)
    assert solve(replace(problem, cells=()), "milp").status is Status.INFEASIBLE
