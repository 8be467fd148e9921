"""Values of a JSON file that know their place, so that each complaint can name it."""

from __future__ import annotations

import difflib
import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from WaveguideRouter.files import limits
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Pose, Vector, vector

_REMARKS = {"comment", "comments", "description", "note", "notes", "remark", "remarks"}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
SQUARE = 1.0  # degrees by which rounded vectors may be out of square or out of line


class Pairs(tuple[tuple[str, Any], ...]):
    """A JSON object as it was written, repeated keys included."""


def plain(name: str) -> str:
    """What is left of a key or a gauge's name without its letter case and separators."""
    return re.sub(r"[\s_\-\u2010-\u2015]", "", unicodedata.normalize("NFKC", name)).casefold()


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def nearest(word: str, choices: Iterable[str]) -> str | None:
    known = {plain(choice): choice for choice in choices}
    matches = difflib.get_close_matches(plain(word[:100]), known, n=1, cutoff=0.7)
    return known[matches[0]] if matches else None


def hint(word: str, choices: Collection[str]) -> str:
    """The end of a complaint about an unknown word."""
    if match := nearest(word, choices):
        return f"; did you mean {quoted(match)}?"
    return f"; expected one of {', '.join(choices)}" if 0 < len(choices) <= 16 else ""


@dataclass(slots=True)
class Field:
    value: Any
    source: str  # the file
    place: str = ""

    def fail(self, message: str) -> NoReturn:
        line = ": ".join(part for part in (self.source, self.place, message) if part)
        raise InputError(_UNPRINTABLE.sub("?", line))

    def expected(self, what: str) -> NoReturn:
        value = self.value
        if isinstance(value, Pairs | dict):
            found = "an object"
        elif isinstance(value, list | tuple):
            found = f"a list of {len(value)}"
        elif isinstance(value, str):
            found = f"the text {quoted(value)}"
        elif isinstance(value, float):
            found = f"{value:.10g}".replace("nan", "NaN")
        else:
            found = "null" if value is None else str(value).lower()
        self.fail(f"expected {what}, found {found}")

    def entries(self, limit: int = limits.VALUES) -> list[tuple[str, Field]]:
        """An object's keys, as written, with their values."""
        if not isinstance(self.value, Pairs | dict):
            self.expected("an object {...}")
        pairs = self.value.items() if isinstance(self.value, dict) else self.value
        if len(pairs) > limit:
            self.fail(f"{len(pairs)} entries are more than the limit of {limit}")
        prefix = f"{self.place}." if self.place else ""
        return [(key, Field(value, self.source, prefix + key[:60])) for key, value in pairs]

    def record(self, required: str, optional: str = "", foreign: bool = False) -> dict[str, Field]:
        """An object with these keys, in any letter case. Null or an empty text is left out.

        `foreign` passes over keys that other programs add, unless they look misspelt.
        """
        keys = (required + " " + optional).split()
        found: dict[str, Field] = {}
        unknown = []
        for written, field in self.entries():
            key = written if written in keys else _respelt(written, keys)
            if key is None:
                if plain(written) not in _REMARKS and not written.startswith(("_", "$")):
                    unknown.append(written)
            elif key in found:
                self.fail(f"the key {quoted(key)} is given twice")
            else:
                found[key] = field
        absent = [key for key in keys if key not in found]
        for written in unknown:
            if not foreign or nearest(written, absent):
                self.fail(f"unknown key {quoted(written)}{hint(written, keys)}")
        found = {key: field for key, field in found.items() if field.value not in (None, "")}
        for key in required.split():
            if key not in found:
                self.fail(f"the key {quoted(key)} is missing")
        return found

    def items(self, limit: int) -> list[Field]:
        """A list. An item with a name is known by it."""
        if isinstance(self.value, Pairs) or not isinstance(self.value, list | tuple):
            self.expected("a list [...]")
        if len(self.value) > limit:
            self.fail(f"{len(self.value)} items are more than the limit of {limit}")
        return [
            Field(item, self.source, f"{self.place}[{_label(item, index)}]")
            for index, item in enumerate(self.value)
        ]

    def number(self, least: float = -limits.MAGNITUDE, most: float = limits.MAGNITUDE) -> float:
        if isinstance(self.value, bool) or not isinstance(self.value, int | float):
            self.expected("a number")
        if not least <= self.value <= most:
            self.expected(f"a number from {least:g} to {most:g}")
        return float(self.value)

    def positive(self) -> float:
        return self.number(0.001)

    def count(self, most: int) -> int:
        if not self.number(0, most).is_integer():
            self.expected("a whole number")
        return int(self.value)

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            self.expected("true or false")
        return self.value

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.expected("a text in quotes")
        return _UNPRINTABLE.sub(" ", self.value).strip()

    def name(self) -> str:
        """A text, or a whole number that stands for one."""
        if type(self.value) in (int, float) and abs(self.value) < 1e15 and self.value % 1 == 0:
            return str(int(self.value))
        if not 0 < len(name := self.text()) <= limits.NAME_LENGTH:
            self.expected(f"a name of 1 to {limits.NAME_LENGTH} characters")
        return name

    def choice(self, what: str, choices: Collection[str]) -> str:
        """One of these words, in any letter case."""
        written = self.name()
        word = written if written in choices else _respelt(written, choices)
        if word is None:
            self.fail(f"unknown {what} {quoted(written)}{hint(written, choices)}")
        return word

    def numbers(self, count: int, least: float = -limits.MAGNITUDE) -> list[float]:
        if type(self.value) not in (list, tuple) or len(self.value) != count:
            self.expected(f"a list of {count} numbers")
        if all(type(v) is float and least <= v <= limits.MAGNITUDE for v in self.value):
            return list(self.value)
        return [item.number(least) for item in self.items(count)]

    def pair(self, least: float) -> tuple[float, float]:
        first, second = self.numbers(2, least)
        return first, second

    def band(self) -> tuple[float, float] | None:
        """An empty list stands for none."""
        if self.value == []:
            return None
        low, high = self.pair(0.001)
        if low >= high:
            self.fail("the lower frequency must come first")
        return low, high

    def point(self) -> Vector:
        return vector(self.numbers(3))

    def direction(self) -> Vector:
        values = self.point()
        length = math.hypot(*values)
        if length < 1e-9:
            self.fail("a direction cannot be zero")
        # Dividing again would move the last digit each time the file is saved.
        return values if abs(length - 1) < 1e-14 else vector(v / length for v in values)


