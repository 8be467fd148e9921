from dataclasses import replace

import pytest

from benchmarks import harness, harness_targets, in_freecad, release
from benchmarks.harness import ONE_BY_ONE, Run
from benchmarks.harness_tables import report
from benchmarks.processes import PROJECT
from benchmarks.run import main
from benchmarks.suites import AUTO, references


def run(file, method, share, seconds, count=None):
    costs = dict(list(references()[file].items())[:count])
    costs = {name: cost * share for name, cost in costs.items()}
    return Run(file, method, 2, costs, 0, seconds, seconds, 300, len(references()[file]))


def verdicts(suite, *changes, no_release=""):
    """Each of the suite's tasks, as far as there are changes, routes two guides for 200 in 6 s."""
    tasks = harness.SUITES[suite](0, 0)[: len(changes) + bool(no_release)]
    plain = Run("", "", 2, {"A": 100, "B": 100}, 0, 6, 6, 300, 2, fitted=2)
    runs = [replace(plain, **t._asdict(), **c) for t, c in zip(tasks, changes, strict=False)]
    return [line[2] for line in harness_targets.lines(suite, tasks, runs, no_release)]


def words(*arguments):
    return " ".join(verdict.partition(":")[0] for verdict in verdicts(*arguments))


def test_the_table_sets_a_harness_against_the_small_one_and_the_reference():
    runs = [
        run("harness-1000", AUTO, 0.9, 150),
        run("harness-1000", ONE_BY_ONE, 0.95, 50, count=900),
        run("harness-40", AUTO, 0.9, 4),
    ]
    large, plain = ([c.strip() for c in line.split("|")] for line in report(runs).split("\n")[3:5])
    assert large[4:10] == [
        "1000/1000",
        "-10.00 %",
        "-10.00 %",
        "150 s",
        "150 ms, 150 ms",
        "1.50×, 1.50×",
    ]
    costs = list(references()["harness-1000"].values())
    assert plain[4:7] == ["900/1000", f"{-5 * sum(costs[:900]) / sum(costs):.2f} %", "-5.00 %"]


def test_a_crowd_must_be_complete_to_be_cheaper_than_its_witness():
    assert words("crowded", {}, {"witness": 200}).startswith("met met met not run")
    assert words("crowded", {}, {"witness": 199, "seconds": 11}).startswith("met MISSED MISSED")
    assert words("crowded", {}, {"witness": 200, "costs": {"A": 9}}).startswith("MISSED MISSED met")


def test_the_repeater_is_set_against_the_release():
    assert words("repeater", {"seconds": 2, "costs": {"A": 98, "B": 98}}, {}) == "met met met"
    short = {"seconds": 2.1, "costs": {"A": 98, "B": 99}, "fitted": 1}
    assert words("repeater", short, {}) == "MISSED MISSED MISSED"
    assert words("repeater", {"costs": {"A": 1}}, {}) == "MISSED MISSED MISSED"
    assert verdicts("repeater", {}, no_release="no git")[1:] == ["not run: no git"] * 2


def test_ten_repeaters_are_set_against_one():
    assert words("ten-repeaters", {}, {"seconds": 7.7}) == "met met met met"
    slow = {"seconds": 301, "peak_megabytes": 2000}
    assert words("ten-repeaters", {}, slow) == "met MISSED MISSED MISSED"


def test_a_time_just_over_that_of_the_release_is_left_open():
    found = [words("harness", {"seconds": seconds}, {}) for seconds in (6, 6.2, 6.4)]
    assert found == ["met met", "met open", "met MISSED"]


def test_jobs_must_not_matter_and_effort_must():
    dear = {"costs": {"A": 100, "B": 101}}
    assert words("settings", {}, {}, dear, {}).startswith("met met")
    assert words("settings", {}, {"digest": "other"}, {}, {}).startswith("MISSED MISSED")
    assert words("settings", dear, dear, {}, {"costs": {"A": 1, "B": 1}}).startswith("met MISSED")


def test_a_missing_release_is_explained(tmp_path):
    with pytest.raises(release.Unavailable, match="release 0000000"):
        release.unpack("0000000", tmp_path / "release")
    assert not any(tmp_path.iterdir())


def test_a_call_returns_its_value_or_fails():
    assert PROJECT.call("math:hypot", 3, 4) == 5
    with pytest.raises(ChildProcessError, match="status 3"):
        PROJECT.call("sys:exit", 3)


def test_the_verdicts_from_freecad_are_passed_on():
    output = "Saving the geometry   0.3\nPlacing: MISSED: 2.0×\n| A move | met: 0.9× |\n"
    found = [line[1:] for line in in_freecad.lines_in(output)]
    assert found == [["Placing", "MISSED: 2.0×"], ["A move", "met: 0.9×"]]


def test_a_run_makes_and_measures_a_fresh_problem(tmp_path):
    flags = ["--suites", "crowded", "--only", "fresh/maze-narrow", "--methods", "grid"]
    assert main([*flags, "--output", str(tmp_path)]) == 0
    (measured,) = harness.load(tmp_path / "harness.jsonl")
    assert measured.complete and measured.cost == pytest.approx(measured.witness)
    assert (tmp_path / "fresh" / "maze-narrow-1.json").exists()
