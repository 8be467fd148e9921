"""Placing a waveguide's flanges: the fixed ones, and the pairs that split it into parts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from WaveguideRouter.check.access import Screw, screws_of
from WaveguideRouter.check.flanges import between_flanges, flange_faults, flange_solid, joint_range
from WaveguideRouter.check.placed_items import Item
from WaveguideRouter.check.violation import TOLERANCE, Violation
from WaveguideRouter.harness import even_spacing
from WaveguideRouter.harness.state import HarnessState
from WaveguideRouter.model.gauge import Flange


class FlangePlacer:
    """Those of one waveguide in a state. It has none if `flange` is None."""

    def __init__(self, state: HarnessState, name: str) -> None:
        waveguide = state.waveguide(name)
        assert waveguide is not None
        self.state, self.name, self.places = state, name, waveguide.places
        self.flange = waveguide.guide.gauge.flange if state.problem.hardware.flanges else None
        self.items = dict(waveguide.flanges)

    @property
    def joints(self) -> tuple[float, ...]:
        return tuple(sorted(self.items)[1:-1])

    @property
    def ranges(self) -> list[tuple[float, float]]:
        """For each straight, where a pair may sit; empty if it is too short."""
        count = len(self.places.starts)
        return [joint_range(self.places, k, self.type, self.state.rules) for k in range(count)]

    @property
    def long_parts(self) -> list[tuple[float, float]]:
        limit = self.state.problem.hardware.max_part + TOLERANCE
        made = self.places.made(self.joints) if self.items else []
        return [(start, end) for start, end in made if end - start > limit]

    @property
    def type(self) -> Flange:
        assert self.flange is not None
        return self.flange

    @property
    def fixed(self) -> list[float]:
        """The places of those at the ports, and at the ends of bought pieces."""
        return [0.0, self.places.length, *self.places.fixed_joints] if self.flange else []

    def place_all(self) -> None:
        self.place_fixed()
        self.split()

    def place_fixed(self) -> None:
        """These have no choice of place, so they are put there whatever is in the way."""
        for place in self.fixed:
            self.add(place)

    def keep(self, joints: Iterable[float]) -> None:
        """Place earlier joints, as far as they still fit."""
        for place in joints if self.long_parts else ():
            if 0 < place < self.places.length:
                self._take([place])

    def split(self) -> None:
        limit = self.state.problem.hardware.max_part
        for start, end in self.long_parts:
            even_spacing.fill(start, end, limit, self.ranges, self._take)

    def add(self, place: float) -> None:
        self.items[place] = self._item(place)
        self.state.set_flanges(self.name, dict(self.items))

    def remove(self, place: float) -> None:
        del self.items[place]
        self.state.set_flanges(self.name, dict(self.items))

    def faults_at(self, place: float) -> Iterator[Violation]:
        item = self.items.get(place) or self._item(place)
        return flange_faults(self.state, self.name, self.places, self.type, place, item)

    def screws(self) -> list[Screw]:
        if not self.flange:
            return []
        return screws_of(self.state, self.name, self.places, self.flange, self.joints)

    def fixed_faults(self) -> list[Violation]:
        return [fault for place in self.fixed for fault in self.faults_at(place)]

    def faults(self) -> list[str]:
        limit = self.state.problem.hardware.max_part
        return [
            *(f"no room for a flange: {fault.message}" for fault in self.fixed_faults()),
            *(
                f"no room for a flange pair between {start:.0f} and {end:.0f} mm, "
                f"which leaves a part longer than {limit:g} mm"
                for start, end in self.long_parts
            ),
        ]

    def _item(self, place: float) -> Item:
        return Item("flange", self.name, flange_solid(self.places, self.type, place))

    def _take(self, candidates: list[float]) -> float | None:
        shortest = between_flanges(self.type, self.state.rules) - TOLERANCE
        if (rules := self.state.problem.hardware).access:  # or it stands in the next one's drivers
            shortest = max(shortest, 2 * self.type.thickness + rules.tool_length + TOLERANCE)
        for place in candidates:
            apart = all(abs(place - other) >= shortest for other in self.items)
            if apart and not any(self.faults_at(place)) and self._is_in_reach(place):
                self.add(place)
                return place
        return None

    def _is_in_reach(self, place: float) -> bool:
        """Whether some order of assembly lets a driver reach the screws of a pair here."""
        if not self.state.problem.hardware.access:
            return True
        screws = screws_of(self.state, self.name, self.places, self.type, [place])
        return not any(screw.is_lost for screw in screws if screw.place == place)
