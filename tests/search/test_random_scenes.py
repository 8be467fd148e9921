import pytest

from benchmarks.scenes import trial
from WaveguideRouter.search.effort import QUICK


@pytest.mark.parametrize("seed", range(30))
def test_routes_are_valid_and_turning_does_not_change_whether_there_is_one(seed):
    outcome, faults = trial(seed, QUICK)
    assert not faults
    assert outcome.route or outcome.reason
