"""Following without freezing: what a user's edit needs is searched for in the background."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from types import FrameType
from typing import Any

import FreeCAD as App

from WaveguideRouter.document import following
from WaveguideRouter.document.objects.waveguide import Waveguide
from WaveguideRouter.document.tasks import Task, Work
from WaveguideRouter.document.texts import tr
from WaveguideRouter.document.transactions import open_for_macro
from WaveguideRouter.gui.jobs import Job
from WaveguideRouter.gui.qt import QtCore
from WaveguideRouter.model.control import Watch
from WaveguideRouter.model.route import Outcome
from WaveguideRouter.paths import PACKAGE

AT_ONCE = 0.3  # seconds that an edit may hold up the GUI, which is plenty for a refit
_RETRY_MS = 50


@cache
def follow_in_background() -> None:
    following.set_runner(_Runner())


def when_followed(doc: Any, callback: Callable[[], None]) -> None:
    """Call back once the document's waveguides and hardware are up to date."""
    if doc.Name in _Runner.waiting:
        _Runner.waiting[doc.Name].callbacks.append(callback)
    else:
        callback()


class _Runner(following.Runner):
    waiting: dict[str, _Run] = {}  # noqa: RUF012

    def __init__(self) -> None:
        self._spinning: tuple[int, int] | None = None
        QtCore.QAbstractEventDispatcher.instance().awake.connect(self._note_event_loop)

    def moving(self, unit: Any) -> None:
        """Ctrl+Z should take back a macro's move, even if the macro opened no step."""
        doc = unit.Document
        if self._is_macro() and any(guide.Route for guide in Waveguide.all_in(doc)):
            open_for_macro(doc, tr("Move {name}", name=unit.Label))

    def _is_macro(self) -> bool:
        """Whether a script waits for the call under way, and not just for the event loop."""
        frame: FrameType | None = sys._getframe()
        while frame and _is_passed_over(frame):
            frame = frame.f_back
        if frame is None or frame.f_code.co_filename.startswith(str(PACKAGE / "gui")):
            return False
        return (id(frame), frame.f_lasti) != self._spinning

    def run(self, doc: Any, at_once: bool) -> None:
        earlier = self.waiting.get(doc.Name)
        at_once = at_once or self._is_macro()
        if earlier and not at_once and earlier.edits == following.edits():
            return
        callbacks = earlier.callbacks if earlier else []
        self.drop(doc)
        if at_once:
            super().run(doc, at_once)
            for callback in callbacks:
                callback()
        else:
            _Run(self, doc, following.follow(doc), callbacks).resume(None)

    def drop(self, doc: Any) -> None:
        if run := self.waiting.pop(doc.Name, None):
            run.job.abandon()

    def later(self, doc: Any) -> None:
        name = doc.Name

        def start() -> None:
            if (doc := App.listDocuments().get(name)) and not doc.Recomputing:
                self.run(doc, at_once=False)

        QtCore.QTimer.singleShot(0, start)

    def _note_event_loop(self) -> None:
        """A script that runs the event loop is not the one that makes the user's edits."""
        frame = sys._getframe().f_back
        self._spinning = (id(frame), frame.f_lasti) if frame else None


class _Run:
    """One task, which goes on whenever its work is done."""

    def __init__(
        self, runner: _Runner, doc: Any, task: Task, callbacks: list[Callable[[], None]]
    ) -> None:
        self._runner, self._doc, self._task, self.callbacks = runner, doc, task, callbacks
        self.job, self.edits = Job(), 0

    def resume(self, done: Future[Any] | None) -> None:
        self._runner.waiting.pop(self._doc.Name, None)
        with following.updating(self._doc):
            finished = self._advance(done)
        self.edits = following.edits()
        if not finished:
            self._runner.waiting[self._doc.Name] = self
        for callback in self.callbacks if finished else ():
            callback()

    def _advance(self, done: Future[Any] | None) -> bool:
        """As far as it gets without holding up the user. True at its end."""
        patience = QtCore.QDeadlineTimer(round(1000 * AT_ONCE))
        while True:
            try:
                error = done and done.exception()
                work = self._task.throw(error) if error else self._task.send(done and done.result())
            except StopIteration:
                return True
            future, found = self._start(work)
            if not self.job.wait(patience.remainingTime() / 1000):
                work.meanwhile(list(found))
                return False
            self.job.abandon()
            done = future

    def _start(self, work: Work) -> tuple[Future[Any], list[Outcome]]:
        self.job, found = Job(), list[Outcome]()
        watch = Watch(on_route=found.append, stop=self.job.stop)
        return self.job.start(lambda: work.run(watch), self._done), found

    def _done(self, future: Future[Any]) -> None:
        doc = self._doc
        if self._runner.waiting.get(doc.Name) is not self:
            return
        if doc.Recomputing or doc.Restoring:  # a progress bar is running the event loop
            QtCore.QTimer.singleShot(_RETRY_MS, lambda: self._done(future))
        elif self.edits == following.edits():
            self.resume(future)
        else:  # it was found for a document that has changed since
            self._runner.run(doc, at_once=False)


def _is_passed_over(frame: FrameType) -> bool:
    """Our own way here, the lines that FreeCAD's commands run, and FreeCAD's own workbenches."""
    code = frame.f_code
    if code.co_filename == "<string>":
        return code.co_name == "<module>"
    return code.co_filename == __file__ or code.co_filename.startswith(_library_folders())


@cache
def _library_folders() -> tuple[str, ...]:
    theirs = (os.path.join(home, "Mod") for home in (App.getHomePath(), App.getResourceDir()))
    return str(PACKAGE / "document"), contextlib.__file__, *map(os.path.normpath, theirs)
