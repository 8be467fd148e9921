import math
from dataclasses import dataclass, field

import pytest

from tests.common import WR75
from WaveguideRouter.files.result import route_to_data
from WaveguideRouter.files.scene.meshing import tube_mesh
from WaveguideRouter.model.frames import Pose
from WaveguideRouter.model.pieces import Bend, EBend
from WaveguideRouter.model.route import Route
from WaveguideRouter.space.bodies import guide_body

ELBOW = Route(
    Pose((0, 0, 275), (0, 0, -1), (0, 1, 0)),
    (514.7, 289.7),
    (EBend(-90, radius=10.3, cost=100),),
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


@dataclass(frozen=True)
class Bellows(Bend):
    """A kind of piece that the product does not have: this class is all that the model needs."""

    TITLE, LETTER = "bellows", "B"

    kind: str = field(default="bellows", init=False)

    def envelope(self, outer):
        return 40.0, 30.0


def test_a_new_kind_of_piece_is_one_class():
    route = Route(
        Pose((0, 0, 0), (0, 0, 1), (0, 1, 0)), (100, 50), (Bellows(0, length=30, cost=7),)
    )
    assert (route.end.point, route.true_length, route.cost(1)) == ((0, 0, 180), 180, 187)
    assert guide_body("W", WR75, route).extents[1].tolist() == [-15, -20, 100, 15, 20, 130]
    assert route_to_data(route)["pieces"][1] == {"kind": "bellows", "angle": 0, "length": 30}
    assert tube_mesh(route, WR75.outer).vertices[:, 2].max() == 180
