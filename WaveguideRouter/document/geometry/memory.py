"""What was worked out about an object, remembered until something that it depends on changes.

FreeCAD tells an observer of every change, so an unchanged unit costs a recompute nothing.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

import FreeCAD as App

from WaveguideRouter.document.feature import role_of

Value = TypeVar("Value")

# No geometry depends on these. An object gets the last two before it is known to be ours.
_IGNORED = {"Label2", "_GroupTouched", "_LinkTouched", "Label", "Proxy", "WaveguideRole"}
_RESULTS = ("HardwareStamp", "Unit")  # of our objects; nothing is worked out from these
_OF_ONE_WAVEGUIDE = ("Piece", "Flanges", "Brackets", "Waypoint")  # roles; no other knows of these


def remembered(obj: Any, key: str, work_out: Callable[[], Value], given: Any = None) -> Value:
    """The value may depend on `given`, the object, all that it links to, and what holds it."""
    known = _memory().about(obj)
    if key not in known or known[key][0] != given:
        known[key] = given, work_out()
    return known[key][1]  # type: ignore[no-any-return]


def has_changed(obj: Any) -> bool:
    """Whether it, or anything that it links to, has changed since this was last asked."""
    known = _memory().about(obj)
    is_new, known["seen"] = "seen" not in known, True
    return is_new


def forget(obj: Any, key: str) -> None:
    _memory().about(obj).pop(key, None)


def peek_changes(doc: Any) -> set[Any] | None:
    """The objects about which all was forgotten since the changes were last taken.

    None if that cannot be told, or if an object that others know by name came, went or was renamed.
    """
    return _memory().changes_in(doc)


def take_changes(doc: Any) -> set[Any] | None:
    changes = peek_changes(doc)
    _memory().journals[doc.Name] = set(), set()
    return changes


def mesh_edits(obj: Any) -> int:
    """A number that changes whenever the object's mesh does."""
    return _memory().mesh_edits.get(obj.FullName, 0)


class _Memory:
    def __init__(self) -> None:
        self._known: dict[Any, dict[str, Any]] = {}
        self._changed: set[Any] = set()
        self.mesh_edits: dict[str, int] = {}
        # By the names of documents: what was forgotten, and what was made or renamed.
        self.journals: dict[str, tuple[set[Any], set[Any]]] = {}

    def about(self, obj: Any) -> dict[str, Any]:
        if self._changed:
            self._catch_up()
        return self._known.setdefault(obj, {})

    def changes_in(self, doc: Any) -> set[Any] | None:
        self._catch_up()
        journal = self.journals.get(doc.Name)
        if journal is None:
            return None
        forgotten, named = ({obj for obj in each if _is_in(doc, obj)} for each in journal)
        return forgotten if all(role_of(obj) in _OF_ONE_WAVEGUIDE for obj in named) else None

    def _catch_up(self) -> None:
        while self._changed:
            with suppress(ReferenceError):  # it has been deleted since
                self._forget_around(self._changed.pop())

    def _forget_around(self, obj: Any) -> None:
        affected = [obj, *obj.InListRecursive]
        if not role_of(obj) and not _is_folder(obj) and _is_holder(obj):
            # What it holds has moved or is hidden with it, and so have the ports on that.
            held = obj.OutListRecursive
            ports = [user for each in held for user in each.InList if role_of(user)]
            affected += [*held, *ports, *(guide for port in ports for guide in port.InList)]
        self._forget(affected)

    def _forget(self, objects: list[Any]) -> None:
        for each in objects:
            self._known.pop(each, None)
        for forgotten, _ in self.journals.values():
            forgotten.update(objects)

    def _forget_all(self, *_: Any) -> None:
        self._known.clear()
        self._changed.clear()
        self.journals.clear()

    slotDeletedDocument = slotCreatedDocument = slotActivateDocument = _forget_all

    def slotCreatedObject(self, obj: Any) -> None:
        if journal := self.journals.get(obj.Document.Name):
            journal[1].add(obj)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name in _RESULTS and role_of(obj):
            return
        if name == "Label":
            self.slotCreatedObject(obj)
            # A link may show it in another document.
            for other in self.journals.keys() - {obj.Document.Name}:
                del self.journals[other]
        elif name == "Group":  # a folder may be excluded with all that it holds
            self.journals.clear()
        if name == "Mesh":
            self.mesh_edits[obj.FullName] = self.mesh_edits.get(obj.FullName, 0) + 1
        if not self._known or (name in _IGNORED and not role_of(obj)):
            return
        # An operand that is hidden tells something about the others.
        if (role_of(obj), name) in (("Settings", "Catalogue"), (None, "Visibility")):
            self._forget_all()
        elif role_of(obj) or _is_folder(obj) or "Link" not in _type_of(obj, name):
            self._changed.add(obj)
        else:  # what it linked to before can no longer be told
            self._forget_all()

    def slotDeletedObject(self, obj: Any) -> None:
        if role_of(obj):
            self._forget(obj.InListRecursive)
            self._known.pop(obj, None)
            self._changed.discard(obj)
            if role_of(obj) not in _OF_ONE_WAVEGUIDE:
                self.journals.pop(obj.Document.Name, None)
        else:
            self._forget_all()


@cache
def _memory() -> _Memory:
    memory = _Memory()
    App.addDocumentObserver(memory)
    return memory


def _is_in(doc: Any, obj: Any) -> bool:
    try:
        return doc.getObject(obj.Name) is obj
    except (ReferenceError, RuntimeError, TypeError):  # it has been deleted
        return False


def _is_folder(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("App::DocumentObjectGroup"))


def _is_holder(obj: Any) -> bool:
    own = obj.PropertiesList
    return "Group" in own or ("ElementList" in own and bool(obj.ElementList))


def _type_of(obj: Any, name: str) -> str:
    try:
        return str(obj.getTypeIdOfProperty(name))
    except AttributeError:  # it is being removed
        return "Link"