def items_of(record: dict[str, Field], key: str, limit: int) -> list[Field]:
    """The list under a key that may be left out."""
    return record[key].items(limit) if key in record else []


def refuse_repeats(fields: Iterable[Field], names: Iterable[str]) -> None:
    seen = set()
    for field, name in zip(fields, names, strict=True):
        if name in seen:
            field.fail(f"the name {quoted(name)} is used twice")
        seen.add(name)


def pose_from(record: dict[str, Field]) -> Pose:
    direction, broad = record["direction"].direction(), record["broad"].direction()
    along = sum(d * b for d, b in zip(direction, broad, strict=True))
    if abs(along) > math.sin(math.radians(SQUARE)):
        angle = math.degrees(math.acos(min(1.0, abs(along))))
        how = "parallel" if angle < SQUARE else f"at {angle:.3g} degrees"
        record["broad"].fail(f"must be perpendicular to the direction, but is {how} to it")
    if abs(along) > 1e-14:
        square = np.subtract(broad, np.multiply(along, direction))
        broad = vector(square / np.linalg.norm(square))
    return Pose(record["point"].point(), direction, broad)


def pose_to_data(pose: Pose) -> dict[str, Any]:
    return {"point": pose.point, "direction": pose.direction, "broad": pose.broad}


def _respelt(written: str, words: Iterable[str]) -> str | None:
    wanted = plain(written)
    matches = [word for word in words if plain(word) == wanted]
    return matches[0] if len(matches) == 1 else None


def _label(item: Any, index: int) -> str:
    if isinstance(item, Pairs):
        for key, value in item:
            if key.lower() == "name" and isinstance(value, str) and value.strip():
                return quoted(value)
    return str(index)
