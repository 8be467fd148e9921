"""Add Wall: a flat face, and the depth of its layer."""

from __future__ import annotations

from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document.geometry.solids import layer_lines
from WaveguideRouter.document.objects.wall import layer_above, wall_face
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.fields import NumberField
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.panels.panel import Panel
from WaveguideRouter.gui.selection import Pick
from WaveguideRouter.model.errors import InputError


class WallPanel(Panel):
    def __init__(self, doc: Any) -> None:
        super().__init__(doc, tr("Add wall"), "add-wall")
        self.pick: Pick | None = None
        self.depth = NumberField("Length", tr("Depth"), self._preview)
        self.depth.set(preference("WallDepth"))
        self.depth.widget.setToolTip(tr("How far from the wall a bracket reaches"))
        self.rows.addRow(tr("Depth"), self.depth.widget)
        self.say(tr("Pick the flat face of a panel in the 3D view."))

    def picked(self, pick: Pick) -> None:
        wall_face(pick.root, pick.sub)
        self.pick = pick
        self._preview()

    def apply(self) -> None:
        if self.pick is None:
            raise InputError(tr("Pick the flat face of a panel in the 3D view."))
        recording.call("add_wall", self.pick.root, self.pick.sub, depth=self.depth.get())
        Gui.Selection.clearSelection()
        self.close()

    def _preview(self) -> None:
        if self.pick is not None:
            with reporting(self.warn):
                instance, element = wall_face(self.pick.root, self.pick.sub)
                self.overlay.show(layer_lines(layer_above(instance, element, self.depth.get())))
                text = "Waveguides will run in the layer above {name} {face}."
                self.say(tr(text, name=instance.label, face=element))
