"""A few boxes in place of a unit of many parts, a panel with ribs, or a locked waveguide."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.surface import OUTWARDS, box_of, corners_of

_TOUCHING = 2.0  # mm
_CELL = 60.0  # mm; what lies within one such cell becomes one box


def merged(clouds: list[Array], frame: Array) -> list[Array]:
    """Join the clouds of points whose boxes in this frame touch."""
    groups: list[tuple[Array, Array]] = []
    for cloud in clouds:
        box = box_of(cloud @ frame, _TOUCHING / 2)
        is_near = [(box[:3] <= b[3:]).all() and (box[3:] >= b[:3]).all() for b, _ in groups]
        cloud = np.vstack(
            [cloud, *(c for (_, c), near in zip(groups, is_near, strict=True) if near)]
        )
        groups = [group for group, near in zip(groups, is_near, strict=True) if not near]
        groups.append((box_of(cloud @ frame, _TOUCHING / 2), cloud))
    return [cloud for _, cloud in groups]


def boxes_of_faces(component: Component, local: Callable[[Array], Array], floor: float) -> Array:
    """Return boxes, (n, 6), that hold those of its faces which rise above `floor`."""
    surface, placement = component.placed_surface
    corners = surface.face_boxes[:, corners_of(np.arange(6))]
    corners = local(corners @ placement[:3, :3].T + placement[:3, 3])
    boxes = np.hstack([corners.min(axis=1), corners.max(axis=1)])
    boxes = boxes[boxes[:, 5] > floor] + component.margin * OUTWARDS
    cells, groups = np.unique(boxes[:, [0, 1, 3, 4]] // _CELL, axis=0, return_inverse=True)
    joined = np.full((len(cells), 6), -np.inf)
    np.maximum.at(joined, groups.ravel(), boxes * OUTWARDS)
    return np.asarray(joined * OUTWARDS)


def boxes_along(corners: Array, reach: float) -> Iterator[Array]:
    """A slanting segment takes several, so that they stay close to it."""
    for start, end in pairwise(corners):
        steps = max(math.ceil(np.sort(np.abs(end - start))[1] / _CELL), 1)
        for ends in pairwise(np.linspace(start, end, steps + 1)):
            yield box_of(np.array(ends), reach)
