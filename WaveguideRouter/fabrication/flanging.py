"""Flanges at the ports, and the pairs that split a waveguide into parts."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from WaveguideRouter.check.flanges import between_flanges, flange_faults, flange_solid, joint_range
from WaveguideRouter.check.site import Item, Site
from WaveguideRouter.check.violation import TOLERANCE, Violation
from WaveguideRouter.fabrication import spacing
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.gauge import Flange, Gauge
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.route import Guide, Route


class Flanges:
    """Those of one waveguide. They are on the site from now until `remove`."""

    def __init__(self, site: Site, name: str, flange: Flange) -> None:
        self.site, self.name, self.flange = site, name, flange
        self.places = Places(site.guides[name].route)
        self.items: dict[float, Item] = {}
        for place in (0.0, self.places.length):
            self.items[place] = site.add(self.item(place))

    @property
    def joints(self) -> tuple[float, ...]:
        return tuple(sorted(self.items)[1:-1])

    @property
    def ranges(self) -> list[tuple[float, float]]:
        """For each straight, where a pair may sit; empty if it is too short."""
        rules, count = self.site.problem.rules, len(self.places.starts)
        return [joint_range(self.places, k, self.flange, rules) for k in range(count)]

    @property
    def long_parts(self) -> list[tuple[float, float]]:
        limit = self.site.problem.hardware.max_part + TOLERANCE
        return [(a, b) for a, b in itertools.pairwise(sorted(self.items)) if b - a > limit]

    def keep(self, joints: Iterable[float]) -> None:
        """Earlier joints, as far as they still fit."""
        for place in joints:
            if 0 < place < self.places.length:
                self._take([place])

    def split(self) -> None:
        limit = self.site.problem.hardware.max_part
        for start, end in self.long_parts:
            spacing.fill(start, end, limit, self.ranges, self._take)

    def remove(self) -> None:
        for item in self.items.values():
            self.site.remove(item)

    def restore(self) -> None:
        for item in self.items.values():
            self.site.add(item)

    def faults_at(self, place: float) -> Iterator[Violation]:
        item = self.items.get(place) or self.item(place)
        return flange_faults(self.site, self.name, self.places, self.flange, place, item)

    def port_faults(self) -> list[Violation]:
        return [*self.faults_at(0.0), *self.faults_at(self.places.length)]

    def faults(self) -> list[str]:
        limit = self.site.problem.hardware.max_part
        return [
            *(f"no room for a flange: {fault.message}" for fault in self.port_faults()),
            *(
                f"no room for a flange pair between {start:.0f} and {end:.0f} mm, "
                f"which leaves a part longer than {limit:g} mm"
                for start, end in self.long_parts
            ),
        ]

    def item(self, place: float) -> Item:
        return Item("flange", self.name, flange_solid(self.places, self.flange, place))

    def _take(self, candidates: list[float]) -> float | None:
        shortest = between_flanges(self.flange, self.site.problem.rules) - TOLERANCE
        for place in candidates:
            if all(abs(place - other) >= shortest for other in self.items):
                item = self.item(place)
                faults = flange_faults(self.site, self.name, self.places, self.flange, place, item)
                if not any(faults):
                    self.items[place] = self.site.add(item)
                    return place
        return None


def as_obstacle(name: str, flange: Flange, section: Pose, behind: float, ahead: float) -> Guide:
    """The room of a flange, in the form that the router keeps clear of."""
    start = Pose.of(section.point - np.multiply(section.direction, behind), section.frame)
    gauge = Gauge("flange", flange.size, flange.size, ())
    return Guide(f"{name}'s flange", gauge, Route(start, (behind + ahead,), ()))


def obstacle_at(flanges: Flanges, place: float) -> Guide:
    flange, places = flanges.flange, flanges.places
    behind, ahead = flange.thickness * (place > 0), flange.thickness * (place < places.length)
    return as_obstacle(flanges.name, flange, places.pose(place), behind, ahead)
