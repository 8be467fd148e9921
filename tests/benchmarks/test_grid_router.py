from dataclasses import replace

import numpy as np
import pytest

from benchmarks.grid_router import route_on_grid
from benchmarks.make_crowded import Layout, problem_of
from benchmarks.suites import FOLDER
from benchmarks.variations import turned
from WaveguideRouter import check_result, load_problem, load_result

X = np.array([1, 0, 0])


def given(name):
    problem = load_problem(FOLDER / "crowded" / f"{name}.json")
    return problem, load_result(FOLDER / "crowded" / f"{name}.witness.json", problem)


def cheapest_of_all_paths(blocked, connection):
    """Tries every path that visits no point twice, at 10 a step and 100 a bend."""
    start, end = (
        tuple(round(x / 10) for x in port.point) for port in (connection.start, connection.end)
    )
    free = {point for point in np.ndindex(blocked.shape) if not blocked[point]}

    def costs(point, axis, sign, broad, left):
        point = tuple(x + sign * (k == axis) for k, x in enumerate(point))
        if point == end and (axis, sign) == (0, 1) and connection.end.broad[broad]:
            yield 10
        if point == end or point not in left:
            return
        moves = [(10, axis, sign, broad)]
        for side in (1, -1):
            moves += [(110, broad, side, axis), (110, 3 - axis - broad, side, broad)]
        for cost, *frame in moves:
            yield from (cost + rest for rest in costs(point, *frame, left - {point}))

    broad = int(np.abs(connection.start.broad).argmax())
    return min(costs(start, 0, 1, broad, free - {start}), default=None)


def test_one_guide_costs_the_least_of_all_paths():
    model, random, costs = given("window-roomy")[0], np.random.default_rng(0), set()
    for _ in range(20):
        blocked = random.random((4, 3, 2)) < 0.25
        start, end = (np.r_[x, random.integers((3, 2))] for x in (0, 3))
        blocked[tuple(start)] = blocked[tuple(end)] = False
        problem = problem_of(Layout(blocked, [(start, X)], [(end, -X)]), model, 0.8, random)
        result = route_on_grid(problem)
        cost = result.outcomes[0].cost
        assert cost == pytest.approx(cheapest_of_all_paths(blocked, problem.connections[0]))
        assert not check_result(problem, result)
        costs.add(cost)
    assert None in costs and len(costs) > 5


def test_a_guide_does_not_loop_through_itself_to_turn_its_frame():
    blocked = np.ones((5, 2, 2), bool)
    blocked[:, 0, 0] = blocked[2] = False  # a corridor, and beside it a loop of four points
    layout = Layout(blocked, [(0 * X, X)], [(4 * X, -X)])
    problem = problem_of(layout, given("window-roomy")[0], 0.8, np.random.default_rng(0))
    (connection,) = problem.connections
    across = tuple(np.cross(X, connection.start.broad))
    crossed = replace(connection, end=replace(connection.end, broad=across))
    assert not route_on_grid(replace(problem, connections=(crossed,))).routes


@pytest.mark.parametrize("name", ["clutter", "maze-79-bends"])
def test_it_finds_the_cost_of_a_single_witness(name):
    problem, witness = given(name)
    assert route_on_grid(problem).cost == pytest.approx(witness.cost)


def test_more_orders_give_a_cheaper_crowd():
    problem, _ = given("crowd-16-wr75")
    few, many = route_on_grid(problem, 3), route_on_grid(problem, 40)
    assert len(many.routes) == 16 and many.cost < few.cost
    assert not check_result(problem, many)


def test_a_problem_off_the_grid_is_refused():
    with pytest.raises(ValueError, match="not on a grid of 10 mm"):
        route_on_grid(turned(given("window-roomy")[0], 1))
