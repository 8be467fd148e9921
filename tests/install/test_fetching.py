"""The real pip, on small wheels in a local folder."""

import os
import socket
import sys
import threading
import zipfile
from pathlib import Path

import numpy as np
import pytest

from WaveguideRouter.install import fetching
from WaveguideRouter.install.fetching import InstallError, find_python, install
from WaveguideRouter.install.libraries import Lack, Library, version_of

ALPHA = Library("alpha", "2")


def write_wheel(folder, name, version, needs="numpy"):
    record = f"{name}-{version}.dist-info"
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"{name}/__init__.py", "")
        wheel.writestr(f"{record}/METADATA", about + (needs and f"Requires-Dist: {needs}\n"))
        wheel.writestr(f"{record}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{record}/RECORD", "")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    write_wheel(tmp_path, "numpy", np.__version__, needs="")
    write_wheel(tmp_path, "numpy", "99.0", needs="")
    write_wheel(tmp_path, "alpha", "2.0")
    write_wheel(tmp_path, "alpha", "3.0", needs="numpy>=99")
    for name in [name for name in os.environ if name.startswith("PIP_") or "proxy" in name.lower()]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    monkeypatch.setattr(sys, "path", [*sys.path])
    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path])
    monkeypatch.setattr(fetching, "LIBRARIES", [ALPHA])
    return tmp_path / "päckages"


def test_an_old_library_gives_way_but_numpy_stays(folder, tmp_path):
    for place in (tmp_path / "system", folder):
        (place / "alpha-1.0.dist-info").mkdir(parents=True)
        (place / "alpha").mkdir()
        (place / "alpha" / "__init__.py").touch()
    sys.path.insert(0, str(tmp_path / "system"))
    said, lacks = [], [Lack(ALPHA, "old"), Lack(Library("rare", "1", optional=True))]
    assert install(lacks, folder, said.append, threading.Event()) == ["rare"]
    assert version_of("alpha") == "2.0"  # the newest that suits our numpy
    assert {p.name for p in folder.iterdir()} == {
        "alpha",
        "alpha-2.0.dist-info",
        fetching.PREFERRED,
    }
    assert any("alpha" in line for line in said)


def test_an_index_out_of_reach(folder, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.delenv("PIP_NO_INDEX")
        monkeypatch.delenv("PIP_FIND_LINKS")
        monkeypatch.setenv("PIP_INDEX_URL", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(InstallError, match="cannot be reached"):
            install([Lack(ALPHA)], folder, print, threading.Event())
    assert not any(folder.iterdir())


def test_cancelling_installs_nothing(folder):
    stop = threading.Event()
    stop.set()
    with pytest.raises(InstallError, match="Cancelled"):
        install([Lack(ALPHA)], folder, print, stop)
    assert not any(folder.iterdir())


def test_freecads_own_numpy_is_never_replaced(folder):
    with pytest.raises(InstallError, match="Update FreeCAD"):
        install([Lack(Library("numpy", "9"), "old")], folder, print, threading.Event())


@pytest.mark.skipif(sys.platform == "win32", reason="makes a symbolic link")
def test_a_bundles_python_is_found_and_its_lack_of_pip_is_told(folder, tmp_path, monkeypatch):
    python = tmp_path / "Contents" / "Resources" / "bin" / "python"
    python.parent.mkdir(parents=True)
    python.symlink_to(Path(sys.executable).resolve())
    (python.parents[1] / "pyvenv.cfg").write_text(
        f"home = {python.resolve().parent}\ninclude-system-site-packages = false\n"
    )
    monkeypatch.setattr(sys, "executable", str(tmp_path / "Contents" / "MacOS" / "FreeCAD"))
    assert find_python() == str(python)
    with pytest.raises(InstallError, match="pip is not installed"):
        install([Lack(ALPHA)], folder, print, threading.Event())
