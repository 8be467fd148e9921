"""Find All Ports: the standard openings of equipment that a waveguide could be bolted to."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import Part

from WaveguideRouter.document.geometry.instances import Instance, obstacles, resolve
from WaveguideRouter.document.geometry.memory import remembered
from WaveguideRouter.document.geometry.mouths import mouths_of, way_ahead
from WaveguideRouter.document.geometry.placements import (
    box_around,
    global_placement,
    moved_pose,
    overlapping,
    pose_of,
)
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.port import Port, create_port, update_port
from WaveguideRouter.document.objects.port_sites import PortSite, completed
from WaveguideRouter.document.objects.settings import gauges_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.gauge import Gauge

MATED = 0.5  # mm between two openings that face each other as one joint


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
    if not sites:
        return []
    taken, neighbours = list(_taken(doc)), _with_neighbours(doc, instances)
    boxes = np.reshape([each.box for each in neighbours], (-1, 2, 3))
    points = np.reshape([pose.point for pose in (*(site.pose for site in sites), *taken)], (-1, 3))
    free: dict[int, PortSite] = {}
    for number, site in enumerate(sites):
        assert site.gauge is not None
        reach = site.gauge.inner[1] / 2
        near = np.flatnonzero(np.abs(points - site.pose.point).max(axis=1) < max(reach, MATED))
        mated = any(_meet(site.pose, sites[k].pose, -1, MATED) for k in near if k < len(sites))
        others = [free[k].pose for k in near if k in free]
        others += [taken[k - len(sites)] for k in near if k >= len(sites)]
        doubled = any(_meet(site.pose, other, 1, reach) for other in others)
        if not (mated or doubled or _is_shut(site, neighbours, boxes)):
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


def _with_neighbours(doc: Any, instances: list[Instance]) -> list[Instance]:
    """With all that is in the same top assembly."""
    tops = {each.steps[0][0] for each in instances}
    around = (each for each in obstacles(doc, (), ()) if each.steps[0][0] in tops)
    return list({each.key: each for each in (*instances, *around)}.values())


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
            yield from remembered(port, "poses", partial(_poses_of, port))


def _poses_of(port: Any) -> list[Pose]:
    instance = carrier_of(port)
    if port.FormDigest != instance.form.digest:  # it has lost its place
        return []
    return [moved_pose(pose_of(port.Seat), instance.matrix), pose_of(global_placement(port))]


def _meet(pose: Pose, other: Pose, sense: int, reach: float) -> bool:
    near = sum((a - b) ** 2 for a, b in zip(pose.point, other.point, strict=True)) < reach**2
    return near and bool(sense * np.dot(pose.direction, other.direction) > 0.9)


def _sites(instance: Instance, gauges: list[Gauge]) -> list[PortSite]:
    matrix = instance.matrix
    return [
        PortSite(
            instance, face, moved_pose(m.pose, matrix), m, m.scaled(matrix).gauge_among(gauges)
        )
        for face, m in mouths_of(instance, gauges)
    ]


def _is_shut(site: PortSite, neighbours: list[Instance], boxes: Array) -> bool:
    """Whether another solid of the assembly is bolted to the opening, or stands right before it."""
    assert site.gauge is not None
    size, pose = site.gauge.inner, site.pose
    near = (neighbours[k] for k in overlapping(boxes, box_around(np.array([pose.point]), size[0])))
    others = (each for each in near if each.key != site.instance.key)
    return any(
        way_ahead(pose, size, each) < (MATED if each.is_waveguide else size[0]) for each in others
    )
