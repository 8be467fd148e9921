"""Does this bracket stand on its wall, hold its waveguides, and keep clear of the rest?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

import numpy as np

from WaveguideRouter.check import route_rules
from WaveguideRouter.check.obstacles import Obstacle, too_close
from WaveguideRouter.check.placed_items import Item, Surroundings, solid_of
from WaveguideRouter.check.solid import Gap, Solid
from WaveguideRouter.check.violation import TOLERANCE, Rule, Violation
from WaveguideRouter.check.walls import Layers
from WaveguideRouter.model.frames import Array, unit
from WaveguideRouter.model.hardware import Box, Bracket, Hold
from WaveguideRouter.model.places import Places
from WaveguideRouter.model.problem import Problem, Wall

CONTACT = 0.2  # mm that a shim can fill, as a waveguide may be tilted by the angle tolerance
_RING = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1), (1, 1)]) / 2


def bracket_faults(
    placed: Surroundings, bracket: Bracket, places: Mapping[str, Places], item: Item | None = None
) -> Iterator[Violation]:
    """`item` is the bracket itself, if it has been placed already."""
    first = bracket.holds[0]
    called, solid = f"the bracket at {first.at:.1f} mm", solid_of(bracket.boxes)
    wall = next((wall for wall in placed.problem.walls if wall.name == bracket.wall), None)

    def fault(message: str) -> Violation:
        point = bracket.boxes[0].pose.point
        return Violation(first.guide, Rule.BRACKETS, f"{called} {message}", point)

    if wall is None or not stands_on(wall, bracket.boxes[0]):
        yield fault(f"does not stand on {bracket.wall}")
        return
    if flaw := _flaw(solid):
        yield fault(flaw)
    for hold in bracket.holds:
        if why := _loose(placed, wall, solid, hold, places.get(hold.guide)):
            yield fault(f"does not hold {hold.guide} at {hold.at:.1f} mm: {why}")
    held = [hold.guide for hold in bracket.holds]
    yield from clashes(placed, solid, wall, held, called, item)


def clashes(
    placed: Surroundings, solid: Solid, wall: Wall, held: list[str], called: str, item: Item | None
) -> Iterator[Violation]:
    for other, gap, needed in in_the_way(placed, solid, wall, held, item):
        name, owner = (str(other), other.owner) if isinstance(other, Item) else (other.name,) * 2
        yield too_close(held[0], Rule.BRACKETS, called, gap, name, owner, needed)


def in_the_way(
    placed: Surroundings,
    solid: Solid,
    wall: Wall,
    held: list[str],
    item: Item | None,
    among: Iterable[Obstacle | Item] | None = None,
) -> Iterator[tuple[Obstacle | Item, Gap, float]]:
    """Yield what is too close, with the gap that it needs. By default all that is near is tested.

    A bracket may touch its wall and the waveguides that it holds, and their flanges.
    """
    clearance = placed.problem.rules.clearance
    if among is None:
        sources = placed.obstacles, placed
        among = (other for source in sources for other in source.near(solid, clearance))
    for other in among:
        if isinstance(other, Item):
            needed = 0.0 if other.kind != "bracket" and other.owner in held else clearance
            if other is not item and (gap := solid.gap_to(other.solid, needed)):
                yield other, gap, needed
        elif not (other.is_wall and other.name == wall.name):
            gap = other.gap(solid, clearance)
            if gap and not _rests_on(other, solid, gap, wall, placed.problem):
                yield other, gap, other.needs(gap, clearance)


def _rests_on(obstacle: Obstacle, solid: Solid, gap: Gap, wall: Wall, problem: Problem) -> bool:
    """Tell if it is the panel behind the wall, and too close only where it is level with it."""
    if obstacle.name not in _behind(wall, problem):
        return False
    normal, needed = unit(wall.normal), obstacle.needs(gap, problem.rules.clearance)
    height = np.subtract(gap.point, wall.outline[0]) @ normal
    return height <= needed + problem.hardware.bracket_thickness and not obstacle.gap(
        solid.shifted(normal * (needed + TOLERANCE)), problem.rules.clearance
    )


@lru_cache(maxsize=64)
def _behind(wall: Wall, problem: Problem) -> set[str]:
    normal = unit(wall.normal)
    level = wall.outline[0] @ normal - TOLERANCE
    return {c.name for c in problem.components if (c.vertices @ normal < level).any()}


def stands_on(wall: Wall, foot: Box) -> bool:
    """Return whether one face of the box lies wholly on the wall."""
    normal, frame = unit(wall.normal), foot.pose.frame
    up = int(np.abs(normal @ frame).argmax())
    sides = np.delete(frame * foot.size, up, axis=1)
    sole: Array = foot.pose.point - normal * foot.size[up] / 2 + _RING @ sides.T
    heights = (sole - np.mean(wall.outline, axis=0)) @ normal
    if np.abs(heights).max() > CONTACT:
        return False
    inside = sole + np.outer(wall.depth / 2 - heights, normal)
    return not _layer(wall).strays(inside, np.ones((len(sole) - 1, 1), bool))


@lru_cache(maxsize=64)
def _layer(wall: Wall) -> Layers:
    return Layers([wall])


def _flaw(solid: Solid) -> str:
    boxes = [solid.part(k, k) for k in range(len(solid.pieces))]
    if any(box.gap_to(solid.part(0, k - 1), 0.0) for k, box in enumerate(boxes) if k):
        return "has boxes that overlap"
    joined, loose = boxes[:1], boxes[1:]
    for box in joined:
        touching = [other for other in loose if box.gap_to(other, CONTACT)]
        joined += touching
        loose = [other for other in loose if other not in touching]
    return "is not in one piece" if loose else ""


def _loose(
    placed: Surroundings, wall: Wall, solid: Solid, hold: Hold, places: Places | None
) -> str:
    if places is None:
        return "it has no route"
    if (held := places.held_at(hold.at)) is None:
        return "that is not on a straight"
    k, piece = held
    normal, point, frame = unit(wall.normal), places.point(k, hold.at), places.frames[k]
    if not route_rules.attachable(frame[None], normal[None], placed.problem.rules).all():
        return f"the straight is askew to {wall.name}"
    if not -CONTACT <= (point - wall.outline[0]) @ normal <= wall.depth + CONTACT:
        return f"that is beyond the reach of {wall.name}"
    broad, narrow = piece.envelope(places.route.gauges(placed.guide(hold.guide).gauge)[k].outer)
    section = Solid.of_boxes(point, frame, (narrow / 2, broad / 2, 0.5))
    return "" if solid.gap_to(section, CONTACT) else "they do not touch"
