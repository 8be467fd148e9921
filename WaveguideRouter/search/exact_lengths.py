"""Settling: the exact lengths of the chosen plan, by HiGHS.

Many lengths often cost the same. Of those, take the ones nearest what the designer had, with the
start nearest its port.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.collision_free_lengths import IterationBudget, PlanSolution
from WaveguideRouter.search.context import SearchContext
from WaveguideRouter.search.highs import solve_lp
from WaveguideRouter.search.length_lp import BOUND, HEAD, MINIMUM, TAIL, TOTAL

# The price of a millimetre of change, against a millimetre of length.
_CHANGE = 1e-5


def exact_routes(
    context: SearchContext, solution: PlanSolution, preferred: Sequence[float] | None = None
) -> Iterator[Route]:
    """Routes of this plan, the most wanted first; they have yet to be checked.

    The program knows only the obstacles that fitting met, so its answer may meet another. The
    later routes step back towards the fit.
    """
    again = context.solve(solution.as_plans(), math.inf, IterationBudget(400))
    if again and again[0].cost <= solution.cost + 1e-6:
        solution = again[0]
        if (corners := _solve(context, solution, preferred)) is not None:
            for share in (1.0, 0.5, 0.25) if preferred else (1.0,):
                yield context.route(
                    solution.edges, solution.corners + share * (corners - solution.corners)
                )
    yield context.route(solution.edges, solution.corners)


def _solve(
    context: SearchContext, solution: PlanSolution, preferred: Sequence[float] | None
) -> Array | None:
    """The variables are the segments, the moves of the start, and how far each is from its wish."""
    work, query, segments = context.work, context.query, len(solution.edges) + 1
    size, rows = segments + query.start_freedoms, work.best_rows[: int(work.best_rows[-1, 0])]
    legs, origin, index = work.legs[:size], work.legs[-1, :3], np.arange(size)
    is_segment, absolute = index < segments, rows[:, TAIL] < 0
    between = (index < rows[:, HEAD, None]) * 1.0 - (index < rows[:, TAIL, None])
    matrix = (rows[:, :3] @ legs[:, :3].T) * np.where(is_segment, between, absolute[:, None])
    matrix += rows[:, TOTAL, None] * is_segment
    bounds = rows[:, BOUND] - absolute * (rows[:, :3] @ origin)
    lengths = preferred or np.linalg.norm(np.diff(solution.corners, axis=0), axis=1)
    wishes = np.append(lengths, context.connection.start.tolerance[: query.start_freedoms])
    own = np.eye(size)
    found = solve_lp(
        np.append(is_segment, np.full(size, _CHANGE)),
        np.block([[matrix, np.zeros_like(matrix)], [own, own], [-own, own]]),
        np.concatenate([bounds, wishes, -wishes]),
        np.full(len(rows) + 2 * size, np.inf),
        np.append(legs[:, MINIMUM] * is_segment, np.zeros(size)),
        np.full(2 * size, np.inf),
    )
    if found is None:
        return None
    steps = legs[:, :3] * found[:size, None]
    return np.cumsum(np.vstack([origin + steps[segments:].sum(axis=0), steps[:segments]]), axis=0)
