"""The lines of a mesh file in text, and the numbers on them."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from WaveguideRouter.files.disk import decode
from WaveguideRouter.files.fields import quoted
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array

_BATCH = 500  # lines; the words of a whole file would take many times its size
_PLAINER = {"\r\n": "\n", "\r": "\n", "\t": " ", "\xa0": " ", "\ufeff": "", "\x1a": "", "\0": ""}


class Rows(NamedTuple):
    values: Array  # of one row after another
    sizes: Array
    lines: Array  # from 1

    @property
    def starts(self) -> Array:
        return np.asarray(np.cumsum(self.sizes) - self.sizes)

    def require(self, sound: Array, fault: str) -> None:
        if not sound.all():
            raise InputError(f"line {self.lines[sound.argmin()]}: {fault}")

    def points(self) -> Array:
        """Colours, normals and weights may follow the coordinates."""
        self.require(self.sizes >= 3, "a vertex needs three coordinates")
        return np.asarray(self.values[self.starts[:, None] + np.arange(3)])


def lines_of(data: bytes, comments: bool = False) -> list[str]:
    """Trimmed, and in lower case. With `comments`, without what follows a #."""
    try:
        text = decode(data, "")
    except InputError:  # only comments and names can be other than ASCII, and neither is used
        text = data.removeprefix(b"\xef\xbb\xbf").decode("latin-1")
    for odd, usual in _PLAINER.items():
        text = text.replace(odd, usual)
    if comments:
        text = re.sub("#.*", "", text)
    return list(map(str.strip, text.lower().split("\n")))


def filled(lines: Sequence[str]) -> Array:
    """The indices of the lines that are not empty."""
    return np.flatnonzero(np.fromiter(map(bool, lines), bool, len(lines)))


def rows_of(lines: Sequence[str], chosen: Array, skip: int = 0, ignored: str = "") -> Rows:
    """The numbers on the chosen lines, after `skip` letters and less the pattern `ignored`."""
    values, sizes = [np.empty(0)], []
    for first in range(0, len(chosen), _BATCH):
        batch = chosen[first : first + _BATCH].tolist()
        texts = [lines[k][skip:] for k in batch]
        if ignored:
            texts = re.sub(ignored, "", "\n".join(texts)).split("\n")
        words = list(map(str.split, texts))
        sizes += list(map(len, words))
        try:
            values.append(np.fromiter(map(float, itertools.chain.from_iterable(words)), float))
        except ValueError:
            for index, row in zip(batch, words, strict=True):
                _refuse_words(index + 1, row)
    return Rows(np.concatenate(values), np.array(sizes, np.int64), chosen + 1)


def _refuse_words(line: int, words: list[str]) -> None:
    for word in words:
        try:
            float(word)
        except ValueError:
            advice = "; write decimals with a point, and spaces between numbers" * ("," in word)
            found = f"found {quoted(word)}{advice}"
            raise InputError(f"line {line}: expected a number, {found}") from None
