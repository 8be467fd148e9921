"""Can a screwdriver reach each flange screw, and in which order of assembly?"""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from WaveguideRouter.check.placed_items import Surroundings
from WaveguideRouter.check.route_rules import port_name
from WaveguideRouter.check.solid import Gap, Solid
from WaveguideRouter.check.violation import Rule, Violation
from WaveguideRouter.model.frames import Array, Vector, vector
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.hardware import Driver, HardwareRules, PlacedFlange
from WaveguideRouter.model.places import Places

_BOXES = 6  # turned about one axis, they make a prism of twelve sides
_TURNS = np.array(
    [
        [[math.cos(a), -math.sin(a), 0], [math.sin(a), math.cos(a), 0], [0, 0, 1]]
        for a in np.arange(_BOXES) * math.pi / _BOXES
    ]
)


class Blocker(NamedTuple):
    name: str  # of the component, wall or waveguide
    called: str  # in a message
    lasting: bool  # whether it is there in every order of assembly
    point: Vector


class Side(NamedTuple):
    driver: Driver
    blockers: tuple[Blocker, ...]

    @property
    def is_lost(self) -> bool:
        return any(blocker.lasting for blocker in self.blockers)

    def blockers_among(self, fitted: Container[str]) -> list[Blocker]:
        return [each for each in self.blockers if each.lasting or each.name in fitted]


class Screw(NamedTuple):
    place: float  # of its flange
    sides: tuple[Side, ...]  # one at a port; two at a flange pair, of which either will do

    @property
    def is_lost(self) -> bool:
        """Whether it is out of reach in every order."""
        return all(side.is_lost for side in self.sides)

    def is_free(self, fitted: Container[str]) -> bool:
        return any(not side.blockers_among(fitted) for side in self.sides)

    def best_side(self, fitted: Container[str]) -> Side:
        """Return the side with the least in its way, now and once all are fitted."""
        return min(
            self.sides, key=lambda s: (s.is_lost, len(s.blockers_among(fitted)), len(s.blockers))
        )


class Assembly(NamedTuple):
    order: tuple[str, ...]  # of all; it works unless some are stuck
    stuck: dict[str, frozenset[str]]  # each with the names of what blocks it


Screws = Mapping[str, Sequence[Screw]]


def driver_solids(
    places: Places, flange: Flange, place: float, rules: HardwareRules
) -> list[Solid]:
    """Return the drivers on each side: one side at a port, and two at a flange pair.

    Each driver is a prism that holds its cylinder, and stands out of it by 3.5 % at most.
    """
    return [_prisms(*side, rules) for side in _sides(places, flange, place, rules)]


def screws_of(
    placed: Surroundings, name: str, places: Places, flange: Flange, joints: Iterable[float]
) -> list[Screw]:
    """Return all the screws of a waveguide, each with what is in the way of its drivers."""
    rules, screws = placed.problem.hardware, []
    for place in (0.0, *joints, places.length):
        sides = [_blocked(placed, name, *side) for side in _sides(places, flange, place, rules)]
        screws += [Screw(place, each) for each in zip(*sides, strict=True)]
    return screws


def assembly_order(screws: Screws) -> Assembly:
    """Take off any waveguide whose screws are all free, again and again, and reverse that.

    Taking one off never blocks another, so this finds an order if there is one. Those that merely
    wait for a stuck waveguide are not stuck themselves.
    """
    stuck = {
        name: _blocking(lost, ())
        for name, own in screws.items()
        if (lost := [screw for screw in own if screw.is_lost])
    }
    fitted = {
        name: [screw for screw in own if not screw.is_lost and not screw.is_free(screws)]
        for name, own in screws.items()
    }
    taken_off: list[str] = []
    while fitted:
        count = len(fitted)
        for name in reversed(list(fitted)):
            if all(screw.is_free(fitted) for screw in fitted[name]):
                del fitted[name]
                taken_off.append(name)
        if len(fitted) == count:
            for name, others in _deadlocked(fitted).items():
                stuck[name] = stuck.get(name, frozenset()) | others
                del fitted[name]
                taken_off.append(name)
    return Assembly(tuple(reversed(taken_off)), stuck)


def access_faults(placed: Surroundings, screws: Screws, order: Sequence[str]) -> list[Violation]:
    """Return one violation for each flange that is out of reach, in this order or else in any."""
    violations: list[Violation] = []
    if not order:
        for name, others in assembly_order(screws).stuck.items():
            why = ", and no order of assembly avoids that"
            violations += _unreachable(placed, name, screws[name], others, why)
        return violations
    fitted: set[str] = set()
    for name in (name for name in order if name in screws):
        violations += _unreachable(placed, name, screws[name], fitted, ", which is fitted earlier")
        fitted.add(name)
    for name in (name for name in screws if screws[name] and name not in fitted):
        violations.append(Violation(name, Rule.ACCESS, "it is missing from the order of assembly"))
    return violations


