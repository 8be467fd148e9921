"""The report's 3D model, read back from its GLB file."""

import json
from dataclasses import replace

import numpy as np
import pytest
import trimesh

from tests.common import box, connection
from WaveguideRouter.fabrication.report import report_of
from WaveguideRouter.files.report import write_report
from WaveguideRouter.model.problem import Component, Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.model.route import Guide, Outcome, Status
from WaveguideRouter.model.surface import MeshSurface
from WaveguideRouter.pipeline import with_hardware

TO_MM = np.array([[1e3, 0, 0, 0], [0, 0, -1e3, 0], [0, 1e3, 0, 0], [0, 0, 0, 1]])


def exported(folder, problem, routes):
    """Each body by its name, in the problem's coordinates."""
    outcomes = [Outcome(name, Status.FEASIBLE, route) for name, route in routes.items()]
    write_report(report_of(problem, with_hardware(problem, Result(outcomes))), folder)
    scene = trimesh.load(folder / "harness.glb", process=False)
    placed = {name: scene.graph[name] for name in scene.graph.nodes_geometry}
    meshes = {name: (scene.geometry[key], at) for name, (at, key) in placed.items()}
    return {
        name: trimesh.Trimesh(mesh.vertices, mesh.faces).apply_transform(TO_MM @ at)
        for name, (mesh, at) in meshes.items()
    }


def test_a_tube_follows_its_route_in_metres_with_y_upwards(make, tmp_path):
    route = make.route(300, "H-90", 200, "T90", 90, "E45", 150)
    tube = exported(tmp_path, make.problem({"W1": route}), {"W1": route})["W1"]
    assert tube.is_watertight
    assert tube.volume == pytest.approx(20.32 * 10.79 * route.true_length, rel=0.01)
    for end in (route.start, route.end):
        corner = end.point + end.frame @ (10.79 / 2, 20.32 / 2, 0)
        assert np.linalg.norm(tube.vertices - corner, axis=1).min() < 1e-3


def test_everything_is_there_under_its_own_name(make, tmp_path):
    routes = {"world": make.route(700)}
    lost, fixed = make.route(500, at=(0, 200, 60)), make.route(500, at=(0, 400, 60))
    hole = ((0, 500, 0), (100, 500, 0), (100, 600, 0), (0, 600, 0))
    problem = make.problem(routes, walls=(replace(make.floor, holes=(hole,)),))
    problem = replace(
        problem,
        connections=(*problem.connections, connection(lost, "Lost")),
        guides=(Guide("Fixed", make.gauge, fixed),),
        components=(
            box((0, -300, 0), (50, -200, 40), "Amp"),
            box((90, -300, 0), (140, -200, 40), "Amp", mesh=True),
            Component("Foil", np.array([(0, -400, 9), (90, -400, 9), (0, -490, 9.0)])),
        ),
    )
    found = exported(tmp_path, problem, routes)
    assert set(found) == {
        *("world (2)", "world flanges", "Bracket 1", "Bracket 2", "Lost", "Fixed"),
        *("Amp", "Amp (2)", "Foil", "Floor"),
    }
    assert found["Amp"].volume == pytest.approx(50 * 100 * 40)
    assert found["Amp (2)"].bounds == pytest.approx(np.array([(90, -300, 0), (140, -200, 40)]))
    assert found["Floor"].area == pytest.approx(3200 * 1500 - 100 * 100)
    assert found["Floor"].face_normals[:, 2] == pytest.approx(1)


def test_an_empty_problem_gets_a_page_and_no_model(tmp_path):
    written = write_report(report_of(Problem(), Result([])), tmp_path)
    tables = ["waveguides.csv", "parts.csv", "assembly.csv", "units.csv"]
    assert [path.name for path in written] == ["report.html", *tables]


def links(name, mesh, count, y):
    surface = MeshSurface(mesh.vertices, mesh.faces)
    places = (trimesh.transformations.translation_matrix((100 * k, y, 0)) for k in range(count))
    return [Component.placed(f"{name}{k}", surface, at) for k, at in enumerate(places)]


def test_a_shared_shape_is_stored_once_and_one_beyond_the_budget_as_boxes(tmp_path):
    ball, fine = trimesh.creation.icosphere(3, 30), trimesh.creation.icosphere(4, 30)
    units = (*links("Ball", ball, 50, 0), *links("Fine", fine, 120, 200))
    found = exported(tmp_path, Problem(components=units), {})
    data = (tmp_path / "harness.glb").read_bytes()
    header = json.loads(data[20 : 20 + int.from_bytes(data[12:16], "little")])
    assert len(header["meshes"]) == 2 and len(data) < 150_000
    assert all("material" in mesh["primitives"][0] for mesh in header["meshes"])
    assert found["Ball49"].volume == pytest.approx(ball.volume, rel=1e-5)
    assert found["Ball49"].centroid == pytest.approx((4900, 0, 0), abs=0.01)
    assert len(found["Fine7"].faces) < len(fine.faces) / 2
    assert found["Fine7"].bounds == pytest.approx(np.add(fine.bounds, (700, 200, 0)), abs=0.01)
    assert "shown as boxes: 120" in (tmp_path / "report.html").read_text("utf-8")
