"""Editing, importing and exporting the catalogue and the rules that a document stores."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from WaveguideRouter.document.actions.figures import band_warnings
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import (
    ensure_settings,
    gauges_of,
    inline_of,
    part_ports_of,
    rules_of,
    section_data,
    store_gauges,
    store_inline,
    store_part_ports,
    store_section,
)
from WaveguideRouter.document.objects.waveguide import Waveguide, route_of, set_route
from WaveguideRouter.document.sections import LOSS, SECTIONS, SettingsSection
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.files import catalogue, jsonfile
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.fields import Field, plain
from WaveguideRouter.files.gauge_names import find_gauge
from WaveguideRouter.files.inline_parts import part_to_data, taper_to_data
from WaveguideRouter.files.limits import CATALOGUE_PARTS
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import Inline

Data = dict[str, Any]


@dataclass
class CatalogueDraft:
    """A catalogue and its rules as plain data, spelt as in files. It may be wrong until checked."""

    gauges: dict[str, Data]
    sections: dict[str, Data]
    parts: dict[str, Data]
    tapers: list[Data]

    @staticmethod
    def of(doc: Any) -> CatalogueDraft:
        parts, tapers = inline_of(doc)
        return CatalogueDraft(
            {name: catalogue.gauge_to_data(gauge) for name, gauge in gauges_of(doc).items()},
            {section.key: section_data(doc, section) for section in SECTIONS},
            {name: part_to_data(part) for name, part in parts.items()},
            [taper_to_data(taper) for taper in tapers],
        )

    def spelling(self, name: str) -> str | None:
        return find_gauge(name, self.gauges)

    def namesake(self, name: str) -> str | None:
        """As `spelling`, but R120 is not taken for WR75."""
        return next((known for known in self.gauges if plain(known) == plain(name)), None)

    def edit(self, gauges: Any, sections: Mapping[str, Any]) -> None:
        for written, change in _entries(gauges, "gauges").items():
            keys = _entries(change, written)
            base = catalogue.base_of(written, keys, catalogue.builtin_gauges())
            name = self.spelling(written) if base else self.namesake(written)
            if change is None:
                if name is None:
                    raise InputError(tr("The catalogue has no gauge {name}.", name=written))
                del self.gauges[name]
                continue
            old = self.gauges[name] if name else catalogue.gauge_to_data(base) if base else {}
            self.gauges[name or (base.name if base else written)] = old | keys
        for key, change in sections.items():
            known = Field(key, "").choice("keyword", list(self.sections))
            section = next(each for each in SECTIONS if each.key == known)
            self.sections[known] = section.changed(self.sections[known], _entries(change, key))

    def edit_inline(self, parts: Any, tapers: Any) -> None:
        for written, change in _entries(parts, "parts").items():
            name = next((known for known in self.parts if plain(known) == plain(written)), written)
            if change is None and self.parts.pop(name, None) is None:
                raise InputError(tr("The catalogue has no part {name}.", name=written))
            if change is not None:
                self.parts[name] = self.parts.get(name, {}) | _entries(change, written)
        if tapers is not None:
            self.tapers = [
                item.value for item in Field(tapers, "", "tapers").items(CATALOGUE_PARTS)
            ]

    def take_file(self, path: PathLike) -> None:
        """Its gauges are added or take the place of their namesakes. Other values stay."""
        read = catalogue.read_catalogue(path)
        for name, gauge in read.gauges.items():
            self.gauges[self.namesake(name) or name] = catalogue.gauge_to_data(gauge)
        for key, values in sections_in(path).items():
            self.sections[key] |= values
        # A document from an earlier release may lack the gauges of the parts.
        needed = [part.gauge for part in read.parts.values()]
        needed += [gauge.name for taper in read.tapers for gauge in taper.gauges]
        self.edit({name: {} for name in needed if not self.spelling(name)}, {})
        blank = dict.fromkeys(("mass", "order", "s_parameters"))
        self.edit_inline({name: blank | part_to_data(p) for name, p in read.parts.items()}, None)
        pairs = [{gauge.name for gauge in taper.gauges} for taper in read.tapers]
        self.tapers = [each for each in self.tapers if set(each["gauges"]) not in pairs]
        self.tapers += map(taper_to_data, read.tapers)

    def checked_inline(self, gauges: Mapping[str, Gauge]) -> list[Inline]:
        top = Field({"parts": self.parts, "tapers": self.tapers}, "").record("", "parts tapers")
        parts, tapers = catalogue.inline_from(top, gauges, Path())
        return [*parts.values(), *tapers]

    def checked(self) -> tuple[dict[str, Gauge], dict[SettingsSection, Any]]:
        """Raises InputError for whatever a catalogue file may not hold."""
        if not self.gauges:
            raise InputError(tr("A catalogue needs at least one gauge."))
        gauges = catalogue.gauges_from(Field(self.gauges, ""), {})
        self.checked_inline(gauges)
        return gauges, {each: each.checked(self.sections[each.key]) for each in SECTIONS}

    def band_warnings(self, used: Iterable[str]) -> list[str]:
        """Raises InputError for a frequency that one of the gauges in use does not carry."""
        gauges, values = self.checked()
        names = filter(None, map(self.spelling, dict.fromkeys(used)))
        own, rules = [gauges[name] for name in names], values[LOSS]
        warnings = band_warnings(own, replace(rules, band=None))
        try:
            return band_warnings(own, rules)
        except InputError as error:  # the waveguides of that gauge may have bands of their own
            return [*warnings, str(error)]

    def save(self, path: PathLike) -> None:
        gauges, values = self.checked()
        sections = {each.key: values[each] for each in values}
        catalogue.write_catalogue(gauges, path, inline=self.checked_inline(gauges), **sections)

    def changes_since(self, old: CatalogueDraft) -> Data:
        """The keywords with which `edit_catalogue` makes this of the old one."""
        gauges: Data = {name: None for name in old.gauges if name not in self.gauges}
        for name, data in self.gauges.items():
            if name not in old.gauges:
                gauges[name] = {"flange": None} | data
            elif change := _difference(old.gauges[name], data):
                gauges[name] = change
        changes = {key: _difference(old.sections[key], new) for key, new in self.sections.items()}
        for each in SECTIONS:
            new, change = self.sections[each.key], changes[each.key]
            change |= {key: new[key] for key in sorted(each.keys_for(change)) if new.get(key)}
        parts: Data = {name: None for name in old.parts if name not in self.parts}
        for name, data in self.parts.items():
            if change := _difference(old.parts.get(name, {}), data):
                parts[name] = change
        found = {k: v for k, v in {"gauges": gauges, "parts": parts, **changes}.items() if v}
        return found | ({"tapers": self.tapers} if self.tapers != old.tapers else {})


def edit_catalogue(
    doc: Any, *, gauges: Any = None, parts: Any = None, tapers: Any = None, **sections: Any
) -> None:
    """Change the document's catalogue, `rules`, `hardware` and `loss`, spelt as in catalogue files.

    Only the keys that are given change. A gauge or a part that is None is removed, and `tapers`
    replaces the whole list. Waveguides follow, or are marked as out of date.
    """
    draft = CatalogueDraft.of(doc)
    draft.edit(gauges, sections)
    draft.edit_inline(parts, tapers)
    _commit(doc, draft, tr("Edit catalogue and rules"))


def import_catalogue(doc: Any, path: PathLike) -> None:
    """Take the gauges and rules of a catalogue file. Those that it leaves out stay as they are."""
    draft = CatalogueDraft.of(doc)
    draft.take_file(path)
    _commit(doc, draft, tr("Import catalogue"))


def export_catalogue(doc: Any, path: PathLike) -> None:
    """Write the document's gauges and rules as a catalogue file."""
    CatalogueDraft.of(doc).save(path)


