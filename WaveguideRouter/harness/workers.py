"""Workers run searches. A search depends on nothing but its arguments, so any worker will do."""

from __future__ import annotations

import math
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial, reduce
from typing import Any

from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.problem import Connection, Problem, Rules, UnitMove
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.search.effort import Effort
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.search.warmup import warm_up
from WaveguideRouter.space.scene import Scene

_WORTH_PROCESSES = 1.0  # seconds of work; a shorter job would be over before they had started
_POLL = 0.05


@dataclass(frozen=True)
class Search:
    connection: Connection
    guides: tuple[Guide, ...]
    effort: Effort | None  # None: only refit the seed
    seed: Route | None = None
    placements: tuple[UnitMove, ...] = ()  # how the units stand, if not as in the problem
    rules: Rules | None = None  # in place of the problem's
    pins: Mapping[int, float] | None = None  # for a refit
    announced: bool = False  # whether the watcher is told of each better route
    options: Options | None = None

    def run(self, scene: Scene, watch: Watch) -> Outcome:
        connection, guides, seed = self.connection, self.guides, self.seed
        scene = reduce(Scene.moved, self.placements, scene).under(self.rules)
        watch = watch if self.announced else Watch(stop=watch.stop)
        if self.effort:
            return route_connection(
                connection, scene, guides, self.options, watch, effort=self.effort, seed=seed
            )
        began, limit = time.perf_counter(), self.options and self.options.time_limit

        def stopped() -> bool:
            return watch.stop.is_set() or time.perf_counter() - began >= (limit or math.inf)

        route = refit(connection, seed, scene, guides, self.pins, stopped) if seed else None
        status = Status.FEASIBLE if route else Status.UNSOLVED
        return Outcome(connection.name, status, route, seconds=time.perf_counter() - began)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Threads, which are safe anywhere, or processes, which do not wait for each other's Python."""

    def __init__(self, scene: Scene, jobs: int, processes: bool, watch: Watch) -> None:
        self._scene, self._jobs, self._stop = scene, jobs, watch.stop
        self._halt: Any = threading.Event()  # what the pool's searches listen to
        self._here, self._there = watch, replace(watch, stop=self._halt)
        self._pool: Executor | None = None
        self._processes: set[Any] = set()
        self._ready: list[Future[None]] = []
        self._spawn_at = time.monotonic() + _WORTH_PROCESSES if processes and jobs > 1 else None
        if jobs > 1 and not processes:
            self._pool = ThreadPoolExecutor(jobs, "router")

    def start(self, search: Search) -> Callable[[], Outcome]:
        """Returns the call that waits for the outcome."""
        if self._spawn_at is not None and time.monotonic() > self._spawn_at:
            self._spawn_at = None
            with suppress(OSError, NotImplementedError):  # some systems allow no processes
                self._start_processes()
        if isinstance(self._pool, ThreadPoolExecutor):
            future = self._pool.submit(search.run, self._scene, self._there)
            return partial(self._outcome, search, future)
        if self._pool and any(started.done() for started in self._ready):
            with suppress(BrokenExecutor):
                return partial(self._outcome, search, self._pool.submit(_run, search))
        return partial(search.run, self._scene, self._here)

    def close(self) -> None:
        self._halt.set()
        if not any(started.done() for started in self._ready):
            for process in self._processes:  # still loading, for work that is over
                process.terminate()
        if self._pool:
            self._pool.shutdown()

    def _outcome(self, search: Search, future: Future[Outcome]) -> Outcome:
        while not wait([future], _POLL).done:
            if self._stop.is_set():
                self._halt.set()
        try:
            outcome = future.result()
        except BrokenExecutor:  # a process was ended from outside
            return search.run(self._scene, self._here)
        if self._processes and search.announced and outcome.route:
            self._here.on_route(outcome)  # another process cannot call it
        return outcome

    def _start_processes(self) -> None:
        from concurrent.futures import ProcessPoolExecutor

        context = multiprocessing.get_context("spawn")
        self._halt = _Flag(context.RawValue("b"))
        self._pool = ProcessPoolExecutor(
            self._jobs, context, _set_up, (self._scene.problem, self._halt)
        )
        others = set(multiprocessing.active_children())
        with suppress(BrokenExecutor), _interrupts_held():
            self._ready = [self._pool.submit(warm_up) for _ in range(self._jobs)]
        self._processes = set(multiprocessing.active_children()) - others


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """New processes inherit this, so Ctrl-C cannot end one while it loads."""
    mask = getattr(signal, "pthread_sigmask", None)
    before = mask and mask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        if mask:
            mask(signal.SIG_SETMASK, before)


@dataclass(frozen=True)
class _Flag:
    """An event between processes, without a lock that a dying one could leave held."""

    shared: Any

    def set(self) -> None:
        self.shared.value = 1

    def is_set(self) -> bool:
        return bool(self.shared.value)


_own: tuple[Scene, Watch]  # of a worker process


def _set_up(problem: Problem, halt: Any) -> None:
    global _own
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    threading.Thread(target=_end_with_parent, daemon=True).start()
    warm_up()
    _own = Scene(problem), Watch(stop=halt)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(search: Search) -> Outcome:
    return replace(search, guides=tuple(map(_first_copy, search.guides))).run(*_own)


@lru_cache(maxsize=4096)
def _first_copy(guide: Guide) -> Guide:
    """Bodies are cached by identity, which does not survive the way here."""
    return guide
