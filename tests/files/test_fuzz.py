"""A damaged file is either refused in one line, or read into something that can be checked."""

import json
import os
import random
from collections import Counter

import pytest
import trimesh

from WaveguideRouter.check.checker import check_routes
from WaveguideRouter.files.catalogue import read_catalogue
from WaveguideRouter.files.meshes import read_mesh
from WaveguideRouter.files.problem import read_problem, write_problem
from WaveguideRouter.files.result import read_result
from WaveguideRouter.model.errors import InputError

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

ROUNDS = int(os.environ.get("WAVEGUIDE_ROUTER_FUZZ", 150))
NUMBERS = [0, -1, 0.5, 1e-300, 0.001, 90, 180, -360, 1e8, -1e8, 1e308, 10**400, float("nan")]
ODD = [None, True, "", " ", "a\nb", "\ud800", "\0", "..", [], {}, [[]], [0, 0, 0], {"name": 1}]


def slots(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from slots(node[key])


def damaged_values(content, rng):
    data = json.loads(content)
    for _ in range(rng.choice([1, 1, 2])):
        everything = list(slots(data))
        (node, key), (other, other_key) = rng.choice(everything), rng.choice(everything)
        value = rng.choice([rng.choice(NUMBERS), rng.choice(NUMBERS + ODD), other[other_key]])
        if rng.random() < 0.15 and len(data) > 1:
            del node[key]
        else:
            node[key] = json.loads(json.dumps(value))
    return json.dumps(data).encode()


def damaged_bytes(content, rng):
    at = rng.randrange(len(content))
    filler = rng.choice([b"", rng.randbytes(2), b"9" * 12, b"-", b"\n", b"nan"])
    return content[:at] + filler + content[at + rng.choice([0, 1, 2, 20, len(content)]) :]


def fuzz(path, content, damages, use):
    tally = Counter()
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        path.write_bytes(rng.choice(damages)(content, rng))
        try:
            use(path)
            tally["read"] += 1
        except InputError as error:
            assert str(path.parent) in str(error) and len(str(error).splitlines()) == 1, seed
            str(error).encode()
            tally["refused"] += 1
    print(path.name, dict(tally))
    assert tally["read"] and tally["refused"]


@pytest.mark.parametrize("kind", ["problem", "result", "catalogue"])
def test_json_readers(folder, kind):
    problem = read_problem(folder / "problem-1.json")

    def use_problem(path):
        damaged = read_problem(path)
        write_problem(damaged, folder / "copy.json")
        try:
            assert read_problem(folder / "copy.json").connections == damaged.connections
        except InputError as error:
            pytest.fail(f"our own file is refused: {error}")
        check_routes(damaged, read_result(folder / "result-1.json", damaged).outcomes)

    use = {
        "problem": use_problem,
        "result": lambda path: check_routes(problem, read_result(path, problem).outcomes),
        "catalogue": read_catalogue,
    }[kind]
    content = (folder / f"{kind}-1.json").read_bytes()
    fuzz(folder / f"{kind}.json", content, [damaged_values, damaged_values, damaged_bytes], use)


@pytest.mark.parametrize("kind", ["stl", "stl_ascii", "obj", "off", "ply"])
def test_mesh_reader(tmp_path, kind):
    content = trimesh.creation.box().export(file_type=kind)
    content = content.encode() if isinstance(content, str) else content
    fuzz(tmp_path / f"mesh.{kind[:3]}", content, [damaged_bytes], read_mesh)
