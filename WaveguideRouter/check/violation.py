"""A broken rule, in the designer's terms."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from WaveguideRouter.model.frames import Vector, vector
from WaveguideRouter.model.hardware import Driver

TOLERANCE = 1e-3  # mm by which a length, a position or a gap may miss


class Rule(str, Enum):
    ENDS = "ends"
    BENDS = "bends"
    PARTS = "parts"
    STRAIGHTS = "straights"
    ATTACHMENT = "attachment"
    CLEARANCE = "clearance"
    SELF_CROSSING = "self-crossing"
    CELLS = "cells"
    WAYPOINTS = "waypoints"
    LENGTH = "length"
    COST = "cost"
    FLANGES = "flanges"
    BRACKETS = "brackets"
    LOSS = "loss"
    ACCESS = "access"
    RETURN_LOSS = "return loss"
    PHASE = "phase"


@dataclass(frozen=True)
class Violation:
    name: str  # of the connection
    rule: Rule
    message: str
    point: Vector | None = None
    gap: float | None = None  # the measured distance, where the rule is about one
    other: str | None = None  # the component, wall, waveguide or group concerned
    driver: Driver | None = None  # the one that is blocked, where the rule is about access

    def __str__(self) -> str:
        if self.point is None:
            return f"{self.name}: {self.message}"
        return f"{self.name}: {self.message}, at ({', '.join(map(figure, self.point))})"

    @staticmethod
    def at(
        point: Iterable[float],
        name: str,
        rule: Rule,
        message: str,
        gap: float | None = None,
        other: str | None = None,
    ) -> Violation:
        return Violation(name, rule, message, vector(point), gap, other)


def figure(value: float) -> str:
    """Write a number to the checker's tolerance, without trailing zeros."""
    return f"{round(value, 3) + 0.0:.12g}"
