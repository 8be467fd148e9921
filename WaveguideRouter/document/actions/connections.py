"""Connections: waveguides that have no route yet, made one by one or from a list."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from WaveguideRouter.document.actions import refusals
from WaveguideRouter.document.feature import assign, filing_at_once, require
from WaveguideRouter.document.gathering.contents import gauges_differ
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.settings import gauge_named, gauges_of
from WaveguideRouter.document.objects.waveguide import (
    Waveguide,
    create_waveguide,
    group_of,
    waveguides_at,
)
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Connection

if TYPE_CHECKING:
    from WaveguideRouter.files.disk import PathLike
    from WaveguideRouter.files.lists import ConnectionRow


def connect(start: Any, end: Any, *, label: str | None = None) -> Any:
    """Join two ports by a waveguide that shows as a thin line until it is routed."""
    if guide := waveguide_between(start, end):
        raise InputError(tr("{name} joins these ports already.", name=guide.Label))
    _common_gauge(start, end)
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
    rows = read_connections(path, ports, gauges_of(doc), in_use=in_use, encoding=encoding)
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
            if {guide.From, guide.To} != {start, end}:
                guide.From, guide.To = start, end
            usual = tolerances.get(row.group or "", Connection.length_tolerance)
            assign(
                guide,
                LengthGroup=row.group or "",
                SetLength=row.length or 0.0,
                LengthTolerance=usual if row.tolerance is None else row.tolerance,
            )
    return [guides[row.name] for row in rows]


def export_connections(doc: Any, path: PathLike) -> None:
    """Write every waveguide's name, ports, gauge, group and set length as CSV or XLSX."""
    from WaveguideRouter.files.lists import ConnectionRow, write_connections

    rows = []
    for guide in Waveguide.all_in(doc):
        if not Port.describes(guide.From) or not Port.describes(guide.To):
            raise InputError(tr("{name} has lost a port.", name=guide.Label))
        ends, tolerance = (name_of(guide.From), name_of(guide.To)), guide.LengthTolerance.Value
        matching = group_of(guide), guide.SetLength.Value or None
        stated = None if tolerance == Connection.length_tolerance else tolerance
        rows.append(ConnectionRow(name_of(guide), *ends, guide.From.Gauge, *matching, stated))
    write_connections(rows, path)


def _vet(row: ConnectionRow, start: Any, end: Any, guide: Any | None, labels: set[str]) -> None:
    if row.name in labels:
        raise InputError(tr("another object is named {name} already", name=row.name))
    if guide and guide.Locked and {guide.From, guide.To} != {start, end}:
        raise InputError(tr("{name} is locked, so its ports cannot change", name=row.name))
    if (gauge := _common_gauge(start, end)) != (row.gauge or gauge):
        raise InputError(tr("its ports are {gauge}, not {listed}", gauge=gauge, listed=row.gauge))


def _common_gauge(start: Any, end: Any) -> str:
    gauges = gauges_of(start.Document)
    gauge, other = (gauge_named(gauges, port.Gauge).name for port in (start, end))
    if gauge != other:
        raise gauges_differ(start.Label, gauge, end.Label, other)
    return gauge
