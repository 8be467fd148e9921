"""The table of commands. A new command is one more row."""

from __future__ import annotations

import FreeCADGui as Gui

from WaveguideRouter.gui import recording
from WaveguideRouter.gui.commands import exchange, hardware
from WaveguideRouter.gui.commands.command import PREFIX, Command, DropDown
from WaveguideRouter.gui.commands.simple import (
    edit_settings,
    on_selection,
    show_harness_table,
    toggle_cells,
)
from WaveguideRouter.gui.editors.catalogue import CatalogueEditor
from WaveguideRouter.gui.panels.check import CheckPanel
from WaveguideRouter.gui.panels.corridor import CorridorPanel
from WaveguideRouter.gui.panels.harness import connect_ports, toggle_lock
from WaveguideRouter.gui.panels.inline_parts import edit_inline_parts
from WaveguideRouter.gui.panels.layout import LayoutPanel
from WaveguideRouter.gui.panels.matching import MatchPanel, MatchPhasePanel
from WaveguideRouter.gui.panels.port import add_ports, find_all_ports
from WaveguideRouter.gui.panels.route import RoutePanel
from WaveguideRouter.gui.panels.route_all import RouteAllPanel
from WaveguideRouter.gui.panels.signal import SignalPanel
from WaveguideRouter.gui.panels.steering import AlternativesPanel, MoveUnitPanel, PinPanel
from WaveguideRouter.gui.panels.wall import add_wall
from WaveguideRouter.gui.panels.waypoints import edit_waypoints
from WaveguideRouter.gui.scene.framing import frame_example
from WaveguideRouter.gui.selection import picked_waveguide, picked_waveguides, picks

# Groups, with a separator between them. The menu lists the commands of these drop-downs one by one.
COMMANDS: tuple[tuple[Command | DropDown, ...], ...] = (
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
            add_wall,
        ),
        Command(
            "Route",
            "route",
            "Route",
            "Route a waveguide between two ports or faces, or route the selected waveguide again",
            lambda doc: RoutePanel(doc).show(picks()),
        ),
    ),
    (
        Command(
            "Waypoints",
            "waypoints",
            "Waypoints",
            "Add, drag, reorder and delete the places that the selected waveguide passes through",
            edit_waypoints,
        ),
        Command(
            "Alternatives",
            "alternatives",
            "Alternatives",
            "Step through the best different routes of the selected waveguide",
            lambda _: AlternativesPanel(picked_waveguide()).run(),
        ),
        DropDown(
            "Changes",
            "Change a Route",
            "Pins, in-line parts, corridors and locks",
            (
                Command(
                    "Pin",
                    "pin",
                    "Pin Straight",
                    "Set the length of a straight, and refit the others; or free it again",
                    lambda _: PinPanel(picked_waveguide()).run(picks()),
                ),
                Command(
                    "InlineParts",
                    "inline-part",
                    "In-line Parts",
                    "Choose the parts in the selected waveguides, or make a solid into a part",
                    edit_inline_parts,
                ),
                Command(
                    "RouteAlong",
                    "corridor",
                    "Route Along Corridor",
                    "Lead the selected waveguides side by side along the selected sketch or wire",
                    lambda doc: CorridorPanel(doc).run(),
                ),
                Command(
                    "MoveUnit",
                    "move-unit",
                    "Move Unit to Fit",
                    "Show how far the selected waveguide ends from its ports, and move a unit",
                    lambda _: MoveUnitPanel(picked_waveguide()).run(),
                ),
                Command(
                    "Lock",
                    "waveguide-locked",
                    "Lock or Unlock",
                    "Keep the selected waveguides as they are, or free them again",
                    toggle_lock,
                ),
                Command(
                    "RerouteAll",
                    "reroute-all",
                    "Reroute All",
                    "Route all waveguides again, except the locked ones",
                    lambda doc: RouteAllPanel(doc, anew=True).run(),
                ),
            ),
        ),
        Command(
            "Check",
            "check",
            "Check",
            "Test every rule on the document as it is now, and list what is wrong",
            lambda doc: CheckPanel(doc).run(),
        ),
    ),
    (
        Command(
            "Connect",
            "connect",
            "Connect",
            "Join two ports or faces by a thin line, to be routed later",
            lambda doc: connect_ports(doc, picks()),
        ),
        Command(
            "RouteAll",
            "route-all",
            "Route All",
            "Route all waveguides together, keeping those that are valid",
            lambda doc: RouteAllPanel(doc).run(),
        ),
        Command(
            "OptimiseLayout",
            "layout",
            "Optimise Layout",
            "Swap ports and move units, so that the harness costs less",
            lambda doc: LayoutPanel(doc).run(picks()),
        ),
        DropDown(
            "Signal",
            "Signal",
            "Plots, matched lengths and phases, and field directions",
            (
                Command(
                    "PlotSignal",
                    "signal",
                    "Plot Signal",
                    "Plot return loss, insertion loss, phase and delay of the selection, or of all",
                    lambda doc: SignalPanel(doc, picked_waveguides()).show(),
                ),
                Command(
                    "MatchLengths",
                    "match-lengths",
                    "Match Lengths",
                    "Make the selected waveguides equally long, and keep them so",
                    lambda doc: MatchPanel(doc).show(),
                ),
                Command(
                    "MatchPhase",
                    "match-phase",
                    "Match Phase",
                    "Make the selected waveguides agree in phase over the band, and keep them so",
                    lambda doc: MatchPhasePanel(doc).show(),
                ),
                Command(
                    "FlipField",
                    "flip-field",
                    "Flip Field",
                    "Reverse the direction of the electric field at the selected ports",
                    on_selection("flip_field"),
                ),
            ),
        ),
        Command(
            "HarnessTable",
            "harness-table",
            "Harness Table",
            "List every waveguide with its status, length, cost and signal",
            show_harness_table,
        ),
        Command(
            "Hardware",
            "hardware",
            "Flanges and Brackets",
            "Fit flanges and brackets to every waveguide from now on, or remove them",
            hardware.toggle_hardware,
        ),
    ),
    (
        DropDown(
            "Obstacles",
            "Obstacles",
            "What waveguides must avoid, and the room that is left",
            (
                Command(
                    "Exclude",
                    "exclude",
                    "Exclude from Obstacles",
                    "Let waveguides pass through the selected objects",
                    on_selection("exclude"),
                ),
                Command(
                    "KeepOut",
                    "keep-out",
                    "Add Keep-Out",
                    "Keep waveguides out of the selected solids, even while they are hidden",
                    on_selection("keep_out"),
                ),
                Command(
                    "ResetObstacles",
                    "reset-obstacles",
                    "Reset Obstacles",
                    "Make the selected objects ordinary obstacles again",
                    on_selection("reset_obstacles"),
                ),
                Command(
                    "ShowCells",
                    "cells",
                    "Show Cells",
                    "Show or hide the cells of free space, which only the published methods use",
                    toggle_cells,
                ),
            ),
        ),
        Command(
            "Catalogue",
            "catalogue",
            "Catalogue and Rules",
            "Edit, import or export this document's gauges, bends, costs, flanges and rules",
            lambda doc: CatalogueEditor(doc).show(),
        ),
        Command(
            "Settings",
            "settings",
            "Routing Settings",
            "Show this document's clearance and other rules in the property editor",
            edit_settings,
            on_toolbar=False,
        ),
        Command(
            "OpenExample",
            "example",
            "Open Example",
            "Open a small payload with its ports connected, ready to route",
            lambda _: frame_example(recording.call("open_example")),
            needs_document=False,
        ),
        Command(
            "OpenBareExample",
            "example-bare",
            "Open Bare Example",
            "Open the example's equipment without walls or ports, as the tutorial starts from it",
            lambda _: frame_example(recording.call("open_example", bare=True)),
            needs_document=False,
            on_toolbar=False,
        ),
    ),
)


