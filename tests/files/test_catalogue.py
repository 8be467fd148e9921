import json

import pytest

from tests.common import BENCHMARKS
from WaveguideRouter.files import catalogue
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Rules


def test_the_built_in_wr75_is_the_industrial_catalogue():
    given = read_problem(BENCHMARKS / "free-b30.json")
    gauges = catalogue.builtin_gauges()
    assert gauges["WR75"].bends == given.connections[0].gauge.bends
    assert all(g.band and bool(g.flange) == (7 < g.inner[0] < 60) for g in gauges.values())


def test_version_1_opens_and_is_written_back(folder):
    found = catalogue.read_catalogue(folder / "catalogue-1.json")
    gauge = found.gauges["WR75 thin"]
    assert found.rules == Rules(min_straight=57.15, clearance=3)
    assert (gauge.bends[1].length, gauge.flange.holes) == (60, ((13.21, 14.25),))
    catalogue.write_catalogue(found.gauges, folder / "copy.json", found.rules)
    assert catalogue.read_catalogue(folder / "copy.json") == found


def test_a_standard_gauge_needs_only_its_changes(edited):
    path = edited("catalogue-1.json", "gauges", {"wr-90": {"outer": [25.4, 12.7]}})
    gauge, usual = catalogue.read_catalogue(path).gauges["WR90"], catalogue.builtin_gauges()["WR90"]
    assert (gauge.outer, gauge.bends, gauge.band) == ((25.4, 12.7), usual.bends, usual.band)


def test_plain_data_survives_json():
    for name, gauge in catalogue.builtin_gauges().items():
        data = json.loads(json.dumps(catalogue.gauge_to_data(gauge)))
        assert catalogue.gauge_from_data(name, data) == gauge
    rules = Rules(max_bends=3, custom_bends=True)
    assert catalogue.rules_from_data(catalogue.rules_to_data(rules)) == rules
    with pytest.raises(InputError, match=r"^rules\.clearance: expected"):
        catalogue.rules_from_data({"clearance": -1})
