import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import SKEW, add_shape, assert_sound, near
from WaveguideRouter.document.geometry.placements import pose_of
from WaveguideRouter.document.objects.waveguide import create_waveguide, route_of, set_route
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.model.pieces import EBend, HBend, Twist
from WaveguideRouter.model.problem import Rules
from WaveguideRouter.model.route import Route

BENDS = (
    HBend(30, radius=15),
    EBend(-45, radius=10.3),
    Twist(-90, length=100),
    HBend(-60, radius=15),
    Twist(17, length=40),
    EBend(90, radius=10.3),
)
ROUTE = Route(pose_of(SKEW), (20.0, 5.0, 33.3, 5.0, 8.0, 5.0, 41.0), BENDS)


@pytest.fixture
def guide(doc):
    box, end = add_shape(doc, "Box", Part.makeBox(1, 1, 1)), ROUTE.end
    frames = (ROUTE.start.point, ROUTE.start.direction), (end.point, -end.frame[:, 2])
    ports = [
        wr.add_port(box, point=point, direction=direction, broad=broad, gauge="WR75")
        for (point, direction), broad in zip(frames, (ROUTE.start.broad, end.broad), strict=True)
    ]
    return create_waveguide(*ports)


def test_an_unrouted_waveguide_is_a_line(doc, guide):
    doc.recompute()
    assert (guide.Status, len(guide.Shape.Edges), guide.Shape.Solids) == ("Unrouted", 1, [])
    assert near(guide.Shape.Vertexes[1].Point, ROUTE.end.point)


def test_pieces_of_any_angle_join_up(guide):
    set_route(guide, ROUTE, builtin_gauges()["WR75"], Rules())
    assert_sound(guide)
    assert route_of(guide) == ROUTE
    piece = guide.Pieces[3]
    assert (piece.Label, piece.Angle.Value, piece.Radius.Value) == ("W1.4 E bend", -45, 10.3)
    assert near(Part.getShape(piece).Solids[0].CenterOfMass, guide.Shape.Solids[3].CenterOfMass)
