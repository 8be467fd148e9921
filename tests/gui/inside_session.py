"""Scenarios that run inside one FreeCAD GUI; test_gui.py starts it."""

import os
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
import Mesh
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import (
    SKEW,
    V,
    add_shape,
    assert_sound,
    axis,
    near,
    open_face,
    state_of,
    two_units,
    unit_shape,
)
from tests.gui.driving import (
    Button,
    action,
    click_at,
    complaints,
    finish_jobs,
    press,
    select,
    settle,
    text_of,
    trigger,
    wait_for,
)
from WaveguideRouter.document.actions.routing import search
from WaveguideRouter.document.example import LEFT_TO_ROUTE
from WaveguideRouter.gui.commands.table import COMMANDS
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtGui, QtWidgets
from WaveguideRouter.gui.scene.highlight import highlight_pieces
from WaveguideRouter.model.control import Options, Watch


def rack_in(doc):
    rack = doc.addObject("App::Part", "Rack")
    rack.addObject(add_shape(doc, "Panel", Part.makeBox(600, 400, 10), (-50, -50, -10)))
    rack.addObject(add_shape(doc, "A", unit_shape()))
    rack.addObject(add_shape(doc, "B", unit_shape(), (420, 200, 0), 180))
    rack.addObject(add_shape(doc, "Drum", Part.makeCylinder(40, 80), (210, 100, 0)))
    rack.Placement = SKEW
    doc.recompute()
    return rack


def test_every_toolbar_button_has_an_icon_and_a_tip(doc):
    buttons = (each for group in COMMANDS for each in group if each.on_toolbar)
    for command in (each for one in buttons for each in getattr(one, "commands", [one])):
        assert not QtGui.QIcon(command.GetResources()["Pixmap"]).pixmap(24).isNull()
        shown = QtGui.QTextDocumentFragment.fromHtml(action(command.text).toolTip()).toPlainText()
        assert command.tip in " ".join(shown.split())  # FreeCAD 1.x breaks it into lines


def test_the_toolbar_fits_one_row_of_a_small_screen():
    (toolbar,) = Gui.getMainWindow().findChildren(QtWidgets.QToolBar, "Waveguide Router")
    assert toolbar.iconSize().width() >= 24 and toolbar.sizeHint().width() <= 1000


def test_from_faces_to_a_saved_waveguide_and_a_macro_that_replays(doc):
    rack, logged = rack_in(doc), len(text_of("Python console"))
    select((rack, "Panel.Face6"))
    trigger("Add Wall")
    TaskPanel.current.depth.set(150.5)
    press(Button.Ok)
    select(*((rack, f"{unit.Name}.{open_face(unit)}") for unit in (doc.A, doc.B)))
    trigger("Add Port")
    before = state_of(doc)
    select(doc.Port, doc.Port001)
    trigger("Route")
    finish_jobs()
    assert doc.UndoNames == ["Route waveguide", "Add port", "Add wall"]
    assert doc.Wall.Depth.Value == 150.5
    assert_sound(doc.Waveguide, [Part.getShape(rack, "Drum."), Part.getShape(rack, "Panel.")])
    assert doc.Waveguide.ViewObject.claimChildren() == doc.Waveguide.Pieces
    Gui.runCommand("Std_Undo")
    assert state_of(doc) == before
    Gui.runCommand("Std_Redo")
    assert_sound(doc.Waveguide)
    assert doc.Waveguide.ViewObject.isVisible()
    doc.saveAs(str(Path(os.environ["SCENARIO_FOLDER"]) / "Prüfstand.FCStd"))

    lines = [line.removeprefix(">>> ") for line in text_of("Python console")[logged:].splitlines()]
    macro = [line for line in lines if line.startswith(("wr.", "import WaveguideRouter"))]
    assert not [line for line in lines if "runCommand('WaveguideRouter" in line]
    replayed = App.newDocument("Replayed")
    rack_in(replayed)
    exec("\n".join(macro), {"App": App})
    assert replayed.Waveguide.Route == doc.Waveguide.Route


def test_ports_are_picked_with_the_mouse_in_the_example(doc):
    trigger("Open Example")
    example = App.ActiveDocument
    trigger("Route")
    ports = [example.getObjectsByLabel(name)[0] for name in LEFT_TO_ROUTE]
    settle(0.2)
    click_at(ports[0].Placement.multVec(V(0, 0, 26)))
    assert TaskPanel.current.ends[0].currentText() == LEFT_TO_ROUTE[0]
    click_at(ports[1].Placement.multVec(V(14, 0, 0)))  # on the flange, beside the arrow
    finish_jobs()
    guide = example.WaveguideWaveguides.Group[-1]
    name = guide.Name
    assert [guide.From, guide.To] == ports
    trigger("Show Cells")
    finish_jobs()
    assert example.Cells.ViewObject.Proxy.node.getNumChildren() == 1
    trigger("Show Cells")
    assert example.getObject("Cells") is None
    select(guide.Pieces[1])
    assert len(highlight_pieces().outlines) == 1
    select(guide)
    assert not highlight_pieces().outlines
    Gui.runCommand("Std_Delete")
    assert not [obj for obj in example.Objects if hasattr(obj, "Kind")]
    Gui.runCommand("Std_Undo")
    assert_sound(example.getObject(name))


