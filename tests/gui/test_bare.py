import shutil
from pathlib import Path

import pytest

from tools.launcher import ROOT, run_in_gui

App = pytest.importorskip("FreeCAD")


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_a_document_outlives_a_freecad_without_the_add_on_or_its_libraries(tmp_path):
    import WaveguideRouter as wr
    from tests.document.scenes import two_units

    file = tmp_path / "routed.FCStd"
    doc = App.newDocument("routed")
    wr.route(*two_units(doc))
    doc.saveAs(str(file))
    App.closeDocument(doc.Name)

    def run(stage):
        script = Path(__file__).with_name("inside_bare.py")
        done = run_in_gui(script, file, stage, profile=tmp_path)
        assert done.returncode == 0 and "all held" in done.stdout, done.stdout
        return done.stdout

    run("no add-on")
    (tmp_path / "Mod").mkdir(exist_ok=True)
    (tmp_path / "Mod" / "WaveguideRouter").symlink_to(ROOT)
    assert "Traceback" not in run("no libraries")
