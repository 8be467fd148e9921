"""Footprints: the room above each unit, up to the depth of the wall that it stands on.

A waveguide in that room must come off before the unit can.
"""

from __future__ import annotations

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from WaveguideRouter.model.frames import Array, Pose, frame_of, vector
from WaveguideRouter.model.hardware import Box
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.space.obstacle_tree import overlapping
from WaveguideRouter.space.scene import Scene
from WaveguideRouter.space.walls import WallPlane

_BEHIND = 1.0  # mm; what reaches farther behind a wall is its panel, and no unit on it


class Footprint(NamedTuple):
    unit: str
    box: Box  # the least rectangle round the unit, from its underside up


_KNOWN: WeakKeyDictionary[Scene, tuple[list[Footprint], Array]] = WeakKeyDictionary()


def footprints_near(scene: Scene, extent: Array, connection: Connection) -> list[Footprint]:
    """Return those in a box of the scene, but for the connection's own units."""
    if scene not in _KNOWN:
        found = _footprints(scene)
        corners = scene.local(np.reshape([each.box.corners for each in found], (-1, 8, 3)))
        _KNOWN[scene] = found, np.hstack([corners.min(axis=1), corners.max(axis=1)])
    (found, extents), ports = _KNOWN[scene], (connection.start, connection.end)
    near = (found[index] for index in overlapping(extents, extent))
    return [each for each in near if not any(port.is_on(each.unit) for port in ports)]


def _footprints(scene: Scene) -> list[Footprint]:
    import shapely

    planes = [WallPlane.of(wall) for wall in scene.problem.walls]
    areas, found = [plane.polygon() for plane in planes], []
    origins = np.reshape([plane.origin for plane in planes], (-1, 3))
    normals = np.reshape([plane.frame[:, 2] for plane in planes], (-1, 3))
    for unit in scene.problem.components if planes else ():
        lows = (unit.vertices @ normals.T).min(axis=0) - (origins * normals).sum(axis=1)
        for index in np.argsort(np.round(lows, 3), kind="stable").tolist():
            plane, low = planes[index], lows[index]
            if not -_BEHIND <= low < plane.wall.depth:
                continue
            outline = shapely.oriented_envelope(
                shapely.multipoints(plane.local(unit.vertices)[:, :2])
            )
            if outline.area > 0 and outline.intersects(areas[index]):
                corners = plane.world(shapely.get_coordinates(outline)[:4], low)
                found.append(Footprint(unit.name, _box(corners, plane, plane.wall.depth - low)))
                break
    return found


def _box(corners: Array, plane: WallPlane, height: float) -> Box:
    normal, along, across = plane.frame[:, 2], corners[1] - corners[0], corners[3] - corners[0]
    pose = Pose.of(corners.mean(axis=0) + normal * height / 2, frame_of(normal, along))
    return Box(pose, vector((np.hypot.reduce(across), np.hypot.reduce(along), height)))
