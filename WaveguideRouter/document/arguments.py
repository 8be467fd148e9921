"""Checking what a macro passes, with a plain message for what cannot be used."""

from __future__ import annotations

from typing import Any

import numpy as np

from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError
from WaveguideRouter.model.frames import Array, vector


def checked_vector(values: Any, name: str) -> Array:
    try:
        array = np.array(vector(values))
    except (TypeError, ValueError):
        array = np.array([np.nan])
    if not np.isfinite(array).all():
        raise InputError(tr("{name} must be three numbers, not {given}.", name=name, given=values))
    return array


def whole_number(value: Any, name: str, lowest: int, highest: int) -> int:
    if not isinstance(value, int) or not lowest <= value <= highest:
        text = "{name} must be a whole number from {low} to {high}, not {given}."
        raise InputError(tr(text, name=name, low=lowest, high=highest, given=value))
    return value
