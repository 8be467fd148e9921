"""Trying a compiled loop in a child process, before FreeCAD and its unsaved work are at stake.

macOS ends a program that runs code of its own making, unless its signature allows that. The
right belongs to the program, so the child is FreeCAD itself, and not the Python beside it.
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import platform
import subprocess
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from WaveguideRouter.model.errors import InputError
from WaveguideRouter.paths import cache_folder

_PATIENCE = 120  # seconds
# FreeCAD may have no standard output, and sets its own exit status: a file tells how far it came.
_SCRIPT = """
import os, pathlib, sys
stage = pathlib.Path({stage!a})
sys.path[:] = {path!a}
try:
    for name, folder in {libraries!a}:
        sys.path.insert(0, folder)
        numba = __import__(name)
    stage.write_bytes(b"began")
    numba.njit(lambda n: n + 1)(1)
    stage.write_bytes(b"ran")
except Exception:
    stage.write_bytes(b"raised")
os._exit(0)
"""


class CannotCompile(InputError, ImportError):
    """To a document it is a missing library, and to the user an ordinary message."""


def require_compiled_code() -> None:
    """Outside FreeCAD nothing is tried, as a crash loses no work there."""
    if "FreeCAD" in sys.modules and _would_die():
        raise CannotCompile(
            "This FreeCAD cannot run the router: the system ended a trial of compiled code, as "
            "macOS does if FreeCAD's signature does not allow it. Your document is unharmed. Use "
            "another build of FreeCAD, such as that of conda-forge, or route on the command line."
        )


@cache
def _would_die() -> bool:
    """A trial that cannot be made proves nothing, and must not keep anyone from routing."""
    try:
        libraries = [(name, _home(name)) for name in ("numpy", "llvmlite", "numba")]
        program = sys.executable, os.stat(sys.executable).st_mtime_ns, platform.release()
        digest = hashlib.sha256(ascii(program).encode())
        passed = cache_folder() / f"trial-{digest.hexdigest()[:16]}"
        if os.path.exists(passed):
            return False
        stage = _run_child(libraries)
    except (OSError, ImportError, subprocess.SubprocessError):
        return False
    if stage == b"ran":
        with suppress(OSError):
            passed.parent.mkdir(parents=True, exist_ok=True)
            passed.touch()
    return stage == b"began"


def _home(name: str) -> str:
    """The folder of the copy that this process loads, which need not be the first on the path."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise ImportError(name)
    return str(Path(spec.origin).parents[1])


def _run_child(libraries: list[tuple[str, str]]) -> bytes:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        script, stage = Path(folder, "waveguide_trial.py"), Path(folder, "stage")
        path = list(map(str, sys.path))
        script.write_text(_SCRIPT.format(stage=str(stage), path=path, libraries=libraries), "ascii")
        # -c is FreeCAD's console mode. Spelt out as --console, it makes 0.20 open a window.
        flags = [] if Path(sys.executable).name.lower().startswith("python") else ["-c"]
        subprocess.run(
            [sys.executable, *flags, str(script)],
            # An empty profile, so that it loads no add-ons and changes no preferences.
            env=os.environ | {"FREECAD_USER_HOME": folder, "FREECAD_USER_DATA": folder},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=_PATIENCE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        return stage.read_bytes()
