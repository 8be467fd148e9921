"""The names by which the router knows waveguides, walls and ports.

A name is the label in the tree. FreeCAD may let objects share a label, and the later ones then
get their internal name as well: "W1 (Waveguide001)".
"""

from __future__ import annotations

from functools import cache
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.feature import role_of

# Waveguides and walls must differ from each other too, since both can be in the way.
_NAMED_TOGETHER = (("Waveguide", "Wall"), ("Port",))
_ROLES = {role for roles in _NAMED_TOGETHER for role in roles}


def name_of(obj: Any) -> str:
    return str(_observer().namesakes_in(obj.Document).get(obj.Name) or obj.Label)


def _namesakes(doc: Any) -> dict[str, str]:
    """The names of those whose label is taken, by their internal names."""
    objects, names = sorted(doc.findObjects("Part::FeaturePython"), key=lambda obj: obj.ID), {}
    for roles in _NAMED_TOGETHER:
        members = [obj for role in roles for obj in objects if role_of(obj) == role]
        seen, taken = set(), {obj.Label for obj in members}
        for obj in members:
            name = obj.Label
            if name in seen:
                while name in taken:
                    name = f"{name} ({obj.Name})"
                names[obj.Name] = name
            seen.add(name)
    return names


class _Observer:
    def __init__(self) -> None:
        self._known: dict[str, dict[str, str]] = {}

    def namesakes_in(self, doc: Any) -> dict[str, str]:
        if doc.Name not in self._known:
            self._known[doc.Name] = _namesakes(doc)
        return self._known[doc.Name]

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in ("Label", "WaveguideRole"):
            self.slotCreatedObject(obj)

    def slotCreatedObject(self, obj: Any) -> None:
        if self._known and role_of(obj) in _ROLES:
            self.slotDeletedDocument(obj.Document)

    slotDeletedObject = slotCreatedObject

    def slotDeletedDocument(self, doc: Any) -> None:
        self._known.pop(doc.Name, None)


@cache
def _observer() -> _Observer:
    observer = _Observer()
    App.addDocumentObserver(observer)
    return observer
