"""Steering a waveguide inside one FreeCAD GUI. With PICTURES set, it leaves screenshots there."""

import os
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from tests.document.checks import passes
from tests.document.scenes import (
    DETOUR,
    V,
    add_shape,
    askew,
    assert_sound,
    floating,
    near,
    square_bends,
    state_of,
    two_units,
)
from tests.gui.driving import (
    Button,
    click_at,
    complaints,
    finish_jobs,
    mouse,
    pixel_of,
    press,
    screenshot,
    select,
    settle,
    text_of,
    trigger,
    use_units,
    wait_for,
)
from WaveguideRouter.document.objects.waveguide import route_of
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.scene.highlight import highlight_pieces
from WaveguideRouter.gui.views import CUSTOM, GOLD, PINNED, own_colour
from WaveguideRouter.layout import search


def picture(name):
    if folder := os.environ.get("PICTURES"):
        screenshot(Path(folder) / f"{name}.png")


def look():
    view = Gui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.setCameraOrientation(App.Rotation(15, 0, 45).Q)
    view.fitAll()
    settle(0.2)


def routed(doc):
    square_bends(doc)
    add_shape(doc, "Panel", Part.makeBox(600, 450, 10), (-50, -200, -10))
    guide = wr.route(*two_units(doc))
    look()
    return guide


def run(command, *picks):
    select(*picks)
    Gui.runCommand(f"WaveguideRouter_{command}")
    finish_jobs()
    return TaskPanel.current


def enter(field, text):
    field.widget.setText(text)
    field.widget.textEdited.emit(text)
    field.widget.editingFinished.emit()
    finish_jobs()


def last_call():
    lines = (line.removeprefix(">>> ") for line in text_of("Python console").splitlines())
    return [line for line in lines if line.startswith("wr.")][-1]


def assert_one_step_that_replays(doc, guide, step):
    call, cost = last_call(), guide.Cost
    assert doc.UndoNames[0] == step
    doc.undo()
    exec(call, {"App": App, "wr": wr})
    assert doc.UndoNames[0] == step and guide.Cost == pytest.approx(cost)


def is_painted(guide, colour):
    return any(near(each[:3], colour, 0.01) for each in guide.ViewObject.DiffuseColor)


def test_a_waypoint_is_clicked_dragged_and_deleted_with_the_mouse(doc):
    guide = routed(doc)
    cost, middle = guide.Cost, route_of(guide).corners[1:3].mean(axis=0)
    select(guide)
    trigger("Waypoints")
    panel = TaskPanel.current
    click_at(np.add(middle, (0, 0, 5.3)))
    finish_jobs()
    (waypoint,) = guide.Waypoints
    assert passes(guide, waypoint.Point) and guide.Cost == pytest.approx(cost)

    steps, began, before = len(doc.UndoNames), np.array(waypoint.Point), guide.Route
    grip = (panel.dragger.tip(2) + began) / 2
    mouse("mousemove", *pixel_of(grip), "mousedown", 1)
    for rise in (30, 60, 90):
        mouse("mousemove", *pixel_of(np.add(grip, (0, 0, rise))))
        wait_for(lambda: panel.overlay.lines and panel.overlay.lines[0][:, 2].max() > 15 + rise, 20)  # noqa: B023
    assert guide.Route == before
    picture("dragging")
    mouse("mouseup", 1)
    wait_for(lambda: guide.Route != before, 20)
    assert near(waypoint.Point, np.add(began, (0, 0, 90)), 2) and passes(guide, waypoint.Point, 9)
    assert len(doc.UndoNames) == steps + 1
    assert_sound(guide)
    assert_one_step_that_replays(doc, guide, "Edit waypoints")

    settle(0.5)
    click_at((250, -120, 0))
    finish_jobs()
    assert any(near(each.Point, (250, -120, 25.32), 2) for each in guide.Waypoints)
    picture("waypoints")
    panel.tolerance.widget.setFocus()
    panel.tolerance.widget.selectAll()
    mouse("key", "8", "Return")
    wait_for(lambda: 8 in [each.Tolerance.Value for each in guide.Waypoints], 20)
    assert TaskPanel.current is panel
    Gui.getMainWindow().findChild(QtWidgets.QMdiArea).activeSubWindow().findChild(
        QtWidgets.QGraphicsView
    ).setFocus()
    mouse("key", "Delete")
    wait_for(lambda: len(guide.Waypoints) == 1, 20)
    press(Button.Close)


