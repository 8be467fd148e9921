"""Units: which solids make up the equipment that a port is on.

A port's straight and its flange may come nearer to these than the clearance.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from WaveguideRouter.document.geometry.instances import Instance, path_of
from WaveguideRouter.document.geometry.mouths import mouths_of
from WaveguideRouter.document.geometry.placements import (
    box_around,
    moved_points,
    moved_pose,
    overlapping,
)
from WaveguideRouter.model.frames import Array, Pose
from WaveguideRouter.model.gauge import Gauge

TOUCHING = 2.0  # mm; gaskets and shims are often left out of a model
AROUND_PORT = 60.0  # mm within which loose solids are looked at: more than any lead
_SMALL = 0.4  # times the size of its housing: a pin, a screw or a connector
# A panel is at least so many times as wide as it is thick, and as large as all that is on it.
_FLAT, _LARGER = 8.0, 4.0


class Unit(NamedTuple):
    named: tuple[Any, ...]  # the objects that stand for it in the tree
    members: tuple[Instance, ...]


class Units:
    def __init__(
        self,
        instances: Sequence[Instance],
        carriers: Collection[str],
        panels: Collection[str],
        gauges: Sequence[Gauge],
    ) -> None:
        """`carriers` and `panels` hold the keys of the instances that have ports and walls."""
        self._instances = [each for each in instances if not each.is_waveguide]
        self._carriers, self._panels, self._gauges = carriers, panels, gauges
        self._verdicts: dict[str, bool] = {}

    def chosen(self, carrier: Instance, objects: Sequence[Any]) -> Unit:
        """As the user says. Of an object that is linked many times, only the carrier's own copy."""
        own = [obj for obj, _ in carrier.steps]

        def belongs(each: Instance, obj: Any) -> bool:
            if obj in own:
                return each.key.startswith(path_of(carrier.steps[: own.index(obj) + 1]))
            return obj in dict(each.steps)

        reached = sorted({k for obj in objects for k in self._reached_through.get(obj, ())})
        candidates = (self._instances[k] for k in reached)
        members = (each for each in candidates if any(belongs(each, o) for o in objects))
        return Unit(tuple(objects), tuple(members))

    def found(self, carrier: Instance, port: Pose) -> Unit:
        """The largest assembly round the carrier that is one unit; else what is fixed to it."""
        for depth in range(1, len(carrier.steps)):
            key = path_of(carrier.steps[:depth])
            if key not in self._verdicts:
                self._verdicts[key] = self._is_one_unit(self._held.get(key, []))
            if self._verdicts[key]:
                return Unit((carrier.steps[depth - 1][0],), tuple(self._held[key]))
        members = self._fixed_to(carrier, port) if carrier.form.has_faces else (carrier,)
        return Unit(tuple(each.steps[-1][0] for each in members), members)

    def renew(self, moved: Sequence[Instance]) -> list[str]:
        """Take these in place of those with their keys.

        Returns the keys of the containers that have become one unit, or have ceased to be one.
        """
        containers = set()
        for each in moved:
            if (k := self._places.get(each.key)) is not None:
                self._instances[k], self._boxes[k] = each, each.box
                containers |= {path_of(each.steps[:depth]) for depth in range(1, len(each.steps))}
        for key in containers:
            self._held[key] = [self._instances[self._places[e.key]] for e in self._held[key]]
        before = {key: self._verdicts[key] for key in containers if key in self._verdicts}
        self._verdicts |= {key: self._is_one_unit(self._held[key]) for key in before}
        return [key for key, verdict in before.items() if self._verdicts[key] != verdict]

    def _is_one_unit(self, members: list[Instance]) -> bool:
        if len(members) < 2 or any(each.key in self._panels for each in members):
            return False
        boxes = _boxes_seen_from(members[0], members)
        if _has_panel(boxes) or len(_joined(boxes, 0)) < len(members):
            return False
        return self._count_ported(members, boxes) <= 1

    def _count_ported(self, members: list[Instance], boxes: Array) -> int:
        """Solids that a waveguide run passes through, one after the other, count as one."""
        groups = {k: {k} for k, each in enumerate(members) if each.key in self._carriers}
        for k, each in enumerate(members):
            for _, mouth in mouths_of(each, self._gauges):
                pose = moved_pose(moved_pose(mouth.pose, each.matrix), members[0].inverse)
                ahead = np.add(pose.point, np.multiply(pose.direction, TOUCHING / 2))
                joined = {k, *overlapping(boxes, np.array([ahead, ahead])).tolist()}
                joined = joined.union(*(groups.get(other, ()) for other in joined))
                groups.update(dict.fromkeys(joined, joined))
        # A plate with a port on it may lie against its housing without any bore between them.
        sizes = np.linalg.norm(np.ptp(boxes, axis=1), axis=1)
        large = {min(group) for k, group in groups.items() if sizes[k] > _SMALL * sizes.max()}
        return len(large)

    def _fixed_to(self, carrier: Instance, port: Pose) -> tuple[Instance, ...]:
        """What touches it and stands right behind the port; and small things filed beside it."""
        parent, folder = path_of(carrier.steps[:-1]), carrier.steps[-1][0].getParentGroup()
        around = box_around(np.array([port.point]), AROUND_PORT)
        members = [carrier]
        for each in map(self._instances.__getitem__, overlapping(self._boxes, around)):
            related = each.key.startswith(parent) if parent else len(each.steps) == 1
            if each.form is carrier.form or each.key in self._panels or not related:
                continue
            corners = moved_points(each.form.corners, each.matrix)
            low, high = box_around((corners - port.point) @ port.frame)
            behind = high[2] < 0.1 and (low[:2] < 0).all() and (high[:2] > 0).all()
            filed = parent or (folder and folder == each.steps[-1][0].getParentGroup())
            small = _size_of(each) < _SMALL * _size_of(carrier) and each.key not in self._carriers
            if behind or (filed and small):
                members.append(each)
        if len(members) == 1:
            return (carrier,)
        return tuple(members[k] for k in sorted(_joined(_boxes_seen_from(carrier, members), 0)))

    @cached_property
    def _places(self) -> dict[str, int]:
        return {each.key: k for k, each in enumerate(self._instances)}

    @cached_property
    def _held(self) -> dict[str, list[Instance]]:
        """By the key of each container."""
        held: dict[str, list[Instance]] = {}
        for each in self._instances:
            for depth in range(1, len(each.steps)):
                held.setdefault(path_of(each.steps[:depth]), []).append(each)
        return held

    @cached_property
    def _reached_through(self) -> dict[Any, list[int]]:
        """For each object, the indices of the instances that have it on their path."""
        reached: dict[Any, list[int]] = {}
        for k, each in enumerate(self._instances):
            for obj, _ in each.steps:
                reached.setdefault(obj, []).append(k)
        return reached

    @cached_property
    def _boxes(self) -> Array:
        return np.reshape([each.box for each in self._instances], (-1, 2, 3))


def _size_of(instance: Instance) -> float:
    corners = moved_points(instance.form.corners, instance.matrix)
    return float(np.linalg.norm(corners[-1] - corners[0]))


def _boxes_seen_from(first: Instance, members: Sequence[Instance]) -> Array:
    """In the frame of one of them, so that turning the whole changes nothing."""
    corners = (moved_points(each.form.corners, first.inverse @ each.matrix) for each in members)
    return np.array([box_around(each) for each in corners])


def _joined(boxes: Array, start: int) -> set[int]:
    """The boxes that a chain of touching ones leads to."""
    found, waiting = {start}, [start]
    while waiting:
        touching = set(overlapping(boxes, box_around(boxes[waiting.pop()], TOUCHING)).tolist())
        waiting += touching - found
        found |= touching
    return found


def _has_panel(boxes: Array) -> bool:
    sides = np.sort(np.ptp(boxes, axis=1), axis=1)
    areas = sides[:, 1] * sides[:, 2]
    second, largest = np.argsort(areas)[-2:]
    is_flat = sides[largest, 1] > _FLAT * sides[largest, 0]
    return bool(is_flat and areas[largest] > _LARGER * areas[second])
