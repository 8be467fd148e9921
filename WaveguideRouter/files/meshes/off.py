"""OFF files, in text."""

from __future__ import annotations

import re

import numpy as np

from WaveguideRouter.files.meshes.faces import Faces, runs
from WaveguideRouter.files.meshes.rows import filled, lines_of, rows_of
from WaveguideRouter.model.errors import InputError


def read_off(data: bytes) -> Faces:
    lines = lines_of(data, comments=True)
    for first in filled(lines)[:1]:
        # The keyword is optional, and the counts may follow it on its line.
        lines[first] = re.sub("^(st)?c?n?off *", "", lines[first])
    used = filled(lines)
    if not len(used):
        raise InputError("the OFF file is empty or cut off")
    counts = re.fullmatch(r"(\d{1,12}) +(\d{1,12})( +\d+)?", lines[used[0]])
    if not counts:
        raise InputError(
            f"line {used[0] + 1}: expected the numbers of vertices and faces; "
            "only OFF files in text and in three dimensions can be read"
        )
    vertices, body = int(counts[1]), used[1:]
    declared = vertices + int(counts[2])
    if len(body) < declared:
        raise InputError(f"line {used[-1] + 1}: the OFF file is cut off")
    if len(body) > declared:
        raise InputError(f"line {body[declared] + 1}: more rows than line {used[0] + 1} declares")
    points, faces = rows_of(lines, body[:vertices]).points(), rows_of(lines, body[vertices:])
    stated = faces.values[faces.starts]  # a colour may follow the corners
    fits = (stated >= 0) & (stated < faces.sizes) & (stated == np.floor(stated))
    faces.require(fits, "the face does not have as many corners as it declares")
    sizes = stated.astype(np.int64)
    return Faces(points, faces.values[runs(faces.starts + 1, sizes)], sizes, faces.lines)
