import json
import os
import re
import signal
import subprocess
import sys

import pytest

from tests.common import ROOT
from WaveguideRouter.cli import main

FILES, BENCHMARKS = ROOT / "tests" / "fixtures" / "files", ROOT / "benchmarks"
CORRIDOR, FREE = BENCHMARKS / "corridor-1-b90.json", BENCHMARKS / "free-b90.json"
COMMAND = [sys.executable, "-m", "WaveguideRouter"]


@pytest.fixture
def run(capsys):
    def call(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return call


def routes(path):
    return json.loads(path.read_text("utf-8"))["routes"]


def test_route_then_check(run, tmp_path):
    result = tmp_path / "result.json"
    status, out, _ = run("route", CORRIDOR, "-o", result)
    assert status == 0 and out.startswith("Routed 1 of 1 connection")
    assert routes(result)[0]["cost"] == pytest.approx(925)
    assert run("check", CORRIDOR, result)[:2] == (0, "1 of 1 route valid.\n")


def test_the_summary_says_how_far_the_total_can_be_from_the_optimum(run, tmp_path):
    problem, result = ROOT / "benchmarks" / "corridor-2-b90.json", tmp_path / "result.json"
    status, out, _ = run("route", problem, "-o", result, "--effort", "quick", "--seconds", "1000")
    (route,) = json.loads(result.read_text())["routes"]
    least, most = map(float, re.search(r"at least (\S+), so at most (\S+) %", out).groups())
    assert status == 0 and route["lower_bound"] - 0.1 < least <= route["lower_bound"] + 1e-6
    assert 0 <= most - 100 * (1 - route["lower_bound"] / route["cost"]) < 0.1


def test_route_only_some(run, tmp_path):
    result = tmp_path / "result.json"
    assert run("route", FREE, "-o", result, "--independent", "-q", "--only", "W007", "W002") == (
        0,
        "",
        "",
    )
    assert [route["name"] for route in routes(result)] == ["W002", "W007"]
    status, out, _ = run("check", FREE, result, "--independent")
    assert status == 0 and "98 connections absent" in out


def test_route_writes_a_result_that_is_not_complete(run, tmp_path):
    status, out, _ = run(
        "route", FILES / "problem-1.json", "-o", tmp_path / "r.json", "--only", "W3"
    )
    assert status == 1 and out.startswith("W3: infeasible") and "Amp" in out
    assert "pieces" not in routes(tmp_path / "r.json")[0]


def test_check_lists_violations_and_missing_routes(run, tmp_path):
    problem, result = FILES / "problem-1.json", tmp_path / "result.json"
    first, second, third = routes(FILES / "result-1.json")

    def check(*listed):
        result.write_text(json.dumps({"format": "waveguide-result/1", "routes": listed}))
        return run("check", problem, result)[:2]

    assert check(first, second) == (
        0,
        "2 of 2 routes valid; 1 connection absent from the result.\n",
    )
    assert check()[0] == 1
    status, out = check(first, third)
    assert status == 1 and out.startswith("W3: infeasible: the port is buried")
    second["pieces"][0]["length"] += 1
    status, out = check(first, second)
    assert status == 1 and "W2: the end misses the 'to' port by 1 mm, at (281, 360, 50)" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "COMMAND"),
        (["route", CORRIDOR], "-o"),
        (["route", "lost.json", "-o", "r.json"], "lost.json: cannot be read"),
        (["route", CORRIDOR, "-o", "no/such/r.json"], "r.json: cannot be written"),
        (["route", CORRIDOR, "-o", "."], "it is a folder"),
        (["route", "p.json", "-o", "./p.json"], "would overwrite the problem"),
        (["route", CORRIDOR, "-o", "r.json", "--only", "W11"], "did you mean 'W1'"),
        (["route", CORRIDOR, "-o", "r.json", "--jobs", "0"], "--jobs"),
        (["route", CORRIDOR, "-o", "r.json", "--time-limit", "nan"], "--time-limit"),
        (["route", CORRIDOR, "-o", "r.json", "--method", "magic"], "weighted-astar"),
        (
            ["route", CORRIDOR, "-o", "r.json", "--method", "milp", "--heuristic", "crow"],
            "heuristic",
        ),
        (["check", CORRIDOR, CORRIDOR], "expected 'waveguide-result/1'"),
    ],
)
def test_bad_input_gets_one_line(run, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.json").write_bytes(CORRIDOR.read_bytes())
    status, out, err = run(*arguments)
    errors = [line for line in err.splitlines() if not line.startswith("[")]  # but for progress
    assert (status, out, len(errors)) == (2, "", 1) and message in errors[0]
    assert os.listdir() == ["p.json"]


def test_the_module_runs():
    shown = subprocess.run(
        [*COMMAND, "--version"], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert re.fullmatch(r"WaveguideRouter \d+\.\d+\S*\n", shown.stdout)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_an_interrupt_keeps_what_is_routed(run, tmp_path):
    problem, result = BENCHMARKS / "harness-1000.json", tmp_path / "result.json"
    command = [*COMMAND, "route", problem, "-o", result, "--jobs", "1"]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr.readline().startswith("[")
            process.send_signal(signal.SIGINT)
            process.communicate(timeout=180)
        finally:
            process.kill()
    assert process.returncode == 1 and len(routes(result)) == 1000
    assert re.match(r"(\d+) of \1 routes? valid", run("check", problem, result)[1].splitlines()[-1])


def test_brackets_without_a_wall_are_explained(run, tmp_path):
    ports = {
        "from": {"point": [0, 0, 0], "direction": [1, 0, 0], "broad": [0, 1, 0]},
        "to": {"point": [900, 0, 0], "direction": [-1, 0, 0], "broad": [0, 1, 0]},
    }
    data = {
        "format": "waveguide-problem/1",
        "hardware": {"brackets": True},
        "connections": [{"name": "W", "gauge": "WR75", **ports}],
    }
    problem, result = tmp_path / "problem.json", tmp_path / "result.json"
    problem.write_text(json.dumps(data))
    for arguments in (("route", problem, "-o", result), ("check", problem, result)):
        status, said, _ = run(*arguments)
        assert status == 0 and "there is no wall for them to stand on: add a wall" in said
