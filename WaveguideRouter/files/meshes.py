"""Mesh files: STL, OBJ, PLY and OFF, open or closed."""

from __future__ import annotations

import io
import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from WaveguideRouter.files import limits
from WaveguideRouter.files.disk import PathLike, decode, read_bytes, write_atomically
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

_KINDS = ("stl", "obj", "ply", "off")
_STL_HEADER, _STL_FACET = 84, 50


def read_mesh(path: PathLike) -> tuple[Array, Array]:
    """Vertices (n, 3) and triangles (m, 3). Equal vertices are one, so closed meshes stay so."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in _KINDS:
        raise InputError(f"{path}: a mesh must be an STL, OBJ, PLY or OFF file")
    data = read_bytes(path, limits.MESH_BYTES)
    try:
        vertices, triangles = _parse(_whole(data, kind, path), kind)
    except InputError:
        raise
    except Exception as error:  # trimesh's parsers fail in many ways on a damaged file
        raise InputError(f"{path}: the {kind.upper()} file is damaged or cut off") from error
    if not 0 < len(triangles) <= limits.TRIANGLES:
        raise InputError(
            f"{path}: holds {len(triangles)} triangles; 1 to {limits.TRIANGLES} can be used"
        )
    wrong = ((triangles < 0) | (triangles >= len(vertices))).any(axis=1)
    if wrong.any():
        raise InputError(f"{path}: triangle {wrong.argmax() + 1} has a vertex that is not listed")
    wrong = ~(np.abs(vertices) <= limits.MAGNITUDE).all(axis=1)[triangles].all(axis=1)
    if wrong.any():
        raise InputError(
            f"{path}: triangle {wrong.argmax() + 1} has a coordinate that is NaN "
            f"or beyond {limits.MAGNITUDE:g}"
        )
    return _welded(vertices, triangles)


def write_mesh(vertices: Array, triangles: Array, path: PathLike) -> None:
    """As OFF, which keeps every digit; STL would keep seven."""
    lines = ["OFF", f"{len(vertices)} {len(triangles)} 0"]
    lines += [f"{x!r} {y!r} {z!r}" for x, y, z in vertices.tolist()]
    lines += [f"3 {a} {b} {c}" for a, b, c in triangles.tolist()]
    write_atomically(path, "\n".join(lines) + "\n")


def _whole(data: bytes, kind: str, path: PathLike) -> bytes:
    """The file in the form that trimesh reads, unless a part of it is missing."""
    if kind == "stl":
        size = _STL_HEADER + _STL_FACET * int.from_bytes(data[80:_STL_HEADER], "little")
        if _STL_HEADER < size <= len(data) < size + _STL_FACET:
            return data[:size]
        if b"facet" not in data[:2000].replace(b"\0", b"").lower():
            raise InputError(f"{path}: the STL file is empty or cut off")
    if kind == "ply" and re.match(rb"ply\s+format\s+binary", data):
        return data
    try:
        text = decode(data, path)
    except InputError:  # only comments and names can be other than ASCII, and neither is used
        text = data.decode("latin-1")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\t", " ")
    if kind == "stl":
        text = text.lower()
        if "endsolid" not in text[text.rfind("endfacet") :]:
            raise InputError(f"{path}: the STL file is cut off: 'endsolid' is missing")
    if kind in ("off", "ply") and not _has_all_rows(text, kind):
        raise InputError(f"{path}: the {kind.upper()} file is cut off")
    return text.encode("ascii", "replace")


def _has_all_rows(text: str, kind: str) -> bool:
    """trimesh takes a file that ends early for a smaller mesh."""
    if kind == "ply":
        header, _, body = text.partition("end_header")
        declared = sum(map(int, re.findall(r"^element +\S+ +(\d+)", header, re.MULTILINE)))
    else:
        counts, _, body = re.sub("#.*", "", text).partition("OFF")[2].strip().partition("\n")
        declared = sum(map(int, counts.split()[:2]))
    rows = [row for row in body.split("\n") if row.strip()]
    return 0 < declared <= len(rows)


def _parse(data: bytes, kind: str) -> tuple[Array, Array]:
    import trimesh

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        mesh: Any = trimesh.load(
            io.BytesIO(data), file_type=kind, force="mesh", process=False, skip_materials=True
        )
    vertices = np.array(mesh.vertices, float).reshape(len(mesh.vertices), 3)
    return vertices, np.array(mesh.faces, np.int64).reshape(len(mesh.faces), 3)


def _welded(vertices: Array, triangles: Array) -> tuple[Array, Array]:
    """Without unused and repeated vertices, in the file's order."""
    used = np.unique(triangles)
    _, first, group = np.unique(
        vertices[used] + 0.0, axis=0, return_index=True, return_inverse=True
    )
    index = np.zeros(len(vertices), np.int64)
    index[used] = np.argsort(np.argsort(first))[group.ravel()]
    return vertices[used[np.sort(first)]], index[triangles]
