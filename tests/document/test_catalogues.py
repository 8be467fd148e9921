import json
from dataclasses import fields

import FreeCAD as App
import pytest

import WaveguideRouter as wr
from tests.document.scenes import assert_sound, state_of, two_units
from WaveguideRouter.document import preferences
from WaveguideRouter.document.exchange.catalogues import CatalogueDraft
from WaveguideRouter.document.objects.settings import gauges_of, rules_of
from WaveguideRouter.document.objects.waveguide import route_of
from WaveguideRouter.document.sections import RULES
from WaveguideRouter.model.problem import Rules

SQUARE = [{"kind": "H", "angle": 90, "radius": 22, "cost": 7}]


def catalogue_file(folder, **content):
    path = folder / "Lieferant ü.json"
    path.write_text(json.dumps({"format": "waveguide-catalogue/1", **content}), encoding="utf-8")
    return path


@pytest.fixture
def profile(monkeypatch):
    """Preferences that the user's own are safe from."""
    monkeypatch.setattr(preferences, "GROUP", f"{preferences.GROUP}Test")
    yield
    App.ParamGet(preferences.GROUP).Clear()


def test_every_rule_has_a_row():
    assert {row.field for row in RULES.rows} == {field.name for field in fields(Rules)}


def test_an_edit_changes_only_what_it_names_in_one_step(doc):
    before = gauges_of(doc)
    wr.edit_catalogue(
        doc, gauges={"wr-75": {"bends": SQUARE}, "WR28": None}, rules={"custom_bends": True}
    )
    after = gauges_of(doc)
    assert [bend.radius for bend in after["WR75"].bends] == [22]
    assert after["WR75"].flange == before["WR75"].flange and after["WR90"] == before["WR90"]
    assert "WR28" not in after and rules_of(doc) == Rules(custom_bends=True)
    assert doc.UndoNames == ["Edit catalogue and rules"]
    wr.edit_catalogue(doc, gauges={"wr28": {}})
    assert gauges_of(doc)["WR28"] == before["WR28"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rules": {"clearance": -1}}, "rules.clearance: expected a number from 0"),
        ({"rules": {"clearence": 1}}, "did you mean 'clearance'"),
        ({"rule": {}}, "did you mean 'rules'"),
        ({"gauges": ["WR75"]}, "must be a dictionary"),
        ({"gauges": {"WR76": None}}, "no gauge WR76"),
        ({"gauges": {"Own": {"inner": [9, 4]}}}, "Own: the key 'outer' is missing"),
        ({"gauges": {"WR75": {"outer": [19, 9]}}}, "WR75.outer: must be larger"),
        ({"gauges": {"WR229": {"bends": SQUARE}}}, "fold into itself"),
    ],
)
def test_a_bad_edit_is_named_and_changes_nothing(doc, change, message):
    with pytest.raises(wr.InputError, match=message):
        wr.edit_catalogue(doc, **change)
    assert state_of(doc) == ([], [])


def test_export_and_import_carry_all_and_a_partial_file_only_its_part(doc, tmp_path):
    own = {"inner": [9, 4], "outer": [11, 6], "bends": SQUARE}
    wr.edit_catalogue(doc, gauges={"Own": own, "WR75": {"flange": None}}, rules={"clearance": 8})
    wr.export_catalogue(doc, tmp_path / "all.json")
    other = App.newDocument("Other")
    wr.import_catalogue(other, tmp_path / "all.json")
    assert CatalogueDraft.of(other) == CatalogueDraft.of(doc)
    wr.import_catalogue(other, catalogue_file(tmp_path, rules={"Min Straight": 9}))
    assert rules_of(other) == Rules(clearance=8, min_straight=9)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (None, "no gauge WR75"),
        ({"bends": []}, ""),
        ({"inner": [17, 8]}, "WR75 no longer fits"),
    ],
)
def test_a_waveguide_that_loses_its_gauge_or_bends_says_so_until_undone(doc, change, message):
    guide = wr.route(*two_units(doc))
    route = guide.Route
    wr.edit_catalogue(doc, gauges={"WR75": change})
    for _ in range(2):
        assert guide.Status == "Out of date" and guide.Message and message in guide.Message
        doc.undo()
        assert_sound(guide)
        doc.recompute()
        assert (guide.Status, guide.Route) == ("Routed", route)
        doc.redo()


def test_a_waveguide_follows_its_bends_and_their_costs(doc):
    guide = wr.route(*two_units(doc))
    route, cost = guide.Route, guide.Cost
    dearer = [bend | {"cost": 130} for bend in CatalogueDraft.of(doc).gauges["WR75"]["bends"]]
    wr.edit_catalogue(doc, gauges={"WR75": {"bends": dearer}})
    assert guide.Cost == pytest.approx(cost + 30 * guide.Bends) and not guide.Optimal
    wr.edit_catalogue(doc, gauges={"WR75": {"bends": SQUARE}})
    assert {(bend.radius, bend.cost) for bend in route_of(guide).bends} == {(22, 7)}
    assert_sound(guide)
    doc.undo()
    doc.undo()
    assert (guide.Route, guide.Cost) == (route, cost)
    assert_sound(guide)


def test_preferences_reach_new_documents_only(doc, tmp_path, profile):
    two_units(doc)
    usual = CatalogueDraft.of(doc)
    path = catalogue_file(tmp_path, gauges={"WR75": {"bends": SQUARE}})
    preferences.store_preferences({"Clearance": 9, "CatalogueFile": path, "RerouteSeconds": 3})
    new = App.newDocument("New")
    assert (wr.settings(new).Clearance.Value, wr.settings(new).RerouteSeconds) == (9, 3)
    path.unlink()
    assert len(gauges_of(new)["WR75"].bends) == 1 and CatalogueDraft.of(doc) == usual
    doc.removeObject(wr.settings(doc).Name)
    usual.sections["loss"]["material"] = "aluminium"  # as in the first release
    usual.sections["hardware"].update(access=False, bracket_cost=0, design_cost=0, cover_cost=0)
    assert CatalogueDraft.of(doc) == usual
    with pytest.raises(wr.InputError, match=r"preferences: .*Lieferant ü.json: cannot be read"):
        wr.settings(App.newDocument("Later"))
