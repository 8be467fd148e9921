import os
import shutil
import subprocess
import sys

import pytest

from WaveguideRouter.install import registering
from WaveguideRouter.install.registering import main, user_folders


def run_freecad(script):
    options = {"stdin": subprocess.DEVNULL, "capture_output": True, "text": True, "timeout": 120}
    done = subprocess.run(["freecadcmd", script], cwd=script.parent, **options)
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    ("platform", "base"),
    [
        ("linux", ".local/share/FreeCAD"),
        ("darwin", "Library/Application Support/FreeCAD"),
        ("win32", "AppData/Roaming/FreeCAD"),
    ],
)
def test_every_versions_folder_is_found(platform, base, tmp_path, monkeypatch):
    for name in ("FREECAD_USER_DATA", "FREECAD_USER_HOME", "XDG_DATA_HOME", "APPDATA"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(sys, "platform", platform)
    for name in ("v1-1", "very-own", "Macro"):
        (tmp_path / base / name).mkdir(parents=True)
    assert user_folders() == [tmp_path / base, tmp_path / base / "v1-1"]


def test_registering_twice_and_undoing_it(tmp_path):
    for _ in range(2):
        assert main(["register", "--no-compile", "--folder", str(tmp_path)]) == 0
    assert (tmp_path / "Mod" / "WaveguideRouter" / "InitGui.py").is_file()
    for _ in range(2):
        assert main(["unregister", "--folder", str(tmp_path)]) == 0
    assert not any((tmp_path / "Mod").iterdir())


def test_a_clone_is_left_alone(tmp_path, capsys):
    init = tmp_path / "Mod" / "WaveguideRouter" / "Init.py"
    init.parent.mkdir(parents=True)
    init.write_text("mine")
    assert main(["register", "--folder", str(tmp_path)]) == 2
    assert "another copy" in capsys.readouterr().err
    main(["unregister", "--folder", str(tmp_path)])
    assert init.read_text() == "mine"


@pytest.mark.skipif(not shutil.which("freecadcmd"), reason="needs FreeCAD")
@pytest.mark.parametrize("same_python", [True, False])
def test_freecad_borrows_libraries_only_from_its_own_kind_of_python(
    same_python, tmp_path, monkeypatch
):
    lent = str(tmp_path / "site-packages")
    monkeypatch.syspath_prepend(lent)
    monkeypatch.setattr(registering.site, "getsitepackages", lambda: [lent])
    if not same_python:
        monkeypatch.setattr(registering, "python_kind", lambda: "another")
    registering.register(tmp_path)
    script = tmp_path / "probe.py"
    script.write_text(
        "import sys, numpy, WaveguideRouter as wr\n"
        f"after = sys.path[sys.path.index(numpy.__path__[0].rpartition('/')[0]):]\n"
        f"print('seen', wr.InputError.__name__, {lent!a} in sys.path, {lent!a} in after)\n"
    )
    monkeypatch.setenv("FREECAD_USER_HOME", str(tmp_path))
    assert f"seen InputError {same_python} {same_python}" in run_freecad(script)


@pytest.mark.skipif(not shutil.which("freecadcmd"), reason="needs FreeCAD")
@pytest.mark.parametrize("started_before", [True, False])
def test_freecad_finds_the_entry_in_a_new_home(started_before, tmp_path, monkeypatch):
    """FreeCAD 1.1 chooses between its own folder and the common one by what exists."""
    for name in [name for name in os.environ if name.startswith(("FREECAD_", "XDG_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    script = tmp_path / "probe.py"
    script.write_text("import sys\nprint('seen', 'WaveguideRouter.install.start' in sys.modules)\n")
    if started_before:
        assert "seen False" in run_freecad(script)
    assert main(["register", "--no-compile"]) == 0
    assert "seen True" in run_freecad(script)
