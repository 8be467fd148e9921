"""The shapes of components, cells and cuts: a box, a hull of vertices, or a mesh file."""

from __future__ import annotations

import hashlib
import re
from pathlib import Path
from typing import Any

import numpy as np

from WaveguideRouter.files import limits
from WaveguideRouter.files.fields import Field
from WaveguideRouter.files.meshes import read_mesh, write_mesh
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, frame_of
from WaveguideRouter.model.problem import Component
from WaveguideRouter.model.surface import (
    OUTWARDS,
    MeshSurface,
    Surface,
    box_of,
    corners_of,
    squared_mesh,
)

_SHAPES = "box vertices mesh"
_OF_A_MESH = "placement deviation bounds"
_OUT_OF_BOUNDS = 0.01  # mm, for a mesh that was stored in single precision


class ShapeReader:
    """Reads the shapes of one problem file, and each of its mesh files once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._meshes: dict[str, tuple[Array, Array]] = {}
        self._surfaces: dict[tuple[Any, ...], tuple[Surface, Array]] = {}
        self._triangles = 0

    def components(self, field: Field, default_name: str) -> list[Component]:
        """One component, or one for each of its `parts`, all of the same name."""
        record = field.record("", f"name movable margin parts {_SHAPES} {_OF_A_MESH}")
        name = record["name"].name() if "name" in record else default_name
        if "parts" not in record:
            return [self._shape(field, record, name)]
        parts = record["parts"].items(limits.COMPONENTS)
        if not parts or set(record) - {"name", "parts", "movable"}:
            field.fail("'parts' needs one part at least, and each has its own shape and margin")
        keys = f"margin {_SHAPES} {_OF_A_MESH}"
        return [self._shape(part, part.record("", keys), name) for part in parts]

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
        if extras := [key for key in _OF_A_MESH.split() if key in record]:
            if "mesh" not in record:
                record[extras[0]].fail(f"only a mesh can have '{extras[0]}'")
            return Component.placed(name, *self._placed(record), margin)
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

    def _placed(self, record: dict[str, Field]) -> tuple[Surface, Array]:
        """All the components that place one mesh share its surface."""
        vertices, triangles = self._mesh(record["mesh"])
        deviation = record["deviation"].number(0) if "deviation" in record else 0.0
        bounds = _bounds(record["bounds"], vertices) if "bounds" in record else None
        key = id(vertices), deviation, bounds
        if key not in self._surfaces:
            box = None if bounds is None else np.array(bounds)
            self._surfaces[key] = (
                (MeshSurface(vertices, triangles, deviation, box), np.eye(4))
                if deviation or bounds
                else squared_mesh(vertices, triangles)
            )
        surface, own = self._surfaces[key]
        return surface, _placement(record["placement"]) @ own if "placement" in record else own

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


def _placement(field: Field) -> Array:
    record, matrix = field.record("origin x y", ""), np.eye(4)
    x, y = np.array(record["x"].point()), np.array(record["y"].point())
    if max(abs(x @ x - 1), abs(y @ y - 1), abs(x @ y)) > 1e-3:
        field.fail("'x' and 'y' must be of length 1, and at right angles to each other")
    matrix[:3, :3], matrix[:3, 3] = frame_of(np.cross(x, y), y), record["origin"].point()
    return matrix


def _bounds(field: Field, vertices: Array) -> tuple[float, ...]:
    corners = np.array([item.point() for item in field.items(limits.VERTICES)])
    if len(corners) != 2:
        field.expected("two opposite corners")
    box = box_of(corners)
    if ((box_of(vertices) - box) * OUTWARDS).max() > _OUT_OF_BOUNDS:
        field.fail("the mesh reaches out of its bounds")
    return tuple(box.tolist())


class ShapeWriter:
    """Writes the meshes of one problem file beside it, each of them once."""

    def __init__(self, problem_path: Path) -> None:
        self._path = problem_path
        self._files: dict[Surface, str] = {}

    def data_of(self, component: Component) -> dict[str, Any]:
        vertices, surface = np.asarray(component.vertices, float), component.surface
        data: dict[str, Any] = {"margin": component.margin} if component.margin else {}
        if surface is not None:
            if surface not in self._files:
                self._files[surface] = self._write(component.name, *surface.mesh())
            x, y, _, origin = component.placed_surface[1][:3].T.tolist()
            data["placement"] = {"origin": origin, "x": x, "y": y}
            if surface.deviation:
                data |= {
                    "deviation": surface.deviation,
                    "bounds": surface.box.reshape(2, 3).tolist(),
                }
            return {"mesh": self._files[surface]} | data
        if component.triangles is not None:
            return {"mesh": self._write(component.name, vertices, component.triangles)} | data
        if len(vertices) == 8 and sorted(vertices.tolist()) == _box(vertices).tolist():
            return {"box": box_of(vertices).reshape(2, 3).tolist()} | data
        return {"vertices": vertices.tolist()} | data

    def _write(self, name: str, vertices: Array, triangles: Array) -> str:
        # Named after its content, so that a failed save leaves the old problem's meshes intact.
        digest = hashlib.sha256(vertices.tobytes() + triangles.tobytes()).hexdigest()
        label = re.sub(r"[^A-Za-z0-9]+", "_", name)[:40]
        path = self._path.with_name(f"{self._path.stem}-{label}-{digest[:10]}.off")
        write_mesh(vertices, triangles, path)
        return path.name


def _box(points: Array) -> Array:
    return corners_of(box_of(points))


def _is_convex(vertices: Array, triangles: Array) -> bool:
    """Every triangle lies on the hull, whichever way it is wound."""
    from scipy.spatial import ConvexHull

    planes = ConvexHull(vertices, qhull_options="QJ").equations
    centres = vertices[triangles].mean(axis=1)
    chunks = np.array_split(centres, 1 + len(centres) * len(planes) // 4_000_000)
    return all((c @ planes[:, :3].T + planes[:, 3]).max(axis=1).min() > -0.01 for c in chunks)
