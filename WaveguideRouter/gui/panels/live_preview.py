"""The live preview: a worker that always routes the newest waypoints, and drops the older ones."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Sequence

from WaveguideRouter.document.actions.steering import Steering
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.problem import Waypoint
from WaveguideRouter.model.route import Outcome, Route

# While the mouse moves, the last route's bends are stretched to follow it. Other bends are looked
# for when those no longer fit, every so many seconds, and once the mouse has rested for so long.
SEARCH_EVERY, RESTING = 0.4, 0.08


class LivePreview:
    def __init__(
        self, steering: Steering, seed: Route | None, show: Callable[[Outcome], None]
    ) -> None:
        self._wanted: tuple[Waypoint, ...] = ()
        self._asked, self._job = threading.Event(), Job()
        shown, watch = self._job.relay(show), Watch(stop=self._job.stop)

        def work() -> None:
            route, searched = seed, -math.inf
            while not watch.stop.is_set() and self._asked.wait() and not watch.stop.is_set():
                self._asked.clear()
                wanted, outcome = self._wanted, None
                if route and time.monotonic() - searched < SEARCH_EVERY:
                    outcome = steering.stretched(wanted, route)
                if outcome is not None:
                    route = outcome.route
                    shown(outcome)
                    if self._asked.wait(RESTING):
                        continue
                outcome = steering.preview(wanted, route, watch)
                route, searched = outcome.route or route, time.monotonic()
                shown(outcome)

        self._job.start(work, lambda future: future.result())

    def ask(self, waypoints: Sequence[Waypoint]) -> None:
        self._wanted = tuple(waypoints)
        self._asked.set()

    def close(self) -> None:
        self._job.abandon()
        self._asked.set()
