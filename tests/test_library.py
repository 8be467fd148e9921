"""The calls that need no FreeCAD."""

import inspect
import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest

import WaveguideRouter as wr
from tests.common import BENCHMARKS, ROOT
from WaveguideRouter.cli.parser import make_parser

FLOOR = wr.Wall("Floor", [(0, 0, 0), (900, 0, 0), (900, 600, 0), (0, 600, 0)], [0, 0, 2], 220)
START, END = (
    wr.Port([50, 100, 60], [3, 0, 0], [0, 1, 0]),
    wr.Port(np.array([800, 300, 60]), (-1, 0, 0), (0, 2, 0)),
)


def problem(start=START, gauge=None, **more):
    connection = wr.Connection("W", gauge or wr.gauge("R120"), start, END)
    return wr.Problem(**{"connections": [connection], "walls": [FLOOR]} | more)


def test_the_example_runs_where_freecad_cannot_be_imported():
    example = ROOT / "resources" / "examples" / "library.py"
    assert len(example.read_text().splitlines()) <= 20
    code = f"import runpy, sys; sys.modules['FreeCAD'] = None; runpy.run_path({str(example)!r})"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert "Feed" in done.stdout and "costs" in done.stdout, done.stderr
    assert done.stdout.endswith("Violations: []\n")


def test_a_problem_built_from_lists_gives_what_its_file_gives(tmp_path):
    built = problem(
        components=[wr.Component("Post", [[400, 0, 0], [400, 400, 0], [440, 0, 0], [400, 0, 150]])]
    )
    result = wr.solve(built, flanges=True)
    wr.save_problem(built, tmp_path / "problem.json")
    wr.save_result(result, tmp_path / "result.json")
    read = wr.load_problem(tmp_path / "problem.json")
    assert wr.solve(read, flanges=True).cost == pytest.approx(result.cost)
    again = wr.load_result(tmp_path / "result.json", read)
    assert (
        again.hardware.brackets
        and wr.check_result(read, again) == wr.check_result(built, result) == []
    )
    blocked = replace(built, components=[wr.Component.box("Wall", (300, 0, 0), (310, 600, 220))])
    assert {each.other for each in wr.check_result(blocked, result)} == {"Wall"}


def test_progress_is_reported_and_a_stop_keeps_what_is_found():
    whole, stop, shares, seen = (
        wr.load_problem(BENCHMARKS / "harness-40.json"),
        threading.Event(),
        [],
        [],
    )

    def on_route(outcome):
        seen.append(outcome.name)
        stop.set()

    result = wr.solve(
        whole, on_progress=lambda share, _: shares.append(share), on_route=on_route, stop=stop
    )
    assert set(seen) == set(result.routes) and 0 < len(seen) < 40 == len(result.outcomes)
    assert shares == sorted(shares) and not wr.check_result(whole, result)
    more = wr.solve(whole, only=[*seen, whole.connections[0].name], earlier=result)
    assert all(more.routes[name] is result.routes[name] for name in seen)


def test_each_option_of_the_command_line_is_a_keyword():
    options = set(vars(make_parser().parse_args(["route", "problem", "-o", "result"])))
    options = options - {"run", "problem", "version", "output", "quiet", "minimise"} | {
        "minimise_loss"
    }
    assert options <= set(inspect.signature(wr.solve).parameters)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wr.solve("payload.json"), "must be a Problem, not str"),
        (lambda: wr.solve(problem(gauge="WR75")), "connection W: its gauge must be a Gauge"),
        (
            lambda: wr.solve(problem(replace(START, point=(1, 2)))),
            "its start's point must be three",
        ),
        (lambda: wr.solve(problem(replace(START, broad=(1, 0, 0)))), "zero or parallel"),
        (lambda: wr.solve(problem(replace(START, component="Amp"))), "'Amp', which is neither"),
        (lambda: wr.solve(problem(rules=wr.Rules(clearance=-1))), "clearance must be zero or more"),
        (
            lambda: wr.solve(problem(walls=[replace(FLOOR, normal=(1, 0, 0))])),
            "wall Floor: its corners",
        ),
        (
            lambda: wr.solve(problem(components=[wr.Component("C", [1, 2])])),
            "component C needs points",
        ),
        (lambda: wr.solve(problem(), only=["X"]), "X"),
        (lambda: wr.solve(problem(), method="fast"), "fast"),
        (lambda: wr.solve(problem(), time_limit=-1), "time limit"),
        (lambda: wr.solve(problem(), material="cheese"), "cheese"),
        (lambda: wr.solve(problem(loss=wr.LossRules("cheese"))), "no material 'cheese'"),
        (lambda: wr.solve(problem(rules={"clearance": 8})), "rules must be a Rules, not dict"),
        (lambda: wr.solve(problem(rules=wr.Rules(clearance="8"))), "clearance must be a number"),
        (lambda: wr.solve(problem(rules=wr.Rules(max_bends=4.5))), "must be a whole number"),
        (lambda: wr.solve(problem(groups=["Beam"])), "each of groups must be a Group"),
        (lambda: wr.solve(problem(gauge=wr.Gauge("G", 19, (21, 11), []))), "inner must be two"),
        (lambda: wr.gauge("WR76"), "no built-in gauge WR76"),
        (lambda: wr.check_result(wr.Problem(), wr.solve(problem())), "does not list"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(wr.InputError, match=message):
        call()


def test_a_gauge_built_from_lists_is_saved_with_the_costs_that_a_file_would_give(tmp_path):
    bends = [wr.HBend(90, 15), wr.EBend(90, 11), wr.Twist(90, length=100)]
    flange = wr.Flange("F", [38, 38], 5, [[14, 13]], 3.7)
    gauge = wr.Gauge("G", [19, 9.5], [21, 11.5], bends, band=[10, 15], flange=flange)
    wr.save_problem(problem(gauge=gauge, loss=wr.LossRules("copper")), tmp_path / "p.json")
    read = wr.load_problem(tmp_path / "p.json")
    assert [bend.cost for bend in read.connections[0].gauge.bends] == [100, 100, 1000]
    assert read.connections[0].gauge.flange.holes == ((14, 13),)
    assert read.loss.material.name == "copper"
