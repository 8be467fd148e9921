"""Logging each command's macro call to the Python console, so that recorded macros replay."""

from __future__ import annotations

import sys
from typing import Any

import FreeCAD as App
import FreeCADGui as Gui

import WaveguideRouter


class _Deaf:
    def __getattr__(self, name: str) -> Any:
        return lambda *arguments, **keywords: None


def begin() -> None:
    """A command that logs nothing is recorded as a click on its button, which would not replay."""
    Gui.doCommand("import WaveguideRouter as wr")


def call(name: str, /, *arguments: Any, **keywords: Any) -> Any:
    """Make a macro call, and log it if it succeeds."""
    keywords = {key: value for key, value in keywords.items() if value is not None}
    result = getattr(WaveguideRouter, name)(*arguments, **keywords)
    log(name, *arguments, **keywords)
    return result


def log(name: str, /, *arguments: Any, **keywords: Any) -> None:
    """Log the call for work that is done already. Keywords that are None are left out."""
    words = [_source(argument) for argument in arguments]
    words += [f"{key}={_source(value)}" for key, value in keywords.items() if value is not None]
    # FreeCAD 0.20 cannot log a line without running it, so it runs against a stand-in.
    console = vars(sys.modules["__main__"])
    console["wr"] = _Deaf()
    try:
        Gui.doCommand(f"wr.{name}({', '.join(words)})")
    finally:
        console["wr"] = WaveguideRouter


def assign(obj: Any, **values: Any) -> None:
    """Set properties, and log that. Needs a transaction."""
    for name, value in values.items():
        _run_in(obj.Document, f"{_source(obj)}.{name} = {_source(value)}")


def remove(obj: Any) -> None:
    _run_in(obj.Document, f"App.ActiveDocument.removeObject({obj.Name!a})")


def _run_in(doc: Any, line: str) -> None:
    """A panel stays open while the user looks at another document."""
    active = App.ActiveDocument
    if active != doc:
        App.setActiveDocument(doc.Name)
    try:
        Gui.doCommand(line)
    finally:
        if active is not None and active != doc:
            App.setActiveDocument(active.Name)


def _source(value: Any) -> str:
    if isinstance(value, App.Document):
        return "App.ActiveDocument"
    if isinstance(value, App.DocumentObject):
        return f"App.ActiveDocument.getObject({value.Name!a})"
    if isinstance(value, App.Placement):
        turn = f"App.Rotation{value.Rotation.Q}"
        return f"App.Placement(App.Vector{tuple(value.Base)}, {turn})"
    if isinstance(value, list):
        return f"[{', '.join(map(_source, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{_source(k)}: {_source(v)}' for k, v in value.items())}}}"
    if isinstance(value, tuple):
        return ascii(tuple(map(float, value)))
    return ascii(value)
