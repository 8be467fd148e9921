"""Giving waveguides in-line parts, and making such a part of a solid."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from WaveguideRouter.document.actions.changing import Change
from WaveguideRouter.document.feature import assign, require
from WaveguideRouter.document.gathering.contents import fresh_contents
from WaveguideRouter.document.geometry.part_solids import measured
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import Port, update_port
from WaveguideRouter.document.objects.settings import (
    ensure_settings,
    exclude,
    inline_of,
    part_ports_of,
    store_inline,
    store_part_ports,
)
from WaveguideRouter.document.objects.waveguide import waveguides_at
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.files.fields import Field, plain
from WaveguideRouter.files.inline_parts import listed_parts, parts_as_text, parts_from
from WaveguideRouter.model.control import Options
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Connection


def set_parts(parts: Any, *guides: Any, time_limit: float | None = None) -> None:
    """Route the waveguides with these in-line parts, in place of those that they have.

    `parts` lists them from the first port on: each is a name, or has a `name` and a `within`.
    """
    request = SetParts(parts, guides)
    request.place(request.job.search(Options(time_limit=time_limit)))


def add_part(
    inlet: Any, outlet: Any, *, name: str | None = None, loss: float = 0.0, mass: float = 0.0,
    touchstone: Any = None,
) -> str:  # fmt: skip
    """Enter the solid between two ports in the catalogue as an in-line part. Returns its name.

    The solid is no obstacle from then on. Each waveguide that has the part shows it by a link.
    """
    for port in (inlet, outlet):
        require(Port, port)
        for guide in waveguides_at(port):
            text = "{name} ends at {port}, so that port cannot belong to an in-line part."
            raise InputError(tr(text, name=guide.Label, port=port.Label))
    contents = fresh_contents(doc := inlet.Document)
    solid = measured(*(update_port(port, contents.gauges) for port in (inlet, outlet)))
    parts, tapers = inline_of(doc)
    name = str(name or solid.instance.label)
    name = next((known for known in parts if plain(known) == plain(name)), name)
    data = {"gauge": solid.gauge.name, "length": solid.length, "size": list(solid.body)}
    data |= {"loss": loss, "mass": mass, "touchstone": touchstone and str(touchstone)}
    new = parts_from(Field({name: data}, "", "parts"), contents.gauges, Path())
    with transaction(doc, tr("Add in-line part")):
        found = ensure_settings(doc)
        store_inline(found, [*(parts | new).values(), *tapers])
        store_part_ports(found, part_ports_of(doc) | {each: [inlet, outlet] for each in new})
        exclude(solid.instance.steps[-1][0])
    return next(iter(new))


class SetParts(Change):
    def __init__(self, parts: Any, guides: Iterable[Any]) -> None:
        super().__init__(guides, tr("Set in-line parts"))
        contents = self.contents
        if not isinstance(parts, str):
            parts = parts_as_text(
                listed_parts(Field(parts, "", "parts"), inline_of(contents.doc)[0])
            )

        def changed(guide: Any) -> Connection:
            bare = contents.connection(guide.From, guide.To, name_of(guide))
            return contents.with_demands(bare, guide, parts)

        self.ask_for(changed)

    def store(self, guide: Any, connection: Connection) -> None:
        assign(guide, Parts=parts_as_text(connection.parts))
