"""Route rigid rectangular waveguides in FreeCAD.

The names in `__all__` are the library and the macro calls, and keep working from release to
release. Each is imported when first used, so importing this package is quick and needs no FreeCAD.
"""

import importlib

from WaveguideRouter import events

_MODEL = {
    "problem": "Component Connection Group Port Problem Rules Wall Waypoint",
    "gauge": "Flange Gauge",
    "hardware": "HardwareRules LossRules",
    "pieces": "EBend HBend InlinePart Taper Twist",
    "result": "Result",
    "route": "Status",
}
_HOMES = {
    # The library, which needs no FreeCAD.
    **{name: f"model.{module}" for module, names in _MODEL.items() for name in names.split()},
    **dict.fromkeys(("solve", "check_result", "compare_results"), "pipeline"),
    **dict.fromkeys(
        ("gauge", "load_problem", "load_result", "save_problem", "save_result"), "library"
    ),
    "InputError": "model.errors",
    "RoutingError": "model.errors",
    # The macro calls.
    "add_hardware": "document.actions.hardware",
    "add_part": "document.actions.inline_parts",
    "add_port": "document.objects.port",
    "add_wall": "document.objects.wall",
    "add_waypoint": "document.actions.steering",
    "alternatives": "document.actions.steering",
    "assembly_order": "document.outputs.reports",
    "check_document": "document.actions.checking",
    "connect": "document.actions.connections",
    "edit_catalogue": "document.exchange.catalogues",
    "exclude": "document.objects.settings",
    "export_catalogue": "document.exchange.catalogues",
    "export_connections": "document.actions.connections",
    "export_ports": "document.exchange.port_tables",
    "export_problem": "document.exchange.problems",
    "export_report": "document.outputs.reports",
    "export_step": "document.outputs.step",
    "find_ports": "document.actions.port_finding",
    "flip_field": "document.objects.port",
    "harness_table": "document.actions.harness",
    "hide_cells": "document.actions.cells",
    "import_catalogue": "document.exchange.catalogues",
    "import_connections": "document.actions.connections",
    "import_ports": "document.exchange.port_tables",
    "import_problem": "document.exchange.problems",
    "import_result": "document.exchange.problems",
    "keep_out": "document.objects.settings",
    "lock": "document.actions.harness",
    "make_drawings": "document.outputs.drawings",
    "match_lengths": "document.actions.harness",
    "match_phase": "document.actions.harness",
    "move_unit": "document.actions.unit_moves",
    "open_example": "document.example",
    "optimise_layout": "document.actions.layout",
    "parts_list": "document.outputs.reports",
    "pin": "document.actions.pinning",
    "pin_range": "document.actions.pinning",
    "port_moves": "document.actions.unit_moves",
    "remove_hardware": "document.actions.hardware",
    "reset_obstacles": "document.objects.settings",
    "route": "document.actions.routing",
    "route_all": "document.actions.harness",
    "route_along": "document.actions.corridors",
    "set_freedoms": "document.objects.freedoms",
    "set_parts": "document.actions.inline_parts",
    "set_waypoints": "document.actions.steering",
    "settings": "document.objects.settings",
    "show_cells": "document.actions.cells",
    "unpin": "document.actions.pinning",
    "use_alternative": "document.actions.steering",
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


def _watch_over(obj: object) -> None:
    """A document that holds one of our objects needs the observers, and the object its view."""
    from WaveguideRouter.document.recompute import watch_recomputes

    watch_recomputes()
    if getattr(obj, "ViewObject", None) is not None:
        from WaveguideRouter.gui.views import attach_view

        attach_view(obj)


events.object_set_up.append(_watch_over)
