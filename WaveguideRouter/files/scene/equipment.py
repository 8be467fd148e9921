"""Equipment as meshes, within a budget, so that detailed units keep a report quick and small."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from WaveguideRouter.files.scene.meshing import DisplayMesh, boxes_mesh, hull_mesh
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.surface import Surface, corners_of

_STORED = 150_000  # triangles in the file, where a shape counts once
_DRAWN = 600_000  # triangles on the screen, where it counts for each unit that shows it
_PER_FACE = 40  # triangles that a CAD face is expected to give, before it is meshed
_COVERED = 12  # shapes that get a cover; working one out takes up to a second
_GAP = 5.0  # mm: the radius of the smallest gap that a cover leaves open


class Placed(NamedTuple):
    mesh: DisplayMesh  # one object for all the units of a shape
    placement: Array | None = None  # (4, 4)
    simplified: bool = False


def equipment_meshes(components: Sequence[Component]) -> Iterator[Placed]:
    """The simplest shapes are shown in full, the most used of the rest as a few boxes."""
    # Units of one mesh file share their arrays.
    alike = {(id(c.vertices), id(c.triangles)): c for c in components if c.is_detailed}
    placed = [
        alike[id(c.vertices), id(c.triangles)].placed_surface if c.is_detailed else None
        for c in components
    ]
    uses = Counter(each[0] for each in placed if each)
    full = _in_full(uses)
    rest = [surface for surface, _ in uses.most_common() if surface not in full]
    meshes = full | {surface: _as_boxes(surface, k < _COVERED) for k, surface in enumerate(rest)}
    for component, each in zip(components, placed, strict=True):
        if each:
            yield Placed(meshes[each[0]], each[1], each[0] not in full)
        elif component.triangles is None:
            yield Placed(hull_mesh(component.vertices))
        else:
            yield Placed(DisplayMesh(component.vertices, component.triangles))


def _in_full(uses: Counter[Surface]) -> dict[Surface, DisplayMesh]:
    def expected(surface: Surface) -> int:
        return len(surface.face_boxes) * (1 if surface.closed_faces is None else _PER_FACE)

    meshes, stored, drawn = {}, 0, 0
    for surface in sorted(uses, key=expected):
        room = min(_STORED - stored, (_DRAWN - drawn) // uses[surface])
        if expected(surface) <= room:
            mesh = DisplayMesh(*surface.mesh())
            if len(mesh.triangles) <= room:
                meshes[surface] = mesh
                drawn += len(mesh.triangles) * uses[surface]
            stored += len(mesh.triangles)  # also if it is not kept, which bounds the meshing
    return meshes


def _as_boxes(surface: Surface, covered: bool) -> DisplayMesh:
    from WaveguideRouter.space.covers import cover_of

    boxes = [block.box for block in cover_of(surface, _GAP)] if covered else []
    return boxes_mesh(map(corners_of, np.array(boxes or [surface.box])))
