"""The catalogue, rules and choice of obstacles that a document is routed with."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from WaveguideRouter.document.objects import HIDDEN, Feature, Property, role_of
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.problem import Rules

# The field of Rules, then its property's name, type and tip.
RULES = (
    ("clearance", "Clearance", "Length", "The gap to equipment, walls and other waveguides"),
    ("min_straight", "MinStraight", "Length", "The shortest straight"),
    ("lead_h", "LeadH", "Length", "The shortest straight from a flange to an H bend or a twist"),
    ("lead_e", "LeadE", "Length", "The shortest straight from a flange to an E bend"),
    ("max_bends", "MaxBends", "Integer", "The most bends and twists in one waveguide"),
    ("cost_per_mm", "CostPerMm", "Float", "The cost of a millimetre, beside that of the bends"),
    ("angle_tolerance", "AngleTolerance", "Angle", "How far a port may be out of true"),
)


class Settings(Feature):
    ROLE = "Settings"
    TYPE = "App::FeaturePython"
    PROPERTIES = (
        *(
            Property(name, kind, tip, getattr(Rules(), field), group="Rules")
            for field, name, kind, tip in RULES
        ),
        Property("Catalogue", "String", "The gauges and their bends, as JSON", mode=HIDDEN),
        Property("Excluded", "LinkListHidden", "Objects that are no obstacles", group="Obstacles"),
        Property("KeepOuts", "LinkListHidden", "Obstacles even when hidden", group="Obstacles"),
        Property("Follow", "Bool", "Refit or reroute waveguides at each recompute", True),
        Property("RerouteSeconds", "Float", "The time limit of a reroute in a recompute", 10.0),
    )


def find_settings(doc: Any) -> Any | None:
    named = doc.getObject("WaveguideSettings")
    return named if Settings.describes(named) else next(iter(Settings.all_in(doc)), None)


def ensure_settings(doc: Any) -> Any:
    """The settings object, made with the built-in catalogue if need be. Needs a transaction."""
    from WaveguideRouter.files.catalogue import gauge_to_data

    found = find_settings(doc)
    if found is None:
        catalogue = {name: gauge_to_data(gauge) for name, gauge in gauges_of(doc).items()}
        found = Settings.create(doc, tr("Routing settings"), "WaveguideSettings")
        found.Catalogue = json.dumps(catalogue)
    return found


def settings(doc: Any) -> Any:
    """The object that holds the document's rules, such as `Clearance`, and its catalogue."""
    if (found := find_settings(doc)) is not None:
        return found
    with transaction(doc, tr("Add routing settings")):
        return ensure_settings(doc)


def rules_of(doc: Any) -> Rules:
    found = find_settings(doc)
    if found is None:
        return Rules()
    values = {}
    for field, name, _, _ in RULES:
        value = getattr(found, name)
        values[field] = getattr(value, "Value", value)
        if not values[field] >= 0:
            raise InputError(tr("{name} of {of} cannot be negative.", name=name, of=found.Label))
    return replace(Rules(), **values)


def gauges_of(doc: Any) -> dict[str, Gauge]:
    found = find_settings(doc)
    return _read_catalogue(found.Catalogue if found else "")


@lru_cache(maxsize=8)
def _read_catalogue(text: str) -> dict[str, Gauge]:
    from WaveguideRouter.files.catalogue import builtin_gauges, gauge_from_data

    if not text:
        return dict(builtin_gauges())
    try:
        entries = json.loads(text).items()
    except (ValueError, AttributeError) as error:
        raise InputError(tr("The document's catalogue is damaged: {why}", why=error)) from None
    return {name: gauge_from_data(name, data) for name, data in entries}


def gauge_named(gauges: dict[str, Gauge], name: str) -> Gauge:
    """Letter case, spaces and hyphens do not matter."""

    def plain(text: str) -> str:
        return text.upper().replace("-", "").replace(" ", "")

    for known in (name, *gauges):
        if known in gauges and plain(known) == plain(str(name)):
            return gauges[known]
    text = "The catalogue has no gauge {name}; it has {known}."
    raise InputError(tr(text, name=name, known=", ".join(gauges)))


def exclude(*objects: Any) -> None:
    """Let waveguides pass through these objects, and through all that they contain."""
    _list_under("Excluded", objects, tr("Exclude from obstacles"))


def keep_out(*objects: Any) -> None:
    """Make these solids obstacles even while they are hidden."""
    _list_under("KeepOuts", objects, tr("Add keep-out"))


def reset_obstacles(*objects: Any) -> None:
    """Make these objects obstacles when visible, as all are at first."""
    _list_under(None, objects, tr("Reset obstacles"))


def _list_under(chosen: str | None, objects: Iterable[Any], step: str) -> None:
    objects = list(dict.fromkeys(objects))
    if not objects:
        raise InputError(tr("Select the objects first."))
    for obj in objects:
        if not hasattr(obj, "Document") or role_of(obj) not in (None, "Waveguide"):
            name = getattr(obj, "Label", repr(obj))
            raise InputError(tr("{name} cannot be an obstacle.", name=name))
    doc = objects[0].Document
    with transaction(doc, step):
        found = ensure_settings(doc)
        for name in ("Excluded", "KeepOuts"):
            others = [obj for obj in getattr(found, name) if obj not in objects]
            setattr(found, name, others + objects if name == chosen else others)
