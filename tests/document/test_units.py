"""A unit is what the designer means by it, whatever solids it came in."""

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import SKEW, V, add_shape, assert_sound, near, reshape, unit_shape
from WaveguideRouter.files.problem import read_problem

X = V(1, 0, 0)


def bar(start, end, broad=19.05, narrow=9.525, y=30):
    """Along x, on the axis of the opening of `unit_shape`."""
    return Part.makeBox(end - start, broad, narrow, V(start, y - broad / 2, 25 - narrow / 2))


def flanged():
    return {"Housing": unit_shape(57), "Flange": bar(57, 60, 38, 38).cut(bar(0, 60))}


def tubed():
    tube = bar(30, 60, 21.59, 12.065)
    solids = {"Housing": Part.makeBox(30, 100, 50), "Tube": tube.cut(bar(0, 60))}
    return solids | {"Flange": bar(55, 60, 38, 38).cut(tube)}


def pinned():
    return {"Housing": unit_shape(), "Pin": Part.makeCylinder(1, 4, V(60, 44, 25), X)}


def hooded():
    """A large part stands out in front, 3 mm above the tube."""
    return {"Housing": unit_shape(), "Hood": Part.makeBox(40, 100, 16, V(60, 0, 33.4))}


def assembly(doc, name, solids, kind="App::Part"):
    holder = doc.addObject(kind, name)
    holder.addObjects([add_shape(doc, *each) for each in solids.items()])
    doc.recompute()
    return holder


def opposite(doc, placement=None):
    unit = add_shape(doc, "B", unit_shape(), (520, 60, 0), 180)
    unit.Placement = (placement or App.Placement()) * unit.Placement
    return wr.add_port(unit)


@pytest.mark.parametrize("make", [flanged, tubed, pinned, hooded])
@pytest.mark.parametrize("linked", [False, True])
def test_the_straight_at_a_port_may_come_near_its_whole_assembly(doc, make, linked):
    unit = assembly(doc, "Amplifier", make())
    if linked:
        source, unit = unit, doc.addObject("App::Link", "Spare")
        unit.LinkedObject, source.Visibility = source, False
    unit.Placement = SKEW
    (port,) = wr.find_ports(unit)
    guide = wr.route(port, opposite(doc, SKEW))
    assert (port.Unit, guide.Bends, round(guide.Length.Value, 6)) == (unit.Label, 0, 400)
    assert wr.check_document(doc) == []


@pytest.mark.parametrize("make", [flanged, tubed, pinned])
def test_loose_solids_that_are_fixed_to_each_other_are_one_unit(doc, make):
    (port,) = wr.find_ports(assembly(doc, "Folder", make(), "App::DocumentObjectGroup"))
    assert wr.route(port, opposite(doc)).Bends == 0
    assert len(port.Unit.split(", ")) > 1


def test_pins_may_stand_in_the_flange(doc):
    (port,) = wr.find_ports(assembly(doc, "Amplifier", pinned()))
    wr.route(port, opposite(doc))
    assert wr.add_hardware(doc, brackets=False) == {}


def test_the_tube_may_not_run_through_a_part_of_its_unit(doc):
    solids = {"Housing": unit_shape(), "Pin": Part.makeCylinder(1, 4, V(60, 40, 25), X)}
    assembly(doc, "Amplifier", solids)
    with pytest.raises(wr.RoutingError, match="Pin, a part of its unit"):
        wr.route(wr.add_port(doc.Housing), opposite(doc))


def neighbour():
    """It touches the first unit, has an opening of its own, and stands 2 mm beside the tube."""
    return Part.makeBox(80, 60, 50, V(60, 42.2, 0)).cut(bar(130, 140, y=75))


@pytest.mark.parametrize(
    "others",
    [
        {"Filter": neighbour()},
        {"Block": Part.makeBox(80, 60, 50, V(70, 42.2, 0))},
        {
            "Block": Part.makeBox(80, 60, 50, V(70, 42.2, 0)),
            "Panel": Part.makeBox(900, 600, 10, V(-100, -200, -10)),
        },
    ],
    ids=["two units", "apart", "on a panel"],
)
def test_a_part_with_many_units_or_a_panel_is_not_one_unit(doc, others):
    payload = assembly(doc, "Payload", others)
    payload.addObject(assembly(doc, "Amplifier", flanged()))
    port = wr.add_port(doc.Flange, near=(60, 30, 25))
    assert port.Unit == "Amplifier"
    with pytest.raises(wr.RoutingError, match=next(iter(others))):
        wr.route(port, opposite(doc))


def test_the_user_can_choose_the_unit(doc, tmp_path):
    assembly(doc, "Amplifier", hooded())
    port = wr.add_port(doc.Housing)
    guide = wr.route(port, opposite(doc))
    wr.export_problem(doc, tmp_path / "problem.json")
    assert read_problem(tmp_path / "problem.json").connections[0].start.unit == ("Hood",)
    port.UnitParts = [doc.Housing]
    doc.recompute()
    assert (port.Unit, guide.Status) == ("Housing", "Out of date") and "Hood" in guide.Message
    port.UnitParts = [doc.Housing, doc.Hood]
    doc.recompute()
    assert_sound(guide)
    again = wr.import_problem(tmp_path / "problem.json")
    assert wr.route_all(again) == {}


def choke():
    land = Part.makeCylinder(14, 0.8, V(59.2, 30, 25), X)
    groove = Part.makeCylinder(14, 6, V(54, 30, 25), X).cut(
        Part.makeCylinder(12, 6, V(54, 30, 25), X)
    )
    bolts = [Part.makeCylinder(2, 9, V(51, y, z), X) for y in (16.5, 43.5) for z in (12, 38)]
    return unit_shape().cut([land, groove, *bolts])


@pytest.mark.parametrize("add", [wr.add_port, lambda unit: wr.find_ports(unit)[0]])
def test_the_port_of_a_choke_flange_lies_in_the_mating_plane(doc, add):
    unit = add_shape(doc, "Choke", choke())
    port = add(unit)
    assert near(port.Placement.Base, (60, 30, 25), 1e-4)
    wr.route(port, opposite(doc))
    assert wr.add_hardware(doc, brackets=False) == {}
    reshape(unit, choke().cut(Part.makeBox(5, 5, 5)))
    assert near(port.Placement.Base, (60, 30, 25), 1e-4) and not port.Message


def test_check_sees_a_flange_that_is_sunk_into_its_unit(doc):
    port = wr.add_port(add_shape(doc, "Choke", choke()))
    port.Offset = App.Placement(V(0, 0, -0.8), App.Rotation())
    wr.route(port, opposite(doc))
    wr.add_hardware(doc, brackets=False)
    assert any("sunk into Choke" in each.message for each in wr.check_document(doc))
