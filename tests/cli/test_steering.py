"""`waypoints` and `tolerance` in problem files, judged from the result file alone."""

import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from WaveguideRouter.cli import main

UNITS = [{"name": "Unit", "box": [[200, -60, 0], [300, 60, 120]]}]


def centreline(route):
    """Its corners, by the manual's description of a result file."""
    z, y = (np.array(route["start"][key], float) for key in ("direction", "broad"))
    frame, point = np.column_stack([np.cross(y, z), y, z]), np.array(route["start"]["point"], float)
    corners = [point]
    for piece in route["pieces"]:
        if piece["kind"] == "straight":
            point = point + frame[:, 2] * piece["length"]
            continue
        angle, axis = np.radians(piece["angle"]), ["H", "E", "twist"].index(piece["kind"])
        half = piece["length"] / 2 if axis == 2 else piece["radius"] * np.tan(abs(angle) / 2)
        corners.append(point + frame[:, 2] * half)
        frame = frame @ Rotation.from_rotvec(np.eye(3)[axis] * angle).as_matrix()
        point = corners[-1] + frame[:, 2] * half
    return np.array([*corners, point])


def routed(folder, components, tolerance=(0, 0, 0), **more):
    start = {"point": [0, 0, 60], "direction": [1, 0, 0], "broad": [0, 1, 0]}
    end = {**start, "point": [600, 8, 60], "direction": [-1, 0, 0], "tolerance": tolerance}
    connection = {"name": "W1", "gauge": "WR75", "from": start, "to": end, **more}
    data = {"format": "waveguide-problem/1", "components": components, "connections": [connection]}
    problem, result = folder / "problem.json", folder / "result.json"
    problem.write_text(json.dumps(data), "utf-8")
    assert main(["route", str(problem), "-o", str(result), "-q"]) == 0
    assert main(["check", str(problem), str(result)]) == 0
    return json.loads(result.read_text("utf-8"))["routes"][0]


@pytest.mark.parametrize("components", [[], UNITS], ids=["free", "obstacle"])
def test_waypoints_are_met_in_order(tmp_path, components):
    waypoints = [
        {"point": [420, 200, 60], "tolerance": 10},
        {"point": [250, -150, 100], "tolerance": 0},
    ]
    corners = centreline(routed(tmp_path, components, waypoints=waypoints))
    points = np.linspace(corners[:-1], corners[1:], 5000, axis=1).reshape(-1, 3)
    gaps = [np.abs(points - each["point"]).max(axis=1) - each["tolerance"] for each in waypoints]
    assert max(map(min, gaps)) < 0.1 and gaps[0].argmin() < gaps[1].argmin()


@pytest.mark.parametrize("components", [[], UNITS], ids=["free", "obstacle"])
def test_an_end_floats_in_its_box_and_saves_bends(tmp_path, components):
    exact, floating = (routed(tmp_path, components, box) for box in ((0, 0, 0), (0, 90, 2)))
    assert np.allclose(centreline(exact)[-1], (600, 8, 60), atol=1e-3)
    assert (np.abs(centreline(floating)[-1] - (600, 8, 60)) <= np.add((2, 90, 0), 1e-3)).all()
    assert len(floating["pieces"]) < len(exact["pieces"])
