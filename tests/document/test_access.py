"""Screw access, its settings and the envelope, in a document."""

import shutil

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import block_a_screw, on_a_panel, state_of
from tests.document.stored import FIXTURES
from WaveguideRouter.document.objects.settings import section_of
from WaveguideRouter.document.sections import HARDWARE, LOSS


def test_check_and_the_order_name_what_blocks_a_driver(doc):
    wr.add_hardware(doc)
    wr.settings(doc).Access = True
    guide = wr.route(*on_a_panel(doc, span=280)[0])
    assert wr.assembly_order(doc) == [guide.Label] and not wr.check_document(doc)
    block_a_screw(doc)
    (finding,) = (each for each in wr.check_document(doc) if each.driver)
    assert (finding.severity, finding.others) == ("violation", ("Sensor",))
    with pytest.raises(wr.InputError, match="runs into Sensor"):
        wr.assembly_order(doc)


def test_the_envelope_is_an_option_of_the_step_export(doc, tmp_path):
    wr.add_hardware(doc)
    guide = wr.route(*on_a_panel(doc, span=280)[0])
    before = state_of(doc)
    path = wr.export_step(doc, tmp_path, envelope=True)[-1]
    solids = Part.read(str(path)).Solids
    assert state_of(doc) == before and len(solids) == 1 + 2 + 8
    harness = Part.makeCompound([guide.Shape, guide.Hardware[0].Shape])
    assert harness.cut(solids).Volume == pytest.approx(0, abs=1e-6)
    assert path.name == "envelope.step" and path not in wr.export_step(doc, tmp_path)
    assert not path.exists()


def test_the_settings_travel_through_a_problem_file(doc, tmp_path):
    wr.connect(*on_a_panel(doc)[0])
    values = {"access": True, "tool_diameter": 5, "tool_length": 45, "natural_frequency": 140}
    values |= {"bracket_cost": 1, "design_cost": 2, "cover_cost": 3}
    wr.edit_catalogue(doc, hardware=values, loss={"material": "copper", "modulus": 100})
    wr.export_problem(doc, tmp_path / "problem.json")
    copy = wr.import_problem(tmp_path / "problem.json")
    assert values.items() <= vars(section_of(copy, HARDWARE)).items()
    assert section_of(copy, LOSS).material.modulus == 100
    App.closeDocument(copy.Name)


def test_an_old_document_has_them_switched_off(doc, tmp_path):
    old = App.openDocument(str(shutil.copy(FIXTURES / "document-1.FCStd", tmp_path)))
    rules = section_of(old, HARDWARE)
    App.closeDocument(old.Name)
    assert not (rules.access or rules.bracket_cost or rules.design_cost or rules.cover_cost)
    assert (rules.tool_diameter, rules.tool_length, rules.natural_frequency) == (6, 60, 0)
