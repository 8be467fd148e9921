import threading

import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import V, add_shape, assert_sound, lanes, move, state_of, two_units
from WaveguideRouter.document.actions.harness import RouteAll
from WaveguideRouter.model.control import Options, Watch

Z, Y = (0, 0, 1), (0, 1, 0)


def lengths(guides):
    return [guide.Length.Value for guide in guides]


def test_a_connection_is_a_line_until_route_all_and_each_is_one_step(doc):
    first, second = lanes(doc, 200, 300)
    assert (first.Status, len(first.Shape.Edges), first.Shape.Solids) == ("Unrouted", 1, [])
    with pytest.raises(wr.InputError, match="W1 joins these ports already"):
        wr.connect(first.To, first.From)
    with pytest.raises(wr.InputError, match="taken by W1"):
        wr.connect(first.To, second.From)
    before = state_of(doc)
    assert wr.route_all(doc) == {}
    assert doc.UndoNames == ["Route all", *before[1]]
    assert_sound(first, [second.Shape])
    row = wr.harness_table(doc)[1]
    assert (row.name, row.status, row.length) == ("W2", "Routed", second.Length.Value)
    doc.undo()
    assert state_of(doc) == before and first.Status == "Unrouted" and not first.Shape.Solids


def test_a_command_that_changes_nothing_leaves_no_step_open(doc):
    (guide,) = lanes(doc, 200)
    wr.route_all(doc)
    wr.lock(guide, locked=False)
    wr.lock(guide)
    assert doc.UndoNames[:2] == ["Lock waveguides", "Route all"]


def test_a_failure_is_named_and_the_rest_are_kept(doc):
    first, second = lanes(doc, 200, 300)
    plug = add_shape(doc, "Plug", Part.makeBox(20, 60, 60), (66, 0, 0))
    failures = wr.route_all(doc)
    assert list(failures) == ["W1"] and "Plug" in failures["W1"]
    assert (first.Status, first.Message) == ("Unrouted", failures["W1"])
    kept = second.Route
    move(plug, 0, 0, 500)
    assert wr.route_all(doc) == {} and second.Route == kept
    assert_sound(first)


def test_stopping_keeps_what_is_routed_and_blames_no_other(doc):
    guides = lanes(doc, 200, 210, 220)
    request, stop = RouteAll(doc), threading.Event()
    watch = Watch(on_route=lambda outcome: stop.set(), stop=stop)
    request.place(request.job.search(Options(jobs=1), watch), stopped=True)
    assert {(each.Status, each.Message) for each in guides} == {("Routed", ""), ("Unrouted", "")}


def test_route_all_passes_on_its_effort_and_its_limit(doc):
    (guide,) = lanes(doc, 200)
    before = state_of(doc)
    for keywords, word in (({"effort": "some"}, "effort"), ({"seconds": -1}, "seconds")):
        with pytest.raises(wr.InputError, match=word):
            wr.route_all(doc, **keywords)
    assert state_of(doc) == before
    assert wr.route_all(doc, effort="quick", seconds=600) == {}
    assert_sound(guide)


def test_changes_during_the_search_are_not_overlooked(doc):
    first, second = lanes(doc, 200, 300)
    request = RouteAll(doc)
    outcomes = request.job.search(Options())
    doc.removeObject(second.Name)
    move(doc.B0, 30, 10, 0)
    request.place(outcomes)
    assert_sound(first)


def test_a_locked_waveguide_stays_and_is_avoided_even_when_out_of_date(doc):
    (guide,) = lanes(doc, 300)
    with pytest.raises(wr.InputError, match="no route to lock"):
        wr.lock(guide)
    wr.route_all(doc)
    wr.lock(guide)
    route = guide.Route
    with pytest.raises(wr.InputError, match="W1 is locked"):
        wr.route(guide.From, guide.To)
    move(doc.B0, 20, 0, 0)
    assert guide.Status == "Out of date" and "locked" in guide.Message
    x, y, z = max(guide.Shape.Solids, key=lambda solid: solid.Volume).CenterOfMass
    post = add_shape(doc, "Post", Part.makeBox(1, 1, 1), (0, -300, 0))
    ends = [
        wr.add_port(post, point=(x, y, z - 150 * way), direction=(0, 0, way), broad=Y, gauge="WR75")
        for way in (1, -1)
    ]
    across = wr.connect(*ends)
    assert list(wr.route_all(doc, anew=True)) == ["W1"] and guide.Route == route
    assert across.Bends > 0
    assert_sound(across, [guide.Shape])
    wr.lock(guide, locked=False)
    assert_sound(guide, [across.Shape])


def test_four_guides_of_different_spans_match_and_stay_matched(doc):
    guides = lanes(doc, 250, 290, 340, 400)
    wr.route_all(doc)
    steps = doc.UndoCount
    assert wr.match_lengths(*guides) == "G1" and doc.UndoCount == steps + 1
    assert max(lengths(guides)) - min(lengths(guides)) <= 0.1 + 1e-3
    shorter = max(lengths(guides))
    move(doc.B3, 25, 0, 0)
    assert shorter < min(lengths(guides)) >= max(lengths(guides)) - 0.1 - 1e-3
    for guide in guides:
        assert_sound(guide)


def test_a_match_that_cannot_be_made_changes_nothing(doc):
    guides = lanes(doc, 200, 400)
    wr.route_all(doc)
    wr.lock(guides[0])
    before = state_of(doc), lengths(guides)
    with pytest.raises(wr.RoutingError, match="W2"):
        wr.match_lengths(*guides)
    with pytest.raises(wr.InputError, match="two waveguides"):
        wr.match_lengths(guides[0])
    assert (state_of(doc), lengths(guides)) == before and not guides[1].LengthGroup


def test_a_set_length_is_met_at_the_next_recompute(doc):
    guide = wr.route(*two_units(doc))
    guide.SetLength = 480
    doc.recompute()
    assert guide.Length.Value == pytest.approx(480, abs=0.101)
    guide.SetLength = 100
    doc.recompute()
    assert guide.Status == "Out of date" and "set length" in guide.Message


def test_pieces_are_listed_on_demand(doc):
    guide = wr.route(*two_units(doc))
    guide.ListPieces = False
    move(doc.B, 10, 0, 0)
    assert guide.Pieces == [] and len(guide.Shape.Solids) == 2 * guide.Bends + 1
    guide.ListPieces = True
    doc.recompute()
    assert_sound(guide)


def test_ports_on_two_walls_of_one_solid(doc):
    frame = Part.makeBox(400, 300, 300).cut(Part.makeBox(400, 300, 300, V(10, 0, 10)))
    obj = add_shape(doc, "Frame", frame)
    ports = []
    for point, normal in (((250, 150, 10), Z), ((10, 150, 220), (1, 0, 0))):
        gaps = [face.distToShape(Part.Vertex(*point))[0] for face in obj.Shape.Faces]
        face = f"Face{gaps.index(min(gaps)) + 1}"
        wr.add_wall(obj, face)
        ports.append(wr.add_port(obj, face, point=point, direction=normal, broad=Y, gauge="WR75"))
    guide = wr.route(*ports)
    assert_sound(guide)
    assert Part.makeCompound(guide.Shape.Solids[1:-1]).distToShape(obj.Shape)[0] >= 5 - 1e-5
