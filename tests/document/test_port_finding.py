import FreeCAD as App
import Mesh
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import (
    CAD,
    SKEW,
    WR75,
    V,
    add_shape,
    assert_sound,
    axis,
    near,
    needs_cad,
    state_of,
    two_units,
    unit_shape,
)
from WaveguideRouter.document.gathering.contents import DocumentContents


def bar(start, end, size=WR75, y=30):
    """Along x, on the axis of the openings of `unit_shape`."""
    return Part.makeBox(end - start, *size, V(start, y - size[0] / 2, 25 - size[1] / 2))


def add_mesh(doc, name, shape):
    mesh = doc.addObject("Mesh::Feature", name)
    points, triangles = shape.tessellate(0.1)
    mesh.Mesh = Mesh.Mesh([[points[k] for k in triangle] for triangle in triangles])
    return mesh


def block():
    return Part.makeBox(60, 100, 50)


def housing(top=47):
    return block().cut(Part.makeBox(54, 94, top - 3, V(3, 3, 3)))


def halves():
    cuts = [Part.makeBox(60, 100, 25, V(0, 0, z)) for z in (0, 25)]
    return [unit_shape().common(cut) for cut in cuts]


# Each with the x, the way along x and the gauge of its ports.
OUT = (60, 1, "WR75")
SHAPES = {
    "blind pocket": (unit_shape, [OUT]),
    "through bore": (lambda: block().cut(bar(0, 60)), [(0, -1, "WR75"), OUT]),
    "window": (lambda: housing().cut(bar(50, 60)), [OUT]),
    "window of a tray": (lambda: housing(top=50).cut(bar(50, 60)), [OUT]),
    "windows in line": (lambda: housing().cut(bar(0, 60)), [(0, -1, "WR75"), OUT]),
    "pocket inside": (lambda: housing().cut(bar(57, 59)), []),
    "stepped bore": (
        lambda: block().cut(bar(30, 60)).cut(bar(50, 60, (28.5, 12.62))),
        [(60, 1, "WR112")],
    ),
    "recess": (lambda: block().cut(bar(30, 60)).cut(bar(50, 60, (44, 44))), [(50, 1, "WR75")]),
    "boss": (lambda: block().fuse(bar(60, 70)), []),
    "odd size": (lambda: unit_shape(size=(19.05, 8)), []),
    "2 % large": (lambda: unit_shape(size=(19.43, 9.71)), [OUT]),
    "plugged": (lambda: unit_shape().fuse(bar(50, 60)), []),
    "split block": (lambda: Part.makeCompound(halves()), [OUT]),
    "split face": (lambda: Part.Shape.fuse(*halves()), [OUT]),
}


@pytest.mark.parametrize("add", [add_shape, add_mesh])
@pytest.mark.parametrize("name", SHAPES)
def test_only_true_mouths_become_ports(doc, name, add):
    make, expected = SHAPES[name]
    unit = add(doc, "Unit", make())
    unit.Placement = SKEW
    ports = wr.find_ports(unit)
    assert [port.Gauge for port in ports] == [gauge for *_, gauge in expected]
    for port, (x, way, _) in zip(ports, expected, strict=True):
        assert port.Message == ""
        assert near(port.Placement.Base, SKEW.multVec(V(x, 30, 25)), 1e-4)
        assert near(axis(port, 0, 0, 1), SKEW.Rotation.multVec(V(way, 0, 0)), 1e-5)


def test_containers_links_and_arrays_are_searched_and_no_port_is_doubled(doc):
    rack = doc.addObject("App::Part", "Rack")
    unit = add_shape(doc, "Unit", unit_shape(openings=(30, 70)))
    hidden = add_shape(doc, "Hidden", unit_shape(), (0, 200, 0))
    hidden.Visibility = False
    rack.addObjects([unit, hidden])
    spare, bank = doc.addObject("App::Link", "Spare"), doc.addObject("App::Link", "Bank")
    spare.LinkedObject, spare.Placement = rack, SKEW
    bank.LinkedObject, bank.ElementCount = unit, 2
    for element, z in zip(bank.ElementList, (100, 200), strict=True):
        element.Placement = App.Placement(V(0, 0, z), App.Rotation())
    folder = doc.addObject("App::DocumentObjectGroup", "Folder")
    folder.addObjects([rack, bank])
    doc.recompute()
    wr.add_port(unit, near=(60, 30, 25)).Offset = App.Placement(V(0, 0, 12), App.Rotation())
    (second,) = wr.find_ports(rack)
    assert near(second.Placement.Base, (60, 70, 25))
    linked = wr.find_ports(spare, "Unit")
    assert [near(p.Placement.Base, SKEW.multVec(V(60, 30, 25))) for p in linked] == [True, False]
    before = state_of(doc)
    assert [round(port.Placement.Base.z) for port in wr.find_ports(folder)] == [125, 125, 225, 225]
    assert doc.UndoNames == ["Find all ports", *before[1]]
    assert wr.find_ports(folder) == wr.find_ports(spare) == []
    doc.undo()
    assert state_of(doc) == before
    assert len(wr.find_ports(hidden)) == 1


