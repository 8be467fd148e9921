"""What would become of a unit's waveguides if it were let go where it is being dragged."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from WaveguideRouter import pipeline
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.geometry.placements import box_around, overlapping
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.waveguide import ROUTED, is_locked, route_of
from WaveguideRouter.model.control import Earlier, Watch
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Problem, UnitMove

_SECONDS = 0.3  # for each waveguide
_REACH = 150.0  # mm by which a route may stray before the rest of the document is looked at


class Drag:
    """Made on the main thread; `centrelines` may run on any."""

    def __init__(self, unit: Any) -> None:
        contents = DocumentContents(unit.Document)
        self._moving = {
            name for name, instance in contents.obstacles.values() if unit in dict(instance.steps)
        }
        following, self._carried = {}, set[str]()
        for guide, connection in contents.connections()[0].items():
            ports = [p for p in (guide.From, guide.To) if unit in dict(carrier_of(p).steps)]
            if ports and guide.Status == ROUTED and not is_locked(guide):
                following[guide] = connection
                self._carried.update(name_of(port) for port in ports)
        self._routes = {name_of(guide): route for guide in following if (route := route_of(guide))}
        self.problem = contents.problem(
            following.values(), contents.guides(without=following)
        ).tubes_only()
        boxes = [box_around(each.vertices, each.margin) for each in self.problem.components]
        self._component_boxes = np.reshape(boxes, (-1, 2, 3))
        boxes = [box_around(each.route.corners) for each in self.problem.guides]
        self._guide_boxes = np.reshape(boxes, (-1, 2, 3))

    def centrelines(self, matrix: Array, watch: Watch) -> tuple[list[Array], list[Array]]:
        """With the unit moved by a rigid matrix: the routes, and a line for each that has none."""
        move = UnitMove(tuple(matrix.ravel()), frozenset(self._moving), frozenset(self._carried))
        earlier = Earlier(self._routes)
        ends = (
            port.point
            for c in map(move.carry, self.problem.connections)
            for port in (c.start, c.end)
        )
        region = box_around(np.vstack([*ends, *(each.corners for each in self._routes.values())]))
        for problem in (self._within(box_around(region, 2 * _REACH)), self.problem):
            routes = pipeline.solve(
                move.applied_to(problem), time_limit=_SECONDS, stop=watch.stop, earlier=earlier
            ).routes
            reached = box_around(np.vstack([region, *(each.corners for each in routes.values())]))
            if np.abs(reached - region).max() < _REACH:
                break
        failed = (move.carry(c) for c in self.problem.connections if c.name not in routes)
        return [r.corners for r in routes.values()], [
            np.array([c.start.point, c.end.point]) for c in failed
        ]

    def _within(self, box: Array) -> Problem:
        """Without what is far away, which in a large harness would take most of the time."""
        whole = self.problem
        ports = (port for each in whole.connections for port in (each.start, each.end))
        own = self._moving.union(*((port.component or "", *port.unit) for port in ports))
        near = set(overlapping(self._component_boxes, box).tolist())
        components = (c for k, c in enumerate(whole.components) if k in near or c.name in own)
        guides = (whole.guides[k] for k in overlapping(self._guide_boxes, box))
        return replace(whole, components=tuple(components), guides=tuple(guides))
