"""Moving equipment by its placement, and what forbids that."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.geometry.placements import app_matrix, container_placement
from WaveguideRouter.model.frames import Array

_REFERENCES = "Reference1", "Reference2"  # of a joint of the Assembly workbench


def move_by(obj: Any, matrix: Array) -> None:
    """By a rigid matrix in global coordinates."""
    outer = container_placement(obj)
    step = outer.inverse().multiply(App.Placement(app_matrix(matrix))).multiply(outer)
    obj.Placement = step.multiply(obj.Placement)


def is_driven(obj: Any) -> bool:
    """Whether an expression or an attachment places it."""
    paths = (path.lstrip(".") for path, _ in obj.ExpressionEngine)
    is_attached = getattr(obj, "MapMode", "Deactivated") != "Deactivated"
    return is_attached or any(path.startswith(("Placement", "LinkPlacement")) for path in paths)


def joints_of(doc: Any) -> dict[Any, Any]:
    """Return a joint for each object that one places."""
    joints = (each for each in doc.findObjects("App::FeaturePython") if _is_active(each))
    return {obj: joint for joint in joints for obj in _joined_by(joint)}


def _is_active(joint: Any) -> bool:
    return getattr(joint, "Activated", True) and not getattr(joint, "Suppressed", False)


def _joined_by(joint: Any) -> Iterator[Any]:
    if grounded := getattr(joint, "ObjectToGround", None):
        yield grounded
    for name in _REFERENCES if hasattr(joint, "JointType") else ():
        root, paths = getattr(joint, name, None) or (None, ())
        # FreeCAD 1.0 starts each path at the assembly, and 1.1 at the part.
        chain = root.getSubObjectList(paths[0] if paths else "") if root else ()
        yield from (obj for obj in chain if obj not in joint.InListRecursive)
