"""Ports survive revisions, or say that they did not. They never change channels in silence."""

import FreeCAD as App
import numpy as np
import Part
import pytest

import WaveguideRouter as wr
from tests.document.scenes import V, add_shape, near, open_face, reshape, unit_shape
from tests.document.test_port_finding import add_mesh
from WaveguideRouter.document.geometry.revisions import successor

LOST = None


def row(*ys):
    return np.array([(0, y, 0) for y in ys], float)


@pytest.mark.parametrize(
    ("before", "now", "expected"),
    [
        (row(0, 50, 100), row(50, 100, 150), [0, 1, 2]),
        (row(0, 50, 100), row(100, 150, 200), [0, 1, 2]),
        (row(0, 50, 100), row(0, 55, 100), [0, 1, 2]),
        (row(0, 50, 100), row(5, 65, 125), [0, 1, 2]),
        (row(0, 50, 100), row(0, 50, 100, 150), [0, 1, 2]),
        (row(0, 50, 100), row(50, 100), [LOST, 0, 1]),
        (row(0, 50, 100), row(50, 100, 170), [LOST] * 3),
        (row(0, 50, 100), row(50, 100, 150, 200), [LOST] * 3),
        (row(0, 50, 100), row(0, 100, 200), [0, LOST, LOST]),
        (row(10, 50), row(10, 50)[:, [0, 2, 1]], [LOST] * 2),
        (row(0, 50), row(), [LOST] * 2),
    ],
)
def test_an_opening_has_a_successor_only_beyond_doubt(before, now, expected):
    assert [successor(before, now.reshape(-1, 3), k) for k in range(len(before))] == expected


def test_a_grid_that_moves_by_one_pitch_keeps_its_order():
    grid = np.array([(0, y, z) for y in (0, 30, 60) for z in (0, 20)], float)
    shuffled = [4, 0, 5, 2, 1, 3]
    now = (grid + np.array([0, 30, 20]))[shuffled]
    assert [shuffled[successor(grid, now, k)] for k in range(6)] == list(range(6))


def test_a_row_that_moves_by_one_pitch_keeps_its_channels(doc):
    unit = add_shape(doc, "Mux", unit_shape(openings=(12, 37, 62)))
    ports = wr.find_ports(unit)
    reshape(unit, unit_shape(openings=(37, 62, 87)))
    assert [round(port.Placement.Base.y) for port in ports] == [37, 62, 87]


def eased(kind, size):
    shape = unit_shape()
    face = next(face for face in shape.Faces if len(face.Wires) == 2)
    rim = next(wire for wire in face.Wires if not wire.isSame(face.OuterWire))
    return getattr(shape, kind)(size, rim.Edges)


@pytest.mark.parametrize(
    ("kind", "size"), [("makeChamfer", 0.2), ("makeChamfer", 1.5), ("makeFillet", 0.5)]
)
def test_a_chamfered_mouth_keeps_its_port_and_is_found(doc, kind, size):
    unit = add_shape(doc, "Unit", unit_shape())
    port = wr.add_port(unit)
    reshape(unit, eased(kind, size))
    assert not port.Message and near(port.Placement.Base, (60, 30, 25))
    assert wr.add_port(add_shape(doc, "Other", eased(kind, size), (0, 200, 0))).Gauge == "WR75"
    (found,) = wr.find_ports(add_mesh(doc, "Printed", eased(kind, size).translated(V(0, 400, 0))))
    assert found.Gauge == "WR75"


def rack(doc, *shapes):
    part = doc.addObject("App::Part", "Rack")
    part.addObjects([add_shape(doc, "Filter", shape, (0, y, 0)) for y, shape in shapes])
    part.Visibility = False
    return part


@pytest.mark.parametrize("revised", [False, True])
def test_ports_and_walls_follow_a_link_to_a_like_part(doc, revised):
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject = rack(doc, (0, unit_shape()), (200, unit_shape()))
    doc.recompute()
    ports, wall = wr.find_ports(link), wr.add_wall(link, "Filter001.Face1")
    shape = unit_shape().cut(Part.makeBox(5, 5, 5)) if revised else unit_shape()
    link.LinkedObject = rack(doc, (200, unit_shape()), (0, shape))
    link.Placement = App.Placement(V(0, 0, 70), App.Rotation())
    doc.recompute()
    assert np.allclose([port.Placement.Base for port in ports], [(60, 30, 95), (60, 230, 95)])
    assert not any(obj.Message for obj in (*ports, wall))


def test_a_port_does_not_jump_to_the_twin_of_a_deleted_solid(doc):
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject = rack(doc, (0, unit_shape()), (200, unit_shape()))
    doc.recompute()
    first, second = wr.find_ports(link)
    doc.removeObject("Filter")
    doc.recompute()
    assert "is gone" in first.Message and not second.Message


def test_a_port_on_a_plain_face_stays_there_when_the_faces_change_numbers(doc):
    box = Part.makeBox(60, 60, 50)
    unit = add_shape(doc, "Box", box)
    port = wr.add_port(unit, "Face2", gauge="WR75")
    reshape(unit, Part.Solid(Part.Shell(box.Faces[::-1])))
    assert near(port.Placement.Base, (60, 30, 25)) and not port.Message


def test_the_messages_about_openings_are_true(doc):
    small = unit_shape()
    small.scale(1 / 25.4)
    link = doc.addObject("App::Link", "Scaled")
    link.LinkedObject, link.Scale = add_shape(doc, "InInches", small), 25.4
    doc.recompute()
    assert wr.add_port(link).Gauge == "WR75"
    with pytest.raises(wr.InputError, match=r"9\.81 mm × 4\.90 mm, which is no known gauge"):
        wr.add_port(add_mesh(doc, "Printed", unit_shape(size=(9.81, 4.9))))
    odd, schema = add_shape(doc, "Odd", unit_shape(size=(20, 9))), App.Units.getSchema()
    App.Units.setSchema(5)  # feet and fractions of an inch
    try:
        with pytest.raises(wr.InputError, match=r"0\.787 in × 0\.354 in"):
            wr.add_port(odd, open_face(odd))
    finally:
        App.Units.setSchema(schema)


def test_an_opening_between_two_faces_is_found_from_either(doc):
    halves = [unit_shape().common(Part.makeBox(60, 100, 25, V(0, 0, z))) for z in (0, 25)]
    unit = add_shape(doc, "Split", Part.makeCompound(halves))
    faces = [k for k, face in enumerate(unit.Shape.Faces, 1) if face.BoundBox.XMin > 59]
    assert [wr.add_port(unit, f"Face{k}").Gauge for k in faces] == ["WR75"] * 2
