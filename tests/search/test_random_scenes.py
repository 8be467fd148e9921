from benchmarks.scenes import trial
from WaveguideRouter.search.effort import QUICK


def test_routes_are_valid_and_turning_does_not_change_whether_there_is_one():
    trials = {seed: trial(seed, QUICK) for seed in range(30)}
    assert {seed: faults for seed, (_, faults) in trials.items() if faults} == {}
    unrouted = [outcome for outcome, _ in trials.values() if not outcome.route]
    # The clutter may shut a port in, and then it must be named.
    assert len(unrouted) <= 5
    assert all(outcome.blocked_by for outcome in unrouted)
