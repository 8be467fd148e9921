from dataclasses import replace

import pytest

from benchmarks import rows, tables, targets
from benchmarks.rows import Row
from benchmarks.run import main
from benchmarks.suites import FOLDER, SUITES, sampled
from benchmarks.variations import tenfold
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.space.walls import WallPlane

AUTO = Row("free", None, "auto", None, "free-b90", "W001", "optimal", 100, 100, 0.02, 0.01, 90)
MILP = replace(AUTO, method="milp", limit=10, status="unsolved", cost=None, seconds=12)


def finding(target, *measured):
    lines = targets.scorecard(tables.grouped(measured)).splitlines()
    return next(line for line in lines if target in line).split("|")[3].strip()


def test_a_time_out_counts_as_its_limit():
    assert finding("MILP", AUTO, MILP) == "open: ≥ 500× on 1, 1 stopped at 10 s"
    assert finding("MILP", AUTO, replace(MILP, limit=30, seconds=30)).startswith("met: ≥ 1500×")
    assert finding("MILP", AUTO, replace(MILP, seconds=1)) == "MISSED: 50.0× on 1"
    assert finding("MILP", AUTO) == "not run"


def test_an_optimum_must_be_proved_and_equal():
    assert finding("proved", AUTO) == "met: 1/1"
    others = replace(AUTO, status="feasible"), replace(AUTO, cost=99)
    assert finding("proved", AUTO, *others) == "MISSED: 1/3"


def test_a_suite_is_set_against_the_release_in_total():
    release = replace(AUTO, method="release", cost=99, seconds=0.04)
    assert finding("no dearer", AUTO, release) == "MISSED: +1.01 %, 100 for 99"
    assert finding("no slower", AUTO, release) == "met: 0.50× the time, 20 ms for 40 ms"
    assert finding("no slower", AUTO) == "not run"


def test_a_sample_spreads_over_the_files():
    assert [len(suite.cases()) for suite in SUITES.values()][:4] == [300, 42, 40, 40]
    files = [case.file for case in sampled(SUITES["free"].cases(), 3)]
    assert files == ["free-b30", "free-b45", "free-b90"]


def test_the_large_panel_is_ten_times_the_given_one():
    given = read_problem(FOLDER / "panel-single.json")
    large = tenfold(given)
    assert len({component.name for component in large.components}) == 10 * len(given.components)
    assert WallPlane.of(large.walls[0]).polygon().area == pytest.approx(10 * 2400 * 1600)


def test_a_run_reports_plots_and_resumes(tmp_path, capsys):
    flags = ["--only", "corridor-1-b90", "--methods", "greedy", "--output", str(tmp_path)]
    assert main([*flags, "--turned", "0"]) == 0
    (given,) = rows.load(tmp_path / "rows.jsonl")
    with (tmp_path / "rows.jsonl").open("a") as file:
        file.write('{"suite": "cut o')
    assert main([*flags, "--resume"]) == 0
    kept, turned = rows.load(tmp_path / "rows.jsonl")
    assert (kept, turned.seed, turned.cost) == (given, 1, pytest.approx(925))
    assert "1 rows come from an earlier run" in capsys.readouterr().out
    assert (tmp_path / "solved.png").stat().st_size > 5000
