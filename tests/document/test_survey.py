import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import SKEW, V, add_shape, move, near, reshape, state_of
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.geometry.forms import form_of
from WaveguideRouter.document.transactions import transaction


def components(doc):
    doc.recompute()
    return {each.name: each for each in DocumentContents(doc).problem(()).components}


def test_obstacles_are_the_visible_solids_wherever_they_are(doc):
    rack, folder = doc.addObject("App::Part", "Rack"), doc.addObject("App::DocumentObjectGroup")
    box, hidden = doc.addObject("Part::Box", "Box"), doc.addObject("Part::Box", "Hidden")
    rack.addObjects([folder, hidden])
    folder.addObject(box)
    rack.Placement, hidden.Visibility = SKEW, False
    link = doc.addObject("App::Link", "Twin")
    link.LinkedObject = rack
    link.Placement.Base = V(0, 0, 500)
    cut = doc.addObject("Part::Cut", "Cut")
    cut.Base, cut.Tool = doc.addObject("Part::Box", "Stock"), doc.addObject("Part::Sphere", "Tool")
    cut.setExpression(".Placement.Base.x", "Box.Length")  # refers to it, but does not use it up
    doc.addObject("Part::Circle", "Circle")
    found = components(doc)
    assert set(found) == {"Rack/Box", "Twin/Box", "Cut"}
    assert found["Rack/Box"].triangles is None
    assert near(found["Rack/Box"].vertices.mean(axis=0), SKEW.multVec(V(5, 5, 5)))
    assert near(found["Twin/Box"].vertices.mean(axis=0), (5, 5, 505))
    assert found["Cut"].is_detailed

    wr.exclude(link, cut)
    wr.keep_out(hidden)
    assert set(components(doc)) == {"Box", "Hidden"}
    wr.reset_obstacles(hidden, cut)
    doc.removeObject(link.Name)
    assert set(components(doc)) == {"Box", "Cut"}


def test_a_shape_is_meshed_once_until_it_is_reshaped(doc):
    ball = doc.addObject("Part::Sphere", "Ball")
    doc.recompute()
    mesh = form_of(ball).component
    move(ball, 7, 0, 0)
    assert form_of(ball).component is mesh
    ball.Radius = 9
    assert components(doc)["Ball"].vertices[:, 2].max() == pytest.approx(9)


def test_a_wall_keeps_cut_outs_drops_bolt_holes_and_follows_its_panel(doc):
    def panel_shape(thickness):
        holes = [Part.makeCylinder(3, 30, V(20, 20, 0)), Part.makeBox(60, 40, 30, V(100, 90, 0))]
        return Part.makeBox(400, 300, thickness).cut(holes)

    panel = add_shape(doc, "Panel", panel_shape(10))
    top = next(k for k, f in enumerate(panel.Shape.Faces, 1) if f.BoundBox.ZMin > 9)
    wr.add_wall(panel, f"Face{top}", depth="12 cm")
    panel.Placement = SKEW
    reshape(panel, panel_shape(20).cut(Part.makeBox(30, 30, 5, V(300, 200, 15))))
    (wall,) = DocumentContents(doc).walls
    assert (len(wall.outline), [len(hole) for hole in wall.holes], wall.depth) == (4, [4, 4], 120)
    assert near(wall.normal, SKEW.Rotation.multVec(V(0, 0, 1)))
    assert any(near(corner, SKEW.multVec(V(400, 300, 20))) for corner in wall.outline)


@pytest.mark.parametrize(
    ("sub", "depth", "message"),
    [("Face1", 9, "flat face"), ("Edge1", 9, "flat face"), ("Face2", -1, "above zero")],
)
def test_a_bad_wall_is_refused(doc, sub, depth, message):
    drum = add_shape(doc, "Drum", Part.makeCylinder(50, 50))
    with pytest.raises(wr.InputError, match=message):
        wr.add_wall(drum, sub, depth)
    assert len(doc.Objects) == 1


@pytest.mark.parametrize("undo_mode", [0, 1])
def test_a_failed_command_is_rolled_back(doc, undo_mode):
    doc.UndoMode = undo_mode
    before = state_of(doc)
    with pytest.raises(wr.InputError), transaction(doc, "Doomed"):
        wr.add_wall(doc.addObject("Part::Box"), "Face7")
    assert (state_of(doc), doc.UndoMode) == (before, undo_mode)


def test_cells_are_shown_and_hidden(doc):
    example = wr.open_example()
    cells = wr.show_cells(example)
    assert cells.Count > 5
    assert max(cells.Loops) == len(cells.Points) - 1
    wr.hide_cells(example)
    assert example.getObject("Cells") is None
    with pytest.raises(wr.InputError, match="add a wall"):
        wr.show_cells(doc)
