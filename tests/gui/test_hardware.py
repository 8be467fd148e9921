import shutil

import pytest

from tests.gui.test_gui import run_scenarios


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs Xvfb")
def test_hardware_and_outputs(tmp_path):
    run_scenarios("inside_hardware.py", tmp_path)
