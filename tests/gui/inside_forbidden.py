"""Works on a routed document where compiled code ends its process: FILE FOLDER."""

import os
import sys
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

file, folder = map(Path, sys.argv[1:])
# numba runs its extensions as it first compiles. This one does what macOS would do then.
(folder / "guard-1.dist-info").mkdir()
(folder / "guard-1.dist-info" / "METADATA").write_text("Name: guard\nVersion: 1\n")
(folder / "guard-1.dist-info" / "entry_points.txt").write_text("[numba_extensions]\ninit=guard:end")
(folder / "guard.py").write_text("import os\ndef end(): os.kill(os.getpid(), 9)")
sys.path.append(str(folder))
os.environ["WAVEGUIDE_ROUTER_CACHE"] = str(folder / "cache")

import WaveguideRouter as wr  # noqa: E402
from WaveguideRouter.gui.jobs import Job  # noqa: E402
from WaveguideRouter.gui.qt import QtWidgets  # noqa: E402

doc = App.openDocument(str(file))
guide, route = doc.Waveguide, doc.Waveguide.Route
Gui.activateWorkbench("WaveguideRouterWorkbench")
doc.B.Placement.Base.x += 9
doc.recompute()
assert (guide.Status, guide.Route) == ("Out of date", route) and guide.Shape.Volume > 0
assert "cannot run the router" in guide.Message

try:
    wr.route_all(doc)
except ImportError as error:
    print("refused:", error)
Gui.runCommand("WaveguideRouter_Check")
while Job.running:
    Gui.updateGui()
said = [label.text() for label in Gui.getMainWindow().findChildren(QtWidgets.QLabel)]
assert any("cannot run the router" in text for text in said), said
Gui.Control.closeDialog()
wr.export_problem(doc, folder / "problem.json")
doc.save()
print("all held")
