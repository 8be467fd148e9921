import FreeCAD as App
import Mesh
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import (
    CAD,
    SKEW,
    V,
    add_shape,
    axis,
    move,
    near,
    needs_cad,
    open_face,
    reshape,
    state_of,
    unit_shape,
)
from WaveguideRouter.document.objects.port_sites import flange_beside

CENTRE = V(60, 30, 25)


def assert_at(port, placement, centre=CENTRE):
    assert port.Message == ""
    assert near(port.getGlobalPlacement().Base, placement.multVec(centre))
    assert near(axis(port, 0, 0, 1), placement.Rotation.multVec(V(1, 0, 0)))
    assert abs(axis(port, 0, 1, 0).dot(placement.Rotation.multVec(V(0, 1, 0)))) > 1 - 1e-9


@pytest.mark.parametrize(("size", "gauge"), [((19.05, 9.525), "WR75"), ((22.9, 10.2), "WR90")])
def test_an_opening_gives_the_frame_and_the_gauge(doc, size, gauge):
    unit = add_shape(doc, "Unit", unit_shape(size=size))
    unit.Placement = SKEW
    port = wr.add_port(unit, open_face(unit))
    assert_at(port, SKEW)
    assert port.Gauge == gauge
    assert doc.UndoNames == ["Add port"]


def test_milled_corners_and_bolt_holes_do_not_confuse(doc):
    bore = Part.makeBox(10, 19.05, 9.525, V(50, 30 - 9.525, 25 - 9.525 / 2))
    bore = bore.makeFillet(1.5, [edge for edge in bore.Edges if abs(edge.Length - 10) < 1e-6])
    bolts = [Part.makeCylinder(1.8, 9, V(51, y, 39), V(1, 0, 0)) for y in (17, 43)]
    unit = add_shape(doc, "Unit", unit_shape(openings=()).cut([bore, *bolts]))
    assert_at(wr.add_port(unit, open_face(unit)), App.Placement())


def test_a_port_follows_containers_links_and_bodies(doc):
    unit = add_shape(doc, "Unit", unit_shape())
    body = doc.addObject("PartDesign::Body", "Filter")
    body.BaseFeature = unit
    rack = doc.addObject("App::Part", "Rack")
    rack.addObjects([unit, body])
    link = doc.addObject("App::Link", "Spare")
    link.LinkedObject = rack
    doc.recompute()
    face = open_face(body)
    direct = wr.add_port(body, face)
    linked = wr.add_port(link, f"Filter.{body.Tip.Name}.{face}")
    before = direct.Placement
    rack.Placement, link.Placement = SKEW, SKEW.inverse()
    body.Placement = shift = App.Placement(V(0, 0, 40), App.Rotation(V(1, 0, 0), 10))
    doc.recompute()
    assert near(before.Base, CENTRE)
    assert_at(direct, SKEW * shift)
    assert_at(linked, SKEW.inverse() * shift)


def test_a_port_follows_its_unit_into_a_part_and_an_array_element(doc):
    unit = add_shape(doc, "Unit", unit_shape())
    port = wr.add_port(unit, open_face(unit))
    array = doc.addObject("App::Link", "Bank")
    array.LinkedObject, array.ElementCount = unit, 2
    doc.recompute()
    second = wr.add_port(array, f"1.{open_face(unit)}")
    array.ElementList[1].Placement = SKEW.inverse()
    rack = doc.addObject("App::Part", "Rack")
    rack.Placement = SKEW
    rack.addObjects([unit, port])
    doc.recompute()
    assert_at(port, SKEW)
    assert_at(second, SKEW.inverse())


def test_a_port_finds_its_opening_again_when_faces_are_renumbered(doc):
    unit = add_shape(doc, "Unit", unit_shape(openings=(30, 70)))
    with pytest.raises(wr.InputError, match="2 openings"):
        wr.add_port(unit, open_face(unit))
    ports = [wr.add_port(unit, open_face(unit), near=(60, y, 20)) for y in (25, 75)]
    reshape(unit, unit_shape(90, (85, 60)).cut(Part.makeCylinder(8, 50)))
    assert_at(ports[0], App.Placement(), V(90, 60, 25))
    assert_at(ports[1], App.Placement(), V(90, 85, 25))
    reshape(unit, unit_shape(90, (85,)))
    assert "lost its place" in ports[0].Message
    assert_at(ports[1], App.Placement(), V(90, 85, 25))


def test_a_port_on_a_plain_face_needs_a_gauge_and_follows_the_face(doc):
    box = doc.addObject("Part::Box", "Box")
    box.Length, box.Width, box.Height = 60, 60, 50
    doc.recompute()
    with pytest.raises(wr.InputError, match="Box Face2 has no rectangular opening"):
        wr.add_port(box, "Face2")
    port = wr.add_port(box, "Face2", gauge="wr-75")
    assert_at(port, App.Placement())
    box.Length = 80
    move(box, 0, 0, 9)
    assert_at(port, box.Placement, V(80, 30, 25))


