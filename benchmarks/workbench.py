"""Times the FreeCAD side in the real GUI: one Route on the example, and a whole harness.

python -m tools.launcher benchmarks/workbench.py [PROBLEM]
"""

import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np

import WaveguideRouter as wr
from tests.gui.driving import finish_jobs, select, settle
from WaveguideRouter.document.actions import harness
from WaveguideRouter.document.example import LEFT_TO_ROUTE
from WaveguideRouter.gui.panels.harness_table import show_table
from WaveguideRouter.gui.qt import QtCore, QtWidgets

FRAMES, PICKS, MOVES = 12, 10, 3


def paint():
    area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea).activeSubWindow()
    area.findChild(QtWidgets.QGraphicsView).viewport().repaint()


def now():
    """The clock's time, and the processor time of all threads."""
    return np.array([time.perf_counter(), time.process_time()])


def seconds_of(work, *arguments):
    """Until the tree has caught up and a frame shows the result."""
    began = now()
    work(*arguments)
    settle()
    paint()
    return now() - began


def bare_seconds_of(work, *arguments):
    began = now()
    work(*arguments)
    return now() - began


def report(text, *samples):
    (clock, cpu), worst = np.median(samples, axis=0), np.max(samples, axis=0)[0]
    spread = f"  median of {len(samples)}; worst {worst:.3f}" if len(samples) > 1 else ""
    print(f"{text:<46}{clock:8.3f}{cpu:8.3f}{spread}", flush=True)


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
    timer.timeout.connect(lambda: beats.append(now()))
    timer.start(10)
    yield beats
    timer.stop()


def route_all(doc):
    place, found = harness.RouteAll.place, []

    def timed_place(*arguments):
        found.append(now())
        return place(*arguments)

    harness.RouteAll.place = timed_place
    with heartbeat() as beats:
        began = now()
        whole = seconds_of(run, "RouteAll")
    harness.RouteAll.place = place
    routing = found[0] - began
    report("Route All: the search", routing)
    report(
        "  a turn of the event loop meanwhile",
        *np.diff([b for b in beats if b[0] < found[0][0]], axis=0),
    )
    report("Route All: building and drawing the solids", whole - routing)
    report("  as a share of the search", whole / routing - 1)


def frames(view):
    for k in range(FRAMES):
        view.setCameraOrientation(App.Rotation(30 * k, 0, 55).Q)
        settle(0.2)
        time.sleep(0.05)  # Qt puts off a repaint that closely follows another
        yield bare_seconds_of(paint)


def turn_and_select(doc):
    view = Gui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    doc.WaveguideWaveguides.Visibility = False
    report("A frame while turning, waveguides hidden", *frames(view))
    doc.WaveguideWaveguides.Visibility = True
    report("A frame while turning", *frames(view))
    guides = [row.waveguide for row in wr.harness_table(doc)][:PICKS]
    spots = [view.getPointOnScreen(guide.Shape.Solids[0].CenterOfMass) for guide in guides]
    assert any(map(view.getObjectInfo, spots))
    report(
        "Finding what is under the mouse", *(bare_seconds_of(view.getObjectInfo, s) for s in spots)
    )
    report("Selecting a waveguide", *(bare_seconds_of(select, guide) for guide in guides))
    report("  until tree, table and view show it", *(seconds_of(select, g) for g in guides))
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
    print(harness.summary(doc))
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
    print(f"{'Seconds':<46}{'clock':>8}{'CPU':>8}")
    single_route()
    problem = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("harness-200.json")
    with tempfile.TemporaryDirectory() as folder:
        whole_harness(problem, str(Path(folder) / "harness.FCStd"))
