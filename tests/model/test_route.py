import math

import pytest

from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.gauge import Bend, Kind
from WaveguideRouter.model.route import Route

ELBOW = Route(
    Pose((0, 0, 275), (0, 0, -1), (0, 1, 0)),
    (514.7, 289.7),
    (Bend(Kind.E, -90, radius=10.3, cost=100),),
)


def test_a_route_ends_where_its_pieces_lead():
    assert ELBOW.end.point == pytest.approx((300, 0, -250))
    assert ELBOW.end.direction == pytest.approx((1, 0, 0))
    *_, (_, point, _) = ELBOW.placed_pieces()
    assert point == pytest.approx((10.3, 0, -250))


def test_cost_follows_the_corners_and_length_the_arcs():
    assert ELBOW.cost(1) == pytest.approx(925)
    assert ELBOW.true_length == pytest.approx(514.7 + 289.7 + 10.3 * math.pi / 2)


def test_segments_give_the_route_back():
    again = Route.from_segments(ELBOW.start, ELBOW.segments, ELBOW.bends)
    assert again.straights == pytest.approx(ELBOW.straights)
