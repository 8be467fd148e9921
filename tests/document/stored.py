"""What tests/fixtures/document-1.FCStd holds. Run in a fresh process, with or without the GUI."""

from collections import Counter
from pathlib import Path

import pytest

import WaveguideRouter as wr
from tests.document.scenes import move

FIXTURES = Path(__file__).parents[1] / "fixtures"
# The length, bends, flanges and brackets of each routed waveguide.
GUIDES = {
    "Matched 1": (621.115, 2, 4, 3),
    "Matched 2": (621.115, 2, 4, 1),
    "Steered": (340.915, 2, 2, 1),
    "Locked": (140.0, 0, 2, 0),
    "Custom": (294.796, 2, 2, 1),
}
KINDS = {"Settings": 1, "Wall": 1, "Port": 12, "Waveguide": 6, "Piece": 21, "Waypoint": 1}
KINDS |= {"Flanges": 5, "Brackets": 4, "Cells": 1, "DrawnPart": 1}


def named(doc, label):
    (obj,) = doc.getObjectsByLabel(label)
    return obj


def ours(doc):
    return [obj for obj in doc.Objects if hasattr(obj, "WaveguideRole")]


def assert_whole(doc):
    assert Counter(type(obj.Proxy).__name__ for obj in ours(doc)) == KINDS
    for label, (length, bends, *hardware) in GUIDES.items():
        guide = named(doc, label)
        assert (guide.Status, guide.Bends) == ("Routed", bends)
        assert guide.Length.Value == pytest.approx(length, abs=1e-3)
        assert len(guide.Shape.Solids) == len(guide.Pieces) == 2 * bends + 1
        assert [each.Count for each in guide.Hardware] == [n for n in hardware if n]
    assert named(doc, "Unrouted").Status == "Unrouted"
    matched, steered, locked = (named(doc, each) for each in ("Matched 1", "Steered", "Locked"))
    assert (matched.LengthGroup, matched.LengthTolerance.Value) == ("Beam", 0.2)
    assert (matched.LossBudget, matched.Loss) == pytest.approx((1, 0.103), abs=1e-3)
    assert steered.Pieces[0].Pinned and steered.Pieces[0].Length.Value == pytest.approx(150)
    assert [tuple(each.Point) for each in steered.Waypoints] == [(120, 330, 35)]
    assert tuple(steered.To.Tolerance) == (0.2, 0.2, 0)
    assert locked.Locked and locked.SetLength.Value == 140
    assert named(doc, "Custom").CustomBends == 1
    assert tuple(named(doc, "Sensor J1").Placement.Base) == pytest.approx((470, 695, 35))
    settings = wr.settings(doc)
    assert (settings.Clearance.Value, settings.MaxPart.Value) == (6, 500)
    assert (settings.Excluded, settings.KeepOuts) == ([doc.Blanket], [doc.Access])
    findings = [(each.severity, each.name) for each in wr.check_document(doc)]
    assert sorted(findings) == [("note", "Custom"), ("note", "Steered"), ("warning", "Unrouted")]


def assert_lives_on(doc):
    """It follows moved units, and routes with its own catalogue."""
    move(doc.Load, 20, 0, 0)
    move(doc.Rack, 15, 0, 0)
    for label, gain in (("Matched 1", 20), ("Matched 2", 20), ("Steered", 15)):
        assert named(doc, label).Length.Value == pytest.approx(GUIDES[label][0] + gain, abs=0.5)
    assert named(doc, "Steered").Pieces[0].Length.Value == pytest.approx(150)
    assert wr.route_all(doc) == {}
    radii = {piece.Radius.Value for piece in named(doc, "Unrouted").Pieces[1::2]}
    assert radii and radii <= {22, 14}
    assert {each.severity for each in wr.check_document(doc)} <= {"note"}
