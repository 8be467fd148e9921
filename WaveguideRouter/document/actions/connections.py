"""Connections: waveguides that have no route yet, made one by one or from a list."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from WaveguideRouter.document.actions import refusals
from WaveguideRouter.document.feature import assign, filing_at_once, require
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import gauge_named, gauges_of, inline_of, taper_for
from WaveguideRouter.document.objects.waveguide import (
    Waveguide,
    create_waveguide,
    group_of,
    waveguides_at,
)
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model import problem
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.inline_rules import refuse_misfits
from WaveguideRouter.model.problem import Connection

if TYPE_CHECKING:
    from WaveguideRouter.files.disk import PathLike
    from WaveguideRouter.files.lists import ConnectionRow


def connect(start: Any, end: Any, *, label: str | None = None) -> Any:
    """Join two ports by a waveguide that shows as a thin line until it is routed."""
    if guide := waveguide_between(start, end):
        raise InputError(tr("{name} joins these ports already.", name=guide.Label))
    _bare_connection(start, end)
    with transaction(start.Document, tr("Connect ports")):
        return create_waveguide(start, end, label)


def waveguide_between(start: Any, end: Any) -> Any | None:
    """Raises InputError unless these are two ports that no other waveguide has taken."""
    require(Port, start)
    require(Port, end)
    if end.Document != start.Document:
        raise InputError(tr("The ports are in different documents."))
    if start == end:
        raise InputError(tr("A waveguide needs two different ports."))
    return waveguide_joining([start, end])


def waveguide_joining(ports: list[Any]) -> Any | None:
    """Raises InputError if a waveguide leads from one of them to any other port."""
    for port in ports:
        for guide in waveguides_at(port):
            if guide.From and guide.To:
                if {guide.From, guide.To} == set(ports):
                    return guide
                raise refusals.taken(port, guide)
    return None


def import_connections(doc: Any, path: PathLike, *, encoding: str | None = None) -> list[Any]:
    """Add the waveguides of a CSV or XLSX list, and update those that have a listed name."""
    from WaveguideRouter.files.inline_parts import parts_as_text
    from WaveguideRouter.files.lists import ListError, read_connections

    ports = {name_of(port): port for port in Port.all_in(doc)}
    if not ports:
        raise InputError(tr("A connection list names ports: add or import the ports first."))
    guides = {name_of(guide): guide for guide in Waveguide.all_in(doc)}
    in_use = {
        name_of(port): name
        for name, guide in guides.items()
        if guide.From and guide.To
        for port in (guide.From, guide.To)
    }
    gauges, parts = gauges_of(doc), inline_of(doc)[0]
    rows = read_connections(path, ports, gauges, in_use=in_use, encoding=encoding, parts=parts)
    if not rows:
        raise InputError(tr("{path} lists no connections.", path=path))
    labels, errors = {obj.Label for obj in doc.Objects} - set(guides), []
    for row in rows:
        try:
            _vet(row, ports[row.start], ports[row.end], guides.get(row.name), labels)
        except InputError as error:
            errors.append((row.row, str(error)))
    if errors:
        raise ListError(path, errors)
    tolerances = {
        row.group: row.tolerance for row in rows if row.group and row.tolerance is not None
    }
    with transaction(doc, tr("Import connections")), filing_at_once(doc):
        for row in rows:
            start, end = ports[row.start], ports[row.end]
            if row.name not in guides:
                guides[row.name] = create_waveguide(start, end, row.name, len(rows))
            guide = guides[row.name]
            # The order of its parts is from the first port.
            if {guide.From, guide.To} != {start, end} or (row.parts and guide.From != start):
                guide.From, guide.To = start, end
            if row.parts is not None:
                assign(guide, Parts=parts_as_text(row.parts))
            usual = tolerances.get(row.group or "", Connection.length_tolerance)
            assign(
                guide,
                LengthGroup=row.group or "",
                SetLength=row.length or 0.0,
                LengthTolerance=usual if row.tolerance is None else row.tolerance,
            )
    return [guides[row.name] for row in rows]


def export_connections(doc: Any, path: PathLike) -> None:
    """Write every waveguide's name, ports, gauge, group, set length and parts as CSV or XLSX."""
    from WaveguideRouter.files.inline_parts import parts_in_text
    from WaveguideRouter.files.lists import ConnectionRow, write_connections

    rows = []
    for guide in Waveguide.all_in(doc):
        if not Port.describes(guide.From) or not Port.describes(guide.To):
            raise InputError(tr("{name} has lost a port.", name=guide.Label))
        ends, tolerance = (name_of(guide.From), name_of(guide.To)), guide.LengthTolerance.Value
        matching = group_of(guide), guide.SetLength.Value or None
        stated = None if tolerance == Connection.length_tolerance else tolerance
        try:
            parts = parts_in_text(guide.Parts, inline_of(doc)[0])
        except InputError as error:
            raise InputError(f"{guide.Label}: {error}") from None
        rows.append(
            ConnectionRow(name_of(guide), *ends, guide.From.Gauge, *matching, stated, parts)
        )
    write_connections(rows, path)


def _vet(row: ConnectionRow, start: Any, end: Any, guide: Any | None, labels: set[str]) -> None:
    if row.name in labels:
        raise InputError(tr("another object is named {name} already", name=row.name))
    if guide and guide.Locked and {guide.From, guide.To} != {start, end}:
        raise InputError(tr("{name} is locked, so its ports cannot change", name=row.name))
    connection = _bare_connection(start, end)
    if row.gauge not in (None, *(names := [gauge.name for gauge in connection.gauges])):
        text = "its ports are {gauge}, not {listed}"
        raise InputError(tr(text, gauge=" and ".join(names), listed=row.gauge))
    refuse_misfits(replace(connection, parts=row.parts or ()))


def _bare_connection(start: Any, end: Any) -> Connection:
    """With only its gauges. Raises InputError if they differ and no taper joins them."""
    gauges, nowhere = gauges_of(start.Document), problem.Port((0, 0, 0), (0, 0, 1), (0, 1, 0))
    ends = [(port.Label, gauge_named(gauges, port.Gauge)) for port in (start, end)]
    return Connection("", ends[0][1], nowhere, nowhere, taper=taper_for(start.Document, ends))
