import shutil
from pathlib import Path

import pytest

from tools.launcher import run_in_gui

App = pytest.importorskip("FreeCAD")


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_freecad_outlives_a_system_that_forbids_compiled_code(tmp_path):
    import WaveguideRouter as wr
    from tests.document.scenes import two_units

    file = tmp_path / "routed.FCStd"
    doc = App.newDocument("routed")
    wr.route(*two_units(doc))
    doc.saveAs(str(file))
    App.closeDocument(doc.Name)
    script = Path(__file__).with_name("inside_forbidden.py")
    done = run_in_gui(script, file, tmp_path, timeout=200)
    assert done.returncode == 0 and "all held" in done.stdout, done.stdout
    assert "refused: This FreeCAD cannot run the router" in done.stdout
    assert "Traceback" not in done.stdout, done.stdout
