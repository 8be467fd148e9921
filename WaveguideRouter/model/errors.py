"""The errors that users see. Each message is one plain line that names the cause and the place."""

from __future__ import annotations


class InputError(ValueError):
    """A file, selection or argument that cannot be used."""


class RoutingError(RuntimeError):
    """No route was found. `place` is where it is blocked, when that is known."""

    def __init__(self, message: str, place: tuple[float, float, float] | None = None) -> None:
        super().__init__(message)
        self.place = place
