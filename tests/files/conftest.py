import json
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

from WaveguideRouter.model.problem import Component

FIXTURES = Path(__file__).parents[1] / "fixtures" / "files"


@pytest.fixture
def folder(tmp_path):
    """A copy of the files that every release must open."""
    return Path(shutil.copytree(FIXTURES, tmp_path / "files"))


@pytest.fixture
def edited(folder):
    """Write a fixture with the value at a path such as "walls.0.depth" replaced."""

    def write(name, path, value):
        data = node = json.loads((folder / name).read_text("utf-8"))
        *keys, last = (int(key) if key.isdigit() else key for key in path.split("."))
        for key in keys:
            node = node[key]
        node[last] = value
        (folder / "edited.json").write_text(json.dumps(data))
        return folder / "edited.json"

    return write


@pytest.fixture(scope="session")
def contents():
    """A problem as values that can be compared."""

    def plain(item):
        if not isinstance(item, Component):
            return item
        triangles = None if item.triangles is None else item.triangles.tolist()
        return item.name, item.vertices.tolist(), triangles, item.margin

    def of(problem):
        values = (getattr(problem, f.name) for f in fields(problem))
        return [[*map(plain, value)] if isinstance(value, tuple) else value for value in values]

    return of
