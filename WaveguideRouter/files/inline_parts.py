"""In-line parts and tapers: as catalogues list them, and as connections ask for them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from WaveguideRouter.files import limits
from WaveguideRouter.files.fields import Field, plain, quoted, refuse_repeats
from WaveguideRouter.files.gauge_names import find_gauge
from WaveguideRouter.files.two_ports import read_two_port
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.pieces import InlinePart, Taper

_SHORTEST = 0.01  # mm
_WITHIN = re.compile(r"(.+?)\s+within\s+(.*?)\s*(?:mm)?", re.IGNORECASE | re.DOTALL)


def gauge_in(field: Field, gauges: Mapping[str, Gauge]) -> Gauge:
    return gauges[find_gauge(field.name(), gauges) or field.choice("gauge", gauges)]


def parts_from(field: Field, gauges: Mapping[str, Gauge], folder: Path) -> dict[str, InlinePart]:
    """A Touchstone file is looked for in `folder`."""
    entries = field.entries(limits.CATALOGUE_PARTS) if field.value != [] else []
    names = [Field(key, entry.source, entry.place).name() for key, entry in entries]
    refuse_repeats((entry for _, entry in entries), map(plain, names))
    return {
        name: _part(name, entry, gauges, folder)
        for name, (_, entry) in zip(names, entries, strict=True)
    }


def tapers_from(field: Field, gauges: Mapping[str, Gauge]) -> tuple[Taper, ...]:
    tapers = []
    for item in field.items(limits.CATALOGUE_PARTS):
        record = item.record("gauges length", "order")
        pair = [gauge_in(each, gauges) for each in record["gauges"].items(limits.GAUGES)]
        if len(pair) != 2 or pair[0].name == pair[1].name:
            record["gauges"].expected("the names of two different gauges")
        length, order = record["length"].number(_SHORTEST), order_from(record)
        tapers.append(Taper(gauges=(pair[0], pair[1]), length=length, order=order))
    return tuple(tapers)


def order_from(record: Mapping[str, Field]) -> str:
    """An order number may well be written as a number."""
    if (field := record.get("order")) is None:
        return ""
    is_whole = isinstance(field.value, int | float) and not isinstance(field.value, bool)
    return f"{field.value:.15g}" if is_whole else field.name()


def part_to_data(part: InlinePart) -> dict[str, Any]:
    data = {"gauge": part.gauge, "length": part.length, "size": list(part.body), "loss": part.loss}
    more = {"mass": part.mass, "order": part.order, "s_parameters": [*map(list, part.s_parameters)]}
    return data | {key: value for key, value in more.items() if value}


def taper_to_data(taper: Taper) -> dict[str, Any]:
    data = {"gauges": [gauge.name for gauge in taper.gauges], "length": taper.length}
    return data | ({"order": taper.order} if taper.order else {})


def listed_parts(field: Field, parts: Mapping[str, InlinePart]) -> tuple[InlinePart, ...]:
    """Those of one connection. Each is a name, or has a `name` and perhaps a `within`."""
    found = []
    for item in field.items(limits.CONNECTION_PARTS):
        record = {"name": item} if isinstance(item.value, str) else item.record("name", "within")
        if not parts:
            record["name"].fail(f"there is no part {quoted(record['name'].name())}: none is listed")
        within = record["within"].number(0) if "within" in record else None
        found.append(replace(parts[record["name"].choice("part", parts)], within=within))
    return tuple(found)


def listed_to_data(parts: Iterable[InlinePart]) -> list[dict[str, Any]]:
    return [{"name": p.name} | ({} if p.within is None else {"within": p.within}) for p in parts]


def parts_in_text(text: str, parts: Mapping[str, InlinePart]) -> tuple[InlinePart, ...]:
    """Read a cell or a property, such as "Isolator within 80; Coupler"."""
    entries: list[dict[str, Any]] = []
    for entry in filter(None, map(str.strip, re.split("[;\n]", text))):
        found = None if entry in parts else _WITHIN.fullmatch(entry)
        if found and not re.fullmatch(r"\d+(\.\d*|,\d{1,2})?", found[2]):
            raise InputError(f"after 'within' comes a distance in mm, not {quoted(found[2])}")
        within = {"within": float(found[2].replace(",", "."))} if found else {}
        entries.append({"name": found[1] if found else entry} | within)
    try:
        return listed_parts(Field(entries, ""), parts)
    except InputError as error:  # its place in the list would mean nothing here
        raise InputError(re.sub(r"^\[.*?\]\.name: ", "", str(error))) from None


def parts_as_text(parts: Iterable[InlinePart]) -> str:
    return "; ".join(
        p.name + ("" if p.within is None else f" within {p.within:.10g}") for p in parts
    )


def _part(name: str, field: Field, gauges: Mapping[str, Gauge], folder: Path) -> InlinePart:
    record = field.record("gauge length size", "loss mass order touchstone s_parameters")
    if ";" in name:
        field.fail("the name of a part cannot contain ';', which separates parts in lists")
    rows: tuple[tuple[float, ...], ...] = ()
    if file := record.get("touchstone"):
        try:
            rows = read_two_port(folder / file.name().replace("\\", "/"))
        except InputError as error:
            file.fail(str(error))
    elif listed := record.get("s_parameters"):
        rows = tuple(tuple(row.numbers(9)) for row in listed.items(limits.FREQUENCIES))
        if any(row[0] >= later[0] for row, later in pairwise(rows)):
            listed.fail("the frequencies must rise")
    figures: dict[str, Any] = {k: record[k].number(0) for k in ("loss", "mass") if k in record}
    return InlinePart(
        name=name,
        gauge=gauge_in(record["gauge"], gauges).name,
        length=record["length"].number(_SHORTEST),
        body=record["size"].pair(_SHORTEST),
        order=order_from(record),
        s_parameters=rows,
        **figures,
    )
