import csv
import json

import pytest

import WaveguideRouter as wr
from WaveguideRouter.cli import main

PROBLEM, RESULT = "signal-problem-1.json", "signal-result-1.json"


def test_the_keys_are_read_and_written_again(folder, contents):
    problem = wr.load_problem(folder / PROBLEM)
    a, b, c, d = problem.connections
    assert (problem.loss.band, problem.loss.return_loss) == ((10.7, 12.75), 28)
    assert problem.groups[1] == wr.Group("Hybrid", 0.1, 1, 12)
    assert (a.start.is_flipped, b.start.is_flipped) == (False, True)
    assert (c.return_loss, d.return_loss, d.band, d.phase_offset) == (0, None, (11.7, 12.2), 90)
    assert [len(each) for each in (a.gauge.bends, a.gauge.gentle_bends)] == [3, 1]
    wr.save_problem(problem, folder / "again.json")
    assert contents(wr.load_problem(folder / "again.json")) == contents(problem)


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("loss.band", [12, 11], "loss.band: the lower frequency must come first"),
        ("loss.return_loss", -20, "loss.return_loss: expected a number from 0 to 80"),
        ("connections.0.to.field", [0, 1, 0], "to.field: must run along the narrow side"),
        ("groups.1", {"name": "Hybrid", "frequency": 12}, "'phase_tolerance' is missing"),
        ("groups.1", {"name": "Hybrid"}, r"\['D'\].phase_offset: the connection must be in"),
        ("groups.0.phase_tolerance", 0, "expected a number from 0.001 to 180"),
        ("gauges.WR75.bends.3.radius", 9, r"bends\[3\]: it is gentle, so it needs a tighter"),
    ],
)
def test_refusals_name_the_place(edited, path, value, words):
    with pytest.raises(wr.InputError, match=words):
        wr.load_problem(edited(PROBLEM, path, value))


def test_check_tests_the_limits(folder, edited, capsys):
    result = str(folder / RESULT)
    assert main(["check", str(folder / PROBLEM), result]) == 0
    for path, value, words in (
        ("loss.return_loss", 45, "A: its return loss is"),
        ("connections.3.phase_offset", -90, "from that of C at 12 GHz; group Hybrid allows 1"),
    ):
        assert main(["check", str(edited(PROBLEM, path, value)), result]) == 1
        assert words in capsys.readouterr().out


def test_the_report_gives_spread_drift_and_mixed_polarity(folder, capsys):
    data = json.loads((folder / PROBLEM).read_text())
    data["groups"][0] = {"name": "Beam", "tolerance": 5}
    data["connections"][1]["to"]["field"] = [0, 0, 1]
    (folder / PROBLEM).write_text(json.dumps(data))
    assert (
        main(["report", *(str(folder / each) for each in (PROBLEM, RESULT)), "-o", str(folder)])
        == 0
    )
    assert "group Beam has mixed polarity" in capsys.readouterr().err
    beam, hybrid = csv.DictReader((folder / "groups.csv").read_text().splitlines())
    first, *_ = csv.DictReader((folder / "waveguides.csv").read_text().splitlines())
    assert float(beam["phase_spread_deg"]) > 178 and float(hybrid["phase_spread_deg"]) < 1
    turns = 12.75 * float(first["delay_min_ns"])
    assert float(beam["drift_one_warmer_deg"]) == pytest.approx(360 * turns * 20e-6 * 25, rel=0.05)
    assert "Phase in group Beam" in (folder / "report.html").read_text("utf-8")
