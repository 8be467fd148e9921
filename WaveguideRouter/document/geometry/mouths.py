"""Mouths: the openings that a waveguide can be bolted to, at their mating plane and true size."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from WaveguideRouter.document.geometry.forms import Form, MeshForm, digest
from WaveguideRouter.document.geometry.instances import Instance
from WaveguideRouter.document.geometry.openings import Opening, mesh_openings, shape_openings
from WaveguideRouter.document.geometry.placements import moved_pose
from WaveguideRouter.document.geometry.solids import rectangle
from WaveguideRouter.model.frames import Array, Pose, vector
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Component

LIFT = 0.05  # mm in front of an opening, where the probing rays start
SHALLOWEST = 0.2  # mm; anything flatter is an outline or an engraving
RIM = 1.1  # times the opening: about the outside of the tube that will stand there
WIDEST_CHAMFER = 2.0  # mm
DEEPEST_CHOKE = 2.5  # mm that the land round a choked opening lies below the flange's face
# In broad sides: outside the groove of a choke, and inside the smallest standard flange.
_MATING_RADIUS = 0.86

Size = tuple[float, float]


def mouths_of(instance: Instance, gauges: Sequence[Gauge]) -> list[tuple[str, Opening]]:
    """Those of a standard size, each with the name of its face, in the form's coordinates."""
    form, matrix = instance.form, instance.matrix
    if not form.has_faces or _is_convex(form.component):
        return []
    sizes = [gauge.inner for gauge in gauges]
    # All the links to a shape share the answer, unless they scale it.
    key = digest(matrix[:3, :3].T @ matrix[:3, :3], sizes)
    if key not in form.found:
        true = ((refined(each, instance, sizes), face) for face, each in openings_of(form))
        faces = {each: face for each, face in true if each.scaled(matrix).gauge_among(gauges)}
        found = _leading_out(list(faces), form.component)
        # Numbered along the equipment's own axes, not by the chance order of its faces.
        found.sort(key=lambda each: tuple(np.round(each.pose.point, 3)))
        form.found[key] = [(faces[each], each) for each in found]
    return form.found[key]  # type: ignore[no-any-return]


def openings_of(form: Form) -> list[tuple[str, Opening]]:
    if not isinstance(form, MeshForm):
        return shape_openings(form)
    if "openings" not in form.found:
        form.found["openings"] = [("", each) for each in mesh_openings(form)]
    return form.found["openings"]  # type: ignore[no-any-return]


def refined(opening: Opening, instance: Instance, sizes: Iterable[Size]) -> Opening:
    """With the size of its bore if its mouth is chamfered, and in the face of a choke flange.

    Only an opening that could be of one of these sizes is looked at.
    """
    seen, unit, sizes = opening.scaled(instance.matrix), instance.form.component, list(sizes)
    scale = opening.size[0] / seen.size[0]
    if not any(map(seen.fits, sizes)):
        excess = np.subtract(seen.size, np.reshape(sizes, (-1, 2)))
        if not ((excess > 0) & (excess < 2.1 * WIDEST_CHAMFER)).all(axis=1).any():
            return opening
        bore = _bore(opening, unit, WIDEST_CHAMFER * scale)
        if not any(map(bore.scaled(instance.matrix).fits, sizes)):
            return opening
        opening = bore
    rise = _rise(opening, unit, DEEPEST_CHOKE * scale)
    point = vector(np.add(opening.pose.point, np.multiply(opening.pose.direction, rise)))
    return replace(opening, pose=replace(opening.pose, point=point)) if rise else opening


def way_ahead(pose: Pose, size: Size, other: Instance) -> float:
    """How far a tube that stands on a global pose could run before it met another solid."""
    own = moved_pose(pose, other.inverse)
    opening = Opening(own, size).scaled(other.inverse)
    scale = float(np.linalg.norm(other.matrix[:3, :3] @ own.direction))
    local = _triangles_near(opening, other.form.component, opening.size[0], in_line=True)
    return scale * _ahead(opening, local + np.array([0, 0, LIFT]))


def _bore(opening: Opening, unit: Component, widest: float) -> Opening:
    """A chamfer or a fillet narrows gradually; a step to a smaller bore does not."""
    local = _triangles_near(opening, unit, opening.size[0])

    def size_at(depth: float) -> Array:
        sunk = local + np.array([0, 0, depth])
        return np.array([_ray(sunk, axis, 1) + _ray(sunk, axis, -1) for axis in (1, 0)])

    shallow = size_at(widest / 100)
    depths = np.linspace(1.05, 0.1, 8) * min(widest, _ray(local, 2, -1) / 1.1)
    size = next((each for each in map(size_at, depths) if np.isfinite(each).all()), shallow)
    if (size <= shallow + 1e-6).all() and (shallow < np.subtract(opening.size, 1e-3)).all():
        return Opening(opening.pose, (float(size[0]), float(size[1])))
    return opening


