"""What the user has picked, with its whole path through containers and links."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part

from WaveguideRouter.document.feature import role_of
from WaveguideRouter.document.geometry.placements import app_vector, global_placement
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.waveguide import Waveguide, waveguides_at
from WaveguideRouter.document.objects.waypoint import Waypoint
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, Vector, vector

FLANGE_REACH = 45.0  # mm: from afar, FreeCAD gives a click on an arrow to an edge some way off


@dataclass(frozen=True)
class Pick:
    root: Any
    sub: str
    point: Vector | None  # where it was clicked in the 3D view

    @property
    def obj(self) -> Any:
        return self.root.getSubObject(self.sub, retType=1) or self.root


def picks() -> list[Pick]:
    found = []
    for selected in Gui.Selection.getSelectionEx("", 0):
        points = selected.PickedPoints
        for k, sub in enumerate(selected.SubElementNames or ("",)):
            path, _, element = Part.splitSubname(sub)
            # FreeCAD gives the origin for what was not clicked.
            clicked = k < len(points) and points[k].Length > 0
            point = vector(points[k]) if clicked else None
            found.append(Pick(selected.Object, path + element, point))
    return found


def picked_objects() -> list[Any]:
    return list(dict.fromkeys(pick.obj for pick in picks()))


def picked_waveguides() -> list[Any]:
    """A piece, a flange or a bracket stands for its waveguide."""
    objects = (getattr(obj, "Waveguide", obj) if role_of(obj) else obj for obj in picked_objects())
    return list(dict.fromkeys(filter(Waveguide.describes, objects)))


def picked_waveguide() -> Any:
    """The only one. A port or a waypoint stands for its waveguide too."""
    parts = (obj for obj in picked_objects() if Port.describes(obj) or Waypoint.describes(obj))
    guides = picked_waveguides() or list({g: 0 for obj in parts for g in waveguides_at(obj)})
    if len(guides) != 1:
        raise InputError(tr("Select one waveguide first."))
    return guides[0]


def nearest_on(corners: Array, point: Vector) -> tuple[float, Vector]:
    """The nearest place on a polyline, as segments and a share of the next; and its point."""
    steps = np.diff(corners, axis=0)
    shares = ((point - corners[:-1]) * steps).sum(axis=1) / ((steps**2).sum(axis=1) + 1e-12)
    shares = np.clip(shares, 0, 1)
    feet = corners[:-1] + shares[:, None] * steps
    k = int(np.linalg.norm(feet - point, axis=1).argmin())
    return k + float(shares[k]), vector(feet[k])


def port_near(pick: Pick, doc: Any) -> Any | None:
    """An arrow is small, so a click on the flange around it counts too."""
    if pick.point is None or role_of(pick.obj):
        return None
    point = app_vector(pick.point)
    gaps = {port: global_placement(port).Base.distanceToPoint(point) for port in Port.all_in(doc)}
    nearest = min(gaps, key=gaps.__getitem__, default=None)
    return nearest if nearest and gaps[nearest] < FLANGE_REACH else None


class PickWatcher:
    """Calls back with each new pick in a document until it is closed."""

    def __init__(self, doc: Any, on_pick: Callable[[Pick], None]) -> None:
        self._doc, self._on_pick = doc, on_pick
        Gui.Selection.addObserver(self, 0)

    def addSelection(self, doc: str, name: str, sub: str, point: Vector) -> None:
        if App.getDocument(doc) == self._doc:
            path, _, element = Part.splitSubname(sub)
            clicked = vector(point) if any(point) else None
            self._on_pick(Pick(self._doc.getObject(name), path + element, clicked))

    def close(self) -> None:
        Gui.Selection.removeObserver(self)
