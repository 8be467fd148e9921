"""Checks that the headless tests and those in the GUI share."""

import FreeCAD as App
import Part
import pytest

import WaveguideRouter as wr
from tests import common
from tests.document.scenes import assert_sound
from WaveguideRouter.check.hardware import check_hardware
from WaveguideRouter.document.actions.hardware import laid_with_hardware
from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.gathering.stored_hardware import stored_hardware
from WaveguideRouter.document.objects.hardware import Brackets, Flanges, child_of
from WaveguideRouter.document.objects.waveguide import route_of
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.files.result import write_result


def assert_fitted(guide):
    flanges, brackets = child_of(guide, Flanges), child_of(guide, Brackets)
    assert (guide.Status, guide.Warnings, hardware_violations(guide.Document)) == ("Routed", "", [])
    plates = flanges.Shape.Solids
    assert len(plates) == flanges.Count == 2 + 2 * len(flanges.Places)
    assert all(len(plate.Faces) == 14 for plate in plates)  # four of them are holes
    for port, plate in ((guide.From, plates[0]), (guide.To, plates[-1])):
        assert (plate.CenterOfMass - port.Placement.Base).Length == pytest.approx(4.1 / 2)
    assert guide.Mass == pytest.approx((guide.Shape.Volume + flanges.Shape.Volume) * 2.7e-3)
    for solid in brackets.Shape.Solids if brackets else ():
        assert solid.distToShape(guide.Shape)[0] < 1e-6
        assert solid.distToShape(guide.Document.Panel.Shape)[0] < 1e-6


def route_outside(doc, folder):
    wr.export_problem(doc, folder / "problem.json")
    problem = read_problem(folder / "problem.json")
    outcomes = common.solved(problem).outcomes
    write_result(outcomes, folder / "result.json")
    return outcomes


def assert_routes_the_same(guide):
    old, new = route_of(guide), route_of(wr.route(guide.From, guide.To))
    assert new.bends == old.bends and new.straights == pytest.approx(old.straights)


def passes(guide, point, within=1e-2):
    centreline = Part.makePolygon([App.Vector(*corner) for corner in route_of(guide).corners])
    return centreline.distToShape(Part.Vertex(App.Vector(*point)))[0] <= within


def assert_right_or_marked(doc):
    violations = [each for each in wr.check_document(doc) if each.severity == "violation"]
    for row in wr.harness_table(doc):
        guide = row.waveguide
        if row.status != "Routed":
            assert row.reason and violations
            continue
        assert not [each for each in violations if each.name == row.name and not each.others]
        assert_sound(guide)
        inner = Part.makeCompound(guide.Shape.Solids[1:-1])
        for unit in (
            obj for obj in doc.Objects if obj.TypeId == "Part::Feature" and obj.Shape.Solids
        ):
            assert inner.distToShape(unit.Shape)[0] >= 5 - 1e-4
        assert route_of(guide).corners[:, 1].min() <= -60 + 1e-3


def hardware_violations(doc):
    laid = laid_with_hardware(fresh_contents(doc))
    return [fault for each in laid for fault in check_hardware(*each, stored_hardware(doc))]
