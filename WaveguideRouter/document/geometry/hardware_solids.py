"""The solids of flanges, brackets and whole parts. Equal ones share their geometry."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.geometry.placements import app_vector, matrix_at
from WaveguideRouter.document.geometry.solids import Size, polyline, rectangle, route_solids
from WaveguideRouter.model import hardware
from WaveguideRouter.model.frames import Pose, Vector, vector
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.hardware import Box, Bracket, Driver, PlacedFlange

ORIGIN = Pose((0.0, 0.0, 0.0), (0.0, 0.0, 1.0), (0.0, 1.0, 0.0))


def flange_solid(placed: PlacedFlange, outer: Size) -> Any:
    return _plate(placed.flange, outer).transformed(matrix_at(placed.face.point, placed.face.frame))


@lru_cache(maxsize=64)
def _plate(flange: Flange, outer: Size) -> Any:
    """Cut, not built from wires, since a user's holes may overlap or break through the rim."""
    tools = [Part.Face(polyline(rectangle(outer)))]
    for centre in PlacedFlange(flange, ORIGIN).holes if flange.hole_diameter else ():
        rim = Part.makeCircle(flange.hole_diameter / 2, app_vector(centre))
        tools.append(Part.Face(Part.Wire(rim)))
    faces = Part.Face(polyline(rectangle(flange.size))).cut(tools).Faces
    solids = [face.extrude(App.Vector(0, 0, -flange.thickness)) for face in faces]
    return solids[0] if len(solids) == 1 else Part.makeCompound(solids)


def bracket_solid(bracket: Bracket) -> Any:
    foot = bracket.boxes[0].pose
    frame = foot.frame
    boxes = tuple(
        (
            vector((np.subtract(box.pose.point, foot.point) @ frame).round(9)),
            vector((np.abs(frame.T @ box.pose.frame) @ box.size).round(9)),
        )
        for box in bracket.boxes
    )
    return _profile(boxes).transformed(matrix_at(foot.point, frame))


@lru_cache(maxsize=1024)
def _profile(boxes: tuple[tuple[Vector, Vector], ...]) -> Any:
    first, *others = (
        Part.makeBox(*size, app_vector(np.subtract(centre, np.divide(size, 2))))
        for centre, size in boxes
    )
    fused = first.fuse(others).removeSplitter() if others else first
    return fused.Solids[0] if len(fused.Solids) == 1 else fused


def box_solid(box: Box) -> Any:
    solid = Part.makeBox(*box.size, app_vector(np.divide(box.size, -2)))
    return solid.transformed(matrix_at(box.pose.point, box.pose.frame))


def driver_solid(driver: Driver) -> Any:
    way = app_vector(np.subtract(driver.end, driver.start))
    return Part.makeCylinder(driver.diameter / 2, way.Length, app_vector(driver.start), way)


def part_solid(part: hardware.Part) -> Any:
    """Its pieces and its flanges, brazed into one solid where OpenCASCADE can."""
    flanges = [flange_solid(each, gauge.outer) for each, gauge in part.flanges_with_gauges]
    apart = Part.makeCompound([route_solids(part.route, part.gauge), *flanges]).copy()
    first, *others = apart.Solids
    if not others:
        return first
    try:
        fused = first.fuse(others, 1e-5)
    except RuntimeError:  # an OCCError, or in newer FreeCADs a CADKernelError
        return apart
    whole = len(fused.Solids) == 1 and abs(fused.Volume / apart.Volume - 1) < 1e-5
    return fused.Solids[0] if whole and fused.isValid() else apart


def in_own_frame(part: hardware.Part) -> hardware.Part:
    """That of its tables: from the first mating face, z along the tube, y along the broad side."""
    route = replace(part.route, start=ORIGIN)
    faces = replace(ORIGIN, direction=(0.0, 0.0, -1.0)), route.end
    flanges = (replace(each, face=face) for each, face in zip(part.flanges, faces, strict=False))
    return replace(part, route=route, flanges=tuple(flanges))
