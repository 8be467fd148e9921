"""The list from which the property editor changes the gauge of both ends of a waveguide.

A port's own `Gauge` stays a text, since macros may give it any spelling of a name.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from WaveguideRouter.document.feature import Property, assign, role_of
from WaveguideRouter.document.objects.settings import gauge_named, gauges_of, taper_for
from WaveguideRouter.model.errors import InputError

GAUGE_CHOICE = Property("GaugeChoice", "Enumeration", "The gauge of a waveguide and both its ports")
_filling: set[str] = set()  # the objects whose list is being changed here, and not by the user


def joined_ports(obj: Any) -> list[Any]:
    """Those that share their gauge with this port or waveguide. A taper parts two ports."""
    guides = [obj] if role_of(obj) == "Waveguide" else _guides_at(obj)
    ends = [port for g in guides if not _is_tapered(g) for port in (g.From, g.To)]
    ends += [obj.From] if role_of(obj) == "Waveguide" else []
    return [each for each in dict.fromkeys((obj, *ends)) if role_of(each) == "Port"]


def offer_gauges(obj: Any) -> None:
    """Fill the list from the catalogue. A waveguide shows the gauge of its first port."""
    if not hasattr(obj, GAUGE_CHOICE.name):
        return
    port = obj if role_of(obj) == "Port" else obj.From
    present, names = port.Gauge if role_of(port) == "Port" else obj.Gauge, []
    with suppress(InputError, ImportError):  # its Message says what is wrong
        gauges = gauges_of(obj.Document)
        names = list(gauges)
        present = present and gauge_named(gauges, present).name
    names += [present] * (present not in names)
    _filling.add(obj.FullName)
    try:
        if obj.getEnumerationsOfProperty(GAUGE_CHOICE.name) != names:
            obj.GaugeChoice = names
        assign(obj, GaugeChoice=present)
    finally:
        _filling.discard(obj.FullName)


def offer_gauges_at(port: Any) -> None:
    for obj in (port, *_guides_at(port)):
        offer_gauges(obj)


def take_choice(obj: Any) -> None:
    if obj.FullName not in _filling and (chosen := obj.GaugeChoice):
        for port in joined_ports(obj):
            assign(port, Gauge=chosen)


def _is_tapered(guide: Any) -> bool:
    with suppress(InputError, ImportError):
        gauges, ports = gauges_of(guide.Document), filter(None, (guide.From, guide.To))
        ends = [(port.Label, gauge_named(gauges, port.Gauge)) for port in ports]
        return len(ends) == 2 and taper_for(guide.Document, ends) is not None
    return False


def _guides_at(port: Any) -> list[Any]:
    return [obj for obj in dict.fromkeys(port.InList) if role_of(obj) == "Waveguide"]
