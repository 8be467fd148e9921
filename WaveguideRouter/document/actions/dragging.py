"""What would become of a unit's waveguides if it were let go where it is being dragged."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from WaveguideRouter.document.gathering.survey import Survey
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.waveguide import ROUTED, is_locked, route_of
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.frames import Array, vector
from WaveguideRouter.model.problem import Port
from WaveguideRouter.model.route import Guide

_SECONDS = 0.5  # for each search


class Drag:
    """Made on the main thread; `centrelines` may run on any."""

    def __init__(self, unit: Any) -> None:
        survey = Survey(unit.Document)
        self._moving = {
            name for name, instance in survey.obstacles.values() if unit in dict(instance.steps)
        }
        following, self._carried = {}, set[str]()
        for guide, connection in survey.connections()[0].items():
            ports = [p for p in (guide.From, guide.To) if unit in dict(carrier_of(p).steps)]
            if ports and guide.Status == ROUTED and not is_locked(guide):
                following[guide] = connection
                self._carried.update(port.Label for port in ports)
        self._routes = {guide.Label: route_of(guide) for guide in following}
        self.problem = survey.problem(following.values(), survey.guides(without=following))

    def centrelines(self, matrix: Array, watch: Watch) -> tuple[list[Array], list[Array]]:
        """With the unit moved by a rigid matrix: the routes, and a line for each that has none."""
        from WaveguideRouter.search.effort import PREVIEW
        from WaveguideRouter.search.refit import refit
        from WaveguideRouter.search.router import route_connection
        from WaveguideRouter.space.scene import Scene

        units = (c.moved(matrix) if c.name in self._moving else c for c in self.problem.components)
        scene = Scene(replace(self.problem, components=tuple(units)))
        placed, failed = list[Guide](), list[Array]()
        for old in self.problem.connections:
            new = replace(
                old, start=self._moved(old.start, matrix), end=self._moved(old.end, matrix)
            )
            before, options = self._routes[old.name], Options(time_limit=_SECONDS)
            route = before and refit(new, before, scene, placed)
            route = (
                route or route_connection(new, scene, placed, options, watch, effort=PREVIEW).route
            )
            if route:
                placed.append(Guide(new.name, new.gauge, route))
            else:
                failed.append(np.array([new.start.point, new.end.point]))
        return [guide.route.corners for guide in placed], failed

    def _moved(self, port: Port, matrix: Array) -> Port:
        if port.name not in self._carried:
            return port
        point, direction, broad = (
            np.array([port.point, port.direction, port.broad]) @ matrix[:3, :3].T
        )
        point += matrix[:3, 3]
        return replace(port, point=vector(point), direction=vector(direction), broad=vector(broad))
