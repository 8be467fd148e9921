"""Find All Ports: the standard openings of equipment that a waveguide could be bolted to."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import Part

from WaveguideRouter.document.geometry.forms import Form, MeshForm, digest
from WaveguideRouter.document.geometry.instances import Instance, obstacles, resolve
from WaveguideRouter.document.geometry.openings import Opening, mesh_openings, shape_openings
from WaveguideRouter.document.geometry.placements import global_placement, moved_pose, pose_of
from WaveguideRouter.document.geometry.solids import rectangle
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.port import Port, create_port, update_port
from WaveguideRouter.document.objects.port_sites import Site, completed
from WaveguideRouter.document.objects.settings import gauges_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Component

LIFT = 0.05  # mm in front of an opening, where the probing rays start
SHALLOWEST = 0.2  # mm; anything flatter is an outline or an engraving
MATED = 0.5  # mm between two openings that face each other as one joint
RIM = 1.1  # times the opening: about the outside of the tube that will stand there


def find_ports(obj: Any, sub: str = "") -> list[Any]:
    """Add a port at each standard opening that has none yet, and return the new ports.

    `obj` is a solid or a mesh, or a Part, Link, array or folder, whose visible members are
    searched. `sub` is a path to one of these through containers and links.
    """
    instances = _instances(obj, sub)
    doc = obj.Document
    if doc.isTouched():
        doc.recompute()
    gauges = gauges_of(doc)
    sites = [site for each in instances for site in _sites(each, list(gauges.values()))]
    taken = list(_taken(doc))
    points = np.reshape([pose.point for pose in (*(site.pose for site in sites), *taken)], (-1, 3))
    free: dict[int, Site] = {}
    for number, site in enumerate(sites):
        assert site.gauge is not None
        reach = site.gauge.inner[1] / 2
        near = np.flatnonzero(np.abs(points - site.pose.point).max(axis=1) < max(reach, MATED))
        mated = any(_meet(site.pose, sites[k].pose, -1, MATED) for k in near if k < len(sites))
        others = [free[k].pose for k in near if k in free]
        others += [taken[k - len(sites)] for k in near if k >= len(sites)]
        if not mated and not any(_meet(site.pose, other, 1, reach) for other in others):
            free[number] = site
    if not free:
        return []
    with transaction(doc, tr("Find all ports")):
        ports = [create_port(doc, site, completed(site.pose)) for site in free.values()]
        for port in ports:
            update_port(port, gauges)
    return ports


def holds_equipment(obj: Any, sub: str = "") -> bool:
    try:
        return bool(_instances(obj, sub))
    except InputError:
        return False


def _instances(obj: Any, sub: str) -> list[Instance]:
    try:
        return [resolve(obj, sub)[0]]
    except InputError:
        if not hasattr(obj, "getSubObject"):
            raise
        path = sub if sub.endswith(".") or not sub else f"{sub}."
        container = obj.getSubObject(Part.splitSubname(path)[0], retType=1)
        members = {each.key for each in _members(obj, path)} if container else set()
        if not members:
            raise
    return [each for each in obstacles(obj.Document, (), [container]) if each.key in members]


def _members(obj: Any, path: str) -> Iterator[Instance]:
    container = obj.getSubObject(path, retType=1)
    for word in container.getSubObjects() if container else ():
        try:
            yield resolve(obj, path + word)[0]
        except InputError:
            yield from _members(obj, path + word)


def _taken(doc: Any) -> Iterator[Pose]:
    """Where the ports are, and the openings that they were offset from."""
    for port in Port.all_in(doc):
        with suppress(InputError):
            instance = carrier_of(port)
            if port.FormDigest == instance.form.digest:  # else it has lost its place
                yield moved_pose(pose_of(port.Seat), instance.matrix)
                yield pose_of(global_placement(port))


def _meet(pose: Pose, other: Pose, sense: int, reach: float) -> bool:
    near = sum((a - b) ** 2 for a, b in zip(pose.point, other.point, strict=True)) < reach**2
    return near and bool(sense * np.dot(pose.direction, other.direction) > 0.9)


def _sites(instance: Instance, gauges: list[Gauge]) -> list[Site]:
    form, matrix = instance.form, instance.matrix
    if not form.has_bulk:
        return []
    if isinstance(form, MeshForm):
        if "openings" not in form.found:
            form.found["openings"] = [("", opening) for opening in mesh_openings(form)]
        found = form.found["openings"]
    else:
        found = shape_openings(form)
    # All the links to a shape share the answer, unless they scale it.
    key = digest(matrix[:3, :3].T @ matrix[:3, :3], repr([gauge.inner for gauge in gauges]))
    if key not in form.found:
        standard = {o: face for face, o in found if o.scaled(matrix).gauge_among(gauges)}
        form.found[key] = [(standard[o], o) for o in _mouths(list(standard), form)]
    sites = {
        o: Site(instance, face, moved_pose(o.pose, matrix), o, o.scaled(matrix).gauge_among(gauges))
        for face, o in form.found[key]
    }
    # Numbered along the equipment's own axes, not by the chance order of its faces.
    return [sites[m] for m in sorted(sites, key=lambda m: tuple(np.round(m.pose.point, 3)))]


def _mouths(openings: list[Opening], form: Form) -> list[Opening]:
    """Leave out what is no hole, the steps inside a bore, and the inner ends of windows."""
    room = {each: found for each in openings if (found := _room(each, form.component))}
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
    if unit.triangles is None and unit.surface is None:  # a convex solid has no holes
        return None
    local = _in_line(opening, unit) - (0, 0, LIFT)
    beside = np.array([_ray(local, axis, sign) for axis in (1, 0) for sign in (1, -1)])
    if (beside < np.repeat(opening.size, 2) * 0.52).any() or _ray(local, 2, -1) < LIFT + SHALLOWEST:
        return None
    starts = (np.zeros(3), *rectangle(opening.size)[:-1] * RIM)
    return beside, min(_ray(local - start, 2, 1) for start in starts)


def _in_line(opening: Opening, unit: Component) -> Array:
    """The triangles that may lie ahead of, behind or beside an opening, in its frame."""
    frame, point = opening.pose.frame, opening.pose.point
    if not unit.is_detailed:
        return np.asarray((unit.vertices[unit.triangles] - point) @ frame)
    surface, placement = unit.placed_surface
    turn, shift = placement[:3, :3].T @ frame, (placement[:3, 3] - point) @ frame
    low, high = surface.face_boxes[:, :3], surface.face_boxes[:, 3:]
    gaps = np.abs((low + high) / 2 @ turn + shift) - (high - low) / 2 @ np.abs(turn)
    near = gaps < (opening.size[1] * RIM, opening.size[0] * RIM, 2 * LIFT)
    return np.asarray(surface.triangles(np.flatnonzero(near.sum(axis=1) >= 2)) @ turn + shift)


def _ray(corners: Array, axis: int, sign: int) -> float:
    """From the origin along an axis to the first of the triangles, (n, 3, 3)."""
    u, v = corners[:, :, axis - 2], corners[:, :, axis - 1]
    weights = np.roll(u, 1, 1) * np.roll(v, 2, 1) - np.roll(u, 2, 1) * np.roll(v, 1, 1)
    whole = weights.sum(axis=1)
    hit = (np.abs(whole) > 1e-9) & (weights * np.sign(whole)[:, None] > -1e-9).all(axis=1)
    ways = sign * (weights[hit] * corners[hit, :, axis]).sum(axis=1) / whole[hit]
    return float(ways[ways > 0].min(initial=np.inf))
