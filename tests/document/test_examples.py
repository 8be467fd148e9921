"""The example macros run as they are shipped, and do what they say."""

import runpy
import tempfile

import Part

import WaveguideRouter as wr
from tests.document.scenes import assert_sound
from WaveguideRouter.paths import RESOURCES


def run(name):
    made = runpy.run_path(str(RESOURCES / "examples" / name), run_name="__main__")
    findings = wr.check_document(made["doc"])
    assert [each.message for each in findings if each.severity == "violation"] == []
    return made


def test_one_waveguide(doc):
    made = run("one_waveguide.py")
    assert made["guide"].To.Placement.Base.y == 120
    assert_sound(made["guide"], [made["doc"].Supply.Shape], clearance=8)


def test_connection_list(doc):
    made = run("connection_list.py")
    assert [row.status for row in wr.harness_table(made["doc"])] == ["Routed"] * 10


def test_steering(doc):
    made = run("steering.py")
    guide = made["guide"]
    assert (guide.Status, guide.Locked, len(guide.Waypoints)) == ("Routed", True, 1)
    assert guide.Pieces[0].Pinned
    assert made["shortest"] < guide.Pieces[0].Length.Value < made["longest"]


def test_fabrication(doc, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    made = run("fabrication.py")
    assert "Feed" in made["page"].read_text(encoding="utf-8")
    assert Part.read(str(made["assembly"])).Volume > made["guide"].Shape.Volume
    assert made["doc"].findObjects("TechDraw::DrawPage")
