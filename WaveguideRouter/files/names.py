"""Names as people type them, matched to the ones that exist."""

from __future__ import annotations

import difflib
import unicodedata
from collections import defaultdict
from collections.abc import Collection

from WaveguideRouter.files.fields import plain, quoted
from WaveguideRouter.model.errors import InputError

_HINTS = 30  # each looks through all the names


class Names:
    """Letter case and stray spaces never matter; with `loose`, nor do hyphens and underscores."""

    def __init__(self, what: str, names: Collection[str], loose: bool = False) -> None:
        self._what, self._key, self._hints = what, plain if loose else folded, _HINTS
        self._spellings: dict[str, list[str]] = defaultdict(list)
        for name in dict.fromkeys(names):
            self._spellings[self._key(name)].append(name)

    def find(self, written: str) -> str:
        matches = self._spellings.get(self._key(written), [])
        if written in matches:
            return written
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f"{self._what} {quoted(written)} could be {_either(matches)}")
        raise InputError(f"unknown {self._what} {quoted(written)}{self._hint(written)}")

    def _hint(self, written: str) -> str:
        self._hints -= 1
        if self._hints < 0:
            return ""
        keys = difflib.get_close_matches(self._key(written[:100]), self._spellings, 3, cutoff=0.4)
        return f"; did you mean {_either([self._spellings[k][0] for k in keys])}?" if keys else ""


def folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _either(names: list[str]) -> str:
    return " or ".join(map(quoted, names))
