"""The one place that reads, decodes and writes files."""

from __future__ import annotations

import json
import os
import secrets
import shutil
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from WaveguideRouter.model.errors import InputError

PathLike = str | os.PathLike[str]
_BEGINNING = 100  # bytes


def read_bytes(path: PathLike, limit: int) -> bytes:
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # zero for a pipe
            data = file.read((size or limit) + 1) if size <= limit else b""
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {_cause(error)}") from None
    if max(size, len(data)) > limit:
        raise InputError(f"{path}: the file is larger than the limit of {limit / 1e6:g} MB")
    return data


def decode(data: bytes, path: PathLike) -> str:
    """UTF-8, -16 or -32, with or without a byte-order mark. A code page cannot be told."""
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            f"{path}: line {line}: byte 0x{error.object[error.start]:02x} is not "
            f"{encoding.upper().removesuffix('-SIG')} text; save the file as UTF-8"
        ) from None


def ensure_writable(path: PathLike) -> None:
    """Refuse now a path that `write_atomically` would refuse after long work."""
    try:
        if not _is_stream(path):
            scratch = _scratch_beside(_target(path))
            scratch.touch()
            scratch.unlink()
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be written: {_cause(error)}") from None


def write_atomically(path: PathLike, content: str | bytes) -> None:
    """Leave either the old file or the whole new one."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if _is_stream(path):
            Path(path).write_bytes(data)
        else:
            _replace(_target(path), data)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be written: {_cause(error)}") from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be made a folder: {_cause(error)}") from None


def remove_stale(
    found: Iterable[Path], written: Iterable[Path], is_ours: Callable[[bytes], bool]
) -> None:
    """Remove what an earlier export wrote and this one did not. `is_ours` is given its start."""
    # By identity: where letter case is ignored, a file may keep an earlier spelling.
    fresh = {path.stat().st_ino for path in written}
    for path in found:
        with suppress(OSError):
            if path.is_file() and path.stat().st_ino not in fresh:
                with open(path, "rb") as file:
                    beginning = file.read(_BEGINNING)
                if is_ours(beginning):
                    path.unlink()


def _replace(target: Path, data: bytes) -> None:
    scratch = _scratch_beside(target)
    try:
        with open(scratch, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, scratch)
        os.replace(scratch, target)
    finally:
        scratch.unlink(missing_ok=True)


def _is_stream(path: PathLike) -> bool:
    """A pipe or a device must be written to, never replaced."""
    return Path(path).is_fifo() or Path(path).is_char_device()


def _target(path: PathLike) -> Path:
    target = Path(os.path.realpath(path))  # a link stays a link
    if target.is_dir():
        raise ValueError("it is a folder")
    if target.exists() and not os.access(target, os.W_OK):
        raise ValueError("it is read-only")
    return target


def _scratch_beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _cause(error: Exception) -> str:
    return (getattr(error, "strerror", None) or str(error)).lower()
