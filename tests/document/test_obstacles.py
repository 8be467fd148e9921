"""What the user sees is what is avoided, and what cannot be read is named."""

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import SKEW, V, add_shape, assert_sound, unit_shape
from WaveguideRouter.document.actions.checking import Inspection

TANK = Part.makeBox(40, 100, 100, V(240, -20, -25))


def facing(doc):
    units = add_shape(doc, "A", unit_shape()), add_shape(doc, "B", unit_shape(), (520, 60, 0), 180)
    doc.recompute()
    return [wr.add_port(unit) for unit in units]


@pytest.mark.parametrize("faces", [TANK.Faces, TANK.Faces[:1]], ids=["surface model", "one face"])
def test_faces_are_obstacles(doc, faces):
    shape = Part.makeCompound([face.copy() for face in faces])
    add_shape(doc, "Tank", shape)
    assert_sound(wr.route(*facing(doc)), [shape])


def pocketed(doc):
    cut = doc.addObject("Part::Cut", "Pocketed")
    cut.Base = add_shape(doc, "Panel", Part.makeBox(700, 400, 20, V(-100, -200, -35)))
    cut.Tool = add_shape(doc, "Tank", TANK)
    doc.recompute()


def test_a_tool_that_is_shown_again_is_an_obstacle(doc):
    pocketed(doc)
    doc.Panel.Visibility = doc.Tank.Visibility = False
    guide = wr.route(*facing(doc))
    assert guide.Bends == 0
    doc.Tank.Visibility = True
    doc.recompute()
    assert_sound(guide, [TANK])


def test_check_warns_of_a_tool_that_nothing_has_hidden(doc):
    pocketed(doc)
    guide = wr.route(*facing(doc))
    (finding,) = wr.check_document(doc)
    assert finding.severity == "warning" and "runs through Tank" in finding.message
    wr.keep_out(doc.Tank)
    assert_sound(guide, [TANK])


@pytest.mark.parametrize("outside", [False, True])
def test_the_waveguides_and_hardware_of_a_linked_subsystem_are_obstacles(doc, tmp_path, outside):
    sub = App.newDocument("sub") if outside else doc
    inner = wr.route(*facing(sub))
    wr.settings(sub).MaxPart = 250
    wr.add_hardware(sub, brackets=False)
    chain = sub.addObject("App::Part", "Chain")
    chain.addObjects([sub.A, sub.B, inner.From, inner.To, inner])
    sub.recompute()
    for each in {sub, doc}:
        each.saveAs(str(tmp_path / f"{each.Name}.FCStd"))
    link = doc.addObject("App::Link", "Copy")
    link.LinkedObject, link.Placement = chain, SKEW * App.Placement(V(0, 0, 900), App.Rotation())
    (flanges,) = inner.Hardware
    x = 60 + flanges.Places[0]
    # Across the tube, and then past it at the height of its flange pair.
    for y, z in ((x - 100, 0), (x, 17)):
        units = [
            add_shape(doc, "Unit", unit_shape(), *at)
            for at in (((y + 30, -200, z), 90), ((y - 30, 260, z), 270))
        ]
        for unit in units:
            unit.Placement = link.Placement * unit.Placement
        guide = wr.route(*map(wr.add_port, units))
        shapes = [obj.Shape.transformed(link.Placement.toMatrix()) for obj in (inner, flanges)]
        assert guide.Bends > 0
        assert all(guide.Shape.distToShape(shape)[0] > 5 - 1e-4 for shape in shapes)
    assert wr.find_ports(link) == []


def with_a_missing_file(doc, folder):
    other = App.newDocument("tank")
    tank = add_shape(other, "Tank", TANK)
    other.saveAs(str(folder / "tank.FCStd"))
    doc.saveAs(str(folder / "payload.FCStd"))
    link = doc.addObject("App::Link", "Tank")
    link.LinkedObject = tank
    doc.addObject("App::Part", "Bay").addObject(link)
    wr.route(*facing(doc))
    doc.save()
    for each in (doc, other):
        App.closeDocument(each.Name)
    (folder / "tank.FCStd").unlink()
    return App.openDocument(str(folder / "payload.FCStd"))


def test_a_broken_link_is_named_by_route_check_and_the_exports(doc, tmp_path, capfd):
    doc = with_a_missing_file(doc, tmp_path)
    named, guide = "Tank is a link whose file or object is missing", doc.Waveguide
    for call in (
        lambda: wr.route(guide.From, guide.To),
        lambda: wr.route_all(doc, anew=True),
        lambda: wr.export_step(doc, tmp_path / "step"),
        lambda: wr.export_problem(doc, tmp_path / "problem.json"),
        lambda: wr.export_report(doc, tmp_path / "report"),
    ):
        capfd.readouterr()
        written = call()
        assert named in "".join(capfd.readouterr())
    assert named in written[0].read_text(encoding="utf-8") and named in guide.Warnings
    assert [(f.severity, f.name) for f in wr.check_document(doc)] == [("violation", "Tank")]
    assert Inspection(doc).coverage.endswith("1 not readable (Tank).")
    wr.exclude(doc.Tank)
    assert wr.check_document(doc) == [] and guide.Warnings == ""


def test_failed_features_and_invalid_shapes_are_named(doc):
    wr.route(*facing(doc))
    doc.addObject("Part::Box", "Flat").Height = 0
    add_shape(doc, "Open", Part.Solid(Part.Shell(TANK.Faces[:5])), (0, 900, 0))
    doc.recompute()
    found = {each.name: each.message for each in wr.check_document(doc)}
    assert "could not be recomputed" in found.pop("Flat")
    assert "invalid shape" in found.pop("Open") and not found


def test_check_ends_with_what_it_measured_and_left_out(doc, capfd):
    wr.route(*facing(doc))
    assert Inspection(doc).coverage.endswith("Nothing was left out.")
    add_shape(doc, "Lid", TANK, (0, 900, 0)).Visibility = False
    wr.exclude(add_shape(doc, "Blanket", TANK))
    capfd.readouterr()
    assert wr.check_document(doc) == []
    assert capfd.readouterr().err.strip().splitlines()[-1] == (
        "Measured against solids and meshes: 2; walls: 0; waveguides: 1. "
        "Left out: 1 excluded (Blanket); 1 hidden (Lid)."
    )
