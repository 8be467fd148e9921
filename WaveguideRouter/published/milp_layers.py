"""What both MILPs share: the orientation graph unrolled into layers, and points tied to it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.published.local_query import MISS_PRICE, MOST_MISS, LocalQuery
from WaveguideRouter.published.milp_builder import MilpBuilder
from WaveguideRouter.search.orientation_graph import distances_to

NEUTRAL = -1
XYZ = np.arange(3)


@dataclass(frozen=True, eq=False)
class GraphLayer:
    """One step of a flow through a graph: a binary for each edge that it may take."""

    labels: Array  # each edge's move or portal, or NEUTRAL
    sources: Array
    targets: Array
    chosen: Array

    def taken(self, solution: Array) -> int:
        """Return the edge that a solution takes."""
        return int(solution[self.chosen].argmax())

    @property
    def real(self) -> Array:
        return self.labels != NEUTRAL


def unrolled(
    program: MilpBuilder,
    edges: tuple[Array, Array, Array],
    costs: Array,
    starts: list[int],
    to_go: Array,
    steps: int,
) -> list[GraphLayer]:
    """Add a unit flow from one of the starts, along edges that can still reach a goal in time."""
    sources, labels, targets = edges
    layers: list[GraphLayer] = []
    reached = np.array(starts)
    for left in reversed(range(steps)):
        kept = np.isin(sources, reached) & (to_go[targets] <= left)
        chosen = program.binaries(int(kept.sum()), costs[kept])
        layer = GraphLayer(labels[kept], sources[kept], targets[kept], chosen)
        if layers:
            program.rows(
                len(reached),
                (np.searchsorted(reached, layers[-1].targets), 1, layers[-1].chosen),
                (np.searchsorted(reached, layer.sources), -1, chosen),
                low=0,
                high=0,
            )
        program.row((1, chosen), low=1, high=1)
        layers.append(layer)
        reached = np.unique(layer.targets)
    return layers


def with_neutral(edges: tuple[Array, Array, Array], nodes: Array) -> tuple[Array, Array, Array]:
    sources, labels, targets = edges
    neutral = np.full(len(nodes), NEUTRAL)
    return np.append(sources, nodes), np.append(labels, neutral), np.append(targets, nodes)


class Chain:
    """Steps that each take a bend or not, with a point at each and a length between them.

    Points 0 and `steps + 1` are the ends. Length k runs from point k to point k + 1.
    """

    def __init__(
        self,
        program: MilpBuilder,
        query: LocalQuery,
        steps: int,
        pauses: Array,
        longest: float,
        bounds: tuple[Array | float, Array | float] = (-np.inf, np.inf),
        may_miss: bool = False,
    ) -> None:
        """A step may be neutral in the frames `pauses`; no length exceeds `longest`."""
        self._program, self._query, self._longest = program, query, longest
        self.layers = self._unroll(steps, pauses)
        self.lengths = program.variables(steps + 1, 0, longest, query.rules.cost_per_mm)
        start = program.variables(3, -query.start_halves, query.start_halves)
        inner = [program.variables(3, *bounds) for _ in range(steps)]
        end = program.variables(3, -np.inf)
        self.points = [start, *inner, end]
        centre, halves = query.end @ query.end_frame, query.end_halves
        price = MISS_PRICE * query.rules.cost_per_mm
        misses = [
            (XYZ, sign, program.variables(3, 0, MOST_MISS, price)) for sign in (1, -1) if may_miss
        ]
        reached = XYZ[:, None], query.end_frame.T, end
        program.rows(3, reached, *misses, low=centre - halves, high=centre + halves)
        program.rows(
            3, (XYZ, 1, self.points[1]), (XYZ, -1, start), (2, -1, self.lengths[0]), low=0, high=0
        )
        for k, layer in enumerate(self.layers, 1):
            self._tie(k, layer)
        # Of each step: whether it bends, its half-length, and that with its lead to a flange.
        self.bends = self._totals([1.0] * len(query.halves))
        self.halves = self._totals(query.halves)
        self.leads = self._totals(np.add(query.halves, query.leads).tolist())

    def _totals(self, of_move: list[float]) -> list[int]:
        values = np.array([*of_move, 0.0])
        return [self._program.total(values[layer.labels], layer.chosen) for layer in self.layers]

    def _unroll(self, steps: int, pauses: Array) -> list[GraphLayer]:
        query, to_go = self._query, np.array(self._query.min_bends)
        sources, moves, targets = query.graph.edges
        depth = distances_to(np.array([0]), len(to_go), targets, sources, np.ones(len(moves)))
        useful = depth[sources] + 1 + to_go[targets] <= query.rules.max_bends
        edges = with_neutral((sources[useful], moves[useful], targets[useful]), pauses)
        costs = np.array([*query.costs, 0.0])[edges[1]]
        return unrolled(self._program, edges, costs, [0], to_go, steps)

    def _tie(self, k: int, layer: GraphLayer) -> None:
        """Add big-M rows for each direction: if it is chosen, the points differ along it."""
        program, big = self._program, 2 * self._longest
        every = self._query.directions[layer.targets]
        _, first, index = np.unique(
            np.round(every, 9) + 0.0, axis=0, return_index=True, return_inverse=True
        )
        count = len(first)
        heading = program.variables(count, 0, 1)
        program.rows(
            count, (index.ravel(), 1, layer.chosen), (np.arange(count), -1, heading), low=0, high=0
        )
        rows = np.arange(3 * count).reshape(count, 3)
        for sign in (1, -1):
            program.rows(
                rows.size,
                (rows, sign, self.points[k + 1]),
                (rows, -sign, self.points[k]),
                (rows, -sign * every[first], self.lengths[k]),
                (rows, big, heading[:, None]),
                high=big,
            )