def _rise(opening: Opening, unit: Component, deepest: float) -> float:
    """How far a flat ring round the opening stands above it."""
    radius = _MATING_RADIUS * opening.size[0]
    local = _triangles_near(opening, unit, radius + deepest)
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False) + 0.1
    starts = np.column_stack([radius * np.cos(turns), radius * np.sin(turns), [deepest] * 16])
    heights = np.sort([deepest - _ray(local - start, 2, -1) for start in starts])
    # Some rays may fall into bolt holes.
    return float(heights[8]) if heights[4] > max(LIFT, heights[-1] - 0.01) else 0.0


def _leading_out(openings: list[Opening], unit: Component) -> list[Opening]:
    """Leave out what is no hole, the steps inside a bore, and the inner ends of windows."""
    room = {each: found for each in openings if (found := _room(each, unit))}
    holes = list(room)

    def leads_out(opening: Opening) -> bool:
        beside, ahead = room[opening]
        if any(_offset(opening, other, 1) > LIFT for other in holes):
            return False
        if ahead == np.inf:
            return True
        # Facing more of its own equipment is fine, unless that is the inside of a housing.
        window = any(room[o][1] == np.inf and _offset(opening, o, -1) < 0 for o in holes)
        return ahead > opening.size[0] and not window and bool(np.isinf(beside).any())

    return list(filter(leads_out, holes))


def _offset(opening: Opening, other: Opening, sense: int) -> float:
    """How far ahead the other lies, if it is in line and faces this way or back; else NaN."""
    x, y, z = np.subtract(other.pose.point, opening.pose.point) @ opening.pose.frame
    in_line = abs(x) < other.size[1] / 2 and abs(y) < other.size[0] / 2
    facing = sense * np.dot(opening.pose.direction, other.pose.direction) > 0.999
    return float(z) if in_line and facing else np.nan


def _room(opening: Opening, unit: Component) -> tuple[Array, float] | None:
    """The free ways to the four sides and ahead; None for the foot of a boss, or a mere outline."""
    local = _triangles_near(opening, unit, opening.size[0] * 0.6, in_line=True) - (0, 0, LIFT)
    beside = np.array([_ray(local, axis, sign) for axis in (1, 0) for sign in (1, -1)])
    if (beside < np.repeat(opening.size, 2) * 0.52).any() or _ray(local, 2, -1) < LIFT + SHALLOWEST:
        return None
    return beside, _ahead(opening, local)


def _ahead(opening: Opening, local: Array) -> float:
    starts = (np.zeros(3), *rectangle(opening.size)[:-1] * RIM)
    return min(_ray(local - start, 2, 1) for start in starts)


def _is_convex(unit: Component) -> bool:
    return unit.triangles is None and unit.surface is None


def _triangles_near(
    opening: Opening, unit: Component, reach: float, in_line: bool = False
) -> Array:
    """In the opening's frame: at least those within reach of its centre, or of its three axes."""
    frame, point = opening.pose.frame, opening.pose.point
    if not unit.is_detailed:
        triangles = _hull_triangles(unit.vertices) if unit.triangles is None else unit.triangles
        return np.asarray((unit.vertices[triangles] - point) @ frame)
    surface, placement = unit.placed_surface
    turn, shift = placement[:3, :3].T @ frame, (placement[:3, 3] - point) @ frame
    low, high = surface.face_boxes[:, :3], surface.face_boxes[:, 3:]
    gaps = np.abs((low + high) / 2 @ turn + shift) - (high - low) / 2 @ np.abs(turn)
    near = gaps < (reach, reach, 2 * LIFT if in_line else reach)
    faces = np.flatnonzero(near.sum(axis=1) >= 3 - in_line)
    return np.asarray(surface.triangles(faces) @ turn + shift)


def _hull_triangles(points: Array) -> Array:
    from scipy.spatial import ConvexHull

    if len(points) < 4:
        return np.empty((0, 3), int)
    return np.asarray(ConvexHull(points, qhull_options="QJ").simplices)


def _ray(corners: Array, axis: int, sign: int) -> float:
    """From the origin along an axis to the first of the triangles, (n, 3, 3)."""
    u, v = corners[:, :, axis - 2], corners[:, :, axis - 1]
    weights = np.roll(u, 1, 1) * np.roll(v, 2, 1) - np.roll(u, 2, 1) * np.roll(v, 1, 1)
    whole = weights.sum(axis=1)
    hit = (np.abs(whole) > 1e-9) & (weights * np.sign(whole)[:, None] > -1e-9).all(axis=1)
    ways = sign * (weights[hit] * corners[hit, :, axis]).sum(axis=1) / whole[hit]
    return float(ways[ways > 0].min(initial=np.inf))
