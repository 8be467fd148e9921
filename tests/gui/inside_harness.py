"""Scenarios with whole harnesses, inside one FreeCAD GUI; test_gui.py starts it."""

import FreeCAD as App
import FreeCADGui as Gui
import Part
import pytest

import WaveguideRouter as wr
from tests.common import BENCHMARKS
from tests.document.checks import route_outside
from tests.document.scenes import V, add_shape, assert_sound, lanes, move, state_of, two_units
from tests.document.test_inline_parts import isolator_solid
from tests.gui.driving import (
    Button,
    complaints,
    finish_jobs,
    press,
    run,
    select,
    settle,
    text_of,
    trigger,
    type_in,
    wait_for,
)
from WaveguideRouter.child import solving
from WaveguideRouter.document.objects.waveguide import route_of
from WaveguideRouter.document.preferences import store_preferences
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.fabrication.curves import colour
from WaveguideRouter.gui.commands.table import COMMANDS, FILES, OUTPUTS
from WaveguideRouter.gui.panels.harness_table import COLUMNS, show_table
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.panels.route_all import total_text
from WaveguideRouter.gui.qt import QtCore, QtGui
from WaveguideRouter.gui.widgets import cost_text
from WaveguideRouter.model.route import Outcome, Status


def column(table, title):
    settle(0.05)
    return [table.model.item(k, COLUMNS.index(title)).text() for k in range(table.model.rowCount())]


def test_every_command_has_an_icon_of_its_own(doc):
    entries = [FILES, OUTPUTS, *(each for group in COMMANDS for each in group)]
    commands = [each for entry in entries for each in getattr(entry, "commands", [entry])]
    icons = {each.GetResources()["Pixmap"] for each in commands}
    assert len(icons) == len(commands)
    assert not any(QtGui.QIcon(path).pixmap(24).isNull() for path in icons)


def test_connect_route_all_match_and_lock_replay_as_a_macro(doc):
    def scene(target):
        ends = [(guide.From, guide.To) for guide in lanes(target, 250, 330)]
        for row in wr.harness_table(target):
            target.removeObject(row.waveguide.Name)
        target.recompute()
        return ends

    pairs, logged = scene(doc), len(text_of("Python console"))
    select(*pairs[0])
    trigger("Connect")
    trigger("Connect")
    select(pairs[1][0])
    select(pairs[1][1])
    press(Button.Close)
    trigger("Route All")
    finish_jobs()
    guides = doc.WaveguideWaveguides.Group
    select(*guides)
    run("MatchLengths")
    TaskPanel.current.group.setEditText("Beam")
    press(Button.Ok)
    finish_jobs()
    select(guides[0].Pieces[1])
    run("Lock")
    steps = ["Lock waveguides", "Match lengths", "Route all", "Connect ports", "Connect ports"]
    assert doc.UndoNames[:5] == steps
    assert abs(guides[0].Length.Value - guides[1].Length.Value) <= 0.101
    assert_sound(guides[0], [guides[1].Shape])

    lines = [line.removeprefix(">>> ") for line in text_of("Python console")[logged:].splitlines()]
    scene(replayed := App.newDocument("Replayed"))
    exec("\n".join(line for line in lines if line.startswith("wr.")), {"App": App, "wr": wr})
    again = replayed.WaveguideWaveguides.Group
    assert [(g.Route, g.Locked) for g in again] == [(g.Route, g.Locked) for g in guides]


