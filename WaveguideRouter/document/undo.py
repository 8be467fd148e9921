"""Keeping what follows from an edit in the undo step of that edit.

Waveguides often follow after FreeCAD has closed the step: Transform recomputes afterwards, a macro
may do so too, and a search in the background ends later still. FreeCAD cannot add to a closed
step, so such late changes are noted here, and are taken back and made again together with it.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

import FreeCAD as App

from WaveguideRouter.document.feature import assign, role_of

Values = dict[tuple[str, str], Any]  # by the name of an object and that of its property
_NOT_DATA = ("Proxy", "ExpressionEngine")
_NO_EDIT = ("_", "Label", "Visibility")
# It fails halfway, and later crashes, if an undo or a redo removes a link that is still set.
_CANNOT_UNDO_LINKS = App.Version()[:2] == ["1", "0"]


class _Link(NamedTuple):
    """An object by its name, since it may be removed and made again."""

    name: str


@dataclass
class _Step:
    recorded: set[tuple[str, str]] = field(default_factory=set)  # what FreeCAD restores itself
    late: Values = field(default_factory=dict)  # the values that an undo or a redo swaps in
    made: dict[str, Any] = field(default_factory=dict)  # objects that came late, and their kinds
    followed: bool = False  # a recompute has seen it
    outdated: bool = False  # since then, equipment was edited outside any step


@dataclass
class _History:
    """A copy of the top of a document's undo and redo stacks."""

    done: list[_Step] = field(default_factory=list)
    undone: list[_Step] = field(default_factory=list)
    open: _Step = field(default_factory=_Step)
    noting: _Step | None = None


@contextmanager
def in_last_step(doc: Any) -> Iterator[None]:
    """Unless a step is open, the changes made in here belong to the last one."""
    history = _observer().history_of(doc)
    history.done = history.done or [_Step()]
    step = history.open if is_recording(doc) else history.done[-1]
    step.followed = True
    if history.noting or step is history.open or step.outdated or not doc.UndoCount:
        yield
        return
    history.noting = step
    try:
        yield
    finally:
        history.noting = None


def watch_undo() -> None:
    _observer()


def is_recording(doc: Any) -> bool:
    return bool(doc.UndoMode and (doc.HasPendingTransaction or App.getActiveTransaction()))


def may_remove(doc: Any) -> bool:
    """FreeCAD points at objects from its undo steps, and at all of them as a recompute ends.

    A removal that is recorded in a step keeps the object alive. Any other may end in a crash.
    """
    return is_recording(doc) or not (doc.Recomputing or doc.UndoCount or doc.RedoCount)


class _Observer:
    def __init__(self) -> None:
        self._histories: dict[str, _History] = {}

    def history_of(self, doc: Any) -> _History:
        return self._histories.get(doc.Name) or self._histories.setdefault(doc.Name, _History())

    def slotBeforeChangeObject(self, obj: Any, name: str) -> None:
        step = self.history_of(obj.Document).noting
        if step and obj.Name not in step.made and name in obj.PropertiesList:
            # A shape brings its placement along.
            for each in (name, "Placement") if name == "Shape" else (name,):
                if (obj.Name, each) not in step.recorded and (obj.Name, each) not in step.late:
                    step.late[obj.Name, each] = _value_of(obj, each)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        doc = obj.Document
        history = self.history_of(doc)
        if doc.Transacting or history.noting:
            return
        if doc.HasPendingTransaction:
            history.open.recorded.add((obj.Name, name))
        elif history.done and history.done[-1].followed and not doc.Recomputing:
            history.done[-1].outdated |= not (role_of(obj) or name.startswith(_NO_EDIT))

    def slotCreatedObject(self, obj: Any) -> None:
        if step := self.history_of(obj.Document).noting:
            step.made[obj.Name] = None
            step.late.pop((obj.Name, "Label"), None)  # FreeCAD sets that before it tells

    def slotDeletedObject(self, obj: Any) -> None:
        if _CANNOT_UNDO_LINKS and obj.isDerivedFrom("App::Link") and obj.Document.Transacting:
            obj.LinkedObject = None

    def slotCommitTransaction(self, doc: Any) -> None:
        history = self.history_of(doc)
        history.done = [*history.done, history.open][-max(doc.UndoCount, 1) :]
        history.undone, history.open = [], _Step()

    def slotAbortTransaction(self, doc: Any) -> None:
        self.history_of(doc).open = _Step()

    def slotUndoDocument(self, doc: Any) -> None:
        history = self.history_of(doc)
        step = history.done.pop() if history.done else _Step()
        history.undone.append(step)
        _swap(doc, step.late)
        wanted_later = {name for later in history.undone for name, _ in later.recorded}
        for obj in filter(role_of, map(doc.getObject, step.made)):
            _put_away(obj, step, may_go=obj.Name not in wanted_later)

    def slotRedoDocument(self, doc: Any) -> None:
        history = self.history_of(doc)
        step = history.undone.pop() if history.undone else _Step()
        history.done.append(step)
        for name, kind in step.made.items():
            if kind and not doc.getObject(name):
                kind.create(doc, name=name)
        _swap(doc, step.late)
        step.late = {key: value for key, value in step.late.items() if key[0] not in step.made}

    def slotDeletedDocument(self, doc: Any) -> None:
        self._histories.pop(doc.Name, None)


@cache
def _observer() -> _Observer:
    observer = _Observer()
    App.addDocumentObserver(observer)
    return observer


def _swap(doc: Any, values: Values) -> None:
    """Give the objects these values, and keep in their place the ones that they had."""
    present = {key: obj for key in values if (obj := doc.getObject(key[0]))}
    before = {key: _value_of(obj, key[1]) for key, obj in present.items()}
    for key in sorted(present, key=lambda key: key[1] != "Shape"):
        value = values[key]
        if isinstance(value, _Link):
            value = doc.getObject(value.name)
        elif isinstance(value, list) and value and isinstance(value[0], _Link):
            value = [obj for each in value if (obj := doc.getObject(each.name))]
        setattr(present[key], key[1], value)
    for obj in filter(role_of, set(present.values())):
        obj.purgeTouched()
    values.update(before)


def _put_away(obj: Any, step: _Step, may_go: bool) -> None:
    """A piece or a waveguide's hardware. One that a redo will need waits, empty and unseen."""
    names = (name for name in obj.PropertiesList if name not in _NOT_DATA)
    stored = (name for name in names if "ReadOnly" not in obj.getTypeOfProperty(name))
    step.late.update({(obj.Name, name): _value_of(obj, name) for name in stored})
    step.made[obj.Name] = type(obj.Proxy)
    if may_go:
        obj.Document.removeObject(obj.Name)
    elif guide := obj.Waveguide:
        listed = obj.Proxy.stand_by(obj)
        step.late.setdefault((guide.Name, listed), _value_of(guide, listed))
        assign(guide, **{listed: list(dict.fromkeys([*getattr(guide, listed), obj]))})


def _value_of(obj: Any, name: str) -> Any:
    value = getattr(obj, name)
    if isinstance(value, App.DocumentObject):
        return _Link(value.Name)
    if isinstance(value, list):
        return [_Link(v.Name) if isinstance(v, App.DocumentObject) else v for v in value]
    return value
