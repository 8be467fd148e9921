"""Add Wall: a flat face, and the depth of its layer. The same panel edits a wall."""

from __future__ import annotations

from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document.geometry.solids import layer_lines
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.wall import Wall, layer_above, wall_face
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.inputs import NumberField
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.selection import Pick, picks
from WaveguideRouter.model.errors import InputError


def add_wall(doc: Any) -> None:
    chosen = picks()[-1:]
    WallPanel(doc, next((pick.obj for pick in chosen if Wall.describes(pick.obj)), None)).show(
        chosen
    )


class WallPanel(TaskPanel):
    def __init__(self, doc: Any, wall: Any = None) -> None:
        title = tr("Edit {name}", name=wall.Label) if wall else tr("Add wall")
        super().__init__(doc, title, "add-wall")
        self.edited: str = wall.Name if wall else ""
        self.pick: Pick | None = None
        self.depth = NumberField("Length", tr("Depth"), self._preview)
        self.depth.set(wall.Depth.Value if wall else preference("WallDepth"))
        self.depth.widget.setToolTip(tr("How far from the wall a bracket reaches"))
        self.rows.addRow(tr("Depth"), self.depth.widget)
        self.say(tr("Pick the flat face of a panel in the 3D view."))

    def picked(self, pick: Pick) -> None:
        if not self.edited:
            wall_face(pick.root, pick.sub)
            self.pick = pick
        self._preview()

    def apply(self) -> None:
        if self.edited:
            self._store(self._wall())
            self.close()
            return
        if self.pick is None:
            raise InputError(tr("Pick the flat face of a panel in the 3D view."))
        recording.call("add_wall", self.pick.root, self.pick.sub, depth=self.depth.get())
        Gui.Selection.clearSelection()
        self.close()

    def _wall(self) -> Any:
        if not Wall.describes(wall := self.doc.getObject(self.edited)):
            raise InputError(tr("The wall was deleted."))
        return wall

    def _store(self, wall: Any) -> None:
        if (depth := self.depth.get()) <= 0:
            raise InputError(tr("The depth of {name} must be above zero.", name=wall.Label))
        if depth != wall.Depth.Value:
            with transaction(self.doc, tr("Edit wall")):
                recording.assign(wall, Depth=depth)

    def _face(self) -> tuple[Any, str]:
        if self.pick is not None:
            return wall_face(self.pick.root, self.pick.sub)
        if (wall := self._wall()).Message:
            raise InputError(wall.Message)
        return carrier_of(wall), wall.Element

    def _preview(self) -> None:
        if self.pick is not None or self.edited:
            with reporting(self.warn):
                instance, element = self._face()
                self.overlay.show(layer_lines(layer_above(instance, element, self.depth.get())))
                text = "Waveguides will run in the layer above {name} {face}."
                self.say(tr(text, name=instance.label, face=element))
