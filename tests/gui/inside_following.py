"""Scenarios for moving units in the GUI: what follows, when, and what one Ctrl+Z restores."""

import threading
from types import FunctionType

import FreeCAD as App
import FreeCADGui as Gui
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import V, add_shape, assert_sound, move, on_a_panel, two_units
from tests.document.states import everything
from tests.gui.driving import Button, finish_jobs, mouse, pixel_of, press, select, settle, wait_for
from WaveguideRouter.document.actions.placing_units import objections_to_moving
from WaveguideRouter.document.gathering import routing_job
from WaveguideRouter.gui import background_routing
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.transforming import DragPreview


def as_a_user(line):
    """FreeCAD's own commands run their lines from the event loop, with no script waiting."""
    scope = {"doc": App.ActiveDocument, "V": V}
    QtCore.QTimer.singleShot(
        0, FunctionType(compile(f"{line}; done = 1", "<string>", "exec"), scope)
    )
    wait_for(lambda: "done" in scope, 60)


def user_moves(name, *by):
    moved = f"doc.{name}.Placement.Base += V{by}"
    as_a_user(f"doc.openTransaction('Move'); {moved}; doc.recompute(); doc.commitTransaction()")


def undo():
    Gui.runCommand("Std_Undo")
    settle()


@pytest.fixture
def gate(monkeypatch):
    """Holds each search in the background until it is set."""
    event, search = threading.Event(), routing_job.route_fitted

    def held(*arguments):
        if threading.current_thread() is not threading.main_thread():
            event.wait(60)
        return search(*arguments)

    monkeypatch.setattr(routing_job, "route_fitted", held)
    yield event
    event.set()


def test_a_refit_is_placed_at_once(doc, monkeypatch):
    monkeypatch.setattr(background_routing, "AT_ONCE", 60)
    guide = wr.route(*two_units(doc))
    user_moves("B", 10, 10, 0)
    assert_sound(guide)


@pytest.mark.parametrize("hardware", [False, True])
def test_a_search_goes_on_in_the_background_and_ends_in_the_step_of_its_move(doc, gate, hardware):
    if hardware:
        wr.add_hardware(doc)
    guide = wr.route(*on_a_panel(doc, span=500)[0])
    before, steps = everything(doc), doc.UndoCount
    user_moves("B0", -40, 150, 0)
    assert (guide.Status, guide.Message) == ("Out of date", "Searching for a new route…")
    gate.set()
    finish_jobs()
    assert_sound(guide)
    after = everything(doc)
    assert doc.UndoCount == steps + 1 and bool(guide.Hardware) == hardware
    undo()
    assert everything(doc) == before
    Gui.runCommand("Std_Redo")
    assert everything(doc) == after


def test_an_undo_during_a_search_gives_it_up(doc, gate):
    wr.route(*on_a_panel(doc, span=500)[0])
    before = everything(doc)
    user_moves("B0", -40, 150, 0)
    undo()
    gate.set()
    settle(1)
    assert everything(doc) == before
    Gui.runCommand("Std_Redo")
    wait_for(lambda: doc.Waveguide.Status == "Routed")
    assert_sound(doc.Waveguide)


def test_a_second_edit_during_a_search_is_not_lost(doc, gate):
    guide = wr.route(*on_a_panel(doc, span=500)[0])
    before = everything(doc)
    user_moves("B0", -40, 150, 0)
    user_moves("B0", 0, 40, 30)
    gate.set()
    finish_jobs()
    assert_sound(guide)
    undo()
    wait_for(lambda: guide.Status == "Routed")
    assert_sound(guide)
    undo()
    assert everything(doc) == before


def test_a_document_may_be_closed_during_a_search(doc, gate):
    wr.route(*on_a_panel(doc, span=500)[0])
    user_moves("B0", -40, 150, 0)
    App.closeDocument(doc.Name)
    gate.set()
    settle(0.5)
    assert not background_routing.Job.running


def test_a_macro_gets_its_routes_and_a_step_of_its_own(doc, gate):
    guide = wr.route(*on_a_panel(doc, span=500)[0])
    before = everything(doc)
    move(doc.B0, -40, 150, 0)
    assert_sound(guide)
    assert doc.UndoNames[0] == "Move B0" and not doc.HasPendingTransaction
    undo()
    assert everything(doc) == before
    user_moves("B0", -40, 150, 0)
    assert guide.Status == "Out of date"
    assert not wr.check_document(doc)
    assert_sound(guide)


