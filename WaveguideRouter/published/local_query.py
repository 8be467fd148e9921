"""One connection as all published methods see it: from the start port, in that port's frame."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.problem import Connection, Problem
from WaveguideRouter.model.route import Route
from WaveguideRouter.search.orientation_graph import goal_frame, graph_for

# Rounded input leaves coplanar ports a hair apart. So that no proof rests on that, the end may be
# missed by so many millimetres along each axis, at a price that is only paid where it must be.
MOST_MISS, MISS_PRICE = 0.01, 20.0


class LocalQuery:
    def __init__(self, connection: Connection, problem: Problem) -> None:
        self.connection = connection
        self.rules = problem.rules
        self.graph = graph_for(connection, problem)
        self.origin, self.frame = np.array(connection.start.point), connection.start.frame
        self.start_halves = np.array(connection.start.tolerance, dtype=float)
        self.end = self.local(np.array(connection.end.point))
        self.end_frame = self.frame.T @ goal_frame(connection)
        self.end_halves = np.array(connection.end.tolerance, dtype=float)

        self.directions = self.graph.frames[:, :, 2]
        self.goals = self.graph.matching(self.end_frame, self.rules.angle_tolerance)
        # Lists, because the searches read them one number at a time.
        self.min_bends: list[float] = self.graph.min_bends(self.goals).tolist()
        self.min_bend_cost: list[float] = self.graph.min_bend_cost(self.goals).tolist()
        self.costs = [move.cost for move in self.graph.moves]
        self.halves = [move.half_length for move in self.graph.moves]
        self.leads = [self.rules.lead(move) for move in self.graph.moves]

    def local(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ self.frame)

    def turns(self, frame: int) -> list[tuple[int, int]]:
        """Return each move from a frame, with the frame that it leads to."""
        targets = self.graph.successors[frame].tolist()
        return [(move, target) for move, target in enumerate(targets) if target >= 0]

    def shortest(self, before: int | None, after: int | None) -> float:
        """Return the least length of a segment between two moves. None stands for a flange."""
        if before is not None and after is not None:
            return self.halves[before] + self.rules.min_straight + self.halves[after]
        move = after if before is None else before
        return self.rules.min_straight if move is None else self.halves[move] + self.leads[move]

    def gap_halves(self) -> Array:
        """Return half-sizes, in the end's frame, of a box round the play of both ends."""
        return np.asarray(self.end_halves + self.start_halves @ np.abs(self.end_frame))

    def route(self, start: Array, moves: Sequence[int], segments: Sequence[float]) -> Route:
        pose = Pose.of(self.origin + self.frame @ start, self.frame)
        return Route.from_segments(pose, segments, [self.graph.moves[move] for move in moves])
