"""PLY files, binary or in text."""

from __future__ import annotations

import re
import struct
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from WaveguideRouter.files.fields import quoted
from WaveguideRouter.files.meshes.faces import Faces, runs
from WaveguideRouter.files.meshes.rows import filled, lines_of, rows_of
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

_ORDERS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}
# The codes mean the same to numpy and to struct.
_TYPES = {
    name: code
    for code, names in {
        **{"b": "char int8", "B": "uchar uint8", "h": "short int16", "H": "ushort uint16"},
        **{"i": "int int32", "I": "uint uint32", "q": "int64", "Q": "uint64"},
        **{"e": "float16", "f": "float float32", "d": "double float64"},
    }.items()
    for name in names.split()
}


class _Property(NamedTuple):
    name: str
    code: str
    count_code: str = ""  # of a list's length


class _Element(NamedTuple):
    name: str
    rows: int
    properties: list[_Property]


_Columns = dict[str, tuple[Array, Array]]  # by property: all values, and how many each row has


def read_ply(data: bytes) -> Faces:
    is_binary = re.search(rb"^\s*format\s+binary", data[:10_000], re.MULTILINE)
    # A binary body may itself begin with a line feed, so the header's own line ends decide.
    line_end = rb"\r\n" if re.match(rb"\s*ply *\r\n", data) else rb"[\r\n]"
    end = re.search(rb"[\r\n]end_header *(?:%b|\n)" % line_end, data) if is_binary else None
    lines = lines_of(data[: end.end()] if end else data)
    if "end_header" not in lines:
        raise InputError("the PLY file is damaged or cut off: 'end_header' is missing")
    body = lines.index("end_header") + 1
    order, elements = _header(lines[: body - 1])
    if end and order:
        tables, face_lines = _binary(data, end.end(), order, elements), None
    else:
        tables, face_lines = _text(lines, filled(lines)[len(filled(lines[:body])) :], elements)
    points, faces = tables.get("vertex", {}), tables.get("face", {})
    if not all(axis in points and (points[axis][1] == 1).all() for axis in "xyz"):
        raise InputError("the header declares no vertices with x, y and z")
    corners = faces.get("vertex_indices") or faces.get("vertex_index")
    if corners is None:
        raise InputError("the header declares no faces with vertex_indices; points are no surface")
    vertices = np.column_stack([points[axis][0] for axis in "xyz"]).astype(float)
    return Faces(vertices, corners[0].astype(float), corners[1], face_lines)


def _header(lines: list[str]) -> tuple[str, list[_Element]]:
    order, elements = "", []
    for number, line in enumerate(lines, 1):
        match line.split():
            case ["format", kind, *_] if kind in _ORDERS:
                order = _ORDERS[kind]
            case ["element", "tristrips", count] if count != "0":
                raise InputError(f"line {number}: triangle strips cannot be read; export faces")
            case ["element", name, count] if re.fullmatch("[0-9]{1,12}", count):
                elements.append(_Element(name, int(count), []))
            case ["property", "list", size, kind, name] if elements and {size, kind} <= {*_TYPES}:
                elements[-1].properties.append(_Property(name, _TYPES[kind], _TYPES[size]))
            case ["property", kind, name] if elements and kind in _TYPES:
                elements[-1].properties.append(_Property(name, _TYPES[kind]))
            case ["format" | "element" | "property", *_]:
                raise InputError(f"line {number}: {quoted(line)} is no PLY declaration")
    return order, [element for element in elements if element.properties]


def _columns(
    element: _Element, at: Array, read: Callable[[str, Array], Array], width: Callable[[str], int]
) -> _Columns:
    """Reads all rows at once, from their starts."""
    columns = {}
    for name, code, count_code in element.properties:
        if count_code:
            sizes, at = read(count_code, at).astype(np.int64), at + width(count_code)
            columns[name] = read(code, runs(at, sizes, width(code))), sizes
        else:
            sizes = np.ones(len(at), np.int64)
            columns[name] = read(code, at), sizes
        at = at + sizes * width(code)
    return columns


def _text(
    lines: list[str], body: Array, elements: list[_Element]
) -> tuple[dict[str, _Columns], Array | None]:
    declared = sum(element.rows for element in elements)
    if len(body) < declared:
        raise InputError(f"line {len(lines)}: the PLY file is cut off")
    if len(body) > declared:
        raise InputError(f"line {body[declared] + 1}: more rows than the header declares")
    tables, face_lines = {}, None
    for element in elements:
        own, body = body[: element.rows], body[element.rows :]
        if element.name in ("vertex", "face"):
            tables[element.name] = _text_columns(lines, own, element)
        if element.name == "face":
            face_lines = own + 1
    return tables, face_lines


def _text_columns(lines: list[str], own: Array, element: _Element) -> _Columns:
    rows = rows_of(lines, own)
    fault = f"the {element.name} does not have the values that the header declares"
    at, ends = rows.starts, rows.starts + rows.sizes
    for each in element.properties:
        rows.require(at < ends, fault)
        if each.count_code:
            sizes = rows.values[at]
            rows.require((sizes >= 0) & (sizes < ends - at) & (sizes == np.floor(sizes)), fault)
            at = at + sizes.astype(np.int64)
        at = at + 1
    if element.name == "vertex":  # after a face, some programs add a colour that is not declared
        rows.require(at == ends, fault)

    def read(code: str, places: Array) -> Array:
        return np.asarray(rows.values[places], np.float32 if code == "f" else float)

    return _columns(element, rows.starts, read, lambda _: 1)


def _binary(data: bytes, at: int, order: str, elements: list[_Element]) -> dict[str, _Columns]:
    def read(code: str, places: Array) -> Array:
        kind = np.dtype(order + code)
        return np.ndarray(len(data) - kind.itemsize + 1, kind, data, strides=(1,))[places]

    tables = {}
    for element in elements:
        starts, at = _row_starts(data, at, order, element, read)
        tables[element.name] = _columns(element, starts, read, struct.calcsize)
    if data[at:].strip(b"\0\r\n "):
        raise InputError(f"byte {at}: the PLY file holds more than its header declares")
    return tables


def _row_starts(
    data: bytes, at: int, order: str, element: _Element, read: Callable[[str, Array], Array]
) -> tuple[Array, int]:
    """Also returns where the last row ends."""
    layout = [
        (struct.Struct(order + count_code) if count_code else None, struct.calcsize(code))
        for _, code, count_code in element.properties
    ]
    starts = []
    for row in range(element.rows):
        starts.append(at)
        counts = []
        for counter, width in layout:
            size = 1
            if counter:
                size = counter.unpack_from(data, at)[0] if at + counter.size <= len(data) else -1
                counts.append((counter.format[1:], at, size))
                at += counter.size
            if not 0 <= size * width <= len(data) - at:
                raise InputError(f"{element.name} {row + 1}: the PLY file is damaged or cut off")
            at += int(size) * width
        if row == 0 and (end := starts[0] + (at - starts[0]) * element.rows) <= len(data):
            # Usually every row is as long as the first, and the walk can be spared.
            steps = np.arange(element.rows) * (at - starts[0])
            if all((read(code, steps + place) == size).all() for code, place, size in counts):
                return steps + starts[0], end
    return np.array(starts, np.int64), at
