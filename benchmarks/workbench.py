"""Times the FreeCAD side in the real GUI: one Route on the example, and a whole harness.

python -m tools.launcher benchmarks/workbench.py [PROBLEM]

With WAVEGUIDE_BENCH=scale in the environment, it judges the targets for 1,000 waveguides instead.
"""

import os
import subprocess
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
from WaveguideRouter.child.interpreter import matching_python
from WaveguideRouter.document import recompute
from WaveguideRouter.document.actions import harness
from WaveguideRouter.document.example import LEFT_TO_ROUTE
from WaveguideRouter.gui.panels.harness_table import show_table
from WaveguideRouter.gui.qt import QtCore, QtWidgets

FRAMES, PICKS, MOVES = 12, 10, 3
HERE = Path(__file__).parent
SCALE_MOVES = 15
# The same move takes this much more or less from one run to the next.
AS_QUICK = 1.1


def paint():
    area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea).activeSubWindow()
    area.findChild(QtWidgets.QGraphicsView).viewport().repaint()


def now():
    """The clock's time, and the processor time of all threads and of the children that ended."""
    used = os.times()
    cpu = time.process_time() + used.children_user + used.children_system
    return np.array([time.perf_counter(), cpu])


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
    return routing, whole - routing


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


def command_line_seconds(problem, folder):
    """From its start to its result file."""
    command = [
        matching_python(),
        "-m",
        "WaveguideRouter",
        "route",
        problem,
        "-o",
        folder / "r.json",
    ]
    environment, began = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}, now()
    done = subprocess.run(
        command, cwd=HERE.parent, env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr[-2000:]
    return now() - began


def routed_document(problem):
    report(f"Importing {problem.name}", seconds_of(wr.import_problem, problem))
    doc = App.ActiveDocument
    Gui.ActiveDocument.ActiveView.fitAll()
    show_table()
    times = route_all(doc)
    assert {row.status for row in wr.harness_table(doc)} == {"Routed"}
    return doc, *times


def median_move(doc):
    """Processor time until the tree and the table show the new routes; and with the next frame."""
    runner, following = recompute.watch_recomputes().runner, []
    run_once = runner.run
    runner.run = lambda *arguments: following.append(bare_seconds_of(run_once, *arguments))
    area, moves, drawing = Gui.getMainWindow().findChild(QtWidgets.QMdiArea), [], []
    units = dict.fromkeys(row.waveguide.From.Equipment for row in wr.harness_table(doc))

    def move(unit):
        doc.openTransaction("Move")
        unit.Placement.Base.x += 20
        doc.recompute()
        doc.commitTransaction()
        settle()

    def draw():
        area.setUpdatesEnabled(True)
        settle()

    for unit in list(units)[:SCALE_MOVES]:
        settle(0.2)
        area.setUpdatesEnabled(False)
        moves.append(bare_seconds_of(move, unit))
        drawing.append(bare_seconds_of(draw))
    del runner.run
    report("Moving a unit by 20 mm", *moves)
    report("  FreeCAD's own recompute, undo and tree", *np.subtract(moves, following))
    report("  and then a frame, drawn by the processor", *drawing)
    return np.median(moves, axis=0)[1], np.median(np.add(moves, drawing), axis=0)[1]


def judge(target, measured, against, most, more=""):
    ratio = measured / against
    word = "met" if ratio <= most else "MISSED"
    print(f"{target}: {word}: {ratio:.2f} times ({measured:.2f} s against {against:.2f} s{more})")


def scale(folder):
    small, _, _ = routed_document(HERE / "harness-40.json")
    small_move, small_drawn = median_move(small)
    App.closeDocument(small.Name)
    outside = command_line_seconds(HERE / "harness-1000.json", folder)
    report("harness-1000.json on the command line", outside)
    large, search, placing = routed_document(HERE / "harness-1000.json")
    move, drawn = median_move(large)
    used = f"; {search[1] / outside[1]:.2f} times the processor time"
    judge("The search within 1.2 times the command line's", search[0], outside[0], 1.2, used)
    judge("Placing the solids no longer than the search", placing[0], search[0], 1.0)
    framed = f"; {drawn / small_drawn:.2f} times with a frame that the processor draws"
    target = f"A unit's move as quick as among 40 waveguides, within {AS_QUICK} times"
    judge(target, move, small_move, AS_QUICK, framed)


if __name__ == "__main__":
    Gui.activateWorkbench("WaveguideRouterWorkbench")
    finish_jobs()
    print(f"{'Seconds':<46}{'clock':>8}{'CPU':>8}")
    with tempfile.TemporaryDirectory() as folder:
        if os.environ.get("WAVEGUIDE_BENCH") == "scale":
            scale(Path(folder))
        else:
            single_route()
            problem = Path(sys.argv[1]) if sys.argv[1:] else HERE / "harness-200.json"
            whole_harness(problem, str(Path(folder) / "harness.FCStd"))
