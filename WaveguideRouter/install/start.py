"""What happens at each start of FreeCAD. It imports nothing that takes time."""

from __future__ import annotations

import os
import sys
from importlib.machinery import ModuleSpec, PathFinder

OLDEST_PYTHON = (3, 10)
# In the packages folder: the libraries there that stand in for older ones further up the path.
PREFERRED = "WaveguideRouter-preferred.txt"


def start(built_for: str = "", borrowed: tuple[str, ...] = ()) -> None:
    """A pip install lends FreeCAD its library folders, if they were `built_for` this Python."""
    import FreeCAD as App

    if sys.version_info < OLDEST_PYTHON:
        text = "WaveguideRouter needs a FreeCAD with Python 3.10 or later, such as FreeCAD 1.0.\n"
        App.Console.PrintWarning(text)
        return
    from WaveguideRouter.document.restore_proxies import watch_openings

    use_packages(packages_folder())
    if borrowed and built_for == python_kind():
        sys.path.extend(folder for folder in borrowed if folder not in sys.path)
    watch_openings()


def python_kind() -> str:
    """Pythons of one kind can load each other's compiled libraries."""
    import sysconfig

    return str(sysconfig.get_config_var("EXT_SUFFIX"))


def packages_folder() -> str:
    """Where FreeCAD looks for the libraries of add-ons."""
    import FreeCAD as App

    folder = os.path.join(App.getUserAppDataDir(), "AdditionalPythonPackages")
    if App.Version()[:2] == ["0", "20"]:
        return folder
    return os.path.join(folder, f"py{sys.version_info.major}{sys.version_info.minor}")


def use_packages(folder: str) -> None:
    """The folder goes last on the path, so that FreeCAD's own numpy is always found first."""
    if os.path.isdir(folder) and folder not in sys.path:
        sys.path.append(folder)
    if names := preferred_in(folder):
        sys.meta_path.insert(0, _Preferring(names, folder))


def preferred_in(folder: str) -> set[str]:
    try:
        with open(os.path.join(folder, PREFERRED), encoding="utf-8", errors="replace") as file:
            return set(file.read().split())
    except OSError:
        return set()


class _Preferring:
    def __init__(self, names: set[str], folder: str) -> None:
        self._names, self._folder = names, folder

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [self._folder]) if name in self._names else None
