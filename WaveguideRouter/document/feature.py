"""What the workbench's document objects share: properties, versions, creation and look-up."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, ClassVar

import FreeCAD as App

from WaveguideRouter import events
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError

EDITABLE, READ_ONLY, HIDDEN = 0, 1, 2
_unfiled: dict[str, dict[Any, list[Any]]] = {}  # by the name of a document, and by their folder

_TYPES = "Part::FeaturePython", "App::FeaturePython", "App::LinkPython"


@dataclass(frozen=True)
class Property:
    name: str
    type: str  # without "App::Property"
    tip: str
    default: Any = None
    mode: int = EDITABLE
    group: str | None = None  # by default, the role of the object


class Stateless:
    """A proxy that saves nothing: all state is in properties. FreeCAD 0.21 renamed the hooks."""

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads


class Feature(Stateless):
    """The proxy of a document object. A property added to PROPERTIES appears in old files too."""

    ROLE: ClassVar[str]
    TYPE: ClassVar[str] = "Part::FeaturePython"
    FOLDER: ClassVar[str | None] = None
    VERSION: ClassVar[int] = 1
    PROPERTIES: ClassVar[tuple[Property, ...]] = ()
    REARRANGED: ClassVar[tuple[str, ...]] = ()  # properties that old files show in another way

    @classmethod
    def create(cls, doc: Any, label: str | None = None, name: str | None = None) -> Any:
        obj = doc.addObject(cls.TYPE, name or cls.ROLE)
        obj.Proxy = cls()
        obj.Proxy.set_up(obj)
        if label:
            obj.Label = label
        if cls.FOLDER:
            folder = folder_named(doc, cls.FOLDER)
            if doc.Name in _unfiled:
                _unfiled[doc.Name].setdefault(folder, []).append(obj)
            else:
                folder.addObject(obj)
        return obj

    @classmethod
    def describes(cls, obj: Any) -> bool:
        return role_of(obj) == cls.ROLE

    @classmethod
    def all_in(cls, doc: Any) -> list[Any]:
        return [obj for obj in doc.findObjects(cls.TYPE) if cls.describes(obj)]

    def set_up(self, obj: Any) -> None:
        """Safe to repeat."""
        common = (
            Property("WaveguideRole", "String", "What this object is", self.ROLE, HIDDEN),
            Property("FormatVersion", "Integer", "The version of its data", self.VERSION, HIDDEN),
        )
        present = set(obj.PropertiesList)
        for spec in (*common, *self.PROPERTIES):
            if spec.name not in present:
                group = spec.group or self.ROLE
                obj.addProperty(f"App::Property{spec.type}", spec.name, group, spec.tip)
                if spec.mode != EDITABLE:
                    obj.setEditorMode(spec.name, spec.mode)
                if spec.default is not None:
                    setattr(obj, spec.name, spec.default)
            elif spec.name in self.REARRANGED:
                obj.setEditorMode(spec.name, spec.mode)
                obj.setGroupOfProperty(spec.name, spec.group or self.ROLE)
        if "Placement" in present:
            obj.setEditorMode("Placement", READ_ONLY)
        for listener in events.object_set_up:
            listener(obj)

    def onDocumentRestored(self, obj: Any) -> None:
        self.set_up(obj)
        if obj.FormatVersion < self.VERSION:
            self.migrate(obj, obj.FormatVersion)
            obj.FormatVersion = self.VERSION
        elif obj.FormatVersion > self.VERSION:
            text = tr("{name} was saved by a newer WaveguideRouter: update it.", name=obj.Label)
            App.Console.PrintWarning(text + "\n")

    def migrate(self, obj: Any, version: int) -> None:
        """Bring the data of an older version up to date."""

    def execute(self, obj: Any) -> None:
        """Objects are brought up to date together, after the recompute: see `recompute`."""


def role_of(obj: Any) -> str | None:
    """Read from a property, so it is known even where the proxy could not be restored."""
    if getattr(obj, "TypeId", "") not in _TYPES:
        return None
    return getattr(obj, "WaveguideRole", None)


def is_edited(obj: Any) -> bool:
    """Whether a change is a new one, and not made by opening a file or by an undo."""
    doc = obj.Document
    return not (doc.Restoring or doc.Transacting or "Restore" in obj.State)


def require(kind: type[Feature], obj: Any) -> None:
    if not kind.describes(obj):
        name = getattr(obj, "Label", repr(obj))
        raise InputError(tr("{name} is not a {kind}.", name=name, kind=tr(kind.ROLE).lower()))


def assign(obj: Any, **values: Any) -> None:
    """Set only the properties that differ, so that an unchanged object stays untouched."""
    for name, value in values.items():
        old = getattr(obj, name)
        if isinstance(value, App.Placement):
            pairs = zip(old.toMatrix().A, value.toMatrix().A, strict=True)
            same = all(abs(a - b) < 1e-11 for a, b in pairs)
        else:
            same = getattr(old, "Value", old) == value
        if not same:
            setattr(obj, name, value)


def set_shape(obj: Any, shape: Any) -> None:
    """Outside a recompute a new shape would overwrite the object's placement."""
    shape.Placement = obj.Placement
    obj.Shape = shape


@contextmanager
def filing_at_once(doc: Any) -> Iterator[None]:
    """New objects enter their folders at the end: each addition costs as much as a folder holds."""
    unfiled = _unfiled[doc.Name] = {}
    try:
        yield
    finally:
        del _unfiled[doc.Name]
    for folder, objects in unfiled.items():
        folder.addObjects(objects)


def folder_named(doc: Any, name: str) -> Any:
    folder = doc.getObject(f"Waveguide{name}")
    if folder is None:
        folder = doc.addObject("App::DocumentObjectGroup", f"Waveguide{name}")
        folder.Label = tr(name)
    return folder
