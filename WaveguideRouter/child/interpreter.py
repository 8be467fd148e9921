"""Finding the interpreter that FreeCAD was built with; `sys.executable` is FreeCAD itself."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def matching_python() -> str | None:
    """One that can load the compiled libraries of this process."""
    program = Path(sys.executable)
    homes = [program.parent, program.parent.parent / "Resources" / "bin"]
    homes += [Path(p, sub) for p in (sys.prefix, sys.base_prefix) for sub in ("bin", "")]
    names = [f"python3.{sys.version_info.minor}", "python3", "python", "python.exe"]
    candidates = [str(home / name) for home in homes for name in names]
    probe = "import sysconfig; print(sysconfig.get_config_var('EXT_SUFFIX'))"
    for python in dict.fromkeys([*candidates, *filter(None, map(shutil.which, names))]):
        if os.path.isfile(python) and ask(python, probe) == sysconfig.get_config_var("EXT_SUFFIX"):
            return python
    return None


def ask(python: str, code: str) -> str | None:
    """What the code prints, or None if it fails."""
    try:
        return subprocess.check_output(
            [python, "-c", code],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            errors="replace",
            timeout=60,
            creationflags=NO_WINDOW,
        ).strip()
    except (OSError, subprocess.SubprocessError):
        return None
