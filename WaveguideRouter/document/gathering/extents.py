"""The boxes, (2, 3), by which a recompute finds the waveguides that a change may concern."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from WaveguideRouter.document.gathering.stored_hardware import stored_on
from WaveguideRouter.document.geometry.memory import remembered
from WaveguideRouter.document.geometry.placements import box_around
from WaveguideRouter.document.objects.waveguide import corners_of, route_of
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import Bracket
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Route

NOWHERE = np.array([[math.inf] * 3, [-math.inf] * 3])  # a box that meets no other


def extent_of(guide: Any, connection: Connection | None, gauges: Mapping[str, Gauge]) -> Array:
    """Round a routed waveguide, its ports, its waypoints and its hardware."""

    def work_out() -> Array:
        route = route_of(guide)
        sizes = [gauges.get(guide.Gauge), connection.gauge if connection else None]
        if route is None or not any(sizes):
            return NOWHERE
        points = [corners_of(route), *bracket_boxes(stored_on(guide)[1])]
        if connection:
            stops = [each.point for each in connection.waypoints]
            points.append(np.array([connection.start.point, *stops, connection.end.point]))
        return box_around(np.vstack(points), max(girth(route, gauge) for gauge in sizes if gauge))

    return remembered(guide, "extent", work_out, connection)


def girth(route: Route, first: Gauge) -> float:
    """Neither the tube nor a flange reaches further from the centreline."""
    flanges = (gauge.flange for gauge in route.gauges(first) if gauge.flange)
    plates = (math.hypot(*flange.size) / 2 + flange.thickness for flange in flanges)
    return max(sum(first.outer), route.reach(first), *plates)


def route_boxes(route: Route, gauge: Gauge) -> Array:
    """One round each stretch from corner to corner, with room for flanges: (n, 2, 3)."""
    corners, reach = corners_of(route), girth(route, gauge)
    ends = corners[:-1], corners[1:]
    # The arc of a bend cuts the corner.
    reach += max((bend.half_length for bend in route.bends), default=0.0)
    return np.stack([np.minimum(*ends) - reach, np.maximum(*ends) + reach], axis=1)


def bracket_boxes(brackets: Iterable[Bracket]) -> list[Array]:
    return [box_around(np.vstack([box.corners for box in each.boxes])) for each in brackets]
