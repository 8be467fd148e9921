import json

import numpy as np
import pytest
import trimesh

from tests.common import WR75
from WaveguideRouter.check.checker import Checker
from WaveguideRouter.files.meshes import write_mesh
from WaveguideRouter.files.problem import read_problem
from WaveguideRouter.model.control import Stopped, stoppable
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import rotation, vector
from WaveguideRouter.model.problem import Component, Connection, Port, Problem
from WaveguideRouter.model.surface import MeshSurface
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.covers import cover_of
from WaveguideRouter.space.scene import Scene


def frame(subdivisions=4):
    """Across the x axis, 400 square, with a window of 40 × 30 about (0, 80, 0)."""
    spans = [((-200, -200), (60, 200)), ((100, -200), (200, 200))]
    spans += [((60, -200), (100, -15)), ((60, 15), (100, 200))]
    bars = [trimesh.creation.box(bounds=[(-4, *low), (4, *high)]) for low, high in spans]
    mesh = trimesh.util.concatenate(bars)
    for _ in range(subdivisions):
        mesh = mesh.subdivide()
    return np.array(mesh.vertices), np.array(mesh.faces)


@pytest.mark.parametrize("seed", range(6))
def test_a_cover_holds_every_point_of_every_triangle(seed):
    chance = np.random.default_rng(seed)
    sizes = chance.choice([0.2, 5, 60], (60, 1, 1))
    corners = chance.uniform(-80, 80, (60, 1, 3)) + chance.normal(size=(60, 3, 3)) * sizes
    corners = np.round(corners, 0 if seed % 2 else 9)  # whole numbers fall on the planes of cuts
    surface = MeshSurface(corners.reshape(-1, 3), np.arange(180).reshape(-1, 3))
    boxes = np.array([block.box for block in cover_of(surface, 8)])
    weights = np.vstack([np.eye(3), chance.dirichlet((0.5, 0.5, 0.5), 200)])
    points = (weights @ corners).reshape(-1, 1, 3)
    assert len(boxes) > 8
    assert ((points > boxes[:, :3] - 1e-6) & (points < boxes[:, 3:] + 1e-6)).all(2).any(1).all()


def test_the_cover_of_a_frame_is_its_bars():
    boxes = np.array([block.box for block in cover_of(MeshSurface(*frame(2)), 10)])
    assert len(boxes) <= 6
    volume = (boxes[:, 3:] - boxes[:, :3]).prod(axis=1).sum()
    assert volume == pytest.approx(8 * (400 * 400 - 40 * 30), rel=1e-5)


@pytest.mark.parametrize("turn", [np.eye(3), rotation(0, 31) @ rotation(2, 17)])
def test_a_fine_mesh_is_routed_through_as_cheaply_as_a_coarse_one(turn):
    def port(*vectors):
        return Port(*(vector(turn @ each) for each in vectors))

    ends = port((-250, 0, 0), (1, 0, 0), (0, 1, 0)), port((250, 30, 0), (-1, 0, 0), (0, 1, 0))
    connection, costs = Connection("W", WR75, *ends), []
    for vertices, triangles in (frame(0), frame(4)):
        problem = Problem(components=(Component("Frame", vertices @ turn.T, triangles),))
        outcome = route_connection(connection, Scene(problem))
        assert not Checker(problem).check(connection, outcome.route)
        costs.append(outcome.cost)
    assert costs[1] <= costs[0] + 1


def placed(tmp_path, **keys):
    write_mesh(*frame(0), tmp_path / "frame.off")
    here = {"origin": [10, 20, 30], "x": [0, 1, 0], "y": [-1, 0, 0]}
    components = [{"mesh": "frame.off", "placement": here}, {"mesh": "frame.off", **keys}]
    data = {"format": "waveguide-problem/1", "components": components, "connections": []}
    (tmp_path / "problem.json").write_text(json.dumps(data))
    return read_problem(tmp_path / "problem.json").components


def test_a_file_places_one_mesh_many_times(tmp_path):
    first, second = placed(tmp_path, placement={"origin": [0] * 3, "x": [1, 0, 0], "y": [0, 1, 0]})
    assert first.surface is second.surface
    assert np.allclose(first.vertices.max(axis=0), (210, 24, 230))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"placement": {"origin": [0, 0, 0], "x": [2, 0, 0], "y": [0, 1, 0]}}, "of length 1"),
        ({"bounds": [[0, 0, 0], [1, 1, 1]]}, "out of its bounds"),
        ({"mesh": None, "box": [[0, 0, 0], [1, 1, 1]], "deviation": 1}, "only a mesh"),
    ],
)
def test_a_badly_placed_mesh_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        placed(tmp_path, **keys)


def test_making_a_cover_can_be_stopped_and_leaves_nothing_half_made():
    surface, looks = MeshSurface(*frame(2)), iter([False, False, True])
    with pytest.raises(Stopped), stoppable(lambda: next(looks)):
        cover_of(surface, 10)
    assert len(cover_of(surface, 10)) == len(cover_of(MeshSurface(*frame(2)), 10)) > 1
