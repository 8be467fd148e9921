from dataclasses import replace

import pytest

from benchmarks.variations import turned
from tests import common
from tests.common import BENCHMARKS, box
from tests.harness.scenes import EAST, NORTH, SOUTH, UP, WEST, across, doors, link, panel
from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.harness import workers
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.problem import Group, Waypoint
from WaveguideRouter.model.route import Guide, Route, Status

WHOLE = read_problem(BENCHMARKS / "harness-40.json")
SOME = replace(WHOLE, connections=WHOLE.connections[:10])
CROSSING = panel(across("A", 300), link("B", (250, 50, 40), NORTH, (250, 550, 40), SOUTH))


def solve(problem, *arguments, **keywords):
    outcomes = common.solved(problem, *arguments, **keywords).outcomes
    assert [o.name for o in outcomes] == [c.name for c in problem.connections]
    assert check_routes(problem, outcomes) == []
    return {outcome.name: outcome for outcome in outcomes}


def routes(problem, *arguments, **keywords):
    found = {name: o.route for name, o in solve(problem, *arguments, **keywords).items()}
    assert all(found.values())
    return found


def straight(connection):
    start, end = connection.start, connection.end
    return Route(Pose(start.point, start.direction, start.broad), (end.point[0] - 50,), ())


@pytest.fixture(scope="module")
def some():
    return routes(SOME, Options(jobs=1))


def test_neither_the_jobs_nor_the_order_change_the_routes(some):
    assert routes(replace(SOME, connections=SOME.connections[::-1]), Options(jobs=3)) == some


def test_processes_give_the_same_routes(some, monkeypatch):
    start = workers.Workers._start_processes

    def start_and_wait(self):
        start(self)
        assert [started.result() for started in self._ready] == [None, None]

    monkeypatch.setattr(workers, "_WORTH_PROCESSES", -1)
    monkeypatch.setattr(workers.Workers, "_start_processes", start_and_wait)
    assert routes(SOME, Options(jobs=2), processes=True) == some


def test_a_port_is_not_walled_in_by_an_earlier_route():
    late = link("B", (250, 300, 20), UP, (250, 560, 60), SOUTH, "WR42")
    assert len(routes(turned(panel(across("A", 300), late), 3))) == 2


def test_a_bound_does_not_lean_on_a_neighbour():
    found = solve(CROSSING)
    assert sorted(outcome.status for outcome in found.values()) == ["feasible", "optimal"]
    assert found["A"].lower_bound == pytest.approx(400)
    assert found["B"].lower_bound == pytest.approx(500)
    assert all(outcome.seconds > 0 for outcome in found.values())


def two_for_one_door():
    """B must use the door at 300, which is A's nearest; A can also reach the one at 450."""
    a = link("A", (100, 340, 12), EAST, (400, 340, 12), WEST)
    b = across("B", 200, z=12, waypoints=(Waypoint((250, 300, 12), 3),))
    return doors(a, b, at=(300, 450))


def test_a_waveguide_makes_way():
    found = routes(two_for_one_door())
    assert found["A"].corners[:, 1].max() > 440


def test_an_unaffected_waveguide_moves_only_when_it_must():
    problem = two_for_one_door()
    problem = replace(problem, connections=(*problem.connections, across("C", 550, 100, 12)))
    before = routes(replace(problem, connections=problem.connections[::2]))
    assert before["A"].corners[:, 1].max() < 350
    after = routes(problem, previous=before)
    assert after["A"] != before["A"] and after["C"] is before["C"]


def test_failures_name_what_blocks_them():
    buried = link("C", (250, 100, 12), EAST, (450, 100, 12), WEST)
    found = solve(doors(across("A", 300, z=12), across("B", 400, z=12), buried))
    assert found["A"].route
    assert found["B"].status is Status.UNSOLVED
    assert "A" in found["B"].blocked_by and "blocked by A" in found["B"].reason
    assert (found["C"].status, found["C"].blocked_by) == (Status.INFEASIBLE, ("Fence0",))


def test_of_two_ports_too_close_together_one_is_routed():
    found = solve(panel(across("A", 300), across("B", 310)))
    (failed,) = (outcome for outcome in found.values() if not outcome.route)
    assert failed.status is Status.UNSOLVED and set(failed.blocked_by) == set(found) - {failed.name}


def test_only_what_a_change_affects_is_rerouted():
    step = link("B", (50, 250, 40), EAST, (450, 350, 40), WEST)
    problem = panel(across("A", 100), step, across("C", 500))
    before = routes(problem)
    moved = replace(step, end=replace(step.end, point=(470, 360, 40)))
    problem = panel(
        across("A", 100),
        moved,
        across("C", 500),
        components=(box((230, 480, 0), (270, 520, 60), "Unit"),),
    )
    after = routes(problem, previous=before | {"gone": before["A"]})
    assert after["A"] is before["A"]
    assert after["B"].bends == before["B"].bends and after["C"].bends


