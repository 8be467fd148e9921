"""Takes every picture of the manual in the real GUI: `make pictures`.

It follows the tutorial with the mouse, so it fails where the tutorial no longer holds.
"""

import subprocess
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

import WaveguideRouter as wr
from tests.gui.driving import Button, click_at, finish_jobs, mouse, pixel_of, press, select, settle
from WaveguideRouter.gui.qt import QtCore, QtWidgets

HERE = Path(__file__).resolve().parent
LIST = HERE.parents[1] / "resources" / "examples" / "connections.csv"
window = Gui.getMainWindow()


def set_the_stage():
    preferences = App.ParamGet("User parameter:BaseApp/Preferences/View")
    preferences.SetBool("Gradient", False)
    preferences.SetBool("Simple", True)
    preferences.SetUnsigned("BackgroundColor", 0xE9EEF6FF)
    preferences.SetBool("ShowNaviCube", False)
    preferences.SetBool("EnablePreselection", False)
    preferences.SetInt("AntiAliasing", 3)
    Gui.activateWorkbench("WaveguideRouterWorkbench")
    finish_jobs()
    for dock in window.findChildren(QtWidgets.QDockWidget):
        if dock.objectName() in ("Python console", "Report view"):
            dock.hide()
        elif dock.objectName() in ("Combo View", "Model"):
            dock.setMinimumWidth(300)
            dock.show()
    for toolbar in window.findChildren(QtWidgets.QToolBar):
        if toolbar.objectName() in ("File", "Macro", "Structure", "View"):
            toolbar.hide()
        window.removeToolBarBreak(toolbar)


def shoot(name, widget=window):
    """What the screen shows of the widget, in 256 colours to keep the file small."""
    settle(0.6)
    corner = widget.mapToGlobal(QtCore.QPoint(0, 0))
    area = f"{widget.width()}x{widget.height()}+{corner.x()}+{corner.y()}"
    options = ["-crop", area, "+repage", "+dither", "-colors", "256", "-strip"]
    subprocess.run(["import", "-window", "root", *options, f"PNG8:{HERE / name}.png"], check=True)


def command(name):
    Gui.runCommand(f"WaveguideRouter_{name}")
    wait()


def wait():
    settle(0.3)
    finish_jobs()
    settle(0.3)


def harness_table(height):
    command("HarnessTable")
    docks = window.findChildren(QtWidgets.QDockWidget)
    (dock,) = (each for each in docks if each.windowTitle() == "Harness")
    window.resizeDocks([dock], [height], QtCore.Qt.Orientation.Vertical)
    return dock


def drag(start, end):
    mouse("mousemove", *pixel_of(start), "mousedown", 1)
    for step in range(1, 6):
        settle(0.2)
        mouse("mousemove", *pixel_of(start + (end - start) * (step / 5)))
    settle(0.5)
    mouse("mouseup", 1)
    wait()


def first_waveguide(doc):
    for name, point in (("Deck", (640, 330, 0)), ("NorthPanel", (300, 600, 400))):
        click_at(point)
        command("AddWall")
        if name == "Deck":
            shoot("tutorial-wall")
        press(Button.Ok)

    command("AddPort")
    click_at((237, 60, 45))
    shoot("tutorial-port")
    press(Button.Ok)
    select(doc.Switch2)
    command("FindPorts")

    command("Route")
    click_at((237, 60, 45))
    click_at((480, 134, 45))
    wait()
    assert (doc.Waveguide.Bends, doc.Waveguide.To.Label) == (1, "Switch 2 J2")
    for obj in (doc.WaveguideWaveguides, doc.Waveguide):
        Gui.getDocument(doc.Name).toggleTreeItem(obj, 2)
    select(doc.Waveguide.Pieces[1])
    shoot("tutorial-route")


def steering(doc):
    doc.Switch2.Placement.Base.x = 540
    doc.recompute()
    select(doc.Waveguide)
    command("Waypoints")
    click_at((380, 60, 37))
    wait()
    handle = doc.Waveguide.Waypoints[0].Point + App.Vector(0, 0, 100)
    drag(handle, handle + App.Vector(0, 0, 80))
    assert doc.Waveguide.Bends > 1
    shoot("tutorial-waypoint")
    press(Button.Close)


def harness(doc):
    select(*doc.Objects)
    command("FindPorts")
    command("Connect")
    click_at((237, 320, 45))
    click_at((400, 364, 45))
    press(Button.Close)
    select()
    assert len(wr.import_connections(doc, LIST)) == len(wr.harness_table(doc))
    shoot("tutorial-connections")

    command("RouteAll")
    command("Hardware")
    command("Check")
    assert wr.check_document(doc) == []
    window.statusBar().clearMessage()
    shoot("tutorial-check")
    press(Button.Close)


def outputs(doc):
    window.setGeometry(0, 0, 1600, 1000)
    select(doc.Waveguide)
    command("MakeDrawings")
    for _ in ("on", "off"):  # only this hides the handles of the title block's texts
        Gui.runCommand("TechDraw_ToggleFrame")
    Gui.SendMsgToActiveView("ViewFit")
    shoot("drawing", window.findChild(QtWidgets.QMdiArea).activeSubWindow().widget())
    command("Catalogue")
    (editor,) = (each for each in window.findChildren(QtWidgets.QDialog) if each.isVisible())
    shoot("catalogue", editor)
    editor.reject()


def overview():
    command("OpenExample")
    doc = App.ActiveDocument
    wr.connect(*(doc.getObjectsByLabel(name)[0] for name in ("Multiplexer J5", "Filter J1")))
    assert wr.route_all(doc) == {}
    harness_table(190)
    for obj in (doc.WaveguideWaveguides, doc.Waveguide):
        Gui.getDocument(doc.Name).toggleTreeItem(obj, 2)
    select(doc.Waveguide.Pieces[1])
    window.statusBar().clearMessage()
    shoot("workbench")


set_the_stage()
window.setGeometry(0, 0, 1200, 760)
command("OpenBareExample")
for step in (first_waveguide, steering, harness, outputs):
    step(App.ActiveDocument)
App.closeDocument(App.ActiveDocument.Name)
overview()
