"""Times the FreeCAD side in the real GUI: one Route on the example, and a whole harness.

python -m tests.gui.launcher benchmarks/workbench.py [PROBLEM]
"""

import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui

import WaveguideRouter as wr
from tests.gui.driving import finish_jobs, select, settle
from WaveguideRouter.document import harness
from WaveguideRouter.document.example import LEFT_TO_ROUTE
from WaveguideRouter.gui.harness_table import show_table
from WaveguideRouter.gui.qt import QtCore, QtWidgets

FRAMES, PICKS, MOVES = 12, 10, 3


def paint():
    area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea).activeSubWindow()
    area.findChild(QtWidgets.QGraphicsView).viewport().repaint()


def seconds_of(work, *arguments):
    """Until the tree has caught up and a frame shows the result."""
    began = time.perf_counter()
    work(*arguments)
    if work is not paint:
        settle()
        paint()
    return time.perf_counter() - began


def report(text, *seconds):
    worst = f"  (worst {max(seconds):.3f} s of {len(seconds)})" if len(seconds) > 1 else ""
    print(f"{text:<44}{statistics.median(seconds):8.3f} s{worst}", flush=True)


def run(command):
    Gui.runCommand(f"WaveguideRouter_{command}")
    finish_jobs()


def single_route():
    times = []
    for _ in range(3):
        run("OpenExample")
        doc = App.ActiveDocument
        select(*(doc.getObjectsByLabel(label)[0] for label in LEFT_TO_ROUTE))
        settle(0.5)
        times.append(seconds_of(run, "Route"))
        assert wr.harness_table(doc)[-1].status == "Routed"
        App.closeDocument(doc.Name)
    report("Example: from the click on Route to solids", *times)


@contextmanager
def heartbeat():
    """The times at which the event loop got to run."""
    beats, timer = [], QtCore.QTimer()
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start(10)
    yield beats
    timer.stop()


def route_all(doc):
    place, found = harness.RouteAll.place, []

    def timed_place(*arguments):
        found.append(time.perf_counter())
        return place(*arguments)

    harness.RouteAll.place = timed_place
    with heartbeat() as beats:
        began = time.perf_counter()
        whole = seconds_of(run, "RouteAll")
    harness.RouteAll.place = place
    routing = found[0] - began
    print(harness.summary(doc))
    report("Route All: search", routing)
    report("Route All: building and drawing the solids", whole - routing)
    print(f"{'  as a share of the search':<44}{whole / routing - 1:8.2f}")
    pauses = [b - a for a, b in pairwise(beats) if b < found[0]]
    report("  between turns of the event loop", *pauses)


def turn_and_select(doc):
    view = Gui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    turns = [App.Rotation(30 * k, 0, 55) for k in range(FRAMES)]
    times = []
    for turn in turns:
        view.setCameraOrientation(turn.Q)
        settle(0.05)
        times.append(seconds_of(paint))
    report("A frame while turning", *times)
    width, height = view.getSize()
    spots = [(width * k // (PICKS + 1), height // 2) for k in range(1, PICKS + 1)]
    times = []
    for spot in spots:
        began = time.perf_counter()
        view.getObjectInfo(spot)
        times.append(time.perf_counter() - began)
    report("Finding what is under the mouse", *times)
    guides = [row.waveguide for row in wr.harness_table(doc)][:PICKS]
    report("Selecting a waveguide, with its frame", *(seconds_of(select, g) for g in guides))
    select()


def move_units(doc):
    rows = wr.harness_table(doc)
    for unit in list(dict.fromkeys(row.waveguide.From.Equipment for row in rows))[:MOVES]:
        before = [row.waveguide.Route for row in rows]
        doc.openTransaction("Move")
        unit.Placement.Base.x += 20
        seconds = seconds_of(doc.recompute)
        doc.commitTransaction()
        changed = sum(row.waveguide.Route != old for row, old in zip(rows, before, strict=True))
        report(f"Moving {unit.Label} by 20 mm: {changed} change", seconds)
        print(" ", harness.summary(doc))
    report("A recompute that changes nothing", seconds_of(doc.recompute))


def whole_harness(path, saved):
    report(f"Importing {path.name}", seconds_of(wr.import_problem, path))
    doc = App.ActiveDocument
    Gui.ActiveDocument.ActiveView.fitAll()
    show_table()
    route_all(doc)
    report("Saving", seconds_of(doc.saveAs, saved))
    App.closeDocument(doc.Name)
    settle(0.2)
    report("Reopening", seconds_of(App.openDocument, saved))
    settle(1)
    turn_and_select(App.ActiveDocument)
    move_units(App.ActiveDocument)


if __name__ == "__main__":
    Gui.activateWorkbench("WaveguideRouterWorkbench")
    finish_jobs()
    single_route()
    problem = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("harness-200.json")
    with tempfile.TemporaryDirectory() as folder:
        whole_harness(problem, str(Path(folder) / "harness.FCStd"))
