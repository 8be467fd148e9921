"""The report command and the hardware keys of the files, as users drive them."""

import csv
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
import skrf
from scipy.spatial.transform import Rotation

from WaveguideRouter.cli import main
from WaveguideRouter.fabrication.parts import parts_of
from WaveguideRouter.files.filenames import file_stems
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.files.result import read_result, write_result
from WaveguideRouter.model.route import Guide, Outcome, Status
from WaveguideRouter.pipeline import fit_hardware

ODD = '=1+2 <b>"a/b"</b> é'
MINIMAL = {
    "format": "waveguide-problem/1",
    "connections": [
        {
            "gauge": "WR75",
            "from": {"point": [0, 0, 0], "direction": [1, 0, 0], "broad": [0, 1, 0]},
            "to": {"point": [1500, 0, 0], "direction": [-1, 0, 0], "broad": [0, 1, 0]},
        }
    ],
}


@pytest.fixture
def run(capsys):
    def call(*arguments):
        return main([str(argument) for argument in arguments]), "".join(capsys.readouterr())

    return call


@pytest.fixture
def job(make, tmp_path):
    """A problem that asks for hardware, and a result that lists none."""
    routes = {
        ODD: make.route(400, "H-30", 300, "H30", 80, "T90", 90, "H-45", 40, "H45", 600, "E60", 200),
        "con": make.route(300, "E-45", 40, "E45", 200, "T-90", 99, "E90", 80, at=(0, -300, 150)),
    }
    write_problem(make.problem(routes), tmp_path / "problem.json")
    outcomes = [Outcome(name, Status.FEASIBLE, route) for name, route in routes.items()]
    write_result(outcomes, tmp_path / "result.json")
    return tmp_path / "problem.json", tmp_path / "result.json", tmp_path / "out", routes


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def bent(table):
    """What a bender makes of the table: the far face's centre, direction and broad side."""
    point, feed = np.zeros(3), np.array([0.0, 0.0, 1.0])
    side = broad = np.array([0.0, 1.0, 0.0])
    for row in table:
        step = {key: float(value) for key, value in row.items() if key != "plane"}
        point = point + feed * (step["length_mm"] + step["twist_length_mm"])
        broad = Rotation.from_rotvec(feed * step["twist_deg"], degrees=True).apply(broad)
        side = Rotation.from_rotvec(feed * step["rotation_deg"], degrees=True).apply(side)
        if step["angle_deg"]:
            assert abs(side @ broad) == pytest.approx(float(row["plane"] == "H"), abs=1e-6)
        turn = Rotation.from_rotvec(np.cross(feed, side) * step["angle_deg"], degrees=True)
        point = point + step["radius_mm"] * (side - turn.apply(side))
        feed, side, broad = turn.apply([feed, side, broad])
    return point, feed, broad


def test_each_part_is_rebuilt_from_its_lra_table(run, job, make):

    problem, result, out, routes = job
    assert run("report", problem, result, "-o", out)[0] == 0
    hardware, stems = fit_hardware(read_problem(problem), routes), file_stems(routes)
    parts = [
        p for n, r in routes.items() for p in parts_of(Guide(n, make.gauge, r), hardware.fitting(n))
    ]
    assert len(parts) == 3 == len(list(out.glob("parts/*.lra.csv")))
    for part in parts:
        stem = out / "parts" / f"{stems[part.guide]}-{part.number}"
        point, feed, broad = bent(rows(f"{stem}.lra.csv"))
        start, face = part.route.start, part.flanges[1].face
        assert start.point + start.frame @ point == pytest.approx(face.point, abs=1e-5)
        assert start.frame @ feed == pytest.approx(face.direction, abs=1e-7)
        assert start.frame @ broad == pytest.approx(face.broad, abs=1e-7)
        last = rows(f"{stem}.xyz.csv")[-1]
        assert [float(last[f"{axis}_mm"]) for axis in "xyz"] == pytest.approx(point, abs=1e-5)


def test_figures_touchstone_and_names(run, job):
    problem, result, out, routes = job
    run("report", problem, result, "-o", out, "--frequency", 10, "--material", "Copper")
    first, _ = rows(out / "waveguides.csv")
    length = routes[ODD].true_length
    assert first["name"] == "'" + ODD and float(first["length_mm"]) == length
    assert float(first["wall_loss_db"]) == pytest.approx(0.1657 * length / 1000, rel=1e-3)
    network = skrf.Network(str(out / "touchstone" / f"{file_stems(routes)[ODD]}.s2p"))
    assert network.f[[0, -1]] == pytest.approx([10e9, 15e9])
    mismatch = -10 * np.log10(1 - network.s11.s_mag[0, 0, 0] ** 2)
    total = float(first["total_loss_db"]) + mismatch
    assert -network.s21.s_db[0, 0, 0] == pytest.approx(total, rel=0.01)
    assert -network.s11.s_db.max() == pytest.approx(float(first["return_loss_db"]), abs=0.1)
    assert network.s21.s_deg[0, 0, 0] == pytest.approx(float(first["phase_deg"]), abs=0.01)
    assert network.is_reciprocal() and network.is_passive()
    assert network.s21.group_delay[0, 0, 0].real * 1e9 == pytest.approx(
        float(first["delay_ns"]), rel=0.01
    )

    page, texts, parser = (out / "report.html").read_text("utf-8"), [], HTMLParser()
    parser.handle_data = texts.append
    parser.feed(page)
    assert ODD in texts and ODD not in page and page.count("<svg") == 4
    assert not re.search(r'src=|href="[^#]|url\(', re.sub("(?s)<script.*?</script>", "", page))


