"""Reading the Touchstone file that comes with an in-line part."""

from __future__ import annotations

import cmath
import math
import re
from typing import NoReturn

from WaveguideRouter.files import limits
from WaveguideRouter.files.disk import PathLike, read_bytes
from WaveguideRouter.files.fields import quoted
from WaveguideRouter.model.errors import InputError

_GIGAHERTZ = {"HZ": 1e-9, "KHZ": 1e-6, "MHZ": 1e-3, "GHZ": 1.0}
_NOISE_COLUMNS = 5


def read_two_port(path: PathLike) -> tuple[tuple[float, ...], ...]:
    """Return rows as `InlinePart.s_parameters` has them. Format versions 1 and 2 are read."""
    data = read_bytes(path, limits.FILE_BYTES)
    # Only comments go beyond ASCII, so the code page does not matter.
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "latin-1")
    options: list[str] | None = None
    rows: list[list[float]] = []
    is_swapped, number = False, 0

    def fail(message: str) -> NoReturn:
        raise InputError(f"{path}: line {number}: {message}")

    for number, line in enumerate(re.split("\r\n|\r|\n", text.removeprefix("\xef\xbb\xbf")), 1):  # noqa: B007
        words = line.partition("!")[0].upper().replace("#", "# ").split()
        if not words:
            continue
        if words[0] == "#":
            options = words if options is None else options
            if kinds := {"Y", "Z", "G", "H"}.intersection(options):
                fail(f"these are {kinds.pop()}-parameters; save the file with S-parameters")
        elif words[0].startswith("["):
            keyword, _, value = " ".join(words).partition("]")
            if keyword in ("[END", "[NOISE DATA"):
                break
            is_swapped |= value.strip() == "12_21"
            if keyword == "[NUMBER OF PORTS" and value.strip() != "2":
                fail("an in-line part needs a file with two ports")
            if keyword == "[MATRIX FORMAT" and value.strip() != "FULL":
                fail("only a full matrix can be read")
        else:
            figures = [_figure(word) for word in words]
            if not all(map(math.isfinite, figures)):
                fail(f"expected numbers, found {quoted(line.strip())}")
            if rows and len(rows[-1]) < 9:
                rows[-1] += figures
            elif rows and figures[0] <= rows[-1][0]:
                if len(figures) == _NOISE_COLUMNS:
                    break
                fail("the frequencies must rise")
            else:
                rows.append(figures)
            if len(rows[-1]) > 9 or len(rows[-1]) == len(figures) == 3:
                fail("a two-port has a frequency and eight numbers on each line")
            if len(rows) > limits.FREQUENCIES:
                fail(f"there are more than {limits.FREQUENCIES} frequencies")
    if options is None or not rows or len(rows[-1]) != 9:
        what = "its last line is cut off" if rows and options else "it has no '#' line, or no data"
        raise InputError(f"{path}: this is no whole Touchstone file: {what}")
    return tuple(_row(row, options, is_swapped) for row in rows)


def _figure(word: str) -> float:
    try:
        return value if abs(value := float(word)) < 1e15 else math.nan
    except ValueError:
        return math.nan


def _row(figures: list[float], options: list[str], is_swapped: bool) -> tuple[float, ...]:
    values = []
    for first, second in zip(figures[1::2], figures[2::2], strict=True):
        size = 10 ** (min(first, 300) / 20) if "DB" in options else first
        is_polar = "RI" not in options
        values.append(
            cmath.rect(size, math.radians(second)) if is_polar else complex(first, second)
        )
    if is_swapped:
        values[1], values[2] = values[2], values[1]
    unit = next((_GIGAHERTZ[word] for word in options if word in _GIGAHERTZ), 1.0)
    return figures[0] * unit, *(x for value in values for x in (value.real, value.imag))
