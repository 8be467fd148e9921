from dataclasses import replace

import numpy as np
import pytest
import scipy.constants  # noqa: F401  (scikit-rf expects it, and scipy 1.10 does not load it)
import skrf

from tests import common
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.hardware import MATERIALS, Fitting, LossRules
from WaveguideRouter.rf import loss

GAUGES = builtin_gauges()


@pytest.mark.parametrize("gauge", GAUGES.values(), ids=GAUGES)
@pytest.mark.parametrize("material", ["copper", "aluminium"])
def test_agrees_with_scikit_rf(gauge, material):
    rules = LossRules(MATERIALS[material])
    frequency = skrf.Frequency(*gauge.band, 11, "GHz")
    broad, narrow = np.divide(gauge.inner, 1000)
    theirs = skrf.media.RectangularWaveguide(
        frequency, a=broad, b=narrow, rho=rules.material.resistivity, model="marcuvitz"
    ).gamma
    ours = loss.wall_loss(gauge, rules, frequency.f / 1e9) * 1000
    assert ours == pytest.approx(theirs.real * 20 / np.log(10), rel=1e-4)
    degrees = loss.phase(gauge, frequency.f / 1e9) * 1000
    assert degrees == pytest.approx(np.degrees(theirs.imag), rel=1e-4)


def test_roughness_at_most_doubles_the_loss():
    smooth, rough, coarse = (
        loss.wall_loss(GAUGES["WR75"], LossRules(MATERIALS["copper"], roughness), 12.5)
        for roughness in (0, 0.591, 100)  # 0.591 µm is the skin depth
    )
    assert rough / smooth == pytest.approx(1.605, abs=0.002)
    assert coarse / smooth == pytest.approx(2, abs=0.001)


def test_the_users_figures_add_to_the_walls():
    route = common.route(600, "H90", 600)
    rules = LossRules(MATERIALS["copper"], frequency=10, per_bend=0.02, per_flange=0.01)
    found = loss.loss_of(common.WR75, route, rules, Fitting("W", common.WR75.flange, (500,)))
    assert found.total == pytest.approx(0.1657 * 1.22356 + 0.02 + 0.03, abs=1e-4)


def test_band_and_cut_off():
    assert loss.frequency_for(common.WR75, LossRules()) == 12.5
    assert loss.band(replace(common.WR75, band=None)) == pytest.approx((9.84, 14.87), abs=0.01)
    assert not loss.band_warning(common.WR75, LossRules(frequency=15))
    assert "outside the band of WR75" in loss.band_warning(common.WR75, LossRules(frequency=9))
    assert "higher modes" in loss.band_warning(common.WR75, LossRules(frequency=17))
    with pytest.raises(InputError, match=r"cut-off is 7\.869 GHz"):
        loss.frequency_for(common.WR75, LossRules(frequency=7.8))
