from itertools import pairwise

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import V, add_shape, assert_sound, lanes, state_of


def sketch(doc, *points):
    """In a Part, 25 mm up, so that its corners have to be placed twice."""
    holder, line = (
        doc.addObject("App::Part", "Holder"),
        doc.addObject("Sketcher::SketchObject", "S"),
    )
    holder.addObject(line)
    holder.Placement.Base, line.Placement.Base = V(0, 0, 20), V(0, 0, 5)
    for start, end in reversed(list(pairwise(points))):
        line.addGeometry(Part.LineSegment(V(*start), V(*end)))
    doc.recompute()
    return line


def test_waveguides_run_side_by_side_along_a_sketch(doc):
    first, second = lanes(doc, 900, 900)
    wr.route_all(doc)
    before = first.Route
    wr.route_along(sketch(doc, (100, 290), (500, 290), (950, 290)), first, second)
    assert_sound(first, [second.Shape])
    assert_sound(second)
    points = [each.Point for guide in (first, second) for each in guide.Waypoints]
    assert [point.y for point in points] == pytest.approx([277.315] * 2 + [302.685] * 2)
    assert [point.z for point in points] == pytest.approx([25] * 4)
    assert doc.UndoNames[0] == "Route along a corridor"
    doc.undo()
    assert first.Route == before and not first.Waypoints


def test_a_corridor_that_cannot_be_used_changes_nothing(doc):
    (guide,) = lanes(doc, 900)
    add_shape(doc, "Block", Part.makeBox(900, 100, 100), (50, 250, -25))
    circle = add_shape(doc, "Arc", Part.makeCircle(300, V(), V(0, 0, 1), 0, 90))
    doc.recompute()
    before = state_of(doc)
    for corridor, error, message in [
        ([(100, 290, 25), (950, 290, 25)], wr.RoutingError, "W1: .*Block"),
        (circle, wr.InputError, "Arc has a curved leg"),
        (doc.Block, wr.InputError, "Block is no corridor"),
        ("Sketch", wr.InputError, "a sketch, a wire or a list"),
        ([App.Vector()], wr.InputError, "two different points"),
    ]:
        with pytest.raises(error, match=message):
            wr.route_along(corridor, guide)
        assert state_of(doc) == before
