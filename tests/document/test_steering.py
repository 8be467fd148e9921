"""Waypoints, alternatives, pins, port moves, custom bends and Check."""

import json
import math

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.checks import passes
from tests.document.scenes import (
    DETOUR,
    SKEW,
    V,
    add_shape,
    askew,
    assert_sound,
    floating,
    lanes,
    move,
    near,
    open_face,
    square_bends,
    state_of,
    two_units,
    unit_shape,
)
from WaveguideRouter.document.objects.waveguide import route_of


@pytest.fixture
def guide(doc):
    square_bends(doc)
    return wr.route(*two_units(doc))


def straights(guide):
    return [piece.Length.Value for piece in guide.Pieces[::2]]


def test_a_waypoint_on_the_route_adds_nothing_and_one_off_it_is_one_step(doc, guide):
    cost, middle = guide.Cost, route_of(guide).corners[1:3].mean(axis=0)
    on_route = wr.add_waypoint(guide, middle)
    assert guide.Cost == pytest.approx(cost)
    before = state_of(doc), guide.Route
    first = wr.add_waypoint(guide, DETOUR, direction=(2, 0, 0), index=0)
    assert_sound(guide)
    assert guide.Waypoints == [first, on_route] and on_route.Label == "W1 waypoint 2"
    assert passes(guide, DETOUR) and passes(guide, middle) and not doc.isTouched()
    assert wr.set_waypoints(guide, [on_route, first]) == [on_route, first]
    assert first.Label == "W1 waypoint 2" and not wr.check_document(doc)
    doc.undo()
    doc.undo()
    assert (state_of(doc), guide.Route) == before


def test_an_edited_or_deleted_waypoint_is_followed(doc, guide):
    cost, waypoint = guide.Cost, wr.add_waypoint(guide, DETOUR)
    waypoint.Point = V(200, -60, 25)
    doc.recompute()
    assert passes(guide, waypoint.Point) and near(waypoint.Shape.BoundBox.Center, waypoint.Point)
    assert wr.route(guide.To, guide.From).From.Label == "A J1"
    waypoint.Point = V(30, 50, 25)
    doc.recompute()
    assert (guide.Status, guide.BlockedBy) == ("Out of date", ["A"])
    waypoint.Point = V(*DETOUR)
    doc.recompute()
    doc.removeObject(waypoint.Name)
    doc.recompute()
    assert_sound(guide)
    assert guide.Cost == pytest.approx(cost)


def test_waypoints_outlive_what_they_were_placed_on_and_go_with_their_waveguide(doc, guide):
    post = add_shape(doc, "Post", Part.makeBox(20, 20, 20), (190, -130, -30))
    wr.add_waypoint(guide, post.Shape.CenterOfMass + V(0, 0, 45))
    doc.removeObject("Post")
    copy = doc.copyObject(guide)
    doc.recompute()
    doc.removeObject(copy.Name)
    move(doc.B, 15, 10, 0)
    assert_sound(guide)
    assert passes(guide, DETOUR) and len(guide.Waypoints) == 1
    doc.removeObject(guide.Name)
    doc.recompute()
    assert doc.getObject("Waypoint") is None


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ([(30, 50, 25)], wr.RoutingError, "waypoint 1 lies inside A"),
        ([(1, 2)], wr.InputError, "three numbers"),
        ([(1e30, 0, 0)], wr.InputError, "10 km"),
        ([{"point": DETOUR, "tolerance": -1}], wr.InputError, "zero or more"),
        ([{"point": DETOUR, "direction": (0, 0, 0)}], wr.InputError, "cannot be zero"),
        ([{"point": DETOUR, "radius": 3}], wr.InputError, "no radius"),
        (None, wr.InputError, "as a list"),
    ],
)
def test_a_bad_waypoint_changes_nothing(doc, guide, given, error, message):
    before = state_of(doc), guide.Route
    with pytest.raises(error, match=message):
        wr.set_waypoints(guide, given)
    assert (state_of(doc), guide.Route) == before


def test_waypoints_travel_in_problem_files(doc, guide, tmp_path):
    wr.add_waypoint(guide, DETOUR, tolerance="0.5 in", direction=(1, 0, 0))
    wr.export_problem(doc, tmp_path / "out.json")
    (written,) = json.loads((tmp_path / "out.json").read_text("utf-8"))["connections"]
    assert written["waypoints"] == [{"point": [*DETOUR], "tolerance": 12.7, "direction": [1, 0, 0]}]
    other = wr.import_problem(tmp_path / "out.json")
    assert len(other.Waveguide.Shape.Edges) == 2
    assert wr.route_all(other) == {}
    assert other.Waveguide.Cost == pytest.approx(guide.Cost)


