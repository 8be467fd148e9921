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
        self.stop, self.accept, self._ended = (threading.Event() for _ in range(3))
        self._calls: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._timer = QtCore.QTimer()
        self._timer.timeout.connect(self._deliver)

    def start(self, work: Callable[[], Any], on_done: Callable[[Future[Any]], None]) -> Future[Any]:
        """`on_done` gets the future, whose `result()` returns or raises what `work` did."""
        future: Future[Any] = Future()

        def finish() -> None:
            self.abandon()
            on_done(future)

        def run() -> None:
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)
            self._ended.set()
            self.relay(finish)()

        Job.running.add(self)
        self._timer.start(POLL_MS)
        threading.Thread(target=run, name="WaveguideRouter", daemon=True).start()
        return future

    def wait(self, seconds: float) -> bool:
        """Hold up the main thread for so long at most. True if the work has ended."""
        return self._ended.wait(seconds)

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
