"""Scenarios with hardware and fabrication files, inside one FreeCAD GUI."""

import FreeCADGui as Gui
import pytest

import WaveguideRouter as wr
from tests.document.checks import assert_fitted
from tests.document.scenes import block_a_screw, move, on_a_panel, state_of
from tests.document.sheets import assert_dimensions_on_their_features, unsymmetric_part
from tests.gui.driving import (
    finish_jobs,
    run,
    select,
    settle,
    text_of,
    trigger,
    type_in,
    wait_for,
)
from WaveguideRouter.gui.editors.catalogue import CatalogueEditor
from WaveguideRouter.gui.editors.preferences_form import PreferencesForm
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets


def test_the_button_fits_hardware_that_goes_with_its_waveguide(doc):
    ((start, end),) = on_a_panel(doc)
    trigger("Flanges and Brackets")
    select(start, end)
    trigger("Route")
    finish_jobs()
    guide = doc.Waveguide
    assert_fitted(guide)
    assert guide.ViewObject.claimChildren()[:2] == guide.Hardware
    assert "wr.add_hardware(App.ActiveDocument)" in text_of("Python console")
    for shown in (False, True):
        guide.ViewObject.Visibility = shown
        assert [obj.Visibility for obj in guide.Hardware] == [shown, shown]
    select(guide)
    Gui.runCommand("Std_Delete")
    assert not doc.findObjects("Part::FeaturePython", "Waveguide")
    doc.undo()
    assert_fitted(guide)
    trigger("Flanges and Brackets")
    assert not guide.Hardware and doc.UndoNames[0] == "Remove flanges and brackets"
    doc.undo()
    assert_fitted(guide)


def test_the_editor_warns_of_the_band_and_refuses_cut_off(doc):
    guide = wr.route(*on_a_panel(doc)[0])
    trigger("Catalogue and Rules")
    editor = CatalogueEditor.current
    fields = editor.sections["loss"].fields
    type_in(fields["frequency"].widget, "5")
    editor.accept()
    assert "cut-off" in editor.message.widget.text() and CatalogueEditor.current is editor
    type_in(fields["frequency"].widget, "9")
    assert "outside the band" in editor.message.widget.text()
    fields["material"].widget.setCurrentText("copper")
    editor.sections["hardware"].fields["flanges"].widget.click()
    editor.accept()
    assert (guide.Frequency, wr.settings(doc).Material, len(guide.Hardware)) == (9, "copper", 1)
    assert guide.ViewObject.Proxy.icon_name() == "waveguide-warning"


def test_outputs_come_to_the_front_in_this_workbench_and_leave_no_empty_tab(doc):
    guide = unsymmetric_part(doc)
    area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea)

    def drawing_tabs():
        settle(0.1)
        return sum("drawing" in tab.windowTitle() for tab in area.subWindowList())

    for command, title in (("PartsList", "Parts list"), ("MakeDrawings", "drawing")):
        run(command)
        assert title in area.activeSubWindow().windowTitle()
        assert Gui.activeWorkbench().name() == "WaveguideRouterWorkbench"
    assert drawing_tabs() == 1
    move(doc.B, 10, 0, 0)  # which renames the sheet
    run("MakeDrawings")
    assert drawing_tabs() == 1
    assert_dimensions_on_their_features(*doc.findObjects("TechDraw::DrawPage"), guide)
    doc.undo()
    assert drawing_tabs() == 0


def test_outputs_are_logged_undone_and_cancelled(doc, tmp_path):
    wr.add_hardware(doc)
    guide = wr.route(*on_a_panel(doc)[0])
    run("ExportReport", tmp_path)
    run("ExportStep", tmp_path)
    assert (tmp_path / "report.html").is_file() and (tmp_path / "assembly.step").is_file()
    assert Gui.ActiveDocument.Document == doc
    before = state_of(doc)

    def cancel():
        for dialog in Gui.getMainWindow().findChildren(QtWidgets.QProgressDialog):
            if dialog.value() > 0:
                dialog.findChild(QtWidgets.QPushButton).click()

    timer = QtCore.QTimer()
    timer.timeout.connect(cancel)
    timer.start(0)
    run("MakeDrawings")
    timer.stop()
    assert state_of(doc) == before
    run("PartsList")
    select(guide.Hardware[0])
    run("MakeDrawings")
    assert len(doc.findObjects("TechDraw::DrawPage")) == 2
    run("MakeDrawings")
    settle(0.2)
    assert len(doc.findObjects("TechDraw::DrawPage")) == 2
    for call in ("export_report", "export_step", "parts_list", "make_drawings"):
        assert f"wr.{call}(App.ActiveDocument" in text_of("Python console")
    for _ in range(3):
        doc.undo()
        settle(0.1)
    assert state_of(doc) == before
    doc.redo()
    doc.redo()
    settle(0.1)
    assert len(doc.findObjects("TechDraw::DrawPage")) == 2


def test_check_shows_the_blocked_driver(doc, tmp_path):
    wr.add_hardware(doc)
    wr.settings(doc).Access = True
    wr.route(*on_a_panel(doc, span=280)[0])
    block_a_screw(doc)
    Gui.ActiveDocument.ActiveView.viewIsometric()
    finish_jobs()
    run("Check")
    panel = TaskPanel.current
    wait_for(lambda: panel.findings)
    row = next(k for k, each in enumerate(panel.findings) if each.driver)
    panel.table.setCurrentItem(panel.table.topLevelItem(row))
    assert panel.overlay.labels == ["Sensor"]
    driver, (near, far) = panel.findings[row].driver, panel.overlay.lines[:2]
    assert near[:-1].mean(axis=0) == pytest.approx(driver.start)
    assert far[:-1].mean(axis=0) == pytest.approx(driver.end)


def test_a_preference_adds_the_envelope_to_the_step_files(doc, tmp_path):
    wr.route(*on_a_panel(doc, span=280)[0])
    form = PreferencesForm()
    for wanted in (True, False):
        form.load()
        form.fields["ExportEnvelope"].widget.click()
        form.save()
        run("ExportStep", tmp_path)
        assert (tmp_path / "envelope.step").exists() == wanted
