import math
from dataclasses import replace

import pytest

from tests import floor
from WaveguideRouter.check.hardware import check_hardware
from WaveguideRouter.check.spans import SpanLimit
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.files.fields import Field
from WaveguideRouter.files.hardware import loss_rules_from, loss_rules_to_data
from WaveguideRouter.model.hardware import (
    ALUMINIUM,
    ALUMINIUM_6061,
    MATERIALS,
    Fitting,
    LossRules,
    Material,
    flange_volume,
)
from WaveguideRouter.pipeline import fit_hardware


def limit(size="WR75", material=ALUMINIUM_6061, joints=(), **settings):
    problem = replace(floor.problem({}, **settings), loss=LossRules(material))
    gauge = builtin_gauges()[size]
    return SpanLimit(problem, gauge, Fitting("W", gauge.flange, joints))


@pytest.mark.parametrize(("size", "hertz"), [("WR75", 394), ("WR28", 178)])
def test_the_frequency_of_a_bare_tube(size, hertz):
    assert limit(size).frequency(0, 300) == pytest.approx(hertz, rel=0.005)
    assert limit(size, natural_frequency=4 * hertz).bare == pytest.approx(150, rel=0.005)
    assert limit(size, natural_frequency=hertz / 2).bare == 300


def test_a_flange_pair_lowers_the_frequency_as_rayleigh_says():
    gauge = builtin_gauges()["WR75"]
    tube = 300 * (math.prod(gauge.outer) - math.prod(gauge.inner))
    rayleigh = 394 / math.sqrt(1 + 2 * 2 * flange_volume(gauge.flange, gauge) / tube)
    loaded = limit(joints=(150,), natural_frequency=350)
    assert loaded.frequency(0, 300) == pytest.approx(rayleigh, rel=0.01)
    assert loaded.frequency(0, 300) < loaded.frequency(130, 430) < loaded.frequency(150, 450)
    assert loaded.long_spans(600, [300]) == [(0, 300)]
    half = loaded.safe(0, 600) / 2
    assert loaded.frequency(150 - half, 150 + half) == pytest.approx(350)


def test_materials():
    def hertz(material):
        return limit(material=material).frequency(0, 300)

    assert hertz(MATERIALS["copper"]) == pytest.approx(0.715 * hertz(ALUMINIUM), rel=0.01)
    assert hertz(Material("Own", 3e-8, 8.0)) == hertz(ALUMINIUM)
    assert hertz(Material("Own", 3e-8, 2.7, 4 * 69)) == pytest.approx(2 * hertz(ALUMINIUM))
    own = {"name": "Own", "resistivity": 3e-8, "density": 8.0}
    for given in (own, own | {"modulus": 200}):
        rules = loss_rules_from(Field({"material": given}, "", "loss"))
        assert loss_rules_to_data(rules)["material"] == given


@pytest.mark.parametrize("cost", [0, 200])
def test_the_builder_and_the_checker_apply_it(cost):
    routes = {"W": floor.route(1700)}
    usual = floor.problem(routes, bracket_cost=cost, near_flange=0)
    stiff = floor.problem(routes, bracket_cost=cost, near_flange=0, natural_frequency=600)
    few, many = fit_hardware(usual, routes), fit_hardware(stiff, routes)
    assert len(few.brackets) < len(many.brackets) <= 9 and not many.fitting("W").unsupported
    assert not check_hardware(stiff, routes, many)
    assert "Hz, and the least is 600 Hz" in check_hardware(stiff, routes, few)[0].message
