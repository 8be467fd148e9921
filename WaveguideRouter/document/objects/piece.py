"""The Piece object: one straight, bend or twist under its waveguide in the tree.

The waveguide draws all its solids at once, since thousands of separately drawn objects would make
the view heavy. A piece holds the figures of its solid, and gives it to `Part.getShape`.
"""

from __future__ import annotations

import json
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.feature import EDITABLE, HIDDEN, READ_ONLY, Feature, Property, assign
from WaveguideRouter.document.geometry.placements import matrix_at
from WaveguideRouter.document.geometry.solids import SHORTEST
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.undo import may_remove
from WaveguideRouter.model.pieces import Bend, InlinePart
from WaveguideRouter.model.pieces import Piece as RoutePiece
from WaveguideRouter.model.route import Route

WITH_SHAPE = 2  # what FreeCAD asks of getSubObject


class Piece(Feature):
    ROLE = "Piece"
    TYPE = "App::FeaturePython"
    PROPERTIES = (
        Property("Kind", "String", "straight, H, E, twist, part or taper", mode=READ_ONLY),
        Property(
            "Length",
            "Length",
            "Along the middle of the guide; editing a straight's pins it",
            mode=READ_ONLY,
        ),
        Property("Pinned", "Bool", "Keep this length, and refit the other straights"),
        Property("Custom", "Bool", "Made to order: not from the catalogue", mode=READ_ONLY),
        Property("Message", "String", "Why its last edit was refused", mode=READ_ONLY),
        Property("Angle", "Angle", "Right-handed about the piece's own axis", mode=READ_ONLY),
        Property("Radius", "Length", "Of the middle of the guide", mode=READ_ONLY),
        Property("Start", "Placement", "The global frame at which it begins", mode=READ_ONLY),
        Property("Waveguide", "LinkHidden", "The waveguide that it is part of", mode=HIDDEN),
        Property("SolidIndex", "Integer", "Among the waveguide's solids, or -1", mode=HIDDEN),
    )

    def stand_by(self, obj: Any) -> str:
        """Empty one that is not needed, but may not be removed. Returns the list that keeps it."""
        assign(obj, Kind="", SolidIndex=-1)
        return "Spares"

    def getSubObject(
        self, obj: Any, sub: str, wanted: int, matrix: Any, transform: bool, depth: int
    ) -> Any:
        solid = solid_of(obj) if wanted == WITH_SHAPE and not sub else None
        if solid is None:
            return False  # leaves it to FreeCAD
        return obj, matrix, solid


def piece_number(guide: str, index: int) -> str:
    """As in the tree, "W1.3". `index` counts straights and bends together, from 0."""
    return f"{guide}.{index + 1}"


def piece_label(guide: str, index: int, piece: RoutePiece) -> str:
    name = piece.name if isinstance(piece, InlinePart) else tr(piece.TITLE)
    name = tr("custom {piece}", piece=name) if piece.custom else name
    return f"{piece_number(guide, index)} {name}"


def solid_of(piece: Any) -> Any | None:
    solids = piece.Waveguide.Shape.Solids if piece.Waveguide else []
    return solids[piece.SolidIndex] if 0 <= piece.SolidIndex < len(solids) else None


def update_pieces(guide: Any, route: Route | None) -> None:
    """Make the waveguide's pieces those of the route, reusing the objects that it has."""
    doc = guide.Document
    placed = list(route.placed_pieces()) if route and guide.ListPieces else []
    # A copy of a waveguide may still list the pieces of the original.
    pool = [piece for piece in (*guide.Pieces, *guide.Spares) if piece.Waveguide in (guide, None)]
    while len(pool) < len(placed):
        pool.append(Piece.create(doc, name=f"{guide.Name}_Piece{len(pool) + 1}"))
    solids, pins = 0, dict(json.loads(guide.Pins or "[]"))
    for number, (obj, (piece, point, frame)) in enumerate(zip(pool, placed, strict=False), 1):
        bend = isinstance(piece, Bend)
        has_solid = piece.true_length > SHORTEST
        assign(
            obj,
            Label=piece_label(guide.Label, number - 1, piece),
            Pinned=not bend and number // 2 in pins,
            Custom=piece.custom,
            Message="",
            Kind=piece.kind,
            Length=float(piece.true_length),
            Angle=float(piece.angle),
            Radius=float(piece.radius),
            Start=App.Placement(matrix_at(point, frame)),
            Waveguide=guide,
            SolidIndex=solids if has_solid else -1,
        )
        solids += has_solid
        obj.setEditorMode("Length", READ_ONLY if bend else EDITABLE)
        obj.setEditorMode("Pinned", HIDDEN if bend else EDITABLE)
        obj.setEditorMode("Custom", READ_ONLY if bend else HIDDEN)
        obj.setEditorMode("Angle", READ_ONLY if piece.angle else HIDDEN)
        obj.setEditorMode("Radius", READ_ONLY if piece.radius else HIDDEN)
    spares = pool[len(placed) :]
    waiting = not may_remove(doc)
    assign(guide, Pieces=pool[: len(placed)], Spares=spares if waiting else [])
    for obj in spares:
        if waiting:
            obj.Proxy.stand_by(obj)
        else:
            doc.removeObject(obj.Name)


def mend_pieces(guide: Any, route: Route | None) -> None:
    """After the waveguide was renamed, a piece deleted, or `ListPieces` switched."""
    pieces = guide.Pieces
    renamed = pieces and pieces[0].Label.rpartition(".")[0] != guide.Label
    if route and (renamed or len(pieces) != (len(route.pieces) if guide.ListPieces else 0)):
        update_pieces(guide, route)


def remove_orphans(doc: Any) -> None:
    """Remove the pieces of waveguides that were deleted."""
    for piece in Piece.all_in(doc):
        if piece.Waveguide is None and not piece.InList:
            doc.removeObject(piece.Name)