def test_match_phase_shows_the_plot_and_a_flip_keeps_the_match(doc):
    guides = lanes(doc, 250, 330)
    wr.route_all(doc, effort="quick")
    select(*guides)
    run("MatchPhase")
    type_in(TaskPanel.current.band[0].widget, "10.7")
    press(Button.Ok)
    assert "both ends of the band" in TaskPanel.current.message.text()
    type_in(TaskPanel.current.band[1].widget, "12750 MHz")
    press(Button.Ok)
    finish_jobs()
    panel = TaskPanel.current
    assert panel.message.text() == f"Group G1 agrees within {guides[0].PhaseSpread:.2f}°."
    assert panel.view.plot.band == (10.7, 12.75) and panel.view.plot.limits == (-1, 1)
    picture, colours = panel.view.grab().toImage(), set(map(colour, range(2)))
    drawn = {picture.pixelColor(picture.width() // 2, y).name() for y in range(picture.height())}
    assert colours <= drawn
    assert "group='G1', tolerance=2.0, band=(10.7, 12.75))" in text_of("Python console")
    press(Button.Close)

    select(guides[0].To)
    run("FlipField")
    finish_jobs()
    assert guides[0].To.FieldFlipped and guides[0].Polarity == guides[1].Polarity
    table = show_table()
    assert column(table, "Spread") == [f"{guides[0].PhaseSpread:.2f}°"] * 2
    table.dock.hide()


def test_a_corridor_is_shown_routed_and_logged(doc):
    guides = lanes(doc, 900, 900)
    line = add_shape(doc, "Line", Part.makePolygon([(100, 290, 25), (950, 290, 25)]))
    doc.recompute()
    select(line, *guides)
    run("RouteAlong")
    assert "W1, W2 will run on these lanes" in TaskPanel.current.message.text()
    press(Button.Ok)
    finish_jobs()
    assert TaskPanel.current is None and doc.UndoNames[0] == "Route along a corridor"
    assert [len(guide.Waypoints) for guide in guides] == [2, 2]
    assert_sound(guides[0], [guides[1].Shape])
    assert "wr.route_along(App.ActiveDocument.getObject('Line')" in text_of("Python console")


def test_a_solid_becomes_an_inline_part_that_follows_and_is_undone(doc):
    (guide,), solid = lanes(doc, 500), isolator_solid(doc)
    select(*(wr.add_port(solid, near=solid.Placement.multVec(V(x, 0, 0))) for x in (0, 30)))
    run("InlineParts")
    press(Button.Ok)
    select(guide)
    run("InlineParts")
    TaskPanel.current.grid.add.click()
    press(Button.Ok)
    finish_jobs()
    (link,) = guide.PartLinks
    assert guide.Parts == "Ferrite" and link in guide.ViewObject.claimChildren()
    box = link.ViewObject.getBoundingBox()
    assert (box.XMin, box.XLength) == pytest.approx((75, 30), abs=0.5)
    with transaction(doc, "Move"):
        doc.A0.Placement.Base = V(-30, 20, 0)
    finish_jobs()
    assert link.ViewObject.getBoundingBox().XMin == pytest.approx(45, abs=0.5)
    doc.undo()
    finish_jobs()
    assert link.ViewObject.getBoundingBox().XMin == pytest.approx(75, abs=0.5)
    doc.undo()
    finish_jobs()
    assert not guide.PartLinks and not doc.findObjects("App::LinkPython")
    assert "wr.set_parts(['Ferrite'], " in text_of("Python console")
    doc.redo()
    finish_jobs()
    (link,) = guide.PartLinks
    assert link.ViewObject.getBoundingBox().XMin == pytest.approx(75, abs=0.5)


def test_the_table_sorts_selects_and_follows_the_document(doc):
    guides = lanes(doc, 900, 200, 300)
    guides[0].Label = "W10"
    plug = add_shape(doc, "Plug", Part.makeBox(20, 60, 60), (66, 800, 0))
    trigger("Route All")
    finish_jobs()
    table = show_table()
    assert column(table, "Name") == ["W2", "W3", "W10"]
    assert column(table, "Status") == ["Routed", "Unrouted", "Routed"]
    assert "Plug" in column(table, "Reason")[1]
    table.view.sortByColumn(COLUMNS.index("Cost"), QtCore.Qt.SortOrder.DescendingOrder)
    assert column(table, "Name") == ["W10", "W2", "W3"]
    table.view.selectRow(1)
    assert Gui.Selection.getSelection() == [guides[1]]
    select(guides[0])
    settle(0.05)
    assert [index.row() for index in table.view.selectionModel().selectedRows()] == [0]
    length = column(table, "Length")[0]
    move(doc.B0, 50, 0, 0)
    assert column(table, "Length")[0] != length and Gui.Selection.getSelection() == [guides[0]]
    doc.removeObject(plug.Name)
    wr.route_all(doc)
    assert set(column(table, "Status")) == {"Routed"}
    doc.undo()
    assert "Unrouted" in column(table, "Status")
    App.newDocument("Empty")
    assert column(table, "Name") == []
    table.dock.hide()


def test_cancel_keeps_a_partial_harness_and_discard_keeps_nothing(doc):
    run("ImportProblem", BENCHMARKS / "harness-40.json")
    imported = App.ActiveDocument
    before = state_of(imported)
    trigger("Route All")
    job = TaskPanel.current.job
    press(Button.Discard)
    wait_for(lambda: TaskPanel.current is None, timeout=5)
    assert job.stop.is_set() and state_of(imported) == before
    trigger("Route All")
    wait_for(lambda: TaskPanel.current.lines)
    press(Button.Cancel)
    finish_jobs()
    assert {row.status for row in wr.harness_table(imported)} == {"Routed", "Unrouted"}
    assert imported.UndoNames == ["Route all"]


def test_route_all_takes_an_effort_and_a_limit_and_can_be_accepted(doc):
    lanes(doc, 250, 330)
    logged, reported = len(text_of("Python console")), len(text_of("Report view"))
    Gui.runCommand("WaveguideRouter_RouteAll")
    panel = TaskPanel.current
    first = panel.job
    first.abandon()  # or it would end before anything is chosen
    try:
        panel.effort.set("thorough")
        panel.limit.widget.selectAll()
        panel.limit.widget.insert("-3")
        panel.again.click()
        assert "cannot be negative" in panel.message.text() and panel.job is first
        panel.limit.widget.selectAll()
        panel.limit.widget.insert("2 min")
        panel.again.click()
        job = panel.job
        assert (panel.options.effort, panel.options.seconds) == ("thorough", 120)
        panel.accept()
        assert job.accept.is_set() and not job.stop.is_set()
        finish_jobs()
        call = "wr.route_all(App.ActiveDocument, effort='thorough', seconds=120.0)"
        assert call in text_of("Python console")[logged:]
        total = cost_text(sum(row.cost for row in wr.harness_table(doc)))
        said = f"2 of 2 waveguides are routed. The total cost is {total}. "
        wait_for(lambda: said in text_of("Report view")[reported:], timeout=5)

        Gui.runCommand("WaveguideRouter_RouteAll")
        panel = TaskPanel.current
        assert (panel.options.effort, panel.options.seconds) == ("thorough", 120)
        assert panel.total.text() == f"Routed so far: 2 of 2.\nTotal cost: {total}"
        finish_jobs()
    finally:
        store_preferences({"RouteAllEffort": "normal", "RouteAllSeconds": 0.0})


def test_the_total_is_that_of_each_waveguides_latest_route(doc):
    guides = lanes(doc, 250, 330)
    wr.route_all(doc)
    Gui.runCommand("WaveguideRouter_RerouteAll")
    panel = TaskPanel.current
    panel.job.abandon()
    route = route_of(guides[0])
    for costs, shown in (((500, 300), "800"), ((520, 200), "720\nThat is 10.0 % less")):
        for guide, cost in zip(guides, costs, strict=True):
            panel.found(Outcome(guide.Label, Status.FEASIBLE, route, cost))
        wait_for(lambda shown=shown: f"Total cost: {shown}" in panel.total.text(), timeout=5)
    panel.close()
    said = [total_text([Outcome("W", Status.FEASIBLE, route, 800, low)]) for low in (775, 800)]
    assert said[0].endswith("800. The optimum is at most 3.2 % lower.")
    assert said[1].endswith("800. That is the optimum.")


def test_a_move_renews_only_its_own_rows_of_the_table(doc):
    lanes(doc, 200, 210, 220)
    wr.route_all(doc)
    table = show_table()
    table.view.sortByColumn(COLUMNS.index("Cost"), QtCore.Qt.SortOrder.AscendingOrder)
    table.model.item(1, 0).setToolTip("kept")
    move(doc.B0, 50, 0, 0)
    assert column(table, "Name") == ["W2", "W3", "W1"]
    assert table.model.item(0, 0).toolTip() == "kept"
    doc.undo()
    assert column(table, "Name") == ["W1", "W2", "W3"]
    table.dock.hide()


def test_a_large_job_is_searched_in_a_child_that_ends_with_a_discard(doc, monkeypatch):
    monkeypatch.setitem(solving.WORTH_A_CHILD, "normal", 2)
    children, start = [], solving._start
    monkeypatch.setattr(solving, "_start", lambda: children.append(start()) or children[-1])
    guides = lanes(doc, 250, 330)
    trigger("Route All")
    wait_for(lambda: children)
    press(Button.Discard)
    wait_for(lambda: children[0].poll() is not None and TaskPanel.current is None, timeout=30)
    assert not any(guide.Route for guide in guides)
    monkeypatch.setattr(solving, "pipeline", None)  # it must not fall back on this process
    trigger("Route All")
    finish_jobs()
    assert len(children) == 2 and children[1].poll() is not None
    assert_sound(guides[0], [guides[1].Shape])


def test_files_go_out_and_come_back(doc, tmp_path):
    guide = wr.connect(*two_units(doc))
    for kind in ("Ports", "Connections"):
        run(f"Export{kind}", tmp_path / kind)
    doc.undo()
    run("ImportPorts", tmp_path / "Ports.csv")
    run("ImportConnections", tmp_path / "Connections.csv")
    run("ExportProblem", tmp_path / "exported")
    assert (tmp_path / "exported.json").is_file()
    route_outside(doc, tmp_path)
    run("ImportResult", tmp_path / "result.json")
    (guide,) = doc.WaveguideWaveguides.Group
    assert_sound(guide)
    assert f"wr.import_result(App.ActiveDocument, '{tmp_path}" in text_of("Python console")
    run("ImportConnections", tmp_path / "Ports.csv")
    (complaint,) = complaints()
    assert "Ports.csv" in complaint
