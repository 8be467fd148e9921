"""File names made from users' names: safe on every system, and different whatever the case."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Iterable

_UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f-\x9f\ud800-\udfff]')
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]|conin\$|conout\$) *(\.|$)", re.I)
_BYTES = 80


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """A name that is safe as it is keeps its spelling; the others give way to it."""
    safe = {name: _safe(name) for name in names}
    stems: dict[str, str] = {}
    taken: set[str] = set()
    for name in sorted(safe, key=lambda name: safe[name] != name):
        numbered = (f"{safe[name]}~{number}" for number in itertools.count(2))
        stem = next(s for s in itertools.chain([safe[name]], numbered) if _key(s) not in taken)
        stems[name] = stem
        taken.add(_key(stem))
    return {name: stems[name] for name in safe}


def _safe(name: str) -> str:
    stem = _UNSAFE.sub("_", name).encode()[:_BYTES].decode(errors="ignore").strip(" .") or "_"
    return "_" + stem if _DEVICE.match(stem) or stem.startswith("-") else stem


def _key(stem: str) -> str:
    return unicodedata.normalize("NFKD", stem).upper().casefold()
