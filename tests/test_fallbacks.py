"""The whole router with highspy and triangle, and where neither can be imported."""

import json
import subprocess
import sys

import pytest

from tests.common import ROOT

SCRIPT = """
import json, sys
blocked, folder, *runs = json.loads(sys.argv[1])
sys.modules.update(dict.fromkeys(blocked))
from WaveguideRouter.cli import main
for number, (problem, *options) in enumerate(runs):
    result = f"{folder}/{number}.json"
    assert main(["route", problem, "-q", "--jobs", "1", "-o", result, *options]) == 0
    assert main(["check", problem, result]) == 0
from WaveguideRouter.search.highs import highspy
from WaveguideRouter.space.triangulation import triangle
assert (highspy is None, triangle is None) == (bool(blocked),) * 2
"""
RUNS = (
    ["benchmarks/corridor-1-b90.json"],
    ["benchmarks/corridor-1-b90.json", "--method", "astar"],
    ["benchmarks/baffles-01-b90.json"],
)


@pytest.mark.parametrize("blocked", [[], ["highspy", "triangle"]], ids=["with", "without"])
def test_default_and_published_methods_give_valid_routes(blocked, tmp_path):
    if not blocked:
        pytest.importorskip("highspy")
        pytest.importorskip("triangle")
    command = [sys.executable, "-c", SCRIPT, json.dumps([blocked, str(tmp_path), *RUNS])]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=400)
    assert done.returncode == 0, done.stdout + done.stderr
    for number in (0, 1):
        (route,) = json.loads((tmp_path / f"{number}.json").read_text("utf-8"))["routes"]
        assert route["cost"] == pytest.approx(925)
