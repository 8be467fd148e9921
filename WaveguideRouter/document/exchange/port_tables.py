"""Port tables: the name, unit, gauge and global frame of each port, as CSV or XLSX."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from WaveguideRouter.document.exchange.equipment import add_port_at
from WaveguideRouter.document.feature import assign, filing_at_once
from WaveguideRouter.document.gathering.contents import DocumentContents, fresh_contents
from WaveguideRouter.document.geometry.instances import Instance
from WaveguideRouter.document.geometry.placements import placement_of
from WaveguideRouter.document.objects.anchors import carrier_of
from WaveguideRouter.document.objects.names import name_of
from WaveguideRouter.document.objects.port import Port
from WaveguideRouter.document.objects.wall import Wall
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Pose, vector

if TYPE_CHECKING:
    from WaveguideRouter.files.disk import PathLike
    from WaveguideRouter.files.lists import PortRow

_ON_SURFACE = 0.5  # mm


def import_ports(doc: Any, path: PathLike, *, encoding: str | None = None) -> list[Any]:
    """Add the ports of a table, and move those that have a listed name."""
    from WaveguideRouter.files.lists import ListError, read_ports

    contents = fresh_contents(doc)
    units, ports = _units(contents), {name_of(port): port for port in Port.all_in(doc)}
    rows = read_ports(path, contents.gauges, units, encoding=encoding)
    if not rows:
        raise InputError(tr("{path} lists no ports.", path=path))
    labels, errors = {obj.Label for obj in doc.Objects}, []
    with transaction(doc, tr("Import ports")), filing_at_once(doc):
        for row in rows:
            pose = Pose(row.point, row.direction, row.broad)
            unit = units.get(row.component or "")
            try:
                if row.name in ports:
                    _move(contents, ports[row.name], row, pose, unit)
                elif row.name in labels:
                    raise InputError(tr("another object is named {name} already", name=row.name))
                else:
                    unit = unit or contents.unit_around(row.point, _ON_SURFACE)
                    ports[row.name] = add_port_at(doc, unit, pose, row.gauge, row.name)
            except InputError as error:
                errors.append((row.row, str(error)))
        if errors:
            raise ListError(path, errors)
    return [ports[row.name] for row in rows]


def export_ports(doc: Any, path: PathLike) -> None:
    from WaveguideRouter.files.lists import PortRow, write_ports

    contents, rows = fresh_contents(doc), []
    names = {instance.key: name for name, instance in _units(contents).items()}
    for obj in Port.all_in(doc):
        (port, gauge), unit = contents.port(obj), names.get(carrier_of(obj).key)
        # Without the noise of rotations, which would write 2.2e-16 for 0.
        point, direction, broad = (
            vector(np.round(each, 12) + 0.0) for each in vars(_with_its_field(obj, port)).values()
        )
        rows.append(PortRow(port.name, point, direction, broad, gauge.name, unit))
    write_ports(rows, path)


def _with_its_field(obj: Any, pose: Pose) -> Pose:
    """In a table, the field is always the broad side crossed with the direction."""
    sign = -1 if obj.FieldFlipped else 1
    return Pose(pose.point, pose.direction, vector(np.multiply(pose.broad, sign)))


def _units(contents: DocumentContents) -> dict[str, Instance]:
    """All that a port may sit on, by name: walls, units that are no obstacles, and obstacles."""
    units = {}
    for obj in (*Port.all_in(contents.doc), *Wall.all_in(contents.doc)):
        if not obj.Message and (instance := carrier_of(obj)).key not in contents.obstacles:
            if instance.form.has_bulk:
                units[instance.label] = instance
            elif Wall.describes(obj):
                units[obj.Label] = instance
    return units | {each.name: each.instance for each in contents.obstacles.values()}


def _move(
    contents: DocumentContents, obj: Any, row: PortRow, pose: Pose, unit: Instance | None
) -> None:
    (port, _), carrier, pose = contents.port(obj), carrier_of(obj), _with_its_field(obj, pose)
    if unit and unit.key != carrier.key:
        text = "{name} sits on {unit}: delete it to put it on another unit"
        raise InputError(tr(text, name=row.name, unit=carrier.label))
    if not np.allclose([port.point, *port.frame], [pose.point, *pose.frame], rtol=0, atol=1e-6):
        obj.Offset = obj.Offset.multiply(placement_of(port).inverse()).multiply(placement_of(pose))
    assign(obj, Gauge=row.gauge or obj.Gauge)
