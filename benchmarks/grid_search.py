"""The cheapest path of one guide on a cubic grid, with right-angle bends.

A state is a step into a grid point in one of twelve frames: six directions, each with two axes for
the broad side. It is numbered `point * FRAMES + frame`, and points are numbered as in a flat array.
Entering a point costs its toll, which is infinite where it is blocked.
"""

from __future__ import annotations

import heapq
from itertools import count, product
from typing import NamedTuple

import numba
import numpy as np

from WaveguideRouter.model.frames import Array

_AXES = np.eye(3, dtype=int)
_FRAMES = [(a, s, b) for a, s, b in product(range(3), (1, -1), range(3)) if a != b]
FRAMES = len(_FRAMES)
DIRECTIONS = np.array([_AXES[axis] * sign for axis, sign, _ in _FRAMES])
_REVERSED = np.array([_FRAMES.index((axis, -sign, broad)) for axis, sign, broad in _FRAMES])
_MOST_SEARCHES = 2000  # for one path; proving that every path crosses itself can take for ever


class Moves(NamedTuple):
    """From each frame: straight on, an H bend either way, an E bend either way; then one step."""

    frames: Array  # (FRAMES, 5), after each move
    costs: Array  # (5,)
    strides: Array  # (FRAMES,), what a step adds to the number of a point

    @staticmethod
    def on(shape: tuple[int, ...], step: float, h_bend: float, e_bend: float) -> Moves:
        frames = []
        for axis, sign, broad in _FRAMES:
            turns = [(broad, s, axis) for s in (1, -1)]
            turns += [(3 - axis - broad, s, broad) for s in (1, -1)]
            frames.append([_FRAMES.index(frame) for frame in ((axis, sign, broad), *turns)])
        costs = step + np.array([0.0, h_bend, h_bend, e_bend, e_bend])
        return Moves(np.array(frames), costs, DIRECTIONS @ (shape[1] * shape[2], shape[2], 1))


class GridPath(NamedTuple):
    cost: float  # without the first step
    states: Array


def frame_number(direction: Array, broad: Array) -> int:
    axis = int(np.abs(direction).argmax())
    return _FRAMES.index((axis, int(np.sign(direction[axis])), int(np.abs(broad).argmax())))


def costs_to_goal(tolls: Array, moves: Moves, goal: int) -> Array:
    """From every state that leaves a free point. They stay lower bounds as tolls rise."""

    def backwards(states: Array) -> Array:
        points, frames = np.divmod(states, FRAMES)
        return (points - moves.strides[frames]) * FRAMES + _REVERSED[frames]

    size, start = len(tolls) * FRAMES, int(backwards(np.array(goal)))
    costs, _ = _search(tolls, *moves, start, -1, np.zeros(size), np.empty(0, np.int64))
    # Only the steps into the blocked border can fall outside, and no search takes those.
    return costs.take(backwards(np.arange(size)), mode="clip")


def cheapest_path(
    tolls: Array, moves: Moves, start: int, goal: int, estimates: Array, below: float = np.inf
) -> GridPath | None:
    """The cheapest path that visits no point twice, if it costs less than `below`.

    A search may loop through a point to change its frame. A valid path uses at most one of the two
    states there, so each is banned in turn, and the cheapest branch is followed first.
    """
    branches: list[tuple[float, int, frozenset[int], Array]] = []
    tried: set[frozenset[int]] = set()
    ties = count()

    def branch(banned: frozenset[int]) -> None:
        if banned in tried:
            return
        tried.add(banned)
        listed = np.array(sorted(banned), np.int64)
        costs, previous = _search(tolls, *moves, start, goal, estimates, listed)
        if start not in banned and 0 <= costs[goal] < below:
            states = [goal]
            while states[-1] != start:
                states.append(int(previous[states[-1]]))
            heapq.heappush(branches, (costs[goal], -next(ties), banned, np.array(states[::-1])))

    branch(frozenset())
    while branches and len(tried) <= _MOST_SEARCHES:
        cost, _, banned, states = heapq.heappop(branches)
        points, visits = np.unique(states // FRAMES, return_counts=True)
        if visits.max() == 1:
            return GridPath(float(cost), states)
        for state in states[states // FRAMES == points[visits.argmax()]][:2]:
            branch(banned | {int(state)})
    return None


@numba.njit(cache=True)
def _search(
    tolls: Array,
    frames: Array,
    move_costs: Array,
    strides: Array,
    start: int,
    goal: int,
    estimates: Array,
    banned: Array,
) -> tuple[Array, Array]:
    """A*, which returns each state's cost and predecessor. Without a goal it reaches all it can."""
    costs = np.full(len(estimates), np.inf)
    previous = np.empty(len(estimates), np.int32)
    for state in banned:
        costs[state] = -1.0  # nothing improves on this
    costs[start] = 0.0
    queue = [(estimates[start], -0.0, start)]  # of equal totals, the furthest along comes first
    while queue:
        _, negated, state = heapq.heappop(queue)
        if state == goal:
            break
        if -negated > costs[state]:
            continue
        for move in range(5):
            frame = frames[state % FRAMES, move]
            point = state // FRAMES + strides[frame]
            after = point * FRAMES + frame
            cost = move_costs[move] - negated + (0.0 if after == goal else tolls[point])
            if cost < costs[after] and estimates[after] < np.inf:
                costs[after], previous[after] = cost, state
                heapq.heappush(queue, (cost + estimates[after], -cost, after))
    return costs, previous