def test_waypoints_are_typed_reordered_refused_and_undone(doc):
    guide = routed(doc)
    first, second = wr.set_waypoints(guide, [DETOUR, (300, 0, 25)])
    panel = run("Waypoints", first)
    panel.later.click()
    finish_jobs()
    assert guide.Waypoints == [second, first] and panel.list.currentRow() == 1
    enter(panel.tolerance, "0,5 in")
    panel.directed.click()
    finish_jobs()
    assert first.Tolerance.Value == 12.7 and first.Direction.Length == pytest.approx(1)
    before = state_of(doc), guide.Route
    enter(panel.point[0], "far")
    assert "cannot read" in panel.message.text()
    enter(panel.tolerance, "0")
    for field, text in zip(panel.point, ("30", "50", "25"), strict=True):
        field.widget.setText(text)
    enter(panel.point[2], "25")
    assert "inside A" in panel.message.text() and panel.overlay.labels == ["A"]
    assert (state_of(doc), guide.Route) == before
    doc.undo()
    settle(0.05)
    assert panel.draft[1].direction is None and near(panel.draft[1].point, DETOUR)
    panel.add.click()
    panel.reject()
    finish_jobs()
    assert TaskPanel.current is None and len(guide.Waypoints) == 3
    assert guide.ViewObject.claimChildren()[:3] == guide.Waypoints

    run("Waypoints", guide)
    select(guide)
    Gui.runCommand("Std_Delete")
    settle(0.05)
    assert TaskPanel.current is None and doc.getObject("Waypoint") is None


def test_alternatives_are_stepped_through_and_accepted(doc):
    add_shape(doc, "Drum", Part.makeCylinder(40, 70), (210, 100, 0))
    guide = wr.route(*two_units(doc))
    look()
    before, panel = guide.Route, run("Alternatives", guide)
    assert panel.table.topLevelItemCount() >= 3
    panel.table.setCurrentItem(panel.table.topLevelItem(2))
    shown = panel.overlay.lines[-1]
    picture("alternatives")
    assert guide.Route == before
    press(Button.Ok)
    assert np.allclose(route_of(guide).corners, shown)
    assert_one_step_that_replays(doc, guide, "Use alternative")


def test_a_straight_is_pinned_marked_and_freed(doc):
    guide = routed(doc)
    panel = run("Pin", guide.Pieces[4])
    assert panel.straight.currentIndex() == 2 and "from 15" in panel.range.text()
    enter(panel.length, "900")
    before = state_of(doc), guide.Route
    press(Button.Ok)
    assert "It can be from 15" in panel.message.text() and (state_of(doc), guide.Route) == before
    enter(panel.length, "3,375 in")
    picture("pin")
    press(Button.Ok)
    assert guide.Pieces[4].Length.Value == pytest.approx(85.725, abs=1e-6)
    assert_one_step_that_replays(doc, guide, "Pin straight")
    guide.ViewObject.ShapeColor = (0.9, 0.9, 0.2)
    settle(0.05)
    assert is_painted(guide, PINNED) and guide.Pieces[4].ViewObject.Proxy.icon_name() == "pin"
    run("Pin", guide.Pieces[4]).unpin.click()
    assert not is_painted(guide, PINNED) and not guide.Pieces[4].Pinned
    doc.undo()
    assert is_painted(guide, PINNED)


