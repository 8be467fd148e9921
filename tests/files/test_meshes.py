import struct

import numpy as np
import pytest
import shapely
import trimesh

from WaveguideRouter.files.meshes import read_mesh
from WaveguideRouter.model.errors import InputError

BOX = trimesh.creation.box((10, 20, 30))
KINDS = {
    "binary.stl": BOX.export(file_type="stl"),
    "text.STL": BOX.export(file_type="stl_ascii").encode(),
    "box.obj": BOX.export(file_type="obj").encode(),
    "box.off": BOX.export(file_type="off").encode(),
    "binary.ply": BOX.export(file_type="ply"),
    "text.ply": BOX.export(file_type="ply", encoding="ascii"),
}


def read(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    return read_mesh(tmp_path / name)


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_gives_the_same_welded_mesh(tmp_path, name):
    forms = [KINDS[name]]
    if "binary" not in name:
        text = KINDS[name].decode().replace("\n", "\r\n")
        forms += [text.encode("utf-8-sig"), text.encode("utf-16")]
    for content in forms:
        vertices, triangles = read(tmp_path, name, content)
        assert len(vertices) == 8 and np.array_equal(vertices[triangles], BOX.triangles)


@pytest.mark.parametrize("name", [name for name in KINDS if name != "box.obj"])
def test_a_cut_off_file_is_refused(tmp_path, name):
    for size in range(0, len(KINDS[name]) - 10, 7):
        with pytest.raises(InputError, match=name):
            read(tmp_path, name, KINDS[name][:size])


def obj(points, faces):
    lines = [f"v {x!r} {y!r} {z!r}" for x, y, z in points]
    return "\n".join(lines + ["f " + " ".join(str(k + 1) for k in f) for f in faces]).encode()


def rows(points, faces):
    return [" ".join(map(repr, row)) for row in (*points, *([len(f), *f] for f in faces))]


def off(points, faces):
    return "\n".join(["OFF", f"{len(points)} {len(faces)} 0", *rows(points, faces)]).encode()


def ply_header(kind, points, faces):
    return (
        f"ply\nformat {kind} 1.0\nelement vertex {len(points)}\n"
        "property double x\nproperty double y\nproperty double z\n"
        f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()


def text_ply(points, faces):
    return ply_header("ascii", points, faces) + "\n".join(rows(points, faces)).encode()


def binary_ply(points, faces):
    body = [struct.pack(">3d", *point) for point in points]
    body += [struct.pack(f">B{len(face)}i", len(face), *face) for face in faces]
    return ply_header("binary_big_endian", points, faces) + b"".join(body)


def text_stl(points, faces):
    lines = ["solid vertex facet"]
    for face in faces:
        corners = ("vertex {!r} {!r} {!r}".format(*points[k]) for k in face)
        lines += ["facet normal 0 0 0", "outer loop", *corners, "endloop", "endfacet"]
    return "\n".join([*lines, "endsolid"]).encode()


WRITERS = {"a.obj": obj, "a.off": off, "a.ply": text_ply, "b.ply": binary_ply, "a.stl": text_stl}
OUTLINES = {
    "U": [(0, 0), (300, 0), (300, 200), (200, 200), (200, 50), (100, 50), (100, 200), (0, 200)],
    "dart": [(0, 0), (50, 30), (100, 0), (50, 100)],
    "corners along sides": [(0, 0), (5, 0), (9, 0), (9, 9), (6, 9), (6, 3), (3, 3), (0, 3), (0, 1)],
}
SKEW = trimesh.transformations.euler_matrix(0.4, 1.1, -0.7)[:3, :3]


def prism(outline, height):
    n = len(outline)
    points = np.array([(x, y, z) for z in (0, height) for x, y in outline]) @ SKEW.T
    sides = [[k, (k + 1) % n, (k + 1) % n + n, k + n] for k in range(n)]
    return points.tolist(), [list(range(n))[::-1], *sides, list(range(n, 2 * n))]


@pytest.mark.parametrize("shape", OUTLINES)
@pytest.mark.parametrize("name", WRITERS)
def test_concave_faces_keep_their_notches(tmp_path, name, shape):
    outline = OUTLINES[shape]
    base = shapely.Polygon(outline)
    for first in range(len(outline)):
        content = WRITERS[name](*prism(outline[first:] + outline[:first], 50))
        mesh = trimesh.Trimesh(*read(tmp_path, name, content), process=False)
        assert mesh.area == pytest.approx(2 * base.area + 50 * base.length)
        assert mesh.is_watertight and mesh.volume == pytest.approx(50 * base.area)


def test_a_face_with_a_slit_to_its_hole_keeps_the_hole(tmp_path):
    points = [(x, 7, z) for a, b in ((0, 9), (3, 6)) for x, z in ((a, a), (b, a), (b, b), (a, b))]
    mesh = read(tmp_path, "a.obj", obj(points, [[0, 1, 2, 3, 0, 4, 7, 6, 5, 4]]))
    assert trimesh.Trimesh(*mesh, process=False).area == pytest.approx(81 - 9)


def test_a_twisted_quadrilateral_is_kept(tmp_path):
    points = [(0, 0, 0), (10, 10, 3), (10, 0, 0), (0, 10, -3)]
    assert len(read(tmp_path, "a.obj", obj(points, [[0, 1, 2, 3]]))[1]) == 2


def test_negative_indices_count_back_from_their_own_line(tmp_path):
    boxes = [BOX.triangles + shift for shift in (0, 100, 200)]
    lines = []
    for number, corners in enumerate(np.vstack(boxes).tolist()):
        lines += [f"o part{number}", *(f"v {x} {y} {z}" for x, y, z in corners), "vt 0 0"]
        lines.append(f"f -3/-1 {3 * number + 2}/1 -1/-1")
    vertices, triangles = read(tmp_path, "a.obj", "\n".join(lines).encode())
    assert np.array_equal(vertices[triangles], np.vstack(boxes))


POINTS = "0 0 0\n4 0 0\n0 3 0\n"
OBJ = "v 0 0 0\nv 4 0 0\nv 0 3 0\n"
TRIANGLE = [(0, 0, 0), (4, 0, 0), (0, 3, 0)], [[0, 1, 2]]
PLY = text_ply(*TRIANGLE).decode()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.obj", "  v 0 0 0 1 0 0\n\tv 4 0 0 # red\nV 0 3 0 1\nl 1 2\nf 1//1 2//1 3//1 # one"),
        ("a.obj", "mtllib C:\\parts\\\nv 0 0 \\\n 0\nv 4 0 0\nv 0 3 0\nf 1 \\\n2 \\\n3"),
        ("a.obj", "f 1 2 3\nv 0 0 0\n\ufeffv 4 0 0\nv 0 3 0\n\x1a"),
        ("a.off", f"OFF3 1 0\n{POINTS}3 0 1 2"),
        ("a.off", f"# no keyword\n3 2 3\n\n{POINTS}2 0 1\n3 0 1 2 0.5 0.5 0.5 1"),
        ("a.off", "COFF\n3 1 0\n" + POINTS.replace("\n", " 9 9 9 255\n") + "3 0 1 2"),
        (
            "a.ply",
            "ply\nformat ascii 1.0\nelement face 1\nproperty list uchar float texcoord\n"
            "property list uchar uint vertex_index\nelement vertex 3\nproperty uchar red\n"
            "property float z\nproperty float y\nproperty float x\nend_header\n"
            "2 0.5 0.5 3 0 1 2\n9 0 0 0\n9 0 0 4\n9 0 3 0\n",
        ),
    ],
)
def test_what_the_formats_allow(tmp_path, name, content):
    vertices, triangles = read(tmp_path, name, content.encode())
    assert np.array_equal(vertices[triangles], [TRIANGLE[0]])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.obj", OBJ + "v 0 nan 0\nf 1 2 4", "line 5: the face has a coordinate that is NaN"),
        ("a.obj", OBJ + "f 1 2 3\nf 1 2 4", "line 5: the face has a vertex that is not listed"),
        ("a.obj", OBJ + "f 0 1 2", "line 4: .* not listed"),
        ("a.obj", OBJ + "f -4 -2 -1\nv 1 1 1", "line 4: .* not listed"),
        ("a.obj", OBJ + "f 1 2 3\nf 1 2", "line 5: a face needs three corners"),
        ("a.obj", "v 1,5 0 0\n" + OBJ + "f 1 2 3", "line 1: .* '1,5'; write decimals with a point"),
        ("a.obj", "v1 0 0\n" + OBJ + "f 1 2 3", "line 1: 'v1' is no OBJ statement"),
        ("a.obj", OBJ + "v 1 0\nf 1 2 3", "line 4: a vertex needs three coordinates"),
        ("a.obj", OBJ + "f 1 2 3\nsurf 0 1 0 1 1 2 3", "line 5: a free-form surface"),
        ("a.obj", OBJ + "v 4 3 0\nf 1 2 3 4", "line 5: the face crosses itself"),
        ("a.obj", OBJ, "0 triangles"),
        ("a.off", f"OFF\n3 1 0\n{POINTS}3 0 1 2\n3 2 1 0", "line 7: more rows than line 2"),
        ("a.off", f"OFF\n3 1 0\n{POINTS}4 0 1 2", "line 6: .* as many corners as it declares"),
        ("a.off", f"4OFF\n3 1 0\n{POINTS}3 0 1 2", "line 1: .* three dimensions"),
        ("a.ply", PLY + "\n3 2 1 0", "line 14: more rows than the header declares"),
        ("a.ply", PLY.replace("4 0 0", "4 0"), "line 11: the vertex does not have the values"),
        ("a.ply", PLY.replace("face", "tristrips"), "line 7: triangle strips"),
        ("a.ply", binary_ply(*TRIANGLE) + b"\3" * 13, "more than its header declares"),
        ("a.ply", binary_ply(TRIANGLE[0], [[0, 1, 2], [0, 1, -1]]), "face 2 has a vertex that"),
        ("a.stl", KINDS["binary.stl"] + bytes(100), "declares 12 triangles, and holds 14"),
        ("a.stl", text_stl(TRIANGLE[0], [[0, 1, 2], [0, 1]]), "line 9: the face needs three"),
        ("a.step", "", "must be an STL"),
    ],
    ids=lambda value: value[-24:] if isinstance(value, str) else "",
)
def test_bad_meshes_are_refused_with_the_place(tmp_path, name, content, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(tmp_path, name, content.encode() if isinstance(content, str) else content)
