"""The catalogue, rules and choice of obstacles that a document is routed with."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from WaveguideRouter.document.feature import HIDDEN, Feature, Property, assign, role_of
from WaveguideRouter.document.preferences import (
    RECOMMENDED,
    preference,
    preferred,
    preferred_gauges,
    preferred_inline,
)
from WaveguideRouter.document.sections import RULES, SECTIONS, SettingsSection
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.inline_rules import shared_band, taper_between
from WaveguideRouter.model.pieces import Inline, InlinePart, Taper
from WaveguideRouter.model.problem import Rules


class Settings(Feature):
    ROLE = "Settings"
    TYPE = "App::FeaturePython"
    PROPERTIES = (
        *(
            Property(row.name, row.kind, row.tip, of.data_of(of.default)[row.field], group=of.title)
            for of in SECTIONS
            for row in of.rows
        ),
        Property("Catalogue", "String", "The gauges and their bends, as JSON", mode=HIDDEN),
        Property("InlineParts", "String", "The in-line parts and tapers, as JSON", mode=HIDDEN),
        Property("PartPorts", "String", "The ports of parts that are solids, as JSON", mode=HIDDEN),
        Property("Freedoms", "String", "The movable units and distances, as JSON", mode=HIDDEN),
        Property("FreedomObjects", "LinkListHidden", "The objects that those name", mode=HIDDEN),
        Property("Excluded", "LinkListHidden", "Objects that are no obstacles", group="Obstacles"),
        Property("KeepOuts", "LinkListHidden", "Obstacles even when hidden", group="Obstacles"),
        Property("Follow", "Bool", "Refit or reroute waveguides at each recompute", True),
        Property("RerouteSeconds", "Float", "The time limit of a reroute in a recompute", 10.0),
        Property("HardwareStamp", "String", "What the hardware was fitted to", mode=HIDDEN),
    )


def find_settings(doc: Any) -> Any | None:
    named = doc.getObject("WaveguideSettings")
    return named if Settings.describes(named) else next(iter(Settings.all_in(doc)), None)


def ensure_settings(doc: Any, factory: bool = False) -> Any:
    """The settings object, made from the preferences if need be. Needs a transaction.

    With `factory` it is made from the built-in values instead.
    """
    found = find_settings(doc)
    if found is None:
        personal = not factory and _is_new(doc)
        gauges = preferred_gauges() if personal else _read_catalogue("")
        values = {section: preferred(section) for section in SECTIONS if personal}
        found = Settings.create(doc, tr("Routing settings"), "WaveguideSettings")
        store_gauges(found, gauges)
        for section, value in values.items():
            store_section(found, section, value)
        if personal:
            found.RerouteSeconds = preference("RerouteSeconds")
            store_inline(found, preferred_inline())
        elif factory:
            assign(found, **RECOMMENDED)
    return found


def _is_new(doc: Any) -> bool:
    """One that has lost its settings is not: it must still route the same on every machine."""
    return not any(map(role_of, doc.findObjects("Part::FeaturePython")))


def store_gauges(found: Any, gauges: Mapping[str, Gauge]) -> None:
    from WaveguideRouter.files.catalogue import gauge_to_data

    assign(found, Catalogue=json.dumps({name: gauge_to_data(g) for name, g in gauges.items()}))


def store_inline(found: Any, pieces: Iterable[Inline]) -> None:
    from WaveguideRouter.files.catalogue import inline_to_data

    data = inline_to_data(pieces)
    assign(found, InlineParts=json.dumps(data) if data else "")


def store_section(found: Any, section: SettingsSection, value: Any) -> None:
    data = section.data_of(value)
    assign(found, **{row.name: data[row.field] for row in section.rows})


def settings(doc: Any) -> Any:
    """The object that holds the document's rules, such as `Clearance`, and its catalogue."""
    if (found := find_settings(doc)) is not None:
        return found
    with transaction(doc, tr("Add routing settings")):
        return ensure_settings(doc)


def rules_of(doc: Any) -> Rules:
    rules: Rules = section_of(doc, RULES)
    return rules


