"""The constrained MILP: two flows, through frames and through cells, over the same steps."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Route
from WaveguideRouter.published.cell_plans import CellPlan, CellPlans
from WaveguideRouter.published.local_cells import HalfSpaces, LocalCells
from WaveguideRouter.published.milp_builder import MilpBuilder
from WaveguideRouter.published.milp_layers import NEUTRAL, Chain, unrolled, with_neutral


class CellMilp:
    # A cheaper route might take more steps, or pass where grown shadows leave no cell.
    bound_outside = 0.0

    def __init__(self, local_cells: LocalCells, guard: Callable[[float], None]) -> None:
        query, program = local_cells.query, MilpBuilder(guard)
        self._local_cells, self._plans, self.program = (
            local_cells,
            CellPlans(local_cells, guard),
            program,
        )
        to_go = local_cells.fewest_portals(local_cells.ends)
        self.steps = max(1, query.rules.max_bends + int(to_go[list(local_cells.starts)].min()))
        self._box = local_cells.corners.min(axis=0), local_cells.corners.max(axis=0)
        frames = np.arange(len(query.directions))
        self._chain = Chain(program, query, self.steps, frames, math.dist(*self._box), self._box)
        crossings = [
            (k, d.portal, d.into)
            for k, r in enumerate(local_cells.listed)
            for d in r.crossings.values()
        ]
        sources, portals, targets = np.array(crossings, dtype=int).reshape(-1, 3).T
        edges = with_neutral((sources, portals, targets), np.arange(len(local_cells.listed)))
        starts = [cell for cell in local_cells.starts if local_cells[cell].admits[0]]
        self._cells = unrolled(program, edges, np.zeros(len(edges[0])), starts, to_go, self.steps)
        self.layers = self._chain.layers + self._cells
        self._order_steps()
        self._place_points()
        self._admit_frames()
        self._keep_straights()

    def route(self, solution: Array) -> Route | None:
        """Big-M rows leak a little, so the steps are replayed as a plan, for exact lengths."""
        plans, first = self._plans, self._cells[0]
        plan: CellPlan | None = plans.started(int(first.sources[first.taken(solution)]))
        for frames, cells in zip(self._chain.layers, self._cells, strict=True):
            turn, portal = frames.taken(solution), cells.labels[cells.taken(solution)]
            if plan and frames.labels[turn] != NEUTRAL:
                bent = plans.bent(plan, [(int(frames.labels[turn]), int(frames.targets[turn]))])
                plan = bent[0] if bent else None
            elif plan and portal != NEUTRAL:
                plan = plans.through(plan, self._local_cells[plan.cell].crossings[portal])
        finished = plan and plans.finished(plan)
        return plans.route(finished) if finished else None

    def finding(self, bound: float) -> str:
        """Put the model's own bound in words. It is no lower bound for every route."""
        scope = f"No route of {self.steps} steps or fewer through the cells"
        return scope + (" exists" if bound == math.inf else f" is under {max(bound, 0):.1f}")

    def _order_steps(self) -> None:
        """Allow a bend or a portal, never both; put idle steps last; forbid turning back."""
        program, bends = self.program, self._chain.bends
        crossings = [program.total(layer.real, layer.chosen) for layer in self._cells]
        bendless = np.array([not local_cell.takes_bends for local_cell in self._local_cells.listed])
        program.row((1, bends), high=self._local_cells.query.rules.max_bends)
        for bend, layer in zip(bends, self._cells, strict=True):
            program.row((1, bend), (layer.real | bendless[layer.targets], layer.chosen), high=1)
        for step, following in pairwise(zip(bends, crossings, strict=True)):
            program.row((1, step), (-1, following), low=0)
        for pair in pairwise(self._cells):
            terms = ((layer.labels[layer.real], 1, layer.chosen[layer.real]) for layer in pair)
            program.rows(len(self._local_cells.portals), *terms, high=1)

    def _place_points(self) -> None:
        """Each step's point lies in its portal, or in its cell if it crosses none."""
        local_cells, points = self._local_cells, self._chain.points
        for point, layer in zip(points[1:-1], self._cells, strict=True):
            for cell, portal, chosen in zip(layer.sources, layer.labels, layer.chosen, strict=True):
                place = (
                    local_cells[cell] if portal == NEUTRAL else local_cells[cell].crossings[portal]
                )
                self._within(point, place.region, chosen)
        first, last = self._cells[0], self._cells[-1]
        if local_cells.query.start_halves.any():
            for cell in np.unique(first.sources):
                self._within(
                    points[0], local_cells[cell].region, first.chosen[first.sources == cell]
                )
        if local_cells.query.end_halves.any():
            for cell in np.unique(last.targets):
                self._within(
                    points[-1], local_cells[cell].region, last.chosen[last.targets == cell]
                )

    def _within(self, point: Array, region: HalfSpaces, switches: Array) -> None:
        """Each row's M is the most by which a point of the bounding box can break it."""
        normals = np.vstack([region.normals, -region.normals])
        offsets = np.concatenate([region.high, -region.low])
        big = np.maximum(normals * self._box[0], normals * self._box[1]).sum(axis=1) - offsets
        normals, offsets, big = normals[big > 1e-7], offsets[big > 1e-7], big[big > 1e-7]
        rows = np.arange(len(big))[:, None]
        self.program.rows(
            len(big), (rows, normals, point), (rows, big[:, None], switches), high=offsets + big
        )

    def _admit_frames(self) -> None:
        """Forbid each frame in the cells whose walls cannot hold it."""
        admits = np.array([local_cell.admits for local_cell in self._local_cells.listed])
        kinds, kind_of = np.unique(admits, axis=0, return_inverse=True)
        for frames, cells in zip(self._chain.layers, self._cells, strict=True):
            for kind, admitted in enumerate(kinds):
                if not admitted.all():
                    inside = (kind_of.ravel()[cells.targets] == kind, cells.chosen)
                    self.program.row(inside, (~admitted[frames.targets], frames.chosen), high=1)

    def _keep_straights(self) -> None:
        """A binary marks each two steps between which one straight runs, and sets its minimum."""
        program, chain, query = self.program, self._chain, self._local_cells.query
        end, straight = self.steps + 1, query.rules.min_straight
        firsts, lasts = np.triu_indices(end + 1, 1)
        runs = program.binaries(len(firsts))
        program.row((firsts == 0, runs), low=1, high=1)
        for step, bend in enumerate(chain.bends, 1):
            program.row((firsts == step, runs), (-1, bend), low=0, high=0)
            program.row((lasts == step, runs), (-1, bend), low=0, high=0)
        big = 2 * max(query.halves, default=0.0) + max(query.leads, default=straight)
        for first, last, run in zip(firsts, lasts, runs, strict=True):
            bends = [step - 1 for step in (first, last) if 0 < step < end]
            at_flange = len(bends) == 1
            needs = [(chain.leads if at_flange else chain.halves)[step] for step in bends]
            program.row(
                (1, chain.lengths[first:last]),
                (-1, needs),
                (-big, run),
                low=(0.0 if at_flange else straight) - big,
            )
