"""How a search is set up, watched and stopped."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from WaveguideRouter.model.hardware import Hardware
from WaveguideRouter.model.route import Outcome, Route

EFFORTS = ("quick", "normal", "thorough")
_SLICE = 0.01  # seconds between two looks for a stop
_LARGEST_SLICE = 64  # times the first


@dataclass(frozen=True)
class Options:
    """None leaves a setting to the method."""

    method: str = "auto"
    heuristic: str | None = None
    weight: float | None = None
    beam_width: int | None = None
    time_limit: float | None = None  # seconds per connection
    memory_limit: float | None = None  # MB per connection
    independent: bool = False  # treat each connection as if it were the only one
    jobs: int | None = None
    processes: bool = False  # for programs that Python can start again, which FreeCAD is not
    effort: str = "normal"  # one of EFFORTS
    seconds: float | None = None  # for the whole run


@dataclass(frozen=True)
class Earlier:
    """What a run starts from. The mappings are by the name of a connection."""

    routes: Mapping[str, Route] = field(default_factory=dict)  # kept, or refitted, if they can be
    hardware: Hardware = field(default_factory=Hardware)  # kept where it still fits
    seeds: Mapping[str, Route] = field(default_factory=dict)  # for a single search to improve on
    pins: Mapping[str, Mapping[int, float]] = field(default_factory=dict)  # set straights


@dataclass(frozen=True)
class Watch:
    """The callbacks run on the search's thread.

    Setting `stop` returns the best found so far. Setting `accept` ends only the search for a lower
    cost: the other connections are still routed, and the hardware is still fitted.
    """

    on_progress: Callable[[float, str], None] = lambda share, text: None
    on_route: Callable[[Outcome], None] = lambda outcome: None  # each better, checked route
    stop: threading.Event = field(default_factory=threading.Event)
    accept: threading.Event = field(default_factory=threading.Event)

    def within(self, start: float, end: float) -> Watch:
        """For a piece of the work that takes this stretch of the whole progress."""

        def on_progress(share: float, text: str) -> None:
            self.on_progress(start + (end - start) * min(share, 1.0), text)

        return replace(self, on_progress=on_progress)

    def rising(self) -> Watch:
        """Whose progress never falls."""
        highest = 0.0

        def on_progress(share: float, text: str) -> None:
            nonlocal highest
            highest = max(highest, share)
            self.on_progress(highest, text)

        return replace(self, on_progress=on_progress)


class Deadline(threading.Event):
    """Is set when another event is, and from a moment of `time.monotonic` on."""

    def __init__(self, other: threading.Event, moment: float) -> None:
        super().__init__()
        self._other, self._moment = other, moment

    def is_set(self) -> bool:
        return self._other.is_set() or time.monotonic() >= self._moment


class Stopped(Exception):
    """Ends work that is of no use half done, such as building a grid or a cover."""


def never() -> bool:
    return False


_stopped: ContextVar[Callable[[], object]] = ContextVar("stopped", default=never)


@contextmanager
def stoppable(stopped: Callable[[], object]) -> Iterator[None]:
    """Within this, `check_stop` asks `stopped`. Cached functions could not take it as argument."""
    token = _stopped.set(stopped)
    try:
        yield
    finally:
        _stopped.reset(token)


def check_stop() -> None:
    if _stopped.get()():
        raise Stopped


def slices(first: int, stopped: Callable[[], object] = check_stop) -> Iterator[int]:
    """How much work to give a kernel before the next look for a stop; ends when there is one.

    The sizes follow the clock, so the kernel must go on exactly where it left off.
    """
    size = first
    while not stopped():
        began = time.perf_counter()
        yield size
        growth = min(_SLICE / max(time.perf_counter() - began, 1e-9), 8)
        size = max(1, min(int(size * growth), _LARGEST_SLICE * first))
