"""What Optimise Layout and Move Unit to Fit share: which units may move, and moving them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from WaveguideRouter.document.geometry.moving import is_driven, joints_of, move_by
from WaveguideRouter.document.geometry.placements import array_of, global_placement
from WaveguideRouter.document.objects.wall import Wall
from WaveguideRouter.document.objects.waveguide import ROUTED, Waveguide
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import recompute_fully, transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

_IN_PLACE = 1e-3


def objections_to_moving(doc: Any, objects: Iterable[Any]) -> dict[Any, str]:
    """Say for each object that cannot be moved why that is so."""
    joints, found = joints_of(doc), {}
    panels = [each for wall in Wall.all_in(doc) for each in (wall.Equipment, wall.Backing) if each]
    for obj in objects:
        if any(obj in (panel, *panel.InListRecursive) for panel in panels):
            found[obj] = tr("{unit} carries a wall.", unit=obj.Label)
        elif obj in joints:
            text = "{unit} is held in place by the joint {joint}."
            found[obj] = tr(text, unit=obj.Label, joint=joints[obj].Label)
        elif is_driven(obj):
            text = "{unit} is held in place by an attachment or an expression."
            found[obj] = tr(text, unit=obj.Label)
    return found


def move_units(
    doc: Any, moves: Mapping[Any, Array], step: str, then: Callable[[], None] = lambda: None
) -> None:
    """As one undo step, which is taken back unless every routed waveguide is routed after it.

    Each object moves by a rigid matrix. `then` runs before the recompute.
    """
    goals = {obj: matrix @ _matrix_of(obj) for obj, matrix in moves.items()}
    routed = [each for each in Waveguide.all_in(doc) if each.Status == ROUTED]
    with transaction(doc, step):
        for obj, matrix in moves.items():
            move_by(obj, matrix)
        then()
        recompute_fully(doc)
        for obj, goal in goals.items():
            if abs(_matrix_of(obj) - goal).max() > _IN_PLACE:
                raise InputError(tr("{unit} does not stay where it is put.", unit=obj.Label))
        for each in (each for each in routed if each.Status != ROUTED):
            raise InputError(tr("{name} could not follow.", name=each.Label))


def _matrix_of(obj: Any) -> Array:
    return array_of(global_placement(obj).toMatrix())
