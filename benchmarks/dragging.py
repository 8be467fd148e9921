"""Counts the live preview's updates in the real GUI while a waypoint is dragged.

python -m tools.launcher benchmarks/dragging.py
"""

import math
import time

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np

import WaveguideRouter as wr
from tests.document.scenes import two_units
from tests.gui.driving import finish_jobs, settle
from WaveguideRouter.document.example import LEFT_TO_ROUTE
from WaveguideRouter.document.objects.waveguide import route_of
from WaveguideRouter.gui.panels.waypoints import FIRST_TOLERANCE, WaypointPanel
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.scene.framing import frame_example

SECONDS, MOUSE_MS, RADIUS = 6, 16, 40


class CountingPanel(WaypointPanel):
    def previewed(self, outcome):
        super().previewed(outcome)
        self.updates.append((time.perf_counter(), outcome.route is not None))


def drag(title, guide, drawn):
    """Twice round a circle from the middle of the longest straight, and away from the walls."""
    route = route_of(guide)
    longest = np.argmax(route.segments)
    middle = route.corners[longest : longest + 2].mean(axis=0)
    wr.add_waypoint(guide, middle, tolerance=FIRST_TOLERANCE)
    frame_example(guide.Document)
    panel, loop, mouse = CountingPanel(guide), QtCore.QEventLoop(), QtCore.QTimer()
    panel.updates = []
    panel.run()
    settle(0.5)
    area = Gui.getMainWindow().findChild(QtWidgets.QMdiArea)
    area.setUpdatesEnabled(drawn)
    began, cpu = time.perf_counter(), time.process_time()

    def move():
        turn = 4 * math.pi * (time.perf_counter() - began) / SECONDS
        rise = (1 - math.cos(turn)) / 2
        panel.drag_to(tuple(middle + RADIUS * np.array([math.sin(turn), -rise, rise])))

    mouse.timeout.connect(move)
    mouse.start(MOUSE_MS)
    QtCore.QTimer.singleShot(1000 * SECONDS, loop.quit)
    loop.exec_()
    mouse.stop()
    times, routed = np.array(panel.updates).T
    released, cpu = time.perf_counter(), time.process_time() - cpu
    panel.commit()
    finish_jobs()
    area.setUpdatesEnabled(True)
    seconds = released - began
    print(
        f"{title:<24}{len(times) / seconds:10.1f}{routed.mean():10.0%}"
        f"{np.diff([began, *times]).max():13.2f}{time.perf_counter() - released:11.2f}"
        f"{cpu / seconds:7.2f}",
        flush=True,
    )
    App.closeDocument(guide.Document.Name)


def free_space():
    doc = App.newDocument()
    ports = two_units(doc)
    wr.exclude(doc.A, doc.B)
    return wr.route(*ports)


def example():
    doc = wr.open_example(routed=True)
    return wr.route(*(doc.getObjectsByLabel(label)[0] for label in LEFT_TO_ROUTE))


if __name__ == "__main__":
    Gui.activateWorkbench("WaveguideRouterWorkbench")
    finish_jobs()
    print(
        f"{'':<24}{'updates/s':>10}{'routed':>10}{'worst gap/s':>13}{'release/s':>11}{'cores':>7}"
    )
    for title, make in (("Free space", free_space), ("Example", example)):
        drag(title, make(), drawn=True)
        # Tells how much drawing without a graphics card takes from the search.
        drag(f"{title}, not drawn", make(), drawn=False)
