"""Versioned JSON files: parsed within limits, and written one record to a line."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from WaveguideRouter.files import limits
from WaveguideRouter.files.disk import PathLike, decode, read_bytes, write_atomically
from WaveguideRouter.files.fields import Field, Pairs, plain
from WaveguideRouter.model.errors import InputError

_WIDTH = 100


def load(path: PathLike, format_name: str) -> Field:
    """The top of a file of this format, such as "waveguide-problem/1"."""
    text = decode(read_bytes(path, limits.FILE_BYTES), path)
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    _refuse_excess(text, path)
    try:
        top = Field(json.loads(text, object_pairs_hook=Pairs, parse_int=float), str(path))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}: {place}: {_syntax_fault(error)}") from None
    _refuse_other_format(top, format_name)
    return top


def save(path: PathLike, data: dict[str, Any]) -> None:
    try:
        text = _laid_out(data, 0)
    except ValueError:
        raise InputError(f"{path}: cannot be written: a number is not finite") from None
    write_atomically(path, text + "\n")


def _refuse_excess(text: str, path: PathLike) -> None:
    """Measure the file before parsing it, which takes far more memory than the text does."""
    if sum(map(text.count, ",[{")) > limits.VALUES:
        raise InputError(f"{path}: the file holds more than the limit of {limits.VALUES} values")
    bare = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    others = bytes(set(range(256)) - set(b'"[]{}\n'))
    marks = np.frombuffer(bare.translate(None, others), np.uint8)
    # Not by logical_xor.accumulate, which numpy 1.24.0 gets wrong.
    outside = np.cumsum(marks == ord('"'), dtype=np.uint8) % 2 == 0
    opens = ((marks == ord("[")) | (marks == ord("{"))) & outside
    closes = ((marks == ord("]")) | (marks == ord("}"))) & outside
    # A byte is enough: the depth passes the limit before it can wrap round.
    too_deep = np.cumsum(opens.view(np.int8) - closes.view(np.int8), dtype=np.int8) > limits.NESTING
    if too_deep.any():
        line = np.count_nonzero(marks[: too_deep.argmax()] == ord("\n")) + 1
        raise InputError(f"{path}: line {line}: nested deeper than the limit of {limits.NESTING}")


def _syntax_fault(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after or error.msg.startswith("Unterminated"):
        return "the file ends too early; it may have been cut off"
    if after.startswith(("//", "/*", "#")):
        return 'JSON has no comments; use a "comment" key'
    if (before.endswith(",") and after[0] in "]}") or "trailing comma" in error.msg:
        return "JSON allows no comma before a closing bracket"
    return f"not valid JSON at {after[:12]!r} ({error.msg.lower().removesuffix(' at')})"


def _refuse_other_format(top: Field, format_name: str) -> None:
    """Comes before all other checks, as a newer version may have keys that this one lacks."""
    family, version = format_name.split("/")
    field = next((field for key, field in top.entries() if plain(key) == "format"), None)
    if field is None:
        top.fail(f'the key "format": "{format_name}" is missing')
    match = re.fullmatch(rf"{family}/(\d{{1,9}})(\.\d+)?", field.text().lower())
    if match and float(match[1] + (match[2] or "")) > int(version):
        field.fail(f"{match[0]} is newer than {format_name}; update WaveguideRouter to read it")
    if not match or int(match[1]) < 1:
        field.expected(repr(format_name))


def _laid_out(value: Any, depth: int) -> str:
    line = json.dumps(value, ensure_ascii=False, allow_nan=False, default=lambda v: v.tolist())
    if depth + len(line) <= _WIDTH or not isinstance(value, dict | list):
        return line
    indent = "\n" + " " * (depth + 1)
    if isinstance(value, list):
        return "[" + ",".join(indent + _laid_out(item, depth + 1) for item in value) + "]"
    rows = (f"{_laid_out(key, 0)}: {_laid_out(item, depth + 1)}" for key, item in value.items())
    return "{" + ",".join(indent + row for row in rows) + "}"
