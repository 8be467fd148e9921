import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import move, on_a_panel, state_of, two_units
from tests.document.sheets import assert_dimensions_on_their_features, unsymmetric_part
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.outputs.drawings import draw
from WaveguideRouter.document.outputs.reports import _content
from WaveguideRouter.document.outputs.step import write_step

NAMES = ("=1+1", "007", "1 mm", "Süd 東", "a>>b\\", "'x", "1/2", "pi", "c\\d")
H_BEND = {"kind": "H", "angle": 90, "radius": 15}
TWIST = {"kind": "twist", "angle": 90, "length": 60}


def cancel_after(steps):
    left = iter(range(steps))

    def progress(share, name):
        if next(left, None) is None:
            raise KeyboardInterrupt

    return progress


@pytest.fixture
def guide(doc):
    """Two parts, with bends and brackets."""
    wr.add_hardware(doc)
    ((start, end),) = on_a_panel(doc)
    move(doc.B0, 0, 200, 40)
    return wr.route(start, end, label="Süd/1")


def test_step_reads_back_with_the_same_volume(doc, guide, tmp_path):
    before = state_of(doc), list(App.listDocuments())
    assembly, *others = wr.export_step(doc, tmp_path)
    assert (state_of(doc), list(App.listDocuments())) == before and App.ActiveDocument == doc
    parts = [Part.read(str(path)) for path in others if path.parent.name == "parts"]
    assert [path.name for path in others[:2]] == ["Süd_1-1.step", "Süd_1-2.step"]
    assert all(len(part.Solids) == 1 and part.isValid() for part in parts)
    flanges, brackets = (obj.Shape for obj in guide.Hardware)
    assert sum(p.Volume for p in parts) == pytest.approx(guide.Shape.Volume + flanges.Volume)
    whole, shown = Part.read(str(assembly)), Part.makeCompound([guide.Shape, flanges, brackets])
    assert whole.Volume == pytest.approx(shown.Volume)

    def moment(shape):
        return sum((s.CenterOfMass * s.Volume for s in shape.Solids), App.Vector()) / shape.Volume

    assert (moment(whole) - moment(shown)).Length < 1e-3
    (tmp_path / "parts" / "mine.step").write_text("ISO-10303-21;")
    wr.remove_hardware(doc)
    wr.export_step(doc, tmp_path)
    left = sorted(path.name for path in tmp_path.rglob("*.step"))
    assert left == ["Süd_1-1.step", "assembly.step", "mine.step"]


def test_a_twisted_part_is_one_solid(doc, tmp_path):
    start, end = two_units(doc)
    doc.B.Placement.rotate(App.Vector(60, 30, 25), App.Vector(1, 0, 0), 90)
    wr.edit_catalogue(doc, gauges={"WR75": {"bends": [H_BEND, TWIST]}}, hardware={"flanges": True})
    guide = wr.route(start, end)
    part = Part.read(str(wr.export_step(doc, tmp_path)[1]))
    assert "twist" in guide.Route and len(part.Solids) == 1 and part.isValid()
    assert part.Volume * 2.7e-3 == pytest.approx(guide.Mass, rel=1e-4)


def test_a_failed_or_cancelled_output_leaves_nothing(doc, guide, tmp_path):
    before = state_of(doc), list(App.listDocuments())
    with pytest.raises(KeyboardInterrupt):
        write_step(doc, tmp_path / "new", cancel_after(1))
    with pytest.raises(KeyboardInterrupt):
        draw(doc, (), cancel_after(1))
    (tmp_path / "brackets").write_text("in the way")
    with pytest.raises(wr.InputError, match="brackets"):
        wr.export_step(doc, tmp_path)
    assert [path.name for path in tmp_path.rglob("*")] == ["brackets"]
    assert (state_of(doc), list(App.listDocuments())) == before


def test_outputs_need_a_valid_waveguide(doc, tmp_path):
    wr.connect(*two_units(doc))
    with pytest.raises(wr.InputError, match="No waveguide is routed"):
        wr.export_report(doc, tmp_path)
    wr.route_all(doc)
    doc.Waveguide.LossBudget = 0.001
    for output in (wr.parts_list, wr.make_drawings):
        with pytest.raises(wr.InputError, match=r"W1.*budget"):
            output(doc)


def test_the_report_holds_the_documents_hardware(doc, guide, tmp_path):
    page, *files = wr.export_report(doc, tmp_path)
    assert "Süd/1" in page.read_text(encoding="utf-8")
    assert {"parts.csv", "Süd_1.s2p", "Süd_1-2.lra.csv"} <= {path.name for path in files}


def test_the_parts_list_keeps_names_as_text_and_says_when_it_is_old(doc, guide, tmp_path):
    guide.Label = "=1+1"
    sheet = wr.parts_list(doc)
    assert [sheet.get(cell) for cell in ("A2", "C2", "I2")] == ["P1", 1, "=1+1-1"]
    assert pytest.approx(guide.Mass, abs=0.02) == sheet.G2 + sheet.G3
    move(doc.B0, 10, 0, 0)
    assert sheet.Label == "Parts list (out of date)"
    assert wr.parts_list(doc) == sheet and sheet.Label == "Parts list"
    for row, name in enumerate(NAMES, 1):
        sheet.set(f"K{row}", _content(name))
    doc.saveAs(str(tmp_path / "list.FCStd"))
    App.closeDocument(doc.Name)
    sheet = App.openDocument(str(tmp_path / "list.FCStd")).WaveguideParts
    sheet.touch()
    sheet.Document.recompute()
    assert all(sheet.get(f"K{row}") == name for row, name in enumerate(NAMES, 1))
    assert sheet.Label == "Parts list"


def test_every_dimension_of_an_unsymmetric_part_is_on_its_feature(doc):
    guide = unsymmetric_part(doc)
    assert_dimensions_on_their_features(*wr.make_drawings(doc), guide)


def test_an_overall_size_reaches_the_crest_of_a_bend(doc):
    ports = two_units(doc)
    move(doc.B, 0, -140, 0)
    guide = wr.route(*ports)
    wr.add_waypoint(guide, (200, 30, 113), tolerance=5)
    assert guide.Shape.BoundBox.ZMax > max(each.Z for each in guide.Shape.Vertexes) + 0.1
    assert_dimensions_on_their_features(*wr.make_drawings(doc), guide)


def test_a_sheet_measures_the_part_and_is_replaced_when_it_is_old(doc):
    wr.add_hardware(doc)
    guide = wr.route(*two_units(doc), label="<a> & b")
    (page,) = wr.make_drawings(doc)
    measured = {v.FormatSpec: v.getRawValue() for v in page.Views if hasattr(v, "FormatSpec")}
    for number, piece in enumerate(guide.Pieces[::2], 1):
        assert measured[f"L{number} %.2f"] == pytest.approx(piece.Length.Value, abs=0.005)
    overall = [v.getRawValue() for v in page.Views if getattr(v, "FormatSpec", "") == "%.2f"]
    assert sorted(overall) == pytest.approx([38.1, 140 + 38.1, 300], abs=0.005)
    assert (
        page.Template.EditableTexts["Part"] == "<a> & b-1"
        and len(DocumentContents(doc).obstacles) == 2
    )
    count = len(doc.Objects)
    move(doc.B, 10, 0, 0)
    assert page.Label.endswith("(out of date)")
    (page,) = wr.make_drawings(doc, guide)
    assert page.Label == "<a> & b-1 drawing" and len(doc.Objects) == count
