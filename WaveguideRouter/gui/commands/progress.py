"""The dialog of an export, which keeps the GUI alive and the document as it is meanwhile."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import FreeCADGui as Gui

from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.jobs import POLL_MS, Job
from WaveguideRouter.gui.qt import QtCore, QtWidgets
from WaveguideRouter.gui.readiness import getting_ready

Value = TypeVar("Value")


class _CancelledError(Exception):
    pass


class Progress:
    def __init__(self, title: str) -> None:
        window = Gui.getMainWindow()
        self.dialog = dialog = QtWidgets.QProgressDialog("", tr("Cancel"), 0, 101, window)
        dialog.setWindowTitle(title)
        dialog.setWindowModality(QtCore.Qt.WindowModality.ApplicationModal)
        dialog.findChild(QtWidgets.QLabel).setTextFormat(QtCore.Qt.TextFormat.PlainText)
        dialog.setMinimumWidth(22 * dialog.fontMetrics().height())
        dialog.show()

    def say(self, text: str) -> None:
        self.dialog.setLabelText(text)
        QtWidgets.QApplication.processEvents()
        if self.dialog.wasCanceled():
            raise _CancelledError

    def making(self, share: float, name: str) -> None:
        """For work that makes objects, and so is on the main thread."""
        if not self.dialog.wasCanceled():
            self.dialog.setValue(round(100 * share))
        self.say(tr("Making {name}…", name=name) if name else tr("Saving…"))

    def compute(self, text: str, work: Callable[[], Value]) -> Value:
        """On a worker thread. Cancel does not wait for it, so it must change nothing."""
        return self._in_background(work, lambda: self.say(text))

    def save(self, work: Callable[[], Value]) -> Value:
        """On a worker thread, to its end: half an export would be worse than a whole one."""
        self.say(tr("Saving…"))
        self.dialog.findChild(QtWidgets.QPushButton).setEnabled(False)
        return self._in_background(work, QtWidgets.QApplication.processEvents)

    def _in_background(self, work: Callable[[], Value], meanwhile: Callable[[], None]) -> Value:
        job = Job()
        future = job.start(work, lambda future: None)
        try:
            while not job.wait(POLL_MS / 1000):
                meanwhile()
        finally:
            job.abandon()
        result: Value = future.result()
        return result


def with_progress(doc: Any, title: str, work: Callable[[Progress], Value]) -> Value | None:
    """Run the work once the document is up to date. None if it is cancelled."""
    progress = Progress(title)
    try:
        with suppress(_CancelledError):
            for text in getting_ready(doc):
                progress.say(text)
                time.sleep(POLL_MS / 1000)
            return work(progress)
        return None
    finally:
        progress.dialog.close()
        progress.dialog.deleteLater()
