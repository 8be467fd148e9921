"""The 3D view of the report's page: the three.js that trimesh ships, driven by `viewer.js`."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from WaveguideRouter.files.scene.bodies import AS_BOXES, DisplayBody
from WaveguideRouter.files.scene.glb import node_names
from WaveguideRouter.files.scene.meshing import wall_frame
from WaveguideRouter.model.frames import Array, frame_of
from WaveguideRouter.model.problem import Wall
from WaveguideRouter.paths import RESOURCES

_BEYOND = 30.0  # mm of what lies round a wall's layer that its own view shows too


def viewer(bodies: Sequence[DisplayBody], walls: Sequence[Wall], title: str) -> str:
    guides = sorted({body.name for body in bodies if body.kind == "waveguide"}, key=_naturally)
    views = ["Everything", *(wall.name for wall in walls)]
    simplified = len({body.name for body in bodies if body.note.endswith(AS_BOXES)})
    return f"""<div id="viewer"><div class="controls">
<label>View <select id="view">{_options(views)}</select></label>
<label>Find <select id="find">{_options(["", *guides])}</select></label>
<label><input type="checkbox" id="through" checked> See through equipment</label>
<button id="reset" type="button">Reset</button></div>
<canvas id="picture" role="img" aria-label="{escape(title)} in 3D"></canvas>
<p id="picked" aria-live="polite">The 3D view needs JavaScript and WebGL. Without them, open
harness.glb in a glTF viewer.</p>
<p class="note"><span class="controls">Drag to turn, scroll to zoom, and drag with the right button
to pan. Click anything for its name.</span> Flanges are yellow and brackets dark. A red waveguide is
invalid, and a thin red line has no route.
{f"Detailed units that are shown as boxes: {simplified}." * bool(simplified)}</p>
<div id="sheets"></div></div>"""


def viewer_scripts(bodies: Sequence[DisplayBody], walls: Sequence[Wall], model: bytes) -> str:
    """For the end of the page, so that its text shows while the model loads."""
    views = [_view(wall_frame(walls[0]) if walls else frame_of((0, 0, 1), (1, 0, 0)))]
    data = {
        "bodies": [
            {"node": node, "kind": b.kind, "name": b.name, "note": b.note, "row": b.row}
            for node, b in zip(node_names(bodies), bodies, strict=True)
        ],
        "views": views + [_view(wall_frame(wall), wall) for wall in walls],
        "model": base64.b64encode(model).decode(),
    }
    text = json.dumps(data).replace("<", "\\u003c")  # no name can end the element
    ours = (RESOURCES / "viewer.js").read_text("utf-8")
    return (
        f'<script type="application/json" id="harness">{text}</script>\n'
        f"<script>{_three()}</script>\n<script>{ours}</script>"
    )


def _three() -> str:
    """trimesh's script: three.js with a loader and controls, less the call that fills a window."""
    import trimesh
    from trimesh.viewer.notebook import scene_to_html

    page = scene_to_html(trimesh.Scene(trimesh.creation.box()))
    script = "\n".join(re.findall(r"<script>(.*?)</script>", page, re.DOTALL))
    return re.sub(r"\binit\(\);?\s*$", "", script)


def _view(frame: Array, wall: Wall | None = None) -> dict[str, Any]:
    """From above at a slant. A wall's own view is steeper, and is cut down to its layer."""
    front, along, up = frame.T
    if front[2] > 0.5:  # an upright wall is shown with z upwards
        front, along = -front, -along
    view: dict[str, Any] = {
        "towards": (front + 3 * up if wall else front + 0.3 * along + 1.4 * up).tolist(),
        "up": up.tolist(),
        "planes": [],
    }
    if wall:
        points = np.array(wall.outline) @ frame
        low, high = points.min(axis=0), points.max(axis=0) + np.array([0, 0, wall.depth])
        # Nothing behind the wall is shown, so that the two sides of a panel are told apart.
        low, high = low - [_BEYOND, _BEYOND, 0.5], high + _BEYOND
        view["planes"] = np.vstack([np.c_[frame.T, -low], np.c_[-frame.T, high]]).tolist()
    return view


def _options(names: Sequence[str]) -> str:
    return "".join(f'<option value="{escape(name)}">{escape(name)}</option>' for name in names)


def _naturally(name: str) -> str:
    """W2 before W10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())
