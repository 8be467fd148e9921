"""Giving objects their behaviour back, after a FreeCAD without the add-on saved their document.

Such a FreeCAD keeps every property, but writes an empty proxy. Imported at each start.
"""

from __future__ import annotations

import importlib
from contextlib import suppress
from functools import cache
from typing import Any

import FreeCAD as App


class _Observer:
    def slotActivateDocument(self, doc: Any) -> None:
        """The only signal after opening that every version gives to Python."""
        if not doc.Restoring:
            revive(doc)


@cache
def watch_openings() -> None:
    App.addDocumentObserver(_Observer())


def revive(doc: Any) -> None:
    types = ("Part::FeaturePython", "App::FeaturePython")
    ours = [obj for obj in doc.Objects if obj.TypeId in types and hasattr(obj, "WaveguideRole")]
    inert = [obj for obj in ours if obj.Proxy is None and obj.WaveguideRole in _kinds()]
    untouched = [obj for obj in inert if "Touched" not in obj.State]
    for obj in inert:
        obj.Proxy = _kinds()[obj.WaveguideRole]()
    for obj in inert:
        obj.Proxy.onDocumentRestored(obj)
        view = obj.ViewObject
        if view is not None and view.Proxy.obj is None:  # FreeCAD attaches only the first proxy
            view.Proxy.attach(view)
    for obj in untouched:
        obj.purgeTouched()


@cache
def _kinds() -> dict[str, Any]:
    import pkgutil

    from WaveguideRouter.document import objects
    from WaveguideRouter.document.feature import Feature

    for module in pkgutil.iter_modules(objects.__path__):
        with suppress(ImportError):  # those with a proxy need no library
            importlib.import_module(f"{objects.__name__}.{module.name}")
    kinds: list[Any] = [Feature]
    for kind in kinds:
        kinds += kind.__subclasses__()
    return {kind.ROLE: kind for kind in kinds if "ROLE" in vars(kind)}
