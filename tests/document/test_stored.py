"""The stored document and lists of the first release still open."""

import subprocess
import sys

import pytest

from tests.document.stored import FIXTURES

SCRIPT = """
import sys
import FreeCAD, WaveguideRouter
sys.path.append("/usr/share/freecad/Mod")
doc = FreeCAD.openDocument(sys.argv[1])
from tests.document.stored import assert_lives_on, assert_whole
assert_whole(doc)
assert_lives_on(doc)
"""


def test_the_document_opens_whole_in_a_fresh_process_and_follows():
    command = [sys.executable, "-c", SCRIPT, FIXTURES / "document-1.FCStd"]
    done = subprocess.run(
        command, cwd=FIXTURES.parents[1], capture_output=True, encoding="utf-8", timeout=300
    )
    assert done.returncode == 0 and "Traceback" not in done.stdout + done.stderr, done.stderr


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_lists_are_read(ending):
    from WaveguideRouter.files.lists import read_connections, read_ports

    ports = read_ports(FIXTURES / "files" / f"ports-1.{ending}")
    last = ports[11]
    assert (last.name, last.component, last.gauge) == ("Sensor J1", "Sensor", "WR75")
    assert (last.point, last.direction, last.broad) == ((470, 695, 35), (-1, 0, 0), (0, 1, 0))
    rows = read_connections(FIXTURES / "files" / f"connections-1.{ending}", [p.name for p in ports])
    assert [(row.name, row.end, row.group, row.length) for row in rows[1:4]] == [
        ("Matched 2", "Load J1", "Beam", None),
        ("Steered", "Filter J1", None, None),
        ("Locked", "Spare J1", None, 140),
    ]
