"""The child's program. It reads one problem, reports as it solves that, and ends with its parent.

Both ways, each message is a pickle. The parent sends the request, and then "stop" or "accept".
The child sends pairs: "progress" and "route" with a callback's arguments, then "result" or
"refusal".
"""

from __future__ import annotations

import json
import os
import pickle
import sys
import threading
from contextlib import suppress
from functools import partial
from importlib.machinery import ModuleSpec, PathFinder
from typing import IO, Any

HOMES = "WAVEGUIDE_ROUTER_HOMES"  # a variable of the environment: each library's folder, as JSON


class _ParentsLibraries:
    """The copy that the parent loads need not be the first on the path."""

    def __init__(self, homes: dict[str, str]) -> None:
        self._homes = homes

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [self._homes[name]]) if name in self._homes else None


def _serve() -> None:
    # Libraries print, and workers inherit the standard streams, so the pipes get other numbers.
    orders, reports = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    problem, options, earlier = pickle.load(orders)
    events, sending = {"stop": threading.Event(), "accept": threading.Event()}, threading.Lock()

    def send(kind: str, *values: Any) -> None:
        with sending:
            reports.write(pickle.dumps((kind, values)))
            reports.flush()

    from WaveguideRouter import pipeline
    from WaveguideRouter.model.errors import InputError

    threading.Thread(target=_listen, args=(orders, events), daemon=True).start()
    watch = {"on_progress": partial(send, "progress"), "on_route": partial(send, "route"), **events}
    try:
        keywords: dict[str, Any] = vars(options) | {"processes": True} | watch
        send("result", pipeline.solve(problem, **keywords, earlier=earlier))
    except InputError as error:
        send("refusal", str(error))


def _listen(orders: IO[bytes], events: dict[str, threading.Event]) -> None:
    """The system closes the pipe however the parent ends. The workers then end with this one."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            events[pickle.load(orders)].set()
    os._exit(1)


if __name__ in ("__main__", "__mp_main__"):  # the latter in a worker
    sys.meta_path.insert(0, _ParentsLibraries(json.loads(os.environ[HOMES])))
if __name__ == "__main__":
    _serve()
