"""Long work on a worker thread, with every callback on the main one."""

from __future__ import annotations

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import Any, ClassVar

from WaveguideRouter.gui.qt import QtCore

POLL_MS = 15


class Job:
    """`work` must touch neither the document nor the GUI, and should return once `stop` is set."""

    running: ClassVar[set[Job]] = set()

    def __init__(self) -> None:
        self.stop = threading.Event()
        self._calls: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._timer = QtCore.QTimer()
        self._timer.timeout.connect(self._deliver)

    def start(self, work: Callable[[], Any], on_done: Callable[[Future[Any]], None]) -> None:
        """`on_done` gets a future, whose `result()` returns or raises what `work` did."""

        def finish(future: Future[Any]) -> None:
            self.abandon()
            on_done(future)

        def run() -> None:
            future: Future[Any] = Future()
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)
            self.relay(finish)(future)

        Job.running.add(self)
        self._timer.start(POLL_MS)
        threading.Thread(target=run, name="WaveguideRouter", daemon=True).start()

    def relay(self, callback: Callable[..., None]) -> Callable[..., None]:
        """A function for the worker to call, which has `callback` run on the main thread."""
        return lambda *arguments: self._calls.put(partial(callback, *arguments))

    def abandon(self) -> None:
        """Ask the work to stop, without waiting for it. No callback runs after this."""
        self.stop.set()
        self._timer.stop()
        Job.running.discard(self)

    def _deliver(self) -> None:
        while self in Job.running and not self._calls.empty():
            self._calls.get()()
