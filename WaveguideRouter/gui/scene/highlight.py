"""Outlining the piece that is selected in the tree, since its waveguide draws it.

A selected waveguide that could not be routed shows its blockage.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.actions.checking import blockage_of
from WaveguideRouter.document.geometry.placements import points_of
from WaveguideRouter.document.objects.piece import Piece, solid_of
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.gui.scene.colours import SELECTED
from WaveguideRouter.gui.scene.overlay import Overlay
from WaveguideRouter.gui.scene.spotlight import show_blockage
from WaveguideRouter.gui.widgets import single_shot


class _Highlighter:
    def __init__(self) -> None:
        self.outlines: dict[tuple[str, str], Overlay] = {}
        self._due = single_shot(self._redraw)

    def addSelection(self, doc: str, name: str, *_: Any) -> None:
        obj = App.getDocument(doc).getObject(name)
        if Piece.describes(obj) and (solid := solid_of(obj)) is not None:
            self.removeSelection(doc, name)
            overlay = self.outlines[doc, name] = Overlay(obj.Document)
            overlay.show((points_of(edge.discretize(9)) for edge in solid.Edges), SELECTED)
        elif Waveguide.describes(obj) and obj.BlockedAt:
            self.removeSelection(doc, name)
            overlay = self.outlines[doc, name] = Overlay(obj.Document)
            show_blockage(overlay, obj.Document, *blockage_of(obj))

    def removeSelection(self, doc: str, name: str, *_: Any) -> None:
        if overlay := self.outlines.pop((doc, name), None):
            overlay.close()

    def clearSelection(self, *_: Any) -> None:
        while self.outlines:
            self.outlines.popitem()[1].close()

    setSelection = clearSelection

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in ("SolidsDigest", "SolidIndex", "BlockedAt"):
            self._due.start()

    def _redraw(self) -> None:
        self.clearSelection()
        for obj in Gui.Selection.getSelection("*"):
            self.addSelection(obj.Document.Name, obj.Name)


@cache
def highlight_pieces() -> _Highlighter:
    highlighter = _Highlighter()
    Gui.Selection.addObserver(highlighter)
    App.addDocumentObserver(highlighter)
    return highlighter
