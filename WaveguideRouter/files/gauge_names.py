"""The names of the standard sizes: EIA (WR75), IEC (R120) and British (WG17)."""

from __future__ import annotations

from collections.abc import Collection

from WaveguideRouter.files.fields import plain

# fmt: off
_SYNONYMS = {
    "WR975": "R9 WG4", "WR770": "R12 WG5", "WR650": "R14 WG6", "WR510": "R18 WG7",
    "WR430": "R22 WG8", "WR340": "R26 WG9A", "WR284": "R32 WG10", "WR229": "R40 WG11A",
    "WR187": "R48 WG12", "WR159": "R58 WG13", "WR137": "R70 WG14", "WR112": "R84 WG15",
    "WR90": "R100 WG16", "WR75": "R120 WG17", "WR62": "R140 WG18", "WR51": "R180 WG19",
    "WR42": "R220 WG20", "WR34": "R260 WG21", "WR28": "R320 WG22", "WR22": "R400 WG23",
    "WR19": "R500 WG24", "WR15": "R620 WG25", "WR12": "R740 WG26", "WR10": "R900 WG27",
}
# fmt: on
_FIRST_RELEASE = "WR229 WR187 WR159 WR137 WR112 WR90 WR75 WR62 WR51 WR42 WR34 WR28"
_STANDARD = {
    plain(name + tube): size + tube
    for size, others in _SYNONYMS.items()
    for name in (size, *others.split())
    for tube in ("", "-commercial")
}


def standard_name(written: str) -> str | None:
    """WR75 for any spelling of WR75, R120 or WG17."""
    return _STANDARD.get(plain(written))


def find_gauge(written: str, names: Collection[str]) -> str | None:
    """A gauge of that very name comes before one of the same standard size."""
    if written in names:
        return written
    key, size = plain(written), standard_name(written)
    matches = [name for name in names if plain(name) == key]
    matches = matches or [name for name in names if size and name == size]
    matches = matches or [name for name in names if size and standard_name(name) == size]
    return next(iter(matches), None)


def is_later_name(name: str) -> bool:
    """Standard, but unknown to the first release, whose users may have given it to their own."""
    return plain(name) in _STANDARD and plain(name).upper() not in _FIRST_RELEASE.split()
