"""Waiting for TechDraw, which from FreeCAD 1.0 on projects a view on another thread.

The result arrives as a Qt event. Without a GUI, 1.0 has nothing that delivers it, and the view
would stay empty (FreeCAD issue 20024).
"""

from __future__ import annotations

import locale
import time
from functools import cache
from typing import Any

from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError


class Projector:
    def __init__(self) -> None:
        self._threaded = False

    def project(self, view: Any) -> None:
        """Recompute a new view. Until it has its edges, it takes no vertices."""
        view.recompute()
        self._threaded = self._threaded or not view.getVisibleEdges()
        self.wait()
        if not view.getVisibleEdges():
            raise InputError(tr("TechDraw gave no view of {name}.", name=view.Source[0].Label))

    def wait(self) -> None:
        """Until no view is being projected."""
        if not self._threaded:
            return
        from PySide import QtCore

        application, idle_rounds = QtCore.QCoreApplication.instance() or _start_qt(), 0
        # Delivering the edges starts the search for faces, so one idle round is not the end.
        while idle_rounds < 3:
            busy = QtCore.QThreadPool.globalInstance().activeThreadCount()
            idle_rounds = 0 if busy else idle_rounds + 1
            application.processEvents(QtCore.QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            time.sleep(0.005)


@cache
def _start_qt() -> Any:
    """It stays: once a Qt application has ended, Qt starts no more threads."""
    from PySide import QtCore

    # Qt takes the system's locale as it starts, and a decimal comma would get into files.
    conventions = locale.setlocale(locale.LC_ALL)
    application = QtCore.QCoreApplication([])
    locale.setlocale(locale.LC_ALL, conventions)
    return application
