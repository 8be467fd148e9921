"""The GUI starts slowly, so each `inside_*.py` holds many scenarios for one process."""

import shutil
from pathlib import Path

import pytest

from tools.launcher import run_in_gui

App = pytest.importorskip("FreeCAD")
HERE = Path(__file__).parent
pytestmark = pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")


def run_scenarios(name, folder):
    done = run_in_gui(HERE / "run_pytest.py", HERE / name, folder)
    assert done.returncode == 0 and " passed" in done.stdout, done.stdout
    assert "Traceback" not in done.stdout, done.stdout


def test_a_session_and_reopening_its_file_in_a_fresh_process(tmp_path):
    import WaveguideRouter as wr
    from tests.document.scenes import two_units

    doc = App.newDocument("headless")
    wr.route(*two_units(doc))
    doc.saveAs(str(tmp_path / "headless.FCStd"))
    App.closeDocument(doc.Name)
    run_scenarios("inside_session.py", tmp_path)
    run_scenarios("inside_reopened.py", tmp_path)


def test_a_whole_harness(tmp_path):
    run_scenarios("inside_harness.py", tmp_path)
