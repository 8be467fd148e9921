"""The PartLink object: it shows the solid of an in-line part at that part's place in a route."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.feature import HIDDEN, Feature, Property, assign
from WaveguideRouter.document.geometry.part_solids import PartSolid
from WaveguideRouter.document.geometry.placements import app_matrix, matrix_at
from WaveguideRouter.document.undo import may_remove
from WaveguideRouter.model.pieces import InlinePart
from WaveguideRouter.model.route import Route


class PartLink(Feature):
    """Its role keeps it from being an obstacle. The route's own body of the part is that."""

    ROLE = "PartLink"
    TYPE = "App::LinkPython"
    PROPERTIES = (
        Property("Waveguide", "LinkHidden", "The waveguide that it is part of", mode=HIDDEN),
        Property("InUse", "Bool", "False while it waits to be removed", mode=HIDDEN),
    )

    def stand_by(self, obj: Any) -> str:
        """Hide one that is not needed, but may not be removed. Returns the list that keeps it."""
        assign(obj, InUse=False, Visibility=False)
        return "PartLinks"


def update_links(guide: Any, route: Route | None, solids: Mapping[str, PartSolid]) -> None:
    """Give the waveguide a link for each part that has a solid, reusing those that it has."""
    doc = guide.Document
    placed = [
        (piece.name, matrix_at(point, frame))
        for piece, point, frame in (route.placed_pieces() if route else ())
        if isinstance(piece, InlinePart) and piece.name in solids
    ]
    # A copy of a waveguide may still list the links of the original.
    pool = [link for link in guide.PartLinks if link.Waveguide == guide]
    while len(pool) < len(placed):
        pool.append(PartLink.create(doc, name=f"{guide.Name}_Part{len(pool) + 1}"))
    for link, (name, start) in zip(pool, placed, strict=False):
        solid, label = solids[name], f"{guide.Label} {name}"
        place = App.Placement(start.multiply(app_matrix(solid.matrix)))
        assign(link, Waveguide=guide, LinkedObject=solid.instance.steps[-1][0], Placement=place)
        if not link.InUse:
            assign(link, InUse=True, Visibility=True)
        if not link.Label.startswith(label):  # FreeCAD numbers a label that is taken
            link.Label = label
    waiting = not may_remove(doc)
    assign(guide, PartLinks=pool if waiting else pool[: len(placed)])
    for link in pool[len(placed) :]:
        if waiting:
            link.Proxy.stand_by(link)
        else:
            doc.removeObject(link.Name)


def remove_orphaned_links(doc: Any) -> None:
    for link in PartLink.all_in(doc):
        if link.Waveguide is None:
            doc.removeObject(link.Name)
