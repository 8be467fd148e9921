"""Walls as the checker sees them: a surface to keep clear of, and a layer to stay in."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from WaveguideRouter.check.meshes import Mesh
from WaveguideRouter.check.polytopes import Polytopes
from WaveguideRouter.check.violation import TOLERANCE, figure
from WaveguideRouter.model.frames import Array, frame_of, unit
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.model.surface import MeshSurface

_AS_NEAR = 1.0  # mm


class Cause(Enum):
    OUTLINE = auto()
    BEHIND = auto()
    ASKEW = auto()
    DEPTH = auto()


@dataclass(frozen=True)
class Miss:
    """Why a wall cannot hold a straight at some point."""

    wall: Wall
    cause: Cause
    distance: float  # from the wall's layer

    def __str__(self) -> str:
        name, by = self.wall.name, f"{figure(self.distance)} mm"
        depth = f"{figure(self.wall.depth)} mm"
        return {
            Cause.OUTLINE: f"outside the outline of {name}, {by} from its layer",
            Cause.BEHIND: f"{by} behind {name}, whose layer is on the other side",
            Cause.ASKEW: f"askew to {name}",
            Cause.DEPTH: f"{by} beyond the layer of {name}, whose depth is {depth}",
        }[self.cause]


class WallGeometry:
    def __init__(self, wall: Wall) -> None:
        self.normal = unit(wall.normal)
        frame = frame_of(self.normal, np.eye(3)[np.abs(self.normal).argmin()])
        origin = np.mean(wall.outline, axis=0)
        rings = [(np.array(ring) - origin) @ frame[:, :2] for ring in (wall.outline, *wall.holes)]
        self._origin, self._frame, self._area = origin, frame, _area(rings[0], rings[1:])
        flat = _triangles(self._area)
        corners = origin + flat.reshape(-1, 2) @ frame[:, :2].T
        triangles = np.arange(len(corners)).reshape(-1, 3)
        self.surface = Mesh(MeshSurface(corners if len(corners) else origin[None], triangles))
        self.prisms = _prisms(flat, wall.depth)
        self.prisms[:, :, :3] = self.prisms[:, :, :3] @ frame.T
        self.prisms[:, :, 3] -= self.prisms[:, :, :3] @ origin

    def locate(self, point: Array) -> tuple[float, float]:
        """Return how far outside the outline a point is, and how high above the wall."""
        import shapely

        u, v, height = ((point - self._origin) @ self._frame).tolist()
        aside = math.inf if self._area.is_empty else self._area.distance(shapely.Point(u, v))
        return aside, height


_panels: WeakKeyDictionary[Wall, WallGeometry] = WeakKeyDictionary()


def wall_geometry(wall: Wall) -> WallGeometry:
    geometry = _panels.get(wall)
    if geometry is None:
        geometry = _panels[wall] = WallGeometry(wall)
    return geometry


class Layers:
    """The room within a bracket's reach of the walls."""

    def __init__(self, walls: Sequence[Wall]) -> None:
        self.walls, geometries = walls, [wall_geometry(wall) for wall in walls]
        self.normals = np.array([geometry.normal for geometry in geometries])
        self._walls = np.repeat(
            np.arange(len(geometries)), [len(geometry.prisms) for geometry in geometries]
        )
        nowhere = np.array([[0.0, 0.0, 0.0, 1.0]])  # for walls that are all hole
        self._prisms = Polytopes(
            [prism for geometry in geometries for prism in geometry.prisms] or [nowhere]
        )

    def strays(self, corners: Array, usable: Array) -> list[tuple[int, Array]]:
        """Return where segments leave the layers of their usable walls, (segments, walls).

        Gives the segment and a point.
        """
        strays = []
        enters, leaves = (shares.tolist() for shares in self._prisms.spans(corners, TOLERANCE))
        walls, allowed = self._walls.tolist(), usable.tolist()
        for k, row in enumerate(zip(enters, leaves, strict=True)):
            spans = sorted(span for span in zip(*row, walls, strict=False) if span[0] <= span[1])
            share = _first_bare([(a, b) for a, b, wall in spans if allowed[k][wall]])
            if share is not None:
                strays.append((k, corners[k] + share * (corners[k + 1] - corners[k])))
        return strays

    def misses(self, point: Array, usable: Array) -> list[Miss]:
        """Return why the wall nearest a point cannot hold it, and any other that is as near."""
        misses = []
        for wall, can_hold in zip(self.walls, usable, strict=True):
            aside, height = wall_geometry(wall).locate(point)
            distance = math.hypot(aside, max(-height, height - wall.depth, 0.0))
            if not can_hold:
                cause = Cause.ASKEW
            elif aside > TOLERANCE:
                cause = Cause.OUTLINE
            else:
                cause = Cause.BEHIND if height < 0 else Cause.DEPTH
            misses.append(Miss(wall, cause, distance))
        misses.sort(key=lambda miss: miss.distance)
        return [miss for miss in misses if miss.distance <= misses[0].distance + _AS_NEAR]


def _first_bare(spans: list[tuple[float, float]]) -> float | None:
    """Return the middle of the first stretch from 0 to 1 that these sorted spans do not cover."""
    reached = 0.0
    for start, end in spans:
        if start > reached:
            return (reached + start) / 2
        reached = max(reached, end)
    return None if reached >= 1 else (reached + 1) / 2


def _area(outline: Array, holes: list[Array]) -> Any:
    """Return the outline less the holes."""
    import shapely

    area = shapely.make_valid(shapely.Polygon(outline))
    if holes:
        area = area - shapely.union_all([shapely.make_valid(shapely.Polygon(h)) for h in holes])
    return area


def _triangles(area: Any) -> Array:
    """Return triangles, (n, 3, 2), each anticlockwise."""
    import shapely

    parts = shapely.get_parts(shapely.constrained_delaunay_triangles(area))
    corners = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]
    twice_area = np.linalg.det(corners[:, 1:] - corners[:, :1])
    corners[twice_area < 0] = corners[twice_area < 0, ::-1]
    return corners[np.abs(twice_area) > 1e-12]


def _prisms(triangles: Array, depth: float) -> Array:
    """Return the planes round each triangle's share of the layer, (n, 8, 4), in its frame."""
    edges = np.roll(triangles, -1, axis=1) - triangles
    edges /= np.linalg.norm(edges, axis=2, keepdims=True)
    sides = edges[:, :, ::-1] * (1, -1)
    # Blunt the tips, or the tolerance would draw a sliver out far beyond its corner.
    tips = np.roll(edges, 1, axis=1) - edges + np.roll(sides, 1, axis=1) + sides
    normals = np.hstack([sides, tips / np.linalg.norm(tips, axis=2, keepdims=True)])
    planes = np.zeros((len(triangles), 8, 4))
    planes[:, :6, :2] = normals
    planes[:, :6, 3] = -(normals * np.hstack([triangles, triangles])).sum(axis=2)
    planes[:, 6:, 2:] = (-1, 0), (1, -depth)
    return planes
