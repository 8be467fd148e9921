import itertools
import json
import subprocess
import sys

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests import common
from tests.document.checks import assert_fitted, hardware_violations
from tests.document.scenes import SKEW, add_shape, move, on_a_panel, reshape, state_of, two_units
from WaveguideRouter.document.actions.hardware import hardware_warnings
from WaveguideRouter.document.gathering import stored_hardware
from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.objects.hardware import Brackets, Flanges, child_of
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.files.result import write_result


def overlaps(doc):
    """OpenCASCADE's verdict on every pair of solids."""
    objects = doc.findObjects("Part::Feature")
    solids = [(obj.Label, solid) for obj in objects for solid in obj.Shape.Solids]
    assert all(solid.isValid() for _, solid in solids)
    return [
        (name, other)
        for (name, a), (other, b) in itertools.combinations(solids, 2)
        if a.BoundBox.intersect(b.BoundBox) and a.common(b).Volume > 1e-3
    ]


def test_hardware_is_off_at_first_and_one_step_to_add_or_remove(doc):
    guide = wr.route(*on_a_panel(doc)[0])
    objects, steps = state_of(doc)
    assert not guide.Hardware and hardware_violations(doc) == []
    assert wr.add_hardware(doc) == {} and len(doc.UndoNames) == len(steps) + 1
    assert_fitted(guide)
    assert len(child_of(guide, Flanges).Places) == 1 and child_of(guide, Brackets).Count >= 4
    assert (
        len(DocumentContents(doc).obstacles) == 3 and not doc.isTouched() and doc.recompute() == 0
    )
    wr.remove_hardware(doc)
    assert state_of(doc)[0] == objects
    doc.undo()
    assert_fitted(guide)
    doc.undo()
    assert state_of(doc) == (objects, steps)


@pytest.mark.parametrize("undo_mode", [0, 1])
def test_hardware_follows_moves_new_equipment_limits_and_names(doc, undo_mode):
    doc.UndoMode = undo_mode
    wr.add_hardware(doc)
    guide = wr.route(*on_a_panel(doc)[0])
    move(doc.B0, -100, 150, 0)
    assert guide.Bends
    assert_fitted(guide)
    foot = child_of(guide, Brackets).Shape.Solids[1].BoundBox.Center
    add_shape(doc, "Box", Part.makeBox(30, 30, 6), (foot.x - 15, foot.y - 15, 0))
    doc.recompute()
    assert child_of(guide, Brackets).Shape.distToShape(doc.Box.Shape)[0] >= 5 - 1e-3
    guide.Label, wr.settings(doc).MaxPart = "Feed", 450
    doc.recompute()
    assert_fitted(guide)
    assert child_of(guide, Flanges).Count >= 6 and guide.Hardware[0].Label == "Feed flanges"
    doc.removeObject(guide.From.Name)
    doc.recompute()
    assert not any(obj.Shape.Solids for obj in guide.Hardware) and guide.Loss == 0


def test_a_bracket_rests_on_its_panel_but_clears_the_panels_ribs(doc):
    wr.add_hardware(doc)
    guide = wr.route(*on_a_panel(doc, span=500)[0])
    (x,) = child_of(guide, Brackets).Places
    rib = Part.makeBox(4, 200, 10, App.Vector(168 + x, 130, 10))  # in the panel's own frame
    reshape(doc.Panel, Part.makeBox(1800, 700, 10).fuse(rib).removeSplitter())
    assert_fitted(guide)
    rib.translate(doc.Panel.Placement.Base)
    assert child_of(guide, Brackets).Shape.distToShape(rib)[0] >= 5 - 1e-3


def test_a_shared_bracket_outlives_the_waveguide_that_owned_it(doc):
    wr.edit_catalogue(doc, hardware={"bracket_cost": 0, "design_cost": 0})  # combs do not grow
    wr.add_hardware(doc)
    first, second = (wr.route(*pair) for pair in on_a_panel(doc, lanes=2))
    assert child_of(first, Brackets).SharedWith == "W2" and overlaps(doc) == []
    doc.removeObject(first.Name)
    doc.recompute()
    assert_fitted(second)
    assert {obj.Waveguide for obj in (*Flanges.all_in(doc), *Brackets.all_in(doc))} == {second}


def test_a_later_route_clears_earlier_hardware(doc):
    wr.add_hardware(doc)
    first = wr.route(*on_a_panel(doc)[0])
    stored, x = first.Fitting, 60 + child_of(first, Flanges).Places[0]
    # Straight across, it would pass 7 above the tube, and through its flange pair.
    ends = [
        wr.add_port(
            doc.Panel, point=(x, y, 42.8), direction=(0, way, 0), broad=(1, 0, 0), gauge="WR75"
        )
        for y, way in ((-150, 1), (300, -1))
    ]
    second = wr.route(*ends)
    assert second.Bends and first.Fitting == stored
    assert all(second.Shape.distToShape(obj.Shape)[0] >= 5 - 1e-3 for obj in first.Hardware)


def test_the_router_makes_room_when_hardware_is_switched_on(doc):
    guide = wr.route(*on_a_panel(doc)[0])
    for y in (-6, 46):  # a slot that the tube passes, but no flange
        add_shape(doc, "Cheek", Part.makeBox(1100, 20, 45), (160, y, 0))
    doc.recompute()
    assert guide.Bends == 0
    wr.add_hardware(doc, brackets=False)
    assert guide.Bends
    assert_fitted(guide)


