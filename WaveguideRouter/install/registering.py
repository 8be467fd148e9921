"""Making a pip install known to FreeCAD, which looks only in the `Mod` folder of its user.

The entry there holds two small files that point at this package, so it follows pip's upgrades.
"""

from __future__ import annotations

import argparse
import os
import re
import site
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from WaveguideRouter.install.libraries import complaint
from WaveguideRouter.install.start import python_kind
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.paths import PACKAGE

COMMANDS = ("register", "unregister")
_MARK = "# Written by `python -m WaveguideRouter register`; `unregister` removes it.\n"
# Only the package is loaded from there: its neighbours may be built for another Python.
_INIT = """\
import importlib.util, os, sys
import FreeCAD

source = {source!a}
if os.path.isfile(source):
    spec = importlib.util.spec_from_file_location("WaveguideRouter", source)
    sys.modules["WaveguideRouter"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["WaveguideRouter"])
    importlib.import_module("WaveguideRouter.install.start").start({kind!a}, {libraries!a})
else:
    FreeCAD.Console.PrintWarning(
        "WaveguideRouter is no longer at " + source + ". Install and register it again, "
        "or delete the folder Mod/WaveguideRouter in " + FreeCAD.getUserAppDataDir() + "\\n"
    )
"""
_INIT_GUI = """\
import importlib, sys

if "WaveguideRouter.install.start" in sys.modules:
    importlib.import_module("WaveguideRouter.gui.workbench").register()
"""


def user_folders() -> list[Path]:
    """Of every FreeCAD of this user. From 1.1 on, a version may have one of its own, as `v1-1`."""
    for variable in ("FREECAD_USER_DATA", "FREECAD_USER_HOME"):
        if os.path.isdir(os.environ.get(variable, "")):
            return [Path(os.environ[variable])]
    home = Path.home()
    if sys.platform == "win32":
        bases = [Path(os.environ.get("APPDATA") or home / "AppData" / "Roaming", "FreeCAD")]
    elif sys.platform == "darwin":
        bases = [home / "Library" / "Application Support" / "FreeCAD"]
    else:
        bases = [Path(os.environ.get("XDG_DATA_HOME") or home / ".local" / "share", "FreeCAD")]
        packaged = (".var/app/org.freecad.FreeCAD/data/FreeCAD", "snap/freecad/common")
        bases += [home / each for each in packaged if (home / each).is_dir()]
    inside = (each for base in bases for each in sorted(base.glob("v*-*")) if each.is_dir())
    return [*bases, *(each for each in inside if re.fullmatch(r"v\d+-\d+", each.name))]


def register(folder: Path) -> str:
    entry = folder / "Mod" / "WaveguideRouter"
    if entry.exists() and any(entry.iterdir()) and not _is_ours(entry):
        raise InputError(f"{entry} holds another copy of the workbench; remove it first")
    sites = {*site.getsitepackages(), site.getusersitepackages(), str(PACKAGE.parent)}
    libraries = tuple(path for path in sys.path if path in sites)
    init = _INIT.format(
        source=str(PACKAGE / "__init__.py"), kind=python_kind(), libraries=libraries
    )
    entry.mkdir(parents=True, exist_ok=True)
    (entry / "Init.py").write_text(_MARK + init, encoding="utf-8")
    (entry / "InitGui.py").write_text(_MARK + _INIT_GUI, encoding="utf-8")
    return f"Registered in {entry}"


def unregister(folder: Path) -> str:
    entry = folder / "Mod" / "WaveguideRouter"
    if not _is_ours(entry):
        return f"Not registered in {folder}"
    for name in ("InitGui.py", "Init.py", "ADDON_DISABLED"):
        (entry / name).unlink(missing_ok=True)
    if not any(entry.iterdir()):
        entry.rmdir()
    return f"Removed from {entry.parent}"


def _is_ours(entry: Path) -> bool:
    init = entry / "Init.py"
    return init.is_file() and init.read_text("utf-8", errors="replace").startswith(_MARK)


def add_commands(commands: Any) -> None:
    texts = ("add the workbench to FreeCAD, and compile the router", "take it out of FreeCAD again")
    for name, text, change in zip(COMMANDS, texts, (register, unregister), strict=True):
        parser = commands.add_parser(name, help=text, description=text)
        parser.set_defaults(run=_run, change=change, compile=change is register)
        parser.add_argument(
            "--folder", type=Path, help="FreeCAD's user folder (default: all that are found)"
        )
        if change is register:
            parser.add_argument(
                "--no-compile", dest="compile", action="store_false", help="leave it to first use"
            )


def main(argv: Sequence[str]) -> int:
    """These two commands alone, which work without any library."""
    parser = argparse.ArgumentParser(prog="python -m WaveguideRouter")
    add_commands(parser.add_subparsers(required=True))
    return _run(parser.parse_args(argv))


def _run(arguments: argparse.Namespace) -> int:
    status = 0
    for folder in [arguments.folder] if arguments.folder else user_folders():
        try:
            print(arguments.change(folder))
        except (InputError, OSError) as error:
            print("error:", error, file=sys.stderr)
            status = 2
    if arguments.change is register and not status:
        if arguments.compile and not complaint():
            from WaveguideRouter.pipeline import load_layout, load_router

            load_router()
            load_layout()
        print("Restart FreeCAD, and choose Waveguide Router in its list of workbenches.")
    return status
