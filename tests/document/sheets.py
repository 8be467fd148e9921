"""A part that no mirror maps onto itself, and the verdict on its drawing."""

import FreeCAD as App
import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import move, two_units


def unsymmetric_part(doc):
    wr.edit_catalogue(doc, hardware={"flanges": True})
    ports = two_units(doc)
    move(doc.B, 0, 0, 70)
    return wr.route(*ports)


def assert_dimensions_on_their_features(page, guide):
    """Each has its feature's size, and both its ends on lines that TechDraw has projected."""
    dimensions = [each for each in page.Views if each.isDerivedFrom("TechDraw::DrawViewDimension")]
    (source,) = {each.References2D[0][0].Source[0] for each in dimensions}
    points, _ = source.Shape.copy().tessellate(0.002)  # OpenCASCADE's boxes are a little loose
    sizes = [("%.2f", length) for length in np.ptp([tuple(each) for each in points], axis=0)]
    sizes += [(f"L{n} %.2f", each.Length.Value) for n, each in enumerate(guide.Pieces[::2], 1)]
    measured = sorted((each.FormatSpec, each.getRawValue()) for each in dimensions)
    wanted = [(text, pytest.approx(size, abs=0.005)) for text, size in sorted(sizes)]
    assert measured == wanted, f"{measured} for {wanted}"
    for each in dimensions:
        for view, names in each.References2D:
            ink = Part.makeCompound(view.getVisibleEdges())  # scaled, and with y downwards
            for name in names:
                x, y, _ = view.getVertexBySelection(name).Point * view.Scale
                miss = ink.distToShape(Part.Vertex(App.Vector(x, -y, 0)))[0]
                assert miss < 0.02, f"{each.FormatSpec} ends {miss:.2f} mm off the part"
