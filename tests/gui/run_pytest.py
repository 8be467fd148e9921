"""Runs a file of scenarios with pytest, inside FreeCAD: FILE FOLDER [OPTION...]."""

import os
import sys

import pytest

file, os.environ["SCENARIO_FOLDER"], *options = sys.argv[1:]
os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
sys.exit(pytest.main([file, "-v", "--capture=no", "-p", "no:cacheprovider", *options]))
