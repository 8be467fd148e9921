"""All that a report shows in 3D, as named and coloured meshes."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from WaveguideRouter.fabrication.curves import colour
from WaveguideRouter.fabrication.report import Entry, Report
from WaveguideRouter.files.scene.equipment import equipment_meshes
from WaveguideRouter.files.scene.meshing import (
    DisplayMesh,
    boxes_mesh,
    hull_mesh,
    tube_mesh,
    wall_mesh,
)
from WaveguideRouter.model.frames import Array, Pose, frame_of
from WaveguideRouter.model.problem import Connection
from WaveguideRouter.model.route import Route

AS_BOXES = "shown as boxes"
_FAULTY, _FLANGE, _BRACKET, _FOREIGN = "#ee0000", "#f2c14e", "#3b4452", "#7d8696"
_UNIT, _WALL, _CELL, _CUT = "#b9c3d1", "#dfe6ee", "#9fd3b0", "#d9a3a3"
_THREAD = (3.0, 3.0)  # mm: the section of the line that stands for a missing route


@dataclass(frozen=True)
class DisplayBody:
    kind: str  # waveguide, flanges, bracket, unit, wall, cell or cut
    name: str  # of flanges, that of their waveguide
    mesh: DisplayMesh
    colour: str
    note: str = ""
    row: int | None = None  # of its waveguide in the report's table
    placement: Array | None = None  # (4, 4)


def bodies_of(report: Report) -> list[DisplayBody]:
    """Waveguides come first."""
    return [*_waveguides(report), *_brackets(report), *_surroundings(report)]


def _waveguides(report: Report) -> Iterator[DisplayBody]:
    for row, entry in enumerate(report.entries):
        tube = tube_mesh(entry.route, entry.connection.gauge.outer)
        paint = colour(row) if entry.valid else _FAULTY
        yield DisplayBody("waveguide", entry.name, tube, paint, _figures(entry), row)
        if flanges := [flange.box.corners for part in entry.parts for flange in part.flanges]:
            yield DisplayBody(
                "flanges", entry.name, boxes_mesh(flanges), _FLANGE, _figures(entry), row
            )
    shown = {entry.name for entry in report.entries}
    for guide in report.problem.guides:
        if guide.name not in shown:
            tube = tube_mesh(guide.route, guide.gauge.outer)
            yield DisplayBody("waveguide", guide.name, tube, _FOREIGN, f"{guide.gauge.name}, fixed")
    shown |= {guide.name for guide in report.problem.guides}
    for connection in report.problem.connections:
        if connection.name not in shown:
            yield DisplayBody(
                "waveguide", connection.name, _thread(connection), _FAULTY, "no route"
            )


def _figures(entry: Entry) -> str:
    figures = f"{entry.route.true_length:.1f} mm, {entry.loss.total:.3f} dB"
    return f"{entry.connection.gauge.name}, {figures}" + ", invalid" * (not entry.valid)


def _thread(connection: Connection) -> DisplayMesh:
    start, end = connection.start, connection.end
    length = math.dist(start.point, end.point)
    way = np.subtract(end.point, start.point) if length else np.array(start.direction)
    pose = Pose.of(start.point, frame_of(way, np.eye(3)[np.abs(way).argmin()]))
    return tube_mesh(Route(pose, (max(length, _THREAD[0]),), ()), _THREAD)


def _brackets(report: Report) -> Iterator[DisplayBody]:
    for number, bracket in enumerate(report.hardware.brackets, 1):
        mesh = boxes_mesh(box.corners for box in bracket.boxes)
        held = ", ".join(dict.fromkeys(hold.guide for hold in bracket.holds))
        yield DisplayBody("bracket", f"Bracket {number}", mesh, _BRACKET, f"holds {held}")


def _surroundings(report: Report) -> Iterator[DisplayBody]:
    problem = report.problem
    units = [unit for unit in (*problem.components, *report.scenery) if len(unit.vertices)]
    scenery = set(report.scenery)
    for unit, placed in zip(units, equipment_meshes(units), strict=True):
        note = ", ".join(["no obstacle"] * (unit in scenery) + [AS_BOXES] * placed.simplified)
        yield DisplayBody("unit", unit.name, placed.mesh, _UNIT, note, placement=placed.placement)
    for wall in problem.walls:
        yield DisplayBody("wall", wall.name, wall_mesh(wall), _WALL, "wall")
    for kind, shapes, paint in (("cell", problem.cells, _CELL), ("cut", problem.cell_cuts, _CUT)):
        yield from (DisplayBody(kind, s.name, hull_mesh(s.vertices), paint, kind) for s in shapes)
