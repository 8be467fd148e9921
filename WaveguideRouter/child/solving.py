"""Handing a large problem to a child process, whose workers are processes too.

Threads would wait for each other's Python, and for that of the GUI. The routes are the same.
"""

from __future__ import annotations

import importlib.util
import io
import json
import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import IO, Any

from WaveguideRouter import pipeline
from WaveguideRouter.child.interpreter import NO_WINDOW, matching_python
from WaveguideRouter.child.main import HOMES
from WaveguideRouter.model.control import Earlier, Options, Watch
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.problem import Problem
from WaveguideRouter.model.result import Result
from WaveguideRouter.paths import PACKAGE

# From so many new routes on, a child saves more than the seconds that it takes to start.
WORTH_A_CHILD = {"quick": 150, "normal": 60, "thorough": 15}
_LIBRARIES = (
    *("numpy", "scipy", "llvmlite", "numba", "shapely", "trimesh", "networkx"),
    *("highspy", "triangle"),
)
_POLL = 0.05
_PATIENCE = 20.0  # seconds that a child gets to hand over its routes after a stop
_PATH = "WAVEGUIDE_ROUTER_PATH"  # unlike PYTHONPATH, it stands in for the whole path
_BOOT = (
    f"import json, os, runpy, sys; sys.path[:] = json.loads(os.environ[{_PATH!r}]); "
    "runpy.run_module('WaveguideRouter.child.main', run_name='__main__', alter_sys=True)"
)


def solve(problem: Problem, options: Options, watch: Watch, earlier: Earlier) -> Result:
    """As `pipeline.solve`; in this process if the job is small, or if no child can do it.

    A route that is kept may come back as an equal one, and not as the same object.
    """
    began = time.monotonic()
    if _is_large(problem, options, earlier) and not watch.stop.is_set():
        if (result := solve_in_child(problem, options, watch, earlier)) is not None:
            return result
        options = time_left(options, began)
    return pipeline.solve_as_set(problem, options, watch, earlier)


def time_left(options: Options, began: float) -> Options:
    """For a further part of a run that began then, by `time.monotonic`."""
    if not isinstance(options.seconds, int | float) or options.seconds <= 0:
        return options  # there is no limit, or one that `solve` refuses
    return replace(options, seconds=max(options.seconds - (time.monotonic() - began), 1e-3))


def solve_in_child(
    problem: Problem, options: Options, watch: Watch, earlier: Earlier
) -> Result | None:
    """None if the problem cannot leave this process, or if the child gives no result."""
    try:
        request = io.BytesIO()
        _Pickler(request).dump((problem, options, earlier))
        child = _start()
    except (pickle.PicklingError, OSError):
        return None
    assert child.stdin is not None and child.stdout is not None
    begun, ended = threading.Event(), threading.Event()
    arguments = child, request.getvalue(), watch, begun, ended
    orders = threading.Thread(target=_give_orders, args=arguments, daemon=True)
    orders.start()
    try:
        return _hear(child.stdout, watch, begun)
    finally:
        ended.set()
        child.kill()
        orders.join()
        with suppress(OSError), child:  # closes the pipes, and waits for its end
            pass


def _is_large(problem: Problem, options: Options, earlier: Earlier) -> bool:
    staying = {*earlier.routes, *(guide.name for guide in problem.guides)}
    count = sum(each.name not in staying for each in problem.connections)
    return any(options.effort == name and count >= least for name, least in WORTH_A_CHILD.items())


class _Pickler(pickle.Pickler):
    def reducer_override(self, obj: Any) -> Any:
        if type(obj).__module__.startswith("WaveguideRouter.document."):
            raise pickle.PicklingError("detailed equipment is meshed by FreeCAD")
        return NotImplemented


_python = cache(matching_python)


def _start() -> subprocess.Popen[bytes]:
    if (python := _python()) is None:
        raise FileNotFoundError("there is no matching Python")
    path = [*(os.path.abspath(each) for each in sys.path if each), str(PACKAGE.parent)]
    return subprocess.Popen(
        [python, "-c", _BOOT],
        cwd=PACKAGE.parent,  # `-c` imports from there, so it must not be one of the user's folders
        env=os.environ | {_PATH: json.dumps(path), HOMES: json.dumps(_homes())},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=NO_WINDOW,
    )


def _homes() -> dict[str, str]:
    specs = filter(None, map(importlib.util.find_spec, _LIBRARIES))
    return {spec.name: str(Path(spec.origin).parents[1]) for spec in specs if spec.origin}


def _give_orders(
    child: Any, request: bytes, watch: Watch, begun: threading.Event, ended: threading.Event
) -> None:
    """On a thread of its own, since a full pipe holds up its writer."""
    unsent = {"accept": watch.accept, "stop": watch.stop}
    with suppress(OSError):  # the child has ended
        child.stdin.write(request)
        child.stdin.flush()
        while "stop" in unsent and not ended.wait(_POLL):
            for order in [order for order, event in unsent.items() if event.is_set()]:
                del unsent[order]
                child.stdin.write(pickle.dumps(order))
                child.stdin.flush()
    # Before its first route it has nothing to hand over.
    if not ended.wait(_PATIENCE if begun.is_set() else 0):
        child.kill()


def _hear(reports: IO[bytes], watch: Watch, begun: threading.Event) -> Result | None:
    while True:
        try:
            kind, values = pickle.load(reports)
        except Exception:  # it has ended, or something printed into the pipe as it started
            return None
        if kind == "progress":
            watch.on_progress(*values)
        elif kind == "route":
            begun.set()
            watch.on_route(*values)
        elif kind == "refusal":
            raise InputError(*values)
        else:
            result: Result = values[0]
            return result
