"""A task panel that runs long work, with a progress bar."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from WaveguideRouter.document.texts import tr
from WaveguideRouter.gui import precompile
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.gui.messages import reporting
from WaveguideRouter.gui.panels.panel import TaskPanel
from WaveguideRouter.gui.qt import QtWidgets
from WaveguideRouter.gui.readiness import getting_ready
from WaveguideRouter.gui.remedies import remedying
from WaveguideRouter.gui.scene.spotlight import show_blockage
from WaveguideRouter.gui.widgets import Message
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.errors import RoutingError
from WaveguideRouter.model.route import Outcome

_GAPS_SHOWN = 4


class WorkPanel(TaskPanel):
    def __init__(self, doc: Any, title: str, icon_name: str) -> None:
        super().__init__(doc, title, icon_name)
        self.job: Job | None = None
        self.progress = QtWidgets.QProgressBar()
        self.column.addWidget(self.progress)
        self.progress.hide()
        self.gaps: list[str] = []
        self._gaps = Message()
        self.column.addWidget(self._gaps.widget)
        self._gaps.widget.hide()

    def prepare(self, then: Callable[[], None]) -> None:
        """Go on once the equipment is read and the waveguides have followed; at once if so."""
        steps = getting_ready(self.doc)

        def step(_: object = None) -> None:
            with remedying(self.warn, lambda: self.prepare(then)):
                if (text := next(steps, None)) is None:
                    then()
                else:
                    self.start(lambda watch: None, step)
                    self.say(text)

        self.announce(tr("Reading the equipment…"))
        step()

    def show_gaps(self, gaps: list[str]) -> None:
        """What cannot be read, and so is not avoided."""
        self.gaps = gaps
        self._gaps.warn("\n".join(gaps[:_GAPS_SHOWN]))
        self._gaps.widget.setVisible(bool(gaps))

    def start(self, work: Callable[[Watch], Any], finish: Callable[[Any], None]) -> None:
        """`finish` gets what `work` returns, on the main thread."""

        def done(future: Future[Any]) -> None:
            self.job = None
            self.show_state()
            with reporting(self.warn):
                try:
                    finish(future.result())
                except RoutingError as error:
                    if error.place is not None:
                        show_blockage(self.overlay, self.doc, error.place)
                    raise

        job = self.job = Job()
        watch = Watch(job.relay(self.progressed), job.relay(self.found), job.stop, job.accept)
        job.start(lambda: work(watch), done)
        self.progressed(0.0, precompile.compiling_text() if precompile.compiling.is_set() else "")
        self.show_state()

    def progressed(self, share: float, text: str) -> None:
        self.progress.setRange(0, 100 if share > 0 else 0)
        self.progress.setValue(round(100 * share))
        self.say(text or tr("Searching…"))

    def found(self, outcome: Outcome) -> None:
        """Called for each better route."""

    def show_state(self) -> None:
        self.progress.setVisible(self.job is not None)

    def announce(self, text: str) -> None:
        """Before work on the main thread, during which nothing is painted."""
        self.say(text)
        self.form.repaint()

    def close(self) -> None:
        if self.job is not None:
            self.job.abandon()
        super().close()
