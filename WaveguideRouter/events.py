"""Events by which a lower layer tells the higher ones of something, without importing them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

# Each is called with a document object of ours that has been made or restored.
object_set_up: list[Callable[[Any], None]] = []
