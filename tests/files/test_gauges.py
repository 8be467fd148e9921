"""The standard sizes under all their names, and the alloy."""

import csv
import json

import pytest

from WaveguideRouter.cli import main
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.files.lists import read_connections
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.errors import InputError

GAUGES = builtin_gauges()
SIZES = [975, 770, 650, 510, 430, 340, 284, 229, 187, 159, 137, 112, 90, 75, 62, 51, 42, 34, 28]
SIZES += [22, 19, 15, 12, 10]
OWN = {"inner": [5.69, 2.84], "outer": [8, 5], "bends": [{"kind": "H", "angle": 90, "radius": 9}]}


def problem_file(folder, *names, **keys):
    connections = [
        {
            "gauge": name,
            "from": {"point": [0, 0, 0], "direction": [1, 0, 0], "broad": [0, 1, 0]},
            "to": {"point": [900, 700, 0], "direction": [0, -1, 0], "broad": [1, 0, 0]},
        }
        for name in names
    ]
    path = folder / "problem.json"
    path.write_text(
        json.dumps({"format": "waveguide-problem/1", "connections": connections} | keys)
    )
    return path


def gauges_in(path):
    return [connection.gauge for connection in read_problem(path).connections]


def test_each_size_is_as_broad_as_its_name_says():
    for size in SIZES:  # in hundredths of an inch
        assert GAUGES[f"WR{size}"].inner[0] / 0.254 == pytest.approx(size, abs=0.5)


def test_iec_and_british_names_mean_the_same_sizes(tmp_path):
    iec = [9, 12, 14, 18, 22, 26, 32, 40, 48, 58, 70, 84, 100, 120, 140, 180, 220, 260, 320]
    iec += [400, 500, 620, 740, 900]
    british = [4, 5, 6, 7, 8, "9A", 10, "11a", *range(12, 28)]
    standard = [GAUGES[f"WR{size}"] for size in SIZES]
    assert gauges_in(problem_file(tmp_path, *(f"R {number}" for number in iec))) == standard
    assert gauges_in(problem_file(tmp_path, *(f"wg-{number}" for number in british))) == standard
    for number, gauge in zip(iec, standard, strict=True):  # the band's middle, in 100 MHz
        assert sum(gauge.band) * 5 == pytest.approx(number, rel=0.1)
    with pytest.raises(InputError, match="unknown gauge 'WG11'"):  # a size that is not WG11A
        read_problem(problem_file(tmp_path, "WG11"))


def test_a_list_takes_them_too(tmp_path):
    (tmp_path / "list.csv").write_text("from,to,gauge\na,b,WG16\nc,d,r120 commercial\n")
    rows = read_connections(tmp_path / "list.csv", "abcd")
    assert [row.gauge for row in rows] == ["WR90", "WR75-commercial"]


def test_a_file_may_adjust_a_size_under_any_one_of_its_names(tmp_path):
    path = problem_file(tmp_path, "WR75", "R120", gauges={"WG17": {"outer": [21, 12]}})
    assert {(g.name, g.outer) for g in gauges_in(path)} == {("WR75", (21, 12))}
    with pytest.raises(InputError, match="R120: the gauge WR75 is given twice"):
        read_problem(problem_file(tmp_path, "WR75", gauges={"WG17": {}, "R120": {}}))


def test_own_gauges_whose_names_have_become_standard_stay_the_users(tmp_path):
    path = problem_file(tmp_path, "WR22", "wg17", "WR75", gauges={"wr-22": OWN, "WG17": OWN})
    small, british, standard = gauges_in(path)
    assert (small.name, small.outer, small.band) == ("wr-22", (8, 5), None)
    assert (british.name, british.outer, standard) == ("WG17", (8, 5), GAUGES["WR75"])


def test_every_gauge_routes_and_commercial_tube_weighs_twice_flight_tube(tmp_path):
    problem, result = str(problem_file(tmp_path, *GAUGES)), str(tmp_path / "result.json")
    assert main(["route", problem, "-o", result, "--independent", "--jobs", "1"]) == 0
    assert main(["report", problem, result, "-o", str(tmp_path)]) == 0
    with open(tmp_path / "waveguides.csv", newline="") as file:
        rows = {row["gauge"]: row for row in csv.DictReader(file)}
    for size in ("WR75", "WR90"):
        mass = float(rows[f"{size}-commercial"]["mass_g"]) / float(rows[size]["mass_g"])
        assert mass == pytest.approx(2.08, abs=0.02)
    assert {row["material"] for row in rows.values()} == {"aluminium"}


@pytest.mark.parametrize("name", ["6061", "6061-T6", "Aluminum 6061", "alloy 6061", 6061])
def test_the_alloy_as_people_write_it(tmp_path, name):
    material = read_problem(problem_file(tmp_path, "WR75", loss={"material": name})).loss.material
    assert (material.name, material.resistivity) == ("aluminium 6061", 4e-8)
