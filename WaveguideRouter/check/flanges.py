"""Is there room for this flange?"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from WaveguideRouter.check.obstacles import too_close
from WaveguideRouter.check.placed_items import Item, Surroundings, solid_of
from WaveguideRouter.check.route_rules import piece_name, port_name, straight_name
from WaveguideRouter.check.solid import Solid, geometry_of
from WaveguideRouter.check.violation import TOLERANCE, Rule, Violation, figure
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Port, Rules

_RIM, _SEATING = 0.5, 0.15  # mm: the width of the edge that is tested, and how deep it may sit
_APART = 0.1  # from its own waveguide's other pieces, which it may not touch


def flange_solid(places: Places, flange: Flange, place: float) -> Solid:
    return solid_of([places.flange_box(place, flange)])


def joint_range(places: Places, k: int, flange: Flange, rules: Rules) -> tuple[float, float]:
    """Return where on a straight a flange pair leaves room for its screws."""
    flange = places.flange_at(places.starts[k], flange)
    shortest = between_flanges(flange, rules)
    before, after = (
        max(rules.lead(bend), flange.thickness)
        if bend and not bend.is_bought
        else shortest + (bend.stub if bend else 0.0)
        for bend in [None, *places.route.bends, None][k : k + 2]
    )
    return places.starts[k] + before, places.ends[k] - after


def between_flanges(flange: Flange, rules: Rules) -> float:
    """Return the length of the shortest part."""
    return 2 * flange.thickness + max(rules.lead_h, rules.min_straight, 2 * _APART)


def flange_faults(
    placed: Surroundings, name: str, places: Places, flange: Flange, place: float, item: Item
) -> Iterator[Violation]:
    """`item` is the flange, or the pair, at this place. It need not have been added yet."""
    connection, rules, route = placed.connection(name), placed.problem.rules, places.route
    called, seat = f"the flange pair at {place:.1f} mm", None
    k, flange = places.straight_at(place), places.flange_at(place, flange)
    point = places.pose(place).point
    if place in (0.0, places.length):
        port, which = (connection.end, "to") if place else (connection.start, "from")
        called, seat = f"the flange at {port_name(port, which)}", port
        k = len(route.bends) if place else 0
        if route.straights[k] < flange.thickness - TOLERANCE:
            yield Violation(name, Rule.FLANGES, f"{called} is thicker than its straight", point)
            return
    elif k is None:
        yield Violation(name, Rule.FLANGES, f"{called} is not on a straight", point)
        return
    elif not places.is_fixed(place):
        low, high = joint_range(places, k, flange, rules)
        if (lack := max(low - place, place - high)) > TOLERANCE:
            message = f"{called} is {figure(lack)} mm too near the end of {straight_name(name, k)}"
            yield Violation(name, Rule.FLANGES, message + " for its screws", point)

    for obstacle, gap in placed.obstacles.too_close(item.solid, rules.clearance):
        if not (seat and seat.is_on(obstacle.name)):
            needed = obstacle.needs(gap, rules.clearance)
            yield too_close(name, Rule.FLANGES, called, gap, obstacle.name, obstacle.name, needed)
        elif not any(seat.tolerance) and (
            sunk := obstacle.body.gap(_rim(seat, flange), 0.0, False)
        ):
            message = f"{called} is sunk into {obstacle.name}: put the port in the mating plane"
            yield Violation(name, Rule.FLANGES, message, sunk.point, 0.0, obstacle.name)
    for other in placed.near(item.solid, max(rules.clearance, _APART)):
        own = other.owner == name
        # A bracket answers for its own gaps.
        if other is item or other.kind == "bracket" or (own and other.kind == "waveguide"):
            continue
        needed = 0.0 if own else rules.clearance
        if found := item.solid.gap_to(other.solid, needed):
            yield too_close(name, Rule.FLANGES, called, found, str(other), other.owner, needed)
    tube = geometry_of(route, connection.gauge).solid
    # A plane parts the flange from the bends at the ends of its own straight.
    for rest in (tube.part(0, 2 * k - 2), tube.part(2 * k + 2, 2 * len(route.bends))):
        if len(rest.pieces) and (found := rest.gap_to(item.solid, _APART)):
            message = f"{called} touches {piece_name(name, route, found.piece)}"
            yield Violation(name, Rule.FLANGES, message, found.point, found.width)


def _rim(port: Port, flange: Flange) -> Solid:
    """Return a flange's four edges. Pins and screws may stand in the rest of it."""
    broad, narrow = (side / 2 - _RIM for side in flange.size)
    height = (flange.thickness - _SEATING) / 2
    sides = np.array([(narrow, 0), (-narrow, 0), (0, broad), (0, -broad)])
    centres = np.column_stack([sides, [_SEATING + height] * 4]) @ port.frame.T + port.point
    halves = [(_RIM / 2, broad, height)] * 2 + [(narrow, _RIM / 2, height)] * 2
    return Solid.of_boxes(centres, np.array([port.frame] * 4), halves)


def long_parts(
    name: str, places: Places, joints: Sequence[float], limit: float
) -> Iterator[Violation]:
    for start, end in places.made(joints):
        if end - start > limit + TOLERANCE:
            number = 1 + sum(joint <= start for joint in joints)
            message = f"part {number} is {end - start:.1f} mm long; the limit is {limit:g} mm"
            yield Violation(name, Rule.FLANGES, message, places.pose(start).point, end - start)
