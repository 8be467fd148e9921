"""The user's defaults. A document copies them once, and never looks at them again."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import FreeCAD as App

from WaveguideRouter.document.sections import SECTIONS, SettingsSection
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import ALUMINIUM_6061
from WaveguideRouter.model.pieces import Inline

GROUP = "User parameter:BaseApp/Preferences/Mod/WaveguideRouter"
GENERAL = {"CatalogueFile": "", "Gauge": "WR75", "WallDepth": 220.0, "RerouteSeconds": 10.0}
GENERAL |= {"RouteAllEffort": "normal", "RouteAllSeconds": 0.0, "ExportEnvelope": False}
FACTORY: dict[str, Any] = GENERAL | {
    row.name: section.data_of(section.default)[row.field]
    for section in SECTIONS
    for row in section.rows
}
# A new document starts with these. An old one that lacks a setting gets the model's default.
RECOMMENDED: dict[str, Any] = {"Material": ALUMINIUM_6061.name, "Access": True}
# A dearer design would make small harnesses reuse large combs, with arms that hold nothing.
RECOMMENDED |= {"BracketCost": 200.0, "DesignCost": 50.0, "CoverCost": 200.0}
FACTORY |= RECOMMENDED
_TYPES = {bool: "Bool", int: "Int", float: "Float", str: "String"}


def preference(name: str) -> Any:
    usual = FACTORY[name]
    return getattr(App.ParamGet(GROUP), f"Get{_TYPES[type(usual)]}")(name, usual)


def store_preferences(values: Mapping[str, Any]) -> None:
    """All or none. What equals the factory setting is not stored, so it follows later releases."""
    check_preferences({name: preference(name) for name in FACTORY} | dict(values))
    for name, value in values.items():
        kind = type(FACTORY[name])
        if value == FACTORY[name]:
            getattr(App.ParamGet(GROUP), f"Rem{_TYPES[kind]}")(name)
        else:
            getattr(App.ParamGet(GROUP), f"Set{_TYPES[kind]}")(name, kind(value))


def check_preferences(values: Mapping[str, Any]) -> None:
    for section in SECTIONS:
        section.checked({row.field: values[row.name] for row in section.rows})
    gauges_with(values["CatalogueFile"])
    if not values["WallDepth"] > 0:
        raise InputError(tr("The wall depth must be above zero."))
    if not values["RerouteSeconds"] >= 0:
        raise InputError(tr("The time limit of a reroute cannot be negative."))
    if not values["RouteAllSeconds"] >= 0:
        raise InputError(tr("The time limit of Route All cannot be negative."))


def gauges_with(path: str) -> dict[str, Gauge]:
    """The built-in gauges, with those of the file, if any, added or in their place."""
    from WaveguideRouter.files.catalogue import beside_builtin, read_catalogue

    return beside_builtin(read_catalogue(path).gauges if path else {})


def preferred_gauges() -> dict[str, Gauge]:
    try:
        return gauges_with(preference("CatalogueFile"))
    except InputError as error:
        raise _in_preferences(error) from None


def preferred_inline() -> list[Inline]:
    """The in-line parts and tapers of the catalogue file, if there is one."""
    from WaveguideRouter.files.catalogue import read_catalogue

    try:
        return read_catalogue(path).inline if (path := preference("CatalogueFile")) else []
    except InputError as error:
        raise _in_preferences(error) from None


def preferred(section: SettingsSection) -> Any:
    try:
        return section.checked({row.field: preference(row.name) for row in section.rows})
    except InputError as error:
        raise _in_preferences(error) from None


def _in_preferences(error: InputError) -> InputError:
    return InputError(tr("Correct the Waveguides page of the preferences: {why}", why=error))
