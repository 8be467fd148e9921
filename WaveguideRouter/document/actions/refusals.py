"""Refusals that one step overcomes, so that the GUI can offer that step."""

from __future__ import annotations

from enum import Enum, auto
from typing import Any

from WaveguideRouter.document.objects.piece import piece_number
from WaveguideRouter.document.texts import tr
from WaveguideRouter.model.errors import InputError


class Cause(Enum):
    PINS = auto()
    LOCK = auto()
    PORT = auto()  # the waveguide takes a port that is wanted for another


class HeldError(InputError):
    def __init__(self, guide: Any, hold: Cause, message: str) -> None:
        super().__init__(message)
        self.guide, self.hold = guide, hold


def pinned(guide: Any, pins: dict[int, float]) -> HeldError:
    names = ", ".join(piece_number(guide.Label, 2 * k) for k in sorted(pins))
    text = tr(
        "{name} has pinned straights ({names}): unpin them first.", name=guide.Label, names=names
    )
    return HeldError(guide, Cause.PINS, text)


def locked(guide: Any) -> HeldError:
    return HeldError(guide, Cause.LOCK, tr("{name} is locked: unlock it first.", name=guide.Label))


def taken(port: Any, guide: Any) -> HeldError:
    text = "{port} is taken by {guide}: delete that waveguide first."
    return HeldError(guide, Cause.PORT, tr(text, port=port.Label, guide=guide.Label))
