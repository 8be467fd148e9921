"""Hardware and loss settings, and placed hardware, as the plain data of files and documents."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import asdict, fields
from typing import Any

from WaveguideRouter.files import limits
from WaveguideRouter.files.fields import (
    Field,
    items_of,
    plain,
    pose_from,
    pose_to_data,
    refuse_repeats,
)
from WaveguideRouter.model.frames import vector
from WaveguideRouter.model.gauge import Flange
from WaveguideRouter.model.hardware import (
    ALUMINIUM_6061,
    MATERIALS,
    Box,
    Bracket,
    Fitting,
    Hardware,
    HardwareRules,
    Hold,
    LossRules,
    Material,
)

_LEAST = {"max_part": 10, "max_span": 10, "bracket_width": 0.1, "bracket_thickness": 0.1}
_SYMBOLS = {"al": "aluminium", "cu": "copper", "ag": "silver"}
_ALLOY = re.compile("(aluminium|al|aa|enaw)?(alloy)?6061(t6)?(aluminium)?")
_PER_GUIDE, _PER_BRACKET = 10_000, 500


def hardware_rules_from(field: Field, flanged: bool = False) -> HardwareRules:
    """`flanged` is the default for flanges. Brackets come with flanges unless they are refused."""
    values: dict[str, Any] = {}
    for key, value in field.record("", " ".join(f.name for f in fields(HardwareRules))).items():
        is_switch = key in ("flanges", "brackets", "access")
        values[key] = value.flag() if is_switch else value.number(_LEAST.get(key, 0))
    values.setdefault("brackets", values.setdefault("flanges", flanged))
    return HardwareRules(**values)


def hardware_rules_to_data(rules: HardwareRules) -> dict[str, Any]:
    return asdict(rules)


def loss_rules_from(field: Field) -> LossRules:
    values: dict[str, Any] = {}
    for key, value in field.record("", " ".join(f.name for f in fields(LossRules))).items():
        if key == "material":
            values[key] = material_from(value)
        elif key == "band":
            values[key] = value.band()
        elif key == "return_loss":
            values[key] = value.number(0, limits.RETURN_LOSS) or None
        elif key == "minimise":
            values[key] = value.flag()
        else:
            values[key] = value.positive() if key == "frequency" else value.number(0, 1000)
    return LossRules(**values)


def loss_rules_to_data(rules: LossRules) -> dict[str, Any]:
    data = {key: value for key, value in asdict(rules).items() if value is not None}
    if MATERIALS.get(rules.material.name) == rules.material:
        data["material"] = rules.material.name
    else:
        data["material"] = {k: value for k, value in data["material"].items() if value is not None}
    if rules.temperature_difference == LossRules.temperature_difference:
        del data["temperature_difference"]
    return data


def material_named(written: str) -> Material | None:
    key = plain(written).replace("aluminum", "aluminium")
    if _ALLOY.fullmatch(key):
        return ALUMINIUM_6061
    return next((m for m in MATERIALS.values() if plain(m.name) == _SYMBOLS.get(key, key)), None)


def material_from(field: Field) -> Material:
    """A built-in one by name, or the user's own figures."""
    if isinstance(field.value, str) or field.value == 6061:
        return material_named(field.name()) or MATERIALS[field.choice("material", MATERIALS)]
    record = field.record("name resistivity density", "modulus expansion")
    resistivity, density = (
        record["resistivity"].number(1e-12, 1e-3),
        record["density"].number(0, 30),
    )
    modulus = record["modulus"].number(0.001, 2000) if "modulus" in record else None
    expansion = record["expansion"].number(0, 1000) if "expansion" in record else None
    return Material(record["name"].name(), resistivity, density, modulus, expansion)


def flange_from(field: Field) -> Flange:
    record = field.record("size thickness", "name holes hole_diameter")
    holes = tuple(hole.pair(0) for hole in items_of(record, "holes", 100))
    if holes and "hole_diameter" not in record:
        field.fail("the key 'hole_diameter' is missing")
    return Flange(
        record["name"].text() if "name" in record else "",
        record["size"].pair(0.001),
        record["thickness"].positive(),
        holes,
        record["hole_diameter"].number(0) if "hole_diameter" in record else 0.0,
    )


def flange_to_data(flange: Flange) -> dict[str, Any]:
    holes = [list(hole) for hole in flange.holes]
    return asdict(flange) | {"size": list(flange.size), "holes": holes}


def hardware_from(field: Field, names: Collection[str] | None = None) -> Hardware:
    """`names` are those of the connections, where they are known."""

    def name_of(name: Field) -> str:
        return name.name() if names is None else name.choice("connection", names)

    record = field.record("", "waveguides brackets order", foreign=True)
    items = items_of(record, "waveguides", limits.CONNECTIONS)
    fittings = []
    for item in items:
        own = item.record("name", "flange joints unsupported faults", foreign=True)
        if "flange" not in own and items_of(own, "joints", _PER_GUIDE):
            item.fail("it has joints, but the key 'flange' is missing")
        fittings.append(
            Fitting(
                name_of(own["name"]),
                flange_from(own["flange"]) if "flange" in own else None,
                tuple(joint.number() for joint in items_of(own, "joints", _PER_GUIDE)),
                tuple(span.pair(0) for span in items_of(own, "unsupported", _PER_GUIDE)),
                tuple(fault.text() for fault in items_of(own, "faults", _PER_GUIDE)),
            )
        )
    refuse_repeats(items, (fitting.name for fitting in fittings))
    brackets = []
    for item in items_of(record, "brackets", limits.VALUES):
        own = item.record("wall holds boxes", foreign=True)
        holds = [hold.record("name at", foreign=True) for hold in own["holds"].items(_PER_BRACKET)]
        boxes = tuple(map(_box, own["boxes"].items(_PER_BRACKET)))
        if not holds or not boxes:
            item.fail("a bracket needs at least one hold and one box")
        held = tuple(Hold(name_of(hold["name"]), hold["at"].number()) for hold in holds)
        brackets.append(Bracket(own["wall"].name(), held, boxes))
    steps = items_of(record, "order", limits.CONNECTIONS)
    order = tuple(map(name_of, steps))
    refuse_repeats(steps, order)
    return Hardware(tuple(fittings), tuple(brackets), "brackets" in record, order)


def hardware_to_data(hardware: Hardware) -> dict[str, Any]:
    data: dict[str, Any] = {"waveguides": [_fitting_to_data(f) for f in hardware.fittings]}
    if hardware.bracketed or hardware.brackets:
        data["brackets"] = [
            {
                "wall": bracket.wall,
                "holds": [{"name": hold.guide, "at": hold.at} for hold in bracket.holds],
                "boxes": [pose_to_data(box.pose) | {"size": box.size} for box in bracket.boxes],
            }
            for bracket in hardware.brackets
        ]
    if hardware.order:
        data["order"] = list(hardware.order)
    return data


def _box(field: Field) -> Box:
    record = field.record("point direction broad size", foreign=True)
    return Box(pose_from(record), vector(record["size"].numbers(3, 0.01)))


def _fitting_to_data(fitting: Fitting) -> dict[str, Any]:
    data = {
        "name": fitting.name,
        "flange": fitting.flange and flange_to_data(fitting.flange),
        "joints": list(fitting.joints),
        "unsupported": [list(span) for span in fitting.unsupported],
        "faults": list(fitting.faults),
    }
    return {key: value for key, value in data.items() if value}
