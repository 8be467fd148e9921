"""The GUI starts slowly, so each `inside_*.py` holds many scenarios for one process."""

import shutil
from pathlib import Path

import pytest

import WaveguideRouter as wr
from tools.launcher import run_in_gui

App = pytest.importorskip("FreeCAD")
HERE = Path(__file__).parent
pytestmark = pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")


def run_scenarios(name, folder, *options, theme="Light"):
    done = run_in_gui(HERE / "run_pytest.py", HERE / name, folder, *options, theme=theme)
    assert done.returncode == 0 and " passed" in done.stdout, done.stdout
    assert "Traceback" not in done.stdout, done.stdout


def save_routed(folder, name):
    """A document from outside the GUI."""
    from tests.document.scenes import two_units

    doc = App.newDocument(name)
    wr.route(*two_units(doc))
    doc.saveAs(str(folder / f"{name}.FCStd"))
    App.closeDocument(doc.Name)


def test_a_session_and_reopening_its_file_in_a_fresh_process(tmp_path):
    save_routed(tmp_path, "headless")
    run_scenarios("inside_session.py", tmp_path)
    run_scenarios("inside_reopened.py", tmp_path)


def test_a_whole_harness(tmp_path):
    run_scenarios("inside_harness.py", tmp_path)


def test_following_and_undo(tmp_path):
    run_scenarios("inside_following.py", tmp_path)


def test_hardware_outputs_and_a_new_users_first_steps(tmp_path):
    run_scenarios("inside_hardware.py", tmp_path, HERE / "inside_friction.py")


def test_looks_in_the_light_theme(tmp_path):
    run_scenarios("inside_looks.py", tmp_path)


def test_looks_in_the_dark_theme(tmp_path):
    run_scenarios("inside_looks.py", tmp_path, "-k", "fit or read", theme="Dark")


def test_steering_in_the_gui(tmp_path):
    run_scenarios("inside_steering.py", tmp_path)


def test_settings_in_a_fresh_profile_and_documents_passed_both_ways(tmp_path):
    from tests.document.checks import assert_routes_the_same

    save_routed(tmp_path, "theirs")
    run_scenarios("inside_settings.py", tmp_path)
    (tmp_path / "ours.json").unlink()
    doc = App.openDocument(str(tmp_path / "ours.FCStd"))
    try:
        assert_routes_the_same(doc.Waveguide)
        assert '"radius": 22.0' in doc.Waveguide.Route
    finally:
        App.closeDocument(doc.Name)
