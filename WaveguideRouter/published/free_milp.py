"""The MILP of free space: one layer for each bend, the neutral ones last."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Route
from WaveguideRouter.published.free_plans import FreePlans
from WaveguideRouter.published.local_query import LocalQuery
from WaveguideRouter.published.milp_builder import MilpBuilder
from WaveguideRouter.published.milp_layers import NEUTRAL, Chain


class FreeMilp:
    def __init__(self, query: LocalQuery, guard: Callable[[float], None]) -> None:
        self._plans = FreePlans(query, guard)
        rules, program = query.rules, MilpBuilder(guard)
        span = math.hypot(*query.end) + math.hypot(*query.gap_halves())
        piece = 2 * max(query.halves, default=0.0) + max(query.leads, default=rules.min_straight)
        longest = 1.5 * span + (rules.max_bends + 1) * piece
        # A route with a longer segment must also come back from it.
        self.bound_outside = query.min_bend_cost[0] + rules.cost_per_mm * (2 * longest - span)
        chain = Chain(program, query, rules.max_bends, query.goals, longest, may_miss=True)
        self.program, self.layers = program, chain.layers

        lengths, bends, halves, leads = chain.lengths, chain.bends, chain.halves, chain.leads
        program.row((1, lengths[0]), low=rules.min_straight)
        program.row((1, lengths[0]), (-1, leads[:1]), low=0)
        for k in range(rules.max_bends):
            after = slice(k + 1, k + 2)
            corners = (-1, halves[k : k + 2])
            program.row((1, lengths[k + 1]), corners, (-rules.min_straight, bends[k]), low=0)
            program.row((1, lengths[k + 1]), (-1, leads[k]), (piece, bends[after]), low=0)
            program.row((1, lengths[k + 1]), (-longest, bends[k]), high=0)
        for bend, following in pairwise(bends):
            program.row((1, bend), (-1, following), low=0)

    def route(self, solution: Array) -> Route | None:
        """Big-M rows leak a little, so an LP gives the chosen bends their exact lengths."""
        moves = [int(layer.labels[layer.taken(solution)]) for layer in self.layers]
        return self._plans.route_by([move for move in moves if move != NEUTRAL])
