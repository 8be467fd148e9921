"""The room behind the flanges' screws, which brackets leave free for a screwdriver."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from WaveguideRouter.check.access import driver_solids
from WaveguideRouter.check.distance import CENTRE, FRAME, HALF
from WaveguideRouter.check.solid import Solid
from WaveguideRouter.harness.spatial_index import SpatialIndex
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.hardware import Fitting, HardwareRules
from WaveguideRouter.model.places import Places

_SPACING = 250.0


class _Side(NamedTuple):
    drivers: Solid
    boxes: Solid
    other: Solid | None  # those on the other side of a flange pair


class DriverRoom:
    """It is empty without `access`."""

    def __init__(
        self, state: HarnessState, places: Mapping[str, Places], fittings: Mapping[str, Fitting]
    ) -> None:
        self._state, rules = state, state.problem.hardware
        self._index: SpatialIndex[_Side] = SpatialIndex(_SPACING)
        self._is_empty = not rules.access
        for name, fitting in sorted(fittings.items()) if rules.access else ():
            if fitting.flange:
                for place in (0.0, *fitting.joints, places[name].length):
                    sides = driver_solids(places[name], fitting.flange, place, rules)
                    for own, other in zip(sides, sides[::-1], strict=True):
                        side = _Side(own, _boxed(own, rules), None if other is own else other)
                        self._index.put(side, own.bounds)

    def near(self, solid: Solid) -> list[Solid]:
        """The drivers that may meet a solid, simplified to boxes."""
        return [side.boxes for side in self._near(solid)]

    def is_taken_by(self, solid: Solid, one_side: bool = False) -> bool:
        """With `one_side`, it may stand on one side of a flange pair whose other side is free."""
        return any(
            solid.gap_to(side.drivers, 0.0) and not (one_side and self._can_spare(side, solid))
            for side in self._near(solid)
        )

    def _near(self, solid: Solid) -> list[_Side]:
        return [] if self._is_empty else self._index.near(solid.bounds)

    def _can_spare(self, side: _Side, solid: Solid) -> bool:
        if (other := side.other) is None or any(self._state.obstacles.too_close(other, 0.0)):
            return False
        near = [solid, *(item.solid for item in self._state.near(other, 0.0))]
        return not any(other.gap_to(each, 0.0) for each in near)


def _boxed(drivers: Solid, rules: HardwareRules) -> Solid:
    """One box for each driver, in place of the many that make its prism."""
    centres = list(dict.fromkeys(map(tuple, drivers.pieces[:, CENTRE:HALF].tolist())))
    frame, radius = drivers.pieces[0, FRAME:CENTRE].reshape(3, 3).T, rules.tool_diameter / 2
    return Solid.of_boxes(centres, frame, [(radius, radius, rules.tool_length / 2)] * len(centres))
