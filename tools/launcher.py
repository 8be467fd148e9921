"""Runs a script in the real FreeCAD GUI, in an empty profile that has this workbench.

python -m tools.launcher [--screen] [--theme Light|Dark] SCRIPT [ARGUMENT...]
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
# The Start page ends the GUI when it runs as root.
PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences"><FCParamGroup Name="General">
<FCText Name="AutoloadModule">PartWorkbench</FCText><FCBool Name="ShowSplasher" Value="0"/>
</FCParamGroup><FCParamGroup Name="View"><FCBool Name="UseAutoRotation" Value="0"/></FCParamGroup>
<FCParamGroup Name="OutputWindow"><FCBool Name="checkShowReportViewOnWarning" Value="0"/>
<FCBool Name="checkShowReportViewOnError" Value="0"/></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
PACKS = Path("/usr/share/freecad/Gui/PreferencePacks")
# FreeCAD 0.20 has no such packs. It is light unless it is given a style sheet.
OLD_DARK = """<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences"><FCParamGroup Name="MainWindow">
<FCText Name="StyleSheet">Dark-blue.qss</FCText>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
# Waits for the event loop, runs the script as __main__, and ends FreeCAD with its exit status.
BOOT = """
import json, os, sys, traceback
from PySide import QtCore

def _boot():
    import FreeCADGui
    FreeCADGui.getMainWindow().setGeometry(0, 0, 1600, 1000)
    sys.argv, stay, libraries = json.loads(os.environ["LAUNCHED_SCRIPT"])
    sys.path.insert(0, libraries)  # before the system's, as in the venv itself
    console = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
    status = 0
    try:
        with open(sys.argv[0], encoding="utf-8") as file:
            code = compile(file.read(), sys.argv[0], "exec")
        exec(code, {"__name__": "__main__", "__file__": sys.argv[0]})
    except SystemExit as end:
        status = int(end.code or 0)
    except BaseException:
        traceback.print_exc()
        status = 1
    sys.__stdout__.flush()
    sys.stdout, sys.stderr = console
    if status or not stay:
        os._exit(status)

QtCore.QTimer.singleShot(0, _boot)
"""


def preferences(theme: str) -> str:
    """With the theme that the Start page would have set."""
    ours, pack = ElementTree.fromstring(PREFERENCES), PACKS / f"FreeCAD {theme}"
    if pack.is_dir():
        _merge(ours, ElementTree.parse(pack / f"{pack.name}.cfg").getroot())
    elif theme == "Dark":
        _merge(ours, ElementTree.fromstring(OLD_DARK))
    return ElementTree.tostring(ours, encoding="unicode")


def _merge(group: ElementTree.Element, other: ElementTree.Element) -> None:
    for entry in other:
        known = group.find(f"{entry.tag}[@Name='{entry.get('Name')}']")
        if known is None:
            group.append(entry)
        else:
            _merge(known, entry)


def run_in_gui(script, *arguments, screen=False, timeout=600, profile=None, theme="Light"):
    """Under Xvfb, with the output captured; or on the user's `screen`, where FreeCAD stays open.

    With a `profile`, FreeCAD has only the add-ons and libraries that are installed in that folder.
    """
    argv = [str(Path(script).resolve()), *map(str, arguments)]
    libraries, add_on = sysconfig.get_path("purelib"), [] if profile else ["-M", ROOT]
    with tempfile.TemporaryDirectory(prefix="freecad-") as folder:
        home = Path(folder)
        (home / "user.cfg").write_text(preferences(theme), encoding="utf-8")
        (home / "boot.FCMacro").write_text(BOOT, encoding="utf-8")
        environment = os.environ | {
            "FREECAD_USER_HOME": str(profile or folder),
            "FREECAD_USER_TEMP": folder,
            "LAUNCHED_SCRIPT": json.dumps([argv, screen, folder if profile else libraries]),
        }
        command = ["freecad", "-u", home / "user.cfg", *add_on, home / "boot.FCMacro"]
        if screen:
            return subprocess.run(command, env=environment, check=False)
        command = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24 -dpi 96", *command]
        with subprocess.Popen(
            command,
            env=environment | {"QT_QPA_PLATFORM": "xcb"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        ) as process:
            try:
                output, _ = process.communicate(timeout=timeout)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                os.killpg(process.pid, signal.SIGTERM)
                output = process.communicate()[0] + "\nFreeCAD did not finish."
        return subprocess.CompletedProcess(command, process.returncode, output)


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--screen", action="store_true", help="on your screen, and stay open")
    parser.add_argument("--theme", choices=("Light", "Dark"), default="Light")
    parser.add_argument("script")
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    given = parser.parse_args()
    finished = run_in_gui(given.script, *given.arguments, screen=given.screen, theme=given.theme)
    print(finished.stdout or "", end="")
    sys.exit(finished.returncode)