def test_given_vectors_are_global_and_override_what_is_found(doc):
    unit = add_shape(doc, "Unit", unit_shape(), turn=90)
    port = wr.add_port(unit, open_face(unit), broad=(0, 0, 2))
    assert near(axis(port, 0, 1, 0), (0, 0, 1))
    assert near(port.Placement.Base, (-30, 60, 25))
    top = wr.add_port(unit, "Vertex1", point=(-9, 9, 50), direction=(0, 0, 3), gauge="WR62")
    assert near(top.Placement.Base, (-9, 9, 50))
    assert near(axis(top, 0, 0, 1), (0, 0, 1))


def test_a_boss_is_no_opening(doc):
    boss = Part.makeBox(10, 19.05, 9.525, V(60, 20, 20))
    boss = boss.cut(Part.makeCylinder(3, 10, V(60, 29.5, 24.8), V(1, 0, 0)))
    unit = add_shape(doc, "Unit", unit_shape(openings=()).fuse(boss))
    with pytest.raises(wr.InputError, match="no rectangular opening"):
        wr.add_port(unit, open_face(unit))


@pytest.mark.parametrize(
    ("sub", "given", "message"),
    [
        ("Face99", {}, "Unit has no Face99"),
        ("Nothing.Face1", {}, "Unit contains no Nothing"),
        (None, {}, "30.00 mm × 5.00 mm, which is no known gauge"),
        ("Face1", {"gauge": "WR76"}, "no gauge WR76"),
        ("Face1", {"gauge": "WR75", "direction": (0, 0, 0)}, "cannot be zero"),
        ("Face1", {"gauge": "WR75", "direction": (0, 0, 1), "broad": (0, 0, 2)}, "parallel"),
        ("Face1", {"gauge": "WR75", "point": (0, float("nan"), 0)}, "three numbers"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing_behind(doc, sub, given, message):
    unit = add_shape(doc, "Unit", unit_shape(size=(30, 5)))
    before = state_of(doc)
    with pytest.raises(wr.InputError, match=message):
        wr.add_port(unit, sub or open_face(unit), **given)
    assert state_of(doc) == before


def test_the_datums_of_an_origin_are_no_equipment(doc):
    for datum in doc.addObject("App::Part", "Rack").Origin.OriginFeatures:
        with pytest.raises(wr.InputError, match="not a solid or a mesh"):
            wr.add_port(datum, "Face1")


def test_a_mesh_has_openings_and_plain_places(doc):
    mesh = doc.addObject("Mesh::Feature", "Printed")
    points, triangles = unit_shape().tessellate(0.1)
    mesh.Mesh = Mesh.Mesh([[points[k] for k in triangle] for triangle in triangles])
    mesh.Placement = SKEW
    port = wr.add_port(mesh, near=SKEW.multVec(V(60, 44, 31)))
    assert near(port.Placement.Base, SKEW.multVec(CENTRE), 1e-4)
    top = wr.add_port(mesh, point=SKEW.multVec(V(10, 90, 50)), gauge="WR75")
    assert near(axis(top, 0, 0, 1), SKEW.Rotation.multVec(V(0, 0, 1)))


@needs_cad
@pytest.mark.parametrize(("name", "facing"), [("waveguide", -1), ("horn", 1)])
@pytest.mark.parametrize("clicked", [None, (12, 0, 58)])
def test_the_openings_of_real_meshes_are_found(doc, name, facing, clicked):
    mesh = doc.addObject("Mesh::Feature", "Printed")
    mesh.Mesh = Mesh.Mesh(str(CAD / f"abraxas_10ghz_{name}.stl"))
    port = wr.add_port(mesh, near=clicked)
    assert port.Gauge == "WR75"
    assert near(port.Placement.Base, (0, 0, 50.22), 0.02)
    assert near(axis(port, 0, 0, 1), (0, facing, 0), 1e-4)


def test_the_mapped_element_names_of_freecad_1_are_understood(doc):
    rack, unit = doc.addObject("App::Part", "Rack"), add_shape(doc, "Unit", unit_shape())
    rack.addObject(unit)
    doc.recompute()
    port = wr.add_port(rack, f"Unit.;#a:1;:G;XTR;:H4:7,F.{open_face(unit)}")
    assert port.Element == open_face(unit) and near(port.Placement.Base, CENTRE)
    with pytest.raises(wr.InputError, match=r"contains no Unit\.\?Face3"):
        wr.add_port(rack, "Unit.;g1;SKT.?Face3")


def test_a_click_on_an_edge_beside_an_opening_stands_for_its_face(doc):
    unit = add_shape(doc, "Unit", unit_shape(), (100, 0, 0))
    doc.recompute()
    assert flange_beside(unit, "Edge5", (160, 30, 50)) == open_face(unit)
    assert flange_beside(unit, "Edge5", (160, 95, 50)) == "Edge5"
    assert flange_beside(unit, "Edge5", None) == "Edge5"
    assert flange_beside(unit, "Face1", (160, 30, 50)) == "Face1"
