"""Finds the cheapest route on tracks, by A*. It is exact there, however winding the way is.

A *heading* is one of twelve square frames: `2 * lie`, and one more if it runs against its axis. A
state is `12 * node + heading`, at a place where the straight is long enough for any next bend.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from WaveguideRouter.compiled import inner, kernel
from WaveguideRouter.model.frames import Array
from WaveguideRouter.space.records import INT, record_type
from WaveguideRouter.space.tracks import Tracks, axes_of_lie

H, E = range(2)
# What each kind of bend costs, and the shortest segments from it to a port and to any bend.
TURN = record_type(cost=float, to_port=float, to_bend=float)
_PROGRESS = record_type(queued=INT, visit=INT, expanded=INT)
_STATE = record_type(cost=np.float32, parent=np.int32, visit=np.int32)
_ENTRY = record_type(estimate=np.float32, cost=np.float32, state=np.int32)


class TrackQuery(NamedTuple):
    start: int  # the states of the two ports, both heading the way the route runs
    end: int  # or -1, to find the cost of reaching every state
    turns: Array  # of TURN, for H and E
    cost_per_mm: float
    avoided: int  # the blockers that count
    cutoff: float
    noise: Array  # like `Tracks.planes`: what is added to the cost of a bend on each plane
    to_go: Array  # a lower bound for each state; or empty, for the distance to the end


class TrackWork(NamedTuple):
    states: Array  # of _STATE; the last one stands for the end port
    queue: Array  # of _ENTRY: a heap, with the least estimate on top
    progress: Array  # one _PROGRESS

    @staticmethod
    def sized(tracks: Tracks) -> TrackWork:
        count = 12 * len(tracks.blockers) + 1
        return TrackWork(np.zeros(count, _STATE), np.empty(count, _ENTRY), np.zeros(1, _PROGRESS))


@kernel
def search_tracks(
    tracks: Tracks, query: TrackQuery, work: TrackWork, begins: bool, steps: int
) -> bool:
    """Expand so many more states. Return whether the search is over."""
    at, states = work.progress[0], work.states
    if begins:
        at.queued, at.visit = 0, at.visit + 1
        lead = min(query.turns[H].to_port, query.turns[E].to_port)
        _run_on(tracks, query, work, query.start // 12, query.start % 12, lead, 0.0, 0.0, -1)
    while at.queued and steps > 0:
        state, cost = _pop(work)
        if state == len(states) - 1:
            return True
        if cost > states[state].cost:
            continue
        steps, at.expanded = steps - 1, at.expanded + 1
        node, heading = divmod(state, 12)
        _run_on(tracks, query, work, node, heading, 1e-3, math.inf, cost, state)
        axis, broad, narrow = axes_of_lie(heading // 2)
        from_port = _distance_ahead(tracks, query.start, node, heading)
        for k in range(3):
            cost += query.noise[k, _plane(tracks, node, k)]
        for kind in range(2):
            turn, onto = query.turns[kind], broad if kind == H else narrow
            if turn.cost == math.inf or 0 <= from_port < turn.to_port - 1e-3:
                continue
            lie = 2 * onto + ((axis if kind == H else broad) != (onto + 1) % 3)
            for turned in range(2 * lie, 2 * lie + 2):
                least, lead = turn.to_bend, turn.to_port
                _run_on(tracks, query, work, node, turned, least, lead, cost + turn.cost, state)
    return bool(not at.queued)


@inner
def _run_on(
    tracks: Tracks, query: TrackQuery, work: TrackWork, node: int, heading: int,
    least: float, least_to_end: float, cost: float, parent: int,
) -> None:  # fmt: skip
    """Queue the first state that is `least` ahead; and the end, if that lies straight ahead."""
    axis, sign = heading // 4, 1 - 2 * (heading % 2)
    to_end = -1.0
    if query.end >= 0 and least_to_end < math.inf and heading == query.end % 12:
        to_end = _distance_ahead(tracks, 12 * node + heading, query.end // 12, heading)
    arrives = to_end > 0 and to_end >= least_to_end - 1e-3
    plane, run, is_queued = _plane(tracks, node, axis), 0.0, False
    while True:
        if not is_queued and run >= least - 1e-4:
            is_queued, state = True, 12 * node + heading
            left = query.to_go[state] if len(query.to_go) else _least_left(tracks, query, node)
            _push(query, work, state, cost + query.cost_per_mm * run, left, parent)
        if arrives and node == query.end // 12:
            _push(query, work, len(work.states) - 1, cost + query.cost_per_mm * run, 0.0, parent)
            return
        if (is_queued and not arrives) or not 0 <= plane + sign < tracks.counts[axis]:
            return
        ahead = node + sign * tracks.strides[axis]
        if tracks.blockers[min(node, ahead), heading // 2] & query.avoided:
            return
        run += abs(tracks.planes[axis, plane + sign] - tracks.planes[axis, plane])
        node, plane = ahead, plane + sign


@inner
def _plane(tracks: Tracks, node: int, axis: int) -> int:
    return int(node // tracks.strides[axis] % tracks.counts[axis])


@inner
def _distance_ahead(tracks: Tracks, state: int, node: int, heading: int) -> float:
    """Return how far a node lies straight ahead of a state with this heading; negative if not."""
    if state % 12 != heading:
        return -1.0
    axis = heading // 4
    first, last = _plane(tracks, state // 12, axis), _plane(tracks, node, axis)
    if node - state // 12 != (last - first) * tracks.strides[axis]:
        return -1.0
    return float((tracks.planes[axis, last] - tracks.planes[axis, first]) * (1 - 2 * (heading % 2)))


@inner
def _least_left(tracks: Tracks, query: TrackQuery, node: int) -> float:
    distance = 0.0
    for k in range(3 if query.end >= 0 else 0):
        here, there = _plane(tracks, node, k), _plane(tracks, query.end // 12, k)
        distance += abs(tracks.planes[k, here] - tracks.planes[k, there])
    return query.cost_per_mm * distance


@inner
def _push(
    query: TrackQuery, work: TrackWork, state: int, cost: float, left: float, parent: int
) -> None:
    at, known, queue = work.progress[0], work.states[state], work.queue
    if cost + left >= query.cutoff or at.queued == len(queue):
        return
    if known.visit == at.visit and known.cost <= cost * (1 + 1e-6):
        return
    known.cost, known.parent, known.visit = cost, parent, at.visit
    place, at.queued = at.queued, at.queued + 1
    while place > 0 and queue[(place - 1) // 2].estimate > cost + left:
        queue[place], place = queue[(place - 1) // 2], (place - 1) // 2
    queue[place].estimate, queue[place].cost, queue[place].state = cost + left, cost, state


@inner
def _pop(work: TrackWork) -> tuple[int, float]:
    at, queue = work.progress[0], work.queue
    state, cost, place = int(queue[0].state), float(np.float64(queue[0].cost)), 0
    at.queued -= 1
    while 2 * place + 1 < at.queued:
        child = 2 * place + 1
        child += child + 1 < at.queued and queue[child + 1].estimate < queue[child].estimate
        if queue[child].estimate >= queue[at.queued].estimate:
            break
        queue[place], place = queue[child], child
    queue[place] = queue[at.queued]
    return state, cost
