"""The shapes of components, cells and cuts: a box, a hull of vertices, or a mesh file."""

from __future__ import annotations

import hashlib
import itertools
import re
from pathlib import Path
from typing import Any

import numpy as np

from WaveguideRouter.files import limits
from WaveguideRouter.files.fields import Field
from WaveguideRouter.files.meshes import read_mesh, write_mesh
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array
from WaveguideRouter.model.problem import Component

_SHAPES = "box vertices mesh"


class ShapeReader:
    """Reads the shapes of one problem file, and each of its mesh files once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._meshes: dict[str, tuple[Array, Array]] = {}
        self._triangles = 0

    def components(self, field: Field, default_name: str) -> list[Component]:
        """One component, or one for each of its `parts`, all of the same name."""
        record = field.record("", f"name margin parts {_SHAPES}")
        name = record["name"].name() if "name" in record else default_name
        if "parts" not in record:
            return [self._shape(field, record, name)]
        parts = record["parts"].items(limits.COMPONENTS)
        if not parts or set(record) - {"name", "parts"}:
            field.fail("'parts' needs one part at least, and each has its own shape and margin")
        return [self._shape(part, part.record("", f"margin {_SHAPES}"), name) for part in parts]

    def convex(self, field: Field, default_name: str) -> Component:
        """A cell or a cut."""
        record = field.record("", f"name {_SHAPES}")
        name = record["name"].name() if "name" in record else default_name
        shape = self._shape(field, record, name)
        spread = shape.vertices - shape.vertices.mean(axis=0)
        thinnest = np.linalg.svd(spread, full_matrices=False)[2][-1]
        if len(spread) < 4 or np.ptp(spread @ thinnest) < 1e-6:
            field.fail("a cell or a cut must have a volume, but this one is flat")
        if shape.triangles is not None and not _is_convex(spread, shape.triangles):
            field.fail("the mesh of a cell or a cut must be convex; split it into convex ones")
        return Component(name, shape.vertices)

    def _shape(self, field: Field, record: dict[str, Field], name: str) -> Component:
        if sum(key in record for key in _SHAPES.split()) != 1:
            field.fail("needs exactly one of 'box', 'vertices' and 'mesh'")
        margin = record["margin"].number(0) if "margin" in record else 0.0
        if "mesh" in record:
            return Component(name, *self._mesh(record["mesh"]), margin)
        source = record.get("box") or record["vertices"]
        points = np.array([item.point() for item in source.items(limits.VERTICES)])
        if "box" in record:
            if len(points) != 2:
                source.expected("two opposite corners")
            points = _box(points)
        elif not len(points):
            source.expected("one point at least")
        return Component(name, points, None, margin)

    def _mesh(self, field: Field) -> tuple[Array, Array]:
        written = field.text().replace("\\", "/")
        if written not in self._meshes:
            try:
                self._meshes[written] = read_mesh(self._folder / written)
            except InputError as error:
                field.fail(str(error))
        self._triangles += len(self._meshes[written][1])
        if self._triangles > limits.TRIANGLES:
            field.fail(f"the meshes hold more than the limit of {limits.TRIANGLES} triangles")
        return self._meshes[written]


def shape_to_data(component: Component, problem_path: Path) -> dict[str, Any]:
    """A mesh is written beside the problem file."""
    vertices = np.asarray(component.vertices, float)
    data: dict[str, Any] = {"margin": component.margin} if component.margin else {}
    if component.triangles is not None:
        # Named after its content, so that a failed save leaves the old problem's meshes intact.
        digest = hashlib.sha256(vertices.tobytes() + component.triangles.tobytes()).hexdigest()
        label = re.sub(r"[^A-Za-z0-9]+", "_", component.name)[:40]
        path = problem_path.with_name(f"{problem_path.stem}-{label}-{digest[:10]}.off")
        write_mesh(vertices, component.triangles, path)
        return {"mesh": path.name} | data
    if np.array_equal(vertices, _box(vertices)):
        return {"box": vertices[[0, -1]].tolist()} | data
    return {"vertices": vertices.tolist()} | data


def _box(points: Array) -> Array:
    return np.array(list(itertools.product(*zip(points.min(0), points.max(0), strict=True))))


def _is_convex(vertices: Array, triangles: Array) -> bool:
    """Every triangle lies on the hull, whichever way it is wound."""
    from scipy.spatial import ConvexHull

    planes = ConvexHull(vertices, qhull_options="QJ").equations
    centres = vertices[triangles].mean(axis=1)
    chunks = np.array_split(centres, 1 + len(centres) * len(planes) // 4_000_000)
    return all((c @ planes[:, :3].T + planes[:, 3]).max(axis=1).min() > -0.01 for c in chunks)
