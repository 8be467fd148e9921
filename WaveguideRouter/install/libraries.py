"""The libraries that the router needs, and which of them this Python lacks."""

from __future__ import annotations

import importlib
import importlib.util
import os
import re
from typing import NamedTuple


class Library(NamedTuple):
    name: str
    floor: str
    optional: bool = False
    allowed: bool = True  # by the Addon Manager; any other is installed only if the user asks

    @property
    def requirement(self) -> str:
        return f"{self.name}>={self.floor}"


LIBRARIES = (
    Library("numpy", "1.24"),
    Library("scipy", "1.10"),
    Library("numba", "0.59"),
    Library("shapely", "2.1"),
    Library("trimesh", "4"),
    Library("networkx", "2.8"),
    Library("highspy", "1.8", optional=True, allowed=False),
    Library("triangle", "20230923", optional=True),
    Library("openpyxl", "3.0.9", optional=True),
)
# FreeCAD's other modules are built against its own copies of these.
FREECADS_OWN = ("numpy", "scipy")

_found_complete = False


class Lack(NamedTuple):
    library: Library
    fault: str = ""  # of the copy that is there, if there is one

    def __str__(self) -> str:
        return f"{self.library.name} ({self.fault})" if self.fault else self.library.name


class MissingLibraries(ImportError):
    """The router cannot run until some libraries are installed."""


def version_of(name: str) -> str | None:
    """Of the copy that an import would load, without loading it: None if absent, "" if untold."""
    try:
        spec = importlib.util.find_spec(name)
    except (ImportError, ValueError):
        return None
    if spec is None or spec.origin is None:  # a bare folder of that name is no library
        return None
    try:
        beside = os.listdir(os.path.dirname(os.path.dirname(spec.origin)))
    except OSError:
        return ""
    record = re.compile(rf"{name}-(\d[^-]*)(-.*)?\.(dist|egg)-info", re.IGNORECASE)
    return max((m[1] for m in map(record.fullmatch, beside) if m), key=numbers_in, default="")


def numbers_in(version: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", version)[:3]))


def lacking(optional: bool = False, load: bool = False) -> list[Lack]:
    """With `load`, which is slow, a library that is there but fails to import counts too."""
    asked = (library for library in LIBRARIES if optional or not library.optional)
    return [lack for lack in (_lack_of(library, load) for library in asked) if lack]


def _lack_of(library: Library, load: bool) -> Lack | None:
    version = version_of(library.name)
    if version is None:
        return Lack(library)
    if version and numbers_in(version) < numbers_in(library.floor):
        return Lack(library, f"{version} is older than {library.floor}")
    if load:
        try:
            importlib.import_module(library.name)
        except Exception as error:  # one built for another numpy may raise anything
            cause = str(error).strip().partition("\n")[0]
            return Lack(library, f"does not load: {cause}")
    return None


def complaint() -> str:
    """Names the required libraries that are lacking; empty if there are none."""
    global _found_complete
    lacks = [] if _found_complete else lacking()
    _found_complete = not lacks
    names = ", ".join(map(str, lacks))
    return names and f"WaveguideRouter needs Python libraries that are missing: {names}."


def refuse(*_: object, **__: object) -> None:
    """Stands in for each macro call while libraries are lacking."""
    raise MissingLibraries(
        f"{complaint()} Choose Waveguides > Install libraries in the Waveguide Router workbench."
    )
