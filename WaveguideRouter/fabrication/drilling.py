"""Drilling tables: where the foot of each bracket stands on its wall."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from WaveguideRouter.fabrication.parts import bracket_designs, is_turned
from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.wall_axes import wall_axes


class DrillingRow(NamedTuple):
    design: str
    x: float  # of the middle of the foot, in mm along `wall_axes`
    y: float
    angle: float  # from the wall's x to the design's, in degrees about the wall's normal
    guides: tuple[str, ...]  # that the bracket holds


def drilling_tables(problem: Problem, hardware: Hardware) -> dict[str, list[DrillingRow]]:
    """The rows of each wall that has brackets, by x and then y."""
    axes = {wall.name: wall_axes(wall) for wall in problem.walls}
    tables: dict[str, list[DrillingRow]] = {name: [] for name in axes}
    for design, brackets in bracket_designs(hardware.brackets).items():
        for bracket in (each for each in brackets if each.wall in axes):
            (origin, frame), foot = axes[bracket.wall], bracket.boxes[0].pose
            x, y, _ = ((np.subtract(foot.point, origin) @ frame).round(3) + 0.0).tolist()
            along, across, _ = foot.frame[:, 0] @ frame
            angle = round(math.degrees(math.atan2(across, along)), 3)
            turned = is_turned(bracket)
            angle = angle % 180 if turned is None else (angle + 180 * turned) % 360
            guides = tuple(dict.fromkeys(hold.guide for hold in bracket.holds))
            tables[bracket.wall].append(DrillingRow(design, x, y, round(angle, 3), guides))
    return {name: sorted(rows, key=lambda row: row[1:3]) for name, rows in tables.items() if rows}
