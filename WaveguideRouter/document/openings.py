"""Finding rectangular openings in flat faces and in meshes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from WaveguideRouter.document.forms import ShapeForm, is_flat, normal_of, points_of
from WaveguideRouter.document.placements import app_vector
from WaveguideRouter.document.solids import rectangle
from WaveguideRouter.model.frames import Array, Pose, frame_of, unit
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Component

FILL = 0.9  # of its box: lets milled corners pass, but no slot of 2:1 and no ellipse
SIZE_TOLERANCE = 0.025  # the standard gauges are more than 5 % apart
MESH_FLATNESS = 0.01  # mm
MESH_EFFORT = 10_000_000  # planes searched × triangles
PLANES_NEAR = 200  # planes searched around a point, and at least in a whole mesh


@dataclass(frozen=True)
class Opening:
    pose: Pose
    size: tuple[float, float]  # broad, narrow

    @property
    def rim(self) -> Array:
        return rectangle(self.size)[:-1] @ self.pose.frame.T + self.pose.point

    def fits(self, size: tuple[float, float]) -> bool:
        return bool(np.allclose(self.size, size, rtol=SIZE_TOLERANCE, atol=0.05))

    def scaled(self, matrix: Array) -> Opening:
        """With the size that it has in an instance, which a link may scale."""
        narrow, broad, _ = np.linalg.norm(matrix[:3, :3] @ self.pose.frame, axis=0)
        return Opening(self.pose, (float(self.size[0] * broad), float(self.size[1] * narrow)))

    def gauge_among(self, gauges: Iterable[Gauge]) -> Gauge | None:
        fitting = [gauge for gauge in gauges if self.fits(gauge.inner)]
        return min(fitting, key=lambda gauge: abs(gauge.inner[0] - self.size[0]), default=None)


def rectangle_of(loop: Array, normal: Array) -> Opening | None:
    """The rectangle that a closed, flat loop of points follows, if it follows one."""
    sides = np.roll(loop, -1, axis=0) - loop
    frame = frame_of(normal, sides[np.argmax(np.linalg.norm(sides, axis=1))])
    flat = (loop - loop[0]) @ frame
    low, high = flat.min(axis=0), flat.max(axis=0)
    across, along, _ = high - low
    if abs(_area(loop, normal)) <= FILL * across * along:
        return None
    broad = frame[:, 1] if along >= across else frame[:, 0]
    # Either sign is the same section; one fixed sign keeps the frame steady through edits.
    broad = broad if broad @ (0.8, 0.53, 0.28) > 0 else -broad
    pose = Pose.of(loop[0] + frame @ (low + high) / 2, frame_of(normal, broad))
    return Opening(pose, (float(max(across, along)), float(min(across, along))))


def loop_of(wire: Any, deflection: float) -> Array:
    """The points of a closed wire in order, its corners exactly."""
    points = points_of(wire.discretize(QuasiDeflection=deflection))
    return points[np.linalg.norm(points - np.roll(points, -1, axis=0), axis=1) > 1e-7]


def inner_wires(face: Any) -> list[Any]:
    outer = face.OuterWire
    return [wire for wire in face.Wires if not wire.isSame(outer)]


def rim_of_boss(shape: Any, face: Any, rim: Array) -> bool:
    """Whether this inner loop of the face is the foot of something that stands on it."""
    normal = np.array(tuple(normal_of(face)))
    inward = np.cross(normal, unit(rim[1] - rim[0])) * np.sign(_area(rim, normal))
    probe = app_vector((rim[0] + rim[1]) / 2 + 0.1 * inward + 0.01 * normal)
    return any(solid.isInside(probe, 1e-6, False) for solid in shape.Solids)


def face_openings(face: Any) -> list[Opening]:
    if len(face.Wires) < 2 or not is_flat(face):
        return []
    normal = np.array(tuple(normal_of(face)))
    found = (rectangle_of(loop_of(wire, 0.02), normal) for wire in inner_wires(face))
    return [opening for opening in found if opening]


@lru_cache(maxsize=16)
def shape_openings(form: ShapeForm) -> list[tuple[str, Opening]]:
    """Each with the name of its face."""
    faces = enumerate(form.shape.Faces, 1)
    return [(f"Face{k}", opening) for k, face in faces for opening in face_openings(face)]


def mesh_openings(mesh: Component, near: Array | None = None) -> Iterator[Opening]:
    """The openings in the mesh's planes: first those planes nearest `near`, or the largest."""
    assert mesh.triangles is not None
    corners = mesh.vertices[mesh.triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    normals /= np.maximum(areas, 1e-30)[:, None]
    order = -areas if near is None else np.linalg.norm(corners - near, axis=2).min(axis=1)
    seen = areas < 1e-9
    planes = max(PLANES_NEAR, MESH_EFFORT // len(areas) if near is None else 0)
    for seed in np.argsort(order):
        if seen[seed]:
            continue
        if (planes := planes - 1) < 0:
            return
        facing = np.flatnonzero(normals @ normals[seed] > 0.9999)
        heights = (corners[facing] - corners[seed, 0]) @ normals[seed]
        plane = facing[np.abs(heights).max(axis=1) < MESH_FLATNESS]
        seen[plane] = True
        normal = unit(areas[plane] @ normals[plane])
        for rim in _rims(mesh.triangles[plane]) if len(plane) >= 7 else ():
            loop = mesh.vertices[rim]
            # A rim that runs clockwise surrounds a hole.
            if _area(loop, normal) < 0 and (opening := rectangle_of(loop, normal)):
                yield opening


def _area(loop: Array, normal: Array) -> float:
    spokes = loop - loop[0]
    return float(np.cross(spokes, np.roll(spokes, -1, axis=0)).sum(axis=0) @ normal / 2)


def _rims(triangles: Array) -> Iterator[list[int]]:
    """The closed loops of the edges that only one of the triangles has."""
    edges = {(t[k], t[k - 2]) for t in triangles.tolist() for k in range(3)}
    onward = {a: b for a, b in sorted(edges) if (b, a) not in edges}
    while onward:
        rim = [next(iter(onward))]
        while rim[-1] in onward:
            rim.append(onward.pop(rim[-1]))
        if len(rim) > 4 and rim[0] == rim[-1]:
            yield rim[:-1]
