"""Tables, written as CSV or XLSX. A text stays a text when a spreadsheet opens the file."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import ModuleType

from WaveguideRouter.files.disk import PathLike, write_atomically
from WaveguideRouter.model.errors import InputError

Cell = str | float | None

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
# What a spreadsheet would take for a formula, an error, a number, a date, a time or a truth value.
_MISREAD = re.compile(
    rf"'*\s*(?:[=+\-@#\t\r].*|true|false|[(.,$€£]*\d[\d\s.,:/()%e+\-]*(?:[ap]m?)?"
    rf"|(?:\d+[\s./\-]*)?{_MONTH}[\s./\-]*\d[\d\s,./\-]*|\d+[\s./\-]*{_MONTH})",
    re.IGNORECASE | re.DOTALL,
)
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def write_table(path: PathLike, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """XLSX if the name ends so, and CSV otherwise. Numbers keep full precision."""
    lines = [
        [_CONTROLS.sub(" ", cell) if isinstance(cell, str) else cell for cell in line]
        for line in (header, *rows)
    ]
    is_xlsx = Path(path).suffix.lower() == ".xlsx"
    write_atomically(path, _xlsx(lines, path) if is_xlsx else _csv(lines))


def guarded(text: str) -> str:
    """CSV has no types, so a leading apostrophe marks a text that looks like something else."""
    return "'" + text if _MISREAD.fullmatch(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _MISREAD.fullmatch(text) else text


def load_openpyxl(path: PathLike) -> ModuleType:
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            f"{path}: XLSX files need the Python package openpyxl; install it, or use CSV"
        ) from None
    return openpyxl


def _csv(lines: list[list[Cell]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [guarded(cell) if isinstance(cell, str) else cell for cell in line] for line in lines
    )
    return text.getvalue().encode(_encoding(text.getvalue()))


def _encoding(text: str) -> str:
    """Excel needs the byte-order mark to see UTF-8; scripts are better off without it."""
    return "ascii" if text.isascii() else "utf-8-sig"


def _xlsx(lines: list[list[Cell]], path: PathLike) -> bytes:
    openpyxl = load_openpyxl(path)
    book = openpyxl.Workbook()
    sheet, bold = book.active, openpyxl.styles.Font(bold=True)
    for row, line in enumerate(lines, 1):
        for column, value in enumerate(line, 1):
            cell = sheet.cell(row, column, value)
            if isinstance(value, str):
                cell.data_type, cell.number_format = "s", "@"
            elif isinstance(value, float) and math.isfinite(value):
                cell.value, cell.data_type = repr(float(value)), "n"  # openpyxl drops a digit
            if row == 1:
                cell.font = bold
            size = sheet.column_dimensions[cell.column_letter]
            size.width = max(size.width, min(len(value) + 2, 50) if isinstance(value, str) else 0)
    sheet.freeze_panes = "A2"
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
