"""Route rigid rectangular waveguides in FreeCAD.

The names in `__all__` are the macro calls, and keep working from release to release. Each is
imported when first used, so that importing this package costs nothing and needs no FreeCAD.
"""

import importlib

_HOMES = {
    "InputError": "model.errors",
    "RoutingError": "model.errors",
    "add_port": "document.port",
    "add_wall": "document.wall",
    "exclude": "document.settings",
    "hide_cells": "document.cells",
    "keep_out": "document.settings",
    "open_example": "document.example",
    "reset_obstacles": "document.settings",
    "route": "document.routing",
    "settings": "document.settings",
    "show_cells": "document.cells",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