def test_faults_and_unsupported_spans_show_on_the_waveguide(doc):
    guide = wr.route(*two_units(doc))
    wr.lock(guide)
    at = guide.From.Placement.Base
    add_shape(doc, "Post", Part.makeBox(4, 4, 4), (at.x, at.y - 2, at.z + 14))
    cause, *warnings = wr.add_hardware(doc)["W1"]
    assert "there is no wall" in cause
    assert "Post" in warnings[0] and "no bracket fits" in warnings[1]
    assert [v.other for v in hardware_violations(doc)] == ["Post"]
    assert [w.message for w in hardware_warnings(doc)] == warnings[1:]
    assert doc.recompute() == 0


def test_hardware_stays_in_place_inside_a_turned_part(doc):
    wr.add_hardware(doc)
    guide = wr.route(*two_units(doc))
    centre, rack = guide.Hardware[0].Shape.BoundBox.Center, doc.addObject("App::Part", "Rack")
    rack.Placement = SKEW
    rack.addObject(guide)
    doc.recompute()
    shown = Part.getShape(rack, f"{guide.Hardware[0].Name}.")
    assert (shown.BoundBox.Center - centre).Length < 1e-6


def test_loss_follows_its_settings_and_is_refused_below_cut_off(doc):
    guide = wr.route(*on_a_panel(doc, span=1000)[0])
    wr.edit_catalogue(doc, loss={"material": "Copper", "frequency": 12.5})
    copper = guide.Loss
    assert copper == pytest.approx(0.127, abs=0.002) and guide.Frequency == 12.5
    assert guide.ElectricalLength == pytest.approx(11663, rel=1e-3)
    wr.edit_catalogue(doc, loss={"resistivity": 4 * 1.724, "per_flange": 0.1})
    assert guide.Loss == pytest.approx(2 * copper + 0.2)
    guide.LossBudget = 0.3
    wr.edit_catalogue(doc, loss={"frequency": 9})
    band, budget = (each.message for each in hardware_warnings(doc))
    assert "outside the band" in band and "budget is 0.3" in budget
    assert guide.Warnings.splitlines() == [band, budget]
    before = state_of(doc)
    with pytest.raises(wr.InputError, match="cut-off"):
        wr.edit_catalogue(doc, loss={"frequency": 5})
    with pytest.raises(wr.InputError, match="material"):
        wr.edit_catalogue(doc, loss={"material": "cheese"})
    assert state_of(doc) == before
    wr.settings(doc).Frequency = 5  # the property editor takes anything
    doc.recompute()
    assert (guide.Status, guide.Loss) == ("Routed", 0) and "cut-off" in guide.Warnings


def test_settings_budgets_and_hardware_travel_in_files(doc, tmp_path):
    wr.connect(*on_a_panel(doc)[0]).LossBudget = 2
    own = {"name": "Alloy 7", "resistivity": 3.3e-8, "density": 2.8}
    wr.edit_catalogue(doc, hardware={"max_span": 250}, loss={"material": own, "roughness": 1})
    wr.add_hardware(doc)
    wr.export_problem(doc, tmp_path / "out.json")
    wr.export_catalogue(doc, tmp_path / "catalogue.json")
    other, third = wr.import_problem(tmp_path / "out.json"), App.newDocument()
    wr.import_catalogue(third, tmp_path / "catalogue.json")
    for each in (other, third):
        assert (DocumentContents(each).hardware, DocumentContents(each).loss) == (
            DocumentContents(doc).hardware,
            DocumentContents(doc).loss,
        )
    assert other.Waveguide.LossBudget == 2
    assert vars(DocumentContents(other).loss.material) == own | {"modulus": None, "expansion": None}
    outcomes, hardware = common.solved(read_problem(tmp_path / "out.json"))[:2]
    write_result(outcomes, tmp_path / "result.json", hardware)
    result = json.loads((tmp_path / "result.json").read_text())
    result["hardware"]["waveguides"][0]["joints"] = [700.0]
    (tmp_path / "result.json").write_text(json.dumps(result))
    assert wr.import_result(doc, tmp_path / "result.json") == {}
    assert child_of(doc.Waveguide, Flanges).Places == [700]


def test_hardware_still_follows_in_a_fresh_process(doc, tmp_path):
    wr.add_hardware(doc)
    wr.route(*on_a_panel(doc)[0])
    doc.saveAs(str(tmp_path / "saved.FCStd"))
    script = f"""
from tests.document.checks import assert_fitted
from tests.document.scenes import App, move
doc = App.openDocument({doc.FileName!r})
move(doc.B0, -400, 0, 0)
assert_fitted(doc.Waveguide)
assert doc.Waveguide.Hardware[0].Count == 2
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr


def test_the_example_passes_with_its_hardware_and_nothing_overlaps(doc):
    example = wr.open_example(routed=True)
    assert hardware_violations(example) == hardware_warnings(example) == []
    assert any(obj.Places for obj in Flanges.all_in(example)) and Brackets.all_in(example)
    assert overlaps(example) == []


def test_route_all_forms_lanes_and_keeps_their_brackets(doc, monkeypatch):
    wr.add_hardware(doc)
    guides = [wr.connect(*pair) for pair in on_a_panel(doc, lanes=2)]
    seen, solve = [], stored_hardware.solve
    monkeypatch.setattr(
        stored_hardware, "solve", lambda *a: seen.append((a[0], solve(*a))) or seen[-1][1]
    )
    assert wr.route_all(doc) == {}
    ((problem, result),) = seen
    assert problem.hardware.has_lanes and not any(guide.Warnings for guide in guides)
    assert set(stored_hardware.stored_hardware(doc).brackets) == set(result.hardware.brackets)
