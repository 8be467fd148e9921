from tests.gui.test_gui import pytestmark, run_scenarios  # noqa: F401


def test_steering_in_the_gui(tmp_path):
    run_scenarios("inside_steering.py", tmp_path)
