"""Connection lists and port tables, in CSV or XLSX. Nothing is read from a file with errors."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from WaveguideRouter.files import limits
from WaveguideRouter.files.catalogue import builtin_gauges
from WaveguideRouter.files.columns import ListError, Record, Table
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.fields import Field, pose_from, quoted
from WaveguideRouter.files.gauge_names import find_gauge
from WaveguideRouter.files.inline_parts import parts_as_text, parts_in_text
from WaveguideRouter.files.names import Names, folded
from WaveguideRouter.files.tables import write_table
from WaveguideRouter.model.frames import Vector
from WaveguideRouter.model.pieces import InlinePart

__all__ = [
    "ConnectionRow",
    "ListError",
    "PortRow",
    "read_connections",
    "read_ports",
    "write_connections",
    "write_ports",
]

# Each column's heading, then the others that people give it.
_CONNECTION_COLUMNS = (
    "name, connection, connection name, waveguide, waveguide name, id",
    "from port, from, source, source port, start, port a, port 1",
    "to port, to, target, target port, destination, destination port, end, port b, port 2",
    "gauge, gage, size, waveguide size",
    "group, length group, match group",
    "length, set length, true length",
    "tolerance, length tolerance",
    "parts, in-line parts, inline parts",
)
_PORT_COLUMNS = (
    "name, port, port name, id",
    "component, unit, equipment",
    "gauge, gage, size, waveguide size",
    *(f"{a}, point {a}, position {a}, p{a}" for a in "xyz"),
    *(f"direction {a}, dir {a}, d{a}, normal {a}, n{a}" for a in "xyz"),
    *(f"broad {a}, b{a}" for a in "xyz"),
)
_VECTORS = {"point": "", "direction": "direction ", "broad": "broad "}


@dataclass(frozen=True)
class ConnectionRow:
    """Ports and gauges are spelt as the caller knows them."""

    name: str
    start: str
    end: str
    gauge: str | None = None  # None: that of the ports
    group: str | None = None
    length: float | None = None
    tolerance: float | None = None  # of the set length, or of the group
    parts: tuple[InlinePart, ...] | None = None  # None: the list has no such column
    row: int = field(default=0, compare=False)  # in the file, from 1


@dataclass(frozen=True)
class PortRow:
    name: str
    point: Vector
    direction: Vector
    broad: Vector
    gauge: str | None = None
    component: str | None = None
    row: int = field(default=0, compare=False)


def read_connections(
    path: PathLike,
    port_names: Collection[str],
    gauge_names: Collection[str] | None = None,
    *,
    in_use: Mapping[str, str] | None = None,
    encoding: str | None = None,
    parts: Mapping[str, InlinePart] | None = None,
) -> list[ConnectionRow]:
    """`in_use` gives the connection on each port that has one; only it may be listed there."""
    sides = "from port", "to port"
    table = Table(path, _CONNECTION_COLUMNS, sides, limits.CONNECTIONS, encoding, port_names)
    ports, gauges = Names("port", port_names), _Gauges(gauge_names)
    groups: dict[str, str] = {}
    users: dict[str, int] = {}
    rows, spare = [], _spare_names(table, (in_use or {}).values())
    for record in table.records:
        name = record.name("name") or next(spare)
        ends = [record.choice(column, ports) for column in sides]
        for port in filter(None, ends):
            if port in users:
                where = "at both ends" if users[port] == record.row else f"in row {users[port]} too"
                record.complain(f"port {quoted(port)} is used twice: {where}")
            elif in_use and in_use.get(port, name) != name:
                record.complain(f"port {quoted(port)} is already used by {quoted(in_use[port])}")
            users.setdefault(port, record.row)
        group, listed = record.name("group"), None
        with record.complaining("parts"):
            if "parts" in table.columns:
                listed = parts_in_text(record.name("parts") or "", parts or {})
        rows.append(
            ConnectionRow(
                name,
                ends[0] or "",
                ends[1] or "",
                record.choice("gauge", gauges),
                group and groups.setdefault(folded(group), group),
                record.number("length", least=0.001),
                record.number("tolerance", least=0.0),
                listed,
                record.row,
            )
        )
    table.finish(unique="name")
    return rows


def read_ports(
    path: PathLike,
    gauge_names: Collection[str] | None = None,
    component_names: Collection[str] | None = None,
    *,
    encoding: str | None = None,
) -> list[PortRow]:
    """Without `component_names`, any component is taken as it is written."""
    figures = [prefix + axis for prefix in _VECTORS.values() for axis in "xyz"]
    most, known = 2 * limits.CONNECTIONS, component_names or ()
    table = Table(path, _PORT_COLUMNS, ("name", *figures), most, encoding, known)
    gauges = _Gauges(gauge_names)
    units = None if component_names is None else Names("component", component_names)
    rows = []
    for record in table.records:
        name, gauge = record.name("name"), record.choice("gauge", gauges)
        unit = record.choice("component", units) if units else record.name("component")
        if (pose := _pose(record)) and name:
            rows.append(PortRow(name, *pose, gauge, unit, record.row))
    table.finish(unique="name")
    return rows


def write_connections(rows: Iterable[ConnectionRow], path: PathLike) -> None:
    """The columns after the group appear only when a row needs them."""
    lines = [
        (
            r.name,
            r.start,
            r.end,
            r.gauge,
            r.group,
            r.length,
            r.tolerance,
            parts_as_text(r.parts or ()),
        )
        for r in rows
    ]
    width = 7 if any(line[5:7] != (None, None) for line in lines) else 5
    width = 8 if any(line[7] for line in lines) else width
    write_table(path, _headings(_CONNECTION_COLUMNS)[:width], (line[:width] for line in lines))


def write_ports(rows: Iterable[PortRow], path: PathLike) -> None:
    lines = ((r.name, r.component, r.gauge, *r.point, *r.direction, *r.broad) for r in rows)
    write_table(path, _headings(_PORT_COLUMNS), lines)


def _pose(record: Record) -> tuple[Vector, Vector, Vector] | None:
    vectors = {
        key: [record.number(prefix + axis) for axis in "xyz"] for key, prefix in _VECTORS.items()
    }
    if not any(None in values for values in vectors.values()):
        with record.complaining():
            pose = pose_from({key: Field(values, "", key) for key, values in vectors.items()})
            return pose.point, pose.direction, pose.broad
    return None


class _Gauges(Names):
    def __init__(self, names: Collection[str] | None) -> None:
        self._names = builtin_gauges() if names is None else names
        super().__init__("gauge", self._names, loose=True)

    def find(self, written: str) -> str:
        return find_gauge(written, self._names) or super().find(written)


def _spare_names(table: Table, others: Iterable[str]) -> Iterator[str]:
    taken = {*others, *(str(record.cells.get("name")) for record in table.records)}
    return (
        name
        for k in range(1, len(taken) + len(table.records) + 1)
        if (name := f"W{k}") not in taken
    )


def _headings(columns: Iterable[str]) -> list[str]:
    return [column.partition(",")[0] for column in columns]
