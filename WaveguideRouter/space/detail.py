"""Detail: how closely a search looks at each detailed component.

There are three levels, and each surely holds the true shape: the component's box, its cover of a
few blocks, and the triangles in some of those blocks.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.surface import OUTWARDS, box_of, triangle_boxes
from WaveguideRouter.space import bodies
from WaveguideRouter.space.bodies import Body
from WaveguideRouter.space.covers import Block
from WaveguideRouter.space.obstacle_tree import overlapping

Cover = tuple[Block, ...]


@dataclass(frozen=True)
class Detail:
    """Components are given by their index in the problem. Those without a cover are boxes."""

    covers: Mapping[int, Cover] = field(default_factory=dict)
    exact: frozenset[tuple[int, Block]] = frozenset()  # the blocks that give way to triangles

    def with_covers(self, covers: Mapping[int, Cover]) -> Detail:
        return Detail({**covers, **self.covers}, self.exact)

    def with_exact(self, blocks: Iterable[tuple[int, Block]]) -> Detail:
        return Detail(self.covers, self.exact | frozenset(blocks))


class DetailedBodies:
    """The bodies of one detailed component, in a scene's coordinates."""

    def __init__(self, component: Component, to_scene: Array) -> None:
        self._name, self._margin = component.name, component.margin
        self._surface, placement = component.placed_surface
        self._matrix = to_scene @ placement
        self.box = self._boxes([self._surface.box])
        self._known = lru_cache(maxsize=8)(self._covered)

    def at(self, index: int, detail: Detail) -> list[Body]:
        if index not in detail.covers:
            return [self.box]
        exact = frozenset(block for owner, block in detail.exact if owner == index)
        return self._known(detail.covers[index], exact)

    def along(self, start: Array, direction: Array) -> Body:
        """Return the triangles that a ray may meet."""
        turn, box = self._matrix[:3, :3], self._surface.box
        start, direction = (start - self._matrix[:3, 3]) @ turn, direction @ turn
        length = np.linalg.norm(np.abs(box.reshape(2, 3) - start).max(axis=0))
        return self._triangles_in([box_of(np.array([start, start + direction * length]), 0.02)])

    def _covered(self, cover: Cover, exact: frozenset[Block]) -> list[Body]:
        rest = self._boxes([block.box for block in cover if block not in exact])
        boxes = [block.box for block in cover if block in exact]
        return [rest, self._triangles_in(boxes)] if boxes else [rest]

    def _boxes(self, boxes: list[Array]) -> Body:
        turn, shift = self._matrix[:3, :3], self._matrix[:3, 3]
        pieces = [
            bodies.box(turn @ (box[:3] + box[3:]) / 2 + shift, turn.T, (box[3:] - box[:3]) / 2)
            for box in boxes
        ]
        return Body.of(self._name, pieces, self._margin)

    def _triangles_in(self, boxes: list[Array]) -> Body:
        surface = self._surface
        corners = surface.triangles(np.unique(np.concatenate([*map(surface.faces_in, boxes)])))
        extents = triangle_boxes(corners) + surface.deviation * OUTWARDS
        corners = corners[np.unique(np.concatenate([overlapping(extents, box) for box in boxes]))]
        corners = corners @ self._matrix[:3, :3].T + self._matrix[:3, 3]
        return bodies.mesh_body(self._name, corners, self._margin + surface.deviation)
