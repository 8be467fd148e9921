"""A table with named columns, found in a file, which gathers the complaints about its rows."""

from __future__ import annotations

import itertools
import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from WaveguideRouter.files import limits
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.fields import Field, nearest, plain, quoted
from WaveguideRouter.files.names import Names
from WaveguideRouter.files.sheets import Sheet, sheets_of
from WaveguideRouter.files.workbooks import Covered, Unreadable
from WaveguideRouter.model.errors import InputError

_TITLE_ROWS = 50
_SHOWN = 50
_MILLIMETRES = {"": 1.0, "-": 1.0, "mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "inch": 25.4}
_HEADING = re.compile(r"(.*?)(?:\s*[(\[](.*)[)\]]|[\s_/]+(mm|cm|m|inch))?[\s:*]*", re.S | re.I)
_FIGURE = re.compile(r"([+-]?)([\d.,' ]*\d[.,]?)(e[+-]?\d+)?\s*(mm|cm|m|inch|in)?", re.I)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


class ListError(InputError):
    """`errors` has every fault of a list, each with its row; the message has a line for each."""

    def __init__(self, path: PathLike, errors: Sequence[tuple[int, str]]) -> None:
        self.errors = sorted(errors, key=lambda error: error[0])
        lines = [f"{path}: row {row}: {text}" for row, text in self.errors[:_SHOWN]]
        if len(errors) > _SHOWN:
            lines.append(f"{path}: and {len(errors) - _SHOWN} more errors")
        super().__init__("\n".join(lines))


class Table:
    """Each of `columns` lists its headings, with commas between; the first is its name."""

    def __init__(
        self,
        path: PathLike,
        columns: Sequence[str],
        required: Sequence[str],
        limit: int,
        encoding: str | None = None,
        known: Collection[str] = (),
    ) -> None:
        self.path, self.required = path, required
        self.errors: list[tuple[int, str]] = []
        self.units: dict[str, str] = {}
        self._headings = {
            plain(heading): (headings[0], rank)
            for headings in (column.split(", ") for column in columns)
            for rank, heading in enumerate(headings)
        }
        sheet, row, header = self._find_header(sheets_of(path, encoding, known))
        self._separator = sheet.separator
        places = self._places(row, header)
        self.columns = set(places)
        self.records: list[Record] = []
        for number, raw in enumerate(sheet.rows, row + 1):
            cells = list(map(_tidy, raw))
            if cells == header or all(cell is None for cell in cells):
                continue
            if _only_continues(raw, places.values()):
                continue
            if len(self.records) == limit:
                raise InputError(f"{path}: more rows than the limit of {limit}")
            own = {column: cells[k] for column, k in places.items() if k < len(cells)}
            record = Record(self, number, {c: v for c, v in own.items() if v is not None})
            if sheet.separator and any(cells[len(header) :]):
                record.complain(f"more cells than headings; put quotes round a {sheet.separator!r}")
            elif sheet.separator and any(
                "\n" in c and sheet.separator in c for c in own.values() if c
            ):
                record.complain("a quotation mark is not closed")
            elif record.cells:
                self.records.append(record)

    def finish(self, unique: str) -> None:
        """Raise all the complaints, if there are any."""
        rows: dict[str, int] = {}
        for record in self.records:
            if (name := _as_text(record.cells.get(unique))) is None:
                continue
            if rows.setdefault(name, record.row) != record.row:
                record.complain(f"the name {quoted(name)} is used twice: in row {rows[name]} too")
        if self.errors:
            raise ListError(self.path, self.errors)

    @cached_property
    def decimal_marks(self) -> set[str]:
        """Those that the file's own figures prove, or else the one that its separator suggests."""
        texts = (
            _FIGURE.fullmatch(_normal(cell))
            for record in self.records
            for column, cell in record.cells.items()
            if isinstance(cell, str)
            and column not in ("name", "group", "component")
            and not column.endswith("port")
        )
        marks = {_decimal_mark(match[2]) for match in texts if match} - {""}
        return marks or ({".", ","} if self._separator == ";" else {"."})

    def _find_header(self, sheets: Iterator[Sheet]) -> tuple[Sheet, int, list[Any]]:
        closest: tuple[int, int, set[str]] = (0, 0, set())
        for sheet in sheets:
            for row, raw in enumerate(itertools.islice(sheet.rows, _TITLE_ROWS), 1):
                cells = list(map(_tidy, raw))
                found = {h[0] for c in cells if (h := self._headings.get(_heading(c)[0]))}
                if found.issuperset(self.required):
                    self.errors += [(row, c.why) for c in raw if isinstance(c, Unreadable)]
                    return sheet, row, cells
                if len(found) > closest[0]:
                    closest = len(found), row, found
        _, row, found = closest
        missing = ", ".join(quoted(column) for column in self.required if column not in found)
        if len(found) > 1:
            raise ListError(self.path, [(row, f"the header has no column {missing}")])
        raise InputError(f"{self.path}: no header row with the columns {missing} was found")

    def _places(self, row: int, header: list[Any]) -> dict[str, int]:
        """Where two headings mean one column, the more exact one counts."""
        ranked = sorted(
            (self._headings[key][::-1], place, unit)
            for place, (key, unit) in enumerate(map(_heading, header))
            if key in self._headings
        )
        places: dict[str, int] = {}
        for (_, column), place, unit in ranked:
            if places.setdefault(column, place) == place:
                self.units[column] = unit
            elif _heading(header[places[column]])[0] == _heading(header[place])[0]:
                self.errors.append((row, f"the column {quoted(column)} is given twice"))
        absent = {column for column, _ in self._headings.values()} - set(places)
        for cell in header:
            key = _heading(cell)[0]
            match = nearest(key, absent) if key not in self._headings else None
            if match and abs(len(match) - len(key)) <= 1:
                text = f"unknown column {quoted(cell)}; did you mean {quoted(match)}?"
                self.errors.append((row, text))
        return places


@dataclass(frozen=True)
class Record:
    """A row. A cell that is empty or wrong reads as None; a wrong one leaves a complaint."""

    table: Table
    row: int
    cells: dict[str, Any]

    def complain(self, text: str) -> None:
        self.table.errors.append((self.row, text))

    @contextmanager
    def complaining(self, column: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.complain(f"{column}: {error}" if column else str(error))

    def name(self, column: str) -> str | None:
        if (cell := self._cell(column)) is not None:
            with self.complaining(column):
                if (text := _as_text(cell)) is None:
                    raise InputError(f"{cell} is no name; format the cell as text, and retype it")
                return Field(text, "").name()
        return None

    def choice(self, column: str, names: Names) -> str | None:
        if written := self.name(column):
            with self.complaining(column):
                return names.find(written)
        return None

    def number(self, column: str, least: float = -limits.MAGNITUDE) -> float | None:
        """In mm, whichever unit the cell or its heading names."""
        if (cell := self._cell(column)) is not None:
            with self.complaining(column):
                value, unit = cell, ""
                if type(cell) not in (int, float):
                    value, unit = _figure(str(cell), self.table.decimal_marks)
                unit = (unit or self.table.units[column]).strip().lower()
                if unit not in _MILLIMETRES:
                    raise InputError(f"unknown unit {quoted(unit)}; use mm, cm, m or in")
                return Field(value * _MILLIMETRES[unit], "").number(least)
        return None

    def _cell(self, column: str) -> Any:
        if column in self.table.required and column not in self.cells:
            self.complain(f"{column}: the cell is empty")
        if isinstance(cell := self.cells.get(column), Unreadable):
            self.complain(f"{column}: {cell.why}")
            return None
        return cell


def _only_continues(row: list[Any], places: Iterable[int]) -> bool:
    """A row of which all that is used is merged with the row above is no row of its own."""
    used = [row[k] for k in places if k < len(row) and _tidy(row[k]) is not None]
    return bool(used) and all(isinstance(cell, Covered) for cell in used)


def _tidy(cell: Any) -> Any:
    if isinstance(cell, Covered):
        cell = cell.value
    if isinstance(cell, str):
        text = _INVISIBLE.sub("", cell).replace("\u00a0", " ")
        return unicodedata.normalize("NFC", text).strip() or None
    return cell


def _as_text(cell: Any) -> str | None:
    """None for a date, a truth value or a formula's error."""
    if type(cell) in (int, float):
        return f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    return cell if isinstance(cell, str) else None


def _heading(cell: Any) -> tuple[str, str]:
    """Its plain words, and its unit."""
    match = _HEADING.fullmatch(cell[:100]) if isinstance(cell, str) else None
    return (plain(match[1]).strip("#"), match[2] or match[3] or "") if match else ("", "")


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:100]).translate(
        {0x2212: "-", 0x2013: "-", 0x2019: "'"}
    )


def _decimal_mark(digits: str) -> str:
    """Empty if there is none, or if it may as well group thousands."""
    marks = re.findall("[.,]", digits)
    if not marks or _EITHER_WAY.fullmatch(digits) or marks.count(marks[-1]) > 1:
        return ""
    return str(marks[-1])


def _figure(text: str, marks: set[str]) -> tuple[float, str]:
    if match := _FIGURE.fullmatch(_normal(text)):
        sign, digits, exponent, unit = match.groups("")
        mark = _decimal_mark(digits)
        if _EITHER_WAY.fullmatch(digits):
            mark = digits[-4]
            if mark not in marks:
                whole, other = digits.replace(mark, ""), digits.replace(mark, next(iter(marks)))
                raise InputError(f"{quoted(text)} is ambiguous here; write {whole} or {other}")
        whole, _, fraction = digits.partition(mark) if mark else (digits, "", "")
        if re.fullmatch(r"\d*|\d{1,3}(?:[.,' ]\d{3})+", whole) and re.fullmatch(r"\d*", fraction):
            value = float(f"{sign}{re.sub('[^0-9]', '', whole) or 0}.{fraction}{exponent}")
            if math.isfinite(value):
                return value, unit
    raise InputError(f"expected a number, found {quoted(text)}")
