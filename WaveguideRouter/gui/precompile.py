"""Loading the router, and compiling it the first time, while the user picks ports."""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache

from WaveguideRouter import pipeline
from WaveguideRouter.compile_trial import require_compiled_code
from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.gui.messages import inform, reporting
from WaveguideRouter.install.libraries import Lack, lacking

compiling = threading.Event()


def compiling_text() -> str:
    return tr("Compiling the waveguide router. This happens once, and takes up to a minute.")


@cache
def start_precompiling(offer_libraries: Callable[[list[Lack]], None]) -> None:
    """Once. `offer_libraries` is given those that turn out not to load."""
    job = Job()

    def announce() -> None:
        compiling.set()
        job.relay(inform)(compiling_text())

    def work() -> list[Lack]:
        if lacking(load=True):  # there, but built for another numpy, say
            return lacking(optional=True, load=True)
        require_compiled_code()  # an import that failed here would leave others half a module
        pipeline.load_router(announce)
        return []

    def done(future: Future[list[Lack]]) -> None:
        announced = compiling.is_set()
        compiling.clear()
        with reporting(inform):
            if lacks := future.result():
                offer_libraries(lacks)
            elif announced:
                inform(tr("The waveguide router is ready."))

    job.start(work, done)