def test_a_search_is_cancelled_or_its_best_route_accepted(doc):
    ports = two_units(doc)
    before = state_of(doc)
    select(*ports)
    Gui.runCommand("WaveguideRouter_Route")
    panel = TaskPanel.current
    job = panel.job
    panel.reject()
    settle(0.3)
    assert job.stop.is_set() and state_of(doc) == before

    select(*ports)
    Gui.runCommand("WaveguideRouter_Route")
    panel, seen = TaskPanel.current, []
    panel.job.abandon()
    # The same search again, but held open after it has reported, as a long one would be.
    search(panel.request.problem, Options(), Watch(on_route=seen.append))
    panel.found(seen[0])
    assert panel.overlay.lines and "Best so far" in panel.summary.text()
    settle()
    press(Button.Ok)
    assert TaskPanel.current is None
    assert_sound(doc.Waveguide)


def test_the_route_panel_says_why_and_stays_open(doc):
    ports = two_units(doc)
    plug = add_shape(doc, "Plug", Part.makeBox(20, 60, 60), (66, 0, 0))
    doc.recompute()
    before = state_of(doc)
    select(plug)
    trigger("Route")
    panel = TaskPanel.current
    assert "Plug is not a port" in panel.message.text()
    select(*ports)
    finish_jobs()
    assert "Plug" in panel.message.text() and "A J1" in panel.message.text()
    assert panel.overlay.lines
    press(Button.Cancel)
    assert state_of(doc) == before

    select(plug)
    trigger("Exclude from Obstacles")
    select()
    trigger("Route")
    TaskPanel.current.advanced.time_limit.setValue(30)
    select(*ports)
    finish_jobs()
    assert "time_limit=30.0)" in text_of("Python console")
    wr.reset_obstacles(plug)
    assert doc.Waveguide.ViewObject.Proxy.icon_name() == "waveguide-fault"
    assert doc.Waveguide.ViewObject.Transparency > 0
    doc.undo()
    assert doc.Waveguide.ViewObject.Transparency == 0


def test_the_port_panel_completes_a_port_under_a_decimal_comma(doc):
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    try:
        box = add_shape(doc, "Gehäuse", Part.makeBox(60, 40, 50.5))
        doc.recompute()
        trigger("Add Port")
        panel = TaskPanel.current
        press(Button.Ok)
        assert len(doc.Objects) == 1
        for element in ("Vertex1", "Edge1", "Face6"):
            select((box, element))
            assert panel.site.element == element and panel.overlay.lines
        assert "50,5" in panel.point[2].widget.text()
        panel.point[0].widget.setText("20,25")
        panel.point[0].widget.textEdited.emit("20,25")
        assert panel.overlay.lines[1][0][0] == 20.25
        panel.turn.click()
        press(Button.Ok)
        panel.accept()
    finally:
        QtCore.QLocale.setDefault(QtCore.QLocale.system())
    (port,) = doc.WaveguidePorts.Group
    assert near(port.Placement.Base, (20.25, 20, 50.5))
    assert abs(axis(port, 0, 1, 0).y) == pytest.approx(1)


def test_a_click_on_a_mesh_finds_its_opening(doc):
    mesh = doc.addObject("Mesh::Feature", "Printed")
    points, triangles = unit_shape().tessellate(0.1)
    mesh.Mesh = Mesh.Mesh([[points[k] for k in triangle] for triangle in triangles])
    doc.recompute()
    view = Gui.ActiveDocument.ActiveView
    view.setCameraOrientation(App.Rotation(V(0, 1, 0), 80).Q)
    view.fitAll()
    settle(0.2)
    click_at((60, 45, 33))
    trigger("Add Port")
    assert "Found an opening" in TaskPanel.current.message.text()
    press(Button.Ok)
    assert near(doc.Port.Placement.Base, (60, 30, 25), 1e-4)


def test_a_wrong_selection_gets_a_sentence(doc):
    drum = add_shape(doc, "Drum", Part.makeCylinder(40, 80))
    folder = doc.addObject("App::DocumentObjectGroup", "Folder")
    doc.recompute()
    before = state_of(doc)
    for text, pick, expected in (
        ("Add Wall", (drum, "Face1"), "flat face"),
        ("Add Port", folder, "not a solid"),
        ("Add Port", drum, "pick a face"),
    ):
        select(pick)
        trigger(text)
        assert expected in TaskPanel.current.message.text()
        press(Button.Cancel)
    select()
    trigger("Add Keep-Out")
    trigger("Show Cells")
    assert len(complaints()) == 2
    assert state_of(doc) == before


def test_closing_the_document_closes_the_panel(doc):
    select(*two_units(doc))
    Gui.runCommand("WaveguideRouter_Route")
    App.closeDocument(doc.Name)
    wait_for(lambda: not Gui.Control.activeDialog(), timeout=5)


def test_a_closed_panel_leaves_no_dead_wrapper_for_the_next_button_box(doc):
    shiboken = pytest.importorskip("shiboken" + QtCore.qVersion()[0].replace("5", "2"))
    Gui.runCommand("WaveguideRouter_Route")
    settle()
    box = TaskPanel.current.ok.parent()
    assert any(each is box for each in shiboken.getAllValidWrappers())
    press(Button.Cancel)
    assert not any(each is box for each in shiboken.getAllValidWrappers())
