"""Standard sizes and the alloy in documents, new and old."""

import shutil

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.common import ROOT
from tests.document.scenes import add_shape, open_face, two_units, unit_shape
from WaveguideRouter.document.objects.settings import gauge_named, gauges_of
from WaveguideRouter.files.problem import read_problem


def port_on(doc, size, **keywords):
    unit = add_shape(doc, "Unit", unit_shape(openings=(50,), size=size))
    doc.recompute()
    return wr.add_port(unit, open_face(unit), **keywords)


def test_an_opening_gives_flight_tube_or_the_users_gauge_before_a_later_size(doc):
    assert port_on(doc, (19.05, 9.525)).Gauge == "WR75"
    assert port_on(doc, (5.69, 2.84)).Gauge == "WR22"
    wr.edit_catalogue(doc, gauges={"Q": {"inner": [5.7, 2.85], "outer": [8, 5], "bends": []}})
    assert port_on(doc, (5.69, 2.84)).Gauge == "Q"


def test_macros_and_properties_take_any_name_of_a_size(doc):
    assert port_on(doc, (22.86, 10.16), gauge="wg 16").Gauge == "WR90"
    doc.Unit.Visibility = False
    start, end = two_units(doc)
    start.Gauge, end.Gauge = "R120-commercial", "WG17 commercial"
    guide = wr.route(start, end)
    assert guide.Gauge == "WR75-commercial"
    metal = 21.59 * 12.065 - 19.05 * 9.525
    assert Part.getShape(guide).Volume == pytest.approx(metal * guide.Length.Value, rel=1e-4)
    wr.edit_catalogue(doc, gauges={"R100": {"outer": [25, 12]}, "WG22": None})
    assert gauges_of(doc)["WR90"].outer == (25, 12) and "WR28" not in gauges_of(doc)


def test_a_new_document_is_of_the_alloy(doc, tmp_path):
    wr.connect(*two_units(doc))
    assert wr.settings(doc).Material == "aluminium 6061"
    wr.export_problem(doc, tmp_path / "problem.json")
    assert read_problem(tmp_path / "problem.json").loss.material.resistivity == 4e-8


def test_an_imported_problem_keeps_the_pure_metal(doc):
    imported = wr.import_problem(ROOT / "benchmarks" / "panel-single.json")
    assert wr.settings(imported).Material == "aluminium"


def test_an_old_document_keeps_its_material_and_is_told_how_to_get_a_new_size(tmp_path):
    old = App.openDocument(str(shutil.copy(ROOT / "tests/fixtures/document-1.FCStd", tmp_path)))
    try:
        assert wr.settings(old).Material == "copper"
        assert gauge_named(gauges_of(old), "WG17").name == "WR75"
        with pytest.raises(wr.InputError, match="no gauge WR22: add it with Standard"):
            gauge_named(gauges_of(old), "R400")
        wr.edit_catalogue(old, gauges={"R400": {}})
        assert gauges_of(old)["WR22"].inner == (5.69, 2.84)
    finally:
        App.closeDocument(old.Name)
