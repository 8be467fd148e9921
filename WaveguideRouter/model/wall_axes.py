"""A wall's own coordinates, which move and turn with it."""

from __future__ import annotations

import numpy as np

from WaveguideRouter.model.frames import Array, unit
from WaveguideRouter.model.problem import Wall


def wall_axes(wall: Wall) -> tuple[Array, Array]:
    """The outline's first corner, and a frame with x along its first edge and z the normal."""
    corners, normal = np.array(wall.outline, float), unit(wall.normal)
    # A corner may be given twice.
    asides = np.cross(normal, corners[1:] - corners[0])
    y = unit(asides[np.argmax(np.linalg.norm(asides, axis=1) > 1e-6)])
    return corners[0], np.column_stack([np.cross(y, normal), y, normal])
