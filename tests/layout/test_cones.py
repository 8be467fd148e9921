from dataclasses import replace

import numpy as np

from tests.common import BENCHMARKS
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.layout.cones import FITS, cones_for
from WaveguideRouter.pipeline import solve


def test_cones_give_the_free_space_optimum_or_little_more():
    problem = read_problem(BENCHMARKS / "free-b45.json")
    problem, ratios = replace(problem, connections=problem.connections[:12]), []
    optima = solve(problem, independent=True).outcomes
    for connection, optimum in zip(problem.connections, optima, strict=True):
        cones = cones_for(connection, problem, 1.0, None)
        span = np.subtract(connection.end.point, connection.start.point) @ connection.start.frame
        excess = cones["rows"] @ span - cones["offsets"]
        is_flat = np.arange(3) >= cones["rank"][:, None]
        fits = ((excess > -FITS) & ~(is_flat & (excess > FITS))).all(axis=1)
        costs = cones["bend_cost"] + cones["least"] + excess.sum(axis=1)
        ratios.append(costs[fits].min() / optimum.cost)
    assert min(ratios) > 1 - 1e-6 and np.median(ratios) < 1.001 and max(ratios) < 1.1