FILES = DropDown(
    "Files",
    "Import and Export",
    "Connection lists, port tables, and problem and result files",
    (
        Command(
            "ImportConnections",
            "import-connections",
            "Import Connections…",
            "Add the connections of a CSV or XLSX list",
            exchange.import_connections,
        ),
        Command(
            "ExportConnections",
            "export-connections",
            "Export Connections…",
            "Save all connections as a CSV or XLSX list",
            exchange.exporter("export_connections", "Export connections", exchange.NEW_LISTS),
        ),
        Command(
            "ImportPorts",
            "import-ports",
            "Import Ports…",
            "Add the ports of a CSV or XLSX table",
            exchange.import_ports,
        ),
        Command(
            "ExportPorts",
            "export-ports",
            "Export Ports…",
            "Save all ports as a CSV or XLSX table",
            exchange.exporter("export_ports", "Export ports", exchange.NEW_LISTS),
        ),
        Command(
            "ImportProblem",
            "import-problem",
            "Import Problem…",
            "Open a problem file as a new document",
            exchange.import_problem,
            needs_document=False,
        ),
        Command(
            "ExportProblem",
            "export-problem",
            "Export Problem…",
            "Save the document as a problem file, to route it on the command line",
            exchange.export_problem,
        ),
        Command(
            "ImportResult",
            "import-result",
            "Import Result…",
            "Check the routes of a result file, and place those that are valid",
            exchange.import_result,
        ),
    ),
)


OUTPUTS = DropDown(
    "Outputs",
    "Fabrication",
    "The report, the parts list, STEP files and drawings",
    (
        Command(
            "ExportReport",
            "report",
            "Export Report…",
            "Save the HTML report, the parts list, the bend tables and the Touchstone files",
            hardware.export_report,
        ),
        Command(
            "PartsList",
            "parts-list",
            "Parts List",
            "List equal parts and brackets in a spreadsheet",
            hardware.parts_list,
        ),
        Command(
            "ExportStep",
            "export-step",
            "Export STEP…",
            "Save each part and bracket, and their assembly, as STEP files",
            hardware.export_step,
        ),
        Command(
            "MakeDrawings",
            "drawings",
            "Make Drawings",
            "Make a dimensioned sheet for each part of the selected waveguides, or of all",
            hardware.make_drawings,
        ),
    ),
)


def add_commands() -> tuple[list[str], list[str]]:
    """Register the commands, and return the entries of the toolbar and of the menu."""
    toolbar, menu = [], []
    for group in COMMANDS:
        toolbar += ["Separator", *(_added(each) for each in group if each.on_toolbar)]
        own = (c for each in group for c in getattr(each, "commands", [each]))
        menu += ["Separator", *map(_added, own)]
    outputs = [_added(FILES), _added(OUTPUTS)]
    return [*toolbar[1:], *outputs], [*menu[1:], *outputs]


def _added(command: Command | DropDown) -> str:
    for each in getattr(command, "commands", ()):
        _added(each)
    if PREFIX + command.name not in Gui.listCommands():
        Gui.addCommand(PREFIX + command.name, command)
    return PREFIX + command.name
