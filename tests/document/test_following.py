"""However a unit is moved, one undo restores it and the very same waveguides."""

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import V, add_shape, assert_sound, lanes, move, on_a_panel, two_units
from tests.document.states import everything
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.geometry import instances
from WaveguideRouter.document.objects import port


def recompute_inside(doc, edit):
    doc.openTransaction("Move")
    edit()
    doc.recompute()
    doc.commitTransaction()


def recompute_afterwards(doc, edit):
    """As Transform does."""
    doc.openTransaction("Move")
    edit()
    doc.commitTransaction()
    doc.recompute()


def shift(obj, *by):
    return lambda: setattr(obj, "Placement", App.Placement(V(*by), App.Rotation()) * obj.Placement)


@pytest.mark.parametrize("way", [recompute_inside, recompute_afterwards])
@pytest.mark.parametrize("hardware", [False, True])
def test_each_move_is_one_step_that_can_be_undone_and_redone(doc, way, hardware):
    if hardware:
        wr.add_hardware(doc)
    guide = wr.route(*on_a_panel(doc, span=500)[0])
    states, steps = [everything(doc)], doc.UndoCount
    for by in ((-40, 150, 0), (20, 20, 0), (0, 0, 60), (20, -170, -60)):
        way(doc, shift(doc.B0, *by))
        assert_sound(guide)
        states.append(everything(doc))
    assert doc.UndoCount == steps + 4 and len({len(state) for state in states}) > 1
    for _ in range(2):
        for step, expected in ((doc.undo, states[-2::-1]), (doc.redo, states[1:])):
            for state in expected:
                step()
                assert everything(doc) == state
                doc.recompute()
                assert everything(doc) == state
    assert doc.UndoCount == steps + 4


def test_a_piece_that_came_late_outlives_an_undo_if_a_later_step_needs_it(doc):
    guide = wr.route(*on_a_panel(doc, span=500)[0])
    straight = guide.Route
    recompute_afterwards(doc, shift(doc.B0, -40, 150, 0))
    recompute_inside(doc, shift(doc.B0, 20, 20, 0))
    last = everything(doc)
    doc.undo()
    doc.undo()
    assert guide.Route == straight and len(guide.Pieces) == 1
    assert all(not piece.Kind for piece in guide.Spares) and guide.Spares
    doc.redo()
    doc.redo()
    assert everything(doc) == last


def test_what_follows_from_an_edit_outside_any_step_is_not_undone_with_an_older_one(doc):
    guide = wr.route(*two_units(doc))
    wr.exclude(add_shape(doc, "Box", Part.makeBox(9, 9, 9), (0, 900, 0)))
    move(doc.B, 10, 20, 0)
    doc.undo()
    assert_sound(guide)


def test_undoing_a_deletion_brings_the_pieces_back(doc):
    guide = wr.route(*two_units(doc))
    wr.add_waypoint(guide, (200, -60, 25))
    before = everything(doc)
    recompute_afterwards(doc, lambda: doc.removeObject(guide.Name))
    assert not [obj for obj in doc.Objects if "Piece" in obj.Name or "Waypoint" in obj.Name]
    doc.undo()
    assert everything(doc) == before


def test_what_has_not_changed_is_not_looked_at_again(doc, monkeypatch):
    lanes(doc, 300, 300, 300)
    spare = add_shape(doc, "Spare", Part.makeBox(9, 9, 9), (0, -900, 0))
    wr.route_all(doc)
    doc.recompute()
    doc.recompute()
    calls = []
    for owner, name in (
        (instances, "_instance"),
        (port, "follow_carrier"),
        (DocumentContents, "stamp"),
    ):

        def counted(*arguments, name=name, call=getattr(owner, name)):  # noqa: B008
            calls.append(name)
            return call(*arguments)

        monkeypatch.setattr(owner, name, counted)
    doc.recompute()
    assert calls == []
    move(spare, 5, 0, 0)
    assert calls == ["_instance"]


def test_a_change_above_or_behind_a_unit_is_noticed(doc):
    guide = wr.route(*two_units(doc))
    rack, outer = doc.addObject("App::Part", "Rack"), doc.addObject("App::Part", "Outer")
    rack.addObject(doc.B)
    outer.addObject(rack)
    source = doc.addObject("Part::Box", "Source")
    source.Visibility, post = False, doc.addObject("App::Link", "Post")
    post.LinkedObject, post.Placement.Base = source, V(200, -300, -100)
    doc.recompute()
    move(outer, 15, 10, 0)
    assert_sound(guide)
    source.Width, source.Height = 700, 200
    doc.recompute()
    assert_sound(guide, [Part.getShape(post)])
    post.Visibility = False
    doc.recompute()
    assert len(DocumentContents(doc).obstacles) == 2
