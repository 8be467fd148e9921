"""Keeping the folders of compiled code sound: filled by one process at a time, checked, and few.

Every failure to write is ignored: the next process then compiles again.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
import time
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

KEPT_FOLDERS = 8  # for each package: several FreeCADs and Pythons may share the cache
KEPT_DAYS = 90
_SEAL = "complete"
_PATIENCE = 180  # seconds to wait for a process that may be suspended


def is_sealed(folder: Path) -> bool:
    return os.path.exists(folder / _SEAL)


def open_folder(folder: Path) -> None:
    """Note its use, and drop damaged machine code, which would end the process if loaded."""
    with suppress(OSError):
        os.utime(folder)
    if not is_sealed(folder):
        return
    try:
        sound = json.loads((folder / _SEAL).read_bytes()).items() <= _checksums(folder).items()
    except (OSError, ValueError, AttributeError):
        sound = False
    if not sound:
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def filling(folders: Sequence[Path]) -> Iterator[None]:
    """A second process waits here, and then finds the work done."""
    with _locked(folders[0].parent / "lock"):
        yield
        for folder in folders:
            with suppress(OSError):
                scratch = folder / f"{_SEAL}.{os.getpid()}"
                scratch.write_text(json.dumps(_checksums(folder)), encoding="utf-8")
                scratch.replace(folder / _SEAL)
                _prune_beside(folder)


def _checksums(folder: Path) -> dict[str, int]:
    return {
        path.relative_to(folder).as_posix(): zlib.crc32(path.read_bytes())
        for path in folder.glob("*/*.nbc")
    }


def _prune_beside(folder: Path) -> None:
    ours = re.compile(folder.name.partition("-")[0] + "-[0-9a-f]{16}")
    others = [p for p in folder.parent.iterdir() if ours.fullmatch(p.name) and p != folder]
    used = sorted(((path.stat().st_mtime, path) for path in others), reverse=True)
    for rank, (when, path) in enumerate(used, 1):
        if rank >= KEPT_FOLDERS or time.time() - when > KEPT_DAYS * 86_400:
            shutil.rmtree(path, ignore_errors=True)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The system lifts the lock when the file closes, so a process that dies leaves none."""
    with ExitStack() as stack:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            file = stack.enter_context(path.open("ab"))
            end = time.monotonic() + _PATIENCE
            while not _try_lock(file.fileno()) and time.monotonic() < end:
                time.sleep(0.1)
        yield


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
