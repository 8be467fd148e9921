"""Installing libraries with pip, beside FreeCAD's own and never over them.

pip fills a scratch folder, and only a finished download is moved in. So a failed or cancelled
install changes nothing.
"""

from __future__ import annotations

import importlib
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from WaveguideRouter.child.interpreter import NO_WINDOW, ask, matching_python
from WaveguideRouter.install.libraries import FREECADS_OWN, LIBRARIES, Lack, numbers_in, version_of
from WaveguideRouter.install.start import PREFERRED, preferred_in, use_packages

_OFFLINE = re.compile("NewConnectionError|ProxyError|TimeoutError|SSLError|connection broken")
_STEPS = ("Collecting", "Downloading", "Using cached", "Processing", "Installing")


class InstallError(RuntimeError):
    """One plain message for the user."""


class Cancelled(InstallError):
    pass


def install(
    lacks: Sequence[Lack], folder: Path, say: Callable[[str], None], stop: threading.Event
) -> list[str]:
    """Returns the optional libraries that could not be had."""
    for lack in lacks:
        if lack.fault and lack.library.name in FREECADS_OWN:
            raise InstallError(
                f"FreeCAD's own {lack} cannot be used, and replacing it could break FreeCAD. "
                "Update FreeCAD."
            )
    python = find_python()
    if ask(python, "import pip") is None:
        raise InstallError(
            f"pip is not installed for {python}. Install it (on Debian and Ubuntu, the package "
            "python3-pip), and try again."
        )
    own = {name: found for name in FREECADS_OWN if (found := _own_version(name))}
    required = [lack.library for lack in lacks if not lack.library.optional]
    batches = [required] * bool(required) + [[x.library] for x in lacks if x.library.optional]
    skipped = []
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(
            "", ".pip-", folder, ignore_cleanup_errors=True
        ) as scratch:
            fetched = []
            for number, batch in enumerate(batches):
                target = Path(scratch, str(number))
                # pip picks releases that suit FreeCAD's numpy only if it is asked for that too.
                pins = [f"numpy=={own['numpy']}"] if "numpy" in own else []
                try:
                    _pip(python, [*(each.requirement for each in batch), *pins], target, say, stop)
                    fetched.append(target)
                except InstallError as error:
                    if batch is required or isinstance(error, Cancelled):
                        raise
                    skipped.append(batch[0].name)
                    if not fetched and number == len(batches) - 1:
                        raise
            moved: set[str] = set()
            for target in fetched:
                moved |= _move_in(target, folder, {*own, *moved})
        _prefer(folder, moved)
    except OSError as error:
        raise InstallError(f"Cannot install into {folder}: {error.strerror or error}.") from None
    use_packages(str(folder))
    importlib.invalidate_caches()
    return skipped


def find_python() -> str:
    if (python := matching_python()) is None:
        version = f"3.{sys.version_info.minor}"
        raise InstallError(f"No Python {version} to run pip was found near {sys.executable}.")
    return python


def _own_version(name: str) -> str | None:
    """Its series, such as `1.26.*`: a distribution's exact build need not be on the index."""
    version = version_of(name)
    if version is None:
        return None
    major, minor, *_ = numbers_in(version or importlib.import_module(name).__version__)
    return f"{major}.{minor}.*"


def _pip(
    python: str, wanted: list[str], target: Path, say: Callable[[str], None], stop: threading.Event
) -> None:
    options = ["--only-binary=:all:", "--no-input", "--disable-pip-version-check", "--no-compile"]
    options += ["--no-user", "--retries=2", "--timeout=20", "--progress-bar=off"]
    lines: list[str] = []
    with subprocess.Popen(
        [python, "-u", "-m", "pip", "install", *options, "--target", str(target), *wanted],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        creationflags=NO_WINDOW,
    ) as process:

        def end_when_stopped() -> None:
            while process.poll() is None:
                if stop.wait(0.1):
                    process.kill()
                    return

        threading.Thread(target=end_when_stopped, daemon=True).start()
        for line in process.stdout or ():
            lines.append(line.strip())
            if lines[-1].startswith(_STEPS):
                say(re.sub(r"\S*/", "", lines[-1]))
    if stop.is_set():
        raise Cancelled("Cancelled; nothing was installed.")
    if process.returncode and any(map(_OFFLINE.search, lines)):
        raise InstallError(
            "The Python package index cannot be reached. Check the connection to the internet, "
            "and any proxy, and try again."
        )
    if process.returncode:
        errors = [line[7:] for line in lines if line.startswith("ERROR: ")] or lines or [""]
        raise InstallError(f"pip could not install the libraries: {errors[0][:300]}")


def _move_in(source: Path, folder: Path, kept: set[str]) -> set[str]:
    """Moves all projects but those `kept`, and returns their names."""
    moved = set(map(_project, source.iterdir())) - kept - {"", "bin", "__pycache__"}
    for old in list(folder.iterdir()):
        if _project(old) in moved:  # set aside, since Windows cannot delete what is loaded
            old.rename(source.parent / f"replaced-{old.name}")
    for entry in list(source.iterdir()):
        if _project(entry) in moved:
            entry.rename(folder / entry.name)
    return moved


def _project(entry: Path) -> str:
    """`numpy` for numpy, numpy.libs and numpy-1.26.4.dist-info."""
    return re.split("[-.]", entry.name)[0].lower()


def _prefer(folder: Path, moved: set[str]) -> None:
    ours = {"llvmlite", *(each.name for each in LIBRARIES)} - set(FREECADS_OWN)
    names = preferred_in(str(folder)) | (moved & ours)
    (folder / PREFERRED).write_text("\n".join(sorted(names)), encoding="utf-8")
