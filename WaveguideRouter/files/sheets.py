"""The cells of a CSV or XLSX file, however it was saved."""

from __future__ import annotations

import csv
import io
import json
import locale
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from WaveguideRouter.files import limits
from WaveguideRouter.files.disk import PathLike, decode, read_bytes
from WaveguideRouter.files.tables import unguarded
from WaveguideRouter.files.workbooks import CellTally, visible_sheets
from WaveguideRouter.model.errors import InputError

_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gbk", "latin-1")


@dataclass(frozen=True)
class Sheet:
    rows: Iterator[list[Any]]  # read as they are asked for; empty rows count
    separator: str = ""


def sheets_of(path: PathLike, encoding: str | None, known: Collection[str]) -> Iterator[Sheet]:
    """A workbook's visible sheets, or a text split in each usual way.

    The `known` names help to tell its code page.
    """
    data = read_bytes(path, limits.FILE_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: an old or encrypted workbook; save it as XLSX or CSV")
    if data.startswith(b"PK\x03\x04"):
        yield from (Sheet(iter(rows)) for rows in visible_sheets(data, path))
        return
    text = _text(data, path, encoding, known)
    for separator in ",;\t|":
        yield Sheet(_split(text, separator, path), separator)


def _text(data: bytes, path: PathLike, encoding: str | None, known: Collection[str]) -> str:
    if encoding:
        try:
            return data.decode(encoding).lstrip("\ufeff")
        except (LookupError, UnicodeError) as error:
            raise InputError(f"{path}: cannot be read as {encoding}: {error}") from None
    try:
        return decode(data, path)
    except InputError:
        # A marked file is damaged; so is one with other letters in proper UTF-8.
        partly = data.decode(errors="ignore")
        is_mixed = len(partly.encode()) - len(partly) > len(data) - len(partly.encode())
        if json.detect_encoding(data) != "utf-8" or is_mixed:
            raise
    telling = [name.casefold() for name in known if not name.isascii()][:100]

    readings = {}
    for page in (locale.getpreferredencoding(False), *_CODE_PAGES):
        with suppress(UnicodeError):
            readings[page] = data.decode(page)

    def clues(page: str) -> int:
        return sum(map(readings[page].casefold().__contains__, telling))

    page = max(readings, key=clues)
    text, is_guess = readings[page], not clues(page) and page != locale.getpreferredencoding(False)
    # Western words never have three accents in a row; another script, misread, does.
    if is_guess and (odd := re.search(r"[^\x00-\x7f\xa0]{3}", text)):
        line = text.count("\n", 0, odd.start()) + 1
        raise InputError(f"{path}: line {line}: the code page cannot be told; save it as UTF-8")
    return text


def _split(text: str, separator: str, path: PathLike) -> Iterator[list[str]]:
    lines = io.StringIO(text.rstrip("\x1a\x00"), newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    tally = CellTally(path)
    try:
        for row in reader:
            tally.add(len(row))
            yield [unguarded(cell.strip()) for cell in row]
    except csv.Error as error:
        raise InputError(f"{path}: line {reader.line_num}: not CSV text: {error}") from None
