"""Plans the corridors of a cluster: the lines along a wall that many members can share.

Routes of right angles cost the same wherever they turn, so lanes would form by chance, and too many
of them. A corridor is chosen before any route is, and counts as company for whatever runs in it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from WaveguideRouter.clusters.surcharges import Surcharges
from WaveguideRouter.model.frames import Array, Vector

_STEP = 0.1  # of the reach of a bracket's arm, between the lines that are compared
_MOST_LINES = 400
_LEAST_USERS = 3
_COMPANY = 6  # straights that a corridor counts as
_NEARLY = 0.97


def plan_corridors(members: Sequence[Surcharges]) -> Array:
    """Return the corridors as straights, (n, 7)."""
    walls: dict[Vector, list[Surcharges]] = defaultdict(list)
    for member in members:
        if member.has_lanes and max(map(abs, member.lanes.up)) > 1 - 1e-6:
            walls[member.lanes.up].append(member)
    found = [np.empty(0)]
    for up, own in walls.items():
        first, second = np.flatnonzero(np.abs(up) < 0.5).tolist()
        found += [*_corridors(own, first, second), *_corridors(own, second, first)]
    return np.repeat(np.concatenate(found).reshape(-1, 7), _COMPANY, axis=0)


def _corridors(members: list[Surcharges], along: int, across: int) -> Iterator[Array]:
    """The one that saves most comes first, and takes its users out of the choice of the next."""
    ports, reach = np.array([member.ports for member in members]), members[0].lanes.reach
    low, high = ports[..., across].min() - 2 * reach, ports[..., across].max() + 2 * reach
    lines = np.linspace(low, high, min(round((high - low) / (_STEP * reach)), _MOST_LINES) + 1)
    gains = np.array([member.gains_in_corridors(along, across, lines) for member in members])
    while True:
        totals = gains.sum(axis=0)
        # The middle of the widest band that is about as good as the best line leaves most room.
        edges = np.flatnonzero(np.diff([0, *(totals >= _NEARLY * totals.max()), 0])).reshape(-1, 2)
        best = edges[np.diff(edges).argmax()].sum() // 2
        users = gains[:, best] > 0
        if users.sum() < _LEAST_USERS:
            return
        reached = ports[users].reshape(-1, 3)
        middle = (reached.min(axis=0) + reached.max(axis=0)) / 2
        middle[across] = lines[best]
        yield np.array([*middle, *np.eye(3)[along], np.ptp(reached[:, along]) / 2 + reach])
        gains[users] = 0.0
