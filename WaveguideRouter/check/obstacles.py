"""What a solid must keep clear of: components, wall surfaces and waveguides.

Any solid will do, so that flanges and brackets can be measured as `Solid.of_boxes`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.check.bodies import Body, body_of
from WaveguideRouter.check.boxtree import BoxTree
from WaveguideRouter.check.solid import Gap, Solid, geometry_of
from WaveguideRouter.check.violation import TOLERANCE, Rule, Violation, figure
from WaveguideRouter.check.walls import wall_geometry
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.route import Guide


@dataclass(frozen=True, eq=False)
class Obstacle:
    name: str
    body: Body
    margin: float = 0.0
    is_wall: bool = False

    def gap(self, solid: Solid, clearance: float) -> Gap | None:
        """Return the gap, if it is less than the clearance and the margin together."""
        return self.body.gap(solid, clearance + self.margin) if len(solid.pieces) else None

    def needs(self, gap: Gap, clearance: float) -> float:
        """Return how wide this gap would have to be."""
        return clearance + self.margin + gap.deviation


class Obstacles:
    """The components and wall surfaces of a problem."""

    def __init__(self, problem: Problem) -> None:
        self._all = [
            *(
                Obstacle(c.name, body_of(c), c.margin)
                for c in problem.components
                if len(c.vertices)
            ),
            *(
                Obstacle(wall.name, wall_geometry(wall).surface, is_wall=True)
                for wall in problem.walls
            ),
        ]
        bounds = np.reshape([obstacle.body.bounds for obstacle in self._all], (-1, 6))
        margins = np.outer([obstacle.margin for obstacle in self._all], (-1, -1, -1, 1, 1, 1))
        self._tree = BoxTree(bounds + margins)

    def near(self, solid: Solid, clearance: float) -> list[Obstacle]:
        """Return those that may be too close, in the problem's order."""
        return [
            self._all[k] for k in sorted(self._tree.near(solid, clearance + TOLERANCE).tolist())
        ]

    def too_close(self, solid: Solid, clearance: float) -> Iterator[tuple[Obstacle, Gap]]:
        for obstacle in self.near(solid, clearance):
            if gap := obstacle.gap(solid, clearance):
                yield obstacle, gap


class GuideIndex:
    """Many waveguides, of which `near` picks the few that a solid must be measured against."""

    def __init__(self, guides: Sequence[Guide]) -> None:
        self._guides = guides
        self._tree = BoxTree(np.array([geometry_of(g.route, g.gauge).solid.bounds for g in guides]))

    def near(self, solid: Solid, clearance: float) -> list[Guide]:
        found = self._tree.near(solid, clearance + TOLERANCE)
        return [self._guides[k] for k in sorted(found.tolist())]


def guides_too_close(
    solid: Solid, guides: Iterable[Guide], clearance: float
) -> Iterator[tuple[Guide, Gap]]:
    x0, y0, z0 = (low - clearance for low in solid.bounds[:3])
    x1, y1, z1 = (high + clearance for high in solid.bounds[3:])
    for guide in guides:
        other = geometry_of(guide.route, guide.gauge).solid
        b = other.bounds
        near = b[0] < x1 and b[3] > x0 and b[1] < y1 and b[4] > y0 and b[2] < z1 and b[5] > z0
        if near and (gap := solid.gap_to(other, clearance)):
            yield guide, gap


def too_close(
    name: str, rule: Rule, subject: str, gap: Gap, called: str, other: str, needed: float
) -> Violation:
    message = f"{subject} runs into {called}"
    if gap.width:
        message = f"{subject} is {figure(gap.width)} mm from {called}; it needs {figure(needed)} mm"
    return Violation(name, rule, message, gap.point, gap.width, other)
