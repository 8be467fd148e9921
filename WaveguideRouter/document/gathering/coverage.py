"""What the waveguides of a document are measured against, and what they are not."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import FreeCAD as App
import numpy as np

from WaveguideRouter.document.gathering.contents import DocumentContents
from WaveguideRouter.document.geometry.forms import ShapeForm
from WaveguideRouter.document.geometry.instances import Instance, obstacles, unreadable
from WaveguideRouter.document.objects.settings import find_settings
from WaveguideRouter.document.texts import announce, tr

_NAMED = 3  # in a list of what is left out


def gaps_in(contents: DocumentContents, thorough: bool = False) -> dict[str, str]:
    """What cannot be read, by its name in the tree, with the cause and the next step.

    Only if `thorough` are very detailed shapes tested, since that takes seconds.
    """
    gaps = dict(unreadable(contents.doc, *contents.choice))
    for name, instance in contents.obstacles.values():
        form = instance.form
        if isinstance(form, ShapeForm) and (thorough or form.is_simple) and not form.is_valid:
            text = (
                "{name} has an invalid shape, so its inside may be taken for free space: "
                "find the fault with Part > Check Geometry."
            )
            gaps.setdefault(name, tr(text, name=name))
    return gaps


def has_gaps(contents: DocumentContents, objects: list[Any]) -> bool:
    """Whether `gaps_in` may name something that these objects show."""
    if any(unreadable(contents.doc, *contents.choice, among=objects)):
        return True
    forms = (each.form for each in obstacles(contents.doc, *contents.choice, among=objects))
    return any(isinstance(f, ShapeForm) and f.is_simple and not f.is_valid for f in forms)


def warn_of_gaps(contents: DocumentContents) -> list[str]:
    lines = list(gaps_in(contents).values())
    for line in lines:
        announce(line, warning=True)
    return lines


def coverage_line(contents: DocumentContents, gaps: dict[str, str]) -> str:
    doc = contents.doc
    text = "Measured against solids and meshes: {solids}; walls: {walls}; waveguides: {guides}."
    counts = {"solids": len(contents.obstacles), "guides": len(contents.guides())}
    measured = tr(text, walls=len(contents.walls), **counts)
    settings, walls = find_settings(doc), contents.panels
    measured_names = {each.name for each in contents.obstacles.values()}
    left = [
        (tr("excluded"), [obj.Label for obj in (settings.Excluded if settings else ())]),
        (tr("hidden"), [e.label for e in _hidden(contents) if e.key not in walls]),
        (tr("not readable"), [name for name in gaps if name not in measured_names]),
    ]
    parts = [f"{len(names)} {why} ({_listed(names)})" for why, names in left if names]
    if not parts:
        return f"{measured} {tr('Nothing was left out.')}"
    return f"{measured} {tr('Left out: {what}.', what='; '.join(parts))}"


def unhidden_tools(contents: DocumentContents) -> Iterator[tuple[Instance, Any]]:
    """Tools of cuts that stand far out of what they cut, with their cuts.

    Without a GUI nothing hides a tool, so it may be equipment or a mere helper.
    """
    for each in _hidden(contents):
        tool = each.steps[-1][0]
        for cut in tool.InList if tool.Visibility and not App.GuiUp else ():
            if cut.isDerivedFrom("Part::Cut") and cut.Tool == tool and hasattr(tool, "Shape"):
                own = tool.Shape.BoundBox
                inside = own.intersected(cut.Shape.BoundBox) if cut.Shape.Faces else own
                if _volume(inside) < _volume(own) / 4:
                    yield each, cut


def _hidden(contents: DocumentContents) -> Iterator[Instance]:
    everything = obstacles(contents.doc, contents.choice[0], (), hidden_too=True)
    return (each for each in everything if each.key not in contents.obstacles)


def _listed(names: list[str]) -> str:
    distinct = list(Counter(names))
    return ", ".join([*distinct[:_NAMED], *["…"] * (len(distinct) > _NAMED)])


def _volume(box: Any) -> float:
    return float(np.prod([box.XLength, box.YLength, box.ZLength])) if box.isValid() else 0.0
