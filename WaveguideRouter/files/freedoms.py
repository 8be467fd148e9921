"""What a problem file allows a layout to do: its movable units, and their distances."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from WaveguideRouter.files import limits
from WaveguideRouter.files.fields import Field, items_of
from WaveguideRouter.files.outlines import flat_outline
from WaveguideRouter.model.problem import Movable, UnitDistance


def movable_from(field: Field, name: str, components: Collection[str]) -> Movable:
    record = {} if field.value is True else field.record("", "zone turns with grid insert")
    turns = (item.number(-360, 360) for item in items_of(record, "turns", limits.TURNS))
    tied = items_of(record, "with", limits.COMPONENTS)
    if "insert" in record and "grid" not in record:
        field.fail("it has an 'insert', but the key 'grid' is missing")
    return Movable(
        name,
        flat_outline(record["zone"]) if "zone" in record else (),
        tuple(turns) or Movable.turns,
        tuple(item.choice("component", components) for item in tied),
        record["grid"].number(0) if "grid" in record else 0.0,
        record["insert"].point() if "insert" in record else None,
    )


def movable_to_data(movable: Movable) -> dict[str, Any]:
    data = {"zone": list(movable.zone), "turns": list(movable.turns), "with": list(movable.along)}
    data |= {"grid": movable.grid, "insert": movable.insert}  # type: ignore[dict-item]
    return {key: value for key, value in data.items() if value}


def distance_from(field: Field, components: Collection[str]) -> UnitDistance:
    record = field.record("units", "least most")
    names = [each.choice("component", components) for each in items_of(record, "units", 2)]
    if len(set(names)) != 2:
        record["units"].expected("the names of two different components")
    least = record["least"].number(0) if "least" in record else 0.0
    most = record["most"].number(max(least, 0.001)) if "most" in record else None
    if len(record) == 1:
        field.fail("it needs a 'least' or a 'most'")
    return UnitDistance((names[0], names[1]), least, most)


def distance_to_data(distance: UnitDistance) -> dict[str, Any]:
    data = {"units": list(distance.units), "least": distance.least}
    return data | ({"most": distance.most} if distance.most else {})
