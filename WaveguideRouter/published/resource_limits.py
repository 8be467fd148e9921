"""The time and memory that one connection may take."""

from __future__ import annotations

import time

from WaveguideRouter.model.control import Options, Watch

DEFAULT_SECONDS = 600.0
DEFAULT_MEGABYTES = 2000.0
_REPORT_EVERY = 1.0  # seconds


class LimitReached(Exception):
    """Ends a search; the message names the limit."""


class ResourceLimits:
    def __init__(self, options: Options, watch: Watch, activity: str) -> None:
        self._began = time.perf_counter()
        self._seconds = options.time_limit or DEFAULT_SECONDS
        self._bytes = (options.memory_limit or DEFAULT_MEGABYTES) * 1e6
        self._watch = watch
        self._activity = activity
        self._next_report = _REPORT_EVERY

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._began

    @property
    def remaining(self) -> float:
        return max(0.0, self._seconds - self.elapsed)

    def check(self, held_bytes: float = 0.0) -> None:
        """Report progress, and raise past a limit.

        Memory is the search's own estimate: the process's size would count FreeCAD, and other
        searches, against it.
        """
        elapsed = time.perf_counter() - self._began
        if self._watch.stop.is_set():
            raise LimitReached("The search was cancelled")
        if elapsed >= self._seconds:
            raise self.out_of_time()
        if held_bytes > self._bytes:
            raise LimitReached(f"The memory limit of {self._bytes / 1e6:g} MB was reached")
        if elapsed >= self._next_report:
            self._next_report = elapsed + _REPORT_EVERY
            self._watch.on_progress(elapsed / self._seconds, f"{self._activity}, {elapsed:.0f} s")

    def out_of_time(self) -> LimitReached:
        return LimitReached(f"The time limit of {self._seconds:g} s was reached")