def test_an_alternative_is_listed_used_and_kept(doc):
    guide = wr.route(*two_units(doc))
    drum = add_shape(doc, "Drum", Part.makeCylinder(40, 120), (210, 100, -35))
    doc.recompute()
    before = state_of(doc)
    found = wr.alternatives(guide)
    assert len(found) >= 3 and state_of(doc) == before
    wr.use_alternative(guide, 2)
    assert_sound(guide, [drum.Shape])
    assert route_of(guide) == found[2].outcome.route and guide.Cost == pytest.approx(found[2].cost)
    assert doc.UndoNames == ["Use alternative", *before[1]]
    with pytest.raises(wr.InputError, match="index"):
        wr.use_alternative(guide, -1)


def test_a_pin_holds_while_the_waveguide_follows_or_it_says_so(doc, guide):
    steps = doc.UndoNames
    wr.pin(guide, 1, "4 in")
    assert doc.UndoNames == ["Pin straight", *steps] and guide.Pieces[0].Pinned
    move(doc.A, -30, 10, 0)
    assert wr.route_all(doc, anew=True) == {}
    assert_sound(guide)
    assert straights(guide)[0] == pytest.approx(101.6)
    with pytest.raises(wr.InputError, match="unpin"):
        wr.route(guide.From, guide.To)
    move(doc.B, -220, 0, 0)
    assert (
        guide.Status == "Out of date" and f"straight {guide.Label}.1 cannot hold" in guide.Message
    )
    wr.unpin(guide)
    assert_sound(guide)
    assert not guide.Pieces[0].Pinned


def test_a_pinned_waveguide_keeps_its_group_matched_and_its_flanges(doc):
    first, second = lanes(doc, 250, 330)
    wr.match_lengths(first, second)
    wr.add_hardware(doc, brackets=False)
    length = wr.pin_range(first, 1)[0] + 3
    wr.pin(first, 1, length)
    move(second.To.Equipment, 5, 0, 0)
    assert straights(first)[0] == pytest.approx(length)
    assert first.Length.Value == pytest.approx(second.Length.Value, abs=0.101)
    assert wr.check_document(doc) == []


def test_an_impossible_length_keeps_the_shape_and_names_the_range(doc, guide):
    low, high = wr.pin_range(guide, 1)
    assert (low, high) == (
        15,
        pytest.approx(straights(guide)[0] + straights(guide)[2] - 15, abs=0.011),
    )
    before = state_of(doc), guide.Route
    for length in (low - 0.1, high + 0.1, -3, 1e12):
        with pytest.raises(wr.RoutingError, match=r"from 15[.,]00 mm to"):
            wr.pin(guide, 1, length)
    with pytest.raises(wr.RoutingError, match="fix it at"):
        wr.pin(guide, 2, 50)
    with pytest.raises(wr.InputError, match="from 1 to 3"):
        wr.pin(guide, 4, 50)
    assert (state_of(doc), guide.Route) == before
    wr.pin(guide, 1, high)
    assert_sound(guide)


def test_a_range_ends_at_an_obstacle_or_not_at_all(doc, guide):
    wr.pin(guide, 1, 40)
    add_shape(doc, "Block", Part.makeBox(60, 20, 50), (200, 90, 0))
    assert wr.pin_range(guide, 1)[1] == pytest.approx(200 - 5 - 10.16 - 15 - 60, abs=0.3)
    wr.unpin(guide, 1)
    doc.B.Placement = App.Placement(V(0, 400, 0), App.Rotation())
    doc.removeObject("Block")
    assert wr.pin_range(guide, 1) == pytest.approx((15, math.inf))


def test_editing_a_piece_pins_it_and_a_length_that_is_too_short_is_put_back(doc, guide):
    piece = guide.Pieces[0]
    piece.Length = 80
    doc.recompute()
    assert piece.Pinned and route_of(guide).straights[0] == pytest.approx(80)
    piece.Length = 2
    doc.recompute()
    assert_sound(guide)
    assert piece.Length.Value == pytest.approx(80) and "It can be from 15" in piece.Message
    wr.lock(guide)
    piece.Length = 90
    doc.recompute()
    assert piece.Length.Value == pytest.approx(80) and "locked" in piece.Message
    piece.Pinned = False
    doc.recompute()
    assert (guide.Pins, piece.Message) == ("", "") and not doc.isTouched()


