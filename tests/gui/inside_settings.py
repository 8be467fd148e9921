"""The catalogue editor, the preferences page, Find All Ports, units and languages."""

import os
import shutil
import subprocess
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
import Part
import pytest

import WaveguideRouter as wr
from tests.document.checks import assert_routes_the_same
from tests.document.scenes import (
    SKEW,
    add_shape,
    assert_sound,
    near,
    state_of,
    two_units,
    unit_shape,
)
from tests.gui.driving import (
    Button,
    complaints,
    finish_jobs,
    press,
    select,
    settle,
    text_of,
    trigger,
    type_in,
    use_units,
    within_dialog,
)
from tools import extract_texts
from WaveguideRouter.document import preferences
from WaveguideRouter.document.exchange.catalogues import CatalogueDraft
from WaveguideRouter.document.objects.settings import gauges_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.files.catalogue import read_catalogue
from WaveguideRouter.gui.editors.catalogue import CatalogueEditor
from WaveguideRouter.gui.inputs import NumberField
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets

FOLDER = Path(os.environ["SCENARIO_FOLDER"])
IMPERIAL = 3
Role = QtWidgets.QFormLayout.ItemRole


@pytest.fixture(autouse=True)
def fresh_profile():
    yield
    settle(0.02)
    App.ParamGet(preferences.GROUP).Clear()
    App.Units.setSchema(0)
    QtCore.QLocale.setDefault(QtCore.QLocale.system())
    assert CatalogueEditor.current is None


def inches_and_commas(doc):
    use_units(doc, IMPERIAL)
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))


def open_editor():
    trigger("Catalogue and Rules")
    return CatalogueEditor.current


def click(editor, button):
    editor.buttons.button(button).click()


def answer(button, text):
    """Click a button that asks for a name or a file."""

    def work(dialog):
        dialog.findChild(QtWidgets.QLineEdit).setText(str(text))
        dialog.accept()

    within_dialog(button.click, work)


def replay(since):
    lines = [line.removeprefix(">>> ") for line in text_of("Python console")[since:].splitlines()]
    exec("\n".join(line for line in lines if line.startswith("wr.")), {"App": App, "wr": wr})


def test_the_editor_commits_once_and_its_macro_replays(doc):
    guide = wr.route(*two_units(doc))
    before, usual, logged = state_of(doc), CatalogueDraft.of(doc), len(text_of("Python console"))
    editor = open_editor()
    type_in(editor.sections["rules"].fields["clearance"].widget, "9")
    click(editor, Button.Cancel)
    assert (state_of(doc), CatalogueDraft.of(doc)) == (before, usual)

    editor = open_editor()
    type_in(editor.sections["rules"].fields["clearance"].widget, "0.8 cm")
    editor.sections["rules"].fields["custom_bends"].widget.click()
    bends = editor.gauge.bends
    for _ in range(3):  # all H bends but the square one
        bends.table.setCurrentCell(0, 1)
        bends.remove.click()
    bends.add.click()
    type_in(bends.cells[-1][1].widget, "22.5")
    answer(editor.copy, "Eigenbau ü")
    editor.gauge.has_flange.setChecked(False)
    editor.names.setCurrentRow(0)
    editor.remove.click()
    click(editor, Button.Ok)
    click(editor, Button.Ok)
    assert doc.UndoNames == ["Edit catalogue and rules", *before[1]]
    gauges = gauges_of(doc)
    assert [bend.angle for bend in gauges["WR75"].bends if bend.kind == "H"] == [90, 22.5]
    assert gauges["Eigenbau ü"].flange is None and "WR975" not in gauges
    assert (wr.settings(doc).Clearance.Value, wr.settings(doc).CustomBends) == (8, True)
    finish_jobs()
    assert_sound(guide)
    edited = CatalogueDraft.of(doc)
    Gui.runCommand("Std_Undo")
    assert CatalogueDraft.of(doc) == usual
    assert_sound(guide)
    replay(logged)
    assert CatalogueDraft.of(doc) == edited


