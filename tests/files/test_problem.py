import json
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.common import BENCHMARKS
from WaveguideRouter.files import limits
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Group, Rules, Waypoint

NAME = "problem-1.json"


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_problem(path)
    message = str(caught.value)
    assert message.startswith(str(path)) and len(message.splitlines()) == 1
    return message


def test_version_1_opens(folder):
    problem = read_problem(folder / NAME)
    first, _, third = problem.connections
    assert problem.rules == Rules(1, 5, 15, 30, 12, 4, 0.2, True)
    assert (first.start.component, first.start.name, first.end.tolerance) == (
        "Amp",
        "Out",
        (1, 2, 0),
    )
    assert (first.group, first.length, first.length_tolerance) == ("Beam", 453.5, 0.2)
    assert first.waypoints == (Waypoint((300, 135, 121), 2, (1, 0, 0)),)
    assert first.gauge.flange is None and third.gauge.flange.name == "UBR320"
    assert [(c.name, len(c.vertices), c.margin) for c in problem.components] == [
        *(("Amp", 8, 0), ("Bracket", 4, 0.25), ("Écran", 3, 0), ("Rack", 8, 0), ("Rack", 8, 0))
    ]
    assert len(problem.walls[0].holes) == len(problem.cells) == len(problem.cell_cuts) == 1
    assert problem.groups == (Group("Beam", 0.05),)
    assert problem.guides[0].route.end.point == (300, 400, 50)


@pytest.mark.parametrize("name", [NAME, "harness-40.json", "baffles-10-b30.json", "free-b30.json"])
def test_round_trip(folder, tmp_path, contents, name):
    problem = read_problem(folder / name if name == NAME else BENCHMARKS / name)
    write_problem(problem, tmp_path / "copy.json")
    assert contents(read_problem(tmp_path / "copy.json")) == contents(problem)


