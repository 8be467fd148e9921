"""Leading waveguides side by side along a line that the designer has drawn."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import Part

from WaveguideRouter.document.actions.changing import Change
from WaveguideRouter.document.arguments import checked_vector
from WaveguideRouter.document.geometry.placements import (
    array_of,
    container_placement,
    moved_points,
    points_of,
)
from WaveguideRouter.document.objects.waypoint import store_waypoints
from WaveguideRouter.document.texts import tr
from WaveguideRouter.files.limits import WAYPOINTS
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.lanes import lanes_along
from WaveguideRouter.model.problem import Connection


def route_along(corridor: Any, *guides: Any, time_limit: float | None = None) -> None:
    """Route the waveguides side by side along a sketch, a wire or a list of points.

    Each gets the waypoints of its lane, in place of those that it has.
    """
    request = RouteAlong(corridor, guides)
    request.place(request.job.search(Options(time_limit=time_limit)))


class RouteAlong(Change):
    def __init__(self, corridor: Any, guides: Iterable[Any]) -> None:
        path = _path_of(corridor)
        super().__init__(guides, tr("Route along a corridor"))
        members = self.ask_for(self.contents.connection_of)
        self.lanes = lanes_along(path, self.contents.problem(members.values(), keys=()))
        if max(map(len, self.lanes.values())) > WAYPOINTS:
            raise InputError(tr("A corridor can have {count} legs at most.", count=WAYPOINTS // 2))
        self.ask_for(lambda g: replace(members[g], waypoints=self.lanes[members[g].name]))

    def store(self, guide: Any, connection: Connection) -> None:
        store_waypoints(guide, connection.waypoints)


def _path_of(corridor: Any) -> Array:
    """Return its corners in global coordinates, (n, 3)."""
    if isinstance(corridor, list | tuple):
        return np.reshape([checked_vector(point, "point") for point in corridor], (-1, 3))
    if not hasattr(corridor, "Document"):
        raise InputError(tr("A corridor is a sketch, a wire or a list of points."))
    shape = Part.getShape(corridor)
    chains = [] if shape.isNull() or shape.Faces else Part.sortEdges(shape.Edges)
    if len(chains) != 1 or (wire := Part.Wire(chains[0])).isClosed():
        text = "{name} is no corridor: draw one open line of straight legs."
        raise InputError(tr(text, name=corridor.Label))
    if not all(isinstance(edge.Curve, Part.Line | Part.LineSegment) for edge in wire.Edges):
        text = "{name} has a curved leg: draw sharp corners, and the waveguides get bends there."
        raise InputError(tr(text, name=corridor.Label))
    points = points_of(vertex.Point for vertex in wire.OrderedVertexes)
    return moved_points(points, array_of(container_placement(corridor).toMatrix()))
