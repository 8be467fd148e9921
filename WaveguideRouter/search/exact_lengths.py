"""Computes the final lengths of the chosen plan with HiGHS.

Many lengths often cost the same. Of those, take the ones nearest what the designer had, with the
start nearest its port.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.collision_free_lengths import IterationBudget
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.highs import solve_lp
from WaveguideRouter.search.plans import Solution

# The price of a millimetre of change, against one of length. It is small, so it only breaks ties.
_CHANGE = 1e-5


def exact_routes(
    context: SearchContext, solution: Solution, preferred: Sequence[float] | None = None
) -> Iterator[Route]:
    """Yield routes of this plan, the most wanted first. They have yet to be checked.

    The LP knows only the obstacles that `solve_plans` met, so its answer may hit another. The
    later routes step back towards the given solution.
    """
    again = context.solve(solution.as_plans(), math.inf, IterationBudget(400))
    if again and again[0].cost <= solution.cost + 1e-6:
        solution = again[0]
        if (corners := _solve(context, solution, preferred)) is not None:
            for share in (1.0, 0.5, 0.25) if preferred else (1.0,):
                between = solution.corners + share * (corners - solution.corners)
                yield context.route(solution.edges, between)
    yield context.route(solution.edges, solution.corners)


def _solve(
    context: SearchContext, solution: Solution, preferred: Sequence[float] | None
) -> Array | None:
    """The variables are the segments, the moves of the start, and how far each is from its wish."""
    work, query, segments = context.work, context.query, len(solution.edges) + 1
    size, rows = segments + query.start_freedoms, work.best_rows[: work.best_row_count[0]]
    columns, origin, index = work.lp.segments[:size], work.lp.header[0]["origin"], np.arange(size)
    is_segment, absolute, normals = index < segments, rows["tail"] < 0, rows["normal"]
    between = (index < rows["head"][:, None]) * 1.0 - (index < rows["tail"][:, None])
    matrix = (normals @ columns["direction"].T) * np.where(is_segment, between, absolute[:, None])
    matrix += rows["total"][:, None] * (index < rows["head"][:, None])
    bounds = rows["bound"] - absolute * (normals @ origin)
    lengths = preferred or np.linalg.norm(np.diff(solution.corners, axis=0), axis=1)
    wishes = np.append(lengths, context.connection.start.tolerance[: query.start_freedoms])
    own = np.eye(size)
    found = solve_lp(
        np.append(is_segment * columns["rate"], np.full(size, _CHANGE)),
        np.block([[matrix, np.zeros_like(matrix)], [own, own], [-own, own]]),
        np.concatenate([bounds, wishes, -wishes]),
        np.full(len(rows) + 2 * size, np.inf),
        np.append(columns["minimum"] * is_segment, np.zeros(size)),
        np.full(2 * size, np.inf),
    )
    if found is None:
        return None
    steps = columns["direction"] * found[:size, None]
    return np.cumsum(np.vstack([origin + steps[segments:].sum(axis=0), steps[:segments]]), axis=0)
