import json
from dataclasses import replace

import numpy as np
import pytest

import WaveguideRouter as wr
from tests.common import ROOT
from WaveguideRouter.cli import main
from WaveguideRouter.files.two_ports import read_two_port
from WaveguideRouter.rf.cascade import Sweep
from WaveguideRouter.rf.inline import taper_scattering
from WaveguideRouter.rf.loss import loss_of
from WaveguideRouter.rf.signal import response_of

FILES = ROOT / "tests" / "fixtures" / "files"
ISOLATOR = (
    "! 25 °C\n# GHz S DB R 50\n10 -26 0 -0.3 -90 -25 0 -24 0\n13 -23 0 -0.5 -170 -22 0 -24 0\n"
)


def problem_data():
    return json.loads((FILES / "parts-problem-1.json").read_text())


def written(folder, data):
    (folder / "problem.json").write_text(json.dumps(data))
    return folder / "problem.json"


def test_the_stored_files_open_whole_and_are_written_the_same(tmp_path):
    problem = wr.load_problem(FILES / "parts-problem-1.json")
    result = wr.load_result(FILES / "parts-result-1.json", problem)
    assert len(result.routes) == 2 and wr.check_result(problem, result) == []
    assert [len(each.inline) for each in problem.connections] == [2, 0]
    wr.save_problem(problem, tmp_path / "problem.json")
    wr.save_result(result, tmp_path / "result.json")
    again = wr.load_problem(tmp_path / "problem.json")
    assert again.connections == problem.connections
    assert wr.load_result(tmp_path / "result.json", again) == result


def test_a_result_need_not_name_its_parts(tmp_path):
    problem = wr.load_problem(FILES / "parts-problem-1.json")
    data = json.loads((FILES / "parts-result-1.json").read_text())
    for piece in data["routes"][0]["pieces"]:
        piece.pop("name", None), piece.pop("gauges", None)
    assert wr.check_result(problem, wr.load_result(written(tmp_path, data), problem)) == []


def test_a_locked_waveguide_keeps_its_parts(tmp_path):
    data = problem_data()
    route = json.loads((FILES / "parts-result-1.json").read_text())["routes"][0]
    data["guides"] = [{"gauge": "WR75"} | {key: route[key] for key in ("name", "start", "pieces")}]
    problem = wr.load_problem(written(tmp_path, data))
    result = wr.solve(problem, jobs=1)
    assert result.routes["Feed"] == problem.guides[0].route
    assert wr.check_result(problem, result) == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda d: d["connections"][0]["parts"][0].update(name="Isolater"), "did you mean"),
        (lambda d: d["parts"]["Isolator"].update(gauge="WR62"), "is WR62, but the waveguide is"),
        (lambda d: d.pop("tapers"), "has no taper for that pair"),
        (lambda d: d["connections"][0]["to"].update(gauge="WR28"), "bands do not overlap"),
        (lambda d: d.pop("parts"), "there is no part 'Isolator'"),
        (lambda d: d["parts"]["Isolator"].update(touchstone="none.s2p"), "none.s2p"),
        (lambda d: d["gauges"]["WR90"]["bends"][0].update(leg=20), "it needs at least 29.5"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, capsys, change, message):
    change(data := problem_data())
    assert main(["route", str(written(tmp_path, data)), "-o", str(tmp_path / "out.json")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and "problem.json" in line


def test_a_part_brings_its_touchstone_file(tmp_path):
    (tmp_path / "isolator.s2p").write_bytes(ISOLATOR.encode("cp1252"))
    data = problem_data()
    data["parts"]["Isolator"]["touchstone"] = "isolator.s2p"
    problem = wr.load_problem(written(tmp_path, data))
    connection, route = problem.connections[0], wr.solve(problem, jobs=1).routes["Feed"]
    rules = replace(problem.loss, frequency=10.0)
    assert loss_of(connection.gauge, route, rules).parts == pytest.approx(0.3)
    there, back = (response_of(connection, route, rules, Sweep(10, 10, 1), None, b) for b in (0, 1))
    assert 0.3 < there.insertion_loss[0] < 0.6 and back.insertion_loss[0] > 25


@pytest.mark.parametrize("form", ["ma", "db", "ri"])
@pytest.mark.parametrize("version", ["1.0", "2.0"])
def test_touchstone_files_are_read_as_scikit_rf_writes_them(tmp_path, form, version):
    skrf = pytest.importorskip("skrf")
    s = np.random.default_rng(1).normal(size=(5, 2, 2, 2)) @ (0.3, 0.3j)
    network = skrf.Network(frequency=skrf.Frequency(10_000, 12_000, 5, "MHz"), s=s)
    text = network.write_touchstone("part", form=form, version=version, return_string=True)
    (tmp_path / "part.s2p").write_text(text.replace("\n", "\r\n"))
    rows = np.array(read_two_port(tmp_path / "part.s2p"))
    assert rows[:, 0] == pytest.approx(np.linspace(10, 12, 5))
    assert rows[:, 1::2] + 1j * rows[:, 2::2] == pytest.approx(s.transpose(0, 2, 1).reshape(5, 4))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ISOLATOR[:-8], "cut off"),
        (ISOLATOR.replace("-0.5", "-0,5"), "line 4: expected numbers"),
        (ISOLATOR.replace(" S ", " Z "), "Z-parameters"),
        ("# GHz S MA\n10 0.1 0\n11 0.1 0\n12 0.1 0\n", "line 2: a two-port has"),
        ("", "no whole Touchstone file"),
    ],
)
def test_a_bad_touchstone_file_is_refused(tmp_path, text, message):
    (tmp_path / "part.s2p").write_text(text, encoding="utf-8")
    with pytest.raises(wr.InputError, match=message):
        read_two_port(tmp_path / "part.s2p")


def test_a_taper_loses_no_power_and_reflects_less_than_a_step():
    gauges, frequencies = (wr.gauge("WR75"), wr.gauge("WR90")), np.linspace(10, 12.4, 7)
    step, long = (
        taper_scattering(wr.Taper(gauges=gauges, length=n), frequencies) for n in (1e-6, 100)
    )
    first, last = (
        g.inner[1] / g.inner[0] / np.sqrt(1 - (g.cut_off / frequencies) ** 2) for g in gauges
    )
    assert step.s11.ravel() == pytest.approx((last - first) / (last + first), abs=1e-6)
    assert abs(long.s11) ** 2 + abs(long.s21) ** 2 == pytest.approx(1)
    assert (abs(long.s11) < abs(step.s11) / 5).all()