def test_two_gauges_of_one_name_are_kept_apart(folder):
    problem = read_problem(folder / NAME)
    one, two, _ = problem.connections
    two = replace(two, gauge=replace(two.gauge, outer=(21, 11)))
    write_problem(replace(problem, connections=(one, two)), folder / "copy.json")
    outers = [c.gauge.outer for c in read_problem(folder / "copy.json").connections]
    assert outers == [(20.32, 10.79), (21, 11)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le"])
def test_encodings(folder, contents, encoding):
    (folder / "other.json").write_text((folder / NAME).read_text("utf-8"), encoding)
    assert contents(read_problem(folder / "other.json")) == contents(read_problem(folder / NAME))


def test_letter_case_of_keys(folder, contents):
    text = re.sub(r'"\w+":', lambda key: key[0].upper(), (folder / NAME).read_text("utf-8"))
    (folder / "other.json").write_text(text, "utf-8")
    assert contents(read_problem(folder / "other.json")) == contents(read_problem(folder / NAME))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("format", "Waveguide-Problem/1"),
        ("comment", "anything"),
        ("connections.0.gauge", " wr-75"),
        ("connections.0.from.direction", [0, 0, 25]),
        ("connections.0.from.component", "amp"),
        ("connections.1.waypoints", None),
        ("gauges.WR75.bends.0.kind", "h"),
        ("gauges.WR75.bends.0.angle", -90),
        ("components.0.box", [[400, 100, 60], [100, 170, 0]]),
        (
            "walls.0.outline",
            [[900, 0, 0], [0, 0, 0], [0, 0, 0], [0, 600, 0], [900, 600, 0], [900, 0, 0]],
        ),
    ],
)
def test_ordinary_variations_read_the_same(folder, edited, contents, path, value):
    assert contents(read_problem(edited(NAME, path, value))) == contents(
        read_problem(folder / NAME)
    )


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", "waveguide-problem/2", "format: waveguide-problem/2 is newer"),
        ("format", "waveguide-result/1", "expected 'waveguide-problem/1'"),
        ("rules.clearence", 5, "rules: unknown key 'clearence'; did you mean 'clearance'?"),
        ("rules.Clearance", 5, "the key 'clearance' is given twice"),
        (
            "rules.clearance",
            float("nan"),
            "rules.clearance: expected a number from 0 to 1e+08, found NaN",
        ),
        ("rules.clearance", "5", "expected a number, found the text '5'"),
        ("rules.max_bends", 2.5, "a whole number"),
        ("rules.max_bends", 10**400, "from 0 to 200"),
        ("connections.0.gauge", "WR76", "connections['W1'].gauge: unknown gauge 'WR76'; did you"),
        ("connections.0.to", None, "the key 'to' is missing"),
        ("connections.0.to.point", [1, 2], "to.point: expected a list of 3 numbers"),
        ("connections.0.to.point", [1, 2, 1e300], "to.point[2]: expected a number from"),
        ("connections.0.to.direction", [0, 0, 0], "to.direction: a direction cannot be zero"),
        ("connections.0.to.broad", [2, 0, 0], "but is parallel"),
        ("connections.0.to.broad", [1, 0, 1], "but is at 45 degrees"),
        ("connections.0.to.component", "Ampp", "did you mean 'Amp'?"),
        ("connections.0.group", "Bean", "did you mean 'Beam'?"),
        ("connections.0.waypoints", [{}] * 101, "more than the limit of 100"),
        ("connections.1.name", "W1", "the name 'W1' is used twice"),
        ("components.1.name", "Amp", "the name 'Amp' is used twice"),
        ("components.1.mesh", "lost.stl", "lost.stl: cannot be read"),
        ("components.1.box", [[0, 0, 0], [1, 1, 1]], "exactly one of"),
        ("cells.0.box", [[0, 0, 0], [1, 1, 0]], "cells[0]: a cell or a cut must have a volume"),
        ("gauges.WR75.outer", [19, 9], "must be larger than the inner"),
        ("gauges.WR75.bends.0.radius", 9, "bends[0].radius: the bend would fold into itself"),
        ("gauges.WR75.bends.0.angle", 120, "from -90 to 90"),
        ("gauges.wr-75", {}, "used twice"),
        (
            "walls.0.outline.2",
            [900, 600, 5],
            "walls['Floor'].outline: the points are not in one plane",
        ),
        ("walls.0.outline", [[0, 0, 0], [8, 8, 0], [8, 0, 0], [0, 8, 0]], "itself at (4, 4, 0)"),
        ("walls.0.outline", [[0, 0, 0], [1, 0, 0], [2, 0, 0]], "on one line"),
        ("walls.0.normal", [0, 1, 1], "normal: is 45 degrees from"),
        ("walls.0.holes.0", [[-9, 0, 0], [-5, 0, 0], [-5, 5, 0]], "the hole lies outside"),
    ],
)
def test_bad_values_are_named(edited, path, value, message):
    assert message in refusal(edited(NAME, path, value))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (
            b'{"format": "waveguide-problem/1",\n"connec',
            "line 2, column 1: the file ends too early",
        ),
        (b'{"a": [1,],}', "no comma before"),
        (b'{\n"a": "\xc9cran"}', "line 2: byte 0xc9 is not UTF-8"),
        (b"[]", "expected an object"),
        (b"{}", '"format"'),
        (b"[" * 100_000, "nested deeper than"),
        (b"[" + b"0," * limits.VALUES + b"0]", "more than the limit"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_named(tmp_path, content, message):
    (tmp_path / "bad.json").write_bytes(content)
    assert message in refusal(tmp_path / "bad.json")


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.json", "wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert "larger than the limit" in refusal(tmp_path / "huge.json")


def test_brackets_in_a_name_are_not_nesting(edited):
    name = '\\"' + "[" * 50
    assert read_problem(edited(NAME, "connections.0.name", name)).connections[0].name == name


def test_a_cell_mesh_must_be_convex(folder, edited):
    assert read_problem(edited(NAME, "cells.0", {"mesh": "bracket.stl"})).cells[0].triangles is None
    corners = "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nv 1 1 1\n"
    (folder / "dent.obj").write_text(
        corners + "f 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 5\nf 3 4 5\nf 2 4 5\n"
    )
    assert "must be convex" in refusal(edited(NAME, "cells.0", {"mesh": "dent.obj"}))


@pytest.mark.parametrize("decimals", [2, 3, 6])
def test_a_turned_and_rounded_file_is_squared_up(tmp_path, decimals):
    turn = Rotation.random(random_state=decimals).as_matrix()

    def turned(values, shift=0):
        return (np.array(values) @ turn.T + shift).round(decimals).tolist()

    data = json.loads((BENCHMARKS / "panel-single.json").read_text())
    for wall in data["walls"]:
        wall.update(outline=turned(wall["outline"], 5000), normal=turned(wall["normal"]))
    for port in (c[end] for c in data["connections"] for end in ("from", "to")):
        port.update(direction=turned(port["direction"]), broad=turned(port["broad"]))
    (tmp_path / "turned.json").write_text(json.dumps(data))
    problem = read_problem(tmp_path / "turned.json")
    assert max(abs(np.dot(c.end.direction, c.end.broad)) for c in problem.connections) < 1e-13
    assert np.ptp(np.dot(problem.walls[0].outline, problem.walls[0].normal)) < 2e-6
    assert problem.walls[0].normal == pytest.approx(turn[:, 2], abs=1e-5)
