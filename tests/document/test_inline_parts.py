"""In-line parts, tapers and stock bends in a document, with OpenCASCADE as the judge."""

import csv
import math
from itertools import pairwise

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.checks import route_outside
from tests.document.scenes import SKEW, WR75, V, add_shape, lanes, move, state_of, unit_shape
from WaveguideRouter.document.example import NOMINAL_CATALOGUE
from WaveguideRouter.document.objects.waveguide import route_of
from WaveguideRouter.files.problem import read_problem

WR90 = (22.86, 10.16)


def kinds(guide):
    return [piece.Kind for piece in guide.Pieces[1::2]]


def facing(doc, first=WR75, second=WR75, at=(620, 240, 0)):
    units = [add_shape(doc, "A", unit_shape(size=first))]
    units.append(add_shape(doc, "B", unit_shape(size=second), at, 180))
    doc.recompute()
    return [wr.add_port(unit) for unit in units]


def isolator_solid(doc, height=44):
    """Its body is not centred on its guide, and it lies askew."""
    body = Part.makeBox(30, 40, height, V(0, -20, -18))
    shape = body.cut(Part.makeBox(30, *WR75, V(0, -WR75[0] / 2, -WR75[1] / 2)))
    if not (obj := doc.getObject("Ferrite")):
        obj = doc.addObject("Part::Feature", "Ferrite")
    obj.Shape, obj.Placement = shape, App.Placement(V(0, 900, 0), SKEW.Rotation)
    doc.recompute()
    return obj


def test_parts_and_a_taper_are_solids_that_keep_the_clearance_and_follow(doc, tmp_path):
    wr.import_catalogue(doc, NOMINAL_CATALOGUE)
    wr.edit_catalogue(doc, gauges={"WR90": {"bends": [{"kind": "H", "angle": 90, "radius": 20}]}})
    guide = wr.connect(*facing(doc, second=WR90))
    beside = add_shape(doc, "Beside", Part.makeBox(70, 40, 100), (70, 47, -20))
    wr.set_parts([{"name": "Isolator", "within": 200}, "Attenuator"], guide)
    assert guide.Parts == "Isolator within 200; Attenuator" and guide.Status == "Routed"
    assert [kind for kind in kinds(guide) if len(kind) > 1] == ["part", "taper", "part"]
    assert all(solid.isValid() for solid in guide.Shape.Solids)
    assert guide.Shape.distToShape(beside.Shape)[0] >= 5 - 1e-5
    assert 10.2 < guide.Loss < 10.4 and guide.Mass > 200 and guide.Bends == len(kinds(guide)) - 3
    before = kinds(guide)
    move(doc.B, 40, 30, 0)
    assert (guide.Status, kinds(guide)) == ("Routed", before) and wr.check_document(doc) == []

    route_outside(doc, tmp_path)
    (connection,) = read_problem(tmp_path / "problem.json").connections
    assert [piece.called for piece in connection.inline] == [
        *("Isolator", "taper WR75 to WR90", "Attenuator")
    ]
    other = wr.import_problem(tmp_path / "problem.json")
    wr.import_result(other, tmp_path / "result.json")
    assert (other.Waveguide.Parts, other.Waveguide.Status) == (guide.Parts, "Routed")
    App.closeDocument(other.Name)

    route = route_of(guide)
    doc.saveAs(str(tmp_path / "saved.FCStd"))
    doc.restore()
    doc.recompute()
    assert route_of(doc.Waveguide) == route and doc.Waveguide.Status == "Routed"


def test_a_solid_becomes_a_part_that_a_link_shows(doc):
    (guide,), solid = lanes(doc, 500), isolator_solid(doc)
    ends = [wr.add_port(solid, near=solid.Placement.multVec(V(x, 0, 0))) for x in (0, 30)]
    assert wr.add_part(*ends, loss=0.3, mass=55) == "Ferrite"
    wr.set_parts("Ferrite within 40", guide)

    def assert_in_place():
        (link,), piece = guide.PartLinks, guide.Pieces[1]
        shape = Part.getShape(link)
        assert link.LinkedObject == solid and piece.Label.endswith("Ferrite")
        for z in (0, 30):
            rim = piece.Start.multVec(V(WR75[1] / 2, WR75[0] / 2, z))
            assert min(rim.distanceToPoint(each.Point) for each in shape.Vertexes) < 1e-6
        assert wr.check_document(doc) == []

    assert_in_place()
    assert route_of(guide).bends[0].body == pytest.approx((40, 52))
    move(doc.A0, -30, 20, 0)
    assert_in_place()
    isolator_solid(doc, 60)
    assert route_of(guide).bends[0].body == pytest.approx((40, 84))
    wr.set_parts([], guide)
    assert not guide.PartLinks and not doc.findObjects("App::LinkPython")
    doc.undo()
    assert_in_place()
    doc.redo()
    assert not doc.findObjects("App::LinkPython") and all(obj.Name for obj in doc.Objects)
    doc.undo()
    assert_in_place()


