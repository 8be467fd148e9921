"""How a search is set up, watched and stopped."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from WaveguideRouter.model.route import Outcome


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


@dataclass(frozen=True)
class Watch:
    """The callbacks run on the search's thread. Setting `stop` returns the best found so far."""

    on_progress: Callable[[float, str], None] = lambda share, text: None
    on_route: Callable[[Outcome], None] = lambda outcome: None  # each better, checked route
    stop: threading.Event = field(default_factory=threading.Event)
