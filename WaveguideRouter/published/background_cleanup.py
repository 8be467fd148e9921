"""Frees long lists of plans in the background, so that a finished search need not wait."""

from __future__ import annotations

import gc
import threading
from typing import Any

_AT_ONCE = 20_000  # plans: a few milliseconds of work


def discard(plans: list[Any]) -> None:
    """Empty a long list in the background."""
    if len(plans) > _AT_ONCE:
        gc.freeze()  # or the collector would scan them all meanwhile
        threading.Thread(target=_empty, args=(plans,), name="disposal", daemon=True).start()


def _empty(plans: list[Any]) -> None:
    while plans:
        del plans[-_AT_ONCE:]
    gc.unfreeze()
