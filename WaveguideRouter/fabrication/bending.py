"""The tables that a tube bender works from.

A part's own frame has its origin on the first mating face, z along the tube and y along the
broad side.
"""

from __future__ import annotations

from typing import NamedTuple

from WaveguideRouter.model.frames import Vector, vector
from WaveguideRouter.model.pieces import Arc, Bend
from WaveguideRouter.model.route import Route


class Step(NamedTuple):
    """Feed `length`, rotate, and then bend or twist. The last step only feeds."""

    length: float
    rotation: float = 0.0  # right-handed about the feed, from the last bend's side, or from y
    angle: float = 0.0  # never negative
    radius: float = 0.0
    plane: str = ""  # H, E or twist
    twist: float = 0.0  # right-handed; the rotation is measured in space, and ignores it
    twist_length: float = 0.0


class Point(NamedTuple):
    """An end, or a corner of the centreline; for a twist, its middle."""

    own: Vector
    world: Vector
    bend: Bend | None


def lra(route: Route) -> list[Step]:
    steps, last = [], 0.0  # the side of the last bend, from the section's y
    for length, bend in zip(route.straights, route.bends, strict=False):
        if not isinstance(bend, Arc):
            steps.append(Step(length, plane=bend.kind, twist=bend.angle, twist_length=bend.length))
            last -= bend.angle
            continue
        side = bend.side
        rotation = 180 - (180 - side + last) % 360
        steps.append(Step(length, rotation, abs(bend.angle), bend.radius, bend.kind))
        last = side
    return [*steps, Step(route.straights[-1])]


def xyz(route: Route) -> list[Point]:
    corners = route.corners
    own = (corners - corners[0]) @ route.start.frame
    rows = zip(own, corners, (None, *route.bends, None), strict=True)
    return [Point(vector(local), vector(world), bend) for local, world, bend in rows]
