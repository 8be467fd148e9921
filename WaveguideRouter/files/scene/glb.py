"""Bodies as a binary glTF file, which is in metres and has y upwards."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from WaveguideRouter.files.scene.bodies import DisplayBody
from WaveguideRouter.files.scene.meshing import DisplayMesh

_TO_GLTF = np.array([[1e-3, 0, 0, 0], [0, 0, 1e-3, 0], [0, -1e-3, 0, 0], [0, 0, 0, 1]])
_ROOT, _MODEL = "world", "millimetres"  # the first is trimesh's own
_OPACITY = {"wall": 0.5, "cell": 0.15, "cut": 0.4}


def node_names(bodies: Sequence[DisplayBody]) -> list[str]:
    """Their own names, with a number where one is taken."""
    counts, names = {_ROOT: 1, _MODEL: 1}, []
    for body in bodies:
        name = stem = f"{body.name} flanges" if body.kind == "flanges" else body.name
        while name in counts:
            counts[stem] += 1
            name = f"{stem} ({counts[stem]})"
        counts[name] = 1
        names.append(name)
    return names


def glb(bodies: Sequence[DisplayBody]) -> bytes:
    """A mesh that several bodies show is stored once."""
    import trimesh
    from trimesh.exchange.gltf import export_glb

    scene = trimesh.Scene(base_frame=_ROOT)
    scene.graph.update(_MODEL, _ROOT, matrix=_TO_GLTF)
    stored: dict[DisplayMesh, str] = {}
    paints = {}
    for body, name in zip(bodies, node_names(bodies), strict=True):
        if stored.setdefault(body.mesh, name) == name:
            mesh = trimesh.Trimesh(body.mesh.vertices, body.mesh.triangles, process=False)
            scene.geometry[name], paints[name] = mesh, (body.colour, _OPACITY.get(body.kind, 1.0))
        placement = np.eye(4) if body.placement is None else body.placement
        scene.graph.update(name, _MODEL, matrix=placement, geometry=stored[body.mesh])

    def paint(tree: dict[str, Any]) -> None:
        """Early releases of trimesh 4 drop the material of a mesh that has no texture."""
        palette = list(dict.fromkeys(paints.values()))
        tree["materials"] = [_material(*each) for each in palette]
        for mesh in tree["meshes"]:
            mesh["primitives"][0]["material"] = palette.index(paints[mesh["name"]])

    return bytes(export_glb(scene, include_normals=False, tree_postprocessor=paint))


def _material(colour: str, opacity: float) -> dict[str, Any]:
    linear = [(byte / 255) ** 2.2 for byte in bytes.fromhex(colour[1:])]
    return {
        "name": colour,
        "pbrMetallicRoughness": {
            "baseColorFactor": [*linear, opacity],
            "metallicFactor": 0.0,
            "roughnessFactor": 0.8,
        },
        "doubleSided": True,
        "alphaMode": "BLEND" if opacity < 1 else "OPAQUE",
    }
