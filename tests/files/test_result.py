import os
from dataclasses import replace

import pytest

from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.files.result import read_result, write_result
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.route import Status

NAME = "result-1.json"


@pytest.fixture
def problem(folder):
    return read_problem(folder / "problem-1.json")


def test_version_1_opens(folder, problem):
    first, second, third = outcomes = read_result(folder / NAME, problem).outcomes
    assert (first.status, first.route.bends[0].cost) == (Status.OPTIMAL, 120)
    assert (second.route.bends[0].custom, second.route.bends[0].cost) == (True, 500)
    assert (third.route, third.blocked_by, third.blocked_at) == (None, ("Amp",), (200, 135, 30))
    assert check_routes(problem, outcomes) == []


def test_round_trip(folder, problem):
    outcomes = read_result(folder / NAME, problem).outcomes
    write_result(outcomes, folder / "copy.json")
    assert read_result(folder / "copy.json", problem).outcomes == outcomes
    write_result([replace(outcomes[2], lower_bound=float("inf"))], folder / "copy.json")
    assert read_result(folder / "copy.json", problem).outcomes == outcomes[2:]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("solver", "theirs"),
        ("routes.0.plans", 7),
        ("routes.0.pieces.1.cost", 1),
        ("routes.2.pieces", []),
    ],
)
def test_what_other_programs_add_changes_nothing(folder, edited, problem, path, value):
    assert (
        read_result(edited(NAME, path, value), problem).outcomes
        == read_result(folder / NAME, problem).outcomes
    )


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("routes.0.name", "W9", "unknown connection 'W9'"),
        ("routes.1.name", "W1", "used twice"),
        ("routes.0.status", "optimum", "did you mean 'optimal'"),
        ("routes.0.status", "unsolved", "cannot have pieces"),
        ("routes.0.start", None, "'start' is missing"),
        ("routes.0.pieces", [], "must be straights"),
        (
            "routes.0.pieces.1",
            {"kind": "straight", "length": 1},
            r"pieces\[1\]: pieces must alternate",
        ),
        ("routes.0.pieces.0", {"kind": "straight", "lenght": 1}, "did you mean 'length'"),
        ("routes.0.pieces.1.angle", float("inf"), "found inf"),
    ],
)
def test_bad_values_are_named(edited, problem, path, value, message):
    with pytest.raises(InputError, match=message):
        read_result(edited(NAME, path, value), problem)


def test_a_failed_write_leaves_the_old_file(folder, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    before = {path: path.read_bytes() for path in folder.iterdir()}
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(InputError, match="cannot be written: no space left"):
        write_result([], folder / NAME)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
