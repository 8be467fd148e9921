"""STL files, binary or in text."""

from __future__ import annotations

import numpy as np

from WaveguideRouter.files.meshes.faces import Faces
from WaveguideRouter.files.meshes.rows import lines_of, rows_of
from WaveguideRouter.model.errors import InputError

_HEADER = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("colour", "<u2")])


def read_stl(data: bytes) -> Faces:
    """The size tells a binary file, since its header may begin with "solid" too."""
    count = int.from_bytes(data[_HEADER - 4 : _HEADER], "little")
    held = max(0, len(data) - _HEADER) // _FACET.itemsize
    if 0 < count == held:
        corners = np.frombuffer(data, _FACET, count, _HEADER)["corners"]
        return Faces(corners.reshape(-1, 3).astype(float), np.arange(3 * count), np.full(count, 3))
    if b"facet" in data[:2000].replace(b"\0", b"").lower():
        return _from_text(lines_of(data))
    if held and b"\0" in data:
        raise InputError(
            f"the STL file is damaged or cut off: it declares {count} triangles, and holds {held}"
        )
    raise InputError("the STL file is empty or cut off")


def _from_text(lines: list[str]) -> Faces:
    keywords = np.array([line[:5] for line in lines], "U5")
    points = rows_of(lines, np.flatnonzero(keywords == "verte"), skip=len("vertex"))
    facets = np.flatnonzero(keywords == "facet") + 1
    if not len(facets) or not len(points.lines):
        raise InputError("the STL file has no facets with a vertex on each line")
    if "endso" not in keywords[points.lines[-1] :] and "end s" not in keywords[points.lines[-1] :]:
        raise InputError(f"line {len(lines)}: the STL file is cut off: 'endsolid' is missing")
    points.require(points.lines > facets[0], "the vertex belongs to no facet")
    points.require(points.sizes == 3, "a vertex needs three coordinates")
    sizes = np.diff(np.searchsorted(points.lines, facets), append=len(points.lines))
    faces = Faces(points.points(), np.arange(len(points.lines)), sizes, facets)
    for facet in np.flatnonzero(sizes < 3):
        faces.refuse(facet, "needs three corners at least")
    return faces
