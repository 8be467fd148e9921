"""Route rigid rectangular waveguides in FreeCAD.

The names in `__all__` are the macro calls, and keep working from release to release. Each is
imported when first used, so that importing this package costs nothing and needs no FreeCAD.
"""

import importlib

_HOMES = {
    "InputError": "model.errors",
    "RoutingError": "model.errors",
    "add_hardware": "document.hardware",
    "add_port": "document.port",
    "add_wall": "document.wall",
    "add_waypoint": "document.steering",
    "alternatives": "document.steering",
    "check_document": "document.checking",
    "connect": "document.connections",
    "edit_catalogue": "document.catalogues",
    "exclude": "document.settings",
    "export_catalogue": "document.catalogues",
    "export_connections": "document.connections",
    "export_ports": "document.port_tables",
    "export_problem": "document.problems",
    "export_report": "document.outputs",
    "export_step": "document.step",
    "find_ports": "document.port_finding",
    "harness_table": "document.harness",
    "hide_cells": "document.cells",
    "import_catalogue": "document.catalogues",
    "import_connections": "document.connections",
    "import_ports": "document.port_tables",
    "import_problem": "document.problems",
    "import_result": "document.problems",
    "keep_out": "document.settings",
    "lock": "document.harness",
    "make_drawings": "document.drawings",
    "match_lengths": "document.harness",
    "move_unit": "document.unit_moves",
    "open_example": "document.example",
    "parts_list": "document.outputs",
    "pin": "document.pinning",
    "pin_range": "document.pinning",
    "port_moves": "document.unit_moves",
    "remove_hardware": "document.hardware",
    "reset_obstacles": "document.settings",
    "route": "document.routing",
    "route_all": "document.harness",
    "set_waypoints": "document.steering",
    "settings": "document.settings",
    "show_cells": "document.cells",
    "unpin": "document.pinning",
    "use_alternative": "document.steering",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if _HOMES[name].startswith("document."):
        from WaveguideRouter.install import libraries

        if libraries.complaint():
            return libraries.refuse
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> "list[str]":  # quoted, so that an older Python gets as far as our message
    return sorted({*globals(), *__all__})
