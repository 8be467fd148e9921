"""The Wall object: a flat face of a panel, and the layer above it in which waveguides run."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import FreeCAD as App
import numpy as np
import Part

from WaveguideRouter.document.feature import HIDDEN, Feature, Property, assign, set_shape
from WaveguideRouter.document.geometry.forms import ShapeForm, digest, is_flat, normal_of
from WaveguideRouter.document.geometry.instances import Instance, resolve
from WaveguideRouter.document.geometry.openings import inner_wires, loop_of, rim_of_boss
from WaveguideRouter.document.geometry.placements import container_placement, moved_points
from WaveguideRouter.document.geometry.solids import layer_lines, polyline
from WaveguideRouter.document.objects.anchors import ANCHOR, anchor, element_of, follow_carrier
from WaveguideRouter.document.objects.settings import ensure_settings
from WaveguideRouter.document.texts import millimetres, tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model import problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, unit, vector

DEFAULT_DEPTH = 220.0
SMALLEST_CUT_OUT = 25.0  # wider than any bolt hole or insert
OUTLINE_DEFLECTION = 0.5


class Wall(Feature):
    ROLE = "Wall"
    FOLDER = "Walls"
    REARRANGED = ("Message",)
    PROPERTIES = (
        *ANCHOR,
        Property("Depth", "Length", "How far from the wall a bracket reaches", DEFAULT_DEPTH),
        Property(
            "SmallestCutOut", "Length", "Narrower holes count as solid wall", SMALLEST_CUT_OUT
        ),
        Property("Backing", "LinkGlobal", "The solid that a lone face lies on", mode=HIDDEN),
        Property("DrawnDigest", "String", "Tells when to draw it anew", mode=HIDDEN),
    )


def wall_face(obj: Any, sub: str) -> tuple[Instance, str]:
    """Raises InputError unless `sub` is a flat face."""
    instance, element = resolve(obj, sub)
    if not element.startswith("Face") or not is_flat(element_of(instance, element)):
        place = f"{instance.label} {element}".strip()
        raise InputError(tr("A wall needs a flat face, which {place} is not.", place=place))
    return instance, element


def add_wall(obj: Any, sub: str, depth: Any = DEFAULT_DEPTH, *, label: str | None = None) -> Any:
    """Make a flat face a wall: waveguides then run within `depth` of the walls."""
    instance, element = wall_face(obj, sub)
    if not 0 < millimetres(depth) < math.inf:
        raise InputError(tr("A wall's depth must be above zero, not {depth}.", depth=depth))
    doc = obj.Document
    with transaction(doc, tr("Add wall")):
        ensure_settings(doc)
        wall = Wall.create(doc, label or tr("{name} wall", name=instance.label))
        anchor(wall, instance, element)
        wall.Depth, wall.Seat = millimetres(depth), _seat(element_of(instance, element))
        update_wall(wall)
    return wall


def update_wall(wall: Any) -> problem.Wall:
    """Put the wall where its panel is now. Raises InputError if that cannot be told."""
    instance = follow_carrier(wall)
    if wall.FormDigest != instance.form.digest:
        wall.Element = _refind_face(wall, instance)
        wall.Seat = _seat(element_of(instance, wall.Element))
        wall.FormDigest = instance.form.digest
    if wall.Depth.Value <= 0:
        raise InputError(tr("The depth of {name} must be above zero.", name=wall.Label))
    layer = layer_above(instance, wall.Element, wall.Depth.Value, wall.SmallestCutOut.Value)
    assign(wall, Placement=container_placement(wall).inverse())
    if wall.DrawnDigest != (
        drawn := digest(layer.outline, layer.normal, layer.depth, *layer.holes)
    ):
        set_shape(wall, Part.makeCompound([polyline(line) for line in layer_lines(layer)]))
        wall.DrawnDigest = drawn
    return replace(layer, name=wall.Label)


def layer_above(
    instance: Instance, element: str, depth: float, smallest: float = SMALLEST_CUT_OUT
) -> problem.Wall:
    rims = _rims(instance.form, element, smallest)
    outline, *holes = (tuple(map(vector, moved_points(rim, instance.matrix))) for rim in rims)
    normal = unit(instance.inverse[:3, :3].T @ tuple(normal_of(element_of(instance, element))))
    return problem.Wall(instance.label, outline, vector(normal), depth, tuple(holes))


@lru_cache(maxsize=64)
def _rims(form: ShapeForm, element: str, smallest: float) -> list[Array]:
    """The outline, then the cut-outs."""
    face = form.shape.getElement(element)
    rims = [loop_of(face.OuterWire, OUTLINE_DEFLECTION)]
    for wire in inner_wires(face):
        rim = loop_of(wire, OUTLINE_DEFLECTION)
        width = np.linalg.norm(rim[:, None] - rim[None], axis=2).max()
        if width >= smallest and not rim_of_boss(form.shape, face, rim):
            rims.append(rim)
    return rims


def _seat(face: Any) -> Any:
    return App.Placement(face.CenterOfMass, App.Rotation(App.Vector(0, 0, 1), normal_of(face)))


def _normal(seat: Any) -> Any:
    return seat.Rotation.multVec(App.Vector(0, 0, 1))


def _refind_face(wall: Any, instance: Instance) -> str:
    """Of the large faces that look the same way, the one nearest to where the wall was."""
    faces = instance.form.shape.Faces if isinstance(instance.form, ShapeForm) else []
    facing = {
        f"Face{number}": face
        for number, face in enumerate(faces, 1)
        if is_flat(face) and normal_of(face).dot(_normal(wall.Seat)) > 0.999
    }
    if not facing:
        text = "{name} has lost its face on {unit}, which was reshaped: add the wall again."
        raise InputError(tr(text, name=wall.Label, unit=instance.label))

    def misfit(name: str) -> float:
        face = facing[name]
        shift = face.CenterOfMass - wall.Seat.Base
        rise = abs(shift.dot(_normal(wall.Seat)))
        return float((rise + 0.1 * shift.Length + 1e-3) / face.Area)

    return min(facing, key=misfit)
