"""View providers: how each kind of object looks in the tree and in the 3D view.

PART OF THE FILE FORMAT: a saved document names this module and its classes. Never rename them.
"""

from __future__ import annotations

import zipfile
from contextlib import suppress
from typing import Any, ClassVar
from xml.etree import ElementTree

import FreeCADGui as Gui
import numpy as np

from WaveguideRouter.document.feature import Stateless, role_of
from WaveguideRouter.document.geometry.solids import SHORTEST
from WaveguideRouter.document.objects.waveguide import (
    OUT_OF_DATE,
    ROUTED,
    UNROUTED,
    is_waiting,
    pins_of,
    route_of,
)
from WaveguideRouter.document.objects.waypoint import own_waypoints
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.gui.background_routing import follow_in_background
from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.qt import QtCore, QtGui
from WaveguideRouter.gui.scene.colours import CELL_EDGE, FAINT
from WaveguideRouter.gui.scene.notice import show_notices
from WaveguideRouter.gui.transforming import preview_drags
from WaveguideRouter.model.route import Route

GOLD, GOLD_EDGE = (0.95, 0.68, 0.2), (0.35, 0.22, 0.03)
CYAN, RED = (0.1, 0.72, 0.92), (0.95, 0.1, 0.1)
MAGENTA, GREEN = (0.85, 0.1, 0.65), (0.15, 0.75, 0.3)
# The colour and width of a waveguide's lines, and its transparency.
STATUS_LOOKS = {ROUTED: (GOLD_EDGE, 1, 0), UNROUTED: (MAGENTA, 1.5, 0), OUT_OF_DATE: (RED, 3, 60)}
LOCKED_LOOK = (0.05, 0.15, 0.5), 2, 0
WAITING_LOOK = FAINT, 2.5, 60  # nothing is known to be wrong yet
PINNED, CUSTOM = (0.25, 0.5, 0.95), (0.65, 0.25, 0.9)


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

    def doubleClicked(self, view: Any) -> bool:
        return _run_command("AddPort", view.Object)

    def setupContextMenu(self, view: Any, menu: Any) -> None:
        action = menu.addAction(QtGui.QIcon(icon("flip-field")), tr("Flip Field"))
        action.triggered.connect(lambda *_: _run_command("FlipField", view.Object))


