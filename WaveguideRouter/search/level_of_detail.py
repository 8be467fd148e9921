"""Chooses how closely one search looks at detailed equipment: no closer than is of use."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from WaveguideRouter.check.bodies import body_of
from WaveguideRouter.check.solid import Solid, geometry_of
from WaveguideRouter.model.frames import Array, Pose, frame_of
from WaveguideRouter.model.problem import Connection, Port
from WaveguideRouter.model.route import Route
from WaveguideRouter.model.surface import OUTWARDS, Surface
from WaveguideRouter.space.covers import Block, cover_of
from WaveguideRouter.space.detail import Cover, Detail
from WaveguideRouter.space.obstacle_tree import overlapping
from WaveguideRouter.space.scene import Scene

_TOUCHING = 0.01  # mm
# A block that reaches this far into usable room (mm), and holds only so many faces, is worth its
# triangles to a route that it is in the way of. Both are judgements, of room against time.
_LOOSE, _FEW_FACES = 2.0, 60
# One search takes the triangles of so many faces at most: about two seconds of meshing. A mesh
# is charged by its triangles, ten to a face.
_MOST_FACES, _TRIANGLES_PER_FACE = 2500.0, 10
_AROUND_BLOCKAGE = 5  # broad sides; a judgement, as a wider look leaves fewer faces for each place


class DetailSelector:
    def __init__(self, connection: Connection, scene: Scene) -> None:
        self._connection, self._scene = connection, scene
        self._components, self._clearance = scene.problem.components, scene.problem.rules.clearance
        self._ports = connection.start, connection.end
        between = [waypoint.point for waypoint in connection.waypoints]
        self._stops = np.array([connection.start.point, *between, connection.end.point])

    def needed(self, *routes: Route | None) -> Detail:
        """Return the least detail that leaves the ports, waypoints and these routes clear."""
        detail = Detail()
        if not len(self._scene.detailed):
            return detail
        for port in self._ports:
            detail = detail.with_covers(self._covers(self._recessed_in(port)))
            detail = self._making_room(detail, self._port_straight(port), port)
        for point in self._stops[1:-1]:
            detail = self._making_room(detail, Solid.of_line(point, np.eye(3), 0.0))
        for route in filter(None, routes):
            solid, last = geometry_of(route, self._connection.gauge).solid, 2 * len(route.bends)
            detail = self._making_room(detail, solid, *self._ports)
            if route.bends:
                detail = self._making_room(detail, solid.part(1, last - 1))
        return detail

    def in_region(self, detail: Detail, extent: Array) -> Detail:
        """Add the covers of all that is in a box of the scene."""
        return detail.with_covers(self._covers(self._scene.detailed_in(extent)))

    def near_cheaper_routes(self, detail: Detail, route: Route) -> Detail:
        """Add the covers of all that a route of this length at most could pass."""
        scene, reach = self._scene, sum(self._connection.gauge.outer) + self._clearance
        extents = scene.component_extents[scene.detailed] + reach * OUTWARDS
        ends = scene.local(self._stops[[0, -1]])[:, None]
        near = _gaps(extents, ends).sum(axis=0) <= sum(route.segments)
        covers = self._covers(scene.detailed[near])
        return detail.with_covers(
            {k: cover for k, cover in covers.items() if self._gains(k, cover)}
        )

    def beside(self, detail: Detail, route: Route) -> Detail:
        """Add the triangles of the large round faces of all that is in a route's way."""
        solid = geometry_of(route, self._connection.gauge).solid
        lines = [
            Solid.of_line(
                start, frame_of(end - start, np.eye(3)[np.abs(end - start).argmin()]), gap
            )
            for start, end in itertools.pairwise(self._stops)
            if (gap := math.dist(start, end)) > _TOUCHING
        ]
        loose = {}
        for probe in (solid, *lines):
            for index in self._near(probe):
                surface, cover = (
                    self._components[index].placed_surface[0],
                    detail.covers.get(index, ()),
                )
                blocks = [
                    b for b in cover if b.waste > _LOOSE and _faces_in(surface, b) <= _FEW_FACES
                ]
                if any(self._meets(probe, index, block.box, _TOUCHING) for block in blocks):
                    loose[index] = blocks
        return detail.with_exact(self._nearest(loose, route.corners, math.inf))

    def around(self, detail: Detail, blockage: Array | None) -> Detail:
        """Add the triangles near the ports and waypoints, and near where a search got stuck."""
        points = np.vstack([self._stops, *([] if blockage is None else [blockage])])
        reach = _AROUND_BLOCKAGE * self._connection.gauge.outer[0]
        return detail.with_exact(self._nearest(detail.covers, points, reach))

    def _nearest(
        self, blocks: Mapping[int, Sequence[Block]], points: Array, reach: float
    ) -> Iterator[tuple[int, Block]]:
        """Yield the blocks within reach of some points, as many as one search can afford."""
        ranked = []
        for index, own in blocks.items():
            seen = self._in_frame(index, points)[:, None]
            gaps = _gaps(np.reshape([block.box for block in own], (-1, 6)), seen).min(axis=0)
            ranked += [(gap, index, block) for gap, block in zip(gaps, own, strict=True)]
        ranked.sort(key=lambda each: each[0])
        return self._affordable(each[1:] for each in ranked if each[0] < reach)

    def _making_room(self, detail: Detail, solid: Solid, *exempt_at: Port) -> Detail:
        for index in self._near(solid):
            component = self._components[index]
            box = component.placed_surface[0].box
            exempt = any(port.is_on(component.name) for port in exempt_at)
            if exempt or not self._meets(solid, index, box, -_TOUCHING):
                continue
            detail = detail.with_covers(self._covers([index]))
            blocks = [
                b for b in detail.covers[index] if self._meets(solid, index, b.box, -_TOUCHING)
            ]
            if blocks and not body_of(component).gap(solid, self._clearance + component.margin):
                detail = detail.with_exact(self._affordable((index, block) for block in blocks))
        return detail

    def _port_straight(self, port: Port) -> Solid:
        """Return the straight from a port, as far as any first bend reaches."""
        gauge, rules = self._connection.gauge, self._scene.problem.rules
        turns = (rules.lead(bend) + bend.half_length for bend in gauge.bends if bend.radius)
        length = min(turns, default=rules.min_straight)
        stub = Route(Pose(port.point, port.direction, port.broad), (length,), ())
        return geometry_of(stub, gauge).solid

    def _recessed_in(self, port: Port) -> Iterator[int]:
        """Yield the port's own unit, if the port lies inside that unit's box."""
        ahead = np.add(port.point, port.direction)
        for index in self._scene.detailed_in(np.tile(self._scene.local(ahead), 2)):
            component, point = self._components[index], self._in_frame(index, ahead)
            box = component.placed_surface[0].box
            if port.is_on(component.name) and len(overlapping(box[None], np.tile(point, 2))):
                yield index

    def _covers(self, indices: Iterable[int]) -> dict[int, Cover]:
        radius = self._connection.gauge.outer[1] / 2 + self._clearance
        ahead = [np.add(port.point, np.multiply(port.direction, radius)) for port in self._ports]
        visited = np.vstack([*ahead, self._stops[1:-1]])
        return {
            int(index): cover_of(
                self._components[index].placed_surface[0], radius, self._in_frame(index, visited)
            )
            for index in indices
        }

    def _gains(self, index: int, cover: Cover) -> bool:
        """Return whether a cover leaves more room than the box does."""
        if len(cover) != 1:
            return True
        box = self._components[index].placed_surface[0].box
        return bool(((box - cover[0].box) * OUTWARDS).max() > 0.5)

    def _affordable(self, blocks: Iterable[tuple[int, Block]]) -> Iterator[tuple[int, Block]]:
        left = _MOST_FACES
        for index, block in blocks:
            price = _faces_in(self._components[index].placed_surface[0], block)
            if price <= left:
                left -= price
                yield index, block

    def _near(self, solid: Solid) -> list[int]:
        boxes = solid.seen_from(self._scene.placement).boxes
        reach = boxes[:, 3:] + self._clearance + 1
        extents = np.hstack([boxes[:, :3] - reach, boxes[:, :3] + reach])
        return sorted({int(k) for extent in extents for k in self._scene.detailed_in(extent)})

    def _meets(self, solid: Solid, index: int, box: Array, slack: float) -> bool:
        """Tell if a solid is within the clearance plus `slack` of a box in a component's frame."""
        component = self._components[index]
        placement = component.placed_surface[1]
        centre = placement[:3, :3] @ (box[:3] + box[3:]) / 2 + placement[:3, 3]
        block = Solid.of_boxes(centre, placement[:3, :3], (box[3:] - box[:3]) / 2)
        return bool(solid.gap_to(block, max(self._clearance + component.margin + slack, 0.0)))

    def _in_frame(self, index: int, points: Array) -> Array:
        placement = self._components[index].placed_surface[1]
        return np.asarray((points - placement[:3, 3]) @ placement[:3, :3])


def _faces_in(surface: Surface, block: Block) -> float:
    faces = len(surface.faces_in(block.box))
    return faces / _TRIANGLES_PER_FACE if surface.closed_faces is None else faces


def _gaps(boxes: Array, points: Array) -> Array:
    """Return the distances from points, (n, 1, 3), to boxes, (m, 6)."""
    outside = np.maximum(np.maximum(boxes[:, :3] - points, points - boxes[:, 3:]), 0)
    return np.asarray(np.linalg.norm(outside, axis=2))
