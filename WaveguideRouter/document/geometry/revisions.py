"""Which opening of a revised unit is which of the old one."""

from __future__ import annotations

import numpy as np

from WaveguideRouter.model.frames import Array

SAME_PLACE = 0.01  # mm; a mesh has single precision
# Two openings may swap places unnoticed if the line between them has turned by more than 60°.
_LEAST_COSINE = 0.5


def successor(before: Array, now: Array, index: int) -> int | None:
    """Of the opening at `before[index]`, among those `now`; None unless that is beyond doubt.

    A row that moves as a whole keeps its order, even where one opening takes the place of another.
    """
    if not len(now):
        return None
    same = _coincide(before, now)
    stayed = int(same[index].argmax()) if same[index].any() else None
    if same.any(axis=1).all():
        return stayed
    if len(before) != len(now):
        shifts = (now - before[index]).reshape(-1, 3)
        most = max(_coincide(before + shift, now).sum() for shift in shifts)
        return stayed if same.sum() >= most else None
    from scipy.optimize import linear_sum_assignment

    # The least sum of squares keeps the order, however far the whole has moved.
    order = linear_sum_assignment(((before[:, None] - now) ** 2).sum(axis=2))[1]
    match, moves = int(order[index]), now[order] - before
    if np.ptp(moves, axis=0).max() < SAME_PLACE:
        return match
    if (stayed is not None or same[:, match].any()) and stayed != match:
        return None
    old, new = before - before[index], now[order] - now[match]
    lengths = np.linalg.norm(old, axis=1) * np.linalg.norm(new, axis=1)
    in_order = ((old * new).sum(axis=1) >= _LEAST_COSINE * lengths).all()
    return match if in_order or stayed == match else None


def _coincide(first: Array, second: Array) -> Array:
    return np.asarray(np.linalg.norm(first[:, None] - second, axis=2) < SAME_PLACE)
