"""Runs the 1,000 guides of `workbench.py` in the newest FreeCAD, and passes its verdicts on."""

from __future__ import annotations

import os
import platform
import re
import subprocess
import sys

from benchmarks.processes import PROJECT
from benchmarks.targets import verdict

SUITE = "freecad"
_TITLE = "1,000 guides in FreeCAD 1.1"
_DEBIAN = "forky"  # the suite that carries FreeCAD 1.1
_VERDICT = re.compile(r"(.*?)\b((?:met|MISSED)\b.*)")


def measure() -> tuple[list[list[str]], bool]:
    """Problems, target and verdict; and whether FreeCAD ran to the end."""
    root = [] if _debian_suite() == _DEBIAN else ["tools/in_root.sh", _DEBIAN]
    launch = ["-m", "tools.launcher", "benchmarks/workbench.py"]
    commands = [[*root, "make", "compiled"], [*root, "python", *launch]]
    print(_TITLE, flush=True)
    for command in commands if root else [[sys.executable, *launch]]:
        finished = subprocess.run(
            command,
            cwd=PROJECT.folder,
            env=os.environ | {"WAVEGUIDE_BENCH": "scale"},
            stdout=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
        print(finished.stdout, end="")
        if finished.returncode:
            break
    found = lines_in(finished.stdout)
    if found and not finished.returncode:
        return found, True
    why = f"`{' '.join(command)}` ended with status {finished.returncode}"
    return [*found, [_TITLE, "the run as a whole", verdict(None, why)]], False


def lines_in(output: str) -> list[list[str]]:
    matches = filter(None, map(_VERDICT.match, output.splitlines()))
    return [[_TITLE, *(part.strip(" |:") for part in match.groups())] for match in matches]


def _debian_suite() -> str | None:
    try:
        return platform.freedesktop_os_release().get("VERSION_CODENAME")
    except OSError:
        return None
