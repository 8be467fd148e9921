"""Laying out a part's drawing: the scale, the views and the dimensions.

The part is in its own frame. Places on the sheet are in mm from its lower left corner.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.route import Route

SCALES = (2, 1, 1 / 2, 1 / 2.5, 1 / 4, 1 / 5, 1 / 10, 1 / 20, 1 / 50, 1 / 100, 1 / 200, 1 / 1000)
_ROOM = np.array([(12.0, 12.0), (292.0, 285.0)])  # for the three views, on A3
_MARGIN = 24.0  # round each view, for its dimensions
_OVERALL = 18.0  # from a view to its overall dimensions
_LETTER, _LINE = 2.1, 6.5  # the room that a figure takes
_ARROW = 8.0  # with its tail, where it stands outside a short dimension
# Rightwards and upwards in each view. First-angle projection: the top view is below the front.
_AXES = {
    "Front": ((0, 0, 1), (0, 1, 0)),
    "Top": ((0, 0, 1), (1, 0, 0)),
    "Left": ((-1, 0, 0), (0, 1, 0)),
}


@dataclass(frozen=True)
class Dimension:
    kind: str  # Distance, DistanceX or DistanceY
    ends: Array  # (2, 2), from the middle of its view, in the part's own mm
    label_at: Array  # (2,), from the middle of its view
    prefix: str = ""


@dataclass
class DrawingView:
    name: str
    axes: Array  # (2, 3)
    place: Array  # (2,), of its middle
    dimensions: list[Dimension] = field(default_factory=list)


def scale_for(size: Array, room: Array) -> float:
    return next((scale for scale in SCALES if (size * scale <= room).all()), SCALES[-1])


def lay_out(route: Route, outline: Array, girth: float) -> tuple[float, list[DrawingView]]:
    """`outline` is points on the part's edges, and `girth` the width of its tube.

    Each straight is dimensioned in a view that shows its true length, if there is one.
    """
    low, high = outline.min(axis=0), outline.max(axis=0)
    (x, y, z), middle = high - low, (low + high) / 2
    room = _ROOM[1] - _ROOM[0]
    scale = scale_for(np.array([z + x, y + x]), room - 4 * _MARGIN)
    gaps = (room - np.array([z + x, y + x]) * scale) / 4
    left, right = _ROOM[0, 0] + gaps[0] + z * scale / 2, _ROOM[1, 0] - gaps[0] - x * scale / 2
    lower, upper = _ROOM[0, 1] + gaps[1] + x * scale / 2, _ROOM[1, 1] - gaps[1] - y * scale / 2
    places = (left, upper), (left, lower), (right, upper)
    views = [
        DrawingView(name, np.array(axes, float), np.array(place))
        for (name, axes), place in zip(_AXES.items(), places, strict=True)
    ]
    drafts = [_Draft(view, outline, middle, scale) for view in views]
    for draft, axis in ((drafts[0], 0), (drafts[0], 1), (drafts[1], 1)):
        draft.overall(axis)
    straights = list(route.placed_pieces())[::2]
    for number, (piece, point, frame) in enumerate(straights, 1):
        ends = np.array([point, point + frame[:, 2] * piece.true_length])
        offers = [offer for draft in drafts for offer in draft.offers(ends, number, girth)]
        if offers:
            _, draft, dimension, words, lines = min(offers, key=lambda offer: offer[0])
            draft.add(dimension, words, lines)
    return scale, views


class _Draft:
    """A view, and the points on it that are inked already."""

    def __init__(self, view: DrawingView, outline: Array, middle: Array, scale: float) -> None:
        self.view, self.outline, self.middle, self.scale = view, outline, middle, scale
        self.part, self.inked, self.figures = self.flat(outline), np.empty((0, 2)), np.empty((0, 2))

    def flat(self, points: Array) -> Array:
        return np.asarray((points - self.middle) @ self.view.axes.T * self.scale)

    def add(self, dimension: Dimension, words: Array, lines: Array) -> None:
        self.view.dimensions.append(dimension)
        self.inked = np.vstack([self.inked, words, lines])
        self.figures = np.vstack([self.figures, words])

    def overall(self, axis: int) -> None:
        """Above the view, or to its left."""
        side, along, across = (1, -1)[axis], self.part[:, axis], self.part[:, 1 - axis]
        nearest = 1e-7 * side * across  # of equally far points, that nearest the dimension
        ends = self.outline[[np.argmin(along - nearest), np.argmax(along + nearest)]]
        label = np.eye(2)[1 - axis] * side * (np.abs(across).max() + _OVERALL)
        kind = ("DistanceX", "DistanceY")[axis]
        words = _patch(label, np.eye(2)[axis], 7 * _LETTER, _LINE)
        line = _patch(label, np.eye(2)[axis], float(np.ptp(along)), 1.0)
        lines = np.vstack([line, _extensions(self.flat(ends), label, np.eye(2)[1 - axis])])
        self.add(Dimension(kind, self.flat(ends) / self.scale, label), words, lines)

    def offers(
        self, ends: Array, number: int, girth: float
    ) -> list[tuple[float, _Draft, Dimension, Array, Array]]:
        """The places for a straight's dimension, each with how much it would be in the way."""
        start, end = self.flat(ends)
        length, shown = float(np.linalg.norm(ends[1] - ends[0])), np.linalg.norm(end - start)
        if length < 0.005 or length - shown / self.scale > 0.002:
            return []
        along = (end - start) / shown
        aside, prefix, offers = np.array([-along[1], along[0]]), f"L{number} ", []
        width = _LETTER * len(f"{prefix}{length:.2f}") + 2
        beside = (shown + width) / 2 + 4
        shifts = (0.0,) if shown > width + 6 else (beside, -beside)
        for side, step, shift in itertools.product((1, -1), range(5), shifts):
            reach = girth * self.scale / 2 + 7 + step * _LINE
            label = (start + end) / 2 + aside * side * reach + along * shift
            words = _patch(label, along, width, _LINE)
            line = _patch(
                label - along * shift, along, float(shown) + 2 * _ARROW * bool(shift), 1.0
            )
            lines = np.vstack([line, _extensions(np.array([start, end]), label, aside)])
            beyond = (np.abs(words) > np.abs(self.part).max(axis=0) + _MARGIN).any()
            cost = 30 * (_meets(words, self.inked) + _meets(lines, self.figures))
            cost += 10 * _meets(words, self.part) + 4 * _meets(line, self.inked)
            cost += 3 * _meets(line, self.part) + 8 * beyond + step
            dimension = Dimension("Distance", self.flat(ends) / self.scale, label, prefix)
            offers.append((cost, self, dimension, words, lines))
        return offers


def _patch(centre: Array, along: Array, length: float, width: float) -> Array:
    """Points all over a rectangle, 2 mm apart at most."""
    u, v = (np.linspace(-size / 2, size / 2, int(size / 2) + 2) for size in (length, width))
    grid = np.array(list(itertools.product(u, v)))
    return np.asarray(centre + grid @ np.array([along, (-along[1], along[0])]))


def _extensions(ends: Array, label: Array, aside: Array) -> Array:
    """Points on the lines from the measured ends to just beyond the dimension line."""
    reaches = (label - ends) @ aside
    steps = (np.linspace(0, r + 3 * np.sign(r), int(abs(r) / 1.5) + 4) for r in reaches)
    return np.vstack([end + np.outer(s, aside) for end, s in zip(ends, steps, strict=True)])


def _meets(some: Array, others: Array) -> bool:
    near = others[((others > some.min(axis=0) - 2) & (others < some.max(axis=0) + 2)).all(axis=1)]
    return bool((np.abs(some[:, None] - near).max(axis=2) < 1.2).any())
