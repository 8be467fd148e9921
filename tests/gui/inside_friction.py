"""Scenarios in which a new user must not get stuck, inside one FreeCAD GUI."""

import threading

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import add_shape, move, open_face, state_of, two_units, unit_shape
from tests.gui.driving import (
    Button,
    action,
    complaints,
    finish_jobs,
    press,
    run,
    select,
    settle,
    text_of,
    type_in,
    wait_for,
)
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.scene.highlight import highlight_pieces


def plain_boxes(doc):
    """Two faces that look at each other."""
    a = add_shape(doc, "A", Part.makeBox(60, 100, 50))
    b = add_shape(doc, "B", Part.makeBox(60, 100, 50), (360, 140, 0))
    doc.recompute()
    return (a, "Face2"), (b, "Face1")


def click_button(text):
    (button,) = (
        each
        for each in Gui.getMainWindow().findChildren(QtWidgets.QPushButton)
        if each.text() == text and not each.isHidden()
    )
    button.click()
    settle(0.05)
    finish_jobs()


def double_click(obj):
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    settle(0.05)
    assert TaskPanel.current is not None
    return TaskPanel.current


def labels_in(widget):
    return "\n".join(e.text() for e in widget.findChildren(QtWidgets.QLabel) if not e.isHidden())


@pytest.fixture
def slow_following(monkeypatch):
    """No search is waited for, as in a large document."""
    from WaveguideRouter.gui import background_routing

    monkeypatch.setattr(background_routing, "AT_ONCE", 0.0)


def test_route_on_plain_faces_needs_only_a_gauge_and_is_one_step(doc):
    faces = plain_boxes(doc)
    plug = add_shape(doc, "Plug", Part.makeBox(20, 100, 60), (66, 0, 0))
    doc.recompute()
    before = state_of(doc)
    select(*faces)
    run("Route")
    TaskPanel.current.new_ports.box.setCurrentText("WR90")
    press(Button.Ok)
    finish_jobs()
    assert "Plug" in TaskPanel.current.message.text() and state_of(doc) == before
    plug.Visibility = False
    press(Button.Ok)
    finish_jobs()
    assert (doc.Waveguide.Status, doc.Waveguide.Gauge, doc.Waveguide.Optimal) == (
        "Routed",
        "WR90",
        True,
    )
    assert "'Face2', gauge='WR90')" in text_of("Python console")
    doc.undo()
    assert state_of(doc) == before


@pytest.mark.parametrize("command", ["Route", "Connect"])
def test_faces_that_are_clicked_in_the_panel_get_ports(doc, command):
    _, plain = plain_boxes(doc)
    doc.A.Shape = unit_shape()
    doc.recompute()
    before = state_of(doc)
    select()
    run(command)
    select((doc.A, open_face(doc.A)))
    assert state_of(doc) == before
    select(plain)
    finish_jobs()
    assert (doc.Waveguide.From.Equipment, doc.Waveguide.To.Gauge) == (doc.A, "WR75")
    assert doc.UndoCount == len(before[1]) + 1


def test_connect_on_plain_faces_and_a_port_that_is_taken(doc):
    faces = plain_boxes(doc)
    select(*faces)
    run("Connect")
    click_button("Connect")
    assert TaskPanel.current is None and doc.Waveguide.To.Equipment == doc.B
    select(faces[0], (doc.B, "Face3"))
    run("Connect")
    click_button("Delete it and go on")
    (row,) = wr.harness_table(doc)
    assert (row.start, row.end) == ("A J1", "B J2")


def test_a_button_unlocks_and_unpins_and_the_command_goes_on(doc):
    guide = wr.route(*two_units(doc))
    wr.pin(guide, 1)
    wr.lock(guide)
    select(guide)
    run("Route")
    click_button("Unlock and go on")
    click_button("Unpin and go on")
    assert TaskPanel.current is None and not guide.Locked and not guide.Pins
    wr.pin(guide, 1)
    select(guide)
    run("Alternatives")
    click_button("Unpin and go on")
    assert TaskPanel.current.choices
    press(Button.Cancel)
    for k in range(guide.Bends + 1):
        wr.pin(guide, k + 1)
    panel = double_click(guide.Pieces[2])
    assert panel.straight.currentText() == f"{guide.Pieces[2].Label} (pinned)"
    press(Button.Cancel)
    select(guide)
    run("Waypoints")
    select((doc.A, "Face3", 30, 50, 50))
    finish_jobs()
    click_button("Unpin and go on")
    assert len(guide.Waypoints) == 1 and guide.Status == "Routed"