def _unreachable(
    placed: Surroundings, name: str, screws: Sequence[Screw], fitted: Container[str], why: str
) -> Iterator[Violation]:
    blocked: dict[float, list[Screw]] = {}
    for screw in (screw for screw in screws if not screw.is_free(fitted)):
        blocked.setdefault(screw.place, []).append(screw)
    for place, own in blocked.items():
        screw, connection = max(own, key=lambda screw: screw.is_lost), placed.connection(name)
        called = f"the flange pair at {place:.1f} mm from either side"
        if len(screw.sides) == 1:
            port, which = (connection.end, "to") if place else (connection.start, "from")
            called = f"the flange at {port_name(port, which)}"
        side = screw.best_side(fitted)
        blocker = max(side.blockers_among(fitted), key=lambda blocker: blocker.lasting)
        count = "a screw" if len(own) == 1 else f"{len(own)} screws"
        message = f"a driver cannot reach {count} of {called}: it runs into {blocker.called}"
        message += "" if blocker.lasting else why
        yield Violation(name, Rule.ACCESS, message, blocker.point, None, blocker.name, side.driver)


def _blocking(screws: Iterable[Screw], fitted: Container[str]) -> frozenset[str]:
    sides = (s for screw in screws for s in screw.sides if screw.is_lost or not s.is_lost)
    return frozenset(blocker.name for side in sides for blocker in side.blockers_among(fitted))


def _deadlocked(fitted: Screws) -> dict[str, frozenset[str]]:
    """Return those that block each other, and wait for nothing else."""
    import networkx as nx

    waits = {
        name: _blocking((screw for screw in own if not screw.is_free(fitted)), fitted)
        for name, own in fitted.items()
    }
    locked = set().union(*nx.attracting_components(nx.from_dict_of_lists(waits, nx.DiGraph)))
    return {name: others for name, others in waits.items() if name in locked}


def _sides(
    places: Places, flange: Flange, place: float, rules: HardwareRules
) -> Iterator[tuple[Array, Array]]:
    """Yield the holes on each back face, (n, 3), and a frame whose z points away from it."""
    flange = places.flange_at(place, flange)
    if flange.holes and rules.tool_length:
        pose = places.pose(place)
        holes = np.array(PlacedFlange(flange, pose).holes)
        for way in [-1] * int(place > 0) + [1] * int(place < places.length):
            frame = pose.frame * (way, 1, way)
            yield holes + frame[:, 2] * flange.thickness, frame


def _prisms(holes: Array, frame: Array, rules: HardwareRules) -> Solid:
    radius, half = rules.tool_diameter / 2, rules.tool_length / 2
    centres = np.repeat(holes + frame[:, 2] * half, _BOXES, axis=0)
    halves = [(radius, radius * math.tan(math.pi / 2 / _BOXES), half)] * len(centres)
    return Solid.of_boxes(centres, np.tile(frame @ _TURNS, (len(holes), 1, 1)), halves)


def _blocked(placed: Surroundings, name: str, holes: Array, frame: Array) -> list[Side]:
    rules = placed.problem.hardware
    prisms = _prisms(holes, frame, rules)
    blockers: list[list[Blocker]] = [[] for _ in holes]
    for other, called, lasting, gap in _in_the_way(placed, name, prisms):
        for k, hole in enumerate(holes):
            # The prism has the cylinder's flat ends, and the distance from the axis its round side.
            hit = gap(prisms.part(k * _BOXES, (k + 1) * _BOXES - 1), 0.0)
            if hit and gap(Solid.of_line(hole, frame, rules.tool_length), rules.tool_diameter / 2):
                blockers[k].append(Blocker(other, called, lasting, hit.point))
    ends = holes + frame[:, 2] * rules.tool_length
    return [
        Side(Driver(vector(hole), vector(end), rules.tool_diameter), tuple(own))
        for hole, end, own in zip(holes, ends, blockers, strict=True)
    ]


def _in_the_way(
    placed: Surroundings, name: str, solid: Solid
) -> Iterator[tuple[str, str, bool, Callable[[Solid, float], Gap | None]]]:
    """Yield a blocker's first three fields, and how to measure the gap to it."""
    for obstacle, _ in placed.obstacles.too_close(solid, 0.0):
        yield obstacle.name, obstacle.name, True, obstacle.gap
    for item in placed.near(solid, 0.0):
        if solid.gap_to(item.solid, 0.0):
            called, own = str(item), item.owner == name
            if own and item.kind != "bracket":
                called = "its own waveguide" if item.kind == "waveguide" else "its own next flange"
            is_locked = all(each.name != item.owner for each in placed.problem.connections)
            lasting = own or is_locked or item.kind == "bracket"
            yield item.owner, called, lasting, partial(_gap_to, item.solid)


def _gap_to(other: Solid, solid: Solid, clearance: float) -> Gap | None:
    return solid.gap_to(other, clearance)
