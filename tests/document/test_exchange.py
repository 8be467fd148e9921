import json

import FreeCAD as App
import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from tests.common import BENCHMARKS
from tests.document.checks import route_outside
from tests.document.scenes import (
    SKEW,
    add_shape,
    assert_sound,
    lanes,
    move,
    near,
    state_of,
    unit_shape,
)
from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.files.problem import read_problem


def write(path, *lines):
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_ports_and_connections_come_back_in_another_document(doc, tmp_path, suffix):
    guides = lanes(doc, 200, 300)
    guides[0].LengthGroup, guides[0].LengthTolerance, guides[1].SetLength = "Beam", 0.5, 420.5
    doc.A0.Placement = SKEW
    ports, connections = tmp_path / f"ports.{suffix}", tmp_path / f"list.{suffix}"
    wr.export_ports(doc, ports)
    wr.export_connections(doc, connections)
    other = App.newDocument("Other")
    other.UndoMode = 1
    for name in ("A0", "B0", "A1", "B1"):
        other.copyObject(doc.getObject(name))
    for _ in range(2):  # the second time, all is there already
        wr.import_ports(other, ports)
        first, second = wr.import_connections(other, connections)
    assert other.UndoNames[-2:] == ["Import connections", "Import ports"]
    assert len(wr.harness_table(other)) == 2 and first.From.Equipment == other.A0
    assert (first.LengthGroup, first.LengthTolerance, second.SetLength) == ("Beam", 0.5, 420.5)
    assert np.allclose(first.From.Placement.toMatrix().A, guides[0].From.Placement.toMatrix().A)


def test_a_port_table_finds_units_and_gauges_and_moves_known_ports(doc, tmp_path):
    unit = add_shape(doc, "A", unit_shape())
    head = "name;gauge;x;y;z;dx;dy;dz;bx;by;bz"
    rows = "In;;60;30;25;1;0;0;0;1;0", "Air;wr-75;300;30,5;25;-1;0;0;0;1;0"
    inlet, free = wr.import_ports(doc, write(tmp_path / "ports.csv", head, *rows))
    assert (inlet.Equipment, inlet.Gauge) == (unit, "WR75")
    wr.import_ports(doc, write(tmp_path / "ports.csv", head, "Air;;350;30;25;-1;0;0;0;1;0"))
    assert near(free.Placement.Base, (350, 30, 25))
    assert_sound(wr.route(inlet, free))
    before = state_of(doc)
    rows = "Good;WR75;0;0;900;1;0;0;0;1;0", "Bad;;0;0;800;1;0;0;0;1;0"
    with pytest.raises(wr.InputError, match=r"row 3: Bad .* needs a gauge"):
        wr.import_ports(doc, write(tmp_path / "ports.csv", head, *rows))
    assert state_of(doc) == before


@pytest.mark.parametrize(
    ("row", "complaint"),
    [
        ("X,A1 J1,B1 J7,", r"row 3: .*B1 J7.*B1 J1"),
        ("X,A1 J1,B0 J1,", "row 3: .*used twice"),
        ("X,A1 J1,B1 J1,WR90", "row 3: its ports are WR75, not WR90"),
        ("A0,A1 J1,B1 J1,", "row 3: another object is named A0"),
    ],
)
def test_nothing_is_imported_from_a_list_with_errors(doc, tmp_path, row, complaint):
    for guide in lanes(doc, 200, 300):
        doc.removeObject(guide.Name)
    before = state_of(doc)
    path = write(tmp_path / "list.csv", "name,from,to,gauge", "W,A0 J1,B0 J1,", row)
    with pytest.raises(wr.InputError, match=complaint):
        wr.import_connections(doc, path)
    assert state_of(doc) == before


