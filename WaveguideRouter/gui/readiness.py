"""Getting a document ready for a command in small steps, between which the GUI goes on."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from WaveguideRouter.document.gathering.contents import read_equipment, refresh
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.background_routing import is_following


def getting_ready(doc: Any) -> Iterator[str]:
    """Yields what the user is waiting for, until all is read and every waveguide has followed."""
    for _ in read_equipment(doc):
        yield tr("Reading the equipment…")
    refresh(doc)
    while is_following(doc):
        yield tr("Waiting for the waveguides to follow the last change…")