def test_a_macro_gets_no_step_for_placing_what_it_has_just_made(doc):
    wr.route(*two_units(doc))
    steps = doc.UndoCount
    add_shape(doc, "Box", Part.makeBox(9, 9, 9), (0, 900, 0))
    doc.recompute()
    assert doc.UndoCount == steps


def drag_by_an_arrow(unit):
    """Downwards, by the first spot on Transform's arrows that moves the unit's picture."""
    x, y = pixel_of(unit.Placement.Base)
    for offset in range(142, 200, 8):  # near the tip, since other handles lie over the shaft
        mouse("mousemove", x, y + offset)
        settle(0.1)
        mouse("mousedown", 1)
        for step in (15, 30, 45):
            settle(0.1)
            mouse("mousemove", x, y + offset + step)
        settle(0.2)
        if DragPreview.current._drag:
            return
        mouse("mouseup", 1)
        settle(0.5)
    pytest.fail("no arrow was hit")


@pytest.mark.parametrize("button", [Button.Ok, Button.Cancel], ids=["OK and undo", "Cancel"])
def test_waveguides_follow_transform_and_come_back(doc, button):
    guide = wr.route(*two_units(doc))
    view = Gui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewTop()
    view.fitAll()
    settle(0.5)
    view.getCameraNode().height = 1.6 * view.getCameraNode().height.getValue()
    before, steps, route = everything(doc), doc.UndoCount, guide.Route
    select(doc.B)
    settle(0.3)
    Gui.runCommand("Std_TransformManip")
    settle(1)
    drag_by_an_arrow(doc.B)
    wait_for(lambda: (lines := DragPreview.current.overlay.lines) and lines[0][-1, 1] < 165, 30)
    assert guide.Route == route
    mouse("mouseup", 1)
    wait_for(lambda: guide.Route != route and guide.Status == "Routed", 30)
    assert_sound(guide)
    boxes = Gui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
    if not any(box.isVisible() and box.button(button) for box in boxes):
        button = Button.Ok  # Transform gained its Cancel button in FreeCAD 1.1
    press(button)
    finish_jobs()
    if button == Button.Ok:
        assert_sound(guide)
        assert doc.UndoCount == steps + 1
        undo()
    assert everything(doc) == before and DragPreview.current is None
    as_a_user("doc.recompute()")
    finish_jobs()
    assert everything(doc) == before


def test_waveguides_follow_the_assembly_solver_and_come_back(doc):
    joints = pytest.importorskip("JointObject", reason="FreeCAD 0.20 has no Assembly workbench")
    guide = wr.route(*two_units(doc))
    assembly = doc.addObject("Assembly::AssemblyObject", "Assembly")
    group = assembly.newObject("Assembly::JointGroup", "Joints")
    assembly.addObjects([doc.A, doc.B])
    joints.GroundedJoint(group.newObject("App::FeaturePython", "Ground"), doc.A)
    joint = group.newObject("App::FeaturePython", "Joint")
    joints.Joint(joint, 0)
    joint.Detach1 = joint.Detach2 = True
    joint.Placement1 = doc.B.Placement
    for name, unit in (("Reference1", doc.A), ("Reference2", doc.B)):
        by_part = "XLinkSubHidden" not in joint.getTypeIdOfProperty(name)
        setattr(joint, name, (unit, ["", ""]) if by_part else (assembly, [f"{unit.Name}."] * 2))
    doc.recompute()
    doc.recompute()
    start, route = doc.B.Placement, guide.Route
    as_a_user(
        "doc.openTransaction('Edit joint'); doc.Joint.Placement1.Base += V(30, 20, 0); "
        "doc.Assembly.solve(); doc.commitTransaction(); doc.recompute()"
    )
    finish_jobs()
    assert (doc.B.Placement.Base - start.Base - V(30, 20, 0)).Length < 1e-6
    assert guide.Route != route
    assert_sound(guide)
    undo()
    assert doc.B.Placement == start and guide.Route == route
    assert_sound(guide)
    held = objections_to_moving(doc, [doc.A, doc.B, assembly])
    assert [*held] == [doc.A, doc.B] and held[doc.B] == "B is held in place by the joint Joint."