def test_a_double_click_edits_a_port_and_a_wall(doc):
    wall = wr.add_wall(
        add_shape(doc, "Deck", Part.makeBox(600, 500, 10), (-50, -200, -10)), "Face6"
    )
    start, end = two_units(doc)
    rack = doc.addObject("App::Part", "Rack")
    rack.addObject(doc.A)
    guide, steps = wr.route(start, end), doc.UndoCount
    panel = double_click(start)
    choices = [panel.unit.itemText(k) for k in range(panel.unit.count())]
    assert choices == ["Automatic", "A alone", "All of Rack"]
    panel.unit.setCurrentText("All of Rack")
    panel.gauge.setCurrentText("WR62")
    type_in(panel.point[1].widget, "35")
    press(Button.Ok)
    finish_jobs()
    assert (start.Unit, end.Gauge, guide.Gauge, guide.Status) == ("Rack", "WR62", "WR62", "Routed")
    assert tuple(start.Placement.Base) == pytest.approx((60, 35, 25))
    assert doc.UndoCount == steps + 1
    doc.undo()
    assert (start.UnitParts, end.Gauge, guide.GaugeChoice) == ([], "WR75", "WR75")
    type_in(double_click(wall).depth.widget, "150")
    press(Button.Ok)
    assert wall.Depth.Value == 150


def test_a_double_click_opens_that_very_waypoint(doc):
    guide = wr.route(*two_units(doc))
    waypoints = wr.set_waypoints(guide, [(90, 30, 25), (330, 170, 25)])
    assert double_click(waypoints[1]).list.currentItem().text() == waypoints[1].Label


def test_the_outline_follows_an_edit_and_the_message_can_be_read_whole(doc):
    start, end = two_units(doc)
    move(doc.B, 0, -140, 0)
    guide = wr.route(start, end)
    select(guide.Pieces[0])
    move(doc.B, 50, 0, 0)
    settle()
    (outline,) = highlight_pieces().outlines.values()
    assert np.ptp(np.vstack(outline.lines)[:, 0]) == pytest.approx(350)
    wr.lock(guide)
    select(guide)
    move(doc.B, 0, 40, 0)
    settle()
    notice = Gui.getMainWindow().findChild(QtWidgets.QLabel, "WaveguideNotice")
    assert notice.isVisible() and notice.text() == f"W1: Out of date: {guide.Message}"
    assert notice.height() >= notice.heightForWidth(notice.width())
    select()
    settle()
    assert not notice.isVisible()


def test_hardware_tells_its_causes_once_it_is_fitted(doc, slow_following):
    wr.route(*two_units(doc))
    reported = len(text_of("Report view"))
    run("Hardware")
    finish_jobs()
    wait_for(lambda: "Flanges so far: 2" in text_of("Report view")[reported:], timeout=10)
    click_button("Add Wall")
    press(Button.Cancel)
    run("Hardware")
    doc.Port.GaugeChoice = "WR975"
    doc.removeObject("Waveguide")
    run("Hardware")
    finish_jobs()
    (text,) = complaints()
    assert "there is no wall" in text and "WR975 has no flange" in text


def test_an_export_waits_for_a_waveguide_that_is_following(doc, slow_following, tmp_path):
    guide = wr.route(*two_units(doc))
    panel = double_click(doc.Port)
    panel.gauge.setCurrentText("WR90")
    panel.accept()
    assert guide.Status != "Routed" and guide.ViewObject.LineColor[0] < 0.6  # and not red
    run("ExportReport", tmp_path)
    assert "WR90" in (tmp_path / "waveguides.csv").read_text(encoding="utf-8")


def test_what_cannot_be_read_is_named(doc, tmp_path):
    wr.connect(*two_units(doc))
    gone = doc.addObject("App::Link", "Radiator")
    gone.LinkedObject = add_shape(doc, "Source", Part.makeBox(5, 5, 5), (0, 900, 0))
    doc.removeObject("Source")
    doc.recompute()
    for command, path in (
        ("RouteAll", None),
        ("Route", None),
        ("ExportProblem", tmp_path / "problem.json"),
        ("ExportReport", tmp_path),
        ("ExportStep", tmp_path),
    ):
        select(doc.Waveguide)
        run(command, path)
        finish_jobs()
        assert "Radiator" in "".join(complaints()), command
    run("Check")
    finish_jobs()
    assert "1 not readable (Radiator)" in labels_in(TaskPanel.current.form)


def test_the_gui_goes_on_while_shapes_are_read_and_meshed(doc, tmp_path, monkeypatch):
    from WaveguideRouter.document.geometry.tessellation import ShapeSurface

    wr.route(*two_units(doc))
    wr.settings(doc).Follow = False
    for k in range(3):
        add_shape(doc, "Tank", Part.makeCylinder(20 + k, 50), (100 * k, 600, 0))
    texts, timer = set(), QtCore.QTimer()
    timer.timeout.connect(lambda: TaskPanel.current and texts.add(TaskPanel.current.message.text()))
    timer.start(0)
    run("Check")
    wait_for(lambda: TaskPanel.current.coverage.text())
    timer.stop()
    assert "Reading the equipment…" in texts
    press(Button.Close)
    threads, mesh = set(), ShapeSurface._tessellate

    def noted(*arguments):
        threads.add(threading.current_thread())
        return mesh(*arguments)

    monkeypatch.setattr(ShapeSurface, "_tessellate", noted)
    run("ExportReport", tmp_path)
    assert threads and threading.main_thread() not in threads
    assert App.ActiveDocument == doc


def test_show_cells_says_who_uses_them(doc):
    assert "only the published methods" in action("Show Cells").statusTip()
