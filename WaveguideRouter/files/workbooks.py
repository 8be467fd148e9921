"""The cells of an XLSX workbook, as a spreadsheet program shows them."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.etree import ElementTree

from WaveguideRouter.files import limits
from WaveguideRouter.files.disk import PathLike
from WaveguideRouter.files.tables import load_openpyxl
from WaveguideRouter.model.errors import InputError

Grid = list[list[Any]]
_UNIT = re.compile(r'(?:"\s*|\\ ?\\)(mm|cm|m|in|inch)\s*"?(?:;|_.|$)', re.IGNORECASE)


@dataclass(frozen=True)
class Unreadable:
    """A cell whose value cannot be known. That is a fault only in a column that is used."""

    why: str


@dataclass(frozen=True)
class Covered:
    """A cell under a merged one, with the value that it stands for."""

    value: Any


def visible_sheets(data: bytes, path: PathLike) -> list[Grid]:
    """The active one first."""
    openpyxl = load_openpyxl(path)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > limits.WORKBOOK_BYTES:
                most = limits.WORKBOOK_BYTES / 1e6
                raise InputError(f"{path}: unpacked, it is larger than the limit of {most:g} MB")
            uncalculated = any(
                re.search(rb"""fullCalcOnLoad=["'](1|true)""", archive.read(name))
                for name in archive.namelist()
                if name.endswith("workbook.xml")
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            sheets.sort(key=lambda sheet: sheet is not book.active)
            tally = CellTally(path)
            return [_grid(sheet, uncalculated, tally) for sheet in sheets]
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"{path}: the file is damaged, or is no XLSX workbook") from None


class CellTally:
    """Refuses a file with more cells than the limit."""

    def __init__(self, path: PathLike) -> None:
        self._path, self._count = path, 0

    def add(self, cells: int) -> None:
        self._count += max(cells, 1)
        if self._count > limits.VALUES:
            raise InputError(f"{self._path}: more cells than the limit of {limits.VALUES}")


def _grid(sheet: Any, uncalculated: bool, tally: CellTally) -> Grid:
    from openpyxl.utils import get_column_letter

    sheet.reset_dimensions()  # some programs state a wrong size
    grid = []
    for row in sheet.rows:
        tally.add(len(row))
        grid.append(list(map(_shown, row)))
    # Only openpyxl's full mode tells of merged cells, and that has no bound on its memory.
    with sheet._get_source() as source:
        xml = source.read()
    for row, column in _bare_formulas(xml, uncalculated):
        grid[row - 1][column - 1] = Unreadable(
            f"the formula in cell {get_column_letter(column)}{row} has no stored value; "
            "recalculate and save the workbook in a spreadsheet program, or type the value"
        )
    for span in re.findall(rb"""<(?:\w+:)?mergeCell\s+ref=["'](\w+:\w+)""", xml):
        _cover(grid, span.decode(), tally)
    return grid


def _shown(cell: Any) -> Any:
    if cell.data_type == "e":
        return ValueError(cell.value)
    if type(cell.value) is int and set(cell.number_format) == {"0"}:  # 7 shown as 007
        return str(cell.value).zfill(len(cell.number_format))
    if type(cell.value) in (int, float) and (unit := _UNIT.search(cell.number_format)):
        return f"{cell.value:.16e} {unit[1]}"  # 12 shown as 12 in
    return cell.value


def _bare_formulas(xml: bytes, uncalculated: bool) -> Iterator[tuple[int, int]]:
    """Rows and columns, from 1. Scripts store no value, or 0 and a request to recalculate."""
    from openpyxl.utils import coordinate_to_tuple

    if not re.search(rb"<(?:\w+:)?f[\s/>]", xml):
        return
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.rpartition("}")[2] != "row":
            continue
        row, column = int(float(element.get("r", row + 1))), 0
        for cell in element.iterfind("{*}c"):
            column = coordinate_to_tuple(cell.get("r"))[1] if cell.get("r") else column + 1
            if cell.find("{*}f") is None or cell.find("{*}is") is not None:
                continue
            stored = cell.findtext("{*}v")
            is_empty_text = stored == "" and cell.get("t") == "str"
            if (uncalculated and stored in ("", "0")) or not (stored or is_empty_text):
                yield row, column
        element.clear()


def _cover(grid: Grid, span: str, tally: CellTally) -> None:
    """A value holds for each of its rows. Which of several columns it means cannot be told."""
    from openpyxl.utils import range_boundaries

    left, top, right, bottom = range_boundaries(span)
    value = next(iter(grid[top - 1][left - 1 :]), None) if top <= len(grid) else None
    across = Unreadable(f"the cells {span} are merged across columns; give each its own value")
    covers = [Covered(value), *[Covered(None if value is None else across)] * (right - left)]
    for number, row in enumerate(grid[top - 1 : bottom], top):
        if row:
            tally.add(right - len(row))
            row += [None] * (right - len(row))
            row[left - 1 : right] = covers
            if number == top:
                row[left - 1] = value
