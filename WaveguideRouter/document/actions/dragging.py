"""What would become of a unit's waveguides if it were let go where it is being dragged."""

from __future__ import annotations

from typing import Any

import numpy as np

from WaveguideRouter import pipeline
from WaveguideRouter.document.actions.unit_moves import tubes_only
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.waveguide import ROUTED, is_locked, route_of
from WaveguideRouter.model.control import Earlier, Watch
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import UnitMove

_SECONDS = 0.3  # for each waveguide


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
        self.problem = tubes_only(
            contents.problem(following.values(), contents.guides(without=following))
        )

    def centrelines(self, matrix: Array, watch: Watch) -> tuple[list[Array], list[Array]]:
        """With the unit moved by a rigid matrix: the routes, and a line for each that has none."""
        move = UnitMove(tuple(matrix.ravel()), frozenset(self._moving), frozenset(self._carried))
        earlier = Earlier(self._routes, move=move)
        routes = pipeline.solve(
            self.problem, time_limit=_SECONDS, stop=watch.stop, earlier=earlier
        ).routes
        failed = (move.carry(c) for c in self.problem.connections if c.name not in routes)
        return [r.corners for r in routes.values()], [
            np.array([c.start.point, c.end.point]) for c in failed
        ]
