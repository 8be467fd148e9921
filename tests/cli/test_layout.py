import json

import pytest

from tests.common import ROOT
from WaveguideRouter.cli import main
from WaveguideRouter.files.problem import read_problem, write_problem

STORED = ROOT / "tests" / "fixtures" / "files" / "layout-problem-1.json"


def lay_out(problem, folder, *flags):
    new, result = folder / "new.json", folder / "result.json"
    return (
        main(["layout", *map(str, (problem, "-o", new, "--result", result, *flags))]),
        new,
        result,
    )


def test_the_stored_file_opens_whole_and_is_written_the_same(tmp_path):
    problem = read_problem(STORED)
    write_problem(problem, tmp_path / "again.json")
    again = read_problem(tmp_path / "again.json")
    assert (again.movables, again.distances) == (problem.movables, problem.distances)
    assert again.connections == problem.connections and again.rules.unit_gap == 25
    switch, load = problem.movables
    assert (switch.turns, switch.along, switch.grid) == ((0, 180), ("Driver",), 10)
    assert (len(switch.zone), switch.insert, load.zone) == (4, (5, 5, 0), ())


def test_it_writes_a_problem_of_the_same_names_and_a_result_that_checks(tmp_path, capsys):
    status, new, result = lay_out(STORED, tmp_path, "--flanges", "--jobs", "1")
    out = capsys.readouterr().out
    assert status == 0 and "Switch moves by" in out and "the objective falls from" in out
    assert main(["check", str(new), str(result), "--flanges"]) == 0
    before, after = (json.loads(path.read_text("utf-8")) for path in (STORED, new))
    for key in ("components", "connections"):
        assert [each["name"] for each in after[key]] == [each["name"] for each in before[key]]
    assert after["components"][0] == before["components"][0]
    assert all("box" in each for each in after["components"])


def test_a_problem_without_freedoms_comes_back_as_it_was(tmp_path, capsys):
    status, new, _ = lay_out(ROOT / "benchmarks" / "corridor-1-b90.json", tmp_path)
    assert status == 0 and "Nothing has 'movable' or 'swap'" in capsys.readouterr().out
    assert len(read_problem(new).connections) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"with": ["Driver"]', '"with": ["Drivr"]', "movable.with[0]: unknown component 'Drivr'"),
        ('"turns": [0, 180]', '"turns": 90', "movable.turns: expected a list"),
        ("[700, 600, 0], [200, 600, 0]]", "[200, 600, 0], [700, 600, 0]]", "crosses or touches"),
        ('"grid": 10, ', "", "the key 'grid' is missing"),
        ('"least": 40', '"least": 900', "distances[0].most: expected a number from 900"),
        ('"movable": true', '"movable": 1', "movable: expected an object"),
    ],
)
def test_bad_input_gets_one_line_and_nothing_is_written(tmp_path, capsys, old, new, message):
    (path := tmp_path / "bad.json").write_text(STORED.read_text("utf-8").replace(old, new))
    assert lay_out(path, tmp_path)[0] == 2 and [*tmp_path.iterdir()] == [path]
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_no_file_is_overwritten_by_another(tmp_path, capsys):
    same = str(tmp_path / "out.json")
    assert main(["layout", str(STORED), "-o", same, "--result", same]) == 2
    assert main(["layout", str(STORED), "-o", str(STORED), "--result", same]) == 2
    assert capsys.readouterr().err.count("would overwrite") == 2
