"""View providers: how each kind of object looks in the tree and in the 3D view."""

from __future__ import annotations

import zipfile
from typing import Any, ClassVar
from xml.etree import ElementTree

from WaveguideRouter.document.objects import Stateless, role_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.document.waveguide import OUT_OF_DATE, ROUTED, UNROUTED
from WaveguideRouter.gui.icons import icon

GOLD, GOLD_EDGE = (0.95, 0.68, 0.2), (0.35, 0.22, 0.03)
CYAN, RED = (0.1, 0.72, 0.92), (0.95, 0.1, 0.1)
MAGENTA = (0.85, 0.1, 0.65)
# The colour and width of a waveguide's lines, and its transparency.
STATUS_LOOKS = {ROUTED: (GOLD_EDGE, 1, 0), UNROUTED: (MAGENTA, 1.5, 0), OUT_OF_DATE: (RED, 3, 60)}


class View(Stateless):
    ICON: ClassVar[str]
    LOOK: ClassVar[dict[str, Any]] = {}  # view properties, set once
    ICON_PROPERTIES: ClassVar[tuple[str, ...]] = ("Message",)
    obj: Any = None

    def attach(self, view: Any) -> None:
        self.obj = view.Object

    def getIcon(self) -> str:
        return icon(self.icon_name())

    def icon_name(self) -> str:
        return f"{self.ICON}-fault" if getattr(self.obj, "Message", "") else self.ICON

    def updateData(self, obj: Any, name: str) -> None:
        if name in self.ICON_PROPERTIES and obj.ViewObject:
            obj.ViewObject.signalChangeIcon()

    def setEdit(self, view: Any, mode: int) -> bool:
        """No dragging by hand: these objects are placed by their equipment."""
        return False

    def doubleClicked(self, view: Any) -> bool:
        return True


class PortView(View):
    ICON = "port"
    LOOK: ClassVar = {
        "ShapeColor": CYAN,
        "LineColor": CYAN,
        "DisplayMode": "Shaded",
        "AngularDeflection": 90,
        "Deviation": 10,
    }


class WallView(View):
    ICON = "wall"
    LOOK: ClassVar = {"LineColor": CYAN, "LineWidth": 1, "PointSize": 1, "DrawStyle": "Dashed"}


class NodeView(View):
    """For objects without a shape. The tree would grey them out if they had no display mode."""

    def attach(self, view: Any) -> None:
        from pivy import coin

        super().attach(view)
        self.node = coin.SoSeparator()
        view.addDisplayMode(self.node, "Standard")

    def getDisplayModes(self, view: Any) -> list[str]:
        return ["Standard"]


class SettingsView(NodeView):
    ICON = "settings"


class WaveguideView(View):
    ICON = "waveguide"
    LOOK: ClassVar = {
        "ShapeColor": GOLD,
        "LineColor": GOLD_EDGE,
        "LineWidth": 1,
        "PointSize": 1,
        "AngularDeflection": 45,
    }
    ICON_PROPERTIES = ("Message", "Warnings", "Status", "Locked")

    def icon_name(self) -> str:
        return waveguide_icon(self.obj)

    def updateData(self, obj: Any, name: str) -> None:
        super().updateData(obj, name)
        if name == "Status" and obj.ViewObject:
            self.show_status(obj.ViewObject)

    def show_status(self, view: Any) -> None:
        """The face colour is left to the user."""
        colour, width, transparency = STATUS_LOOKS.get(view.Object.Status, STATUS_LOOKS[ROUTED])
        if view.LineWidth != width:
            view.LineColor, view.LineWidth = colour, width
            if view.Transparency != transparency:
                view.Transparency = transparency

    def doubleClicked(self, view: Any) -> bool:
        guide = view.Object
        if not guide.ListPieces:
            with transaction(guide.Document, tr("List pieces")):
                guide.ListPieces = True
        return True

    def onChanged(self, view: Any, name: str) -> None:
        if name == "Visibility" and not view.Object.Document.Restoring:
            for obj in getattr(view.Object, "Hardware", ()):
                if obj.Visibility != view.Visibility:
                    obj.Visibility = view.Visibility

    def claimChildren(self) -> list[Any]:
        return [*getattr(self.obj, "Hardware", ()), *getattr(self.obj, "Pieces", ())]

    def onDelete(self, view: Any, elements: Any) -> bool:
        guide = view.Object
        for piece in (*guide.Pieces, *guide.Spares, *guide.Hardware):
            if piece.Waveguide == guide:
                guide.Document.removeObject(piece.Name)
        return True


def waveguide_icon(guide: Any) -> str:
    if getattr(guide, "Message", ""):
        return "waveguide-fault"
    if getattr(guide, "Status", "") == UNROUTED:
        return "waveguide-unrouted"
    if getattr(guide, "Warnings", ""):
        return "waveguide-warning"
    return "waveguide-locked" if getattr(guide, "Locked", False) else "waveguide"


