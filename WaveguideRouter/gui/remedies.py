"""The button beside a refusal, which takes the step that it asks for and goes on."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import FreeCADGui as Gui

from WaveguideRouter.document.actions.refusals import Cause, HeldError
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import transaction
from WaveguideRouter.gui import recording
from WaveguideRouter.gui.messages import Offer, reporting


@contextmanager
def remedying(show: Callable[..., None], go_on: Callable[[], None]) -> Iterator[None]:
    """As `reporting`, but `show` is also given an offer where there is one."""
    with reporting(show):
        try:
            yield
        except HeldError as error:
            show(str(error), remedy(error.guide, error.hold, go_on))


def remedy(guide: Any, hold: Cause, go_on: Callable[[], None]) -> Offer:
    doc, name = guide.Document, guide.Name

    def take() -> None:
        if Waveguide.describes(held := doc.getObject(name)):
            _release(held, hold)
        go_on()

    texts = {
        Cause.PINS: tr("Unpin and go on"),
        Cause.LOCK: tr("Unlock and go on"),
        Cause.PORT: tr("Delete it and go on"),
    }
    return Offer(texts[hold], take)


def wall_offer() -> Offer:
    return Offer(tr("Add Wall"), lambda: Gui.runCommand("WaveguideRouter_AddWall"))


def _release(guide: Any, hold: Cause) -> None:
    if hold is Cause.PINS:
        recording.call("unpin", guide)
    elif hold is Cause.LOCK:
        recording.call("lock", guide, locked=False)
    else:
        with transaction(guide.Document, tr("Delete waveguide")):
            recording.remove(guide)