def test_check_zooms_to_a_gap_and_measures_it(doc):
    guide = routed(doc)
    assert run("Check").message.text() == "All rules hold."
    wr.lock(guide)
    x = route_of(guide).corners[1, 0]
    add_shape(doc, "Pump", Part.makeBox(40, 30, 45), (x + 10.16 + 2.5, 90, 0))
    panel = TaskPanel.current
    panel.again.click()
    finish_jobs()
    (finding,) = panel.findings
    panel.table.setCurrentItem(panel.table.topLevelItem(0))
    view = Gui.ActiveDocument.ActiveView
    assert near(view.getPointOnScreen(V(*finding.point)), np.divide(view.getSize(), 2), 3)
    assert view.getCameraNode().height.getValue() < 200
    assert panel.overlay.labels == ["2.50 mm"]
    assert near(*panel.overlay.lines[0], 2.501) and not near(*panel.overlay.lines[0], 2.499)
    picture("check")
    assert last_call() == "wr.check_document(App.ActiveDocument)"
    press(Button.Close)


def test_route_offers_to_move_the_unit(doc):
    ports = floating(doc)
    doc.recompute()
    look()
    run("Route", *ports)
    wait_for(lambda: getattr(TaskPanel.current, "offers", None), 20)
    picture("move-unit")
    press(Button.Ok)
    assert near(doc.B.Placement.Base, (420, 60, 0))
    assert_one_step_that_replays(doc, doc.Waveguide, "Move unit")
    run("MoveUnit", doc.Waveguide)
    assert "right on both ports" in complaints()[0]
    doc.undo()
    add_shape(doc, "Pump", Part.makeBox(40, 40, 40), (370, -75, 0))
    panel = run("MoveUnit", doc.Waveguide)
    assert not panel.ok.isEnabled()
    press(Button.Cancel)
    run("Route", doc.Waveguide)
    wait_for(lambda: "run into Pump" in text_of("Report view") and TaskPanel.current is None, 20)


def test_route_offers_custom_bends_and_marks_them(doc):
    ports = askew(doc)
    doc.recompute()
    look()
    panel = run("Route", *ports)
    assert "17°" in panel.message.text() and panel.custom.isVisible()
    picture("odd-angle")
    panel.custom.click()
    finish_jobs()
    guide = doc.Waveguide
    assert is_painted(guide, CUSTOM) and guide.ViewObject.Proxy.icon_name() == "waveguide-custom"
    assert "custom_bends=True" in last_call()
    wr.pin(guide, 1, 60)
    wr.add_waypoint(guide, route_of(guide).corners[1:3].mean(axis=0), tolerance=15)
    select(guide.Pieces[2])
    Gui.runCommand("Std_TreeSelection")
    select()
    picture("marked")
    path = str(Path(os.environ["SCENARIO_FOLDER"]) / "marked.FCStd")
    doc.saveAs(path)
    App.closeDocument(doc.Name)
    guide = App.openDocument(path).Waveguide
    settle(0.05)
    assert is_painted(guide, CUSTOM) and is_painted(guide, PINNED) and guide.ViewObject.Proxy.dots
    select(guide.Waypoints[0])
    guide.Waypoints[0].ViewObject.doubleClicked()
    wait_for(lambda: TaskPanel.current, 5)
    assert len(TaskPanel.current.draft) == 1


def test_a_blockage_is_shown_by_route_and_by_a_failed_waveguide(doc):
    ports = two_units(doc)
    add_shape(doc, "Plug", Part.makeBox(20, 60, 60), (66, 0, 0)).Label = "Stöpsel"
    doc.recompute()
    look()
    panel = run("Route", *ports)
    assert panel.overlay.labels == ["Stöpsel"] and len(panel.overlay.lines) == 3 + 12
    assert not panel.custom.isVisible()
    picture("blockage")
    panel.zoom.click()
    assert Gui.ActiveDocument.ActiveView.getCameraNode().height.getValue() < 200
    press(Button.Cancel)
    guide = wr.connect(*ports)
    wr.route_all(doc)
    select(guide)
    assert [each.labels for each in highlight_pieces().outlines.values()] == [["Stöpsel"]]
    select()


