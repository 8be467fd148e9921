"""Shapes: the hollow pieces of a waveguide, and the marks for ports and walls.

Each piece is built once at the origin, along z, and placed by reference. That needs no booleans,
and equal pieces share their geometry and their tessellation.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from functools import lru_cache
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.geometry.placements import app_vector, matrix_at
from WaveguideRouter.model.frames import Array, rotation
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Bend, InlinePart, Piece, Straight, Taper, Twist
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.model.route import Route

Size = tuple[float, float]
TWIST_STEP = 7.5  # degrees between the sections of a twist
FORWARD = 1  # the orientation of a ruled surface that takes its edges as they are
SHORTEST = 1e-6  # a straight of no length has no solid


def rectangle(size: Size) -> Array:
    """The corners of a section, anticlockwise about z, with the first repeated."""
    signs = np.array([(1, 1, 0), (-1, 1, 0), (-1, -1, 0), (1, -1, 0), (1, 1, 0)])
    return signs * (size[1] / 2, size[0] / 2, 0)


def polyline(points: Any) -> Any:
    return Part.makePolygon([app_vector(point) for point in points])


def compound(shapes: list[Any]) -> Any:
    """From FreeCAD 1.0 on, `makeCompound` gives every element a name, which takes time."""
    return Part.Compound(shapes)


def route_solids(route: Route, gauge: Gauge, shown_by_links: Collection[str] = ()) -> Any:
    """The in-line parts that are `shown_by_links` get a plain tube, which their links hide."""
    solids = []
    for piece, point, frame in route.placed_pieces():
        if isinstance(piece, InlinePart) and piece.name in shown_by_links:
            piece = Straight(piece.length)
        if piece.true_length > SHORTEST:
            solid = piece_solid(piece, gauge.inner, gauge.outer)
            solids.append(solid.transformed(matrix_at(point, frame)))
        gauge = piece.gauge_after(gauge)
    return compound(solids)


@lru_cache(maxsize=512)
def piece_solid(piece: Piece, inner: Size, outer: Size) -> Any:
    # Edges note every face and mesh that they border, so shared ones would grow ever slower.
    section = _section(
        inner, piece.envelope(outer) if isinstance(piece, InlinePart) else outer
    ).copy()
    if isinstance(piece, Taper):
        return _taper(piece)
    if isinstance(piece, Straight | InlinePart):
        return section.extrude(App.Vector(0, 0, piece.length))
    if isinstance(piece, Twist):
        return _twist(piece, inner, outer)
    axis = np.eye(3)[piece.AXIS] * math.copysign(1, piece.angle)
    centre = np.cross(axis, (0, 0, 1)) * piece.radius
    return section.revolve(app_vector(centre), app_vector(axis), abs(piece.angle))


@lru_cache(maxsize=64)
def _section(inner: Size, outer: Size) -> Any:
    return Part.Face([polyline(rectangle(outer)), polyline(rectangle(inner)[::-1])])


def _twist(twist: Bend, inner: Size, outer: Size) -> Any:
    shares = np.linspace(0, 1, max(4, math.ceil(abs(twist.angle) / TWIST_STEP)) + 1)
    section = _section(inner, outer)
    faces = [section, section.transformed(matrix_at((0, 0, twist.length), twist.rotation))]
    for size in (inner, outer):
        rings = [
            rectangle(size) @ rotation(2, twist.angle * share).T + (0, 0, twist.length * share)
            for share in shares
        ]
        helices = [_spline(corner) for corner in np.swapaxes(rings, 0, 1)]
        faces += map(_ruled, helices, helices[1:])
    shell = Part.makeCompound(faces).copy()
    shell.sewShape()
    solid = Part.Solid(shell.Shells[0])
    if solid.Volume < 0:
        solid.reverse()
    return solid


def _taper(taper: Taper) -> Any:
    """It is straight where its flanges would sit, so that they fit."""
    first, last = taper.gauges
    lands = [min(g.flange.thickness, taper.length / 3) if g.flange else 0.0 for g in (first, last)]
    stations = {0.0: first, lands[0]: first, taper.length - lands[1]: last, taper.length: last}

    def loft(side: str) -> Any:
        rims = (rectangle(getattr(g, side)) + np.array([0, 0, z]) for z, g in stations.items())
        return Part.makeLoft([polyline(rim) for rim in rims], True, True)

    return loft("outer").cut(loft("inner")).Solids[0]


def _ruled(first: Any, second: Any) -> Any:
    """Left to guess, FreeCAD 1.0 turns one edge of a tight twist round, and the face crosses."""
    try:
        return Part.makeRuledSurface(first, second, FORWARD)
    except TypeError:  # 0.20 takes no orientation, and does not guess
        return Part.makeRuledSurface(first, second)


def _spline(points: Array) -> Any:
    curve = Part.BSplineCurve()
    curve.interpolate([app_vector(point) for point in points])
    return curve.toShape()


def port_marker(gauge: Gauge, is_flipped: bool = False) -> Any:
    return compound([*_marker_faces(gauge), *_field_faces(gauge, is_flipped)])


@lru_cache(maxsize=64)
def _field_faces(gauge: Gauge, is_flipped: bool) -> list[Any]:
    """An arrow along the field. It stands out of both broad walls, so one end is always seen."""
    broad, way = gauge.inner[0], App.Vector(-1 if is_flipped else 1, 0, 0)
    middle, reach = App.Vector(0, 0, broad * 0.6), gauge.outer[1] / 2 + broad * 0.8
    shaft = Part.makeCylinder(broad / 16, 2 * reach - broad * 0.6, middle - way * reach, way)
    head = Part.makeCone(broad / 5, 0, broad * 0.6, middle + way * (reach - broad * 0.6), way)
    return [shaft.Faces[0], *head.Faces]


@lru_cache(maxsize=32)
def _marker_faces(gauge: Gauge) -> list[Any]:
    """A frame around the opening, and an arrow out of it. No solid, so it weighs nothing."""
    broad, narrow = gauge.inner
    rim = (gauge.outer[0] + narrow / 2, gauge.outer[1] + narrow / 2)
    frame = _section(gauge.inner, rim).copy().transformed(matrix_at((0, 0, broad / 50), np.eye(3)))
    shaft = Part.makeCylinder(narrow / 7, broad * 1.2)
    head = Part.makeCone(narrow / 2.6, 0, broad * 0.7, App.Vector(0, 0, broad * 1.2))
    return [frame, shaft.Faces[0], *head.Faces]


def layer_lines(wall: Wall) -> list[Array]:
    """The edges of a wall's layer."""
    rise = np.array(wall.normal) * wall.depth
    lines = []
    for rim in (wall.outline, *wall.holes):
        loop = np.array([*rim, rim[0]])
        posts = loop[: -1 : math.ceil(len(rim) / 12)]
        lines += [loop, loop + rise, *(np.array([foot, foot + rise]) for foot in posts)]
    return lines
