import os
import subprocess
import sys
import time
from dataclasses import replace

import pytest

import WaveguideRouter as wr
from tests.common import BENCHMARKS, ROOT
from WaveguideRouter.child import solving
from WaveguideRouter.model.control import Earlier, Options, Watch

PARENT = """
import sys, WaveguideRouter as wr
from WaveguideRouter.child import solving
from WaveguideRouter.model.control import Earlier, Options, Watch
start = solving._start
solving._start = lambda: (child := start(), print(child.pid, flush=True))[0]
watch = Watch(lambda share, text: print("routing", flush=True))
solving.solve(wr.load_problem(sys.argv[1]), Options(), watch, Earlier())
"""


@pytest.fixture
def problem(monkeypatch):
    monkeypatch.setitem(solving.WORTH_A_CHILD, "normal", 3)
    whole = wr.load_problem(BENCHMARKS / "harness-40.json")
    return replace(whole, connections=whole.connections[:3])


def test_a_child_reports_as_it_goes_and_finds_the_same_routes(problem):
    found, shares = {}, []
    watch = Watch(lambda share, text: shares.append(share), lambda o: found.update({o.name: o}))
    result = solving.solve_in_child(problem, Options(), watch, Earlier())
    assert result.routes == wr.solve(problem).routes
    assert found.keys() == result.routes.keys() and shares[-1] == 1


def test_a_stopped_child_hands_over_its_routes():
    problem = wr.load_problem(BENCHMARKS / "harness-40.json")
    watch = Watch(on_route=lambda outcome: watch.stop.set())
    result = solving.solve_in_child(problem, Options(jobs=1), watch, Earlier())
    assert 0 < len(result.routes) < 40 and wr.check_result(problem, result) == []


def test_a_child_is_told_to_accept():
    """These twelve get cheaper if the search goes on."""
    whole = wr.load_problem(BENCHMARKS / "harness-40.json")
    problem, watch = replace(whole, connections=whole.connections[20:32]), Watch()
    watch.accept.set()
    result = solving.solve_in_child(problem, Options(jobs=1), watch, Earlier())
    assert result.routes == wr.solve(problem, accept=watch.accept).routes
    assert len(result.routes) == 12


def test_a_childs_refusal_is_passed_on(problem):
    with pytest.raises(wr.InputError, match="seconds must be a number above zero"):
        solving.solve_in_child(problem, Options(seconds=-1), Watch(), Earlier())


@pytest.mark.parametrize(
    ("name", "value"),
    [("_python", lambda: None), ("_BOOT", "raise SystemExit(1)"), ("_BOOT", "print('Hello')")],
)
def test_without_a_child_the_search_runs_here(problem, monkeypatch, name, value):
    monkeypatch.setattr(solving, name, value)
    assert solving.solve_in_child(problem, Options(), Watch(), Earlier()) is None
    assert len(solving.solve(problem, Options(), Watch(), Earlier()).routes) == 3


def test_routes_that_are_kept_do_not_make_a_job_large(problem, monkeypatch):
    earlier = Earlier(wr.solve(problem, only=problem.connections[0].name).routes)
    monkeypatch.setattr(solving, "_start", lambda: pytest.fail("a child was started"))
    assert len(solving.solve(problem, Options(), Watch(), earlier).routes) == 3


def test_a_later_part_of_a_run_gets_what_is_left_of_its_limit():
    began = time.monotonic() - 100
    assert 0 < solving.time_left(Options(seconds=30), began).seconds < 1
    assert solving.time_left(Options(seconds=1000), began).seconds <= 900
    assert solving.time_left(Options(), began).seconds is None


@pytest.mark.skipif(not os.path.isdir("/proc"), reason="reads the state of a process")
def test_a_child_ends_when_its_parent_is_killed():
    command = [sys.executable, "-c", PARENT, BENCHMARKS / "harness-1000.json"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as parent:
        child = int(parent.stdout.readline())
        assert parent.stdout.readline() == "routing\n" and is_running(child)
        parent.kill()
    for _ in range(200):
        if is_running(child):
            time.sleep(0.05)
    assert not is_running(child)


def is_running(pid):
    try:
        with open(f"/proc/{pid}/stat", encoding="ascii") as file:
            return file.read().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
