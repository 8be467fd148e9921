"""What a designer reads and chooses: names, gauges, figures and causes."""

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import add_shape, askew, lanes, move, square_bends, two_units


@pytest.fixture
def duplicate_labels():
    group = App.ParamGet("User parameter:BaseApp/Preferences/Document")
    before = group.GetBool("DuplicateLabels")
    group.SetBool("DuplicateLabels", True)
    yield
    group.SetBool("DuplicateLabels", before)


def shown(obj):
    """What the property editor lists."""
    names = (name for name in obj.PropertiesList if "Hidden" not in obj.getEditorMode(name))
    return {name: getattr(obj, name) for name in names}


def test_messages_number_pieces_as_the_tree_does(doc):
    square_bends(doc)
    guide = wr.route(*two_units(doc))
    assert guide.Pieces[2].Label == "W1.3 straight"
    with pytest.raises(wr.RoutingError, match=r"Straight W1\.3 cannot be"):
        wr.pin(guide, 2, 900)
    wr.pin(guide, 2)
    with pytest.raises(wr.InputError, match=r"\(W1\.3\): unpin"):
        wr.route(guide.From, guide.To)


def test_check_names_a_custom_bend_by_its_label(doc):
    guide = wr.route(*askew(doc), custom_bends=True)
    (custom,) = (piece for piece in guide.Pieces if piece.Custom)
    (note,) = wr.check_document(doc)
    assert note.message.startswith(f"{custom.Label} is made to order")


@pytest.mark.parametrize("chosen_on", ["Port001", "Waveguide"])
def test_one_choice_changes_the_gauge_of_both_ports(doc, chosen_on):
    guide, obj = wr.route(*two_units(doc)), doc.getObject(chosen_on)
    all_three = guide, guide.From, guide.To
    assert {"WR75", "WR90"} <= set(obj.getEnumerationsOfProperty("GaugeChoice"))
    doc.openTransaction("Edit")
    obj.GaugeChoice = "WR90"
    doc.recompute()
    doc.commitTransaction()
    assert guide.Status == "Routed"
    assert {(each.Gauge, each.GaugeChoice) for each in all_three} == {("WR90", "WR90")}
    doc.undo()
    assert {(each.Gauge, each.GaugeChoice) for each in all_three} == {("WR75", "WR75")}


def test_the_choice_follows_macros_the_catalogue_and_a_saved_file(doc, tmp_path):
    start, end = two_units(doc)
    guide = wr.connect(start, end)
    start.Gauge = "wg 16"
    assert (start.Gauge, start.GaugeChoice, end.Gauge) == ("wg 16", "WR90", "WR75")
    end.Gauge = "R100"
    wr.edit_catalogue(doc, gauges={"WR28": None})
    assert (guide.Gauge, guide.Message) == ("WR90", "")
    assert "WR28" not in guide.getEnumerationsOfProperty("GaugeChoice")
    doc.saveAs(path := str(tmp_path / "saved.FCStd"))
    App.closeDocument(doc.Name)
    doc = App.openDocument(path)
    assert (doc.Port.Gauge, doc.Port.GaugeChoice, doc.Waveguide.GaugeChoice) == (
        "wg 16",
        "WR90",
        "WR90",
    )
    assert not doc.isTouched()


def test_figures_have_units_and_are_not_zero_when_out_of_date(doc):
    guide = wr.route(*two_units(doc))
    figures = ("InsertionLoss", "AtFrequency", "Phase", "TotalMass")
    assert [shown(guide)[name] for name in figures] == [
        f"{guide.Loss:.3f} dB",
        "12.5 GHz",
        f"{guide.ElectricalLength:.1f}°",
        f"{guide.Mass:.1f} g",
    ]
    assert not {"Loss", "Mass", "Frequency", "ElectricalLength"} & set(shown(guide))
    assert {guide.getGroupOfProperty(name) for name in ("Status", "Message")} == {"Base"}
    wr.lock(guide)
    move(doc.B, 0, 30, 0)
    assert {shown(guide)[name] for name in figures} == {"out of date"} and guide.Loss == 0


def test_a_missing_wall_and_a_missing_flange_are_named(doc):
    guide = wr.route(*two_units(doc))
    wr.add_hardware(doc)
    wr.edit_catalogue(doc, gauges={"WR75": {"flange": None}})
    checked = "\n".join(each.message for each in wr.check_document(doc))
    for cause in ("there is no wall", "WR75 has no flange"):
        assert cause in guide.Warnings and cause in checked
    wr.add_wall(add_shape(doc, "Panel", Part.makeBox(600, 500, 10), (-50, -200, -10)), "Face6")
    assert "no wall" not in guide.Warnings


def test_a_wall_whose_layer_shuts_the_route_out_is_named(doc):
    deck = add_shape(doc, "Deck", Part.makeBox(600, 500, 10), (-50, -200, -10))
    guide = wr.connect(*two_units(doc))
    wr.add_wall(deck, "Face6", 15)
    wr.route_all(doc)
    assert "Deck wall" in guide.Message
    assert [each.message for each in wr.check_document(doc)] == [guide.Message]


def test_equal_labels_stop_nothing(doc, duplicate_labels, tmp_path):
    guides = lanes(doc, 300, 500)
    for k in range(2):
        panel = add_shape(doc, "Panel", Part.makeBox(800, 380, 10), (-50, 400 * k - 100, -10))
        wr.add_wall(panel, "Face6")
    for obj in doc.Objects:
        obj.Label = "Same"
    assert wr.route_all(doc) == {}
    assert not wr.add_hardware(doc)
    move(doc.B1, 20, 0, 0)
    assert [guide.Status for guide in guides] == ["Routed"] * 2 and not wr.check_document(doc)
    assert guides[1].Length.Value > guides[0].Length.Value + 200
    assert guides[1].Loss > guides[0].Loss and all(guide.Hardware for guide in guides)
    assert wr.route(guides[1].From, guides[1].To) == guides[1]
    wr.export_connections(doc, tmp_path / "list.csv")
    assert wr.import_connections(doc, tmp_path / "list.csv") == guides
    wr.export_ports(doc, tmp_path / "ports.csv")
    assert len(set(wr.import_ports(doc, tmp_path / "ports.csv"))) == 4
    wr.export_report(doc, tmp_path)
    assert len(list(tmp_path.glob("touchstone/*"))) == 2
    assert {guide.Label for guide in guides} == {"Same"}
    wr.export_problem(doc, tmp_path / "problem.json")
    assert len(wr.harness_table(wr.import_problem(tmp_path / "problem.json"))) == 2