def test_earlier_routes_in_conflict_are_parted():
    alone = {o.name: o.route for o in common.solved(CROSSING, Options(independent=True)).outcomes}
    assert not alone["A"].bends and not alone["B"].bends
    after = routes(CROSSING, previous=alone)
    assert after["A"] is alone["A"] and after["B"].bends


def test_a_layer_too_shallow_for_a_crossing_is_named():
    a, b = (
        link("A", (1, 300, 12), EAST, (699, 300, 12), WEST),
        link("B", (250, 1, 12), NORTH, (250, 599, 12), SOUTH),
    )
    (failed,) = (o for o in solve(panel(a, b, depth=16)).values() if not o.route)
    assert "Floor" in failed.blocked_by and "raise the depth of Floor from 16 to" in failed.reason


def test_a_group_of_four_spans_agrees():
    members = (
        across(f"W{k}", 80 + 130 * k, n, group="g") for k, n in enumerate((300, 380, 455, 600))
    )
    problem = panel(*members, groups=(Group("g", 0.1),))
    found = routes(problem)
    assert [route.true_length for route in found.values()] == pytest.approx([600] * 4, abs=0.1)

    moved = across("W1", 210, 390, group="g")
    problem = replace(
        problem, connections=(moved, *problem.connections[::2], problem.connections[3])
    )
    after = routes(problem, previous=found)
    assert [name for name in found if after[name] is not found[name]] == ["W1"]


def test_a_small_difference_lengthens_the_longest_too():
    found = routes(panel(across("A", 150, 400, group="g"), across("B", 400, 401, group="g")))
    assert found["B"].true_length > 402


@pytest.mark.parametrize(
    ("first", "second", "length"),
    [
        ({"length": 405.0, "length_tolerance": 10.0}, {}, 412),
        ({"length": 500.0, "length_tolerance": 30.0}, {"length": 520.0}, 519.9),
    ],
)
def test_a_group_finds_its_length_within_the_set_lengths(first, second, length):
    a = replace(link("A", (50, 100, 40), UP, (350, 100, 40), UP, group="g"), **first)
    b = replace(link("B", (50, 400, 40), UP, (400, 400, 40), UP, group="g"), **second)
    alone = routes(panel(replace(b, length=None)))["B"].true_length
    b = replace(b, end=replace(b.end, point=(400 + 412 - alone, 400, 40)))
    found = routes(panel(a, b))
    assert [route.true_length for route in found.values()] == pytest.approx([length] * 2, abs=0.1)


def test_a_group_uses_its_whole_tolerance():
    spans = {"A": 400, "B": 392, "C": 200}
    members = [across(n, 100 + 180 * k, s, group="g") for k, (n, s) in enumerate(spans.items())]
    found = routes(panel(*members, groups=(Group("g", 10.0),)))
    assert not found["A"].bends and not found["B"].bends and found["C"].true_length < 391


def test_a_set_length_or_a_locked_member_fixes_its_group():
    a, b = across("A", 100, 550, group="g"), across("B", 300, group="g")
    locked = Guide("A", a.gauge, straight(a))
    c, d = replace(across("C", 420, group="h"), length=520.0), across("D", 530, 300, group="h")
    found = routes(panel(a, b, c, d, guides=(locked,)))
    assert found["A"] is locked.route
    assert [r.true_length for r in found.values()] == pytest.approx([550, 550, 520, 520], abs=0.2)


def test_a_member_that_cannot_match_is_left_out():
    a = across("A", 100, 300, group="g")
    found = solve(panel(a, across("B", 300, group="g"), guides=(Guide("A", a.gauge, straight(a)),)))
    assert found["A"].route and not found["B"].route and "group g" in found["B"].reason


def test_stopping_keeps_a_valid_part():
    seen = []

    def on_route(outcome):
        seen.append(outcome.name)
        if len(seen) == 3:
            watch.stop.set()

    watch = Watch(on_route=on_route)
    found = solve(WHOLE, Options(jobs=2), watch)
    assert 3 <= sum(bool(outcome.route) for outcome in found.values()) < 40
    assert all(outcome.route or "stopped" in outcome.reason for outcome in found.values())


def test_the_time_limit_covers_all_passes():
    found = solve(CROSSING, Options(time_limit=1e-9))
    assert all("time limit" in outcome.reason for outcome in found.values())


@pytest.mark.parametrize("options", [Options(), Options(independent=True), Options("greedy")])
def test_progress_rises_to_the_end(options):
    shares, seen = [], []
    watch = Watch(lambda share, text: shares.append(share), seen.append)
    outcomes = common.solved(panel(across("A", 100), across("B", 300)), options, watch).outcomes
    assert all(outcome.route for outcome in outcomes)
    assert shares == sorted(shares) and shares[0] < shares[-1] == 1
    assert {outcome.name for outcome in seen} == {"A", "B"}


def test_odd_problems():
    assert common.solved(panel()).outcomes == []
    with pytest.raises(InputError, match="two connections are named 'A'"):
        common.solved(panel(across("A", 100), across("A", 300)))
    with pytest.raises(InputError, match="jobs"):
        common.solved(CROSSING, Options(jobs=0))