def sections_in(path: PathLike) -> dict[str, Data]:
    """Only the settings that the file gives, without the defaults that its reader fills in."""
    read = catalogue.read_catalogue(path)
    top = {plain(key): field for key, field in jsonfile.load(path, catalogue.FORMAT).entries()}
    found = {}
    for section in SECTIONS:
        if (value := getattr(read, section.key)) is not None:
            entries = top[section.key].entries()
            given = {plain(key) for key, field in entries if field.value not in (None, "")}
            data, given = section.data_of(value), set(map(plain, section.keys_for(given)))
            found[section.key] = {key: data[key] for key in data if plain(key) in given}
    return found


def _commit(doc: Any, draft: CatalogueDraft, step: str) -> None:
    gauges, values = draft.checked()
    draft.band_warnings(port.Gauge for port in Port.all_in(doc))
    with transaction(doc, step):
        found = ensure_settings(doc)
        store_gauges(found, gauges)
        store_inline(found, draft.checked_inline(gauges))
        store_part_ports(found, {n: p for n, p in part_ports_of(doc).items() if n in draft.parts})
        for section, value in values.items():
            store_section(found, section, value)
        _reprice(doc, gauges)


def _reprice(doc: Any, gauges: Mapping[str, Gauge]) -> None:
    """A stored route carries the costs of its bends, which the catalogue may have changed."""
    for guide in Waveguide.all_in(doc):
        route, gauge = route_of(guide), gauges.get(guide.Gauge)
        if route is not None and gauge is not None:
            sides = (gauges.get(each.name, each) for each in route.gauges(gauge))
            bends = tuple(side.priced(bend) for bend, side in zip(route.bends, sides, strict=False))
            if bends != route.bends:
                set_route(guide, replace(route, bends=bends), gauge, rules_of(doc))
                guide.Stamp = ""  # so the recompute that ends this step checks it


def _entries(data: Any, place: str) -> Data:
    if data is None:
        return {}
    if not isinstance(data, Mapping) or not all(isinstance(key, str) for key in data):
        raise InputError(tr("{name} must be a dictionary with names as keys.", name=place))
    return dict(data)


def _difference(old: Data, new: Data) -> Data:
    return {key: new.get(key) for key in old | new if new.get(key) != old.get(key)}
