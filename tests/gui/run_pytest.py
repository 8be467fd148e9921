"""Runs a file of scenarios with pytest, inside FreeCAD: FILE FOLDER [OPTION...]."""

import faulthandler
import os
import sys

import pytest

PATIENCE = 240  # seconds for one scenario


class Watchdog:
    """A dialog that nobody answers ends FreeCAD, with the line that opened it."""

    def pytest_runtest_logstart(self):
        faulthandler.dump_traceback_later(PATIENCE, exit=True, file=sys.__stderr__)


file, os.environ["SCENARIO_FOLDER"], *options = sys.argv[1:]
os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
options += ["-v", "--capture=no", "--tb=short", "-p", "no:cacheprovider", "-p", "no:faulthandler"]
sys.exit(pytest.main([file, *options], plugins=[Watchdog()]))