def test_the_editor_adds_a_standard_gauge_that_the_document_lacks(doc):
    wr.edit_catalogue(doc, gauges={"WR22": None})
    editor = open_editor()
    within_dialog(editor.standard.click, lambda dialog: dialog.accept())
    assert editor.shown == "WR22" and not editor.standard.isEnabled()
    click(editor, Button.Ok)
    assert gauges_of(doc)["WR22"].band == (33, 50)


def test_the_editor_names_faults_and_stays_open(doc):
    two_units(doc)
    before, editor = state_of(doc), open_editor()
    radius = editor.gauge.bends.cells[1][2].widget
    for text, fault in (("3", "WR75 bends row 2 radius: the bend would fold"), ("3 kg", "Radius")):
        type_in(radius, text)
        editor.names.setCurrentRow(0)
        click(editor, Button.Ok)
        assert fault in editor.message.widget.text()
        assert editor.form.isVisible() and editor.names.currentItem().text() == "WR75"
    editor.remove.click()
    assert "Ports use WR75" in editor.message.widget.text()
    assert state_of(doc) == before


def test_the_editor_exports_and_imports(doc):
    editor, path = open_editor(), FOLDER / "Katalog ü.json"
    type_in(editor.gauge.thickness.widget, "6")
    answer(editor.exporting, path)
    click(editor, Button.Cancel)
    assert read_catalogue(path).gauges["WR75"].flange.thickness == 6 and not doc.Objects
    editor = open_editor()
    (FOLDER / "cut.json").write_bytes(path.read_bytes()[:200])
    answer(editor.importing, FOLDER / "cut.json")
    assert "cut off" in editor.message.widget.text()
    answer(editor.importing, path)
    click(editor, Button.Ok)
    assert gauges_of(doc)["WR75"].flange.thickness == 6


def test_inches_and_commas_round_nothing_that_was_not_typed(doc):
    inches_and_commas(doc)
    editor = open_editor()
    assert editor.gauge.inner[1].widget.text() == "0,375 in"
    for row in range(editor.names.count()):
        editor.names.setCurrentRow(row)
        editor.gauge.outer[1].widget.editingFinished.emit()
    click(editor, Button.Ok)
    assert not doc.Objects
    editor = open_editor()
    type_in(editor.sections["rules"].fields["clearance"].widget, "0,25")
    type_in(editor.sections["rules"].fields["cost_per_mm"].widget, "1,5")
    click(editor, Button.Ok)
    assert (wr.settings(doc).Clearance.Value, wr.settings(doc).CostPerMm) == (6.35, 1.5)

    box = add_shape(doc, "Box", Part.makeBox(60, 40, 50.5))
    select((box, "Face6"))
    trigger("Add Port")
    assert TaskPanel.current.point[2].widget.text() == "1,98819 in"
    type_in(TaskPanel.current.tolerance[1].widget, "0,5")
    press(Button.Ok)
    assert near(doc.Port.Placement.Base, (30, 20, 50.5)) and near(doc.Port.Tolerance, (0, 12.7, 0))


def test_a_field_reads_what_it_shows_in_every_unit_system(doc):
    for schema in range(len(App.Units.listSchemas())):
        App.Units.setSchema(schema)
        for kind in ("Length", "Angle", "Frequency", "Time", "Float"):
            shown, typed = (NumberField(kind, kind, lambda: None) for _ in range(2))
            shown.set(9.525)
            type_in(typed.widget, shown.widget.text())
            assert typed.get() == pytest.approx(9.525, rel=1e-5)


def preferences_page(work):
    def inside(dialog):
        page = dialog.findChild(QtWidgets.QWidget, "WaveguideRouterPreferences")
        fields = {}
        for rows in page.findChildren(QtWidgets.QFormLayout):
            for row in range(rows.rowCount()):
                label, item = (rows.itemAt(row, r) for r in (Role.LabelRole, Role.FieldRole))
                fields[label.widget().text()] = item.widget() or item.layout().itemAt(0).widget()
        work(fields)
        dialog.accept()

    within_dialog(lambda: Gui.showPreferences("Waveguides", 0), inside)


