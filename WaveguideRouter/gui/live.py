"""The live preview: a worker that always routes the newest waypoints, and drops the older ones."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence

from WaveguideRouter.document.steering import Steering
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Outcome, Route


class LivePreview:
    def __init__(
        self, steering: Steering, seed: Route | None, show: Callable[[Outcome], None]
    ) -> None:
        self._wanted: tuple[Waypoint, ...] | None = None
        self._asked, self._job = threading.Event(), Job()
        shown, watch = self._job.relay(show), Watch(stop=self._job.stop)

        def work() -> None:
            route, done = seed, None
            while self._asked.wait() and not watch.stop.is_set():
                self._asked.clear()
                if (wanted := self._wanted) is not None and wanted is not done:
                    outcome, done = steering.preview(wanted, route, watch), wanted
                    route = outcome.route or route
                    shown(outcome)
                if watch.stop.is_set():
                    return

        self._job.start(work, lambda future: future.result())

    def ask(self, waypoints: Sequence[Waypoint]) -> None:
        self._wanted = tuple(waypoints)
        self._asked.set()

    def close(self) -> None:
        self._job.abandon()
        self._asked.set()
