"""The connections of a floor plan, with cones for each way that their ports can come to stand."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from WaveguideRouter.layout.cones import CONE, cones_for, detour_cost
from WaveguideRouter.layout.floor_plan import LINK
from WaveguideRouter.model.control import check_stop
from WaveguideRouter.model.frames import Array, vector
from WaveguideRouter.model.problem import Connection, Port, Problem, Wall

_SHARED = 2  # waveguides that a bracket is taken to hold
_HEIGHT = 9  # the column of a pose, after those of its three axes

Key = tuple[int, int, int]  # a kind of link, and the poses of its two ports


class Links:
    def __init__(self, problem: Problem, wall: Wall, frame: Array, poses: Array) -> None:
        self._problem, self._wall, self._frame, self._poses = problem, wall, frame, poses
        hardware, self._origin = problem.hardware, np.array(wall.outline[0])
        shared = hardware.brackets * hardware.bracket_cost / hardware.max_span + hardware.bundling
        self._rate = max(float(problem.rules.cost_per_mm + shared / _SHARED), 1e-6)

    def packed(
        self, connections: Sequence[Connection], poses: Array, swaps: Array
    ) -> tuple[Array, Array, Array]:
        """Return the `links`, `ranges` and `cones` of a plan that has these `poses` and `swaps`."""
        choices = [[port] for port in range(len(poses))]
        for link, side, first, last in swaps.tolist():
            choices[2 * link + side] = (2 * swaps[first:last, 0] + swaps[first:last, 1]).tolist()
        links, kinds = np.zeros(len(connections), LINK), dict[object, int]()
        found: dict[Key, Array | None] = {}
        for k, (link, own) in enumerate(zip(links, connections, strict=True)):
            link["kind"] = kind = kinds.setdefault((own.gauge, own.inline), len(kinds))
            starts, ends = (np.unique(poses[choices[2 * k + side]]).tolist() for side in (0, 1))
            keys = [(kind, a, b) for a in starts for b in ends]
            found |= {key: self._cones(own, *key[1:]) for key in keys if key not in found}
            sample = next((found[key] for key in keys if found[key] is not None), None)
            link["detour"] = detour_cost(np.zeros(0, CONE) if sample is None else sample)
            link["rate"], link["radius"] = (
                self._rate,
                own.gauge.outer[0] / 2 + self._problem.rules.clearance,
            )
            link["shortest"], link["longest"] = own.length_range
            link["top"] = self._wall.depth if self._is_level(*starts, *ends) else math.inf
            if own.waypoints:
                via = np.array([own.waypoints[0].point, own.waypoints[-1].point])
                link["has_waypoints"], link["via"] = True, (via - self._origin) @ self._frame
        return links, *self._joined(found, len(kinds))

    def _joined(self, found: dict[Key, Array | None], kinds: int) -> tuple[Array, Array]:
        """Poses that differ only by a turn of both share their cones."""
        ranges = np.full((kinds, len(self._poses), len(self._poses), 2), -1, np.int64)
        spans, lists, count = dict[int, tuple[int, int]](), [np.zeros(0, CONE)], 0
        for key, cones in found.items():
            if cones is not None:
                if id(cones) not in spans:
                    spans[id(cones)] = count, (count := count + len(cones))
                    lists.append(cones)
                ranges[key] = spans[id(cones)]
        return ranges, np.concatenate(lists).astype(CONE)

    def _is_level(self, *poses: int) -> bool:
        """Whether ports of these poses lie in the layer of the wall."""
        return all(0 <= self._poses[pose, _HEIGHT] <= self._wall.depth for pose in poses)

    def _cones(self, connection: Connection, start: int, end: int) -> Array | None:
        check_stop()
        asked, normal = (
            replace(connection, start=self._port(start), end=self._port(end)),
            self._frame[:, 2],
        )
        # A waveguide within one layer seldom has a use for the frames of other walls.
        alone = [replace(self._problem, walls=(self._wall,))] * self._is_level(start, end)
        found = (cones_for(asked, each, self._rate, normal) for each in (*alone, self._problem))
        return next((cones for cones in found if cones is not None), None)

    def _port(self, pose: int) -> Port:
        axes, height = self._poses[pose, :_HEIGHT].reshape(3, 3), self._poses[pose, _HEIGHT]
        _, broad, direction = map(vector, axes @ self._frame.T)
        return Port(vector(self._origin + height * self._frame[:, 2]), direction, broad)