def test_the_making_of_any_link_can_be_undone(doc):
    """Importing a problem makes links too."""
    lanes(doc, 500)
    before = [obj.Name for obj in doc.Objects]
    doc.openTransaction("Link")
    doc.addObject("App::Link", "Copy").LinkedObject = doc.A0
    doc.commitTransaction()
    doc.undo()
    assert [obj.Name for obj in doc.Objects] == before
    doc.redo()
    assert doc.Copy.LinkedObject == doc.A0


def test_a_bench_run_is_a_list_of_order_numbers_and_cut_lengths(doc, tmp_path):
    wr.import_catalogue(doc, NOMINAL_CATALOGUE)
    wr.add_hardware(doc, brackets=False)
    guide = wr.route(*facing(doc, WR90, WR90, (620, 240, 150)))
    wr.set_parts(["Attenuator"], guide)
    assert wr.check_document(doc) == [] and guide.Warnings == ""
    wr.export_report(doc, tmp_path)
    with open(tmp_path / "parts.csv", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    cut = [row for row in rows if not row["order_number"]]
    assert all(row["shape"][0] == "S" and " " not in row["shape"] for row in cut)
    assert all(row["order_number"].startswith("NOMINAL-90-") for row in rows if row not in cut)
    assert sum(int(row["quantity"]) for row in cut) == guide.Bends + 2
    total = sum(int(row["quantity"]) * float(row["length_mm"]) for row in rows)
    assert total == pytest.approx(guide.Length.Value, abs=0.01)
    assembly, *parts = wr.export_step(doc, tmp_path / "step")
    solids = Part.read(str(assembly)).Solids
    assert len(solids) == len(parts) == 2 * guide.Bends + 3
    assert math.fsum(a.common(b).Volume for a, b in pairwise(solids)) < 1e-3


def test_a_bought_part_gets_a_drawing(doc):
    wr.import_catalogue(doc, NOMINAL_CATALOGUE)
    guide = wr.route(*facing(doc, second=WR90, at=(400, 60, 0)))
    pages = wr.make_drawings(doc, guide)
    bought = "bought, taper WR75 to WR90, NOMINAL-75-90"
    assert [page.Template.EditableTexts["Material"] == bought for page in pages] == [0, 1, 0]


def test_connection_lists_and_catalogues_carry_parts(doc, tmp_path):
    wr.import_catalogue(doc, NOMINAL_CATALOGUE)
    (guide,) = lanes(doc, 500)
    guide.Parts = "isolator WITHIN 80,5 mm ;Coupler"
    wr.export_connections(doc, tmp_path / "list.csv")
    guide.Parts = ""
    wr.import_connections(doc, tmp_path / "list.csv")
    assert guide.Parts == "Isolator within 80.5; Coupler"
    wr.edit_catalogue(doc, parts={"Coupler": {"loss": 0.4}, "Window": None}, tapers=[])
    wr.export_catalogue(doc, tmp_path / "own.json")
    text = (tmp_path / "own.json").read_text()
    assert '"loss": 0.4' in text and "Window" not in text and "tapers" not in text


def test_bad_input_gets_one_plain_line_and_changes_nothing(doc):
    start, end = facing(doc, second=WR90)
    with pytest.raises(wr.InputError, match=r"WR90\. Give both the same gauge, or add a taper"):
        wr.connect(start, end)
    end.Gauge = "WR28"
    with pytest.raises(wr.InputError, match="bands do not overlap"):
        wr.connect(start, end)
    end.Gauge = "WR75"
    wr.import_catalogue(doc, NOMINAL_CATALOGUE)
    guide = wr.route(start, end)
    before = state_of(doc), guide.Route
    for parts, error, message in [
        (["Isolater"], wr.InputError, "did you mean 'Isolator'"),
        ("Attenuator", wr.InputError, "W1: the part Attenuator is WR90, but the waveguide is WR75"),
        ("Isolator within near", wr.InputError, "a distance in mm, not 'near'"),
        ("Isolator within 5", wr.RoutingError, "no room for Isolator within 5 mm of port A J1"),
    ]:
        with pytest.raises(error, match=message) as caught:
            wr.set_parts(parts, guide)
        assert "\n" not in str(caught.value) and (state_of(doc), guide.Route) == before
    with pytest.raises(wr.InputError, match="W1 ends at"):
        wr.add_part(start, end)
    guide.Parts = "Nothing"
    doc.recompute()
    assert guide.Status == "Out of date" and guide.Message.startswith("unknown part 'Nothing'")
