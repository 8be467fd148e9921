import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

from WaveguideRouter.space.polytope import CUBE, Polytope, as_box


def test_a_turned_and_rounded_box_is_recognised():
    points = np.round(Rotation.random(random_state=1).apply(CUBE * (10, 12, 300)) + 4000, 5)
    assert sorted(as_box(points)[2]) == pytest.approx([10, 12, 300], abs=1e-3)
    points[0] += 1
    assert as_box(points) is None


def test_a_hull_has_one_plane_per_face():
    wedge = Polytope.hull(CUBE[:6] * 10)
    assert sorted(len(face) for face in wedge.faces()) == [3, 3, 4, 4, 4]
    assert Polytope.hull(CUBE[:4]) is None


def test_the_two_sides_of_a_cut_add_up():
    rng = np.random.default_rng(0)
    whole = Polytope.prism(np.array([[0.0, 0, 0], [90, 0, 0], [0, 60, 0]]), np.array([0, 0, 50.0]))
    for _ in range(8):
        normal = Rotation.random(random_state=rng).apply([0, 0, 1])
        offset = normal @ whole.vertices.mean(axis=0)
        sides = whole.clipped(normal, offset), whole.clipped(-normal, -offset)
        volumes = [ConvexHull(side.vertices).volume for side in sides]
        assert sum(volumes) == pytest.approx(ConvexHull(whole.vertices).volume, rel=1e-3)
        whole = sides[np.argmax(volumes)]


def test_touching_boxes_share_no_volume():
    left, right = (Polytope.box(np.array([x, 0, 0]), np.eye(3), np.ones(3)) for x in (0.0, 2.0))
    assert left.within(right.normals, right.offsets) is None
