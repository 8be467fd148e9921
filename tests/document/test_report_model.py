import Part
import pytest
import trimesh

import WaveguideRouter as wr
from tests.document.scenes import V, add_shape, two_units


def test_the_report_shows_what_is_there_even_if_it_is_no_obstacle(doc, tmp_path):
    wr.route(*two_units(doc))
    blanket = add_shape(doc, "Blanket", Part.makeBox(50, 50, 5), (0, 400, 0))
    tank = add_shape(doc, "Tank", Part.makeSphere(40), (0, 600, 0))
    link = doc.addObject("App::Link", "Twin")
    link.setLink(tank)
    link.Placement.Base = V(300, 600, 90)
    wr.exclude(blanket)
    tank.Visibility = doc.B.Visibility = False
    wr.export_report(doc, tmp_path)
    scene = trimesh.load(tmp_path / "harness.glb")
    assert set(scene.graph.nodes_geometry) == {"W1", "A", "B", "Blanket", "Twin"}
    placement, name = scene.graph["Twin"]
    bounds = scene.geometry[name].copy().apply_transform(placement).bounds
    assert bounds.ravel() == pytest.approx([0.26, 0.05, -0.64, 0.34, 0.13, -0.56], abs=1e-3)
