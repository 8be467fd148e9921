import shutil

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests.common import ROOT
from tests.document.scenes import SKEW, V, add_shape, assert_sound, move, state_of, two_units
from WaveguideRouter.document.objects.freedoms import Freedoms
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.layout import search
from WaveguideRouter.layout.annealing import Cooling

STORED = ROOT / "tests" / "fixtures" / "files" / "layout-problem-1.json"


@pytest.fixture(autouse=True)
def few_rounds(monkeypatch):
    monkeypatch.setattr(search, "_ROUNDS", (Cooling(8000, 0.6),))


@pytest.fixture
def guide(doc):
    wr.add_wall(add_shape(doc, "Panel", Part.makeBox(600, 450, 10), (-50, -200, -10)), "Face6")
    return wr.route(*two_units(doc))


def test_accepting_is_one_undo_step_also_inside_a_skewed_part(doc, guide):
    rack = doc.addObject("App::Part", "Rack")
    outline = [(200, -150, 0), (500, -150, 0), (500, 240, 0), (200, 240, 0), (200, -150, 0)]
    rack.addObjects([doc.Panel, doc.A, doc.B, add_shape(doc, "Zone", Part.makePolygon(outline))])
    rack.Placement = SKEW
    wr.add_hardware(doc)
    wr.set_freedoms(doc, units={doc.B: {"zone": doc.Zone, "turns": (0, 90)}})
    before, place, route = state_of(doc), doc.B.Placement, guide.Route
    (proposal,) = wr.optimise_layout(doc)
    assert state_of(doc) == before and (proposal.units_moved, proposal.bends) == (1, 0)
    assert proposal.length == pytest.approx(140, abs=0.5) and proposal.saving > 0.7
    proposal.accept()
    assert doc.B.Placement.Base.distanceToPoint(V(260, 60, 0)) < 0.5
    assert_sound(guide)
    assert wr.check_document(doc) == [] and doc.UndoNames == ["Optimise layout", *before[1]]
    doc.undo()
    doc.recompute()
    assert (doc.B.Placement, guide.Route, guide.Status) == (place, route, "Routed")


def test_a_unit_that_an_expression_places_is_left_alone_and_named(doc, guide):
    from WaveguideRouter.document.actions.layout import OptimiseLayout

    doc.B.setExpression(".Placement.Base.x", "420")
    wr.set_freedoms(doc, units=[doc.A, doc.B, doc.Panel])
    request = OptimiseLayout(doc)
    found = request.search(None, 0)
    assert [*found.best.layout.places] == ["A"]
    assert request.notes_on(found) == [
        "B is held in place by an attachment or an expression. It is left alone.",
        "Panel carries a wall. It is left alone.",
    ]


def test_a_proposal_for_a_document_that_has_changed_is_refused(doc, guide):
    wr.set_freedoms(doc, units=[doc.B])
    (proposal,) = wr.optimise_layout(doc)
    move(doc.A, 0, -30, 0)
    before = state_of(doc), doc.B.Placement
    with pytest.raises(wr.InputError, match="has changed since the search"):
        proposal.accept()
    assert (state_of(doc), doc.B.Placement) == before


def test_freedoms_go_through_files_and_swapped_ports_show_in_the_list(doc, tmp_path):
    own, given = wr.import_problem(STORED), read_problem(STORED)
    own.saveAs(str(tmp_path / "free.FCStd"))
    App.closeDocument(own.Name)
    own = App.openDocument(str(tmp_path / "free.FCStd"))
    wr.export_problem(own, tmp_path / "out.json")
    out = read_problem(tmp_path / "out.json")
    assert (out.movables, out.distances, out.rules) == (
        given.movables,
        given.distances,
        given.rules,
    )
    wr.set_freedoms(own, units=[])
    starts = [row.start for row in wr.harness_table(own)]
    (proposal,) = wr.optimise_layout(own, accept=0)
    assert [row.start for row in wr.harness_table(own)] == starts[::-1]
    assert proposal.changes[0] == f"W1 starts at {starts[1]}, which W2 had, and not at {starts[0]}"
    assert wr.check_document(own) == []


def test_bad_input_gets_a_plain_line_and_changes_nothing(doc, guide):
    before = state_of(doc)
    for keywords, message in (
        ({"units": [guide]}, "W1 is no equipment"),
        ({"units": doc.B}, "Give units as a list"),
        ({"units": {doc.B: {"turn": [90]}}}, "B: unknown key 'turn'; did you mean 'turns'"),
        ({"swaps": {"a": [doc.B]}}, "not a port"),
        ({"distances": [{"units": [doc.A, doc.A], "least": 5}]}, "two different"),
    ):
        with pytest.raises(wr.InputError, match=message):
            wr.set_freedoms(doc, **keywords)
    with pytest.raises(wr.InputError, match="Nothing may change"):
        wr.optimise_layout(doc)
    assert state_of(doc) == before
    wr.set_freedoms(doc, units={doc.B: {"zone": doc.A}})
    with pytest.raises(wr.InputError, match="A is no zone"):
        wr.optimise_layout(doc)
    doc.removeObject("A")
    assert Freedoms.of(doc).units == {}


def test_a_stored_document_with_a_part_and_freedoms_opens_whole(doc, tmp_path):
    old = App.openDocument(str(shutil.copy(STORED.parents[1] / "document-1-parts.FCStd", tmp_path)))
    guide, route = old.Waveguide, old.Waveguide.Route
    guide.touch()
    old.recompute()
    assert (guide.Route, guide.Parts, len(guide.PartLinks)) == (route, "Ferrite within 80", 1)
    assert wr.check_document(old) == [] and guide.ReturnLoss >= wr.settings(old).MinReturnLoss == 22
    assert Freedoms.of(old) == Freedoms(
        {old.B: {"turns": [0, 180], "grid": 10}},
        {"Outputs": [guide.From]},
        [{"units": [old.A, old.B], "least": 150}],
    )
    assert wr.optimise_layout(old, accept=0) and wr.check_document(old) == []
