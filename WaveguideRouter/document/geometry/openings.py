"""Finding rectangular openings in flat faces and in meshes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from WaveguideRouter.document.geometry.forms import MeshForm, ShapeForm, digest, is_flat, normal_of
from WaveguideRouter.document.geometry.placements import app_vector, points_of
from WaveguideRouter.document.geometry.solids import rectangle
from WaveguideRouter.files.gauge_names import is_later_name
from WaveguideRouter.model.frames import Array, Pose, frame_of, unit
from WaveguideRouter.model.gauge import Gauge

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
        # A size added to the built-in ones never takes an opening from a gauge that had it.
        fitting = [gauge for gauge in fitting if not is_later_name(gauge.name)] or fitting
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
    if face.countElement("Wire") < 2 or not is_flat(face):
        return []
    normal = np.array(tuple(normal_of(face)))
    found = (rectangle_of(loop_of(wire, 0.02), normal) for wire in inner_wires(face))
    return [opening for opening in found if opening]


def shape_openings(form: ShapeForm) -> list[tuple[str, Opening]]:
    """Each with the name of its face, or of one of the faces that share its plane."""
    if "openings" not in form.found:
        form.found["openings"] = _shape_openings(form.shape)
    return form.found["openings"]  # type: ignore[no-any-return]


def _shape_openings(shape: Any) -> list[tuple[str, Opening]]:
    found, planes = [], defaultdict(list)
    for number, face in enumerate(shape.Faces, 1):
        if is_flat(face):
            found += [(f"Face{number}", opening) for opening in face_openings(face)]
            normal = normal_of(face)
            height = normal.dot(face.valueAt(*face.ParameterRange[::2]))
            planes[digest(np.array([*normal, height / 100]) / 1000)].append((f"Face{number}", face))
    for (name, first), *others in planes.values():
        if others:
            found += [(name, o) for o in _split_openings([first, *(face for _, face in others)])]
    return found


def _split_openings(faces: list[Any]) -> Iterator[Opening]:
    """Those that no one face surrounds, as in a block that is milled in two halves."""
    normal = np.array(tuple(normal_of(faces[0])))
    points, edges = dict[Any, Array](), set[tuple[Any, Any]]()
    for face in faces:
        if len(loop := loop_of(face.OuterWire, 0.02)) > 2:
            loop = loop if _area(loop, normal) > 0 else loop[::-1]
            keys = list(map(tuple, np.floor(loop * 1000 + 0.377).tolist()))
            points.update(zip(keys, loop, strict=True))
            edges.update(zip(keys, [*keys[1:], keys[0]], strict=True))
    for rim in _rims(edges):
        yield from _hole(np.array([points[key] for key in rim]), normal)


def mesh_openings(mesh: MeshForm, near: Array | None = None) -> Iterator[Opening]:
    """The openings in the mesh's planes: first those planes nearest `near`, or the largest."""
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
        triangles = mesh.triangles[plane].tolist() if len(plane) >= 7 else []
        for rim in _rims({(t[k], t[k - 2]) for t in triangles for k in range(3)}):
            yield from _hole(mesh.vertices[rim], normal)


def _hole(loop: Array, normal: Array) -> Iterator[Opening]:
    """A rim that runs clockwise surrounds a hole."""
    if _area(loop, normal) < 0 and (opening := rectangle_of(loop, normal)):
        yield opening


def _area(loop: Array, normal: Array) -> float:
    spokes = loop - loop[0]
    return float(np.cross(spokes, np.roll(spokes, -1, axis=0)).sum(axis=0) @ normal / 2)


def _rims(edges: set[tuple[Any, Any]]) -> Iterator[list[Any]]:
    """The closed loops of those edges of some polygons that only one of them has."""
    onward = {a: b for a, b in sorted(edges) if (b, a) not in edges}
    while onward:
        rim = [next(iter(onward))]
        while rim[-1] in onward:
            rim.append(onward.pop(rim[-1]))
        if len(rim) > 4 and rim[0] == rim[-1]:
            yield rim[:-1]