class WallView(View):
    ICON = "wall"
    LOOK: ClassVar = {"LineColor": CYAN, "LineWidth": 1, "PointSize": 1, "DrawStyle": "Dashed"}

    def attach(self, view: Any) -> None:
        """The outline crosses the equipment on the screen, and must not take its clicks."""
        from pivy import coin

        super().attach(view)
        style = coin.SoPickStyle()
        style.style = coin.SoPickStyle.UNPICKABLE
        style.setOverride(True)
        view.RootNode.insertChild(style, 0)

    def doubleClicked(self, view: Any) -> bool:
        return _run_command("AddWall", view.Object)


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
    ICON_PROPERTIES = ("Message", "Warnings", "Status", "Locked", "Pins", "CustomBends")
    dots: Any = None

    def attach(self, view: Any) -> None:
        super().attach(view)
        if self.obj.Document.Restoring and getattr(self.obj, "CustomBends", 0):
            QtCore.QTimer.singleShot(0, lambda: self._show_marks_again(view))

    def icon_name(self) -> str:
        return waveguide_icon(self.obj)

    def updateData(self, obj: Any, name: str) -> None:
        super().updateData(obj, name)
        if name in ("Status", "Locked", "Message") and obj.ViewObject:
            self.show_status(obj.ViewObject)
        if name in ("Shape", "Route", "Pins") and obj.ViewObject and not obj.Document.Restoring:
            self.show_marks(obj.ViewObject)

    def _show_marks_again(self, view: Any) -> None:
        """FreeCAD paints every face in a new colour after it has told of it."""
        with suppress(ReferenceError, RuntimeError):  # deleted meanwhile
            self.show_marks(view)

    def show_marks(self, view: Any) -> None:
        """Pinned straights and custom bends have colours of their own."""
        guide = view.Object
        if not hasattr(guide, "Stamp") or (route := route_of(guide)) is None:
            return
        self._show_dots(view, route)
        marks = {2 * k: PINNED for k in pins_of(guide)}
        marks |= {2 * k + 1: CUSTOM for k, bend in enumerate(route.bends) if bend.custom}
        if not marks and len(view.DiffuseColor) <= 1:
            return
        own, alpha = own_colour(view.ShapeColor, *view.DiffuseColor), view.DiffuseColor[0][3]
        drawn = [k for k, piece in enumerate(route.pieces) if piece.true_length > SHORTEST]
        pairs = zip(drawn, guide.Shape.Solids, strict=False)
        colours = [(*marks.get(k, own), alpha) for k, solid in pairs for _ in solid.Faces]
        colours = colours if marks and colours else [(*own, alpha)]
        # Painting anew would mark a document that was just opened as changed.
        if len(colours) != len(now := view.DiffuseColor) or not np.allclose(
            colours, now, atol=0.01
        ):
            view.DiffuseColor = colours

    def _show_dots(self, view: Any, route: Route) -> None:
        """A bend of a few degrees is too short to show its colour."""
        from pivy import coin

        from WaveguideRouter.gui.scene.overlay import coordinates, flat_style

        if self.dots is not None:
            view.RootNode.removeChild(self.dots)
            self.dots = None
        corners = [route.corners[k + 1] for k, bend in enumerate(route.bends) if bend.custom]
        if corners and view.Visibility:
            self.dots, dots, style = coin.SoAnnotation(), flat_style(CUSTOM, 1), coin.SoDrawStyle()
            style.pointSize = 12
            for child in (style, coordinates(corners), coin.SoPointSet()):
                dots.addChild(child)
            self.dots.addChild(dots)
            view.RootNode.addChild(self.dots)

    def show_status(self, view: Any) -> None:
        """The face colour is left to the user."""
        status = getattr(view.Object, "Status", UNROUTED)
        colour, width, transparency = STATUS_LOOKS.get(status, STATUS_LOOKS[ROUTED])
        if getattr(view.Object, "Locked", False) and status == ROUTED:
            colour, width, transparency = LOCKED_LOOK
        if status == OUT_OF_DATE and is_waiting(view.Object):
            colour, width, transparency = WAITING_LOOK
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
        guide = view.Object
        marked = getattr(guide, "Pins", "") or getattr(guide, "CustomBends", 0)
        if marked and name in ("ShapeColor", "ShapeAppearance", "Visibility"):
            QtCore.QTimer.singleShot(0, lambda: self._show_marks_again(view))
        if name == "Visibility" and not guide.Document.Restoring:
            for obj in (*getattr(guide, "Hardware", ()), *getattr(guide, "Waypoints", ())):
                if obj.Visibility != view.Visibility:
                    obj.Visibility = view.Visibility

    def claimChildren(self) -> list[Any]:
        lists = (
            getattr(self.obj, name, ()) for name in ("Waypoints", "PartLinks", "Hardware", "Pieces")
        )
        return [child for children in lists for child in children]

    def onDelete(self, view: Any, elements: Any) -> bool:
        guide = view.Object
        for waypoint in own_waypoints(guide):
            guide.Document.removeObject(waypoint.Name)
        for piece in (*guide.Pieces, *guide.Spares, *guide.Hardware, *guide.PartLinks):
            if piece.Waveguide == guide:
                guide.Document.removeObject(piece.Name)
        return True


def own_colour(*colours: tuple[float, ...]) -> tuple[float, ...]:
    """The first that is no mark. From FreeCAD 1.0 on, `ShapeColor` is that of the first face."""
    for colour in colours:
        if not any(np.allclose(colour[:3], mark, atol=0.01) for mark in (PINNED, CUSTOM)):
            return colour[:3]
    return GOLD


