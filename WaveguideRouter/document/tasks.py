"""Work that a recompute needs done, in a form that the GUI can run in the background.

A task is a generator on the main thread. It yields each piece of long work, and is sent the result.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.route import Outcome


@dataclass(frozen=True)
class Work:
    run: Callable[[Watch], Any]  # touches no document
    # Called on the main thread if the user is not to wait, with the routes found so far.
    meanwhile: Callable[[list[Outcome]], None] = lambda found: None


Task = Generator[Work, Any, None]


def finish(task: Task) -> None:
    """Do all its work here and now."""
    with suppress(StopIteration):
        work = next(task)
        while True:
            try:
                result = work.run(Watch())
            except Exception as error:
                work = task.throw(error)
            else:
                work = task.send(result)