def test_openings_that_are_bolted_together_are_no_ports(doc):
    rack = doc.addObject("App::Part", "Rack")
    adapter = bar(60, 90, (38, 38)).cut(bar(60, 90))
    rack.addObjects([add_shape(doc, "Unit", unit_shape()), add_shape(doc, "Adapter", adapter)])
    (port,) = wr.find_ports(rack)
    assert near(port.Placement.Base, (90, 30, 25))


def test_what_is_no_equipment_is_refused(doc):
    port, _ = two_units(doc)
    for wrong in (port, doc.WaveguidePorts, doc.addObject("App::Part", "Empty"), "A"):
        with pytest.raises(wr.InputError, match="is not a"):
            wr.find_ports(wrong)


@needs_cad
@pytest.mark.parametrize("path", sorted(CAD.glob("*.st*")), ids=lambda path: path.stem)
def test_real_files_give_their_openings_and_nothing_else(doc, path):
    if path.suffix == ".step":
        assert wr.find_ports(add_shape(doc, "Part", Part.read(str(path)))) == []
        return
    mesh = doc.addObject("Mesh::Feature", "Printed")
    mesh.Mesh = Mesh.Mesh(str(path))
    (port,) = wr.find_ports(mesh)
    assert port.Gauge == "WR75" and near(port.Placement.Base, (0, 0, 50.22), 0.02)


def through_step(doc, folder, about, centre):
    """The ports of two units, the far one turned by 0.03° and with a slightly wrong opening."""
    far = unit_shape(size=(19.07, 9.51))
    far.rotate(V(), V(0, 0, 1), 180)
    far.translate(V(420, 200, 0))
    far.rotate(V(*centre), V(*about), 0.03)
    Part.makeCompound([unit_shape(), far]).exportStep(str(folder / "units.step"))
    return wr.find_ports(add_shape(doc, "Units", Part.read(str(folder / "units.step"))))


@pytest.mark.parametrize("about", [(0, 0, 1), (1, 0, 0), (1, 2, 3)])
def test_a_step_file_that_is_slightly_out_of_true_needs_no_more_bends(doc, tmp_path, about):
    start, end = through_step(doc, tmp_path, about, (360, 170, 25))
    guide = wr.route(start, end)
    assert (guide.Status, guide.Bends) == ("Routed", 2)
    caps = [face for face in Part.getShape(guide).Solids[-1].Faces if len(face.Wires) == 2]
    assert any(near(cap.CenterOfMass, end.Placement.Base, 1e-3) for cap in caps)
    wr.edit_catalogue(doc, rules={"angle_tolerance": 0.01})
    assert guide.Status == "Out of date"


def test_a_tolerance_absorbs_a_port_that_is_a_hair_too_high(doc, tmp_path):
    start, end = through_step(doc, tmp_path, (1, 2, 3), (420, 200, 0))
    assert wr.route(start, end).Status == "Routed"
    end.Tolerance = (0.2, 0.2, 0)
    assert wr.route(start, end).Bends == 2


def test_a_tolerance_box_reaches_the_router_and_is_drawn(doc):
    start, end = two_units(doc)
    exact = wr.route(start, end).Cost
    end.Tolerance = (1, 20, 3)
    doc.recompute()
    assert DocumentContents(doc).port(end)[0].tolerance == (1, 20, 3)
    assert 40 < end.Shape.BoundBox.YLength < 41
    guide = wr.route(start, end)
    assert guide.Cost < exact - 5
    end.Tolerance = (0, -1, 0)
    doc.recompute()
    assert "cannot be negative" in end.Message and guide.Status == "Out of date"
    end.Tolerance = (0, 0, 0)
    doc.recompute()
    assert_sound(guide)
    before = state_of(doc)
    with pytest.raises(wr.InputError, match="cannot be negative"):
        wr.add_port(doc.A, "Face1", gauge="WR75", tolerance=(-1, 0, 0))
    assert state_of(doc) == before
