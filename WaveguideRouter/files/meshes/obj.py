"""Wavefront OBJ files."""

from __future__ import annotations

import re

import numpy as np

from WaveguideRouter.files.fields import quoted
from WaveguideRouter.files.meshes.faces import Faces
from WaveguideRouter.files.meshes.rows import lines_of, rows_of
from WaveguideRouter.model.errors import InputError

_UNREADABLE = {
    "surf": "a free-form surface cannot be read; export it as polygons",
    "call": "another file cannot be included; export everything into one",
}


def read_obj(data: bytes) -> Faces:
    lines = lines_of(data, comments=True)
    if b"\\" in data:
        _join_continued(lines)
    keywords = np.array([line.partition(" ")[0] for line in lines], object)
    for word in dict.fromkeys(keywords.tolist()):
        # To pass over a mangled vertex would shift the number of every later one.
        if word in _UNREADABLE or not re.fullmatch(r"[a-z_]*|curv2", word):
            fault = _UNREADABLE.get(word, f"{quoted(word)} is no OBJ statement")
            raise InputError(f"line {keywords.tolist().index(word) + 1}: {fault}")
    points = rows_of(lines, np.flatnonzero(keywords == "v"), skip=1)
    is_face = (keywords == "f") | (keywords == "fo")
    faces = rows_of(lines, np.flatnonzero(is_face), skip=2, ignored=r"/[-/\d]*")
    faces.require(faces.sizes >= 3, "a face needs three corners at least")
    # A negative index counts back from the face's own line. 0 is no index, and becomes -1.
    above = np.repeat(np.searchsorted(points.lines, faces.lines), faces.sizes)
    corners = np.where(faces.values < 0, faces.values + above, faces.values - 1)
    return Faces(points.points(), corners, faces.sizes, faces.lines)


def _join_continued(lines: list[str]) -> None:
    """Empty lines stay behind, so that all keep their numbers."""
    for first, line in enumerate(lines):
        # A name or a Windows path may end in a backslash too.
        if line.endswith("\\") and not line.startswith(("g ", "o ", "mtllib ", "usemtl ")):
            last = first
            while lines[last].endswith("\\") and last + 1 < len(lines):
                last += 1
            whole = " ".join(part.removesuffix("\\") for part in lines[first : last + 1])
            lines[first : last + 1] = [whole.strip()] + [""] * (last - first)
