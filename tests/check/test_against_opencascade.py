"""Gaps of the true solid, against OpenCASCADE's own on seeded random scenes."""

import itertools
import os

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from WaveguideRouter.check.bodies import body_of
from WaveguideRouter.check.solid import geometry_of
from WaveguideRouter.model.frames import rotation
from WaveguideRouter.model.pieces import Straight, Twist
from WaveguideRouter.model.problem import Component

App = pytest.importorskip("FreeCAD")
Part = pytest.importorskip("Part")

SEEDS = range(int(os.environ.get("WAVEGUIDE_ROUTER_SCENES", 8)))
CORNERS = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)]) * (10.79 / 2, 20.32 / 2, 0)


def vectors(points):
    return [App.Vector(*point) for point in points]


def polygon(points):
    return Part.makePolygon(vectors([*points, points[0]]))


def twist_faces(piece, point, frame):
    rings = [
        point
        + (CORNERS + np.array([0, 0, t * piece.length])) @ (frame @ rotation(2, t * piece.angle)).T
        for t in np.linspace(0, 1, 25)
    ]
    helices = []
    for k in range(4):
        curve = Part.BSplineCurve()
        curve.interpolate(vectors(ring[k] for ring in rings))
        helices.append(curve.toShape())
    return [Part.makeRuledSurface(helices[k - 1], helices[k]) for k in range(4)]


def shape_of(route):
    shapes = []
    for piece, point, frame in route.placed_pieces():
        section = Part.Face(polygon(point + CORNERS @ frame.T))
        if isinstance(piece, Straight):
            shapes.append(section.extrude(App.Vector(*frame[:, 2] * piece.length)))
        elif isinstance(piece, Twist):
            shapes += twist_faces(piece, point, frame)
        else:
            axis = frame[:, piece.AXIS] * np.sign(piece.angle)
            centre = point + np.cross(axis, frame[:, 2]) * piece.radius
            shapes.append(section.revolve(*vectors([centre, axis]), abs(piece.angle)))
    return Part.Compound(shapes)


def random_route(make, rng, at):
    frame = Rotation.random(random_state=rng).as_matrix()
    bend = rng.choice(["H", "E", "T"]) + str(rng.choice([-90, -45, 30, 90]))
    route = make.route(2, bend, 2, direction=frame[:, 2], broad=frame[:, 1])
    return make.route(
        2, bend, 2, at=at - route.corners[1], direction=frame[:, 2], broad=frame[:, 1]
    )


def offset(rng, length):
    direction = rng.normal(size=3)
    return direction * length / np.linalg.norm(direction)


def agree(measure, expected):
    gap = measure(100)
    assert gap.width == pytest.approx(expected, abs=1e-3)
    assert measure(expected + 0.01)
    assert expected < 1e-3 or not measure(expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_gap_between_waveguides(make, seed):
    rng = np.random.default_rng(seed)
    one, other = random_route(make, rng, np.zeros(3)), random_route(make, rng, offset(rng, 30))
    ours, theirs = (geometry_of(route, make.gauge).solid for route in (one, other))
    agree(lambda reach: ours.gap_to(theirs, reach), shape_of(one).distToShape(shape_of(other))[0])


@pytest.mark.parametrize("seed", SEEDS)
def test_gap_to_a_hull_and_to_its_mesh(make, seed):
    rng = np.random.default_rng(1000 + seed)
    route = random_route(make, rng, np.zeros(3))
    corners = offset(rng, 25) + rng.normal(size=(4, 3)) * 8
    triangles = np.array(list(itertools.combinations(range(4), 3)))
    faces = Part.Compound([Part.Face(polygon(corners[triangle])) for triangle in triangles])
    expected = shape_of(route).distToShape(faces)[0]
    solid = geometry_of(route, make.gauge).solid
    for component in (Component("Hull", corners), Component("Mesh", corners, triangles)):
        agree(lambda reach, component=component: body_of(component).gap(solid, reach), expected)