def section_of(doc: Any, section: SettingsSection) -> Any:
    """The model's value. The property editor takes anything, so it is checked here."""
    data = section_data(doc, section)
    try:
        return section.checked(data)
    except InputError as error:
        label = find_settings(doc).Label  # type: ignore[union-attr]
        for row in section.rows:
            if row.kind != "String" and data[row.field] < 0:
                text = "{name} of {of} cannot be negative."
                raise InputError(tr(text, name=row.name, of=label)) from None
        raise InputError(f"{label}: {error}") from None


def section_data(doc: Any, section: SettingsSection) -> dict[str, Any]:
    """As it stands, unchecked, so that an editor can mend it."""
    if (found := find_settings(doc)) is None:
        return section.data_of(preferred(section) if _is_new(doc) else section.default)
    values = {row.field: getattr(found, row.name) for row in section.rows}
    return {field: getattr(value, "Value", value) for field, value in values.items()}


def gauges_of(doc: Any) -> dict[str, Gauge]:
    if (found := find_settings(doc)) is not None:
        return _read_catalogue(found.Catalogue)
    return preferred_gauges() if _is_new(doc) else _read_catalogue("")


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


def inline_of(doc: Any) -> tuple[dict[str, InlinePart], tuple[Taper, ...]]:
    """The catalogue's in-line parts by name, and its tapers."""
    if (found := find_settings(doc)) is not None:
        return _read_inline(found.InlineParts, found.Catalogue) if found.InlineParts else ({}, ())
    pieces = preferred_inline() if _is_new(doc) else []
    parts = {each.name: each for each in pieces if isinstance(each, InlinePart)}
    return parts, tuple(each for each in pieces if isinstance(each, Taper))


@lru_cache(maxsize=8)
def _read_inline(text: str, catalogue: str) -> tuple[dict[str, InlinePart], tuple[Taper, ...]]:
    from WaveguideRouter.files.catalogue import inline_from
    from WaveguideRouter.files.fields import Field

    try:
        top = Field(json.loads(text), "").record("", "parts tapers")
    except ValueError as error:
        raise InputError(tr("The document's catalogue is damaged: {why}", why=error)) from None
    return inline_from(top, _read_catalogue(catalogue), Path())


def part_ports_of(doc: Any) -> dict[str, list[Any]]:
    """The inlet and the outlet of each part that a solid stands for, while it has both."""
    found = find_settings(doc)
    names = json.loads(found.PartPorts) if found and found.PartPorts else {}
    ports = {part: [doc.getObject(name) for name in ends] for part, ends in names.items()}
    return {part: ends for part, ends in ports.items() if all(role_of(p) == "Port" for p in ends)}


def store_part_ports(found: Any, ports: Mapping[str, list[Any]]) -> None:
    names = {part: [port.Name for port in ends] for part, ends in ports.items()}
    assign(found, PartPorts=json.dumps(names) if names else "")


def taper_for(doc: Any, ends: Sequence[tuple[str, Gauge]]) -> Taper | None:
    """`ends` has the name and the gauge of two ports. Raises InputError if none can join them."""
    (start, first), (end, last) = ends
    if first == last:
        return None
    text = "The gauges differ: {start} is {gauge} and {end} is {other}."
    text = tr(text, start=start, gauge=first.name, end=end, other=last.name)
    try:
        shared_band(first, last)
    except InputError:
        raise InputError(
            f"{text} {tr('Their bands do not overlap, so no taper can join them.')}"
        ) from None
    try:
        return taper_between(first, last, inline_of(doc)[1])
    except InputError:
        advice = tr("Give both the same gauge, or add a taper in Catalogue and Rules.")
        raise InputError(f"{text} {advice}") from None


def gauge_named(gauges: dict[str, Gauge], name: str) -> Gauge:
    """By its WR, R or WG name. Letter case, spaces and hyphens do not matter."""
    from WaveguideRouter.files.catalogue import builtin_gauges
    from WaveguideRouter.files.gauge_names import find_gauge

    if known := find_gauge(str(name), gauges):
        return gauges[known]
    if standard := find_gauge(str(name), builtin_gauges()):
        text = "The catalogue has no gauge {name}: add it with Standard in Catalogue and Rules."
        raise InputError(tr(text, name=standard))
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
