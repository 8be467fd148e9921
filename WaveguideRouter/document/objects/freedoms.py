"""What a layout may change in a document: its movable units, its swaps, and its distances."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from WaveguideRouter.document.feature import assign, require, role_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import ensure_settings, find_settings
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError

Entry = dict[str, Any]  # with the keys of a problem file, but with objects in place of names


@dataclass(frozen=True)
class Freedoms:
    units: dict[Any, Entry] = field(default_factory=dict)
    swaps: dict[str, list[Any]] = field(default_factory=dict)  # of ports
    distances: list[Entry] = field(default_factory=list)

    @staticmethod
    def of(doc: Any) -> Freedoms:
        """What refers to an object that has been deleted is left out."""
        swaps: dict[str, list[Any]] = {}
        for port in (port for port in Port.all_in(doc) if port.Swap.strip()):
            swaps.setdefault(port.Swap.strip(), []).append(port)
        if (found := find_settings(doc)) is None or not found.Freedoms:
            return Freedoms(swaps=swaps)
        known = {obj.Name: obj for obj in found.FreedomObjects if obj}
        try:
            data = json.loads(found.Freedoms)
            units = {
                known[name]: _resolved(entry, known)
                for name, entry in data["units"].items()
                if name in known
                and (not isinstance(entry.get("zone"), str) or entry["zone"] in known)
            }
            kept = (each for each in data["distances"] if known.keys() >= {*each["units"]})
            return Freedoms(units, swaps, [_resolved(each, known) for each in kept])
        except (ValueError, LookupError, AttributeError, TypeError) as error:
            raise InputError(
                tr("The document's movable units are damaged: {why}", why=error)
            ) from None

    def store(self, doc: Any) -> None:
        """Needs a transaction."""
        objects: dict[Any, None] = dict.fromkeys(self.units)

        def named(value: Any) -> Any:
            if not hasattr(value, "Document"):
                return [*map(float, value)]  # a vector
            objects[value] = None
            return value.Name

        data = {"units": {o.Name: e for o, e in self.units.items()}, "distances": self.distances}
        text = json.dumps(data, default=named) if self.units or self.distances else ""
        assign(ensure_settings(doc), Freedoms=text, FreedomObjects=[*objects])
        groups = {port: name for name, ports in self.swaps.items() for port in ports}
        for port in Port.all_in(doc):
            assign(port, Swap=groups.get(port, ""))


def set_freedoms(doc: Any, *, units: Any = None, swaps: Any = None, distances: Any = None) -> None:
    """Say what `optimise_layout` may change. Each argument that is given replaces what was set."""
    freedoms = Freedoms.of(doc)
    if units is not None:
        listed = (
            units.items()
            if isinstance(units, Mapping)
            else ((u, None) for u in _list(units, "units"))
        )
        entries = {_unit(doc, obj): _movable(doc, obj, entry) for obj, entry in listed}
        freedoms = replace(freedoms, units=entries)
    if swaps is not None:
        if not isinstance(swaps, Mapping):
            raise InputError(tr("Give the swaps as a dictionary of names and lists of ports."))
        groups = {str(name): _list(ports, str(name)) for name, ports in swaps.items()}
        for port in (port for ports in groups.values() for port in ports):
            require(Port, port)
        freedoms = replace(freedoms, swaps=groups)
    if distances is not None:
        rules = [_distance(doc, each) for each in _list(distances, "distances")]
        freedoms = replace(freedoms, distances=rules)
    with transaction(doc, tr("Set what may move")):
        freedoms.store(doc)


def _resolved(entry: Entry, known: Mapping[str, Any]) -> Entry:
    lists = {k: [known[n] for n in entry[k] if n in known] for k in ("with", "units") if k in entry}
    return entry | lists | ({"zone": known[z]} if isinstance(z := entry.get("zone"), str) else {})


def _list(values: Any, name: str) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(tr("Give {name} as a list.", name=name))
    return list(values)


def _unit(doc: Any, obj: Any) -> Any:
    if getattr(obj, "Document", None) != doc or role_of(obj) or not hasattr(obj, "Placement"):
        name = getattr(obj, "Label", repr(obj))
        raise InputError(tr("{name} is no equipment of this document.", name=name))
    return obj


def _movable(doc: Any, obj: Any, entry: Any) -> Entry:
    from WaveguideRouter.files.fields import Field
    from WaveguideRouter.files.freedoms import movable_from, movable_to_data

    record = Field(entry or {}, "", _unit(doc, obj).Label).record("", "zone turns with grid insert")
    values = {key: each.value for key, each in record.items()}
    objects = {"with": [_unit(doc, each) for each in _list(values.pop("with", ()), "with")]}
    if hasattr(values.get("zone"), "Document"):
        objects["zone"] = _unit(doc, values.pop("zone"))
    plain = json.loads(json.dumps(values, default=_listed))
    checked = movable_to_data(movable_from(Field(plain, "", obj.Label), "", ()))
    return checked | {key: value for key, value in objects.items() if value}


def _listed(value: Any) -> Any:
    return list(value) if hasattr(value, "__getitem__") else repr(value)


def _distance(doc: Any, entry: Any) -> Entry:
    from WaveguideRouter.files.fields import Field
    from WaveguideRouter.files.freedoms import distance_from, distance_to_data

    record = Field(entry, "", "distances").record("units", "least most")
    objects = [_unit(doc, each) for each in _list(record["units"].value, "units")]
    names = [each.Name for each in objects]
    data = {key: each.value for key, each in record.items()} | {"units": names}
    return distance_to_data(distance_from(Field(data, "", "distances"), names)) | {"units": objects}
