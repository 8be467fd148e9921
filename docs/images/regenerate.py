"""Takes every picture of the manual in the real GUI of FreeCAD 1.1: `make pictures`.

It follows the tutorial click by click with the mouse, so it fails where the tutorial no longer
holds. An argument names another folder for the pictures.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

import WaveguideRouter as wr
from tests.document.sheets import assert_dimensions_on_their_features
from tests.gui.driving import Button, click_at, complaints, finish_jobs, mouse, pixel_of, settle
from tests.gui.pointing import (
    choose_workbench,
    click,
    click_in_panel,
    click_menu,
    click_menu_and_choose,
    click_row,
    click_tool,
    visible,
)
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.scene.framing import frame_example
from WaveguideRouter.paths import RESOURCES

FOLDER = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parent
window = Gui.getMainWindow()


def set_the_stage():
    preferences = App.ParamGet("User parameter:BaseApp/Preferences/View")
    preferences.SetBool("EnablePreselection", False)
    preferences.SetInt("AntiAliasing", 3)
    window.setGeometry(0, 0, 1440, 900)
    window.activateWindow()
    settle(0.5)


def shoot(name, widget=window):
    """In 256 colours to keep the file small."""
    assert complaints() == []
    mouse("mousemove", 1599, 999)  # or a tip would show
    settle(0.6)
    file = FOLDER / f"{name}.png"
    if widget is window:  # only the screen has the 3D view
        source = ["import", "-window", "root", "-crop", f"{window.width()}x{window.height()}+0+0"]
    else:  # without what lies over it
        widget.grab().save(str(file))
        source = ["convert", file]
    options = ["+repage", "+dither", "-colors", "256", "-strip"]
    subprocess.run([*source, *options, f"PNG8:{file}"], check=True)


def drag(start, end):
    mouse("mousemove", *pixel_of(start), "mousedown", 1)
    for step in range(1, 6):
        settle(0.2)
        mouse("mousemove", *pixel_of(start + (end - start) * (step / 5)))
    settle(0.5)
    mouse("mouseup", 1)
    settle(0.3)
    finish_jobs()


def open_the_equipment():
    choose_workbench("Waveguide Router")
    finish_jobs()
    click_menu("Waveguides", "Open Bare Example")


def first_waveguide(doc):
    for name, point in (("Deck", (640, 330, 0)), ("NorthPanel", (300, 600, 400))):
        click_at(point)
        click_tool("Add Wall")
        if name == "Deck":
            shoot("tutorial-wall")
        click_in_panel(Button.Ok)

    click_tool("Add Port")
    click_at((237, 60, 45))
    assert "Found an opening" in TaskPanel.current.message.text()
    shoot("tutorial-port")
    click_in_panel(Button.Ok)
    click_row("Switch 2")
    click_tool("Find All Ports")

    click_tool("Route")
    click_at((237, 60, 45))
    click_at((480, 134, 45))
    finish_jobs()
    assert (doc.Waveguide.Bends, doc.Waveguide.To.Label) == (1, "Switch 2 J2")
    click_row("Waveguides", "W1", doc.Waveguide.Pieces[1].Label)
    shoot("tutorial-route")


def steering(doc):
    length = doc.Waveguide.Length.Value
    click_row("Switch 2")
    click_row("Placement", "Position", "x", column=1)
    mouse("key", "ctrl+a", "5", "4", "0", "Return")
    settle(1)
    finish_jobs()
    assert doc.Switch2.Placement.Base.x == 540
    assert (doc.Waveguide.Status, doc.Waveguide.Bends) == ("Routed", 1)
    assert doc.Waveguide.Length.Value > length

    click_row("W1")
    click_tool("Waypoints")
    click_at((380, 60, 37))
    finish_jobs()
    handle = App.Vector(*TaskPanel.current.dragger.tip(2)) - App.Vector(0, 0, 20)
    drag(handle, handle + App.Vector(0, 0, 80))
    assert doc.Waveguide.Bends > 1
    shoot("tutorial-waypoint")
    click_in_panel(Button.Close)


def harness(doc):
    click_menu("Edit", "Select All")
    click_tool("Find All Ports")
    click_tool("Connect")
    click_at((237, 320, 45))
    click_at((400, 364, 45))
    click_in_panel(Button.Close)
    assert len(wr.harness_table(doc)) == 2
    file = RESOURCES / "examples" / "connections.csv"
    click_menu_and_choose(file, "Waveguides", "Import and Export", "Import Connections")
    assert len(wr.harness_table(doc)) == 10
    shoot("tutorial-connections")

    steered = doc.Waveguide.Route
    click_tool("Route All")
    assert doc.Waveguide.Route == steered
    click_tool("Flanges and Brackets")
    click_tool("Check")
    assert TaskPanel.current.message.text() == "All rules hold."
    shoot("tutorial-check")
    click_in_panel(Button.Close)


def outputs(doc):
    with tempfile.TemporaryDirectory() as folder:
        for command, file in (("Export Report", "report.html"), ("Export STEP", "assembly.step")):
            click_menu_and_choose(folder, "Waveguides", "Fabrication", command)
            assert Path(folder, file).is_file()
    click_row("W1")
    click_menu("Waveguides", "Fabrication", "Make Drawings")
    assert_dimensions_on_their_features(*doc.findObjects("TechDraw::DrawPage"), doc.Waveguide)
    shoot("drawing", window.findChild(QtWidgets.QMdiArea).activeSubWindow().widget())
    click_tool("Catalogue and Rules")
    (editor,) = visible(QtWidgets.QDialog)
    shoot("catalogue", editor)
    editor.reject()


def matching_phase(doc):
    window.findChild(QtWidgets.QMdiArea).closeActiveSubWindow()  # the drawing
    settle(0.5)
    click_row("W5")
    mouse("keydown", "ctrl")
    click_row("W6")
    mouse("keyup", "ctrl")
    click_menu("Waveguides", "Match Phase")
    for field, text in zip(TaskPanel.current.band, ("10.7", "12.75"), strict=True):
        click(field.widget)
        mouse("type", text)
        settle(0.3)
    click_in_panel(Button.Ok)
    finish_jobs()
    assert TaskPanel.current.message.text().startswith("Group G1 agrees within")
    shoot("tutorial-phase")
    click_in_panel(Button.Close)
    assert wr.check_document(doc) == []


def overview():
    doc = wr.open_example(routed=True)
    click_tool("Harness Table")
    (dock,) = (each for each in visible(QtWidgets.QDockWidget) if each.windowTitle() == "Harness")
    window.resizeDocks([dock], [190], QtCore.Qt.Orientation.Vertical)
    frame_example(doc, beside_tasks=False)
    click_row("Waveguides", "W1", doc.Waveguide.Pieces[1].Label)
    window.statusBar().clearMessage()
    shoot("workbench")
    dock.close()
    return doc


def layout(doc):
    def picture(file):
        Gui.Selection.clearSelection()
        frame_example(doc, beside_tasks=False)
        settle(1)
        Gui.getDocument(doc.Name).ActiveView.saveImage(str(file), 1800, 1400, "White")

    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, name) for name in ("before.png", "after.png")]
        picture(files[0])
        click_tool("Optimise Layout")
        frame_example(doc)
        shoot("layout-setup")
        click_in_panel(Button.Ok)
        finish_jobs()
        shoot("layout-proposals")
        print(TaskPanel.current.proposals)
        click_in_panel(Button.Ok)
        finish_jobs()
        assert wr.check_document(doc) == [] and doc.UndoNames[0] == "Optimise layout"
        picture(files[1])
        options = ["-trim", "+repage", "-bordercolor", "white", "-border", "40", "+append"]
        options += ["-resize", "1400x", "+dither", "-colors", "256", "-strip"]
        subprocess.run(["convert", *files, *options, f"PNG8:{FOLDER / 'layout.png'}"], check=True)


set_the_stage()
open_the_equipment()
for step in (first_waveguide, steering, harness, outputs, matching_phase):
    step(App.ActiveDocument)
App.closeDocument(App.ActiveDocument.Name)
layout(overview())
