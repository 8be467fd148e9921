"""Gauges and rules: the built-in ones, catalogue files, and the plain data that documents store."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from functools import cache
from pathlib import Path
from typing import Any

from WaveguideRouter.files import inline_parts, jsonfile, limits
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.fields import Field, plain, refuse_repeats
from WaveguideRouter.files.gauge_names import find_gauge, is_later_name
from WaveguideRouter.files.hardware import (
    flange_from,
    flange_to_data,
    hardware_rules_from,
    hardware_rules_to_data,
    loss_rules_from,
    loss_rules_to_data,
)
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.gauge import Gauge
from WaveguideRouter.model.hardware import HardwareRules, LossRules
from WaveguideRouter.model.pieces import BEND_KINDS, Bend, Inline, InlinePart, Piece, Size, Taper
from WaveguideRouter.model.problem import Rules
from WaveguideRouter.paths import RESOURCES

FORMAT = "waveguide-catalogue/1"


@dataclass(frozen=True)
class Catalogue:
    gauges: dict[str, Gauge]
    rules: Rules | None = None
    hardware: HardwareRules | None = None
    loss: LossRules | None = None
    parts: Mapping[str, InlinePart] = field(default_factory=dict)
    tapers: tuple[Taper, ...] = ()

    @property
    def inline(self) -> list[Inline]:
        return [*self.parts.values(), *self.tapers]


def builtin_gauges() -> dict[str, Gauge]:
    """The standard sizes. Their figures are nominal: confirm them with the supplier."""
    return dict(_builtin().gauges)


def beside_builtin(own: Mapping[str, Gauge]) -> dict[str, Gauge]:
    """The built-in gauges, with these added or in the place of their namesakes."""
    taken = {plain(name): name for name in own}
    gauges = {taken.get(plain(name), name): gauge for name, gauge in _builtin().gauges.items()}
    return gauges | dict(own)


def base_of(name: str, keys: Collection[str], standard: Mapping[str, Gauge]) -> Gauge | None:
    """The standard gauge from which an entry with these keys takes what it leaves out."""
    if is_later_name(name) and {"inner", "outer", "bends"} <= set(map(plain, keys)):
        return None  # the first release took it for the user's own, and it still means that
    found = find_gauge(name, standard)
    return standard[found] if found else None


def read_catalogue(path: PathLike) -> Catalogue:
    return _read(path, builtin_gauges())


def write_catalogue(
    gauges: Mapping[str, Gauge],
    path: PathLike,
    rules: Rules | None = None,
    hardware: HardwareRules | None = None,
    loss: LossRules | None = None,
    inline: Iterable[Inline] = (),
) -> None:
    data: dict[str, Any] = {"format": FORMAT}
    if rules is not None:
        data["rules"] = rules_to_data(rules)
    if hardware is not None:
        data["hardware"] = hardware_rules_to_data(hardware)
    if loss is not None:
        data["loss"] = loss_rules_to_data(loss)
    data["gauges"] = {name: gauge_to_data(gauge) for name, gauge in gauges.items()}
    jsonfile.save(path, data | inline_to_data(inline))


def inline_to_data(pieces: Iterable[Inline]) -> dict[str, Any]:
    """The keys `parts` and `tapers`, where there are any."""
    parts: dict[str, Any] = {}
    tapers: list[Any] = []
    for piece in pieces:
        if isinstance(piece, InlinePart):
            data = inline_parts.part_to_data(piece)
            if parts.setdefault(piece.name, data) != data:
                raise InputError(f"two different parts are named {piece.name!r}")
        elif isinstance(piece, Taper) and (data := inline_parts.taper_to_data(piece)) not in tapers:
            tapers.append(data)
    return {key: value for key, value in (("parts", parts), ("tapers", tapers)) if value}


def inline_from(
    top: Mapping[str, Field], gauges: Mapping[str, Gauge], folder: Path
) -> tuple[dict[str, InlinePart], tuple[Taper, ...]]:
    parts = inline_parts.parts_from(top["parts"], gauges, folder) if "parts" in top else {}
    return parts, inline_parts.tapers_from(top["tapers"], gauges) if "tapers" in top else ()


def gauge_to_data(gauge: Gauge) -> dict[str, Any]:
    data: dict[str, Any] = {
        "inner": list(gauge.inner),
        "outer": list(gauge.outer),
        "band": list(gauge.band or ()),
        "bends": [_bend_to_data(bend) for bend in gauge.all_bends],
    }
    for entry in data["bends"][len(gauge.bends) :]:
        entry["gentle"] = True
    if gauge.flange:
        data["flange"] = flange_to_data(gauge.flange)
    return data


def _bend_to_data(bend: Bend) -> dict[str, Any]:
    stock = {key: value for key in ("leg", "order") if (value := getattr(bend, key))}
    return piece_to_data(bend) | {"cost": bend.cost} | stock


def with_standard_flange(gauge: Gauge) -> Gauge:
    """A gauge without a flange gets that of the built-in gauge of its name, if there is one."""
    standard = _builtin().gauges.get(gauge.name)
    return gauge if gauge.flange or not standard else replace(gauge, flange=standard.flange)


def gauge_from_data(name: str, data: Any) -> Gauge:
    return _gauge(name, Field(data, "", name), None)


def rules_to_data(rules: Rules) -> dict[str, Any]:
    return asdict(rules)


def rules_from_data(data: Any) -> Rules:
    """Rules that are left out keep their defaults."""
    return rules_from(Field(data, "", "rules"))


def hardware_from_data(data: Any) -> HardwareRules:
    return hardware_rules_from(Field(data, "", "hardware"))


def loss_from_data(data: Any) -> LossRules:
    return loss_rules_from(Field(data, "", "loss"))


def rules_from(field: Field) -> Rules:
    values: dict[str, Any] = {}
    for key, value in field.record("", " ".join(rule.name for rule in fields(Rules))).items():
        if key == "max_bends":
            values[key] = value.count(limits.ROUTE_BENDS)
        elif key == "custom_bends":
            values[key] = value.flag()
        else:
            values[key] = value.number(0, 10 if key == "angle_tolerance" else limits.MAGNITUDE)
    return Rules(**values)


def gauges_from(field: Field, standard: Mapping[str, Gauge]) -> dict[str, Gauge]:
    """A gauge named like a standard one takes its spelling, and what it leaves out but a flange."""
    entries = field.entries(limits.GAUGES)
    refuse_repeats((entry for _, entry in entries), (plain(key).upper() for key, _ in entries))
    gauges = {}
    for key, entry in entries:
        given = [each for each, value in entry.entries() if value.value not in (None, "")]
        base = base_of(key, given, standard)
        name = base.name if base else Field(key, entry.source, entry.place).name()
        if name in gauges:
            entry.fail(f"the gauge {name} is given twice, under two of its names")
        gauges[name] = _gauge(name, entry, base)
    return gauges


def piece_to_data(piece: Piece) -> dict[str, Any]:
    more: dict[str, Any] = {}
    if isinstance(piece, InlinePart):
        more["name"] = piece.name
    elif isinstance(piece, Taper):
        more["gauges"] = [gauge.name for gauge in piece.gauges]
    elif isinstance(piece, Bend):
        more["angle"] = piece.angle
    return {"kind": piece.kind, **more, piece.SIZE: getattr(piece, piece.SIZE)}


def bend_from(field: Field, record: dict[str, Field], largest_angle: float) -> Bend:
    kind = BEND_KINDS[record["kind"].choice("kind", BEND_KINDS)]
    size = kind.SIZE
    for key in ("angle", size):
        if key not in record:
            field.fail(f"the key {key!r} is missing")
    angle = record["angle"].number(-largest_angle, largest_angle)
    cost = record["cost"].number(0, limits.COST) if "cost" in record else kind.cost
    return replace(kind(angle, cost=cost), **{size: record[size].positive()})  # type: ignore[arg-type]


@cache
def _builtin() -> Catalogue:
    return _read(RESOURCES / "gauges.json", {})


def _read(path: PathLike, standard: Mapping[str, Gauge]) -> Catalogue:
    top = jsonfile.load(path, FORMAT).record("format", "gauges rules hardware loss parts tapers")
    gauges = gauges_from(top["gauges"], standard) if "gauges" in top else {}
    return Catalogue(
        gauges,
        rules_from(top["rules"]) if "rules" in top else None,
        hardware_rules_from(top["hardware"]) if "hardware" in top else None,
        loss_rules_from(top["loss"]) if "loss" in top else None,
        *inline_from(top, {**standard, **gauges}, Path(path).parent),
    )


def _gauge(name: str, field: Field, base: Gauge | None) -> Gauge:
    record = field.record("" if base else "inner outer bends", "inner outer bends band flange")
    if base:
        usual = gauge_to_data(base)
        if "inner" in record and _section(record["inner"]) != base.inner:
            usual["band"] = []
        for key in ("inner", "outer", "bends", "band"):
            record.setdefault(key, Field(usual[key], field.source, f"{field.place}.{key}"))
    inner, outer = _section(record["inner"]), _section(record["outer"])
    if outer[0] <= inner[0] or outer[1] <= inner[1]:
        record["outer"].fail(f"must be larger than the inner size, {inner[0]:g} by {inner[1]:g}")
    bends, gentle = _catalogue_bends(record["bends"], outer)
    band = record["band"].band() if "band" in record else None
    flange = flange_from(record["flange"]) if "flange" in record else None
    for bend in (bend for bend in bends + gentle if bend.leg):
        if (flange := flange or (base.flange if base else None)) is None:
            field.fail("it has stock bends, so it needs a 'flange'")
        if bend.leg < (least := bend.half_length + flange.thickness):
            record["bends"].fail(
                f"the leg of the {bend.angle:g}° {bend.TITLE} is {bend.leg:g} mm from the flange "
                f"to the corner; it needs at least {least:.4g}"
            )
    return Gauge(name, inner, outer, bends, band, flange, gentle)


def _section(field: Field) -> tuple[float, float]:
    broad, narrow = field.pair(0.001)
    if broad < narrow:
        field.fail("the broad side must come first")
    return broad, narrow


def _catalogue_bends(field: Field, outer: Size) -> tuple[tuple[Bend, ...], tuple[Bend, ...]]:
    """The ordinary ones and the gentle ones."""
    ordinary: dict[Bend, Field] = {}
    gentle: dict[Bend, Field] = {}
    for item in field.items(limits.CATALOGUE_BENDS):
        record = item.record("kind angle", "radius length cost gentle leg order")
        is_gentle = "gentle" in record and record["gentle"].flag()
        (gentle if is_gentle else ordinary)[_catalogue_bend(item, record, outer)] = item
    for bend, item in gentle.items():
        if not any(map(bend.is_gentler, ordinary)):
            item.fail(
                "it is gentle, so it needs a tighter bend of its kind and angle that costs no "
                "more; add one, or remove this one"
            )
    return tuple(ordinary), tuple(gentle)


def _catalogue_bend(field: Field, record: dict[str, Field], outer: Size) -> Bend:
    bend = bend_from(field, record, 90)
    if abs(bend.angle) < 0.01:
        record["angle"].expected("an angle from 0.01 to 90")
    if bend.size < (least := bend.least_size(outer)):
        record[bend.SIZE].fail(f"the bend would fold into itself; it needs at least {least:g}")
    leg = record["leg"].number(0) if "leg" in record else 0.0
    return replace(bend, angle=abs(bend.angle), leg=leg, order=inline_parts.order_from(record))
