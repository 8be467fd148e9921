"""A fresh FreeCAD GUI opens what others saved, without activating the workbench."""

import os
import sys
from pathlib import Path

import FreeCAD as App
import Part
import pytest

from tests.document import stored
from tests.document.scenes import assert_sound, move

FOLDER = Path(os.environ["SCENARIO_FOLDER"])


def test_starting_freecad_loads_nothing_heavy():
    assert "WaveguideRouter.gui.workbench" in sys.modules
    assert not {"numba", "WaveguideRouter.gui.commands.table"} & set(sys.modules)


@pytest.mark.parametrize("name", ["Prüfstand", "headless"])
def test_a_reopened_waveguide_shows_and_follows_a_moved_unit(name):
    doc = App.openDocument(str(FOLDER / f"{name}.FCStd"))
    guide = doc.Waveguide
    assert guide.ViewObject.claimChildren() == guide.Pieces
    assert all(obj.ViewObject.isVisible() for obj in (guide, guide.From, doc.A))
    end = guide.To.Placement.Base
    move(doc.B, 25, 15, 0)
    assert guide.To.Placement.Base.distanceToPoint(end) == pytest.approx(850**0.5)
    assert_sound(guide, [Part.getShape(doc.Rack, "Drum.")] if name != "headless" else [])


def test_the_stored_document_of_the_first_release_shows_whole():
    doc = App.openDocument(str(stored.FIXTURES / "document-1.FCStd"))
    stored.assert_whole(doc)
    for obj in stored.ours(doc):
        assert type(obj.ViewObject.Proxy).__name__ == f"{type(obj.Proxy).__name__}View"
