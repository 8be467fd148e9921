"""Regions: the sets of units and ports that are laid out together, while all others stay."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from WaveguideRouter.layout.units import Freedoms, Unit
from WaveguideRouter.model.layout import End, port_at

_MOST_UNITS = 24  # A judgement: more units gain little from each other, and take longer to route.


@dataclass(frozen=True, eq=False)
class Region:
    units: tuple[Unit, ...]  # all on one wall
    swaps: tuple[tuple[End, ...], ...]
    connections: tuple[str, ...]  # those that it can change


def regions_of(freedoms: Freedoms, first: int = 0) -> list[Region]:
    """Grow each region by the unit that is most linked to it. `first` varies where they begin."""
    units, given = freedoms.units, freedoms.connections
    owners = {name: unit for unit in units for name in unit.members}
    groups = {end: group for group in freedoms.swaps for end in group}
    reached: dict[str, list[Unit]] = {}  # the units that each connection may end on
    for name in given:
        ends = (e for side in (0, 1) for e in groups.get(End(name, side), [End(name, side)]))
        seats = (port_at(given, end).component or "" for end in ends)
        reached[name] = list(dict.fromkeys(owners[seat] for seat in seats if seat in owners))
    links = {unit: [name for name in given if unit in reached[name]] for unit in units}

    def region(members: list[Unit], names: set[str]) -> Region:
        swaps = tuple(group for group in freedoms.swaps if names & {e.connection for e in group})
        names = names | {end.connection for group in swaps for end in group}
        return Region(tuple(members), swaps, tuple(name for name in given if name in names))

    regions, taken = [], set[Unit]()
    turn = first * _MOST_UNITS // 2 % max(len(units), 1)
    for seed in sorted([*units[turn:], *units[:turn]], key=lambda unit: not links[unit]):
        members, pull = list[Unit](), Counter([seed] * (seed not in taken))
        while pull and len(members) < _MOST_UNITS:
            members.append(unit := pull.most_common(1)[0][0])
            taken.add(unit)
            del pull[unit]
            linked = [other for name in links[unit] for other in reached[name]]
            # A unit without a waveguide can only make way.
            linked += [other for other in units if not links[other] and _share_room(unit, other)]
            pull.update(o for o in linked if o not in taken and o.wall is seed.wall)
        if names := {name for unit in members for name in links[unit]}:
            regions.append(region(members, names))
    dealt = {group for each in regions for group in each.swaps}
    for group in (group for group in freedoms.swaps if group not in dealt):
        regions.append(region([], {end.connection for end in group}))
        dealt.update(regions[-1].swaps)
    return regions


def _share_room(unit: Unit, other: Unit) -> bool:
    low, high = other.components[0].vertices.min(axis=0), other.components[0].vertices.max(axis=0)
    depth = abs(unit.wall.depth * max(map(abs, unit.wall.normal)))
    return any(
        (ring.min(axis=0) - depth <= high).all() and (ring.max(axis=0) + depth >= low).all()
        for ring in unit.zone
    )
