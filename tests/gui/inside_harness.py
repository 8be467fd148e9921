"""Scenarios with whole harnesses, inside one FreeCAD GUI; test_gui.py starts it."""

import FreeCAD as App
import FreeCADGui as Gui
import Part

import WaveguideRouter as wr
from tests.common import BENCHMARKS
from tests.document.checks import route_outside
from tests.document.scenes import add_shape, assert_sound, lanes, move, state_of, two_units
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
    wait_for,
)
from WaveguideRouter.gui.commands.table import COMMANDS, FILES
from WaveguideRouter.gui.panels.harness_table import COLUMNS, show_table
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtGui


def column(table, title):
    settle(0.05)
    return [table.model.item(k, COLUMNS.index(title)).text() for k in range(table.model.rowCount())]


def test_every_command_has_an_icon_of_its_own(doc):
    commands = [each for group in (*COMMANDS, FILES.commands) for each in group]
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
