"""Leading waveguides side by side along a line that the designer has drawn."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import Part

from WaveguideRouter.document.actions.harness import _document_of as document_of
from WaveguideRouter.document.arguments import checked_vector
from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.gathering.routing_job import RoutingJob
from WaveguideRouter.document.geometry.placements import (
    array_of,
    container_placement,
    moved_points,
    points_of,
)
from WaveguideRouter.document.objects.waveguide import ROUTED, is_locked, pins_of
from WaveguideRouter.document.objects.waypoint import store_waypoints
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.files.limits import WAYPOINTS
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError, RoutingError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.lanes import lanes_along
from WaveguideRouter.model.route import Outcome


def route_along(corridor: Any, *guides: Any, time_limit: float | None = None) -> None:
    """Route the waveguides side by side along a sketch, a wire or a list of points.

    Each gets the waypoints of its lane, in place of those that it has.
    """
    request = RouteAlong(corridor, guides)
    request.place(request.job.search(Options(time_limit=time_limit)))


class RouteAlong:
    def __init__(self, corridor: Any, guides: Iterable[Any]) -> None:
        path, guides = _path_of(corridor), list(dict.fromkeys(guides))
        contents = fresh_contents(document_of(guides))
        sound, faults = contents.connections()
        for guide in guides:
            if guide in faults:
                raise InputError(f"{guide.Label}: {faults[guide]}")
            if is_locked(guide) or pins_of(guide):
                text = "{name} is locked or has pinned straights, so it cannot take a lane."
                raise InputError(tr(text, name=guide.Label))
        self.lanes = lanes_along(path, contents.problem(map(sound.__getitem__, guides), keys=()))
        if max(map(len, self.lanes.values())) > WAYPOINTS:
            raise InputError(tr("A corridor can have {count} legs at most.", count=WAYPOINTS // 2))
        # The other routes stay, unless a lane needs their room.
        others = {guide: each for guide, each in sound.items() if guide.Status == ROUTED}
        steered = {g: replace(sound[g], waypoints=self.lanes[sound[g].name]) for g in guides}
        self.job = RoutingJob(contents, others | steered)

    def place(self, outcomes: list[Outcome]) -> None:
        doc = self.job.contents.doc
        for outcome in outcomes:
            if outcome.route is None:
                raise RoutingError(f"{outcome.name}: {outcome.reason}", outcome.blocked_at)
        with transaction(doc, tr("Route along a corridor")):
            for name, waypoints in self.lanes.items():
                if guide := doc.getObject(self.job.object_names[name]):
                    store_waypoints(guide, waypoints)
            self.job.place(outcomes, settled=False)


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