def test_a_wrong_selection_gets_a_sentence(doc):
    guide = wr.connect(*two_units(doc))
    for command in ("Waypoints", "Alternatives", "Pin", "MoveUnit"):
        assert run(command, doc.A) is None
        assert complaints() == ["Select one waveguide first."]
    assert run("Pin", guide) is None and complaints() == ["W1 has no route yet: route it first."]


def test_pasted_copies_leave_no_waveguide_silently_wrong(doc):
    from tests.document.checks import assert_right_or_marked
    from tests.document.scenes import steered

    guide, answer = steered(doc), QtCore.QTimer()
    dialog = QtWidgets.QApplication.activeModalWidget
    answer.timeout.connect(lambda: dialog() and dialog().accept())
    answer.start(20)
    for obj in (doc.Port, doc.B, doc.Wall, guide):
        count = len(doc.Objects)
        select(obj)
        Gui.runCommand("Std_Copy")
        Gui.runCommand("Std_Paste")
        doc.recompute()
        assert len(doc.Objects) > count
        assert_right_or_marked(doc)
        doc.undo()
        doc.recompute()
        assert len(doc.Objects) == count
        assert_sound(guide)
    answer.stop()


def test_panels_keep_a_length_that_inches_would_round(doc):
    box = add_shape(doc, "Box", Part.makeBox(60, 40, 50))
    schema = App.Units.getSchema()
    use_units(doc, 3)
    try:
        panel = run("AddWall", (box, "Face6"))
        enter(panel.depth, "9.525 mm")
        assert panel.depth.widget.text() == "0.375 in"
        press(Button.Ok)
    finally:
        App.Units.setSchema(schema)
    assert doc.Wall.Depth.Value == pytest.approx(9.525, abs=1e-9)


def test_a_mark_on_the_first_face_is_not_taken_for_the_colour_of_the_waveguide():
    assert own_colour((*PINNED, 0), (*CUSTOM, 0), (0.2, 0.8, 0.2, 0)) == (0.2, 0.8, 0.2)
    assert own_colour((*PINNED, 0)) == GOLD


def test_a_layout_is_set_up_shown_as_ghosts_and_accepted_in_one_step(doc, monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS", search._ROUNDS[:1])
    wr.add_wall(add_shape(doc, "Panel", Part.makeBox(600, 450, 10), (-50, -200, -10)), "Face6")
    guide, logged = wr.route(*two_units(doc)), len(text_of("Python console"))
    before, place = state_of(doc), doc.B.Placement
    select(doc.B)
    trigger("Optimise Layout")
    finish_jobs()
    press(Button.Ok)
    assert "Nothing may change" in TaskPanel.current.message.text()
    turns = TaskPanel.current.freedoms.fields["turns"].widget
    turns.setCurrentIndex(1)
    turns.activated.emit(1)
    press(Button.Cancel)
    assert state_of(doc) == before

    trigger("Optimise Layout")  # with the draft of just now
    finish_jobs()
    press(Button.Ok)
    finish_jobs()
    panel = TaskPanel.current
    assert panel.figures.topLevelItem(2).text(2) == "0" and len(panel.overlay.lines) == 1 + 6
    assert state_of(doc) == before and panel.changes.toPlainText().startswith("B moves by")
    press(Button.Ok)
    finish_jobs()
    assert guide.Bends == 0 and doc.UndoNames == ["Optimise layout", *before[1]]
    assert wr.check_document(doc) == []
    accepted = doc.B.Placement
    Gui.runCommand("Std_Undo")
    finish_jobs()
    assert doc.B.Placement == place and guide.Bends > 0
    lines = [line.removeprefix(">>> ") for line in text_of("Python console")[logged:].splitlines()]
    exec("\n".join(line for line in lines if line.startswith("wr.")), {"App": App, "wr": wr})
    assert doc.B.Placement == accepted
