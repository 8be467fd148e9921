import itertools
import math

import numpy as np
import pytest

from WaveguideRouter.fabrication.parts import equal_parts, part_mass, parts_of
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.hardware import ALUMINIUM, Fitting
from WaveguideRouter.model.route import Guide, Route


def test_parts_meet_face_to_face(make):
    route = make.route(400, "H90", 300, "T90", 50, "E-45", 500)
    fitting = Fitting("W", make.gauge.flange, (100, 300, 1000))
    parts = parts_of(Guide("W", make.gauge, route), fitting)
    lengths = [part.route.true_length for part in parts]
    assert lengths == pytest.approx([100, 200, 700, route.true_length - 1000])
    assert parts[-1].route.end.point == pytest.approx(route.end.point)
    for before, after in itertools.pairwise(parts):
        one, other = before.flanges[1], after.flanges[0]
        assert np.dot(one.face.direction, other.face.direction) == pytest.approx(-1)
        assert math.dist(one.box.pose.point, other.box.pose.point) == pytest.approx(4.1)
        assert len(one.holes) == 4
        assert all(min(math.dist(a, b) for b in other.holes) < 1e-9 for a in one.holes)
    assert (0, 13.21, 60 + 14.25) in [tuple(np.round(h, 6)) for h in parts[0].flanges[0].holes]


def test_equal_parts_may_be_turned_but_not_mirrored(make):
    def part(*pieces):
        return parts_of(Guide("W", make.gauge, make.route(*pieces)))[0]

    first = part(50, "H90", 70, "E45", 90, "T90", 20)
    turned_over = part(50, "H-90", 70, "E-45", 90, "T90", 20)
    end_for_end = part(20, "T90", 90, "E-45", 70, "H90", 50)
    mirrored = part(50, "H90", 70, "E-45", 90, "T-90", 20)
    groups = equal_parts([first, turned_over, mirrored, end_for_end])
    assert groups == [[first, turned_over, end_for_end], [mirrored]]
    # The same solid indeed: laid backwards from the far end, it runs through the same corners.
    far = first.route.end
    back = Pose(far.point, tuple(-np.array(far.direction)), far.broad)
    laid = Route(back, end_for_end.route.straights, end_for_end.route.bends)
    assert laid.corners[::-1] == pytest.approx(first.route.corners)


def test_mass(make):
    guide = Guide("W", make.gauge, make.route(1000))
    bare, flanged = parts_of(guide)[0], parts_of(guide, Fitting("W", make.gauge.flange))[0]
    assert part_mass(bare, ALUMINIUM) == pytest.approx(102.06, abs=0.01)
    assert part_mass(flanged, ALUMINIUM) == pytest.approx(102.06 + 2 * 13.18, abs=0.02)
