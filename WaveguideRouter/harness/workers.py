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
from functools import lru_cache, partial
from typing import Any

from WaveguideRouter.clusters import warmup as cluster_warmup
from WaveguideRouter.clusters.cluster import Cluster, route_cluster
from WaveguideRouter.model.control import Options, Watch
from WaveguideRouter.model.problem import Connection, Problem, Rules
from WaveguideRouter.model.route import Guide, Outcome, Route, Status
from WaveguideRouter.search import warmup as search_warmup
from WaveguideRouter.search.effort import Effort
from WaveguideRouter.search.refit import refit
from WaveguideRouter.search.router import route_connection
from WaveguideRouter.space.scene import Scene

_WORTH_PROCESSES = 1.0  # seconds of work; a shorter job would be over before they had started
_WORTH_AT_ONCE = 60  # connections, which surely take that long
_POLL = 0.05
WARM_UPS = search_warmup.warm_up, cluster_warmup.warm_up


@dataclass(frozen=True)
class Search:
    connection: Connection
    guides: tuple[Guide, ...]
    effort: Effort | None  # None: only refit the seed
    seed: Route | None = None
    rules: Rules | None = None  # in place of the problem's
    pins: Mapping[int, float] | None = None  # for a refit
    announced: bool = False  # whether the watcher is told of each better route
    options: Options | None = None

    @property
    def names(self) -> list[str]:
        return [self.connection.name]

    def given_up(self, reason: str) -> Outcome:
        return Outcome(self.connection.name, Status.UNSOLVED, reason=reason)

    def run(self, scene: Scene, watch: Watch) -> Outcome:
        connection, guides, seed = self.connection, self.guides, self.seed
        scene = scene.under(self.rules)
        watch = watch if self.announced else Watch(stop=watch.stop)
        if self.effort:
            return route_connection(
                connection, scene, guides, self.options, watch, effort=self.effort, seed=seed
            )
        stopped = _stopped(watch, self.options)
        route = refit(connection, seed, scene, guides, self.pins, stopped) if seed else None
        return Outcome(connection.name, Status.FEASIBLE if route else Status.UNSOLVED, route)


@dataclass(frozen=True)
class ClusterSearch:
    cluster: Cluster
    guides: tuple[Guide, ...]
    options: Options | None = None

    @property
    def names(self) -> list[str]:
        return [connection.name for connection in self.cluster.connections]

    def given_up(self, reason: str) -> dict[str, Route]:
        return {}

    def run(self, scene: Scene, watch: Watch) -> dict[str, Route]:
        # It leaves half of the time for those that it cannot place.
        is_late = _stopped(watch, self.options, 0.5)
        return route_cluster(
            self.cluster,
            scene,
            self.guides,
            _stopped(watch, self.options),
            lambda: watch.accept.is_set() or is_late(),
        )


Task = Search | ClusterSearch
Answer = tuple[Any, float]  # what a task found, and the seconds that it took


def _stopped(watch: Watch, options: Options | None, share: float = 1.0) -> Callable[[], bool]:
    end = time.perf_counter() + share * ((options and options.time_limit) or math.inf)
    return lambda: watch.stop.is_set() or time.perf_counter() >= end


def _answer(task: Task, scene: Scene, watch: Watch) -> Answer:
    began = time.perf_counter()
    return task.run(scene, watch), time.perf_counter() - began


def warm_up() -> None:
    for each in WARM_UPS:
        each()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """Threads, which are safe anywhere, or processes, which do not wait for each other's Python."""

    def __init__(self, scene: Scene, jobs: int, processes: bool, watch: Watch) -> None:
        self._scene, self._jobs = scene, jobs
        # The pool's searches listen to events of their own, so that `close` can end them.
        self._here, self._there = watch, Watch(watch.on_progress, watch.on_route)
        self._pool: Executor | None = None
        self._processes: set[Any] = set()
        self._ready: list[Future[None]] = []
        delay = _WORTH_PROCESSES * (len(scene.problem.connections) < _WORTH_AT_ONCE)
        self._spawn_at = time.monotonic() + delay if processes and jobs > 1 else None
        if jobs > 1 and not processes:
            self._pool = ThreadPoolExecutor(jobs, "router")

    def start(self, task: Task) -> Callable[[], Answer]:
        """Returns the call that waits for the answer."""
        if self._spawn_at is not None and time.monotonic() >= self._spawn_at:
            self._spawn_at = None
            with suppress(OSError, NotImplementedError):  # some systems allow no processes
                self._start_processes()
        self._pass_on_events()
        if isinstance(self._pool, ThreadPoolExecutor):
            future = self._pool.submit(_answer, task, self._scene, self._there)
            return partial(self._wait, task, future)
        if self._pool and any(started.done() for started in self._ready):
            with suppress(BrokenExecutor):
                return partial(self._wait, task, self._pool.submit(_run, task))
        return partial(_answer, task, self._scene, self._here)

    def close(self) -> None:
        self._there.stop.set()
        if not any(started.done() for started in self._ready):
            for process in self._processes:  # still loading, for work that is over
                process.terminate()
        if self._pool:
            self._pool.shutdown()

    def _wait(self, task: Task, future: Future[Answer]) -> Answer:
        while not wait([future], _POLL).done:
            self._pass_on_events()
        try:
            found, seconds = future.result()
        except BrokenExecutor:  # a process was ended from outside
            return _answer(task, self._scene, self._here)
        if self._processes and isinstance(task, Search) and task.announced and found.route:
            self._here.on_route(found)  # another process cannot call it
        return found, seconds

    def _pass_on_events(self) -> None:
        if self._here.stop.is_set():
            self._there.stop.set()
        if self._here.accept.is_set():
            self._there.accept.set()

    def _start_processes(self) -> None:
        from concurrent.futures import ProcessPoolExecutor

        context = multiprocessing.get_context("spawn")
        flags: list[Any] = [_Flag(context.RawValue("b")) for _ in range(2)]
        self._there = Watch(stop=flags[0], accept=flags[1])
        self._pool = ProcessPoolExecutor(
            self._jobs, context, _set_up, (self._scene.problem, flags[0], flags[1])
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


def _set_up(problem: Problem, stop: Any, accept: Any) -> None:
    global _own
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to answer
    threading.Thread(target=_end_with_parent, daemon=True).start()
    warm_up()
    _own = Scene(problem), Watch(stop=stop, accept=accept)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(task: Task) -> Answer:
    return _answer(replace(task, guides=tuple(map(_first_copy, task.guides))), *_own)


@lru_cache(maxsize=4096)
def _first_copy(guide: Guide) -> Guide:
    """Bodies are cached by identity, which does not survive the way here."""
    return guide
