"""Measuring a solid with two facing ports, so that it can serve as an in-line part."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from WaveguideRouter.document.geometry.forms import ShapeForm
from WaveguideRouter.document.geometry.instances import Instance
from WaveguideRouter.document.geometry.placements import app_matrix, moved_points
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.gauge import Gauge

_ASIDE, _ASKEW = 0.05, math.cos(math.radians(0.1))  # mm, and a cosine
_PINS = 3.0  # mm that it may stand out of a mating face, into the flange

End = tuple[Pose, Gauge, Instance]


class PartSolid(NamedTuple):
    instance: Instance
    gauge: Gauge
    length: float
    body: tuple[float, float]
    matrix: Array  # (4, 4), from the solid's own coordinates to the frame in which the part begins


def measured(inlet: End, outlet: End) -> PartSolid:
    """Raises InputError unless one straight tube could take the place of the solid."""
    (start, gauge, instance), (end, other, second) = inlet, outlet
    name, frame = instance.label, start.frame * (-1, 1, -1)
    if instance.key != second.key:
        text = "The two ports of a part must be on one solid, not on {name} and {other}."
        raise InputError(tr(text, name=name, other=second.label))
    if gauge != other:
        raise InputError(tr("The two ports of {name} must have the same gauge.", name=name))
    x, y, length = np.subtract(end.point, start.point) @ frame
    is_square = min(end.direction @ frame[:, 2], abs(end.broad @ frame[:, 1])) > _ASKEW
    if not (is_square and math.hypot(x, y) <= _ASIDE < length):
        text = "The two ports of {name} must lie on one line, back to back, and turned alike."
        raise InputError(tr(text, name=name))
    to_part = np.eye(4)
    to_part[:3] = frame.T @ np.column_stack([np.eye(3), np.negative(start.point)])
    matrix = to_part @ instance.matrix
    points = moved_points(instance.form.corners, matrix)
    if isinstance(instance.form, ShapeForm):
        box = instance.form.shape.transformed(app_matrix(matrix)).optimalBoundingBox(False)
        points = np.array([(box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax)])
    if points[:, 2].min() < -_PINS or points[:, 2].max() > length + _PINS:
        raise InputError(tr("{name} reaches beyond the faces of its two ports.", name=name))
    narrow, broad = (2 * np.abs(points[:, :2]).max(axis=0) + 2 * instance.margin).round(5).tolist()
    return PartSolid(instance, gauge, round(float(length), 6), (broad, narrow), matrix)