def test_a_unit_is_moved_to_the_end_of_its_waveguide_inside_a_turned_part(doc):
    start, end = floating(doc)
    rack = doc.addObject("App::Part", "Rack")
    rack.addObjects(
        [doc.A, doc.B, add_shape(doc, "Panel", Part.makeBox(600, 400, 10), (-50, -99, -10))]
    )
    rack.Placement = SKEW
    guide = wr.route(start, end)
    assert near(guide.ToShift, SKEW.Rotation.multVec(V(0, -8, 0))) and not guide.FromShift.Length
    (note,) = wr.check_document(doc)
    assert (note.severity, note.gap) == ("note", pytest.approx(8))
    (offer,) = wr.port_moves(guide)
    assert (offer.port, offer.objection) == (end, "") and offer.bends_saved >= 2
    wr.move_unit(guide, end)
    assert_sound(guide)
    assert near(doc.B.Placement.Base, (420, 60, 0)) and not guide.ToShift.Length
    assert doc.UndoNames[0] == "Move unit" and wr.port_moves(guide) == []


@pytest.mark.parametrize("case", ["unit", "waveguide", "no gain", "expression"])
def test_a_move_that_collides_or_saves_nothing_is_refused(doc, case):
    start, end = floating(doc, 140 if case == "no gain" else 8)
    if case == "unit":
        add_shape(doc, "Pump", Part.makeBox(40, 40, 40), (370, -75, 0))
    elif case == "waveguide":
        units = [
            add_shape(doc, "C", unit_shape(), at, turn)
            for at, turn in (((200, -80, 0), 0), ((600, -20, 0), 180))
        ]
        units[0].Placement.Base.x = -100
        wr.route(*(wr.add_port(unit, open_face(unit)) for unit in units))
    elif case == "expression":
        doc.B.setExpression("Placement.Base.y", "68 mm")
    guide = wr.route(start, end)
    before = state_of(doc), doc.B.Placement
    expected = {"unit": "run into Pump", "waveguide": "too close to W1", "no gain": "save no bend"}
    with pytest.raises(wr.InputError, match=expected.get(case, case)):
        wr.move_unit(guide, end)
    assert (state_of(doc), doc.B.Placement) == before and guide.Status == "Routed"


def test_an_odd_angle_is_named_and_made_by_one_custom_bend(doc):
    ports = askew(doc)
    with pytest.raises(wr.RoutingError, match="17°"):
        wr.route(*ports)
    guide = wr.route(*ports, custom_bends=True)
    assert_sound(guide)
    (custom,) = [piece for piece in guide.Pieces if piece.Custom]
    assert "custom" in custom.Label and guide.CustomBends == 1
    assert ["made to order" in each.message for each in wr.check_document(doc)] == [True]
    move(doc.B, 10, 5, 0)
    assert_sound(guide)
    doc.undo()
    assert not wr.settings(doc).CustomBends


def test_check_measures_the_document_as_it_is_now(doc, guide):
    assert wr.check_document(doc) == []
    wr.lock(guide)
    block = add_shape(doc, "Block", Part.makeBox(6, 20, 20), (67, 0, 25 + 10.79 / 2 + 2))
    block.Placement.Base.y = 20
    doc.recompute()
    guide.Status, guide.Message = "Routed", ""
    guide.purgeTouched()
    (found,) = wr.check_document(doc)
    assert (found.severity, found.name, found.others) == ("violation", "W1", ("Block",))
    assert found.gap == pytest.approx(2, abs=1e-3) and near(found.point, (70, 30, 31), 15)
    doc.removeObject("B")
    assert {each.name for each in wr.check_document(doc)} == {"W1", "B J1"}
    wr.settings(doc).MaxBends = -1
    assert "Not all could be checked" in wr.check_document(doc)[0].message


def test_check_covers_hardware_and_tells_where_a_search_failed(doc):
    guide = wr.connect(*two_units(doc))
    assert [each.severity for each in wr.check_document(doc)] == ["warning"]
    add_shape(doc, "Plug", Part.makeBox(20, 60, 60), (66, 0, 0))
    wr.route_all(doc)
    (found,) = wr.check_document(doc)
    assert found.others == ("Plug",) and found.point[0] < 100
    doc.removeObject("Plug")
    wr.route_all(doc)
    wr.add_hardware(doc, brackets=False)
    wr.add_waypoint(guide, DETOUR)
    assert wr.check_document(doc) == []
    guide.LossBudget = 1e-4
    assert any("budget" in each.message for each in wr.check_document(doc))