def test_preferences_shape_new_documents_but_not_a_colleagues(doc):
    square = [{"kind": "H", "angle": 90, "radius": 22}]
    wr.edit_catalogue(doc, gauges={"WR75": {"bends": square}})
    wr.export_catalogue(doc, FOLDER / "ours.json")

    def fill_in(fields):
        type_in(fields["Catalogue file"], str(FOLDER / "ours.json"))
        type_in(fields["Shortest straight"], "12")
        type_in(fields["Wall depth"], "8 in")
        type_in(fields["Time limit of a reroute"], "4")
        fields["Gauge"].setCurrentText("WR90")

    preferences_page(fill_in)
    preferences_page(lambda fields: type_in(fields["Most bends"], "2.5"))
    (complaint,) = complaints()
    assert "not saved" in complaint and "whole number" in complaint

    new = App.newDocument("Ours")
    wr.route(*two_units(new))
    assert (wr.settings(new).MinStraight.Value, wr.settings(new).RerouteSeconds) == (12, 4)
    new.saveAs(str(FOLDER / "ours.FCStd"))
    select((new.A, "Face1"))
    trigger("Add Port")
    assert TaskPanel.current.gauge.currentText() == "WR90"
    press(Button.Cancel)
    trigger("Add Wall")
    assert TaskPanel.current.depth.get() == pytest.approx(203.2)
    press(Button.Cancel)

    theirs = App.openDocument(str(FOLDER / "theirs.FCStd")).Waveguide
    assert_routes_the_same(theirs)
    assert theirs.Cost != pytest.approx(new.Waveguide.Cost)


def rack_in(doc):
    rack = doc.addObject("App::Part", "Rack")
    rack.addObject(add_shape(doc, "A", unit_shape(openings=(30, 70))))
    rack.Placement = SKEW
    add_shape(doc, "B", unit_shape(size=(22.86, 10.16)))
    doc.recompute()
    return rack


def test_find_all_ports_is_one_step_and_replays(doc):
    rack, logged = rack_in(doc), len(text_of("Python console"))
    select()
    trigger("Find All Ports")
    assert complaints() == ["Select the equipment first."]
    select((rack, "A.Face1"), doc.B)
    trigger("Find All Ports")
    assert sorted(port.Gauge for port in doc.WaveguidePorts.Group) == ["WR75", "WR75", "WR90"]
    assert doc.UndoNames == ["Find all ports"]
    before = state_of(doc)
    select(rack)
    trigger("Find All Ports")
    assert len(complaints()) == 1 and state_of(doc) == before
    Gui.runCommand("Std_Undo")
    replay(logged)
    assert state_of(doc)[0] == before[0]


@pytest.mark.skipif(not shutil.which("lrelease"), reason="needs Qt's Linguist tools")
def test_translated_texts_appear(doc):
    """With a pseudo-translation: each text of the template in brackets."""
    template = extract_texts.template()
    for message in template.iter("message"):
        translation = message.find("translation")
        translation.attrib, translation.text = {}, f"[{message.find('source').text}]"
        translation.text = translation.text.replace("Wrote {path}", "{misspelt}")
    template.write(FOLDER / "WaveguideRouter_de.ts", encoding="utf-8")
    subprocess.run(["lrelease", "-silent", FOLDER / "WaveguideRouter_de.ts"], check=True)
    Gui.addLanguagePath(str(FOLDER))
    Gui.setLocale("German")
    try:
        Gui.runCommand("WaveguideRouter_Catalogue")
        editor = CatalogueEditor.current
        assert editor.importing.text() == "[Import…]"
        labels = [label.text() for label in editor.form.findChildren(QtWidgets.QLabel)]
        assert len(labels) > 20 and all(text.startswith("[") for text in labels)
        assert tr("Wrote {path}.", path="x") == "Wrote x."
    finally:
        Gui.setLocale("English")