class PieceView(NodeView):
    ICON = "straight"
    ICON_PROPERTIES = ("Kind",)

    def icon_name(self) -> str:
        names = {"H": "bend", "E": "bend", "twist": "twist"}
        return names.get(getattr(self.obj, "Kind", ""), self.ICON)

    def updateData(self, obj: Any, name: str) -> None:
        super().updateData(obj, name)
        if name == "Kind" and obj.ViewObject and obj.ViewObject.ShowInTree != bool(obj.Kind):
            obj.ViewObject.ShowInTree = bool(obj.Kind)

    def canAddToSceneGraph(self) -> bool:
        """It draws nothing, but would be visited for every frame."""
        return False

    def onDelete(self, view: Any, elements: Any) -> bool:
        """A piece goes only with its waveguide."""
        return view.Object.Waveguide is None


class FlangesView(View):
    ICON = "flanges"
    LOOK: ClassVar = {**WaveguideView.LOOK, "ShapeColor": (0.8, 0.5, 0.16)}

    def updateData(self, obj: Any, name: str) -> None:
        if name == "Count" and obj.ViewObject and obj.ViewObject.ShowInTree != bool(obj.Count):
            obj.ViewObject.ShowInTree = bool(obj.Count)

    def onDelete(self, view: Any, elements: Any) -> bool:
        """They go only with their waveguide, or when they are switched off."""
        return view.Object.Waveguide is None


class BracketsView(FlangesView):
    ICON = "brackets"
    LOOK: ClassVar = {"ShapeColor": (0.55, 0.6, 0.66), "LineWidth": 1, "PointSize": 1}


class DrawnPartView(View):
    ICON = "waveguide"
    LOOK: ClassVar = WaveguideView.LOOK


class CellsView(NodeView):
    ICON = "cells"

    def attach(self, view: Any) -> None:
        super().attach(view)
        self.updateData(self.obj, "Loops")

    def updateData(self, obj: Any, name: str) -> None:
        from pivy import coin

        from WaveguideRouter.gui.overlay import coordinates, flat_style

        if name not in ("Points", "Loops") or not hasattr(self, "node"):
            return
        self.node.removeAllChildren()
        loops, points = getattr(obj, "Loops", []), getattr(obj, "Points", [])
        if not loops or max(loops) >= len(points):
            return
        closed, first = [], loops[0]
        for index, following in zip(loops, [*loops[1:], -1], strict=True):
            closed += [index] if index >= 0 else [first, -1]
            first = first if index >= 0 else following
        edges, faces, tint = coin.SoIndexedLineSet(), coin.SoIndexedFaceSet(), coin.SoMaterial()
        edges.coordIndex.setValues(0, len(closed), closed)
        faces.coordIndex.setValues(0, len(loops), loops)
        tint.diffuseColor, tint.transparency = CYAN, 0.96
        node = flat_style((0.0, 0.35, 0.6), 1)
        for child in (coordinates(points), edges, tint, faces):
            node.addChild(child)
        self.node.addChild(node)


VIEWS: dict[str | None, type[View]] = {
    "Brackets": BracketsView,
    "Cells": CellsView,
    "DrawnPart": DrawnPartView,
    "Flanges": FlangesView,
    "Piece": PieceView,
    "Port": PortView,
    "Settings": SettingsView,
    "Wall": WallView,
    "Waveguide": WaveguideView,
}


def attach_view(obj: Any) -> None:
    """For new objects, and for those of a document that was saved without a GUI."""
    view = obj.ViewObject
    if view is not None and not isinstance(view.Proxy, View):
        kind = VIEWS[role_of(obj)]
        view.Proxy = kind()
        for name, value in kind.LOOK.items():
            setattr(view, name, value)
        if kind is WaveguideView:
            view.Proxy.show_status(view)
        if kind is SettingsView and obj.Document.Restoring:
            _show_as_saved(obj.Document)


def _show_as_saved(doc: Any) -> None:
    """FreeCAD hides all of a document that was saved without a GUI, and hidden is no obstacle."""
    if not zipfile.is_zipfile(doc.FileName):
        return
    with zipfile.ZipFile(doc.FileName) as archive:
        if "GuiDocument.xml" in archive.namelist():
            return
        saved = ElementTree.fromstring(archive.read("Document.xml"))
    for entry in saved.iterfind("ObjectData/Object"):
        shown = entry.find("Properties/Property[@name='Visibility']/Bool[@value='true']")
        if shown is not None and (obj := doc.getObject(entry.get("name"))):
            obj.Visibility = obj.ViewObject.Visibility = True
