import shutil

import pytest

from tests.gui.test_gui import App, run_scenarios


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_settings_in_a_fresh_profile_and_documents_passed_both_ways(tmp_path):
    import WaveguideRouter as wr
    from tests.document.scenes import two_units
    from tests.document.test_catalogues import assert_routes_the_same

    doc = App.newDocument("theirs")
    wr.route(*two_units(doc))
    doc.saveAs(str(tmp_path / "theirs.FCStd"))
    App.closeDocument(doc.Name)
    run_scenarios("inside_settings.py", tmp_path)
    (tmp_path / "ours.json").unlink()
    doc = App.openDocument(str(tmp_path / "ours.FCStd"))
    try:
        assert_routes_the_same(doc.Waveguide)
        assert '"radius": 22.0' in doc.Waveguide.Route
    finally:
        App.closeDocument(doc.Name)
