"""Mesh files: STL, OBJ, PLY and OFF, open or closed.

trimesh's readers are not used. They split concave faces as fans, count an OBJ file's negative
indices from its end, take a file that ends early for a smaller mesh, and name no line.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from WaveguideRouter.files import limits
from WaveguideRouter.files.disk import PathLike, read_bytes, write_atomically
from WaveguideRouter.files.meshes.faces import Faces, triangles_of
from WaveguideRouter.files.meshes.obj import read_obj
from WaveguideRouter.files.meshes.off import read_off
from WaveguideRouter.files.meshes.ply import read_ply
from WaveguideRouter.files.meshes.stl import read_stl
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

_READERS = {".stl": read_stl, ".obj": read_obj, ".ply": read_ply, ".off": read_off}


def read_mesh(path: PathLike) -> tuple[Array, Array]:
    """Vertices (n, 3) and triangles (m, 3). Equal vertices are one, so closed meshes stay so."""
    reader = _READERS.get(Path(path).suffix.lower())
    if reader is None:
        raise InputError(f"{path}: a mesh must be an STL, OBJ, PLY or OFF file")
    data = read_bytes(path, limits.MESH_BYTES)
    try:
        with np.errstate(all="ignore"):  # NaN and infinity are refused below, with their place
            faces = reader(data)
        _check(faces)
        return _welded(faces.vertices, triangles_of(faces))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def write_mesh(vertices: Array, triangles: Array, path: PathLike) -> None:
    """As OFF, which keeps every digit; STL would keep seven."""
    lines = ["OFF", f"{len(vertices)} {len(triangles)} 0"]
    lines += [f"{x!r} {y!r} {z!r}" for x, y, z in vertices.tolist()]
    lines += [f"3 {a} {b} {c}" for a, b, c in triangles.tolist()]
    write_atomically(path, "\n".join(lines) + "\n")


def _check(faces: Faces) -> None:
    count = int(np.maximum(faces.sizes - 2, 0).sum())
    if not 0 < count <= limits.TRIANGLES:
        raise InputError(f"holds {count} triangles; 1 to {limits.TRIANGLES} can be used")
    corners = faces.corners
    listed = (corners >= 0) & (corners < len(faces.vertices)) & (corners == np.floor(corners))
    if not listed.all():
        faces.refuse(faces.owner(int(listed.argmin())), "has a vertex that is not listed")
    sound = (np.abs(faces.vertices) <= limits.MAGNITUDE).all(axis=1)[corners.astype(np.int64)]
    if not sound.all():
        fault = f"has a coordinate that is NaN or beyond {limits.MAGNITUDE:g}"
        faces.refuse(faces.owner(int(sound.argmin())), fault)


def _welded(vertices: Array, triangles: Array) -> tuple[Array, Array]:
    """Without unused and repeated vertices, in the file's order."""
    used = np.flatnonzero(np.bincount(triangles.ravel()))
    points = vertices[used]
    order = np.lexsort(points.T)  # stable, and many times quicker than np.unique on rows
    is_new = np.r_[True, np.diff(points[order], axis=0).any(axis=1)]
    first = order[is_new]
    index = np.zeros(len(vertices), np.int64)
    index[used[order]] = np.argsort(np.argsort(first))[np.cumsum(is_new) - 1]
    return points[np.sort(first)], index[triangles]
