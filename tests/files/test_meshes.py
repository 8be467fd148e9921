import numpy as np
import pytest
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


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        (
            "a.obj",
            b"v 0 0 0\nv 1 0 0\nv 0 nan 0\nf 1 2 3\n",
            "triangle 1 has a coordinate that is NaN",
        ),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 4\n", "damaged|not listed"),
        ("a.obj", b"v 0 0 0\n", "0 triangles"),
        ("a.step", b"", "must be an STL"),
    ],
)
def test_bad_meshes_are_named(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, name, content)