def test_a_problem_is_the_same_after_import_and_export(doc, tmp_path):
    given = read_problem(BENCHMARKS / "harness-40.json")
    wr.export_problem(wr.import_problem(BENCHMARKS / "harness-40.json"), tmp_path / "out.json")
    back = read_problem(tmp_path / "out.json")
    assert back.rules == given.rules
    for a, b in zip(given.connections, back.connections, strict=True):
        assert (a.name, a.gauge) == (b.name, b.gauge)
        for p, q in ((a.start, b.start), (a.end, b.end)):
            assert p.component == q.component
            assert np.allclose([p.point, *p.frame], [q.point, *q.frame])
    for a, b in zip(given.components, back.components, strict=True):
        assert a.name == b.name and np.allclose(a.vertices.min(0), b.vertices.min(0))
        assert np.allclose(a.vertices.max(0), b.vertices.max(0)) and b.triangles is None
    for a, b in zip(given.walls, back.walls, strict=True):
        assert (a.name, a.depth, set(a.outline)) == (b.name, b.depth, set(b.outline))
        assert np.allclose(a.normal, b.normal)


def test_hulls_meshes_holes_and_ports_on_walls_or_on_nothing(doc, tmp_path):
    def port(point, direction, **more):
        return {"point": point, "direction": direction, "broad": [0, 1, 0], **more}

    def square(low, high):
        return [[low, low, 0], [low, high, 0], [high, high, 0], [high, low, 0]]

    wedge = [[200, 50, 0], [260, 50, 0], [200, 160, 0], [260, 160, 0], [230, 100, 90]]
    floor = {"name": "Floor", "outline": square(0, 500), "normal": [0, 0, 1], "depth": 200}
    ends = {
        "from": port([100, 100, 0], [0, 0, 1], component="Floor"),
        "to": port([400, 100, 40], [-1, 0, 0], tolerance=[0, 0, 2]),
    }
    data = {
        "format": "waveguide-problem/1",
        "rules": {"clearance": 7},
        "walls": [floor | {"holes": [square(300, 310)]}],
        "components": [
            {"name": "W1", "vertices": wedge, "margin": 3},
            {"name": "Pair", "parts": [{"vertices": square(420, 440)}, {"vertices": wedge}]},
        ],
        "connections": [{"name": "W1", "gauge": "WR75", **ends}],
    }
    path = write(tmp_path / "given.json", json.dumps(data))
    imported = wr.import_problem(path)
    outcomes = route_outside(imported, tmp_path)
    assert outcomes[0].route and check_routes(read_problem(path), outcomes) == []
    back = read_problem(tmp_path / "problem.json")
    assert len(back.walls[0].holes) == 1 and back.connections[0].end.tolerance == (0, 0, 2)
    assert wr.import_result(imported, tmp_path / "result.json") == {}


def test_a_problem_that_no_document_can_hold_leaves_none(doc):
    with pytest.raises(wr.InputError, match=r"corridor-1-b90.json: .*cells"):
        wr.import_problem(BENCHMARKS / "corridor-1-b90.json")
    assert list(App.listDocuments()) == [doc.Name]


def test_a_result_is_checked_against_the_document_as_it_is_now(doc, tmp_path):
    locked, moved, good = lanes(doc, 200, 250, 300)
    add_shape(doc, "Drum", Part.makeCylinder(30, 80), (200, 850, 0))
    wr.route(locked.From, locked.To)
    wr.lock(locked)
    route = locked.Route
    route_outside(doc, tmp_path)
    again = wr.harness_table(wr.import_problem(tmp_path / "problem.json"))
    assert [(row.status, row.locked) for row in again[:2]] == [
        ("Routed", True),
        ("Unrouted", False),
    ]
    move(doc.B1, 10, 0, 0)
    failures = wr.import_result(doc, tmp_path / "result.json")
    assert list(failures) == ["W2"] and doc.UndoNames[0] == "Import result"
    assert (moved.Status, moved.Message, locked.Route) == ("Unrouted", failures["W2"], route)
    assert_sound(good, [doc.Drum.Shape])
    move(doc.B2, 10, 0, 0)
    before = state_of(doc)
    with pytest.raises(wr.InputError, match="no route in it fits"):
        wr.import_result(doc, tmp_path / "result.json")
    assert state_of(doc) == before
