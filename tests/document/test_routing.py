import subprocess
import sys

import FreeCAD as App
import Mesh
import Part
import pytest

import WaveguideRouter as wr
from tests.common import ROOT
from tests.document.scenes import (
    CAD,
    SKEW,
    V,
    add_shape,
    assert_sound,
    move,
    needs_cad,
    open_face,
    state_of,
    two_units,
    unit_shape,
)


def bends_of(guide):
    return [(piece.Kind, piece.Angle.Value) for piece in guide.Pieces[1::2]]


def block_on(guide):
    """A drum across the middle of the waveguide."""
    middle = guide.Shape.Solids[len(guide.Pieces) // 2].CenterOfMass
    return add_shape(guide.Document, "Drum", Part.makeCylinder(25, 90), middle - V(0, 0, 45))


def test_routing_is_one_undo_step_and_routing_again_reuses_the_waveguide(doc):
    ports = two_units(doc)
    before = state_of(doc)
    guide = wr.route(*ports)
    assert_sound(guide)
    assert not doc.isTouched()
    doc.undo()
    assert state_of(doc) == before
    doc.redo()
    assert_sound(doc.Waveguide)
    assert wr.route(*reversed(ports), label="Feed") is doc.Waveguide
    assert doc.Waveguide.Pieces[0].Label == "Feed.1 straight"


def test_a_small_move_refits_and_an_obstacle_reroutes(doc):
    guide = wr.route(*two_units(doc))
    bends, length = bends_of(guide), guide.Length.Value
    copy = doc.addObject("Part::Mirroring", "Copy")
    copy.Source, copy.Visibility = guide, False
    move(doc.B, 30, 10, 0)
    assert_sound(guide)
    assert bends_of(guide) == bends
    assert guide.Length.Value > length
    assert copy.Shape.Volume == pytest.approx(guide.Shape.Volume)
    drum = block_on(guide)
    doc.recompute()
    assert_sound(guide, [drum.Shape])
    assert not doc.isTouched()


@pytest.mark.parametrize("undoable", [False, True])
def test_a_shorter_route_leaves_no_piece_showing(doc, undoable):
    guide = wr.route(*two_units(doc))
    pieces = len(guide.Pieces)
    if undoable:
        doc.openTransaction("Line up")
    move(doc.B, 0, -140, 0)
    doc.commitTransaction()
    assert_sound(guide)
    assert guide.Bends == 0
    assert [obj for obj in doc.Objects if getattr(obj, "Kind", "")] == guide.Pieces
    if undoable:
        doc.undo()
        doc.recompute()
        assert len(guide.Pieces) == pieces
        assert_sound(guide)
    doc.removeObject(guide.Name)
    doc.recompute()
    assert not [obj for obj in doc.Objects if hasattr(obj, "Kind")]


def test_a_waveguide_that_cannot_follow_says_so_and_recovers(doc):
    guide = wr.route(*two_units(doc))
    volume = guide.Shape.Volume
    plug = add_shape(doc, "Plug", Part.makeBox(20, 60, 60), (66, 0, 0))
    doc.recompute()
    assert (guide.Status, guide.Shape.Volume) == ("Out of date", volume)
    assert "Plug" in guide.Message
    move(plug, 0, 0, 500)
    assert_sound(guide)
    doc.removeObject("B")
    doc.recompute()
    assert (guide.Status, guide.Message) == ("Out of date", "The equipment of B J1 is gone.")
    doc.removeObject(guide.To.Name)
    doc.recompute()
    assert guide.Message == "W1 has lost a port."


def test_the_rules_of_the_document_hold(doc):
    guide = wr.route(*two_units(doc))
    drum = block_on(guide)
    settings = wr.settings(doc)
    settings.Follow = False
    doc.recompute()
    assert guide.Status == "Out of date"
    settings.Follow, settings.Clearance = True, 14
    doc.recompute()
    assert_sound(guide, [drum.Shape], clearance=14)


def test_a_copied_waveguide_is_marked_and_spares_the_original(doc):
    guide = wr.route(*two_units(doc))
    copy = doc.copyObject(guide)
    doc.recompute()
    assert_sound(guide)
    assert "Another waveguide ends at" in copy.Message


def test_failures_are_told_in_the_designers_terms_and_change_nothing(doc):
    start, end = two_units(doc)
    add_shape(doc, "Plug", Part.makeBox(20, 60, 60), (66, 0, 0))
    end.Gauge = "WR90"
    doc.recompute()
    before = state_of(doc)
    with pytest.raises(wr.RoutingError, match="gauges differ: A J1 is WR75 and B J1 is WR90"):
        wr.route(start, end)
    end.Gauge = "WR75"
    with pytest.raises(wr.RoutingError, match=r"A J1.*Plug") as blocked:
        wr.route(start, end)
    assert blocked.value.place[0] < 100
    with pytest.raises(wr.InputError, match="Plug is not a port"):
        wr.route(start, doc.Plug)
    with pytest.raises(wr.InputError, match="two different ports"):
        wr.route(start, start)
    assert state_of(doc) == before


def test_the_example_routes_and_its_waveguides_follow_together(doc):
    example = wr.open_example(routed=True)
    guides = example.WaveguideWaveguides.Group
    before = [guide.Route for guide in guides]
    move(example.Multiplexer, 12, 0, -8)
    for k, guide in enumerate(guides):
        at_multiplexer = example.Multiplexer in (guide.From.Equipment, guide.To.Equipment)
        assert (guide.Route != before[k]) == at_multiplexer
        neighbours = [guides[k - 1].Shape] if at_multiplexer else []
        if len(guide.Pieces) == 2 * guide.Bends + 1:  # it has no bought piece
            assert_sound(guide, [example.Deck.Shape, example.NorthPanel.Shape, *neighbours])
    assert wr.check_document(example) == []
    with pytest.raises(wr.InputError, match="taken by W1"):
        wr.route(guides[0].From, guides[1].To)


@needs_cad
def test_around_real_parts_inside_a_turned_part(doc):
    rack = doc.addObject("App::Part", "Rack")
    rack.Placement = SKEW
    units = add_shape(doc, "A", unit_shape()), add_shape(doc, "B", unit_shape(), (900, 60, 0), 180)
    parts = []
    for k, path in enumerate(sorted([*CAD.glob("*.step"), *CAD.glob("*.stl")])):
        if path.suffix == ".stl":
            part = doc.addObject("Mesh::Feature", path.stem)
            part.Mesh = Mesh.Mesh(str(path))
            centre = part.Mesh.BoundBox.Center
        else:
            part = add_shape(doc, path.stem, Part.makeCompound([Part.read(str(path))]))
            centre = part.Shape.BoundBox.Center
        part.Placement.Base = V(210 + 125 * k, 30, 25) - centre
        parts.append(part)
    rack.addObjects([*units, *parts])
    doc.recompute()
    guide = wr.route(*(wr.add_port(rack, f"{u.Name}.{open_face(u)}") for u in units))
    assert guide.Bends >= 3
    assert_sound(guide)
    solids = Part.getShape(guide).Solids
    for unit, own in zip(units, (0, -1), strict=True):
        shape = Part.getShape(rack, f"{unit.Name}.")
        assert solids[own].distToShape(shape)[0] < 1e-6
        rest = Part.makeCompound([solid for solid in solids if solid is not solids[own]])
        assert rest.distToShape(shape)[0] >= 5 - 1e-5
    local = [solid.transformed(SKEW.inverse().toMatrix()) for solid in solids]
    for part in parts:
        assert _gap(local, part) >= 5 - 1e-5


@needs_cad
def test_between_the_openings_of_two_real_meshes(doc):
    meshes = [doc.addObject("Mesh::Feature", name) for name in ("horn", "waveguide")]
    for mesh in meshes:
        mesh.Mesh = Mesh.Mesh(str(CAD / f"abraxas_10ghz_{mesh.Name}.stl"))
    meshes[1].Placement = App.Placement(V(120, 320, 40), App.Rotation(V(0, 1, 0), 90))
    guide = wr.route(*map(wr.add_port, meshes))
    assert_sound(guide)
    assert min(_gap(guide.Shape.Solids[1:-1], mesh) for mesh in meshes) >= 5 - 1e-5


def _gap(solids, part, within=8):
    """OpenCASCADE is slow, so it measures only to the faces that come near."""
    boxes = [App.BoundBox(solid.BoundBox) for solid in solids]
    for box in boxes:
        box.enlarge(within)
    if hasattr(part, "Mesh"):
        triangles = (
            [V(*point) for point in facet.Points] for facet in part.Mesh.Facets if facet.Area > 1e-6
        )
        faces = [Part.Face(Part.makePolygon([*corners, corners[0]])) for corners in triangles]
    else:
        faces = part.Shape.Faces
    gaps = [within]
    for solid, box in zip(solids, boxes, strict=True):
        if close := [face for face in faces if face.BoundBox.intersect(box)]:
            gaps.append(solid.distToShape(Part.makeCompound(close))[0])
    return min(gaps)


def test_a_document_opens_and_keeps_its_solids_without_the_routers_libraries(doc, tmp_path):
    volume = wr.route(*two_units(doc)).Shape.Volume
    doc.saveAs(str(tmp_path / "saved.FCStd"))
    script = f"""
import sys
from pathlib import Path
sys.modules.update(dict.fromkeys("numba scipy shapely highspy triangle trimesh networkx".split()))
import WaveguideRouter
assert not {{"numpy", "FreeCAD"}} & set(sys.modules)
import FreeCAD
doc = FreeCAD.openDocument({doc.FileName!a})
doc.recompute()
assert doc.Waveguide.Status == "Routed" and doc.Waveguide.Proxy, doc.Waveguide.Message
doc.B.Placement.Base.x += 9
doc.recompute()
assert doc.Waveguide.Status == "Out of date" and abs(doc.Waveguide.Shape.Volume - {volume}) < 1e-3
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr


def test_a_port_may_sit_on_the_panel_of_a_wall(doc):
    panel = Part.makeBox(500, 300, 10, V(0, 0, -10))
    bore = Part.makeBox(9.525, 19.05, 10, V(300, 150, -10))
    panel, unit = add_shape(doc, "Panel", panel.cut(bore)), add_shape(doc, "A", unit_shape())
    top = next(f"Face{k}" for k, f in enumerate(panel.Shape.Faces, 1) if f.BoundBox.ZMin > -1)
    wr.add_wall(panel, top)
    guide = wr.route(wr.add_port(unit, open_face(unit)), wr.add_port(panel, top))
    assert_sound(guide)
    assert Part.makeCompound(guide.Shape.Solids[:-1]).distToShape(panel.Shape)[0] >= 5 - 1e-5


def test_a_second_waveguide_keeps_clear_of_the_first_and_pieces_follow_a_new_name(doc):
    units = [
        add_shape(doc, "A", unit_shape(openings=(25, 75))),
        add_shape(doc, "B", unit_shape(openings=(25, 75)), (520, 100, 0), 180),
    ]
    starts = [wr.add_port(units[0], near=(60, y, 25)) for y in (25, 75)]
    ends = [wr.add_port(units[1], near=(460, y, 25)) for y in (75, 25)]
    first, second = map(wr.route, starts, ends)
    assert_sound(second, [first.Shape])
    first.Label = "Feed 1.5"
    doc.removeObject(second.Pieces[1].Name)
    doc.recompute()
    assert first.Pieces[0].Label == "Feed 1.5.1 straight"
    assert_sound(second)


def test_the_manuals_macro_runs(doc, capfd):
    add_shape(doc, "Panel", Part.makeBox(600, 400, 10), (-50, -50, -10))
    shape = unit_shape()
    add_shape(doc, "Amplifier", shape.makeChamfer(2, shape.Edges[:1]))  # its opening is in Face7
    add_shape(doc, "Horn", shape, (420, 200, 0), 180)
    page = (ROOT / "docs/reference/macros.md").read_text(encoding="utf-8")
    exec(page.split("```python")[1].split("```")[0], {"doc": doc})
    assert_sound(doc.Waveguide)
    assert capfd.readouterr().out.split()[-1] == str(len(doc.Waveguide.Pieces))
