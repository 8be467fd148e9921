"""A wall as a polygon in its own plane."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from WaveguideRouter.model.frames import Array, frame_of
from WaveguideRouter.model.problem import Wall

if TYPE_CHECKING:
    import shapely


@dataclass(frozen=True, eq=False)
class WallPlane:
    """Coordinates (u, v, height) that turn and move with the wall."""

    wall: Wall
    origin: Array
    frame: Array  # columns u, v and the normal; v runs along a longest edge

    @staticmethod
    def of(wall: Wall) -> WallPlane:
        outline = np.array(wall.outline, dtype=float)
        edges = np.roll(outline, -1, axis=0) - outline
        lengths = np.linalg.norm(edges, axis=1)
        longest = edges[np.argmax(lengths > 0.999 * lengths.max())]
        return WallPlane(wall, outline[0], frame_of(wall.normal, longest))

    def local(self, points: ArrayLike) -> Array:
        return np.asarray((np.asarray(points) - self.origin) @ self.frame)

    def world(self, flat: Array, height: float = 0.0) -> Array:
        """Lift points (k, 2) of the plane to a height."""
        return np.asarray(self.origin + flat @ self.frame[:, :2].T + height * self.frame[:, 2])

    def polygon(self) -> shapely.Polygon:
        import shapely

        holes = [self.local(hole)[:, :2] for hole in self.wall.holes]
        return shapely.Polygon(self.local(self.wall.outline)[:, :2], holes)
