"""The envelope as a binary STL file, in mm and in the problem's coordinates."""

from __future__ import annotations

import math

import numpy as np

from WaveguideRouter.fabrication.envelope import Envelope
from WaveguideRouter.files.scene.meshing import boxes_mesh

HEADER = "Envelope in mm, written by WaveguideRouter"
_SIDES = 8
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def envelope_stl(envelope: Envelope) -> bytes:
    """Each box and each driver is a closed shell of its own."""
    boxes = boxes_mesh(box.corners for box in envelope.boxes)
    # The prism lies round the cylinder, not in it.
    growth = 1 / math.cos(math.pi / _SIDES)
    rims = np.reshape([each.rims(_SIDES, growth) for each in envelope.drivers], (-1, 2 * _SIDES, 3))
    corners = np.vstack([boxes.vertices[boxes.triangles], rims[:, _prism()].reshape(-1, 3, 3)])
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), _FACET)
    facets["corners"], facets["normal"] = (
        corners,
        normals / np.linalg.norm(normals, axis=1)[:, None],
    )
    return HEADER.encode().ljust(80) + len(facets).to_bytes(4, "little") + facets.tobytes()


def _prism() -> list[tuple[int, int, int]]:
    n, triangles = _SIDES, []
    for k in range(n):
        beside = (k + 1) % n
        triangles += [(k, beside, beside + n), (k, beside + n, k + n)]
    for k in range(1, n - 1):
        triangles += [(0, k + 1, k), (n, n + k, n + k + 1)]
    return triangles