def waveguide_icon(guide: Any) -> str:
    if getattr(guide, "Message", ""):
        return "waveguide-unrouted" if is_waiting(guide) else "waveguide-fault"
    if getattr(guide, "Status", "") == UNROUTED:
        return "waveguide-unrouted"
    if getattr(guide, "Warnings", ""):
        return "waveguide-warning"
    if getattr(guide, "Locked", False):
        return "waveguide-locked"
    if getattr(guide, "CustomBends", 0):
        return "waveguide-custom"
    return "waveguide-pinned" if getattr(guide, "Pins", "") else "waveguide"


class PartLinkView(View):
    ICON = "inline-part"


class PieceView(NodeView):
    ICON = "straight"
    ICON_PROPERTIES = ("Kind", "Pinned", "Custom")

    def icon_name(self) -> str:
        if getattr(self.obj, "Pinned", False):
            return "pin"
        if getattr(self.obj, "Custom", False):
            return "bend-custom"
        names = {"H": "bend", "E": "bend", "twist": "twist", "part": "inline-part"}
        return names.get(getattr(self.obj, "Kind", ""), self.ICON)

    def updateData(self, obj: Any, name: str) -> None:
        super().updateData(obj, name)
        if name == "Kind" and obj.ViewObject and obj.ViewObject.ShowInTree != bool(obj.Kind):
            obj.ViewObject.ShowInTree = bool(obj.Kind)

    def doubleClicked(self, view: Any) -> bool:
        return view.Object.Kind != "straight" or _run_command("Pin", view.Object)

    def canAddToSceneGraph(self) -> bool:
        """It draws nothing, but would be visited for every frame."""
        return False

    def onDelete(self, view: Any, elements: Any) -> bool:
        """A piece goes only with its waveguide."""
        return view.Object.Waveguide is None


class WaypointView(View):
    ICON = "waypoint"
    LOOK: ClassVar = {
        "ShapeColor": GREEN,
        "LineColor": (0.0, 0.3, 0.1),
        "LineWidth": 2,
        "PointSize": 1,
    }

    def doubleClicked(self, view: Any) -> bool:
        return _run_command("Waypoints", view.Object)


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

    def attach(self, view: Any) -> None:
        from WaveguideRouter.gui.tabs import close_tabs_with_their_pages

        super().attach(view)
        close_tabs_with_their_pages()


class CellsView(NodeView):
    ICON = "cells"

    def attach(self, view: Any) -> None:
        super().attach(view)
        self.updateData(self.obj, "Loops")

    def updateData(self, obj: Any, name: str) -> None:
        from pivy import coin

        from WaveguideRouter.gui.scene.overlay import coordinates, flat_style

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
        node = flat_style(CELL_EDGE, 1)
        for child in (coordinates(points), edges, tint, faces):
            node.addChild(child)
        self.node.addChild(node)


VIEWS: dict[str | None, type[View]] = {
    "Brackets": BracketsView,
    "Cells": CellsView,
    "DrawnPart": DrawnPartView,
    "Flanges": FlangesView,
    "PartLink": PartLinkView,
    "Piece": PieceView,
    "Port": PortView,
    "Settings": SettingsView,
    "Wall": WallView,
    "Waveguide": WaveguideView,
    "Waypoint": WaypointView,
}


def _run_command(name: str, obj: Any) -> bool:
    """Later, since FreeCAD holds an undo step open during a double click."""

    def run() -> None:
        Gui.activateWorkbench("WaveguideRouterWorkbench")
        Gui.Selection.clearSelection()
        Gui.Selection.addSelection(obj)
        Gui.runCommand(f"WaveguideRouter_{name}")

    if not Gui.Control.activeDialog():
        QtCore.QTimer.singleShot(0, run)
    return True


def attach_view(obj: Any) -> None:
    """For new objects, and for those of a document that was saved without a GUI."""
    follow_in_background()
    preview_drags()
    show_notices()
    view = obj.ViewObject
    if view is not None and not isinstance(view.Proxy, View):
        kind = VIEWS[role_of(obj)]
        view.Proxy = kind()
        for name, value in kind.LOOK.items():
            setattr(view, name, value)
        if kind is WaveguideView:
            view.Proxy.show_status(view)
            view.Proxy.show_marks(view)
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