def test_warnings_refusals_and_invalid_routes(run, job):
    problem, result, out, _ = job
    status, said = run("report", problem, result, "-o", out, "--frequency", 7)
    assert status == 2 and "cut-off" in said and not out.exists()
    assert (
        "did you mean 'copper'"
        in run("report", problem, result, "-o", out, "--material", "coper")[1]
    )
    assert run("report", problem, result, "-o", problem)[0] == 2
    status, said = run("report", problem, result, "-o", out, "--frequency", 9)
    assert status == 0 and "outside the band" in said

    (out / "touchstone" / "measured.s2p").write_text("! mine")
    data = json.loads(result.read_text("utf-8"))
    data["routes"][0]["pieces"][0]["length"] += 3
    result.write_text(json.dumps(data))
    status, said = run("report", problem, result, "-o", out)
    assert status == 1 and "the end misses" in said
    assert [row["valid"] for row in rows(out / "waveguides.csv")] == ["no", "yes"]
    assert {path.name for path in out.glob("touchstone/*")} == {"_con.s2p", "measured.s2p"}


def test_file_names_are_safe_and_distinct():
    names = ["a/b", "a_b", "A_B", "NUL.x", "..", "x" * 300, "x" * 301, "é", "e\u0301", "W1"]
    stems = file_stems(names)
    assert len({stem.lower() for stem in stems.values()}) == len(names)
    assert [stems[name] for name in names[:5]] == ["a_b~3", "a_b", "A_B~2", "_NUL.x", "_"]
    assert stems["W1"] == "W1" and stems["e\u0301"].endswith("~2")
    assert max(map(len, stems.values())) < 90


FLANGE = {"size": [38.1, 38.1], "thickness": 4.1}


@pytest.mark.parametrize(
    ("keys", "flags", "joints"),
    [
        ({}, [], None),
        ({"gauges": {"WR75": {}}, "hardware": {"flanges": True}}, [], ()),
        ({"gauges": {"WR75": {"flange": FLANGE}}, "hardware": {"flanges": False}}, [], None),
        ({"gauges": {"WR75": {}}}, ["--flanges"], (750,)),
        ({"gauges": {"WR75": {"flange": FLANGE}}}, [], (750,)),
        ({"hardware": {"flanges": True, "max_part": 600}}, [], (500, 1000)),
    ],
)
def test_what_switches_flanges_on(run, tmp_path, keys, flags, joints):
    path, result = tmp_path / "problem.json", tmp_path / "result.json"
    path.write_text(json.dumps(MINIMAL | keys))
    assert run("route", path, "-o", result, *flags)[0] == run("check", path, result)[0] == 0
    problem = read_problem(path)
    (outcome,), hardware, _ = read_result(result, problem)
    assert (outcome.status, outcome.cost) == (Status.OPTIMAL, 1500)
    assert (hardware and hardware.fitting("W1").joints) == joints
    write_problem(problem, path)
    assert read_problem(path).hardware == problem.hardware


def test_check_judges_the_listed_hardware(run, job):
    problem, result, _, routes = job
    status, said = run("check", problem, result)
    assert status == 0 and "fitted for this check" in said

    read = read_problem(problem)
    hardware = fit_hardware(read, routes)
    write_result(read_result(result, read).outcomes, result, hardware)
    assert read_result(result, read).hardware == hardware
    data = json.loads(result.read_text("utf-8"))
    data["hardware"]["waveguides"][0]["joints"] = []
    result.write_text(json.dumps(data))
    status, said = run("check", problem, result)
    assert status == 1 and "the limit is 1000 mm" in said
    data["hardware"]["brackets"][0]["boxes"][0]["size"] = [1, 2]
    result.write_text(json.dumps(data))
    status, said = run("check", problem, result)
    assert status == 2 and "hardware.brackets[0].boxes[0].size" in said


def test_files_of_the_first_release_still_pass(run):
    files = Path(__file__).parents[1] / "fixtures" / "files"
    status, said = run("check", files / "hardware-problem-1.json", files / "hardware-result-1.json")
    assert status == 0 and said.startswith("Flange pairs: 1. Brackets: 3")
