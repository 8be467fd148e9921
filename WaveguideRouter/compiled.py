"""The decorators for compiled loops, and their cache.

Kernels allocate nothing: callers pass every work array. That lets numba drop its reference
counting, which otherwise costs more than the geometry does.
"""

import hashlib
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.types import unliteral

from WaveguideRouter import kernel_cache
from WaveguideRouter.compile_trial import require_compiled_code
from WaveguideRouter.paths import PACKAGE, cache_folder

require_compiled_code()

Function = TypeVar("Function", bound=Callable[..., Any])

# WAVEGUIDE_ROUTER_BOUNDS=1 turns a stray index into an IndexError, at some cost in speed.
_GUARDED = os.environ.get("WAVEGUIDE_ROUTER_BOUNDS") == "1"
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "_nrt": False,
    "boundscheck": _GUARDED,
}
# The packages whose code each one inlines; every other package stands alone.
_INLINES = {
    "search": ("search", "space"),
    "clusters": ("clusters", "search", "space"),
    "layout": ("layout", "space"),
}


@cache
def kernel_folder(package: str) -> Path:
    """A cache folder named after the package's source.

    numba notices only edits to a kernel's own file, not to the kernels and constants that it uses.
    It also compiles afresh for a file that moved or was touched, so those get a new folder too.
    """
    setting = f"{sys.implementation.cache_tag} {numba.__version__} {_OPTIONS} {PACKAGE!a}"
    digest = hashlib.sha256(setting.encode())
    for name in _INLINES.get(package, (package,)):
        for path in sorted((PACKAGE / name).rglob("*.py")):
            digest.update(path.read_bytes() + str(path.stat().st_mtime_ns).encode())
    folder = cache_folder() / f"{package}-{digest.hexdigest()[:16]}"
    kernel_cache.open_folder(folder)
    return folder


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    # The folder is read while decorating; other add-ons keep their own setting.
    config: Any = numba.config
    theirs = config.CACHE_DIR
    config.CACHE_DIR = str(kernel_folder(function.__module__.split(".")[1]))
    try:
        return cast(Function, _forgiving(numba.njit(cache=True, **_OPTIONS)(function)))
    except RuntimeError:  # nowhere to write: compile in every process instead
        return cast(Function, numba.njit(**_OPTIONS)(function))
    finally:
        config.CACHE_DIR = theirs


def _forgiving(compiled: Any) -> Any:
    """A cache that cannot be read or written costs time, and nothing else."""
    store = getattr(compiled, "_cache", None)
    if store is None:
        return compiled
    load, save = store.load_overload, store.save_overload

    def load_or_forget(*arguments: object) -> object:
        try:
            return load(*arguments)
        except Exception:  # a damaged pickle may raise anything
            with suppress(OSError):
                store.flush()
            return None

    def save_if_possible(*arguments: object) -> None:
        with suppress(Exception):
            save(*arguments)

    store.load_overload, store.save_overload = load_or_forget, save_if_possible
    return compiled


def inner(function: Function) -> Function:
    """Compile a function that only kernels call; without a Python wrapper it compiles faster."""
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_OPTIONS}
    compiled: Any = numba.njit(**options)(function)
    # numba would compile it again for each constant that it is called with.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda args, kws: resolve(tuple(map(unliteral, args)), kws)
    return cast(Function, compiled)
