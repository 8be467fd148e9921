"""The table of commands. A new command is one more row."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

from WaveguideRouter.document.cells import Cells
from WaveguideRouter.document.preferences import preference
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.catalogue_panel import CataloguePanel
from WaveguideRouter.gui.icons import icon
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.port_panel import add_ports, find_all_ports
from WaveguideRouter.gui.route_panel import RoutePanel
from WaveguideRouter.gui.selection import picked_objects, picks
from WaveguideRouter.gui.wall_panel import WallPanel

PREFIX = "WaveguideRouter_"
EXAMPLE_VIEW = App.Rotation(App.Vector(0, 0, 1), 22).multiply(App.Rotation(App.Vector(1, 0, 0), 46))


@dataclass(frozen=True)
class Command:
    name: str
    icon: str
    text: str
    tip: str
    run: Callable[[Any], object]  # is given the active document
    needs_document: bool = True
    on_toolbar: bool = True

    def GetResources(self) -> dict[str, str]:
        return {"Pixmap": icon(self.icon), "MenuText": tr(self.text), "ToolTip": tr(self.tip)}

    def IsActive(self) -> bool:
        ready = App.ActiveDocument is not None or not self.needs_document
        return ready and not Gui.Control.activeDialog()

    def Activated(self, index: int = 0) -> None:
        recording.begin()
        with reporting():
            self.run(App.ActiveDocument)


def _add_wall(doc: Any) -> None:
    panel = WallPanel(doc)
    panel.depth.setProperty("rawValue", preference("WallDepth"))
    panel.show(picks()[-1:])


def _toggle_cells(doc: Any) -> None:
    shown = any(obj.Visibility for obj in Cells.all_in(doc))
    recording.call("hide_cells" if shown else "show_cells", doc)


def frame_example(doc: Any) -> Any:
    view = Gui.getDocument(doc.Name).ActiveView
    view.setCameraOrientation(EXAMPLE_VIEW.Q)
    view.fitAll(0.8)
    return view


def _edit_settings(doc: Any) -> None:
    settings = recording.call("settings", doc)
    Gui.Selection.clearSelection()
    Gui.Selection.addSelection(settings)


def _on_selection(macro_call: str) -> Callable[[Any], object]:
    return lambda doc: recording.call(macro_call, *picked_objects())


# Groups, with a separator between them.
COMMANDS = (
    (
        Command(
            "AddPort",
            "add-port",
            "Add Port",
            "Add a port at the opening in the selected face, or on a face, edge, vertex or mesh",
            add_ports,
        ),
        Command(
            "FindPorts",
            "find-ports",
            "Find All Ports",
            "Add a port at every standard opening of the selected equipment",
            find_all_ports,
        ),
        Command(
            "AddWall",
            "add-wall",
            "Add Wall",
            "Make a flat face a wall that waveguides run along",
            _add_wall,
        ),
        Command(
            "Route",
            "route",
            "Route",
            "Route a waveguide between two ports, or route the selected waveguide anew",
            lambda doc: RoutePanel(doc).show(picks()),
        ),
    ),
    (
        Command(
            "Exclude",
            "exclude",
            "Exclude from Obstacles",
            "Let waveguides pass through the selected objects",
            _on_selection("exclude"),
        ),
        Command(
            "KeepOut",
            "keep-out",
            "Add Keep-Out",
            "Keep waveguides out of the selected solids, even while they are hidden",
            _on_selection("keep_out"),
        ),
        Command(
            "ResetObstacles",
            "reset-obstacles",
            "Reset Obstacles",
            "Make the selected objects ordinary obstacles again",
            _on_selection("reset_obstacles"),
            on_toolbar=False,
        ),
        Command(
            "ShowCells",
            "cells",
            "Show Cells",
            "Show or hide the free space in which the router looks for a way",
            _toggle_cells,
        ),
    ),
    (
        Command(
            "Catalogue",
            "catalogue",
            "Catalogue and Rules",
            "Edit, import or export this document's gauges, bends, costs, flanges and rules",
            lambda doc: CataloguePanel(doc).show(),
        ),
        Command(
            "Settings",
            "settings",
            "Routing Settings",
            "Show this document's clearance and other rules in the property editor",
            _edit_settings,
            on_toolbar=False,
        ),
        Command(
            "OpenExample",
            "example",
            "Open Example",
            "Open a panel with equipment and ports, ready to route",
            lambda _: frame_example(recording.call("open_example")),
            needs_document=False,
        ),
    ),
)


def add_commands() -> tuple[list[str], list[str]]:
    """Register the commands, and return the entries of the toolbar and of the menu."""
    toolbar, menu = [], []
    for group in COMMANDS:
        for command in group:
            Gui.addCommand(PREFIX + command.name, command)
        toolbar += ["Separator", *(PREFIX + each.name for each in group if each.on_toolbar)]
        menu += ["Separator", *(PREFIX + each.name for each in group)]
    return toolbar[1:], menu[1:]
